//! Every file of the corpus is read as the circuit that it describes.

use std::collections::BTreeSet;
use std::fs;

use mvatpg::format::CircuitFormat;
use mvatpg::{Circuit, Patterns, simulate};

use crate::common::{Folder, chip, corpus};

/// A circuit with more input vectors than this is compared on `RANDOM_VECTORS`.
const VECTORS: usize = 1 << 15;
const RANDOM_VECTORS: usize = 1 << 12;

fn read(path: &str) -> Circuit {
    Circuit::read(corpus(path)).unwrap_or_else(|error| panic!("{error}"))
}

fn vectors(radices: &[usize]) -> Patterns {
    let count = radices.iter().try_fold(1, |count, m| Some(count * m).filter(|&n| n <= VECTORS));
    let (mut patterns, mut random) = (Patterns::new(radices.len()), fastrand::Rng::with_seed(1));
    for mut rest in 0..count.unwrap_or(RANDOM_VECTORS) {
        let value = |&radix: &usize| {
            let digit = rest % radix;
            rest /= radix;
            (if count.is_some() { digit } else { random.usize(..radix) }) as u8
        };
        patterns.push(&radices.iter().map(value).collect::<Vec<_>>());
    }
    patterns
}

#[test]
fn every_circuit_loads_and_is_the_same_once_written() {
    let folders = fs::read_dir(corpus(""))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_dir());
    let (mut loaded, mut refused) = (0, Vec::new());
    for path in
        folders.flat_map(|folder| fs::read_dir(folder).unwrap()).map(|entry| entry.unwrap().path())
    {
        let circuit = match Circuit::read(&path) {
            Ok(circuit) => circuit,
            Err(error) => {
                refused.push(error.to_string());
                continue;
            }
        };
        let patterns = vectors(&circuit.radices_of_inputs());
        let responses = simulate(&circuit, &patterns, None).unwrap();
        let is_binary = circuit.nets_by_radix().into_keys().eq([2]);
        let formats = [
            CircuitFormat::Mvl,
            CircuitFormat::BlifMv,
            CircuitFormat::Bench,
            CircuitFormat::Verilog,
        ];
        for &format in &formats[..if is_binary { 4 } else { 2 }] {
            let copy = Circuit::parse(&circuit.to_text(format).unwrap()).unwrap();
            if format == CircuitFormat::Verilog {
                assert_same_functions(&circuit, &copy, &path.to_string_lossy());
            } else {
                assert!(
                    simulate(&copy, &patterns, None).unwrap() == responses,
                    "{path:?} as {format:?}"
                );
            }
        }
        loaded += 1;
    }
    refused.sort();
    assert!(loaded > 100 && refused.len() == 2, "{loaded} loaded; {refused:#?}");
    assert!(refused[0].contains("b01_C.blif:29: net `LINE1` is undriven"), "{}", refused[0]);
    assert!(
        ["latchNOR.v", "loop", "bnet_2", "bnet_3"].iter().all(|part| refused[1].contains(part)),
        "{}",
        refused[1]
    );
}

/// Inputs are matched by name, as far as tools keep it, or else by position; outputs by what they do.
fn assert_same_functions(first: &Circuit, second: &Circuit, what: &str) {
    let [own, other] = [first, second].map(|circuit| {
        let key = |name: &str| {
            name.to_lowercase()
                .replace("_scan_in", "")
                .replace("_reg", "")
                .replace(['_', '[', ']'], "")
        };
        circuit.input_names().map(key).collect::<Vec<_>>()
    });
    assert_eq!(own.len(), other.len(), "{what}");
    let indices = own.iter().zip(0..).collect::<std::collections::HashMap<_, usize>>();
    let order: Option<Vec<_>> = other.iter().map(|name| indices.get(name).copied()).collect();
    let order =
        order.filter(|_| indices.len() == own.len()).unwrap_or_else(|| (0..own.len()).collect());
    let (patterns, mut reordered) = (vectors(&vec![2; own.len()]), Patterns::new(own.len()));
    patterns
        .rows()
        .for_each(|row| reordered.push(&order.iter().map(|&at| row[at]).collect::<Vec<_>>()));
    let [own, other] = [(first, patterns), (second, reordered)].map(|(circuit, patterns)| {
        let responses = simulate(circuit, &patterns, None).unwrap();
        let column = |at| responses.rows().map(|row| row[at]).collect::<Vec<_>>();
        (0..responses.width()).map(column).collect::<BTreeSet<_>>()
    });
    assert!(own == other, "{what}");
}

