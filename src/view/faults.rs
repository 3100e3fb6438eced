//! A fault list together with its circuit.

use super::classes::FaultClasses;
use super::fault::Fault;
use super::handle::Handle;
use crate::fault::{FaultId, parse_name};
use crate::{Circuit, Error, FaultList, Result};

/// What [`FaultList::view`] returns.
#[derive(Clone, Copy, Debug)]
pub struct FaultsView<'a> {
    circuit: &'a Circuit,
    list: &'a FaultList,
}

impl FaultList {
    /// Its faults, to list and to filter. It is an error if it was made for another circuit.
    pub fn view<'a>(&'a self, circuit: &'a Circuit) -> Result<FaultsView<'a>> {
        self.require_for(circuit).map(|()| FaultsView { circuit, list: self })
    }
}

impl<'a> FaultsView<'a> {
    /// Each fault in turn.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = Fault<'a>> + ExactSizeIterator {
        self.list.ids().map(move |id| self.fault(id))
    }

    /// The fault at this index of the list.
    pub fn get(self, index: usize) -> Option<Fault<'a>> {
        (index < self.list.len()).then(|| self.fault(FaultId(index as u32)))
    }

    /// The fault with this name, in any spelling that [`FaultList::named`] takes. This searches
    /// the list.
    pub fn find(self, name: &str) -> Result<Fault<'a>> {
        let ((line, kind), list) = (parse_name(self.circuit, name)?, self.list);
        let id = list.ids().find(|&id| list.line(id) == line && *list.kind(id) == kind);
        id.map(|id| self.fault(id)).ok_or_else(|| {
            Error::unknown_name(format!("`{name}` is a fault of the circuit, but not of this list"))
        })
    }

    /// A list of the faults that `is_wanted` accepts.
    pub fn filter(self, mut is_wanted: impl FnMut(Fault<'a>) -> bool) -> FaultList {
        self.list.select(self.circuit, self.list.ids().filter(|&id| is_wanted(self.fault(id))))
    }

    /// A list of the faults at these indices, in that order. An index given twice counts once.
    pub fn select(self, indices: impl IntoIterator<Item = usize>) -> Result<FaultList> {
        let id = |index| {
            self.get(index).map(|fault| fault.handle.id).ok_or_else(|| {
                Error::new(format!("there is no fault {index} in a list of {}", self.list.len()))
            })
        };
        let ids = indices.into_iter().map(id).collect::<Result<Vec<_>>>()?;
        Ok(self.list.select(self.circuit, ids.into_iter()))
    }

    /// Collapses the faults into classes of equivalent ones.
    pub fn classes(self) -> FaultClasses<'a> {
        FaultClasses::of(self.circuit, self.list)
    }

    fn fault(self, id: FaultId) -> Fault<'a> {
        Fault { handle: Handle { circuit: self.circuit, id }, list: self.list }
    }
}
