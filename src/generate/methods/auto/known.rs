//! The tests found before dynamic compaction: what that falls back on, and `fast` chooses from.

use crate::Patterns;
use crate::cover;
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::generate::methods::random_phase::RANDOM;

/// An index in [`KnownTests`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TestId(u32);

pub(super) struct KnownTests {
    patterns: Patterns,
    /// Which method found each.
    methods: Vec<&'static str>,
    /// Whether each was found by simulation, and not by a search.
    is_simulated: Vec<bool>,
}

impl KnownTests {
    pub(super) fn new(width: usize) -> Self {
        Self { patterns: Patterns::new(width), methods: Vec::new(), is_simulated: Vec::new() }
    }

    pub(super) fn len(&self) -> usize {
        self.methods.len()
    }

    /// In the order in which they were found.
    pub(super) fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    pub(super) fn get(&self, TestId(index): TestId) -> (&[u8], &'static str) {
        (self.patterns.row(index as usize), self.methods[index as usize])
    }

    pub(super) fn add(&mut self, pattern: &[u8], method: &'static str) -> TestId {
        self.patterns.push(pattern);
        self.methods.push(method);
        self.is_simulated.push(false);
        TestId(self.methods.len() as u32 - 1)
    }

    /// Keeps those of `patterns` that are some fault's first test, and returns each fault's.
    pub(super) fn add_firsts(
        &mut self,
        patterns: &Patterns,
        firsts: &[Option<u32>],
        method: &'static str,
    ) -> Vec<Option<TestId>> {
        let mut ids = vec![None; patterns.len()];
        let mut id = |first: u32| {
            *ids[first as usize]
                .get_or_insert_with(|| self.add(patterns.row(first as usize), method))
        };
        let found = firsts.iter().map(|first| first.map(&mut id)).collect();
        ids.into_iter()
            .flatten()
            .for_each(|TestId(index)| self.is_simulated[index as usize] = true);
        found
    }

    /// Adds a few of the tests that together detect all the open faults that any does.
    pub(super) fn cover(&self, campaign: &mut Campaign) {
        let open = &campaign.open();
        let Campaign { simulator, faults, stop, .. } = &*campaign;
        let matrix = simulator.detections(faults, open, &self.patterns, stop);
        let Some(chosen) = cover::greedy(&matrix, stop) else { return };
        let kept = open.iter().zip(matrix.firsts_among(&chosen)).enumerate();
        let detections = kept.filter_map(|(row, (&fault, kept))| {
            Some((fault, kept?, self.methods[matrix.ones(row).next()?]))
        });
        campaign.extend_with_rows((&self.patterns, &chosen), detections, RANDOM);
    }

    /// Adds the tests of these faults as they are. Only the faults whose tests came from a search
    /// are simulated.
    pub(super) fn add_unchanged(&self, campaign: &mut Campaign, faults: &[(FaultId, TestId)]) {
        let mut rows: Vec<_> = faults.iter().map(|&(_, TestId(index))| index).collect();
        let mut is_needed = vec![false; self.len()];
        rows.iter().for_each(|&index| is_needed[index as usize] = true);
        let needed = self.patterns.kept(&is_needed, &mut rows);
        for (&(fault, TestId(index)), row) in faults.iter().zip(rows) {
            let method = self.methods[index as usize];
            if self.is_simulated[index as usize] {
                campaign.settle_simulated(fault, row, method);
            } else {
                campaign.settle_detected(fault, method);
            }
        }
        campaign.add(&needed, RANDOM);
    }
}
