//! Turns expressions into gates, by the rules of IEEE 1364 for width and sign.
//!
//! An operand's width may depend on the whole expression around it. So a first pass goes up, builds
//! what determines its own width, and leaves the rest as a [`Term`]; a second goes down with the
//! final width. Constants fold away, which also evaluates parameters and indices.

use num_bigint::BigInt;

use super::four_state::{self, Wildcards};
use super::nested::{Nested, recurse};
use super::number::{INTEGER_BITS, Number};
use super::scope::Scope;
use super::syntax::{Expression, Operation};
use super::value::{FourState, Value, require_driven};
use super::{operators, unsupported};
use crate::Result;
use crate::design::{Bit, Module, Wire};
use crate::limits::require_width;
use crate::logic::Gate;

/// An expression that waits for its final width.
pub(super) struct Term<'a> {
    pub(super) width: usize,
    pub(super) is_signed: bool,
    form: Form<'a>,
}

enum Form<'a> {
    Built(Vec<FourState>),
    /// A number such as `'bx`, whose first digit fills any width.
    Filling(Vec<FourState>),
    Unary(&'a str, Nested<Term<'a>>),
    Chain(Nested<(Term<'a>, Vec<(&'a str, Term<'a>)>)>),
    Choice(Nested<(Vec<(FourState, Term<'a>)>, Term<'a>)>),
}

/// A width, and whether the value is signed.
pub(super) type Type = (usize, bool);

impl From<Value> for Term<'_> {
    fn from(Value { bits, is_signed }: Value) -> Self {
        Self { width: bits.len(), is_signed, form: Form::Built(bits) }
    }
}

impl From<FourState> for Term<'_> {
    fn from(bit: FourState) -> Self {
        Value::unsigned(vec![bit]).into()
    }
}

impl Term<'_> {
    /// The condition under which it selects `wires` themselves, as in `q = open ? d : q`.
    fn chooses(&self, wires: &[Wire], module: &mut Module) -> Bit {
        let Form::Choice(choice) = &self.form else { return Bit::ZERO };
        let arm = |term: &Self, module: &mut Module| match &term.form {
            Form::Built(bits) => Bit::Constant(
                bits.iter().map(|bit| bit.value).eq(wires.iter().copied().map(Bit::Wire)),
            ),
            _ => recurse(|| term.chooses(wires, module)),
        };
        choice.0.iter().rev().fold(arm(&choice.1, module), |otherwise, (select, term)| {
            let then = arm(term, module);
            module.aside(|module| module.choose(select.value, then, otherwise))
        })
    }

    /// Whether it may have another value in a wider context than its own, extended.
    pub(super) fn depends_on_width(&self) -> bool {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match &term.form {
                Form::Built(_) | Form::Filling(_) => {}
                Form::Unary("+", operand) => pending.push(operand),
                Form::Unary(..) => return true,
                Form::Chain(chain) => {
                    let keeps_width = |(operator, _): &(&str, _)| {
                        matches!(*operator, "&" | "|" | "^" | ">>>")
                            || *operator == ">>" && !self.is_signed
                    };
                    if !chain.1.iter().all(keeps_width) {
                        return true;
                    }
                    pending.extend(chain.1.iter().map(|(_, term)| term).chain([&chain.0]));
                }
                Form::Choice(choice) => {
                    pending.extend(choice.0.iter().map(|(_, term)| term).chain([&choice.1]))
                }
            }
        }
        false
    }
}

/// The type that operands share.
pub(super) fn common<'a: 't, 't>(terms: impl IntoIterator<Item = &'t Term<'a>>) -> Type {
    let widen = |(width, sign): Type, term: &Term| (width.max(term.width), sign && term.is_signed);
    terms.into_iter().fold((0, true), widen)
}

/// The right operand of these has a width of its own.
fn is_shift(operator: &str) -> bool {
    matches!(operator, "<<" | ">>" | "<<<" | ">>>" | "**")
}

impl<'a> Scope<'a, '_, '_> {
    pub(super) fn value(&mut self, expression: &Expression<'a>) -> Result<Value> {
        let term = self.term(expression)?;
        self.value_of_at_least(term, 0)
    }

    pub(super) fn value_of_at_least(&mut self, term: Term<'a>, width: usize) -> Result<Value> {
        let (width, is_signed) = (width.max(term.width), term.is_signed);
        Ok(Value { bits: self.build(term, (width, is_signed))?, is_signed })
    }

