//! Cells that are recognised by their name alone, such as `NAND3_GATE`, `INVX1` or `$_AOI3_`.

use super::named_flip_flop::{self, FlipFlop};
use super::pin::Pin;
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

/// Multiplexers that invert in one public library and not in another: OSU's `MUX2X1`, and the
/// `mux21` of Mentor's design kit.
const DISPUTED_MULTIPLEXERS: [&str; 2] = ["MUX2X", "MUX21"];

#[derive(Clone)]
enum Kind {
    Gate(Gate),
    Multiplexer { is_inverted: bool },
    SecondInverted(Gate),
    TwoLevel(Gate, Gate),
}

/// What a name stands for. Pins are indices into those that the instance names.
pub(crate) enum Named {
    Logic { output: usize, formula: Formula },
    FlipFlop(FlipFlop),
}

pub(crate) enum Formula {
    Pin(usize),
    Gate(Gate, Vec<Formula>),
    Multiplexer { select: usize, high: usize, low: usize, is_inverted: bool },
}

/// In upper case, without a library's prefix (`sky130_fd_sc_hd__`), Yosys's `$_ _`, or `_GATE`.
fn normalized(name: &str) -> String {
    let name = name.to_ascii_uppercase();
    let name = name.trim_matches(['$', '_']).rsplit("__").next().unwrap_or_default();
    name.strip_suffix("GATE").unwrap_or(name).trim_end_matches('_').to_owned()
}

pub(crate) fn is_flip_flop(name: &str) -> bool {
    named_flip_flop::is_named(&normalized(name))
}

pub(crate) fn is_named(name: &str) -> bool {
    is_flip_flop(name) || kind_of(&normalized(name)).is_some()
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

impl Named {
    /// `pins` holds each signal pin with its index. An error's message follows the cell's name.
    pub(super) fn of(name: &str, pins: Vec<(usize, Pin)>) -> Result<Self> {
        let name = normalized(name);
        if named_flip_flop::is_named(&name) {
            return FlipFlop::of(&name, pins).map(Self::FlipFlop);
        }
        let (kind, digits) = kind_of(&name).ok_or_else(|| Error::new("is unknown"))?;
        let is_alone = pins.len() == 1;
        let (outputs, mut inputs): (Vec<_>, Vec<_>) =
            pins.into_iter().partition(|(_, pin)| pin.is_output() || is_alone);
        let &[(output, _)] = &outputs[..] else {
            return Err(Error::new("does not have exactly one pin that is plainly its output"));
        };
        if inputs.iter().any(|(_, pin)| pin.direction.is_none()) {
            inputs.sort_by_key(|(_, pin)| (pin.name.len(), pin.name));
        }
        Ok(Self::Logic { output, formula: formula(kind, digits, inputs)? })
    }

    /// Why the name alone does not say that this is what the cell does, if it does not.
    pub(super) fn dispute(&self, name: &str) -> Option<&'static str> {
        let name = normalized(name);
        match self {
            Self::FlipFlop(flip_flop) => flip_flop.dispute(&name),
            Self::Logic { .. } => (DISPUTED_MULTIPLEXERS.iter().any(|stem| name.starts_with(stem)))
                .then_some("some invert its output"),
        }
    }

    /// The function, for the user to check.
    pub(crate) fn describe(&self, pins: &[Pin]) -> String {
        match self {
            Self::Logic { output, formula } => {
                format!("{} = {}", pins[*output].name, formula.describe(pins))
            }
            Self::FlipFlop(flip_flop) => flip_flop.describe(pins),
        }
    }
}

