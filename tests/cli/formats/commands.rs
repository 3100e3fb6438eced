//! `info` and `convert`, and where files come from and go.

use super::sample_text;
use crate::common::{Folder, sample};

#[test]
fn info_counts_and_notes_go_to_standard_error() {
    let run = Folder::new().run(&["info", &sample("foreign/lights.mv"), "--json"]);
    let info: serde_json::Value = serde_json::from_str(&run.stdout).unwrap();
    let counts =
        ["inputs", "outputs", "flip_flops", "gates", "lines"].map(|key| info[key].as_u64());
    assert_eq!(counts, [2, 3, 1, 3, 11].map(Some));
    assert_eq!(info["output_radices"], serde_json::json!([2, 4, 3]));
    assert!(run.stderr.starts_with("note: initial values are not used"), "{}", run.stderr);
}

#[test]
fn a_circuit_comes_from_standard_input_and_its_top_can_be_chosen() {
    let folder = Folder::new();
    let mut command = folder.command(&["convert", "-", "--top", "half", "--to", "bench"]);
    let output = command.write_stdin(sample_text("foreign/adder.v")).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.contains("total[0] = XOR(x[0], y[0])"), "{text}");
}

#[test]
fn convert_goes_by_the_extension_and_gzips() {
    let folder = Folder::new();
    let source = sample("foreign/adder.bench");
    for (name, start) in [
        ("c.mvl", "RADIX(2)"),
        ("c.bench", "INPUT(a)"),
        ("c.mv", ".model"),
        ("c.v", "//"),
        ("c.dot", "digraph"),
    ] {
        folder.succeed(&["convert", &source, "-o", name]);
        assert!(folder.read(name).starts_with(start), "{name}");
    }
    folder.succeed(&["convert", &source, "--radix", "3", "-o", "c.mv.gz"]);
    assert_eq!(folder.json(&["info", "c.mv.gz"])["nets_by_radix"]["3"], 9);
    assert!(folder.refuse(&["convert", &source, "-o", "c.edf"]).contains("not written as `.edf`"));
}

#[test]
fn a_refused_run_leaves_the_earlier_file_whole() {
    let folder = Folder::new();
    for (command, name) in [("convert", "c.bench"), ("generate", "c.stil"), ("generate", "c.test")]
    {
        folder.write(name, "earlier");
        let message = folder.refuse(&[command, &sample("foreign/trits.txt"), "-o", name]);
        assert!(message.contains("is binary, and `INPUT0` has radix 3"), "{message}");
        assert_eq!(folder.read(name), "earlier");
    }
}

#[test]
fn a_name_is_never_a_formula_and_balanced_digits_are_numbers() {
    let folder = Folder::new();
    folder.write("c.mvl", "RADIX(3)\nINPUT(\"=1+1\")\nOUTPUT(@f)\n@f = NOT(\"=1+1\")");
    folder.write("c.pat", "0\n1\n");
    let simulate = ["simulate", "c.mvl", "c.pat", "--to", "csv", "--balanced"];
    assert_eq!(folder.succeed(&simulate[..5]), "\"'=1+1\",\"'@f\"\n0,2\n1,1\n");
    assert!(folder.succeed(&simulate).ends_with("(balanced)\"\n-1,1\n0,0\n"));
}
