//! The classes of equivalent faults in a list.

use super::fault::Fault;
use super::handle::Handle;
use crate::fault::{Classes, FaultId};
use crate::lists::Lists;
use crate::{Circuit, FaultList};

/// The faults of a list, grouped into classes that every pattern detects alike. These are the
/// classes that [`Coverage::collapsed`](crate::Coverage::collapsed) counts, in the order of their
/// first faults.
///
/// They come from the structure of the circuit, so faults of two classes may be equivalent too.
#[derive(Clone, Debug)]
pub struct FaultClasses<'a> {
    circuit: &'a Circuit,
    list: &'a FaultList,
    class_of: Vec<u32>,
    members: Lists<FaultId>,
}

impl<'a> FaultClasses<'a> {
    pub(super) fn of(circuit: &'a Circuit, list: &'a FaultList) -> Self {
        let classes = Classes::of(circuit, list);
        let (mut numbers, mut count) = (vec![None; classes.targets().len()], 0);
        let number = |id| {
            *numbers[classes.class_of(id)].get_or_insert_with(|| {
                count += 1;
                count - 1
            })
        };
        let class_of: Vec<u32> = list.ids().map(number).collect();
        let entries = (0..).zip(&class_of).map(|(id, &class)| (class as usize, FaultId(id)));
        let members = Lists::of(count as usize, entries);
        Self { circuit, list, class_of, members }
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.members.key_count()
    }

    /// Whether there are none, as for an empty list.
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    /// The class of the fault with this index.
    ///
    /// # Panics
    /// If the index is out of range.
    pub fn class_of(&self, fault: usize) -> usize {
        self.class_of[fault] as usize
    }

    /// The faults of a class, in the order of the list.
    ///
    /// # Panics
    /// If the class is out of range.
    pub fn members(&self, class: usize) -> impl ExactSizeIterator<Item = Fault<'a>> {
        assert!(class < self.len(), "there is no class {class}");
        let ids = self.members.get(class).iter();
        ids.map(|&id| Fault { handle: Handle { circuit: self.circuit, id }, list: self.list })
    }

    /// The collapsed list: the first fault of each class.
    pub fn collapsed(&self) -> FaultList {
        let firsts = (0..self.len()).map(|class| self.members.get(class)[0]);
        self.list.select(self.circuit, firsts)
    }
}