    /// Builds the `value` that is assigned to `wires`. Returns a bit for each of them, and the
    /// condition under which they keep their own values.
    pub(super) fn right_hand_side(
        &mut self,
        value: &Expression<'a>,
        wires: &[Wire],
    ) -> Result<(Vec<FourState>, Bit)> {
        self.module.name_helpers_after(wires[0]);
        let term = self.term(value)?;
        let is_kept = term.chooses(wires, &mut self.module);
        let bits = self.assigned(term, wires.len())?;
        bits.iter().for_each(|bit| self.note_unknown(bit));
        Ok((bits, is_kept))
    }

    /// The term, cut or extended to `width` bits as an assignment does.
    pub(super) fn assigned(&mut self, term: Term<'a>, width: usize) -> Result<Vec<FourState>> {
        let bits = self.value_of_at_least(term, width)?.resized(width);
        require_driven(&bits).map(|()| bits)
    }

    pub(super) fn integer(&mut self, expression: &Expression<'a>) -> Result<i64> {
        self.value(expression)?.integer()
    }

    pub(super) fn condition(&mut self, expression: &Expression<'a>) -> Result<FourState> {
        let bits = self.value(expression)?.bits;
        Ok(four_state::fold(&mut self.module, Gate::Max, &bits, false))
    }

