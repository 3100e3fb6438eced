//! Flip-flops that are recognised by their name and the names of their pins.

use super::pin::Pin;
use crate::circuit::clocking::{Clocking, Reset, Trigger};
use crate::{Error, Result};

const STEMS: [&str; 11] = [
    "DFF",
    "D_FF",
    "FLIP_FLOP",
    "FLIPFLOP",
    "FD1",
    "FD2",
    "DFXTP",
    "DFRTP",
    "SDFF",
    "ALDFF",
    "DLATCH",
];
const COMPLEMENTS: [&str; 4] = ["QN", "QB", "Q_N", "QBAR"];
const CLOCKS: [&str; 7] = ["C", "CK", "CLK", "CLOCK", "CP", "CKN", "CLK_N"];
const LOW_RESETS: [&str; 9] = ["RN", "RSTB", "RESET_B", "CLRN", "CD", "CDN", "SN", "SET_B", "SDN"];
const HIGH_RESETS: [&str; 7] = ["RST", "RESET", "CLR", "CLEAR", "SET", "PRE", "PRESET"];
const SETS: [&str; 7] = ["SN", "SET_B", "SDN", "SET", "PRE", "PRESET", "S"];
const FALLING_CLOCKS: [&str; 2] = ["CKN", "CLK_N"];
/// These are active high in some libraries, and low in others.
const OTHER_RESETS: [&str; 2] = ["R", "S"];

/// The letters between `DFF` and the drive strength with which every public library that we know
/// means an asynchronous set or reset. Others, such as `TR` and `SSR`, are synchronous in some.
const ASYNCHRONOUS: [&str; 20] = [
    "R", "S", "RS", "SR", "NR", "NS", "NSR", "AR", "AS", "ASR", "NAR", "NAS", "NASR", "RHQ", "SHQ",
    "SRHQ", "RQ", "SQ", "RNQ", "SNQ",
];

/// An enable or a synchronous reset.
pub(crate) struct Selection {
    pub(crate) pin: usize,
    /// The value of the pin at which the data is passed on.
    pub(crate) passes_at: bool,
    /// What is stored otherwise: a constant, or else the state itself.
    pub(crate) otherwise: Option<bool>,
}

/// Pins are indices into those that the instance names.
pub(crate) struct FlipFlop {
    pub(crate) data: usize,
    pub(crate) state: Option<usize>,
    pub(crate) complement: Option<usize>,
    /// From the data pin inwards.
    pub(crate) selections: Vec<Selection>,
    pub(crate) clocks: Vec<usize>,
    trigger: Trigger<usize>,
    pub(crate) resets: Vec<ResetPin>,
}

/// An asynchronous set or reset, with what the name tells of it.
pub(crate) struct ResetPin {
    pub(crate) pin: usize,
    pub(crate) active_at: Option<bool>,
    stores: Option<bool>,
}

/// `name` is normalized.
pub(super) fn is_named(name: &str) -> bool {
    name == "FF" || STEMS.iter().any(|stem| name.starts_with(stem))
}

/// Yosys spells out each polarity (N or P) and the reset value, as in `$_SDFFE_PN0P_`.
fn yosys_flags(name: &str) -> Option<(&str, &[u8])> {
    let (kind, flags) = name.split_once('_')?;
    let is_flag = |flag: u8| b"NP01".contains(&flag);
    (flags.starts_with(['N', 'P']) && flags.bytes().all(is_flag))
        .then_some((kind, flags.as_bytes()))
}

