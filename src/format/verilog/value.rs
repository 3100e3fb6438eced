//! The values of expressions, whose bits may be x or z.

use num_bigint::{BigInt, BigUint};

use super::number::Level;
use crate::design::{Bit, Wire};
use crate::{Error, Result};

/// One bit in two rails. The circuit has only `value`; `unknown` says when a simulator would have
/// x or z in its place, which `if`, `case` and `===` can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct FourState {
    pub(super) value: Bit,
    pub(super) unknown: Bit,
    /// `value` is 0 whenever the bit is unknown, so a condition can take it as it is.
    pub(super) is_masked: bool,
    /// Only a constant can be z.
    pub(super) is_floating: bool,
}

impl FourState {
    pub(super) const ZERO: Self = Self::known(Bit::ZERO);
    pub(super) const X: Self = Self { unknown: Bit::ONE, ..Self::ZERO };

    pub(super) const fn known(value: Bit) -> Self {
        Self { value, unknown: Bit::ZERO, is_masked: true, is_floating: false }
    }

    pub(super) fn of_wire(wire: Wire) -> Self {
        Self::known(Bit::Wire(wire))
    }

    pub(super) fn new(value: Bit, unknown: Bit, is_masked: bool) -> Self {
        let is_masked = is_masked || unknown == Bit::ZERO || value == Bit::ZERO;
        Self { value, unknown, is_masked, is_floating: false }
    }

    pub(super) fn is_known(&self) -> bool {
        self.unknown == Bit::ZERO
    }
}

impl From<Level> for FourState {
    fn from(level: Level) -> Self {
        match level {
            Level::Low | Level::High => Self::known(Bit::Constant(level == Level::High)),
            Level::Unknown => Self::X,
            Level::Floating => Self { is_floating: true, ..Self::X },
        }
    }
}

pub(super) fn values(bits: &[FourState]) -> Vec<Bit> {
    bits.iter().map(|bit| bit.value).collect()
}

pub(super) fn require_driven(bits: &[FourState]) -> Result<()> {
    match bits.iter().any(|bit| bit.is_floating) {
        true => Err(Error::new("the value z is not supported: a net never floats")
            .with_help("replace tri-state drivers with a multiplexer")),
        false => Ok(()),
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Value {
    /// The least significant first.
    pub(super) bits: Vec<FourState>,
    pub(super) is_signed: bool,
}

impl Value {
    pub(super) fn unsigned(bits: Vec<FourState>) -> Self {
        Self { bits, is_signed: false }
    }

    /// `number` modulo two to the `width`.
    pub(super) fn of_number(number: &BigInt, width: usize, is_signed: bool) -> Self {
        let bytes = number.to_signed_bytes_le();
        let sign = bytes[bytes.len() - 1] >> 7;
        let bit = |at: usize| bytes.get(at / 8).map_or(sign, |byte| byte >> (at % 8) & 1);
        let bits = (0..width).map(|at| FourState::known(Bit::Constant(bit(at) == 1)));
        Self { bits: bits.collect(), is_signed }
    }

    pub(super) fn resized(mut self, width: usize) -> Vec<FourState> {
        let sign = self.bits.last().copied().filter(|_| self.is_signed);
        self.bits.resize(width, sign.unwrap_or(FourState::ZERO));
        self.bits
    }

    pub(super) fn is_constant(&self) -> bool {
        let is_constant = |bit| matches!(bit, Bit::Constant(_));
        self.bits.iter().all(|bit| is_constant(bit.value) && is_constant(bit.unknown))
    }

    pub(super) fn is_known(&self) -> bool {
        self.bits.iter().all(FourState::is_known)
    }

    pub(super) fn require_constant(&self) -> Result<()> {
        match self.is_constant() {
            true => Ok(()),
            false => Err(Error::new("a constant is needed here, not a net")
                .with_help("use numbers, and parameters that are declared above")),
        }
    }

    /// The value of a constant, with 0 for each x.
    pub(super) fn number(&self) -> BigInt {
        let digits: Vec<_> = self.bits.iter().map(|bit| u8::from(bit.value == Bit::ONE)).collect();
        let unsigned = BigUint::from_radix_le(&digits, 2).expect("the digits are binary");
        let is_negative = self.is_signed && digits.last() == Some(&1);
        BigInt::from(unsigned) - (BigInt::from(u8::from(is_negative)) << digits.len())
    }

    /// The value of a constant that fits an `integer`.
    pub(super) fn integer(&self) -> Result<i64> {
        self.require_constant()?;
        if !self.is_known() {
            return Err(Error::new("a number is needed here, not x or z"));
        }
        let is_negative = self.is_signed && self.bits.last().is_some_and(|it| it.value == Bit::ONE);
        let push = |value: i32, bit: &FourState| {
            value.checked_mul(2)?.checked_add(i32::from(bit.value == Bit::ONE))
        };
        let value = self.bits.iter().rev().try_fold(-i32::from(is_negative), push);
        value.map(i64::from).ok_or_else(|| Error::new("the number is too large for its place"))
    }
}
