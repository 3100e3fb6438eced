//! The kinds of fault and their names.

use std::fmt;
use std::sync::Arc;

use super::{Behaviour, ValueMap};
use crate::circuit::{Circuit, Line, NamedDefect};
use crate::logic::{BALANCED_ZERO, Digits, Gate, Radix, digit, parse_digit};
use crate::pattern::digits;
use crate::switch::Defect;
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
    /// With these inputs, the gate that drives the line gives `value`.
    Row {
        inputs: Box<[u8]>,
        value: u8,
    },
    /// The gate that drives the line computes this instead.
    Function(Gate),
    /// The line carries `from` in the first cycle, and is still seen so when it should carry `to`.
    Slow {
        from: u8,
        to: u8,
    },
    /// The line is shorted to the net `other`, which has this `name`.
    Bridge {
        wiring: Wiring,
        other: Line,
        name: Arc<str>,
    },
    /// A defect from the user's tables, of the cell or gate that drives the line.
    Defect {
        takes_two_cycles: bool,
        name: Arc<str>,
    },
    /// A defect of the transistor with this index in the stage or cell that drives the line.
    Transistor {
        defect: Defect,
        index: u32,
    },
}

/// What two shorted nets carry.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Wiring {
    /// Both have the value of the other net.
    Dominated,
    /// Both have the lesser of their values.
    Min,
    /// Both have the greater.
    Max,
}

impl Wiring {
    pub(crate) const ALL: [Self; 3] = [Self::Dominated, Self::Min, Self::Max];

    /// What stands before the other net in a fault's name.
    pub(crate) fn prefix(self) -> &'static str {
        match self {
            Self::Dominated => "dominated-by:",
            Self::Min => "wired-min:",
            Self::Max => "wired-max:",
        }
    }
}

/// What stands before the name of a defect in that of its fault.
pub(super) const DEFECT_PREFIX: &str = "defect:";

