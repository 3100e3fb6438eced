//! Evaluates numbers with scale suffixes, and expressions of them.

use crate::Error;
use crate::limits::require_depth;

/// Longer suffixes stand before those that they start with.
const SCALES: [(&str, f64); 13] = [
    ("meg", 1e6),
    ("mil", 25.4e-6),
    ("t", 1e12),
    ("g", 1e9),
    ("x", 1e6),
    ("k", 1e3),
    ("m", 1e-3),
    ("u", 1e-6),
    ("µ", 1e-6),
    ("n", 1e-9),
    ("p", 1e-12),
    ("f", 1e-15),
    ("a", 1e-18),
];

/// A sign, how tightly it binds, and what it computes.
type Operator = (&'static str, u8, fn(f64, f64) -> f64);

const POWER: u8 = 6;
const OPERATORS: [Operator; 15] = [
    ("**", POWER, f64::powf),
    ("^", POWER, f64::powf),
    ("*", 5, |a, b| a * b),
    ("/", 5, |a, b| a / b),
    ("%", 5, |a, b| a % b),
    ("+", 4, |a, b| a + b),
    ("-", 4, |a, b| a - b),
    ("<=", 3, |a, b| f64::from(a <= b)),
    (">=", 3, |a, b| f64::from(a >= b)),
    ("<", 3, |a, b| f64::from(a < b)),
    (">", 3, |a, b| f64::from(a > b)),
    ("==", 3, |a, b| f64::from(a == b)),
    ("!=", 3, |a, b| f64::from(a != b)),
    ("&&", 2, |a, b| f64::from(a != 0.0 && b != 0.0)),
    ("||", 1, |a, b| f64::from(a != 0.0 || b != 0.0)),
];

/// Why an expression has no value.
#[derive(Debug)]
pub(super) enum Failure {
    Undefined(String),
    Invalid(Error),
}

impl Failure {
    pub(super) fn into_error(self) -> Error {
        match self {
            Self::Undefined(name) => Error::new(format!("parameter `{name}` is not defined"))
                .with_help("give it a value with .param"),
            Self::Invalid(error) => error,
        }
    }
}

pub(super) type Value = Result<f64, Failure>;

/// `lookup` gives the value of a parameter. It is told the depth of the nesting so far, which
/// starts at `depth`.
pub(super) fn evaluate(text: &str, depth: usize, lookup: &dyn Fn(&str, usize) -> Value) -> Value {
    let mut parser = Parser { text, rest: text, lookup };
    let value = parser.conditional(depth)?;
    match parser.rest.trim().is_empty() && value.is_finite() {
        true => Ok(value),
        false => Err(parser.invalid()),
    }
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    lookup: &'a dyn Fn(&str, usize) -> Value,
}

impl<'a> Parser<'a> {
    fn invalid(&self) -> Failure {
        let error = Error::new(format!("cannot evaluate `{}`", self.text));
        Failure::Invalid(error.with_help("write a number, or an expression such as 'n+3'"))
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest.trim_start().strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn expect(&mut self, sign: &str) -> Result<(), Failure> {
        if self.eat(sign) { Ok(()) } else { Err(self.invalid()) }
    }

    fn take_while(&mut self, is_taken: fn(char) -> bool) -> &'a str {
        let length = self.rest.find(|c| !is_taken(c)).unwrap_or(self.rest.len());
        let taken;
        (taken, self.rest) = self.rest.split_at(length);
        taken
    }

    fn conditional(&mut self, depth: usize) -> Value {
        let condition = self.binary(0, depth)?;
        if !self.eat("?") {
            return Ok(condition);
        }
        let chosen = self.conditional(depth + 1)?;
        self.expect(":")?;
        let other = self.conditional(depth + 1)?;
        Ok(if condition == 0.0 { other } else { chosen })
    }

    /// Takes the operators that bind at least as tightly as `weakest`.
    fn binary(&mut self, weakest: u8, depth: usize) -> Value {
        let mut value = self.operand(depth)?;
        loop {
            let rest = self.rest.trim_start();
            let next = OPERATORS.iter().find(|(sign, ..)| rest.starts_with(sign));
            let Some(&(sign, strength, apply)) = next.filter(|it| it.1 >= weakest) else {
                return Ok(value);
            };
            self.rest = &rest[sign.len()..];
            value = apply(value, self.binary(strength + 1, depth + 1)?);
        }
    }

    fn operand(&mut self, depth: usize) -> Value {
        require_depth(depth).map_err(|error| {
            Failure::Invalid(error.with_help("check that no parameter depends on itself"))
        })?;
        for (sign, factor) in [("-", -1.0), ("+", 1.0)] {
            if self.eat(sign) {
                return Ok(factor * self.binary(POWER, depth + 1)?);
            }
        }
        for (open, close) in [("(", ")"), ("{", "}"), ("'", "'"), ("\"", "\"")] {
            if self.eat(open) {
                let value = self.conditional(depth + 1)?;
                return self.expect(close).map(|()| value);
            }
        }
        self.rest = self.rest.trim_start();
        if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
            return self.number();
        }
        match self.take_while(|c| c.is_alphanumeric() || c == '_') {
            "" => Err(self.invalid()),
            name if self.eat("(") => self.call(name, depth + 1),
            name => (self.lookup)(name, depth + 1),
        }
    }

    fn number(&mut self) -> Value {
        let start = self.rest;
        self.take_while(|c| c.is_ascii_digit() || c == '.');
        let exponent = self.rest.strip_prefix(['e', 'E']);
        let exponent = exponent.map(|rest| rest.strip_prefix(['+', '-']).unwrap_or(rest));
        if let Some(digits) = exponent.filter(|it| it.starts_with(|c: char| c.is_ascii_digit())) {
            self.rest = digits.trim_start_matches(|c: char| c.is_ascii_digit());
        }
        let digits = &start[..start.len() - self.rest.len()];
        let value: f64 = digits.parse().map_err(|_| self.invalid())?;
        // Letters after the scale are a unit, as in `900mV`.
        let letters = self.take_while(char::is_alphabetic).to_ascii_lowercase();
        let scale = SCALES.iter().find(|(suffix, _)| letters.starts_with(suffix));
        Ok(value * scale.map_or(1.0, |&(_, scale)| scale))
    }

    fn call(&mut self, name: &str, depth: usize) -> Value {
        let mut arguments = vec![self.conditional(depth)?];
        while self.eat(",") {
            arguments.push(self.conditional(depth)?);
        }
        self.expect(")")?;
        Ok(match (name.to_ascii_lowercase().as_str(), &arguments[..]) {
            ("abs", [x]) => x.abs(),
            ("sqrt", [x]) => x.sqrt(),
            ("exp", [x]) => x.exp(),
            ("log" | "ln", [x]) => x.ln(),
            ("int", [x]) => x.trunc(),
            ("nint", [x]) => x.round(),
            ("floor", [x]) => x.floor(),
            ("ceil", [x]) => x.ceil(),
            ("min", &[x, y]) => x.min(y),
            ("max", &[x, y]) => x.max(y),
            ("pow", &[x, y]) => x.powf(y),
            _ => return Err(self.invalid()),
        })
    }
}
