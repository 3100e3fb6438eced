//! Sets for double faults on the benchmark circuits, against `grade`, which simulates every pair.

use crate::common::{Folder, corpus, count};

#[test]
fn no_pair_of_c432_is_masked_once_the_set_is_topped_up() {
    let (folder, circuit) = (Folder::new(), corpus("iscas85/c432.bench"));
    let result = folder.json(&["generate", &circuit, "--double-faults", "-o", "t.pat"]);
    let pairs = &result["double_faults"];
    assert_eq!((count(pairs, "pairs"), count(pairs, "aborted")), (864 * 862 / 2, 0));

    // `grade` pairs only the faults that are detected alone.
    let graded = folder.json(&["grade", &circuit, "t.pat", "--double-faults", "1000000"]);
    assert_eq!(graded["wrong_responses"], 0);
    assert_eq!(graded["double_faults"]["exhaustive"], true);
    assert_eq!(graded["double_faults"]["masked"], 0);
}
