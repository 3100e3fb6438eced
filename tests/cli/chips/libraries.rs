//! What Liberty and Verilog models say that cells compute, and the cells that are refused.

use std::io::Write;

use flate2::write::GzEncoder;

use super::{assert_holds, columns, folder, words};

/// The inputs of a module, one instance in it, and its outputs and then its next states.
const CELLS: [(&str, &str, &[&str]); 10] = [
    ("a", "INV u (.A(a), .Y(y), .VDD(1'b1), .VSS(1'b0))", &["10"]),
    ("a, b, c", "AOI21 u (.A(a), .B(b), .C(c), .Y(y))", &["10101000"]),
    ("s, a, b", "PICK u (.A(a), .B(b), .S(s), .Y(y))", &["00110101"]),
    ("a, b", "HALF u (.A(a), .B(b), .S(y))", &["0110"]),
    ("a", "TIE u (.HI(), .LO(y))", &["00"]),
    ("d, ck, rn", "RFF u (.D(d), .CK(ck), .RN(rn), .QN(y))", &["1010", "0011"]),
    ("d, rn, ck", "SYNCFF u (.D(d), .CK(ck), .RN(rn), .QN(y))", &["01010101", "11111100"]),
    (
        "se, si, en, d, ck",
        "SCANFF u (.D(d), .CKN(ck), .EN(en), .SE(se), .SI(si), .Q(y))",
        &["01010101010101010101010101010101", "01010011010100110000000011111111"],
    ),
    ("d, g", "LAT u (.D(d), .G(g), .Q(y))", &["0101", "0011"]),
    ("ck, en", "CKGATE u (.CK(ck), .EN(en), .GCK(y))", &["00000101", "00110011"]),
];

#[test]
fn liberty_and_models_give_each_kind_of_cell_its_function() {
    let folder = folder();
    for (inputs, instance, wanted) in CELLS {
        folder.write("t.v", format!("module t (input {inputs}, output y); {instance}; endmodule"));
        for flags in ["--cells cells.lib", "--cells cells.v", "--cells cells.v --cells cells.lib"] {
            assert_eq!(columns(&folder, flags), wanted, "{instance} {flags}");
        }
    }
}

#[test]
fn liberty_operators_bind_in_its_own_order() {
    let folder = folder();
    folder.write(
        "t.v",
        "module t (input a, b, c, output y); X u (.A(a), .B(b), .C(c), .Y(y)); endmodule",
    );
    let functions = [
        ("A + B C", "00011111"),
        ("A * B ^ C", "00000110"),
        ("A ^ B | C", "01111101"),
        ("!A B'", "11000000"),
        ("(A)(B+C)' + 0", "00001000"),
        ("!!A'' & 1", "00001111"),
    ];
    for (function, wanted) in functions {
        let pins = format!(
            "pin(A,B,C){{direction:input}} pin(Y){{direction:output;function:\"{function}\"}}"
        );
        folder.write("x.lib", format!("library(x){{cell(X){{{pins}}}}}"));
        assert_eq!(columns(&folder, "--cells x.lib"), [wanted], "{function}");
    }
}

#[test]
fn files_are_told_by_content_and_may_be_several_and_gzipped() {
    let folder = folder();
    let mut gzip = GzEncoder::new(Vec::new(), flate2::Compression::fast());
    gzip.write_all(folder.read("cells.lib").replace('\n', "\r\n").as_bytes()).unwrap();
    folder.write("first", gzip.finish().unwrap());
    folder.write("second", "module EXTRA (output Y, input A); not (Y, A); endmodule");
    folder.write(
        "third",
        "# This replaces the library's, and its endmodule is a comment.\nCELL(NAND2) = NOR",
    );
    folder.write(
        "t.v",
        "module t (input a, b, output x, y, z);
           HALF u (.A(a), .B(b), .CO(x)); EXTRA v (y, a); NAND2 w (.A(a), .B(b), .Y(z));
         endmodule",
    );
    assert_eq!(
        columns(&folder, "--cells first --cells second --cells third"),
        ["0001", "1100", "1000"]
    );
}

#[test]
fn blif_and_edif_take_a_library_too() {
    let folder = folder();
    folder.write("t.v", ".model t\n.inputs a b\n.outputs y\n.gate HALF A=a B=b S=y\n.end\n");
    assert_eq!(columns(&folder, "--cells cells.lib"), ["0110"]);
    let pins = "pin(A,B,C){direction:input} pin(Y){direction:output;function:\"A B+B C+A C\"}";
    folder.write("vote.lib", format!("library(x){{cell(VOTE){{{pins}}}}}"));
    folder.write("t.v", std::fs::read(crate::common::sample("foreign/adder.edf")).unwrap());
    assert_eq!(columns(&folder, "--cells vote.lib"), ["01101001", "00010111"]);
}

