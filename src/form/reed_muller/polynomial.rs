//! Polynomials over a Galois field, and the fast Reed-Muller transform that finds them.
//!
//! Every function over GF(m) is exactly one polynomial with exponents below `m`. In one variable,
//! `f = c0 + c1 x + ...` has `c0 = f(0)` and `cj = -sum f(a) a^(m-1-j)`, summed over all values `a`.
//! With `n` variables, the transform works on the truth table as an FFT does:
//!
//! 1. Take each column: the `m` rows that differ only in the first variable.
//! 2. Fill its don't-cares by interpolation, and replace its values with its coefficients.
//! 3. Do the same along each further variable.
//!
//! That takes `n m^(n+1)` steps. The coefficient of a product of powers then stands in the row
//! whose values are its exponents.

use std::collections::BTreeMap;

use crate::form::table::Table;
use crate::logic::{DONT_CARE, Field, Radix};

/// A field with its operations tabulated.
pub(super) struct Arithmetic {
    pub(super) radix: Radix,
    field: Field,
    sums: Vec<u8>,
    products: Vec<u8>,
}

impl Arithmetic {
    pub(super) fn of(radix: Radix) -> Option<Self> {
        let field = Field::of(radix)?;
        let table = |operation: fn(Field, u8, u8) -> u8| {
            let row = |a| radix.values().map(move |b| operation(field, a, b));
            radix.values().flat_map(row).collect()
        };
        Some(Self { radix, field, sums: table(Field::add), products: table(Field::mul) })
    }

    pub(super) fn add(&self, a: u8, b: u8) -> u8 {
        self.sums[usize::from(a) * self.radix.count() + usize::from(b)]
    }

    pub(super) fn mul(&self, a: u8, b: u8) -> u8 {
        self.products[usize::from(a) * self.radix.count() + usize::from(b)]
    }

    fn power(&self, base: u8, exponent: u8) -> u8 {
        (0..exponent).fold(1, |power, _| self.mul(power, base))
    }

    /// Row `j` gives coefficient `j` from the values.
    fn transform(&self) -> Vec<Vec<u8>> {
        let weight = |j: u8, a: u8| match j {
            0 => u8::from(a == 0),
            _ => self.field.sub(0, self.power(a, self.radix.top() - j)),
        };
        self.radix.values().map(|j| self.radix.values().map(|a| weight(j, a)).collect()).collect()
    }

    /// Fills the don't-cares of a column from the polynomial of least degree through the rest, by
    /// Newton's interpolation.
    fn interpolate(&self, column: &mut [u8]) {
        // The values of the polynomial so far, and of the one that is 0 at all points used so far.
        let (mut fit, mut basis) = (vec![0; column.len()], vec![1; column.len()]);
        for (point, &value) in (0..).zip(&*column).filter(|&(_, &value)| value != DONT_CARE) {
            let inverse = self.power(basis[usize::from(point)], self.radix.top() - 1);
            let scale = self.mul(self.field.sub(value, fit[usize::from(point)]), inverse);
            for (x, (fit, basis)) in (0..).zip(fit.iter_mut().zip(&mut basis)) {
                *fit = self.add(*fit, self.mul(scale, *basis));
                *basis = self.mul(*basis, self.field.sub(x, point));
            }
        }
        column.copy_from_slice(&fit);
    }

    /// The coefficient of each product of powers, at the row that its exponents spell.
    ///
    /// Don't-cares are filled in two ways, for the least degree and with zeros, and the result with
    /// fewer terms is kept.
    pub(super) fn coefficients(&self, table: &Table) -> Vec<u8> {
        let zero_filled = |values: &[u8]| -> Vec<u8> {
            values.iter().map(|&value| if value == DONT_CARE { 0 } else { value }).collect()
        };
        let plain = self.transformed(zero_filled(&table.values));
        if !table.values.contains(&DONT_CARE) {
            return plain;
        }
        let fitted = zero_filled(&self.transformed(table.values.clone()));
        let terms = |coefficients: &Vec<u8>| coefficients.iter().filter(|&&c| c != 0).count();
        std::cmp::min_by_key(fitted, plain, terms)
    }

    /// A column of nothing but don't-cares stays so: its coefficients are free too.
    fn transformed(&self, mut values: Vec<u8>) -> Vec<u8> {
        let (m, transform) = (self.radix.count(), self.transform());
        let mut column = vec![0; m];
        let mut stride = 1;
        while stride < values.len() {
            for block in values.chunks_mut(stride * m) {
                for first in 0..stride {
                    (0..m).for_each(|a| column[a] = block[first + a * stride]);
                    match column.iter().filter(|&&value| value == DONT_CARE).count() {
                        0 => {}
                        open if open == m => continue,
                        _ => self.interpolate(&mut column),
                    }
                    for (j, weights) in transform.iter().enumerate() {
                        let terms = weights.iter().zip(&column).map(|(&w, &v)| self.mul(w, v));
                        block[first + j * stride] = terms.fold(0, |sum, term| self.add(sum, term));
                    }
                }
            }
            stride *= m;
        }
        values
    }
}

/// Variables, ascending, each with an exponent from 1 to `m - 1`.
pub(super) type Monomial = Vec<(usize, u8)>;

/// The coefficients that are not 0. A function has exactly one such polynomial.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Polynomial(pub(super) BTreeMap<Monomial, u8>);

impl Polynomial {
    pub(super) fn add(&mut self, monomial: Monomial, coefficient: u8, field: &Arithmetic) {
        let sum = field.add(self.0.remove(&monomial).unwrap_or(0), coefficient);
        if sum != 0 {
            self.0.insert(monomial, sum);
        }
    }

    pub(super) fn substituted(&self, variable: usize, value: u8, field: &Arithmetic) -> Self {
        let mut result = Self::default();
        for (monomial, &coefficient) in &self.0 {
            let (fixed, rest): (Monomial, _) = monomial.iter().partition(|&&(x, _)| x == variable);
            let factor = fixed.first().map_or(1, |&(_, exponent)| field.power(value, exponent));
            result.add(rest, field.mul(coefficient, factor), field);
        }
        result
    }
}
