//! Spreads fault simulation over blocks of patterns, threads and the CPU's widest registers.
//!
//! A simulation that is stopped misses detections, but reports none that is false.

use std::cmp::Reverse;
use std::sync::Mutex;

use multiversion::multiversion;
use rayon::prelude::*;

use super::machine::Block;
use super::netlist::Netlist;
use super::region::{RegionSimulator, Site};
use super::word::{Word, Word64, Word256, Word512};
use super::{Lanes, Simulator};
use crate::Patterns;
use crate::bits::BitMatrix;
use crate::fault::{FaultId, FaultList};
use crate::stop::Stop;
use crate::tuning::TUNING;

/// What to do with the lanes that detect each target, block by block.
trait Sink {
    /// Whether the target at `index` is to be simulated further.
    fn record<W: Word>(&mut self, index: usize, first_pattern: usize, lanes: W) -> bool;
}

impl Sink for BitMatrix {
    fn record<W: Word>(&mut self, index: usize, first_pattern: usize, lanes: W) -> bool {
        let words = self.row_mut(index)[first_pattern / 64..].iter_mut();
        words.zip(lanes.limbs()).for_each(|(word, &limb)| *word = limb);
        true
    }
}

impl Sink for Vec<Option<u32>> {
    fn record<W: Word>(&mut self, index: usize, first_pattern: usize, lanes: W) -> bool {
        self[index] = lanes.first_lane().map(|lane| (first_pattern + lane) as u32);
        self[index].is_none()
    }
}

/// How many patterns detect each target, and the first that does.
impl Sink for (Vec<u32>, Vec<Option<u32>>) {
    fn record<W: Word>(&mut self, index: usize, first_pattern: usize, lanes: W) -> bool {
        let (counts, firsts) = self;
        if counts[index] == 0 {
            firsts.record(index, first_pattern, lanes);
        }
        counts[index] += lanes.limbs().iter().map(|limb| limb.count_ones()).sum::<u32>();
        true
    }
}

impl Simulator<'_> {
    /// How many patterns detect each target, and the first that does.
    pub(crate) fn counts_and_firsts(
        &self,
        faults: &FaultList,
        targets: &[FaultId],
        patterns: &Patterns,
        stop: &Stop,
    ) -> (Vec<u32>, Vec<Option<u32>>) {
        let mut both = (vec![0; targets.len()], vec![None; targets.len()]);
        self.dispatch(faults, targets, patterns, stop, &mut both);
        both
    }

    /// A row for each target, with a bit for each pattern that detects it.
    ///
    /// Any order of targets works; that of [`Classes`](crate::fault::Classes) is fastest.
    pub(crate) fn detections(
        &self,
        faults: &FaultList,
        targets: &[FaultId],
        patterns: &Patterns,
        stop: &Stop,
    ) -> BitMatrix {
        let mut matrix = BitMatrix::new(targets.len(), patterns.len());
        self.dispatch(faults, targets, patterns, stop, &mut matrix);
        matrix
    }

    /// The first pattern that detects each target.
    pub(crate) fn first_detections(
        &self,
        faults: &FaultList,
        targets: &[FaultId],
        patterns: &Patterns,
        stop: &Stop,
    ) -> Vec<Option<u32>> {
        let mut firsts = vec![None; targets.len()];
        self.dispatch(faults, targets, patterns, stop, &mut firsts);
        firsts
    }

    fn dispatch(
        &self,
        faults: &FaultList,
        targets: &[FaultId],
        patterns: &Patterns,
        stop: &Stop,
        sink: &mut impl Sink,
    ) {
        let job = Job { netlist: &self.netlist, faults, targets, patterns, stop };
        match (self.lanes.enough_for(patterns.len()), self.netlist.is_binary) {
            (Lanes::Narrow, true) => job.run(narrow::<true>, sink),
            (Lanes::Narrow, false) => job.run(narrow::<false>, sink),
            (Lanes::Medium, true) => job.run(medium::<true>, sink),
            (Lanes::Medium, false) => job.run(medium::<false>, sink),
            (Lanes::Wide, true) => job.run(wide::<true>, sink),
            (Lanes::Wide, false) => job.run(wide::<false>, sink),
        }
    }
}

struct Job<'a> {
    netlist: &'a Netlist<'a>,
    faults: &'a FaultList,
    targets: &'a [FaultId],
    patterns: &'a Patterns,
    stop: &'a Stop,
}

/// Whole regions' worth of targets under one block.
struct Task<'a, W> {
    block: (usize, &'a Block<W>),
    faults: &'a FaultList,
    targets: &'a [Site],
    detected: &'a mut [W],
}

type Kernel<W, const BINARY: bool> = fn(&mut RegionSimulator<'_, W, BINARY>, Task<'_, W>);

