//! Takes a text through the steps of reading.

use std::path::Path;

use super::applied::{Applied, Omissions, tabulate};
use super::parallel::Parallel;
use super::tester::Tester;
use crate::format::patterns::file::PatternFile;
use crate::format::patterns::stil::expand::{Vector, expand};
use crate::format::patterns::stil::failure_log::{FailureLog, Seen};
use crate::format::patterns::stil::names;
use crate::format::patterns::stil::parse::parse;
use crate::format::patterns::stil::syntax::Program;
use crate::limits::Budget;
use crate::notes::Notes;
use crate::{ApiName, Circuit, Cycles, Error, Result};

/// The patterns, and their cycles. These are the circuit's unless `detects_cycles`.
pub(in crate::format::patterns) fn read(
    text: &str,
    circuit: &Circuit,
    detects_cycles: bool,
    failures: Option<&Path>,
    notes: &mut Notes,
) -> Result<(PatternFile, Cycles)> {
    let mut budget = Budget::for_vectors(text.len());
    let program = &parse(text, &mut budget, notes)?;
    let mut log = failures.map(|path| FailureLog::read(path, &program.signals)).transpose()?;
    let mut run = |apply: &mut dyn FnMut(&Vector, &Seen, &mut Budget) -> Result<()>| {
        expand(program, &mut budget, &mut |vector, budget| {
            let seen = log.as_mut().map(|log| log.seen_in(vector, &program.signals));
            apply(vector, &seen.transpose()?.unwrap_or_default(), budget)
        })?;
        log.as_ref().map_or(Ok(()), FailureLog::finish)
    };
    let has_chains = program.has_shift || !program.chains.is_empty();
    let (patterns, omissions): (Vec<Applied>, _) = match circuit.scan() {
        Some(scan) if has_chains || !has_parallel_states(program, circuit) => {
            let mut tester = Tester::new(program, circuit, scan)?;
            run(&mut |vector, seen, budget| tester.apply(vector, seen, budget))?;
            tester.finish(&mut budget, notes)?
        }
        _ if has_chains => {
            return Err(Error::new("these patterns are shifted through scan chains")
                .with_help(format!("trace the circuit's chains with {}", ApiName::FindScan)));
        }
        _ => {
            let mut parallel = Parallel::new(program, circuit)?;
            run(&mut |vector, seen, budget| parallel.apply(vector, seen, budget))?;
            (parallel.finish()?, Omissions::default())
        }
    };
    tabulate(patterns, omissions, circuit, detects_cycles, notes)
}

/// Whether flip-flops are signals of the file.
fn has_parallel_states(program: &Program, circuit: &Circuit) -> bool {
    let [inputs, _] = names::of_columns(circuit);
    let first = inputs.get(circuit.primary_inputs().len());
    first.is_some_and(|state| program.signals.iter().any(|signal| signal.name == *state))
}
