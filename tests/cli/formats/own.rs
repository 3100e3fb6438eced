//! Stored files in this project's formats keep opening whole.

use mvatpg::format::{CircuitFormat, PatternFile};
use mvatpg::{Circuit, FaultList, simulate};

use super::digits;
use crate::common::sample;

fn circuit() -> Circuit {
    Circuit::read(sample("own/every-gate.mvl")).unwrap()
}

#[test]
fn the_stored_circuit_keeps_its_ports_gates_and_test_input() {
    let circuit = circuit();
    assert_eq!(circuit.input_names().collect::<Vec<_>>(), ["a", "b", "hold", "q"]);
    assert_eq!(
        circuit.output_names().collect::<Vec<_>>(),
        ["all", "order", "is b?", "a", "q.next"]
    );
    assert_eq!((circuit.gate_count(), circuit.gates_by_kind().len()), (30, 29));
    assert_eq!(Vec::from_iter(circuit.nets_by_radix()), [(2, 2), (3, 1), (4, 31)]);
    let text = circuit.to_text(CircuitFormat::Mvl).unwrap();
    assert!(text.contains("# test input hold: normal value 0"), "{text}");
}

#[test]
fn the_stored_patterns_keep_their_rows_and_still_fit_the_circuit() {
    let circuit = circuit();
    for ending in ["pat", "balanced.pat", "csv", "json"] {
        let file =
            PatternFile::read(sample(&format!("own/every-gate.{ending}")), &circuit).unwrap();
        assert_eq!(digits(&file.patterns), "0000 1213 3102 2311 3300 0x1x", "{ending}");
        assert_eq!(file.responses, Some(simulate(&circuit, &file.patterns, None).unwrap()));
    }
}

#[test]
fn the_stored_fault_list_keeps_every_fault() {
    let circuit = circuit();
    let faults = FaultList::read(sample("own/every-gate.faults"), &circuit).unwrap();
    assert_eq!(
        faults.names(&circuit).collect::<Vec<_>>().join("; "),
        "a/sa3; a@low.1/shift+1; a@out/shift-2; two/sa2; b/window1-2; kept/change2-3; \
         q@kept.3/map0022; is b?/sa0"
    );
}

#[test]
fn the_stored_modules_keep_their_names() {
    let circuit = Circuit::read(sample("own/modules.mvl")).unwrap();
    assert!(circuit.input_names().eq(["a[1]", "a[0]", "step", "q[0]", "q[1]"]));
    assert_eq!((circuit.gate_count(), circuit.is_balanced()), (12, true));
    let names =
        ["first.x", "high.is_over", "high.y"].map(|it| circuit.view().net(it).unwrap().name());
    assert_eq!(names, ["q[1]", "sign", "high$2"]);
}
