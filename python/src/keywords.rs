//! The Python spelling of each part of the API that the library's messages name.

use std::fmt::{self, Formatter};

use mvatpg::ApiName;

pub(crate) fn spell(name: ApiName, f: &mut Formatter) -> fmt::Result {
    let spelling = match name {
        ApiName::Top => "top=",
        ApiName::Libraries => "cells=",
        ApiName::BlackBox => "black_boxes=",
        ApiName::SourceFormat => "format=",
        ApiName::VerilogFormat => "format='verilog'",
        ApiName::TieUndriven => "tie_undriven=0",
        ApiName::SpiceRadix => "radix=",
        ApiName::Vdd => "vdd=",
        ApiName::Supply => "supplies=",
        ApiName::SpiceInputs => "inputs=",
        ApiName::SpiceOutputs => "outputs=",
        ApiName::DeviceFile => "devices=",
        ApiName::BalancedDigits => "digits='balanced'",
        ApiName::Lift => "radix=",
        ApiName::LiftWithBasis => "radix=` and `basis=",
        ApiName::GfBasis => "basis='gf'",
        ApiName::InputNames => "Circuit.inputs",
        ApiName::OutputNames => "Circuit.outputs",
        ApiName::SetInput => "Circuit.constrain(set=...)",
        ApiName::SetInputTo(name, value) => {
            &format!("Circuit.constrain(set={{{name:?}: {value}}})")
        }
        ApiName::MaskOutput => "Circuit.constrain(mask=...)",
        ApiName::FindScan => "Circuit.with_scan",
        ApiName::InsertScan => "mvatpg scan",
        ApiName::ScanEnable => "enables=",
        ApiName::ScanClock => "clocks=",
        ApiName::ScanIn => "inputs=",
        ApiName::ScanOut => "outputs=",
        ApiName::TwoCycles => "Circuit.constrain(cycles=2)",
        ApiName::HoldInputs => "Circuit.constrain(hold_inputs=True)",
        ApiName::DefectTables => "Circuit.with_defects",
        ApiName::WriteCircuit => "Circuit.write",
        ApiName::WriteClockedVerilog => "Circuit.to_text('clocked-verilog')",
        ApiName::SourceDut => "dut='source'",
        ApiName::ConvertedDut => "dut='converted'",
        ApiName::FaultModel => "faults=",
        ApiName::FaultList => "FaultList.named",
        ApiName::AutoMethod => "method='auto'",
        ApiName::InputPairsMethod => "method='input-pairs'",
        ApiName::StartFrom => "generate(start_from=...)",
        ApiName::IndistinguishableGroups => "TestSet.json",
        ApiName::PairTries => "pair_tries=",
        ApiName::NodeBudget => "node_budget=",
        ApiName::OneVector => "VectorSet.one",
        ApiName::DerivativeOutput(name) => &format!("output={name:?}"),
        ApiName::Synthesize => "synth",
        ApiName::SynthesizeAllenGivone => "synth(circuit, 'allen-givone')",
        ApiName::SynthesizeReedMuller => "synth(circuit, 'reed-muller')",
        ApiName::AllenGivoneForm => "form='allen-givone'",
        ApiName::Observe => "observe=True",
        ApiName::Expressions => "Synthesis.expressions",
        ApiName::ByPosition => "by_position=True",
    };
    write!(f, "`{spelling}`")
}
