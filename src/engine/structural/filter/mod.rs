//! Filtering random patterns, so that only the promising ones are simulated against the faults.
//!
//! Where a circuit drops the low digits of a sum, a fault in those digits shows only if a carry runs
//! all the way up. Such a test is too rare to draw, and a search cannot steer through the multiplier.
//! But the tests of all those faults have one thing in common: a flip of some node on the way up
//! reaches an output, which in other patterns it seldom does. The filter finds a few such nodes from
//! the tests so far, and passes the patterns that make one of them observable.
//!
//! That is one fixed function of the inputs, a miter, so it takes no events and keeps no values. It is
//! simplified for random values of most inputs, and then run for many values of the rest by
//! compiled-code simulation (Barzilai, Carter, Rosen and Rutledge, 1987). Nothing rests on it: a
//! pattern that passes is simulated like any other.
//!
//! | step | file |
//! |---|---|
//! | find the nodes that are seldom observable, and choose among them | `observability` |
//! | build the miter, and its cofactors | `miter` |
//! | run a cofactor on random patterns | `compiled`, `random` |

mod compiled;
mod miter;
mod observability;
mod random;

use std::ops::Range;

use fastrand::Rng;
pub(crate) use observability::RareNodes;

use super::network::Network;
use crate::Patterns;
use crate::logic::Radix;
use crate::stop::Stop;
use crate::tuning::TUNING;
use compiled::{Compiled, LANES};
use miter::Miter;

pub(crate) struct Filter<'a> {
    radices: &'a [Radix],
    miter: Miter,
    /// The inputs that a cofactor leaves open.
    free: Range<usize>,
}

impl<'a> Filter<'a> {
    /// One that passes most of `tests`, unless those have nothing in common. With the steps that it took.
    pub(crate) fn like(
        tests: &Patterns,
        (network, nodes): (&Network<'a>, &RareNodes),
        random: &mut Rng,
        stop: &Stop,
    ) -> (Option<Self>, u64) {
        let (flips, mut steps) = nodes.choose_flips(network, tests, stop);
        if flips.is_empty() {
            return (None, steps);
        }
        let (radices, miter) = (network.circuit.input_radices(), Miter::of(network, &flips));
        let mut filter = Self { radices, miter, free: 0..0 };
        let (tuning, seed, mut best) = (TUNING.filter, random.u64(..), (0, 0..0));
        for free in runs_of_inputs(radices).take_while(|_| !stop.is_due()) {
            let (random, mut patterns, mut cost) = (&mut Rng::with_seed(seed), 0, 0);
            filter.free = free.clone();
            for _ in 0..tuning.cofactors_tried {
                let (_, compiled) = filter.cofactor(random);
                patterns += compiled.patterns_worth_running() as u64;
                cost += filter.steps_for(&compiled, compiled.patterns_worth_running());
                steps += filter.steps_for(&compiled, 0);
            }
            let speed = (patterns << 20) / cost;
            best = if speed >= best.0 { (speed, free) } else { best };
        }
        (Some(Self { free: best.1, ..filter }), steps)
    }

    /// The patterns of one cofactor that pass, and the steps that it took to find them.
    pub(crate) fn draw(&self, random: &mut Rng, stop: &Stop) -> (Patterns, u64) {
        let (pattern, mut compiled) = self.cofactor(random);
        let (mut passed, mut drawn) = (Patterns::new(pattern.len()), 0);
        while drawn < compiled.patterns_worth_running()
            && passed.len() < TUNING.filter.most_passed
            && !stop.is_due()
        {
            compiled.run(&pattern, (self.radices, self.free.clone()), random, &mut passed);
            drawn += LANES;
        }
        (passed, self.steps_for(&compiled, drawn))
    }

    /// A random pattern, and the miter with all but the free inputs fixed to its values.
    fn cofactor(&self, random: &mut Rng) -> (Vec<u8>, Compiled) {
        let pattern: Vec<_> = self.radices.iter().map(|it| random.u8(it.values())).collect();
        let planes = self.radices.iter().zip(&pattern).enumerate().flat_map(|(input, both)| {
            let ((radix, &value), is_fixed) = (both, !self.free.contains(&input));
            (0..radix.top()).map(move |plane| is_fixed.then_some(value > plane))
        });
        let compiled = Compiled::of(&self.miter.cofactor(planes));
        (pattern, compiled)
    }

    /// What it costs to compile a cofactor, and to run it on so many patterns.
    fn steps_for(&self, compiled: &Compiled, patterns: usize) -> u64 {
        let operations = (compiled.len() * patterns.div_ceil(LANES)) as u64;
        self.miter.fanins.len() as u64 + operations / TUNING.filter.operations_per_step
    }
}

/// Evenly spread runs with just enough vectors. The digits of a bus stand side by side, and fixing
/// the high ones simplifies most.
fn runs_of_inputs(radices: &[Radix]) -> impl Iterator<Item = Range<usize>> {
    let tuning = TUNING.filter;
    let is_enough = move |run: &Range<usize>| {
        Radix::vector_count(&radices[run.clone()]).is_none_or(|it| it >= tuning.free_vectors)
    };
    let all = radices.len();
    let last = (0..all).rev().find(|&first| is_enough(&(first..all))).unwrap_or(0);
    let firsts = (0..last).step_by(last.div_ceil(tuning.runs_tried).max(1)).chain([last]);
    firsts
        .map(move |first| (first..all).map(|end| first..end).find(is_enough).unwrap_or(first..all))
}

#[cfg(test)]
mod tests;
