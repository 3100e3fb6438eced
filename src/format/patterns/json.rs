//! Patterns as one JSON object, with the keys that `simulate --json` prints.

use serde::{Deserialize, Serialize};

use super::columns::Columns;
use super::{Digits, PatternFile, cycles};
use crate::{Circuit, Error, Patterns, Result};

#[derive(Serialize, Deserialize)]
struct Object {
    inputs: Option<Vec<String>>,
    outputs: Option<Vec<String>>,
    balanced: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hold_inputs: Option<bool>,
    patterns: Vec<String>,
    responses: Option<Vec<String>>,
}

pub(super) fn read(text: &str, columns: &mut Columns, digits: Digits) -> Result<()> {
    let object: Object = serde_json::from_str(text).map_err(|error| {
        Error::new(format!("the JSON does not hold patterns: {error}"))
            .with_help(r#"write {"inputs": ["a", "b"], "patterns": ["01", "20"]}"#)
            .at_line(error.line())
            .caused_by(error)
    })?;
    if object.hold_inputs == Some(true) {
        columns.hold_inputs()?;
    }
    object.inputs.map(|names| columns.name_inputs(&names)).transpose()?;
    object.outputs.map(|names| columns.name_outputs(&names)).transpose()?;
    columns.digits = match object.balanced {
        Some(true) => Digits::Balanced,
        Some(false) => Digits::Plain,
        None => digits,
    };
    let responses = object.responses.unwrap_or_else(|| vec![String::new(); object.patterns.len()]);
    if responses.len() != object.patterns.len() {
        return Err(Error::new("there is not one response for each pattern"));
    }
    for (number, (pattern, response)) in (1..).zip(object.patterns.iter().zip(&responses)) {
        let [pattern, response]: [Vec<_>; 2] = [pattern, response].map(|row| row.chars().collect());
        columns.push(&pattern, &response).map_err(|error| {
            Error::new(format!("pattern {number}: {}", error.message()))
                .with_help(error.help().unwrap_or_default())
        })?;
    }
    Ok(())
}

pub(super) fn write(file: &PatternFile, circuit: &Circuit, digits: Digits) -> String {
    let rows = |rows: &Patterns, radices| rows.rows().map(|row| digits.row(row, radices)).collect();
    let (column_radices, output_radices) = (circuit.column_radices(), circuit.output_radices());
    let object = Object {
        inputs: Some(circuit.column_names().map(String::from).collect()),
        outputs: Some(circuit.output_names().map(str::to_owned).collect()),
        balanced: Some(digits == Digits::Balanced),
        hold_inputs: cycles::holds_inputs(circuit).then_some(true),
        patterns: rows(&file.patterns, &column_radices),
        responses: file.responses.as_ref().map(|responses| rows(responses, &output_radices)),
    };
    format!("{:#}\n", serde_json::json!(object))
}
