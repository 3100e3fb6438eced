//! The schematic, its symbols, and the truth table of the gate in focus.

use std::fmt::Write;

use super::*;
use crate::common::sample;

fn chain_of(gates: usize) -> String {
    let mut chain = format!("RADIX(3)\nINPUT(n0)\nINPUT(step)\nOUTPUT(n{gates})\n");
    (0..gates).for_each(|net| writeln!(chain, "n{} = SUM(n{net}, step)", net + 1).unwrap());
    chain
}

#[test]
fn a_circuit_of_middling_size_can_be_seen_whole() {
    let page = &mut report(&folder_with(&chain_of(60)), "generate c.mvl");
    let cone = page.texts("#schematic .name");
    page.click("#whole");
    assert!(cone.len() < 20 && page.texts("#schematic .name").len() == 63);
    page.click("#whole");
    assert_eq!(page.texts("#schematic .name"), cone);
}

#[test]
fn a_large_circuit_shows_the_cone_around_the_fault() {
    let folder = folder_with(&chain_of(400));
    let page = &mut report(&folder, "generate c.mvl --faults all -o t.pat");
    assert!(page.texts("#fault-rows tr").len() < 50);
    pick_by_keyboard(page, "n200/sa1");
    check_against_simulate(page, &folder);
    assert_eq!(page.texts("#path li").len(), 201);
    let drawn = page.texts("#schematic .name");
    assert!(
        drawn.len() < 20
            && ["n199", "n200", "n201"].iter().all(|net| drawn.contains(&(*net).to_owned()))
    );

    page.click("#path li:last-child button");
    assert!(page.text("#extent").starts_with("the cone around n400"));
    page.click("#schematic .node[data-line='400'] .body");
    assert!(page.text("#picked").starts_with("n399/"));
}

/// What `part` says in each symbol of the net or output `name`.
pub(super) fn symbol(page: &mut Page, name: &str, part: &str) -> Vec<String> {
    let owner = "element.closest('.node').querySelector('.name').textContent";
    let parts = page
        .each(&format!("#schematic .node {part}"), &format!("{owner} + ' ' + element.textContent"));
    parts.iter().filter_map(|it| Some(it.strip_prefix(&format!("{name} "))?.to_owned())).collect()
}

#[test]
fn a_flip_flop_is_drawn_at_both_of_its_ends() {
    let page = &mut report(&folder_with(COUNTER), "generate c.mvl");
    assert_eq!(symbol(page, "high", ".keyword"), ["DFF", "Q"]);
    assert_eq!(symbol(page, "high.next", ".keyword"), ["DFF", "D"]);
    assert_eq!(symbol(page, "low", ".keyword"), ["DFF", "Q", "OUT"]);
    assert_eq!(symbol(page, "step", ".keyword"), ["IN"]);
    assert_eq!(page.texts("#schematic .clock").len(), 4);
    pick_by_keyboard(page, "high/sa1");
    assert!(page.texts("#path li")[0].starts_with("DFF high "));
}

#[test]
fn flip_flops_latches_and_pins_of_a_library_have_its_names() {
    let folder = Folder::new();
    let (chip, cells) = (sample("chips/chip.v"), sample("chips/cells.lib"));
    folder.succeed(&["generate", &chip, "--cells", &cells, "--html", "r.html"]);
    let page = &mut Page::open(&folder.path("r.html"));
    page.click("#whole");
    for (name, cell, clocks) in [("y[0]", "RFF", 1), ("second", "SCANFF", 1), ("y[1]", "LAT", 0)] {
        for end in [name, &format!("{name}.next")] {
            assert_eq!(symbol(page, end, ".type"), [cell], "{end}");
            assert_eq!(symbol(page, end, ".clock").len(), clocks, "{end}");
        }
    }
    pick_by_keyboard(page, "y[3]/sa0");
    assert_eq!(page.text("#gate-kind"), "AOI21");
    assert_eq!(page.texts("#gate-pins small"), ["A:", "B:", "C:"]);
    assert_eq!(page.texts("#truth td").concat(), "10101000");
}

