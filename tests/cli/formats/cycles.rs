//! Pattern files of two cycles.

use mvatpg::format::{Digits, PatternFile, PatternFormat, PatternOptions};
use mvatpg::{Circuit, Cycles};

use super::digits;
use crate::common::{Folder, words};

const BINARY: &str = "INPUT(\"a:1\", b)\nOUTPUT(f)\nq = DFF(d)\nd = XOR(\"a:1\", q)\nf = AND(b, q)";
/// Its names look like values, as those of the ISCAS circuits do.
const NUMBERED: &str = "INPUT(1, 0)\nOUTPUT(3)\n3 = AND(1, 0)";
const TERNARY: &str = "RADIX(3)\nINPUT(a)\nOUTPUT(f)\nq = DFF(d)\nd = SUM(a, q)\nf = MIN(a, q)";

const ALL_CYCLES: [Cycles; 3] = [Cycles::One, Cycles::Two, Cycles::TwoWithInputsHeld];
const HELD: &str = "# two cycles with the inputs held\n";

fn circuit(text: &str, cycles: Cycles) -> Circuit {
    let mut circuit = Circuit::parse(text).unwrap();
    circuit.set_cycles(cycles).unwrap();
    circuit
}

fn detecting() -> PatternOptions {
    let mut options = PatternOptions::default();
    options.detect_cycles = true;
    options
}

fn with_ternary(patterns: &str) -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", TERNARY);
    folder.write("p", patterns);
    folder
}

#[test]
fn every_format_reads_back_shows_its_cycles_and_is_refused_for_others() {
    use PatternFormat::{Atalanta, Csv, Json, Pat};
    let folder = Folder::new();
    for (text, formats, digits) in [
        (BINARY, &[Pat, Csv, Json, Atalanta][..], Digits::Plain),
        (NUMBERED, &[Pat, Csv, Json, Atalanta], Digits::Plain),
        (TERNARY, &[Pat, Csv, Json], Digits::Plain),
        (TERNARY, &[Pat, Csv, Json], Digits::Balanced),
    ] {
        for (&format, cycles) in formats.iter().flat_map(|it| ALL_CYCLES.map(|cycles| (it, cycles)))
        {
            let own = circuit(text, cycles);
            let (width, response) = (own.column_count(), "1".repeat(own.output_count()));
            let given = format!("{} {response}\n{}\n", &"01x10"[..width], &"11001"[..width]);
            let file = PatternFile::parse(&given, &own).unwrap();
            let written = file.to_text(&own, format, digits).unwrap();
            assert_eq!(written.contains(".launch"), cycles == Cycles::Two, "{written}");
            for other in ALL_CYCLES {
                let fits =
                    other == cycles || (cycles, other) == (Cycles::One, Cycles::TwoWithInputsHeld);
                match PatternFile::parse(&written, &circuit(text, other)) {
                    Ok(read) => assert!(fits && read == file, "{other:?}\n{written}"),
                    Err(error) => assert!(!fits && error.message().contains("cycle"), "{error}"),
                }
            }
            folder.write("p", &written);
            let one = circuit(text, Cycles::One);
            let reading = PatternFile::read_with(folder.path("p"), &one, &detecting()).unwrap();
            assert_eq!((reading.file, reading.cycles), (file, cycles), "{written}");
        }
    }
}

#[test]
fn launch_columns_are_matched_by_name_and_a_set_input_needs_none() {
    let mut circuit = circuit(BINARY, Cycles::Two);
    let read = |text, circuit: &Circuit| {
        PatternFile::parse(text, circuit)
            .map(|it| digits(&it.patterns))
            .map_err(|it| it.to_string())
    };
    assert_eq!(read("inputs: b.launch q a:1.launch b a:1\n1x000", &circuit).unwrap(), "00x01");
    let without_b = "inputs: a:1 q a:1.launch\n001";
    circuit.set_input("b", &[1]).unwrap();
    assert_eq!(read(without_b, &circuit).unwrap(), "01011");
    assert_eq!(read("0x01x", &circuit).unwrap(), "01011");
    for (text, problem) in [
        ("01010", "gives `b.launch` the value 0, but it is set to 1"),
        ("inputs: a:1 q b.launch\n001", "input `a:1.launch` has no column"),
        ("inputs: a:1 q a:1.launch q.launch\n0011", "no input `q.launch`"),
    ] {
        let error = read(text, &circuit).unwrap_err();
        assert!(error.contains(problem), "{error}");
    }
}

#[test]
fn a_circuit_without_primary_inputs_still_shows_its_two_cycles() {
    let text = "OUTPUT(q)\nq = DFF(d)\nd = NOT(q)";
    let two = circuit(text, Cycles::Two);
    let file = PatternFile::parse("0\n", &two).unwrap();
    let written = file.to_text(&two, PatternFormat::Pat, Digits::Plain).unwrap();
    assert!(written.starts_with(HELD), "{written}");
    assert_eq!(PatternFile::parse(&written, &two), Ok(file));
}

