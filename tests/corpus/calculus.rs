//! Full sensitivity, complete test sets, the GD algorithm and PODEM on the benchmark circuits.

use mvatpg::calculus::{Budget, Condition};
use mvatpg::{Basis, Circuit, FaultList, GradeOptions, Patterns, grade};
use serde_json::{Value, json};

use crate::common::{Folder, corpus, count};
use crate::generate::{ISCAS_85, rows_of};

/// Runs `method` on each row of `expected.tsv` for the papers' circuits and for four-valued c880.
fn check_expected_counts(method: &str, works_alone: bool) {
    let is_chosen = |row: &Vec<String>| {
        row[0].ends_with(".mvl") || row[..3] == ["iscas85/c880.bench", "4", "all"]
    };
    let (folder, mut rows) = (Folder::new(), rows_of("expected.tsv"));
    rows.retain(is_chosen);
    assert_eq!(rows.len(), 61);
    for row in rows {
        let (path, flags) = (corpus(&row[0]), ["--radix", &row[1], "--faults", &row[2]]);
        let command =
            [&["generate", &path, "--method", method, "-o", "out.pat"][..], &flags].concat();
        let object = folder.json(&command);
        assert_eq!(
            ["lines", "faults", "untestable"].map(|key| object[key].to_string()),
            row[3..],
            "{row:?}"
        );
        assert_eq!(object["aborted"], 0, "{row:?}");
        assert!(object["by_method"][method].as_u64() > Some(0), "{row:?}");
        if works_alone {
            assert_eq!(object["by_method"], json!({ method: object["faults"] }), "{row:?}");
        }
    }
}

#[test]
fn gd_alone_matches_the_expected_counts() {
    check_expected_counts("gd", true);
}

#[test]
fn podem_alone_matches_the_expected_counts() {
    check_expected_counts("podem", true);
}

#[test]
fn cont_alone_matches_the_expected_counts() {
    check_expected_counts("cont", true);
}

/// Only untestable faults may be aborted, and a limit of a twentieth of the default keeps that short.
#[test]
fn gd_podem_and_cont_detect_every_testable_fault_of_the_ternary_benchmarks() {
    let folder = Folder::new();
    for name in ISCAS_85 {
        let path = corpus(&format!("iscas85/{name}.bench"));
        let run = |method: &str| -> Value {
            let flags = format!("--radix 3 --method {method} --backtracks 500 -o out.pat --json");
            let command: Vec<_> = ["generate", &path].into_iter().chain(flags.split(' ')).collect();
            serde_json::from_str(&folder.run(&command).stdout).unwrap()
        };
        let exact = run("auto");
        for method in ["gd", "podem", "cont"] {
            let alone = run(method);
            assert_eq!(alone["detected"], exact["detected"], "{name} {method}");
            let methods = alone["by_method"].as_object().unwrap();
            assert!(methods.keys().eq([method]), "{name}: {methods:?}");
            assert!(name == "c2670" || alone["aborted"] == 0, "{name} {method}");
        }
    }
}

#[test]
fn sensitivity_matches_the_expected_counts() {
    check_expected_counts("sensitivity", false);
}

#[test]
fn genetic_matches_the_expected_counts() {
    check_expected_counts("genetic", false);
}

/// The two draw different random numbers, so they may differ by a pattern.
#[test]
fn auto_keeps_up_with_evolution_on_arithmetic_circuits() {
    let folder = Folder::new();
    for (name, flags) in [("c6288", "--radix 2"), ("c499", "--radix 4 --basis gf --faults all")] {
        let path = corpus(&format!("iscas85/{name}.bench"));
        let [auto, evolved] = ["auto", "genetic"].map(|method| {
            let command = ["generate", &path, "--method", method, "-o", "out.pat"];
            let command: Vec<_> = command.into_iter().chain(flags.split(' ')).collect();
            folder.json(&command)["patterns"].as_u64().unwrap()
        });
        assert!(auto <= evolved + 1, "{name}: {auto} against {evolved}");
    }
}

fn listed(command: &str, circuit: &str, arguments: &str) -> String {
    let path = corpus(&format!("worked/{circuit}.mvl"));
    let command = [command, &path, "--list"].into_iter().chain(arguments.split(' '));
    Folder::new().succeed(&command.collect::<Vec<_>>()).trim().replace('\n', " ")
}

#[test]
fn the_worked_examples_of_full_sensitivity() {
    for (circuit, arguments, vectors) in [
        ("sensitivity-table", "x1", "00 01 10 11 20 21"),
        ("sensitivity-table", "x2", "20 21 22"),
        ("sensitivity-circuit", "x2", "2020 2120 2220"),
        ("sensitivity-circuit", "n5", "2000 2010 2020 2100 2110 2120 2200 2210 2220"),
        ("sensitivity-circuit", "n5 --value 1", "2110 2120 2210"),
        ("sensitivity-circuit", "n5 --value 2", "2220"),
        ("sensitivity-circuit", "n5@upper.2 --value 1", ""),
        ("sensitivity-circuit", "n5@upper.2 --value 2", ""),
    ] {
        assert_eq!(listed("sensitivity", circuit, arguments), vectors, "{circuit} {arguments}");
    }
    let tests = listed("tests", "sensitivity-circuit", "n5@upper.2/sa0");
    assert_eq!(tests, "0110 0111 0120 0121 0210 0211");
}

