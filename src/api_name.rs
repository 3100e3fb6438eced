//! The parts of the API that errors, notes and reports tell the user to call or set.
//!
//! A message never spells such a name itself, because the right spelling depends on who reads it:
//! `ReadOptions::top` for a Rust program, a keyword in Python, and a flag for the command.

use std::fmt::{self, Display, Formatter};
use std::sync::{PoisonError, RwLock};

/// A function or option that a message names. It prints as Rust spells it, unless a front end has
/// called [`Self::spell_with`].
///
/// This serves the project's own front ends and is not supported API. It is exhaustive, so that a
/// front end that lacks a spelling does not compile.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum ApiName<'a> {
    Top,
    Libraries,
    BlackBox,
    SourceFormat,
    VerilogFormat,
    TieUndriven,
    SpiceRadix,
    Vdd,
    Supply,
    SpiceInputs,
    SpiceOutputs,
    DeviceFile,
    BalancedDigits,
    Lift,
    LiftWithBasis,
    GfBasis,
    InputNames,
    OutputNames,
    SetInput,
    SetInputTo(&'a str, u8),
    MaskOutput,
    FindScan,
    InsertScan,
    ScanEnable,
    ScanClock,
    ScanIn,
    ScanOut,
    TwoCycles,
    HoldInputs,
    DefectTables,
    WriteCircuit,
    WriteClockedVerilog,
    SourceDut,
    ConvertedDut,
    FaultModel,
    FaultList,
    AutoMethod,
    InputPairsMethod,
    StartFrom,
    IndistinguishableGroups,
    PairTries,
    NodeBudget,
    OneVector,
    DerivativeOutput(&'a str),
    Synthesize,
    SynthesizeAllenGivone,
    SynthesizeReedMuller,
    AllenGivoneForm,
    Observe,
    Expressions,
    ByPosition,
}

type Spelling = fn(ApiName, &mut Formatter) -> fmt::Result;

static FRONT_END: RwLock<Option<Spelling>> = RwLock::new(None);

impl ApiName<'_> {
    /// Sets the spelling for the whole process.
    pub fn spell_with(spelling: Spelling) {
        *FRONT_END.write().unwrap_or_else(PoisonError::into_inner) = Some(spelling);
    }

    fn spell_in_rust(self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Top => write!(f, "`ReadOptions::top`"),
            Self::Libraries => write!(f, "`ReadOptions::libraries`"),
            Self::BlackBox => write!(f, "`ReadOptions::black_boxes`"),
            Self::SourceFormat => write!(f, "`ReadOptions::format`"),
            Self::VerilogFormat => write!(f, "`SourceFormat::Verilog`"),
            Self::TieUndriven => write!(f, "`ReadOptions::tie_undriven`"),
            Self::SpiceRadix => write!(f, "`SpiceOptions::radix`"),
            Self::Vdd => write!(f, "`SpiceOptions::vdd`"),
            Self::Supply => write!(f, "`SpiceOptions::supplies`"),
            Self::SpiceInputs => write!(f, "`SpiceOptions::inputs`"),
            Self::SpiceOutputs => write!(f, "`SpiceOptions::outputs`"),
            Self::DeviceFile => write!(f, "`SpiceOptions::devices`"),
            Self::BalancedDigits => write!(f, "`Digits::Balanced`"),
            Self::Lift => write!(f, "`Circuit::lift`"),
            Self::LiftWithBasis => write!(f, "`Circuit::lift`"),
            Self::GfBasis => write!(f, "`Basis::Gf`"),
            Self::InputNames => write!(f, "`Circuit::input_names`"),
            Self::OutputNames => write!(f, "`Circuit::output_names`"),
            Self::SetInput => write!(f, "`Circuit::set_input`"),
            Self::SetInputTo(name, value) => {
                write!(f, "`Circuit::set_input({name:?}, &[{value}])`")
            }
            Self::MaskOutput => write!(f, "`Circuit::mask_output`"),
            Self::FindScan => write!(f, "`Circuit::find_scan`"),
            Self::InsertScan => write!(f, "`scan::insert`"),
            Self::ScanEnable => write!(f, "`ScanOptions::enables`"),
            Self::ScanClock => write!(f, "`ScanOptions::clocks`"),
            Self::ScanIn => write!(f, "`ScanOptions::inputs`"),
            Self::ScanOut => write!(f, "`ScanOptions::outputs`"),
            Self::TwoCycles => write!(f, "`Circuit::set_cycles`"),
            Self::HoldInputs => write!(f, "`Cycles::TwoWithInputsHeld`"),
            Self::DefectTables => write!(f, "`Circuit::read_defects`"),
            Self::WriteCircuit => write!(f, "`Circuit::write`"),
            Self::WriteClockedVerilog => write!(f, "`CircuitFormat::ClockedVerilog`"),
            Self::SourceDut => write!(f, "`Dut::Source`"),
            Self::ConvertedDut => write!(f, "`Dut::Converted`"),
            Self::FaultModel => write!(f, "`FaultModel`"),
            Self::FaultList => write!(f, "`FaultList::named`"),
            Self::AutoMethod => write!(f, "`Method::Auto`"),
            Self::InputPairsMethod => write!(f, "`Method::InputPairs`"),
            Self::StartFrom => write!(f, "`generate` with `Options::start_from`"),
            Self::IndistinguishableGroups => write!(f, "`TestSet::indistinguishable`"),
            Self::PairTries => write!(f, "`DiagnoseOptions::pair_tries`"),
            Self::NodeBudget => write!(f, "the `Budget`"),
            Self::OneVector => write!(f, "`Condition::one`"),
            Self::DerivativeOutput(name) => write!(f, "`Some({name:?})`"),
            Self::Synthesize => write!(f, "`synthesize`"),
            Self::SynthesizeAllenGivone => write!(f, "`synthesize` and `Form::AllenGivone`"),
            Self::SynthesizeReedMuller => write!(f, "`synthesize` and `Form::ReedMuller`"),
            Self::AllenGivoneForm => write!(f, "`Form::AllenGivone`"),
            Self::Observe => write!(f, "`SynthOptions::observe`"),
            Self::Expressions => write!(f, "`Synthesis::expressions`"),
            Self::ByPosition => write!(f, "`EquivOptions::by_position`"),
        }
    }
}

impl Display for ApiName<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let front_end = *FRONT_END.read().unwrap_or_else(PoisonError::into_inner);
        match front_end {
            Some(spell) => spell(*self, f),
            None => self.spell_in_rust(f),
        }
    }
}
