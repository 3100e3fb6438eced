//! Questions about circuits as SAT formulas, in the order encoding, answered by CaDiCaL.

mod encoding;
mod formula;
mod miter;
pub(crate) mod solver;

pub(crate) use encoding::Encoding;
pub(crate) use formula::{Formula, Literal};
pub(crate) use miter::miter;
