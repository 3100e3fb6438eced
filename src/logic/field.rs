//! Galois fields of up to 32 elements.

use super::Radix;

/// GF(m). A value's digits in the prime's base are the coefficients of a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    prime: u8,
    order: u8,
    /// The modulus without its leading term, written as a value.
    modulus_tail: u8,
}

impl Field {
    /// The field with `radix` elements; there is one only for a prime power.
    pub(crate) fn of(radix: Radix) -> Option<Self> {
        let order = radix.count() as u8;
        let (prime, modulus_tail) = match order {
            4 | 8 | 16 => (2, 0b11), // x^n + x + 1
            32 => (2, 0b101),        // x^5 + x^2 + 1
            9 => (3, 1),             // x^2 + 1
            27 => (3, 2 * 3 + 1),    // x^3 + 2x + 1
            25 => (5, 2),            // x^2 + 2
            _ if (2..order).all(|divisor| !order.is_multiple_of(divisor)) => (order, 0),
            _ => return None,
        };
        Some(Self { prime, order, modulus_tail })
    }

    pub(crate) fn add(self, a: u8, b: u8) -> u8 {
        self.add_multiple(a, b, 1)
    }

    pub(crate) fn sub(self, a: u8, b: u8) -> u8 {
        self.add_multiple(a, b, self.prime - 1)
    }

    /// Horner's rule over the coefficients of `b`.
    pub(crate) fn mul(self, a: u8, b: u8) -> u8 {
        let mut product = 0;
        let mut weight = self.order / self.prime;
        while weight > 0 {
            product = self.add_multiple(self.times_x(product), a, b / weight % self.prime);
            weight /= self.prime;
        }
        product
    }

    fn times_x(self, a: u8) -> u8 {
        let leading_weight = self.order / self.prime;
        let overflow = self.add_multiple(0, self.modulus_tail, a / leading_weight);
        self.sub(a % leading_weight * self.prime, overflow)
    }

    /// `a + scalar * b`, coefficient by coefficient.
    fn add_multiple(self, a: u8, b: u8, scalar: u8) -> u8 {
        let [a, b, scalar, prime] = [a, b, scalar, self.prime].map(u32::from);
        let (mut sum, mut weight) = (0, 1);
        while weight < u32::from(self.order) {
            sum += (a / weight + scalar * (b / weight)) % prime * weight;
            weight *= prime;
        }
        sum as u8
    }
}
