//! Faults on the pins of library cells.

use serde_json::json;

use super::{assert_holds, columns, folder, words};
use crate::common::{count, rows};

#[test]
fn a_fault_on_a_pin_reaches_all_that_the_pin_feeds_and_no_more() {
    let folder = folder();
    folder.write(
        "t.v",
        "module t (input a, b, output c, s, n);
           HALF u (.A(a), .B(b), .CO(c), .S(s)); INV v (.A(a), .Y(n));
         endmodule",
    );
    let info = folder.json(&words("info t.v --cells cells.lib"));
    assert_eq!(["gates", "lines", "faults"].map(|key| count(&info, key)), [3, 7, 14]);
    for fault in ["u/A/sa1", "a@u.A/sa1"] {
        let flags = format!("--cells cells.lib --inject {fault}");
        folder.write("t.pat", "00\n01\n");
        let result = folder.json(&words(&format!("simulate t.v t.pat {flags}")));
        assert_eq!(
            (&result["injected"], &result["responses"]),
            (&json!(["a@u.A/sa1"]), &json!(["011", "101"]))
        );
    }

    folder.write("t.v", "module t (input d, ck, output q, n); RFF u (.D(d), .CK(ck), .RN(1'b1), .Q(q), .QN(n)); endmodule");
    assert_eq!(columns(&folder, "--cells cells.lib"), ["0101", "1010", "0011"]);
    let result = folder.json(&words("simulate t.v t.pat --cells cells.lib --inject q/sa1"));
    assert_eq!(result["inputs"], json!(["d", "q"]));
    assert_eq!(result["outputs"], json!(["q", "n", "q.next"]));
    assert_eq!(result["responses"], json!(["110", "100", "111", "101"]));
    let message = folder.refuse(&words("simulate t.v t.pat --cells cells.lib --inject u/CK/sa1"));
    assert_holds(&message, &["pin `u/CK` has no faults"]);
}

#[test]
fn reports_name_cells_reasons_and_what_is_left_out() {
    let folder = folder();
    let command = "generate chip.v --cells cells.lib --mask odd.name -o p.pat --status s";
    assert_holds(
        &folder.succeed(&words(command)),
        &[
            "Untestable: 3 redundant, 5 tied, 8 unused, 5 blocked by --set or --mask\n",
            "clock and reset networks have no faults: 2 inputs, 4 gates, 14 cell pins\n",
        ],
    );
    let result = folder.json(&words(command));
    assert_eq!(result["left_out"], json!({ "gates": 4, "inputs": 2, "pins": 14 }));
    assert_eq!(
        result["untestable_by_reason"],
        json!({ "redundant": 3, "tied": 5, "unused": 8, "blocked": 5 })
    );
    let statuses = folder.read("s");
    assert_holds(
        &statuses,
        &[
            "\na[1]@absorbed.A/sa0 untestable redundant # absorbed/A (AOI21)\n",
            "\na[0]@fixed.A/sa0 untestable tied # fixed/A (PICK)\n",
            "\none/sa1 untestable tied # tie/HI (TIE), fixed/S (PICK)\n",
            "\nliteral/B/sa1 untestable tied",
            "\nnowhere/sa0 untestable unused",
            "\nodd.name/sa0 untestable blocked",
        ],
    );
    let again =
        folder.json(&words("grade chip.v p.pat --cells cells.v --fault-list s --mask odd.name"));
    assert_eq!(
        (&again["faults"], &again["detected"]),
        (&json!(rows(&statuses).len()), &result["detected"])
    );

    folder.succeed(&words(
        "simulate chip.v p.pat --cells cells.lib --inject adder/S/sa0 -o seen.pat",
    ));
    let diagnose = words("diagnose chip.v seen.pat --cells cells.lib");
    assert_holds(&folder.succeed(&diagnose), &["sum/sa0 is on adder/S (HALF), first/D (RFF)\n"]);
    assert_holds(&folder.json(&diagnose)["candidates"][0]["pins"].to_string(), &["adder/S (HALF)"]);
}

#[test]
fn a_plain_status_file_has_reasons_only_on_request() {
    let folder = folder();
    folder.write("c.mvl", "INPUT(a, b)\nOUTPUT(f)\nlow = AND(a, b)\nf = OR(a, low)");
    for (flags, ending) in [("", "untestable\n"), (" --reasons", "untestable redundant\n")] {
        folder.succeed(&words(&format!("generate c.mvl --status s{flags}")));
        assert_holds(&folder.read("s"), &[&format!("\nlow/sa0 {ending}")]);
    }
}

#[test]
fn what_is_made_of_a_library_netlist_keeps_its_columns_and_its_function() {
    let folder = folder();
    folder.succeed(&words("generate chip.v --cells cells.lib -o p.pat"));
    for command in ["convert", "synth --form allen-givone"] {
        for copy in ["c.mvl", "c.mv"] {
            folder.succeed(&words(&format!("{command} chip.v --cells cells.lib -o {copy}")));
            assert_eq!(folder.json(&["grade", copy, "p.pat"])["wrong_responses"], 0);
        }
    }
}

#[test]
fn a_reset_that_patterns_may_make_active_gets_a_note() {
    let folder = folder();
    folder.write(
        "t.v",
        "module t (input d, ck, rn, output q, r, s);
           RFF u (.D(rn), .CK(ck), .RN(rn), .Q(q)), v (.D(d), .CK(ck), .RN(q), .Q(r)), w (.D(d), .CK(ck), .RN(low), .Q(s));
           TIE tie (.LO(low));
         endmodule",
    );
    assert_holds(
        &folder.run(&words("info t.v --cells cells.lib")).stderr,
        &[
            "--set holds one: rn (inactive at 1)\n",
            "flip-flops drive some: q\n",
            "tied active, but are taken as inactive: low\n",
        ],
    );
}
