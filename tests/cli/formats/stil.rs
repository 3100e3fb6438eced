//! STIL, with and without scan chains.

use super::sample_text;
use crate::common::{Folder, count, rows, words};

/// With the adder as `c.bench` and `adder.stil`, and the scan design as `c.v` and `scan.stil`.
fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("c.bench", sample_text("foreign/adder.bench"));
    folder.write("adder.stil", sample_text("foreign/adder.stil"));
    folder.write("c.v", sample_text("chips/scanned.v"));
    folder.write("scan.stil", sample_text("chips/scanned.stil"));
    folder
}

/// Writes `p.stil` as `source` with one change.
fn edit(folder: &Folder, source: &str, old: &str, new: &str) {
    let text = folder.read(source);
    assert!(text.contains(old), "{old}");
    folder.write("p.stil", text.replacen(old, new, 1));
}

fn assert_refused(
    folder: &Folder,
    command: &str,
    source: &str,
    cases: &[(&str, &str, usize, &str)],
) {
    for (old, new, line, problem) in cases {
        edit(folder, source, old, new);
        let message = folder.refuse(&words(command));
        assert!(
            message.contains(&format!("p.stil:{line}: ")) && message.contains(problem),
            "{new}\n{message}"
        );
    }
}

#[test]
fn patterns_of_other_tools_are_read() {
    let folder = folder();
    let simulated = |command| rows(&folder.succeed(&words(command))).join(", ");
    assert_eq!(simulated("simulate c.bench adder.stil"), "100 10, 011 01, 11x x1");
    // The enable, the scan input, a, and then p, q and r.
    assert_eq!(
        simulated("simulate c.v scan.stil --scan"),
        "001101 11011, 0x1010 00101, 00000x 0xx00"
    );
    for command in ["grade c.bench adder.stil", "grade c.v scan.stil --scan"] {
        let result = folder.json(&words(command));
        assert_eq!((count(&result, "patterns"), count(&result, "wrong_responses")), (3, 0));
    }
    edit(&folder, "scan.stil", "test_so = HLL", "test_so = HLH");
    let run = folder.run(&words("grade c.v p.stil --scan"));
    assert!(run.status == 1 && run.stdout.contains("p.next"), "{}", run.stdout);
    assert!(folder.refuse(&words("grade c.v scan.stil")).contains("--scan"));
}

#[test]
fn what_is_written_is_read_by_every_command() {
    let folder = folder();
    for flags in
        ["", " --scan", " --faults transition", " --scan --faults transition --hold-inputs"]
    {
        let with = |command: &str| format!("{command}{flags}");
        let made = folder.json(&words(&with("generate c.v -o p.stil")));
        let pat = folder.succeed(&words(&with("generate c.v")));
        let graded = folder.json(&words(&with("grade c.v p.stil")));
        let topped = folder.json(&words(&with("generate c.v --from p.stil")));
        let simulate = with("simulate c.v p.stil").replace(" --faults transition", "");
        assert_eq!(folder.succeed(&words(&simulate)), pat, "{flags}");
        let compacted = folder.json(&words(&with("compact c.v p.stil -o p.stil")));
        for result in [graded, topped, compacted] {
            assert_eq!(result["detected"], made["detected"], "{flags}");
        }
    }
}

#[test]
fn grading_credits_only_what_the_file_compares() {
    let folder = folder();
    let is_detected = |patterns: &str, fault: &str| {
        folder.succeed(&["grade", "c.bench", patterns, "--status", "status"]);
        let statuses = folder.read("status");
        let line = statuses.lines().find(|line| line.starts_with(fault)).unwrap();
        line.split_whitespace().nth(1) == Some("detected")
    };
    edit(&folder, "adder.stil", "\"_po\" = LH", "\"_po\" = XH");
    assert!(is_detected("adder.stil", "sum/sa1") && !is_detected("p.stil", "sum/sa1"));
    assert!(is_detected("p.stil", "sum/sa0"));
    folder.write("p.pat", "011 x1\n");
    assert!(is_detected("p.pat", "sum/sa1"));
}

#[test]
fn a_construct_that_is_not_supported_is_refused_by_name_and_line() {
    let cases = [
        ("Timing {", "Spec { } Timing {", 10, "`Spec` is not supported"),
        ("Period '100ns';", "InheritWaveformTable two;", 12, "`InheritWaveformTable` is not"),
        ("'40ns'", "'t / 2'", 15, "the time expression `t / 2`"),
        ("Loop 2", "MatchLoop 2", 31, "`MatchLoop` is not supported"),
        ("Loop 2", "Loop 99999999999", 31, "past the limit"),
        ("Loop 2 {", "Macro \"test_setup\"; Loop 2 {", 31, "nesting is over the limit"),
        ("N11 XH", "N11 TH", 41, "high impedance"),
        ("N11 XH", "N11 \\d 3", 41, "`\\d` is not supported"),
        ("N11 XH", "N11 H", 41, "4 values for 5 signals"),
        ("N11 XH", "N12 XH", 41, "`a` has no waveform `2`"),
        ("= 110;", "= 110 110;", 36, "is passed 2 values, but `capture` takes 1"),
        ("{ '0ns' D/U; }", "{ '50ns' D/U; }", 35, "driven after the outputs are strobed"),
        ("a In;", "a In; d In;", 4, "the circuit has no input or output `d`"),
        ("first; second", "first; third", 19, "no pattern or burst `third`"),
    ];
    assert_refused(&folder(), "grade c.bench p.stil", "adder.stil", &cases);
}

