//! Writes STIL.

mod frame;
mod parallel;
mod scan;
mod structures;

use crate::{Circuit, Patterns, Result};

pub(in crate::format::patterns) fn write(
    circuit: &Circuit,
    patterns: &Patterns,
    responses: &Patterns,
) -> Result<String> {
    match circuit.scan() {
        Some(scan) => Ok(scan::write(circuit, scan, patterns, responses)),
        None => parallel::write(circuit, patterns, responses),
    }
}
