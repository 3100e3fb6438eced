//! Matches the signals of a file to a circuit's wires, and reads the level of each.

use rustc_hash::FxHashMap;

use crate::format::escape::unescaped;
use crate::format::patterns::stil::expand::Vector;
use crate::format::patterns::stil::syntax::{Action, Signal, SignalKind};
use crate::logic::DONT_CARE;
use crate::{Error, Result};

/// The signal, if there is one, for each of the `names` that our own files use. Other tools write
/// a name without escapes.
pub(super) fn matched(signals: &[Signal], names: &[&str]) -> Result<Vec<Option<usize>>> {
    let mut unused: FxHashMap<_, _> = signals.iter().map(|it| it.name.as_str()).zip(0..).collect();
    let mut found: Vec<_> = names.iter().map(|name| unused.remove(name)).collect();
    for (signal, name) in found.iter_mut().zip(names).filter(|(signal, _)| signal.is_none()) {
        *signal = unescaped(name).and_then(|name| unused.remove(name.as_str()));
    }
    let is_pin = |&signal: &usize| signals[signal].kind != SignalKind::Other;
    let Some(stranger) = unused.into_values().filter(is_pin).min() else { return Ok(found) };
    let Signal { name, line, .. } = &signals[stranger];
    Err(Error::new(format!("the circuit has no input or output `{name}`"))
        .suggesting(name, names.iter().copied(), "check that these patterns are for this circuit")
        .at_line(*line))
}

pub(super) fn missing(name: &str) -> Error {
    Error::new(format!("input `{name}` is no signal of the file"))
        .with_help("check that these patterns are for this circuit")
}

/// The level on an input, or none if it is pulsed.
pub(super) fn driven(vector: &Vector, signal: Option<usize>, name: &str) -> Result<Option<u8>> {
    match action(vector, signal) {
        Action::Drive(level) => Ok(Some(level)),
        Action::Idle => Ok(Some(DONT_CARE)),
        Action::Pulse { .. } => Ok(None),
        _ => Err(Error::new(format!("`{name}` is compared, but is an input of the circuit"))),
    }
}

pub(super) fn compared(vector: &Vector, signal: Option<usize>, name: &str) -> Result<u8> {
    match action(vector, signal) {
        Action::Compare(level) => Ok(level),
        Action::Idle => Ok(DONT_CARE),
        _ => Err(Error::new(format!("`{name}` is driven, but is an output of the circuit"))),
    }
}

pub(super) fn action(vector: &Vector, signal: Option<usize>) -> Action {
    signal.map_or(Action::Idle, |signal| vector.waveforms[signal].action)
}
