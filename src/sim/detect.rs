//! Spreads fault simulation over blocks of patterns, threads and the CPU's widest registers.
//!
//! A simulation that is stopped misses detections, but reports none that is false.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use rayon::prelude::*;

use super::binary::BinaryKernel;
use super::kernel::{Kernel, Observed, Site, Task, Worker};
use super::machine::Block;
use super::netlist::Netlist;
use super::region::RegionKernel;
use super::word::{Word, Word64, Word256, Word512};
use super::{Lanes, Simulator};
use crate::Patterns;
use crate::bits::BitMatrix;
use crate::circuit::Line;
use crate::fault::{FaultId, FaultList};
use crate::stop::Stop;
use crate::tuning::TUNING;

/// Finding a site takes a few nanoseconds.
const SITES_PER_TASK: usize = 4096;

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
        counts[index] += lanes.count();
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
        self.dispatch(faults, targets, patterns, Observed::Outputs, stop, &mut both);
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
        self.dispatch(faults, targets, patterns, Observed::Outputs, stop, &mut matrix);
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
        self.firsts_at(Observed::Outputs, faults, targets, patterns, stop)
    }

    /// The first pattern that takes each target's effect to where it is `observed`.
    pub(crate) fn firsts_at(
        &self,
        observed: Observed,
        faults: &FaultList,
        targets: &[FaultId],
        patterns: &Patterns,
        stop: &Stop,
    ) -> Vec<Option<u32>> {
        let mut firsts = vec![None; targets.len()];
        self.dispatch(faults, targets, patterns, observed, stop, &mut firsts);
        firsts
    }

    fn dispatch(
        &self,
        faults: &FaultList,
        targets: &[FaultId],
        patterns: &Patterns,
        observed: Observed,
        stop: &Stop,
        sink: &mut impl Sink,
    ) {
        let (netlist, ends, visits) = (&self.netlist, &self.for_faults().ends[..], &self.visits);
        let job = Job { netlist, ends, visits, faults, targets, patterns, observed, stop };
        match self.lanes.enough_for(patterns.len()) {
            Lanes::Narrow => self.run::<Word64>(&job, sink),
            Lanes::Medium => self.run::<Word256>(&job, sink),
            Lanes::Wide => self.run::<Word512>(&job, sink),
        }
    }

    fn run<W: Word>(&self, job: &Job, sink: &mut impl Sink) {
        match &self.for_faults().binary {
            Some(graph) => job.run(|| BinaryKernel::<W>::new(&self.netlist, graph), sink),
            None => job.run(|| RegionKernel::<W>::new(&self.netlist), sink),
        }
    }
}

