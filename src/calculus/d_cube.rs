//! Cubes over named lines in the U and D notation, with their intersection and union.

use std::fmt;

use rustc_hash::FxHashMap;

use super::Symbol;
use crate::circuit::{Circuit, Line};
use crate::logic::{Digits, Radix, ValueSet};
use crate::pattern::Cube;
use crate::{Error, Result};

/// A symbol for each of some lines, printed as `a=U_01 b=D(2->3) f=D(2->3)`.
///
/// A digit is that value, `U_Y` is any value not in `Y`, and `D(a->b)` is `a` in the good circuit
/// and `b` in the faulty one. A plain `U`, like a line that is left out, asks for nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DCube(Vec<Coordinate>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Coordinate {
    line: String,
    radix: Radix,
    digits: Digits,
    symbol: Symbol,
}

impl Coordinate {
    fn is_free(&self) -> bool {
        self.symbol == Symbol::steady(ValueSet::all(self.radix))
    }
}

impl DCube {
    /// Reads a cube over lines of `circuit`, as it is printed.
    pub fn parse(circuit: &Circuit, text: &str) -> Result<Self> {
        let symbols = text.split_whitespace().filter_map(|entry| entry.rsplit_once('='));
        let symbols: String = symbols.map(|(_, symbol)| symbol.replace("->", "")).collect();
        let digits = circuit.digits().unless_shown_by(&symbols);
        let coordinate = |entry: &str| {
            let refusal = |what: &str| {
                Error::new(format!("`{entry}` {what}"))
                    .with_help("write a cube as 'a=U_01 b=2 f=D(2->3)', within each line's radix")
            };
            let (line, symbol) = entry.rsplit_once('=').ok_or_else(|| refusal("names no line"))?;
            let line = circuit.line_named(line)?;
            let symbol = Symbol::parse(symbol, circuit.line_radix(line), digits);
            Ok((line, symbol.ok_or_else(|| refusal("is no symbol of that line"))?))
        };
        let coordinates = text.split_whitespace().map(coordinate).collect::<Result<Vec<_>>>()?;
        let cube = Self::of(circuit, coordinates).intersection(&Self::default());
        cube.ok_or_else(|| Error::new(format!("the cube `{text}` contradicts itself")))
    }

    /// Each line's name and its symbol.
    pub fn coordinates(&self) -> impl ExactSizeIterator<Item = (&str, String)> {
        self.0
            .iter()
            .map(|each| (each.line.as_str(), each.symbol.notation(each.radix, each.digits)))
    }

    /// What both cubes ask for, unless they contradict each other on some line.
    pub fn intersection(&self, other: &Self) -> Option<Self> {
        let (mut merged, mut indices) = (Vec::new(), FxHashMap::default());
        for coordinate in self.0.iter().chain(&other.0) {
            let index = *indices.entry(&coordinate.line).or_insert_with(|| {
                merged.push(coordinate.clone());
                merged.len() - 1
            });
            let own = &mut merged[index];
            if own.is_free() {
                own.symbol = coordinate.symbol;
            } else if !coordinate.is_free() {
                own.symbol = own.symbol.intersection(coordinate.symbol);
            }
        }
        merged.iter().all(|each| !each.symbol.is_empty()).then_some(Self(merged))
    }

    /// The one cube that holds exactly what either holds, if there is one: one of them holds the
    /// other, or they differ only in the values of a single line without a D.
    pub fn union(&self, other: &Self) -> Option<Self> {
        let (mut own, others) = (self.spread_over(self, other)?, other.spread_over(self, other)?);
        let common = own.intersection(&others);
        if common.as_ref() == Some(&own) {
            return Some(others);
        }
        if common.as_ref() == Some(&others) {
            return Some(own);
        }
        let mut unlike = own.0.iter_mut().zip(&others.0).filter(|(a, b)| a != b);
        let ((a, b), None) = (unlike.next()?, unlike.next()) else { return None };
        a.symbol = a.symbol.hull(b.symbol);
        (!a.symbol.may_differ()).then_some(own)
    }

    /// The same cube with a coordinate for each line of `first`, then of `second`.
    fn spread_over(&self, first: &Self, second: &Self) -> Option<Self> {
        let free = |each: &Coordinate| Coordinate {
            symbol: Symbol::steady(ValueSet::all(each.radix)),
            ..each.clone()
        };
        Self(first.0.iter().chain(&second.0).map(free).collect()).intersection(self)
    }

    /// The input vectors that the cube allows. It may ask for nothing but values of inputs.
    pub(crate) fn to_inputs(&self, circuit: &Circuit) -> Result<Cube> {
        let mut cube = Cube::universe(circuit.input_radices());
        for Coordinate { line, radix, digits, symbol } in &self.0 {
            let net = circuit.find_net(line).filter(|&net| circuit.radix(net) == *radix);
            match net.filter(|&net| circuit.is_input(net) && !symbol.may_differ()) {
                Some(input) => cube.0[input.index()] = symbol.good(),
                None => {
                    let entry = format!("{line}={}", symbol.notation(*radix, *digits));
                    return Err(Error::new(format!("`{entry}` is not a set of an input's values"))
                        .with_help("name only inputs, and give them no D"));
                }
            }
        }
        Ok(cube)
    }

    pub(crate) fn of(circuit: &Circuit, symbols: impl IntoIterator<Item = (Line, Symbol)>) -> Self {
        let coordinate = |(line, symbol)| Coordinate {
            line: circuit.line_name(line),
            radix: circuit.line_radix(line),
            digits: circuit.digits(),
            symbol,
        };
        Self(symbols.into_iter().map(coordinate).collect())
    }
}

impl fmt::Display for DCube {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self.coordinates().map(|(line, symbol)| format!("{line}={symbol}"));
        f.write_str(&entries.collect::<Vec<_>>().join(" "))
    }
}

/// A map from each line's name to its symbol.
impl serde::Serialize for DCube {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.coordinates())
    }
}
