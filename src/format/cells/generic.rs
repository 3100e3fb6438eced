//! Gates that are recognised by their cell's name, such as `NAND3_GATE`, `INVX1` or `$_AOI3_`.

use super::{Pin, flip_flop};
use crate::format::design::{Bit, Module, Wire};
use crate::logic::Gate;
use crate::{Error, Result};

const ZEROS: [&str; 8] = ["GND", "VSS", "ZERO", "LOGIC0", "LOGIC_0", "TIELO", "TIE0", "CONST0"];
const ONES: [&str; 8] = ["VDD", "VCC", "ONE", "LOGIC1", "LOGIC_1", "TIEHI", "TIE1", "CONST1"];

/// Beside these, each keyword of `.mvl` that takes no parameters names its gate.
const STEMS: [(&str, Kind); 14] = [
    ("INV", Kind::Gate(Gate::Not)),
    ("INVERTER", Kind::Gate(Gate::Not)),
    ("IV", Kind::Gate(Gate::Not)),
    ("BUFFER", Kind::Gate(Gate::Buf)),
    ("AN", Kind::Gate(Gate::Min)),
    ("ND", Kind::Gate(Gate::Nmin)),
    ("NR", Kind::Gate(Gate::Nmax)),
    ("MUX", Kind::Multiplexer { is_inverted: false }),
    ("MX", Kind::Multiplexer { is_inverted: false }),
    ("NMUX", Kind::Multiplexer { is_inverted: true }),
    ("ANDNOT", Kind::SecondInverted(Gate::Min)),
    ("ORNOT", Kind::SecondInverted(Gate::Max)),
    ("AOI", Kind::TwoLevel(Gate::Min, Gate::Nmax)),
    ("OAI", Kind::TwoLevel(Gate::Max, Gate::Nmin)),
];

#[derive(Clone)]
enum Kind {
    Gate(Gate),
    Multiplexer { is_inverted: bool },
    SecondInverted(Gate),
    TwoLevel(Gate, Gate),
}

/// In upper case, without a library's prefix (`sky130_fd_sc_hd__`), Yosys's `$_ _`, or `_GATE`.
pub(super) fn normalized(name: &str) -> String {
    let name = name.to_ascii_uppercase();
    let name = name.trim_matches(['$', '_']).rsplit("__").next().unwrap_or_default();
    name.strip_suffix("GATE").unwrap_or(name).trim_end_matches('_').to_owned()
}

pub(super) fn is_named(name: &str) -> bool {
    let name = normalized(name);
    flip_flop::is_named(&name) || kind_of(&name).is_some()
}

/// The kind of gate, and the digits after its stem. A drive strength may follow those.
fn kind_of(name: &str) -> Option<(Kind, &str)> {
    for (names, gate) in [(ZEROS, Gate::Const(0)), (ONES, Gate::High)] {
        if names.contains(&name) {
            return Some((Kind::Gate(gate), ""));
        }
    }
    let plain = Gate::PLAIN.into_iter().map(|(keyword, gate)| (keyword, Kind::Gate(gate)));
    STEMS.into_iter().chain(plain).find_map(|(stem, kind)| {
        let rest = name.strip_prefix(stem)?;
        let drive = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        let mark = drive.trim_end_matches(|c: char| c.is_ascii_digit());
        let is_numbered = mark.len() < drive.len() && matches!(mark, "_" | "X" | "_X" | "D");
        (is_numbered || matches!(drive, "" | "XL"))
            .then(|| (kind, &rest[..rest.len() - drive.len()]))
    })
}

/// Fills `module`. An error's message follows the cell's name.
pub(super) fn build(name: &str, module: &mut Module, pins: &[(Pin, Wire)]) -> Result<()> {
    let name = normalized(name);
    if flip_flop::is_named(&name) {
        return flip_flop::build(&name, module, pins);
    }
    let (kind, digits) = kind_of(&name).ok_or_else(|| Error::new("is unknown"))?;
    let (outputs, mut inputs): (Vec<_>, Vec<_>) =
        pins.iter().copied().partition(|(pin, _)| pin.is_output() || pins.len() == 1);
    let &[(_, output)] = &outputs[..] else {
        return Err(Error::new("does not have exactly one pin that is plainly its output"));
    };
    if inputs.iter().any(|(pin, _)| pin.direction.is_none()) {
        inputs.sort_by_key(|(pin, _)| (pin.name.len(), pin.name));
    }
    module.name_helpers_after(output);
    let wires: Vec<_> = inputs.iter().map(|&(_, wire)| wire).collect();
    let misfit = || Error::new(format!("does not fit its name with {} inputs", wires.len()));
    match kind {
        Kind::Gate(gate) => {
            // On an inverter or a buffer, the number is a drive strength.
            let is_sized = !digits.is_empty() && !matches!(gate, Gate::Not | Gate::Buf);
            if is_sized && digits != wires.len().to_string() {
                return Err(misfit());
            }
            module.gate(output, gate, &wires);
        }
        Kind::SecondInverted(gate) => {
            let &[first, second] = &wires[..] else { return Err(misfit()) };
            let second = module.helper_gate(Gate::Not, &[second]);
            module.gate(output, gate, &[first, second]);
        }
        Kind::Multiplexer { is_inverted } => {
            inputs.sort_by_key(|(pin, _)| pin.name);
            let (selects, data): (Vec<_>, Vec<_>) =
                inputs.into_iter().partition(|(pin, _)| pin.name.starts_with(['S', 's']));
            let (&[select], &[low, high]) = (&selects[..], &data[..]) else {
                return Err(Error::new("does not have two data pins and a select pin named S"));
            };
            let [select, high, low] = [select, high, low].map(|(_, wire)| Bit::Wire(wire));
            let chosen = module.choose(select, high, low);
            let chosen = if is_inverted { module.not(chosen) } else { chosen };
            module.assign(output, chosen);
        }
        Kind::TwoLevel(inner, outer) => {
            let groups = groups(digits, inputs).ok_or_else(misfit)?;
            let term = |group: Vec<Wire>| match group[..] {
                [only] => only,
                _ => module.helper_gate(inner.clone(), &group),
            };
            let terms: Vec<_> = groups.into_iter().map(term).collect();
            module.gate(output, outer, &terms);
        }
    }
    Ok(())
}

/// The inputs of each first-level gate of `AOI21` and the like: pins `A1 A2 B` are grouped by
/// their letter, and `a b c` in turn.
fn groups(digits: &str, mut inputs: Vec<(Pin, Wire)>) -> Option<Vec<Vec<Wire>>> {
    let digits = match digits {
        "3" => "21",
        "4" => "22",
        _ => digits,
    };
    let mut sizes: Vec<_> = digits.bytes().map(|digit| usize::from(digit - b'0')).collect();
    inputs.sort_by_key(|(pin, _)| pin.name);
    let mut wires = inputs.iter().map(|&(_, wire)| wire);
    let groups: Vec<Vec<_>> = if inputs.iter().all(|(pin, _)| pin.name.len() == 1) {
        sizes.iter().map(|&size| wires.by_ref().take(size).collect()).collect()
    } else {
        let lettered = inputs.chunk_by(|(a, _), (b, _)| a.name.get(..1) == b.name.get(..1));
        lettered.map(|group| wires.by_ref().take(group.len()).collect()).collect()
    };
    let mut found: Vec<_> = groups.iter().map(Vec::len).collect();
    found.sort_unstable();
    sizes.sort_unstable();
    (found == sizes && wires.next().is_none()).then_some(groups)
}
