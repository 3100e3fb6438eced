//! Builds `f = 1 f1 + 2 f2 + ... + p fp`, each `fk` a sum of products of window literals.

use super::cost::{minimise_gates, minimise_literals};
use super::map::{Literals, Window};
use super::sum::{Group, Sum};
use crate::form::behaviour::Behaviour;
use crate::form::draft::{Draft, Part};
use crate::form::table::Table;
use crate::form::{Expression, Objective};
use crate::logic::{Gate, Radix, digit};
use crate::stop::Stop;
use crate::{Circuit, Result};

pub(in crate::form) struct Built {
    pub(in crate::form) circuit: Circuit,
    pub(in crate::form) expressions: Vec<Expression>,
    pub(in crate::form) literals: usize,
    /// Proved for the objective.
    pub(in crate::form) is_minimum: bool,
}

pub(in crate::form) fn build(
    source: &Behaviour,
    objective: Objective,
    stop: &Stop,
) -> Result<Built> {
    let supports = Table::supports(source, stop)?;
    let (mut outputs, mut sums, mut is_minimum) = (Outputs::new(source), Vec::new(), true);
    for (output, support) in supports.into_iter().enumerate() {
        let table = Table::of(source, output, support, stop)?;
        let mut sum = Sum::of(table, outputs.draft.root(output).is_none(), stop);
        is_minimum &= match objective {
            Objective::Literals => minimise_literals(&mut sum, stop),
            _ => sum.has_fewest_products(),
        };
        stop.check()?;
        // Even if it is built again, since a circuit that is too large is then refused early.
        outputs.add(&sum)?;
        sums.extend((objective == Objective::Gates).then_some(sum));
    }
    if objective == Objective::Gates {
        (is_minimum, outputs) = (minimise_gates(&mut sums, stop), Outputs::new(source));
        stop.check()?;
        sums.iter().try_for_each(|sum| outputs.add(sum))?;
    }
    let Outputs { draft, expressions, literals, .. } = outputs;
    Ok(Built { circuit: draft.finish()?, expressions, literals, is_minimum })
}

/// The outputs that are built so far.
pub(super) struct Outputs<'a> {
    source: &'a Circuit,
    pub(super) draft: Draft<'a>,
    expressions: Vec<Expression>,
    literals: usize,
}

impl<'a> Outputs<'a> {
    pub(super) fn new(source: &'a Behaviour<'a>) -> Self {
        let draft = Draft::new(source, "Allen-Givone form".to_owned());
        Self { source: source.circuit, draft, expressions: Vec::new(), literals: 0 }
    }

    pub(super) fn add(&mut self, sum: &Sum) -> Result<()> {
        let (output, draft) = (self.expressions.len(), &mut self.draft);
        if let Some(root) = draft.root(output) {
            Plant { draft, radix: sum.table.radix, root }.output(&sum.groups)?;
        }
        let texts = sum.groups.iter().flat_map(|group| {
            group.products.iter().map(|product| text(group.level, product, &self.draft.variables))
        });
        self.expressions.push(Expression {
            output: self.source.outputs()[output].name.clone(),
            products: texts.collect(),
            is_minimum: sum.has_fewest_products(),
        });
        self.literals += sum.literal_count();
        Ok(())
    }
}

fn text(level: u8, product: &Literals, names: &[&str]) -> String {
    let literal = |&(variable, Window { low, high }): &(usize, Window)| {
        format!(" {}[{},{}]", names[variable], digit(low), digit(high))
    };
    std::iter::once(level.to_string()).chain(product.iter().map(literal)).collect()
}

/// Each step takes `is_last`: whether its gate is the one that drives the output. Gates of one
/// input are left out, and literals and products are shared among all groups and outputs.
/// `cost` counts on exactly these gates.
struct Plant<'a, 'b> {
    draft: &'a mut Draft<'b>,
    radix: Radix,
    root: String,
}

impl Plant<'_, '_> {
    fn output(&mut self, groups: &[Group]) -> Result<String> {
        match groups {
            [] => self.draft.constant(self.root.clone(), 0, self.radix),
            [only] => self.group(only, true),
            _ => {
                let lines = groups.iter().rev().map(|group| self.group(group, false));
                let fanins = lines.collect::<Result<_>>()?;
                self.draft.add(self.root.clone(), self.part(Gate::Max, fanins))
            }
        }
    }

    fn group(&mut self, group: &Group, is_last: bool) -> Result<String> {
        let level = group.level;
        if group.products[0].is_empty() {
            let name = self.name('k', level, is_last);
            return self.draft.constant(name, level, self.radix);
        }
        if level == self.radix.top() {
            return self.sum(group, is_last);
        }
        let sum = self.sum(group, false)?;
        let name = self.name('k', level, false);
        let enable = self.draft.constant(name, level, self.radix)?;
        let name = self.name('g', level, is_last);
        self.draft.add(name, self.part(Gate::Min, vec![sum, enable]))
    }

    fn sum(&mut self, group: &Group, is_last: bool) -> Result<String> {
        if let [only] = &group.products[..] {
            return self.product(only, is_last);
        }
        let products = group.products.iter().map(|product| self.product(product, false));
        let fanins = products.collect::<Result<_>>()?;
        let name = self.name('f', group.level, is_last);
        self.draft.add(name, self.part(Gate::Max, fanins))
    }

    fn product(&mut self, literals: &Literals, is_last: bool) -> Result<String> {
        if let [only] = literals[..] {
            return self.literal(only, is_last);
        }
        let literals = literals.iter().map(|&literal| self.literal(literal, false));
        let fanins = literals.collect::<Result<_>>()?;
        self.shared(self.part(Gate::Min, fanins), is_last, |draft| draft.numbered("p"))
    }

    fn literal(&mut self, (variable, window): (usize, Window), is_last: bool) -> Result<String> {
        let (input, Window { low, high }) = (self.draft.variables[variable], window);
        let part = self.part(Gate::Literal { low, high, value: None }, vec![input.to_owned()]);
        self.shared(part, is_last, |draft| {
            draft.fresh(format!("{input}_{}{}", digit(low), digit(high)))
        })
    }

    fn shared(
        &mut self,
        part: Part,
        is_last: bool,
        name: impl FnOnce(&mut Draft) -> String,
    ) -> Result<String> {
        if is_last { self.draft.add(self.root.clone(), part) } else { self.draft.share(part, name) }
    }

    /// As in `out_f2`: `f` is a group's sum, `k` its constant and `g` the two joined.
    fn name(&mut self, letter: char, level: u8, is_last: bool) -> String {
        let root = self.root.clone();
        if is_last { root } else { self.draft.fresh(format!("{root}_{letter}{level}")) }
    }

    fn part(&self, gate: Gate, fanins: Vec<String>) -> Part {
        Part { gate, fanins, radix: self.radix }
    }
}
