//! Logic differential calculus: complete test sets, full sensitivity, derivatives and cubes.
//!
//! ```
//! use mvatpg::Circuit;
//! use mvatpg::calculus::{Budget, Condition};
//!
//! let circuit = Circuit::parse("RADIX(3)\nINPUT(a)\nINPUT(b)\nOUTPUT(f)\nf = MIN(a, b)")?;
//! let tests = Condition::detects(&circuit, "a/sa1")?.all(Budget::default())?;
//! assert_eq!(tests.vectors().collect::<Vec<_>>(), [[0, 1], [0, 2], [2, 2]]);
//! # Ok::<(), mvatpg::Error>(())
//! ```

mod bdd;
mod condition;
mod cone;
mod d_cube;
mod detectable;
mod diagrams;
mod gate_cubes;
mod order;
mod sensitivity;
mod set;
mod steps;
mod symbol;

pub use condition::Condition;
pub use d_cube::DCube;
pub(crate) use detectable::FsSearch;
pub use detectable::{FsCount, fs_detectable, fs_detectable_until};
pub use diagrams::Budget;
pub(crate) use diagrams::Diagrams;
pub use gate_cubes::{CubeOptions, GateCubes};
pub(crate) use order::input_orders;
pub(crate) use sensitivity::Equation;
pub use sensitivity::mutual_exclusion;
pub(crate) use set::SharedSets;
pub use set::{Count, InputCube, VectorSet};
pub use steps::{DecisiveFunction, SensitivitySteps, sensitivity_steps};
pub(crate) use symbol::Symbol;

#[cfg(test)]
mod sensitivity_tests;
#[cfg(test)]
mod tests;
