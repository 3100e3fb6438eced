//! Ternary values as `-`, `0` and `+`.

use serde_json::json;

use super::schematic::symbol;
use super::*;

/// The second input of the counter is binary.
const PATTERN: &str = "inputs: step on low high\n2120\n";

#[test]
fn every_ternary_value_is_balanced_and_no_other() {
    let folder = folder_with(COUNTER);
    folder.write("t.pat", PATTERN);
    let page = &mut report(&folder, "grade c.mvl t.pat --faults all --balanced");
    let [_, responses] = simulated(&folder, "c.mvl t.pat");
    let response = responses[0].replace('0', "-").replace('1', "0").replace('2', "+");
    assert_eq!(pattern_digits(page), [format!("+1+-{response}")]);

    pick_by_keyboard(page, "step@carry.2/sa-");
    assert_eq!(page.text("#picked-map"), "always -");
    assert_eq!(page.texts("#inputs li"), ["step +", "on 1", "low +", "high -"]);
    assert_eq!(page.texts("#path li")[..2], ["branch step@carry.2 +→-", "TABLE carry +→0"]);
    assert_eq!(table(page, "#truth tbody"), ["- - 0 0", "0 0 0 0", "+ 0 0 +"]);
    assert_eq!(symbol(page, "carry", ".face"), ["-00", "000", "00+"]);
    assert_eq!(symbol(page, "least", ".keyword"), ["CONST", "[-]"]);
    assert_eq!(symbol(page, "top", ".keyword"), ["LITERAL", "[0,+,+]", "OUT"]);
    assert_eq!(
        page.texts("#maps table:first-child tbody th"),
        ["-0", "-1", "00", "01", "+0", "+1"]
    );
    let values = page.texts("#schematic .value, #outputs b, #maps td, #maps th");
    assert!(!values.concat().contains('2'));

    pick_by_keyboard(page, "sum/shift+1");
    assert_eq!(page.text("#picked-map"), "-→0, 0→+");
    pick_by_keyboard(page, "on/sa1");
    assert_eq!(page.text("#picked-map"), "always 1");
}

#[test]
fn an_address_or_a_search_may_spell_a_fault_either_way() {
    let folder = folder_with(COUNTER);
    for (flag, names) in [(" --balanced", ["sa-", "saz", "sa+"]), ("", ["sa0", "sa1", "sa2"])] {
        let page = &mut report(&folder, &format!("generate c.mvl{flag}"));
        let spellings = [("sa-", 0), ("saz", 1), ("sa+", 2), ("sa0", 0), ("sa%2B", 2), ("sa1", 1)];
        for (spelling, value) in spellings {
            page.evaluate(&format!(
                "new Promise((done) => {{
                    addEventListener('hashchange', () => done());
                    location.hash = {};
                }})",
                json!(format!("fault=sum/{spelling}"))
            ));
            assert_eq!(page.text("#picked"), format!("sum/{}", names[value]));
        }
        page.press("/");
        page.type_text("kept/sa2");
        page.press("Enter");
        assert_eq!(page.text("#picked"), format!("kept/{}", names[2]));
    }
}

#[test]
fn a_diagnosis_is_balanced_too() {
    let folder = folder_with(COUNTER);
    folder.write("t.pat", PATTERN);
    folder.succeed(&words("simulate c.mvl t.pat --inject sum/sa2 -o seen.pat"));
    let page = &mut report(&folder, "diagnose c.mvl seen.pat --balanced");
    assert!(page.texts("#candidates button").contains(&"sum/sa+".to_owned()));
    assert_eq!(table(page, "#value-rows"), ["1 low.next - + + ✓ explained"]);
    assert_eq!(page.each("#pattern-rows .differs", "element.title"), ["observed +"]);
    pick_by_keyboard(page, "sum/saz");
    assert_eq!(page.texts("#outputs li")[0], "low.next -→0, observed +");
}
