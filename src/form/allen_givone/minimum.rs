//! The fewest products for a small map, as Allen and Givone find them: all prime implicants, and
//! then the smallest cover among those.
//!
//! The cover is found by branch and bound, with the reductions of Quine and McCluskey at each step.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::map::{Cell, Map, Product, Window};
use crate::stop::Stop;

/// Primes are picked from all products of windows, if there are no more than this.
const MOST_PRODUCTS: usize = 1 << 21;

/// The most pairs of a cell and a prime that covers it.
const MOST_ENTRIES: usize = 1 << 17;

/// The search gives up after so many steps, and at this depth.
const MOST_STEPS: usize = 20_000_000;
const MOST_DEPTH: usize = 256;

/// A cover no larger than `known`, and whether it is proved to be the smallest.
pub(super) fn improve(map: &Map, known: Vec<Product>, stop: &Stop) -> (Vec<Product>, bool) {
    if known.len() <= 1 {
        return (known, true);
    }
    let Some(primes) = primes(map) else { return (known, false) };
    let (mut rows, mut entries) = (BTreeMap::<usize, Row>::new(), 0);
    for (column, prime) in primes.iter().enumerate() {
        for cell in map.on_cells_of(prime) {
            rows.entry(cell).or_default().push(column);
            entries += 1;
        }
        if entries > MOST_ENTRIES {
            return (known, false);
        }
    }
    let mut search = Search { best: None, bound: known.len(), steps: 0, is_cut_short: false, stop };
    search.explore(rows.into_values().collect(), Vec::new(), 0);
    let products = |columns: Vec<usize>| {
        super::espresso::without_redundant(
            map,
            columns.iter().map(|&c| primes[c].clone()).collect(),
        )
    };
    (search.best.map_or(known, products), !search.is_cut_short)
}

/// Every product that avoids the off cells and cannot grow, those with fewer literals first.
fn primes(map: &Map) -> Option<Vec<Product>> {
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
        strides.push(Some(strides.last()? * choices.len()).filter(|&all| all <= MOST_PRODUCTS)?);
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
    let primes = (0..count).filter(|&index| is_implicant[index] && !can_grow[index]);
    let mut primes: Vec<Product> = primes.map(|index| product(index).collect()).collect();
    primes.sort_by_key(|prime| map.literal_count(prime));
    Some(primes)
}

/// The primes that cover one cell, ascending.
type Row = Vec<usize>;

struct Search<'a> {
    best: Option<Vec<usize>>,
    /// Only covers smaller than this are of interest.
    bound: usize,
    steps: usize,
    is_cut_short: bool,
    stop: &'a Stop,
}

impl Search<'_> {
    fn explore(&mut self, mut rows: Vec<Row>, mut chosen: Vec<usize>, depth: usize) {
        // Each turn tries a prime, and goes on without it.
        loop {
            self.reduce(&mut rows, &mut chosen);
            if chosen.len() + disjoint_rows(&rows) >= self.bound {
                return;
            }
            let Some(shortest) = rows.first() else {
                (self.bound, self.best) = (chosen.len(), Some(chosen));
                return;
            };
            if self.steps > MOST_STEPS || depth == MOST_DEPTH || self.stop.is_due() {
                self.is_cut_short = true;
                return;
            }
            let reach = |prime: &&usize| rows.iter().filter(|row| row.contains(prime)).count();
            let prime = *shortest.iter().rev().max_by_key(reach).expect("reduced rows are long");
            let rest = rows.iter().filter(|row| !row.contains(&prime)).cloned().collect();
            self.explore(rest, [&chosen[..], &[prime]].concat(), depth + 1);
            rows.iter_mut().for_each(|row| row.retain(|&other| other != prime));
        }
    }

    /// Takes essential primes, and drops dominated rows and primes. Leaves the shortest row first.
    fn reduce(&mut self, rows: &mut Vec<Row>, chosen: &mut Vec<usize>) {
        let size = |rows: &[Row]| rows.iter().map(Vec::len).sum::<usize>();
        loop {
            let before = size(rows);
            rows.sort_unstable_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            rows.dedup();
            let essential = rows.iter().take_while(|row| row.len() == 1).map(|row| row[0]);
            let essential: Vec<_> = essential.collect();
            rows.retain(|row| row.iter().all(|prime| essential.binary_search(prime).is_err()));
            chosen.extend(essential);

            let mut is_implied = vec![false; rows.len()];
            self.subsets(rows, |_, larger| is_implied[larger] = true);
            let mut is_implied = is_implied.into_iter();
            rows.retain(|_| is_implied.next() == Some(false));

            let (primes, columns): (Vec<_>, Vec<_>) = transposed(rows).into_iter().unzip();
            let mut dominated = FxHashSet::default();
            self.subsets(&columns, |smaller, larger| {
                if columns[smaller].len() < columns[larger].len() || larger < smaller {
                    dominated.insert(primes[smaller]);
                }
            });
            rows.iter_mut().for_each(|row| row.retain(|prime| !dominated.contains(prime)));
            if size(rows) == before {
                return;
            }
        }
    }

    /// Reports each set that lies within another, and that other.
    fn subsets(&mut self, sets: &[Vec<usize>], mut report: impl FnMut(usize, usize)) {
        let holders = transposed(sets);
        for (smaller, set) in sets.iter().enumerate() {
            let rarest = set.iter().map(|member| &holders[member]).min_by_key(|sets| sets.len());
            for &larger in rarest.into_iter().flatten().filter(|&&other| other != smaller) {
                self.steps += 1;
                if set.iter().all(|member| sets[larger].binary_search(member).is_ok()) {
                    report(smaller, larger);
                }
            }
            self.steps += 4 * set.len();
        }
    }
}

/// For each member, the places of the sets that hold it.
fn transposed(sets: &[Vec<usize>]) -> BTreeMap<usize, Vec<usize>> {
    let mut holders = BTreeMap::<_, Vec<_>>::new();
    for (place, set) in sets.iter().enumerate() {
        set.iter().for_each(|&member| holders.entry(member).or_default().push(place));
    }
    holders
}

/// Rows that share no prime each need one of their own.
fn disjoint_rows(rows: &[Row]) -> usize {
    let mut used = FxHashSet::default();
    let claims = |row: &&Row| {
        let is_disjoint = row.iter().all(|prime| !used.contains(prime));
        used.extend(row.iter().copied().filter(|_| is_disjoint));
        is_disjoint
    };
    rows.iter().filter(claims).count()
}
