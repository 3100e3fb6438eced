//! One output as a sum of products for each value.

use rayon::prelude::*;

use super::map::{Cell, Literals, Map};
use super::{espresso, minimum};
use crate::form::table::Table;
use crate::stop::Stop;

/// The products that give one value. None can be left out.
pub(super) struct Group {
    pub(super) level: u8,
    pub(super) products: Vec<Literals>,
    /// The fewest products that it can have, if that is proved.
    fewest: Option<usize>,
}

pub(super) struct Sum {
    pub(super) table: Table,
    /// The highest first.
    pub(super) groups: Vec<Group>,
    /// The output is itself an input, and takes no gate.
    pub(super) is_wire: bool,
}

impl Sum {
    /// With few products. The result means nothing if `stop` is due afterwards.
    pub(super) fn of(table: Table, is_wire: bool, stop: &Stop) -> Self {
        let levels = (1..=table.radix.top()).into_par_iter().rev();
        let groups = levels.filter_map(|level| minimise(&table, level, stop)).collect();
        Self { table, groups, is_wire }
    }

    /// Only group `k` can give a row the value `k`, so the smallest groups make the smallest sum.
    pub(super) fn has_fewest_products(&self) -> bool {
        self.groups.iter().all(|group| group.fewest == Some(group.products.len()))
    }

    pub(super) fn literal_count(&self) -> usize {
        let products = self.groups.iter().flat_map(|group| &group.products);
        if self.is_wire { 0 } else { products.map(Vec::len).sum() }
    }
}

fn minimise(table: &Table, level: u8, stop: &Stop) -> Option<Group> {
    stop.check().ok()?;
    let map = Map::of_group(table, level);
    if !map.cells.contains(&Cell::On) {
        return None;
    }
    let (products, is_minimum) = minimum::improve(&map, espresso::cover(&map, stop)?, stop);
    let mut products: Vec<_> = products.iter().map(|product| map.literals(product)).collect();
    products.sort_unstable();
    Some(Group { level, fewest: is_minimum.then_some(products.len()), products })
}
