//! Turns expressions into gates, by the rules of IEEE 1364 for width and sign.
//!
//! An operand's width may depend on the whole expression around it. So a first pass goes up, builds
//! what determines its own width, and leaves the rest as a [`Term`]; a second goes down with the
//! final width. Constants fold away, which also evaluates parameters and indices.

use super::elaborate::{Scope, Signal};
use super::number::{Level, Number};
use super::syntax::{Expression, Selection, Shape};
use super::{operators, unsupported};
use crate::design::{Bit, Wire};
use crate::limits::require_width;
use crate::logic::Gate;
use crate::{Error, Result};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Value {
    /// The least significant first.
    pub(super) bits: Vec<Bit>,
    pub(super) is_signed: bool,
}

impl Value {
    pub(super) fn unsigned(bits: Vec<Bit>) -> Self {
        Self { bits, is_signed: false }
    }

    pub(super) fn resized(mut self, width: usize) -> Vec<Bit> {
        let sign = self.bits.last().copied().filter(|_| self.is_signed);
        self.bits.resize(width, sign.unwrap_or(Bit::ZERO));
        self.bits
    }

    pub(super) fn is_constant(&self) -> bool {
        self.bits.iter().all(|bit| matches!(bit, Bit::Constant(_)))
    }

    pub(super) fn require_constant(&self) -> Result<()> {
        match self.is_constant() {
            true => Ok(()),
            false => Err(Error::new("a constant is needed here, not a net")
                .with_help("use numbers, and parameters that are declared above")),
        }
    }

    /// The value of a constant that fits an `integer`.
    pub(super) fn integer(&self) -> Result<i64> {
        self.require_constant()?;
        let is_negative = self.is_signed && self.bits.last() == Some(&Bit::ONE);
        let push = |value: i32, &bit| value.checked_mul(2)?.checked_add(i32::from(bit == Bit::ONE));
        let value = self.bits.iter().rev().try_fold(-i32::from(is_negative), push);
        value.map(i64::from).ok_or_else(|| Error::new("the number is too large for its place"))
    }
}

/// An expression that waits for its final width.
struct Term<'a> {
    width: usize,
    is_signed: bool,
    form: Form<'a>,
}

enum Form<'a> {
    Built(Vec<Bit>),
    Unary(&'a str, Box<Term<'a>>),
    Chain(Box<Term<'a>>, Vec<(&'a str, Term<'a>)>),
    Choice(Vec<(Bit, Term<'a>)>, Box<Term<'a>>),
}

impl From<Value> for Term<'_> {
    fn from(Value { bits, is_signed }: Value) -> Self {
        Self { width: bits.len(), is_signed, form: Form::Built(bits) }
    }
}

impl From<Bit> for Term<'_> {
    fn from(bit: Bit) -> Self {
        Value::unsigned(vec![bit]).into()
    }
}

/// The width and the sign that operands share.
fn common<'a: 't, 't>(terms: impl Iterator<Item = &'t Term<'a>>) -> (usize, bool) {
    terms.fold((0, true), |(width, sign), term| (width.max(term.width), sign && term.is_signed))
}

/// The right operand of these has a width of its own.
fn is_shift(operator: &str) -> bool {
    matches!(operator, "<<" | ">>" | "<<<" | ">>>" | "**")
}

impl<'a> Scope<'a, '_, '_> {
    pub(super) fn value(&mut self, expression: &Expression<'a>) -> Result<Value> {
        self.value_of_at_least(expression, 0)
    }

    pub(super) fn value_of_at_least(
        &mut self,
        expression: &Expression<'a>,
        width: usize,
    ) -> Result<Value> {
        self.value_and_width(expression, width).map(|(value, _)| value)
    }

    /// The value, in at least `width` bits, and the width that the expression has by itself.
    pub(super) fn value_and_width(
        &mut self,
        expression: &Expression<'a>,
        width: usize,
    ) -> Result<(Value, usize)> {
        let term = self.term(expression)?;
        let (own_width, is_signed) = (term.width, term.is_signed);
        Ok((
            Value { bits: self.build(term, width.max(own_width), is_signed)?, is_signed },
            own_width,
        ))
    }

    pub(super) fn integer(&mut self, expression: &Expression<'a>) -> Result<i64> {
        self.value(expression)?.integer()
    }

