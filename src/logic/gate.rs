//! The kinds of gate and their keywords.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use super::{DONT_CARE, Radix, Vectors, digit, parse_digit, parse_value};
use crate::{Error, Result};

/// The most rows that a `TABLE` may have.
pub(crate) const MAX_TABLE_ROWS: usize = 1 << 24;

pub(crate) fn too_many_rows(table: &str) -> Error {
    Error::limit(format!("{table} would have more than {MAX_TABLE_ROWS} rows"))
        .with_help("split it into smaller gates")
}

/// A gate as a netlist names it. Below, `m` is the radix and `p` is `m - 1`.
///
/// It parses from its text in `.mvl`, such as `MIN` or `LITERAL[0,1]`, and prints as that.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Gate {
    /// A primary input or a flip-flop's output: no gate drives the net. Not supported API.
    #[doc(hidden)]
    Input,
    /// This value, from no inputs.
    Const(u8),
    /// Logic one (`vdd`): the greatest value at any radix, so it lifts to `p`. Not supported API.
    #[doc(hidden)]
    High,
    /// A value that patterns can neither set nor know, such as the output of a black box.
    Unknown,
    /// `x`.
    Buf,
    /// `p - x`.
    Not,
    /// The least input; AND at radix 2.
    Min,
    /// The greatest input; OR at radix 2.
    Max,
    /// `p - min`.
    Nmin,
    /// `p - max`.
    Nmax,
    /// `max(min(a, p - b), min(p - a, b))`, folded from the left.
    Xor,
    /// `p - xor`.
    Xnor,
    /// One value inside a window, and 0 outside.
    Literal {
        /// The least value in the window.
        low: u8,
        /// The greatest.
        high: u8,
        /// The value inside; `p` if there is none.
        value: Option<u8>,
    },
    /// `p` if `x` is 0, else 0.
    Nti,
    /// 0 if `x` is `p`, else `p`.
    Pti,
    /// `x` plus so much, mod `m`.
    Cycle(u8),
    /// `min + 1`, mod `m`.
    MinCycle,
    /// `max + 1`, mod `m`.
    MaxCycle,
    /// The sum mod `m`.
    Sum,
    /// The product mod `m`.
    Prod,
    /// The sum in the field of `m` elements.
    GfSum,
    /// The product in that field.
    GfProd,
    /// `1 - x` in the field. With the next four it lets lifting keep one gate for each gate.
    GfNot,
    /// `1 - a b` in the field.
    GfNand,
    /// `1 - (1 - a) (1 - b)` in the field.
    GfOr,
    /// `(1 - a) (1 - b)` in the field.
    GfNor,
    /// `1 - (a + b)` in the field.
    GfXnor,
    /// `min(a + b, p)`, folded.
    Tsum,
    /// `max(a + b - p, 0)`, folded.
    Tprod,
    /// 0 if `a > b`, 1 if they are equal, and 2 if `a < b`.
    Compare,
    /// The first input picks one of the others.
    Mux,
    /// One value a row, the first input most significant. Only synthesis accepts a
    /// [don't-care](crate::Patterns::DONT_CARE).
    Table(Arc<[u8]>),
}

impl Gate {
    /// The table of `function` over inputs of these radices.
    ///
    /// ```
    /// let carry = mvatpg::Gate::tabulate(&[3, 3], |x| (x[0] + x[1]) / 3)?;
    /// assert_eq!(carry.to_string(), "TABLE[000001011]");
    /// # Ok::<(), mvatpg::Error>(())
    /// ```
    pub fn tabulate(radices: &[usize], mut function: impl FnMut(&[u8]) -> u8) -> Result<Self> {
        let radices = radices.iter().map(|&radix| Radix::new(radix)).collect::<Result<Vec<_>>>()?;
        if Radix::vector_count(&radices).is_none_or(|rows| rows > MAX_TABLE_ROWS) {
            return Err(too_many_rows("TABLE"));
        }
        Ok(Self::Table(Vectors::over(&radices).map(|row| function(&row)).collect()))
    }

    pub(crate) fn not_known(keyword: &str) -> Error {
        let known = Self::PLAIN.map(|(name, _)| name).into_iter().chain(Self::PARAMETRIC);
        Error::new(format!("unknown gate `{keyword}`")).suggesting(
            keyword,
            known.chain(["DFF", "UNKNOWN"]),
            "use a gate such as MIN, MAX, NOT, BUF, SUM, MUX or LITERAL, or give its TABLE",
        )
    }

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
        Self::parse_with_rows(text, parse_digit)
    }

    fn parse_with_rows(text: &str, row: fn(char) -> Option<u8>) -> Option<Result<Self>> {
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
            let rows = inside.chars().filter(|c| !c.is_whitespace()).map(row);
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

    /// Its keyword in `.mvl`, without any parameters.
    pub fn keyword(&self) -> &'static str {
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

impl FromStr for Gate {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let is = |keyword: &str| keyword.eq_ignore_ascii_case(text);
        let row = |digit| if digit == '-' { Some(DONT_CARE) } else { parse_digit(digit) };
        Self::parse_with_rows(text, row).unwrap_or_else(|| match text {
            _ if is("UNKNOWN") => Ok(Self::Unknown),
            _ if is("DFF") => Err(Error::new("DFF is no gate").with_help("add it as a flip-flop")),
            _ if Self::PARAMETRIC.into_iter().any(is) => {
                Err(Error::new(format!("{text} takes parameters"))
                    .with_help("write it as in CONST[1], CYCLE[1], LITERAL[0,1] or TABLE[001 012]"))
            }
            _ => Err(Self::not_known(text)),
        })
    }
}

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
        let shown = |value| if value == DONT_CARE { '-' } else { digit(value) }.to_string();
        let digits: Vec<_> = parameters.into_iter().map(shown).collect();
        write!(f, "{}[{}]", self.keyword(), digits.join(separator))
    }
}
