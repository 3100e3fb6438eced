//! `--scan` on netlists that have chains.

use serde_json::{Value, json};

use super::{lengths, with_samples};
use crate::common::{Folder, count, example, rows, words};

fn scan(folder: &Folder, arguments: &str) -> Value {
    folder.json(&words(&format!("info --cells cells.v --scan {arguments}")))["scan"].clone()
}

#[test]
fn a_chain_is_traced_through_inverters_with_no_help_from_names() {
    let folder = with_samples();
    let expected = json!({
        "chains": [{
            "scan_in": "p", "scan_out": "z", "radix": 2, "length": 3, "inverting": true,
            "flip_flops": ["q0", "q1", "q2"], "inverted": ["q1"],
        }],
        "clocks": { "k": 0 },
        "shift": { "m": 0 },
        "not_scanned": [],
        "not_observed": [],
    });
    assert_eq!(scan(&folder, "inverted.v"), expected);
    let text = folder.succeed(&words("info inverted.v --cells cells.v --scan"));
    assert!(
        text.contains("  p -> z: 3 flip-flops of radix 2, inverting, from q0 to q2\n"),
        "{text}"
    );
}

#[test]
fn what_a_tester_cannot_rely_on_is_named_and_not_compared() {
    let folder = with_samples();
    let found = scan(&folder, "domains.v");
    assert_eq!(lengths(&found["chains"]), [5]);
    assert_eq!(
        (&found["clocks"], &found["shift"]),
        (&json!({ "ca": 0, "cb": 0 }), &json!({ "se": 1, "tm": 1 }))
    );
    assert_eq!(found["not_scanned"], json!(["g0.state", "locked", "q5"]));
    assert_eq!(found["not_observed"], json!(["q1", "so"]));

    let run = folder
        .run(&words("generate domains.v --cells cells.v --scan -o tests.pat --status faults"));
    assert!(
        run.stderr.contains("gated in a capture, so they are not observed: q1"),
        "{}",
        run.stderr
    );
    assert!(
        run.stderr.contains("races their clock, so they are not observed: so"),
        "{}",
        run.stderr
    );
    assert!(folder.read("faults").contains("\nq5/sa0 untestable blocked"));
    folder.succeed(&words("certify domains.v faults --cells cells.v --scan -o proofs"));
    assert_eq!(folder.run(&words("certify domains.v faults --cells cells.v -o others")).status, 1);
    // `y` is `q5 | q2`, and so known only where `q2` is 1.
    let patterns = folder.read("tests.pat");
    let shown = |row: &&str| row.split_once(' ').unwrap().1.chars().nth(1).unwrap();
    assert!(rows(&patterns).iter().map(shown).all(|y| y != '0'), "{patterns}");
    let message = folder.refuse(&words("generate domains.v --cells cells.v --scan --set q5=1"));
    assert!(message.contains("`q5` cannot be set: no scan chain"), "{message}");
}

#[test]
fn a_clock_rests_at_the_level_that_lets_the_chain_shift() {
    let folder = with_samples();
    let found = scan(&folder, "edges.v");
    assert_eq!((&found["clocks"], &found["not_observed"]), (&json!({ "clk": 1 }), &json!(["q1"])));
    let message = folder.refuse(&words("info edges.v --cells cells.v --scan-clock clk=0"));
    assert!(
        message.contains("`so` (f2): it stores at a later edge of the same pulse than `q1`"),
        "{message}"
    );
}

#[test]
fn a_broken_chain_is_reported_where_it_breaks() {
    let folder = with_samples();
    let breaks = [
        ("inverted.v", ".SI(n0)", ".SI(1'b0)", "`q1` (f1): it stores 0 in every shift"),
        ("inverted.v", ".SI(n1)", ".SI(d1)", "`q2` (f2): in a shift it stores logic"),
        (
            "inverted.v",
            ".SI(n0), .SE(shift), .CK(k)",
            ".SI(n0), .SE(shift), .CK(q0)",
            "`q1` (f1): no pin clocks it",
        ),
        ("inverted.v", ".SI(p)", ".SI(q2)", "it is in a ring that no input feeds"),
        (
            "inverted.v",
            ".QN(z));",
            ".QN()); assign z = 0;",
            "`q2` (f2): no flip-flop or output takes",
        ),
        (
            "domains.v",
            ".SI(q2), .SE(se)",
            ".SI(q2), .SE(1'b0)",
            "`q2` (f2): no flip-flop or output takes",
        ),
        ("domains.v", ".B(tm)", ".B(q0)", "`q3` (f3): no pin keeps its set or reset inactive"),
        ("domains.v", ".GN(ca)", ".GN(1'b1)", "`q2` (f2): the latch `locked` (l0) does not pass"),
    ];
    for (netlist, right, wrong, place) in breaks {
        folder.write("broken.v", folder.read(netlist).replace(right, wrong));
        let message = folder.refuse(&words("generate broken.v --cells cells.v --scan"));
        assert!(
            message.contains("the scan chain breaks at flip-flop") && message.contains(place),
            "{message}"
        );
    }
}

