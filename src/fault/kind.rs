//! The kinds of fault and their names.

use std::fmt;

use super::ValueMap;
use crate::logic::{Radix, digit, parse_digit};
use crate::{Error, Result};

/// The part of a fault's name after the slash.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum FaultKind {
    Stuck(u8),
    /// `t + r` where that is a value, else `t`.
    Shift(i8),
    /// `t` clamped to the window.
    Window {
        low: u8,
        high: u8,
    },
    Change {
        from: u8,
        to: u8,
    },
    /// The image of each value in turn.
    Map(Box<[u8]>),
}

impl FaultKind {
    /// The family's name, as `--faults` spells it.
    pub(crate) fn family(&self) -> &'static str {
        match self {
            Self::Stuck(_) => "stuck",
            Self::Shift(_) => "shift",
            Self::Window { .. } => "window",
            Self::Change { .. } => "change",
            Self::Map(_) => "map",
        }
    }

    /// The kind must [fit](Self::fits) the radix.
    pub(crate) fn map(&self, radix: Radix) -> ValueMap {
        ValueMap::new(radix, |t| match *self {
            Self::Stuck(value) => value,
            Self::Shift(by) => {
                t.checked_add_signed(by).filter(|&to| to <= radix.top()).unwrap_or(t)
            }
            Self::Window { low, high } => t.clamp(low, high),
            Self::Change { from, to } if t == from => to,
            Self::Change { .. } => t,
            Self::Map(ref values) => values[usize::from(t)],
        })
    }

    /// Whether this is a fault of a line with that radix: in range, and changing some value.
    pub(crate) fn fits(&self, radix: Radix) -> bool {
        let top = radix.top();
        match *self {
            Self::Stuck(value) => value <= top,
            Self::Shift(by) => (1..=top).contains(&by.unsigned_abs()),
            Self::Window { low, high } => low < high && high <= top && (low, high) != (0, top),
            Self::Change { from, to } => from != to && from.max(to) <= top,
            Self::Map(ref values) => {
                values.len() == radix.count()
                    && values.iter().all(|&value| value <= top)
                    && !values.iter().copied().eq(radix.values())
            }
        }
    }

    /// Reads a kind's name. A value is one digit, or a decimal number.
    pub(crate) fn parse(name: &str) -> Result<Self> {
        let value = |text: &str| match text.chars().collect::<Vec<_>>()[..] {
            [only] => parse_digit(only),
            _ => text.parse().ok().filter(|_| text.bytes().all(|byte| byte.is_ascii_digit())),
        };
        let pair = |text: &str| text.split_once('-').and_then(|(a, b)| value(a).zip(value(b)));
        let step = |text: &str| value(text).and_then(|step| i8::try_from(step).ok());
        let lower = name.to_ascii_lowercase();
        let after = |prefix| lower.strip_prefix(prefix);
        let kind = (after("sa").and_then(value).map(Self::Stuck))
            .or_else(|| after("shift+").and_then(step).map(Self::Shift))
            .or_else(|| after("shift-").and_then(step).map(|step| Self::Shift(-step)))
            .or_else(|| {
                after("window").and_then(pair).map(|(low, high)| Self::Window { low, high })
            })
            .or_else(|| after("change").and_then(pair).map(|(from, to)| Self::Change { from, to }))
            .or_else(|| {
                after("map")?.chars().map(parse_digit).collect::<Option<_>>().map(Self::Map)
            });
        kind.ok_or_else(|| {
            Error::new(format!("unknown fault kind `{name}`"))
                .with_help("kinds look like sa0, shift+1, window1-2, change2-3 or map0022")
        })
    }

    /// As [`Self::parse`], for a line of this radix.
    pub(crate) fn parse_for(name: &str, radix: Radix) -> Result<Self> {
        let kind = Self::parse(name)?;
        if kind.fits(radix) {
            return Ok(kind);
        }
        let help = match kind {
            Self::Map(_) => format!("a map has {radix} digits, and changes at least one value"),
            Self::Window { .. } => "a window has low < high, and is not the whole range".to_owned(),
            _ => format!("values run from 0 to {}, and a fault changes one", digit(radix.top())),
        };
        Err(Error::new(format!("`{name}` is out of range for a line of radix {radix}"))
            .with_help(help))
    }
}

impl fmt::Display for FaultKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Stuck(value) => write!(f, "sa{}", digit(value)),
            Self::Shift(by) => {
                write!(f, "shift{}{}", if by < 0 { '-' } else { '+' }, digit(by.unsigned_abs()))
            }
            Self::Window { low, high } => write!(f, "window{}-{}", digit(low), digit(high)),
            Self::Change { from, to } => write!(f, "change{}-{}", digit(from), digit(to)),
            Self::Map(ref values) => {
                write!(f, "map{}", values.iter().map(|&value| digit(value)).collect::<String>())
            }
        }
    }
}
