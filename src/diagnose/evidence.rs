//! The observed responses, and how well a fault's own responses fit them.

use std::num::Wrapping;
use std::ops::AddAssign;

use crate::circuit::{Fanout, Line};
use crate::fault::FaultId;
use crate::logic::{DONT_CARE, Radix};
use crate::sim::{Baseline, Deviation, Effects, Totals};
use crate::{FaultList, Patterns};

/// A hash of a set of deviations: the sum of their own hashes. Two different sets have the same sum
/// with a chance of one in 2^64.
pub(super) type Signature = Wrapping<u64>;

/// The finaliser of SplitMix64, whose outputs for neighbouring keys are unrelated even when summed.
pub(super) fn signature(deviation: Deviation) -> Signature {
    let Deviation { pattern, output, after, .. } = deviation;
    let key = ((pattern as u64) << 34)
        + ((output as u64) << 6)
        + u64::from(after.min(Radix::MAX as u8))
        + 1;
    let mix = |bits: u64, shift: u32, factor: u64| (bits ^ bits >> shift).wrapping_mul(factor);
    Wrapping(mix(mix(mix(key, 30, 0xbf58_476d_1ce4_e5b9), 27, 0x94d0_49bb_1331_11eb), 31, 1))
}

/// What some deviations do to the agreement between a circuit and the observed responses.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Fit {
    pub(super) signature: Signature,
    /// Values that disagreed and now agree.
    pub(super) explained: u32,
    /// Values that are now unknown, and so agree with anything.
    pub(super) unknown: u32,
    /// Values that agreed and now disagree.
    pub(super) spoiled: u32,
}

impl Fit {
    pub(super) fn of(deviation: Deviation, observed: &Patterns) -> Self {
        let observed = observed.row(deviation.pattern)[deviation.output];
        if observed == DONT_CARE {
            return Self::default();
        }
        let [before, after] = [deviation.before, deviation.after].map(|it| agrees(it, observed));
        Self {
            signature: signature(deviation),
            explained: u32::from(after && !before),
            unknown: u32::from(deviation.after == DONT_CARE),
            spoiled: u32::from(before && !after),
        }
    }

    /// How many values disagree now, if `wrong` did before.
    pub(super) fn mismatches(self, wrong: usize) -> usize {
        wrong + self.spoiled as usize - self.explained as usize
    }
}

/// A value that is unknown, or was not observed, agrees with any.
fn agrees(value: u8, observed: u8) -> bool {
    value == observed || value == DONT_CARE || observed == DONT_CARE
}

impl AddAssign for Fit {
    fn add_assign(&mut self, other: Self) {
        self.signature += other.signature;
        self.explained += other.explained;
        self.unknown += other.unknown;
        self.spoiled += other.spoiled;
    }
}

/// Some faults of a list, to be looked up by line.
pub(super) struct FaultsByLine<T>(Vec<(Line, T)>);

impl<T: Copy> FaultsByLine<T> {
    /// Each entry stands under every line that its fault can change.
    pub(super) fn new(faults: &FaultList, listed: impl Iterator<Item = (FaultId, T)>) -> Self {
        let mut entries = Vec::new();
        for (id, entry) in listed {
            entries.extend(faults.get(id).lines().iter().map(|&line| (line, entry)));
        }
        entries.sort_by_key(|&(line, _)| line);
        Self(entries)
    }

    pub(super) fn on(&self, line: Line) -> impl Iterator<Item = T> + Clone {
        let from_line = &self.0[self.0.partition_point(|entry| entry.0 < line)..];
        from_line.iter().take_while(move |entry| entry.0 == line).map(|entry| entry.1)
    }
}

/// A circuit that failed, and the faults that it is suspected of.
pub(super) struct Case<'a> {
    pub(super) good: Baseline<'a>,
    pub(super) faults: &'a FaultList,
    pub(super) observed: &'a Patterns,
    /// How many observed values are not the good circuit's.
    pub(super) wrong: usize,
    by_line: FaultsByLine<FaultId>,
}

impl<'a> Case<'a> {
    pub(super) fn new(
        good: Baseline<'a>,
        faults: &'a FaultList,
        observed: &'a Patterns,
        wrong: usize,
    ) -> Self {
        let by_line = FaultsByLine::new(faults, faults.ids().map(|id| (id, id)));
        Self { good, faults, observed, wrong, by_line }
    }

    /// The fit of what each listed fault does on one line, which has these `totals`.
    pub(super) fn fits(
        &self,
        effects: &Effects<Fit>,
        totals: &Totals<Fit>,
    ) -> impl Iterator<Item = (FaultId, Fit)> {
        self.by_line
            .on(effects.line())
            .map(|id| (id, effects.total_of(self.faults.get(id), totals)))
    }

    /// For each output, at how many patterns `circuit` disagrees with what was observed.
    pub(super) fn disagreements(&self, circuit: &Baseline) -> Vec<usize> {
        let count = |output| {
            let values = circuit.output(output).zip(self.observed.rows().map(|row| row[output]));
            values.filter(|&(value, observed)| !agrees(value, observed)).count()
        };
        (0..self.observed.width()).map(count).collect()
    }

    /// By line: whether it has a path to an output that failed.
    pub(super) fn lines_behind_any_failure(&self) -> Vec<bool> {
        let disagreements = self.disagreements(&self.good);
        self.good.circuit().lines_reaching(|output| disagreements[output] > 0)
    }

    /// By line: the union of the `marks` of the outputs that it has a path to.
    pub(super) fn reach(&self, marks: &[u64]) -> Vec<u64> {
        let circuit = self.good.circuit();
        let mut reach = vec![0; circuit.all_line_count()];
        for line in circuit.lines().rev() {
            for &fanout in circuit.line_fanouts(line) {
                reach[line.index()] |= match fanout {
                    Fanout::Pin { gate, .. } => reach[gate.index()],
                    Fanout::Output(output) => marks[output as usize],
                };
            }
        }
        reach
    }
}
