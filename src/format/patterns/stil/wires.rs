//! Digits as the levels of a pin's wires, and back.

use crate::circuit::scan::{Pin, Scan};
use crate::logic::DONT_CARE;

/// What one wire, counted from the left, carries of a digit. A don't-care stays one.
pub(super) fn level(scan: &Scan, pin: &Pin, wire: usize, digit: u8) -> u8 {
    match digit {
        DONT_CARE => DONT_CARE,
        _ => scan.coding.code(digit, pin.radix) >> (pin.bits.len() - 1 - wire) & 1,
    }
}

/// Whether this wire leaves its level when a clock is pulsed from `rest`.
pub(super) fn is_pulsed(scan: &Scan, pin: &Pin, wire: usize, rest: u8) -> bool {
    let active = if rest == 0 { pin.radix.top() } else { 0 };
    level(scan, pin, wire, rest) != level(scan, pin, wire, active)
}

/// The digit that the wires spell, or a don't-care if every wire has one. None if they fit no
/// digit, or several.
pub(super) fn digit(scan: &Scan, pin: &Pin, level_of: impl Fn(usize) -> u8) -> Option<u8> {
    let known = || (0..pin.bits.len()).filter(|&wire| level_of(wire) != DONT_CARE);
    if known().next().is_none() {
        return Some(DONT_CARE);
    }
    let fits = |&digit: &u8| known().all(|wire| level(scan, pin, wire, digit) == level_of(wire));
    let mut digits = pin.radix.values().filter(fits);
    digits.next().filter(|_| digits.next().is_none())
}
