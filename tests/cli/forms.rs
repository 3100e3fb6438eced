//! `synth`, `equiv`, `compare`, and the methods of the two forms.

use serde_json::json;

use crate::common::{Folder, example};

/// A folder with a half adder as `table.mvl`, and the Boolean difference paper's `sop.mvl`.
fn folder() -> Folder {
    let folder = Folder::new();
    for (from, to) in [("half-adder-table.mvl", "table.mvl"), ("two-groups.mvl", "sop.mvl")] {
        folder.write(to, std::fs::read(example(from)).unwrap());
    }
    folder
}

fn words(line: &str) -> Vec<&str> {
    line.split_whitespace().collect()
}

#[test]
fn a_table_becomes_an_allen_givone_circuit_with_complete_tests() {
    let folder = folder();
    let summary = folder.succeed(&words("synth table.mvl --form allen-givone -o out.mvl"));
    assert!(summary.contains("carry = 1 a[1,2] b[2,2] + 1 a[2,2] b[1,2]"), "{summary}");
    assert_eq!(folder.json(&words("equiv table.mvl out.mvl"))["equivalent"], true);
    let made = folder.json(&words("generate out.mvl --method difference -o out.pat"));
    let by_method = json!({ "difference": made["faults"].as_u64().unwrap() - 6, "direct": 6 });
    assert_eq!((&made["by_method"], &made["aborted"]), (&by_method, &json!(0)));
    assert_eq!(folder.json(&words("grade out.mvl out.pat"))["detected"], made["detected"]);
}

#[test]
fn a_table_becomes_a_reed_muller_circuit_that_four_patterns_test() {
    let folder = folder();
    let summary = folder.succeed(&words("synth table.mvl --form reed-muller --observe -o out.mvl"));
    assert!(summary.contains("sum = a + b\ncarry = 2 a b + 2 a^2 b + 2 a b^2"), "{summary}");
    assert!(folder.read("out.mvl").contains("# test input x0_sum: normal value 0"));
    let check = folder.json(&words("equiv table.mvl out.mvl"));
    assert_eq!(check["held"], json!({ "x0_sum": 0, "x0_carry": 0 }));
    let made = folder.json(&words("generate out.mvl --method reed-muller -o out.pat"));
    assert_eq!((&made["patterns"], &made["aborted"]), (&json!(4), &json!(0)));
    assert!(made["notes"].to_string().contains("stuck-at faults only"));
}

#[test]
fn each_objective_gives_an_equivalent_circuit_of_the_size_that_it_reports() {
    let folder = folder();
    let synth = "synth table.mvl --form allen-givone -o out.mvl";
    let default = (folder.succeed(&words(synth)), folder.read("out.mvl"));
    for (objective, sizes) in [
        ("products", "8 products (the fewest for each output), 25 gates,"),
        ("literals", "8 products, 16 literals (the fewest for each output), 25 gates,"),
        ("gates", " gates (the fewest),"),
    ] {
        let command = format!("{synth} --minimise {objective}");
        let [one, three] = [1, 3].map(|threads| {
            (
                folder.succeed(&words(&format!("{command} --threads {threads}"))),
                folder.read("out.mvl"),
            )
        });
        assert!(one.0.contains(sizes), "{}", one.0);
        assert!(one == three && (objective != "products" || one == default));
        let made = folder.json(&words(&command));
        assert_eq!((&made["minimise"], &made["minimum"]), (&json!(objective), &json!(true)));
        assert_eq!(made["gates"], folder.json(&words("info out.mvl"))["gates"]);
        assert_eq!(made["gates"].as_u64() < Some(25), objective == "gates");
        assert_eq!(folder.json(&words("equiv table.mvl out.mvl"))["equivalent"], true);
        assert_eq!(folder.json(&words("generate out.mvl --method difference"))["aborted"], 0);
    }
}

#[test]
fn the_universal_tests_find_any_other_xor_but_not_a_truncating_adder() {
    let folder = folder();
    let detected = |source: &str, faults: String| {
        folder.succeed(&["synth", source, "--form", "reed-muller", "--observe", "-o", "poly.mvl"]);
        folder.succeed(&words("generate poly.mvl --method reed-muller -o poly.pat"));
        folder.write("faults.txt", faults);
        let graded = folder.json(&words("grade poly.mvl poly.pat --fault-list faults.txt"));
        let topped = folder.json(&words("generate poly.mvl --fault-list faults.txt"));
        [&graded["detected"], &topped["detected"]].map(|count| count.as_u64().unwrap())
    };
    assert_eq!(detected("table.mvl", "s1/TSUM".to_owned()), [0, 1]);
    folder.write("or.mvl", "INPUT(a, b)\nOUTPUT(f)\nf = OR(a, b)");
    let others = (0..16).filter(|&table| table != 0b0110);
    assert_eq!(
        detected("or.mvl", others.map(|it| format!("s2/TABLE[{it:04b}]\n")).collect()),
        [15, 15]
    );
}

