//! Finds the groups of a netlist in Allen-Givone form, and the type of each of its lines.
//!
//! Only what a gate computes counts, not its name or its width. Beyond the paper's figure, a netlist
//! may have several outputs, a tree of MAX gates for the last one, and several enabling MIN gates
//! of one value, which then make one group.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::circuit::{Fanout, Line, Net};
use crate::logic::{Fold, Operator, Radix, Shape, ValueSet};
use crate::{ApiName, Circuit, Error, Result};

/// What a net is in the form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// An input, or a buffered one.
    Variable,
    /// Literals, and MIN, MAX and NOT of them: 0 or `p`.
    Switch,
    /// A constant, or switches that enable it: 0 or this value.
    Term(u8),
    /// The last MAX, or a part of it.
    Sum,
}

/// The terms that give one output one value. The paper's `fk` is `p` where any of them is on.
pub(super) struct Group {
    pub(super) output: usize,
    pub(super) level: u8,
    pub(super) terms: Vec<Line>,
}

/// A circuit that is known to be in the form.
pub(crate) struct AllenGivone<'a> {
    pub(super) circuit: &'a Circuit,
    roles: Vec<Role>,
    /// By output, and then by level.
    pub(super) groups: Vec<Group>,
    groups_of_term: FxHashMap<Line, Vec<usize>>,
}

impl<'a> AllenGivone<'a> {
    /// The circuit's form, or an error that names the gate that breaks it.
    pub(crate) fn of(circuit: &'a Circuit) -> Result<Self> {
        let roles = vec![Role::Variable; circuit.input_count()];
        let mut form =
            Self { circuit, roles, groups: Vec::new(), groups_of_term: FxHashMap::default() };
        for gate in circuit.gates() {
            let role = form.find_role(gate).map_err(|reason| {
                let name = circuit.name(gate);
                Error::unsupported(format!(
                    "the circuit is not in Allen-Givone form: `{name}` {reason}"
                ))
                .with_help(format!("make the form with {}", ApiName::SynthesizeAllenGivone))
            })?;
            form.roles.push(role);
        }
        (0..circuit.output_count()).for_each(|output| form.find_groups(output));
        Ok(form)
    }

    fn find_role(&self, gate: Net) -> Result<Role, String> {
        let circuit = self.circuit;
        let (fanins, radix) = (circuit.fanins(gate), circuit.radix(gate));
        let keyword = circuit.gate(gate).keyword();
        match (circuit.function(gate).shape(), fanins) {
            (Shape::Table(rows), []) => Ok(Role::Term(rows[0])),
            (Shape::Table(rows), &[input]) => {
                let values = rows.iter().copied().collect::<ValueSet>() - ValueSet::only(0);
                match (self.role(input), values.single()) {
                    (_, None) if values.len() > 1 => {
                        Err(format!("is a {keyword} with more values than a literal has"))
                    }
                    (Role::Variable, Some(value)) if value == radix.top() => Ok(Role::Switch),
                    (Role::Variable, value) => Ok(Role::Term(value.unwrap_or(0))),
                    _ => {
                        Err(format!("is a literal of `{}`, which is no input", circuit.name(input)))
                    }
                }
            }
            _ => match self.lattice_gate(gate) {
                Some(kind) => self.role_of_lattice_gate(gate, kind),
                None => {
                    Err(format!("is a {keyword}; the form has only literals, MIN, MAX and NOT"))
                }
            },
        }
    }

    fn role_of_lattice_gate(&self, gate: Net, kind: LatticeGate) -> Result<Role, String> {
        let (circuit, fanins) = (self.circuit, self.circuit.fanins(gate));
        if let ([only], false) = (fanins, kind.inverts) {
            return Ok(self.role(*only));
        }
        let mut role = Role::Switch;
        for &fanin in fanins.iter().filter(|&&fanin| !self.is_switch(fanin)) {
            let name = circuit.name(fanin);
            role = match (self.role(fanin), role) {
                (Role::Variable, _) => return Err(format!("reads `{name}` without a literal")),
                _ if kind.inverts => {
                    return Err(format!("inverts `{name}`, which is not made of literals alone"));
                }
                _ if kind.is_max => Role::Sum,
                (Role::Term(level), Role::Term(other)) => Role::Term(level.min(other)),
                (Role::Term(level), _) => Role::Term(level),
                _ => return Err(format!("is a MIN of `{name}`, which is a sum of groups")),
            };
        }
        Ok(role)
    }

