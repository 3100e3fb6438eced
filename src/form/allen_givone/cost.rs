//! Sums with the fewest literals or the fewest gates, found as the cheapest covers of the maps.
//!
//! Literals add up over the groups, and growing a product never adds one. So each group is covered
//! alone, by primes that cost their literals.
//!
//! Gates do not add up, since all groups and outputs share equal literals and products. A product
//! that is not prime can then be the cheaper one, so every implicant takes part. Each group is
//! covered anew with the gates of all others free, then each output, and last the whole circuit,
//! which alone can prove the result minimal.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::map::{Cell, Literals, Map, Window};
use super::minimum::{Implicants, implicants};
use super::sum::Sum;
use crate::cover::{Column, Priced};
use crate::logic::Radix;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// The index of an output, and of one of its groups.
type GroupId = (usize, usize);

/// Rewrites `sum` with fewer literals, and tells whether they are proved the fewest.
pub(super) fn minimise_literals(sum: &mut Sum, stop: &Stop) -> bool {
    let Sum { table, groups, is_wire: false } = sum else { return true };
    let are_fewest = groups.par_iter_mut().map(|group| {
        let known = group.products.iter().map(Vec::len).sum();
        // Only a constant has no literal.
        if known <= 1 {
            return true;
        }
        let (map, mut choices) = (Map::of_group(table, group.level), Choices::default());
        let mut prices = Vec::new();
        let parts = |product: &Literals, _| {
            prices.push(product.len());
            vec![prices.len() - 1]
        };
        if choices.add(&map, Implicants::Prime, stop, parts).is_none() {
            return false;
        }
        choices.cover.prices = prices;
        let (found, is_least) =
            choices.cover.cheapest(known, TUNING.cover.expression_operations, stop);
        if let Some(columns) = found {
            group.products = choices.products_of(0, &columns);
        }
        is_least
    });
    are_fewest.reduce(|| true, |a, b| a && b)
}

/// Rewrites `sums` with fewer gates, and tells whether they are proved the fewest.
pub(super) fn minimise_gates(sums: &mut [Sum], stop: &Stop) -> bool {
    // Nothing is cheaper than a wire, or than a group that is a constant.
    let open_groups = |(output, sum): (usize, &Sum)| -> Vec<GroupId> {
        let is_open = |&group: &usize| !sum.is_wire && !sum.groups[group].products[0].is_empty();
        (0..sum.groups.len()).filter(is_open).map(|group| (output, group)).collect()
    };
    let outputs: Vec<_> = sums.iter().enumerate().map(open_groups).collect();
    let all = outputs.concat();
    let mut stages = vec![all.chunks(1).collect(), outputs.iter().map(Vec::as_slice).collect()];
    stages.push(vec![&all[..]]);
    stages.iter_mut().for_each(|scopes| scopes.retain(|scope| !scope.is_empty()));
    stages.dedup();

    let mut gates = Gates { sums, users: FxHashMap::default() };
    all.iter().for_each(|&group| _ = gates.count_users(group, 1));
    let mut is_least = true;
    for scopes in &stages {
        for scope in scopes {
            let operations =
                TUNING.cover.expression_operations / (stages.len() * scopes.len()) as u64;
            is_least = gates.cover_anew(scope, operations, stop);
        }
    }
    is_least
}

/// A gate that depends on the choice of products. The others are the same in every circuit: the
/// constants, the MINs that they enable, and the last MAX of each output.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Gate {
    Literal(Radix, (usize, Window)),
    Product(Radix, Literals),
    /// The MAX of a group of several products.
    Sum(GroupId),
    /// A product that is a whole output, and so is not shared.
    Output(usize),
}

struct Gates<'a> {
    sums: &'a mut [Sum],
    /// How many products need each gate.
    users: FxHashMap<Gate, isize>,
}

