//! The one error type: what is wrong, where, and how to fix it.

use std::panic::AssertUnwindSafe;
use std::sync::Arc;
use std::{fmt, io};

/// A result whose error is this crate's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Longer source lines are cut when quoted.
const EXCERPT_CHARS: usize = 160;

/// What sort of trouble an [`Error`] is, for a program to act on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An argument or option is out of range, or does not go with another.
    #[default]
    InvalidArgument,
    /// A file or text is malformed, or it or a builder describes no circuit that can be tested.
    InvalidData,
    /// The circuit has no net, line, port, instance or fault of that name.
    UnknownName,
    /// Faults, patterns or results were made for another circuit or fault list.
    Mismatch,
    /// The method or format does not take such a circuit, or such faults.
    Unsupported,
    /// A limit on size or time was reached.
    Limit,
    /// The caller's interrupt ended work that has no partial result.
    Interrupted,
    /// A file could not be read or written. The error's source is the [`io::Error`].
    Io,
    /// A bug in this library, which it has noticed itself.
    Internal,
}

/// Bad input or a request that cannot be met: its [kind](Self::kind), its place and the likely fix.
///
/// If the system or another crate's parser caused it, that error is its
/// [source](std::error::Error::source).
///
/// ```
/// use mvatpg::{Circuit, ErrorKind};
///
/// let error = Circuit::parse("INPUT(a)\nOUTPUT(f)\nf = NOTT(a)").unwrap_err();
/// assert_eq!((error.kind(), error.line()), (ErrorKind::InvalidData, Some(3)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, Default, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    file: Option<String>,
    line: Option<usize>,
    excerpt: Option<String>,
    items: Vec<String>,
    help: Option<String>,
    /// A second line, which the help names.
    other_line: Option<usize>,
    cause: Option<Cause>,
}

/// Nothing changes it once it is made, so a panic cannot leave it broken.
#[derive(Clone, Debug)]
struct Cause(Arc<AssertUnwindSafe<Box<dyn std::error::Error + Send + Sync>>>);

impl PartialEq for Cause {
    fn eq(&self, other: &Self) -> bool {
        self.0.to_string() == other.0.to_string()
    }
}

impl Eq for Cause {}

impl Error {
    /// An error that says `message`, of the kind [`ErrorKind::InvalidArgument`].
    pub fn new(message: impl Into<String>) -> Self {
        Self(Box::new(Details { message: message.into(), ..Details::default() }))
    }

