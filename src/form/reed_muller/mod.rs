//! Reed-Muller circuits and their tests, after Dubrova and Muzio, "Easily Testable Multiple-Valued
//! Logic Circuits Derived from Reed-Muller Circuits", and for radix 2 after Reddy.
//!
//! A field has no zero divisors, so a multiplier passes every change of one input while the others
//! are not 0, and an adder always does. A few fixed vectors therefore test every internal line.
//! Only on an input stem can a change take several paths and cancel.

mod build;
mod polynomial;
mod recognise;

pub(super) use build::build;
use polynomial::{Arithmetic, Polynomial};

use crate::Circuit;
use crate::circuit::Net;
use crate::logic::Radix;

/// A circuit that is known to be in the form.
pub(crate) struct ReedMuller<'a> {
    circuit: &'a Circuit,
    field: Arithmetic,
    is_test_input: Vec<bool>,
    /// One for each output, over all inputs.
    polynomials: Vec<Polynomial>,
}

impl ReedMuller<'_> {
    /// The inputs that head no cascade; their number is the `n` of the bounds.
    pub(crate) fn variables(&self) -> impl Iterator<Item = Net> {
        self.circuit.inputs().filter(|input| !self.is_test_input[input.index()])
    }

    pub(crate) fn is_binary(&self) -> bool {
        self.field.radix == Radix::BINARY
    }

    /// The tests of every stuck-at fault on an internal line, whatever the function: four, and at
    /// radix 2 one more for each variable.
    pub(crate) fn universal_tests(&self) -> impl Iterator<Item = Vec<u8>> {
        let vector = |(test, other): (u8, u8)| -> Vec<u8> {
            self.is_test_input.iter().map(|&is_test| if is_test { test } else { other }).collect()
        };
        let last = if self.is_binary() { (1, 1) } else { (0, self.field.radix.top()) };
        let four = [(0, 0), (0, 1), (1, 0), last].map(vector);
        let walking = self.variables().filter(|_| self.is_binary()).map(move |variable| {
            let mut test = vector((0, 1));
            test[variable.index()] = 0;
            test
        });
        // With one variable or none, or with no cascade, some of them coincide.
        let tests = four.clone().into_iter().chain(walking).enumerate();
        tests.filter_map(move |(index, test)| {
            (!four[..index.min(4)].contains(&test)).then_some(test)
        })
    }

    /// Two vectors that differ only in `input` and get different responses. Together they detect
    /// every stuck-at fault on its stem. There are none only if no output depends on the input.
    ///
    /// The paper takes a term of the input with the fewest other variables, sets all the rest to 0,
    /// and tries the values of those few until the remaining terms do not cancel. Here they are
    /// fixed one by one, each to a value that leaves a polynomial other than 0. Such a value always
    /// exists, so no choice is ever undone.
    pub(crate) fn input_pair(&self, input: Net) -> Option<[Vec<u8>; 2]> {
        let input = input.index();
        let has = |monomial: &[(usize, u8)], variable| monomial.iter().any(|&(x, _)| x == variable);
        let (polynomial, shortest) = (self.polynomials.iter())
            .flat_map(|polynomial| polynomial.0.keys().map(move |monomial| (polynomial, monomial)))
            .filter(|(_, monomial)| has(monomial, input))
            .min_by_key(|(_, monomial)| monomial.len())?;
        let mut paths = polynomial.clone();
        paths.0.retain(|term, _| has(term, input) && term.iter().all(|&(x, _)| has(shortest, x)));
        let mut vector = vec![0; self.circuit.input_count()];
        for &(variable, _) in shortest {
            (vector[variable], paths) = (self.field.radix.values())
                .map(|value| (value, paths.substituted(variable, value, &self.field)))
                .find(|(_, rest)| !rest.0.is_empty())
                .expect("a polynomial other than 0 is not 0 everywhere");
        }
        let mut at_zero = vector.clone();
        at_zero[input] = 0;
        Some([at_zero, vector])
    }
}

#[cfg(test)]
mod tests;
