//! Which of the paper's equations give the complete test set of a stuck-at fault.
//!
//! An equation is kept as a sum of products, so the one that is shown is the one that is solved.

use std::collections::BTreeMap;

use super::recognise::{AllenGivone, Group, Role};
use crate::circuit::{Fanout, Line, Net};

/// A line and the value at which it is stuck.
pub(super) type Stuck = (Line, u8);

/// A two-valued function of the inputs. `false` takes the complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Factor {
    /// `fk`, by its index among the groups.
    Group(usize, bool),
    /// `X`: the line is not 0.
    Line(Line, bool),
    /// `dFk/dX`.
    Difference(usize, Line),
}

/// The tests that show a fault at one output through one group.
#[derive(Clone, Debug)]
pub(super) struct Equation {
    /// As in the paper.
    pub(super) number: u8,
    pub(super) output: usize,
    /// The `k` of the group; none for the output line.
    pub(super) level: Option<u8>,
    pub(super) products: Vec<Vec<Factor>>,
}

/// Why no theorem gives a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Gap {
    NotStuck,
    InputStem,
    MixedInGroup,
    MixedAmongGroups,
    /// The paper's circuit has no such line.
    Shape,
}

/// The set is the union of those of the equations.
pub(super) type Equations = Result<Vec<Equation>, Gap>;

/// Whether some path passes an even number of NOT gates, and whether some passes an odd number.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Parities {
    even: bool,
    odd: bool,
}

impl Parities {
    fn union(self, other: Self) -> Self {
        Self { even: self.even || other.even, odd: self.odd || other.odd }
    }

    fn is_mixed(self) -> bool {
        self.even && self.odd
    }
}

