//! Scan chains: inserting them, and finding them.

mod find;
mod insert;

use serde_json::Value;

use crate::common::{Folder, sample};

/// A folder with the files of `tests/samples/scan`.
fn with_samples() -> Folder {
    let folder = Folder::new();
    for name in ["cells.v", "inverted.v", "domains.v", "edges.v", "unruly.v"] {
        folder.write(name, std::fs::read(sample(&format!("scan/{name}"))).unwrap());
    }
    folder
}

fn lengths(chains: &Value) -> Vec<usize> {
    let length = |chain: &Value| chain["flip_flops"].as_array().unwrap().len();
    chains.as_array().unwrap().iter().map(length).collect()
}
