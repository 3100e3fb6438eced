//! The cheapest cover, where columns are built from parts that have a price and can be shared.
//!
//! A part is paid for once, however many of the chosen columns need it. If no two columns share a
//! part, this is weighted covering. The search is branch and bound on the columns of the row that
//! has fewest.
//!
//! The bound is by dual ascent. Take an uncovered row, and a *cut*: a set of parts that holds one of
//! each of the row's columns. Every cover pays for some part of the cut, so the least price in it
//! is added to the bound and taken off all of them. What is left of a column's price in the end comes
//! on top of the bound for every cover with that column, which rules many columns out.
//!
//! Source: Wong, "A dual ascent approach for Steiner tree problems on a directed graph", 1984.

use super::search::Undecided;
use crate::stop::Stop;
use crate::tuning::TUNING;

pub(crate) struct Column {
    /// Ascending.
    pub(crate) rows: Vec<usize>,
    /// Cuts take the first that still has a price.
    pub(crate) parts: Vec<usize>,
}

/// Each row must be in some column.
#[derive(Default)]
pub(crate) struct Priced {
    pub(crate) rows: usize,
    pub(crate) columns: Vec<Column>,
    /// By part.
    pub(crate) prices: Vec<usize>,
}

impl Priced {
    /// The cheapest cover found in so many `operations`, if it costs less than `known`. None of its
    /// columns can be left out. The flag says that no cover is cheaper than both.
    pub(crate) fn cheapest(
        &self,
        known: usize,
        operations: u64,
        stop: &Stop,
    ) -> (Option<Vec<usize>>, bool) {
        let mut search =
            Search { problem: self, best: None, cost: known, is_whole: true, operations, stop };
        let root = Node {
            is_open: vec![true; self.rows],
            prices: self.prices.clone(),
            candidates: (0..self.columns.len()).collect(),
            chosen: Vec::new(),
            paid: 0,
        };
        let has_ended = search.branch(root, 0).is_ok();
        (search.best, has_ended && search.is_whole)
    }

    fn without_redundant(&self, mut chosen: Vec<usize>) -> Vec<usize> {
        let rows = |column: usize| self.columns[column].rows.iter().copied();
        let mut hits = vec![0; self.rows];
        chosen.iter().flat_map(|&column| rows(column)).for_each(|row| hits[row] += 1);
        chosen.retain(|&column| {
            let is_needed = rows(column).any(|row| hits[row] == 1);
            rows(column).for_each(|row| hits[row] -= u32::from(!is_needed));
            is_needed
        });
        chosen
    }

    fn cost(&self, chosen: &[usize]) -> usize {
        let mut prices = self.prices.clone();
        let parts = chosen.iter().flat_map(|&column| &self.columns[column].parts);
        parts.map(|&part| std::mem::take(&mut prices[part])).sum()
    }
}

impl Column {
    fn price(&self, prices: &[usize]) -> usize {
        self.parts.iter().map(|&part| prices[part]).sum()
    }
}

#[derive(Clone)]
struct Node {
    /// By row: whether it is uncovered.
    is_open: Vec<bool>,
    /// By part: 0 once it is paid for.
    prices: Vec<usize>,
    /// The columns that may still be chosen.
    candidates: Vec<usize>,
    chosen: Vec<usize>,
    paid: usize,
}

impl Node {
    fn choose(&mut self, index: usize, column: &Column) {
        column.rows.iter().for_each(|&row| self.is_open[row] = false);
        column.parts.iter().for_each(|&part| self.paid += std::mem::take(&mut self.prices[part]));
        self.chosen.push(index);
    }

    fn open_rows(&self, column: &Column) -> impl Iterator<Item = usize> {
        column.rows.iter().copied().filter(|&row| self.is_open[row])
    }
}

struct Search<'a> {
    problem: &'a Priced,
    best: Option<Vec<usize>>,
    /// That of `best`, or the known one.
    cost: usize,
    /// False once a branch was too deep to follow.
    is_whole: bool,
    operations: u64,
    stop: &'a Stop,
}

