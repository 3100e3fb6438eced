//! A dense matrix of bits, such as which patterns detect which faults.

use rayon::prelude::*;

/// Rows of equal length, each a whole number of words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct BitMatrix {
    rows: usize,
    columns: usize,
    words: Vec<u64>,
}

impl BitMatrix {
    /// All bits clear.
    pub(crate) fn new(rows: usize, columns: usize) -> Self {
        Self { rows, columns, words: vec![0; rows * columns.div_ceil(64)] }
    }

    /// `ones` gives the columns that are set in a row. The rows are made in parallel.
    pub(crate) fn from_rows(
        rows: usize,
        columns: usize,
        ones: impl Fn(usize) -> Vec<usize> + Sync,
    ) -> Self {
        let mut matrix = Self::new(rows, columns);
        let rows = matrix.words.par_chunks_mut(columns.div_ceil(64).max(1)).enumerate();
        rows.for_each(|(row, words)| {
            ones(row).into_iter().for_each(|column| words[column / 64] |= 1 << (column % 64));
        });
        matrix
    }

    pub(crate) fn row_count(&self) -> usize {
        self.rows
    }

    pub(crate) fn column_count(&self) -> usize {
        self.columns
    }

    pub(crate) fn row(&self, row: usize) -> &[u64] {
        let width = self.columns.div_ceil(64);
        &self.words[row * width..][..width]
    }

    pub(crate) fn row_mut(&mut self, row: usize) -> &mut [u64] {
        let width = self.columns.div_ceil(64);
        &mut self.words[row * width..][..width]
    }

    pub(crate) fn get(&self, row: usize, column: usize) -> bool {
        self.row(row)[column / 64] >> (column % 64) & 1 == 1
    }

    pub(crate) fn set(&mut self, row: usize, column: usize, bit: bool) {
        let word = &mut self.row_mut(row)[column / 64];
        *word = *word & !(1 << (column % 64)) | u64::from(bit) << (column % 64);
    }

    /// Sets the bits of a row that are set in `words`.
    pub(crate) fn merge_into_row(&mut self, row: usize, words: &[u64]) {
        self.row_mut(row).iter_mut().zip(words).for_each(|(own, word)| *own |= word);
    }

    pub(crate) fn transposed(&self) -> Self {
        let mut transposed = Self::new(self.columns, self.rows);
        for row in 0..self.rows {
            self.ones(row).for_each(|column| transposed.set(column, row, true));
        }
        transposed
    }

    /// The columns that are set in a row, ascending.
    pub(crate) fn ones(&self, row: usize) -> impl Iterator<Item = usize> + Clone {
        ones(self.row(row).iter().copied())
    }

    /// For each row, the first of `columns` that is set in it.
    pub(crate) fn firsts_among(&self, columns: &[usize]) -> impl Iterator<Item = Option<usize>> {
        let mut mask = Self::new(1, self.columns);
        columns.iter().for_each(|&column| mask.set(0, column, true));
        (0..self.rows).map(move |row| {
            ones(self.row(row).iter().zip(mask.row(0)).map(|(own, mask)| own & mask)).next()
        })
    }

    pub(crate) fn count_ones(&self, row: usize) -> usize {
        self.row(row).iter().map(|word| word.count_ones() as usize).sum()
    }
}

/// The indices of the set bits in a run of words, ascending.
pub(crate) fn ones(
    words: impl Iterator<Item = u64> + Clone,
) -> impl Iterator<Item = usize> + Clone {
    words.enumerate().flat_map(|(index, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
            word &= word - 1;
            Some(64 * index + bit)
        })
    })
}
