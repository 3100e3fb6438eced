//! Local search for a cover of a given size, by row weighting (Gao, Yao, Weise and Li, 2015).
//!
//! Each move gives up the chosen column whose own rows weigh least, and takes the heaviest column
//! that has one of the rows which were uncovered before. A row that stays uncovered gains weight, so
//! the search does not stay in a local optimum. Coverage is counted a word of rows at a time, which
//! suits matrices with few chosen columns and many bits.

use fastrand::Rng;

use crate::bits::{BitMatrix, ones};
use crate::tuning::TUNING;

pub(crate) struct Weighting<'a> {
    rows: &'a BitMatrix,
    columns: BitMatrix,
    /// By row. They outlast the matrix, since the next may have the same rows.
    weights: &'a mut [u32],
    pub(crate) chosen: Vec<usize>,
    /// For each column, the move in which it last came or went; 0 if it never has.
    pub(crate) moved: Vec<usize>,
    moves: usize,
    /// Bits for the rows that no chosen column has, and for those that just one has.
    uncovered: Vec<u64>,
    covered_once: Vec<u64>,
    /// On a word or a weight.
    pub(crate) operations: u64,
}

impl<'a> Weighting<'a> {
    pub(crate) fn new(rows: &'a BitMatrix, weights: &'a mut [u32], chosen: Vec<usize>) -> Self {
        let mut search = Self {
            rows,
            columns: rows.transposed(),
            weights,
            chosen,
            moved: vec![0; rows.column_count()],
            moves: 0,
            uncovered: vec![0; rows.row_count().div_ceil(64)],
            covered_once: vec![0; rows.row_count().div_ceil(64)],
            operations: 0,
        };
        search.count();
        search
    }

    pub(crate) fn is_cover(&self) -> bool {
        self.uncovered.iter().all(|&word| word == 0)
    }

    /// Gives up one column, if there is any. The last one taken stays, unless it is the only one.
    pub(crate) fn shrink(&mut self) {
        let loss = |&at: &usize| {
            let (column, moved) = (self.chosen[at], self.moved[self.chosen[at]]);
            (moved > 0 && moved == self.moves, self.weight(column, &self.covered_once), moved)
        };
        let Some(lightest) = (0..self.chosen.len()).min_by_key(loss) else { return };
        self.moves += 1;
        self.moved[self.chosen.swap_remove(lightest)] = self.moves;
        self.count();
    }

    /// One move. Some row must be uncovered.
    pub(crate) fn swap(&mut self, random: &mut Rng) {
        let open: Vec<_> = ones(self.uncovered.iter().copied()).collect();
        let row = open[random.usize(..open.len())];
        if self.rows.count_ones(row) == 0 {
            self.operations += self.uncovered.len() as u64;
            return;
        }
        self.shrink();
        let is_tabu = |column: usize| {
            self.moved[column] > 0 && self.moved[column] + TUNING.cover.tabu_moves > self.moves
        };
        let worth = |&column: &usize| (!is_tabu(column), self.weight(column, &self.uncovered));
        let best = self.rows.ones(row).max_by_key(worth).expect("the row has a bit");
        let uncovered: usize = self.uncovered.iter().map(|word| word.count_ones() as usize).sum();
        self.operations += (self.rows.count_ones(row) * (self.uncovered.len() + uncovered)) as u64;
        self.chosen.push(best);
        self.moved[best] = self.moves;
        self.count();
        for row in ones(self.uncovered.iter().copied()) {
            self.weights[row] = self.weights[row].saturating_add(1);
        }
    }

    fn weight(&self, column: usize, among: &[u64]) -> u64 {
        let words = self.columns.row(column).iter().zip(among).map(|(own, among)| own & among);
        ones(words).map(|row| u64::from(self.weights[row])).sum()
    }

    fn count(&mut self) {
        let Self { rows, columns, chosen, uncovered, covered_once, operations, .. } = self;
        uncovered.fill(u64::MAX);
        let spare = 64 * uncovered.len() - rows.row_count();
        uncovered.last_mut().into_iter().for_each(|last| *last >>= spare);
        covered_once.fill(0);
        for &column in &*chosen {
            let words = uncovered.iter_mut().zip(&mut *covered_once).zip(columns.row(column));
            for ((uncovered, once), own) in words {
                (*uncovered, *once) = (*uncovered & !own, *once & !own | *uncovered & own);
            }
        }
        *operations += (2 * chosen.len() * uncovered.len() + rows.row_count() / 8) as u64;
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use proptest::prelude::*;

    use super::Weighting;
    use crate::bits::BitMatrix;
    use crate::testing::cases;

    proptest! {
        #![proptest_config(cases(50))]

        #[test]
        fn it_finds_a_planted_cover_and_claims_no_false_one(seed: u64, rows in 1..200_usize) {
            const COLUMNS: usize = 70;
            const PLANTED: usize = 5;
            let (random, mut matrix) = (&mut Rng::with_seed(seed), BitMatrix::new(rows, COLUMNS));
            for row in 0..rows {
                matrix.set(row, COLUMNS - 1 - random.usize(..PLANTED), true);
                (0..12).for_each(|_| matrix.set(row, random.usize(..COLUMNS), true));
            }
            let weights = &mut vec![1; rows];
            let mut search = Weighting::new(&matrix, weights, (0..PLANTED).collect());
            for _ in 0..2000 {
                let is_hit = |row| search.chosen.iter().any(|&column| matrix.get(row, column));
                prop_assert_eq!(search.is_cover(), (0..rows).all(is_hit));
                prop_assert_eq!(search.chosen.len(), PLANTED);
                if !search.is_cover() {
                    search.swap(random);
                }
            }
            prop_assert!(search.is_cover());
        }
    }
}
