//! The fewest products for a small map, as Allen and Givone find them: all prime implicants, and
//! then the smallest cover among those.

use std::collections::BTreeMap;

use super::map::{Cell, Map, Product, Window};
use crate::bits::BitMatrix;
use crate::cover;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// A cover no larger than `known`, and whether it is proved to be the smallest.
pub(super) fn improve(map: &Map, known: Vec<Product>, stop: &Stop) -> (Vec<Product>, bool) {
    if known.len() <= 1 {
        return (known, true);
    }
    let Some(primes) = implicants(map, Implicants::Prime) else { return (known, false) };
    let operations = TUNING.cover.expression_operations;
    let found = prime_table(map, &primes)
        .and_then(|table| cover::search(&table, 0, known.len(), operations, stop));
    match found {
        Some((columns, is_least)) if columns.len() < known.len() => {
            let products = columns.into_iter().map(|column| primes[column].clone()).collect();
            (super::espresso::without_redundant(map, products), is_least)
        }
        other => (known, other.is_some_and(|(_, is_least)| is_least)),
    }
}

/// A row for each cell to be covered, and a column for each prime. None if it is too large.
fn prime_table(map: &Map, primes: &[Product]) -> Option<BitMatrix> {
    let (mut rows, mut entries) = (BTreeMap::<usize, Vec<usize>>::new(), 0);
    for (column, prime) in primes.iter().enumerate() {
        for cell in map.on_cells_of(prime) {
            rows.entry(cell).or_default().push(column);
            entries += 1;
        }
        if entries > TUNING.cover.expression_entries {
            return None;
        }
    }
    let mut table = BitMatrix::new(rows.len(), primes.len());
    for (row, columns) in rows.into_values().enumerate() {
        columns.into_iter().for_each(|column| table.set(row, column, true));
    }
    Some(table)
}

/// Which of the products that avoid the off cells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Implicants {
    All,
    /// Those that cannot grow.
    Prime,
}

/// Those with fewer literals come first. None if there are too many products to look through.
pub(super) fn implicants(map: &Map, which: Implicants) -> Option<Vec<Product>> {
    // Windows are numbered so that each follows the two that it is the union of.
    let number =
        |low: u8, high: u8| usize::from(high) * usize::from(high + 1) / 2 + usize::from(high - low);
    let windows: Vec<Vec<Window>> = (map.table.radices.iter())
        .map(|radix| {
            let ending_at = |high| (0..=high).rev().map(move |low| Window { low, high });
            radix.values().flat_map(ending_at).collect()
        })
        .collect();
    let mut strides = vec![1];
    for choices in &windows {
        strides.push(
            Some(strides.last()? * choices.len())
                .filter(|&all| all <= TUNING.cover.expression_products)?,
        );
    }
    let count = strides.pop()?;
    let product = |index: usize| {
        windows.iter().zip(&strides).map(move |(all, stride)| all[index / stride % all.len()])
    };
    let (mut is_implicant, mut can_grow) = (vec![false; count], vec![false; count]);
    for index in 0..count {
        let halves = |(Window { low, high }, stride): (Window, &usize)| {
            let base = index - number(low, high) * stride;
            (low < high).then(|| {
                [number(low, high - 1), number(low + 1, high)].map(|half| base + half * stride)
            })
        };
        let mut splits = product(index).zip(&strides).filter_map(halves).peekable();
        is_implicant[index] = match splits.peek() {
            Some(halves) => halves.iter().all(|&half| is_implicant[half]),
            None => map.cells[map.cell_at(product(index).map(|window| window.low))] != Cell::Off,
        };
        if is_implicant[index] {
            splits.flatten().for_each(|half| can_grow[half] = true);
        }
    }
    let is_wanted = |&at: &usize| is_implicant[at] && (which == Implicants::All || !can_grow[at]);
    let mut found: Vec<Product> =
        (0..count).filter(is_wanted).map(|index| product(index).collect()).collect();
    found.sort_by_cached_key(|product| map.literal_count(product));
    Some(found)
}
