//! What the kernels of fault simulation have in common: they take a block, and then regions.

use super::machine::Block;
use super::simd::vectorised;
use super::word::Word;
use crate::circuit::Line;
use crate::fault::{FaultId, FaultList};
use crate::stop::{Poll, Stop};

/// Traces and propagations between two looks at the clock.
const STEPS_PER_POLL: u32 = 64;

/// The changes of a fault on one line. Only a wired bridge or a cell's defect has several sites.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub(super) fault: FaultId,
    /// The index of the fault's kind, which spares most looks at the list.
    pub(super) kind: u32,
    pub(super) line: Line,
    /// The end of the line's region.
    pub(super) end: Line,
}

/// Where a fault counts as detected.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Observed {
    Outputs,
    /// At the end of its own region.
    Stems,
}

/// The first two are [vectorised], so they have to be marked `#[inline(always)]`.
pub(super) trait Kernel<W>: Send {
    /// Simulates the good circuit.
    fn load(&mut self, block: &Block<W>);

    /// Fills in those of the used lanes that detect each target of the region with this end. The
    /// result means nothing once `poll` is due.
    fn detect_region(
        &mut self,
        end_and_used: (Line, W),
        observed: Observed,
        faults: &FaultList,
        targets: &[Site],
        detected: &mut [W],
        poll: &mut Poll,
    );

    /// The gates evaluated or traced for faults since the last call.
    fn take_visits(&mut self) -> u64;
}

/// Whole regions' worth of targets under one block.
pub(super) struct Task<'a, W> {
    /// With its number.
    pub(super) block: (usize, &'a Block<W>),
    pub(super) observed: Observed,
    pub(super) faults: &'a FaultList,
    pub(super) targets: &'a [Site],
    pub(super) detected: &'a mut [W],
}

pub(super) struct Worker<K> {
    kernel: K,
    /// Which block the kernel holds.
    loaded: Option<usize>,
    poll: Poll,
}

impl<K> Worker<K> {
    pub(super) fn new(kernel: K, stop: &Stop) -> Self {
        Self { kernel, loaded: None, poll: stop.every(STEPS_PER_POLL) }
    }

    /// Fills in the lanes that detect each target; none, once stopped. Returns the gates visited.
    pub(super) fn run<W: Word>(&mut self, task: Task<W>) -> u64
    where
        K: Kernel<W>,
    {
        // One machine word gains nothing from other instructions.
        if W::LIMBS == 1 {
            self.detect(task);
        } else {
            vectorised(
                #[inline(always)]
                || self.detect(task),
            );
        }
        self.kernel.take_visits()
    }

    #[inline(always)]
    fn detect<W: Word>(&mut self, task: Task<W>)
    where
        K: Kernel<W>,
    {
        let Task { block: (number, block), observed, faults, targets, mut detected } = task;
        if self.poll.is_due() {
            return detected.fill(W::ZERO);
        }
        if self.loaded.replace(number) != Some(number) {
            self.kernel.load(block);
        }
        for region in targets.chunk_by(|a, b| a.end == b.end) {
            let (own, end) = (&mut detected[..region.len()], region[0].end);
            self.kernel.detect_region(
                (end, block.used),
                observed,
                faults,
                region,
                own,
                &mut self.poll,
            );
            if self.poll.was_due() {
                return detected.fill(W::ZERO);
            }
            detected = &mut detected[region.len()..];
        }
    }
}
