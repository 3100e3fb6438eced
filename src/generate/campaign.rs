//! The state of one run, which every method works on: the patterns so far and the faults still open.

use std::mem::{replace, take};
use std::sync::Arc;

use fastrand::Rng;
use rayon::prelude::*;

use super::{Effort, Options, Progress};
use crate::engine::structural::Network;
use crate::engine::{Engine, Verdict};
use crate::fault::{Classes, FaultId};
use crate::restriction::Restriction;
use crate::sim::Simulator;
use crate::stop::{GRACE, Stop};
use crate::{Circuit, FaultList, Patterns};

/// Patterns searched for side by side, between two simulations. Fixed, so that threads change nothing.
const SEARCHES_PER_ROUND: usize = 4;

/// Packing gives up on a pattern after this many faults that did not fit.
const PACKING_FAILURES: usize = 24;

/// What is known of a class of faults, and the place in `Campaign::methods` of who found it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    Open,
    Detected(u8),
    Untestable(u8),
    /// Not to be searched for.
    Unwanted,
}

/// The patterns and what is known of each class, as [`Campaign::reopen`] takes them back.
pub(super) struct Snapshot {
    pub(super) patterns: Patterns,
    standings: Vec<Standing>,
    detectors: Vec<Option<u32>>,
}

pub(crate) struct Campaign<'a> {
    /// `circuit` and `faults` are those of this, so every method obeys the constraints.
    pub(crate) restriction: &'a Restriction<'a>,
    pub(crate) circuit: &'a Circuit,
    pub(crate) faults: &'a FaultList,
    pub(crate) options: &'a Options,
    pub(crate) classes: Classes,
    pub(crate) simulator: Simulator<'a>,
    /// None if the run had to end before it was built.
    pub(super) network: Option<Arc<Network<'a>>>,
    pub(crate) stop: Stop,
    pub(crate) random: Rng,
    pub(super) patterns: Patterns,
    /// So many patterns at the head are never dropped or changed.
    pub(super) pinned: usize,
    pub(super) standings: Vec<Standing>,
    /// By class: a pattern that simulation has shown to detect it.
    pub(super) detectors: Vec<Option<u32>>,
    pub(super) methods: Vec<&'static str>,
    pub(super) notes: Vec<String>,
    pub(super) indistinguishable: Option<Vec<Vec<usize>>>,
    /// The open faults, and those that were settled since patterns were last added.
    recently_open: Vec<FaultId>,
    settled: usize,
}

impl<'a> Campaign<'a> {
    pub(crate) fn new(restriction: &'a Restriction<'a>, options: &'a Options, stop: &Stop) -> Self {
        let (circuit, faults) = (restriction.circuit(), restriction.faults());
        let ((classes, simulator), network) = rayon::join(
            || (restriction.classes(), Simulator::new(circuit)),
            || Network::of(circuit, &stop.with_grace(GRACE / 4)).map(Arc::new),
        );
        Self {
            restriction,
            circuit,
            faults,
            options,
            standings: vec![Standing::Open; classes.targets().len()],
            detectors: vec![None; classes.targets().len()],
            recently_open: classes.targets().to_vec(),
            classes,
            simulator,
            network,
            stop: stop.clone(),
            random: Rng::with_seed(options.seed),
            patterns: Patterns::new(circuit.input_count()),
            pinned: 0,
            methods: Vec::new(),
            notes: Vec::new(),
            indistinguishable: None,
            settled: 0,
        }
    }

    /// One fault of each class that is neither detected nor proved untestable.
    pub(crate) fn open(&self) -> Vec<FaultId> {
        self.recently_open.iter().copied().filter(|&fault| self.is_open(fault)).collect()
    }

    /// One fault of each class that simulation has shown the patterns to detect.
    pub(super) fn detected(&self) -> Vec<FaultId> {
        let targets = self.classes.targets().iter().zip(&self.detectors);
        targets.filter(|(_, detector)| detector.is_some()).map(|(&target, _)| target).collect()
    }

    pub(crate) fn is_open(&self, fault: FaultId) -> bool {
        self.standings[self.classes.class_of(fault)] == Standing::Open
    }

    pub(crate) fn patterns(&self) -> &Patterns {
        &self.patterns
    }

    /// Adds patterns, and credits the open faults that they detect to `method`. Returns how many
    /// classes that settled. Patterns that turn out to be needless are dropped at the end.
    pub(crate) fn add(&mut self, patterns: &Patterns, method: &'static str) -> usize {
        let (mut unseen, before) = (take(&mut self.recently_open), self.settled);
        unseen.retain(|&fault| {
            let class = self.classes.class_of(fault);
            matches!(self.standings[class], Standing::Open | Standing::Detected(_))
                && self.detectors[class].is_none()
        });
        let stop = &self.stop.with_grace(GRACE);
        let firsts = self.simulator.first_detections(self.faults, &unseen, patterns, stop);
        for (&target, first) in unseen.iter().zip(firsts) {
            first.into_iter().for_each(|row| self.settle_simulated(target, row, method));
        }
        self.recently_open = unseen;
        self.patterns.extend(patterns.rows());
        self.report(method);
        self.settled - before
    }

    /// Keeps the patterns added so far, whether or not they are needed.
    pub(crate) fn pin(&mut self) {
        self.pinned = self.patterns.len();
    }

