//! Picking a fault, and the values that the page then shows.

use super::*;
use crate::common::{rows, sample};

#[test]
fn picking_a_fault_shows_its_pattern_its_path_and_its_tests_on_the_map() {
    let folder = folder_with(ABSORBER);
    folder.write("t.pat", "10\n21\n02\n");
    let page = &mut report(&folder, "grade c.mvl t.pat");
    let graded = folder.json(&["grade", "c.mvl", "t.pat"]);
    let counts = ["faults", "detected", "undetected"].map(|key| graded[key].to_string());
    assert_eq!(page.texts("#kinds td")[..3], counts);

    page.click("#search");
    page.type_text("next/");
    assert_eq!(page.texts("#fault-rows button"), ["next/sa0", "next/sa1", "next/sa2"]);
    page.click("#fault-rows tr:nth-child(2)");
    assert_eq!(page.text("#picked"), "next/sa1");
    assert_eq!(page.text("#verdict"), "Pattern 2 detects it at g.");
    assert_eq!(page.texts("#inputs li"), ["a 2", "b 1"]);
    assert_eq!(page.texts("#path li"), ["CYCLE next 2→1", "SUM g 1→0"]);
    assert_eq!(page.texts("#schematic .value.differs"), ["2→1", "1→0"]);
    assert_eq!(page.texts("#schematic .site").len(), 1);
    assert!(page.text("#curve-reading").ends_with("% after 2 patterns"));

    let map = ["1", "2→1", "0→1", "2", "0→2", "1→2", "0", "1→0", "2→0"];
    assert_eq!(page.texts("#maps table:nth-child(2) td"), map);
    assert_eq!(
        page.each("#maps table:nth-child(2) button", "element.title"),
        ["pattern 3", "pattern 1", "pattern 2"]
    );
    page.click("#next-test");
    assert_eq!(page.text("#verdict"), "Pattern 3 detects it at g.");
    page.click("#maps button[title='pattern 1']");
    assert_eq!(page.text("#verdict"), "Under pattern 1 no value changes.");
}

#[test]
fn the_keyboard_reaches_faults_and_filters() {
    let folder = folder_with(ABSORBER);
    let page = &mut report(&folder, "generate c.mvl --faults all -o t.pat --status s.txt");
    let statuses = folder.read("s.txt");
    let untestable: Vec<_> =
        rows(&statuses).iter().filter_map(|row| row.strip_suffix(" untestable")).collect();
    page.press("/");
    page.press("Tab");
    page.evaluate("document.activeElement.value = 'untestable'; document.activeElement.dispatchEvent(new Event('input'))");
    assert_eq!(page.text("#matches"), format!("{} of {}", untestable.len(), rows(&statuses).len()));
    page.press("Tab");
    page.press("Tab");
    for (key, fault) in [
        ("Enter", untestable[0]),
        ("ArrowDown", untestable[1]),
        ("End", untestable[untestable.len() - 1]),
    ] {
        page.press(key);
        assert_eq!(page.text("#picked"), fault);
        assert_eq!(page.text("#fault-rows :focus"), fault);
        assert!(page.text("#verdict").starts_with("Proved untestable"));
    }
}

#[test]
fn the_page_simulates_every_line_as_the_program_does() {
    let folder = folder_with(MEDLEY);
    let page = &mut report(&folder, "generate c.mvl --faults sa1,shift-1 -o t.pat --status s.txt");
    for row in rows(&folder.read("s.txt")) {
        let words: Vec<_> = row.split(' ').collect();
        pick_by_keyboard(page, words[0]);
        check_against_simulate(page, &folder);
        let verdict = words
            .get(2)
            .map_or("Proved untestable".to_owned(), |first| format!("Pattern {first} detects it"));
        assert!(page.text("#verdict").starts_with(&verdict), "{row}");
    }
    assert_eq!(
        page.each("#function", "String(element.hidden)"),
        ["true"],
        "five inputs have no map"
    );
}

#[test]
fn the_page_simulates_guards_two_cycles_and_unknown_values_as_the_program_does() {
    let folder =
        folder_with(&MEDLEY.replace("one = CONST[1]()", "any = UNKNOWN()\none = MIN(any, b)"));
    let lists = [
        "low/row321-0 field/TSUM picked/row100-3 a/wired-min:b one/wired-max:window q/dominated-by:a",
        "q/slow0-2 low/slow3-2 a@low.1/slow1-2 s/slow0-1 picked/slow2-0 one/slow0-1",
    ];
    for list in lists {
        folder.write("f.txt", list.replace(' ', "\n"));
        let page =
            &mut report(&folder, "generate c.mvl --fault-list f.txt -o t.pat --status s.txt");
        let statuses = folder.read("s.txt");
        let detected =
            Vec::from_iter(statuses.lines().skip(1).filter(|row| row.contains(" detected")));
        assert!(detected.len() >= 4, "{statuses}");
        for words in detected.into_iter().map(words) {
            pick_by_keyboard(page, words[0]);
            check_against_simulate(page, &folder);
            assert!(page.text("#verdict").starts_with(&format!("Pattern {} detects it", words[2])));
            assert!(page.text("#picked-map").contains(" if "));
        }
    }
}

#[test]
fn a_fault_of_a_library_netlist_shows_its_cell_its_reason_and_the_masks() {
    let folder = Folder::new();
    let (chip, cells) = (sample("chips/chip.v"), sample("chips/cells.lib"));
    folder.succeed(&["generate", &chip, "--cells", &cells, "--mask", "y[0]", "--html", "r.html"]);
    let page = &mut Page::open(&folder.path("r.html"));
    pick_by_keyboard(page, "a[0]@fixed.A/sa1");
    assert_eq!(page.text("#picked-pins"), "On fixed/A (PICK)");
    assert!(page.text("#verdict").contains("a tied value hides it"));
    pick_by_keyboard(page, "y[0]@out/sa1");
    let verdict = page.text("#verdict");
    assert!(verdict.contains("blocked") && !verdict.contains("detects it at"), "{verdict}");
}

#[test]
fn state_in_no_chain_is_unknown() {
    let folder = Folder::new();
    folder.write(
        "c.v",
        "module c (input clk, gate, a, b, output y, z);
            reg q, l;
            always @(posedge clk) q <= a ^ b;
            always @* if (gate) l = b;
            assign y = q & a;
            assign z = l | a;
        endmodule",
    );
    folder.succeed(&words("scan c.v -o s.v"));
    let page = &mut report(&folder, "generate s.v --scan -o t.pat");
    let [_, responses] = simulated(&folder, "s.v t.pat --scan");
    let names = strings(&folder.json(&words("simulate s.v t.pat --scan"))["outputs"]);
    let z = names.iter().position(|name| name == "z").unwrap();
    assert!(responses.iter().any(|response| &response[z..=z] == "x"));
    pick_by_keyboard(page, "y/sa0");
    for (row, response) in responses.iter().enumerate() {
        page.click(&format!("#pattern-rows tr:nth-child({})", row + 1));
        assert!(page.texts("#outputs li").contains(&format!("z {}", &response[z..=z])));
    }
}
