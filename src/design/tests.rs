//! What a circuit keeps of its instances, where no command shows it.

use crate::circuit::interface::Member::{Input, LeftOut, Output, Supply};
use crate::format::{Dut, ReadOptions};
use crate::logic::{Gate, Radix};
use crate::{Basis, Circuit};

const CELL_FILE: &str = "CELL(SAME)\nINPUT(A, B)\nOUTPUT(Y)\nn = NOT(A)\nY = MUX(B, n, A)\n";

fn read(verilog: &str, mut options: ReadOptions) -> Circuit {
    let folder = tempfile::tempdir().unwrap();
    let [design, cells] = ["t.v", "t.cells"].map(|name| folder.path().join(name));
    std::fs::write(&design, verilog).unwrap();
    std::fs::write(&cells, CELL_FILE).unwrap();
    let liberty = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/chips/cells.lib");
    options.libraries = vec![cells, liberty.into()];
    Circuit::read_with(design, &options).unwrap().circuit
}

/// Each instance, with `<` before the line of an input and `>` before that of an output.
fn instances(circuit: &Circuit) -> Vec<String> {
    let instances = circuit.origin.cells.all_instances().map(|instance| {
        let pins = instance.pins.iter().map(|pin| {
            let line = pin.line.map_or("-".to_owned(), |line| circuit.line_name(line));
            format!(" {}{}{line}", pin.name, if pin.is_output { '>' } else { '<' })
        });
        let state = if instance.has_state { " state" } else { "" };
        format!("{} {}{}{state}", instance.cell, instance.name, pins.collect::<String>())
    });
    instances.collect()
}

#[test]
fn cells_of_plain_gates_keep_their_instances() {
    let verilog = "module t (input a, b, ck, VDD, output y, z);
        SAME u1 (.A(a), .B(b), .Y(n), .VDD(VDD));
        NOR2 u2 (.A(n), .B(a), .Y(m));
        DFF u3 (.D(m), .CK(ck), .Q(y), .QN());
        LAT u4 (.D(a), .G(ck), .Q(z));
        endmodule";
    let circuit = read(verilog, ReadOptions::default());
    let wanted = [
        "LAT u4 D<a@u4.D G<- Q>z state",
        "SAME u1 A<a B<b Y>n",
        "NOR2 u2 A<n B<a Y>m",
        "DFF u3 D<m CK<- Q>y state",
    ];
    assert_eq!(instances(&circuit), wanted);
    assert_eq!(circuit.cells_by_type(), [("LAT", 1)].into());
    assert_eq!(circuit.left_out().pins, 1);
}

#[test]
fn a_black_box_lists_the_buffers_on_its_inputs_and_keeps_them_when_lifted() {
    let verilog = "module t (input a, b, ck, output y, z);
        MACRO m (.CK(ck), .A({a, b}), .Q(y));
        DFF f (.D(a), .CK(ck), .Q(z));
        endmodule";
    let options = ReadOptions { black_boxes: vec!["MACRO".into()], ..ReadOptions::default() };
    let binary = read(verilog, options);
    for (circuit, radix) in [(binary.clone(), 2), (binary.lift(4, Basis::Gf).unwrap(), 4)] {
        let [black_box] = &circuit.origin.black_boxes[..] else { panic!("not one black box") };
        let line = |&net| circuit.line_name(circuit.pin_lines(net)[0]);
        assert_eq!(black_box.inputs.iter().map(line).collect::<Vec<_>>(), ["a@m.A[1]", "b"]);
        for &buffer in &black_box.inputs {
            assert!(circuit.origin.cells.is_internal(buffer) && circuit.fanouts(buffer).is_empty());
        }
        let y = circuit.net_named("y").unwrap();
        assert_eq!((circuit.gate(y), circuit.radix(y).count()), (&Gate::Unknown, radix));
        assert_eq!(instances(&circuit), ["DFF f D<a CK<- Q>z state"]);
        assert_eq!(Dut::default_for(&circuit), Dut::Source);
    }
}

#[test]
fn a_testbench_drives_the_ports_that_feed_a_black_box_and_no_others() {
    let verilog = "module t (input a, ck, inout pad, strap, VPWR, output y);
        IO m (.A(a), .CK(ck), .PAD(pad), .STRAP(strap), .VPWR(VPWR), .Q(d));
        LAT f (.D(d), .G(ck), .Q(y));
        endmodule
        module IO (input A, CK, STRAP, inout PAD, VPWR, output reg Q);
        always @(posedge CK) Q <= A;
        endmodule";
    let options = ReadOptions { black_boxes: vec!["IO".into()], ..ReadOptions::default() };
    let interface = read(verilog, options).origin.interface.unwrap().unwrap();
    let members: Vec<_> = interface.ports.iter().flat_map(|port| port.members.clone()).collect();
    let clock = LeftOut("ck".into(), Radix::BINARY);
    assert_eq!(members, [Input(0), clock, Output(0), Input(1), Supply(true), Output(1)]);
    assert_eq!((interface.cells.len(), interface.domains.len()), (1, 0));
}