#[test]
fn the_steps_on_the_papers_table_are_example_2() {
    let table = corpus("worked/sensitivity-table.mvl");
    let steps = Folder::new().json(&["sensitivity", &table, "x1", "--steps"]);
    let (all, two) = (json!([[0], [1], [2]]), json!([[0], [1]]));
    let functions = json!([
        { "response": [0], "products": [[0, 0], [0, 2], [1, 1], [2, 2]], "struck": all },
        { "response": [1], "products": [[1, 0], [1, 2], [2, 1]], "struck": all },
        { "response": [2], "products": [[0, 1], [2, 0]], "struck": two },
    ]);
    assert_eq!((&steps["functions"], &steps["product"]), (&functions, &two));
}

/// The table of `docs/sensitivity.md`, and the example of its count.
#[test]
fn the_fs_detectable_faults_of_each_class_of_circuit() {
    let folder = Folder::new();
    let measure = |arguments: &[&str]| {
        let made = folder.json(&[&["generate", "--method", "sensitivity"], arguments].concat());
        let [faults, untestable, detectable, undecided] =
            ["faults", "untestable", "fs_detectable", "fs_undecided"].map(|key| count(&made, key));
        assert_eq!(undecided, 0, "{arguments:?}");
        [faults, faults - untestable, detectable]
    };
    for (file, min_max, modular, galois) in [
        ("iscas89/s27.bench", [104, 104, 104], [104, 104, 92], [104, 104, 104]),
        ("itc99/b01_C.bench", [416, 416, 416], [416, 94, 72], [416, 376, 350]),
        ("iscas89/s298.bench", [1192; 3], [1192; 3], [1192; 3]),
    ] {
        assert_eq!(measure(&[&corpus(file), "--radix", "4"]), min_max, "{file}");
        for (field, counts) in [("", modular), ("GF", galois)] {
            let mut text = std::fs::read_to_string(corpus(file)).unwrap();
            for gate in ["AND", "NAND", "OR", "NOR", "XOR"] {
                let new = if gate.ends_with("AND") { "PROD" } else { "SUM" };
                text = text.replace(&format!("= {gate}"), &format!("= {field}{new}"));
            }
            folder.write("ring.mvl", format!("RADIX(4)\n{text}"));
            assert_eq!(measure(&["ring.mvl"]), counts, "{file} {field}");
        }
    }
    for (file, counts) in [
        ("worked/allen-givone.mvl", [72, 71, 29]),
        ("mrcs/c_TT3_BTCalculator.v", [238, 226, 169]),
        ("blif-mv/sort.mv", [432, 400, 400]),
        ("blif-mv/bpds.mv", [1569, 1268, 954]),
        ("worked/gd-example.mvl", [56, 56, 4]),
    ] {
        assert_eq!(measure(&[&corpus(file)]), counts, "{file}");
    }
}

#[test]
fn the_cube_of_the_gd_example_holds_only_tests() {
    let tests = listed("tests", "gd-example", "n7/change2-3");
    for vector in ["022332", "032332", "122332", "132332", "222332", "232332"] {
        assert!(tests.split(' ').any(|test| test == vector), "{vector}");
    }
}

/// No truth table fits here, so simulation judges random vectors and the set's own.
#[test]
fn sets_far_too_large_to_list_agree_with_simulation() {
    for (name, radix) in [("c880", 2), ("c432", 3)] {
        let circuit = Circuit::read(corpus(&format!("iscas85/{name}.bench"))).unwrap();
        let circuit = &circuit.lift(radix, Basis::default()).unwrap();
        let stuck_low = FaultList::new(circuit, &"sa0".parse().unwrap()).unwrap();
        let random = &mut fastrand::Rng::with_seed(1);
        for fault in stuck_low.names(circuit).step_by(stuck_low.len() / 6) {
            let line = fault.strip_suffix("/sa0").unwrap();
            let top = Some(radix as u8 - 1);
            let [tests, sensitive] = [
                Condition::detects(circuit, &fault),
                Condition::fully_sensitive(circuit, line, top),
            ]
            .map(|condition| condition.unwrap().all(Budget::default()).unwrap());
            assert!(!sensitive.is_empty() && sensitive.count() <= tests.count(), "{fault}");
            assert!(radix > 2 || sensitive.count() == tests.count(), "{fault}");

            let first = sensitive.cubes().next().unwrap();
            let member: Vec<_> = first.values().map(|values| values[0]).collect();
            assert!(tests.contains(&member), "{fault}");
            let faults = FaultList::named(circuit, [&fault]).unwrap();
            for changes in 0..member.len() {
                let mut vector = member.clone();
                (0..changes)
                    .for_each(|_| vector[random.usize(..member.len())] = random.u8(..radix as u8));
                let mut pattern = Patterns::new(vector.len());
                pattern.push(&vector);
                let coverage = grade(circuit, &faults, &pattern, &GradeOptions::default()).unwrap();
                assert_eq!(tests.contains(&vector), coverage.detected() == 1, "{fault} {vector:?}");
            }
        }
    }
}