#[test]
fn what_does_not_fit_the_chains_is_refused_by_line() {
    let pulse = "\"pulse\": V { \"_po\" = XX; clk = P; }";
    let cases = [
        ("ScanLength 3", "ScanLength 4", 24, "has length 4"),
        ("ScanOut test_so", "ScanOut y", 24, "joins two pins that no chain"),
        ("test_so = HHL", "test_so = HLL", 48, "what was shifted in comes out as 1"),
        ("test_so = HHH; test_si = 100", "test_si = 10", 51, "is not fully loaded"),
        ("1NN01", "0NN01", 47, "shift only while `test_se` is 1"),
        ("1NN01", "1NN00", 47, "`rst_n` disturbs"),
        ("C { clk = 0;", "C { clk = 1;", 49, "`clk` is not at its rest level"),
        ("'40ns'", "'60ns'", 48, "strobed after the clock pulse"),
        (pulse, "Loop 3 { V { \"_po\" = XX; clk = P; } }", 49, "more than two clock pulses"),
        (pulse, "V { clk = P; } V { clk = 0; }", 49, "strobed after the last clock pulse"),
    ];
    assert_refused(&folder(), "grade c.v p.stil --scan", "scan.stil", &cases);
}

#[test]
fn a_pattern_that_no_row_expresses_is_counted_but_not_compared() {
    let folder = folder();
    let capture = "Call \"capture\" { \"_pi\" = 0N1; \"_po\" = LL; }";
    let cases = [
        ("W cycle; V { \"_in\" = 0N10P; }", "1 pattern with a reset"),
        ("W cycle; Loop 2 { V { \"_in\" = 0N1P1; } }", "1 pattern with two clock pulses"),
    ];
    for (vectors, note) in cases {
        edit(&folder, "scan.stil", capture, vectors);
        folder.write("p.stil", folder.read("p.stil").replace("so = HLL", "so = LLH"));
        let run = folder.run(&words("grade c.v p.stil --scan"));
        assert!(run.status == 0 && run.stdout.contains("3 patterns"), "{}", run.stdout);
        assert!(run.stderr.contains(note) && run.stderr.contains("line 51"), "{}", run.stderr);
    }
}

#[test]
fn a_pattern_without_a_pulse_unloads_what_it_loaded() {
    let folder = folder();
    let capture = "Call \"capture\" { \"_pi\" = 0N1; \"_po\" = LL; }";
    edit(&folder, "scan.stil", capture, "W cycle; V { \"_in\" = 0N101; \"_po\" = LL; }");
    assert!(folder.refuse(&words("grade c.v p.stil --scan")).contains("comes out as"));
    edit(&folder, "p.stil", "so = HLL", "so = LHH");
    let result = folder.json(&words("grade c.v p.stil --scan"));
    assert_eq!((count(&result, "patterns"), count(&result, "wrong_responses")), (3, 0));
}

#[test]
fn a_log_of_failures_is_diagnosed() {
    let folder = folder();
    let command = words("diagnose c.v scan.stil --scan --failures log");
    // Cycles 10, 17 and 24 measure the outputs, and 13 to 15 unload pattern 0.
    folder.write("log", sample_text("chips/scanned.failures"));
    let best = &folder.json(&command)["candidates"][0];
    assert!(best["exact"] == true && best["faults"].to_string().contains("y/sa1"), "{best}");

    folder.write("log", "7 test_so 0\n");
    let notes = folder.run(&command).stderr;
    assert!(notes.contains("`test_si` to `test_so` fails the chain test"), "{notes}");
    for (log, problem) in [
        ("16 y", "`y` is not compared in cycle 16"),
        ("17 y 0", "is no failure"),
        ("17 z", "no signal `z`"),
        ("17 y 2", "`2` is no level"),
        ("y 17", "`y` is no cycle"),
        ("30 y", "end before cycle 30"),
    ] {
        folder.write("log", format!("24 y\n{log}\n"));
        let message = folder.refuse(&command);
        assert!(message.contains("log:2: ") && message.contains(problem), "{message}");
    }
    folder.write("p.pat", "100 10\n");
    assert!(folder.refuse(&words("diagnose c.bench p.pat --failures log")).contains("STIL"));
}
