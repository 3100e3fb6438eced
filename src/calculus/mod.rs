//! Logic differential calculus: complete test sets, full sensitivity, derivatives and cubes.

mod diagrams;
mod set;

pub use diagrams::Budget;
pub(crate) use diagrams::Diagrams;
pub use set::{Count, InputCube, VectorSet};
