//! The part of a testbench that depends on what it tests.

use super::packing::{Packing, concatenation};
use crate::{Circuit, Cycles};

/// `stimulus` holds the circuit's inputs, and `response` is to hold its outputs.
pub(super) struct Vectors {
    pub(super) inputs: Packing,
    pub(super) outputs: Packing,
    /// A whole pattern: the inputs, and then any `.launch` columns.
    pub(super) columns: Packing,
}

impl Vectors {
    pub(super) fn of(circuit: &Circuit) -> Self {
        Self {
            inputs: Packing::of(circuit.input_radices().to_vec()),
            outputs: Packing::of(circuit.output_radices()),
            columns: Packing::of(circuit.column_radices()),
        }
    }

    /// The stimulus of each of two cycles. The second takes its state from the first's `response`.
    pub(super) fn stimuli(&self, circuit: &Circuit) -> [String; 2] {
        let inputs = circuit.input_count();
        let launch = if circuit.cycles() == Cycles::Two { inputs } else { 0 };
        let launch = self.columns.span("pattern", launch..launch + circuit.primary_inputs().len());
        let states = circuit.next_state_output(0)..circuit.output_count();
        let first = [self.columns.span("pattern", 0..inputs), None];
        [first, [launch, self.outputs.span("response", states)]]
            .map(|parts| concatenation(&parts.into_iter().flatten().collect::<Vec<_>>()))
    }

    pub(super) fn stimulus(&self, input: usize) -> String {
        self.inputs.slice("stimulus", input)
    }

    pub(super) fn response(&self, output: usize) -> String {
        self.outputs.slice("response", output)
    }
}

#[derive(Default)]
pub(super) struct Harness {
    /// What stands before the module.
    pub(super) preamble: String,
    /// These declare `response` and `dut`.
    pub(super) items: String,
    /// What runs before the first pattern.
    pub(super) setup: String,
    /// What runs once `stimulus` is set, after which `response` is ready.
    pub(super) statements: String,
    /// For two cycles, what runs after those, once the stimuli `first` and `second` are set. After
    /// it `response` is that of the second cycle, at speed.
    pub(super) launch: String,
}

/// The instance `dut`, with an expression for each port in their order.
pub(super) fn instance(module: &str, ports: &[(String, String)]) -> String {
    // Icarus Verilog takes a port name that starts with a star for the wildcard `.*`.
    let is_by_name = !ports.iter().any(|(name, _)| name.starts_with("\\*") || name.is_empty());
    let connection = |(name, outside): &(String, String)| match is_by_name {
        true => format!("    .{name}({outside})"),
        false => format!("    {outside}"),
    };
    format!(
        "  {module} dut (\n{}\n  );\n",
        ports.iter().map(connection).collect::<Vec<_>>().join(",\n")
    )
}
