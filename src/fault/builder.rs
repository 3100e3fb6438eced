//! Making a list from faults that are given by their lines and kinds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::behaviours::Behaviours;
use super::name::parse_name;
use super::{Behaviour, FaultId, FaultKind, FaultList};
use crate::Result;
use crate::circuit::{Circuit, Line};

/// Collects faults, with each distinct kind once.
pub(super) struct ListBuilder<'a> {
    list: FaultList,
    behaviours: Behaviours<'a>,
    kind_ids: FxHashMap<(FaultKind, usize), u32>,
}

impl<'a> ListBuilder<'a> {
    pub(super) fn new(circuit: &'a Circuit) -> Self {
        let (list, behaviours) =
            (FaultList::empty(circuit.fingerprint()), Behaviours::new(circuit));
        Self { list, behaviours, kind_ids: FxHashMap::default() }
    }

    /// The index of a kind as it is on `line`, which it must fit.
    pub(super) fn intern(&mut self, line: Line, kind: FaultKind) -> u32 {
        let context = self.behaviours.context(line, &kind);
        *self.kind_ids.entry((kind, context)).or_insert_with_key(|(kind, _)| {
            self.list.kinds.push((kind.clone(), self.behaviours.of(line, kind)));
            self.list.kinds.len() as u32 - 1
        })
    }

    #[inline]
    pub(super) fn push(&mut self, line: Line, kind: u32) {
        match &self.list.kinds[kind as usize] {
            (_, Behaviour::Map(_)) => self.list.faults.push((line, kind)),
            (name, Behaviour::Table(_)) => {
                let terminals = self.behaviours.terminals(line, name);
                self.list.push(line, kind, &terminals);
            }
        }
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    pub(super) fn finish(self) -> FaultList {
        self.list
    }
}

impl FaultList {
    /// The faults with these names, such as `n5@upper.2/sa0`, or `u1/A/sa0` on the pin of a
    /// library cell. A name given twice counts once.
    pub fn named<S: AsRef<str>>(
        circuit: &Circuit,
        names: impl IntoIterator<Item = S>,
    ) -> Result<Self> {
        let parse = |name: S| parse_name(circuit, name.as_ref());
        Ok(Self::of(circuit, names.into_iter().map(parse).collect::<Result<Vec<_>>>()?))
    }

    /// Those of the faults that sit on the line with this name.
    pub fn on_line(&self, circuit: &Circuit, line: &str) -> Result<Self> {
        self.require_for(circuit)?;
        let line = circuit.line_named(line)?;
        Ok(self.select(circuit, self.ids().filter(|&id| self.get(id).line == line)))
    }

    /// These faults, and then those of `other` that are not among them.
    pub fn union(&self, circuit: &Circuit, other: &Self) -> Result<Self> {
        [self, other].into_iter().try_for_each(|list| list.require_for(circuit))?;
        let entries =
            [self, other].into_iter().flat_map(|list| list.ids().map(|id| list.entry(id)));
        Ok(Self { notes: [&self.notes[..], &other.notes].concat(), ..Self::of(circuit, entries) })
    }

    /// These faults, each once. Each kind must fit its line.
    pub(crate) fn of(
        circuit: &Circuit,
        faults: impl IntoIterator<Item = (Line, FaultKind)>,
    ) -> Self {
        let (mut builder, mut seen) = (ListBuilder::new(circuit), FxHashSet::default());
        for (line, kind) in faults {
            let kind = builder.intern(line, kind);
            if seen.insert((line, kind)) {
                builder.push(line, kind);
            }
        }
        builder.finish()
    }

    pub(crate) fn select(&self, circuit: &Circuit, ids: impl Iterator<Item = FaultId>) -> Self {
        Self::of(circuit, ids.map(|id| self.entry(id)))
    }
}
