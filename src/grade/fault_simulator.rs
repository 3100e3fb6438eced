//! The faults that given patterns detect.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use rayon::prelude::*;
use self_cell::self_cell;

use super::checks::{require_faults, require_patterns};
use super::matrix::DetectionMatrix;
use crate::bits::BitMatrix;
use crate::fault::{Classes, Fault, FaultId};
use crate::lowering::Lowering;
use crate::sim::{Lanes, Probe, Simulator as Compiled};
use crate::stop::Stop;
use crate::tuning::TUNING;
use crate::{
    Circuit, Coverage, Error, FaultList, FaultStatus, Observer, Patterns, Progress, Result,
};

/// Options of [`grade`] and of a [`FaultSimulator`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct GradeOptions {
    /// The width of simulation; by default the widest.
    pub lanes: Option<Lanes>,
    /// A response for each pattern, with a don't-care for each value that a tester does not compare.
    /// No fault is detected there. By default every output is compared.
    pub compared: Option<Patterns>,
    /// Setting this flag ends the work with an error.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Told of the patterns that are simulated so far, and of the classes that those detect.
    pub observer: Option<Observer>,
}

/// Fault-simulates `patterns`. A don't-care in a pattern is applied as 0. A pattern with an
/// [illegal vector](Circuit::illegal_vectors) detects nothing.
///
/// Patterns of two cycles can be graded for faults on lines too, which are then present in both.
/// For many calls, build a [`FaultSimulator`].
pub fn grade(
    circuit: &Circuit,
    faults: &FaultList,
    patterns: &Patterns,
    options: &GradeOptions,
) -> Result<Coverage> {
    let (simulator, patterns) = FaultSimulator::for_one_run(circuit, faults, patterns, options)?;
    simulator.coverage(&patterns, options)
}

self_cell!(
    struct Prepared<'a> {
        owner: Lowering<'a>,
        #[covariant]
        dependent: Compiled,
    }
);

/// A circuit and its faults, prepared and collapsed once, to [grade] any patterns. Threads can
/// share it.
///
/// ```
/// use mvatpg::{Circuit, FaultList, FaultSimulator, Patterns};
///
/// let circuit = Circuit::parse("RADIX(3)\nINPUT(a, b)\nOUTPUT(f)\nf = MIN(a, b)")?;
/// let faults = FaultList::named(&circuit, ["a/sa0", "b/sa2"])?;
/// let simulator = FaultSimulator::new(&circuit, &faults)?;
///
/// let patterns = Patterns::try_from_rows(2, [[0, 0], [2, 1], [1, 1]])?;
/// assert_eq!(simulator.grade(&patterns)?.detected(), 2);
/// let matrix = simulator.detections(&patterns)?;
/// assert!(matrix.patterns_of(0).eq([1, 2]) && matrix.patterns_of(1).eq([1]));
/// # Ok::<(), mvatpg::Error>(())
/// ```
pub struct FaultSimulator<'a> {
    prepared: Prepared<'a>,
    classes: Arc<Classes>,
    /// Where faults of one cycle are in both of two: as they are in the first.
    earlier: Option<FaultList>,
}

impl<'a> FaultSimulator<'a> {
    /// Prepares the simulation of `faults`, one at a time.
    pub fn new(circuit: &'a Circuit, faults: &'a FaultList) -> Result<Self> {
        require_gradable(circuit, faults)?;
        Ok(Self::of(Lowering::of(circuit, faults)?, Lanes::DEFAULT))
    }

    /// The first of `patterns` that detects each fault.
    pub fn grade(&self, patterns: &Patterns) -> Result<Coverage> {
        self.grade_with(patterns, &GradeOptions::default())
    }

    /// As [`Self::grade`], with options. For `lanes` or `compared` it prepares anew.
    pub fn grade_with(&self, patterns: &Patterns, options: &GradeOptions) -> Result<Coverage> {
        self.run(patterns, options, |simulator, patterns| simulator.coverage(patterns, options))
    }

