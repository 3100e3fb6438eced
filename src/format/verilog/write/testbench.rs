//! A testbench that applies patterns to the written module and checks its responses.

use std::fmt::Write;

use super::names::{Names, bit_count, identifier, plain};
use crate::format::escape::title;
use crate::logic::{DONT_CARE, Radix};
use crate::{Circuit, Patterns};

/// Simulators limit the length of a token, so longer literals are split.
const LITERAL_BITS: usize = 1024;

/// Values side by side in one vector, the first on the left.
struct Packing<'a> {
    radices: &'a [Radix],
    /// The bits of each value, as `high:low`.
    slices: Vec<String>,
    high: usize,
}

impl<'a> Packing<'a> {
    fn of(radices: &'a [Radix]) -> Self {
        let width: usize = radices.iter().map(|&radix| bit_count(radix)).sum();
        let mut low = width;
        let slice = |&radix: &Radix| {
            low -= bit_count(radix);
            format!("{}:{low}", low + bit_count(radix) - 1)
        };
        Self { radices, slices: radices.iter().map(slice).collect(), high: width.saturating_sub(1) }
    }

    fn literal(&self, row: &[u8]) -> String {
        let code = |(&value, &radix): (&u8, &Radix)| match value {
            DONT_CARE => "x".repeat(bit_count(radix)),
            _ => format!("{value:0width$b}", width = bit_count(radix)),
        };
        let bits: String = row.iter().zip(self.radices).map(code).collect();
        let part = |at: usize| {
            let part = &bits[at..bits.len().min(at + LITERAL_BITS)];
            format!("{}'b{part}", part.len())
        };
        match &(0..bits.len()).step_by(LITERAL_BITS).map(part).collect::<Vec<_>>()[..] {
            [] => "1'b0".to_owned(),
            [only] => only.clone(),
            parts => format!("{{{}}}", parts.join(", ")),
        }
    }
}

pub(in crate::format) fn write_testbench(
    circuit: &Circuit,
    patterns: &Patterns,
    responses: &Patterns,
) -> String {
    let output_radices = circuit.output_radices();
    let (inputs, outputs) = (Packing::of(circuit.input_radices()), Packing::of(&output_radices));
    let connections: Vec<_> = (Names::of(circuit).ports.iter())
        .map(|port| {
            let (vector, packing) =
                if port.is_input { ("stimulus", &inputs) } else { ("response", &outputs) };
            let slices = port.members.iter().map(|&at| format!("{vector}[{}]", packing.slices[at]));
            match &slices.collect::<Vec<_>>()[..] {
                [only] => format!("    .{}({only})", port.name),
                slices => format!("    .{}({{{}}})", port.name, slices.join(", ")),
            }
        })
        .collect();
    let mut comparisons = String::new();
    for (name, slice) in circuit.output_names().zip(&outputs.slices) {
        let (name, seen, wanted) = (
            plain(name).replace('%', "%%"),
            format!("response[{slice}]"),
            format!("expected[{slice}]"),
        );
        _ = writeln!(
            comparisons,
            "      if (^{wanted} !== 1'bx && {seen} !== {wanted})
        $display(\"pattern %0d: {name} is %0d, expected %0d\", number, {seen}, {wanted});"
        );
    }
    let mut checks = String::new();
    // A response holds for any value in place of an x, but a simulator would spread the x further.
    for (number, (pattern, response)) in
        (1..).zip(patterns.zero_filled().rows().zip(responses.rows()))
    {
        _ = writeln!(
            checks,
            "    check({number}, {}, {});",
            inputs.literal(pattern),
            outputs.literal(response)
        );
    }
    let (module, bench) =
        (identifier(title(circuit)), identifier(&format!("{}_tb", title(circuit))));
    let (connections, count) = (connections.join(",\n"), patterns.len());
    let (last_input, last_output) = (inputs.high, outputs.high);
    format!(
        r#"// Prints PASS, or else each wrong output and FAIL. An expected x matches anything.
module {bench};
  reg [{last_input}:0] stimulus;
  wire [{last_output}:0] response;
  integer failures = 0;

  {module} dut (
{connections}
  );

  task check(input integer number, input [{last_input}:0] pattern, input [{last_output}:0] expected);
    begin
      stimulus = pattern;
      #10;
      if ((response ^ expected) !== (expected ^ expected)) failures = failures + 1;
{comparisons}    end
  endtask

  initial begin
{checks}    if (failures != 0) $fatal(1, "FAIL: %0d of {count} patterns", failures);
    else $display("PASS: {count} patterns");
    $finish;
  end
endmodule
"#
    )
}