#[test]
fn a_table_shows_its_rows_and_the_two_that_are_in_play() {
    let folder = folder_with(COUNTER);
    folder.write("t.pat", "inputs: step on low high\n2120\n");
    let page = &mut report(&folder, "grade c.mvl t.pat");
    assert_eq!(symbol(page, "turned", ".face"), ["120"]);
    assert_eq!(symbol(page, "carry", ".face"), ["011", "111", "112"]);
    assert_eq!(symbol(page, "more", ".face"), ["012120201", "120201012", "201012120"]);

    pick_by_keyboard(page, "step@carry.2/sa0");
    assert_eq!(page.text("#gate-name"), "carry");
    assert_eq!(table(page, "#truth tbody"), ["0 0 1 1", "1 1 1 1", "2 1 1 2"]);
    assert_eq!(page.texts("#gate-pins li"), ["1: low 2", "2: step 2→0"]);
    let place = "`${element.parentElement.sectionRowIndex}${element.cellIndex - 1}`";
    assert_eq!(page.each("#truth [aria-current='true']", place), ["22"]);
    assert_eq!(page.each("#truth .differs", place), ["20"]);
    pick_by_keyboard(page, "step/sa0");
    assert_eq!(page.each("#gate", "String(element.hidden)"), ["true"]);
}

#[test]
fn a_large_table_is_cut_to_rows_that_hold_the_good_one_and_the_faulty_one() {
    let rows: String = (0..729_u32).map(|row| (row * row / 7 % 3).to_string()).collect();
    let folder = folder_with(&format!(
        "RADIX(3)\nINPUT(a, b, c, d, e, f)\nOUTPUT(y)\ny = TABLE[{rows}](a, b, c, d, e, f)\n"
    ));
    let page = &mut report(&folder, "generate c.mvl -o t.pat");
    assert_eq!(symbol(page, "y", ".keyword"), ["TABLE", "OUT"]);
    for input in ["a", "b", "f"] {
        pick_by_keyboard(page, &format!("{input}/sa1"));
        page.click("#path li:last-child button");
        assert_eq!(page.texts("#truth td").len(), 81);
        let row = pattern_number(page) - 1;
        let [_, good] = simulated(&folder, "c.mvl t.pat");
        let [_, faulty] = simulated(&folder, &format!("c.mvl t.pat --inject {input}/sa1"));
        assert_eq!(page.text("#truth [aria-current='true']"), good[row]);
        assert_eq!(page.text("#truth .differs"), faulty[row]);
    }
}

#[test]
fn long_names_keep_their_ends_and_stay_apart() {
    let names = ["accumulator/adder/digit1/half0/carry", "accumulator/adder/digit1/sum", "add/c"];
    let [carry, sum, short] = names;
    let folder = folder_with(&format!(
        "INPUT(\"{carry}\", \"{short}\")\nOUTPUT(\"{sum}\")\n\"{sum}\" = AND(\"{carry}\", \"{short}\")\n"
    ));
    let page = &mut report(&folder, "generate c.mvl");
    let lines =
        ["…mulator/adder/digit1/", "half0/carry", short, "accumulator/", "adder/digit1/sum"];
    assert_eq!(page.texts("#schematic .name tspan")[..5], lines);
    let overlaps =
        "String([...document.querySelectorAll('#schematic :is(.name, .body)')].some((other) => {
        const [a, b] = [element, other].map((it) => it.getBoundingClientRect());
        return other.parentElement !== element.parentElement
            && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    }))";
    assert_eq!(page.each("#schematic .name", overlaps), ["false"; 4]);
    let is_cut =
        page.each("#fault-rows button", "String(element.scrollWidth > element.clientWidth)");
    assert_eq!(is_cut, ["false"; 6]);
    pick_by_keyboard(page, &format!("{carry}/sa0"));
}
