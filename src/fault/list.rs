//! The faults of one circuit.

use rustc_hash::FxHashMap;

use super::{Behaviour, Effect, Fault, FaultKind, LineFault};
use crate::circuit::{Circuit, Fingerprint, Line};

/// A fault's index in its [`FaultList`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FaultId(pub(crate) u32);

impl FaultId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list of faults, uncollapsed. [`Self::view`] gives them one by one.
///
/// It belongs to the circuit that it was made for: one with the same nets in the same order, under
/// any constraints. With any other, each function returns a [mismatch](crate::ErrorKind::Mismatch).
#[derive(Clone, Debug)]
pub struct FaultList {
    /// A line, and an index in `kinds`.
    pub(super) faults: Vec<(Line, u32)>,
    pub(super) kinds: Vec<(FaultKind, Behaviour)>,
    /// By fault, up to the last that has a table: where the lines of its terminals start.
    pub(super) terminal_starts: Vec<u32>,
    pub(super) terminals: Vec<Line>,
    /// Whether some fault can change a line that it is not named after.
    pub(super) has_other_sites: bool,
    /// That of its circuit.
    pub(super) owner: Fingerprint,
    pub(crate) notes: Vec<String>,
}

impl FaultList {
    /// The number of faults.
    pub fn len(&self) -> usize {
        self.faults.len()
    }

    /// Whether there are no faults.
    pub fn is_empty(&self) -> bool {
        self.faults.is_empty()
    }

    /// The name of each fault in turn.
    ///
    /// # Panics
    /// If the circuit has other lines than the list's own. [`Self::view`] returns an error instead.
    pub fn names<'a>(&'a self, circuit: &'a Circuit) -> impl ExactSizeIterator<Item = String> + 'a {
        self.assert_lines_of(circuit);
        self.ids().map(|id| self.name(circuit, id))
    }

    /// For each fault in turn, the pins of library cells that it lies on, as in
    /// `u1/Y (NAND2X1), u2/A (INVX1)`.
    ///
    /// # Panics
    /// If the circuit has other lines than the list's own. [`Self::view`] returns an error instead.
    pub fn pins<'a>(
        &'a self,
        circuit: &'a Circuit,
    ) -> impl ExactSizeIterator<Item = Option<String>> + 'a {
        self.assert_lines_of(circuit);
        self.ids().map(|id| circuit.origin.cells.describe(self.get(id).line))
    }

    fn assert_lines_of(&self, circuit: &Circuit) {
        let is_own = self.owner.lines == circuit.fingerprint().lines;
        assert!(is_own, "the fault list was made for another circuit");
    }

    /// What was asked for and is left out, for a person to read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The family of a fault that is no map on one line, if there is any.
    pub(crate) fn guarded_family(&self) -> Option<&'static str> {
        let mut guarded = self.kinds.iter().filter(|(_, behaviour)| behaviour.table().is_some());
        guarded.next().map(|(kind, _)| kind.family())
    }

    pub(crate) fn has_transistor_faults(&self) -> bool {
        self.kinds.iter().any(|(kind, _)| kind.is_of_transistor())
    }

    /// Two of `ids` that are of transistors in one cell. Those cannot be present at once, as each has
    /// a table for a cell that is otherwise good.
    pub(crate) fn two_in_one_cell(
        &self,
        ids: impl IntoIterator<Item = FaultId>,
    ) -> Option<[FaultId; 2]> {
        let mut by_line = FxHashMap::default();
        let mut own = ids.into_iter().filter(|&id| self.kind(id).is_of_transistor());
        own.find_map(|id| Some([by_line.insert(self.line(id), id)?, id]))
    }

    /// The faults of each line that has any, lines ascending.
    pub(crate) fn by_line(&self) -> Vec<(Line, Vec<FaultId>)> {
        let line = |id: &FaultId| self.faults[id.index()].0;
        let mut ids: Vec<_> = self.ids().collect();
        ids.sort_by_key(line);
        ids.chunk_by(|a, b| line(a) == line(b)).map(|ids| (line(&ids[0]), ids.to_vec())).collect()
    }

    pub(super) fn empty(owner: Fingerprint) -> Self {
        let (faults, kinds, terminal_starts, terminals, notes) = Default::default();
        Self { faults, kinds, terminal_starts, terminals, has_other_sites: false, owner, notes }
    }

    pub(super) fn add_kind(&mut self, kind: &FaultKind, behaviour: Behaviour) -> u32 {
        self.kinds.push((kind.clone(), behaviour));
        self.kinds.len() as u32 - 1
    }

    /// Adds a fault that has a table. The faults of one gate share their terminals.
    pub(super) fn push(&mut self, line: Line, kind: u32, terminals: &[Line]) {
        let table = self.kinds[kind as usize].1.table();
        self.has_other_sites |= table.is_some_and(|it| terminals[it.first_written()..] != [line]);
        if !self.terminals.ends_with(terminals) {
            self.terminals.extend(terminals);
        }
        self.terminal_starts.resize(self.faults.len(), 0);
        self.terminal_starts.push((self.terminals.len() - terminals.len()) as u32);
        self.faults.push((line, kind));
    }

    pub(crate) fn ids(
        &self,
    ) -> impl DoubleEndedIterator<Item = FaultId> + ExactSizeIterator + use<> {
        (0..self.faults.len() as u32).map(FaultId)
    }

    pub(crate) fn has_other_sites(&self) -> bool {
        self.has_other_sites
    }

    /// The line that a fault is named after.
    #[inline]
    pub(crate) fn line(&self, id: FaultId) -> Line {
        self.faults[id.index()].0
    }

    #[inline(always)]
    pub(crate) fn get(&self, id: FaultId) -> Fault<'_> {
        let (line, kind) = self.faults[id.index()];
        let effect = match &self.kinds[kind as usize].1 {
            Behaviour::Map(map) => Effect::Map(map),
            Behaviour::Table(guarded) => {
                let terminals = &self.terminals[self.terminal_starts[id.index()] as usize..];
                Effect::Table(guarded, &terminals[..guarded.table.radices.len()])
            }
        };
        Fault { line, effect }
    }

    /// For a method that has refused a list with a [guarded family](Self::guarded_family).
    pub(crate) fn line_fault(&self, id: FaultId) -> LineFault<'_> {
        self.get(id).as_line_fault().expect("faults with guards have been refused")
    }

    /// What names a fault.
    pub(crate) fn entry(&self, id: FaultId) -> (Line, FaultKind) {
        (self.faults[id.index()].0, self.kind(id).clone())
    }

    pub(crate) fn kind(&self, id: FaultId) -> &FaultKind {
        &self.kinds[self.kind_id(id)].0
    }

    /// The index of a fault's kind in [`Self::kinds`].
    pub(crate) fn kind_id(&self, id: FaultId) -> usize {
        self.faults[id.index()].1 as usize
    }

    /// Each kind in use, once for each radix, gate or cell that gives it another behaviour.
    pub(crate) fn kinds(&self) -> &[(FaultKind, Behaviour)] {
        &self.kinds
    }

    pub(crate) fn name(&self, circuit: &Circuit, id: FaultId) -> String {
        self.kind(id).name_on(circuit, self.line(id))
    }
}
