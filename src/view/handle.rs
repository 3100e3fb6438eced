//! What every item of a view is: an index into something that it borrows.

use std::hash::{Hash, Hasher};
use std::ptr;

use crate::Circuit;

#[derive(Clone, Copy)]
pub(super) struct Handle<'a, Id> {
    pub(super) circuit: &'a Circuit,
    pub(super) id: Id,
}

impl<'a, Id> Handle<'a, Id> {
    /// Another item of the same circuit.
    pub(super) fn with<Other>(self, id: Other) -> Handle<'a, Other> {
        Handle { circuit: self.circuit, id }
    }
}

impl<Id: PartialEq> PartialEq for Handle<'_, Id> {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq(self.circuit, other.circuit) && self.id == other.id
    }
}

impl<Id: Eq> Eq for Handle<'_, Id> {}

impl<Id: Hash> Hash for Handle<'_, Id> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

/// An item prints as its name, so that debugging one does not print the whole circuit.
macro_rules! shown_by_name {
    ($($item:ident),+) => {$(
        impl std::fmt::Display for $item<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(&self.name())
            }
        }

        impl std::fmt::Debug for $item<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_tuple(stringify!($item)).field(&self.name()).finish()
            }
        }
    )+};
}

pub(super) use shown_by_name;
