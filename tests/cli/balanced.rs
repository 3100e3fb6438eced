//! Balanced ternary: in circuits, in flags, and in all that is shown.

use serde_json::json;

use crate::common::{Folder, assert_refused, count, rows, sample, words};

const BALANCED: &str = "RADIX(3) RADIX(2, e) DIGITS(balanced) INPUT(a, b, e) OUTPUT(f, g)
s = TABLE[+-0 -0+ 0+-](a, b) f = MUX(e, s, CONST[0]()) g = LITERAL[0,+,0](CYCLE[-](a))";

const PLAIN: &str = "RADIX(3) RADIX(2, e) INPUT(a, b, e) OUTPUT(f, g)
s = TABLE[201 012 120](a, b) f = MUX(e, s, CONST[1]()) g = LITERAL[1,2,1](CYCLE[2](a))";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", BALANCED);
    folder.write("plain.mvl", PLAIN);
    folder
}

#[test]
fn the_declaration_changes_the_spelling_and_nothing_else() {
    let folder = folder();
    let [balanced, plain] =
        ["c", "plain"].map(|it| folder.succeed(&["generate", &format!("{it}.mvl")]));
    assert_eq!(balanced, plain);
    let written = folder.succeed(&words("convert c.mvl"));
    assert!(written.contains("DIGITS(balanced)") && written.contains("TABLE[+-0 -0+ 0+-]"));
    assert_eq!(folder.succeed(&words("convert plain.mvl --balanced")), written);
    folder.succeed(&words("synth c.mvl --form allen-givone -o form.mvl"));
    assert_eq!(folder.json(&words("info form.mvl"))["balanced"], true);
    assert_eq!(folder.json(&words("equiv form.mvl plain.mvl"))["equivalent"], true);
    assert_eq!(folder.json(&["info", &sample("cases/balanced-min.csv")])["balanced"], true);
}

#[test]
fn a_digit_of_the_other_kind_is_refused() {
    let folder = folder();
    for (statements, reason) in [
        ("DIGITS(balanced) f = TABLE[012](a)", "balanced digits are -, 0 and +"),
        ("DIGITS(balanced) f = CONST[1]()", "balanced digits are -, 0 and +"),
        ("DIGITS(balanced) RADIX(2, f) f = TABLE[-0+](a)", "only a net of radix 3"),
        ("f = TABLE[-0+](a)", "declare DIGITS(balanced)"),
        ("DIGITS(balanced) f = TABLE[-x+](a)", "don't-cares"),
        ("DIGITS(signed) f = BUF(a)", "unknown digits"),
    ] {
        folder.write("bad.mvl", format!("RADIX(3) INPUT(a) OUTPUT(f) {statements}"));
        assert_refused(&folder, "generate bad.mvl", reason);
    }
    folder.write("bad.mvl", "DIGITS(balanced) INPUT(a) OUTPUT(f) f = MAX(a, CONST[0]())");
    assert_refused(&folder, "info bad.mvl", "declare RADIX(3)");
    folder.write("sum.mvl", "RADIX(3) DIGITS(balanced) INPUT(a) OUTPUT(f) f = SUM(a, a)");
    assert!(folder.run(&words("info sum.mvl")).stderr.contains("count - 0 + as 0 1 2"));
}

#[test]
fn stuck_at_faults_have_balanced_names_that_read_back() {
    let folder = folder();
    let run = folder.json(&words("generate c.mvl --balanced --faults all --status balanced.txt"));
    folder.succeed(&words("generate c.mvl --faults all --status plain.txt"));
    let statuses = folder.read("balanced.txt");
    let names = rows(&statuses).into_iter().filter_map(|row| row.split(' ').next());
    let stuck: Vec<_> =
        names.filter(|it| it.starts_with("b/sa") || it.starts_with("e/sa")).collect();
    assert_eq!(stuck, ["b/sa-", "b/saz", "b/sa+", "e/sa0", "e/sa1"]);
    assert_eq!(run["by_single_kind"]["sa0"]["faults"], 1);
    folder.succeed(&words("generate c.mvl --fault-list balanced.txt --status again.txt"));
    assert_eq!(folder.read("again.txt"), folder.read("plain.txt"));

    let ternary_lines = count(&folder.json(&words("info c.mvl")), "lines") - 1;
    assert_eq!(folder.json(&words("info c.mvl --faults sa-,saz"))["faults"], 2 * ternary_lines);
    assert_refused(&folder, "tests c.mvl e/sa+", "ternary line");
    folder.write("binary.mvl", "INPUT(a) OUTPUT(f) f = NOT(a)");
    assert_refused(&folder, "info binary.mvl --faults saz", "there are none");
}

