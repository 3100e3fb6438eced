//! The operators on bits that may be x, by the tables of IEEE 1364, clause 5.1.
//!
//! The value rail is built as if every x were 0. The unknown rail folds to nothing where no operand
//! can be x, and is swept away where no `if`, `case` or `===` reads it.

use num_bigint::BigInt;

use super::operators;
use super::unsupported;
use super::value::{FourState, Value, values};
use crate::Result;
use crate::design::{Bit, Module};
use crate::limits::Budget;
use crate::logic::Gate;

/// Which digits of a `case` match any other.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wildcards {
    None,
    Z,
    XAndZ,
}

impl Wildcards {
    /// Whether the bit is always a wildcard.
    pub(super) fn cover(self, bit: &FourState) -> bool {
        match self {
            Self::None => false,
            Self::Z => bit.is_floating,
            Self::XAndZ => bit.unknown == Bit::ONE,
        }
    }
}

fn any_unknown<'a>(module: &mut Module, bits: impl IntoIterator<Item = &'a FourState>) -> Bit {
    let unknowns = bits.into_iter().filter(|bit| !bit.is_known()).map(|bit| bit.unknown);
    let unknowns: Vec<_> = unknowns.collect();
    module.aside(|module| module.fold(Gate::Max, &unknowns, false))
}

/// As [`Module::fold`]. An AND or an OR is known if one input decides it.
pub(super) fn fold(
    module: &mut Module,
    gate: Gate,
    bits: &[FourState],
    is_inverted: bool,
) -> FourState {
    let value = module.fold(gate.clone(), &values(bits), is_inverted);
    let mut unknown = any_unknown(module, bits);
    if unknown == Bit::ZERO {
        return FourState::known(value);
    }
    if gate == Gate::Xor {
        let is_passed_on = bits.iter().any(|bit| (bit.value, bit.unknown) == (value, unknown));
        return FourState::new(value, unknown, is_passed_on && bits.iter().all(|it| it.is_masked));
    }
    module.aside(|module| {
        let leaves_open = |bit: &FourState| {
            let is_neutral = if gate == Gate::Min { bit.value } else { module.not(bit.value) };
            module.or(is_neutral, bit.unknown)
        };
        let open: Vec<_> = bits.iter().map(leaves_open).chain([unknown]).collect();
        unknown = module.fold(Gate::Min, &open, false);
    });
    FourState::new(value, unknown, !is_inverted && bits.iter().all(|bit| bit.is_masked))
}

pub(super) fn invert(module: &mut Module, bits: &[FourState]) -> Vec<FourState> {
    bits.iter().map(|bit| FourState::new(module.not(bit.value), bit.unknown, false)).collect()
}

/// Whether an `if` takes its first branch, which x does not.
pub(super) fn holds(module: &mut Module, bit: FourState) -> Bit {
    if bit.is_masked {
        return bit.value;
    }
    module.aside(|module| {
        let is_known = module.not(bit.unknown);
        module.and(bit.value, is_known)
    })
}

/// `select ? then : otherwise`, whose `value` is built already. With an unknown `select`, it is
/// known where the two agree.
pub(super) fn chosen(
    module: &mut Module,
    value: Bit,
    select: FourState,
    [then, otherwise]: [FourState; 2],
) -> FourState {
    module.aside(|module| {
        let mut unknown = module.choose(select.value, then.unknown, otherwise.unknown);
        if !select.is_known() {
            let differ = module.fold(Gate::Xor, &[then.value, otherwise.value], false);
            let merged = module.fold(Gate::Max, &[differ, then.unknown, otherwise.unknown], false);
            unknown = module.choose(select.unknown, merged, unknown);
        }
        FourState::new(value, unknown, select.is_known() && then.is_masked && otherwise.is_masked)
    })
}

/// `===`, or the match of a `case` label. Neither is ever x.
pub(super) fn identical(
    module: &mut Module,
    [a, b]: [&[FourState]; 2],
    wildcards: Wildcards,
    is_inverted: bool,
) -> Bit {
    let pairs = a.iter().zip(b).filter(|(a, b)| !wildcards.cover(a) && !wildcards.cover(b));
    let same = |(a, b): (&FourState, &FourState)| {
        if a.is_floating || b.is_floating {
            return Bit::Constant(a.is_floating == b.is_floating);
        }
        let equal = module.fold(Gate::Xor, &[a.value, b.value], true);
        module.aside(|module| {
            let either = module.or(a.unknown, b.unknown);
            let both = module.and(a.unknown, b.unknown);
            module.choose(
                either,
                if wildcards == Wildcards::XAndZ { Bit::ONE } else { both },
                equal,
            )
        })
    };
    let same: Vec<_> = pairs.map(same).collect();
    module.fold(Gate::Min, &same, is_inverted)
}

