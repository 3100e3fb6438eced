//! With `+observed=FILE`, a testbench writes what it saw as a pattern file for `diagnose`.

use std::fmt::Write;

use super::harness::Vectors;
use crate::Circuit;
use crate::format::words::quoted;

pub(super) const OPEN: &str = r#"    if ($value$plusargs("observed=%s", observed_name)) begin
      observed = $fopen(observed_name, "w");
      if (observed == 0) $fatal(1, "cannot write %0s", observed_name);
      write_header;
    end
"#;

pub(super) const CLOSE: &str = "    if (observed != 0) $fclose(observed);\n";

/// A string literal, with nothing in it that a preprocessor would act on.
fn string(text: &str) -> String {
    let byte = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b" _.:[]$-".contains(&byte) => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(byte).collect::<String>())
}

/// The tasks `write_header` and `write_row`.
pub(super) fn tasks(circuit: &Circuit, vectors: &Vectors) -> String {
    let text = |text: &str| format!("      $fwrite(observed, \"%s\", {});\n", string(text));
    let name = |name| text(&format!(" {}", quoted(name)));
    let header = text("inputs:")
        + &circuit.input_names().map(name).collect::<String>()
        + &text("\noutputs:")
        + &circuit.output_names().map(name).collect::<String>()
        + &text("\n");
    let mut row = String::new();
    for (input, radix) in vectors.inputs.radices.iter().enumerate() {
        _ = writeln!(row, "      write_digit({}, {radix});", vectors.stimulus(input));
    }
    row += &text(" ");
    for (output, radix) in vectors.outputs.radices.iter().enumerate() {
        let value =
            if circuit.is_masked(output) { "1'bx".into() } else { vectors.response(output) };
        _ = writeln!(row, "      write_digit({value}, {radix});");
    }
    row += &text("\n");
    format!(
        r#"  reg [8*4096-1:0] observed_name;
  integer observed = 0;

  task write_digit(input [7:0] value, input [7:0] radix);
    if (value < radix) $fwrite(observed, "%c", value + (value < 10 ? "0" : "a" - 8'd10));
    else $fwrite(observed, "x");
  endtask

  task write_header;
    begin
{header}    end
  endtask

  task write_row;
    begin
{row}    end
  endtask
"#
    )
}