impl Search<'_> {
    fn branch(&mut self, mut node: Node, depth: usize) -> Result<(), Undecided> {
        let columns = &self.problem.columns;
        let Some(choices) = self.simplify(&mut node)? else { return Ok(()) };
        if depth >= TUNING.cover.columns_searched {
            self.is_whole = false;
            return Ok(());
        }
        for (column, least_cost) in choices {
            if least_cost < self.cost {
                let mut child = node.clone();
                child.choose(column, &columns[column]);
                self.branch(child, depth + 1)?;
            }
            node.candidates.retain(|&other| other != column);
        }
        Ok(())
    }

    /// Takes the essential columns and drops the useless ones. Unless that settles the node, it
    /// returns the columns to branch on, the best first, each with a bound on the covers that have it.
    fn simplify(&mut self, node: &mut Node) -> Result<Option<Vec<(usize, usize)>>, Undecided> {
        let columns = &self.problem.columns;
        while node.paid < self.cost {
            let by_row = self.columns_by_row(node)?;
            let mut open: Vec<_> = (0..by_row.len()).filter(|&row| node.is_open[row]).collect();
            open.sort_by_key(|&row| by_row[row].len());
            let Some(scarcest) = open.first().map(|&row| &by_row[row]) else {
                let cover = self.problem.without_redundant(node.chosen.clone());
                (self.cost, self.best) = (self.problem.cost(&cover), Some(cover));
                break;
            };
            if scarcest.is_empty() {
                break;
            }
            if scarcest.len() == 1 {
                for &row in &open {
                    if let (&[only], true) = (&by_row[row][..], node.is_open[row]) {
                        node.choose(only, &columns[only]);
                    }
                }
                continue;
            }
            let (bound, left) = self.dual_ascent(node, &open, &by_row)?;
            let least_cost = |column: usize| bound + columns[column].price(&left);
            let before = node.candidates.len();
            node.candidates.retain(|&column| least_cost(column) < self.cost);
            if node.candidates.len() == before {
                self.drop_dominated(node, &by_row)?;
            }
            if node.candidates.len() == before {
                let mut choices: Vec<_> = scarcest.iter().map(|&it| (it, least_cost(it))).collect();
                choices.sort_by_cached_key(|&(column, least_cost)| {
                    let column = &columns[column];
                    let price_of_all_rows = column.price(&node.prices) * open.len();
                    (least_cost, price_of_all_rows / node.open_rows(column).count())
                });
                return Ok(Some(choices));
            }
        }
        Ok(None)
    }

    /// The candidates of each open row. Those that are in none are dropped.
    fn columns_by_row(&mut self, node: &mut Node) -> Result<Vec<Vec<usize>>, Undecided> {
        let Priced { rows, columns, prices } = self.problem;
        let mut by_row = vec![Vec::new(); *rows];
        for index in std::mem::take(&mut node.candidates) {
            self.spend(TUNING.cover.operations_per_column + columns[index].rows.len())?;
            if node.open_rows(&columns[index]).inspect(|&row| by_row[row].push(index)).count() > 0 {
                node.candidates.push(index);
            }
        }
        self.spend(rows + prices.len())?;
        if self.stop.is_due() { Err(Undecided) } else { Ok(by_row) }
    }

    /// A bound on the cost of every cover below `node`, and what it leaves of each price.
    fn dual_ascent(
        &mut self,
        node: &Node,
        open: &[usize],
        by_row: &[Vec<usize>],
    ) -> Result<(usize, Vec<usize>), Undecided> {
        let (mut bound, mut left, mut rows) = (node.paid, node.prices.clone(), open.to_vec());
        let (mut cut, mut is_cut) = (Vec::new(), vec![false; left.len()]);
        // The rows take turns, so that none uses up the parts that many others need.
        while !rows.is_empty() && bound < self.cost {
            let mut work = 0;
            rows.retain(|&row| {
                let has_cut = by_row[row].iter().all(|&column| {
                    let parts = &self.problem.columns[column].parts;
                    work += 1 + parts.len();
                    parts.iter().any(|&part| is_cut[part])
                        || parts.iter().find(|&&part| left[part] > 0).is_some_and(|&part| {
                            is_cut[part] = true;
                            cut.push(part);
                            true
                        })
                });
                let least = cut.iter().map(|&part| left[part]).min().filter(|_| has_cut);
                for part in cut.drain(..) {
                    (left[part], is_cut[part]) = (left[part] - least.unwrap_or(0), false);
                }
                bound += least.unwrap_or(0);
                has_cut
            });
            self.spend(work)?;
        }
        Ok((bound, left))
    }

    /// A column is not needed if another has all its open rows, and never costs more in its place.
    fn drop_dominated(&mut self, node: &mut Node, by_row: &[Vec<usize>]) -> Result<(), Undecided> {
        let columns = &self.problem.columns;
        let (mut users, mut is_dropped) = (vec![0; node.prices.len()], vec![false; columns.len()]);
        let all_parts = node.candidates.iter().flat_map(|&column| &columns[column].parts);
        all_parts.for_each(|&part| users[part] += 1);
        for &index in node.candidates.iter().rev() {
            let (own, mut work) = (&columns[index], 0);
            let only_in = |a: &Column, b: &Column, most_users: usize| -> usize {
                let parts = a.parts.iter().filter(|&&part| users[part] <= most_users);
                parts.filter(|part| !b.parts.contains(part)).map(|&part| node.prices[part]).sum()
            };
            let replaces = |&other: &usize| {
                work += 1 + own.parts.len();
                let rival = &columns[other];
                other != index
                    && !is_dropped[other]
                    && only_in(rival, own, usize::MAX) <= only_in(own, rival, 1)
                    && (node.open_rows(own).inspect(|_| work += 1))
                        .all(|row| rival.rows.binary_search(&row).is_ok())
            };
            let rivals = node.open_rows(own).map(|row| &by_row[row]).min_by_key(|all| all.len());
            if rivals.into_iter().flatten().any(replaces) {
                is_dropped[index] = true;
                own.parts.iter().for_each(|&part| users[part] -= 1);
            }
            self.spend(work + own.rows.len())?;
        }
        node.candidates.retain(|&column| !is_dropped[column]);
        Ok(())
    }

    fn spend(&mut self, operations: usize) -> Result<(), Undecided> {
        self.operations = self.operations.checked_sub(operations as u64).ok_or(Undecided)?;
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::cases;

    proptest! {
        #![proptest_config(cases(300))]

        #[test]
        fn a_cover_is_the_cheapest_if_it_says_so(seed: u64, rows in 0..16_usize, parts in 1..20_usize) {
            const COLUMNS: usize = 10;
            let random = &mut fastrand::Rng::with_seed(seed);
            let homes: Vec<_> = (0..rows).map(|_| random.usize(..COLUMNS)).collect();
            let column = |index| Column {
                rows: (0..rows).filter(|&row| homes[row] == index || random.u8(..4) == 0).collect(),
                parts: (0..parts).filter(|_| random.usize(..parts) < 2).collect(),
            };
            let columns = (0..COLUMNS).map(column).collect();
            let problem = Priced { rows, columns, prices: (0..parts).map(|_| random.usize(..4)).collect() };
            let covers = |chosen: &Vec<usize>| {
                (0..rows).all(|row| chosen.iter().any(|&it| problem.columns[it].rows.contains(&row)))
            };
            let all = (0..1 << COLUMNS).map(|set| (0..COLUMNS).filter(|it| set >> it & 1 == 1).collect());
            let least = all.filter(covers).map(|chosen| problem.cost(&chosen)).min().unwrap();
            for operations in [random.u64(..2000), u64::MAX] {
                let (found, is_least) = problem.cheapest(usize::MAX, operations, &Stop::default());
                prop_assert!(found.iter().all(covers) && (is_least || operations < u64::MAX));
                prop_assert!(!is_least || problem.cost(&found.unwrap()) == least);
            }
            prop_assert_eq!(problem.cheapest(least, u64::MAX, &Stop::default()), (None, true));
        }
    }
}
