//! A STIL file as it was parsed. A signal is its index in [`Program::signals`].

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::Error;

#[derive(Default)]
pub(super) struct Program<'a> {
    pub(super) signals: Vec<Signal>,
    pub(super) tables: FxHashMap<&'a str, Table>,
    pub(super) chains: Vec<Chain<'a>>,
    pub(super) procedures: FxHashMap<&'a str, Routine<'a>>,
    pub(super) macros: FxHashMap<&'a str, Routine<'a>>,
    /// The Pattern blocks, in the order in which they run.
    pub(super) patterns: Vec<Rc<[Statement<'a>]>>,
    /// Whether any routine has a Shift block.
    pub(super) has_shift: bool,
}

pub(super) struct Signal {
    pub(super) name: String,
    pub(super) kind: SignalKind,
    /// Short scan data is padded at its end, and not at its start.
    pub(super) is_scan_out: bool,
    pub(super) line: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum SignalKind {
    In,
    Out,
    InOut,
    /// A supply, or a signal that is no pin.
    Other,
}

/// By signal, the waveform of each of its characters.
pub(super) type Table = Vec<Vec<(u8, Waveform)>>;

/// What the events of one cycle come to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Waveform {
    pub(super) action: Action,
    /// When the level is driven or compared, or the first pulse starts. In seconds.
    pub(super) time: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Action {
    /// No level is driven, and none is compared.
    #[default]
    Idle,
    Drive(u8),
    Compare(u8),
    Pulse {
        rest: u8,
        count: u8,
    },
    /// Files define more waveforms than they use, so this is refused only in a vector.
    Unsupported(&'static str),
}

/// A `ScanChain` of ScanStructures.
pub(super) struct Chain<'a> {
    pub(super) name: &'a str,
    pub(super) length: Option<usize>,
    pub(super) input: Option<usize>,
    pub(super) output: Option<usize>,
    pub(super) line: usize,
}

/// A procedure or a macro.
pub(super) struct Routine<'a> {
    pub(super) body: Vec<Statement<'a>>,
    pub(super) has_shift: bool,
}

pub(super) struct Statement<'a> {
    pub(super) kind: StatementKind<'a>,
    pub(super) line: usize,
}

pub(super) enum StatementKind<'a> {
    Table(&'a str),
    Condition(Vec<Assignment>),
    Fixed(Vec<Assignment>),
    Vector(Vec<Assignment>),
    Call(&'a str, Vec<Assignment>),
    Macro(&'a str, Vec<Assignment>),
    Shift(Vec<Statement<'a>>),
    Loop(usize, Vec<Statement<'a>>),
}

/// Takes the next character that was passed for the signal.
pub(super) const NEXT: u8 = b'#';
/// Takes that character without using it up.
pub(super) const SAME: u8 = b'%';

pub(super) struct Assignment {
    pub(super) signals: Rc<[usize]>,
    /// A character for each signal. A call may pass several such rows.
    pub(super) data: Vec<u8>,
}

impl Assignment {
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, u8)> {
        self.signals.iter().copied().cycle().zip(self.data.iter().copied())
    }
}

pub(super) fn unsupported(construct: &str) -> Error {
    Error::new(format!("{construct} is not supported in STIL"))
        .with_help("have the tool that made the patterns write them without it")
}
