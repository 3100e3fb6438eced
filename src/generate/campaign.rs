//! The state of one run, which every method works on: the patterns so far and the faults still open.

use std::mem::{replace, take};
use std::sync::{Arc, OnceLock};

use fastrand::Rng;

use super::Options;
use crate::Progress;
use crate::engine::structural::{Network, SharedFacts};
use crate::fault::{Classes, FaultId};
use crate::lowering::Lowering;
use crate::sim::Simulator;
use crate::statistics::PhaseLog;
use crate::stop::{GRACE, Stop};
use crate::{Circuit, Error, FaultList, Patterns, Result, cover};

/// An index in `Campaign::methods`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct MethodId(pub(super) u8);

/// What is known of a class of equivalent faults, and which method found it out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ClassStatus {
    Open,
    Detected(MethodId),
    Untestable(MethodId),
    NotTargeted,
}

/// The patterns and what is known of each class, as [`Campaign::reopen`] takes them back.
pub(super) struct Snapshot {
    patterns: Patterns,
    statuses: Vec<ClassStatus>,
    detectors: Vec<Option<u32>>,
    cover: Option<Vec<usize>>,
}

pub(super) struct Campaign<'a> {
    /// `circuit` and `faults` are those of this, so every method obeys the constraints.
    pub(super) lowering: &'a Lowering<'a>,
    pub(super) circuit: &'a Circuit,
    pub(super) faults: &'a FaultList,
    pub(super) options: &'a Options,
    pub(super) log: &'a PhaseLog,
    pub(super) classes: Classes,
    pub(super) simulator: Simulator<'a>,
    /// None if the run had to end before it was built.
    pub(super) network: Option<Arc<Network<'a>>>,
    pub(super) facts: SharedFacts,
    pub(super) stop: Stop,
    pub(super) random: Rng,
    pub(super) patterns: Patterns,
    /// So many patterns at the head are never removed or changed.
    pub(super) pinned: usize,
    /// So many at the tail are random tests of common faults, which the other patterns are likely to
    /// detect too. The last simulation keeps the few that it needs. None if the set must have no such
    /// tail, since a step before that one builds on it.
    pub(super) reserve: Option<usize>,
    /// By class.
    pub(super) statuses: Vec<ClassStatus>,
    /// By class: a pattern that simulation has shown to detect it.
    pub(super) detectors: Vec<Option<u32>>,
    pub(super) methods: Vec<&'static str>,
    pub(super) notes: Vec<String>,
    pub(super) indistinguishable: Option<Vec<Vec<usize>>>,
    /// The open faults, and those that were settled since patterns were last added.
    recently_open: Vec<FaultId>,
    settled: usize,
    /// What [`Self::cover`] has found for these patterns.
    cover: Option<Vec<usize>>,
    /// A fault that has both a test and a proof that there is none, and the method of the proof.
    refuted: OnceLock<(FaultId, &'static str)>,
}

impl<'a> Campaign<'a> {
    pub(super) fn new(
        lowering: &'a Lowering<'a>,
        options: &'a Options,
        stop: &Stop,
        log: &'a PhaseLog,
    ) -> Self {
        let (circuit, faults) = (lowering.circuit(), lowering.faults());
        let network =
            || Network::of(circuit, options.thresholds, &stop.with_grace(GRACE / 4)).map(Arc::new);
        let simulator = || Simulator::new(circuit).ready_for_faults();
        let (classes, (network, simulator)) =
            rayon::join(|| lowering.classes(), || rayon::join(network, simulator));
        log.end("collapsing", |phase| phase.undecided = classes.targets().len());
        Self {
            lowering,
            circuit,
            faults,
            options,
            log,
            statuses: vec![ClassStatus::Open; classes.targets().len()],
            detectors: vec![None; classes.targets().len()],
            recently_open: classes.targets().to_vec(),
            classes,
            simulator,
            network,
            facts: SharedFacts::default(),
            stop: stop.clone(),
            random: Rng::with_seed(options.seed),
            patterns: Patterns::new(circuit.input_count()),
            pinned: 0,
            reserve: None,
            methods: Vec::new(),
            notes: Vec::new(),
            indistinguishable: None,
            settled: 0,
            cover: None,
            refuted: OnceLock::new(),
        }
    }

    /// One fault of each class that is neither detected nor proved untestable.
    pub(super) fn open(&self) -> Vec<FaultId> {
        self.recently_open.iter().copied().filter(|&fault| self.is_open(fault)).collect()
    }

