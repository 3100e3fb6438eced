//! Circuits of transistors: from a netlist of them, or from the cells of a library.

mod design;
mod illegal;
mod library;

pub(crate) use design::circuit_of;
pub use illegal::IllegalVectors;
pub(crate) use library::attach;

#[cfg(test)]
mod reference;
#[cfg(test)]
mod tests;
