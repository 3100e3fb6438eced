//! The report, as a reader sees it in a browser.

use std::fmt::Write;

use serde_json::json;

use crate::chromium::Page;
use crate::common::{Folder, rows, sample};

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
    let number: usize = page.each("#pattern-number", "element.value")[0].parse().unwrap();
    let good = folder.json(&["simulate", "c.mvl", "t.pat"]);
    let faulty = folder.json(&["simulate", "c.mvl", "t.pat", "--inject", &fault]);
    assert_eq!(good["patterns"][number - 1], page.texts("#inputs b").concat());
    let [before, after] =
        [&good, &faulty].map(|run| run["responses"][number - 1].as_str().unwrap().chars());
    let reading = |(name, (good, faulty)): (&serde_json::Value, (char, char))| {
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
fn status_is_not_told_by_colour_alone_and_text_stands_out_in_light_and_dark() {
    const CONTRAST: &str = "{
        const luminance = (colour) => colour.match(/[\\d.]+/g).slice(0, 3)
            .map((part) => ((part / 255 + 0.055) / 1.055) ** 2.4)
            .reduce((sum, part, place) => sum + part * [0.2126, 0.7152, 0.0722][place], 0.05);
        const ground = (element) => {
            const colour = getComputedStyle(element).backgroundColor;
            return colour.startsWith('rgba') ? ground(element.parentElement) : colour;
        };
        const ratio = luminance(getComputedStyle(element).color) / luminance(ground(element));
        return String(Math.max(ratio, 1 / ratio));
    }";
    let page = &mut report(&folder_with(ABSORBER), "generate c.mvl");
    let dashes = ["detected", "untestable"].map(|status| {
        page.each(
            &format!("#schematic .{status} .wire"),
            "getComputedStyle(element).strokeDasharray",
        )
        .remove(0)
    });
    assert_ne!(dashes[0], dashes[1]);
    let grounds = ["light", "dark"].map(|scheme| {
        let features = json!([{ "name": "prefers-color-scheme", "value": scheme }]);
        page.call("Emulation.setEmulatedMedia", json!({ "features": features }));
        let ratios =
            page.each("body :is(h1, h2, p, dt, dd, th, td, li, b, bdi, small, span)", CONTRAST);
        // The least that WCAG asks for at level AA.
        assert!(
            ratios.len() > 100 && ratios.iter().all(|ratio| ratio.parse::<f64>().unwrap() >= 4.5),
            "{scheme}: {ratios:?}"
        );
        page.each("body", "getComputedStyle(element).backgroundColor")
    });
    assert_ne!(grounds[0], grounds[1]);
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
        for words in detected.into_iter().map(crate::common::words) {
            pick_by_keyboard(page, words[0]);
            check_against_simulate(page, &folder);
            assert!(page.text("#verdict").starts_with(&format!("Pattern {} detects it", words[2])));
            assert!(page.text("#picked-map").contains(" if "));
        }
    }
}

#[test]
fn a_diagnosis_opens_on_its_first_candidate() {
    let folder = folder_with(ABSORBER);
    folder.write("t.pat", "00\n01\n02\n10\n11\n12\n20\n21\n22\n");
    let pair = "f/sa1 + g/sa0";
    folder.succeed(&["simulate", "c.mvl", "t.pat", "--inject", pair, "-o", "seen.pat"]);
    let page = &mut report(&folder, "diagnose c.mvl seen.pat");
    let offered = page.texts("#candidates tbody tr:first-child button");
    assert!(offered.iter().any(|name| name == pair) && page.text("#picked") == offered[0]);
    assert!(page.text("#verdict").ends_with("That is what was observed."));
    assert_eq!(page.texts("#schematic .site").len(), 2);
    check_against_simulate(page, &folder);
    page.click("#candidates tbody tr:nth-child(2) button");
    assert!(
        page.text("#verdict").ends_with("The observed response differs from that at 1 output.")
    );
}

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

#[test]
fn names_stay_text() {
    let (input, output) = ("</script><i>&amp;", "<!--<u>'{{x}}");
    let circuit =
        format!("INPUT(\"{input}\")\nOUTPUT(\"{output}\")\n\"{output}\" = NOT(\"{input}\")\n");
    let folder = folder_with(&circuit);
    folder.write("<s>.mvl", circuit);
    folder.write("t.pat", "0 0\n1 0\n");
    let page = &mut report(&folder, "diagnose <s>.mvl t.pat");
    assert_eq!(page.text("h1 bdi"), "<s>.mvl");
    assert_eq!(page.texts("#candidates button"), [format!("{input}/sa1"), format!("{output}/sa0")]);
    pick_by_keyboard(page, &format!("{input}/sa0"));
    assert_eq!(page.texts("#path bdi"), [input, output]);
    assert_eq!(page.texts("#schematic .node title"), [input, output, output]);
    assert_eq!(page.text("#maps caption"), output);
    assert!(page.texts("i, u, s").is_empty());
}

#[test]
fn a_set_of_no_patterns_has_a_page_too() {
    let folder = folder_with(ABSORBER);
    folder.write("t.pat", "inputs: a b\n");
    let page = &mut report(&folder, "grade c.mvl t.pat");
    assert_eq!(page.text("#verdict"), "None of these patterns detects it.");
    assert_eq!(page.text("#curve-reading"), "0.00% after 0 patterns");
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
fn a_notebook_frame_shows_what_the_page_itself_shows() {
    const SHOWN: &str = "['#picked', '#outputs', '#schematic']
        .map((part) => document.querySelector(part).textContent)";
    let folder = folder_with(ABSORBER);
    folder.write("t.pat", "10\n21\n02\n");
    let mut page = report(&folder, "grade c.mvl t.pat");
    let expected = page.evaluate(SHOWN);
    assert!(expected.as_array().unwrap().iter().all(|text| text != ""));

    // Nothing can look into a sandboxed frame, so it has to tell.
    let tell = format!("<script>onload = () => parent.postMessage({SHOWN}, '*')</script>");
    folder.write("notebook.html", "<!doctype html><body>");
    let shown = Page::open(&folder.path("notebook.html")).evaluate(&format!(
        "new Promise((done) => {{
            onmessage = (message) => done(message.data);
            const frame = {{ sandbox: 'allow-scripts', srcdoc: {} }};
            document.body.append(Object.assign(document.createElement('iframe'), frame));
        }})",
        json!(folder.read("r.html") + &tell)
    ));
    assert_eq!(shown, expected);
}
