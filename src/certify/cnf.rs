//! A list of clauses, and its text in DIMACS.

use std::io::{self, Write};

/// A variable, counted from 1, or minus that for its negation.
pub(super) type Literal = i32;

/// Some readers of DIMACS hold a comment in a buffer of fixed size.
const MOST_NAME_CHARS: usize = 400;

#[derive(Default)]
pub(super) struct Cnf {
    variables: Literal,
    /// Each clause in turn, ended by 0.
    literals: Vec<Literal>,
    comments: Vec<String>,
}

impl Cnf {
    pub(super) fn variable(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    /// Requires that one of `literals` is true.
    pub(super) fn add(&mut self, literals: impl IntoIterator<Item = Literal>) {
        // A gate may read one net twice, and not every checker takes a variable twice in a clause.
        let mut clause = Vec::from_iter(literals);
        clause.sort_unstable_by_key(|&literal| (literal.abs(), literal));
        clause.dedup();
        let is_always_true = clause.windows(2).any(|pair| pair[0] == -pair[1]);
        if !is_always_true {
            self.literals.extend(clause.into_iter().chain([0]));
        }
    }

    /// Adds the comment `label name literals`. A user's `name` is escaped to printable ASCII.
    pub(super) fn comment(&mut self, label: &str, name: &str, literals: &[Literal]) {
        let name = String::from_iter(name.escape_default().take(MOST_NAME_CHARS));
        let literals = String::from_iter(literals.iter().map(|literal| format!(" {literal}")));
        self.comments.push(format!("{label} \"{name}\"{literals}"));
    }

    pub(super) fn clauses(&self) -> impl Iterator<Item = &[Literal]> {
        self.literals.split_inclusive(|&literal| literal == 0).map(|it| &it[..it.len() - 1])
    }

    pub(super) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        self.comments.iter().try_for_each(|comment| writeln!(out, "c {comment}"))?;
        writeln!(out, "p cnf {} {}", self.variables, self.clauses().count())?;
        self.literals.iter().try_for_each(|literal| match literal {
            0 => writeln!(out, "0"),
            _ => write!(out, "{literal} "),
        })
    }
}