impl AllenGivone<'_> {
    /// Theorem 1: a literal's input stuck at `a` is its output stuck at what it makes of `a`.
    pub(super) fn behind_literal(&self, (line, value): Stuck) -> Option<Stuck> {
        let &[Fanout::Pin { gate, .. }] = self.circuit.line_fanouts(line) else { return None };
        let is_literal = self.lattice_gate(gate).is_none();
        is_literal.then(|| (Line::stem(gate), self.circuit.function(gate).eval(&[value])))
    }

    /// The equations of a fault, after Theorem 1 where that applies.
    pub(super) fn equations(&self, fault: Stuck) -> Equations {
        let (line, value) = self.behind_literal(fault).unwrap_or(fault);
        match (self.line_type(line), self.circuit.line_fanouts(line)) {
            (1, _) => Err(Gap::InputStem),
            (2, &[Fanout::Output(output)]) => self.theorem_2(line, output as usize, value),
            (3, [_]) if !self.groups_of_term(line).is_empty() => Ok(self.theorem_3(line, value)),
            (4, &[Fanout::Pin { gate, .. }]) if self.enables_a_group(line, gate) => {
                Ok(self.theorem_4(Line::stem(gate), value))
            }
            (5, _) => self.theorem_6(line, value),
            _ => Err(Gap::Shape),
        }
    }

    /// The equivalent stuck-at-0 or stuck-at-`p` fault. There is one when all paths from the line
    /// have the same parity, and no group that they reach exceeds the stuck value as it arrives.
    pub(super) fn saturated(&self, (line, value): Stuck) -> Option<Stuck> {
        let top = self.circuit.line_radix(line).top();
        let reached = (self.line_type(line) == 5).then(|| self.reached_groups(line))?;
        let highest = reached.keys().map(|&group| self.groups[group].level).max()?;
        match reached.into_values().fold(Parities::default(), Parities::union) {
            Parities { odd: false, .. } if value >= highest => Some((line, top)),
            Parities { even: false, .. } if top - value >= highest => Some((line, 0)),
            _ => None,
        }
    }

    fn theorem_2(&self, line: Line, output: usize, value: u8) -> Equations {
        let net = self.circuit.line_net(line);
        if self.role(net) == Role::Variable && !self.is_switch(net) {
            return Err(Gap::Shape);
        }
        let level = |group: &usize| self.groups[*group].level;
        let own = self.groups_of_output(output).filter(|group| level(group) == value);
        let lower = (value > 0).then(|| own.map(|group| Factor::Group(group, false)).collect());
        let higher = self.groups_of_output(output).filter(|group| level(group) > value);
        let products = lower.into_iter().chain(higher.map(|it| vec![Factor::Group(it, true)]));
        Ok(vec![Equation { number: 12, output, level: None, products: products.collect() }])
    }

    fn theorem_3(&self, line: Line, value: u8) -> Vec<Equation> {
        let equation = |&group: &usize| {
            let (falls, rises) = (self.decides(group, line), self.all_off(group, value));
            match value {
                0 => self.equation(14, group, vec![falls]),
                _ if value < self.groups[group].level => {
                    self.equation(15, group, vec![falls, rises])
                }
                _ => self.equation(16, group, vec![rises]),
            }
        };
        self.groups_of_term(line).iter().map(equation).collect()
    }

    /// Whether `line` is the one constant of a MIN whose value goes straight to the last MAX.
    fn enables_a_group(&self, line: Line, gate: Net) -> bool {
        let (circuit, net) = (self.circuit, self.circuit.line_net(line));
        let is_side = |&pin: &Line| pin == line || self.is_switch(circuit.line_net(pin));
        circuit.fanins(net).is_empty()
            && self.level(net) > Some(0)
            && circuit.pin_lines(gate).iter().all(is_side)
            && circuit.fanout_gates(gate).all(|fanout| self.role(fanout) == Role::Sum)
    }

    /// `term` is the output of the enabled MIN.
    fn theorem_4(&self, term: Line, value: u8) -> Vec<Equation> {
        let equation = |group: usize| {
            let Group { level, terms, .. } = &self.groups[group];
            let is_alone = terms.len() == 1;
            let on = if is_alone { Factor::Group(group, true) } else { Factor::Line(term, true) };
            let rises = [vec![on], self.all_off(group, value)].concat();
            (value != *level).then(|| match value < *level {
                true => self.equation(17, group, vec![self.decides(group, term)]),
                false => self.equation(18, group, vec![rises]),
            })
        };
        self.reached_groups(term).into_keys().filter_map(equation).collect()
    }

    /// Theorem 5, or the Lemma, which is the same of the complements.
    fn theorem_5(&self, group: usize, line: Line, value: u8, is_inverted: bool) -> Equation {
        let (level, top) = (self.groups[group].level, self.circuit.line_radix(line).top());
        let (first, value) = if is_inverted { (23, top - value) } else { (19, value) };
        let change = |is_on: bool, off_from: u8| {
            let driven = Factor::Line(line, is_on != is_inverted);
            [vec![driven, Factor::Difference(group, line)], self.all_off(group, off_from)].concat()
        };
        let falls = change(true, level + 1);
        match value {
            0 => self.equation(first, group, vec![falls]),
            _ if value < level => {
                self.equation(first + 1, group, vec![change(false, value), falls])
            }
            _ => self.equation(first + 2, group, vec![change(false, level + 1)]),
        }
    }

    /// The union over the groups that the line reaches.
    ///
    /// The paper allows NOT gates on some of the branches, but then one group can rise while
    /// another falls, and hide it. Paths to different outputs never meet.
    fn theorem_6(&self, line: Line, value: u8) -> Equations {
        let reached = Vec::from_iter(self.reached_groups(line));
        if reached.iter().any(|(_, parities)| parities.is_mixed()) {
            return Err(Gap::MixedInGroup);
        }
        let output = |group: usize| self.groups[group].output;
        if reached
            .windows(2)
            .any(|two| output(two[0].0) == output(two[1].0) && two[0].1 != two[1].1)
        {
            return Err(Gap::MixedAmongGroups);
        }
        Ok(reached
            .iter()
            .map(|&(group, path)| self.theorem_5(group, line, value, path.odd))
            .collect())
    }

    fn reached_groups(&self, line: Line) -> BTreeMap<usize, Parities> {
        let through = |gate, pins: &[(usize, Parities)]| {
            let all = pins.iter().fold(Parities::default(), |all, &(_, pin)| all.union(pin));
            let inverts = self.lattice_gate(gate)?.inverts;
            Some(if inverts { Parities { even: all.odd, odd: all.even } } else { all })
        };
        let mut groups = BTreeMap::<_, Parities>::new();
        for (line, parities) in self.spread(line, Parities { even: true, odd: false }, through) {
            for &group in self.groups_of_term(line) {
                let known = groups.entry(group).or_default();
                *known = known.union(parities);
            }
        }
        groups
    }

    /// The term is on, and nothing else gives the output as much. With one term in the group, as
    /// in the paper, that begins with `fk`.
    fn decides(&self, group: usize, term: Line) -> Vec<Factor> {
        let Group { level, terms, .. } = &self.groups[group];
        let own = match terms.len() {
            1 => vec![Factor::Group(group, true)],
            _ => vec![Factor::Line(term, true), Factor::Difference(group, term)],
        };
        [own, self.all_off(group, level + 1)].concat()
    }

    /// The product of the complements of `fj`, from `level` up, at the output of `group`.
    fn all_off(&self, group: usize, level: u8) -> Vec<Factor> {
        let siblings = self.groups_of_output(self.groups[group].output);
        let high = siblings.filter(|&other| self.groups[other].level >= level);
        high.map(|other| Factor::Group(other, false)).collect()
    }

    fn equation(&self, number: u8, group: usize, products: Vec<Vec<Factor>>) -> Equation {
        let Group { output, level, .. } = self.groups[group];
        Equation { number, output, level: Some(level), products }
    }
}