impl FlipFlop {
    pub(super) fn of(name: &str, mut pins: Vec<(usize, Pin)>) -> Result<Self> {
        let mut take = |names: &[&str]| {
            let at = pins.iter().position(|(_, pin)| pin.is_one_of(names))?;
            Some(pins.remove(at).0)
        };
        let missing = |pin: &str| Error::new(format!("is a flip-flop without a pin `{pin}`"));
        let data = take(&["D"]).ok_or_else(|| missing("D"))?;
        let (state, complement) = (take(&["Q"]), take(&COMPLEMENTS));

        let yosys = yosys_flags(name);
        let (kind, flags) = yosys.unwrap_or_default();
        let reset = match (kind.starts_with('S'), flags) {
            (true, &[_, level, value, ..]) => Some(("R", level == b'N', Some(value == b'1'))),
            _ => None,
        };
        let enable = flags.last().filter(|_| kind.ends_with('E'));
        let enable = enable.map(|&level| ("E", level == b'P', None));
        let steps = if kind == "SDFFCE" { [reset, enable] } else { [enable, reset] };
        let selection = |(pin, passes_at, otherwise)| {
            Ok(Selection { pin: take(&[pin]).ok_or_else(|| missing(pin))?, passes_at, otherwise })
        };
        let selections = steps.into_iter().flatten().map(selection).collect::<Result<_>>()?;

        let (mut clocks, mut resets, mut is_rising) = (Vec::new(), Vec::new(), true);
        for (at, pin) in pins {
            let flag = |at: usize| flags.get(at).map(|&level| b"P1".contains(&level));
            let mut reset =
                |active_at, stores| resets.push(ResetPin { pin: at, active_at, stores });
            let by_name = Some(pin.is_one_of(&SETS));
            match pin.name {
                "R" if yosys.is_some() && kind.contains("SR") => reset(flag(2), by_name),
                "R" if yosys.is_some() => reset(flag(1), flag(2)),
                "S" if yosys.is_some() => reset(flag(1), by_name),
                "L" if yosys.is_some() => reset(flag(1), None),
                _ if yosys.is_some() || pin.is_one_of(&CLOCKS) => {
                    let is_negative = pin.is_one_of(&FALLING_CLOCKS) || name.contains("NEG");
                    is_rising = flag(0).unwrap_or(!is_negative);
                    clocks.push(at);
                }
                _ if pin.is_one_of(&LOW_RESETS) => reset(Some(false), by_name),
                _ if pin.is_one_of(&HIGH_RESETS) => reset(Some(true), by_name),
                _ if pin.is_one_of(&OTHER_RESETS) => reset(None, by_name),
                name => {
                    return Err(Error::new(format!(
                        "is a flip-flop whose pin `{name}` is unknown"
                    )));
                }
            }
        }
        let trigger = match clocks[..] {
            [] => Trigger::Implied,
            [clock] if name.starts_with("DLATCH") => Trigger::Level(clock, is_rising),
            [clock] => Trigger::Edge(clock, is_rising),
            _ => Trigger::Unknown,
        };
        Ok(Self { data, state, complement, selections, clocks, trigger, resets })
    }

    /// A reset overrides a set, as it does in Yosys.
    pub(crate) fn clocking(&self) -> Clocking<usize> {
        let mut pins: Vec<_> = self.resets.iter().collect();
        pins.sort_by_key(|reset| reset.stores);
        let reset = |it: &ResetPin| {
            Some(Reset { net: it.pin, active_at: it.active_at?, stores: it.stores.into() })
        };
        let resets = pins.into_iter().map(reset).collect::<Option<_>>();
        resets.map_or(Clocking::of(Trigger::Unknown), |resets| Clocking {
            trigger: self.trigger,
            resets,
        })
    }

    pub(super) fn dispute(&self, name: &str) -> Option<&'static str> {
        if self.resets.is_empty() || yosys_flags(name).is_some() {
            return None;
        }
        let is_asynchronous = match name.strip_prefix("DFF") {
            None => !name.starts_with("SDFF"),
            Some(rest) => {
                let end = rest.find(|c: char| c == 'X' || !c.is_ascii_alphabetic());
                match rest.split_at(end.unwrap_or(rest.len())) {
                    // Without a drive strength these are Gowin's, which are synchronous.
                    ("R" | "S", "") => false,
                    ("", drive) => !drive.contains("SYNC"),
                    (letters, _) => ASYNCHRONOUS.contains(&letters),
                }
            }
        };
        (!is_asynchronous).then_some("its set or reset may be synchronous")
    }

    pub(super) fn describe(&self, pins: &[Pin]) -> String {
        let names = |list: &mut dyn Iterator<Item = usize>| {
            list.map(|pin| pins[pin].name).collect::<Vec<_>>().join(" and ")
        };
        let selected = |data: String, selection: &Selection| {
            let other = selection.otherwise.map_or("Q", |value| if value { "1" } else { "0" });
            let (high, low) = if selection.passes_at { (&*data, other) } else { (other, &*data) };
            format!("({} ? {high} : {low})", pins[selection.pin].name)
        };
        let next = self.selections.iter().fold(pins[self.data].name.to_owned(), selected);
        let mut text = format!("a flip-flop that stores {next}");
        if !self.clocks.is_empty() {
            text += &format!(", clocked by {}", names(&mut self.clocks.iter().copied()));
        }
        if !self.resets.is_empty() {
            let resets = names(&mut self.resets.iter().map(|reset| reset.pin));
            text += &format!(", with {resets} asynchronous");
        }
        text
    }
}
