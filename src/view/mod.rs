//! Read-only views of a circuit and of a fault list, to walk and to filter.
//!
//! Each item is a cheap handle that borrows its circuit. Two handles are equal if they are the same
//! item of the same circuit, and each has an index for tables of your own.
//!
//! ```
//! use mvatpg::view::FaultKind;
//! use mvatpg::{Circuit, FaultList, Gate};
//!
//! let circuit = Circuit::parse(
//!     "RADIX(3)
//!      INPUT(a, b)
//!      OUTPUT(f)
//!      low = MIN(a, b)
//!      f = MAX(low, a)",
//! )?;
//! let a = circuit.view().net("a")?;
//! assert!(a.fanout_gates().map(|net| net.gate()).eq([Some(Gate::Min), Some(Gate::Max)]));
//! assert!(a.branches().map(|line| line.name()).eq(["a@low.1", "a@f.2"]));
//!
//! let list = FaultList::new(&circuit, &"all".parse()?)?;
//! let faults = list.view(&circuit)?;
//! let shifts = faults.filter(|it| matches!(it.kind(), FaultKind::Shift(_)) && it.line().net() == a);
//! assert_eq!(shifts.len(), 12);
//!
//! let classes = faults.classes();
//! let class = classes.class_of(faults.find("b/sa0")?.index());
//! assert!(classes.members(class).map(|it| it.name()).eq(["a@low.1/sa0", "b/sa0", "low/sa0"]));
//! # Ok::<(), mvatpg::Error>(())
//! ```

mod circuit;
mod classes;
mod fault;
mod faults;
mod graph;
mod handle;

pub use circuit::CircuitView;
pub use classes::FaultClasses;
pub use fault::{Fault, FaultKind};
pub use faults::FaultsView;
pub use graph::{Fanout, Instance, Line, Net, Output, Pin};

pub use crate::fault::Wiring;