/// `a` and `b` have one width.
pub(super) fn compare(
    module: &mut Module,
    operator: &str,
    [a, b]: [&[FourState]; 2],
    is_signed: bool,
) -> FourState {
    if let "==" | "!=" = operator {
        let same = a.iter().zip(b).map(|(&a, &b)| fold(module, Gate::Xor, &[a, b], true));
        let same: Vec<_> = same.collect();
        return fold(module, Gate::Min, &same, operator == "!=");
    }
    let value = operators::order(module, operator, values(a), values(b), is_signed);
    FourState::new(value, any_unknown(module, a.iter().chain(b)), false)
}

/// `bits[index]`, which is x past either end.
pub(super) fn select(module: &mut Module, bits: &[FourState], index: &Value) -> FourState {
    let mut chosen = shift(module, bits, &index.bits, false, FourState::X)[0];
    if let (true, Some(sign)) = (index.is_signed, index.bits.last()) {
        let unknown = module.aside(|module| module.or(chosen.unknown, sign.value));
        chosen =
            FourState::new(chosen.value, unknown, chosen.is_masked && unknown == chosen.unknown);
    }
    chosen
}

fn shift(
    module: &mut Module,
    bits: &[FourState],
    amount: &[FourState],
    is_up: bool,
    fill: FourState,
) -> Vec<FourState> {
    let distance = values(amount);
    let shifted = operators::shift(module, values(bits), &distance, is_up, fill.value);
    let spoilt = any_unknown(module, amount);
    let is_masked = spoilt == Bit::ZERO && fill.is_masked && bits.iter().all(|it| it.is_masked);
    module.aside(|module| {
        let mut unknowns: Vec<_> = bits.iter().map(|bit| bit.unknown).collect();
        if !fill.is_known() || !bits.iter().all(FourState::is_known) {
            unknowns = operators::shift(module, unknowns, &distance, is_up, fill.unknown);
        }
        let bit = |(value, unknown)| FourState::new(value, module.or(unknown, spoilt), is_masked);
        shifted.into_iter().zip(unknowns).map(bit).collect()
    })
}

/// The result has the width of `left`, and so has `right` unless it is a shift or an exponent.
/// Shifts aside, one unknown bit makes all of it x.
pub(super) fn arithmetic(
    module: &mut Module,
    operator: &str,
    left: &Value,
    right: &Value,
    budget: &mut Budget,
) -> Result<Vec<FourState>> {
    let (a, b) = (values(&left.bits), values(&right.bits));
    budget.spend(operators::cost(operator, &a, &b))?;
    let result = match operator {
        "<<" | "<<<" => return Ok(shift(module, &left.bits, &right.bits, true, FourState::ZERO)),
        ">>" | ">>>" => {
            let sign = left.bits.last().filter(|_| operator == ">>>" && left.is_signed);
            let fill = sign.copied().unwrap_or(FourState::ZERO);
            return Ok(shift(module, &left.bits, &right.bits, false, fill));
        }
        "+" => operators::add(module, &a, &b, Bit::ZERO).0,
        "-" => operators::subtract(module, &a, &b).0,
        "*" => operators::multiply(module, &a, &b),
        _ if !left.is_constant() || !right.is_constant() => {
            return Err(unsupported(&format!("`{operator}` on nets")));
        }
        _ => match of_constants(operator, left, right) {
            Some(number) => values(&Value::of_number(&number, a.len(), false).bits),
            None => return Ok(vec![FourState::X; a.len()]),
        },
    };
    let unknown = any_unknown(module, left.bits.iter().chain(&right.bits));
    Ok(result.into_iter().map(|value| FourState::new(value, unknown, false)).collect())
}

/// `/`, `%` or `**`, unless the result is x.
fn of_constants(operator: &str, left: &Value, right: &Value) -> Option<BigInt> {
    let (a, b, zero, one) = (left.number(), right.number(), BigInt::ZERO, BigInt::from(1));
    match operator {
        "/" => (b != zero).then(|| a / b),
        "%" => (b != zero).then(|| a % b),
        _ if b >= zero => Some(a.modpow(&b, &(one << left.bits.len()))),
        _ if a == zero => None,
        _ if a.magnitude() == one.magnitude() => Some(if b.bit(0) { a } else { one }),
        _ => Some(zero),
    }
}