fn formula(kind: Kind, digits: &str, mut inputs: Vec<(usize, Pin)>) -> Result<Formula> {
    let count = inputs.len();
    let misfit = || Error::new(format!("does not fit its name with {count} inputs"));
    let gate = |gate, pins: &[usize]| {
        Formula::Gate(gate, pins.iter().copied().map(Formula::Pin).collect())
    };
    let pins: Vec<_> = inputs.iter().map(|&(at, _)| at).collect();
    Ok(match kind {
        Kind::Gate(plain) => {
            // On an inverter or a buffer, the number is a drive strength.
            let is_sized = !digits.is_empty() && !matches!(plain, Gate::Not | Gate::Buf);
            if is_sized && digits != count.to_string() {
                return Err(misfit());
            }
            gate(plain, &pins)
        }
        Kind::SecondInverted(outer) => {
            let &[first, second] = &pins[..] else { return Err(misfit()) };
            Formula::Gate(outer, vec![Formula::Pin(first), gate(Gate::Not, &[second])])
        }
        Kind::Multiplexer { is_inverted } => {
            inputs.sort_by_key(|(_, pin)| pin.name);
            let (selects, data): (Vec<_>, Vec<_>) =
                inputs.into_iter().partition(|(_, pin)| pin.name.starts_with(['S', 's']));
            let (&[(select, _)], &[(low, _), (high, _)]) = (&selects[..], &data[..]) else {
                return Err(Error::new("does not have two data pins and a select pin named S"));
            };
            Formula::Multiplexer { select, high, low, is_inverted }
        }
        Kind::TwoLevel(inner, outer) => {
            let term = |group: Vec<usize>| match group[..] {
                [only] => Formula::Pin(only),
                _ => gate(inner.clone(), &group),
            };
            let groups = groups(digits, inputs).ok_or_else(misfit)?;
            Formula::Gate(outer, groups.into_iter().map(term).collect())
        }
    })
}

/// The inputs of each first-level gate of `AOI21` and the like: pins `A1 A2 B` are grouped by
/// their letter, and `a b c` in turn.
fn groups(digits: &str, mut inputs: Vec<(usize, Pin)>) -> Option<Vec<Vec<usize>>> {
    let digits = match digits {
        "3" => "21",
        "4" => "22",
        _ => digits,
    };
    let mut sizes: Vec<_> = digits.bytes().map(|digit| usize::from(digit - b'0')).collect();
    inputs.sort_by_key(|(_, pin)| pin.name);
    let mut pins = inputs.iter().map(|&(at, _)| at);
    let groups: Vec<Vec<_>> = if inputs.iter().all(|(_, pin)| pin.name.len() == 1) {
        sizes.iter().map(|&size| pins.by_ref().take(size).collect()).collect()
    } else {
        let lettered = inputs.chunk_by(|(_, a), (_, b)| a.name.get(..1) == b.name.get(..1));
        lettered.map(|group| pins.by_ref().take(group.len()).collect()).collect()
    };
    let mut found: Vec<_> = groups.iter().map(Vec::len).collect();
    found.sort_unstable();
    sizes.sort_unstable();
    (found == sizes && pins.next().is_none()).then_some(groups)
}

impl Formula {
    fn describe(&self, pins: &[Pin]) -> String {
        match self {
            Self::Pin(pin) => pins[*pin].name.to_owned(),
            Self::Gate(Gate::Const(_), _) => "0".to_owned(),
            Self::Gate(Gate::High, _) => "1".to_owned(),
            Self::Gate(gate, inputs) => {
                let keyword = match gate {
                    Gate::Min => "AND",
                    Gate::Max => "OR",
                    Gate::Nmin => "NAND",
                    Gate::Nmax => "NOR",
                    other => other.keyword(),
                };
                let inputs: Vec<_> = inputs.iter().map(|input| input.describe(pins)).collect();
                format!("{keyword}({})", inputs.join(", "))
            }
            &Self::Multiplexer { select, high, low, is_inverted } => {
                let [select, high, low] = [select, high, low].map(|pin| pins[pin].name);
                let choice = format!("{select} ? {high} : {low}");
                if is_inverted { format!("NOT({choice})") } else { choice }
            }
        }
    }
}
