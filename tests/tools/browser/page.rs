//! The page as a whole: colours, the user's names, and where it can be shown.

use serde_json::json;

use super::*;
use crate::common::example;

#[test]
fn status_is_not_told_by_colour_alone_and_text_stands_out_in_light_and_dark() {
    let page = &mut report(&folder_with(ABSORBER), "generate c.mvl");
    let dashes = ["detected", "untestable"].map(|status| {
        page.each(
            &format!("#schematic .{status} .wire"),
            "getComputedStyle(element).strokeDasharray",
        )
        .remove(0)
    });
    assert_ne!(dashes[0], dashes[1]);
    check_contrast(page);

    let folder = folder_with(COUNTER);
    folder.succeed(&words("generate c.mvl -o t.pat"));
    folder.succeed(&words("simulate c.mvl t.pat --inject sum/sa0 -o seen.pat"));
    check_contrast(&mut report(&folder, "diagnose c.mvl seen.pat"));
}

fn check_contrast(page: &mut Page) {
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
    assert_eq!(page.texts("#pattern-columns th"), [input, output]);
    assert_eq!(page.texts("#value-rows .output"), [output]);
    page.click("#path li:last-child button");
    assert_eq!(page.texts("#gate bdi"), [output, input]);
    assert!(page.texts("i, u, s").is_empty());
}

#[test]
fn a_set_of_no_patterns_has_a_page_too() {
    let folder = folder_with(ABSORBER);
    folder.write("t.pat", "inputs: a b\n");
    let page = &mut report(&folder, "grade c.mvl t.pat");
    assert_eq!(page.text("#verdict"), "None of these patterns detects it.");
    assert_eq!(page.text("#curve-reading"), "0.00% after 0 patterns");
    assert_eq!(page.text("#pattern-pager span"), "No pattern is listed");
}

#[test]
fn a_circuit_of_modules_has_the_coverage_of_each_instance() {
    let folder = folder_with(ABSORBER);
    assert!(report(&folder, "generate c.mvl").texts("#instances").is_empty());
    let circuit = example("multiplier.mvl");
    let flags = words("--by-instance -o t.pat --html r.html");
    let summary = folder.succeed(&[&["generate", &circuit], &flags[..]].concat());
    let page = &mut Page::open(&folder.path("r.html"));
    let lines = summary.lines().skip_while(|line| !line.starts_with("instance"));
    let rows = lines.take_while(|line| !line.is_empty());
    let rows = rows.map(|line| Vec::from_iter(line.split_whitespace()).join(" "));
    assert_eq!(table(page, "#instances"), Vec::from_iter(rows));
    let scrolls = "String(element.scrollHeight > element.clientHeight)";
    assert_eq!(page.each("#instances > div", scrolls), ["true"]);
}

#[test]
fn a_notebook_frame_shows_what_the_page_itself_shows() {
    const SHOWN: &str = "['#picked', '#outputs', '#schematic', '#pattern-rows']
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
