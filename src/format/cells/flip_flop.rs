//! Flip-flop cells under full scan. An enable or a synchronous reset becomes logic in front of
//! the data input; the clock is implied, and an asynchronous set or reset is held inactive.

use super::Pin;
use crate::format::design::{Bit, Module, Wire};
use crate::logic::Gate;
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
const CONTROLS: [&str; 25] = [
    "C", "CK", "CLK", "CLOCK", "CP", "CKN", "CLK_N", "R", "RN", "RST", "RSTB", "RESET", "RESET_B",
    "CLR", "CLRN", "CLEAR", "CD", "CDN", "S", "SN", "SET", "SET_B", "SDN", "PRE", "PRESET",
];

/// `name` is [normalized](super::generic::normalized).
pub(super) fn is_named(name: &str) -> bool {
    name == "FF" || STEMS.iter().any(|stem| name.starts_with(stem))
}

pub(super) fn build(name: &str, module: &mut Module, pins: &[(Pin, Wire)]) -> Result<()> {
    let mut pins = pins.to_vec();
    let mut take = |names: &[&str]| {
        let at = pins.iter().position(|(pin, _)| pin.is_one_of(names))?;
        Some(pins.remove(at).1)
    };
    let missing = |pin: &str| Error::new(format!("is a flip-flop without a pin `{pin}`"));
    let mut next = Bit::Wire(take(&["D"]).ok_or_else(|| missing("D"))?);
    let state = take(&["Q"]).unwrap_or_else(|| module.wire("Q"));
    module.name_helpers_after(state);
    if let Some(complement) = take(&COMPLEMENTS) {
        module.gate(complement, Gate::Not, &[state]).is_optional = true;
    }

    // Yosys spells out each polarity (N or P) and the reset value, as in `$_SDFFE_PN0P_`.
    let is_flag = |flag: u8| b"NP01".contains(&flag);
    let yosys = name.split_once('_').filter(|(_, flags)| flags.bytes().all(is_flag));
    let yosys = yosys.filter(|(_, flags)| flags.starts_with(['N', 'P']));
    let (kind, flags) = yosys.map_or(("", &[][..]), |(kind, flags)| (kind, flags.as_bytes()));
    let reset = match (kind.starts_with('S'), flags) {
        (true, &[_, level, value, ..]) => Some(("R", level, Bit::Constant(value == b'1'), true)),
        _ => None,
    };
    let enable = flags.last().filter(|_| kind.ends_with('E'));
    let enable = enable.map(|&level| ("E", level, Bit::Wire(state), false));
    let steps = if kind == "SDFFCE" { [reset, enable] } else { [enable, reset] };
    for (pin, level, other, is_taken_when_active) in steps.into_iter().flatten() {
        let select = Bit::Wire(take(&[pin]).ok_or_else(|| missing(pin))?);
        next = match (level == b'P') == is_taken_when_active {
            true => module.choose(select, other, next),
            false => module.choose(select, next, other),
        };
    }

    let is_control = |pin: &Pin| yosys.is_some() || pin.is_one_of(&CONTROLS);
    if let Some((pin, _)) = pins.iter().find(|(pin, _)| !is_control(pin)) {
        return Err(Error::new(format!("is a flip-flop whose pin `{}` is unknown", pin.name)));
    }
    module.controls.extend(pins.iter().map(|&(_, wire)| wire));
    let data = module.wire_of(next);
    module.flip_flop(state, data);
    Ok(())
}