#[test]
fn the_forms_of_one_circuit_compute_the_same_functions() {
    let mut pairs = [
        ("iscas85/c17.bench", "verilog/c17.v"),
        ("iscas85/c17.bench", "mcnc/C17.blif"),
        ("iscas85/c432.bench", "verilog/c432.v"),
        ("iscas89/s27.bench", "verilog/s27.v"),
        ("iscas89/s5378.bench", "verilog/s5378.v"),
        ("mcnc/cm82a.blif", "verilog/cm82a_orig.v"),
        ("itc99/b01.bench", "itc99/b01.blif"),
        ("itc99/b01.bench", "itc99/b01.edf"),
        ("itc99/b01_C.bench", "itc99/b01_C.edf"),
        ("itc99/b04_C.bench", "itc99/b04_C.edf"),
        ("itc99/b12_C.bench", "itc99/b12_C.edf"),
    ]
    .map(|(first, second)| (first.to_owned(), second.to_owned()))
    .to_vec();
    let covers = ["b12", "bw", "ex5", "inc", "rd84", "root", "sao2"];
    pairs.extend(covers.map(|name| (format!("mcnc/{name}.blif"), format!("mcnc/{name}.pla"))));
    for (first, second) in pairs {
        assert_same_functions(&read(&first), &read(&second), &second);
    }
}

/// Calls `check` with each vector of a ternary circuit and its response.
fn for_each_row(path: &str, check: impl Fn(&[u8], &[u8])) {
    let circuit = read(path);
    let patterns = vectors(&vec![3; circuit.input_count()]);
    let responses = simulate(&circuit, &patterns, None).unwrap();
    patterns.rows().zip(responses.rows()).for_each(|(vector, response)| check(vector, response));
}

fn balanced(trits: &[u8]) -> i32 {
    trits.iter().fold(0, |number, &trit| 3 * number + i32::from(trit) - 1)
}

#[test]
fn the_ternary_circuits_sort_add_and_multiply() {
    for_each_row("blif-mv/sort.mv", |vector, response| {
        let mut sorted = vector.to_vec();
        sorted.sort_unstable();
        assert_eq!(response, sorted);
    });
    for_each_row("mrcs/c_BTA4_singlefile.v", |vector, sum| {
        assert_eq!(balanced(sum), balanced(&vector[..2]) + balanced(&vector[2..]));
    });
    for_each_row("mrcs/c_BTM4_singlefile.v", |vector, product| {
        assert_eq!(balanced(product), balanced(&vector[..2]) * balanced(&vector[2..]));
    });
    for_each_row("ternary-tables/0_prod.txt", |vector, product| {
        assert_eq!(balanced(product), balanced(&vector[..1]) * balanced(&vector[1..]));
    });
}

#[test]
fn the_calculator_passes_the_vectors_of_its_designers() {
    let (circuit, vectors) = ("mrcs/c_TT3_BTCalculator.v", "mrcs/calculator_vectors.csv");
    let graded = Folder::new().json(&["grade", &corpus(circuit), &chip(vectors)]);
    assert_eq!((&graded["patterns"], &graded["wrong_responses"]), (&81.into(), &0.into()));
    assert!(read(circuit).is_balanced());
}

#[test]
fn the_ternary_circuits_get_complete_test_sets() {
    let folder = Folder::new();
    for name in [
        "blif-mv/sort.mv",
        "mrcs/c_BTA4_singlefile.v",
        "mrcs/c_BTM4_singlefile.v",
        "mrcs/c_TT3_BTCalculator.v",
    ] {
        let made = folder.json(&["generate", &corpus(name), "--faults", "all", "-o", "t.pat"]);
        let rows = vectors(&vec![3; read(name).input_count()]);
        let row = |row: &[u8]| row.iter().map(u8::to_string).collect::<String>() + "\n";
        folder.write("all.pat", rows.rows().map(row).collect::<String>());
        for patterns in ["t.pat", "all.pat"] {
            let graded = folder.json(&["grade", &corpus(name), patterns, "--faults", "all"]);
            assert_eq!(graded["detected"], made["detected"], "{name}");
        }
        assert_eq!(made["aborted"], 0, "{name}");
    }
}
