//! What follows from the choices of a search, as FAN (Fujiwara and Shimono, 1983) draws it.
//!
//! Implication takes from each net the values that no cube of an adjoining gate allows, forward and
//! backward. Unique sensitisation makes each gate differ that all open paths pass. As in SOCRATES
//! (Schulz and Auth, 1989), those gates are found anew whenever paths have closed.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Network;
use super::paths::{Front, OpenPaths};
use super::unjustified::Unjustified;
use crate::calculus::Symbol;
use crate::circuit::{Circuit, Line, Net};
use crate::fault::LineFault;
use crate::logic::ValueSet;
use crate::pattern::Cube;

/// Each symbol holds what the net may carry in a test that agrees with the choices so far.
pub(crate) struct Implications<'a> {
    pub(crate) network: Network<'a>,
    unjustified: Unjustified,
    /// From the site, as of the last implication that met no contradiction.
    paths: OpenPaths,
    /// The line whose effect has to reach an output, if one has to.
    site: Option<Line>,
    /// How many contradictions each gate has had a part in since the start.
    conflicts: FxHashMap<Net, u32>,
    /// The gate that the search last set out to justify.
    objective: Option<Net>,
}

/// A point to [return](Implications::undo) to. The default is the start.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Mark {
    symbols: usize,
    unjustified: usize,
}

impl<'a> Implications<'a> {
    pub(super) fn new(circuit: &'a Circuit) -> Self {
        Self {
            network: Network::new(circuit),
            unjustified: Unjustified::new(circuit.net_count()),
            paths: OpenPaths::new(circuit.net_count()),
            site: None,
            conflicts: FxHashMap::default(),
            objective: None,
        }
    }

    /// Begins a search for `faults`, all present at once, among the vectors of `cube`.
    pub(crate) fn start(&mut self, cube: &Cube, faults: &[LineFault]) {
        self.undo(Mark::default());
        self.network.start(cube);
        self.network.inject(faults);
        self.conflicts.clear();
        self.objective = None;
    }

    /// Takes back all choices, and requires `good` in both circuits on the net of the faulty
    /// `line`. False on a contradiction, here and below.
    pub(crate) fn excite(&mut self, line: Line, good: u8) -> bool {
        self.undo(Mark::default());
        self.site = None;
        let (net, value) = (self.network.circuit.line_net(line), Symbol::pair(good, good));
        if !value.is_subset(self.network.symbol(net)) {
            return false;
        }
        // One change reaches fewer gates than all of them would, so it is chosen first.
        self.network.set(net, value);
        self.network.spread_faults();
        value.is_subset(self.network.symbol(net)) && self.assume(net, value)
    }

    /// Requires from now on that the effect on `site` reaches an output.
    pub(super) fn observe(&mut self, site: Line) -> bool {
        self.site = Some(site);
        self.imply()
    }

    /// Narrows a net and draws the consequences.
    pub(super) fn assume(&mut self, net: Net, symbol: Symbol) -> bool {
        self.assume_all(&[(net, symbol)])
    }

    pub(super) fn assume_all(&mut self, symbols: &[(Net, Symbol)]) -> bool {
        symbols.iter().for_each(|&(net, symbol)| self.narrow(net, symbol));
        self.imply()
    }

    pub(super) fn mark(&self) -> Mark {
        Mark { symbols: self.network.mark(), unjustified: self.unjustified.mark() }
    }

    pub(super) fn undo(&mut self, mark: Mark) {
        self.network.undo(mark.symbols);
        self.unjustified.undo(mark.unjustified);
    }

    pub(super) fn narrowed_since(&self, mark: Mark) -> impl Iterator<Item = Net> {
        self.network.changed_since(mark.symbols)
    }

    /// How far the nets reach whose symbol `carries` the effect. None if it need not be observed.
    pub(crate) fn front(&mut self, carries: fn(Symbol) -> bool) -> Option<Front> {
        Some(self.paths.front(&self.network, self.site?, carries))
    }

