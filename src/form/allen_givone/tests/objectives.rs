//! The fewest literals and gates, against building every circuit of a tiny function.

use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;

use super::super::build::Outputs;
use super::super::map::{Cell, Literals, Map};
use super::super::sum::Sum;
use super::synthesis::{all_implicants, inside};
use crate::Circuit;
use crate::circuit::Net;
use crate::form::behaviour::Behaviour;
use crate::form::table::Table;
use crate::form::testing::{function_of, random_function, synthesized_with};
use crate::form::{AllenGivone, Form, Objective, SynthOptions, Synthesis};
use crate::logic::{DONT_CARE, Gate};
use crate::stop::Stop;
use crate::testing::{cases, random_circuit_over};

/// The circuits with the fewest products, literals and gates.
fn minimised(source: &Circuit) -> [Synthesis; 3] {
    [Objective::Products, Objective::Literals, Objective::Gates].map(|minimise| {
        let options = SynthOptions { minimise, ..SynthOptions::default() };
        synthesized_with(source, Form::AllenGivone, &options)
    })
}

/// The paths from a `LITERAL` gate to an output.
fn literals_of(circuit: &Circuit) -> usize {
    fn paths(circuit: &Circuit, net: Net) -> usize {
        match circuit.fanins(net) {
            [_] if matches!(circuit.gate(net), Gate::Literal { .. }) => 1,
            fanins => fanins.iter().map(|&fanin| paths(circuit, fanin)).sum(),
        }
    }
    circuit.outputs().iter().map(|output| paths(circuit, output.net)).sum()
}

/// Every cover from which no product can be left out, prime or not.
fn all_covers(map: &Map) -> Vec<Vec<Literals>> {
    let is_on = |cell: &usize| map.cells[*cell] == Cell::On;
    let mask = |cells: Vec<usize>| cells.into_iter().filter(is_on).map(|it| 1 << it).sum::<u64>();
    let products = all_implicants(map);
    let masks: Vec<_> = products.iter().map(|product| mask(inside(map, product))).collect();
    let (mut covers, on) = (BTreeSet::new(), mask((0..map.cells.len()).collect()));
    let mut pending = vec![BTreeSet::<usize>::new()];
    while let Some(chosen) = pending.pop() {
        let without = |left_out: Option<&usize>| {
            chosen.iter().filter(|&it| Some(it) != left_out).fold(0, |all, &it| all | masks[it])
        };
        let open = on & !without(None);
        if chosen.iter().any(|it| without(Some(it)) == without(None)) {
            continue;
        } else if open == 0 {
            covers.insert(chosen.clone());
        }
        let holders = (0..masks.len()).filter(|&it| masks[it] & open & open.wrapping_neg() != 0);
        pending.extend(holders.map(|it| &chosen | &BTreeSet::from([it])));
    }
    let literals =
        |cover: BTreeSet<usize>| cover.iter().map(|&it| map.literals(&products[it])).collect();
    covers.into_iter().map(literals).collect()
}

/// The fewest literals and the fewest gates of any circuit, unless there are too many circuits.
fn fewest(source: &Circuit) -> Option<(usize, usize)> {
    let (source, stop) = (&Behaviour::normal(source), &Stop::default());
    let table = |output| Table::of(source, output, source.support(output), stop).unwrap();
    let outputs = 0..source.circuit.output_count();
    let mut sums: Vec<_> = outputs.map(|output| Sum::of(table(output), false, stop)).collect();
    let covers: Vec<_> = (sums.iter())
        .flat_map(|sum| {
            sum.groups.iter().map(|it| all_covers(&Map::of_group(&sum.table, it.level)))
        })
        .collect();
    let circuits =
        Some(covers.iter().map(Vec::len).product::<usize>()).filter(|&all| all <= 1000)?;
    let costs = (0..circuits).map(|mut index| {
        for (group, covers) in sums.iter_mut().flat_map(|sum| &mut sum.groups).zip(&covers) {
            (group.products, index) = (covers[index % covers.len()].clone(), index / covers.len());
        }
        let mut outputs = Outputs::new(source);
        sums.iter().for_each(|sum| outputs.add(sum).unwrap());
        let circuit = outputs.draft.finish().unwrap();
        (literals_of(&circuit), circuit.gate_count())
    });
    costs.reduce(|a, b| (a.0.min(b.0), a.1.min(b.1)))
}

#[test]
fn tiny_functions_get_the_fewest_literals_and_gates() {
    let (random, mut checked, mut improved) = (&mut Rng::with_seed(1), 0, 0);
    for (radix, inputs, outputs) in
        [(2, 2, 3), (2, 3, 2), (2, 4, 1), (3, 1, 3), (3, 2, 1), (3, 2, 2), (5, 1, 2)].repeat(30)
    {
        let mut row = |_| if random.u8(..5) == 0 { DONT_CARE } else { random.u8(..radix as u8) };
        let tables = (0..outputs).map(|_| (0..usize::pow(radix, inputs)).map(&mut row).collect());
        let source = &function_of(radix, inputs, tables.collect());
        let Some(least) = fewest(source) else { continue };
        let [products, literals, gates] = minimised(source);
        assert_eq!((literals_of(&literals.circuit), gates.circuit.gate_count()), least);
        assert!(literals.is_minimum && gates.is_minimum);
        checked += 1;
        improved += usize::from(least.1 < products.circuit.gate_count());
    }
    assert!(checked >= 150 && improved >= 20, "{checked} checked, {improved} improved");
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn each_objective_keeps_the_function_and_the_form(seed: u64, radix in 2..=5_usize) {
        let mixed = random_circuit_over(&mut Rng::with_seed(seed), &[2, 3, 4], 24, 5);
        for source in [mixed, random_function(seed, radix, 27)] {
            let all @ [products, literals, gates] = &minimised(&source);
            for made in all {
                prop_assert!(AllenGivone::of(&made.circuit).is_ok());
                prop_assert_eq!(made.literals, Some(literals_of(&made.circuit)));
                prop_assert!(!literals.is_minimum || literals.literals <= made.literals);
                prop_assert!(!gates.is_minimum || gates.circuit.gate_count() <= made.circuit.gate_count());
                for (own, fewest) in made.expressions.iter().zip(&products.expressions) {
                    prop_assert!(!own.is_minimum || own.products.len() == fewest.products.len());
                }
            }
            prop_assert!(literals.literals <= products.literals);
            prop_assert!(gates.circuit.gate_count() <= products.circuit.gate_count());
        }
    }
}

#[test]
fn a_map_with_too_many_products_to_list_is_not_called_minimal() {
    let names = (0..14).map(|input| format!("x{input}")).collect::<Vec<_>>().join(", ");
    let source = Circuit::parse(&format!("INPUT({names})\nOUTPUT(f)\nf = AND({names})")).unwrap();
    assert_eq!(minimised(&source).map(|made| made.is_minimum), [true, false, false]);
}
