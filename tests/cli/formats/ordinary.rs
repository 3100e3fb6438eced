//! Files as people and other tools really write them.

use std::fs;

use mvatpg::Circuit;
use mvatpg::format::{Digits, PatternFile, PatternOptions};

use super::{case, digits, notes_on, sample_text, table_of, truth_table};
use crate::common::{Folder, sample, words};

#[test]
fn the_reported_files_load_with_their_functions() {
    for (name, radices, table) in [
        ("top-last.blif", &[2, 2, 2][..], "0 1 0 1 0 1 1 1"),
        ("no-ports.blif", &[2, 2], "0 0 0 1"),
        ("pseudo-ports.bench", &[2, 2], "10 01 11 00"),
        ("vdd-operand.bench", &[2], "0 1"),
        ("title.pla", &[2, 2], "0 0 1 0"),
        ("text-after-end.pla", &[2, 2], "0 0 0 1"),
        ("names-on-two-lines.pla", &[2, 2, 2], "0 0 0 0 0 0 0 1"),
        ("and-not.aag", &[2, 2], "0 0 1 0"),
        ("remarks.csv", &[2, 2, 2], "00 10 10 01 10 01 01 11"),
        ("grid.csv", &[3, 3], "0 1 2 1 2 0 2 0 1"),
        ("mrcs-hyphen.v", &[3], "2 1 0"),
    ] {
        assert_eq!(truth_table(&case(name).circuit, radices), table, "{name}");
        assert_eq!(table_of(&sample_text(&format!("cases/{name}")), radices), table, "{name}");
    }
    assert_eq!(
        table_of("//=====\nmodule m (input a, output f); not (f, a); endmodule", &[2]),
        "1 0"
    );
    assert!(case("names-on-two-lines.pla").circuit.input_names().eq(["a", "b", "c"]));
}

#[test]
fn blif_infers_ports_through_instances_and_asks_when_two_models_could_be_the_top() {
    let part = ".model part\n.inputs x\n.outputs z\n.names x z\n0 1\n.end\nby hand\n";
    let user = |name| format!(".model {name}\n.subckt part x=p z=m\n.subckt part x=m z=w\n.end\n");
    assert_eq!(table_of(&format!("{part}{}", user("one")), &[2]), "0 1");
    let error = Circuit::parse(&format!("{part}{}{}", user("one"), user("two"))).unwrap_err();
    assert!(error.message().contains("either `one` or `two`"), "{error}");
}

#[test]
fn binary_aiger_has_latches_constants_and_names() {
    let folder = Folder::new();
    let ascii =
        "aag 3 1 1 3 1\n2\n4 7 1\n6\n1\n2\n6 5 2\ni0 carry in\nl0 q\no0 y\nc\nmade by hand\n";
    folder.write("ascii", ascii);
    folder.write(
        "binary",
        b"aig 3 1 1 3 1\n7 1\n6\n1\n2\n\x01\x03i0 carry in\nl0 q\no0 y\nc\n\0\xff",
    );
    for name in ["ascii", "binary"] {
        let circuit = Circuit::read(folder.path(name)).unwrap();
        assert!(circuit.output_names().eq(["y", "o1", "o2", "q.next"]));
        assert!(circuit.input_names().eq(["carry in", "q"]));
        assert_eq!(truth_table(&circuit, &[2, 2]), "0101 0101 1110 0111");
    }
    folder.write("cut.aig", b"aig 3 2 0 1 1\n6\n\x82");
    assert!(folder.refuse(&["info", "cut.aig"]).contains("ends before"));
}