#[test]
fn supplies_and_cells_without_logic_are_dropped_and_counted() {
    let run = folder().run(&words("info chip.v --cells cells.lib"));
    assert_holds(
        &run.stderr,
        &["dropped 3 cells without logic: 1 antenna diode, 2 fillers\n", "levels: VDD, VSS\n"],
    );
    assert_holds(
        &run.stdout,
        &["3 INV", "gates, 2 inputs and 14 cell pins of the clock and reset"],
    );
}

#[test]
fn all_cells_that_cannot_be_used_are_named_at_once_and_nothing_is_written() {
    let folder = folder();
    let unknown: String =
        (0..200).map(|at| format!("a_rather_long_name_{at} u{at} (.A(a));\n")).collect();
    folder.write(
        "t.v",
        format!(
            "module t (input a, output y, z); inner i (a, y); {unknown}
               RAM memory (.ADDRESS({{a, a}}), .DATA(z)); BROKEN b (.Y()); INV n (.A(a), .Z());
             endmodule
             module inner (input a, output y); TBUF one (.A(a), .EN(a), .Y(y)), two (.A(a), .EN(a), .Y(y)); endmodule"
        ),
    );
    let message = folder.refuse(&words("generate t.v --cells cells.lib -o tb.v --status s"));
    assert_holds(
        &message,
        &[
            "204 cells cannot be used",
            "`TBUF` is a tri-state driver (cells.lib:",
            "instances i.one, i.two",
            "`RAM` is a macro: its library gives no function for pin `DATA`",
            "instance memory",
            "`BROKEN` has the malformed function `(A`",
            "`INV` has no pin `Z`",
            "replace each tri-state bus",
            "append its gate-level netlist",
        ],
    );
    (0..200).for_each(|at| assert_holds(&message, &[&format!("name_{at}` is unknown")]));
    assert!(!folder.path("tb.v").exists() && !folder.path("s").exists());
    assert_holds(
        &folder.refuse(&words("info t.v --cells cells.v")),
        &["`TBUF` is a tri-state driver (cells.v:", "`RAM` has a model that cannot be read"],
    );
}

#[test]
fn a_netlist_may_define_what_its_library_has_only_as_a_macro() {
    let folder = folder();
    folder.write(
        "t.v",
        "module t (input [1:0] a, output y); RAM r (.ADDRESS(a), .DATA(y)); endmodule
         module RAM (input [1:0] ADDRESS, output DATA); assign DATA = ^ADDRESS; endmodule",
    );
    assert_eq!(columns(&folder, "--cells cells.lib"), ["0110"]);
}

#[test]
fn bad_wiring_and_bad_libraries_are_refused_with_their_place() {
    let folder = folder();
    let cases = [
        (
            "NAND2 p (.A(a), .B(y), .Y(n)); INV q (.A(n), .Y(y));",
            &["loop", "p (NAND2)", "q (INV)"][..],
        ),
        (
            "INV p (.A(a), .Y(y)); INV q (.A(a), .Y(y));",
            &["`y` is driven twice", "p (INV) and q (INV)"],
        ),
        ("NAND2 p (.A(a), .Y(y));", &["`p.B` is undriven"]),
        ("NAND2 p (y, a, a);", &["by position, but Liberty gives its pins no order"]),
    ];
    for (body, parts) in cases {
        folder.write("t.v", format!("module t (input a, output y);\n{body}\nendmodule"));
        let message = folder.refuse(&words("info t.v --cells cells.lib"));
        assert_holds(&message, &[parts, &["t.v:2:"]].concat());
    }
    folder.write("other.v", "module NAND2 (output Y, input A, B); nor (Y, A, B); endmodule");
    let message =
        folder.refuse(&words("info chip.v --cells cells.lib --cells other.v --cells cells.v"));
    assert_holds(&message, &["`NAND2` is defined differently in cells.lib and other.v"]);
    folder.write("cut.lib", folder.read("cells.lib").split("pin (Y) {").next().unwrap());
    assert_holds(
        &folder.refuse(&words("info chip.v --cells cut.lib")),
        &["cut.lib:8: a group is not closed"],
    );
    folder.write("primitives.v", "\n\nprimitive pick (y, a);");
    assert_holds(
        &folder.refuse(&words("info chip.v --cells cells.v")),
        &["primitives.v:3: `pick` has no"],
    );
}
