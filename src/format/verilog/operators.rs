//! Arithmetic and comparison as plain ripple-carry gates. Bits stand least significant first.

use super::expression::Value;
use super::unsupported;
use crate::design::{Bit, Module};
use crate::limits::Budget;
use crate::logic::Gate;
use crate::{Error, Result};

pub(super) fn invert(module: &mut Module, bits: &[Bit]) -> Vec<Bit> {
    bits.iter().map(|&bit| module.not(bit)).collect()
}

/// The sum, and the carry out of it.
fn add(module: &mut Module, a: &[Bit], b: &[Bit], mut carry: Bit) -> (Vec<Bit>, Bit) {
    let place = |(&a, &b): (&Bit, &Bit)| {
        let half = module.fold(Gate::Xor, &[a, b], false);
        let sum = module.fold(Gate::Xor, &[half, carry], false);
        let (generated, propagated) = (module.and(a, b), module.and(half, carry));
        carry = module.or(generated, propagated);
        sum
    };
    let sum = a.iter().zip(b).map(place).collect();
    (sum, carry)
}

fn subtract(module: &mut Module, a: &[Bit], b: &[Bit]) -> (Vec<Bit>, Bit) {
    let complement = invert(module, b);
    add(module, a, &complement, Bit::ONE)
}

fn multiply(module: &mut Module, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
    let mut product = vec![Bit::ZERO; a.len()];
    for (place, &factor) in b.iter().enumerate().filter(|&(_, &factor)| factor != Bit::ZERO) {
        let row: Vec<_> = a[..a.len() - place].iter().map(|&bit| module.and(bit, factor)).collect();
        let (sum, _) = add(module, &product[place..], &row, Bit::ZERO);
        product[place..].copy_from_slice(&sum);
    }
    product
}

/// One row of multiplexers for each bit of `amount`. `fill` enters at the end that is left empty.
pub(super) fn shift(
    module: &mut Module,
    mut bits: Vec<Bit>,
    amount: &[Bit],
    is_up: bool,
    fill: Bit,
) -> Vec<Bit> {
    for (place, &select) in amount.iter().enumerate().filter(|&(_, &select)| select != Bit::ZERO) {
        let distance = 1_usize << place.min(31);
        let source =
            |at: usize| if is_up { at.checked_sub(distance) } else { at.checked_add(distance) };
        let moved = |at| source(at).and_then(|at| bits.get(at).copied()).unwrap_or(fill);
        bits = (0..bits.len()).map(|at| module.choose(select, moved(at), bits[at])).collect();
    }
    bits
}

pub(super) fn equal(module: &mut Module, a: &[Bit], b: &[Bit], is_inverted: bool) -> Bit {
    let same = |(&a, &b): (&Bit, &Bit)| module.fold(Gate::Xor, &[a, b], true);
    let same: Vec<_> = a.iter().zip(b).map(same).collect();
    module.fold(Gate::Min, &same, is_inverted)
}

/// `a` and `b` have one width.
pub(super) fn compare(
    module: &mut Module,
    operator: &str,
    mut a: Vec<Bit>,
    mut b: Vec<Bit>,
    is_signed: bool,
) -> Bit {
    if operator.starts_with(['=', '!']) {
        return equal(module, &a, &b, operator.starts_with('!'));
    }
    if is_signed {
        let sign = a.len() - 1;
        std::mem::swap(&mut a[sign], &mut b[sign]);
    }
    let (a, b) = if matches!(operator, "<" | ">=") { (a, b) } else { (b, a) };
    let (_, is_at_least) = subtract(module, &a, &b);
    if operator.ends_with('=') { is_at_least } else { module.not(is_at_least) }
}

/// The result has the width of `left`, and so has `right` unless it is a shift or an exponent.
pub(super) fn arithmetic(
    module: &mut Module,
    operator: &str,
    left: Value,
    right: Value,
    budget: &mut Budget,
) -> Result<Vec<Bit>> {
    let width = left.bits.len();
    if !matches!(operator, "+" | "-") {
        budget.spend(
            width.saturating_mul(right.bits.iter().filter(|&&bit| bit != Bit::ZERO).count()),
        )?;
    }
    Ok(match operator {
        "+" => add(module, &left.bits, &right.bits, Bit::ZERO).0,
        "-" => subtract(module, &left.bits, &right.bits).0,
        "*" => multiply(module, &left.bits, &right.bits),
        "<<" | "<<<" => shift(module, left.bits, &right.bits, true, Bit::ZERO),
        ">>" | ">>>" => {
            let fill =
                if operator == ">>>" && left.is_signed { left.bits[width - 1] } else { Bit::ZERO };
            shift(module, left.bits, &right.bits, false, fill)
        }
        _ if !left.is_constant() || !right.is_constant() => {
            return Err(unsupported(&format!("`{operator}` on nets")));
        }
        _ => {
            let (a, b) = (left.integer()?, right.integer()?);
            let result = match operator {
                "/" => a.checked_div(b),
                "%" => a.checked_rem(b),
                _ => u32::try_from(b).ok().and_then(|b| a.checked_pow(b)),
            };
            let result =
                result.ok_or_else(|| Error::new(format!("{a} {operator} {b} has no value")))?;
            (0..width).map(|at| Bit::Constant(result >> at.min(63) & 1 == 1)).collect()
        }
    })
}