    pub(crate) fn is_unjustified(&self, gate: Net) -> bool {
        self.unjustified.contains(gate)
    }

    /// The unjustified gate with most conflicts, and of those the latest. What fails most is best
    /// tried first, or it fails again under every other choice (Boussemart and others, 2004).
    pub(crate) fn next_to_justify(&mut self) -> Option<Net> {
        let mut gates = self.unjustified.latest_first();
        self.objective = match self.conflicts.is_empty() {
            true => gates.next(),
            false => gates.min_by_key(|&gate| Reverse(self.conflicts.get(&gate))),
        };
        self.objective
    }

    /// Counts a contradiction against the gate that was being justified.
    pub(super) fn blame_objective(&mut self) {
        self.objective.into_iter().for_each(|gate| self.blame(gate));
    }

    fn blame(&mut self, gate: Net) {
        let count = self.conflicts.entry(gate).or_default();
        *count = count.saturating_add(1);
    }

    /// Those that are unjustified or have had conflicts, the most first.
    pub(super) fn troubled_gates(&self) -> Vec<Net> {
        let mut gates: Vec<_> =
            self.unjustified.latest_first().chain(self.conflicts.keys().copied()).collect();
        gates.sort_by_cached_key(|&gate| (Reverse(self.conflicts.get(&gate)), gate));
        gates.dedup();
        gates
    }

    /// Narrows a net, and wakes the gates on both sides of it.
    fn narrow(&mut self, net: Net, symbol: Symbol) {
        self.network.set(net, symbol);
        if !self.network.circuit.is_input(net) {
            self.network.wake(net);
        }
    }

    fn imply(&mut self) -> bool {
        loop {
            while let Some(gate) = self.network.next_woken() {
                if !self.imply_at(gate) {
                    self.blame(gate);
                    return false;
                }
            }
            let Some(site) = self.site else { return true };
            if !self.paths.trace(&self.network, site) {
                return false;
            }
            let mut dominators = self.paths.dominators(&self.network, site);
            dominators.retain(|&gate| !self.network.symbol(gate).differs());
            if dominators.is_empty() {
                return true;
            }
            for gate in dominators {
                self.narrow(gate, self.network.symbol(gate).changing_part());
            }
        }
    }

    fn imply_at(&mut self, gate: Net) -> bool {
        let allowed = self.network.evaluate(gate);
        let wanted = allowed.intersection(self.network.symbol(gate));
        if wanted.is_empty() {
            return false;
        }
        self.network.set(gate, wanted);
        self.unjustified.set(gate, wanted != allowed);
        wanted == allowed || self.imply_backward(gate, wanted)
    }

    fn imply_backward(&mut self, gate: Net, wanted: Symbol) -> bool {
        let mut pins = self.network.fanins(gate);
        for (pin, &net) in self.network.circuit.fanins(gate).iter().enumerate() {
            let before = pins[pin];
            if before.is_pair() {
                continue;
            }
            let after = supported_part(before, |part| {
                pins[pin] = part;
                !self.network.through(gate, &pins).intersection(wanted).is_empty()
            });
            pins[pin] = after;
            if after != before {
                // The net may be on another pin too, and have been narrowed there.
                let after = after.intersection(self.network.symbol(net));
                if after.is_empty() {
                    return false;
                }
                self.narrow(net, after);
            }
        }
        true
    }
}

/// What is left of `symbol` when each of its values is put to `is_supported` on its own.
fn supported_part(symbol: Symbol, mut is_supported: impl FnMut(Symbol) -> bool) -> Symbol {
    let mut kept = |values: ValueSet, part: &dyn Fn(ValueSet) -> Symbol| {
        values.iter().filter(|&value| is_supported(part(ValueSet::only(value)))).collect()
    };
    let changes = symbol.changing_part();
    Symbol::new(
        kept(symbol.steady_part().good(), &Symbol::steady),
        kept(changes.good(), &|good| changes.with_good(good)),
        kept(changes.faulty(), &|faulty| changes.with_faulty(faulty)),
    )
}
