//! The faults that a technology puts inside gates: wrong rows, and replaced functions.

use std::collections::{BTreeMap, BTreeSet};

use crate::circuit::{Circuit, Line, Net};
use crate::fault::{FaultKind, has_few_rows, has_table, require_replacement, wrong_rows};
use crate::logic::{Function, Gate};
use crate::{Error, Result};

#[derive(Default)]
pub(super) struct InsideFaults {
    pub(super) faults: Vec<(Line, FaultKind)>,
    /// The gates that get none, since they have too many rows.
    pub(super) large: Vec<Net>,
}

impl InsideFaults {
    /// `asked` says whether a gate has `row` faults, and what it may compute instead. A replacement
    /// skips the gates that it does not fit, but must fit some.
    pub(super) fn of<'a>(
        circuit: &Circuit,
        asked: impl Fn(&Function) -> Option<(bool, &'a [Gate])>,
    ) -> Result<Self> {
        let mut misfits = BTreeMap::new();
        let kinds_of = |function: &Function| {
            let (has_rows, gates) =
                asked(function).filter(|_| has_table(function)).unwrap_or_default();
            if (has_rows || !gates.is_empty()) && !has_few_rows(function) {
                return None;
            }
            let mut kinds = if has_rows { wrong_rows(function).collect() } else { Vec::new() };
            for gate in gates {
                let kind = FaultKind::Function(gate.clone());
                match require_replacement(function, gate) {
                    Ok(()) => kinds.push(kind),
                    Err(error) => _ = misfits.insert(kind, error),
                }
            }
            Some(kinds)
        };
        let by_function: Vec<_> = circuit.functions().iter().map(kinds_of).collect();
        let used: BTreeSet<_> = by_function.iter().flatten().flatten().collect();
        if let Some((kind, error)) = misfits.iter().find(|(kind, _)| !used.contains(kind)) {
            let message =
                format!("`{kind}` replaces no gate that it is given to: {}", error.message());
            return Err(Error::new(message).with_help(error.help().unwrap_or_default()));
        }
        let mut inside = Self::default();
        for gate in circuit.gates().filter(|&gate| circuit.is_fault_site(Line::stem(gate))) {
            let on_gate = |kind: &FaultKind| (Line::stem(gate), kind.clone());
            match &by_function[circuit.function_id(gate)] {
                Some(kinds) => inside.faults.extend(kinds.iter().map(on_gate)),
                None => inside.large.push(gate),
            }
        }
        Ok(inside)
    }
}
