//! Technologies, which give each kind of gate the faults that its circuitry can have.
//!
//! ```
//! use mvatpg::Circuit;
//! use mvatpg::technology::Technology;
//!
//! let circuit = Circuit::parse("RADIX(3)\nINPUT(a)\nOUTPUT(f)\nf = NOT(a)")?;
//! let technology = Technology::parse("[gates]\nNOT = { inputs = 'shift+1', output = 'sa0' }")?;
//! let faults = technology.faults(&circuit)?;
//! assert_eq!(faults.names(&circuit).collect::<Vec<_>>(), ["a/shift+1", "f/sa0"]);
//! # Ok::<(), mvatpg::Error>(())
//! ```

mod inside;
mod read;
mod rules;

use std::collections::{BTreeMap, BTreeSet};

use inside::InsideFaults;
pub(crate) use rules::Rules;

use crate::circuit::{Circuit, Line, Net};
use crate::fault::{FaultKind, has_table, note_on_large};
use crate::logic::{Function, Gate, Radix};
use crate::{Error, FaultList, FaultModel, Result};

/// The faults of each kind of gate.
#[derive(Clone, Debug, Default)]
pub struct Technology {
    /// By the gate's own keyword.
    gates: BTreeMap<&'static str, GateFaults>,
    default: Option<GateFaults>,
}

#[derive(Clone, Debug, Default)]
struct GateFaults {
    inputs: TerminalFaults,
    output: TerminalFaults,
    /// What it may compute instead.
    functions: Vec<Gate>,
}

#[derive(Clone, Debug, Default)]
struct TerminalFaults {
    models: Vec<FaultModel>,
    /// Stuck at the gate's own high level: `k` for `LITERAL[a,b,k]`, and else the greatest value.
    stuck_high: bool,
}

impl TerminalFaults {
    fn has_rows(&self) -> bool {
        self.models.iter().any(|model| model.has_rows)
    }

    fn kinds(&self, gate: &Gate, radix: Radix) -> Vec<FaultKind> {
        let high = match *gate {
            Gate::Literal { value: Some(level), .. } => FaultKind::Stuck(level),
            _ => FaultKind::Stuck(radix.top()),
        };
        let high = (self.stuck_high && high.fits(radix)).then_some(high);
        self.models.iter().flat_map(|model| model.kinds(radix)).chain(high).collect()
    }
}

impl Technology {
    /// The faults of `circuit`. A line has those of the gate that drives it and of the pin that
    /// reads it. A line that touches no gate has those of the other lines of its net. The faults
    /// inside gates follow.
    pub fn faults(&self, circuit: &Circuit) -> Result<FaultList> {
        let terminals = circuit.functions().iter().map(|function| self.kinds_by_terminal(function));
        let terminals = terminals.collect::<Result<Vec<_>>>()?;
        self.require_named_kinds_used(circuit, &terminals)?;
        let mut touching: Vec<Vec<&[FaultKind]>> = vec![Vec::new(); circuit.all_line_count()];
        for gate in circuit.gates() {
            let lines = circuit.pin_lines(gate).iter().copied().chain([Line::stem(gate)]);
            for (line, kinds) in lines.zip(&terminals[circuit.function_id(gate)]) {
                touching[line.index()].push(kinds);
            }
        }
        let of_net = |net: Net| {
            let lines = circuit.branches(net).chain([Line::stem(net)]);
            lines.flat_map(|line| touching[line.index()].clone()).collect()
        };
        let faults = circuit.lines().filter(|&line| circuit.is_fault_site(line)).flat_map(|line| {
            let net = circuit.line_net(line);
            let mut lists = touching[line.index()].clone();
            if lists.is_empty() {
                lists = of_net(net);
            }
            if lists.is_empty() {
                lists.extend(terminals[circuit.function_id(net)].iter().map(Vec::as_slice));
            }
            let kinds: BTreeSet<_> = lists.into_iter().flatten().collect();
            kinds.into_iter().map(move |kind| (line, kind.clone()))
        });
        let inside = InsideFaults::of(circuit, |function| {
            self.entry(function).map(|entry| (entry.output.has_rows(), &entry.functions[..]))
        })?;
        let mut faults = FaultList::of(circuit, faults.chain(inside.faults));
        faults.notes.extend(note_on_large(circuit, &inside.large));
        if faults.is_empty() {
            return Err(Error::new("the technology gives this circuit no faults")
                .with_help("give some to the kinds of gate that it has"));
        }
        Ok(faults)
    }

    fn entry(&self, function: &Function) -> Option<&GateFaults> {
        self.gates.get(function.gate().keyword()).or(self.default.as_ref())
    }

    /// The kinds of each pin, and last of the output. A bare input takes the default, if any.
    fn kinds_by_terminal(&self, function: &Function) -> Result<Vec<Vec<FaultKind>>> {
        let gate = function.gate();
        match self.entry(function) {
            Some(GateFaults { inputs, output, .. }) => {
                let pins = function.inputs().iter().map(|&radix| inputs.kinds(gate, radix));
                Ok(pins.chain([output.kinds(gate, function.output())]).collect())
            }
            None if !has_table(function) => Ok(Vec::new()),
            None => Err(Error::new(format!(
                "the circuit has {} gates, and the technology does not name them",
                gate.keyword()
            ))
            .with_help("add them under [gates], or set `default` above it; \"none\" is no faults")),
        }
    }

    /// Refuses a single kind, such as `sa7`, that fits no pin or output of any gate that it is
    /// asked for.
    fn require_named_kinds_used(
        &self,
        circuit: &Circuit,
        terminals: &[Vec<Vec<FaultKind>>],
    ) -> Result<()> {
        let used: BTreeSet<_> = terminals.iter().flatten().flatten().collect();
        let gates = circuit.functions().iter().filter(|function| has_table(function));
        let models = gates
            .filter_map(|function| self.entry(function))
            .flat_map(|entry| entry.inputs.models.iter().chain(&entry.output.models));
        match models.flat_map(FaultModel::named_kinds).find(|kind| !used.contains(kind)) {
            None => Ok(()),
            Some(kind) => Err(Error::new(format!(
                "`{kind}` in the technology is out of range for every line"
            ))
            .with_help("check that the technology is meant for this radix")),
        }
    }
}

#[cfg(test)]
mod tests;
