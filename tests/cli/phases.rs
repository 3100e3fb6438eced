//! `--verbose`, and the phases in the JSON.

use serde_json::Value;

use crate::common::{Folder, count, example};

fn phases(object: &Value) -> &[Value] {
    object["phases"].as_array().unwrap()
}

fn names(object: &Value) -> Vec<&str> {
    phases(object).iter().map(|phase| phase["name"].as_str().unwrap()).collect()
}

#[test]
fn the_log_and_the_json_hold_the_same_phases() {
    let (folder, circuit) = (Folder::new(), example("multiplier.mvl"));
    let command = ["generate", &circuit, "--faults", "all", "-o", "out.pat", "--json"];
    let (quiet, verbose) = (folder.run(&command), folder.run(&[&command[..], &["-v"]].concat()));
    let [plain, mut timed] =
        [&quiet, &verbose].map(|run| serde_json::from_str::<Value>(&run.stdout).unwrap());
    assert!(!quiet.stderr.contains("collapsing"), "{}", quiet.stderr);

    let lines: Vec<_> = verbose.stderr.lines().collect();
    assert!(lines[0].starts_with("reading") && lines[1].ends_with("faults 2043"), "{lines:?}");
    assert_eq!(lines.len(), phases(&timed).len() + 3);
    for (line, phase) in lines[2..].iter().zip(timed["phases"].as_array_mut().unwrap()) {
        let seconds = phase.as_object_mut().unwrap().remove("seconds").unwrap().as_f64().unwrap();
        let (undecided, untestable) = (&phase["undecided"], &phase["untestable"]);
        let counts = format!(" {seconds:.3} s  undecided {undecided}, untestable {untestable}");
        assert!(
            line.starts_with(phase["name"].as_str().unwrap()) && line.contains(&counts),
            "{line}"
        );
    }
    assert_eq!(timed, plain);

    assert_eq!(names(&plain)[..4], ["collapsing", "random", "deterministic", "dynamic compaction"]);
    let [first, random, deterministic, .., last] = phases(&plain) else { panic!("{plain}") };
    assert_eq!(first["undecided"], plain["collapsed"]);
    assert!(count(random, "undecided") >= count(deterministic, "untestable"));
    assert!(count(deterministic, "searches") >= count(deterministic, "untestable"));
    assert!(count(deterministic, "untestable") > 0 && count(last, "undecided") == 0);
    assert_eq!(
        [&last["patterns"], &last["lower_bound"]],
        [&plain["patterns"], &plain["lower_bound"]]
    );
}

#[test]
fn each_method_has_a_phase_of_its_own() {
    let (folder, circuit) = (Folder::new(), example("two-paths.mvl"));
    let cases = [
        ("sat", "sat"),
        ("podem", "podem"),
        ("cont", "cont"),
        ("gd", "gd"),
        ("genetic", "evolution"),
    ];
    for (method, name) in cases {
        let object = folder.json(&["generate", &circuit, "--method", method, "--diagnostic"]);
        let names = names(&object);
        assert_eq!([names[1], names[names.len() - 1]], [name, "diagnostic"]);
        assert_eq!(count(&phases(&object)[1], "searches") > 0, method != "genetic");
    }
}

#[test]
fn a_set_whose_cover_is_proved_minimal_is_not_generated_again() {
    let folder = Folder::new();
    folder.write("and.mvl", "INPUT(a, b)\nOUTPUT(f)\nf = AND(a, b)\n");
    folder.write("all.pat", "00\n01\n10\n11\n");
    let object = folder.json(&["compact", "and.mvl", "all.pat"]);
    assert_eq!((count(&object, "patterns"), count(&object, "lower_bound")), (3, 3));
    assert!(!names(&object).contains(&"random"), "{object}");
}

#[test]
fn other_commands_log_their_phases_and_keep_their_output() {
    let (folder, circuit) = (Folder::new(), example("two-paths.mvl"));
    folder.succeed(&["generate", &circuit, "-o", "out.pat"]);
    let run = folder.run(&["grade", &circuit, "out.pat", "--verbose"]);
    assert_eq!(run.stdout, folder.succeed(&["grade", &circuit, "out.pat"]));
    assert!(run.stderr.lines().any(|line| line.starts_with("fault simulation")), "{}", run.stderr);
}
