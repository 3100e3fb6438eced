//! Value maps, and the changes that they consist of.

use crate::logic::{Radix, ValueSet};

/// What a faulty line makes of each value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueMap {
    values: Box<[u8]>,
    changes: Box<[Change]>,
}

/// Each value from `low` to `high` becomes `to`, which lies outside that range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Change {
    pub(crate) low: u8,
    pub(crate) high: u8,
    pub(crate) to: u8,
}

impl ValueMap {
    pub(crate) fn new(radix: Radix, map: impl Fn(u8) -> u8) -> Self {
        let values: Box<[u8]> = radix.values().map(map).collect();
        let changes = radix.values().flat_map(|to| {
            let sources = radix.values().filter(|&t| t != to && values[usize::from(t)] == to);
            sources.collect::<ValueSet>().runs().map(move |(low, high)| Change { low, high, to })
        });
        Self { changes: changes.collect(), values }
    }

    /// The map on a line that has one more value, which is unknown. Only a constant map makes that
    /// known. It is no [change](Self::changes), since no output that is known can show it.
    pub(crate) fn with_unknown_value(&self) -> Self {
        let is_constant = self.values.iter().all(|&value| value == self.values[0]);
        let image = if is_constant { self.values[0] } else { self.values.len() as u8 };
        Self { values: [&self.values[..], &[image]].concat().into(), changes: self.changes.clone() }
    }

    pub(crate) fn apply(&self, value: u8) -> u8 {
        self.values[usize::from(value)]
    }

    /// The image of each value in turn.
    pub(crate) fn values(&self) -> &[u8] {
        &self.values
    }

    /// The values that become another.
    pub(crate) fn changed(&self) -> ValueSet {
        let sources = self.changes.iter().map(|change| ValueSet::between(change.low, change.high));
        sources.fold(ValueSet::EMPTY, |changed, values| changed | values)
    }

    /// A pattern detects the fault exactly when it detects one of these.
    pub(crate) fn changes(&self) -> &[Change] {
        &self.changes
    }
}
