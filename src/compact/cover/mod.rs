//! Choosing few patterns that together detect all that the candidates do.
//!
//! This is the covering step of Quine and McCluskey. Essential columns are taken and dominated rows
//! and columns removed; a greedy cover of the remaining core is then improved by branch and bound.
//! Within its budget the cover is the least among the candidates, which says nothing about others.

mod search;

use search::Search;
pub(crate) use search::Undecided;

use crate::bits::{BitMatrix, ones};
use crate::stop::Stop;

/// Word operations for the reductions.
const REDUCTION_BUDGET: usize = 20_000_000;

const SEARCH_BUDGET: u64 = 2_000_000;

/// Deeper searches never end, and this limits the stack.
const MOST_COLUMNS_SEARCHED: usize = 200;

const ROWS_PER_POLL: u32 = 1024;

type Row = Vec<u64>;

/// Columns, ascending, that hit every row that has a bit, among them the first `pinned`. None if
/// stopped before there are any.
pub(crate) fn smallest(matrix: &BitMatrix, pinned: usize, stop: &Stop) -> Option<Vec<usize>> {
    let core = Core::of(matrix, pinned, stop)?;
    let (mut best, mut budget) = (core.with_chosen(core.greedy(stop)?), SEARCH_BUDGET);
    while let Some(size) = best.len().checked_sub(1)
        && let Ok(Some(smaller)) = core.within(size, &mut budget, stop)
    {
        best = smaller;
    }
    Some(best)
}

/// The same, but only greedy, and with no reductions.
pub(crate) fn quick(matrix: &BitMatrix, stop: &Stop) -> Option<Vec<usize>> {
    let core = Core::unreduced(matrix, 0, stop)?;
    Some(core.with_chosen(core.greedy(stop)?))
}

/// What is left of a covering problem after the reductions. It has the same least size.
pub(crate) struct Core {
    rows: Vec<Row>,
    columns: usize,
    chosen: Vec<usize>,
    budget: usize,
}

impl Core {
    /// None if `stop` is due, which may also have cut short the simulation that gave the matrix.
    pub(crate) fn of(matrix: &BitMatrix, pinned: usize, stop: &Stop) -> Option<Self> {
        let mut core = Self::unreduced(matrix, pinned, stop)?;
        core.reduce(stop);
        Some(core)
    }

    fn unreduced(matrix: &BitMatrix, pinned: usize, stop: &Stop) -> Option<Self> {
        if stop.is_due() {
            return None;
        }
        let mut is_chosen = vec![0_u64; matrix.column_count().div_ceil(64)];
        let essential = (0..matrix.row_count()).filter(|&row| matrix.count_ones(row) == 1);
        let essential = essential.flat_map(|row| matrix.ones(row)).chain(0..pinned);
        essential.for_each(|column| is_chosen[column / 64] |= 1 << (column % 64));
        let rows = (0..matrix.row_count()).map(|row| matrix.row(row));
        let rows = rows.filter(|row| size(row) > 0 && !meet(row, &is_chosen)).map(Vec::from);
        Some(Self {
            rows: rows.collect(),
            columns: matrix.column_count(),
            chosen: ones(is_chosen.iter().copied()).collect(),
            budget: REDUCTION_BUDGET,
        })
    }

    /// A cover of at most `size` columns, or a proof that there is none.
    pub(crate) fn within(
        &self,
        size: usize,
        budget: &mut u64,
        stop: &Stop,
    ) -> Result<Option<Vec<usize>>, Undecided> {
        let Some(more) = size.checked_sub(self.chosen.len()) else { return Ok(None) };
        if more > MOST_COLUMNS_SEARCHED || stop.is_due() {
            return Err(Undecided);
        }
        let mut columns = BitMatrix::new(self.columns, self.rows.len());
        for (index, row) in self.rows.iter().enumerate() {
            columns_of(row).for_each(|column| columns.set(column, index, true));
        }
        let found = Search { columns: &columns, budget, stop }.within(more)?;
        Ok(found.map(|more| self.with_chosen(more)))
    }

    fn with_chosen(&self, mut columns: Vec<usize>) -> Vec<usize> {
        columns.extend(&self.chosen);
        columns.sort_unstable();
        columns
    }

    fn reduce(&mut self, stop: &Stop) {
        loop {
            let before = self.rows.len();
            self.drop_dominated_rows();
            self.drop_dominated_columns();
            while let Some(row) = self.rows.iter().find(|row| size(row) == 1)
                && !stop.is_due()
            {
                let column = columns_of(row).next().expect("the row has one bit");
                self.chosen.push(column);
                self.rows.retain(|row| !has(row, column));
            }
            if self.rows.len() == before || self.budget == 0 || stop.is_due() {
                return;
            }
        }
    }

