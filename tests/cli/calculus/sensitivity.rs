//! `sensitivity --steps`, and the count of FS-detectable faults in `generate`.

use serde_json::{Value, json};

use super::{folder, words, write_gate};
use crate::common::Folder;

#[test]
fn the_steps_are_those_of_example_2() {
    let folder = Folder::new();
    write_gate(&folder, 3, "TABLE[020 101 210]", 2);
    let wanted = "\
full sensitivity to x1

1. The decisive functions of equation (2)
f^0 = x1^0 x2^0 + x1^0 x2^2 + x1^1 x2^1 + x1^2 x2^2
f^1 = x1^1 x2^0 + x1^1 x2^2 + x1^2 x2^1
f^2 = x1^0 x2^1 + x1^2 x2^0

2. Each with x1 struck out
f^0 = x2^0 + x2^1 + x2^2 = 2
f^1 = x2^0 + x2^1 + x2^2 = 2
f^2 = x2^0 + x2^1

3. Their product
FS = x2^0 + x2^1
";
    assert_eq!(folder.succeed(&words("sensitivity gate.mvl x1 --steps")), wanted);
    let object = folder.json(&words("sensitivity gate.mvl x2 --steps"));
    let last = json!({ "response": [2], "products": [[0, 1], [2, 0]], "struck": [[0], [2]] });
    assert_eq!((&object["functions"][2], &object["product"]), (&last, &json!([[2]])));
    assert_eq!(object["other_variables"], json!(["x1"]));
}

#[test]
fn the_steps_take_inner_lines_mixed_radices_and_several_outputs() {
    let folder = folder();
    let inner = folder.json(&words("sensitivity fs.mvl bc --steps"));
    assert_eq!(
        (&inner["variables"], &inner["product"]),
        (&json!(["a", "d", "bc"]), &json!([[2, 0]]))
    );
    let text = "RADIX(3)\nRADIX(2, s, low)\nINPUT(s, a, b, c, idle)\nOUTPUT(f, low, g)
        f = MUX(s, a, b)\nlow = LITERAL[0,0](c)\ng = NOT(b)";
    folder.write("mixed.mvl", text);
    for (line, end) in [
        ("s", "every 2 of them\nFS = a^0 b^1 + a^0 b^2 + a^1 b^0 + a^1 b^2 + a^2 b^0 + a^2 b^1\n"),
        ("c", "low^0 = 1\nlow^1 = 1\n\n3. They are too few for the 3 values of c\nFS = 0\n"),
        ("b", "FS = s^0 a^0 + s^0 a^1 + s^0 a^2 + s^1 a^0 + s^1 a^1 + s^1 a^2 = 2\n"),
        ("idle", "idle reaches no output, so FS = 0\n"),
    ] {
        let shown = folder.succeed(&["sensitivity", "mixed.mvl", line, "--steps"]);
        assert!(shown.ends_with(end), "{shown}");
        assert_eq!(shown.contains("(f, g)^02 = s^0 a^0 b^0 + "), line == "b", "{shown}");
    }
}

#[test]
fn steps_that_cannot_be_shown_are_refused() {
    let folder = Folder::new();
    write_gate(&folder, 4, "MIN", 6);
    assert_eq!(
        folder.json(&words("sensitivity gate.mvl x1 --steps"))["product"],
        json!([[3, 3, 3, 3, 3]])
    );
    write_gate(&folder, 4, "MIN", 7);
    for (arguments, reason) in [
        ("x1 --steps", "the limit is 4096 products"),
        ("x1 --steps --value 1", "cannot be used with"),
        ("x1 --steps --list", "cannot be used with"),
        ("x1 --steps --faults all", "cannot be used with"),
        ("--steps --detectable", "cannot be used with"),
        ("--steps", "required"),
    ] {
        let message = folder.refuse(&words(&format!("sensitivity gate.mvl {arguments}")));
        assert!(message.contains(reason), "{arguments}: {message}");
    }
}

#[test]
fn the_count_leaves_out_what_is_detected_by_chance() {
    let folder = folder();
    let listed = folder.json(&words("sensitivity gd.mvl --detectable"));
    let detectable = listed["fs_detectable"].as_array().unwrap().len();
    let command = words("generate gd.mvl --method sensitivity -o out.pat");
    let made = folder.json(&command);
    assert_eq!((&made["fs_detectable"], &made["fs_undecided"]), (&json!(detectable), &json!(0)));
    assert!(made["by_method"]["sensitivity"].as_u64() > Some(detectable as u64));
    let line = format!("\nFS-detectable: {detectable} of {} faults\n", made["faults"]);
    assert!(folder.succeed(&command).contains(&line));
    assert!(folder.json(&words("generate gd.mvl")).get("fs_detectable").is_none());
}

#[test]
fn a_count_that_is_cut_short_says_so() {
    let folder = folder();
    let command = "generate fs.mvl --method sensitivity --time-limit 0.000000001 -o out.pat";
    let made: Value =
        serde_json::from_str(&folder.run(&words(&format!("{command} --json"))).stdout).unwrap();
    assert_eq!((&made["fs_detectable"], &made["fs_undecided"]), (&json!(0), &made["faults"]));
    let line = format!("at least 0 of {0} faults; a limit left {0} more undecided", made["faults"]);
    assert!(folder.run(&words(command)).stdout.contains(&line));
}