#[test]
fn simulate_knows_two_cycles_by_columns_comment_key_or_width() {
    let launched = "inputs: a q a.launch\noutputs: f q.next\n# digits: plain\n112 21\n";
    let held = &format!("{HELD}inputs: a q\noutputs: f q.next\n# digits: plain\n11 10\n");
    let one = "inputs: a q\noutputs: f q.next\n# digits: plain\n11 12\n";
    for (given, wanted, is_by_width) in [
        ("inputs: a.launch a q\n211", launched, false),
        ("a,a.launch,q\n1,2,1", launched, false),
        ("112", launched, true),
        ("1 1 2 0 0", launched, true),
        ("1,1,2,0,0", launched, true),
        (r#"{"patterns": ["112"]}"#, launched, true),
        (&format!("{HELD}11"), held, false),
        ("\"# two cycles with the inputs held\";\na;q\n1;1", held, false),
        (r#"{"hold_inputs": true, "patterns": ["11"]}"#, held, false),
        ("11", one, false),
        ("1,1,2", one, false),
        ("1,1,2,0", one, false),
    ] {
        let folder = with_ternary(given);
        let mut command = folder.command(&words("simulate c.mvl -"));
        let output = command.write_stdin(given).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        assert_eq!(stdout, wanted, "{given}\n{stderr}");
        assert_eq!(stderr.contains("because of their width"), is_by_width, "{given}\n{stderr}");
        folder.write("again", folder.succeed(&words("simulate c.mvl p --json")));
        assert_eq!(folder.succeed(&words("simulate c.mvl again")), wanted);
    }
}

#[test]
fn grade_takes_what_generate_wrote_in_any_format() {
    let folder = with_ternary("");
    for hold in ["", " --hold-inputs"] {
        for name in ["p.pat", "p.csv", "p.json"] {
            let made =
                folder.json(&words(&format!("generate c.mvl -o {name} --faults transition{hold}")));
            let graded = folder.json(&words(&format!("grade c.mvl {name} --faults transition")));
            assert_eq!(graded["detected"], made["detected"]);
            assert_eq!(folder.json(&["grade", "c.mvl", name])["wrong_responses"], 0);
        }
    }
}

#[test]
fn other_cycles_than_are_asked_for_are_refused_with_the_flag_that_fits() {
    let (launched, held) = ("inputs: a q a.launch\n112\n", &format!("{HELD}11\n"));
    let (two, hold) = ("grade c.mvl p --faults transition", "--hold-inputs");
    let from = "generate c.mvl --from p";
    for (given, command, problem, help) in [
        (
            "inputs: a q\n11",
            two,
            "p:1: no column is of a second cycle, but two-cycle faults need",
            hold,
        ),
        ("11 12", two, "p:1: the row has 2 values, as for one cycle", hold),
        ("1,1,1,2", two, "p:1: the row has 4 values, as for one cycle", hold),
        (
            held,
            "compact c.mvl p --faults transition",
            "p:1: these patterns take two cycles with the inputs held",
            hold,
        ),
        (launched, &format!("{two} {hold}"), "p:1: the column `a.launch`", "without --hold-inputs"),
        (launched, from, "p:1: the column `a.launch`", "--faults transition"),
        (held, from, "patterns of one cycle are needed", hold),
        (&format!("11\n{launched}"), "simulate c.mvl p", "p:2: the column", "separate files"),
        (&format!("11\n{held}"), "simulate c.mvl p", "p:2: these patterns", "separate files"),
        (&format!("{launched}113"), "simulate c.mvl p", "p:3: value `3`", "0 to 2"),
    ] {
        let error = with_ternary(given).refuse(&words(command));
        assert!(error.contains(problem) && error.contains(help), "{command}\n{given}\n{error}");
    }
}

#[test]
fn stil_launches_the_next_state_even_if_that_is_masked() {
    let folder = Folder::new();
    folder.write("c.mvl", BINARY);
    for (given, vectors) in [
        ("10001\nx0011\n", ["100 XX", "011 HX", "N00 XX", "11N XX"]),
        (&format!("{HELD}110\n011\n"), ["110 XX", "111 HX", "011 XX", "011 HX"]),
    ] {
        folder.write("p", given);
        let stil = folder.succeed(&words("simulate c.mvl p --mask q.next --to stil"));
        let vector = |(values, table): (&&str, &str)| {
            let (inputs, outputs) = values.split_once(' ').unwrap();
            format!("  W \"{table}\";\n  V {{ \"_pi\" = {inputs}; \"_po\" = {outputs}; }}\n")
        };
        let tables = ["slow", "at_speed"].into_iter().cycle();
        let wanted: String = vectors.iter().zip(tables).map(vector).collect();
        assert!(stil.ends_with(&format!("\"tests\" {{\n{wanted}}}\n")), "{stil}");
    }
}
