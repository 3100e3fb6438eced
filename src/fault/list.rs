//! The faults of one circuit.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::behaviours::Behaviours;
use super::name::parse_name;
use super::{Behaviour, Effect, Fault, FaultKind, LineFault};
use crate::circuit::{Circuit, Line};
use crate::{ApiName, Error, Result};

const TOP_UP: &str = "To top up a two-cycle set, grade it for faults on lines, and generate tests \
    for those that it misses";

/// A fault's index in its [`FaultList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FaultId(pub(crate) u32);

impl FaultId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list of faults, uncollapsed. It belongs to the circuit it was made for.
#[derive(Clone, Debug)]
pub struct FaultList {
    /// A line, and an index in `kinds`.
    faults: Vec<(Line, u32)>,
    kinds: Vec<(FaultKind, Behaviour)>,
    /// By fault, up to the last that has a table: where the lines of its terminals start.
    terminal_starts: Vec<u32>,
    terminals: Vec<Line>,
    /// Whether some fault can change a line that it is not named after.
    has_other_sites: bool,
    line_count: usize,
    pub(crate) notes: Vec<String>,
}

/// Collects faults, with each distinct kind once.
pub(super) struct ListBuilder<'a> {
    list: FaultList,
    behaviours: Behaviours<'a>,
    kind_ids: FxHashMap<(FaultKind, usize), u32>,
}

impl<'a> ListBuilder<'a> {
    pub(super) fn new(circuit: &'a Circuit) -> Self {
        let (list, behaviours) =
            (FaultList::empty(circuit.all_line_count()), Behaviours::new(circuit));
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

    /// The number of faults.
    pub fn len(&self) -> usize {
        self.faults.len()
    }

    /// Whether there are no faults.
    pub fn is_empty(&self) -> bool {
        self.faults.is_empty()
    }

    /// The name of each fault in turn.
    pub fn names<'a>(&'a self, circuit: &'a Circuit) -> impl ExactSizeIterator<Item = String> + 'a {
        self.ids().map(|id| self.name(circuit, id))
    }

    /// For each fault in turn, the pins of library cells that it lies on, as in
    /// `u1/Y (NAND2X1), u2/A (INVX1)`.
    pub fn pins<'a>(
        &'a self,
        circuit: &'a Circuit,
    ) -> impl ExactSizeIterator<Item = Option<String>> + 'a {
        self.ids().map(|id| circuit.origin.cells.describe(self.get(id).line))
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

    /// What was asked for and is left out, for a person to read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// Whether the faults take patterns of [two cycles](Circuit::set_cycles). It is an error if only
    /// some do, since one set of patterns cannot serve both.
    pub fn need_two_cycles(&self) -> Result<bool> {
        let family = |wanted| {
            let mut kinds = self.kinds.iter().map(|(kind, _)| kind);
            kinds.find(|kind| kind.takes_two_cycles() == wanted).map(FaultKind::family)
        };
        match (family(false), family(true)) {
            (Some(one), Some(two)) => Err(Error::new(format!(
                "`{one}` faults take one cycle and `{two}` faults two, so they cannot share a run"
            ))
            .with_help(format!(
                "make a set for each, choosing with {}. {TOP_UP}",
                ApiName::FaultModel
            ))),
            (_, two) => Ok(two.is_some()),
        }
    }

    /// Refuses faults that do not take as many cycles as the circuit's patterns do.
    pub(crate) fn require_cycles_of(&self, circuit: &Circuit) -> Result<()> {
        let Some(family) = self.kinds.first().map(|(kind, _)| kind.family()) else { return Ok(()) };
        match (self.need_two_cycles()?, circuit.has_two_cycles()) {
            (true, false) => {
                Err(Error::new(format!("`{family}` faults take patterns of two cycles"))
                    .with_help(format!("ask for those with {}", ApiName::TwoCycles)))
            }
            (false, true) => Err(Error::new(format!(
                "`{family}` faults take one cycle, but the patterns here have two"
            ))
            .with_help(format!("use patterns of one cycle, or `transition` faults. {TOP_UP}"))),
            _ => Ok(()),
        }
    }

