//! `generate`, `grade` and `simulate` as commands: what they print, write and exit with.

use std::fmt::Write;

use serde_json::{Value, json};

use crate::common::{Folder, count, rows, words};

/// `f` is just `a`, so some faults of `low` and `b` are untestable.
const ABSORBER: &str = "RADIX(3)
INPUT(a)
INPUT(b)
OUTPUT(f)
OUTPUT(g)
low = MIN(a, b)
f = MAX(a, low)
g = SUM(a, b)
";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", ABSORBER);
    folder
}

/// Compares `a * b` with `b * a`. No solver proves soon that its output is always 0.
pub(crate) fn endless_circuit() -> String {
    const BITS: usize = 16;
    let mut text = "OUTPUT(differ)\nzero = CONST[0]()\n".to_owned();
    (0..BITS).for_each(|bit| writeln!(text, "INPUT(a{bit})\nINPUT(b{bit})").unwrap());
    let [left, right] = [("a", "b"), ("b", "a")].map(|(x, y)| {
        let mut sums = vec!["zero".to_owned(); BITS];
        for row in 0..BITS {
            let mut carry = "zero".to_owned();
            for (column, sum) in sums[row..].iter_mut().enumerate() {
                let cell = format!("{x}_{row}_{column}");
                writeln!(text, "p{cell} = AND({x}{row}, {y}{column})").unwrap();
                writeln!(text, "s{cell} = XOR(p{cell}, {sum}, {carry})").unwrap();
                writeln!(text, "c{cell} = TABLE[00010111](p{cell}, {sum}, {carry})").unwrap();
                (*sum, carry) = (format!("s{cell}"), format!("c{cell}"));
            }
        }
        sums[BITS - 1].clone()
    });
    text + &format!("differ = XOR({left}, {right})\n")
}

/// An unfinished run has left valid patterns, which detect what it says.
pub(crate) fn check_cut_short(folder: &Folder, summary: &str, cause: &str) {
    let summary: Value = serde_json::from_str(summary).unwrap();
    let left = count(&summary, "aborted");
    assert!(left > 0 && summary["minimal"] == false);
    assert!(
        summary["notes"].to_string().contains(&format!("{cause} ended the search with {left} "))
    );
    let graded = folder.json(&["grade", "endless.mvl", "t.pat"]);
    assert_eq!(
        (&graded["detected"], &graded["patterns"]),
        (&summary["detected"], &summary["patterns"])
    );
}

#[test]
fn generate_reports_what_grade_finds() {
    let folder = folder();
    let made = folder.json(&["generate", "c.mvl", "--faults", "all", "-o", "t.pat"]);
    assert_eq!(
        (count(&made, "lines"), count(&made, "faults"), count(&made, "aborted")),
        (10, 90, 0)
    );
    assert!(count(&made, "untestable") > 0);
    assert_eq!(count(&made, "detected") + count(&made, "untestable"), 90);
    assert!((1..=count(&made, "patterns")).contains(&count(&made, "lower_bound")));
    let settled = made["by_method"].as_object().unwrap().values().filter_map(Value::as_u64);
    assert_eq!(settled.sum::<u64>(), 90);
    assert_eq!(rows(&folder.read("t.pat")).len() as u64, count(&made, "patterns"));

    let graded = folder.json(&["grade", "c.mvl", "t.pat", "--faults", "all"]);
    for key in ["lines", "faults", "detected", "patterns"] {
        assert_eq!(graded[key], made[key]);
    }
    assert_eq!(graded["wrong_responses"], 0);
}

#[test]
fn the_summary_has_each_kind_the_bound_and_the_time() {
    let run = folder().run(&["generate", "c.mvl", "--faults", "all", "-o", "t.pat"]);
    for wanted in
        ["\nstuck ", "\nshift ", "\nwindow ", "untestable", "aborted", " patterns, at least "]
    {
        assert!(run.stdout.contains(wanted), "{wanted:?} is not in {}", run.stdout);
    }
    assert!(run.stderr.starts_with("Time: ") && run.stderr.lines().count() == 1);
}

#[test]
fn without_a_file_the_patterns_take_standard_output() {
    let folder = folder();
    folder.succeed(&["generate", "c.mvl", "-o", "t.pat"]);
    let run = folder.run(&["generate", "c.mvl"]);
    assert_eq!(run.stdout, folder.read("t.pat"));
    assert!(run.stderr.contains(" patterns, at least "));
}

#[test]
fn every_output_is_the_same_at_any_thread_count() {
    let folder = folder();
    let outputs = ["1", "2", "7"].map(|threads| {
        let files = ["-o", "t.pat", "--status", "s.txt", "--html", "r.html"];
        let common = ["--faults", "all", "--json", "--threads", threads];
        let made =
            folder.succeed(&[&["generate", "c.mvl", "--diagnostic"], &files[..], &common].concat());
        let graded = folder.succeed(
            &[&["grade", "c.mvl", "t.pat", "--double-faults", "600"], &common[..]].concat(),
        );
        [made, graded, folder.read("t.pat"), folder.read("s.txt"), folder.read("r.html")]
    });
    assert!(outputs[0] == outputs[1] && outputs[0] == outputs[2]);
}

