//! Fault models: which kinds of fault each line has.

use std::collections::BTreeSet;
use std::str::FromStr;

use super::FaultKind;
use crate::logic::Radix;
use crate::switch::Defect;
use crate::{Error, Result};

/// The kinds of fault to put on every line, parsed from a list such as `stuck,shift`.
///
/// The families on lines are `stuck` (the default), `shift`, `window`, `change`, `all` (the first
/// three) and `transition`. A single kind, such as `sa0`, `map0022` or `slow0-2`, goes on every line
/// whose radix it fits, and `sa-`, `saz` and `sa+` on every ternary one.
/// `row` is every wrong entry in every gate's table. `static-defect` and
/// `dynamic-defect` are the [defects](crate::Circuit::read_defects) of one cycle and of two, and
/// `defect` is both. `short` and `open` are those of each transistor, and an open takes two cycles.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FaultModel {
    /// For the greatest radix; each line takes those that fit it.
    kinds: Vec<FaultKind>,
    /// The kinds that were asked for by their own name.
    named: Vec<FaultKind>,
    /// Those with a balanced name, which only ternary lines take.
    ternary: Vec<FaultKind>,
    pub(crate) has_rows: bool,
    pub(super) has_static_defects: bool,
    pub(super) has_dynamic_defects: bool,
    pub(super) transistor_defects: BTreeSet<Defect>,
}

const FAMILIES: [&str; 12] = [
    "stuck",
    "shift",
    "window",
    "change",
    "all",
    "transition",
    "row",
    "defect",
    "static-defect",
    "dynamic-defect",
    "short",
    "open",
];

impl FaultModel {
    const NONE: Self = Self {
        kinds: Vec::new(),
        named: Vec::new(),
        ternary: Vec::new(),
        has_rows: false,
        has_static_defects: false,
        has_dynamic_defects: false,
        transistor_defects: BTreeSet::new(),
    };

    /// Whether it asks for defects from the user's tables.
    pub fn has_defects(&self) -> bool {
        self.has_static_defects || self.has_dynamic_defects
    }

    /// Those that any line of this radix has.
    pub(crate) fn kinds(&self, radix: Radix) -> Vec<FaultKind> {
        let ternary = self.ternary.iter().filter(|_| radix == Radix::TERNARY);
        let ternary = ternary.filter(|kind| !self.kinds.contains(kind));
        self.kinds.iter().filter(|kind| kind.fits(radix)).chain(ternary).cloned().collect()
    }

    pub(super) fn ternary_kinds(&self) -> &[FaultKind] {
        &self.ternary
    }

    pub(crate) fn named_kinds(&self) -> &[FaultKind] {
        &self.named
    }
}

fn family(name: &str) -> Option<Vec<FaultKind>> {
    let values = || 0..Radix::MAX as u8;
    let pairs = || values().flat_map(|a| values().map(move |b| (a, b)));
    Some(match name {
        "stuck" => values().map(FaultKind::Stuck).collect(),
        "shift" => values().flat_map(|by| [by as i8, -(by as i8)]).map(FaultKind::Shift).collect(),
        "window" => pairs().map(|(low, high)| FaultKind::Window { low, high }).collect(),
        "change" => pairs().map(|(from, to)| FaultKind::Change { from, to }).collect(),
        "transition" => pairs().map(|(from, to)| FaultKind::Slow { from, to }).collect(),
        "all" => ["stuck", "shift", "window"].into_iter().filter_map(family).flatten().collect(),
        _ => return None,
    })
}

fn single_kind(name: &str) -> Result<FaultKind> {
    FaultKind::parse(name).ok().filter(FaultKind::is_of_any_line).ok_or_else(|| {
        Error::new(format!("unknown fault model `{name}`")).suggesting(
            name,
            FAMILIES,
            "use stuck, shift, window, change, all, transition, row, defect, short, open, or a kind \
             such as map0022",
        )
    })
}

impl Default for FaultModel {
    fn default() -> Self {
        Self { kinds: family("stuck").unwrap_or_default(), ..Self::NONE }
    }
}

impl FromStr for FaultModel {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self> {
        let mut model = Self::NONE;
        for name in list.split(',').map(str::trim) {
            match &*name.to_ascii_lowercase() {
                "row" => model.has_rows = true,
                "static-defect" => model.has_static_defects = true,
                "dynamic-defect" => model.has_dynamic_defects = true,
                "defect" => (model.has_static_defects, model.has_dynamic_defects) = (true, true),
                "short" => _ = model.transistor_defects.insert(Defect::Short),
                "open" => _ = model.transistor_defects.insert(Defect::Open),
                lower => match (family(lower), FaultKind::balanced(lower)) {
                    (Some(kinds), _) => model.kinds.extend(kinds),
                    (_, Some(kind)) => model.ternary.push(kind),
                    _ => model.named.push(single_kind(name)?),
                },
            }
        }
        model.kinds.extend_from_slice(&model.named);
        model.kinds.sort();
        model.kinds.dedup();
        model.ternary.sort();
        model.ternary.dedup();
        Ok(model)
    }
}
