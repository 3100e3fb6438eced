//! The classes of equivalent faults in a list.

use super::fault::Fault;
use super::handle::Handle;
use crate::fault::{Classes, FaultId};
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
    /// Class `c` is `members[starts[c]..starts[c + 1]]`.
    starts: Vec<usize>,
    members: Vec<FaultId>,
}

impl<'a> FaultClasses<'a> {
    pub(super) fn of(circuit: &'a Circuit, list: &'a FaultList) -> Self {
        let classes = Classes::of(circuit, list);
        let (mut numbers, mut starts) = (vec![None; classes.targets().len()], vec![0]);
        let number = |id| {
            let number = *numbers[classes.class_of(id)].get_or_insert_with(|| {
                starts.push(0);
                starts.len() - 2
            });
            starts[number + 1] += 1;
            number as u32
        };
        let class_of: Vec<_> = list.ids().map(number).collect();
        (1..starts.len()).for_each(|class| starts[class] += starts[class - 1]);
        let mut members: Vec<_> = list.ids().collect();
        members.sort_by_key(|id| class_of[id.index()]);
        Self { circuit, list, class_of, starts, members }
    }

    /// The number of classes.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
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
        let ids = self.members[self.starts[class]..self.starts[class + 1]].iter();
        ids.map(|&id| Fault { handle: Handle { circuit: self.circuit, id }, list: self.list })
    }

    /// The collapsed list: the first fault of each class.
    pub fn collapsed(&self) -> FaultList {
        let firsts = self.starts[..self.len()].iter().map(|&start| self.members[start]);
        self.list.select(self.circuit, firsts)
    }
}
