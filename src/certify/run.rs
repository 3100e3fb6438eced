//! Decides all claims, in parallel.

use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rayon::prelude::*;

use super::claims::Claims;
use super::folder::StagedFolder;
use super::index;
use super::prove::decide;
use super::verdict::{CheckedClaim, Verdict};
use crate::format::{PatternFile, PatternFormat};
use crate::stop::Stop;
use crate::{Circuit, Observer, Patterns, Progress, Result};

/// Options of [`certify`].
///
/// Work is spread over the current [rayon] thread pool; its size does not change the files.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CertifyOptions {
    /// Gives each pair of the witness a certificate of its own. By default one covers them all.
    pub each_pair: bool,
    /// Claims that are not decided by then stay [undecided](Verdict::Undecided).
    pub time_limit: Option<Duration>,
    /// Setting this flag ends the run as the time limit does.
    pub interrupt: Option<Arc<AtomicBool>>,
    /// Is told how many claims are decided, and how many patterns refute one.
    pub observer: Option<Observer>,
}

/// The verdicts, and the files that wait to be put in place.
#[derive(Debug)]
#[non_exhaustive]
#[must_use = "the folder changes only with a commit"]
pub struct Certification {
    /// Each untestable fault in turn, and then the witness or its pairs.
    pub claims: Vec<CheckedClaim>,
    index: String,
    folder: StagedFolder,
}

impl Certification {
    /// Makes the folder if it is missing, and replaces an earlier run's files in it: `index.tsv`,
    /// a `.cnf` and a `.drat` for each proved claim, and `counterexamples.pat` if any is false.
    pub fn commit(self) -> Result<()> {
        self.commit_after(|_| Ok(()))
    }

    /// As [`Self::commit`], after a step that gets the claims. If that fails, nothing changes.
    pub fn commit_after(self, step: impl FnOnce(&[CheckedClaim]) -> Result<()>) -> Result<()> {
        self.folder.commit_after(&self.index, || step(&self.claims))
    }
}

/// Proves or refutes each claim. Nothing in `folder` changes until the result is
/// [committed](Certification::commit).
///
/// A folder is refused if a file in it has a certificate's name, and is not from an earlier run.
pub fn certify(
    circuit: &Circuit,
    claims: &Claims,
    folder: impl AsRef<Path>,
    options: &CertifyOptions,
) -> Result<Certification> {
    let stop = &Stop::new(options.time_limit, options.interrupt.clone());
    circuit.require_no_dont_cares()?;
    let listed = claims.list(circuit, options.each_pair)?;
    let folder = StagedFolder::new(folder.as_ref(), &claims.input_files)?;

    let progress = Progress { stage: "proving", settled: 0, total: listed.len(), patterns: 0 };
    let progress = Mutex::new(progress);
    let advance = |checked: &CheckedClaim| {
        let mut progress = progress.lock().expect("no thread panics while it holds the lock");
        progress.settled += usize::from(checked.verdict != Verdict::Undecided);
        progress.patterns += usize::from(checked.test().is_some());
        options.observer.iter().for_each(|observer| observer.tell(*progress));
    };
    // With one claim to a task, a hard one does not hold up its neighbours.
    let checked = (listed.par_iter().with_max_len(1))
        .map(|claim| decide(circuit, claim, folder.drafts(), stop).inspect(advance))
        .collect::<Result<Vec<_>, _>>()
        .map_err(|error| folder.failure(error))?;

    let tests = checked.iter().filter_map(CheckedClaim::test);
    let tests = Patterns::from_rows(circuit.column_count(), tests);
    if !tests.is_empty() {
        let text =
            PatternFile::new(tests, None).to_text(circuit, PatternFormat::Pat, circuit.digits());
        std::fs::write(folder.drafts().join(index::TESTS_FILE), text?)
            .map_err(|error| folder.failure(error))?;
    }
    Ok(Certification { index: index::text(circuit, &checked), claims: checked, folder })
}
