//! What a circuit keeps of its instances, where no command shows it.

use crate::Circuit;
use crate::format::ReadOptions;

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
