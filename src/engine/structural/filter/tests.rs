use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;

use super::miter::Miter;
use super::observability::{Flip, FlipSimulator};
use super::random::random_planes;
use super::{Filter, runs_of_inputs};
use crate::Circuit;
use crate::engine::structural::literal::Lit;
use crate::engine::structural::network::Network;
use crate::logic::Radix;
use crate::sim::{Block, Word512, lanes_of, value_in};
use crate::stop::Stop;
use crate::testing::{all_vectors, cases, random_circuit};
use crate::tuning::TUNING;

fn network(circuit: &Circuit) -> Network<'_> {
    Network::of(circuit, TUNING.thresholds, &Stop::default()).unwrap()
}

/// The outputs that a flip changes, one node at a time.
fn changed_outputs(network: &Network, vector: &[u8], flipped: usize) -> Vec<usize> {
    let values = |flipped| {
        let inputs = network.circuit.input_radices().iter().zip(vector);
        let planes = inputs.flat_map(|(radix, &value)| (0..radix.top()).map(move |it| value > it));
        let (mut values, mut planes) = (vec![false], planes);
        for node in 1..network.node_count() {
            let holds = |it: &Lit| values[it.node()] != it.is_negated();
            let value = planes.next().unwrap_or_else(|| network.fanins[node].iter().all(holds));
            values.push(value != (Some(node) == flipped));
        }
        values
    };
    let (good, faulty) = (values(None), values(Some(flipped)));
    (0..good.len()).filter(|&it| network.is_output[it] && good[it] != faulty[it]).collect()
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn a_flip_is_told_of_at_the_first_output_that_it_changes(seed: u64) {
        let circuit = &random_circuit(seed);
        let (network, vectors) = (&network(circuit), all_vectors(circuit));
        let block = Block::pack(circuit.input_radices(), &vectors, 0..vectors.len());
        let mut simulator = FlipSimulator::new(network);
        simulator.load(&block.planes);
        for node in Rng::with_seed(seed).choose_multiple(1..network.node_count(), 5) {
            let mut told = vec![Vec::new(); vectors.len()];
            let note = |output, lanes| lanes_of(lanes).for_each(|lane| told[lane].push(output));
            simulator.flip(node, block.used, &Stop::default(), note);
            for (vector, told) in vectors.rows().zip(told) {
                prop_assert!(changed_outputs(network, vector, node).into_iter().take(1).eq(told));
            }
        }
    }

    #[test]
    fn a_cofactor_passes_exactly_the_patterns_that_show_a_flip(seed: u64) {
        let (circuit, random) = (&random_circuit(seed), &mut Rng::with_seed(seed));
        let (network, radices) = (&network(circuit), circuit.input_radices());
        let outputs = Vec::from_iter((0..network.node_count()).filter(|&it| network.is_output[it]));
        let flip = |output| Flip { node: random.usize(1..=output), output };
        let flips: Vec<_> = outputs.into_iter().rev().take(3).map(flip).collect();
        let first = random.usize(..radices.len());
        let free = first..random.usize(first + 1..=radices.len());
        let filter = Filter { radices, miter: Miter::of(network, &flips), free: free.clone() };
        let (pattern, mut compiled) = filter.cofactor(random);
        let mut passed = crate::Patterns::new(radices.len());
        (0..3).for_each(|_| compiled.run(&pattern, (radices, free.clone()), random, &mut passed));

        let vectors = all_vectors(circuit);
        let expected = vectors.rows().filter(|vector| {
            (0..radices.len()).all(|it| free.contains(&it) || vector[it] == pattern[it])
                && flips.iter().any(|it| changed_outputs(network, vector, it.node).contains(&it.output))
        });
        prop_assert_eq!(BTreeSet::from_iter(passed.rows()), BTreeSet::from_iter(expected));
    }
}

#[test]
fn random_planes_give_each_value_about_as_often() {
    let random = &mut Rng::with_seed(1);
    for values in 2..=Radix::MAX {
        let mut counts = vec![0_usize; values];
        for _ in 0..2 * values {
            let planes = random_planes::<Word512>(&[Radix::new(values).unwrap()], random);
            assert!(planes.windows(2).all(|pair| pair[0] & pair[1] == pair[1]));
            (0..512).for_each(|lane| counts[usize::from(value_in(&planes, lane))] += 1);
        }
        assert!(counts.iter().all(|count| count.abs_diff(1024) < 256), "{counts:?}");
    }
}

#[test]
fn the_runs_of_inputs_reach_both_ends() {
    let runs =
        |radix, inputs| Vec::from_iter(runs_of_inputs(&vec![Radix::new(radix).unwrap(); inputs]));
    assert_eq!(runs(4, 13), [0..10, 1..11, 2..12, 3..13]);
    assert!(runs(2, 5).into_iter().eq(std::iter::once(0..5)));
    let many = runs(2, 1000);
    assert!(many.len() <= 1 + TUNING.filter.runs_tried && many.ends_with(&[820..840, 980..1000]));
}