fn narrow<const BINARY: bool>(
    simulator: &mut RegionSimulator<'_, Word64, BINARY>,
    task: Task<'_, Word64>,
) {
    simulator.detect(task.block, task.faults, task.targets, task.detected);
}

#[multiversion(targets("x86_64+avx2"))]
fn medium<const BINARY: bool>(
    simulator: &mut RegionSimulator<'_, Word256, BINARY>,
    task: Task<'_, Word256>,
) {
    simulator.detect(task.block, task.faults, task.targets, task.detected);
}

#[multiversion(targets("x86_64+avx512f"))]
fn wide<const BINARY: bool>(
    simulator: &mut RegionSimulator<'_, Word512, BINARY>,
    task: Task<'_, Word512>,
) {
    simulator.detect(task.block, task.faults, task.targets, task.detected);
}

/// For each target, the lanes that detect it at any of its sites, and whether it goes on.
struct Merged<W>(Vec<(W, Option<bool>)>);

impl<W: Word> Merged<W> {
    fn of(targets: usize, indices: &[u32], detected: &[W]) -> Self {
        let mut merged = vec![(W::ZERO, None); targets];
        for (&index, &lanes) in indices.iter().zip(detected) {
            merged[index as usize].0 = merged[index as usize].0 | lanes;
        }
        Self(merged)
    }

    /// Calls `record` once for each target, however many sites ask.
    fn record(&mut self, index: usize, record: impl FnOnce(W) -> bool) -> bool {
        let (lanes, goes_on) = &mut self.0[index];
        *goes_on.get_or_insert_with(|| record(*lanes))
    }
}

impl Job<'_> {
    fn run<W: Word, const BINARY: bool>(&self, kernel: Kernel<W, BINARY>, sink: &mut impl Sink) {
        let idle = Mutex::new(Vec::new());
        let idle = || idle.lock().expect("no thread panics while it holds the lock");
        let (mut targets, mut indices) = self.sites();
        let is_split = targets.len() > self.targets.len();
        let mut detected = vec![W::ZERO; targets.len()];
        for first in (0..self.patterns.len()).step_by(64 * W::LIMBS) {
            if targets.is_empty() || self.stop.is_due() {
                break;
            }
            let rows = first..self.patterns.len().min(first + 64 * W::LIMBS);
            let block = Block::pack(self.netlist.circuit.input_radices(), self.patterns, rows);
            self.tasks((first, &block), &targets, &mut detected)
                .into_par_iter()
                .with_max_len(1)
                .for_each(|task| {
                    let waiting = idle().pop();
                    let mut simulator = waiting
                        .unwrap_or_else(|| Box::new(RegionSimulator::new(self.netlist, self.stop)));
                    kernel(&mut simulator, task);
                    idle().push(simulator);
                });
            let mut merged = is_split.then(|| Merged::of(self.targets.len(), &indices, &detected));
            let mut kept = 0;
            for position in 0..targets.len() {
                let index = indices[position] as usize;
                let goes_on = match &mut merged {
                    None => sink.record(index, first, detected[position]),
                    Some(merged) => merged.record(index, |lanes| sink.record(index, first, lanes)),
                };
                if goes_on {
                    (targets[kept], indices[kept]) = (targets[position], indices[position]);
                    kept += 1;
                }
            }
            targets.truncate(kept);
            indices.truncate(kept);
        }
    }

    /// Each line of each target, region by region, and the index of that target.
    fn sites(&self) -> (Vec<Site>, Vec<u32>) {
        if !self.faults.has_other_sites() {
            let sites =
                self.targets.iter().map(|&fault| Site { fault, line: self.faults.line(fault) });
            return (sites.collect(), (0..self.targets.len() as u32).collect());
        }
        let mut both = Vec::new();
        for (index, &fault) in (0..).zip(self.targets) {
            let lines = self.faults.get(fault);
            both.extend(lines.lines().iter().map(|&line| (Site { fault, line }, index)));
        }
        both.sort_by_key(|(site, _)| Reverse(self.netlist.circuit.region_end(site.line)));
        both.into_iter().unzip()
    }

    fn tasks<'a, W>(
        &'a self,
        block: (usize, &'a Block<W>),
        mut targets: &'a [Site],
        mut detected: &'a mut [W],
    ) -> Vec<Task<'a, W>> {
        let region = |target: Site| self.netlist.circuit.region_end(target.line);
        let mut tasks = Vec::new();
        while !targets.is_empty() {
            let is_border =
                |&position: &usize| region(targets[position - 1]) != region(targets[position]);
            let count = (TUNING.simulation.faults_per_task..targets.len())
                .find(is_border)
                .unwrap_or(targets.len());
            let (own, rest) = detected.split_at_mut(count);
            tasks.push(Task {
                block,
                faults: self.faults,
                targets: &targets[..count],
                detected: own,
            });
            (targets, detected) = (&targets[count..], rest);
        }
        tasks
    }
}
