//! Works out how a design shifts and captures: its enables, its test modes and its clocks.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use super::capture::{Hazard, hazards};
use super::logic::Logic;
use super::mode::{Domain, Mode, Settings, Source};
use super::search::{Search, hint};
use super::trace::{Trace, Tracer};
use crate::circuit::schematic::Schematic;
use crate::logic::Radix;

/// What the user has said, by pin.
#[derive(Default)]
pub(super) struct Given {
    pub(super) enables: Settings,
    /// Each clock with its level at rest.
    pub(super) clocks: Settings,
    /// The scan inputs, and the scan outputs.
    pub(super) ends: [Vec<usize>; 2],
    /// The pins that the user holds, and those that the circuit leaves out and holds by default.
    pub(super) set: Settings,
    pub(super) left_out: Settings,
}

pub(super) struct Protocol {
    pub(super) trace: Trace,
    /// The pins that a shift needs at one value.
    pub(super) shift: Settings,
    /// Those that this needs at one value in a capture.
    pub(super) capture: Settings,
    /// Each clock with its level at rest.
    pub(super) rests: Settings,
    /// The domain of each flip-flop in a chain.
    pub(super) cells: BTreeMap<usize, Domain>,
    pub(super) hazards: BTreeMap<usize, Hazard>,
}

struct Finder<'a> {
    mode: Mode<'a>,
    given: &'a Given,
    hints: &'a [u8],
    is_scan_cell: Vec<bool>,
    /// Those of the pins that are held in a shift which link the flip-flops.
    enables: BTreeSet<usize>,
}

/// None if nothing looks like a chain. A chain that is broken is in the result.
pub(super) fn find(schematic: &Schematic, logic: &Logic, given: &Given) -> Option<Protocol> {
    let hints = &Vec::from_iter(schematic.terminals().map(|pin| hint(&pin.name)));
    let mut mode = Mode::new(logic);
    let data = |mode: &Mode| -> Vec<_> {
        logic.elements.iter().map(|element| mode.values.value(element.data).clone()).collect()
    };
    let in_normal_use = data(&mode);
    mode.set(&given.enables, None);
    let mut search = Search { mode: &mut mode, hints, settings: given.enables.clone() };
    let is_free = |pin| !given.clocks.contains_key(&pin) && !given.ends[0].contains(&pin);
    if given.enables.is_empty() {
        search.add_enable(0, is_free);
    }
    while search.add_enable(1, is_free) {}
    let enables: BTreeSet<_> = search.settings.keys().copied().collect();
    let in_shift = data(search.mode);
    let is_scan_cell: Vec<_> = in_shift.iter().zip(in_normal_use).map(|(a, b)| *a != b).collect();
    let is_vouched_for = !given.enables.is_empty()
        || given.ends.iter().any(|named| !named.is_empty())
        || enables.iter().any(|&pin| hints[pin] > 0);
    if !is_vouched_for && !shifts_most(search.mode, &is_scan_cell) {
        return None;
    }
    search.add_test_modes(|pin, value| {
        is_free(pin) && given.set.get(&pin).is_none_or(|&set| set == value)
    });
    let shift = search.settings;
    Some(Finder { mode, given, hints, is_scan_cell, enables }.with_best_rests(&shift))
}

/// Whether the enable makes most flip-flops follow something, and some another flip-flop. An input
/// that only loads a register, or shifts a small one, is no scan enable.
fn shifts_most(mode: &Mode, is_scan_cell: &[bool]) -> bool {
    let switched = mode.logic.flip_flops().filter(|&(at, _)| is_scan_cell[at]);
    let sources = switched.filter_map(|(at, flip_flop)| {
        Some(mode.link(flip_flop.data)?.source).filter(|&source| source != Source::Element(at))
    });
    let sources: Vec<_> = sources.collect();
    2 * sources.len() > mode.logic.flip_flops().count()
        && sources.iter().any(|source| matches!(source, Source::Element(_)))
}

