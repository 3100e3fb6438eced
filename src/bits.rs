//! A dense matrix of bits, such as which patterns detect which faults.

use rayon::prelude::*;

/// Rows of equal length, each a whole number of words.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
        for (word, first) in (0..self.rows).step_by(64).enumerate() {
            for own_word in 0..self.columns.div_ceil(64) {
                let mut square = [0; 64];
                let rows = square.iter_mut().zip(first..self.rows);
                rows.for_each(|(bits, row)| *bits = self.row(row)[own_word]);
                transpose(&mut square);
                for (column, bits) in (64 * own_word..self.columns).zip(square) {
                    transposed.row_mut(column)[word] = bits;
                }
            }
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

/// Swaps two quarters of the square, then two of each quarter, and so on.
fn transpose(square: &mut [u64; 64]) {
    let mut low_bits = u64::MAX;
    for half in [32, 16, 8, 4, 2, 1] {
        low_bits ^= low_bits << half;
        for rows in square.chunks_exact_mut(2 * half) {
            let (upper, lower) = rows.split_at_mut(half);
            for (upper, lower) in upper.iter_mut().zip(lower) {
                let swapped = (*upper >> half ^ *lower) & low_bits;
                (*upper, *lower) = (*upper ^ swapped << half, *lower ^ swapped);
            }
        }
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::cases;

    proptest! {
        #![proptest_config(cases(50))]

        #[test]
        fn transposing_moves_each_bit(seed: u64, rows in 0..150_usize, columns in 0..150_usize) {
            let mut random = fastrand::Rng::with_seed(seed);
            let (mut matrix, mut expected) = (BitMatrix::new(rows, columns), BitMatrix::new(columns, rows));
            for cell in (0..rows * columns).filter(|_| random.bool()) {
                matrix.set(cell / columns, cell % columns, true);
                expected.set(cell % columns, cell / columns, true);
            }
            prop_assert_eq!(matrix.transposed(), expected);
        }
    }
}
