//! How a design with black boxes is read, and tested around them.

use serde_json::json;

use super::{assert_holds, folder, words};
use crate::common::{Folder, count, rows, sample};

/// The unknown nets of a design, and each input pin of a black box with its net.
fn boxes(folder: &Folder, arguments: &str) -> (String, String) {
    let text = folder.succeed(&words(&format!("convert {arguments}")));
    let unknown = text.lines().filter_map(|line| line.strip_suffix(" = UNKNOWN()"));
    let buffers = text.lines().filter_map(|line| line.strip_suffix(')')?.split_once(" = BUF("));
    let pins =
        buffers.filter(|(pin, _)| pin.contains('.')).map(|(pin, net)| format!("{pin}={net}"));
    (unknown.collect::<Vec<_>>().join(" "), pins.collect::<Vec<_>>().join(" "))
}

#[track_caller]
fn assert_boxes(folder: &Folder, arguments: &str, unknown: &str, pins: &str) {
    assert_eq!(boxes(folder, arguments), (unknown.to_owned(), pins.to_owned()));
}

fn notes(folder: &Folder, arguments: &str) -> String {
    let run = folder.run(&words(&format!("info {arguments}")));
    assert_eq!(run.status, 0, "{}", run.stderr);
    run.stderr
}

const MACRO: &str = "module t (input a, b, ck, inout VPWR, output y, z);
  wire [1:0] q;
  MEM m (.CK(gated), .A({a, b}), .WE(1), .Q(q), .SPARE(), .VPWR(VPWR), .VGND(1'b0));
  INV c (.A(ck), .Y(gated));
  NAND2 g (.A(q[0]), .B(a), .Y(y));
  LAT l (.D(q[1]), .G(ck), .Q(z));
endmodule";

#[test]
fn an_undefined_macro_drives_the_nets_that_nothing_else_does() {
    let folder = folder();
    folder.write("t.v", MACRO);
    let arguments = "t.v --cells cells.lib --black-box MEM";
    assert_boxes(&folder, arguments, "q[0] q[1]", "m.A[1]=a m.A[0]=b m.WE=m/WE");
    assert_holds(&notes(&folder, arguments), &["where nothing else drives their nets: m.Q\n"]);
    let info = folder.json(&words(&format!("info {arguments}")));
    assert_eq!(info["black_boxes"], json!({ "m": "MEM" }));
    assert_eq!(info["gates_by_type"], json!({ "CONST": 1, "NAND": 1 }));
    assert_eq!(info["input_names"], json!(["a", "b", "z"]));
    assert_eq!(info["left_out"], json!({ "gates": 1, "inputs": 1, "pins": 4 }));
    assert_eq!(info["cells_by_type"].get("MEM"), None);
    assert_eq!(["gates", "unknown_nets", "lines"].map(|key| count(&info, key)), [2, 2, 9]);
    let text = folder.succeed(&words(&format!("info {arguments}")));
    assert_holds(&text, &["black boxes       1  m (MEM)\nunknown nets      2\n"]);
}

#[test]
fn the_pins_of_a_black_box_name_faults() {
    let folder = folder();
    folder.write("t.v", MACRO);
    let command = words("info t.v --cells cells.lib --black-box MEM --fault-list t.faults");
    // The first two are one fault.
    folder.write("t.faults", "m/A[1]/sa0\na@m.A[1]/sa0\nm/Q[0]/sa1\nm/WE/sa0\n");
    assert_eq!(count(&folder.json(&command), "faults"), 3);
    folder.write("t.faults", "m/CK/sa0\n");
    assert_holds(&folder.refuse(&command), &["pin `m/CK` has no faults"]);
}

#[test]
fn a_design_is_tested_around_its_black_box() {
    let folder = folder();
    folder.write("t.v", MACRO);
    let design = "t.v --cells cells.lib --black-box MEM";
    let result = folder.json(&words(&format!("generate {design} -o t.pat --status t.faults")));
    let statuses = folder.read("t.faults");
    let detected = rows(&statuses).into_iter().filter(|row| row.contains(" detected"));
    let mut detected: Vec<_> = detected.map(|row| row.split(' ').next().unwrap()).collect();
    detected.sort_unstable();
    // Only a = 0 makes y known. A fault that lets the unknown value through is not seen.
    assert_eq!(detected, ["y/sa0", "z/sa0", "z/sa1"]);
    assert_eq!(["faults", "untestable"].map(|key| count(&result, key)), [18, 15]);
    folder.write("t.pat", "000\n101\n");
    let responses = folder.succeed(&words(&format!("simulate {design} t.pat")));
    assert_eq!(rows(&responses), ["000 10x", "101 x1x"]);
}

const MEMORY: &str = r#"module MEM (q, a, pad);
  parameter real DELAY = 1.5;
  parameter FILE = "a.hex", WORDS = 2;
  localparam BITS = $clog2(WORDS), LAST = parity(WORDS);
  function parity; input x; parity = ^x; endfunction
  input [BITS-1:0] a;
  output reg q;
  inout pad;
  reg words [0:WORDS-1];
  initial $readmemh(FILE, words);
  always @(a) begin : read
    integer i;
    for (i = 0; i < 2; i = i + 1) q <= #DELAY words[a];
  end
endmodule
"#;

#[test]
fn only_the_ports_of_a_module_or_a_model_are_read() {
    let folder = folder();
    let top = r#"module t (input [1:0] a, inout p, output y, z);
      MEM #(.WORDS(4), .FILE("b.hex"), .DELAY(0.5)) m (.a(a), .q(y), .pad(p));
      MEM n (z, y, a[0]);
    endmodule
    "#;
    folder.write("both.v", format!("{top}{MEMORY}"));
    folder.write("t.v", top);
    folder.write("memory.v", MEMORY);
    for design in ["both.v", "t.v --cells memory.v"] {
        let pins = "m.a[1]=a[1] m.a[0]=a[0] n.a[0]=y n.pad=a[0]";
        assert_boxes(&folder, &format!("{design} --black-box MEM"), "y p z", pins);
    }
    assert!(!notes(&folder, "both.v --black-box MEM").contains("not used"));
}

#[test]
fn any_cell_of_a_library_can_be_a_black_box() {
    let folder = folder();
    folder.write("own.cells", "CELL(OWN)\nRADIX(3, Y)\nINPUT(A)\nOUTPUT(Y)\nY = TABLE[02](A)\n");
    let cases = [
        ("RAM", "RAM u (.ADDRESS({a, b}), .DATA(y))", "u.ADDRESS[1]=a u.ADDRESS[0]=b"),
        ("TBUF", "TBUF u (.A(a), .EN(b), .Y(y)), v (.A(b), .EN(), .Y(y))", "u.A=a u.EN=b v.A=b"),
        ("RFF", "RFF u (.D(a), .CK(b), .Q(y), .VDD(1'b1))", "u.D=a u.CK=b"),
        ("OWN", "OWN u (y, a)", "u.A=a"),
        ("bufif1", "bufif1 u (y, a, b)", "u.2=a u.3=b"),
    ];
    for (cell, instance, pins) in cases {
        folder.write("t.v", format!("module t (input a, b, output y); {instance}; endmodule"));
        let arguments = format!("t.v --cells cells.lib --cells own.cells --black-box {cell}");
        assert_boxes(&folder, &arguments, "y", pins);
        let info = folder.json(&words(&format!("info {arguments}")));
        assert_eq!(info["output_radices"], json!([if cell == "OWN" { 3 } else { 2 }]), "{cell}");
    }
}

#[test]
fn arrays_and_boxes_that_feed_each_other_are_read() {
    let folder = folder();
    folder.write(
        "t.v",
        "module t (input [1:0] a, input e, output [1:0] y);
           wire [1:0] n;
           PAD p [1:0] (.I(a), .E(e), .O(n));
           inner i (n, y);
         endmodule
         module inner (input [1:0] n, output [1:0] y); CORE c (.I(n), .O(y)); endmodule",
    );
    let arguments = "t.v --black-box PAD --black-box CORE";
    let pins = "p[0].I=a[0] p[0].E=e p[1].I=a[1] p[1].E=e i.c.I[1]=n[1] i.c.I[0]=n[0]";
    assert_boxes(&folder, arguments, "n[0] n[1] y[1] y[0]", pins);
    assert_holds(&notes(&folder, arguments), &["split among the instances: p"]);
}

#[test]
fn a_black_box_may_drive_clocks_and_resets() {
    let folder = folder();
    folder.write(
        "t.v",
        "module t (input d, reference, output y);
           PLL p (.IN(reference), .OUT(ck), .LOCKED(rn));
           RFF f (.D(d), .CK(ck), .RN(rn), .Q(y));
         endmodule",
    );
    let arguments = "t.v --cells cells.lib --black-box PLL";
    assert_boxes(&folder, arguments, "", "p.IN=reference");
    assert_holds(&notes(&folder, arguments), &["outputs of black boxes drive some: rn"]);
}

#[test]
fn blif_and_edif_have_black_boxes() {
    let folder = folder();
    for name in ["lights.mv", "adder.edf", "adder.cells"] {
        folder.write(name, std::fs::read(sample(&format!("foreign/{name}"))).unwrap());
    }
    assert_boxes(&folder, "lights.mv --black-box step", "next", "s1.go=go s1.now=now");
    let info = folder.json(&words("info lights.mv --black-box step"));
    assert_eq!(info["output_radices"], json!([2, 4, 3]));
    for cells in ["", " --cells adder.cells"] {
        let arguments = format!("adder.edf --black-box VOTE{cells}");
        assert_boxes(&folder, &arguments, "carry", "u2.A=x[2] u2.B=x[1] u2.C=x[0]");
    }
    let top = ".model t\n.inputs a\n.outputs y\n.gate RAM ADDRESS[1]=a DATA=y\n.end\n";
    folder.write("t.blif", top);
    let model = ".model RAM\n.inputs ADDRESS[1]\n.outputs DATA\n.blackbox\n.end\n";
    folder.write("declared.blif", format!("{top}{model}"));
    for design in ["t.blif", "t.blif --cells cells.lib", "declared.blif"] {
        let arguments = format!("{design} --black-box RAM");
        assert_boxes(&folder, &arguments, "y", "RAM_1.ADDRESS[1]=a");
        assert_eq!(notes(&folder, &arguments).contains("undeclared"), design == "t.blif");
    }
}

#[test]
fn the_black_boxes_of_mrcs_have_ternary_pins() {
    let folder = folder();
    let least = std::fs::read_to_string(sample("foreign/mrcs.v")).unwrap();
    folder.write("least.v", &least);
    let info = folder.json(&words("info least.v --black-box f_PC0_bet"));
    assert_eq!(info["input_radices"], json!([3, 2]));
    assert_eq!(info["output_radices"], json!([3, 2, 3]));
    let pins = "LogicGate_0.portB=io_in[2:1] LogicGate_0.portA=LogicGate_0/portA";
    assert_boxes(&folder, "least.v --black-box f_PC0_bet", "io_out[4:3]", pins);

    let top = "module c_Top (input [2:0] io_in, output [2:0] io_out);
      wire [1:0] tnet_0 = io_in[2:1];
      wire [1:0] tnet_1;
      CELL u (.io_in({tnet_0, io_in[0]}), .io_out({io_out[2], tnet_1}));
      f_PC0_bet LogicGate_0 (.portB(tnet_0), .portA(tnet_1), .out(io_out[1:0]));
    endmodule
    ";
    let stub = "module CELL (input [2:0] io_in, output [2:0] io_out); endmodule";
    for stub in ["", stub] {
        folder.write("t.v", format!("{top}{least}{stub}"));
        let pins = "u.io_in[2:1]=io_in[2:1] u.io_in[0]=io_in[0]";
        assert_boxes(&folder, "t.v --top c_Top --black-box CELL", "tnet_1 io_out[2]", pins);
    }
}

#[test]
fn mistakes_with_black_boxes_are_refused() {
    let folder = folder();
    folder.write("t.v", MACRO);
    let message = folder.refuse(&words("info t.v --cells cells.lib --black-box MEN"));
    assert_holds(&message, &["no instance of `MEN`", "did you mean `MEM`?"]);
    folder.write("t.mvl", "INPUT(a)\nOUTPUT(a)\n");
    assert_holds(&folder.refuse(&words("info t.mvl --black-box MEM")), &["has no instances"]);
    let cases = [
        ("RAM u (.ADRESS(a), .DATA(y))", "did you mean `ADDRESS`?"),
        ("RAM u (a, y)", "Liberty gives its pins no order"),
        ("RAM u (.DATA(y)); INV v (.A(a), .Y(y))", "driven twice or more, by u (RAM) and v (INV)"),
        ("RAM u (.ADDRESS({a, nothing}), .DATA(y))", "`nothing` is undriven"),
    ];
    for (items, wanted) in cases {
        folder.write("t.v", format!("module t (input a, output y);\n{items};\nendmodule"));
        let message = folder.refuse(&words("info t.v --cells cells.lib --black-box RAM"));
        assert_holds(&message, &["t.v:2:", wanted]);
    }
}

#[test]
fn refusals_point_to_the_black_box_that_cures_them() {
    let folder = folder();
    let cases = [
        ("MYSTERY", "MYSTERY u (.A(a), .Y(y));", ""),
        ("RAM", "RAM u (.DATA(y));", ""),
        ("TBUF", "TBUF u (.A(a), .EN(a), .Y(y));", ""),
        ("notif0", "notif0 (y, a, a);", ""),
        ("NAND2", "NAND2 u (.A(a), .B(y), .Y(y));", ""),
        ("m", "m u (a, y);", "module m (input a, output y); nand (y, a, y); endmodule"),
        ("m", "m u (a, y);", "module m (input a, output y); reg r [0:1]; endmodule"),
    ];
    for (cell, item, module) in cases {
        folder.write("t.v", format!("module t (input a, output y); {item} endmodule {module}"));
        assert_holds(&folder.refuse(&words("info t.v --cells cells.lib")), &["--black-box"]);
        assert_eq!(boxes(&folder, &format!("t.v --cells cells.lib --black-box {cell}")).0, "y");
    }
}

const UNKNOWN: &str = "RADIX(2)\nINPUT(a)\nOUTPUT(y)\nx = UNKNOWN()\ny = MIN(a, x)\n";

#[test]
fn mvl_reads_and_writes_unknown_nets() {
    let folder = folder();
    folder.write("t.mvl", UNKNOWN.replace("UNKNOWN", "unknown"));
    assert_eq!(folder.succeed(&words("convert t.mvl")), UNKNOWN);
    assert_eq!(folder.succeed(&words("convert t.mvl --radix 3")), UNKNOWN.replace('2', "3"));
    assert_holds(&folder.succeed(&words("convert t.mvl --to dot")), &["UNKNOWN\\nx"]);
    folder.write("t.mvl", UNKNOWN.replace("()", "(a)"));
    assert_holds(&folder.refuse(&words("info t.mvl")), &["t.mvl:4:", "UNKNOWN"]);
}

#[test]
fn what_needs_the_whole_logic_refuses_unknown_nets() {
    let folder = folder();
    folder.write("t.mvl", UNKNOWN);
    folder.write("known.mvl", UNKNOWN.replace("UNKNOWN", "CONST[0]"));
    let commands = [
        "convert t.mvl --to verilog",
        "convert t.mvl --to bench",
        "convert t.mvl --to blif-mv",
        "equiv t.mvl known.mvl",
        "equiv known.mvl t.mvl",
        "synth t.mvl --form allen-givone -o out.mvl",
        "synth t.mvl --form reed-muller -o out.mvl",
        "tests t.mvl a/sa0",
        "sensitivity t.mvl a",
        "derivative t.mvl a --change 0:1 --response 0:1",
        "cubes t.mvl",
        "explain t.mvl a/sa0",
    ];
    for command in commands {
        assert_holds(&folder.refuse(&words(command)), &["`x` is unknown"]);
    }
}
