//! The faults of one circuit.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FaultKind, FaultModel, ValueMap};
use crate::circuit::{Circuit, Line};
use crate::logic::Radix;
use crate::{ApiName, Error, Result};

/// A fault's index in its [`FaultList`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FaultId(pub(crate) u32);

impl FaultId {
    pub(crate) fn index(self) -> usize {
        self.0 as usize
    }
}

/// A line and what it does to values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault<'a> {
    pub(crate) line: Line,
    pub(crate) map: &'a ValueMap,
}

/// A list of faults, uncollapsed. It belongs to the circuit it was made for.
#[derive(Clone, Debug)]
pub struct FaultList {
    /// A line, and an index in `kinds`.
    faults: Vec<(Line, u32)>,
    kinds: Vec<(FaultKind, ValueMap)>,
    kind_ids: FxHashMap<(FaultKind, Radix), u32>,
    line_count: usize,
}

impl FaultList {
    /// Every fault of `model` on every line.
    pub fn new(circuit: &Circuit, model: &FaultModel) -> Result<Self> {
        let mut list = Self::empty(circuit);
        let mut kinds_by_radix: [Option<Vec<u32>>; Radix::MAX + 1] = [const { None }; _];
        for line in circuit.lines().filter(|&line| circuit.is_fault_site(line)) {
            let radix = circuit.line_radix(line);
            let kinds = kinds_by_radix[radix.count()].get_or_insert_with(|| {
                model.kinds(radix).into_iter().map(|kind| list.intern(kind, radix)).collect()
            });
            if list.faults.len() + kinds.len() > u32::MAX as usize / 4 {
                return Err(Error::new("the circuit has more than a thousand million faults")
                    .with_help(format!("choose fewer kinds with {}", ApiName::FaultModel)));
            }
            list.faults.extend(kinds.iter().map(|&kind| (line, kind)));
        }
        let is_used = |kind: &&FaultKind| list.kinds.iter().any(|(used, _)| used == *kind);
        match model.named_kinds().iter().find(|kind| !is_used(kind)) {
            None => Ok(list),
            Some(kind) => Err(Error::new(format!("`{kind}` is out of range for every line"))
                .with_help("a fault uses only a line's own values, and changes at least one")),
        }
    }

    /// The faults with these names, such as `n5@upper.2/sa0`, or `u1/A/sa0` on the pin of a
    /// library cell. A name given twice counts once.
    pub fn named<S: AsRef<str>>(
        circuit: &Circuit,
        names: impl IntoIterator<Item = S>,
    ) -> Result<Self> {
        let parse = |name: S| Self::parse_name(circuit, name.as_ref());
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
        let ids = self.ids().filter(|&id| self.get(id).line == line);
        Ok(Self::of(circuit, ids.map(|id| (line, self.kind(id).clone()))))
    }

    /// The faults of each line that has any, lines ascending.
    pub(crate) fn by_line(&self) -> Vec<(Line, Vec<FaultId>)> {
        let line = |id: &FaultId| self.faults[id.index()].0;
        let mut ids: Vec<_> = self.ids().collect();
        ids.sort_by_key(line);
        ids.chunk_by(|a, b| line(a) == line(b)).map(|ids| (line(&ids[0]), ids.to_vec())).collect()
    }

    /// These faults, each once. Each kind must fit the radix of its line.
    pub(crate) fn of(
        circuit: &Circuit,
        faults: impl IntoIterator<Item = (Line, FaultKind)>,
    ) -> Self {
        let mut list = Self::empty(circuit);
        let mut seen = FxHashSet::default();
        for (line, kind) in faults {
            let fault = (line, list.intern(kind, circuit.line_radix(line)));
            if seen.insert(fault) {
                list.faults.push(fault);
            }
        }
        list
    }

    /// The same faults in the same order, on the lines of `circuit` that `lines` gives for theirs.
    pub(crate) fn moved_to(&self, circuit: &Circuit, lines: &[Line]) -> Self {
        Self {
            faults: self.faults.iter().map(|&(line, kind)| (lines[line.index()], kind)).collect(),
            kinds: self.kinds.clone(),
            kind_ids: self.kind_ids.clone(),
            line_count: circuit.all_line_count(),
        }
    }

    /// Splits `LINE/KIND`.
    pub(crate) fn parse_name(circuit: &Circuit, name: &str) -> Result<(Line, FaultKind)> {
        let (line, kind) = name.rsplit_once('/').ok_or_else(|| {
            Error::new(format!("`{name}` is not the name of a fault"))
                .with_help("write LINE/KIND, as in n5/sa0 or n5@upper.2/shift+1")
        })?;
        let line = circuit.line_named(line)?;
        Ok((line, FaultKind::parse_for(kind, circuit.line_radix(line))?))
    }

    fn empty(circuit: &Circuit) -> Self {
        Self {
            faults: Vec::new(),
            kinds: Vec::new(),
            kind_ids: FxHashMap::default(),
            line_count: circuit.all_line_count(),
        }
    }

    fn intern(&mut self, kind: FaultKind, radix: Radix) -> u32 {
        *self.kind_ids.entry((kind, radix)).or_insert_with_key(|(kind, _)| {
            self.kinds.push((kind.clone(), kind.map(radix)));
            self.kinds.len() as u32 - 1
        })
    }

    /// Refuses a list that was made for another circuit, or before lifting.
    pub(crate) fn require_for(&self, circuit: &Circuit) -> Result<()> {
        let fits = |id| {
            let Fault { line, map } = self.get(id);
            map.values().len() == circuit.line_radix(line).count()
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

    #[inline]
    pub(crate) fn get(&self, id: FaultId) -> Fault<'_> {
        let (line, kind) = self.faults[id.index()];
        Fault { line, map: &self.kinds[kind as usize].1 }
    }

    pub(crate) fn kind(&self, id: FaultId) -> &FaultKind {
        &self.kinds[self.kind_id(id)].0
    }

    /// The index of a fault's kind in [`Self::kinds`].
    pub(crate) fn kind_id(&self, id: FaultId) -> usize {
        self.faults[id.index()].1 as usize
    }

    /// Each kind in use, once for each radix that it is used at.
    pub(crate) fn kinds(&self) -> &[(FaultKind, ValueMap)] {
        &self.kinds
    }

    pub(crate) fn name(&self, circuit: &Circuit, id: FaultId) -> String {
        format!("{}/{}", circuit.line_name(self.get(id).line), self.kind(id))
    }
}
