//! `mvatpg scan`.

use serde_json::json;

use super::{lengths, with_samples};
use crate::common::{Folder, words};

const LIBRARY: &str = r#"library(small) {
  cell(INV) { area : 1; pin(A) { direction : input; } pin(Y) { direction : output; function : "!A"; } }
  cell(NAND) { area : 2; pin(A) { direction : input; } pin(B) { direction : input; }
    pin(Y) { direction : output; function : "!(A B)"; } }
  cell(TINYNAND) { area : 1; dont_use : true; pin(A) { direction : input; } pin(B) { direction : input; }
    pin(Y) { direction : output; function : "!(A B)"; } }
  cell(DFF) { area : 10; ff(S, N) { clocked_on : "C"; next_state : "D"; }
    pin(C) { direction : input; } pin(D) { direction : input; }
    pin(Q) { direction : output; function : "S"; } pin(QN) { direction : output; function : "N"; } }
  cell(ENABLED) { area : 13; ff(S, N) { clocked_on : "C"; next_state : "D E + S !E"; }
    pin(C) { direction : input; } pin(D) { direction : input; } pin(E) { direction : input; }
    pin(Q) { direction : output; function : "S"; } }
  cell(ODD) { area : 14; ff(S, N) { clocked_on : "C"; next_state : "D !T + I T"; }
    pin(C) { direction : input; } pin(D) { direction : input; } pin(I) { direction : input; }
    pin(T) { direction : input; }
    pin(Q) { direction : output; function : "S"; } pin(QN) { direction : output; function : "N"; } }
}"#;

