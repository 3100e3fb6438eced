//! Scan chains.

mod program;

pub use crate::circuit::scan::{Scan, ScanChain};
pub(crate) use program::{Capture, CaptureKind, Shift, Step, program};
