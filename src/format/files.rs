//! Several files as one text. Their lines are numbered straight through, so that a line also says
//! which file it is from.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use typed_arena::Arena;

use super::source::Source;
use crate::Error;

pub(super) struct Files<'a> {
    arena: &'a Arena<Source>,
    /// Each with the number of lines before it.
    open: Vec<(usize, &'a Source)>,
    seen: FxHashSet<PathBuf>,
    /// Where an included file may be, if not beside the one that includes it.
    pub(super) search_path: Vec<PathBuf>,
}

/// The text of a file, and the number of lines before it.
pub(super) type Text<'a> = (&'a str, usize);

/// One more than a file has, so that its end is a line of its own.
fn line_count(text: &str) -> usize {
    text.lines().count() + 1
}

impl<'a> Files<'a> {
    pub(super) fn new(arena: &'a Arena<Source>) -> Self {
        Self { arena, open: Vec::new(), seen: FxHashSet::default(), search_path: Vec::new() }
    }

    pub(super) fn add(&mut self, source: Source) -> Text<'a> {
        let before = self.open.last().map_or(0, |(before, last)| before + line_count(&last.text));
        let source = &*self.arena.alloc(source);
        self.seen.extend(source.path().and_then(|path| path.canonicalize().ok()));
        self.open.push((before, source));
        (&source.text, before)
    }

    pub(super) fn has(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| self.seen.contains(&real))
    }

    pub(super) fn sources(&self) -> impl Iterator<Item = &'a Source> {
        self.open.iter().map(|&(_, source)| source)
    }

    pub(super) fn paths(&self) -> Vec<PathBuf> {
        self.sources().filter_map(Source::path).map(Path::to_owned).collect()
    }

    /// All the texts in one, whose lines have the same numbers.
    pub(super) fn joined(&self) -> String {
        self.sources()
            .flat_map(|it| it.text.lines().chain([""]))
            .flat_map(|it| [it, "\n"])
            .collect()
    }

    /// The file that `line` includes by `name`.
    pub(super) fn find(&self, name: &str, line: usize) -> Option<PathBuf> {
        let beside = self.holder(line).1.path()?.with_file_name(name);
        let others = self.search_path.iter().map(|folder| folder.join(name));
        std::iter::once(beside).chain(others).find(|path| path.is_file())
    }

    /// The path of the file that holds `line`.
    pub(super) fn path_at(&self, line: usize) -> Option<&'a Path> {
        self.holder(line).1.path()
    }

    fn holder(&self, line: usize) -> (usize, &'a Source) {
        self.open[self.open.partition_point(|&(before, _)| before < line).saturating_sub(1)]
    }

    /// The name of the file that holds `line`, and the line's number in it.
    pub(super) fn file_and_line(&self, line: usize) -> (&'a str, usize) {
        let (before, source) = self.holder(line);
        (source.name(), line - before)
    }

    /// The line as the user is to be told of it.
    pub(super) fn describe(&self, line: usize) -> String {
        match self.file_and_line(line) {
            (_, own) if self.open.len() == 1 => own.to_string(),
            (name, own) => format!("{own} of {name}"),
        }
    }

    /// The error with its own file and line.
    pub(super) fn locate(&self, error: Error) -> Error {
        let Some(line) = error.line().filter(|_| error.file().is_none()) else { return error };
        let (before, source) = self.holder(line);
        source.locate(error.moved_to_line(line - before).naming_lines(|it| self.describe(it)))
    }
}
