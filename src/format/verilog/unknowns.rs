//! Follows x along nets. A net that may be x has a second wire, its rail, that says when it is.

use super::scope::Scope;
use super::value::FourState;
use crate::design::{Bit, Wire};

impl Scope<'_, '_, '_> {
    pub(super) fn on_net(&mut self, wire: Wire) -> FourState {
        if !self.reader.tracks_unknowns {
            return FourState::of_wire(wire);
        }
        let is_read = &mut self.rails.is_read;
        is_read.resize(is_read.len().max(wire.index() + 1), false);
        is_read[wire.index()] = true;
        match self.findings.unknowns.get(&wire).copied() {
            Some(is_masked) => {
                FourState::new(Bit::Wire(wire), Bit::Wire(self.rail(wire)), is_masked)
            }
            None => FourState::of_wire(wire),
        }
    }

    pub(super) fn rail(&mut self, wire: Wire) -> Wire {
        let new = || (self.module.aside(|module| module.helper()), false);
        self.rails.rails.entry(wire).or_insert_with(new).0
    }

    /// Makes `wire` x whenever `bit` is.
    pub(super) fn carry_unknown(&mut self, wire: Wire, bit: FourState) {
        if !self.reader.tracks_unknowns || bit.is_known() {
            return;
        }
        let earlier = self.findings.unknowns.get(&wire).copied();
        let is_masked = bit.is_masked && earlier.unwrap_or(true);
        self.findings.unknowns.insert(wire, is_masked);
        let is_read = self.rails.is_read.get(wire.index()) == Some(&true);
        self.findings.is_outdated |= is_read && earlier != Some(is_masked);
        let rail = self.driven_rail(wire);
        self.module.assign(rail, bit.unknown);
    }

    /// The rail of a wire, which the caller is to drive.
    pub(super) fn driven_rail(&mut self, wire: Wire) -> Wire {
        let rail = self.rail(wire);
        self.rails.rails.insert(wire, (rail, true));
        rail
    }

    /// An earlier reading may have seen an x that this one does not.
    pub(super) fn tie_undriven_rails(&mut self) {
        let rails = self.rails.rails.values().filter(|(_, is_driven)| !is_driven);
        let mut rails: Vec<_> = rails.map(|&(rail, _)| rail).collect();
        rails.sort_unstable();
        rails.into_iter().for_each(|rail| self.module.constant(rail, false));
    }

    /// To be called where a bit that may be x leaves an expression for the circuit.
    pub(super) fn note_unknown(&mut self, bit: &FourState) {
        if !bit.is_known() {
            self.reader.design.notes.list_line("x is built as 0, on lines", self.module.line);
        }
    }
}