    /// One fault of each class that simulation has shown the patterns to detect.
    pub(super) fn detected(&self) -> Vec<FaultId> {
        let targets = self.classes.targets().iter().zip(&self.detectors);
        targets.filter(|(_, detector)| detector.is_some()).map(|(&target, _)| target).collect()
    }

    pub(super) fn status(&self, fault: FaultId) -> ClassStatus {
        self.statuses[self.classes.class_of(fault)]
    }

    pub(super) fn is_open(&self, fault: FaultId) -> bool {
        self.status(fault) == ClassStatus::Open
    }

    /// The method that has proved a fault untestable, if one has.
    pub(super) fn prover(&self, fault: FaultId) -> Option<&'static str> {
        let ClassStatus::Untestable(MethodId(method)) = self.status(fault) else { return None };
        Some(self.methods[usize::from(method)])
    }

    /// Adds patterns, and credits the open faults that they detect to `method`. Returns how many
    /// classes that settled. A fault that has a [detector](Self::settle_simulated) is not simulated.
    pub(super) fn add(&mut self, patterns: &Patterns, method: &'static str) -> usize {
        let (mut unseen, before) = (take(&mut self.recently_open), self.settled);
        unseen.retain(|&fault| {
            matches!(self.status(fault), ClassStatus::Open | ClassStatus::Detected(_))
                && self.detectors[self.classes.class_of(fault)].is_none()
        });
        let stop = &self.stop.with_grace(GRACE);
        let firsts = self.simulator.first_detections(self.faults, &unseen, patterns, stop);
        for (&target, first) in unseen.iter().zip(firsts) {
            first.into_iter().for_each(|row| self.settle_simulated(target, row, method));
        }
        self.recently_open = unseen;
        self.extend(patterns, method);
        self.settled - before
    }

    /// Runs `work`, whose patterns are simulated against `faults` only at its end, and all at once.
    /// Those that they detect are credited to `method`.
    pub(super) fn postponing(
        &mut self,
        faults: &[FaultId],
        method: &'static str,
        work: impl FnOnce(&mut Self),
    ) {
        let mut is_postponed = vec![false; self.statuses.len()];
        faults.iter().for_each(|&fault| is_postponed[self.classes.class_of(fault)] = true);
        let (all, first) = (self.recently_open.clone(), self.patterns.len());
        self.recently_open.retain(|&fault| !is_postponed[self.classes.class_of(fault)]);
        work(self);
        let added = self.patterns.split_off(first);
        self.recently_open = all;
        self.add(&added, method);
    }

    /// Adds patterns that have been simulated against every open fault already.
    pub(super) fn extend(&mut self, patterns: &Patterns, stage: &'static str) {
        self.patterns.extend(patterns.rows());
        self.cover = None;
        self.report(stage);
    }

    /// Adds the ascending `rows` of `patterns`. Each of `detections` is a fault, a row that simulation
    /// has shown to detect it, and the method to credit. It is settled if its row is among those.
    pub(super) fn extend_with_rows(
        &mut self,
        (patterns, rows): (&Patterns, &[usize]),
        detections: impl IntoIterator<Item = (FaultId, usize, &'static str)>,
        stage: &'static str,
    ) {
        for (fault, row, method) in detections {
            if let Ok(row) = rows.binary_search(&row) {
                self.settle_simulated(fault, row as u32, method);
            }
        }
        self.extend(&patterns.select(rows.iter().copied()), stage);
    }

    /// Keeps the patterns added so far, whether or not they are needed.
    pub(super) fn pin(&mut self) {
        (self.pinned, self.cover) = (self.patterns.len(), None);
    }

    /// Few rows of the patterns that detect all that they do. None if `stop` comes first.
    pub(super) fn cover(&mut self, stop: &Stop) -> Option<&[usize]> {
        if self.cover.is_none() {
            let Self { simulator, faults, patterns, pinned, .. } = &*self;
            let matrix = simulator.detections(faults, &self.detected(), patterns, stop);
            self.cover = cover::smallest(&matrix, *pinned, stop);
        }
        self.cover.as_deref()
    }

    /// Records that `method` proved a fault, and so its class, untestable.
    pub(super) fn settle_untestable(&mut self, fault: FaultId, method: &'static str) {
        if let ClassStatus::Detected(_) = self.status(fault) {
            self.refute(fault, method);
        }
        let method = self.method_id(method);
        self.settle(fault, ClassStatus::Untestable(method));
    }

    /// Credits a fault to `method`, which adds a test for it. Simulation has the last word.
    pub(super) fn settle_detected(&mut self, fault: FaultId, method: &'static str) {
        self.note_test_for(fault);
        let method = self.method_id(method);
        self.settle(fault, ClassStatus::Detected(method));
    }

    /// The same, where simulation has shown that this row of the patterns added next detects it.
    pub(super) fn settle_simulated(&mut self, fault: FaultId, row: u32, method: &'static str) {
        self.settle_detected(fault, method);
        self.detectors[self.classes.class_of(fault)] = Some(self.patterns.len() as u32 + row);
    }

    fn settle(&mut self, fault: FaultId, status: ClassStatus) {
        if self.is_open(fault) {
            self.statuses[self.classes.class_of(fault)] = status;
            self.settled += 1;
        }
    }

    /// Gives up the faults that are still open.
    pub(super) fn stop_targeting(&mut self) {
        self.open().into_iter().for_each(|fault| self.settle(fault, ClassStatus::NotTargeted));
    }

    pub(super) fn credit_detections_to(&mut self, method: &'static str) {
        let method = self.method_id(method);
        for status in &mut self.statuses {
            if let ClassStatus::Detected(credited) = status {
                *credited = method;
            }
        }
    }

    fn method_id(&mut self, method: &'static str) -> MethodId {
        let known = self.methods.iter().position(|&known| known == method);
        MethodId(known.unwrap_or_else(|| {
            self.methods.push(method);
            self.methods.len() - 1
        }) as u8)
    }

    /// Records that a fault has a test, although `method` has proved that it has none.
    pub(super) fn refute(&self, fault: FaultId, method: &'static str) {
        self.refuted.get_or_init(|| (fault, method));
    }

    /// The same, if any method has.
    pub(super) fn note_test_for(&self, fault: FaultId) {
        self.prover(fault).into_iter().for_each(|method| self.refute(fault, method));
    }

    /// A refuted proof puts all the others in doubt, so a run that has seen one gives no result.
    pub(super) fn require_sound(&self) -> Result<()> {
        let Some(&(fault, method)) = self.refuted.get() else { return Ok(()) };
        let name = self.lowering.name(fault);
        Err(Error::internal(format!("`{method}` proved `{name}` untestable, yet it has a test")))
    }

    /// Adds a remark for the user's summary.
    pub(super) fn note(&mut self, text: impl Into<String>) {
        self.notes.push(text.into());
    }

    /// Takes back the patterns, and opens the faults that they detect again.
    pub(super) fn reopen(&mut self) -> Snapshot {
        let reopened = |&status| {
            if let ClassStatus::Detected(_) = status { ClassStatus::Open } else { status }
        };
        self.restore(Snapshot {
            patterns: self.patterns.select([]),
            statuses: self.statuses.iter().map(reopened).collect(),
            detectors: vec![None; self.detectors.len()],
            cover: None,
        })
    }

    /// Goes back to what [`Self::reopen`] returned, and returns what that replaces.
    pub(super) fn restore(&mut self, earlier: Snapshot) -> Snapshot {
        let Snapshot { patterns, statuses, detectors, cover } = earlier;
        self.settled = statuses.iter().filter(|&&status| status != ClassStatus::Open).count();
        self.recently_open = self.classes.targets().to_vec();
        Snapshot {
            patterns: replace(&mut self.patterns, patterns),
            statuses: replace(&mut self.statuses, statuses),
            detectors: replace(&mut self.detectors, detectors),
            cover: replace(&mut self.cover, cover),
        }
    }

    pub(super) fn report(&self, stage: &'static str) {
        self.report_size(stage, self.patterns.len());
    }

    pub(super) fn report_size(&self, stage: &'static str, patterns: usize) {
        if let Some(observer) = &self.options.observer {
            let (settled, total) = (self.settled, self.statuses.len());
            observer.tell(Progress { stage, settled, total, patterns });
        }
    }

    pub(super) fn end_phase(&self, name: &'static str) {
        self.end_phase_with(name, self.statuses.len() - self.settled);
    }

    /// For a phase that knows tests which it has not added, so that fewer are `undecided` than open.
    pub(super) fn end_phase_with(&self, name: &'static str, undecided: usize) {
        let is_untestable = |status: &&ClassStatus| matches!(status, ClassStatus::Untestable(_));
        self.log.end(name, |phase| {
            (phase.undecided, phase.patterns) = (undecided, self.patterns.len());
            phase.untestable = self.statuses.iter().filter(is_untestable).count();
        });
    }
}
