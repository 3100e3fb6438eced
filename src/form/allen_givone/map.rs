//! The map of one group: the cells that it must cover, may cover and must avoid.

use smallvec::SmallVec;

use crate::form::table::Table;
use crate::logic::{DONT_CARE, Radix};

/// The values from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Window {
    pub(super) low: u8,
    pub(super) high: u8,
}

/// A product of window literals: one window for each variable, and a rectangle on the map.
pub(super) type Product = SmallVec<[Window; 20]>;

/// A product as its literals, each with its variable.
pub(super) type Literals = Vec<(usize, Window)>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Cell {
    Off,
    Free,
    On,
}

pub(super) struct Map<'a> {
    pub(super) table: &'a Table,
    pub(super) cells: Vec<Cell>,
    strides: Vec<usize>,
}

impl Window {
    pub(super) fn only(value: u8) -> Self {
        Self { low: value, high: value }
    }

    /// Whether it takes a literal, which the whole range does not.
    pub(super) fn restricts(self, radix: Radix) -> bool {
        self.low > 0 || self.high < radix.top()
    }
}

impl<'a> Map<'a> {
    /// Higher values are free, because the last MAX hides this group behind theirs.
    pub(super) fn of_group(table: &'a Table, level: u8) -> Self {
        let cell = |&value: &u8| match value {
            _ if value == DONT_CARE || value > level => Cell::Free,
            _ if value == level => Cell::On,
            _ => Cell::Off,
        };
        let strides = (table.radices.iter())
            .scan(1, |stride, radix| Some(std::mem::replace(stride, *stride * radix.count())));
        Self { table, cells: table.values.iter().map(cell).collect(), strides: strides.collect() }
    }

    pub(super) fn literal_count(&self, product: &Product) -> usize {
        let windows = product.iter().zip(&self.table.radices);
        windows.filter(|&(window, &radix)| window.restricts(radix)).count()
    }

    pub(super) fn literals(&self, product: &Product) -> Literals {
        let windows = self.table.variables.iter().zip(product).zip(&self.table.radices);
        let restricting = windows.filter(|&((_, window), &radix)| window.restricts(radix));
        restricting.map(|((&variable, &window), _)| (variable, window)).collect()
    }

    /// The product that covers one cell.
    pub(super) fn product_at(&self, cell: usize) -> Product {
        self.table.vector(cell).into_iter().map(Window::only).collect()
    }

    pub(super) fn cell_at(&self, corner: impl Iterator<Item = u8>) -> usize {
        corner.zip(&self.strides).map(|(value, stride)| usize::from(value) * stride).sum()
    }

    pub(super) fn cells_of(&self, product: &Product) -> impl Iterator<Item = usize> + use<> {
        // An odometer over the windows wider than one value: stride, last position, position.
        let mut wheels: SmallVec<[(usize, u8, u8); 20]> = (product.iter().zip(&self.strides))
            .filter(|(window, _)| window.low < window.high)
            .map(|(window, &stride)| (stride, window.high - window.low, 0))
            .collect();
        let first = self.cell_at(product.iter().map(|window| window.low));
        std::iter::successors(Some(first), move |&(mut cell)| {
            for (stride, last, position) in &mut wheels {
                if position < last {
                    *position += 1;
                    return Some(cell + *stride);
                }
                cell -= usize::from(std::mem::take(position)) * *stride;
            }
            None
        })
    }

    pub(super) fn on_cells_of(&self, product: &Product) -> impl Iterator<Item = usize> + use<'_> {
        self.cells_of(product).filter(|&cell| self.cells[cell] == Cell::On)
    }
}
