//! The candidates of a diagnosis, and the observed values beside them.

use super::*;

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

/// The rows that the table of observed values should have with `fault` picked.
fn wrong_values(folder: &Folder, fault: &str) -> Vec<String> {
    let names = strings(&folder.json(&words("simulate c.mvl t.pat"))["outputs"]);
    let [good, seen, own] = ["", " --inject sum/shift+1", &format!(" --inject {fault}")]
        .map(|injected| simulated(folder, &format!("c.mvl t.pat{injected}"))[1].clone());
    let mut rows = Vec::new();
    for row in 0..good.len() {
        for (at, name) in names.iter().enumerate() {
            let [good, seen, own] = [&good, &seen, &own].map(|responses| &responses[row][at..=at]);
            let fit = if own == seen { "✓ explained" } else { "✗ unexplained" };
            if good != seen {
                rows.push(format!("{} {name} {good} {seen} {own} {fit}", row + 1));
            }
        }
    }
    rows
}

#[test]
fn each_wrong_value_is_listed_with_what_the_picked_candidate_makes_of_it() {
    let folder = folder_with(COUNTER);
    let vector = |at: usize| format!("{}{}{}{}\n", at % 3, at / 27, at / 3 % 3, at / 9 % 3);
    folder.write("t.pat", (0..54).map(vector).collect::<String>());
    folder.succeed(&words("simulate c.mvl t.pat --inject sum/shift+1 -o seen.pat"));
    let page = &mut report(&folder, "diagnose c.mvl seen.pat --faults all");
    let diagnosis = folder.json(&words("diagnose c.mvl seen.pat --faults all"));
    let candidates = diagnosis["candidates"].as_array().unwrap();
    assert!(candidates.len() > 3);
    for (rank, candidate) in candidates.iter().enumerate().take(4) {
        page.click(&format!("#candidates tbody tr:nth-child({}) button", rank + 1));
        let (fault, rows) = (page.text("#picked"), whole_table(page, "value"));
        assert_eq!(rows, wrong_values(&folder, &fault), "{fault}");
        let explained = rows.iter().filter(|row| row.contains('✓')).count();
        assert_eq!(candidate["explained_values"], explained);
        let summary = format!("{fault} explains {explained} of 36 wrong values");
        assert!(page.text("#observed-key").starts_with(&summary));
    }

    page.click("#value-rows tr:nth-child(2)");
    page.press("ArrowDown");
    assert_eq!(page.text("#value-rows :focus"), pattern_number(page).to_string());
    assert_eq!(page.text("#value-rows tr:nth-child(3) button"), page.text("#value-rows :focus"));
    assert_eq!(page.text("#gate-name"), "sum");
    let marked = "#pattern-rows tr:has([aria-current='true']) .differs";
    let seen = page.text("#value-rows tr:nth-child(3) td:nth-child(4)");
    assert_eq!(page.each(marked, "element.title"), [format!("observed {seen}")]);
}

#[test]
fn a_fault_on_a_scan_chain_is_not_judged_by_its_capture_alone() {
    let folder = folder_with("INPUT(a, b)\nOUTPUT(y)\np = DFF(a)\nq = DFF(b)\ny = XOR(p, q)\n");
    folder.succeed(&words("scan c.mvl -o s.v"));
    folder.succeed(&words("generate s.v --scan -o t.pat"));
    // With the last cell stuck at 0, that is all that ever comes out of the chain.
    let run = folder.json(&words("simulate s.v t.pat --scan --inject q/sa0"));
    let outputs = strings(&run["outputs"]);
    let unloaded =
        |(digit, name): (char, &String)| if name.ends_with(".next") { '0' } else { digit };
    let row = |(pattern, response): (String, String)| {
        format!("{pattern} {}\n", String::from_iter(response.chars().zip(&outputs).map(unloaded)))
    };
    let rows = strings(&run["patterns"]).into_iter().zip(strings(&run["responses"]));
    folder.write("seen.pat", rows.map(row).collect::<String>());
    let page = &mut report(&folder, "diagnose s.v seen.pat --scan");
    assert_eq!(page.text("#picked"), "q/sa0");
    assert!(page.text("#verdict").ends_with("which the values here leave out."));
    let rows = whole_table(page, "value");
    assert!(rows.iter().any(|row| row.contains("p.next")));
    assert!(rows.iter().all(|row| row.ends_with("✓ explained")), "{rows:?}");
}

#[test]
fn values_that_were_not_observed_or_are_masked_are_not_wrong() {
    let folder = folder_with(ABSORBER);
    // The good responses are 01, 12 and 20, as the x is applied as 0.
    folder.write("seen.pat", "00 x2\n1x 00\n20 20\n");
    folder.run(&words("diagnose c.mvl seen.pat --html r.html"));
    let heads = |page: &mut Page| {
        Vec::from_iter(table(page, "#value-rows").iter().map(|row| row[..7].to_owned()))
    };
    assert_eq!(heads(&mut Page::open(&folder.path("r.html"))), ["1 g 1 2", "2 f 1 0", "2 g 2 0"]);
    folder.run(&words("diagnose c.mvl seen.pat --mask g --html r.html"));
    assert_eq!(heads(&mut Page::open(&folder.path("r.html"))), ["2 f 1 0"]);

    folder.write("seen.pat", "00 01\n");
    assert!(report(&folder, "diagnose c.mvl seen.pat").texts("#observed").is_empty());
}
