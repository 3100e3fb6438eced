//! Patterns and responses of the user's circuit as those of the lowered one, and back.

use std::borrow::Cow;

use crate::logic::DONT_CARE;
use crate::{Circuit, Patterns};

/// The rows without the columns in `dropped`, which ascend.
pub(super) fn without(rows: &Patterns, dropped: impl Iterator<Item = usize>) -> Cow<'_, Patterns> {
    let dropped: Vec<_> = dropped.collect();
    if dropped.is_empty() {
        return Cow::Borrowed(rows);
    }
    let kept: Vec<_> = (0..rows.width()).filter(|at| dropped.binary_search(at).is_err()).collect();
    let narrow = |row: &[u8]| kept.iter().map(|&at| row[at]).collect::<Vec<_>>();
    Cow::Owned(Patterns::from_rows(kept.len(), rows.rows().map(narrow)))
}

/// Patterns of `whole`, without the held inputs.
pub(super) fn patterns_of<'p>(whole: &Circuit, patterns: &'p Patterns) -> Cow<'p, Patterns> {
    without(patterns, whole.held_columns().map(|(column, _)| column))
}

/// `added` holds each new column, ascending, with its value in every row.
pub(super) fn with(rows: Patterns, added: Vec<(usize, u8)>) -> Patterns {
    if added.is_empty() {
        return rows;
    }
    let widen = |row: &[u8]| {
        let (mut wide, mut own) = (Vec::new(), row.iter());
        for &(column, value) in &added {
            wide.extend(own.by_ref().take(column - wide.len()));
            wide.push(value);
        }
        wide.extend(own);
        wide
    };
    Patterns::from_rows(rows.width() + added.len(), rows.rows().map(widen))
}

/// The responses of `lowered` as those of `whole`: a don't-care for each unknown value and each
/// masked output.
pub(super) fn responses_of(whole: &Circuit, lowered: &Circuit, mut rows: Patterns) -> Patterns {
    for (column, output) in lowered.outputs().iter().enumerate().filter(|it| it.1.may_be_unknown) {
        for row in 0..rows.len() {
            let value = &mut rows.row_mut(row)[column];
            if *value == lowered.radix(output.net).top() {
                *value = DONT_CARE;
            }
        }
    }
    with(rows, whole.masked().map(|output| (output, DONT_CARE)).collect())
}
