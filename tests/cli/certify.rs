//! `certify`: its verdicts, its files, and what it leaves alone. The corpus tests check the proofs.

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};

use crate::commands::endless_circuit;
use crate::common::{Folder, count, example, rows, sample, words};

/// `f` is just `a`, so some faults of `low` are untestable.
const ABSORBER: &str =
    "RADIX(3)\nINPUT(a, b)\nOUTPUT(f, g)\nlow = MIN(a, b)\nf = MAX(a, low)\ng = SUM(a, b)\n";

/// A folder with the circuit `c`, its status file `s` and its witness `w`, and the summary of those.
fn generated() -> (Folder, Value) {
    let folder = Folder::new();
    folder.write("c", ABSORBER);
    let made = folder.json(&words("generate c --faults all -o t.pat --status s --witness w"));
    (folder, made)
}

fn files(folder: &Folder, name: &str) -> BTreeMap<String, String> {
    let names = fs::read_dir(folder.path(name)).unwrap().map(|it| it.unwrap().file_name());
    let names = names.map(|file| file.into_string().unwrap());
    names.map(|file| (file.clone(), folder.read(&format!("{name}/{file}")))).collect()
}

fn shortfall(folder: &Folder, command: &str) -> Value {
    let run = folder.run(&words(&format!("{command} --json")));
    assert_eq!(run.status, 1, "{command}\n{}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

#[test]
fn the_index_leads_from_each_untestable_fault_to_its_files() {
    let (folder, made) = generated();
    let result = folder.json(&words("certify c s -o out"));
    let (statuses, out) = (folder.read("s"), files(&folder, "out"));
    let claimed = Vec::from_iter(statuses.lines().filter_map(|it| it.strip_suffix(" untestable")));
    assert!(!claimed.is_empty() && result["proved"] == made["untestable"]);
    assert_eq!(out.len(), 2 * claimed.len() + 1);
    assert_eq!(rows(&out["index.tsv"]).len(), claimed.len());
    for (row, fault) in rows(&out["index.tsv"]).into_iter().zip(claimed) {
        let row = Vec::from_iter(row.split('\t'));
        assert_eq!([row[0], row[3]], ["proved", fault]);
        assert!(out[row[1]].starts_with(&format!("c fault \"{fault}\"\n")));
        assert!(out[row[2]].lines().any(|line| line == "0"), "the proof has the empty clause");
    }
}

#[test]
fn a_false_claim_gets_a_test_that_grade_confirms() {
    let (folder, _) = generated();
    folder.write("s", "low/sa0 untestable\nlow/sa2 UNTESTABLE\nb/sa1 aborted\n");
    let result = shortfall(&folder, "certify c s -o out");
    assert_eq!(["proved", "false", "undecided"].map(|key| count(&result, key)), [1, 1, 0]);
    assert!(result["notes"][0].as_str().unwrap().contains("1 fault neither"));
    let test = result["counterexamples"][0]["test"].as_str().unwrap();
    let printed = folder.run(&words("certify c s -o out")).stdout;
    assert!(printed.contains(&format!("the test {test} detects low/sa2\n")), "{printed}");
    assert!(folder.read("out/index.tsv").ends_with("false\t-\tcounterexamples.pat\tlow/sa2\n"));
    folder.write("printed.pat", test);
    folder.write("one", "low/sa2");
    for patterns in ["printed.pat", "out/counterexamples.pat"] {
        assert_eq!(folder.json(&["grade", "c", patterns, "--fault-list", "one"])["detected"], 1);
    }
}

#[test]
fn a_witness_gets_one_certificate_or_one_for_each_pair() {
    let folder = Folder::new();
    folder.write("c", "INPUT(a, b, c)\nOUTPUT(f)\nf = AND(a, b, c, c)\n");
    let made = folder.json(&words("generate c -o t.pat --status s --witness w"));
    let size = count(&made, "witness_faults");
    let pairs = size * (size - 1) / 2;
    assert!(pairs > 1);
    for (flag, certificates) in [("", 1), (" --each-pair", pairs), ("", 1)] {
        let result = folder.json(&words(&format!("certify c --witness w -o out{flag}")));
        let counts = ["pairs", "pairs_proved", "proved"].map(|key| count(&result, key));
        assert_eq!(counts, [pairs, pairs, certificates]);
        assert_eq!(files(&folder, "out").len() as u64, 2 * certificates + 1);
    }
    let both = folder.json(&words("certify c s --witness w -o out"));
    assert_eq!(count(&both, "proved"), count(&made, "untestable") + 1);
}

#[test]
fn a_false_witness_gets_a_test_that_two_of_its_faults_share() {
    let folder = Folder::new();
    folder.write("c", fs::read(example("multiplier.mvl")).unwrap());
    folder.succeed(&words("generate c --faults all --effort fast -o t.pat --status s"));
    let statuses = folder.read("s");
    let detected = Vec::from_iter(statuses.lines().filter(|row| row.contains(" detected ")));
    assert!(detected.len() > 256, "a long list is tried in parts");
    for size in [40, detected.len()] {
        folder.write("w", detected[..size].join("\n"));
        let result = shortfall(&folder, "certify c --witness w -o out");
        let pair = result["counterexamples"][0]["faults"].as_array().unwrap();
        folder.write("pair", Vec::from_iter(pair.iter().filter_map(Value::as_str)).join("\n"));
        let graded = folder.json(&words("grade c out/counterexamples.pat --fault-list pair"));
        assert_eq!((count(&graded, "detected"), count(&graded, "patterns")), (2, 1));
        assert_eq!(files(&folder, "out").len(), 2);
    }
}

#[test]
fn it_is_said_when_nothing_was_certified() {
    let (folder, _) = generated();
    assert!(folder.refuse(&words("certify c w -o out")).contains("witness file, so nothing was"));
    assert!(folder.refuse(&words("certify c --witness s -o out")).contains("as the status file"));
    folder.write("plain", "low/sa0\n");
    assert!(folder.refuse(&words("certify c plain -o out")).contains("nothing was certified"));
    assert!(folder.refuse(&words("certify c -o out")).contains("STATUS"));
    assert!(!folder.path("out").exists());

    // Release 1 wrote a witness without a header of its own.
    folder.write("old", folder.read("w").split_once('\n').unwrap().1);
    let printed = folder.succeed(&words("certify c old -o out"));
    assert!(printed.contains("nothing was certified") && printed.contains("--witness"));
    assert_eq!(folder.json(&words("certify c --witness old -o out"))["proved"], 1);
}

#[test]
fn cells_flip_flops_and_constraints_count_as_they_did_for_generate() {
    let folder = Folder::new();
    for name in ["chip.v", "cells.lib"] {
        folder.write(name, fs::read(sample(&format!("chips/{name}"))).unwrap());
    }
    let (chip, constraints) = ("chip.v --cells cells.lib", "--set scan=0 --mask odd.name");
    let made = folder.json(&words(&format!("generate {chip} {constraints} -o t.pat --status s")));
    let result = folder.json(&words(&format!("certify {chip} s {constraints} -o out")));
    assert_eq!(result["proved"], made["untestable"]);
    assert!(folder.read("out/index.tsv").contains("\n# set scan=0\n# mask odd.name\n"));
    let free = shortfall(&folder, &format!("certify {chip} s -o out"));
    assert!(count(&free, "false") > 0);
    assert_eq!(free["false"], made["untestable_by_reason"]["blocked"]);

    // Every other fault is refuted.
    folder.write("s", folder.read("s").replace(" detected ", " untestable "));
    let all = shortfall(&folder, &format!("certify {chip} s {constraints} -o out"));
    assert_eq!([&all["false"], &all["proved"]], [&made["detected"], &made["untestable"]]);
}

#[test]
fn a_run_replaces_the_files_of_an_earlier_one_and_no_others() {
    let (folder, _) = generated();
    folder.succeed(&words("certify c s --witness w -o out"));
    folder.write("out/mine.cnf", "mine");
    folder.write("out/s", "low/sa0 untestable\n");
    folder.succeed(&words("certify c out/s -o out"));
    let before = files(&folder, "out");
    let names = ["fault-1.cnf", "fault-1.drat", "index.tsv", "mine.cnf", "s"];
    assert_eq!(Vec::from_iter(before.keys()), names);

    folder.write("bad", "low/sa0 untestable\nlow/sa7 untestable\n");
    assert!(folder.refuse(&words("certify c bad -o out")).contains("bad:2:"));
    assert!(folder.refuse(&words("certify c s -o c")).contains("not a folder"));
    assert!(folder.refuse(&words("certify c s -o no/such")).contains("no/such: cannot write"));
    assert_eq!(files(&folder, "out"), before);

    for (file, text, command, problem) in [
        ("fault-99.cnf", "mine", "certify c s -o out", "not from an earlier run"),
        ("index.tsv", "mine", "certify c s -o out", "not from an earlier run"),
        ("fault-1.drat", "low/sa0 untestable", "certify c out/fault-1.drat -o out", "is an input"),
    ] {
        fs::remove_dir_all(folder.path("out")).unwrap();
        folder.succeed(&words("certify c s -o out"));
        folder.write(&format!("out/{file}"), text);
        let before = files(&folder, "out");
        assert!(folder.refuse(&words(command)).contains(problem), "{file}");
        assert_eq!(files(&folder, "out"), before);
    }
}

#[test]
fn an_index_cannot_have_other_files_removed() {
    let (folder, _) = generated();
    folder.succeed(&words("certify c s -o out"));
    folder.write("out/mine.cnf", "mine");
    folder.write("out/index.tsv", folder.read("out/index.tsv") + "proved\tmine.cnf\t../w\tx\n");
    folder.succeed(&words("certify c s -o out"));
    assert!(folder.path("out/mine.cnf").exists() && folder.path("w").exists());
}

#[test]
fn a_name_breaks_neither_the_index_nor_the_formula() {
    let folder = Folder::new();
    let name = r#""../x\ty\n1 0\"é""#;
    folder.write("c", format!("INPUT(a, {name})\nOUTPUT(a)\n"));
    let fault = format!("{}/sa0\"", name.strip_suffix('"').unwrap());
    folder.write("s", format!("{fault} untestable\n"));
    folder.succeed(&words("certify c s -o out"));
    let out = files(&folder, "out");
    assert_eq!(rows(&out["index.tsv"]), [format!("proved\tfault-1.cnf\tfault-1.drat\t{fault}")]);
    let (comments, _) = out["fault-1.cnf"].split_once("\np cnf ").unwrap();
    assert!(comments.is_ascii() && comments.lines().all(|line| line.starts_with("c ")));
}

#[test]
fn the_files_are_the_same_on_any_threads_and_in_any_environment() {
    let (folder, _) = generated();
    folder.succeed(&words("certify c s --witness w --threads 1 -o one"));
    let settings = ["LRAT", "FRAT", "BINARY", "VERIPB"].map(|it| (format!("CADICAL_{it}"), "1"));
    let command = words("certify c s --witness w --threads 5 -o five");
    folder.command(&command).envs(settings).assert().success();
    assert_eq!(files(&folder, "one"), files(&folder, "five"));
}

/// The first claim is easy, and the second takes longer than any test.
fn with_endless_claim() -> Folder {
    let folder = Folder::new();
    folder.write("c", endless_circuit() + "INPUT(idle)\n");
    folder.write("s", "idle/sa0 untestable\ndiffer/sa0 untestable\n");
    folder
}

fn check_cut_short(folder: &Folder, result: &Value, cause: &str) {
    assert_eq!(["proved", "undecided"].map(|key| count(result, key)), [1, 1]);
    let note = format!("{cause} ended the run with 1 of the claims undecided");
    assert_eq!(result["notes"], json!([note]));
    let out = files(folder, "out");
    assert!(out.len() == 3 && out["index.tsv"].ends_with("undecided\t-\t-\tdiffer/sa0\n"));
}

#[test]
fn a_time_limit_keeps_what_is_proved_and_marks_the_rest() {
    let folder = with_endless_claim();
    let result = shortfall(&folder, "certify c s -o out --threads 1 --time-limit 2");
    check_cut_short(&folder, &result, "the time limit");
    assert_eq!(shortfall(&folder, "certify c s -o out --time-limit 0")["undecided"], 2);
    assert_eq!(files(&folder, "out").len(), 1);
}

#[cfg(unix)]
#[test]
fn sigterm_does_so_too() {
    use std::process::{Command, Stdio};

    use nix::sys::signal::{Signal, kill};

    let folder = with_endless_claim();
    fs::create_dir(folder.path("out")).unwrap();
    // The limit only ends a run in which the test has failed.
    let mut child = Command::new(env!("CARGO_BIN_EXE_mvatpg"))
        .args(words("certify c s -o out --threads 1 --time-limit 120 --json"))
        .current_dir(folder.path(""))
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let drafts = || fs::read_dir(folder.path("out")).unwrap().flatten();
    while !drafts().any(|it| it.path().join("fault-2.drat").exists()) {
        assert!(child.try_wait().unwrap().is_none(), "the second proof was never begun");
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    kill(nix::unistd::Pid::from_raw(child.id() as i32), Signal::SIGTERM).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    check_cut_short(&folder, &serde_json::from_slice(&output.stdout).unwrap(), "SIGTERM");
}