    pub(super) fn condition(&mut self, expression: &Expression<'a>) -> Result<Bit> {
        let bits = self.value(expression)?.bits;
        Ok(self.module.fold(Gate::Max, &bits, false))
    }

    /// The wires that an assignment drives, the least significant first. There is at least one.
    pub(super) fn target(&mut self, expression: &Expression<'a>) -> Result<Vec<Wire>> {
        let bits = match expression {
            Expression::Name(name) => self.signal(name)?.value.bits.clone(),
            Expression::Select(name, selection) => {
                let index = self.value(&selection.first)?;
                if !index.is_constant() {
                    return Err(unsupported("an assignment to a varying index"));
                }
                self.selection(name, &index, selection)?
            }
            Expression::Concatenation(parts, None) => {
                let mut wires = Vec::new();
                for part in parts.iter().rev() {
                    wires.extend(self.target(part)?);
                    require_width(wires.len())?;
                }
                return Ok(wires);
            }
            _ => vec![Bit::ZERO],
        };
        self.reader.design.budget.spend(bits.len())?;
        let wire = |bit| match bit {
            Bit::Wire(wire) => Ok(wire),
            Bit::Constant(_) => Err(Error::new("a constant or an expression is driven")
                .with_help("drive a net, a part of one, or a concatenation of those")),
        };
        bits.into_iter().map(wire).collect()
    }

    /// A name that is not declared is a wire of one bit.
    fn signal(&mut self, name: &'a str) -> Result<&Signal> {
        if !self.signals.contains_key(name) {
            self.nets(&Shape { is_signed: false, range: None }, None, &[name])?;
        }
        Ok(&self.signals[name])
    }

    /// The bits of `name[first]` or `name[first:second]`, where `first` is a constant.
    fn selection(
        &mut self,
        name: &'a str,
        first: &Value,
        selection: &Selection<'a>,
    ) -> Result<Vec<Bit>> {
        let first = first.integer()?;
        let second =
            selection.second.as_ref().map(|(mark, second)| Ok((*mark, self.integer(second)?)));
        let second = second.transpose()?;
        let signal = self.signal(name)?;
        let (left, right) = signal.range;
        let oriented = |low, high| if left < right { (low, high) } else { (high, low) };
        let (from, to) = match second {
            None => (first, first),
            Some(("+:", width)) => oriented(first, first + width - 1),
            Some(("-:", width)) => oriented(first - width + 1, first),
            Some((_, second)) => (first, second),
        };
        let place = |index: i64| {
            usize::try_from(if left < right { right - index } else { index - right }).ok()
        };
        let bits =
            place(to).zip(place(from)).and_then(|(low, high)| signal.value.bits.get(low..=high));
        bits.filter(|bits| !bits.is_empty()).map(<[Bit]>::to_vec).ok_or_else(|| {
            let part = if from == to { from.to_string() } else { format!("{from}:{to}") };
            Error::new(format!("`{name}[{part}]` is not a part of `{name}[{left}:{right}]`"))
                .with_help("check the index against the declaration")
        })
    }

    /// `name[index]`, where the index is a net.
    fn multiplexer(&mut self, name: &'a str, index: &Value) -> Result<Bit> {
        let signal = self.signal(name)?;
        let (mut bits, (left, right)) = (signal.value.bits.clone(), signal.range);
        if left.min(right) != 0 {
            return Err(unsupported("a varying index into a bus that does not end at 0"));
        }
        if left < right {
            bits.reverse();
        }
        let bits = self.as_visible(bits)?;
        self.reader.design.budget.spend(bits.len().saturating_mul(index.bits.len()))?;
        Ok(operators::shift(&mut self.module, bits, &index.bits, false, Bit::ZERO)[0])
    }

    fn as_visible(&mut self, mut bits: Vec<Bit>) -> Result<Vec<Bit>> {
        self.reader.design.budget.spend(bits.len())?;
        for bit in &mut bits {
            if let Bit::Wire(wire) = *bit
                && let Some(&visible) = self.visible.get(&wire)
            {
                self.read.insert(wire);
                *bit = visible;
            }
        }
        Ok(bits)
    }

