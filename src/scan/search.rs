//! Finds the values of the inputs under which the chains shift.
//!
//! The search is greedy. First it holds the input that makes the most flip-flops follow another:
//! the scan enable. Then it holds those that let the pins clock the most flip-flops, and keep the
//! most resets inactive. Where no single input helps it tries pairs, and all the inputs of one
//! clock or reset together. Names break ties, and vouch for any further enable.

use std::cmp::Reverse;

use rustc_hash::FxHashSet;

use super::logic::Element;
use super::mode::{Mode, Settings, Source};
use crate::circuit::Net;
use crate::circuit::schematic::Use;
use crate::logic::{Radix, Vectors};

/// Pairs are tried among so many inputs: those that change the most nets.
const PAIRED_INPUTS: usize = 16;

/// The most vectors that are tried on the inputs of one clock or reset.
const MOST_VECTORS: usize = 256;

/// What the name of a pin suggests: 2 for scan, 1 for some other test, and else 0.
pub(super) fn hint(name: &str) -> u8 {
    let name = name.to_ascii_lowercase();
    let mut words = name.split(|c: char| !c.is_ascii_alphabetic());
    let is_short_for_scan = words.any(|word| ["se", "sen", "si", "so", "tm", "te"].contains(&word));
    match is_short_for_scan || name.contains("scan") {
        true => 2,
        false => name.contains("test").into(),
    }
}

pub(super) struct Search<'a, 'm> {
    pub(super) mode: &'m mut Mode<'a>,
    /// By pin.
    pub(super) hints: &'m [u8],
    /// What has been held so far.
    pub(super) settings: Settings,
}

impl Search<'_, '_> {
    /// Holds one more enable, if one helps whose hint is at least `least_hint`. Says whether it has.
    pub(super) fn add_enable(&mut self, least_hint: u8, is_free: impl Fn(usize) -> bool) -> bool {
        let hints = self.hints;
        let is_allowed = |pin, _| hints[pin] >= least_hint && is_free(pin);
        self.improve(&is_allowed, &[], &|mode| Some(links(mode)))
    }

    /// Holds inputs for as long as that frees a clock or a reset, and breaks no link.
    pub(super) fn add_test_modes(&mut self, is_allowed: impl Fn(usize, u8) -> bool) {
        let least = links(self.mode);
        let score = |mode: &Mode| (links(mode) >= least).then(|| controls(mode));
        loop {
            let stuck = uncontrolled(self.mode);
            if stuck.is_empty() || !self.improve(&is_allowed, &stuck, &score) {
                return;
            }
        }
    }

    /// Makes the move that raises `score` most. The inputs behind each of `nets` may move together.
    fn improve(
        &mut self,
        is_allowed: &dyn Fn(usize, u8) -> bool,
        nets: &[Net],
        score: &dyn Fn(&Mode) -> Option<usize>,
    ) -> bool {
        let logic = self.mode.logic;
        let free = logic.pins_used_as(Use::Input).filter(|it| !self.settings.contains_key(&it.0));
        let singles = free.flat_map(|(pin, net)| {
            logic.circuit.radix(net).values().map(move |value| (pin, value))
        });
        let singles: Vec<_> = singles.filter(|&(pin, value)| is_allowed(pin, value)).collect();
        let moves = singles.iter().map(|&single| Settings::from([single])).collect();
        let best = self.best(moves, score).or_else(|| {
            let mut moves = self.pairs(&singles);
            moves.extend(nets.iter().flat_map(|&net| self.vectors_behind(net)));
            moves.retain(|settings| settings.iter().all(|(&pin, &value)| is_allowed(pin, value)));
            self.best(moves, score)
        });
        let Some(best) = best else { return false };
        self.mode.add(&best, None);
        self.settings.extend(best);
        true
    }

    /// Of moves that gain as much, the one with the fewest pins, the likeliest names, and the
    /// greatest values.
    fn best(
        &mut self,
        moves: Vec<Settings>,
        score: &dyn Fn(&Mode) -> Option<usize>,
    ) -> Option<Settings> {
        let (before, mark) = (score(self.mode), self.mode.values.mark());
        let ranked = moves.into_iter().filter_map(|settings| {
            self.mode.add(&settings, None);
            let after = score(self.mode);
            self.mode.values.undo(mark);
            let hints: u8 = settings.keys().map(|&pin| self.hints[pin]).sum();
            let values: usize = settings.values().map(|&value| usize::from(value)).sum();
            let rank = (after, Reverse(settings.len()), hints, values);
            (after > before).then_some((rank, Reverse(settings)))
        });
        ranked.max().map(|(_, Reverse(settings))| settings)
    }

