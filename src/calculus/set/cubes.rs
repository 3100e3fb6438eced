//! A set as disjoint cubes: the paths of its diagram, with values that lead to one node merged.

use std::fmt;

use num_bigint::BigUint;

use super::{Count, Node, VectorSet};
use crate::logic::{Digits, Radix, ValueSet};
use crate::pattern::Cube;

/// One set of values for each input. It prints as `{0,1} 2 x`, where `x` is any value.
#[derive(Clone, Debug)]
pub struct InputCube<'a> {
    cube: Cube,
    radices: &'a [Radix],
    digits: Digits,
}

impl InputCube<'_> {
    /// The values of each input in turn.
    pub fn values(&self) -> impl Iterator<Item = Vec<u8>> {
        self.cube.0.iter().map(|set| set.iter().collect())
    }

    /// The cube as a product of literals over inputs with these names, such as `a^{0,1} b^2`.
    /// The product of no literals is `true`.
    pub fn product<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> String {
        let literal = |(set, name): (Option<String>, &str)| Some(format!("{name}^{}", set?));
        let literals: Vec<_> = self.literals().zip(names).filter_map(literal).collect();
        if literals.is_empty() { "true".to_owned() } else { literals.join(" ") }
    }

    /// The set of each input, unless it is free.
    fn literals(&self) -> impl Iterator<Item = Option<String>> {
        let bound = |(&set, &radix): (&ValueSet, _)| {
            (set != ValueSet::all(radix)).then(|| set.text(self.digits.on(radix)))
        };
        self.cube.0.iter().zip(self.radices).map(bound)
    }
}

impl fmt::Display for InputCube<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shown = |set: Option<String>| set.unwrap_or_else(|| "x".to_owned());
        f.write_str(&self.literals().map(shown).collect::<Vec<_>>().join(" "))
    }
}

impl VectorSet {
    /// Cubes that share no vector, and together make up the set.
    pub fn cubes(&self) -> impl Iterator<Item = InputCube<'_>> {
        self.paths().map(|cube| InputCube { cube, radices: &self.radices, digits: self.digits })
    }

    /// The number of [`Self::cubes`].
    pub fn cube_count(&self) -> Count {
        let mut counts = vec![BigUint::ZERO, BigUint::from(1_u8)];
        for (_, children) in self.decisions() {
            counts.push(edges(children).map(|(_, child)| &counts[child.index()]).sum());
        }
        Count(counts.swap_remove(self.root.index()))
    }

    pub(crate) fn paths(&self) -> impl Iterator<Item = Cube> {
        let mut cube = Cube::universe(&self.radices);
        let mut stack = Vec::new();
        let mut next = (!self.is_empty()).then_some(self.root);
        std::iter::from_fn(move || {
            loop {
                match next.take().map(|node| self.decision(node)) {
                    Some(Some((input, children))) => stack.push((input, edges(children))),
                    Some(None) => return Some(cube.clone()),
                    None => {}
                }
                let (input, untried) = stack.last_mut()?;
                if let Some((values, child)) = untried.next() {
                    (cube.0[*input], next) = (values, Some(child));
                } else {
                    cube.0[*input] = ValueSet::all(self.radices[*input]);
                    stack.pop();
                }
            }
        })
    }
}

/// Each distinct child that accepts some vector, with the values that lead to it.
pub(super) fn edges(children: &[Node]) -> impl Iterator<Item = (ValueSet, Node)> {
    children.iter().enumerate().filter_map(move |(index, &child)| {
        let values = (0..).zip(children).filter(|&(_, &other)| other == child);
        let is_new = child != Node::NEVER && !children[..index].contains(&child);
        is_new.then(|| (values.map(|(value, _)| value).collect(), child))
    })
}