const NETLIST: &str = "module top (input clk, input [0:1] a, output y);
  half h (.clk(clk), .d(a[0]), .q(n));
  NAND u (.A(n), .B(1'b1), .Y(m));
  ENABLED e (.C(clk), .D(m), .E(a[1]), .Q(y));
  FILLER pad ();
endmodule
module half (input clk, d, output q);
  DFF f (.C(clk), .D(d), .QN(q));
endmodule";

#[test]
fn a_library_netlist_keeps_its_cells_and_gets_those_that_do_the_job() {
    let folder = Folder::new();
    folder.write("small.lib", LIBRARY);
    folder.write("top.v", NETLIST);
    let result = folder.json(&words("scan top.v --cells small.lib -o scanned.v"));
    // A multiplexer of three gates, an OR that enables `e`, and a buffer.
    assert_eq!(
        (&result["replaced_cells"], &result["added_cells"]),
        (&json!(1), &json!({ "INV": 4, "NAND": 4 }))
    );
    assert_eq!((&result["source_area"], &result["added_area"]), (&json!(25.0), &json!(16.0)));
    let text = folder.read("scanned.v");
    for kept in [
        "input [0:1] a,",
        "ODD \\h.f  (",
        "NAND u (.A(n), .B(1'b1), .Y(m));",
        "ENABLED e (",
        "FILLER pad ();",
    ] {
        assert!(text.contains(kept), "{kept}\n{text}");
    }
    folder.succeed(&words("equiv top.v scanned.v --cells small.lib"));
    let found = folder.json(&words("info scanned.v --cells small.lib --scan"));
    assert_eq!(found["scan"]["chains"][0]["flip_flops"], json!(["h.f.Q", "y"]));
}

#[test]
fn a_cell_with_a_floating_pin_is_not_scanned() {
    let folder = Folder::new();
    folder.write("small.lib", LIBRARY);
    let netlist = NETLIST
        .replace(" .E(a[1]),", "")
        .replace("output y);", "output y, inout VSS, GND); assign GND = VSS;");
    folder.write("top.v", netlist);
    let result = folder.json(&words("scan top.v --cells small.lib --tie-undriven 1 -o scanned.v"));
    assert_eq!((&result["not_scanned"], lengths(&result["chains"])), (&json!(["y"]), vec![1]));
}

#[test]
fn test_mode_takes_control_of_clocks_and_resets() {
    let folder = with_samples();
    let result = folder.json(&words("scan unruly.v --chains 3 -o scanned.v"));
    assert_eq!(lengths(&result["chains"]), [5, 5, 4]);
    assert_eq!((&result["clock"], &result["test_mode"]), (&json!("clk"), &json!("test_mode")));
    assert_eq!(
        result["reclocked"],
        json!(["n[0]", "n[1]", "n[2]", "n[3]", "slow", "gated", "count[0]", "w[1]"])
    );
    assert_eq!(
        (&result["reset_gated"], &result["not_scanned"]),
        (&json!(["gated", "flag"]), &json!(["held"]))
    );
    let found = folder.json(&words("info scanned.v --scan"))["scan"].clone();
    assert_eq!((&found["not_scanned"], &found["not_observed"]), (&json!(["held"]), &json!([])));
    folder.write(
        "headed.v",
        format!("/* A licence. */\n`timescale 1ns/1ps\n{}", folder.read("scanned.v")),
    );
    folder.succeed(&words("equiv unruly.v headed.v"));

    let result = folder.json(&words("scan unruly.v --scan-clock tck -o scanned.v"));
    assert_eq!(
        (&result["clock"], result["reclocked"].as_array().unwrap().len()),
        (&json!("tck"), 14)
    );
    assert_eq!(folder.json(&words("info scanned.v --scan"))["scan"]["clocks"], json!({ "tck": 0 }));
}

#[test]
fn an_edge_is_kept_where_nothing_races() {
    let folder = Folder::new();
    for (first, second, rest) in [("negedge", "posedge", 0), ("posedge", "negedge", 1)] {
        let design = format!(
            "module two (input clk, a, output reg y);
               reg early;
               always @({second} clk) y <= early ^ a;
               always @({first} clk) early <= !a;
             endmodule"
        );
        folder.write("two.v", design);
        let result = folder.json(&words("scan two.v -o scanned.v"));
        assert_eq!(
            (&result["test_mode"], &result["chains"][0]["flip_flops"]),
            (&json!(null), &json!(["early", "y"]))
        );
        let found = folder.json(&words("info scanned.v --scan"))["scan"].clone();
        assert_eq!(
            (&found["clocks"], &found["not_observed"]),
            (&json!({ "clk": rest }), &json!([]))
        );
    }
}

#[test]
fn each_radix_has_chains_of_its_own() {
    let folder = Folder::new();
    let ternary = (0..6).map(|at| format!("t{} = DFF(t{at})\n", at + 1)).collect::<String>();
    folder.write("mixed.mvl", format!("RADIX(3)\nRADIX(2, b, c, scan_en)\nINPUT(t0, scan_en)\nOUTPUT(t6, c)\nb = DFF(scan_en)\nc = DFF(b)\n{ternary}"));
    for (flags, expected) in
        [("", vec![2, 6]), (" --chains 4", vec![2; 4]), (" --chains 99", vec![1; 8])]
    {
        let result = folder.json(&words(&format!("scan mixed.mvl -o scanned.mvl{flags}")));
        assert_eq!(
            (lengths(&result["chains"]), &result["scan_enable"]),
            (expected.clone(), &json!("scan_en_2"))
        );
        assert_eq!(
            lengths(&folder.json(&words("info scanned.mvl --scan"))["scan"]["chains"]),
            expected
        );
        folder.succeed(&words("equiv mixed.mvl scanned.mvl"));
    }
    let message = folder.refuse(&words("scan mixed.mvl --chains 1"));
    assert!(message.contains("1 chain cannot hold flip-flops of radix 2 and 3"), "{message}");
    assert_eq!(folder.succeed(&words("scan mixed.mvl --chains 99")), folder.read("scanned.mvl"));
}

#[test]
fn what_cannot_be_written_is_refused_and_nothing_is_lost() {
    let folder = Folder::new();
    let refusals = [
        ("INPUT(a)\nOUTPUT(f)\nf = NOT(a)\n", "", "no flip-flop to scan"),
        ("OUTPUT(q)\nx = UNKNOWN()\nq = DFF(x)\n", "", "`x` is unknown"),
        (
            "module m (input c, d, r, output q); DFFRX1 f (.CK(c), .D(d), .R(r), .Q(q)); endmodule",
            "",
            "how `q` is clocked or reset",
        ),
        (
            "module m (input c, d, output reg q); RAM #(8) r (.A(d), .Y(y)); always @(posedge c) q <= y; endmodule",
            " --black-box RAM",
            "`RAM` sets parameters",
        ),
        ("INPUT(a)\nOUTPUT(q)\nq = DFF(a)\n", " --scan-clock q", "`q` is no binary input"),
    ];
    folder.write("out.v", "earlier");
    for (design, flags, problem) in refusals {
        folder.write("design", design);
        let message = folder.refuse(&words(&format!("scan design -o out.v{flags}")));
        assert!(message.contains(problem), "{message}");
    }
    assert_eq!(folder.read("out.v"), "earlier");
    assert!(folder.refuse(&words("scan design -o design")).contains("two purposes"));
}

#[test]
fn the_clocks_of_blif_and_of_named_cells_are_kept() {
    let folder = Folder::new();
    folder.write(
        "m.blif",
        ".model m\n.inputs c d\n.outputs q\n.latch d p fe c 0\n.latch p q 0\n.end\n",
    );
    folder.write(
        "m.v",
        r"module m (input c, d, r, output q); \$_DFF_NP1_ f (.C(c), .D(d), .R(r), .Q(q)); endmodule",
    );
    let clocked = |name| folder.succeed(&["convert", name, "--to", "clocked-verilog"]);
    assert!(
        ["@(negedge clock)", "@(posedge clock)", "input clk"]
            .iter()
            .all(|it| clocked("m.blif").contains(it))
    );
    assert!(
        clocked("m.v").contains("@(negedge clock or posedge reset1)\n    if (reset1) q <= 1'b1;")
    );
}
