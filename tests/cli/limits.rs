//! Time limits, signals, limits on memory, the environment, and wide gates.

use serde_json::Value;

use crate::common::{Folder, count, example, rows, words};

/// The object that a command prints when it ends with status 1.
fn shortfall(folder: &Folder, command: &str) -> Value {
    let run = folder.run(&words(&format!("{command} --json")));
    assert_eq!(run.status, 1, "{command}\n{}", run.stderr);
    serde_json::from_str(&run.stdout).unwrap()
}

fn with_multiplier() -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", std::fs::read(example("multiplier.mvl")).unwrap());
    folder
}

fn wide_gate(gate: &str, radix: usize, width: usize) -> String {
    let inputs = Vec::from_iter((0..width).map(|input| format!("x{input}"))).join(", ");
    format!("RADIX({radix})\nINPUT({inputs})\nOUTPUT(f)\nf = {gate}({inputs})\n")
}

#[test]
fn a_wide_gate_keeps_its_lines_its_classes_and_its_least_set() {
    let folder = Folder::new();
    folder.write("c.mvl", wide_gate("NAND", 2, 100));
    let made = folder.json(&words("generate c.mvl -o t.pat"));
    let counts = ["lines", "collapsed", "detected", "patterns", "lower_bound"];
    assert_eq!(counts.map(|key| count(&made, key)), [101, 102, 202, 101, 101]);
    for row in rows(&folder.read("t.pat")) {
        assert_eq!(row.ends_with(" 1"), row[..100].contains('0'), "{row}");
    }
}

#[test]
fn a_fault_on_a_wide_gate_is_diagnosed_on_its_own_line() {
    let folder = Folder::new();
    folder.write("c.mvl", wide_gate("SUM", 3, 70));
    folder.succeed(&words("generate c.mvl --faults all --diagnostic -o t.pat"));
    for (fault, cause) in [("x41/sa2", "fault"), ("x41/map021", "map")] {
        folder.succeed(&["simulate", "c.mvl", "t.pat", "--inject", fault, "-o", "seen.pat"]);
        let best = &folder.json(&words("diagnose c.mvl seen.pat"))["candidates"][0];
        assert_eq!((&best["faults"], &best["cause"]), (&Value::from([fault]), &cause.into()));
    }
}

#[test]
fn the_faults_of_a_net_with_thousands_of_fanouts_are_refuted_without_sat() {
    let (folder, fanout) = (Folder::new(), 4200);
    let cone =
        |n| format!("INPUT(x{n})\nOUTPUT(f{n})\ng{n} = AND(hub, x{n})\nf{n} = OR(g{n}, x{n})\n");
    folder.write("c.mvl", "INPUT(hub)\n".to_owned() + &String::from_iter((0..fanout).map(cone)));
    let made = folder.json(&words("generate c.mvl --effort fast -o t.pat --status all.txt"));
    // Both on the stem, and in each cone both on its branch and the two that make `g` 0.
    assert_eq!((count(&made, "untestable"), count(&made, "aborted")), (2 + 4 * fanout, 0));
    assert!(made["by_method"]["sat"].is_null());
    let graded = folder.json(&words("grade c.mvl t.pat --fault-list all.txt"));
    assert_eq!((&graded["faults"], &graded["detected"]), (&made["faults"], &made["detected"]));
}

#[test]
fn the_closed_forms_keep_patterns_of_their_own_with_no_time_at_all() {
    let folder = Folder::new();
    folder.write("sum.mvl", "RADIX(5)\nINPUT(a, b, c)\nOUTPUT(f)\ng = PROD(a, b)\nf = SUM(g, c)");
    for (form, method) in [("allen-givone", "difference"), ("reed-muller", "reed-muller")] {
        folder.succeed(&["synth", "sum.mvl", "--form", form, "-o", "c.mvl"]);
        let command =
            format!("generate c.mvl --faults all --method {method} --time-limit 0 -o t.pat");
        let made = shortfall(&folder, &command);
        assert!(count(&made, "patterns") >= 4, "{made}");
        assert_eq!(Vec::from_iter(made["by_method"].as_object().unwrap().keys()), [method]);
        let graded = folder.json(&words("grade c.mvl t.pat --faults all"));
        assert_eq!(graded["detected"], made["detected"]);
    }
}

#[test]
fn the_limit_of_compare_is_for_the_whole_command() {
    let designs = shortfall(&with_multiplier(), "compare c.mvl --time-limit 0")["designs"].clone();
    assert_eq!(designs.as_array().unwrap().len(), 4);
    for design in designs.as_array().unwrap() {
        assert!(design["complete"] == false && design["patterns"].is_null(), "{design}");
        assert!(design["note"].as_str().unwrap().starts_with("the time limit"), "{design}");
    }
}

#[test]
fn the_environment_does_not_reach_the_sat_solver() {
    let folder = with_multiplier();
    let command = words("generate c.mvl --method sat --effort fast");
    let plain = folder.succeed(&command);
    let settings = [("PHASE", "0"), ("LUCKY", "0"), ("CHECK", "1"), ("CHECKFROZEN", "1")];
    let settings = settings.map(|(option, value)| (format!("CADICAL_{option}"), value));
    folder.command(&command).envs(settings).assert().success().stdout(plain);
}

