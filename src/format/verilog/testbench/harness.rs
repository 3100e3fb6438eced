//! The part of a testbench that depends on what it tests.

use super::packing::Packing;

/// `stimulus` holds the circuit's inputs, and `response` is to hold its outputs.
pub(super) struct Vectors {
    pub(super) inputs: Packing,
    pub(super) outputs: Packing,
}

impl Vectors {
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
