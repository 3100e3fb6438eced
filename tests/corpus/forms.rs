//! The worked examples of the two papers on easily testable forms, and synthesis of benchmarks.

use serde_json::json;

use crate::common::{Folder, corpus, count};

#[test]
fn the_theorems_give_the_sets_of_examples_2_to_6() {
    let (folder, circuit) = (Folder::new(), &corpus("worked/allen-givone.mvl"));
    for (fault, tests) in [
        ("n24/sa1", "00 11 12 20 21 22"),
        ("n22/sa0", "01 02 10"),
        ("n21/sa2", "01 02 10"),
        ("n11/sa1", "11 12 21 22"),
        ("n10/sa2", "01 02 11 12"),
        ("n10@a1.2/sa2", "11 12"),
        ("n10@a2.2/sa2", "01 02"),
    ] {
        let list = folder.succeed(&["tests", circuit, fault, "--method", "difference", "--list"]);
        assert_eq!(list.lines().collect::<Vec<_>>().join(" "), tests, "{fault}");
    }
}

#[test]
fn example_1_has_four_products_and_example_7_six_tests() {
    let (folder, circuit) = (Folder::new(), &corpus("worked/allen-givone.mvl"));
    assert_eq!(folder.json(&["synth", circuit, "--form", "allen-givone"])["products"], 4);
    let made = folder.json(&["generate", circuit, "--method", "difference"]);
    assert_eq!((&made["patterns"], &made["lower_bound"]), (&json!(6), &json!(6)));
    folder.write("paper.pat", "00\n01\n10\n11\n20\n21\n");
    assert_eq!(folder.json(&["grade", circuit, "paper.pat"])["detected"], made["detected"]);
}

#[test]
fn the_four_universal_tests_leave_two_faults_to_the_input_pairs() {
    let (folder, circuit) = (Folder::new(), &corpus("worked/reed-muller.mvl"));
    let made = folder.json(&["generate", circuit, "--method", "reed-muller", "-o", "out.pat"]);
    assert_eq!((&made["by_method"]["input-pairs"], &made["untestable"]), (&json!(2), &json!(2)));
    let text = folder.read("out.pat");
    let rows = text.lines().filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
    assert!(rows.map(|row| &row[..4]).take(4).eq(["0000", "0111", "1000", "0222"]));
}

#[test]
fn benchmarks_keep_their_function_and_get_complete_tests_in_both_forms() {
    let folder = Folder::new();
    for (file, radix) in [
        ("iscas85/c17.bench", "2"),
        ("iscas85/c17.bench", "5"),
        ("iscas89/s27.bench", "3"),
        ("iscas89/s298.bench", "2"),
    ] {
        folder.succeed(&["convert", &corpus(file), "--radix", radix, "-o", "source.mvl"]);
        for (form, method) in [("allen-givone", "difference"), ("reed-muller", "reed-muller")] {
            folder.succeed(&["synth", "source.mvl", "--form", form, "-o", "form.mvl"]);
            assert_eq!(folder.json(&["equiv", "source.mvl", "form.mvl"])["equivalent"], true);
            let made = folder.json(&["generate", "form.mvl", "--method", method]);
            let mut methods = made["by_method"].as_object().unwrap().keys();
            assert!(methods.all(|name| [method, "direct", "input-pairs"].contains(&&**name)));
            assert_eq!(made["aborted"], 0, "{file} as {form}");
        }
    }
}

/// The table of `docs/allen-givone.md`.
#[test]
fn each_objective_is_proved_on_small_benchmarks() {
    let folder = Folder::new();
    for (file, sizes) in [
        ("ternary-tables/1_sum.txt", [[6, 12, 19], [6, 12, 19], [6, 12, 17]]),
        ("mcnc/inc.pla", [[51, 222, 70], [51, 222, 70], [73, 369, 54]]),
        ("mcnc/bw.pla", [[115, 414, 105], [115, 413, 105], [157, 675, 69]]),
    ] {
        for (objective, sizes) in ["products", "literals", "gates"].into_iter().zip(sizes) {
            let command =
                ["synth", &corpus(file), "--form", "allen-givone", "--minimise", objective];
            let made = folder.json(&command);
            assert_eq!(["products", "literals", "gates"].map(|key| count(&made, key)), sizes);
            assert_eq!(made["minimum"], true, "{file} {objective}");
        }
    }
}

#[test]
fn the_four_universal_tests_miss_a_first_adder_that_truncates() {
    let (folder, circuit) = (Folder::new(), &corpus("worked/reed-muller.mvl"));
    folder.write("four.pat", "0000\n0111\n1000\n0222\n");
    folder.write("fault.txt", "s1/TSUM\n");
    let graded = folder.json(&["grade", circuit, "four.pat", "--fault-list", "fault.txt"]);
    let searched = folder.json(&["generate", circuit, "--fault-list", "fault.txt"]);
    assert_eq!([&graded, &searched].map(|it| count(it, "detected")), [0, 1]);
}

#[test]
fn c499_equals_c1355() {
    let [a, b] = ["c499", "c1355"].map(|name| corpus(&format!("iscas85/{name}.bench")));
    assert_eq!(Folder::new().json(&["equiv", &a, &b, "--by-position"])["proved_by_sat"], 32);
}
