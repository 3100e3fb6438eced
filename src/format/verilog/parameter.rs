//! The parameters of a module, and what an instance sets them to (IEEE 1364, clause 12.2).

use super::expression::Term;
use super::scope::{Range, Scope, Settings, Signal};
use super::signal::declared_twice;
use super::syntax::{Argument, Parameters, Shape};
use super::value::{FourState, Value};
use crate::{Error, Result};

/// What an instance sets, each by name or else by position. The parameter gives it its width.
pub(super) type Overrides<'a> = Vec<(Option<&'a str>, Option<Term<'a>>)>;

impl<'a> Scope<'a, '_, '_> {
    pub(super) fn overrides(&mut self, arguments: &[Argument<'a>]) -> Result<Overrides<'a>> {
        let evaluate = |Argument { name, value }: &Argument<'a>| {
            let Some(value) = value else { return Ok((*name, None)) };
            // The term is built in the other module, where a wire of this one would mean nothing.
            self.block = Some(Default::default());
            let term = self.term(value)?;
            let nets = self.block.take().map(|block| block.read).unwrap_or_default();
            let nets = nets.into_iter().map(FourState::of_wire).collect();
            Value::unsigned(nets).require_constant().map(|()| (*name, Some(term)))
        };
        arguments.iter().map(evaluate).collect()
    }

    /// Declares the parameters in this scope, which is empty.
    pub(super) fn settle(
        &mut self,
        declarations: &[Parameters<'a>],
        mut overrides: Overrides<'a>,
    ) -> Result<Settings<'a>> {
        let mut settings = Settings::new();
        overrides.reverse();
        for Parameters { shape, is_local, values, line } in declarations {
            for (name, default) in values {
                let is_mine = |(key, _): &(Option<&str>, _)| key.is_none_or(|key| key == *name);
                let given = overrides.iter().rposition(is_mine).filter(|_| !is_local);
                let term = given.and_then(|at| overrides.remove(at).1);
                let term = term.map_or_else(|| self.term(default), Ok);
                let setting = term.and_then(|term| self.parameter(name, shape, term));
                settings.push(setting.map_err(|error| error.at_line(*line))?);
            }
        }
        let Some((name, _)) = overrides.last() else { return Ok(settings) };
        let what =
            name.map_or("further parameter".to_owned(), |name| format!("parameter `{name}`"));
        Err(Error::new(format!("`{}` has no {what}", self.module.name))
            .with_help("check the instance against the definition"))
    }

    /// With a range, it is unsigned unless it says otherwise. Without one, it is as its value.
    fn parameter(
        &mut self,
        name: &'a str,
        shape: &Shape<'a>,
        term: Term<'a>,
    ) -> Result<(&'a str, Value, Range)> {
        let range = self.range(shape)?;
        let mut value = self.value_of_at_least(term, range.map_or(0, |(_, width)| width))?;
        value.require_constant()?;
        if let Some((_, width)) = range {
            value = Value::unsigned(value.resized(width));
        }
        value.is_signed |= shape.is_signed;
        self.reader.design.budget.spend(value.bits.len() / 8)?;
        let range = range.map_or((value.bits.len() as i64 - 1, 0), |(range, _)| range);
        match self.signals.insert(name, Signal { value: value.clone(), range, direction: None }) {
            Some(_) => Err(declared_twice(name)),
            None => Ok((name, value, range)),
        }
    }
}
