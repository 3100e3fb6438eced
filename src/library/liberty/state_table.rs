//! The `statetable` group, with which libraries describe clock gates and unusual flip-flops.

use super::group::Group;
use crate::library::sequential::{Inputs, Sequential, level};
use crate::{Error, Result};

pub(super) struct StateTable<'a> {
    pub(super) inputs: Vec<&'a str>,
    pub(super) nodes: Vec<&'a str>,
    /// The inputs, the nodes' present values and their next ones.
    rows: Vec<[Vec<&'a str>; 3]>,
}

fn words(text: &str) -> Vec<&str> {
    text.split(|c: char| c.is_whitespace() || c == '\\').filter(|word| !word.is_empty()).collect()
}

fn malformed() -> Error {
    Error::new("has a malformed statetable")
}

impl<'a> StateTable<'a> {
    pub(super) fn of(group: &Group<'a>) -> Result<Self> {
        let ([inputs, nodes], Some(table)) = (&group.names[..], group.attribute("table")) else {
            return Err(malformed());
        };
        let (inputs, nodes) = (words(inputs), words(nodes));
        let row = |row: &'a str| {
            let parts = <[_; 3]>::try_from(row.split(':').map(words).collect::<Vec<_>>()).ok();
            let widths = [inputs.len(), nodes.len(), nodes.len()];
            parts.filter(|parts| parts.each_ref().map(Vec::len) == widths).ok_or_else(malformed)
        };
        let rows = table.split(',').filter(|row| !words(row).is_empty()).map(row);
        Ok(Self { rows: rows.collect::<Result<_>>()?, inputs, nodes })
    }

    /// One node as a flip-flop or latch. Its inputs are the table's, and then the other nodes.
    pub(super) fn node(&self, node: usize) -> Result<Sequential> {
        let count = self.inputs.len() + self.nodes.len() - 1;
        let step = |before: Inputs, after: Inputs, state: bool| {
            let input = |at| (level(before, at), level(after, at));
            let present = |at: usize| match at == node {
                true => (state, state),
                false => input(self.inputs.len() + at - usize::from(at > node)),
            };
            // The first row that fits holds. `L/H` makes two rows of one.
            let mut rows = self.rows.iter().flat_map(|row| [(row, 0), (row, 1)]);
            let (row, half) = rows.find(|&([inputs, nodes, _], half)| {
                inputs.iter().enumerate().all(|(at, entry)| fits(part(entry, half), input(at)))
                    && (nodes.iter().enumerate())
                        .all(|(at, entry)| fits(part(entry, half), present(at)))
            })?;
            match part(row[2][node], half) {
                "L" => Some(false),
                "H" => Some(true),
                "N" => Some(state),
                _ => None,
            }
        };
        Sequential::of(count, step)?.ok_or_else(|| Error::new("has a statetable without a clock"))
    }
}

fn part(entry: &str, half: usize) -> &str {
    entry.split('/').nth(half).unwrap_or(entry)
}

fn fits(entry: &str, (before, after): (bool, bool)) -> bool {
    match entry {
        "L" => !after,
        "H" => after,
        "R" => !before && after,
        "F" => before && !after,
        "~R" => before || !after,
        "~F" => !before || after,
        other => other == "-",
    }
}
