//! Finds the flip-flop or latch in a table of transitions, as UDPs and Liberty's `statetable` give.
//!
//! Tables do not say which input is which, so each is told by what it does. The clock is the one
//! input with an edge that can store either value: a set, a reset, or the data of an open latch can
//! store only one. An input that has the same value in all those transitions is an enable if its
//! other value keeps the state, and otherwise an asynchronous control or a supply.

use crate::logic::TruthTable;
use crate::{Error, Result};

const MOST_INPUTS: usize = 12;

/// Variable `i` of `next` is input `i`, and the state follows the inputs.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Sequential {
    /// The input, and its value after the edge that stores.
    pub(crate) clock: (usize, bool),
    /// The state follows the data for as long as the clock has that value.
    pub(crate) is_latch: bool,
    pub(crate) controls: Vec<Control>,
    pub(crate) next: TruthTable,
}

/// An input that overrides the clock.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Control {
    pub(crate) input: usize,
    pub(crate) active_at: bool,
    /// None where the state becomes unknown, as when a supply fails.
    pub(crate) stores: Option<bool>,
}

/// Input `i` is bit `i`.
pub(crate) type Inputs = u32;

pub(crate) fn level(inputs: Inputs, input: usize) -> bool {
    inputs >> input & 1 == 1
}

impl Sequential {
    /// `step(before, after, state)` is the state once at most one input has changed, unless that
    /// is unknown. Without a clock there is no flip-flop or latch.
    pub(crate) fn of(
        count: usize,
        step: impl Fn(Inputs, Inputs, bool) -> Option<bool>,
    ) -> Result<Option<Self>> {
        if count > MOST_INPUTS {
            return Err(Error::new(format!("has a state table of more than {MOST_INPUTS} inputs")));
        }
        // The inputs after each such edge that changes a settled state, with the new state.
        let changes = |(input, value): (usize, bool)| -> Vec<(Inputs, bool)> {
            let afters = (0..1 << count).filter(|&after| level(after, input) == value);
            let changes = |&(after, new): &(Inputs, bool)| {
                let before = after ^ 1 << input;
                step(before, before, !new) != Some(new) && step(before, after, !new) == Some(new)
            };
            afters.flat_map(|after| [(after, false), (after, true)]).filter(changes).collect()
        };
        let edges = (0..count).flat_map(|input| [(input, false), (input, true)]);
        let stores_both = |(_, stored): &(_, Vec<(Inputs, bool)>)| {
            [false, true].iter().all(|value| stored.iter().any(|(_, new)| new == value))
        };
        let mut clocks: Vec<_> =
            edges.map(|edge| (edge, changes(edge))).filter(stores_both).collect();
        if clocks.is_empty() {
            return Ok(None);
        }
        if clocks.len() > 1 {
            // An open latch also stores when its supply comes up, but does not hold when it goes.
            clocks.retain(|((input, _), stored)| {
                stored.iter().any(|&(after, new)| step(after, after ^ 1 << input, new) == Some(new))
            });
        }
        let Ok([(clock, stored)]) = <[_; 1]>::try_from(clocks) else {
            return Err(Error::new("has a state with more than one clock"));
        };

        let clocked = |after: Inputs, state| step(after ^ 1 << clock.0, after, state);
        let overrides = |&input: &usize| {
            let is_steady =
                stored.iter().all(|&(after, _)| level(after, input) == level(stored[0].0, input));
            let keeps = |after, state| clocked(after ^ 1 << input, state) == Some(state);
            is_steady && !stored.iter().all(|&(after, _)| keeps(after, false) && keeps(after, true))
        };
        let controls: Vec<_> = (0..count)
            .filter(|&input| input != clock.0)
            .filter(overrides)
            .map(|input| {
                let (idle, active_at) = (stored[0].0, !level(stored[0].0, input));
                let [low, high] = [false, true].map(|state| step(idle, idle ^ 1 << input, state));
                Control { input, active_at, stores: low.xor(high).or(low.filter(|_| low == high)) }
            })
            .collect();
        let fixed = controls.iter().fold(1 << clock.0, |mask, control| mask | 1 << control.input);
        let follows = |&(after, state): &(Inputs, bool)| {
            let mut data = (0..count).filter(|input| !level(fixed, *input));
            data.any(|input| step(after, after ^ 1 << input, state) == Some(!state))
        };
        let is_latch = stored.iter().any(follows);
        let next = TruthTable::try_of(0..=count, |value| {
            let free: Inputs = (0..count).map(|input| Inputs::from(value(input)) << input).sum();
            clocked(free & !fixed | stored[0].0 & fixed, value(count))
                .ok_or_else(|| Error::new("has a state that a clock can make unknown"))
        })?;
        Ok(Some(Self { clock, is_latch, controls, next }))
    }
}
