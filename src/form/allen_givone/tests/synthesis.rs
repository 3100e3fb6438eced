use proptest::prelude::*;

use super::super::map::{Cell, Map, Product, Window};
use super::super::{espresso, minimum};
use crate::Circuit;
use crate::form::behaviour::Behaviour;
use crate::form::table::Table;
use crate::form::testing::{RADICES, function_of, random_function, synthesized};
use crate::form::{Form, SynthOptions, synthesize};
use crate::logic::{DONT_CARE, Vectors};
use crate::stop::Stop;
use crate::testing::{cases, random_circuit};

fn first_table(source: &Circuit) -> Table {
    Table::of(&Behaviour::normal(source), 0, (0..source.input_count()).collect(), &Stop::default())
        .unwrap()
}

/// The cells of a product, by looking at every cell.
pub(super) fn inside(map: &Map, product: &[Window]) -> Vec<usize> {
    let holds = |&cell: &usize| {
        map.table.vector(cell).iter().zip(product).all(|(v, w)| (w.low..=w.high).contains(v))
    };
    (0..map.cells.len()).filter(holds).collect()
}

fn is_implicant(map: &Map, product: &[Window]) -> bool {
    inside(map, product).iter().all(|&cell| map.cells[cell] != Cell::Off)
}

/// Every product that covers some cell, and none that is off.
pub(super) fn all_implicants(map: &Map) -> Vec<Product> {
    let corners = || Vectors::over(&map.table.radices);
    corners()
        .flat_map(|lows| corners().map(move |highs| (lows.clone(), highs)))
        .map(|(lows, highs)| {
            lows.into_iter().zip(highs).map(|(low, high)| Window { low, high }).collect()
        })
        .filter(|product: &Product| product.iter().all(|it| it.low <= it.high))
        .filter(|product| is_implicant(map, product))
        .collect()
}

fn assert_prime_and_irredundant(map: &Map, products: &[Product]) {
    let mut depths = vec![0; map.cells.len()];
    products.iter().flat_map(|product| inside(map, product)).for_each(|cell| depths[cell] += 1);
    for (&cell, &depth) in map.cells.iter().zip(&depths) {
        assert!(cell == Cell::Free || (cell == Cell::On) == (depth > 0));
    }
    for product in products {
        assert!(inside(map, product).iter().any(|&c| map.cells[c] == Cell::On && depths[c] == 1));
        for (x, &Window { low, high }) in product.iter().enumerate() {
            let top = map.table.radices[x].top();
            for (low, high) in [(low.saturating_sub(1), high), (low, top.min(high + 1))] {
                let mut wider = product.clone();
                wider[x] = Window { low, high };
                assert!(wider == *product || !is_implicant(map, &wider));
            }
        }
    }
}

/// Tries all products that hold the first uncovered cell, ever deeper.
fn fewest_products(map: &Map) -> usize {
    fn fits(open: u64, implicants: &[u64], most: usize) -> bool {
        let mut holders =
            implicants.iter().filter(|&&cells| cells & open & open.wrapping_neg() != 0);
        open == 0 || (most > 0 && holders.any(|cells| fits(open & !cells, implicants, most - 1)))
    }
    let mask = |cells: Vec<usize>| cells.into_iter().fold(0_u64, |mask, cell| mask | 1 << cell);
    let all: Vec<_> = all_implicants(map).iter().map(|it| mask(inside(map, it))).collect();
    let is_largest = |cells: &u64| all.iter().all(|other| other == cells || cells & !other != 0);
    let implicants: Vec<_> = all.iter().copied().filter(is_largest).collect();
    let on = mask((0..map.cells.len()).filter(|&cell| map.cells[cell] == Cell::On).collect());
    (0..).find(|&most| fits(on, &implicants, most)).unwrap()
}

proptest! {
    #![proptest_config(cases(48))]

    #[test]
    fn the_circuit_equals_its_source(seed: u64) {
        synthesized(&random_circuit(seed), Form::AllenGivone, false);
        for radix in RADICES {
            synthesized(&random_function(seed, radix, 128), Form::AllenGivone, false);
        }
    }

    #[test]
    fn the_heuristic_cover_is_prime_and_irredundant(seed: u64, radix in 2..=7_usize) {
        let table = first_table(&random_function(seed, radix, 400));
        for map in (1..radix as u8).map(|level| Map::of_group(&table, level)) {
            assert_prime_and_irredundant(&map, &espresso::cover(&map, &Stop::default()).unwrap());
        }
    }

    #[test]
    fn the_exact_cover_is_the_smallest(seed: u64) {
        for radix in RADICES {
            let table = first_table(&random_function(seed, radix, 64));
            for map in (1..radix as u8).map(|level| Map::of_group(&table, level)) {
                // From the worst cover, so that the search has to find the best by itself.
                let on = (0..map.cells.len()).filter(|&cell| map.cells[cell] == Cell::On);
                let cells = on.flat_map(|cell| [map.product_at(cell), map.product_at(cell)]);
                let (products, is_minimum) = minimum::improve(&map, cells.collect(), &Stop::default());
                assert_prime_and_irredundant(&map, &products);
                prop_assert_eq!((products.len(), is_minimum), (fewest_products(&map), true));
            }
        }
    }
}

#[test]
fn example_1_has_four_products() {
    let source = function_of(3, 2, vec![vec![2, 1, 1, 1, 0, 0, 0, 2, 2]]);
    let made = synthesized(&source, Form::AllenGivone, false);
    let sum = "f1 = 2 x1[0,0] x2[0,0] + 2 x1[2,2] x2[1,2] + 1 x1[0,0] + 1 x1[0,1] x2[0,0]";
    assert_eq!(made.expressions[0].to_string(), sum);
    assert!(made.expressions[0].is_minimum);
    assert_eq!(made.circuit.gate_count(), 13);
}

#[test]
fn a_large_table_with_dont_cares_is_met() {
    let rows = (0..3_u32.pow(8)).map(|row| [0, 1, 2, DONT_CARE][(row / 500 % 4) as usize]);
    synthesized(&function_of(3, 8, vec![rows.collect()]), Form::AllenGivone, false);
}

#[test]
fn ten_ternary_inputs_are_in_reach() {
    let inputs: Vec<_> = (0..10).map(|input| format!("x{input}")).collect();
    let declared: String = inputs.iter().map(|name| format!("INPUT({name})\n")).collect();
    let text = format!("RADIX(3)\n{declared}OUTPUT(f)\nf = TSUM({})", inputs.join(","));
    let made =
        synthesize(&Circuit::parse(&text).unwrap(), Form::AllenGivone, &SynthOptions::default());
    // The sum is 2 if one input is 2 or two are at least 1, and at least 1 if one is.
    assert_eq!(made.unwrap().product_count(), 10 + 45 + 10);
}
