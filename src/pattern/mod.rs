//! Input patterns and their responses, and cubes of value sets.

mod cube;
mod mutation;
mod periodic;
mod random;

pub(crate) use cube::Cube;
pub(crate) use mutation::Mutation;
pub(crate) use periodic::periodic;
pub(crate) use random::WeightedRandom;

use crate::logic::{DONT_CARE, Radix, digit};
use crate::{Error, Result};

/// Rows of values of one width: a circuit's input patterns, or its responses to them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Patterns {
    width: usize,
    len: usize,
    values: Vec<u8>,
}

impl Patterns {
    /// The value that stands for `x`: any value will do, or the value is unknown.
    pub const DONT_CARE: u8 = DONT_CARE;

    /// No rows yet, each to have `width` values.
    pub fn new(width: usize) -> Self {
        Self { width, len: 0, values: Vec::new() }
    }

    /// These rows. It is an error if one does not have `width` values.
    pub fn try_from_rows<R: AsRef<[u8]>>(
        width: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<Self> {
        let mut patterns = Self::new(width);
        for row in rows {
            let (number, own) = (patterns.len + 1, row.as_ref().len());
            if own != width {
                return Err(Error::new(format!("row {number} has {own} values, not {width}")));
            }
            patterns.push(row.as_ref());
        }
        Ok(patterns)
    }

    /// Adds a row.
    ///
    /// # Panics
    /// If the row does not have [`Self::width`] values.
    pub fn push(&mut self, row: &[u8]) {
        assert_eq!(row.len(), self.width, "a row has one value for each column");
        self.values.extend_from_slice(row);
        self.len += 1;
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The number of values in each row.
    pub fn width(&self) -> usize {
        self.width
    }

    /// Each row in turn.
    pub fn rows(&self) -> impl DoubleEndedIterator<Item = &[u8]> + ExactSizeIterator + Clone {
        (0..self.len).map(|index| self.row(index))
    }

    /// All values, row after row.
    pub fn values(&self) -> &[u8] {
        &self.values
    }

    pub(crate) fn from_rows<R: AsRef<[u8]>>(
        width: usize,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let mut patterns = Self::new(width);
        patterns.extend(rows);
        patterns
    }

    pub(crate) fn extend<R: AsRef<[u8]>>(&mut self, rows: impl IntoIterator<Item = R>) {
        let rows = rows.into_iter();
        self.reserve(rows.size_hint().0);
        rows.for_each(|row| self.push(row.as_ref()));
    }

    /// The rows of one part after another.
    pub(crate) fn concat(width: usize, parts: &[Self]) -> Self {
        let mut patterns = Self::new(width);
        patterns.reserve(parts.iter().map(Self::len).sum());
        parts.iter().for_each(|part| patterns.extend(part.rows()));
        patterns
    }

    /// Makes room for so many more rows.
    pub(crate) fn reserve(&mut self, rows: usize) {
        self.values.reserve(rows * self.width);
    }

    pub(crate) fn row(&self, index: usize) -> &[u8] {
        &self.values[index * self.width..][..self.width]
    }

    pub(crate) fn row_mut(&mut self, index: usize) -> &mut [u8] {
        &mut self.values[index * self.width..][..self.width]
    }

    /// The rows at these indices, in that order.
    pub(crate) fn select(&self, indices: impl IntoIterator<Item = usize>) -> Self {
        Self::from_rows(self.width, indices.into_iter().map(|index| self.row(index)))
    }

    /// The rows that `is_kept` marks. Each of `indices`, which name such rows, becomes its index there.
    pub(crate) fn kept<'a>(
        &self,
        is_kept: &[bool],
        indices: impl IntoIterator<Item = &'a mut u32>,
    ) -> Self {
        let (mut kept, mut new_indices) = (Vec::new(), Vec::with_capacity(self.len));
        for (index, &is_kept) in is_kept.iter().enumerate() {
            new_indices.push(kept.len() as u32);
            kept.extend(is_kept.then_some(index));
        }
        indices.into_iter().for_each(|index| *index = new_indices[*index as usize]);
        self.select(kept)
    }

    /// Removes the rows from `first` on, and returns them.
    pub(crate) fn split_off(&mut self, first: usize) -> Self {
        let (values, len) = (self.values.split_off(first * self.width), self.len - first);
        self.len = first;
        Self { values, len, ..*self }
    }

    /// The first of each set of equal rows.
    pub(crate) fn distinct(&self) -> Self {
        let mut seen = rustc_hash::FxHashSet::default();
        Self::from_rows(self.width, self.rows().filter(|&row| seen.insert(row)))
    }

    pub(crate) fn has_dont_cares(&self) -> bool {
        self.values.contains(&DONT_CARE)
    }

    /// The same rows with 0 for each don't-care.
    pub(crate) fn zero_filled(&self) -> Self {
        let values = self.values.iter().map(|&value| if value == DONT_CARE { 0 } else { value });
        Self { values: values.collect(), ..*self }
    }

    /// Makes a don't-care of each value that is one in `other`, which has the same shape.
    pub(crate) fn hide_dont_cares_of(&mut self, other: &Self) {
        let pairs = self.values.iter_mut().zip(&other.values);
        pairs.filter(|&(_, &other)| other == DONT_CARE).for_each(|(value, _)| *value = DONT_CARE);
    }

    /// Refuses rows that are not vectors over `radices`. Don't-cares pass.
    pub(crate) fn require_over(&self, radices: &[Radix]) -> Result<()> {
        if self.width != radices.len() {
            let (width, wanted) = (self.width, radices.len());
            return Err(Error::mismatch(format!(
                "the rows have {width} values, but the circuit needs {wanted}"
            )));
        }
        // With no early exit within a row, the compiler vectorises this.
        let is_wrong =
            |(&value, radix): (&u8, &Radix)| (value > radix.top()) & (value != DONT_CARE);
        match self
            .rows()
            .position(|row| row.iter().zip(radices).fold(false, |any, pair| any | is_wrong(pair)))
        {
            None => Ok(()),
            Some(row) => {
                Err(Error::new(format!("row {} has a value that is out of range", row + 1)))
            }
        }
    }
}

/// A row as digits.
pub(crate) fn digits(row: &[u8]) -> String {
    row.iter().map(|&value| digit(value)).collect()
}
