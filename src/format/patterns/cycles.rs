//! How a pattern file shows its cycles, and what to say when they are not the circuit's.

use crate::circuit::LAUNCH_SUFFIX;
use crate::{ApiName, Circuit, Cycles, Error};

/// Whether patterns take two cycles, but have no column that shows it.
pub(super) fn holds_inputs(circuit: &Circuit) -> bool {
    circuit.has_two_cycles() && circuit.launched_inputs().len() == 0
}

/// Whether `name` is that of a `.launch` column, whatever the circuit's cycles are.
pub(super) fn is_launch_column(name: &str, circuit: &Circuit) -> bool {
    let input = |name| circuit.find_net(name).filter(|&net| circuit.is_input(net));
    let launched = name.strip_suffix(LAUNCH_SUFFIX).and_then(input);
    launched.is_some_and(|net| net.index() < circuit.primary_inputs().len())
        && input(name).is_none()
}

/// For a file in which `sign` shows other cycles than are `wanted`.
pub(super) fn mismatch(sign: &str, shown: Cycles, wanted: Cycles) -> Error {
    let (two, hold) = (ApiName::TwoCycles, ApiName::HoldInputs);
    let (problem, help) = match (shown, wanted) {
        (Cycles::One, _) => (
            "two-cycle faults need two-cycle patterns",
            format!(
                "give each primary input a column `NAME{LAUNCH_SUFFIX}`; if the file was made with \
                 the inputs held, use {hold}"
            ),
        ),
        (Cycles::Two, Cycles::One) => (
            "patterns of one cycle are needed",
            format!("to read patterns of two cycles, use {two}"),
        ),
        (_, Cycles::One) => (
            "patterns of one cycle are needed",
            format!("to read patterns of two cycles, use {two} with {hold}"),
        ),
        (Cycles::Two, _) => ("the inputs are held", format!("read this file without {hold}")),
        _ => ("the inputs are not held", format!("read this file with {hold}")),
    };
    Error::new(format!("{sign}, but {problem}")).with_help(help)
}
