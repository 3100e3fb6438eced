//! Modules, buses and nested calls in `.mvl`.

use serde_json::json;

use crate::common::{Folder, assert_refused, count, example, rows, words};

const HALF: &str = "MODULE(half) INPUT(a, b) OUTPUT(s, c) RADIX(2, c)
s = SUM(a, b) c = TABLE[000 001 011](a, b) END\n";

fn assert_same(text: &str, flat: &str) {
    let folder = Folder::new();
    folder.write("c.mvl", text);
    folder.write("flat.mvl", flat);
    let compared = folder.json(&words("equiv c.mvl flat.mvl --by-position"));
    assert_eq!(compared["equivalent"], true, "{text}");
    let sizes = ["c.mvl", "flat.mvl"].map(|file| {
        let info = folder.json(&["info", file]);
        ["gates", "lines", "nets_by_radix"].map(|key| info[key].clone())
    });
    assert_eq!(sizes[0], sizes[1], "{text}");
}

fn with_counter() -> Folder {
    let folder = Folder::new();
    for name in ["counter.mvl", "balanced-adder.mvl"] {
        folder.write(name, std::fs::read(example(name)).unwrap());
    }
    folder
}

#[test]
fn the_example_counter_counts() {
    let trits = |number: i32| -> String {
        let digit =
            |at| ['-', '0', '+'][((number + 13).rem_euclid(27) / 3_i32.pow(at) % 3) as usize];
        (0..3).rev().map(digit).collect()
    };
    let mut text = "inputs: step clear count[2] count[1] count[0]
outputs: overflow count[2].next count[1].next count[0].next\n"
        .to_owned();
    for (now, step) in (-13..=13).flat_map(|now| (-1..=1).map(move |step| (now, step))) {
        let [step_trit, overflow] = [step, (now + step) / 14].map(|it| trits(it).split_off(2));
        text += &format!("{step_trit}0{} {overflow}{}\n", trits(now), trits(now + step));
        text += &format!("{step_trit}1{} {overflow}000\n", trits(now));
    }
    let folder = Folder::new();
    folder.write("all.pat", text);
    let graded = folder.json(&["grade", &example("counter.mvl"), "all.pat"]);
    assert_eq!([count(&graded, "patterns"), count(&graded, "wrong_responses")], [162, 0]);
}

#[test]
fn the_example_full_adder_adds() {
    let trit = |value: i32| ['-', '0', '+'][(value + 1) as usize];
    let row = |at: i32| {
        let inputs = [at / 9 - 1, at / 3 % 3 - 1, at % 3 - 1];
        let total: i32 = inputs.iter().sum();
        let carry = total / 2;
        format!(
            "{} {}{}\n",
            String::from_iter(inputs.map(trit)),
            trit(total - 3 * carry),
            trit(carry)
        )
    };
    let folder = Folder::new();
    folder.write("all.pat", (0..27).map(row).collect::<String>());
    let graded = folder.json(&["grade", &example("balanced-adder.mvl"), "all.pat"]);
    assert_eq!([count(&graded, "patterns"), count(&graded, "wrong_responses")], [27, 0]);
}

#[test]
fn nested_calls_are_gates_with_the_radix_that_fits() {
    let ports = "RADIX(3) RADIX(2, e, g) INPUT(a, b, e) OUTPUT(f, g)\n";
    let nested =
        "f = MUX(LITERAL[1,1](a), MAX(MIN(a, b), CONST[1]()), MUX(NOT(e), a, TABLE[21](e)))
        g = AND(e, LITERAL[0, 1](NOT (b)))";
    let flat = "RADIX(2, s, n, l) s = LITERAL[1,1](a) m = MIN(a, b) k = CONST[1]() x = MAX(m, k)
        n = NOT(e) t = TABLE[21](e) y = MUX(n, a, t) f = MUX(s, x, y)
        i = NOT(b) l = LITERAL[0,1](i) g = AND(e, l)";
    assert_same(&[ports, nested].concat(), &[ports, flat].concat());
}

