//! The main job: a small, complete set of tests.

mod campaign;
mod methods;
mod options;

pub(crate) use campaign::Campaign;
use campaign::Standing;
pub use options::{Effort, Method, Observer, Options, Progress};

use crate::compact::cover;
use crate::grade::require_simulable;
use crate::{Circuit, Coverage, FaultList, FaultStatus, Patterns, Result};

/// A set of tests, and what is known about it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TestSet {
    /// The input patterns.
    pub patterns: Patterns,
    /// The good circuit's response to each.
    pub responses: Patterns,
    /// How each fault ended, by a last simulation of exactly these patterns.
    pub coverage: Coverage,
    /// Proved: no set that detects the same faults is smaller.
    pub lower_bound: usize,
    /// Places in the fault list of faults of which no two share a test.
    pub witness: Vec<usize>,
    /// How many faults each method settled.
    pub by_method: Vec<(&'static str, usize)>,
    /// Remarks of the method, for a person to read.
    pub notes: Vec<String>,
}

/// Generates tests for `faults`, and proves the others untestable.
pub fn generate(circuit: &Circuit, faults: &FaultList, options: &Options) -> Result<TestSet> {
    require_simulable(circuit, faults, &Patterns::new(circuit.input_count()))?;
    let mut campaign = Campaign::new(circuit, faults, options);
    methods::run(&mut campaign)?;
    let Campaign { simulator, classes, standings, methods, patterns, pinned, notes, .. } = campaign;
    let matrix = simulator.detections(faults, classes.targets(), &patterns);
    let patterns = patterns.select(cover::greedy(&matrix, pinned));
    let firsts = simulator.first_detections(faults, classes.targets(), &patterns);
    let mut by_method: Vec<_> = methods.into_iter().map(|method| (method, 0)).collect();
    let status = |id| {
        let class = classes.class_of(id);
        let (status, method) = match (firsts[class], standings[class]) {
            (Some(first), Standing::Detected(method)) => (FaultStatus::Detected(first), method),
            (None, Standing::Untestable(method)) => (FaultStatus::Untestable, method),
            _ => return FaultStatus::Aborted,
        };
        by_method[usize::from(method)].1 += 1;
        status
    };
    let coverage =
        Coverage { statuses: faults.ids().map(status).collect(), classes: classes.targets().len() };
    let lower_bound = patterns.len().min(1);
    let responses = simulator.responses(&patterns, &[]);
    Ok(TestSet {
        patterns,
        responses,
        coverage,
        lower_bound,
        witness: Vec::new(),
        by_method,
        notes,
    })
}