#[test]
fn the_test_input_takes_no_name_that_is_in_use() {
    let folder = Folder::new();
    folder.write("in.mvl", "RADIX(3)\nINPUT(x0)\nOUTPUT(f)\nf = CYCLE[2](x0)");
    let circuit = folder.succeed(&words("synth in.mvl --form reed-muller"));
    assert!(circuit.contains("# test input x0_: normal value 2"), "{circuit}");
}

#[test]
fn tests_shows_the_type_the_equation_and_the_set() {
    let folder = folder();
    let shown = folder.succeed(&words("tests sop.mvl g1/sa0 --method difference"));
    let steps = "g1 is of type 3: an input of the last MAX\n\
                 Theorem 3, equation (14), at group 1 of f: f1 ~f2 = p\n\
                 tests of g1/sa0: 3 vectors";
    assert!(shown.starts_with(steps), "{shown}");
    let list = folder.succeed(&words("tests sop.mvl g1/sa0 --method difference --list"));
    assert_eq!(list, "01\n02\n10\n");
    let stem = folder.json(&words("tests sop.mvl a/sa1 --method difference"));
    assert_eq!((&stem["line_type"], &stem["direct"]), (&json!(1), &json!(true)));
    assert_eq!(stem["cubes"], folder.json(&words("tests sop.mvl a/sa1"))["cubes"]);
}

#[test]
fn indistinguishable_faults_are_reported() {
    let folder = folder();
    let command = words("generate sop.mvl --method difference -o out.pat");
    let groups = folder.json(&command)["indistinguishable"].as_array().unwrap().clone();
    assert!(groups.contains(&json!(["f1/sa0", "one/sa0", "g1/sa0"])), "{groups:?}");
    let summary = folder.succeed(&command);
    assert!(summary.contains("17 groups of indistinguishable faults\n  a@a0.1/sa0 a0/sa2\n"));
}

#[test]
fn equiv_prints_a_counterexample() {
    let folder = folder();
    folder.write("other.mvl", folder.read("table.mvl").replace("000 001 011", "000 001 021"));
    let run = folder.run(&words("equiv table.mvl other.mvl"));
    let wanted = "Not equivalent. Counterexample: a=2 b=1\n  \
                  carry is 1 in the first circuit, 2 in the second\n";
    assert_eq!((run.status, run.stdout.as_str()), (1, wanted));
}

#[test]
fn compare_measures_what_synth_and_generate_give() {
    let folder = folder();
    let designs = folder.json(&words("compare table.mvl"))["designs"].clone();
    assert_eq!((&designs[0]["gates"], &designs[3]["closed_form"]), (&json!(2), &json!(4)));
    let made = folder.json(&words("synth table.mvl --form allen-givone -o out.mvl"));
    assert_eq!(designs[1]["gates"], made["gates"]);
    assert_eq!(designs[1]["patterns"], folder.json(&words("generate out.mvl"))["patterns"]);
}

#[test]
fn compare_says_why_a_design_is_missing() {
    let folder = Folder::new();
    folder.write("six.mvl", "RADIX(6)\nINPUT(x)\nOUTPUT(f)\nf = TABLE[01-345](x)");
    let table = folder.succeed(&words("compare six.mvl"));
    assert!(table.contains("Note: given: the table of `f` has don't-cares"), "{table}");
    assert!(table.contains("Note: reed-muller: radix 6 is not a prime power"), "{table}");
    assert!(!table.contains("Note: allen-givone"), "{table}");
}

#[test]
fn a_function_too_large_to_expand_is_refused_with_the_limit() {
    let folder = Folder::new();
    let names: Vec<_> = (0..40).map(|input| format!("x{input}")).collect();
    let inputs: String = names.iter().map(|name| format!("INPUT({name})\n")).collect();
    folder.write("wide.mvl", format!("RADIX(3)\n{inputs}OUTPUT(f)\nf = SUM({})", names.join(",")));
    for form in ["allen-givone", "reed-muller"] {
        let message = folder.refuse(&["synth", "wide.mvl", "--form", form, "-o", "out.mvl"]);
        assert!(message.contains("the limit is 1048576 rows"), "{message}");
        assert!(!folder.path("out.mvl").exists());
    }
}

#[test]
fn what_does_not_fit_is_refused() {
    let folder = folder();
    for (command, reason) in [
        ("generate table.mvl --method difference", "`sum` is a TABLE"),
        ("tests table.mvl a/sa0 --method difference", "`sum` is a TABLE"),
        ("generate sop.mvl --method reed-muller", "`a0` is a LITERAL"),
        ("synth table.mvl --form allen-givone --observe", "only the Reed-Muller form"),
        ("synth table.mvl --form reed-muller --minimise gates", "one Reed-Muller polynomial"),
        ("synth table.mvl --form reed-muller --minimise literals", "--form allen-givone"),
        ("synth table.mvl --form allen-givone -o table.mvl", "named for two purposes"),
        ("equiv table.mvl sop.mvl", "output `sum` of the first circuit has no partner"),
    ] {
        let message = folder.refuse(&words(command));
        assert!(message.contains(reason), "{command}: {message}");
    }
}
