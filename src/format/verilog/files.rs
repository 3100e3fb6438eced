//! Several Verilog files as one text. Their lines are numbered straight through, so that a token's
//! line also says which file it is from.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use typed_arena::Arena;

use crate::format::source::Source;
use crate::{Error, Result};

pub(super) struct Files<'a> {
    arena: &'a Arena<Source>,
    /// Each with the number of lines before it.
    open: Vec<(usize, &'a Source, PathBuf)>,
    seen: FxHashSet<PathBuf>,
    lines: usize,
}

/// The text of a file, and the number of lines before it.
pub(super) type Text<'a> = (&'a str, usize);

impl<'a> Files<'a> {
    pub(super) fn new(arena: &'a Arena<Source>) -> Self {
        Self { arena, open: Vec::new(), seen: FxHashSet::default(), lines: 0 }
    }

    /// Nothing, if the file has been added before.
    pub(super) fn add(&mut self, path: &Path, source: Source) -> Option<Text<'a>> {
        self.seen.insert(path.canonicalize().unwrap_or(path.to_owned())).then(|| {
            let (source, before) = (&*self.arena.alloc(source), self.lines);
            self.lines += source.text.lines().count() + 1;
            self.open.push((before, source, path.to_owned()));
            (source.text.as_str(), before)
        })
    }

    /// The file that `line` includes, looked for beside the one that holds that line. Models that
    /// were joined into one file keep their includes, so a file that is missing is no error.
    pub(super) fn include(&mut self, name: &str, line: usize) -> Result<Option<Text<'a>>> {
        let path = self.holder(line).2.with_file_name(name);
        match path.canonicalize() {
            Ok(real) if real.is_file() && !self.seen.contains(&real) => {
                Ok(self.add(&path, Source::read(&path)?))
            }
            _ => Ok(None),
        }
    }

    fn holder(&self, line: usize) -> &(usize, &'a Source, PathBuf) {
        &self.open[self.open.partition_point(|&(before, ..)| before < line).saturating_sub(1)]
    }

    /// The name of the file that holds `line`, and the line's number in it.
    pub(super) fn place(&self, line: usize) -> (&'a str, usize) {
        let &(before, source, _) = self.holder(line);
        (source.name(), line - before)
    }

    /// The error with its own file and line.
    pub(super) fn locate(&self, error: Error) -> Error {
        let Some(line) = error.line().filter(|_| error.file().is_none()) else { return error };
        let ((name, own), source) = (self.place(line), self.holder(line).1);
        error.moved_to_line(own).in_file(name, &source.text)
    }
}
