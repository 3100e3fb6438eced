//! Sets of values as bit masks.

use std::fmt;
use std::ops::{BitAnd, BitOr, Sub};

use super::{Digits, Radix};

/// The values that a net may still take. Bit `v` stands for value `v`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ValueSet(pub(crate) u32);

impl ValueSet {
    pub(crate) const EMPTY: Self = Self(0);

    pub(crate) fn all(radix: Radix) -> Self {
        Self::between(0, radix.top())
    }

    pub(crate) fn only(value: u8) -> Self {
        Self(1 << value)
    }

    /// `low..=high`.
    pub(crate) fn between(low: u8, high: u8) -> Self {
        Self((u32::MAX << low) & (u32::MAX >> (31 - high)))
    }

    /// Visits each vector of `cube`, ascending, until one gives an error.
    pub(crate) fn each_vector<E>(
        cube: &[Self],
        mut visit: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(first) = cube.iter().map(|set| set.lowest()).collect::<Option<Vec<_>>>() else {
            return Ok(());
        };
        let mut vector = first.clone();
        loop {
            visit(&vector)?;
            let next = |at: usize| Some((at, (cube[at] - Self::between(0, vector[at])).lowest()?));
            let Some((at, value)) = (0..cube.len()).rev().find_map(next) else { return Ok(()) };
            vector[at] = value;
            vector[at + 1..].copy_from_slice(&first[at + 1..]);
        }
    }

    pub(crate) fn contains(self, value: u8) -> bool {
        self.0 >> value & 1 == 1
    }

    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(crate) fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    pub(crate) fn is_subset(self, other: Self) -> bool {
        (self - other).is_empty()
    }

    pub(crate) fn lowest(self) -> Option<u8> {
        (!self.is_empty()).then(|| self.0.trailing_zeros() as u8)
    }

    pub(crate) fn highest(self) -> Option<u8> {
        self.0.checked_ilog2().map(|value| value as u8)
    }

    /// The value, if there is exactly one.
    pub(crate) fn single(self) -> Option<u8> {
        self.lowest().filter(|_| self.len() == 1)
    }

    pub(crate) fn iter(mut self) -> impl Iterator<Item = u8> + Clone {
        std::iter::from_fn(move || {
            let value = self.lowest()?;
            self.0 &= self.0 - 1;
            Some(value)
        })
    }

    /// The longest runs of consecutive values, ascending, as `(low, high)`.
    pub(crate) fn runs(mut self) -> impl Iterator<Item = (u8, u8)> {
        std::iter::from_fn(move || {
            let low = self.lowest()?;
            let high = low + (self.0 >> low).trailing_ones() as u8 - 1;
            self = self - Self::between(low, high);
            Some((low, high))
        })
    }
}

impl FromIterator<u8> for ValueSet {
    fn from_iter<I: IntoIterator<Item = u8>>(values: I) -> Self {
        Self(values.into_iter().fold(0, |mask, value| mask | 1 << value))
    }
}

impl BitAnd for ValueSet {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for ValueSet {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl Sub for ValueSet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl ValueSet {
    /// `2` for one value, `{0,1,2}` for any other number.
    pub(crate) fn text(self, digits: Digits) -> String {
        let symbols: Vec<_> = self.iter().map(|value| digits.symbol(value).to_string()).collect();
        if let [only] = &symbols[..] { only.clone() } else { format!("{{{}}}", symbols.join(",")) }
    }
}

impl fmt::Display for ValueSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(Digits::Plain))
    }
}