#[test]
fn a_gate_on_buses_is_one_for_each_member_or_one_for_all() {
    assert_same(
        "RADIX(3) BUS(a[1:0], b[0:2], y[1:0], q[1:0]) INPUT(a, b) OUTPUT(y, any)
         y = MIN(NOT(a), b[2:1], b[0]) any = SUM(MAX(a), MIN(q)) q = DFF(y)",
        "RADIX(3) INPUT(a1, a0, b0, b1, b2) OUTPUT(y1, y0, any) n1 = NOT(a1) n0 = NOT(a0)
         y1 = MIN(n1, b2, b0) y0 = MIN(n0, b1, b0) m = MAX(a1, a0) any = SUM(m, k) k = MIN(q1, q0)
         q1 = DFF(y1) q0 = DFF(y0)",
    );
}

#[test]
fn a_nested_gate_is_as_wide_as_its_inputs_make_it() {
    assert_same(
        "BUS(a[1:0], b[1:0], y[1:0]) INPUT(a, b) OUTPUT(differ, y, one, same)
         differ = OR(XOR(a, b)) y = MUX(OR(a), a, b) one = MUX(differ, TABLE[10](a))
         same = AND(TABLE[10 # a comment] (with brackets)\n01](b), vdd)",
        "INPUT(a1, a0, b1, b0) OUTPUT(differ, y1, y0, one, same) x1 = XOR(a1, b1) x0 = XOR(a0, b0)
         differ = OR(x1, x0) s = OR(a1, a0) y1 = MUX(s, a1, b1) y0 = MUX(s, a0, b0) n1 = NOT(a1)
         n0 = NOT(a0) one = MUX(differ, n1, n0) t = XNOR(b1, b0) same = AND(t, vdd)",
    );
}

#[test]
fn a_bus_is_set_and_masked_from_the_left_by_any_name() {
    let folder = Folder::new();
    folder.write(
        "c.mvl",
        "RADIX(3) BUS(a[1:0], q[0:1]) INPUT(a) OUTPUT(f) q = register r(a) f = MAX(q)
         MODULE(register) BUS(d[0:1], q[1:0]) INPUT(d) OUTPUT(q) q = DFF(d) END",
    );
    let run = folder.json(&words("generate c.mvl --set r.d=21 --set q=02 --mask r.q.next"));
    assert_eq!(run["set"], json!({ "a[1]": 2, "a[0]": 1, "q[0]": 0, "q[1]": 2 }));
    assert_eq!(run["masked"], json!(["q[0].next", "q[1].next"]));
    assert_refused(&folder, "tests c.mvl a/sa0", "a member, such as `a[1]`");
}

#[test]
fn modules_nest_and_take_parts_of_buses() {
    assert_same(
        &format!(
            "RADIX(3) BUS(x[1:0]) INPUT(x, y) OUTPUT(f, k)
             f = CYCLE[1](pair(x[0], y, NOT(x))) t, k = half(x[1], y) {HALF}
             MODULE(pair) BUS(u[1:0], v[1:0]) INPUT(u, v) OUTPUT(w)
             s, c = half inner(u[1], v[0]) w = MUX(c, s, MIN(u[0], v[1])) END"
        ),
        "RADIX(3) RADIX(2, k, c) INPUT(x1, x0, y) OUTPUT(f, k) v1 = NOT(x1) v0 = NOT(x0)
         s = SUM(x0, v0) c = TABLE[000 001 011](x0, v0) m = MIN(y, v1) w = MUX(c, s, m)
         f = CYCLE[1](w) t = SUM(x1, y) k = TABLE[000 001 011](x1, y)",
    );
}

#[test]
fn flat_files_keep_names_that_look_like_the_new_syntax() {
    let folder = Folder::new();
    let text = "INPUT(a[3:0], a[0], END, table[1]) OUTPUT(BUS)\nMODULE = AND(a[3:0], a[0], END)
        END2 = OR(table[1], MODULE) BUS = NOT(END2)";
    folder.write("c.mvl", text);
    let info = folder.json(&words("info c.mvl"));
    assert_eq!(info["input_names"], json!(["a[3:0]", "a[0]", "END", "table[1]"]));
}

#[test]
fn a_net_answers_to_each_of_its_names() {
    let folder = with_counter();
    folder.succeed(&words("generate counter.mvl -o t.pat"));
    for (alias, own) in [
        ("low.carry/sa0", "carry0/sa0"),
        ("middle.b/sa+", "carry0/sa2"),
        ("middle.b@middle.sum.2/sa1", "carry0@sum[1].2/sa1"),
        ("high.a/sa0", "count[2]/sa0"),
    ] {
        let run = folder.json(&["simulate", "counter.mvl", "t.pat", "--inject", alias]);
        assert_eq!(run["injected"], json!([own]));
    }
    let flags = "--set low.b=2 --mask high.carry --mask low.a.next";
    let run = folder.json(&words(&format!("generate counter.mvl {flags}")));
    assert_eq!(
        (&run["set"], &run["masked"]),
        (&json!({ "step": 2 }), &json!(["overflow", "count[0].next"]))
    );

    let renamed = folder.read("t.pat").replace("step", "low.b").replace("overflow", "high.carry");
    folder.write("renamed.pat", renamed);
    folder.succeed(&words("simulate counter.mvl t.pat -o t.csv"));
    folder.write(
        "renamed.csv",
        folder.read("t.csv").replace("step", "low.b").replace("overflow", "high.carry"),
    );
    for file in ["renamed.pat", "renamed.csv"] {
        assert_eq!(folder.succeed(&["simulate", "counter.mvl", file]), folder.read("t.pat"));
    }
}

#[test]
fn an_instance_counts_its_own_lines_and_those_inside_it() {
    let (folder, adder) = (Folder::new(), example("multiplier.mvl"));
    let run = folder.json(&["generate", &adder, "--by-instance", "--faults", "all"]);
    let of = |name: &str, key| count(&run["by_instance"][name], key);
    // Two gates, each with its stem and two branches, and nine faults on each line.
    assert_eq!(of("row1.cell1.times", "faults"), 6 * 9);
    let cells = (0..4).map(|cell| of(&format!("row2.cell{cell}"), "untestable"));
    assert_eq!(of("row2", "untestable"), cells.sum::<u64>());
    let rows: u64 = (0..4).map(|row| of(&format!("row{row}"), "faults")).sum();
    assert_eq!(rows + 8 * 9, count(&run, "faults"), "only the inputs are in no row");
    assert!(folder.json(&["generate", &adder]).get("by_instance").is_none());
}

#[test]
fn verilog_has_instances_and_other_names_too() {
    let folder = Folder::new();
    folder.write(
        "c.v",
        "module pick(input a, b, output y); and (y, a, b); endmodule
         module top(input p, q, output f); wire w; pick u(p, q, w); not (f, w); endmodule",
    );
    folder.write("faults.txt", "u.y/sa0\nu.a/sa1\n");
    let run =
        folder.json(&words("generate c.v --fault-list faults.txt --by-instance --status s.txt"));
    assert_eq!(count(&run["by_instance"]["u"], "faults"), 1);
    let names = Vec::from_iter(rows(&folder.read("s.txt")).iter().map(|row| row[..5].to_owned()));
    assert_eq!(names, ["w/sa0", "p/sa1"]);
}

#[test]
fn a_module_can_be_the_top_or_a_black_box() {
    let folder = with_counter();
    let top = folder.json(&words("info counter.mvl --top half_adder"));
    assert_eq!((count(&top, "gates"), &top["balanced"]), (2, &json!(true)));
    let boxed = folder.json(&words("generate balanced-adder.mvl --black-box half_adder"));
    assert_eq!(boxed["black_boxes"], json!({ "first": "half_adder", "second": "half_adder" }));
    assert_eq!(boxed["detected"], 0);
}

#[test]
fn an_included_file_is_found_beside_its_includer_and_is_never_replaced() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("lib")).unwrap();
    folder.write("c.mvl", "INCLUDE(lib/a.mvl, lib/b.mvl) INPUT(x) OUTPUT(f) f = twice(x)");
    folder.write(
        "lib/a.mvl",
        "INCLUDE(b.mvl) MODULE(twice) INPUT(i) OUTPUT(o) o = flip(flip(i)) END",
    );
    folder.write("lib/b.mvl", "INCLUDE(a.mvl)\nMODULE(flip) INPUT(i) OUTPUT(o) o = NOT(i) END");
    assert_eq!(count(&folder.json(&words("info c.mvl")), "gates"), 2);
    assert_refused(&folder, "convert c.mvl -o lib/b.mvl", "b.mvl");
    folder.write("lib/b.mvl", "\nMODULE(flip) INPUT(i) OUTPUT(o)\no = NOT(j) END");
    assert_refused(&folder, "info c.mvl", "b.mvl:3: ");
}