    /// The family of a fault that is no map on one line, if there is any.
    pub(crate) fn guarded_family(&self) -> Option<&'static str> {
        let mut guarded = self.kinds.iter().filter(|(_, behaviour)| behaviour.table().is_some());
        guarded.next().map(|(kind, _)| kind.family())
    }

    /// The faults of each line that has any, lines ascending.
    pub(crate) fn by_line(&self) -> Vec<(Line, Vec<FaultId>)> {
        let line = |id: &FaultId| self.faults[id.index()].0;
        let mut ids: Vec<_> = self.ids().collect();
        ids.sort_by_key(line);
        ids.chunk_by(|a, b| line(a) == line(b)).map(|ids| (line(&ids[0]), ids.to_vec())).collect()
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

    /// The same faults in the same order, on the lines of a circuit that is derived from theirs.
    /// `lines` gives those, and `earlier` the ones that are read in the first of two cycles.
    pub(crate) fn moved_to(&self, circuit: &Circuit, earlier: &[Line], lines: &[Line]) -> Self {
        let mut moved = Self { kinds: self.kinds.clone(), ..Self::empty(circuit.all_line_count()) };
        let (mut widened, mut terminals) = (vec![None; self.kinds.len()], Vec::new());
        for (id, &(line, kind)) in self.ids().zip(&self.faults) {
            let line = lines[line.index()];
            match self.get(id).effect {
                Effect::Map(map) if map.values().len() == circuit.line_radix(line).count() => {
                    moved.faults.push((line, kind));
                }
                Effect::Map(map) => {
                    let kind = *widened[kind as usize].get_or_insert_with(|| {
                        moved.add_kind(self.kind(id), Behaviour::Map(map.with_unknown_value()))
                    });
                    moved.faults.push((line, kind));
                }
                Effect::Table(guarded, old) => {
                    let (first, last) = old.split_at(guarded.table.earlier);
                    terminals.clear();
                    terminals.extend(first.iter().map(|line| earlier[line.index()]));
                    terminals.extend(last.iter().map(|line| lines[line.index()]));
                    moved.push(line, kind, &terminals);
                }
            }
        }
        moved
    }

    /// The same faults in the same order, with the table and terminals that `rewrite` gives for some.
    pub(crate) fn rewritten(
        &self,
        mut rewrite: impl FnMut(FaultId, Fault) -> Option<(Behaviour, Vec<Line>)>,
    ) -> Self {
        let mut list = Self { kinds: self.kinds.clone(), ..Self::empty(self.line_count) };
        let mut added = FxHashMap::default();
        for (id, &(line, kind)) in self.ids().zip(&self.faults) {
            match (rewrite(id, self.get(id)), self.get(id).effect) {
                (Some((behaviour, terminals)), _) => {
                    let key = (kind, behaviour.table().map(Arc::as_ptr));
                    let kind = *added
                        .entry(key)
                        .or_insert_with(|| list.add_kind(self.kind(id), behaviour));
                    list.push(line, kind, &terminals);
                }
                (None, Effect::Table(_, terminals)) => list.push(line, kind, terminals),
                (None, Effect::Map(_)) => list.faults.push((line, kind)),
            }
        }
        list
    }

    fn empty(line_count: usize) -> Self {
        let (faults, kinds, terminal_starts, terminals, notes) = Default::default();
        Self {
            faults,
            kinds,
            terminal_starts,
            terminals,
            has_other_sites: false,
            line_count,
            notes,
        }
    }

    fn add_kind(&mut self, kind: &FaultKind, behaviour: Behaviour) -> u32 {
        self.kinds.push((kind.clone(), behaviour));
        self.kinds.len() as u32 - 1
    }

    /// Adds a fault that has a table. The faults of one gate share their terminals.
    fn push(&mut self, line: Line, kind: u32, terminals: &[Line]) {
        let table = self.kinds[kind as usize].1.table();
        self.has_other_sites |= table.is_some_and(|it| terminals[it.first_written()..] != [line]);
        if !self.terminals.ends_with(terminals) {
            self.terminals.extend(terminals);
        }
        self.terminal_starts.resize(self.faults.len(), 0);
        self.terminal_starts.push((self.terminals.len() - terminals.len()) as u32);
        self.faults.push((line, kind));
    }

    /// Refuses a list that was made for another circuit, or before lifting.
    pub(crate) fn require_for(&self, circuit: &Circuit) -> Result<()> {
        let fits = |id| match self.get(id) {
            Fault { line, effect: Effect::Map(map) } => {
                map.values().len() == circuit.line_radix(line).count()
            }
            Fault { effect: Effect::Table(guarded, terminals), .. } => {
                let radices = terminals.iter().map(|&line| circuit.line_radix(line));
                radices.eq(guarded.table.radices.iter().copied())
            }
        };
        if self.line_count == circuit.all_line_count() && self.ids().all(fits) {
            Ok(())
        } else {
            Err(Error::new("the fault list was made for another circuit"))
        }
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
        format!("{}/{}", circuit.line_name(self.get(id).line), self.kind(id))
    }
}
