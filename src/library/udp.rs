//! The user-defined primitives of Verilog (IEEE 1364, clause 8), on inputs that are 0 or 1.

use super::sequential::{Inputs, Sequential, level};
use crate::logic::{DONT_CARE, Gate};
use crate::{Error, Result};

/// The standard asks tools for ten.
const MOST_INPUTS: usize = 16;

/// What a primitive is to a two-valued circuit.
pub(crate) enum Primitive {
    /// A table, with a don't-care for each row that gives x.
    Gate(Gate),
    Storage(Sequential),
    /// It has a state that no clock stores, such as those that vendors use to spread x.
    Unknown,
}

/// A row as it is written, in lower case. An entry is one symbol, or the two of an edge.
#[derive(Debug)]
pub(crate) struct Row {
    pub(crate) inputs: Vec<(u8, Option<u8>)>,
    /// Only in a sequential primitive.
    pub(crate) state: Option<u8>,
    pub(crate) output: u8,
}

fn covers(symbol: u8, value: bool) -> bool {
    matches!((symbol, value), (b'?' | b'b', _) | (b'0', false) | (b'1', true))
}

fn is_edge(&(symbol, second): &(u8, Option<u8>)) -> bool {
    second.is_some() || b"rfpn*".contains(&symbol)
}

impl Row {
    fn matches(&self, before: Inputs, after: Inputs, state: bool) -> bool {
        let entry_matches = |(input, entry): (usize, &(u8, Option<u8>))| {
            let (from, to) = (level(before, input), level(after, input));
            match *entry {
                _ if !is_edge(entry) => covers(entry.0, to),
                _ if from == to => false,
                (first, Some(second)) => covers(first, from) && covers(second, to),
                (b'r' | b'p', _) => to,
                (b'f' | b'n', _) => from,
                _ => true,
            }
        };
        self.state.is_none_or(|symbol| covers(symbol, state))
            && self.inputs.iter().enumerate().all(entry_matches)
    }
}

impl Primitive {
    /// Every row has `count` inputs.
    pub(crate) fn of(count: usize, mut rows: Vec<Row>) -> Result<Self> {
        // A row of levels wins over one with an edge.
        rows.sort_by_key(|row| row.inputs.iter().any(is_edge));
        let step = |before, after, state| match rows
            .iter()
            .find(|row| row.matches(before, after, state))?
            .output
        {
            b'-' => Some(state),
            b'x' => None,
            symbol => Some(symbol == b'1'),
        };
        if rows.iter().any(|row| row.state.is_some()) {
            return Ok(Sequential::of(count, step)?.map_or(Self::Unknown, Self::Storage));
        }
        if count > MOST_INPUTS {
            return Err(Error::new(format!("has more than {MOST_INPUTS} inputs")));
        }
        let row = |row: Inputs| {
            // In a gate's table the first input is the most significant.
            let inputs = (0..count).map(|at| Inputs::from(level(row, count - 1 - at)) << at).sum();
            step(inputs, inputs, false).map_or(DONT_CARE, u8::from)
        };
        Ok(Self::Gate(Gate::Table((0..1 << count).map(row).collect())))
    }
}
