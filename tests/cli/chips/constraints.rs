//! `--set` and `--mask`.

use serde_json::json;

use super::{assert_holds, folder, words};
use crate::common::{Folder, rows};

const DESIGN: &str = "module t (input [0:2] up, input [1:0] down, output [1:0] y, output z);
  assign y = {up[0] ^ down[1], up[1] & down[0]}, z = ^up;
endmodule";

fn with_design() -> Folder {
    let folder = folder();
    folder.write("t.v", DESIGN);
    folder
}

#[test]
fn a_bus_takes_its_digits_from_the_left_as_it_is_declared() {
    let folder = with_design();
    let cases = [
        ("--set up=110", json!({ "up[0]": 1, "up[1]": 1, "up[2]": 0 })),
        ("--set down=10", json!({ "down[1]": 1, "down[0]": 0 })),
        (
            "--set up[1:2]=01 --set down=0",
            json!({ "up[1]": 0, "up[2]": 1, "down[1]": 0, "down[0]": 0 }),
        ),
    ];
    for (flags, wanted) in cases {
        assert_eq!(folder.json(&words(&format!("generate t.v {flags}")))["set"], wanted);
    }
    folder.write("c.mvl", "RADIX(3)\nINPUT(a[0], a[1], b)\nOUTPUT(f)\nf = SUM(a[0], a[1], b)");
    assert_eq!(
        folder.json(&words("generate c.mvl --set a=21"))["set"],
        json!({ "a[0]": 1, "a[1]": 2 })
    );
}

#[test]
fn patterns_show_the_values_and_the_masks_and_every_command_obeys() {
    let folder = with_design();
    let run = |command: &str| folder.json(&words(&format!("{command} --set up[1]=1 --mask y")));
    let detected = run("generate t.v -o p.pat --keep-x")["detected"].clone();
    let patterns = folder.read("p.pat");
    assert!(
        rows(&patterns).iter().all(|row| &row[1..2] == "1" && &row[6..8] == "xx"),
        "{patterns}"
    );
    assert_eq!(run("grade t.v p.pat")["detected"], detected);
    assert_eq!(run("compact t.v p.pat")["detected"], detected);

    // The set input has no column here, and the masked outputs are wrong.
    folder.write("seen.pat", "inputs: up[0] up[2] down[1] down[0]\n0000 111\n");
    assert_eq!(run("simulate t.v seen.pat")["responses"], json!(["xx1"]));
    assert_eq!(run("grade t.v seen.pat")["wrong_responses"], 0);
    assert_eq!(run("diagnose t.v seen.pat")["wrong_responses"], 0);
    folder.write("seen.pat", "0x000 110\n");
    assert_eq!(run("diagnose t.v seen.pat")["wrong_values"], 1);
}

#[test]
fn bad_constraints_and_patterns_that_break_them_are_refused() {
    let folder = with_design();
    folder.write("p.pat", "01000\n00000\n");
    let cases = [
        ("generate t.v --set upp=0", "no input `upp`"),
        ("generate t.v --set z=0", "no input `z`"),
        ("generate t.v --mask up", "no output `up`"),
        ("generate t.v --set up=1", "takes 3 digits, not 1"),
        ("generate t.v --set up[0]=2", "it has radix 2"),
        ("generate t.v --set up=0 --set up[0]=1", "it is held at 0"),
        ("generate t.v --set up", "PORT=VALUE"),
        ("generate t.v --mask y --mask z", "every output is masked"),
        ("generate t.v --set up[1]=1 --from p.pat", "p.pat:2: a pattern gives `up[1]` the value 0"),
        ("generate chip.v --cells cells.lib --set rst=1", "keeps flip-flops set or reset"),
        ("generate chip.v --cells cells.lib --set VDD=0", "it is held at 1"),
    ];
    for (command, cause) in cases {
        assert_holds(&folder.refuse(&words(command)), &[cause]);
    }
    folder.succeed(&words(
        "generate chip.v --cells cells.lib --set rst=0 --set clk=1 --set second=1",
    ));
}