#[cfg(unix)]
mod in_a_shell {
    use std::io::{BufRead, BufReader, Read, Write};
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Child, Command, Stdio};

    use nix::sys::signal::{Signal, kill};

    use super::*;
    use crate::commands::{check_cut_short, endless_circuit};

    /// The command, in a shell that has first run `setup`.
    fn after(folder: &Folder, setup: &str, command: &str) -> Command {
        let mut shell = Command::new("sh");
        shell.args([
            "-c",
            &format!("{setup}; exec \"$0\" {command}"),
            env!("CARGO_BIN_EXE_mvatpg"),
        ]);
        shell.current_dir(folder.path("")).stdout(Stdio::piped()).stderr(Stdio::piped());
        shell
    }

    fn send(child: &Child, signal: Signal) {
        kill(nix::unistd::Pid::from_raw(child.id() as i32), signal).unwrap();
    }

    /// Sends `signals` to an endless search once it shows progress, and checks what it leaves.
    fn check_signals(setup: &str, signals: &[Signal], cause: &str) {
        let folder = Folder::new();
        folder.write("endless.mvl", endless_circuit());
        let terminal = nix::pty::openpty(None, None).unwrap();
        // The limit only ends a run in which the test has failed.
        let child = after(&folder, setup, "generate endless.mvl -o t.pat --time-limit 120 --json")
            .env("TERM", "xterm")
            .stderr(terminal.slave)
            .spawn()
            .unwrap();
        let mut screen = std::fs::File::from(terminal.master);
        screen.read_exact(&mut [0]).expect("no progress bar was shown");
        signals.iter().for_each(|&signal| send(&child, signal));
        std::thread::spawn(move || std::io::copy(&mut screen, &mut std::io::sink()));
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        check_cut_short(&folder, &String::from_utf8(output.stdout).unwrap(), cause);
    }

    #[test]
    fn sigterm_keeps_the_patterns_even_if_it_comes_twice() {
        check_signals("true", &[Signal::SIGTERM; 2], "SIGTERM");
    }

    #[test]
    fn an_ignored_sigint_stays_ignored() {
        check_signals("trap '' INT", &[Signal::SIGINT, Signal::SIGTERM], "SIGTERM");
    }

    #[test]
    fn compare_names_its_step_in_a_pipe_and_a_signal_keeps_the_table() {
        let folder = Folder::new();
        folder.write("c.mvl", endless_circuit());
        let mut child =
            after(&folder, "true", "compare c.mvl --time-limit 1200 --json").spawn().unwrap();
        let mut steps = BufReader::new(child.stderr.take().unwrap()).lines();
        assert_eq!(steps.next().unwrap().unwrap(), "given: searching");
        send(&child, Signal::SIGTERM);
        let output = child.wait_with_output().unwrap();
        let designs = &serde_json::from_slice::<Value>(&output.stdout).unwrap()["designs"];
        assert!(output.status.code() == Some(1) && count(&designs[0], "patterns") > 0);
        assert_eq!(designs[0]["note"], "SIGTERM left some faults open");
    }

    #[test]
    fn a_command_with_no_partial_result_ends_and_leaves_the_earlier_file() {
        let folder = Folder::new();
        folder.write("out.mvl", "earlier");
        let command = "synth - --form reed-muller -o out.mvl";
        let mut child = after(&folder, "true", command).stdin(Stdio::piped()).spawn().unwrap();
        // This is more than a pipe holds, so the command is reading by the time that it is written.
        let mut input = child.stdin.take().unwrap();
        input.write_all("# remark\n".repeat(1 << 17).as_bytes()).unwrap();
        send(&child, Signal::SIGTERM);
        assert_eq!(child.wait().unwrap().signal(), Some(Signal::SIGTERM as i32));
        assert_eq!(folder.read("out.mvl"), "earlier");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_limit_on_address_space_changes_no_result() {
        let folder = with_multiplier();
        for command in ["tests c.mvl a[0]/sa0", "generate c.mvl --effort fast --threads 1024"] {
            let output = after(&folder, "ulimit -v 200000", command).output().unwrap();
            assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
            let unlimited = folder.succeed(&words(&command.replace("1024", "1")));
            assert_eq!(String::from_utf8(output.stdout).unwrap(), unlimited);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_lack_of_memory_is_an_error() {
        let folder = Folder::new();
        folder.write("c.mvl", wide_gate("SUM", 32, 20_000));
        // The first fails in Rust, and the second in CaDiCaL.
        for command in ["generate c.mvl -o t.pat", "tests c.mvl x0/sa0 --one"] {
            let output = after(&folder, "ulimit -v 200000", command).output().unwrap();
            let said = String::from_utf8(output.stderr).unwrap();
            assert!(said.starts_with("error: out of memory\n"), "{said}");
            assert_eq!(output.status.code(), Some(2));
        }
        assert!(!folder.path("t.pat").exists());
    }
}
