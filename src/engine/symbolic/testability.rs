//! Testability measures: how likely each value of each net is, and how far each net is from view.
//!
//! The chances are Brglez's COP for `m` values: inputs are random, and the pins of a gate are taken
//! to be independent. Unlike SCOAP costs they add up, so a set of values has a measure too.

use fastrand::Rng;

use crate::calculus::Symbol;
use crate::circuit::{Circuit, Fanout, Net};
use crate::logic::{Fold, Function, Shape, ValueSet};
use crate::tuning::TUNING;

pub(crate) struct Testability {
    /// Net `n` has value `v` with the chance at `starts[n] + v`.
    starts: Vec<usize>,
    chances: Vec<f32>,
    /// The fewest gate pins that a path to an output passes by or through.
    distances: Vec<u32>,
}

impl Testability {
    pub(crate) fn of(circuit: &Circuit) -> Self {
        let (mut starts, mut chances) = (vec![0], Vec::new());
        for net in circuit.nets() {
            let pins = circuit.fanins(net).iter().map(|net| net.index());
            let pins: Vec<_> = pins.map(|net| &chances[starts[net]..starts[net + 1]]).collect();
            let own = output_chances(circuit.function(net), &pins);
            // Rounding errors would otherwise compound along reconverging paths.
            let total: f32 = own.iter().sum();
            chances.extend(own.iter().map(|chance| (chance / total).max(f32::MIN_POSITIVE)));
            starts.push(chances.len());
        }
        let mut distances = vec![u32::MAX; circuit.net_count()];
        for net in circuit.nets().rev() {
            let by = |fanout: &Fanout| {
                let behind = |gate: Net| {
                    distances[gate.index()].saturating_add(circuit.fanins(gate).len() as u32)
                };
                fanout.gate().map_or(0, behind)
            };
            distances[net.index()] = circuit.fanouts(net).iter().map(by).min().unwrap_or(u32::MAX);
        }
        Self { starts, chances, distances }
    }

    /// How hard `net` is to observe.
    pub(crate) fn distance(&self, net: Net) -> u32 {
        self.distances[net.index()]
    }
}

fn output_chances(function: &Function, pins: &[&[f32]]) -> Vec<f32> {
    let radix = function.output();
    let gather = |outcomes: &mut dyn Iterator<Item = (u8, f32)>| {
        let mut chances = vec![0.0; radix.count()];
        outcomes.for_each(|(value, chance)| chances[usize::from(value)] += chance);
        chances
    };
    let weighted = |pin: &[f32]| (0..).zip(pin.to_vec());
    match function.shape() {
        Shape::Input => {
            let is_extreme = |value| value == 0 || value == radix.top();
            let weight = |value| if is_extreme(value) { 1.0 } else { TUNING.named.middle_weight };
            radix.values().map(weight).collect()
        }
        Shape::Fold(Fold { operator, finish }) => {
            let folded = pins[1..].iter().fold(pins[0].to_vec(), |left, right| {
                gather(&mut weighted(&left).flat_map(|(a, p)| {
                    weighted(right).map(move |(b, q)| (operator.apply(a, b, radix), p * q))
                }))
            });
            gather(&mut finish.iter().copied().zip(folded))
        }
        Shape::Mux => gather(
            &mut pins[0]
                .iter()
                .zip(&pins[1..])
                .flat_map(|(p, data)| weighted(data).map(move |(value, q)| (value, p * q))),
        ),
        Shape::Table(rows) => {
            let row_chances = pins.iter().fold(vec![1.0], |rows, pin| {
                rows.iter().flat_map(|p| pin.iter().map(move |q| p * q)).collect()
            });
            gather(&mut rows.iter().copied().zip(row_chances))
        }
    }
}

/// The measures as one attempt sees them: as they are at first, and blurred after a restart.
pub(crate) struct Guide<'a> {
    measures: &'a Testability,
    blur: Option<Rng>,
}

impl<'a> Guide<'a> {
    pub(crate) fn new(measures: &'a Testability, restarts: u32) -> Self {
        Self { measures, blur: (restarts > 0).then(|| Rng::with_seed(restarts.into())) }
    }

    /// A factor to judge a choice by: 1 in the first attempt.
    fn luck(&mut self) -> f32 {
        self.blur.as_mut().map_or(1.0, |random| (1.0 + random.f32()).powi(2))
    }

    /// How easily `net` takes one of `values`.
    pub(crate) fn ease(&mut self, net: Net, values: ValueSet) -> f32 {
        let chances = &self.measures.chances[self.measures.starts[net.index()]..];
        values.iter().map(|value| chances[usize::from(value)]).sum::<f32>() * self.luck()
    }

    pub(crate) fn has_restarted(&self) -> bool {
        self.blur.is_some()
    }

    /// The gate of a D-frontier that is easiest to observe.
    pub(crate) fn nearest_to_output(&mut self, frontier: Vec<Net>) -> Net {
        let mut distance = |&gate: &Net| (self.measures.distance(gate) as f32 + 1.0) / self.luck();
        let nearest = frontier.into_iter().min_by_key(|gate| distance(gate).to_bits());
        nearest.expect("an open path leaves the nets that carry the effect")
    }

    /// The good and the faulty value of the change in `symbol` that passes later gates most easily.
    pub(crate) fn widest_change(&mut self, symbol: Symbol) -> (u8, u8) {
        let changes = symbol.changing_part();
        let pairs =
            changes.good().iter().flat_map(|j| changes.faulty().iter().map(move |k| (j, k)));
        let width = |&(j, k): &(u8, u8)| (f32::from(j.abs_diff(k)) * self.luck()).to_bits();
        pairs.max_by_key(width).expect("the symbol may differ")
    }
}
