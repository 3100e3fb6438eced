//! The main job, from the command line.

use serde_json::{Value, json};

use crate::common::{Folder, example, words};

fn trits(number: u32, count: u32) -> String {
    (0..count).rev().map(|place| (number / 3_u32.pow(place) % 3).to_string()).collect()
}

#[test]
fn the_example_multiplies() {
    let folder = Folder::new();
    let pairs = (0..81).flat_map(|a| (0..81).map(move |b| (a, b)));
    let row = |(a, b)| format!("{}{} {}\n", trits(a, 4), trits(b, 4), trits(a * b, 8));
    folder.write("all.pat", pairs.map(row).collect::<String>());
    let graded = folder.json(&["grade", &example("multiplier.mvl"), "all.pat"]);
    assert_eq!((&graded["patterns"], &graded["wrong_responses"]), (&6561.into(), &0.into()));

    // What no input vector detects is exactly what generation proves untestable.
    let generated = folder.json(&["generate", &example("multiplier.mvl"), "-o", "few.pat"]);
    assert_eq!(generated["untestable"], graded["undetected"]);
    assert_eq!(generated["aborted"], 0);
    let regraded = folder.json(&["grade", &example("multiplier.mvl"), "few.pat"]);
    assert_eq!(regraded["detected"], graded["detected"]);
}

#[test]
fn the_seed_decides_the_bytes_and_the_threads_do_not() {
    let (folder, circuit) = (Folder::new(), example("multiplier.mvl"));
    let patterns = |seed, threads| {
        let flags = ["--effort", "fast", "--faults", "all", "--seed", seed, "--threads", threads];
        folder.succeed(&[&["generate", &circuit][..], &flags].concat())
    };
    assert_eq!(patterns("1", "1"), patterns("1", "4"));
    assert_ne!(patterns("1", "1"), patterns("2", "1"));
}

#[test]
fn a_long_chain_overflows_no_stack() {
    let (folder, length) = (Folder::new(), 200_000);
    let links = (1..=length).map(|net| format!("n{net} = NAND(n{}, b)\n", net - 1));
    let head = format!("INPUT(n0)\nINPUT(b)\nOUTPUT(n{length})\n");
    folder.write("chain.bench", head + &links.rev().collect::<String>());
    folder.write("faults.txt", "n0/sa0\nn0/sa1\nn7/sa1\n");
    let result =
        folder.json(&["generate", "chain.bench", "--fault-list", "faults.txt", "-o", "t.pat"]);
    assert_eq!((&result["detected"], &result["patterns"]), (&3.into(), &2.into()));
}

#[test]
fn each_single_kind_has_its_counts() {
    let folder = Folder::new();
    folder.write("c.mvl", "RADIX(3)\nINPUT(a, b)\nOUTPUT(f)\nf = MIN(a, b)");
    folder.write("t.pat", "22\n");
    let kinds = |result: &Value| {
        let keys = result["by_single_kind"].as_object().unwrap().keys();
        Vec::from_iter(keys.map(String::as_str)).join(" ")
    };
    let graded = folder.json(&words("grade c.mvl t.pat --faults stuck,shift"));
    assert_eq!(kinds(&graded), "sa0 sa1 sa2 shift-2 shift-1 shift+1 shift+2");
    let counts = |detected: u64| json!({"faults": 3, "detected": detected, "untestable": 0, "aborted": 0, "undetected": 3 - detected, "uncertain": 0});
    assert_eq!(graded["by_single_kind"]["sa1"], counts(3));
    assert_eq!(graded["by_single_kind"]["shift+1"], counts(0));

    for command in ["generate c.mvl -o u.pat", "compact c.mvl t.pat -o u.pat", "grade c.mvl t.pat"]
    {
        let has_row = |text: &str, name| text.lines().any(|line| line.starts_with(name));
        let text = folder.succeed(&words(&format!("{command} --by-kind --html r.html")));
        assert!(has_row(&text, "sa2 ") && has_row(&text, "total ") && !has_row(&text, "stuck "));
        assert!(folder.read("r.html").contains(">sa2<"));
        assert!(!has_row(&folder.succeed(&words(command)), "sa2 "));
    }

    // Rows, parameters and nets do not make kinds of their own.
    let list = "f/row00-1\nf/row12-0\nf/TSUM\nf/TABLE[000000001]\nf/TABLE[000000002]\n\
                a/wired-min:b\na/dominated-by:b\nb/dominated-by:a\n";
    folder.write("list.txt", list);
    let others = folder.json(&words("grade c.mvl t.pat --fault-list list.txt"));
    for (kind, faults) in
        [("row", 2), ("TSUM", 1), ("TABLE", 2), ("wired-min", 1), ("dominated-by", 2)]
    {
        assert_eq!(others["by_single_kind"][kind]["faults"], faults, "{}", kinds(&others));
    }
}