#[test]
fn a_written_file_says_its_digits() {
    let folder = folder();
    folder.write("zeros.pat", "001\n");
    for name in ["t.pat", "t.csv", "t.json"] {
        for (flag, other) in [("", "balanced"), (" --balanced", "plain")] {
            folder.succeed(&words(&format!("simulate plain.mvl zeros.pat -o {name}{flag}")));
            let run = folder.run(&["simulate", "c.mvl", name, "--digits", other]);
            assert_eq!((rows(&run.stdout), &*run.stderr), (vec!["001 11"], ""), "{name}{flag}");
        }
    }
    let [plain, balanced] =
        ["", " --balanced"].map(|flag| folder.succeed(&words(&format!("generate c.mvl{flag}"))));
    folder.write("joined.pat", [&*balanced, &plain, &balanced].concat());
    let joined = folder.succeed(&words("simulate c.mvl joined.pat"));
    assert_eq!(rows(&joined), rows(&plain).repeat(3));
}

#[test]
fn a_file_that_does_not_say_is_read_by_its_signs() {
    let folder = folder();
    folder.write("minus.pat", "-00\n");
    assert_eq!(rows(&folder.succeed(&words("simulate c.mvl minus.pat"))), ["010 01"]);
    assert_refused(&folder, "simulate plain.mvl minus.pat", "digits: balanced");
    folder.write("minus.csv", "a,b,e\n-,0,0\n");
    assert_eq!(rows(&folder.succeed(&words("simulate c.mvl minus.csv"))), ["010 01"]);
    folder.write("minus.pat", "-00\n0q0\n");
    assert_refused(&folder, "simulate c.mvl minus.pat", "minus.pat:2: ");
    folder.write("zeros.pat", "000\n");
    let run = folder.run(&words("simulate c.mvl zeros.pat"));
    assert!(rows(&run.stdout) == ["000 21"] && run.stderr.contains("--digits balanced"));
}

#[test]
fn the_vector_files_of_mrcs_are_read() {
    let folder = folder();
    folder.write(
        "sum.mvl",
        BALANCED
            .replace("INPUT(a, b, e) OUTPUT(f, g)", "INPUT(a, b, c) OUTPUT(s, a) e = CONST[0]()"),
    );
    let header = "MSB in_0in_1..in_n,MSB out_0out_1..out_n,comment_1\n";
    folder.write("v.csv", format!("{header}---,+-\n000,00,zero\n+0-,++,\"1, 0\"\n"));
    let graded = folder.json(&words("grade sum.mvl v.csv"));
    assert_eq!([count(&graded, "patterns"), count(&graded, "wrong_responses")], [3, 0]);
    let reordered = "note,MSB out_0out_1..out_n,MSB in_0in_1..in_n\nleast,+-,---\n,++,+0-\n";
    folder.write("v.csv", format!("Vectors of the adder,,\n{reordered}"));
    let graded = folder.json(&words("grade sum.mvl v.csv"));
    assert_eq!([count(&graded, "patterns"), count(&graded, "wrong_responses")], [2, 0]);
    assert!(folder.run(&words("grade sum.mvl v.csv")).stderr.contains("taken for their title"));
    folder.write("v.csv", format!("{header}000,00\n0,00\n"));
    assert_refused(&folder, "grade sum.mvl v.csv", "v.csv:3: the row has 1 input values");
    folder.write("v.csv", format!("{header}00-,00\n"));
    assert_refused(&folder, "grade c.mvl v.csv", "not ternary");
}