#[test]
fn the_status_file_names_each_faults_first_pattern_and_reads_back() {
    let folder = folder();
    folder.write("t.pat", "00\n20\n");
    folder.write("list.txt", "g/sa0\ng/sa1\nlow/sa0\n");
    let graded =
        folder.json(&["grade", "c.mvl", "t.pat", "--fault-list", "list.txt", "--status", "s.txt"]);
    assert_eq!(
        rows(&folder.read("s.txt")),
        ["g/sa0 detected 2", "g/sa1 detected 1", "low/sa0 undetected"]
    );
    assert_eq!(folder.json(&["grade", "c.mvl", "t.pat", "--fault-list", "s.txt"]), graded);
}

#[test]
fn wrong_responses_are_named_and_exit_with_1() {
    let folder = folder();
    folder.write("t.pat", "00 00\n12 11\n21 xx\n");
    let run = folder.run(&["grade", "c.mvl", "t.pat"]);
    assert_eq!(run.status, 1);
    assert!(
        run.stdout
            .contains("1 wrong response\n  pattern 2: g is given as 1, but the good circuit has 0")
    );
    let run = folder.run(&["grade", "c.mvl", "t.pat", "--json"]);
    assert_eq!(serde_json::from_str::<Value>(&run.stdout).unwrap()["wrong_responses"], 1);
}

#[test]
fn simulate_injects_any_number_of_faults_at_once() {
    let folder = folder();
    folder.write("t.pat", "inputs: b a\n21\n02\nx0\n");
    let simulate = |faults: &[&str]| {
        let injected = faults.iter().flat_map(|&fault| ["--inject", fault]);
        folder.succeed(
            &["simulate", "c.mvl", "t.pat"].into_iter().chain(injected).collect::<Vec<_>>(),
        )
    };
    assert_eq!(simulate(&[]), "inputs: a b\noutputs: f g\n# digits: plain\n12 10\n20 22\n0x 0x\n");
    assert_eq!(rows(&simulate(&["a@g.1/sa0"])), ["12 12", "20 20", "0x 0x"]);
    assert_eq!(rows(&simulate(&["a@g.1/sa0", "b/sa1"])), ["12 11", "20 21", "0x 01"]);
    assert_eq!(simulate(&["a@g.1/sa0 + b/sa1"]), simulate(&["a@g.1/sa0", "b/sa1"]));
    assert_eq!(rows(&simulate(&["f/sa0", "f/shift+1"]))[0], "12 10");
    assert_eq!(
        folder.json(&["simulate", "c.mvl", "t.pat"])["responses"],
        json!(["10", "22", "0x"])
    );
    assert!(
        folder.refuse(&["simulate", "c.mvl", "t.pat", "--inject", "lov/sa0"]).contains("`low`")
    );
    assert!(
        folder.refuse(&["simulate", "c.mvl", "t.pat", "--inject", "a/sa3"]).contains("radix 3")
    );
}

#[test]
fn a_refused_run_leaves_every_file_whole() {
    let folder = folder();
    folder.write("t.pat", "00 00\n");
    folder.write("bad.mvl", "INPUT(a)\nOUTPUT(f)\nf = NOPE(a)\n");
    folder.write("list.txt", "f/sa0\n");
    for (command, complaint) in [
        ("generate bad.mvl -o t.pat", "bad.mvl:3"),
        ("generate c.mvl -o t.pat --time-limit soon", "seconds"),
        ("generate c.mvl -o t.pat --html nowhere/r.html", "no folder"),
        ("generate c.mvl -o t.pat --diagnostic --keep-x", "--keep-x"),
        ("generate c.mvl -o c.mvl", "two purposes"),
        ("generate c.mvl -o t.pat --html t.pat", "two purposes"),
        ("generate c.mvl --from t.pat --status t.pat", "two purposes"),
        ("generate c.mvl -o t.pat --witness t.pat", "two purposes"),
        ("generate c.mvl -o t.pat --from missing.pat", "missing.pat"),
        ("generate c.mvl -o t.pat --detect 0", "--detect"),
        ("compact c.mvl t.pat -o c.mvl", "two purposes"),
        ("compact c.mvl t.pat --witness t.pat", "two purposes"),
        ("compact c.mvl bad.mvl -o t.pat", "bad.mvl:1"),
        ("generate c.mvl -o list.txt --fault-list list.txt", "two purposes"),
        ("grade c.mvl t.pat --fault-list list.txt --html list.txt", "two purposes"),
        ("grade c.mvl t.pat --html ./t.pat", "two purposes"),
        ("simulate c.mvl t.pat -o c.mvl", "two purposes"),
        ("diagnose c.mvl t.pat --html t.pat", "two purposes"),
    ] {
        let message = folder.refuse(&words(command));
        assert!(message.contains(complaint), "{command}: {message}");
        assert_eq!(
            (folder.read("t.pat").as_str(), folder.read("c.mvl").as_str()),
            ("00 00\n", ABSORBER)
        );
    }
}

