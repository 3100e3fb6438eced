//! The condition that a fault is detected.
//!
//! The gates that the fault can reach are encoded a second time. Each net among them gets a literal
//! that says "it differs, and so does one of its fanouts", up to an output: Larrabee's active
//! clauses, which let the solver refute a blocked fault near its site.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Encoding, Formula, Literal};
use crate::circuit::Fanout;
use crate::fault::Fault;
use crate::logic::planes::Algebra;

impl Encoding<'_> {
    /// A literal that can be made true exactly under the inputs that detect `fault`.
    pub(crate) fn detection(&mut self, formula: &mut Formula, fault: Fault) -> Literal {
        self.escape(formula, fault, usize::MAX).0
    }

    /// A literal for "the effect reaches an output or gets past its first `most_gates` gates", and
    /// whether that is the whole cone. If it cannot be true, the fault is untestable either way.
    pub(crate) fn escape(
        &mut self,
        formula: &mut Formula,
        fault: Fault,
        most_gates: usize,
    ) -> (Literal, bool) {
        let circuit = self.circuit;
        let good_site = self.net(formula, circuit.line_net(fault.line));
        let faulty_site =
            formula.map(&good_site, fault.map.values(), circuit.line_radix(fault.line));
        let gates_of = |fanouts: &[Fanout]| {
            let gate = |fanout: &Fanout| fanout.gate();
            fanouts.iter().filter_map(gate).collect::<Vec<_>>()
        };

        let mut frontier = BTreeSet::from_iter(gates_of(circuit.line_fanouts(fault.line)));
        let mut faulty: FxHashMap<_, Vec<Literal>> = FxHashMap::default();
        let mut chain =
            vec![(formula.differ(&good_site, &faulty_site), circuit.line_fanouts(fault.line))];
        let mut links = FxHashMap::default();
        while chain.len() <= most_gates
            && !formula.is_exhausted()
            && let Some(gate) = frontier.pop_first()
        {
            let good = self.net(formula, gate);
            let inputs: Vec<_> = (circuit.fanins(gate).iter().zip(circuit.pin_lines(gate)))
                .map(|(&net, &line)| match faulty.get(&net) {
                    _ if line == fault.line || net.0 == fault.line.0 => faulty_site.clone(),
                    Some(planes) => planes.clone(),
                    None => self.net(formula, net),
                })
                .collect();
            let inputs: Vec<_> = inputs.iter().map(Vec::as_slice).collect();
            let planes = formula.gate(circuit.function(gate), &inputs);
            if planes != good {
                formula.order(&planes);
                links.insert(gate, chain.len());
                chain.push((formula.differ(&good, &planes), circuit.fanouts(gate)));
                faulty.insert(gate, planes);
                frontier.extend(circuit.fanout_gates(gate));
            }
        }

        for &(differs, fanouts) in &chain {
            let escapes =
                |fanout: &Fanout| fanout.gate().is_none_or(|gate| frontier.contains(&gate));
            if !fanouts.iter().any(escapes) {
                let onward = gates_of(fanouts).into_iter().filter_map(|gate| links.get(&gate));
                formula.clause(onward.map(|&link| chain[link].0).chain([-differs]));
            }
        }
        (chain[0].0, frontier.is_empty())
    }
}