#[test]
fn flags_take_balanced_values() {
    let folder = folder();
    let set = |flags: &str| folder.json(&words(&format!("generate c.mvl {flags}")))["set"].clone();
    assert_eq!(set("--set a=+ --set b=0"), json!({ "a": 2, "b": 1 }));
    assert_eq!(set("--set a=0 --set e=0 --balanced"), json!({ "a": 1, "e": 0 }));
    assert_eq!(set("--set a=0"), json!({ "a": 0 }));
    assert!(folder.run(&words("generate c.mvl --set a=0")).stderr.contains("its least value"));
    assert_refused(&folder, "generate c.mvl --set a=1 --balanced", "use -, 0 or +");
    assert_refused(&folder, "generate c.mvl --set e=+", "radix 2");

    let same = |balanced: &str, plain: &str| {
        let [a, b] = [balanced, plain].map(|command| folder.json(&words(command)));
        assert_eq!(a, b, "{balanced}");
    };
    same(
        "derivative c.mvl a --change -:0 --response 0:+ --output f",
        "derivative c.mvl a --change 0:1 --response 1:2 --output f",
    );
    same(
        "derivative c.mvl a --change 0:+ --response 0:0 --output g",
        "derivative c.mvl a --change 1:2 --response 1:1 --output g",
    );
    let common = folder.succeed(&["cubes", "c.mvl", "--intersect", "a=0 b=+", "a=0"]);
    assert_eq!(common, "a=0 b=+\n");
    same("sensitivity c.mvl s --value 0 --balanced", "sensitivity c.mvl s --value 1");
    same("explain c.mvl s/sa- --within a=U_+", "explain c.mvl s/sa- --within a=U_2");
    assert_refused(&folder, "sensitivity c.mvl s --value 2 --balanced", "no value of `s`");
}

#[test]
fn every_command_shows_balanced_digits() {
    let folder = folder();
    folder.write("other.mvl", PLAIN.replace("201 012", "001 012"));
    folder.write("wrong.pat", "000 01\n");
    folder.write("claim.txt", "b/sa+ untestable\n");
    folder.succeed(&words("generate c.mvl --diagnostic -o t.pat"));
    folder.succeed(&words("simulate c.mvl t.pat --inject b/saz -o seen.pat"));
    for (command, shown) in [
        ("generate c.mvl --set a=+ --by-kind -o o.pat", "Set: a=+"),
        ("generate c.mvl --by-kind -o o.pat", "\nsaz "),
        ("grade c.mvl wrong.pat", "f is given as -, but the good circuit has +"),
        ("diagnose c.mvl seen.pat", "by the fault b/saz"),
        ("tests c.mvl b/sa-", "x {0,+} 0"),
        ("tests c.mvl b/sa- --literals", "b^{0,+} e^0"),
        ("tests c.mvl b/sa- --list", "-00\n-+0\n"),
        ("sensitivity c.mvl b --value +", "at +: "),
        ("sensitivity c.mvl b --steps", "f^+ = a^- b^- e^0"),
        ("derivative c.mvl a --change 0:+ --response 0:+ --output f", "d f(0->+) / d a(0->+)"),
        ("cubes c.mvl s", "D(-->+)"),
        ("explain c.mvl s/sa+", "->+)"),
        ("equiv c.mvl other.mvl", "a=- b=- e=0\n  f is + in the first circuit, - in the second"),
        ("certify c.mvl claim.txt -o proofs", "0 detects b/sa+"),
        ("convert plain.mvl --to dot", "LITERAL[0,+,0]"),
    ] {
        let run = folder.run(&words(&format!("{command} --balanced")));
        assert!(run.stdout.contains(shown), "{command}\n{}{}", run.stdout, run.stderr);
    }
    // Release 1 printed these in plain digits, with the flag too.
    let object = folder.json(&words("simulate c.mvl wrong.pat --inject b/saz --balanced"));
    assert_eq!((&object["patterns"], &object["injected"]), (&json!(["000"]), &json!(["b/sa1"])));
}
