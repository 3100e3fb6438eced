//! Which faults a shard has, and the status file that says what became of them.

use std::fmt;
use std::str::FromStr;

use rustc_hash::FxHashMap;

use super::checksum;
use crate::fault::FaultId;
use crate::format::fault_statuses;
use crate::{Circuit, Coverage, Error, FaultList, Result};

/// More would be shards of a few faults, and a merge keeps something for each.
const MOST_SHARDS: usize = 1_000_000;

/// The first line of a shard's status file is these two, with the shard between and a checksum after.
const HEADER: [&str; 2] = ["# shard ", " of run "];

/// One of several parts of a fault list, written as in `3/8`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shard {
    number: usize,
    count: usize,
}

impl Shard {
    /// Part `number` of `count`, counted from 1.
    pub fn new(number: usize, count: usize) -> Result<Self> {
        if !(1..=count).contains(&number) || count > MOST_SHARDS {
            return Err(Error::new(format!("there is no shard {number}/{count}"))
                .with_help(format!("count from 1/N to N/N, with N at most {MOST_SHARDS}")));
        }
        Ok(Self { number, count })
    }

    /// Which part it is, from 1.
    pub fn number(self) -> usize {
        self.number
    }

    /// How many parts there are.
    pub fn count(self) -> usize {
        self.count
    }

    /// Its part of `all`, which depends on nothing but the circuit and that list.
    pub fn faults(self, circuit: &Circuit, all: &FaultList) -> Result<FaultList> {
        all.require_for(circuit)?;
        let own = deal(circuit, all, self.count).swap_remove(self.number - 1);
        let mut faults = all.select(circuit, own.into_iter());
        faults.notes.clone_from(&all.notes);
        Ok(faults)
    }

    /// The text of the status file that [`merge`](super::merge) reads. `coverage` is that of
    /// [its part](Self::faults) of `all`.
    pub fn statuses(
        self,
        circuit: &Circuit,
        all: &FaultList,
        coverage: &Coverage,
    ) -> Result<String> {
        let statuses = fault_statuses(circuit, &self.faults(circuit, all)?, coverage, true)?;
        let ([before, between], checksum) = (HEADER, checksum::of(circuit, all)?);
        Ok(format!("{before}{self}{between}{checksum:08x}\n{statuses}"))
    }

    /// Whether the text starts as a shard's status file does, as far as it goes.
    pub(super) fn may_be_status_file(text: &str) -> bool {
        text.starts_with(HEADER[0]) || HEADER[0].starts_with(text)
    }

    /// The shard and the checksum in the first line of its status file.
    pub(super) fn of_header(line: &str) -> Option<(Self, u32)> {
        let (shard, checksum) = line.strip_prefix(HEADER[0])?.split_once(HEADER[1])?;
        Some((shard.parse().ok()?, u32::from_str_radix(checksum.trim(), 16).ok()?))
    }
}

/// The faults of each shard. Fanout-free regions are dealt out in turn: the faults of one are
/// collapsed and simulated together, and hard regions lie side by side.
pub(super) fn deal(circuit: &Circuit, faults: &FaultList, count: usize) -> Vec<Vec<FaultId>> {
    let (mut shards, mut owners) = (vec![Vec::new(); count], FxHashMap::default());
    for id in faults.ids() {
        let next = owners.len() % count;
        shards[*owners.entry(circuit.region_end(faults.line(id))).or_insert(next)].push(id);
    }
    shards
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}/{}", self.number, self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parts = text.split_once('/').map(|(number, count)| (number.parse(), count.parse()));
        match parts {
            Some((Ok(number), Ok(count))) => Self::new(number, count),
            _ => Err(Error::new(format!("`{text}` is no shard")).with_help("write it as in 3/8")),
        }
    }
}
