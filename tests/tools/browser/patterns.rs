//! The table of patterns.

use std::fmt::Write;

use super::*;
use crate::common::rows;

/// The table has the names, the patterns and the responses that `simulate` gives with `flags`.
fn check_table(page: &mut Page, folder: &Folder, flags: &str) -> Vec<String> {
    let run = folder.json(&words(format!("simulate c.mvl t.pat {flags}").trim_end()));
    let names = [strings(&run["inputs"]), strings(&run["outputs"])].concat();
    assert_eq!(page.texts("#pattern-columns th"), names);
    let expected = strings(&run["patterns"]).into_iter().zip(strings(&run["responses"]));
    let expected = Vec::from_iter(expected.map(|(pattern, response)| pattern + &response));
    let shown = whole_table(page, "pattern");
    let digits = shown.iter().map(|row| words(row)[2..].concat());
    assert_eq!(Vec::from_iter(digits), expected);
    shown
}

#[test]
fn each_pattern_has_its_response_and_the_faults_that_it_detects_first() {
    let folder = folder_with(MEDLEY);
    let page = &mut report(&folder, "generate c.mvl --faults all,row -o t.pat --status s.txt");
    let shown = check_table(page, &folder, "");
    assert!(shown.len() > 12, "there is more than one page");
    let statuses = folder.read("s.txt");
    for (number, row) in (1..).zip(&shown) {
        let ending = format!(" detected {number}");
        let first = rows(&statuses).iter().filter(|row| row.ends_with(&ending)).count();
        assert!(row.starts_with(&format!("{number} {first} ")), "{row}");
    }
}

#[test]
fn two_cycles_dont_cares_masks_and_unknown_values_are_shown_as_in_a_file() {
    let folder =
        folder_with(&MEDLEY.replace("one = CONST[1]()", "any = UNKNOWN()\none = MIN(any, b)"));
    for (flags, constraints, groups) in [
        ("--keep-x", "", "inputs,state,outputs,next state"),
        ("--keep-x --faults transition", "", "inputs,state,launch,outputs,next state"),
        ("--faults transition", " --hold-inputs", "inputs,state,outputs,next state"),
        ("--keep-x", " --mask order --set s=1", "inputs,state,outputs,next state"),
    ] {
        let page = &mut report(&folder, &format!("generate c.mvl -o t.pat {flags}{constraints}"));
        let shown = check_table(page, &folder, constraints.trim_start());
        assert!(shown.concat().contains('x'), "{flags}");
        assert_eq!(page.texts("#pattern-groups th:not([hidden]) span").join(","), groups);
    }
}

#[test]
fn the_mouse_and_the_keyboard_pick_a_pattern() {
    let folder = folder_with(MEDLEY);
    let page = &mut report(&folder, "generate c.mvl --faults all,row -o t.pat");
    let count = simulated(&folder, "c.mvl t.pat")[0].len();
    pick_by_keyboard(page, "f/sa0");
    assert_eq!(page.text("#pattern-rows [aria-current='true']"), pattern_number(page).to_string());
    assert_eq!(page.each("#pattern-rows .differs", "element.title")[0], "0 with the picked fault");
    page.click("#column-search");
    page.press("Tab");
    for (key, number) in [("Home", 1), ("ArrowDown", 2), ("End", count), ("PageUp", count - 12)] {
        page.press(key);
        assert_eq!(pattern_number(page), number, "{key}");
        assert_eq!(page.text("#pattern-rows :focus"), number.to_string());
        check_against_simulate(page, &folder);
    }
    page.press("Home");
    page.click("#pattern-rows tr:nth-child(3) td:last-child");
    assert_eq!(pattern_number(page), 3);
}

#[test]
fn thousands_of_patterns_and_columns_are_reached_a_page_at_a_time() {
    const SIZE: usize = 2000;
    let mut circuit = "RADIX(3)\n".to_owned();
    (0..SIZE)
        .for_each(|n| writeln!(circuit, "INPUT(i{n})\nOUTPUT(o{n})\no{n} = NOT(i{n})").unwrap());
    let folder = folder_with(&circuit);
    let mut rng = fastrand::Rng::with_seed(1);
    let row = |_| String::from_iter((0..SIZE).map(|_| rng.digit(3))) + "\n";
    folder.write("t.pat", (0..SIZE).map(row).collect::<String>());
    let page = &mut report(&folder, "grade c.mvl t.pat");
    let [patterns, responses] = simulated(&folder, "c.mvl t.pat");
    assert!(page.texts("#patterns td").len() < 1000);

    let check = |page: &mut Page| {
        let (names, row) = (page.texts("#pattern-columns th"), SIZE - 1);
        let digit = |name: &String| {
            let at: usize = name[1..].parse().unwrap();
            &(if name.starts_with('i') { &patterns } else { &responses })[row][at..=at]
        };
        assert_eq!(pattern_digits(page).pop(), Some(names.iter().map(digit).collect()));
        names
    };
    page.click("#pattern-rows tr");
    page.press("End");
    let first = check(page);
    let room = first.len() / 2;
    assert_eq!([&first[0], &first[room]], ["i0", "o0"]);
    page.press("ArrowRight");
    assert_eq!(check(page)[0], format!("i{room}"));
    assert_eq!(page.text("#pattern-rows :focus"), SIZE.to_string());
    page.click("[aria-label='Earlier columns of outputs']");
    assert_eq!(check(page)[room], "o0");
    page.click("#column-search");
    page.type_text("1999 O1234");
    assert_eq!(check(page), ["i1999", "o1234", "o1999"]);
}