    /// Adds the likely fix.
    #[must_use]
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.0.help = Some(help.into());
        self
    }

    /// Gives it another kind.
    #[must_use]
    pub fn with_kind(mut self, kind: ErrorKind) -> Self {
        self.0.kind = kind;
        self
    }

    pub(crate) fn internal(message: impl fmt::Display) -> Self {
        let help = "this is a bug in mvatpg; please report it, with the circuit and the options";
        Self::new(format!("internal error: {message}"))
            .with_kind(ErrorKind::Internal)
            .with_help(help)
    }

    pub(crate) fn unknown_name(message: impl Into<String>) -> Self {
        Self::new(message).with_kind(ErrorKind::UnknownName)
    }

    pub(crate) fn mismatch(message: impl Into<String>) -> Self {
        Self::new(message).with_kind(ErrorKind::Mismatch)
    }

    pub(crate) fn unsupported(message: impl Into<String>) -> Self {
        Self::new(message).with_kind(ErrorKind::Unsupported)
    }

    pub(crate) fn limit(message: impl Into<String>) -> Self {
        Self::new(message).with_kind(ErrorKind::Limit)
    }

    pub(crate) fn io(message: impl Into<String>, cause: io::Error) -> Self {
        Self::new(message).with_kind(ErrorKind::Io).caused_by(cause)
    }

    pub(crate) fn caused_by(
        mut self,
        cause: impl std::error::Error + Send + Sync + 'static,
    ) -> Self {
        self.0.cause = Some(Cause(Arc::new(AssertUnwindSafe(Box::new(cause)))));
        self
    }

    /// A value that a function refuses is bad data, not a bad argument, if a file gave it.
    pub(crate) fn in_data(self) -> Self {
        match self.0.kind {
            ErrorKind::InvalidArgument => self.with_kind(ErrorKind::InvalidData),
            _ => self,
        }
    }

    /// Puts `subject` before a message that is the rest of a sentence.
    pub(crate) fn about(mut self, subject: &str) -> Self {
        self.0.message = format!("{subject} {}", self.0.message);
        self
    }

    /// Adds a list to follow the message, one item on each line.
    pub(crate) fn listing(mut self, items: Vec<String>) -> Self {
        self.0.items = items;
        self
    }

    /// The things that the message counts, such as each unknown cell. Most errors have none.
    pub fn items(&self) -> &[String] {
        &self.0.items
    }

    /// What sort of trouble it is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, without location or help.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file at fault, if known.
    pub fn file(&self) -> Option<&str> {
        self.0.file.as_deref()
    }

    /// The line at fault, counted from 1, if known.
    pub fn line(&self) -> Option<usize> {
        self.0.line
    }

    /// The text of that line, cut if it is long.
    pub fn excerpt(&self) -> Option<&str> {
        self.0.excerpt.as_deref()
    }

    /// The likely fix, if there is one.
    pub fn help(&self) -> Option<&str> {
        self.0.help.as_deref()
    }

    /// Sets the line unless one is set already. Line 0 means "unknown".
    pub(crate) fn at_line(mut self, line: usize) -> Self {
        if line > 0 {
            self.0.line.get_or_insert(line);
        }
        self
    }

    /// Records that the help has the words `line N`.
    pub(crate) fn with_other_line(mut self, line: usize) -> Self {
        self.0.other_line = Some(line);
        self
    }

    /// Replaces the other line's number in the help with what `describe` gives for it.
    pub(crate) fn naming_lines(mut self, describe: impl Fn(usize) -> String) -> Self {
        if let (Some(line @ 1..), Some(help)) = (self.0.other_line.take(), &mut self.0.help) {
            *help = help.replacen(&format!("line {line}"), &format!("line {}", describe(line)), 1);
        }
        self
    }

    pub(crate) fn moved_to_line(mut self, line: usize) -> Self {
        self.0.line = None;
        self.at_line(line)
    }

    /// Names the file and quotes the line at fault from its `text`, unless a file is named already.
    pub(crate) fn in_file(mut self, name: &str, text: &str) -> Self {
        if self.0.file.is_none() {
            self = self.in_text(text);
            self.0.file = Some(name.to_owned());
        }
        self
    }

    /// Quotes the line at fault from a `text` that has no name, unless a file is named already.
    pub(crate) fn in_text(mut self, text: &str) -> Self {
        if self.0.file.is_none() {
            let quoted = self.0.line.and_then(|line| text.lines().nth(line - 1));
            self.0.excerpt = quoted.map(|line| shorten(line.trim(), EXCERPT_CHARS));
        }
        self.in_data()
    }

    /// Suggests the candidate nearest to the misspelt `word`, or else gives `otherwise` as the
    /// help.
    pub(crate) fn suggesting<'a>(
        self,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
        otherwise: impl Into<String>,
    ) -> Self {
        let word = shorten(word, EXCERPT_CHARS).to_lowercase();
        let tolerance = (word.len() / 3).clamp(1, 3);
        let nearest = candidates
            .into_iter()
            .filter(|candidate| candidate.len().abs_diff(word.len()) <= tolerance)
            .map(|candidate| (strsim::osa_distance(&word, &candidate.to_lowercase()), candidate))
            .filter(|&(distance, _)| distance <= tolerance && distance < word.len())
            .min_by_key(|&(distance, _)| distance);
        let otherwise = otherwise.into();
        match nearest {
            Some((_, name)) => {
                self.with_help(format!("did you mean `{name}`? If not, {otherwise}"))
            }
            None => self.with_help(otherwise),
        }
    }
}

fn shorten(text: &str, most_chars: usize) -> String {
    match text.char_indices().nth(most_chars) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// Users' text must not reach a terminal as control sequences.
pub(crate) fn printable(text: &str) -> String {
    let shown = |c: char| match c {
        '\t' => " ".to_owned(),
        c if c.is_control() => c.escape_default().to_string(),
        c => c.to_string(),
    };
    shorten(text, 2000).chars().map(shown).collect()
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, file, line, excerpt, items, help, .. } = &*self.0;
        match (file, line) {
            (Some(file), Some(line)) => write!(f, "{}:{line}: ", printable(file))?,
            (Some(file), None) => write!(f, "{}: ", printable(file))?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        f.write_str(&printable(message))?;
        if let (Some(line), Some(excerpt)) = (line, excerpt) {
            write!(f, "\n{line:>6} | {}", printable(excerpt))?;
        }
        items.iter().try_for_each(|item| write!(f, "\n    {}", printable(item)))?;
        if let Some(help) = help {
            write!(f, "\n  help: {}", printable(help))?;
        }
        Ok(())
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        self.0.cause.as_ref().map(|Cause(cause)| &*cause.0 as _)
    }
}
