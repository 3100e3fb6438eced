//! Derives a singular cube or a directed D-cube of a gate at the moment when a search needs it.
//!
//! A wide or many-valued gate has far too many cubes to list. So one row that gives the wanted
//! output is picked inside the present symbols, and is merged with its neighbours into a prime cube.
//! Only the gate's function is asked, so this works for any gate.

use std::ops::Not;

use smallvec::SmallVec;

use super::network::Pins;
use super::{Guide, Network};
use crate::calculus::Symbol;
use crate::circuit::Net;
use crate::logic::ValueSet;

/// A statement about one line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Literal {
    /// Its value in the good circuit is one of these.
    Good(ValueSet),
    /// Its value in the faulty circuit is one of these.
    Faulty(ValueSet),
    /// Whether the two values differ.
    Differs(bool),
}

impl Literal {
    /// The part of `symbol` of which the statement is true.
    pub(crate) fn narrow(self, symbol: Symbol) -> Symbol {
        match self {
            Self::Good(values) => symbol.with_good(values),
            Self::Faulty(values) => symbol.with_faulty(values),
            Self::Differs(true) => symbol.changing_part(),
            Self::Differs(false) => symbol.steady_part(),
        }
    }
}

impl Not for Literal {
    type Output = Self;
    fn not(self) -> Self {
        match self {
            Self::Good(values) => Self::Good(ValueSet(!values.0)),
            Self::Faulty(values) => Self::Faulty(ValueSet(!values.0)),
            Self::Differs(differs) => Self::Differs(!differs),
        }
    }
}

/// Values for one pin, in the good circuit or in the faulty one.
#[derive(Clone, Copy)]
struct Coordinate {
    pin: usize,
    literal: fn(ValueSet) -> Literal,
    values: ValueSet,
    /// The values that the pin may take now.
    open: ValueSet,
}

impl Coordinate {
    fn narrow(self, symbol: Symbol) -> Symbol {
        (self.literal)(self.values).narrow(symbol)
    }
}

type Coordinates = SmallVec<[Coordinate; 8]>;

/// A cube of a gate: each pin that it narrows, counted from 0, and how.
pub(crate) type PinLiterals = SmallVec<[(usize, Literal); 4]>;

/// The easiest cube that forces the output of `gate` into `wanted`, as literals on the nets of its
/// pins, the hardest first. The pins must not force that yet.
///
/// Each literal splits the symbol of its pin in two, and there is at least one. Where the symbols
/// hide that `wanted` is out of reach, they only narrow the pins, and a later step finds that out.
pub(crate) fn forcing_cube(
    network: &Network,
    gate: Net,
    wanted: Symbol,
    guide: &mut Guide,
) -> PinLiterals {
    let fanins = network.circuit.fanins(gate);
    let goal = Goal { network, gate, pins: network.fanins(gate), wanted };
    let mut ease = |each: &Coordinate| guide.ease(fanins[each.pin], each.values).to_bits();
    let mut choices = goal.single_values();
    choices.sort_by_cached_key(|choice| std::cmp::Reverse((goal.is_met(&[*choice]), ease(choice))));
    let mut cube = goal.pick_row(&choices);
    if goal.is_met(&cube) {
        goal.widen(&mut cube);
    }
    if cube.is_empty() {
        cube.push(choices[0]);
    }
    cube.sort_by_cached_key(ease);
    cube.iter().map(|each| (each.pin, (each.literal)(each.values))).collect()
}

struct Goal<'a> {
    network: &'a Network<'a>,
    gate: Net,
    pins: Pins,
    wanted: Symbol,
}

impl Goal<'_> {
    /// Each value of each pin that has a choice. A pin that cannot differ has one coordinate.
    fn single_values(&self) -> Coordinates {
        let mut choices = Coordinates::new();
        for (pin, &symbol) in self.pins.iter().enumerate() {
            let mut offer = |literal, open: ValueSet| {
                let values = open.iter().map(ValueSet::only).filter(|&values| values != open);
                choices.extend(values.map(|values| Coordinate { pin, literal, values, open }));
            };
            offer(Literal::Good, symbol.good());
            if symbol.may_differ() {
                offer(Literal::Faulty, symbol.faulty());
            }
        }
        choices
    }

    /// Takes each choice that keeps the wanted output in reach, until it is forced.
    fn pick_row(&self, choices: &[Coordinate]) -> Coordinates {
        let (mut row, mut pins) = (Coordinates::new(), self.pins.clone());
        for &choice in choices {
            let (before, after) = (pins[choice.pin], choice.narrow(pins[choice.pin]));
            if after.is_empty() || after == before {
                continue;
            }
            pins[choice.pin] = after;
            let output = self.network.through(self.gate, &pins);
            if output.intersection(self.wanted).is_empty() {
                pins[choice.pin] = before;
                continue;
            }
            row.push(choice);
            if output.is_subset(self.wanted) {
                break;
            }
        }
        row
    }

    /// Adds every value that keeps the output forced, and drops coordinates that become free.
    fn widen(&self, cube: &mut Coordinates) {
        for index in (0..cube.len()).rev() {
            for value in (cube[index].open - cube[index].values).iter() {
                let narrower = cube[index].values;
                cube[index].values = narrower | ValueSet::only(value);
                if !self.is_met(cube) {
                    cube[index].values = narrower;
                }
            }
        }
        cube.retain(|each| each.values != each.open);
    }

    fn is_met(&self, cube: &[Coordinate]) -> bool {
        let mut pins = Pins::from_slice(&self.pins);
        cube.iter().for_each(|each| pins[each.pin] = each.narrow(pins[each.pin]));
        self.network.through(self.gate, &pins).is_subset(self.wanted)
    }
}
