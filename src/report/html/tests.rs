use fastrand::Rng;
use proptest::prelude::*;

use super::views::Drawings;
use crate::Circuit;
use crate::testing::{cases, random_circuit, random_circuit_over};

/// Every wire arrives from the column before the node that it feeds, and nothing is drawn over
/// anything else.
fn check(circuit: &Circuit, drawings: &Drawings) {
    for view in drawings.whole.iter().chain(&drawings.cones) {
        let indices = &drawings.layouts[view.layout];
        for (node, index) in view.graph(circuit).0.iter().zip(indices) {
            for source in node.sources.iter().map(|&source| &indices[source]) {
                assert!((1..=source[2..].len()).contains(&(index[0] - source[0])));
            }
        }
        let mut extents = Vec::new();
        for index in indices {
            let (column, half) = (index[0], index[1] / 2);
            extents.push((column, index[2] - half, index[2] + half));
            extents.extend((column + 1..).zip(&index[3..]).map(|(column, &y)| (column, y, y)));
        }
        extents.sort_unstable();
        assert!(extents.windows(2).all(|pair| pair[0].0 < pair[1].0 || pair[0].2 + 4 < pair[1].1));
    }
}

proptest! {
    #![proptest_config(cases(100))]

    #[test]
    fn a_small_circuit_is_drawn_whole(seed: u64) {
        let circuit = random_circuit(seed);
        let drawings = Drawings::of(&circuit);
        prop_assert!(drawings.whole.is_some());
        prop_assert_eq!(drawings.layouts[0].len(), circuit.net_count() + circuit.output_count());
        check(&circuit, &drawings);
    }
}

#[test]
fn a_large_circuit_has_a_small_cone_around_each_net() {
    let circuit = random_circuit_over(&mut Rng::with_seed(1), &[3], 729, 300);
    let drawings = Drawings::of(&circuit);
    assert!(drawings.whole.is_none() && drawings.cones.len() == circuit.net_count());
    for (net, view) in circuit.nets().zip(&drawings.cones) {
        assert!(view.nets.len() < 20 && view.nets.contains(&net.0));
        assert!(circuit.fanins(net).iter().all(|fanin| view.nets.contains(&fanin.0)));
    }
    check(&circuit, &drawings);
    assert_eq!(drawings.layouts, Drawings::of(&circuit).layouts);
}
