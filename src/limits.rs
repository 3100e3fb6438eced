//! How large an input may be. Each limit is far above real use, and is stated in `docs/formats.md`.

use crate::{Error, Result};

/// The size of a file, before and after decompression.
pub(crate) const FILE_BYTES: u64 = 1 << 30;

/// The bits of one bus or one expression.
const BUS_BITS: usize = 1 << 16;

/// Levels of brackets, of statements or of hierarchy. This bounds the recursion in the readers.
const NESTING: usize = 256;

/// Brackets and operators in a Verilog expression, whose reader grows its stack.
const EXPRESSION_NESTING: usize = 1 << 18;

pub(crate) fn require_width(bits: usize) -> Result<usize> {
    if bits <= BUS_BITS {
        return Ok(bits);
    }
    Err(Error::limit(format!("a bus or an expression is over the limit of {BUS_BITS} bits"))
        .with_help("split it into narrower ones"))
}

pub(crate) fn require_depth(depth: usize) -> Result<()> {
    require_levels(depth, NESTING)
}

pub(crate) fn require_expression_depth(depth: usize) -> Result<()> {
    require_levels(depth, EXPRESSION_NESTING)
}

fn require_levels(depth: usize, limit: usize) -> Result<()> {
    if depth <= limit {
        return Ok(());
    }
    Err(Error::limit(format!("the nesting is over the limit of {limit} levels"))
        .with_help("flatten the hierarchy, or give inner expressions a name"))
}

/// How much a file may still make of something that grows faster than its text.
#[derive(Clone, Copy)]
pub(crate) struct Budget {
    limit: usize,
    spent: usize,
    unit: &'static str,
}

impl Budget {
    /// For buses, expressions and hierarchy, expanded.
    pub(crate) const NETLIST: Self = Self::of(1 << 25, "nets and pins");
    /// For the hierarchical names of nets.
    pub(crate) const NAMES: Self = Self::of(1 << 30, "bytes of names");
    /// For the statements of SPICE, with included files and subcircuits expanded.
    pub(crate) const STATEMENTS: Self = Self::of(1 << 22, "statements");
    /// For the rows of all the tables in a file, with sets of values spelt out.
    pub(crate) const TABLES: Self = Self::of(1 << 28, "table rows");

    /// For the loops, calls and repeats of a STIL file of so many bytes.
    pub(crate) fn for_vectors(bytes: usize) -> Self {
        Self::of(bytes.saturating_mul(64).max(1 << 28), "steps and values")
    }

    const fn of(limit: usize, unit: &'static str) -> Self {
        Self { limit, spent: 0, unit }
    }

    /// To be called before the work, so that too much is refused at once.
    pub(crate) fn spend(&mut self, amount: usize) -> Result<()> {
        self.spent = self.spent.saturating_add(amount);
        if self.spent <= self.limit {
            return Ok(());
        }
        Err(Error::limit(format!(
            "the file expands past the limit of {} {}",
            self.limit, self.unit
        ))
        .with_help("test the design one block at a time"))
    }
}
