//! The tests that the survey found: what packing falls back on, and a fast run chooses from.

use crate::Patterns;
use crate::compact::cover;
use crate::fault::FaultId;
use crate::generate::Campaign;

/// A place in [`KnownTests`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TestId(u32);

pub(super) struct KnownTests {
    patterns: Patterns,
    /// Which method found each.
    methods: Vec<&'static str>,
}

impl KnownTests {
    pub(super) fn new(width: usize) -> Self {
        Self { patterns: Patterns::new(width), methods: Vec::new() }
    }

    pub(super) fn get(&self, TestId(place): TestId) -> (&[u8], &'static str) {
        (self.patterns.row(place as usize), self.methods[place as usize])
    }

    pub(super) fn add(&mut self, pattern: &[u8], method: &'static str) -> TestId {
        self.patterns.push(pattern);
        self.methods.push(method);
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
        firsts.iter().map(|first| first.map(&mut id)).collect()
    }

    /// Adds a few of the tests that together detect all of `open` that any does.
    pub(super) fn cover(&self, campaign: &mut Campaign, open: &[FaultId]) {
        let matrix = campaign.simulator.detections(campaign.faults, open, &self.patterns);
        let chosen = cover::quick(&matrix);
        for (row, &fault) in open.iter().enumerate() {
            if let Some(test) = matrix.ones(row).next() {
                campaign.settle_detected(fault, self.methods[test]);
            }
        }
        campaign.add(&self.patterns.select(chosen), super::RANDOM);
    }

    /// For a run that has to end: adds the tests of these faults as they are.
    pub(super) fn hand_over(
        &self,
        campaign: &mut Campaign,
        faults: impl Iterator<Item = (FaultId, TestId)>,
    ) {
        let mut is_needed = vec![false; self.methods.len()];
        for (fault, TestId(place)) in faults {
            is_needed[place as usize] = true;
            campaign.settle_detected(fault, self.methods[place as usize]);
        }
        let needed = self.patterns.select((0..is_needed.len()).filter(|&place| is_needed[place]));
        campaign.add(&needed, super::RANDOM);
    }
}
