//! Builds `f = 1 f1 + 2 f2 + ... + p fp`, each `fk` a sum of products of window literals.

use rayon::prelude::*;

use super::map::{Cell, Map, Product, Window};
use super::{espresso, minimum};
use crate::form::Expression;
use crate::form::behaviour::Behaviour;
use crate::form::draft::{Draft, Part};
use crate::form::table::Table;
use crate::logic::{Gate, Radix, digit};
use crate::stop::Stop;
use crate::{Circuit, Result};

/// A product as its literals, each with its variable.
type Literals = Vec<(usize, Window)>;

/// The products that give one value.
struct Group {
    level: u8,
    products: Vec<Literals>,
    is_minimum: bool,
}

pub(in crate::form) fn build(
    source: &Behaviour,
    stop: &Stop,
) -> Result<(Circuit, Vec<Expression>)> {
    let supports = Table::supports(source, stop)?;
    let mut draft = Draft::new(source, "Allen-Givone form".to_owned());
    let mut expressions = Vec::new();
    for (output, (name, support)) in source.circuit.output_names().zip(supports).enumerate() {
        let table = Table::of(source, output, support, stop)?;
        let levels = (1..=table.radix.top()).into_par_iter().rev();
        let groups: Vec<_> = levels.filter_map(|level| minimise(&table, level, stop)).collect();
        stop.check()?;
        if let Some(root) = draft.root(output) {
            Plant { draft: &mut draft, radix: table.radix, root }.output(&groups)?;
        }
        let texts = groups.iter().flat_map(|group| {
            group.products.iter().map(|product| text(group.level, product, &draft.variables))
        });
        expressions.push(Expression {
            output: name.to_owned(),
            products: texts.collect(),
            is_minimum: groups.iter().all(|group| group.is_minimum),
        });
    }
    Ok((draft.finish()?, expressions))
}

/// Only group `k` can give a row the value `k`, so the smallest groups make the smallest sum.
fn minimise(table: &Table, level: u8, stop: &Stop) -> Option<Group> {
    stop.check().ok()?;
    let map = Map::of_group(table, level);
    if !map.cells.contains(&Cell::On) {
        return None;
    }
    let (products, is_minimum) = minimum::improve(&map, espresso::cover(&map, stop)?, stop);
    let literals = |product: Product| {
        let windows = table.variables.iter().copied().zip(product).zip(&table.radices);
        let restricting = windows.filter(|&((_, window), &radix)| window.restricts(radix));
        restricting.map(|(literal, _)| literal).collect()
    };
    let mut products: Vec<Literals> = products.into_iter().map(literals).collect();
    products.sort_unstable();
    Some(Group { level, products, is_minimum })
}

fn text(level: u8, product: &Literals, names: &[&str]) -> String {
    let literal = |&(variable, Window { low, high }): &(usize, Window)| {
        format!(" {}[{},{}]", names[variable], digit(low), digit(high))
    };
    std::iter::once(level.to_string()).chain(product.iter().map(literal)).collect()
}

/// Each step takes `is_last`: whether its gate is the one that drives the output. Gates of one
/// input are left out, and literals and products are shared among all groups and outputs.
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