    pub(super) fn term(&mut self, expression: &Expression<'a>) -> Result<Term<'a>> {
        match expression {
            Expression::Number(number) => self.number(number),
            Expression::Name(name) => self.whole(name).map(Term::from),
            Expression::Operation(operation) => recurse(|| match &**operation {
                Operation::Select(name, selection) => self.part(name, selection).map(Term::from),
                Operation::Concatenation(parts, count) => self.concatenation(parts, count.as_ref()),
                Operation::Unary(operator, operand) => self.unary(operator, operand),
                Operation::Chain(first, rest) => self.chain(first, rest),
                Operation::Choice(arms, otherwise) => self.choice(arms, otherwise),
            }),
        }
    }

    fn number(&mut self, number: &Number) -> Result<Term<'a>> {
        self.reader.design.budget.spend(number.width / 32)?;
        let bits = number.levels().map(FourState::from).collect();
        let form = if number.is_filling { Form::Filling(bits) } else { Form::Built(bits) };
        Ok(Term { width: number.width, is_signed: number.is_signed, form })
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
            let form = Form::Unary(operator, Nested::new(operand));
            return Ok(Term { width, is_signed, form });
        }
        let value = self.value(operand)?;
        let gate = match operator {
            "$signed" | "$unsigned" => {
                return Ok(Value { is_signed: operator == "$signed", ..value }.into());
            }
            "$clog2" => return ceiling_of_log2(value).map(Term::from),
            "&" | "~&" => Gate::Min,
            "!" | "|" | "~|" => Gate::Max,
            _ => Gate::Xor,
        };
        let is_inverted = operator.contains(['~', '!']);
        Ok(four_state::fold(&mut self.module, gate, &value.bits, is_inverted).into())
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
            return Ok(four_state::fold(&mut self.module, gate, &bits, false).into());
        }
        let (mut left, mut operands) = (self.term(first)?, Vec::new());
        for &(operator, ref operand) in rest {
            if is_shift(operator) {
                operands.push((operator, self.value(operand)?.into()));
            } else if operator.contains(['=', '<', '>']) {
                let right = self.term(operand)?;
                left = self.comparison(operator, left, right)?.into();
            } else {
                operands.push((operator, self.term(operand)?));
            }
        }
        if operands.is_empty() {
            return Ok(left);
        }
        let sized = operands.iter().filter(|(operator, _)| !is_shift(operator));
        let (width, is_signed) = common(sized.map(|(_, term)| term).chain([&left]));
        Ok(Term { width, is_signed, form: Form::Chain(Nested::new((left, operands))) })
    }

    fn comparison(&mut self, operator: &str, left: Term<'a>, right: Term<'a>) -> Result<FourState> {
        let shared @ (_, is_signed) = common([&left, &right]);
        let [a, b] = [self.build(left, shared)?, self.build(right, shared)?];
        let module = &mut self.module;
        Ok(match operator {
            "===" | "!==" => {
                // Comparing a net with z asks whether it is driven, which gates cannot compute.
                if a.iter().chain(&b).any(|bit| bit.value.wire().is_some()) {
                    require_driven(&a).and(require_driven(&b))?;
                }
                let is_inverted = operator == "!==";
                let same = four_state::identical(module, [&a, &b], Wildcards::None, is_inverted);
                FourState::known(same)
            }
            _ => four_state::compare(module, operator, [&a, &b], is_signed),
        })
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
        Ok(Term { width, is_signed, form: Form::Choice(Nested::new((arms, otherwise))) })
    }

    pub(super) fn build(&mut self, term: Term<'a>, wanted: Type) -> Result<Vec<FourState>> {
        let (width, is_signed) = wanted;
        self.reader.design.budget.spend(width / 8)?;
        match term.form {
            Form::Built(bits) => Ok(Value { bits, is_signed }.resized(width)),
            Form::Filling(bits) => Ok(Value { bits, is_signed: true }.resized(width)),
            Form::Unary(operator, operand) => {
                recurse(|| self.build_unary(operator, operand.into_inner(), wanted))
            }
            Form::Chain(chain) => recurse(|| self.build_chain(chain.into_inner(), wanted, false)),
            Form::Choice(choice) => recurse(|| self.build_choice(choice.into_inner(), wanted)),
        }
    }

    /// An operand that its operator may pass on as it is. A z would then depend on the nets.
    fn build_driven(&mut self, term: Term<'a>, wanted: Type) -> Result<Vec<FourState>> {
        let bits = self.build(term, wanted)?;
        require_driven(&bits).map(|()| bits)
    }

    fn build_unary(
        &mut self,
        operator: &'a str,
        operand: Term<'a>,
        wanted: Type,
    ) -> Result<Vec<FourState>> {
        match (operator, operand) {
            ("+", operand) => self.build(operand, wanted),
            ("-", operand) => {
                let zero = Value::unsigned(Vec::new()).into();
                self.build_chain((zero, vec![(operator, operand)]), wanted, false)
            }
            (_, Term { form: Form::Chain(chain), .. }) => {
                self.build_chain(chain.into_inner(), wanted, true)
            }
            (_, operand) => {
                let bits = self.build(operand, wanted)?;
                self.reader.design.budget.spend(bits.len())?;
                Ok(four_state::invert(&mut self.module, &bits))
            }
        }
    }

    fn build_choice(
        &mut self,
        (arms, otherwise): (Vec<(FourState, Term<'a>)>, Term<'a>),
        wanted: Type,
    ) -> Result<Vec<FourState>> {
        let mut bits = self.build_driven(otherwise, wanted)?;
        for (select, term) in arms.into_iter().rev() {
            let then = self.build_driven(term, wanted)?;
            let varying = then.iter().zip(&bits).filter(|(then, bit)| then != bit).count();
            self.reader.design.budget.spend(bits.len() + varying * operators::MULTIPLEXER_COST)?;
            for (bit, then) in bits.iter_mut().zip(then) {
                let value = self.module.choose(select.value, then.value, bit.value);
                *bit = four_state::chosen(&mut self.module, value, select, [then, *bit]);
            }
        }
        Ok(bits)
    }

    /// A chain of `&`, `|` or `^` is one gate for each bit, even if it `is_inverted`.
    fn build_chain(
        &mut self,
        (first, rest): (Term<'a>, Vec<(&'a str, Term<'a>)>),
        wanted: Type,
        mut is_inverted: bool,
    ) -> Result<Vec<FourState>> {
        let ((width, is_signed), leader) = (wanted, rest[0].0);
        let mut bits = match is_shift(leader) {
            true => self.build_driven(first, wanted)?,
            false => self.build(first, wanted)?,
        };
        self.reader.design.budget.spend(width.saturating_mul(rest.len()))?;
        let gate = match leader {
            "&" => Gate::Min,
            "|" => Gate::Max,
            "^" | "~^" | "^~" => Gate::Xor,
            _ => {
                for (operator, term) in rest {
                    let own = if is_shift(operator) { common([&term]) } else { wanted };
                    let right = Value { bits: self.build(term, own)?, is_signed: own.1 };
                    let (left, budget) =
                        (Value { bits, is_signed }, &mut self.reader.design.budget);
                    bits =
                        four_state::arithmetic(&mut self.module, operator, &left, &right, budget)?;
                }
                let module = &mut self.module;
                return Ok(if is_inverted { four_state::invert(module, &bits) } else { bits });
            }
        };
        let mut operands = vec![bits];
        for (operator, term) in rest {
            is_inverted ^= operator.contains('~');
            operands.push(self.build(term, wanted)?);
        }
        let column = |at| {
            let column: Vec<_> = operands.iter().map(|bits: &Vec<_>| bits[at]).collect();
            four_state::fold(&mut self.module, gate.clone(), &column, is_inverted)
        };
        Ok((0..width).map(column).collect())
    }
}

fn ceiling_of_log2(value: Value) -> Result<Value> {
    value.require_constant()?;
    if !value.is_known() {
        return Ok(Value { bits: vec![FourState::X; INTEGER_BITS], is_signed: true });
    }
    let below = (Value::unsigned(value.bits).number() - 1_u8).max(BigInt::ZERO);
    Ok(Value::of_number(&below.bits().into(), INTEGER_BITS, true))
}
