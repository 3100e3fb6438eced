//! With `+observed=FILE`, a testbench writes what it saw as a pattern file for `diagnose`.

use std::fmt::Write;

use super::harness::Vectors;
use crate::Circuit;
use crate::format::patterns::comments;
use crate::format::words::quoted;
use crate::logic::Digits;

pub(super) const OPEN: &str = r#"    if ($value$plusargs("observed=%s", observed_name)) begin
      observed = $fopen(observed_name, "w");
      if (observed == 0) $fatal(1, "cannot write %0s", observed_name);
      write_header;
    end
"#;

pub(super) const CLOSE: &str = "    if (observed != 0) $fclose(observed);\n";

/// The function that gives the balanced digit of a value.
const BALANCED: &str = r#"  function [7:0] balanced(input [7:0] value);
    balanced = value === 0 ? "-" : value === 1 ? "0" : value === 2 ? "+" : "x";
  endfunction

"#;

/// A string literal, with nothing in it that a preprocessor would act on.
pub(super) fn string(text: &str) -> String {
    let byte = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b" _.:[]$-".contains(&byte) => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(byte).collect::<String>())
}

/// Whether a row needs more than `stimulus` and `response`.
fn has_arguments(circuit: &Circuit) -> bool {
    circuit.has_two_cycles() || circuit.has_unknown_nets()
}

/// The call that writes a row, in the task that checks it.
pub(super) fn call(circuit: &Circuit) -> &'static str {
    if has_arguments(circuit) { "write_row(pattern, expected)" } else { "write_row" }
}

fn text(text: &str) -> String {
    format!("      $fwrite(observed, \"%s\", {});\n", string(text))
}

/// The statements that write the head of the file.
pub(super) fn header(circuit: &Circuit) -> String {
    let name = |name: &str| text(&format!(" {}", quoted(name)));
    text(&(comments::held_line(circuit, '#') + "inputs:"))
        + &circuit.column_names().map(|column| name(&column)).collect::<String>()
        + &text("\noutputs:")
        + &circuit.output_names().map(name).collect::<String>()
        + &text(&format!("\n{}", comments::digits_line(circuit, circuit.digits())))
}

/// The tasks `write_header` and `write_row`.
pub(super) fn tasks(circuit: &Circuit, vectors: &Vectors) -> String {
    let header = header(circuit);
    let mut row = String::new();
    // By the end of two cycles, `stimulus` holds the second alone.
    let pattern = if circuit.has_two_cycles() { "pattern" } else { "stimulus" };
    for (column, radix) in vectors.columns.radices.iter().enumerate() {
        _ = writeln!(
            row,
            "      write_digit({}, {radix});",
            vectors.columns.slice(pattern, column)
        );
    }
    row += &text(" ");
    let has_unknown_nets = circuit.has_unknown_nets();
    for (output, radix) in vectors.outputs.radices.iter().enumerate() {
        let value = match vectors.response(output) {
            _ if circuit.is_masked(output) => "1'bx".to_owned(),
            // The source gives an unknown net some value, which no fault of the circuit explains.
            seen if has_unknown_nets => {
                format!("^{} === 1'bx ? 1'bx : {seen}", vectors.outputs.slice("expected", output))
            }
            seen => seen,
        };
        _ = writeln!(row, "      write_digit({value}, {radix});");
    }
    row += &text("\n");
    let (last_column, last_output) = (vectors.columns.high, vectors.outputs.high);
    let arguments = match has_arguments(circuit) {
        true => format!("(input [{last_column}:0] pattern, input [{last_output}:0] expected)"),
        false => String::new(),
    };
    let (function, trit) = match circuit.digits() {
        Digits::Balanced => (
            BALANCED,
            r#"if (radix == 3) $fwrite(observed, "%c", balanced(value));
    else "#,
        ),
        _ => ("", ""),
    };
    format!(
        r#"  reg [8*4096-1:0] observed_name;
  integer observed = 0;

{function}  task write_digit(input [7:0] value, input [7:0] radix);
    {trit}if (value < radix) $fwrite(observed, "%c", value + (value < 10 ? "0" : "a" - 8'd10));
    else $fwrite(observed, "x");
  endtask

  task write_header;
    begin
{header}    end
  endtask

  task write_row{arguments};
    begin
{row}    end
  endtask
"#
    )
}
