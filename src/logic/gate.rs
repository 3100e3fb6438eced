//! The kinds of gate and their keywords.

use std::fmt;
use std::sync::Arc;

use super::{DONT_CARE, digit, parse_digit, parse_value};
use crate::{Error, Result};

/// A gate as a netlist names it. [`Function`](super::Function) binds it to radices.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

    /// `CONST`, `CYCLE` or `LITERAL`, in any case, with what stands in its brackets.
    pub(crate) fn with_parameters(keyword: &str, list: &[impl AsRef<str>]) -> Result<Self> {
        let value = |at: usize| {
            let text = list[at].as_ref();
            parse_value(text).ok_or_else(|| {
                Error::new(format!("value `{text}` in {keyword} is out of range"))
                    .with_help("a value is one digit (0-9, a-v) or a number from 0 to 31")
            })
        };
        let is = |known: &str| keyword.eq_ignore_ascii_case(known);
        Ok(match list.len() {
            1 if is("CONST") => Self::Const(value(0)?),
            1 if is("CYCLE") => Self::Cycle(value(0)?),
            count @ 2..=3 if is("LITERAL") => Self::Literal {
                low: value(0)?,
                high: value(1)?,
                value: (count == 3).then(|| value(2)).transpose()?,
            },
            count => {
                return Err(Error::new(format!("{keyword} cannot take {count} parameters"))
                    .with_help(
                        "write CONST[k](), CYCLE[r](x), LITERAL[a,b](x) or LITERAL[a,b,k](x)",
                    ));
            }
        })
    }

    /// A gate without its inputs, as in `TSUM` or `TABLE[001 012]`. None unless the text starts
    /// with a gate's keyword.
    pub(crate) fn parse(text: &str) -> Option<Result<Self>> {
        let Some((keyword, rest)) = text.split_once('[') else { return Self::plain(text).map(Ok) };
        let keyword = Self::PARAMETRIC.into_iter().find(|it| it.eq_ignore_ascii_case(keyword))?;
        let malformed = || {
            Error::new(format!("`{text}` is not a gate"))
                .with_help("write it as in CYCLE[1], LITERAL[0,1] or TABLE[001 012]")
        };
        Some(rest.strip_suffix(']').ok_or_else(malformed).and_then(|inside| {
            if keyword != "TABLE" {
                let list: Vec<_> = inside.split(',').map(str::trim).collect();
                return Self::with_parameters(keyword, &list);
            }
            let rows = inside.chars().filter(|c| !c.is_whitespace()).map(parse_digit);
            rows.collect::<Option<_>>().map(Self::Table).ok_or_else(malformed)
        }))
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

    /// The same gate with 0 for each don't-care of its table.
    pub(crate) fn zero_filled(&self) -> Self {
        let Self::Table(rows) = self else { return self.clone() };
        Self::Table(rows.iter().map(|&row| if row == DONT_CARE { 0 } else { row }).collect())
    }

    /// The binary table that is 1 where `rows` has a don't-care.
    pub(crate) fn dont_care_flag(rows: &[u8]) -> Self {
        Self::Table(rows.iter().map(|&row| u8::from(row == DONT_CARE)).collect())
    }
}

/// As [`Gate::parse`] reads it.
impl fmt::Display for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (parameters, separator) = match *self {
            Self::Const(value) | Self::Cycle(value) => (vec![value], ""),
            Self::Literal { low, high, value } => {
                ([low, high].into_iter().chain(value).collect(), ",")
            }
            Self::Table(ref rows) => (rows.to_vec(), ""),
            _ => return f.write_str(self.keyword()),
        };
        let digits: Vec<_> = parameters.into_iter().map(|value| digit(value).to_string()).collect();
        write!(f, "{}[{}]", self.keyword(), digits.join(separator))
    }
}
