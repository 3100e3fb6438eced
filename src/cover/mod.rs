//! Set covering: few columns of a matrix that together have a bit in every row.
//!
//! It chooses patterns for faults, and prime implicants for the cells of a map. This is the covering
//! step of Quine and McCluskey. Essential columns are taken, and dominated rows and columns removed.
//! A greedy cover of the core that remains is then improved by branch and bound. A cover that is the
//! least among these columns says nothing about others.

mod priced;
mod reduction;
mod search;
mod weighting;

pub(crate) use priced::{Column, Priced};
pub(crate) use reduction::Core;
pub(crate) use weighting::Weighting;

use crate::bits::BitMatrix;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// Columns, ascending, that hit every row that has a bit, among them the first `pinned`. They are
/// the fewest that a short search finds. None if stopped before there are any.
pub(crate) fn smallest(matrix: &BitMatrix, pinned: usize, stop: &Stop) -> Option<Vec<usize>> {
    let (columns, _) = search(matrix, pinned, usize::MAX, TUNING.cover.search_operations, stop)?;
    Some(columns)
}

/// The same with so many `operations`, where a cover of `known` columns is at hand already. The flag
/// says that no cover is smaller than both.
pub(crate) fn search(
    matrix: &BitMatrix,
    pinned: usize,
    known: usize,
    mut operations: u64,
    stop: &Stop,
) -> Option<(Vec<usize>, bool)> {
    let core = Core::of(matrix, pinned, stop)?;
    let mut best = core.greedy(stop)?;
    while let Some(size) = best.len().min(known).checked_sub(1) {
        match core.within(size, &mut operations, stop) {
            Ok(Some(smaller)) => best = smaller,
            Ok(None) => break,
            Err(_) => return Some((best, false)),
        }
    }
    Some((best, true))
}

/// As [`smallest`], but only greedy, and with no reductions.
pub(crate) fn greedy(matrix: &BitMatrix, stop: &Stop) -> Option<Vec<usize>> {
    greedy_among(matrix, |_| true, 0, stop)
}

/// The same for the rows that `is_wanted` accepts, with the first `pinned` columns.
pub(crate) fn greedy_among(
    matrix: &BitMatrix,
    is_wanted: impl Fn(usize) -> bool,
    pinned: usize,
    stop: &Stop,
) -> Option<Vec<usize>> {
    Core::unreduced(matrix, is_wanted, pinned, stop)?.greedy(stop)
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
