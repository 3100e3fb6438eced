//! The nets and parameters of a module: how they are declared, read, selected from and driven.

use super::nested::recurse;
use super::scope::{Dialect, Range, Scope, Signal};
use super::syntax::{Expression, Operation, Selection, Shape};
use super::value::{FourState, Value, require_driven, values};
use super::{four_state, mrcs, operators, unsupported};
use crate::circuit::interface::{Path, Step};
use crate::design::{Bit, Wire};
use crate::library::Direction;
use crate::limits::require_width;
use crate::{Error, Result};

pub(super) fn declared_twice(name: &str) -> Error {
    Error::new(format!("`{name}` is declared twice, in different ways"))
        .with_help("keep one of the two")
}

impl<'a> Scope<'a, '_, '_> {
    /// The two ends of a range, and its width.
    pub(super) fn range(&mut self, shape: &Shape<'a>) -> Result<Option<(Range, usize)>> {
        let Some([left, right]) = shape.range.as_deref() else { return Ok(None) };
        let (left, right) = (self.integer(left)?, self.integer(right)?);
        Ok(Some(((left, right), require_width(left.abs_diff(right) as usize + 1)?)))
    }

    pub(super) fn nets(
        &mut self,
        shape: &Shape<'a>,
        direction: Option<Direction>,
        names: &[&'a str],
    ) -> Result<()> {
        let declared = self.range(shape)?;
        let (range, width) = declared.unwrap_or(((0, 0), 1));
        for &name in names {
            // A port is declared once for its direction, and perhaps again for its type.
            if let Some(earlier) = self.signals.get_mut(name) {
                let is_turned = direction.zip(earlier.direction).is_some_and(|(a, b)| a != b);
                if earlier.range != range || is_turned || earlier.value.is_constant() {
                    return Err(declared_twice(name));
                }
                earlier.direction = earlier.direction.or(direction);
                earlier.value.is_signed |= shape.is_signed;
                continue;
            }
            self.reader.design.spend_on_bus(name, width)?;
            let step = (range.0 - range.1).signum();
            let wire = |at| {
                let index = declared.map(|_| range.1 + step * at);
                let wire = match index {
                    Some(index) => self.module.wire(format!("{name}[{index}]")),
                    None => self.module.wire(name),
                };
                // Any net may turn out to be undriven, and a testbench must then tie it too.
                if self.reader.design.tie.is_some() {
                    self.module.probe(wire, vec![Step { index, ..Step::named(name) }], false);
                }
                wire
            };
            let wires: Vec<_> = (0..width as i64).map(wire).collect();
            if let ([low, high], None, Dialect::Mrcs) = (&wires[..], direction, self.reader.dialect)
            {
                mrcs::declare(&mut self.module, name, [*high, *low]);
            }
            let bits = wires.into_iter().map(FourState::of_wire).collect();
            let value = Value { bits, is_signed: shape.is_signed };
            self.signals.insert(name, Signal { value, range, direction });
        }
        Ok(())
    }

    /// A name that is not declared is a wire of one bit.
    pub(super) fn signal(&mut self, name: &'a str) -> Result<&Signal> {
        if !self.signals.contains_key(name) {
            self.nets(&Shape { is_signed: false, range: None }, None, &[name])?;
            self.findings.implicit.push(name);
        }
        Ok(&self.signals[name])
    }

    /// The net or the bit of a bus that a wire was declared as.
    pub(super) fn path(&self, wire: Wire) -> Option<Path> {
        let name = self.module.name_of(wire);
        let is_whole = |signal: &Signal| signal.value.bits == [FourState::of_wire(wire)];
        if self.signals.get(name).is_some_and(is_whole) {
            return Some(vec![Step::named(name)]);
        }
        let step = Step::of_bit(name)?;
        self.signals.contains_key(step.name.as_str()).then(|| vec![step])
    }

    /// Lets a testbench see the wire, if the file names it, or force it if it `is_state`.
    pub(super) fn probe(&mut self, wire: Wire, is_state: bool) {
        if let Some(path) = self.path(wire) {
            self.module.probe(wire, path, is_state);
        }
    }

    pub(super) fn whole(&mut self, name: &'a str) -> Result<Value> {
        let Value { bits, is_signed } = self.signal(name)?.value.clone();
        Ok(Value { bits: self.read(bits)?, is_signed })
    }

    pub(super) fn part(&mut self, name: &'a str, selection: &Selection<'a>) -> Result<Value> {
        let index = self.value(&selection.first)?;
        let bits = if selection.second.is_none() && !self.is_fixed(name, &index, selection) {
            vec![self.multiplexer(name, &index)?]
        } else {
            let bits = self.selection(name, &index, selection)?;
            self.read(bits)?
        };
        Ok(Value::unsigned(bits))
    }

    /// Whether the index is a constant. One that a variable holds on some path may lie outside the
    /// bus, which is then no mistake in the text.
    fn is_fixed(&mut self, name: &'a str, index: &Value, selection: &Selection<'a>) -> bool {
        let is_net = |name: &&str| self.signals.get(name).is_some_and(|it| !it.value.is_constant());
        index.is_constant()
            && index.is_known()
            && (!selection.first.nets().iter().any(is_net)
                || self.selection(name, index, selection).is_ok())
    }

    /// The wires that an assignment drives, the least significant first. There is at least one.
    pub(super) fn target(&mut self, expression: &Expression<'a>) -> Result<Vec<Wire>> {
        let bits = match (expression, expression.operation()) {
            (Expression::Name(name), _) => self.signal(name)?.value.bits.clone(),
            (_, Some(Operation::Select(name, selection))) => {
                let index = self.value(&selection.first)?;
                if !index.is_constant() {
                    return Err(unsupported("an assignment to a varying index"));
                }
                self.selection(name, &index, selection)?
            }
            (_, Some(Operation::Concatenation(parts, None))) => {
                let mut wires = Vec::new();
                for part in parts.iter().rev() {
                    wires.extend(recurse(|| self.target(part))?);
                    require_width(wires.len())?;
                }
                return Ok(wires);
            }
            _ => vec![FourState::ZERO],
        };
        self.reader.design.budget.spend(bits.len())?;
        let wire = |bit| match bit {
            Bit::Wire(wire) => Ok(wire),
            Bit::Constant(_) => Err(Error::new("a constant or an expression is driven")
                .with_help("drive a net, a part of one, or a concatenation of those")),
        };
        values(&bits).into_iter().map(wire).collect()
    }

    /// The bits of `name[first]` or `name[first:second]`, where `first` is a constant.
    fn selection(
        &mut self,
        name: &'a str,
        first: &Value,
        selection: &Selection<'a>,
    ) -> Result<Vec<FourState>> {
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
        let offset = |index: i64| {
            usize::try_from(if left < right { right - index } else { index - right }).ok()
        };
        let bits =
            offset(to).zip(offset(from)).and_then(|(low, high)| signal.value.bits.get(low..=high));
        bits.filter(|bits| !bits.is_empty()).map(<[_]>::to_vec).ok_or_else(|| {
            let part = if from == to { from.to_string() } else { format!("{from}:{to}") };
            Error::new(format!("`{name}[{part}]` is not a part of `{name}[{left}:{right}]`"))
                .with_help("check the index against the declaration")
        })
    }

    /// `name[index]`, where the index is a net.
    fn multiplexer(&mut self, name: &'a str, index: &Value) -> Result<FourState> {
        let signal = self.signal(name)?;
        let (mut bits, (left, right)) = (signal.value.bits.clone(), signal.range);
        if left.min(right) != 0 {
            return Err(unsupported("a varying index into a bus that does not end at 0"));
        }
        if left < right {
            bits.reverse();
        }
        let bits = self.read(bits)?;
        require_driven(&bits)?;
        let cost = operators::cost(">>", &values(&bits), &values(&index.bits));
        self.reader.design.budget.spend(cost)?;
        Ok(four_state::select(&mut self.module, &bits, index))
    }

    /// What the bits of a signal hold at this point in the text.
    fn read(&mut self, mut bits: Vec<FourState>) -> Result<Vec<FourState>> {
        self.reader.design.budget.spend(bits.len())?;
        for bit in &mut bits {
            if let Bit::Wire(wire) = bit.value {
                let in_block = self.block.as_mut().and_then(|block| block.read(wire));
                *bit = in_block.unwrap_or_else(|| self.on_net(wire));
            }
        }
        Ok(bits)
    }
}