    fn number(&mut self, number: &Number) -> Result<Value> {
        self.reader.design.budget.spend(number.width / 32)?;
        if number.levels().any(|level| level == Level::Floating) {
            return Err(Error::new("the value z is not supported: a net never floats")
                .with_help("replace tri-state drivers with a multiplexer"));
        }
        if number.levels().any(|level| level == Level::Unknown) {
            self.reader
                .design
                .notes
                .list("x is built as 0, on lines", &self.module.line.to_string());
        }
        let bits = number.levels().map(|level| Bit::Constant(level == Level::High)).collect();
        Ok(Value { bits, is_signed: number.is_signed })
    }

    fn term(&mut self, expression: &Expression<'a>) -> Result<Term<'a>> {
        match expression {
            Expression::Number(number) => self.number(number).map(Term::from),
            Expression::Name(name) => {
                let Value { bits, is_signed } = self.signal(name)?.value.clone();
                Ok(Value { bits: self.as_visible(bits)?, is_signed }.into())
            }
            Expression::Select(name, selection) => self.select(name, selection),
            Expression::Concatenation(parts, count) => self.concatenation(parts, count.as_deref()),
            Expression::Unary(operator, operand) => self.unary(operator, operand),
            Expression::Chain(first, rest) => self.chain(first, rest),
            Expression::Choice(arms, otherwise) => self.choice(arms, otherwise),
        }
    }

    fn select(&mut self, name: &'a str, selection: &Selection<'a>) -> Result<Term<'a>> {
        let index = self.value(&selection.first)?;
        if !index.is_constant() && selection.second.is_none() {
            return self.multiplexer(name, &index).map(Term::from);
        }
        let bits = self.selection(name, &index, selection)?;
        Ok(Value::unsigned(self.as_visible(bits)?).into())
    }

    fn concatenation(
        &mut self,
        parts: &[Expression<'a>],
        count: Option<&Expression<'a>>,
    ) -> Result<Term<'a>> {
        let mut bits = Vec::new();
        for part in parts.iter().rev() {
            bits.extend(self.value(part)?.bits);
            require_width(bits.len())?;
        }
        let count = usize::try_from(count.map_or(Ok(1), |count| self.integer(count))?).ok();
        let count = count
            .filter(|&count| count > 0)
            .ok_or_else(|| unsupported("a repetition count below 1"))?;
        self.reader.design.budget.spend(require_width(bits.len().saturating_mul(count))?)?;
        Ok(Value::unsigned(bits.repeat(count)).into())
    }