impl FaultKind {
    /// The family's name, as `--faults` spells it.
    pub(crate) fn family(&self) -> &'static str {
        match self {
            Self::Stuck(_) => "stuck",
            Self::Shift(_) => "shift",
            Self::Window { .. } => "window",
            Self::Change { .. } => "change",
            Self::Map(_) => "map",
            Self::Row { .. } => "row",
            Self::Function(_) => "function",
            Self::Slow { .. } => "transition",
            Self::Bridge { .. } => "bridge",
            Self::Defect { takes_two_cycles: false, .. } => "static-defect",
            Self::Defect { takes_two_cycles: true, .. } => "dynamic-defect",
            Self::Transistor { defect, .. } => defect.name(),
        }
    }

    /// The name under which reports count it. That leaves out the row, the parameters of a gate and
    /// the other net of a bridge, so that there are no more names in a larger circuit.
    pub(crate) fn single_kind(&self, behaviour: &Behaviour, digits: Digits) -> String {
        match self {
            Self::Row { .. } => self.family().to_owned(),
            Self::Function(gate) => gate.keyword().to_owned(),
            Self::Bridge { wiring, .. } => wiring.prefix().trim_end_matches(':').to_owned(),
            _ => self.name_with_behaviour(behaviour, digits),
        }
    }

    pub(crate) fn of_defect(defect: &NamedDefect) -> Self {
        Self::Defect { takes_two_cycles: defect.takes_two_cycles, name: Arc::clone(&defect.name) }
    }

    /// The name of the fault of this kind on `line`.
    pub(crate) fn name_on(&self, circuit: &Circuit, line: Line) -> String {
        match *self {
            Self::Transistor { index, .. } => {
                format!("{}/{self}", circuit.switch_level.sites[&line].name(index))
            }
            _ => {
                let kind = self.name_in_digits(circuit.line_digits(line));
                format!("{}/{kind}", circuit.line_name(line))
            }
        }
    }

    /// Its name wherever it has this behaviour, in a circuit that shows `digits`.
    pub(crate) fn name_with_behaviour(&self, behaviour: &Behaviour, digits: Digits) -> String {
        self.name_in_digits(
            behaviour.map().map_or(Digits::Plain, |it| digits.at_radix(it.values().len())),
        )
    }

    /// Its name on a line that shows those digits. Only stuck-at faults have a balanced one.
    pub(super) fn name_in_digits(&self, digits: Digits) -> String {
        match (self, digits) {
            (Self::Stuck(1), Digits::Balanced) => format!("sa{BALANCED_ZERO}"),
            (&Self::Stuck(value), digits) => format!("sa{}", digits.symbol(value)),
            _ => self.to_string(),
        }
    }

    /// `sa-`, `saz` or `sa+`, which only a ternary line has. `sa0` is always the least value.
    pub(crate) fn balanced(name: &str) -> Option<Self> {
        let symbol = name.to_ascii_lowercase().strip_prefix("sa")?.parse().ok();
        Digits::Balanced.value(symbol.filter(|&symbol| symbol != '0')?).map(Self::Stuck)
    }

    pub(crate) fn is_of_transistor(&self) -> bool {
        matches!(self, Self::Transistor { .. })
    }

    pub(crate) fn takes_two_cycles(&self) -> bool {
        matches!(
            self,
            Self::Slow { .. }
                | Self::Defect { takes_two_cycles: true, .. }
                | Self::Transistor { defect: Defect::Open, .. }
        )
    }

    /// Whether it means the same on any line whose radix it [fits](Self::fits).
    pub(crate) fn is_of_any_line(&self) -> bool {
        !matches!(
            self,
            Self::Row { .. }
                | Self::Function(_)
                | Self::Bridge { .. }
                | Self::Defect { .. }
                | Self::Transistor { .. }
        )
    }

    /// None if it depends on other lines too. The kind must [fit](Self::fits) the radix.
    pub(crate) fn map(&self, radix: Radix) -> Option<ValueMap> {
        Some(match *self {
            Self::Stuck(value) => ValueMap::new(radix, |_| value),
            Self::Shift(by) => ValueMap::new(radix, |t| {
                t.checked_add_signed(by).filter(|&to| to <= radix.top()).unwrap_or(t)
            }),
            Self::Window { low, high } => ValueMap::new(radix, |t| t.clamp(low, high)),
            Self::Change { from, to } => ValueMap::new(radix, |t| if t == from { to } else { t }),
            Self::Map(ref values) => ValueMap::new(radix, |t| values[usize::from(t)]),
            _ => return None,
        })
    }

    /// Whether this is a fault of a line with that radix: in range, and changing some value.
    pub(crate) fn fits(&self, radix: Radix) -> bool {
        let top = radix.top();
        match *self {
            Self::Stuck(value) => value <= top,
            Self::Shift(by) => (1..=top).contains(&by.unsigned_abs()),
            Self::Window { low, high } => low < high && high <= top && (low, high) != (0, top),
            Self::Change { from, to } | Self::Slow { from, to } => {
                from != to && from.max(to) <= top
            }
            Self::Map(ref values) => {
                values.len() == radix.count()
                    && values.iter().all(|&value| value <= top)
                    && !values.iter().copied().eq(radix.values())
            }
            Self::Row { value, .. } => value <= top,
            Self::Function(_)
            | Self::Bridge { .. }
            | Self::Defect { .. }
            | Self::Transistor { .. } => true,
        }
    }

    /// Reads the name of a kind other than a bridge or a defect. A value is one digit, or a decimal
    /// number.
    pub(crate) fn parse(name: &str) -> Result<Self> {
        if let Some(gate) = Gate::parse(name) {
            return gate.map(Self::Function);
        }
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
            })
            .or_else(|| after("slow").and_then(pair).map(|(from, to)| Self::Slow { from, to }))
            .or_else(|| {
                let (inputs, wrong) = after("row")?.split_once('-')?;
                let inputs = inputs.chars().map(parse_digit).collect::<Option<_>>()?;
                Some(Self::Row { inputs, value: value(wrong)? })
            });
        kind.ok_or_else(|| {
            Error::new(format!("unknown fault kind `{name}`")).with_help(
                "kinds look like sa0, shift+1, window1-2, change2-3, map0022, slow0-2, row012-1, \
                 TSUM, wired-min:NET or defect:NAME",
            )
        })
    }

    /// As [`Self::parse`], for a line of this radix.
    pub(crate) fn parse_for(name: &str, radix: Radix) -> Result<Self> {
        match Self::balanced(name) {
            Some(kind) if radix == Radix::TERNARY => return Ok(kind),
            Some(_) => {
                return Err(Error::new(format!(
                    "`{name}` is a fault of a ternary line, not of radix {radix}"
                ))
                .with_help(format!("use sa0 to sa{}", digit(radix.top()))));
            }
            None => {}
        }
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
            Self::Map(ref values) => write!(f, "map{}", digits(values)),
            Self::Row { ref inputs, value } => write!(f, "row{}-{}", digits(inputs), digit(value)),
            Self::Function(ref gate) => gate.fmt(f),
            Self::Slow { from, to } => write!(f, "slow{}-{}", digit(from), digit(to)),
            Self::Bridge { wiring, ref name, .. } => write!(f, "{}{name}", wiring.prefix()),
            Self::Defect { ref name, .. } => write!(f, "{DEFECT_PREFIX}{name}"),
            Self::Transistor { defect, .. } => f.write_str(defect.name()),
        }
    }
}
