//! A prime and irredundant cover of a map, by the loop of Espresso.
//!
//! Growing products and shrinking them in turn lets a cover leave a local minimum:
//!
//! 1. Expand: grow each product until it is prime, preferring cells that few others cover.
//! 2. Irredundant: remove the products that the others cover.
//! 3. Reduce: shrink each product to the cells that only it covers, so it can grow another way.
//!
//! The steps repeat while the cover gets cheaper: fewer products, or else fewer literals.
//!
//! Espresso's literals are any sets of values. Ours must be windows, so a product grows by one
//! value of one variable at a time, and it is checked against the map, not against an off-set.
//!
//! Source: Brayton, Hachtel, McMullen and Sangiovanni-Vincentelli, "Logic Minimization Algorithms
//! for VLSI Synthesis", 1984.

use super::map::{Cell, Map, Product, Window};
use crate::form::draft::MOST_PINS;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// None if stopped.
pub(super) fn cover(map: &Map, stop: &Stop) -> Option<Vec<Product>> {
    let mut cover = Cover { map, cover_counts: vec![0; map.cells.len()] };
    let mut products = Vec::new();
    for cell in 0..map.cells.len() {
        if map.cells[cell] == Cell::On && cover.cover_counts[cell] == 0 {
            stop.check().ok()?;
            products.push(cover.expand(map.product_at(cell)));
        }
    }
    let mut best = cover.irredundant(products);
    let cost = |products: &[Product]| {
        (products.len(), products.iter().map(|product| map.literal_count(product)).sum::<usize>())
    };
    // Further rounds would not bring a cover this large within the limit on gate inputs.
    let rounds =
        if cost(&best).1 > MOST_PINS + MOST_PINS / 8 { 0 } else { TUNING.forms.espresso_rounds };
    for _ in 0..rounds {
        let reduced: Vec<_> = best
            .iter()
            .rev()
            .take_while(|_| !stop.is_due())
            .filter_map(|product| cover.reduce(product))
            .collect();
        let expand_again = |product: Product| {
            let is_needed = cover.is_needed(&product);
            cover.remove(&product);
            is_needed.then(|| cover.expand(product))
        };
        let expanded =
            reduced.into_iter().take_while(|_| !stop.is_due()).filter_map(expand_again).collect();
        stop.check().ok()?;
        let products = cover.irredundant(expanded);
        if cost(&products) >= cost(&best) {
            break;
        }
        best = products;
    }
    Some(best)
}

pub(super) fn without_redundant(map: &Map, products: Vec<Product>) -> Vec<Product> {
    let mut cover = Cover { map, cover_counts: vec![0; map.cells.len()] };
    products.iter().for_each(|product| cover.add(product));
    cover.irredundant(products)
}

struct Cover<'a> {
    map: &'a Map<'a>,
    /// For each cell that is on, how many products cover it.
    cover_counts: Vec<u32>,
}

impl Cover<'_> {
    fn add(&mut self, product: &Product) {
        self.map.on_cells_of(product).for_each(|cell| self.cover_counts[cell] += 1);
    }

    fn remove(&mut self, product: &Product) {
        self.map.on_cells_of(product).for_each(|cell| self.cover_counts[cell] -= 1);
    }

    fn is_needed(&self, product: &Product) -> bool {
        self.map.on_cells_of(product).any(|cell| self.cover_counts[cell] == 1)
    }

    /// Grows a product until it is prime, always in the direction that gains most, and adds it to
    /// the cover.
    fn expand(&mut self, mut product: Product) -> Product {
        let mut faces: Vec<_> = (0..product.len()).flat_map(|x| [(x, false), (x, true)]).collect();
        loop {
            let mut best = None;
            // A direction that meets an off cell stays blocked as the product grows.
            faces.retain(|&(variable, upwards)| {
                let Window { low, high } = product[variable];
                let next = if upwards { Some(high + 1) } else { low.checked_sub(1) };
                let next = next.filter(|&value| value <= self.map.table.radices[variable].top());
                let gain = next.and_then(|value| self.gain(&product, variable, value));
                best = best.max(gain.zip(next).map(|(gain, value)| (gain, variable, value)));
                gain.is_some()
            });
            let Some((_, variable, value)) = best else { break };
            widen(&mut product[variable], value);
        }
        self.add(&product);
        product
    }

    /// The worth of the cells that one more value of a variable brings in, unless one is off.
    fn gain(&self, product: &Product, variable: usize, value: u8) -> Option<usize> {
        let mut slice = product.clone();
        slice[variable] = Window::only(value);
        let worth = |cell: usize| match (self.map.cells[cell], self.cover_counts[cell]) {
            (Cell::Off, _) => None,
            (Cell::On, 0) => Some(TUNING.forms.uncovered_weight),
            (Cell::On, 1) => Some(1),
            _ => Some(0),
        };
        self.map.cells_of(&slice).map(worth).sum()
    }

    /// Drops products that the others cover, the smallest first.
    fn irredundant(&mut self, mut products: Vec<Product>) -> Vec<Product> {
        products.sort_by_cached_key(|product| self.map.on_cells_of(product).count());
        products.retain(|product| {
            let is_needed = self.is_needed(product);
            if !is_needed {
                self.remove(product);
            }
            is_needed
        });
        products
    }

    /// Shrinks a product around the cells that only it covers.
    fn reduce(&mut self, product: &Product) -> Option<Product> {
        self.remove(product);
        let mut own = self.map.on_cells_of(product).filter(|&cell| self.cover_counts[cell] == 0);
        let mut hull = self.map.product_at(own.next()?);
        for cell in own {
            let values = self.map.table.vector(cell);
            hull.iter_mut().zip(values).for_each(|(window, value)| widen(window, value));
        }
        self.add(&hull);
        Some(hull)
    }
}

fn widen(window: &mut Window, value: u8) {
    *window = Window { low: window.low.min(value), high: window.high.max(value) };
}
