//! The miter: the condition that two copies of a circuit, each with its own faults or none, respond
//! differently to the same inputs.
//!
//! 1. The nets that a fault can reach are encoded for the copy that has it, in topological order.
//!    All others are shared with the good circuit.
//! 2. Each line on which the copies may differ gets a literal that makes them differ there. At an
//!    output that may be unknown, it makes both known too.
//! 3. That literal implies the one of some fanout, up to an output. These are the active clauses of
//!    Larrabee (1992), which let the solver refute a blocked fault near its site.
//!
//! No test is lost by the third step: a difference at an output can be followed back, through pins
//! that differ, to a faulty line.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Encoding, Formula, Literal};
use crate::circuit::{Circuit, Fanout, Line, Net};
use crate::fault::{Fault, Injection};
use crate::logic::planes::Algebra;

pub(crate) struct Miter {
    /// Can be true under the inputs that carry a difference to an output, or past the encoded
    /// gates. If it cannot be true, the copies are equivalent either way.
    pub(crate) differs: Literal,
    /// Whether no gate was left out, so that a solution is a test.
    pub(crate) is_whole: bool,
}

/// Follows the difference through `most_gates` gates, counted from the last fault. `good` gives the
/// planes of a net in the good circuit.
pub(crate) fn miter(
    circuit: &Circuit,
    formula: &mut Formula,
    copies: &[Injection; 2],
    most_gates: usize,
    good: impl FnMut(&mut Formula, Net) -> Vec<Literal>,
) -> Miter {
    let faulty: BTreeSet<_> = copies.iter().flat_map(Injection::lines).collect();
    let frontier: BTreeSet<_> = faulty.iter().map(|&line| circuit.line_net(line)).collect();
    let last_net = frontier.last().copied();
    let last_site = faulty.iter().map(|&line| circuit.fault_site(line)).max();
    let (changed, links) = Default::default();
    let mut builder = Builder { circuit, formula, copies, good, changed, links, frontier };
    let mut gates = 0;
    while gates < most_gates
        && !builder.formula.is_exhausted()
        && let Some(net) = builder.frontier.pop_first()
    {
        let is_reached = builder.add_net(net);
        gates += usize::from(is_reached && Some(net) > last_net && Some(net) >= last_site);
        let branches = faulty.iter().copied().filter(|&line| circuit.is_branch(line));
        for branch in branches.filter(|&line| circuit.line_net(line) == net) {
            builder.add_branch(branch);
        }
    }
    Miter { differs: builder.add_active_clauses(&faulty), is_whole: builder.frontier.is_empty() }
}

impl Encoding<'_> {
    /// A literal that can be made true exactly under the inputs that detect `fault`.
    pub(crate) fn detection(&mut self, formula: &mut Formula, fault: Fault) -> Literal {
        self.detection_together(formula, &[fault])
    }

    /// The same for faults that are present at once. None may reach the guard of another.
    pub(crate) fn detection_together(
        &mut self,
        formula: &mut Formula,
        faults: &[Fault],
    ) -> Literal {
        let circuit = self.circuit;
        let copies = [Injection::default(), Injection::of(circuit, faults)];
        miter(circuit, formula, &copies, usize::MAX, |formula, net| self.net(formula, net)).differs
    }
}

struct Builder<'a, G> {
    circuit: &'a Circuit,
    formula: &'a mut Formula,
    copies: &'a [Injection<'a>; 2],
    good: G,
    /// For each copy, the planes of the nets that its faults reach.
    changed: [FxHashMap<Net, Vec<Literal>>; 2],
    /// The lines on which the copies may differ, in topological order, each with its literal.
    links: Vec<(Line, Literal)>,
    /// The nets that are still to be encoded.
    frontier: BTreeSet<Net>,
}