    fn pairs(&mut self, singles: &[(usize, u8)]) -> Vec<Settings> {
        let mark = self.mode.values.mark();
        let mut changes = |&single: &(usize, u8)| {
            self.mode.add(&Settings::from([single]), None);
            let count = self.mode.values.mark() - mark;
            self.mode.values.undo(mark);
            count
        };
        let mut pins: Vec<_> = singles.chunk_by(|a, b| a.0 == b.0).collect();
        pins.sort_by_cached_key(|values| Reverse(values.iter().map(&mut changes).max()));
        let singles: Vec<_> = pins.into_iter().take(PAIRED_INPUTS).flatten().copied().collect();
        let pairs = singles.iter().flat_map(|&a| singles.iter().map(move |&b| [a, b]));
        pairs.filter(|[a, b]| a.0 < b.0).map(Settings::from).collect()
    }

    /// Each way to hold all the free pins behind `net`, or all but one, which may be its clock.
    fn vectors_behind(&self, net: Net) -> Vec<Settings> {
        let (logic, values) = (self.mode.logic, &self.mode.values);
        let (mut seen, mut pending) = (FxHashSet::default(), vec![net]);
        while let Some(net) = pending.pop() {
            if let Some(root) = values.value(net).root.filter(|&root| seen.insert(root)) {
                pending.extend(logic.circuit.fanins(root));
            }
        }
        let pins = logic.pins_used_as(Use::Input).filter(|(_, net)| seen.contains(net));
        let (pins, radices): (Vec<_>, Vec<_>) =
            pins.map(|(pin, net)| (pin, logic.circuit.radix(net))).unzip();
        if Radix::vector_count(&radices).is_none_or(|count| count > MOST_VECTORS) {
            return Vec::new();
        }
        let mut moves = Vec::new();
        for vector in Vectors::over(&radices) {
            let all = || pins.iter().copied().zip(vector.iter().copied());
            moves.extend(pins.iter().map(|&free| all().filter(|it| it.0 != free).collect()));
            moves.push(all().collect());
        }
        moves
    }
}

/// How many pins and flip-flops pass their value to another flip-flop. Of less weight is how
/// many ends of such runs an output shows.
fn links(mode: &Mode) -> usize {
    let (mut sources, mut linked) = (FxHashSet::default(), FxHashSet::default());
    for (at, flip_flop) in mode.logic.flip_flops() {
        let own = Source::Element(at);
        if let Some(link) = mode.link(flip_flop.data).filter(|link| link.source != own) {
            sources.insert(link.source);
            linked.insert(own);
        }
    }
    let shown = mode.logic.pins_used_as(Use::Output).filter_map(|(_, net)| mode.link(net));
    let ends =
        shown.map(|link| link.source).filter(|it| linked.contains(it) && !sources.contains(it));
    sources.len() * mode.logic.pins.len() + ends.collect::<FxHashSet<_>>().len()
}

/// How many clocks follow a pin, and how many resets are inactive.
fn controls(mode: &Mode) -> usize {
    let count = |(_, flip_flop): (_, &Element)| {
        let resets = flip_flop.resets.iter().filter(|&&it| mode.values.constant(it) == Some(0));
        resets.count() + usize::from(mode.domain(flip_flop).is_some())
    };
    mode.logic.flip_flops().map(count).sum()
}

/// The roots of the other clocks and resets.
fn uncontrolled(mode: &Mode) -> Vec<Net> {
    let mut nets = Vec::new();
    for (_, flip_flop) in mode.logic.flip_flops() {
        let clock = flip_flop.clock.filter(|_| mode.domain(flip_flop).is_none());
        let controls = flip_flop.resets.iter().copied().chain(clock);
        nets.extend(controls.filter_map(|net| mode.values.value(net).root));
    }
    nets.sort_unstable();
    nets.dedup();
    nets
}
