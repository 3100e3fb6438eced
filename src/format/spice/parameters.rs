//! The parameters that one instance sees. Each is evaluated only when it is needed, since most
//! belong to device models, whose files may be absent.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::expression::{Failure, Value, evaluate};

/// Expressions by their names in lower case.
pub(super) type Expressions = FxHashMap<String, String>;

pub(super) struct Parameters<'a> {
    /// What the instance gives, in the terms of `outer`.
    given: &'a [(&'a str, &'a str)],
    /// The defaults of the subcircuit, and its `.param` statements.
    own: &'a Expressions,
    outer: Option<&'a Parameters<'a>>,
    values: RefCell<FxHashMap<String, f64>>,
}

impl<'a> Parameters<'a> {
    pub(super) fn new(
        given: &'a [(&'a str, &'a str)],
        own: &'a Expressions,
        outer: Option<&'a Self>,
    ) -> Self {
        Self { given, own, outer, values: RefCell::default() }
    }

    pub(super) fn evaluate(&self, expression: &str) -> Value {
        self.evaluate_at(expression, 0)
    }

    /// The value of a parameter, if this very instance or its subcircuit gives one.
    pub(super) fn own_value(&self, name: &str) -> Option<Value> {
        (self.given(name).is_some() || self.own.contains_key(name)).then(|| self.value(name, 0))
    }

    fn evaluate_at(&self, expression: &str, depth: usize) -> Value {
        evaluate(expression, depth, &|name, depth| self.value(name, depth))
    }

    fn given(&self, name: &str) -> Option<&'a str> {
        let found = self.given.iter().rev().find(|(own, _)| own.eq_ignore_ascii_case(name));
        found.map(|&(_, expression)| expression)
    }

    fn value(&self, name: &str, depth: usize) -> Value {
        let key = name.to_lowercase();
        if let Some(&known) = self.values.borrow().get(&key) {
            return Ok(known);
        }
        let from_outer = |depth| match self.outer {
            Some(outer) => outer.value(name, depth),
            None => Err(Failure::Undefined(name.to_owned())),
        };
        let value = match (self.given(name).zip(self.outer), self.own.get(&key)) {
            (Some((expression, outer)), _) => outer.evaluate_at(expression, depth),
            // In `n=n`, the second is the one further out.
            (None, Some(expression)) => evaluate(expression, depth, &|other, depth| match other
                .eq_ignore_ascii_case(name)
            {
                true => from_outer(depth),
                false => self.value(other, depth),
            }),
            (None, None) => from_outer(depth),
        }?;
        self.values.borrow_mut().insert(key, value);
        Ok(value)
    }
}
