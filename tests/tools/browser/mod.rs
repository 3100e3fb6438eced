//! The report, as a reader sees it in a browser.

mod balanced;
mod diagnosis;
mod faults;
mod page;
mod patterns;
mod schematic;

use serde_json::Value;

use crate::chromium::Page;
use crate::common::{Folder, words};

/// `f` is just `a`, so some faults of `low` are untestable.
const ABSORBER: &str = "RADIX(3)
INPUT(a)
INPUT(b)
OUTPUT(f)
OUTPUT(g)
low = MIN(a, b)
f = MAX(a, low)
next = CYCLE[1](b)
g = SUM(a, next)
";

/// Every shape of gate that the page's own simulator knows, at mixed radices.
const MEDLEY: &str = "RADIX(4)
RADIX(2, s)
RADIX(3, t, order)
INPUT(a)
INPUT(b)
INPUT(s)
INPUT(t)
OUTPUT(a)
OUTPUT(f)
OUTPUT(order)
one = CONST[1]()
low = NMIN(a, b, q)
field = GFPROD(low, b)
window = LITERAL[1,2,2](t)
picked = MUX(s, field, window)
looked = TABLE[0123 3210 1302](t, picked)
f = XNOR(looked, a, one)
order = COMPARE(f, b)
q = DFF(picked)
";

/// A ternary counter with a table of each size, a constant, a window and a binary input.
const COUNTER: &str = "RADIX(3)
RADIX(2, on)
INPUT(step)
INPUT(on)
OUTPUT(top)
OUTPUT(low)
low = DFF(sum)
high = DFF(kept)
least = CONST[0]()
sum = TABLE[201 012 120](low, step)
carry = TABLE[011 111 112](low, step)
turned = TABLE[120](carry)
more = TABLE[012 120 201 120 201 012 201 012 120](high, turned, step)
kept = MUX(on, least, more)
top = LITERAL[1,2,2](high)
";

fn folder_with(circuit: &str) -> Folder {
    let folder = Folder::new();
    folder.write("c.mvl", circuit);
    folder
}

fn report(folder: &Folder, command: &str) -> Page {
    folder.succeed(&command.split(' ').chain(["--html", "r.html"]).collect::<Vec<_>>());
    Page::open(&folder.path("r.html"))
}

fn pick_by_keyboard(page: &mut Page, fault: &str) {
    page.press("/");
    page.type_text(fault);
    page.press("Enter");
    assert_eq!(page.text("#picked"), fault);
}

/// The page shows the pattern and the responses that `simulate` gives for the fault that is picked.
fn check_against_simulate(page: &mut Page, folder: &Folder) {
    let fault = page.text("#picked");
    let number = pattern_number(page);
    let good = folder.json(&["simulate", "c.mvl", "t.pat"]);
    let faulty = folder.json(&["simulate", "c.mvl", "t.pat", "--inject", &fault]);
    assert_eq!(good["patterns"][number - 1], page.texts("#inputs b").concat());
    let [before, after] =
        [&good, &faulty].map(|run| run["responses"][number - 1].as_str().unwrap().chars());
    let reading = |(name, (good, faulty)): (&Value, (char, char))| {
        let name = name.as_str().unwrap();
        if good == faulty || good == 'x' {
            format!("{name} {good}")
        } else {
            format!("{name} {good}→{faulty}")
        }
    };
    let mut expected: Vec<_> =
        good["outputs"].as_array().unwrap().iter().zip(before.zip(after)).map(reading).collect();
    expected.sort_by_key(|reading| !reading.contains('→') || reading.ends_with('x'));
    assert_eq!(page.texts("#outputs li"), expected, "{fault}");
}

/// What `simulate` prints for these arguments: the patterns, and the responses.
fn simulated(folder: &Folder, arguments: &str) -> [Vec<String>; 2] {
    let run = folder.json(&words(&format!("simulate {arguments}")));
    ["patterns", "responses"].map(|key| strings(&run[key]))
}

fn strings(array: &Value) -> Vec<String> {
    serde_json::from_value(array.clone()).unwrap()
}

/// The rows of a table's body, each with a blank between its cells.
fn table(page: &mut Page, body: &str) -> Vec<String> {
    page.each(&format!("{body} tr"), "Array.from(element.cells, (it) => it.textContent).join(' ')")
}

/// The same for each page in turn, from the first.
fn whole_table(page: &mut Page, noun: &str) -> Vec<String> {
    let [previous, next] = ["first", "last"].map(|it| format!("#{noun}-pager button:{it}-child"));
    let turn = |page: &mut Page, button: &str| {
        let is_enabled = page.each(button, "element.ariaDisabled") == ["false"];
        if is_enabled {
            page.click(button);
        }
        is_enabled
    };
    while turn(page, &previous) {}
    let mut rows = table(page, &format!("#{noun}-rows"));
    while turn(page, &next) {
        rows.extend(table(page, &format!("#{noun}-rows")));
    }
    rows
}

/// The digits of each row on show in the table of patterns.
fn pattern_digits(page: &mut Page) -> Vec<String> {
    let digits = "Array.from(element.querySelectorAll('.digit'), (it) => it.textContent).join('')";
    page.each("#pattern-rows tr", digits)
}

fn pattern_number(page: &mut Page) -> usize {
    page.each("#pattern-number", "element.value")[0].parse().unwrap()
}
