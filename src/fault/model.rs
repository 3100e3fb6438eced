//! Fault models: which kinds of fault each line has.

use std::str::FromStr;

use super::FaultKind;
use crate::logic::Radix;
use crate::{Error, Result};

/// The kinds of fault to put on every line, parsed from a list such as `stuck,shift`.
///
/// The families are `stuck` (the default), `shift`, `window`, `change` and `all` (the first three).
/// A single kind, such as `sa0` or `map0022`, goes on every line whose radix it fits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FaultModel {
    /// For the greatest radix; each line takes those that fit it.
    kinds: Vec<FaultKind>,
    /// The kinds that were asked for by their own name.
    named: Vec<FaultKind>,
}

const FAMILIES: [&str; 5] = ["stuck", "shift", "window", "change", "all"];

impl FaultModel {
    pub(crate) fn kinds(&self, radix: Radix) -> Vec<FaultKind> {
        self.kinds.iter().filter(|kind| kind.fits(radix)).cloned().collect()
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
        "all" => ["stuck", "shift", "window"].into_iter().filter_map(family).flatten().collect(),
        _ => return None,
    })
}

impl Default for FaultModel {
    fn default() -> Self {
        Self { kinds: family("stuck").unwrap_or_default(), named: Vec::new() }
    }
}

impl FromStr for FaultModel {
    type Err = Error;

    fn from_str(list: &str) -> Result<Self> {
        let mut model = Self { kinds: Vec::new(), named: Vec::new() };
        for name in list.split(',').map(str::trim) {
            if let Some(kinds) = family(&name.to_ascii_lowercase()) {
                model.kinds.extend(kinds);
                continue;
            }
            let kind = FaultKind::parse(name).map_err(|_| {
                Error::new(format!("unknown fault model `{name}`")).suggesting(
                    name,
                    FAMILIES,
                    "use stuck, shift, window, change, all, or a kind such as map0022",
                )
            })?;
            model.named.push(kind.clone());
            model.kinds.push(kind);
        }
        model.kinds.sort();
        model.kinds.dedup();
        Ok(model)
    }
}
