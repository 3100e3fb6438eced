//! What is checked of faults and patterns before they are simulated.

use crate::lowering::illegality;
use crate::sim::Simulator;
use crate::{Circuit, FaultList, Patterns, Result};

/// The indices of the patterns that apply an illegal vector in some cycle, with don't-cares as 0.
pub(crate) fn illegal_patterns(circuit: &Circuit, patterns: &Patterns) -> Vec<usize> {
    if patterns.is_empty() || !circuit.switch_level.has_illegal_vectors {
        return Vec::new();
    }
    // Such a circuit has no flip-flops, so a pattern is one whole vector or two.
    let (flag, width, patterns) =
        (illegality(circuit), circuit.input_count(), patterns.zero_filled());
    let vectors = Patterns::from_rows(width, patterns.rows().flat_map(|row| row.chunks(width)));
    let flags = Simulator::new(&flag).responses(&vectors);
    let illegal = flags.rows().enumerate().filter(|(_, row)| row[0] == 1);
    let mut rows: Vec<_> = illegal.map(|(at, _)| at / (patterns.width() / width)).collect();
    rows.dedup();
    rows
}

/// Refuses a circuit with don't-cares, faults or patterns that were made for another, faults that
/// take more cycles than the patterns have, and patterns that change a set input.
pub(crate) fn require_simulable(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
) -> Result<()> {
    require_faults(circuit, faults)?;
    require_patterns(circuit, patterns)
}

pub(super) fn require_faults(circuit: &Circuit, faults: &FaultList) -> Result<()> {
    circuit.require_no_dont_cares()?;
    faults.require_for(circuit)?;
    if faults.need_two_cycles()? {
        faults.require_cycles_of(circuit)?;
    }
    Ok(())
}

pub(super) fn require_patterns(circuit: &Circuit, patterns: &Patterns) -> Result<()> {
    patterns.require_over(&circuit.column_radices())?;
    patterns.rows().try_for_each(|pattern| circuit.require_obeyed(pattern))
}
