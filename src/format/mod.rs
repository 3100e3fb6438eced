//! Reading and writing circuits, patterns and fault files.

mod atomic;
mod circuit;
mod faults;
mod limits;
mod mvl;
mod patterns;
mod source;
mod words;

pub use atomic::write_atomically;
pub use circuit::CircuitFormat;
pub use faults::write_fault_statuses;
pub use patterns::{Digits, PatternFile, PatternFormat};
pub(crate) use source::Source;