    fn find_groups(&mut self, output: usize) {
        let circuit = self.circuit;
        let mut terms = BTreeMap::<u8, Vec<Line>>::new();
        let mut sums = FxHashSet::default();
        let mut pending = vec![circuit.line_into(Fanout::Output(output as u32))];
        while let Some(line) = pending.pop() {
            let net = circuit.line_net(line);
            match self.level(net) {
                Some(level @ 1..) => terms.entry(level).or_default().push(line),
                None if self.role(net) == Role::Sum && sums.insert(net) => {
                    pending.extend(circuit.pin_lines(net));
                }
                _ => {}
            }
        }
        for (level, terms) in terms {
            for &term in &terms {
                self.groups_of_term.entry(term).or_default().push(self.groups.len());
            }
            self.groups.push(Group { output, level, terms });
        }
    }

    pub(super) fn role(&self, net: Net) -> Role {
        self.roles[net.index()]
    }

    /// A binary variable is its own literal.
    pub(super) fn is_switch(&self, net: Net) -> bool {
        let is_binary = self.circuit.radix(net) == Radix::BINARY;
        self.role(net) == Role::Switch || (self.role(net) == Role::Variable && is_binary)
    }

    /// The value of a net that has only one besides 0.
    pub(super) fn level(&self, net: Net) -> Option<u8> {
        match self.role(net) {
            Role::Term(level) => Some(level),
            _ => self.is_switch(net).then(|| self.circuit.radix(net).top()),
        }
    }

    /// Once the circuit is recognised, every other gate is a literal or a constant.
    pub(super) fn lattice_gate(&self, gate: Net) -> Option<LatticeGate> {
        let Shape::Fold(Fold { operator, finish }) = self.circuit.function(gate).shape() else {
            return None;
        };
        let values = self.circuit.radix(gate).values();
        let inverts = finish.iter().rev().copied().eq(values.clone());
        let is_max = matches!(operator, Operator::Max);
        let fits = (is_max || matches!(operator, Operator::Min))
            && (inverts || finish.iter().copied().eq(values));
        fits.then_some(LatticeGate { is_max, inverts })
    }

    /// The indices in `groups` of those that have this line as a term.
    pub(super) fn groups_of_term(&self, line: Line) -> &[usize] {
        self.groups_of_term.get(&line).map_or(&[], Vec::as_slice)
    }

    /// The indices in `groups` of the groups of an output.
    pub(super) fn groups_of_output(&self, output: usize) -> std::ops::Range<usize> {
        let first_from = |output| self.groups.partition_point(|group| group.output < output);
        first_from(output)..first_from(output + 1)
    }

    /// The paper's type of a line, from 1 to 5.
    pub(crate) fn line_type(&self, line: Line) -> u8 {
        let net = self.circuit.line_net(line);
        let fanouts = self.circuit.line_fanouts(line);
        let is_enabled =
            |gate| matches!(self.role(gate), Role::Term(_)) && self.circuit.fanins(gate).len() > 1;
        match (self.role(net), fanouts) {
            (_, [Fanout::Output(_)]) => 2,
            (_, &[Fanout::Pin { gate, .. }]) if self.role(gate) == Role::Sum => 3,
            (Role::Variable, &[Fanout::Pin { gate, .. }])
                if self.lattice_gate(gate).is_some() && self.role(gate) != Role::Variable =>
            {
                5
            }
            (Role::Variable, _) => 1,
            (Role::Switch, _) => 5,
            (Role::Term(_), _) if fanouts.iter().filter_map(|it| it.gate()).any(is_enabled) => 4,
            _ => 3,
        }
    }

    /// Carries `start` from `line` towards the outputs. `through` is told which pins of a gate have
    /// been reached, and gives what the gate passes on, if anything. Returns every reached line
    /// that feeds a gate or an output.
    pub(super) fn spread<T: Clone>(
        &self,
        line: Line,
        start: T,
        mut through: impl FnMut(Net, &[(usize, T)]) -> Option<T>,
    ) -> Vec<(Line, T)> {
        let mut pending = BTreeMap::<Net, Vec<(usize, T)>>::new();
        let mut reached = Vec::new();
        let mut next = Some((line, start));
        loop {
            if let Some((line, value)) = next {
                for &fanout in self.circuit.line_fanouts(line) {
                    reached.push((self.circuit.line_into(fanout), value.clone()));
                    if let Fanout::Pin { gate, pin } = fanout {
                        pending.entry(gate).or_default().push((pin as usize, value.clone()));
                    }
                }
            }
            let Some((gate, pins)) = pending.pop_first() else { return reached };
            next = through(gate, &pins).map(|value| (Line::stem(gate), value));
        }
    }
}

/// MIN or MAX, perhaps with a NOT after it. NOT and BUF are such gates of one input.
#[derive(Clone, Copy)]
pub(super) struct LatticeGate {
    pub(super) is_max: bool,
    pub(super) inverts: bool,
}
