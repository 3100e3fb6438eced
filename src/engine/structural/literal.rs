//! Statements about one node of the network.

use std::ops::{BitXor, Not};

/// Which of a node's three variables a literal speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Good,
    Faulty,
    /// The node lies on the path that carries the fault's effect to an output.
    Path,
}

/// A variable or its negation: `8 * node + 2 * role + negated`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(pub(super) u32);

impl Lit {
    pub(super) const PER_NODE: usize = 8;
    /// Node 0 is the constant.
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);

    #[inline(always)]
    pub(super) fn good(node: usize) -> Self {
        Self(8 * node as u32)
    }

    pub(super) fn faulty(node: usize) -> Self {
        Self(8 * node as u32 + 2)
    }

    pub(super) fn path(node: usize) -> Self {
        Self(8 * node as u32 + 4)
    }

    /// The same statement about the faulty copy of a good node.
    pub(super) fn in_faulty_copy(self) -> Self {
        Self(self.0 | 2)
    }

    #[inline(always)]
    pub(super) fn node(self) -> usize {
        self.index() / 8
    }

    pub(super) fn role(self) -> Role {
        match self.0 & 6 {
            0 => Role::Good,
            2 => Role::Faulty,
            _ => Role::Path,
        }
    }

    #[inline(always)]
    pub(super) fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        self.0 as usize
    }

    pub(super) fn variable(self) -> usize {
        self.index() / 2
    }

    /// An index for tables that hold both signs of each node.
    pub(super) fn edge(self) -> usize {
        2 * self.node() + usize::from(self.is_negated())
    }
}

impl Not for Lit {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Negates if the flag is set.
impl BitXor<bool> for Lit {
    type Output = Self;
    fn bitxor(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}
