//! ABC, as Yosys ships it, on `.bench` that is written and on AIGER that is read.

use crate::common::{Folder, sample};
use crate::simulators::succeed;

/// Ports are matched by their order.
fn assert_equivalent(folder: &Folder, first: &str, second: &str) {
    let printed = succeed(folder, "yosys-abc", &["-c", &format!("cec -n {first} {second}")]);
    assert!(printed.contains("Networks are equivalent"), "{first} and {second}\n{printed}");
}

#[test]
fn abc_reads_wide_gates_and_odd_names_in_bench() {
    let folder = Folder::new();
    let names: Vec<_> = (0..17).map(|at| format!("x{at}")).collect();
    let gates = [("XOR", 1), ("XNOR", 1), ("XNOR", 2), ("XOR", 3), ("XNOR", 8), ("XNOR", 17)];
    let (mut own, mut source) = (format!("INPUT({})\n", names.join(", ")), String::new());
    for (at, (gate, count)) in gates.into_iter().enumerate() {
        own += &format!(
            "OUTPUT(\"OUTPUT {at}\")\n\"OUTPUT {at}\" = {gate}({})\n",
            names[..count].join(", ")
        );
        let sign = if gate == "XOR" { "" } else { "~" };
        source += &format!("assign y{at} = {sign}^{{{}}};\n", names[..count].join(", "));
    }
    let rows: String =
        (0..1_u32 << 17).map(|row| if row & 0x10003 == 0x10001 { '1' } else { '0' }).collect();
    own += &format!(
        "OUTPUT(wide, one)\nwide = TABLE[{rows}]({})\none = TABLE[11](x0)",
        names.join(", ")
    );
    folder.write("own.mvl", own);
    let ports = format!("input {}, output y0, y1, y2, y3, y4, y5, wide, one", names.join(", "));
    source += "assign wide = x0 & !x15 & x16, one = 1;";
    folder.write("m.v", format!("module m ({ports});\n{source}\nendmodule"));
    succeed(&folder, "yosys", &["-q", "-p", "read_verilog m.v; synth; write_blif m.blif"]);
    folder.succeed(&["convert", "own.mvl", "-o", "own.bench"]);
    assert_equivalent(&folder, "own.bench", "m.blif");
    folder.succeed(&["equiv", "own.mvl", "own.bench"]);

    let parity = sample("cases/xor3.bench");
    folder.succeed(&["convert", &parity, "-o", "parity.bench"]);
    folder.write(
        "parity.blif",
        ".model m\n.inputs a b c\n.outputs z\n.names a b c z\n100 1\n010 1\n001 1\n111 1\n.end\n",
    );
    assert_equivalent(&folder, "parity.bench", "parity.blif");
    assert_eq!(
        folder.json(&["info", "parity.bench"])["lines"],
        folder.json(&["info", &parity])["lines"]
    );
}

#[test]
fn the_aiger_that_abc_and_yosys_write_is_the_same_circuit() {
    let folder = Folder::new();
    let script = format!(
        "read_verilog {}; synth -flatten -auto-top; async2sync; dffunmap; aigmap; \
         write_aiger -zinit -symbols y.aig; write_aiger -zinit -ascii -symbols y.aag",
        sample("../../examples/uart.v")
    );
    succeed(&folder, "yosys", &["-q", "-p", &script]);
    succeed(&folder, "yosys-abc", &["-c", "&r y.aig; &w a.aig"]);
    for name in ["y.aig", "y.aag", "a.aig"] {
        assert!(folder.json(&["info", name])["flip_flops"].as_u64() > Some(8));
        folder.succeed(&["convert", name, "-o", "copy.bench"]);
        assert_equivalent(&folder, "copy.bench", "y.aig");
    }
}
