//! The flag or command for each part of the API that the library's messages name.

use std::fmt::{self, Formatter};

use mvatpg::ApiName;

pub(crate) fn spell(name: ApiName, f: &mut Formatter) -> fmt::Result {
    match name {
        ApiName::Top => write!(f, "--top"),
        ApiName::Libraries => write!(f, "--cells"),
        ApiName::BlackBox => write!(f, "--black-box"),
        ApiName::SourceFormat => write!(f, "--read-as"),
        ApiName::VerilogFormat => write!(f, "--read-as verilog"),
        ApiName::TieUndriven => write!(f, "--tie-undriven 0"),
        ApiName::BalancedDigits => write!(f, "--digits balanced"),
        ApiName::Lift => write!(f, "--radix"),
        ApiName::LiftWithBasis => write!(f, "--radix and --basis"),
        ApiName::GfBasis => write!(f, "--basis gf"),
        ApiName::InputNames => write!(f, "`mvatpg info --json`"),
        ApiName::OutputNames => write!(f, "`mvatpg info --json`"),
        ApiName::SetInput => write!(f, "--set"),
        ApiName::SetInputTo(name, value) => write!(f, "--set {name}={value}"),
        ApiName::MaskOutput => write!(f, "--mask"),
        ApiName::FindScan => write!(f, "--scan"),
        ApiName::InsertScan => write!(f, "`mvatpg scan`"),
        ApiName::ScanEnable => write!(f, "--scan-enable"),
        ApiName::ScanClock => write!(f, "--scan-clock"),
        ApiName::ScanIn => write!(f, "--scan-in"),
        ApiName::ScanOut => write!(f, "--scan-out"),
        ApiName::TwoCycles => write!(f, "--faults transition"),
        ApiName::HoldInputs => write!(f, "--hold-inputs"),
        ApiName::DefectTables => write!(f, "--defects"),
        ApiName::WriteCircuit => write!(f, "`convert`"),
        ApiName::SourceDut => write!(f, "--dut source"),
        ApiName::ConvertedDut => write!(f, "--dut converted"),
        ApiName::FaultModel => write!(f, "--faults"),
        ApiName::FaultList => write!(f, "--fault-list"),
        ApiName::AutoMethod => write!(f, "--method auto"),
        ApiName::InputPairsMethod => write!(f, "--method input-pairs"),
        ApiName::StartFrom => write!(f, "`generate --from`"),
        ApiName::IndistinguishableGroups => write!(f, "--json"),
        ApiName::PairTries => write!(f, "--pair-tries"),
        ApiName::NodeBudget => write!(f, "--node-budget"),
        ApiName::OneVector => write!(f, "--one"),
        ApiName::DerivativeOutput(name) => write!(f, "--output {name}"),
        ApiName::Synthesize => write!(f, "`mvatpg synth`"),
        ApiName::SynthesizeAllenGivone => write!(f, "`mvatpg synth --form allen-givone`"),
        ApiName::SynthesizeReedMuller => write!(f, "`mvatpg synth --form reed-muller`"),
        ApiName::AllenGivoneForm => write!(f, "--form allen-givone"),
        ApiName::Observe => write!(f, "--observe"),
        ApiName::Expressions => write!(f, "--json"),
        ApiName::ByPosition => write!(f, "--by-position"),
    }
}