    /// Records that `method` proved a fault, and so its class, untestable.
    pub(crate) fn settle_untestable(&mut self, fault: FaultId, method: &'static str) {
        let method = self.method_id(method);
        self.settle(fault, Standing::Untestable(method));
    }

    /// Credits a fault to `method`, which adds a test for it. Simulation has the last word.
    pub(crate) fn settle_detected(&mut self, fault: FaultId, method: &'static str) {
        let method = self.method_id(method);
        self.settle(fault, Standing::Detected(method));
    }

    /// The same, where simulation has shown that this row of the patterns added next detects it.
    pub(crate) fn settle_simulated(&mut self, fault: FaultId, row: u32, method: &'static str) {
        self.settle_detected(fault, method);
        self.detectors[self.classes.class_of(fault)] = Some(self.patterns.len() as u32 + row);
    }

    fn settle(&mut self, fault: FaultId, standing: Standing) {
        if self.is_open(fault) {
            self.standings[self.classes.class_of(fault)] = standing;
            self.settled += 1;
        }
    }

    fn method_id(&mut self, method: &'static str) -> u8 {
        let known = self.methods.iter().position(|&known| known == method);
        known.unwrap_or_else(|| {
            self.methods.push(method);
            self.methods.len() - 1
        }) as u8
    }

    /// Adds a remark for the user's summary.
    pub(crate) fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// Gives up the faults that are still open.
    pub(super) fn want_no_more(&mut self) {
        self.open().into_iter().for_each(|fault| self.settle(fault, Standing::Unwanted));
    }

    /// Takes back the patterns, and opens the faults that they detect again.
    pub(super) fn reopen(&mut self) -> Snapshot {
        let reopened = |&standing| {
            if let Standing::Detected(_) = standing { Standing::Open } else { standing }
        };
        self.restore(Snapshot {
            patterns: self.patterns.select([]),
            standings: self.standings.iter().map(reopened).collect(),
            detectors: vec![None; self.detectors.len()],
        })
    }

    /// Goes back to what [`Self::reopen`] returned, and returns what that replaces.
    pub(super) fn restore(&mut self, earlier: Snapshot) -> Snapshot {
        let Snapshot { patterns, standings, detectors } = earlier;
        self.settled = standings.iter().filter(|&&standing| standing != Standing::Open).count();
        self.recently_open = self.classes.targets().to_vec();
        Snapshot {
            patterns: replace(&mut self.patterns, patterns),
            standings: replace(&mut self.standings, standings),
            detectors: replace(&mut self.detectors, detectors),
        }
    }

    pub(crate) fn report(&self, stage: &'static str) {
        self.report_size(stage, self.patterns.len());
    }

    pub(super) fn report_size(&self, stage: &'static str, patterns: usize) {
        if let Some(observer) = &self.options.observer {
            let (settled, total) = (self.settled, self.standings.len());
            observer.0(Progress { stage, settled, total, patterns });
        }
    }

    /// Searches once for each of `targets` that is still open at its turn, packing later ones into
    /// the same pattern where the engine can.
    pub(crate) fn run_engine<E: Engine + Send>(
        &mut self,
        targets: &[FaultId],
        method: &'static str,
        engine: impl Fn() -> E,
    ) {
        let mut engines: Vec<_> = (0..SEARCHES_PER_ROUND).map(|_| engine()).collect();
        let mut waiting = targets.to_vec();
        while !self.stop.is_due() {
            waiting.retain(|&target| self.is_open(target));
            if waiting.is_empty() {
                break;
            }
            // Faults far apart in the list are unlikely to be detected by the same pattern.
            let slices: Vec<_> =
                waiting.chunks(waiting.len().div_ceil(SEARCHES_PER_ROUND)).collect();
            let search =
                |(engine, slice): (&mut E, &&[FaultId])| (slice[0], self.pack(engine, slice));
            let verdicts: Vec<_> = engines.par_iter_mut().zip(&slices).map(search).collect();
            let mut patterns = Patterns::new(self.circuit.input_count());
            for (target, verdict) in &verdicts {
                match verdict {
                    Verdict::Test(cube) => patterns.push(&cube.sample(&mut self.random)),
                    Verdict::Untestable => self.settle_untestable(*target, method),
                    Verdict::Aborted => {}
                }
            }
            self.add(&patterns, method);
            waiting.retain(|&target| verdicts.iter().all(|&(tried, _)| tried != target));
        }
    }

    fn pack(&self, engine: &mut impl Engine, targets: &[FaultId]) -> Verdict {
        let mut cube = match engine.search(self.faults.get(targets[0])) {
            Verdict::Test(cube) => cube,
            other => return other,
        };
        let mut failures = if self.options.effort == Effort::Fast { PACKING_FAILURES } else { 0 };
        // Neighbours in the list are faults of one line or gate, which rarely share a test.
        for &target in targets[1..].iter().step_by(targets.len().div_ceil(8 * PACKING_FAILURES)) {
            if failures == PACKING_FAILURES || self.stop.is_due() {
                break;
            }
            match engine.extend(&cube, self.faults.get(target)) {
                Some(smaller) => cube = smaller,
                None => failures += 1,
            }
        }
        Verdict::Test(cube)
    }
}