struct Job<'a> {
    netlist: &'a Netlist<'a>,
    ends: &'a [Line],
    visits: &'a AtomicU64,
    faults: &'a FaultList,
    targets: &'a [FaultId],
    patterns: &'a Patterns,
    observed: Observed,
    stop: &'a Stop,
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
    fn run<W: Word, K: Kernel<W>>(&self, kernel: impl Fn() -> K + Sync, sink: &mut impl Sink) {
        let idle = Mutex::new(Vec::new());
        let idle = || idle.lock().expect("no thread panics while it holds the lock");
        let run_task = |task: Task<W>| {
            let waiting = idle().pop();
            let mut worker = waiting.unwrap_or_else(|| Box::new(Worker::new(kernel(), self.stop)));
            self.visits.fetch_add(worker.run(task), Ordering::Relaxed);
            idle().push(worker);
        };
        let (mut sites, mut indices) = self.sites();
        let is_split = sites.len() > self.targets.len();
        // The sites of one target have to meet.
        let at_once = if is_split { usize::MAX } else { TUNING.simulation.faults_at_once };
        let (mut next, mut detected) = (0, Vec::new());
        while next < self.patterns.len() && !sites.is_empty() && !self.stop.is_due() {
            let blocks = self.blocks_from::<W>(next, sites.len());
            next += blocks.len() * 64 * W::LIMBS;
            let mut goes_on = vec![true; sites.len()];
            for part in whole_regions(&sites, at_once) {
                let (indices, goes_on) = (&indices[part.clone()], &mut goes_on[part.clone()]);
                detected.resize(blocks.len() * part.len(), W::ZERO);
                self.simulate(&blocks, &sites[part], &mut detected, &run_task);
                for (detected, &(first, _)) in detected.chunks(indices.len()).zip(&blocks) {
                    let merged =
                        is_split.then(|| Merged::of(self.targets.len(), indices, detected));
                    record_block(sink, first, (indices, detected), merged, goes_on);
                }
            }
            if next >= self.patterns.len() {
                break;
            }
            let (mut for_sites, mut for_indices) = (goes_on.iter(), goes_on.iter());
            sites.retain(|_| for_sites.next() == Some(&true));
            indices.retain(|_| for_indices.next() == Some(&true));
        }
    }

    /// The blocks to simulate next against so many `sites`, each with its first pattern.
    fn blocks_from<W: Word>(&self, next: usize, sites: usize) -> Vec<(usize, Block<W>)> {
        let (tuning, lanes) = (TUNING.simulation, 64 * W::LIMBS);
        // Few sites are no work to share, so then each thread takes blocks of its own.
        let is_few = sites < tuning.fewest_tasks * tuning.faults_per_task;
        let count = if is_few { tuning.blocks_side_by_side } else { 1 };
        let pack = |first: usize| {
            let rows = first..self.patterns.len().min(first + lanes);
            (first, Block::pack(self.netlist.circuit.input_radices(), self.patterns, rows))
        };
        (next..self.patterns.len()).into_par_iter().step_by(lanes).take(count).map(pack).collect()
    }

    /// Fills in `detected`, which has a word for each site under one block after another.
    fn simulate<W: Word>(
        &self,
        blocks: &[(usize, Block<W>)],
        sites: &[Site],
        detected: &mut [W],
        run_task: &(impl Fn(Task<W>) + Sync),
    ) {
        let size = if blocks.len() > 1 { usize::MAX } else { TUNING.simulation.faults_per_task };
        let by_block = detected.par_chunks_mut(sites.len()).zip(blocks);
        by_block.with_max_len(1).for_each(|(detected, (first, block))| {
            let tasks = self.tasks((*first, block), sites, detected, size);
            tasks.into_par_iter().with_max_len(1).for_each(run_task);
        });
    }

    /// Each line of each target, region by region, and the index of that target.
    fn sites(&self) -> (Vec<Site>, Vec<u32>) {
        let site = |fault, line: Line| Site {
            fault,
            kind: self.faults.kind_id(fault) as u32,
            line,
            end: self.ends[line.index()],
        };
        if !self.faults.has_other_sites() {
            let sites = self.targets.par_iter().with_min_len(SITES_PER_TASK);
            let sites = sites.map(|&fault| site(fault, self.faults.line(fault)));
            return (sites.collect(), (0..self.targets.len() as u32).collect());
        }
        let mut both = Vec::new();
        for (index, &fault) in (0..).zip(self.targets) {
            let lines = self.faults.get(fault);
            both.extend(lines.lines().iter().map(|&line| (site(fault, line), index)));
        }
        both.sort_by_key(|(site, _)| Reverse(site.end));
        both.into_iter().unzip()
    }

    fn tasks<'a, W>(
        &'a self,
        block: (usize, &'a Block<W>),
        sites: &'a [Site],
        mut detected: &'a mut [W],
        size: usize,
    ) -> Vec<Task<'a, W>> {
        let Self { observed, faults, .. } = *self;
        let task = |part: Range<usize>| {
            let detected = detected.split_off_mut(..part.len()).expect("each site has a word");
            Task { block, observed, faults, targets: &sites[part], detected }
        };
        whole_regions(sites, size).map(task).collect()
    }
}

/// Tells `sink` of the lanes of each site that still `goes_on`, under the block from pattern `first`.
fn record_block<W: Word>(
    sink: &mut impl Sink,
    first: usize,
    (indices, detected): (&[u32], &[W]),
    mut merged: Option<Merged<W>>,
    goes_on: &mut [bool],
) {
    let sites = goes_on.iter_mut().zip(indices).zip(detected);
    for ((goes_on, &index), &lanes) in sites.filter(|((goes_on, _), _)| **goes_on) {
        let mut record = |lanes| sink.record(index as usize, first, lanes);
        *goes_on = match &mut merged {
            None => record(lanes),
            Some(merged) => merged.record(index as usize, record),
        };
    }
}

/// Cuts `sites` between regions. Each part but the last has at least `size`.
fn whole_regions(sites: &[Site], size: usize) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0_usize;
    std::iter::from_fn(move || {
        let is_border = |&position: &usize| sites[position - 1].end != sites[position].end;
        let end = (start.saturating_add(size)..sites.len()).find(is_border).unwrap_or(sites.len());
        (start < end).then(|| std::mem::replace(&mut start, end)..end)
    })
}