impl Finder<'_> {
    /// A clock rests at 0, unless 1 lets more flip-flops shift, or more be observed.
    fn with_best_rests(&mut self, shift: &Settings) -> Protocol {
        let (logic, given) = (self.mode.logic, self.given);
        self.mode.set(shift, None);
        let clocks = logic.elements.iter().filter_map(|element| self.mode.domain(element));
        let clocks: BTreeSet<_> = clocks.map(|domain| domain.pin).collect();
        let fixed = |pin: &usize| given.clocks.get(pin).or(given.set.get(pin)).copied();
        let mut rests: Settings =
            clocks.iter().map(|pin| (*pin, fixed(pin).unwrap_or(0))).collect();
        let rank = |it: &Protocol| (it.cells.len(), Reverse(it.hazards.len()));
        let mut best = self.protocol(shift, &rests);
        for &clock in clocks.iter().filter(|pin| fixed(pin).is_none()) {
            rests.insert(clock, 1);
            let other = self.protocol(shift, &rests);
            match rank(&other) > rank(&best) {
                true => best = other,
                false => _ = rests.insert(clock, 0),
            }
        }
        best
    }

    fn trace(&mut self, shift: &Settings, rests: &Settings) -> Trace {
        self.mode.set(shift, Some(rests));
        let (is_scan_cell, named) = (&self.is_scan_cell, &self.given.ends);
        Tracer { mode: &self.mode, rests, is_scan_cell, hints: self.hints, named }.run()
    }

    fn protocol(&mut self, shift: &Settings, rests: &Settings) -> Protocol {
        let (trace, mut shift) = (self.trace(shift, rests), shift.clone());
        for pin in shift.clone().into_keys().filter(|pin| !self.given.enables.contains_key(pin)) {
            let fewer = without(&shift, pin);
            if self.trace(&fewer, rests).chains == trace.chains {
                shift = fewer;
            }
        }
        self.mode.set(&shift, Some(rests));
        let cells = self.domains(&trace);
        let rests = self.clocks_in_use(&trace, rests);
        let mut capture = self.test_modes(&trace, &shift, &rests);
        let mut found = self.hazards(&cells, &capture, &rests);
        // Where a chain crosses between clocks, a capture that shifts would race.
        let mut at_rest = capture.clone();
        for (&pin, &value) in shift.iter().filter(|(pin, _)| !self.given.set.contains_key(pin)) {
            if self.mode.logic.radix(pin) == Radix::BINARY {
                at_rest.entry(pin).or_insert(1 - value);
            }
        }
        let fewer = (!found.is_empty()).then(|| self.hazards(&cells, &at_rest, &rests));
        if let Some(fewer) = fewer.filter(|fewer| fewer.len() < found.len()) {
            (capture, found) = (at_rest, fewer);
        }
        Protocol { trace, shift, capture, rests, cells, hazards: found }
    }

    /// Those of the flip-flops in the chains that have a domain and are never reset.
    fn domains(&self, trace: &Trace) -> BTreeMap<usize, Domain> {
        let domain = |cell: usize| {
            let flip_flop = &self.mode.logic.elements[cell];
            Some((
                cell,
                self.mode.domain(flip_flop).filter(|_| self.mode.is_never_reset(flip_flop))?,
            ))
        };
        trace.cells().filter_map(domain).collect()
    }

    /// The clocks of the chains and of their lockup latches, and any that the user has named.
    fn clocks_in_use(&self, trace: &Trace, rests: &Settings) -> Settings {
        let (mode, elements) = (&self.mode, &self.mode.logic.elements);
        let outputs = trace.chains.iter().map(|chain| mode.logic.pins[chain.output].0);
        let links = trace.cells().map(|cell| elements[cell].data).chain(outputs);
        let latches = links.filter_map(|net| mode.link(net)).flat_map(|link| link.latches);
        let domains = trace.cells().chain(latches).filter_map(|at| mode.domain(&elements[at]));
        domains
            .map(|domain| (domain.pin, rests[&domain.pin]))
            .chain(self.given.clocks.clone())
            .collect()
    }

    /// The pins that keep their value in a capture, because clocks or resets need it. Some enable
    /// must stay free, or no capture would see the logic.
    fn test_modes(&mut self, trace: &Trace, shift: &Settings, rests: &Settings) -> Settings {
        let (cells, mut modes) = (self.domains(trace), Settings::new());
        for (&pin, &value) in shift {
            self.mode.set(&without(shift, pin), Some(rests));
            modes.extend((self.domains(trace) != cells).then_some((pin, value)));
        }
        let enables = || shift.keys().filter(|pin| self.enables.contains(pin));
        if enables().all(|pin| modes.contains_key(pin)) {
            enables().max_by_key(|&&pin| self.hints[pin]).map(|pin| modes.remove(pin));
        }
        modes.retain(|pin, value| self.given.set.get(pin).is_none_or(|set| set == value));
        modes
    }

    fn hazards(
        &mut self,
        cells: &BTreeMap<usize, Domain>,
        capture: &Settings,
        rests: &Settings,
    ) -> BTreeMap<usize, Hazard> {
        let mut held = self.given.left_out.clone();
        held.extend(self.given.set.iter().chain(capture));
        held.retain(|pin, _| !rests.contains_key(pin));
        hazards(&mut self.mode, cells, &held, rests)
    }
}

fn without(settings: &Settings, pin: usize) -> Settings {
    settings.iter().filter(|(own, _)| **own != pin).map(|(&pin, &value)| (pin, value)).collect()
}
