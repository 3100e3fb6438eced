//! Arithmetic and comparison as plain ripple-carry gates. Bits stand least significant first.

use crate::design::{Bit, Module};
use crate::logic::Gate;

/// The nets and pins for one bit of each.
pub(super) const MULTIPLEXER_COST: usize = 9;
const ADDER_COST: usize = 15;

/// About how many nets and pins an operator takes, or else how many steps to fold its constants.
pub(super) fn cost(operator: &str, a: &[Bit], b: &[Bit]) -> usize {
    let nets = |bits: &[Bit]| bits.iter().filter_map(|bit| bit.wire()).count();
    let used = |bits: &[Bit]| bits.iter().filter(|&&bit| bit != Bit::ZERO).count();
    let steps = a.len() * used(b);
    match operator {
        "+" | "-" => ADDER_COST * nets(a).max(nets(b)),
        "*" if nets(a) + nets(b) > 0 => {
            steps.max(ADDER_COST * (used(a) * used(b)).min(a.len() * a.len() / 2))
        }
        // Each bit of an exponent takes a product of two numbers, in words of 64 bits.
        "**" => b.len() * a.len().div_ceil(64).pow(2),
        _ => steps.max(MULTIPLEXER_COST * used(a) * nets(b)),
    }
}

/// The sum, and the carry out of it.
pub(super) fn add(module: &mut Module, a: &[Bit], b: &[Bit], mut carry: Bit) -> (Vec<Bit>, Bit) {
    let full_adder = |(&a, &b): (&Bit, &Bit)| {
        let half = module.fold(Gate::Xor, &[a, b], false);
        let sum = module.fold(Gate::Xor, &[half, carry], false);
        let (generated, propagated) = (module.and(a, b), module.and(half, carry));
        carry = module.or(generated, propagated);
        sum
    };
    let sum = a.iter().zip(b).map(full_adder).collect();
    (sum, carry)
}

pub(super) fn subtract(module: &mut Module, a: &[Bit], b: &[Bit]) -> (Vec<Bit>, Bit) {
    let complement: Vec<_> = b.iter().map(|&bit| module.not(bit)).collect();
    add(module, a, &complement, Bit::ONE)
}

pub(super) fn multiply(module: &mut Module, a: &[Bit], b: &[Bit]) -> Vec<Bit> {
    let mut product = vec![Bit::ZERO; a.len()];
    for (index, &factor) in b.iter().enumerate().filter(|&(_, &factor)| factor != Bit::ZERO) {
        let row: Vec<_> = a[..a.len() - index].iter().map(|&bit| module.and(bit, factor)).collect();
        let (sum, _) = add(module, &product[index..], &row, Bit::ZERO);
        product[index..].copy_from_slice(&sum);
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
    for (index, &select) in amount.iter().enumerate().filter(|&(_, &select)| select != Bit::ZERO) {
        let distance = 1_usize << index.min(31);
        let source =
            |at: usize| if is_up { at.checked_sub(distance) } else { at.checked_add(distance) };
        let moved = |at| source(at).and_then(|at| bits.get(at).copied()).unwrap_or(fill);
        bits = (0..bits.len()).map(|at| module.choose(select, moved(at), bits[at])).collect();
    }
    bits
}

/// `<`, `<=`, `>` or `>=`. `a` and `b` have one width.
pub(super) fn order(
    module: &mut Module,
    operator: &str,
    mut a: Vec<Bit>,
    mut b: Vec<Bit>,
    is_signed: bool,
) -> Bit {
    if is_signed {
        let sign = a.len() - 1;
        std::mem::swap(&mut a[sign], &mut b[sign]);
    }
    let (a, b) = if matches!(operator, "<" | ">=") { (a, b) } else { (b, a) };
    let (_, is_at_least) = subtract(module, &a, &b);
    if operator.ends_with('=') { is_at_least } else { module.not(is_at_least) }
}