    fn unary(&mut self, operator: &'a str, operand: &Expression<'a>) -> Result<Term<'a>> {
        if matches!(operator, "~" | "-" | "+") {
            let operand = self.term(operand)?;
            let (width, is_signed) = (operand.width, operand.is_signed);
            return Ok(Term { width, is_signed, form: Form::Unary(operator, operand.into()) });
        }
        let bits = self.value(operand)?.bits;
        let gate = match operator {
            "$signed" | "$unsigned" => {
                return Ok(Value { bits, is_signed: operator == "$signed" }.into());
            }
            "&" | "~&" => Gate::Min,
            "!" | "|" | "~|" => Gate::Max,
            _ => Gate::Xor,
        };
        Ok(self.module.fold(gate, &bits, operator.contains(['~', '!'])).into())
    }

    fn chain(
        &mut self,
        first: &Expression<'a>,
        rest: &[(&'a str, Expression<'a>)],
    ) -> Result<Term<'a>> {
        let leader = rest[0].0;
        if let "&&" | "||" = leader {
            let operands = std::iter::once(first).chain(rest.iter().map(|(_, operand)| operand));
            let bits =
                operands.map(|operand| self.condition(operand)).collect::<Result<Vec<_>>>()?;
            let gate = if leader == "&&" { Gate::Min } else { Gate::Max };
            return Ok(self.module.fold(gate, &bits, false).into());
        }
        let (mut left, mut operands) = (self.term(first)?, Vec::new());
        for &(operator, ref operand) in rest {
            if is_shift(operator) {
                operands.push((operator, self.value(operand)?.into()));
            } else if operator.contains(['=', '<', '>']) {
                let right = self.term(operand)?;
                let (width, is_signed) = common([&left, &right].into_iter());
                let [a, b] =
                    [self.build(left, width, is_signed)?, self.build(right, width, is_signed)?];
                left = operators::compare(&mut self.module, operator, a, b, is_signed).into();
            } else {
                operands.push((operator, self.term(operand)?));
            }
        }
        if operands.is_empty() {
            return Ok(left);
        }
        let sized = operands.iter().filter(|(operator, _)| !is_shift(operator));
        let (width, is_signed) = common(sized.map(|(_, term)| term).chain([&left]));
        Ok(Term { width, is_signed, form: Form::Chain(left.into(), operands) })
    }

    fn choice(
        &mut self,
        arms: &[(Expression<'a>, Expression<'a>)],
        otherwise: &Expression<'a>,
    ) -> Result<Term<'a>> {
        let arm = |(condition, value): &_| Ok((self.condition(condition)?, self.term(value)?));
        let arms = arms.iter().map(arm).collect::<Result<Vec<_>>>()?;
        let otherwise = self.term(otherwise)?;
        let (width, is_signed) = common(arms.iter().map(|(_, term)| term).chain([&otherwise]));
        Ok(Term { width, is_signed, form: Form::Choice(arms, otherwise.into()) })
    }

    fn build(&mut self, term: Term<'a>, width: usize, is_signed: bool) -> Result<Vec<Bit>> {
        self.reader.design.budget.spend(width / 8)?;
        match term.form {
            Form::Built(bits) => Ok(Value { bits, is_signed }.resized(width)),
            Form::Unary("~", operand) => match operand.form {
                Form::Chain(first, rest) => {
                    self.build_chain(*first, rest, (width, is_signed), true)
                }
                _ => {
                    let bits = self.build(*operand, width, is_signed)?;
                    self.reader.design.budget.spend(width)?;
                    Ok(operators::invert(&mut self.module, &bits))
                }
            },
            Form::Unary(sign, operand) => {
                let zero = Value { bits: Vec::new(), is_signed }.into();
                self.build_chain(zero, vec![(sign, *operand)], (width, is_signed), false)
            }
            Form::Chain(first, rest) => self.build_chain(*first, rest, (width, is_signed), false),
            Form::Choice(arms, otherwise) => {
                let mut bits = self.build(*otherwise, width, is_signed)?;
                for (condition, term) in arms.into_iter().rev() {
                    let then = self.build(term, width, is_signed)?;
                    self.reader.design.budget.spend(width)?;
                    for (bit, then) in bits.iter_mut().zip(then) {
                        *bit = self.module.choose(condition, then, *bit);
                    }
                }
                Ok(bits)
            }
        }
    }

    /// A chain of `&`, `|` or `^` is one gate for each bit, even if it `is_inverted`.
    fn build_chain(
        &mut self,
        first: Term<'a>,
        rest: Vec<(&'a str, Term<'a>)>,
        (width, is_signed): (usize, bool),
        is_inverted: bool,
    ) -> Result<Vec<Bit>> {
        let mut bits = self.build(first, width, is_signed)?;
        self.reader.design.budget.spend(width.saturating_mul(rest.len()))?;
        let gate = match rest[0].0 {
            "&" => Gate::Min,
            "|" => Gate::Max,
            "^" | "~^" | "^~" => Gate::Xor,
            _ => {
                for (operator, term) in rest {
                    let (width, sign) = if is_shift(operator) {
                        (term.width, term.is_signed)
                    } else {
                        (width, is_signed)
                    };
                    let right = Value { bits: self.build(term, width, sign)?, is_signed: sign };
                    let (left, budget) =
                        (Value { bits, is_signed }, &mut self.reader.design.budget);
                    bits = operators::arithmetic(&mut self.module, operator, left, right, budget)?;
                }
                return Ok(if is_inverted {
                    operators::invert(&mut self.module, &bits)
                } else {
                    bits
                });
            }
        };
        let (mut operands, mut is_inverted) = (vec![bits], is_inverted);
        for (operator, term) in rest {
            is_inverted ^= operator.contains('~');
            operands.push(self.build(term, width, is_signed)?);
        }
        let column = |at| operands.iter().map(|bits: &Vec<Bit>| bits[at]).collect::<Vec<_>>();
        Ok((0..width).map(|at| self.module.fold(gate.clone(), &column(at), is_inverted)).collect())
    }
}
