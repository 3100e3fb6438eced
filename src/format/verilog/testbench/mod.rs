//! A testbench that applies patterns to the user's Verilog, or to the converted circuit, and checks
//! the responses.

mod converted;
mod forced;
mod harness;
mod launch;
mod observed;
mod packing;
mod serial;
mod source;
mod timing;
mod writer;

use std::fmt::Write;

use harness::{Harness, Vectors};

use super::write::{identifier, plain};
use crate::circuit::interface::Interface;
use crate::format::escape::title;
use crate::logic::Digits;
use crate::{ApiName, Circuit, Error, Patterns, Result};

/// The Verilog that a testbench fits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Dut {
    /// The file that the circuit was read from; through its scan chains, if those are used
    Source,
    /// The module that `convert` writes, in which flip-flops are ports
    Converted,
}

impl Dut {
    /// The source, if that is Verilog that was read with Liberty, Verilog models or black boxes,
    /// or if its [scan chains](Circuit::find_scan) are used.
    pub fn default_for(circuit: &Circuit) -> Self {
        let origin = &circuit.origin;
        let has_cells = origin.has_library || !origin.black_boxes.is_empty();
        let is_source = has_cells && origin.interface.is_some() || circuit.scan().is_some();
        if is_source { Self::Source } else { Self::Converted }
    }

    /// Whether a testbench of this kind runs with the file that the circuit was read from.
    /// That is not known for a circuit that is neither Verilog nor mapped to a library.
    pub fn fits_source(self, circuit: &Circuit) -> Option<bool> {
        if let (Some(scan), Self::Source) = (circuit.scan(), self) {
            return Some(scan.fits_source);
        }
        match (&circuit.origin.interface, self) {
            (None, _) => circuit.origin.has_library.then_some(false),
            (Some(Ok(source)), Self::Converted) => Some(converted::fits(circuit, source)),
            (Some(source), _) => Some(source.is_ok()),
        }
    }

    /// A note for the user, if the testbench for the `chosen` one, or else for the default, may
    /// fit other Verilog than they expect.
    pub fn caveat(chosen: Option<Self>, circuit: &Circuit) -> Option<String> {
        let misfits = |dut: Self| dut.fits_source(circuit) == Some(false);
        let note =
            |writer| format!("the testbench fits the Verilog that {writer} writes, not the source");
        if circuit.scan().is_some() && chosen != Some(Self::Converted) {
            return misfits(Self::Source).then(|| note(ApiName::WriteClockedVerilog));
        }
        (chosen.is_none() && misfits(Self::default_for(circuit))).then(|| {
            match (note(ApiName::WriteCircuit), misfits(Self::Source)) {
                (note, true) => note,
                (note, false) => format!("{note}; {} writes one that does", ApiName::SourceDut),
            }
        })
    }
}

fn interface(circuit: &Circuit) -> Result<&Interface> {
    let reason = match &circuit.origin.interface {
        Some(Ok(interface)) => return Ok(interface),
        Some(Err(error)) => error.message(),
        None => "it is not Verilog",
    };
    Err(Error::new(format!("no testbench can fit the source: {reason}")).with_help(format!(
        "use {} with the Verilog that {} writes, or test a synthesised netlist",
        ApiName::ConvertedDut,
        ApiName::WriteCircuit
    )))
}

pub(in crate::format) fn write(
    circuit: &Circuit,
    dut: Dut,
    patterns: &Patterns,
    responses: &Patterns,
) -> Result<String> {
    if let (Some(scan), Dut::Source) = (circuit.scan(), dut) {
        return Ok(serial::write(circuit, scan, patterns, responses));
    }
    let vectors = &Vectors::of(circuit);
    let Harness { preamble, items, setup, statements, launch } = match dut {
        Dut::Source => source::harness(circuit, interface(circuit)?, vectors, patterns.len())?,
        Dut::Converted => converted::harness(circuit, vectors, patterns.len())?,
    };
    let (stimuli, application) = if circuit.has_two_cycles() {
        let [first, second] = vectors.stimuli(circuit);
        let first = format!("      first = {first};\n      stimulus = first;\n{statements}");
        ("stimulus, first, second", format!("{first}      second = {second};\n{launch}"))
    } else {
        ("stimulus", format!("      stimulus = pattern;\n{statements}"))
    };
    let mut comparisons = String::new();
    for (output, name) in circuit.output_names().enumerate() {
        let name = plain(name).replace('%', "%%");
        let (seen, wanted) = (vectors.response(output), vectors.outputs.slice("expected", output));
        let (form, shown) = match circuit.net_digits(circuit.outputs()[output].net) {
            Digits::Balanced => ("%c", format!("balanced({seen}), balanced({wanted})")),
            _ => ("%0d", format!("{seen}, {wanted}")),
        };
        _ = writeln!(
            comparisons,
            "      if (^{wanted} !== 1'bx && {seen} !== {wanted})
        $display(\"pattern %0d: {name} is {form}, expected {form}\", number, {shown});"
        );
    }
    let mut checks = String::new();
    // A response holds for any value in place of an x, but a simulator would spread the x further.
    for (number, (pattern, response)) in
        (1..).zip(patterns.zero_filled().rows().zip(responses.rows()))
    {
        let (pattern, response) =
            (vectors.columns.literal(pattern), vectors.outputs.literal(response));
        _ = writeln!(checks, "    check({number}, {pattern}, {response});");
    }
    let (bench, count) = (identifier(&format!("{}_tb", title(circuit))), patterns.len());
    let [last_input, last_column, last_output] =
        [&vectors.inputs, &vectors.columns, &vectors.outputs].map(|it| it.high);
    let (tasks, open, close) = (observed::tasks(circuit, vectors), observed::OPEN, observed::CLOSE);
    let write_row = observed::call(circuit);
    Ok(format!(
        r#"// Prints PASS, or else each wrong output and FAIL. An expected x matches anything.
// With +observed=FILE it also writes what it saw, for `mvatpg diagnose`.
{preamble}module {bench};
  integer failures = 0;
  reg [{last_input}:0] {stimuli};
{items}
{tasks}
  task check(input integer number, input [{last_column}:0] pattern, input [{last_output}:0] expected);
    begin
{application}      if (observed != 0) {write_row};
      if ((response ^ expected) !== (expected ^ expected)) failures = failures + 1;
{comparisons}    end
  endtask

  initial begin
{open}{setup}{checks}{close}    if (failures != 0) $fatal(1, "FAIL: %0d of {count} patterns", failures);
    else $display("PASS: {count} patterns");
    $finish;
  end
endmodule
"#
    ))
}