#[test]
fn sheets_may_have_remarks_units_and_grids() {
    for (text, radices, table) in [
        ("Notes,a,f\n\"two\nlines\",0,1\n,1,0\n", &[2][..], "1 0"),
        ("a,f,Bemerkung\n0,1,\"5 inch\n1,0,\"6 inch\n", &[2], "1 0"),
        ("a,f,Comment\n0,1,3\n1,0,see above\n", &[2], "1 0"),
        ("| a | f |\n|---|:-:|\n| 0 | 1 |\n| 1 | 0 |\n", &[2], "1 0"),
        ("a,e,f\n-,-,-\n-,0,+\n0,0,0\n+,0,-\n-,1,0\n0,1,0\n+,1,0\n", &[3, 2], "2 1 1 1 0 1"),
        ("Least\n,-,0,+\n-,-,-,-\n0,-,0,0\n+,-,0,+\n", &[3, 3], "0 0 0 0 1 1 0 1 2"),
        ("a\\bc,0,1,11,10\n0,0,0,1,0\n1,0,1,1,1\n", &[2, 2, 2], "0 0 0 1 0 1 1 1"),
        ("p/q,2,1,0\n1,1,0,0\n0,2,1,0\n", &[2, 3], "0 1 2 0 0 1"),
    ] {
        let folder = Folder::new();
        folder.write("t.csv", text);
        let circuit = Circuit::read(folder.path("t.csv")).unwrap_or_else(|error| panic!("{error}"));
        assert_eq!(truth_table(&circuit, radices), table, "{text}");
    }
    let captioned = Circuit::parse(",b,\na,0,1\n0,0,1\n1,1,0\n").unwrap();
    assert!(captioned.input_names().eq(["a", "b"]));
    assert!(notes_on("t.csv", "a,,f\n-,-,-\n,,0").contains("t.csv:3: an empty cell in column 1"));
    let levels = Circuit::parse("a,b,f,g\n0,0,0,low\n0,1,0,high\n1,0,0,low\n1,1,1,low\n");
    assert!(levels.is_err(), "a column of levels is no remark");
}

#[test]
fn a_stray_quote_and_a_row_of_units_change_no_pattern() {
    let patterns = |circuit: &str, text: &str| {
        digits(&PatternFile::parse(text, &Circuit::parse(circuit).unwrap()).unwrap().patterns)
    };
    let binary = "INPUT(a, b)\nOUTPUT(f)\nf = AND(a, b)";
    assert_eq!(patterns(binary, &sample_text("cases/quote-in-comment.csv")), "00 11 01");
    assert_eq!(patterns(binary, "a,b,Remarks\n-,-,-\n0,1,first try\n-,-,\n"), "01 xx");
    let adder = "RADIX(3)\nRADIX(2, cin, cout)\nINPUT(a, b, cin)\nOUTPUT(sum, cout)\n\
        sum = SUM(a, b)\ncout = BUF(cin)";
    assert_eq!(
        patterns(adder, &sample_text("cases/units-row.csv")),
        "011 200 210 120 001 020 021 100 221 110"
    );
    let ternary = "RADIX(3)\nINPUT(a, b)\nOUTPUT(f)\nf = MIN(a, b)";
    assert_eq!(patterns(ternary, "a,b\n-,-\n+,0\n"), "00 21");
    assert_eq!(patterns(ternary, "a,b\n-,-\n-1,0\n"), "01");
}

#[test]
fn digits_that_fit_two_readings_get_a_note_and_an_option_settles_them() {
    let (circuit, rows) = (case("balanced-min.csv").circuit, sample("cases/balanced-rows.csv"));
    let mut options = PatternOptions::default();
    for (given, wanted, notes) in [
        (None, "11 01", 1),
        (Some(Digits::Plain), "11 01", 0),
        (Some(Digits::Balanced), "22 12", 0),
    ] {
        options.digits = given;
        let reading = PatternFile::read_with(&rows, &circuit, &options).unwrap();
        assert_eq!((digits(&reading.file.patterns).as_str(), reading.notes.len()), (wanted, notes));
    }
    let (folder, table) = (Folder::new(), sample("cases/balanced-min.csv"));
    assert!(folder.run(&["grade", &table, &rows]).stderr.contains("--digits balanced"));
    let run = folder.run(&["simulate", &table, &rows, "--digits", "balanced"]);
    assert!(
        run.stdout.ends_with("22 2\n12 1\n") && !run.stderr.contains("--digits"),
        "{}",
        run.stdout
    );
}

