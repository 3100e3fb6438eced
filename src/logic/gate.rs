//! The kinds of gate and their keywords.

use std::sync::Arc;

/// A gate as a netlist names it. [`Function`](super::Function) binds it to radices.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Gate {
    /// A primary input or a flip-flop's output: no gate drives the net.
    Input,
    Const(u8),
    /// Logic one (`vdd`): the greatest value at any radix, so it lifts to `p`.
    High,
    /// A value that patterns can neither set nor know, such as the output of a black box.
    Unknown,
    Buf,
    Not,
    Min,
    Max,
    Nmin,
    Nmax,
    Xor,
    Xnor,
    /// `value`, or the greatest value if there is none, inside the window; 0 outside.
    Literal {
        low: u8,
        high: u8,
        value: Option<u8>,
    },
    Nti,
    Pti,
    Cycle(u8),
    MinCycle,
    MaxCycle,
    Sum,
    Prod,
    GfSum,
    GfProd,
    /// `1 - x` in the field. With the next four it lets `--basis gf` keep one gate for each gate.
    GfNot,
    GfNand,
    GfOr,
    GfNor,
    GfXnor,
    Tsum,
    Tprod,
    Compare,
    Mux,
    /// One value or `DONT_CARE` a row, the first input most significant.
    Table(Arc<[u8]>),
}

impl Gate {
    /// The gates without parameters, by keyword. A gate's own keyword stands before its aliases.
    pub(crate) const PLAIN: [(&'static str, Self); 31] = [
        ("MIN", Self::Min),
        ("MAX", Self::Max),
        ("NOT", Self::Not),
        ("NMIN", Self::Nmin),
        ("NMAX", Self::Nmax),
        ("BUF", Self::Buf),
        ("AND", Self::Min),
        ("OR", Self::Max),
        ("NAND", Self::Nmin),
        ("NOR", Self::Nmax),
        ("BUFF", Self::Buf),
        ("STI", Self::Not),
        ("XOR", Self::Xor),
        ("XNOR", Self::Xnor),
        ("NTI", Self::Nti),
        ("PTI", Self::Pti),
        ("MINCYCLE", Self::MinCycle),
        ("MAXCYCLE", Self::MaxCycle),
        ("SUM", Self::Sum),
        ("PROD", Self::Prod),
        ("GFSUM", Self::GfSum),
        ("GFPROD", Self::GfProd),
        ("GFNOT", Self::GfNot),
        ("GFNAND", Self::GfNand),
        ("GFOR", Self::GfOr),
        ("GFNOR", Self::GfNor),
        ("GFXNOR", Self::GfXnor),
        ("TSUM", Self::Tsum),
        ("TPROD", Self::Tprod),
        ("COMPARE", Self::Compare),
        ("MUX", Self::Mux),
    ];

    /// The keywords of the gates with parameters in brackets.
    pub(crate) const PARAMETRIC: [&'static str; 4] = ["CONST", "LITERAL", "CYCLE", "TABLE"];

    /// The gate without parameters that `keyword` names, in any case.
    pub(crate) fn plain(keyword: &str) -> Option<Self> {
        let table: &'static [_] = &Self::PLAIN;
        let named = table.iter().find(|(name, _)| name.eq_ignore_ascii_case(keyword));
        named.map(|(_, gate)| gate.clone())
    }

    /// For a gate that folds any number of inputs: the one that only folds them, and does not go
    /// on to invert or cycle the result.
    pub(crate) fn operator_alone(&self) -> Option<Self> {
        Some(match self {
            Self::Min | Self::Nmin | Self::MinCycle => Self::Min,
            Self::Max | Self::Nmax | Self::MaxCycle => Self::Max,
            Self::Xor | Self::Xnor => Self::Xor,
            Self::GfSum | Self::GfXnor => Self::GfSum,
            Self::GfProd | Self::GfNand => Self::GfProd,
            Self::GfOr | Self::GfNor => Self::GfOr,
            Self::Sum | Self::Prod | Self::Tsum | Self::Tprod => self.clone(),
            _ => return None,
        })
    }

    pub(crate) fn keyword(&self) -> &'static str {
        match self {
            Self::Input => "INPUT",
            Self::Unknown => "UNKNOWN",
            Self::Const(_) | Self::High => "CONST",
            Self::Literal { .. } => "LITERAL",
            Self::Cycle(_) => "CYCLE",
            Self::Table(_) => "TABLE",
            plain => {
                let table: &'static [_] = &Self::PLAIN;
                let named = table.iter().find(|(_, gate)| gate == plain);
                named.expect("every other gate is in the table").0
            }
        }
    }

    /// The keyword under which a report shows the gate: in a binary circuit, its Boolean one.
    pub(crate) fn display_name(&self, is_binary: bool) -> &'static str {
        match self {
            Self::Min if is_binary => "AND",
            Self::Max if is_binary => "OR",
            Self::Nmin if is_binary => "NAND",
            Self::Nmax if is_binary => "NOR",
            _ => self.keyword(),
        }
    }
}
