//! Chooses the circuit among the subcircuits.

use rustc_hash::FxHashSet;

use super::card::Card;
use super::definitions::{Definitions, ScopeId, TOP_LEVEL};
use super::device_file::DeviceFile;
use super::model::is_wrapper;
use crate::words::some_of;
use crate::{ApiName, Error, Result};

const CANDIDATES_SHOWN: usize = 40;

/// The subcircuit of that name. Without one it is the top level if that has devices, and else the
/// one subcircuit that no other uses.
pub(super) fn choose(
    definitions: &Definitions,
    name: Option<&str>,
    devices: &DeviceFile,
) -> Result<ScopeId> {
    let scopes = &definitions.scopes;
    if let Some(name) = name {
        let nested = || (1..scopes.len()).find(|&id| scopes[id].name.eq_ignore_ascii_case(name));
        return definitions.subcircuit(name, TOP_LEVEL).or_else(nested).ok_or_else(|| {
            Error::new(format!("there is no subcircuit `{name}`")).suggesting(
                name,
                scopes[1..].iter().map(|scope| scope.name.as_str()),
                "name one that the file defines",
            )
        });
    }
    if scopes[TOP_LEVEL].devices.iter().any(|device| matches!(device.letter(), 'm' | 'x')) {
        return Ok(TOP_LEVEL);
    }
    let instances = scopes.iter().flat_map(|it| &it.devices).filter(|it| it.letter() == 'x');
    let used: FxHashSet<_> =
        instances.filter_map(|it| Some(Card::of(&it.text).words.last()?.to_lowercase())).collect();
    let mut candidates: Vec<_> = scopes[TOP_LEVEL].subcircuits.values().copied().collect();
    candidates.sort_unstable();
    candidates.retain(|&id| {
        let scope = &scopes[id];
        let is_device =
            is_wrapper(&scope.name, &scope.ports) || devices.model(&scope.name).is_some();
        !is_device && !scope.devices.is_empty() && !used.contains(&scope.name.to_lowercase())
    });
    if candidates.iter().any(|&id| scopes[id].is_in_main_file) {
        candidates.retain(|&id| scopes[id].is_in_main_file);
    }
    let names: Vec<_> = candidates.iter().map(|&id| scopes[id].name.as_str()).collect();
    match candidates[..] {
        [only] => Ok(only),
        [] => Err(scopes[TOP_LEVEL].refusal.clone().unwrap_or_else(|| {
            Error::new("the file has no devices on its top level, and no unused subcircuit")
                .with_help(format!(
                    "give the netlist itself, or name a subcircuit with {}",
                    ApiName::Top
                ))
        })),
        _ => Err(Error::new(format!(
            "the file has {} subcircuits that no other uses: {}",
            names.len(),
            some_of(&names, CANDIDATES_SHOWN, ", ")
        ))
        .with_help(format!("choose one with {}", ApiName::Top))),
    }
}
