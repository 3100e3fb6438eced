//! The reductions of a covering problem, and the greedy cover of what they leave.

use smallvec::SmallVec;

use super::search::{Search, Undecided};
use crate::bits::{BitMatrix, ones};
use crate::stop::Stop;
use crate::tuning::TUNING;

const ROWS_PER_POLL: u32 = 1024;

/// Where there are few columns there are often very many rows, so short ones need no allocation.
type Row = SmallVec<[u64; 2]>;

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
        let mut core = Self::unreduced(matrix, |_| true, pinned, stop)?;
        core.reduce(stop);
        Some(core)
    }

    pub(super) fn unreduced(
        matrix: &BitMatrix,
        is_wanted: impl Fn(usize) -> bool,
        pinned: usize,
        stop: &Stop,
    ) -> Option<Self> {
        if stop.is_due() {
            return None;
        }
        let mut is_chosen = vec![0_u64; matrix.column_count().div_ceil(64)];
        let rows: Vec<_> = (0..matrix.row_count())
            .filter(|&row| is_wanted(row))
            .map(|row| matrix.row(row))
            .collect();
        let essential = rows.iter().filter_map(|row| only_column(row)).chain(0..pinned);
        essential.for_each(|column| is_chosen[column / 64] |= 1 << (column % 64));
        let is_open = |row: &&[u64]| !meet(row, &is_chosen) && row.iter().any(|&word| word != 0);
        let rows = rows.into_iter().filter(is_open).map(Row::from_slice);
        Some(Self {
            rows: rows.collect(),
            columns: matrix.column_count(),
            chosen: ones(is_chosen.iter().copied()).collect(),
            budget: TUNING.cover.reduction_operations,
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
        if more > TUNING.cover.columns_searched || stop.is_due() {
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

    /// Takes the column that hits the most open rows, again and again, as Chvátal (1979) does. A row
    /// counts for more the fewer columns it has. No column of the result can be left out.
    pub(super) fn greedy(&self, stop: &Stop) -> Option<Vec<usize>> {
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
        (!poll.was_due()).then(|| self.with_chosen(chosen))
    }
}

fn size(row: &[u64]) -> usize {
    row.iter().map(|word| word.count_ones() as usize).sum()
}

fn only_column(row: &[u64]) -> Option<usize> {
    let mut columns = columns_of(row);
    columns.next().filter(|_| columns.next().is_none())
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