#[test]
fn undriven_nets_are_refused_unless_a_flag_ties_them() {
    let folder = Folder::new();
    folder.write("t.v", sample_text("cases/undriven.v"));
    folder.write("t.mvl", "RADIX(3)\nINPUT(p)\nOUTPUT(w)\nw = MAX(p, open)");
    folder.write("t.pat", "0\n");
    for (circuit, flag, row) in [("t.v", "", "0 01"), ("t.v", " 1", "0 11"), ("t.mvl", " 2", "0 2")]
    {
        assert!(folder.refuse(&["info", circuit]).contains("--tie-undriven"));
        let run = folder.run(&words(&format!("simulate {circuit} t.pat --tie-undriven{flag}")));
        assert!(
            run.stdout.trim_end().ends_with(row)
                && run.stderr.contains("undriven nets are tied to"),
            "{}",
            run.stderr
        );
    }
    assert!(folder.refuse(&words("info t.v --tie-undriven 2")).contains("out of range"));
}

#[test]
fn a_folder_is_the_one_design_that_its_files_make_up() {
    let folder = Folder::new();
    ["d/cells", "d/inc", "b"].iter().for_each(|it| fs::create_dir_all(folder.path(it)).unwrap());
    let inverter =
        "module inv (input a, output y);\n`include \"level.vh\"\nassign y = a ^ L;\nendmodule";
    folder.write("d/cells/inv.v", inverter);
    folder.write("d/inc/level.vh", "localparam L = 1'b1;");
    folder.write("d/z_macros.v", "`define OTHER 1'bx");
    folder.write(
        "d/top.v",
        "module top (input p, output w, u);\ninv i (p, w);\nassign u = `OTHER;\nendmodule",
    );
    folder.write("d/vectors.csv", "p\n0\n");
    let reading = Circuit::read_with(folder.path("d"), &Default::default()).unwrap();
    assert_eq!((truth_table(&reading.circuit, &[2]).as_str(), reading.files.len()), ("10 00", 4));
    let notes = folder.run(&["info", "d"]).stderr;
    assert!(
        notes.contains("not read: vectors.csv") && notes.contains("lines: 3 of d/top.v"),
        "{notes}"
    );
    folder.write("d/cells/inv.v", inverter.replace("a ^ L;", "~a;\nnot (y, a);"));
    let message = folder.refuse(&["info", "d"]);
    assert!(
        message.contains("d/cells/inv.v:4: net `w`") && message.contains("line 3 of d/cells/inv.v"),
        "{message}"
    );

    let blif = sample_text("cases/top-last.blif");
    let (part, whole) = blif.split_at(blif.find(".model whole").unwrap());
    folder.write("b/part.blif", part);
    folder.write("b/whole.blif", whole);
    assert_eq!(folder.json(&["info", "b"])["inputs"], 3);
    folder.write("b/other.blif", part.replace("part", "other"));
    assert!(folder.refuse(&["info", "b"]).contains("either `other` or `whole`"));
    fs::remove_file(folder.path("b/other.blif")).unwrap();
    folder.write("b/whole.blif", whole.replace("00 0", "0 0"));
    assert!(folder.refuse(&["info", "b"]).contains("b/whole.blif:6: "));
    assert!(folder.refuse(&["info", "."]).contains("more than one design"));
    assert!(folder.refuse(&["info", "d/inc"]).contains("holds no circuit"));
}

#[test]
fn a_file_of_another_kind_is_named() {
    for (name, kind) in [
        ("cases/package.sv", "this is SystemVerilog"),
        ("cases/two-outputs.blif", "`.names` has one output"),
        ("cases/huge-multiply.v", "expands past the limit"),
        ("chips/cells.lib", "a Liberty library"),
        ("chips/cells.v", "--cells"),
        ("cases/trit-buses.cells", "a library in a cell file"),
        ("own/every-gate.pat", "a pattern file"),
    ] {
        assert!(Folder::new().refuse(&["info", &sample(name)]).contains(kind), "{name}");
    }
    for (name, text, kind) in [
        ("a.json", "{\"creator\": \"Yosys\", \"modules\": {}}", "Yosys JSON"),
        (
            "a.v",
            "module m (input logic [1:0] a, output logic y); assign y = a == '1; endmodule",
            "SystemVerilog",
        ),
        ("a.vhd", "library IEEE;\nentity e is\nend entity;", "VHDL"),
        ("a.sdf", "(DELAYFILE\n(SDFVERSION \"3.0\"))", "SDF"),
    ] {
        assert!(notes_on(name, text).contains(kind), "{name}");
    }
}