#[test]
fn mistakes_are_refused_with_their_line() {
    let folder = Folder::new();
    let deep = format!("f = {}a{}", "NOT(".repeat(300), ")".repeat(300));
    for (statements, reason) in [
        ("f = half(a, a)", "`half` is given too little for its output `c`"),
        ("f, c = half(a)", "too little for its input `b`"),
        ("f, c = half(a, a, a)", "too many inputs"),
        ("f, c = half(v)", "2 digits for its input `a`"),
        ("f = NOT(half(a, a))", "cannot be nested"),
        ("f, c = hafl(a, a)", "did you mean `half`"),
        ("f, c = SUM(a, a)", "SUM drives one net, not 2"),
        ("f = NOT(v[2])", "`v[2]` is no part of the bus `v[1:0]`"),
        ("BUS(w[2:0]) w = NOT(v)", "has 2 digits, but its output has 3"),
        ("f = MIN(v, v)", "has 2 digits, but its output has 1"),
        ("BUS(w[1:0]) w = NAND(v)", "NAND of one bus drives one net"),
        ("f, c = half(a, a) g, c = half(a, a)", "`c` is driven twice"),
        ("RADIX(2, aa) f = NOT(a)", "`aa` is undriven"),
        ("MODULE(m) INPUT(i) OUTPUT(o, p) o = NOT(i) END f, g = m(a)", "`p` of `m` is undriven"),
        ("f = MAX(a, 0)", "CONST[0]()"),
        ("f = DFF(v)", "has 2 digits, but its output has 1"),
        ("f, c = half u(a, a) g, d = half u(a, a)", "two instances are named `u`"),
        ("f, c = half(a, a) g, d = half(c, a)", "radix mismatch: port `a` of `half`"),
        ("RADIX(3, c) f, c = half(a, a)", "both 3 and 2"),
        ("a, c = half(v[0], v[1])", "`a` is driven twice"),
        ("MODULE(m) INPUT(i) OUTPUT(o) o = m(i) END f = m(a)", "`m` contains itself"),
        ("MODULE(half) END", "defined twice"),
        ("MODULE(max) END", "the name of a gate"),
        ("MODULE(open) INPUT(i)", "has no END"),
        ("END", "closes no module"),
        ("BUS(w)", "`w` is not a bus"),
        ("BUS(w[4000000000:0])", "over the limit"),
        ("INCLUDE(none.mvl)", "`none.mvl` is not found"),
        ("INPUT(w[1:0]) f = NOT(w[0])", "BUS(w[1:0])"),
        (&deep, "nesting is over the limit"),
    ] {
        folder.write(
            "c.mvl",
            format!("{HALF}RADIX(3) BUS(v[1:0]) INPUT(a, v)\n{statements} OUTPUT(f)"),
        );
        let message = folder.refuse(&words("info c.mvl"));
        assert!(
            message.contains("c.mvl:4: ") && message.contains(reason),
            "{statements}\n{message}"
        );
    }
}

#[test]
fn a_hierarchy_that_doubles_at_each_level_is_refused_at_once() {
    let level = |n| format!("MODULE(m{}) INPUT(i) OUTPUT(o) o = m{n}(m{n}(i)) END\n", n + 1);
    let text: String = (0..40).map(level).collect();
    let folder = Folder::new();
    folder.write("c.mvl", text + "MODULE(m0) INPUT(i) OUTPUT(o) o = NOT(i) END");
    assert_refused(&folder, "info c.mvl", "expands past the limit");
}

#[test]
fn a_flat_file_is_told_to_declare_its_bus() {
    let folder = Folder::new();
    folder.write("c.mvl", "INPUT(w[1:0]) OUTPUT(f)\nf = NOT(w[0])");
    let message = folder.refuse(&words("info c.mvl"));
    assert!(message.contains("c.mvl:2") && message.contains("BUS(w[1:0])"), "{message}");
}
