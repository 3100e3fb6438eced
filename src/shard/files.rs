//! Reading what the shards have left, of which any file may be missing or end too soon.

use std::collections::BTreeMap;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::{checksum, partition::Shard};
use crate::circuit::Line;
use crate::fault::{FaultId, FaultKind};
use crate::format::{Claim, PatternFile, Source, is_status_file, read_claims};
use crate::{Circuit, Error, FaultList, Patterns, Result};

pub(super) struct Results {
    /// Those of all files, in turn.
    pub(super) patterns: Patterns,
    /// For each shard that has a status file, the faults that it has settled.
    pub(super) claims: BTreeMap<Shard, FxHashMap<FaultId, Claim>>,
    pub(super) notes: Vec<String>,
}

struct Reader<'a> {
    circuit: &'a Circuit,
    checksum: u32,
    ids: FxHashMap<(Line, FaultKind), FaultId>,
    results: Results,
}

impl Results {
    /// Each file is told by its content.
    pub(super) fn read(circuit: &Circuit, faults: &FaultList, paths: &[&Path]) -> Result<Self> {
        let (patterns, claims) = (Patterns::new(circuit.column_count()), BTreeMap::new());
        let mut reader = Reader {
            circuit,
            checksum: checksum::of(circuit, faults)?,
            ids: faults.ids().map(|id| (faults.entry(id), id)).collect(),
            results: Self { patterns, claims, notes: Vec::new() },
        };
        for path in paths {
            let problem = if path.try_exists().is_ok_and(|exists| !exists) {
                Some("does not exist")
            } else {
                reader.read(path)?
            };
            let note = problem.map(|problem| format!("{} {problem}.", path.display()));
            reader.results.notes.extend(note);
        }
        Ok(reader.results)
    }
}

impl Reader<'_> {
    /// Says what is wrong with a file that could be read only in part.
    fn read(&mut self, path: &Path) -> Result<Option<&'static str>> {
        const CUT: Option<&str> = Some("ends within a line, which was left out");
        let source = Source::read(path)?;
        let whole_lines = &source.text[..source.text.rfind('\n').map_or(0, |last| last + 1)];
        let is_cut = whole_lines.len() < source.text.len();
        if source.text.trim().is_empty() {
            return Ok(Some("is empty"));
        }
        if Shard::may_be_status_file(&source.text) {
            source.parse(|_| self.read_statuses(whole_lines))?;
            return Ok(CUT.filter(|_| is_cut));
        }
        if is_status_file(&source.text) {
            let error = Error::new("this status file is not that of a shard");
            return source
                .parse(|_| Err(error.with_help("give only what the shards have written")));
        }
        let (file, problem) =
            match PatternFile::of_source(&source, self.circuit, &Default::default()) {
                Err(_) if is_cut => match PatternFile::parse(whole_lines, self.circuit) {
                    Ok(file) => (file, CUT),
                    Err(_) => return Ok(Some("ends within a line, and could not be read")),
                },
                whole => (whole?.file, None),
            };
        self.results.patterns.extend(file.patterns.rows());
        Ok(problem)
    }

    fn read_statuses(&mut self, text: &str) -> Result<()> {
        let Some(header) = text.lines().next() else { return Ok(()) };
        let refuse = |message: String, help| Err(Error::new(message).with_help(help).at_line(1));
        let Some((shard, checksum)) = Shard::of_header(header) else {
            return refuse("this is no shard's header".into(), "run the shard again");
        };
        if checksum != self.checksum {
            return refuse(
                format!(
                    "shard {shard} was run on another circuit, or with other faults or constraints"
                ),
                "merge with the files, the options and the version that the shards had",
            );
        }
        if let Some(other) = self.results.claims.keys().find(|it| it.count() != shard.count()) {
            return refuse(
                format!("shards {other} and {shard} are of different runs"),
                "give the files of one run",
            );
        }
        let claims = self.results.claims.entry(shard).or_default();
        for ((line, kind), claim) in read_claims(text, self.circuit)? {
            let name = || kind.name_on(self.circuit, line);
            let stray = || Error::mismatch(format!("`{}` is not a fault of this run", name()));
            claims.insert(*self.ids.get(&(line, kind.clone())).ok_or_else(stray)?, claim);
        }
        Ok(())
    }
}
