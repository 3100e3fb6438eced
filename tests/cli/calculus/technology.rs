//! `--technology`.

use super::{folder, words};
use crate::common::Folder;

/// The faults of a run, from its status file.
fn faults(folder: &Folder, arguments: &str) -> Vec<String> {
    folder.succeed(&words(&format!("generate {arguments} -o out.pat --status status.txt")));
    let statuses = folder.read("status.txt");
    let rows = statuses.lines().filter(|line| !line.starts_with('#'));
    rows.map(|row| words(row)[0].to_owned()).collect()
}

#[test]
fn a_stored_file_of_version_1_keeps_its_meaning() {
    let folder = Folder::new();
    folder.write(
        "cell.mvl",
        "RADIX(4)\nINPUT(a)\nINPUT(b)\nOUTPUT(l)\nOUTPUT(f)\n\
         l = LITERAL[1,2,2](a)\nm = MIN(a, l)\ns = TSUM(m, b)\nf = NOT(s)",
    );
    let by_line = [
        "a sa3 shift+1 window1-2 map0022",
        "a@l.1 window1-2",
        "a@m.1 sa3 shift+1 map0022",
        "l sa0 sa2",
        "l@m.2 sa3 shift+1 map0022",
        "l@out sa0 sa2 sa3 shift+1 map0022",
        "m sa3 shift+1 map0022",
        "f shift-3 shift-2 shift-1 shift+1 shift+2 shift+3",
    ];
    let names = |(line, kinds): (&str, &str)| {
        Vec::from_iter(kinds.split(' ').map(|kind| format!("{line}/{kind}")))
    };
    let expected: Vec<_> =
        by_line.iter().flat_map(|row| names(row.split_once(' ').unwrap())).collect();
    let stored = include_str!("stored/technology-v1.toml");
    for text in [stored, &stored.replace("version = 1", "")] {
        folder.write("own.toml", text);
        assert_eq!(faults(&folder, "cell.mvl --technology own.toml"), expected);
    }
}

#[test]
fn current_mode_gives_the_line_of_example_2_only_shifts() {
    let folder = folder();
    let faults = faults(&folder, "gd.mvl --technology current-mode --method gd");
    let kinds = |line| Vec::from_iter(faults.iter().filter_map(|name| name.strip_prefix(line)));
    assert_eq!(kinds("A/"), words("shift-3 shift-2 shift-1 shift+1 shift+2 shift+3"));
    assert_eq!(kinds("F/"), words("sa0 sa1 sa2 sa3"));
    let graded = folder.json(&words("grade gd.mvl out.pat --technology current-mode"));
    assert_eq!(graded["faults"], faults.len());
}

/// The four stuck-at faults, `shift+1`, `shift-1` and `window1-2` each hold all changes of another.
#[test]
fn the_rules_shorten_the_list_of_targets() {
    let folder = Folder::new();
    folder.write("wire.mvl", "RADIX(4)\nINPUT(a)\nOUTPUT(a)");
    let text = folder.succeed(&words("generate wire.mvl --faults all --method gd -o out.pat"));
    assert!(text.contains("list of targets from 15 to 8"), "{text}");
}

#[test]
fn no_output_replaces_the_technology_file() {
    let (folder, text) = (folder(), "default = 'shift'");
    folder.write("own.toml", text);
    for output in ["-o", "--status", "--html"] {
        let command = format!("generate fs.mvl --technology own.toml {output} own.toml");
        assert!(folder.refuse(&words(&command)).contains("two purposes"), "{output}");
    }
    assert_eq!(folder.read("own.toml"), text);
}

#[test]
fn a_bad_technology_is_refused_with_its_place() {
    let folder = folder();
    folder.write("own.toml", "[gates]\nMIN = \"stuck\"\nMAX = \"shfit\"\n");
    for (arguments, reason) in [
        ("own.toml", "own.toml:3"),
        ("own.toml", "did you mean `shift`"),
        ("current_mode", "did you mean `current-mode`"),
        ("missing.toml", "cannot read"),
        ("ternary-mos --faults all", "cannot be used with"),
    ] {
        let refusal = folder.refuse(&words(&format!("info fs.mvl --technology {arguments}")));
        assert!(refusal.contains(reason), "{arguments}: {refusal}");
    }
}
