//! Tells which devices are transistors, and their polarities and thresholds.

use super::expression::Failure;
use super::parameters::Parameters;
use crate::{Error, Result};

/// The threshold of a nanotube of chirality (n, 0) is this many volts over n.
const NANOTUBE_VOLTS: f64 = 5.57;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Polarity {
    N,
    P,
}

impl Polarity {
    /// Of a name that plainly is a transistor's, such as `sky130_fd_pr__pfet_01v8_hvt` or `nch_lvt`.
    pub(super) fn in_name(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let before = |stem| name.split_once(stem).map(|(before, _)| before);
        // The first two end in `nfet` and the like, whatever their polarity.
        let marked = ["cnfet", "cntfet", "finfet", "fet", "mos"].into_iter().find_map(before);
        let words = || name.split(|c: char| !c.is_ascii_alphabetic());
        let short = || words().find(|word| matches!(*word, "nch" | "pch" | "ncnt" | "pcnt"));
        let letter = marked.and_then(|before| before.chars().next_back());
        letter.and_then(Self::of_letter).or_else(|| Self::of_initial(short()?))
    }

    pub(super) fn of_initial(name: &str) -> Option<Self> {
        Self::of_letter(name.chars().next()?.to_ascii_lowercase())
    }

    fn of_letter(letter: char) -> Option<Self> {
        match letter {
            'n' => Some(Self::N),
            'p' => Some(Self::P),
            _ => None,
        }
    }
}

/// Whether the model is Stanford's, whose subcircuit holds sources and no transistor.
pub(super) fn is_nanotube_model(name: &str) -> bool {
    let name = name.to_ascii_lowercase();
    ["ncnfet", "pcnfet", "ncntfet", "pcntfet"].iter().any(|start| name.starts_with(start))
}

/// Whether a subcircuit is one transistor, as a process kit wraps it with its parasitics.
pub(super) fn is_wrapper(name: &str, ports: &[String]) -> bool {
    let is_terminal = |(port, terminal): (&String, &str)| {
        port.eq_ignore_ascii_case(terminal) || port.eq_ignore_ascii_case(&terminal[..1])
    };
    let has_terminals =
        ports.len() >= 3 && ports.iter().zip(["drain", "gate", "source"]).all(is_terminal);
    is_nanotube_model(name) || has_terminals && Polarity::in_name(name).is_some()
}

/// The threshold that the chirality `n1`, `n2` of a device gives, if it has one.
pub(super) fn chirality_threshold(device: &Parameters) -> Option<Result<f64>> {
    let second = match device.own_value("n2") {
        // Exports write `n2=n`, and leave `n` to a model file that sets it to 0.
        None | Some(Err(Failure::Undefined(_))) => Ok(0.0),
        Some(value) => value,
    };
    Some(match (device.own_value("n1")?, second) {
        (Ok(n), Ok(m)) if n >= 0.0 && m >= 0.0 && n + m > 0.0 => {
            // The threshold is inverse to the diameter.
            Ok(NANOTUBE_VOLTS / (n * n + n * m + m * m).sqrt())
        }
        (Ok(n), Ok(m)) => Err(Error::new(format!("no nanotube has the chirality ({n}, {m})"))
            .with_help("correct n1 and n2")),
        (Err(failure), _) | (_, Err(failure)) => Err(failure.into_error()),
    })
}
