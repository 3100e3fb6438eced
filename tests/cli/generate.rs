//! The main job, from the command line.

use crate::common::{Folder, example};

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