impl<G: FnMut(&mut Formula, Net) -> Vec<Literal>> Builder<'_, G> {
    /// Encodes a net in both copies. False if it turns out to be that of the good circuit.
    fn add_net(&mut self, net: Net) -> bool {
        let stem = Line::stem(net);
        let is_encoded = [0, 1].map(|copy| self.has_changed_pin(copy, net));
        let is_touched = [0, 1].map(|copy| is_encoded[copy] || self.copies[copy].is_on(stem));
        let [a, b] = [0, 1].map(|copy| {
            let driven = match is_encoded[copy] {
                true => self.encode_gate(copy, net),
                false => (self.good)(self.formula, net),
            };
            self.copies[copy].past(self.circuit, self.formula, stem, driven, &mut self.good)
        });
        if a == b && is_touched.contains(&false) {
            return false;
        }
        for (planes, _) in [&a, &b].into_iter().zip(is_encoded).filter(|&(_, is_new)| is_new) {
            self.formula.order(planes);
        }
        self.link(stem, &a, &b);
        for (copy, planes) in [a, b].into_iter().enumerate() {
            self.changed[copy].extend(is_touched[copy].then_some((net, planes)));
        }
        true
    }

    fn has_changed_pin(&self, copy: usize, gate: Net) -> bool {
        let mut pins = self.circuit.fanins(gate).iter().zip(self.circuit.pin_lines(gate));
        pins.any(|(net, &line)| {
            self.changed[copy].contains_key(net) || self.copies[copy].is_on(line)
        })
    }

    /// What the gate of `net` puts out in one copy.
    fn encode_gate(&mut self, copy: usize, net: Net) -> Vec<Literal> {
        let Self { circuit, formula, copies, good, changed, .. } = self;
        let pin = |(fanin, &line): (&Net, &Line)| {
            let stem = changed[copy].get(fanin).cloned().unwrap_or_else(|| good(formula, *fanin));
            copies[copy].seen_on(circuit, *formula, line, stem, good)
        };
        let pins: Vec<_> =
            circuit.fanins(net).iter().zip(circuit.pin_lines(net)).map(pin).collect();
        formula.gate(circuit.function(net), &Vec::from_iter(pins.iter().map(Vec::as_slice)))
    }

    fn add_branch(&mut self, branch: Line) {
        let net = self.circuit.line_net(branch);
        let [a, b] = [0, 1].map(|copy| {
            let changed = self.changed[copy].get(&net).cloned();
            let stem = changed.unwrap_or_else(|| (self.good)(self.formula, net));
            self.copies[copy].past(self.circuit, self.formula, branch, stem, &mut self.good)
        });
        self.link(branch, &a, &b);
    }

    fn link(&mut self, line: Line, a: &[Literal], b: &[Literal]) {
        let differs = self.formula.differ(a, b);
        if let [Fanout::Output(output)] = *self.circuit.line_fanouts(line)
            && self.circuit.outputs()[output as usize].may_be_unknown
        {
            let known = [a, b].map(|planes| -planes[planes.len() - 1]);
            let known = self.formula.and(&known[0], &known[1]);
            self.links.push((line, self.formula.and(&differs, &known)));
        } else {
            self.links.push((line, differs));
        }
        let fanouts = self.circuit.line_fanouts(line).iter();
        self.frontier.extend(fanouts.filter_map(|fanout| fanout.gate()));
    }

    /// Returns a literal that starts a chain of differences at one of the `faulty` lines.
    fn add_active_clauses(&mut self, faulty: &BTreeSet<Line>) -> Literal {
        let Self { circuit, formula, links, frontier, .. } = self;
        let literals: FxHashMap<_, _> = links.iter().copied().collect();
        for &(line, differs) in &*links {
            // None where a difference counts as seen.
            let next_line = |&fanout: &Fanout| match fanout {
                Fanout::Pin { gate, .. } => (!frontier.contains(&gate)).then(|| Line::stem(gate)),
                Fanout::Output(_) => Some(circuit.line_into(fanout))
                    .filter(|branch| *branch != line && faulty.contains(branch)),
            };
            let onward: Option<Vec<_>> = circuit.line_fanouts(line).iter().map(next_line).collect();
            if let Some(onward) = onward {
                let onward = onward.iter().filter_map(|line| literals.get(line).copied());
                formula.clause(onward.chain([-differs]));
            }
        }
        let starts: Vec<_> = faulty.iter().filter_map(|line| literals.get(line).copied()).collect();
        formula.some_of(&starts)
    }
}