    /// Every one of `patterns` that detects each fault. This takes longer than grading, which
    /// drops a fault once it is detected.
    pub fn detections(&self, patterns: &Patterns) -> Result<DetectionMatrix> {
        self.detections_with(patterns, &GradeOptions::default())
    }

    /// As [`Self::detections`], with options. For `lanes` or `compared` it prepares anew.
    pub fn detections_with(
        &self,
        patterns: &Patterns,
        options: &GradeOptions,
    ) -> Result<DetectionMatrix> {
        self.run(patterns, options, |simulator, patterns| simulator.matrix(patterns, options))
    }

    fn of(lowering: Lowering<'a>, lanes: Lanes) -> Self {
        let is_in_both = is_in_both_cycles(lowering.whole, lowering.whole_faults);
        Self {
            classes: Arc::new(lowering.classes()),
            earlier: is_in_both.then(|| lowering.faults_in_first_cycle()),
            prepared: Prepared::new(lowering, |it| Compiled::with_lanes(it.circuit(), lanes)),
        }
    }

    /// With the patterns as it takes them, since what is compared becomes a part of both.
    fn for_one_run<'p>(
        circuit: &'a Circuit,
        faults: &'a FaultList,
        patterns: &'p Patterns,
        options: &GradeOptions,
    ) -> Result<(Self, Cow<'p, Patterns>)> {
        require_gradable(circuit, faults)?;
        require_patterns(circuit, patterns)?;
        let lanes = options.lanes.unwrap_or(Lanes::DEFAULT);
        let Some(compared) = &options.compared else {
            let lowering = Lowering::of(circuit, faults)?;
            let patterns = lowering.narrow(patterns);
            return Ok((Self::of(lowering, lanes), patterns));
        };
        compared.require_over(&circuit.output_radices())?;
        if compared.len() != patterns.len() {
            return Err(Error::mismatch("there is not one compared response for each pattern"));
        }
        let (lowering, patterns) = Lowering::comparing(circuit, faults, patterns, compared)?;
        Ok((Self::of(lowering, lanes), Cow::Owned(patterns)))
    }

    /// Gives `work` a simulator that fits the options, and the patterns as that takes them.
    fn run<T>(
        &self,
        patterns: &Patterns,
        options: &GradeOptions,
        work: impl FnOnce(&Self, &Patterns) -> Result<T>,
    ) -> Result<T> {
        let lowering = self.lowering();
        if options.lanes.is_some() || options.compared.is_some() {
            let (simulator, patterns) =
                Self::for_one_run(lowering.whole, lowering.whole_faults, patterns, options)?;
            return work(&simulator, &patterns);
        }
        require_patterns(lowering.whole, patterns)?;
        work(self, &lowering.narrow(patterns))
    }

    fn lowering(&self) -> &Lowering<'a> {
        self.prepared.borrow_owner()
    }

    fn coverage(&self, patterns: &Patterns, options: &GradeOptions) -> Result<Coverage> {
        let (compiled, faults) = (self.prepared.borrow_dependent(), self.lowering().faults());
        let (mut open, mut firsts) =
            (self.classes.targets().to_vec(), vec![None; self.class_count()]);
        self.in_parts(patterns, options, |first, part, stop| {
            let found = self
                .in_both_cycles(&open, part, stop, |probe, both| probe.first_detection(both))
                .unwrap_or_else(|| compiled.first_detections(faults, &open, part, stop));
            for (&id, found) in open.iter().zip(found) {
                firsts[self.classes.class_of(id)] = found.map(|pattern| first as u32 + pattern);
            }
            open.retain(|&id| firsts[self.classes.class_of(id)].is_none());
            firsts.len() - open.len()
        })?;
        let first = |id| firsts[self.classes.class_of(id)];
        let status = |id| first(id).map_or(FaultStatus::Undetected, FaultStatus::Detected);
        Ok(Coverage::new(faults.ids().map(status).collect(), self.class_count()))
    }

    fn matrix(&self, patterns: &Patterns, options: &GradeOptions) -> Result<DetectionMatrix> {
        let (compiled, faults) = (self.prepared.borrow_dependent(), self.lowering().faults());
        let targets = self.classes.targets();
        let (mut bits, mut is_detected) =
            (BitMatrix::new(targets.len(), patterns.len()), vec![false; targets.len()]);
        self.in_parts(patterns, options, |first, part, stop| {
            let found = match self
                .in_both_cycles(targets, part, stop, |probe, both| probe.detections(both))
            {
                Some(rows) => {
                    let mut found = BitMatrix::new(targets.len(), part.len());
                    rows.iter().enumerate().for_each(|(at, row)| found.merge_into_row(at, row));
                    found
                }
                None => compiled.detections(faults, targets, part, stop),
            };
            for (class, is_detected) in is_detected.iter_mut().enumerate() {
                let words = found.row(class);
                bits.row_mut(class)[first / 64..][..words.len()].copy_from_slice(words);
                *is_detected |= words.iter().any(|&word| word != 0);
            }
            is_detected.iter().filter(|&&it| it).count()
        })?;
        Ok(DetectionMatrix { faults: faults.len(), classes: Arc::clone(&self.classes), bits })
    }

    fn class_count(&self) -> usize {
        self.classes.targets().len()
    }

    /// Gives `simulate` the patterns in as many parts as an observer needs, each with the index of
    /// its first. That returns how many classes are detected so far.
    fn in_parts(
        &self,
        patterns: &Patterns,
        options: &GradeOptions,
        mut simulate: impl FnMut(usize, &Patterns, &Stop) -> usize,
    ) -> Result<()> {
        let stop = &Stop::at(options.interrupt.as_ref());
        let Some(observer) = &options.observer else {
            simulate(0, patterns, stop);
            return stop.check();
        };
        let (size, total) = (TUNING.simulation.patterns_per_report, self.class_count());
        for first in (0..patterns.len()).step_by(size) {
            let end = patterns.len().min(first + size);
            let settled = simulate(first, &patterns.select(first..end), stop);
            stop.check()?;
            observer.tell(Progress { stage: "fault simulation", settled, total, patterns: end });
        }
        Ok(())
    }

    /// A fault in both cycles is two at once, which may hide each other. So each is simulated by
    /// itself. None if the faults are in one cycle.
    fn in_both_cycles<T: Default + Send>(
        &self,
        targets: &[FaultId],
        patterns: &Patterns,
        stop: &Stop,
        simulate: impl Fn(&mut Probe, &[Fault]) -> T + Sync,
    ) -> Option<Vec<T>> {
        let (earlier, later) = (self.earlier.as_ref()?, self.lowering().faults());
        let good = self.prepared.borrow_dependent().baseline(&patterns.zero_filled());
        let task = |targets: &[FaultId]| {
            let mut probe = good.probe();
            let result = |&id| match stop.is_due() {
                true => T::default(),
                false => simulate(&mut probe, &[earlier.get(id), later.get(id)]),
            };
            Vec::from_iter(targets.iter().map(result))
        };
        Some(targets.par_chunks(TUNING.simulation.faults_per_task).flat_map_iter(task).collect())
    }
}

impl fmt::Debug for FaultSimulator<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FaultSimulator").finish_non_exhaustive()
    }
}

fn is_in_both_cycles(circuit: &Circuit, faults: &FaultList) -> bool {
    circuit.has_two_cycles() && faults.guarded_family().is_none()
}

fn require_gradable(circuit: &Circuit, faults: &FaultList) -> Result<()> {
    require_faults(circuit, faults)?;
    if is_in_both_cycles(circuit, faults) { Ok(()) } else { faults.require_cycles_of(circuit) }
}
