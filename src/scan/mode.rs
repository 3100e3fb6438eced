//! What the storage elements do while some inputs are held.

use std::collections::BTreeMap;

use super::logic::{Element, Kind, Logic};
use super::propagation::Propagation;
use crate::circuit::Net;
use crate::circuit::schematic::Use;

/// More latches in a row are no lockup latches.
const MOST_LATCHES: usize = 4;

/// Pins, each with a value.
pub(super) type Settings = BTreeMap<usize, u8>;

/// What an input of the logic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Source {
    Pin(usize),
    Element(usize),
}

/// A path along which no value is lost.
pub(super) struct Link {
    /// A pin or a flip-flop.
    pub(super) source: Source,
    /// What arrives for each value of the source.
    pub(super) map: Vec<u8>,
    pub(super) latches: Vec<usize>,
}

/// The pin that a clock follows, and the level of that pin which stores.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Domain {
    pub(super) pin: usize,
    pub(super) level: u8,
}

pub(super) struct Mode<'a> {
    pub(super) logic: &'a Logic,
    pub(super) values: Propagation<'a>,
    /// By input of the logic. An unknown net has none.
    sources: Vec<Option<Source>>,
    latches: Vec<usize>,
}

impl Domain {
    /// Whether it stores as the pulse ends. `rests` has the clocks that do not rest at 0.
    pub(super) fn is_trailing(self, rests: &Settings) -> bool {
        self.level == rests.get(&self.pin).copied().unwrap_or(0)
    }
}

impl<'a> Mode<'a> {
    /// With every input free.
    pub(super) fn new(logic: &'a Logic) -> Self {
        let mut sources = vec![None; logic.circuit.input_count()];
        for (pin, net) in logic.pins_used_as(Use::Input) {
            sources[net.index()] = Some(Source::Pin(pin));
        }
        for (at, element) in logic.elements.iter().enumerate() {
            sources[element.state.index()] = Some(Source::Element(at));
        }
        let latches =
            (0..logic.elements.len()).filter(|&at| logic.elements[at].kind == Kind::Latch);
        Self {
            logic,
            values: Propagation::new(&logic.circuit),
            sources,
            latches: latches.collect(),
        }
    }

    /// Holds just these pins. See [`Self::add`] for `rests`.
    pub(super) fn set(&mut self, settings: &Settings, rests: Option<&Settings>) {
        self.values.undo(0);
        self.add(settings, rests);
    }

    /// Holds these pins too. A latch with constant data becomes constant, as in a clock gate, if
    /// it is open while the clocks are at their `rests`; without those, if it can open at all.
    pub(super) fn add(&mut self, settings: &Settings, rests: Option<&Settings>) {
        settings
            .iter()
            .for_each(|(&pin, &value)| self.values.assign(self.logic.pins[pin].0, value));
        loop {
            let mark = self.values.mark();
            for &at in &self.latches {
                let latch = &self.logic.elements[at];
                let opens = |domain: Domain| rests.is_none_or(|rests| domain.is_trailing(rests));
                if let Some(value) = self.values.constant(latch.data)
                    && (self.is_always_open(latch) || self.domain(latch).is_some_and(opens))
                    && self.is_never_reset(latch)
                {
                    self.values.assign(latch.state, value);
                }
            }
            if self.values.mark() == mark {
                return;
            }
        }
    }

    pub(super) fn is_always_open(&self, latch: &Element) -> bool {
        latch.clock.and_then(|clock| self.values.constant(clock)) == Some(1)
    }

    pub(super) fn is_never_reset(&self, element: &Element) -> bool {
        element.resets.iter().all(|&reset| self.values.constant(reset) == Some(0))
    }

    /// None unless the element's clock follows a pin.
    pub(super) fn domain(&self, element: &Element) -> Option<Domain> {
        let (pin, map) = self.pin_behind(element.clock?)?;
        Some(Domain { pin, level: map[1] })
    }

    /// The pin that `net` follows, and the permutation between the two.
    pub(super) fn pin_behind(&self, net: Net) -> Option<(usize, &[u8])> {
        let (root, map) = self.values.follows(net)?;
        match self.sources[root.index()]? {
            Source::Pin(pin) => Some((pin, map)),
            Source::Element(_) => None,
        }
    }

    /// The pin or flip-flop that `net` shows, through any latches.
    pub(super) fn link(&self, mut net: Net) -> Option<Link> {
        let (mut map, mut latches): (Vec<_>, _) =
            (self.logic.circuit.radix(net).values().collect(), Vec::new());
        while latches.len() <= MOST_LATCHES {
            let (root, own) = self.values.follows(net)?;
            map = own.iter().map(|&value| map[usize::from(value)]).collect();
            match self.sources[root.index()]? {
                Source::Element(at) if self.logic.elements[at].kind != Kind::FlipFlop => {
                    latches.push(at);
                    net = self.logic.elements[at].data;
                }
                source => return Some(Link { source, map, latches }),
            }
        }
        None
    }
}