impl Gates<'_> {
    /// The gates that a product needs, as `build` makes them. It `is_alone` in its group or not.
    fn of(&self, id @ (output, group): GroupId, product: &Literals, is_alone: bool) -> Vec<Gate> {
        let Sum { table, groups, .. } = &self.sums[output];
        let is_output = is_alone && groups.len() == 1 && groups[group].level == table.radix.top();
        let mut gates = Vec::from_iter((!is_alone).then_some(Gate::Sum(id)));
        match (is_output, product.len()) {
            (true, 1) => return vec![Gate::Output(output)],
            (true, _) => gates.push(Gate::Output(output)),
            (false, 1) => {}
            (false, _) => gates.push(Gate::Product(table.radix, product.clone())),
        }
        gates.extend(product.iter().map(|&literal| Gate::Literal(table.radix, literal)));
        gates
    }

    /// Adds `change` to the users of a group's gates. Returns how many came into use or fell out of it.
    fn count_users(&mut self, id @ (output, group): GroupId, change: isize) -> usize {
        let products = &self.sums[output].groups[group].products;
        let gates = products.iter().flat_map(|product| self.of(id, product, products.len() == 1));
        let mut changed = 0;
        for gate in Vec::from_iter(gates) {
            let users = self.users.entry(gate).or_default();
            changed += usize::from(*users == 0 || *users + change == 0);
            *users += change;
        }
        changed
    }

    /// Chooses the products of these groups again. True if it is proved that no choice takes fewer gates.
    fn cover_anew(&mut self, scope: &[GroupId], operations: u64, stop: &Stop) -> bool {
        let known = scope.iter().map(|&group| self.count_users(group, -1)).sum();
        let mut is_least = false;
        let fitting = [Implicants::All, Implicants::Prime]
            .into_iter()
            .find_map(|which| Some((which, self.choices(scope, which, stop)?)));
        if let Some((which, choices)) = fitting {
            let (found, has_ended) = choices.cover.cheapest(known, operations, stop);
            if let Some(columns) = &found {
                for (index, &(output, group)) in scope.iter().enumerate() {
                    self.sums[output].groups[group].products = choices.products_of(index, columns);
                }
            }
            is_least = has_ended && which == Implicants::All;
        }
        scope.iter().for_each(|&group| _ = self.count_users(group, 1));
        is_least
    }

    fn choices(&self, scope: &[GroupId], which: Implicants, stop: &Stop) -> Option<Choices> {
        let (mut choices, mut indices) = (Choices::default(), FxHashMap::default());
        for &id @ (output, group) in scope {
            let Sum { table, groups, .. } = &self.sums[output];
            choices.add(
                &Map::of_group(table, groups[group].level),
                which,
                stop,
                |product, is_alone| {
                    let mut gates = self.of(id, product, is_alone);
                    gates.retain(|gate| self.users.get(gate).is_none_or(|&users| users == 0));
                    let index = |gate| {
                        let next = indices.len();
                        *indices.entry(gate).or_insert(next)
                    };
                    gates.into_iter().map(index).collect()
                },
            )?;
        }
        choices.cover.prices = vec![1; indices.len()];
        Some(choices)
    }
}

/// The covering table of some maps: a row for each cell that is on, and a column for each product.
#[derive(Default)]
struct Choices {
    cover: Priced,
    /// By column: the index of its map, and its product.
    products: Vec<(usize, Literals)>,
    maps: usize,
    entries: usize,
}

impl Choices {
    /// None if the table gets too large, or if stopped. `parts` is told whether a product covers the
    /// map alone.
    fn add(
        &mut self,
        map: &Map,
        which: Implicants,
        stop: &Stop,
        mut parts: impl FnMut(&Literals, bool) -> Vec<usize>,
    ) -> Option<()> {
        stop.check().ok()?;
        let products = implicants(map, which)?;
        let on: Vec<_> = (0..map.cells.len()).filter(|&cell| map.cells[cell] == Cell::On).collect();
        for product in products {
            stop.check().ok()?;
            let row = |cell| self.cover.rows + on.partition_point(|&other| other < cell);
            let rows: Vec<_> = map.on_cells_of(&product).map(row).collect();
            self.entries += rows.len();
            if self.entries > TUNING.cover.expression_entries {
                return None;
            }
            if !rows.is_empty() {
                let literals = map.literals(&product);
                let parts = parts(&literals, rows.len() == on.len());
                self.cover.columns.push(Column { rows, parts });
                self.products.push((self.maps, literals));
            }
        }
        self.cover.rows += on.len();
        self.maps += 1;
        Some(())
    }

    fn products_of(&self, map: usize, columns: &[usize]) -> Vec<Literals> {
        let own = columns.iter().map(|&column| &self.products[column]).filter(|it| it.0 == map);
        let mut products: Vec<_> = own.map(|(_, product)| product.clone()).collect();
        products.sort_unstable();
        products
    }
}
