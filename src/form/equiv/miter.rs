//! Two circuits in one SAT formula, over the same inputs.

use crate::form::behaviour::Cone;
use crate::logic::ValueSet;
use crate::logic::planes::Algebra;
use crate::sat::{Encoding, Formula};
use crate::stop::Stop;
use crate::tuning::TUNING;

pub(super) struct Miter<'a> {
    formula: Formula,
    cones: &'a [Cone; 2],
    encodings: [Encoding<'a>; 2],
}

impl<'a> Miter<'a> {
    pub(super) fn new(cones: &'a [Cone; 2], stop: &Stop) -> Self {
        let mut formula = Formula::new(stop);
        let mut encodings = cones.each_ref().map(|cone| Encoding::new(&cone.circuit));
        for input in cones[0].circuit.inputs() {
            let planes = encodings[0].net(&mut formula, input);
            encodings[1].bind(input, planes);
        }
        Self { formula, cones, encodings }
    }

    /// A vector on which this pair of outputs differs, if there is one; nothing if undecided.
    pub(super) fn difference(&mut self, pair: usize, is_brief: bool) -> Option<Option<Vec<u8>>> {
        let Self { formula, cones, encodings } = self;
        let mut assumptions = Vec::new();
        let [a, b] = [0, 1].map(|side| {
            let net = |output: usize| cones[side].circuit.outputs()[output].net;
            if let Some(opening) = cones[side].openings[pair] {
                let is_open = encodings[side].net(formula, net(opening))[0];
                assumptions.push(formula.not(&is_open));
            }
            encodings[side].net(formula, net(pair))
        });
        assumptions.push(formula.differ(&a, &b));
        let conflicts = is_brief
            .then(|| (TUNING.equivalence.brief_search / formula.variable_count()).max(100) as u64);
        let differs = formula.solve(&assumptions, conflicts)?;
        let lowest = |set: &ValueSet| set.lowest().unwrap_or(0);
        Some(differs.then(|| encodings[0].solution(formula).0.iter().map(lowest).collect()))
    }
}
