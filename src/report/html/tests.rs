use fastrand::Rng;
use proptest::prelude::*;
use serde_json::{Value, json};

use super::gates::face_lines;
use super::views::Drawings;
use crate::report::Report;
use crate::testing::{cases, random_circuit, random_circuit_over};
use crate::{Circuit, FaultList, GradeOptions, Patterns, grade};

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

#[test]
fn a_table_shows_its_rows_where_they_fit_and_its_symbol_grows_for_them() {
    for (radix, inputs, lines) in
        [(3, 1, 1), (3, 2, 3), (3, 3, 3), (3, 4, 0), (2, 4, 2), (5, 2, 5), (6, 2, 0), (10, 1, 0)]
    {
        let pins = ["a", "b", "c", "d"][..inputs].join(", ");
        let rows = "1".repeat(usize::pow(radix, inputs as u32));
        let text = format!("RADIX({radix})\nINPUT({pins})\nOUTPUT(f)\nf = TABLE[{rows}]({pins})");
        let circuit = Circuit::parse(&text).unwrap();
        let gate = circuit.find_net("f").unwrap();
        assert_eq!(face_lines(circuit.function(gate)), lines, "{text}");
        let drawings = Drawings::of(&circuit);
        assert!(drawings.layouts[0][gate.index()][1] > 10 * lines);
        check(&circuit, &drawings);
    }
}

#[test]
fn the_data_has_plain_values_and_the_responses_of_a_pattern_file() {
    let text = "RADIX(3)\nINPUT(a, b)\nOUTPUT(f, g)\nf = MIN(a, q)\ng = CYCLE[2](b)\nq = DFF(b)";
    let mut circuit = Circuit::parse(text).unwrap();
    circuit.mask_output("g").unwrap();
    circuit.set_input("b", &[2]).unwrap();
    let x = Patterns::DONT_CARE;
    let patterns = Patterns::try_from_rows(3, [[0, 2, x], [1, 2, x], [1, 2, 2]]).unwrap();
    let faults = FaultList::named(&circuit, ["f/sa0"]).unwrap();
    let coverage = grade(&circuit, &faults, &patterns, &GradeOptions::default()).unwrap();
    let report = Report::of_grading(&circuit, &faults, &patterns, None, &coverage).unwrap();
    let data: Value = serde_json::from_str(&super::data::of(&report)).unwrap();
    assert_eq!(data["patterns"], json!(["02x", "12x", "122"]));
    assert_eq!(data["responses"], json!(["0x2", "xx2", "1x2"]));
    assert_eq!(data["held"], json!({ "1": 2 }));
    assert_eq!(data["flipFlops"], json!([{ "cell": null, "isLatch": false }]));
}
