//! What must stay true for a detection to survive later changes to the pattern.

use smallvec::SmallVec;

use super::Solver;
use super::literal::{Lit, Role};
use crate::logic::ValueSet;
use crate::pattern::Cube;

impl Solver<'_> {
    /// The output at which the model shows the fault, if there is one.
    pub(super) fn observing_output(&self) -> Option<usize> {
        let differs = |&node: &usize| {
            self.model.holds(Lit::good(node)) != self.model.holds(Lit::faulty(node))
                && self.knowns(node).all(|known| self.model.holds(known))
        };
        let outputs = self.cone.outputs.iter().map(|&node| node as usize).filter(differs);
        outputs.min_by_key(|&node| !self.trail.is_true(Lit::path(node)))
    }

    /// The literals which say that an output is known, in the good circuit and in the faulty copy.
    #[inline]
    pub(super) fn knowns(&self, output: usize) -> impl Iterator<Item = Lit> + use<> {
        let flag = self.network.unknown_flag(output);
        let faulty = flag.filter(|&flag| self.cone.contains(flag)).map(Lit::faulty);
        flag.map(Lit::good).into_iter().chain(faulty).map(|unknown| !unknown)
    }

    /// Good literals, true in the model, under which `output` shows the fault. They are inner nodes
    /// where possible, which leaves the inputs free to satisfy them in another way later.
    pub(super) fn requirements(&mut self, output: usize) -> Vec<Lit> {
        let mut required = vec![self.model.as_held(Lit::good(output))];
        let roots: SmallVec<[_; 3]> = self.knowns(output).chain([Lit::faulty(output)]).collect();
        self.trace_back(&roots, |literal| {
            let is_good = literal.role() == Role::Good;
            if is_good {
                required.push(literal);
            }
            !is_good
        });
        required
    }

    /// The pattern, with every input left free that the faults added so far can do without.
    pub(crate) fn cube(&mut self) -> Cube {
        let network = self.network;
        let mut is_needed = vec![false; network.first_gate];
        let assigned: Vec<_> = self.trail.entries.iter().map(|entry| entry.literal).collect();
        self.trace_back(&assigned, |literal| match is_needed.get_mut(literal.node()) {
            Some(is_needed) => {
                *is_needed = true;
                false
            }
            None => true,
        });
        let values = |(input, value)| match network
            .planes(input)
            .iter()
            .any(|plane| is_needed[plane.node()])
        {
            true => ValueSet::only(value),
            false => ValueSet::all(network.circuit.radix(input)),
        };
        Cube(network.circuit.inputs().zip(self.pattern()).map(values).collect())
    }

    /// Visits the literals that give `roots` their values in the model, each once, and goes on
    /// behind those for which `visit` says so.
    fn trace_back(&mut self, roots: &[Lit], mut visit: impl FnMut(Lit) -> bool) {
        let Self { network, cone, trail, model, is_traced, .. } = self;
        let mut traced = Vec::with_capacity(64);
        let reach = |traced: &mut Vec<Lit>, is_traced: &mut [bool], literal: Lit| {
            if !std::mem::replace(&mut is_traced[literal.variable()], true) {
                traced.push(model.as_held(literal));
            }
        };
        roots.iter().for_each(|&root| reach(&mut traced, is_traced, root));
        let mut next = 0;
        while let Some(&literal) = traced.get(next) {
            next += 1;
            if !visit(literal) {
                continue;
            }
            let node = literal.node();
            let fanins =
                if literal.role() == Role::Good { network.fanins[node] } else { cone.fanins(node) };
            if !literal.is_negated() {
                fanins.into_iter().for_each(|fanin| reach(&mut traced, is_traced, fanin));
                continue;
            }
            let price = |&fanin: &Lit| {
                (!is_traced[fanin.variable()], !trail.is_false(fanin), network.cost(!fanin))
            };
            let cheapest =
                fanins.into_iter().filter(|&fanin| !model.holds(fanin)).min_by_key(price);
            reach(
                &mut traced,
                is_traced,
                cheapest.expect("an AND that is 0 has an input that is 0"),
            );
        }
        traced.iter().for_each(|literal| is_traced[literal.variable()] = false);
    }
}
