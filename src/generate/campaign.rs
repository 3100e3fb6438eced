//! The state of one run, which every method works on: the patterns so far and the faults still open.

use std::sync::Arc;
use std::time::Instant;

use fastrand::Rng;
use rayon::prelude::*;

use super::{Effort, Options, Progress};
use crate::engine::structural::Network;
use crate::engine::{Engine, Verdict};
use crate::fault::{Classes, FaultId};
use crate::restriction::Restriction;
use crate::sim::Simulator;
use crate::stop::Stop;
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

pub(crate) struct Campaign<'a> {
    /// `circuit` and `faults` are those of this, so every method obeys the constraints.
    pub(crate) restriction: &'a Restriction<'a>,
    pub(crate) circuit: &'a Circuit,
    pub(crate) faults: &'a FaultList,
    pub(crate) options: &'a Options,
    pub(crate) classes: Classes,
    pub(crate) simulator: Simulator<'a>,
    pub(super) network: Arc<Network<'a>>,
    pub(crate) stop: Stop,
    pub(crate) random: Rng,
    pub(super) patterns: Patterns,
    /// So many patterns at the head are never dropped or changed.
    pub(super) pinned: usize,
    pub(super) standings: Vec<Standing>,
    pub(super) methods: Vec<&'static str>,
    pub(super) notes: Vec<String>,
    pub(super) indistinguishable: Option<Vec<Vec<usize>>>,
    /// The open faults, and those that were settled since patterns were last added.
    recently_open: Vec<FaultId>,
    settled: usize,
}

impl<'a> Campaign<'a> {
    pub(crate) fn new(restriction: &'a Restriction<'a>, options: &'a Options) -> Self {
        let (circuit, faults) = (restriction.circuit(), restriction.faults());
        let deadline = options.limit().and_then(|limit| Instant::now().checked_add(limit));
        let ((classes, simulator), network) = rayon::join(
            || (restriction.classes(), Simulator::new(circuit)),
            || Arc::new(Network::of(circuit)),
        );
        Self {
            restriction,
            circuit,
            faults,
            options,
            standings: vec![Standing::Open; classes.targets().len()],
            recently_open: classes.targets().to_vec(),
            classes,
            simulator,
            network,
            stop: Stop { deadline, interrupt: options.interrupt.clone() },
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

    pub(super) fn detected(&self) -> Vec<FaultId> {
        let targets = self.classes.targets().iter().zip(&self.standings);
        targets
            .filter(|(_, standing)| matches!(standing, Standing::Detected(_)))
            .map(|(&target, _)| target)
            .collect()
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
        let (open, before) = (self.open(), self.settled);
        let firsts = self.simulator.first_detections(self.faults, &open, patterns);
        for (&target, _) in open.iter().zip(firsts).filter(|(_, first)| first.is_some()) {
            self.settle_detected(target, method);
        }
        self.recently_open = open;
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

    /// Credits a fault to `method`, which adds a test for it. The last simulation has the last word.
    pub(crate) fn settle_detected(&mut self, fault: FaultId, method: &'static str) {
        let method = self.method_id(method);
        self.settle(fault, Standing::Detected(method));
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
    pub(super) fn reopen(&mut self) -> (Patterns, Vec<Standing>) {
        let before = (self.patterns.clone(), self.standings.clone());
        let reopened = |&standing| {
            if let Standing::Detected(_) = standing { Standing::Open } else { standing }
        };
        self.restore(self.patterns.select([]), self.standings.iter().map(reopened).collect());
        before
    }

    /// Goes back to what [`Self::reopen`] returned.
    pub(super) fn restore(&mut self, patterns: Patterns, standings: Vec<Standing>) {
        self.settled = standings.iter().filter(|&&standing| standing != Standing::Open).count();
        self.recently_open = self.classes.targets().to_vec();
        (self.patterns, self.standings) = (patterns, standings);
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
