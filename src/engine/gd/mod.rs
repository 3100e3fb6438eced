//! The generalised D-algorithm of Levashenko, Moraga, Holowinski, Yanushkevich and Shmerko (2000).
//!
//! A primitive cube puts one change `D(a->b)` of the fault on its line. The forward phase
//! intersects a directed D-cube of one frontier gate after another until an output carries a change;
//! where paths meet, that cube has a change on several pins. The backward phase then intersects
//! singular cubes until the inputs force every line. A contradiction takes back the last choice.
//!
//! Beyond the paper, cubes are derived when they are needed, and the search has the implications,
//! learning and restarts of `symbolic`. After a restart it justifies each cube before it takes the
//! next, since in deep logic most long paths cannot be sensitised.

mod explain;
mod phases;
mod sequence;

pub use explain::{ExplainOptions, Explanation, explain, explain_multiple};
pub(crate) use phases::Gd;
