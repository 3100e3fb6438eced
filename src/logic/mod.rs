//! Radices, value sets, Galois fields and gates: the only place that says what a gate computes.

mod digits;
mod fault_table;
mod field;
mod function;
mod gate;
pub(crate) mod planes;
mod program;
mod radix;
mod truth_table;
mod value_set;

pub(crate) use digits::BALANCED_ZERO;
pub use digits::Digits;
pub(crate) use fault_table::{FaultRow, FaultTable, Outcome, widen};
pub(crate) use field::Field;
pub(crate) use function::{Fold, Function, Lattice, Operator, Shape};
pub use gate::Gate;
pub(crate) use gate::{MAX_TABLE_ROWS, too_many_rows};
pub(crate) use program::{Operand, Program};
pub(crate) use radix::{DONT_CARE, Radix, Vectors, digit, parse_digit, parse_value};
pub(crate) use truth_table::TruthTable;
pub(crate) use value_set::ValueSet;

#[cfg(test)]
mod tests;