    /// A row that holds all of another is hit whenever that one is.
    fn drop_dominated_rows(&mut self) {
        self.rows.sort_by_cached_key(|row| size(row));
        for row in std::mem::take(&mut self.rows) {
            let is_inside = |kept: &Row| kept.iter().zip(&row).all(|(kept, row)| kept & !row == 0);
            if self.budget == 0 || !self.rows.iter().any(is_inside) {
                self.rows.push(row);
            }
            self.budget = self.budget.saturating_sub(self.rows.len());
        }
    }

    /// A column is not needed if another is in all of its rows.
    fn drop_dominated_columns(&mut self) {
        for column in (0..self.columns).rev() {
            if self.budget == 0 {
                return;
            }
            let mut own = self.rows.iter().filter(|row| has(row, column));
            let Some(mut common) = own.next().cloned() else { continue };
            for row in own {
                common.iter_mut().zip(row).for_each(|(common, row)| *common &= row);
                self.budget = self.budget.saturating_sub(row.len());
            }
            if size(&common) > 1 {
                self.rows.iter_mut().for_each(|row| clear(row, column));
            }
            self.budget = self.budget.saturating_sub(self.rows.len());
        }
    }

    /// A row counts for more the fewer columns it has. No column of the result can be left out.
    fn greedy(&self, stop: &Stop) -> Option<Vec<usize>> {
        let mut poll = stop.every(ROWS_PER_POLL);
        let worth = |row: &Row| (1 << 30) / size(row) as u64;
        let mut scores = vec![0_u64; self.columns];
        for row in self.rows.iter().take_while(|_| !poll.is_due()) {
            let worth = worth(row);
            columns_of(row).for_each(|column| scores[column] += worth);
        }
        let (mut chosen, mut hits) = (Vec::new(), vec![0_u32; self.rows.len()]);
        let rows_of =
            |column| (0..self.rows.len()).filter(move |&row| has(&self.rows[row], column));
        while let Some(best) = (0..self.columns).rev().max_by_key(|&column| scores[column])
            && scores[best] > 0
        {
            if stop.is_due() {
                return None;
            }
            chosen.push(best);
            for row in rows_of(best).take_while(|_| !poll.is_due()) {
                hits[row] += 1;
                if hits[row] == 1 {
                    let worth = worth(&self.rows[row]);
                    columns_of(&self.rows[row]).for_each(|column| scores[column] -= worth);
                }
            }
        }
        chosen.retain(|&column| {
            if stop.is_due() {
                return true;
            }
            let is_needed = rows_of(column).any(|row| hits[row] == 1);
            rows_of(column).for_each(|row| hits[row] -= u32::from(!is_needed));
            is_needed
        });
        (!poll.was_due()).then_some(chosen)
    }
}

fn size(row: &[u64]) -> usize {
    row.iter().map(|word| word.count_ones() as usize).sum()
}

fn meet(a: &[u64], b: &[u64]) -> bool {
    a.iter().zip(b).any(|(a, b)| a & b != 0)
}

fn has(row: &[u64], column: usize) -> bool {
    row[column / 64] >> (column % 64) & 1 == 1
}

fn clear(row: &mut [u64], column: usize) {
    row[column / 64] &= !(1 << (column % 64));
}

fn columns_of(row: &[u64]) -> impl Iterator<Item = usize> {
    ones(row.iter().copied())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::cases;

    proptest! {
        #![proptest_config(cases(300))]

        #[test]
        fn a_small_cover_is_the_least(seed: u64, rows in 0..40_usize, pinned in 0..3_usize) {
            const COLUMNS: usize = 11;
            let mut random = fastrand::Rng::with_seed(seed);
            let mut matrix = BitMatrix::new(rows, COLUMNS);
            for row in 0..rows {
                (0..random.u8(..12).min(4)).for_each(|_| matrix.set(row, random.usize(..COLUMNS), true));
            }
            let covers = |&set: &u64| {
                let is_hit = |row| matrix.row(row)[0] == 0 || matrix.row(row)[0] & set != 0;
                set.trailing_ones() as usize >= pinned && (0..rows).all(is_hit)
            };
            let chosen = smallest(&matrix, pinned, &Stop::default()).unwrap();
            prop_assert!(covers(&chosen.iter().map(|column| 1 << column).sum()));
            let least = (0..1 << COLUMNS).filter(covers).map(u64::count_ones).min();
            prop_assert_eq!(Some(chosen.len() as u32), least);
        }
    }
}