#[test]
fn flags_override_what_is_worked_out() {
    let folder = with_samples();
    folder.succeed(&words("scan unruly.v --chains 2 -o two.v"));
    let found = scan(&folder, "two.v --scan-in scan_in1");
    assert_eq!(
        (lengths(&found["chains"]), found["not_scanned"].as_array().unwrap().len()),
        (vec![7], 8)
    );
    assert_eq!(scan(&folder, "inverted.v --scan-enable m=0")["shift"], json!({ "m": 0 }));
    for (flags, problem) in [
        ("--scan-enable m=1", "chains break at 3 places"),
        ("--scan-enable m=2", "`m` cannot be 2"),
        ("--scan-out y", "no scan chain ends at `y`"),
        ("--scan-in z", "the design has no input `z`"),
    ] {
        let message = folder.refuse(&words(&format!("info inverted.v --cells cells.v {flags}")));
        assert!(message.contains(problem), "{flags}: {message}");
    }
    let message = folder.refuse(&words("generate two.v --scan --set test_mode=0"));
    assert!(message.contains("no pin clocks it in a shift"), "{message}");
}

#[test]
fn an_enable_of_two_pins_and_a_shared_output_are_found() {
    let folder = Folder::new();
    folder.write(
        "shared.mvl",
        "RADIX(3)\nRADIX(2, u, v, w, both)\nINPUT(u, v, w, a)\nOUTPUT(y)\nboth = AND(u, v)\n\
         f = SUM(a, p, q)\ng = MIN(f, q)\nm = MUX(both, f, a)\nn = MUX(both, g, p)\n\
         p = DFF(m)\nq = DFF(n)\ny = MUX(w, g, q)\n"
            .replace(", w,", ", test,")
            .replace("(w,", "(test,"),
    );
    let found = folder.json(&words("info shared.mvl --scan"))["scan"].clone();
    assert_eq!(
        (lengths(&found["chains"]), &found["shift"]),
        (vec![2], &json!({ "u": 1, "v": 1, "test": 1 }))
    );
}

#[test]
fn a_design_without_chains_is_refused() {
    let folder = Folder::new();
    folder.write(
        "register.v",
        "module register(input clk, load, input [3:0] d, output reg [3:0] q);
           always @(posedge clk) if (load) q <= d;
         endmodule",
    );
    for design in ["register.v", &example("uart.v")] {
        let message = folder.refuse(&["generate", design, "--scan"]);
        assert!(
            message.contains("no scan chain is found") && message.contains("`mvatpg scan`"),
            "{message}"
        );
    }
    folder.write("gate.mvl", "INPUT(a)\nOUTPUT(f)\nf = NOT(a)\n");
    assert!(folder.refuse(&words("generate gate.mvl --scan")).contains("has no flip-flops"));
}

#[test]
fn the_summary_gives_tester_cycles() {
    let folder = with_samples();
    for (faults, captures) in [("stuck", 1), ("transition", 2)] {
        let command =
            format!("generate inverted.v --cells cells.v --scan --faults {faults} -o tb.v");
        let result = folder.json(&words(&command));
        // The set-up, two loads of the chain test, and a last unload.
        let cycles = 1 + 3 * 4 + count(&result, "patterns") * (4 + captures);
        assert_eq!(count(&result, "tester_cycles"), cycles);
        assert!(folder.succeed(&words(&command)).contains(&format!("{cycles} tester cycles")));
        assert!(!folder.read("tb.v").contains("dut."));
    }
}