#[test]
fn help_has_examples() {
    for command in ["generate", "grade", "simulate", "compact", "diagnose"] {
        let help = Folder::new().succeed(&[command, "--help"]);
        assert!(help.contains("Examples:") && help.contains(&format!("  mvatpg {command} ")));
    }
}

#[test]
fn help_on_a_command_opens_as_the_list_of_commands_describes_it() {
    let folder = Folder::new();
    let unwrapped = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    let list = unwrapped(&folder.succeed(&["--help"]));
    for command in ["generate", "grade", "simulate", "compact", "merge", "diagnose", "certify"] {
        let help = folder.succeed(&[command, "--help"]);
        let description = unwrapped(help.split("\n\n").next().unwrap());
        assert!(list.contains(&format!("{command} {description}")), "{description}");
    }
}

#[test]
fn each_shell_gets_completions_that_know_the_commands_and_flags() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = Folder::new().succeed(&["completions", shell]);
        assert!(["diagnose", "compact", "time-limit"].iter().all(|word| script.contains(word)));
    }
}

#[cfg(unix)]
#[test]
fn a_file_is_replaced_in_one_step_and_no_draft_is_left() {
    let folder = folder();
    folder.write("t.pat", "earlier");
    // Writing in place would show through the second name.
    std::fs::hard_link(folder.path("t.pat"), folder.path("kept.pat")).unwrap();
    folder.succeed(&["generate", "c.mvl", "-o", "t.pat"]);
    assert!(folder.read("t.pat").contains("inputs:") && folder.read("kept.pat") == "earlier");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn a_time_limit_keeps_the_patterns_and_a_pipe_gets_no_progress_bar() {
    let folder = Folder::new();
    folder.write("endless.mvl", endless_circuit());
    let run =
        folder.run(&["generate", "endless.mvl", "-o", "t.pat", "--time-limit", "1", "--json"]);
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    check_cut_short(&folder, &run.stdout, "the time limit");
}

#[cfg(unix)]
#[test]
fn a_terminal_gets_a_progress_bar_and_ctrl_c_keeps_the_patterns() {
    use std::io::Read;
    use std::process::{Command, Stdio};

    use nix::sys::signal::{Signal, kill};

    let folder = Folder::new();
    folder.write("endless.mvl", endless_circuit());
    let terminal = nix::pty::openpty(None, None).unwrap();
    // The limit only ends a run in which the test has failed.
    let child = Command::new(env!("CARGO_BIN_EXE_mvatpg"))
        .args(["generate", "endless.mvl", "-o", "t.pat", "--time-limit", "120", "--json"])
        .current_dir(folder.path(""))
        .env("TERM", "xterm")
        .stdout(Stdio::piped())
        .stderr(terminal.slave)
        .spawn()
        .unwrap();
    let (mut screen, mut shown) = (std::fs::File::from(terminal.master), Vec::new());
    while !String::from_utf8_lossy(&shown).contains(" faults, ") {
        let mut byte = [0];
        screen.read_exact(&mut byte).expect("no progress bar was shown");
        shown.extend(byte);
    }
    kill(nix::unistd::Pid::from_raw(child.id() as i32), Signal::SIGINT).unwrap();
    std::thread::spawn(move || std::io::copy(&mut screen, &mut std::io::sink()));
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    check_cut_short(&folder, &String::from_utf8(output.stdout).unwrap(), "Ctrl-C");
}

#[test]
fn a_binary_circuit_is_shown_in_the_words_of_binary_test() {
    let folder = Folder::new();
    folder.write("t.bench", "INPUT(a, b)\nOUTPUT(f)\nn = NAND(a, b)\nf = OR(n, b)");
    assert!(folder.run(&["info", "t.bench"]).stdout.contains("1 NAND, 1 OR"));
    assert!(folder.run(&["info", "t.bench", "--radix", "3"]).stdout.contains("1 MAX, 1 NMIN"));
    let info = folder.json(&["info", "t.bench"]);
    assert_eq!(info["gates_by_kind"], serde_json::json!({ "MAX": 1, "NMIN": 1 }));
    assert_eq!(info["gates_by_type"], serde_json::json!({ "NAND": 1, "OR": 1 }));

    let run = folder.run(&["generate", "t.bench", "-o", "t.pat", "--html", "t.html"]);
    assert!(run.stdout.contains("fault coverage  test coverage"), "{}", run.stdout);
    let page = folder.read("t.html");
    assert!(page.contains("test coverage") && page.contains(r#""label":"NAND""#));
}
