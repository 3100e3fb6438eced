//! Boolean signals that are variables of one diagram, which holds the values that they take together.

use std::collections::VecDeque;
use std::ops::BitXor;

use smallvec::SmallVec;

use super::diagram::{Diagram, Variable};
use crate::stop::Stop;
use crate::tuning::{TUNING, Thresholds};

/// A variable or its negation. Variable 0 is the constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Signal {
    variable: Variable,
    is_negated: bool,
}

impl Signal {
    pub(super) const FALSE: Self = Self { variable: 0, is_negated: false };
}

/// Negates if the flag is set.
impl BitXor<bool> for Signal {
    type Output = Self;
    fn bitxor(self, negate: bool) -> Self {
        Self { is_negated: self.is_negated != negate, ..self }
    }
}

/// Only a variable that is [`Role::Placed`] has a layer, since each layer slows all work across it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It takes either value, whatever the others have.
    Free,
    Placed,
    Constant(bool),
}

#[derive(Clone)]
pub(super) struct Signals {
    pub(super) diagram: Diagram,
    /// By variable, with how many hold it.
    roles: Vec<(Role, u32)>,
    unused: Vec<Variable>,
    /// The operands of the latest operations.
    recent: VecDeque<Variable>,
    /// The size of the diagram after it was last reordered.
    sifted_size: usize,
    most_width: usize,
}

impl Signals {
    pub(super) fn new(thresholds: &Thresholds) -> Self {
        let roles = vec![(Role::Constant(false), 1)];
        Self {
            diagram: Diagram::default(),
            roles,
            unused: Vec::new(),
            recent: VecDeque::new(),
            sifted_size: 0,
            most_width: thresholds.image_width,
        }
    }

    /// A new one that depends on no other. Like each that is returned, it has to be released.
    pub(super) fn free(&mut self) -> Signal {
        let variable = self.unused.pop().unwrap_or_else(|| {
            self.roles.push((Role::Free, 0));
            self.roles.len() as Variable - 1
        });
        self.roles[variable as usize] = (Role::Free, 1);
        Signal { variable, is_negated: false }
    }

    pub(super) fn release(&mut self, Signal { variable, .. }: Signal) {
        let (role, holders) = &mut self.roles[variable as usize];
        *holders -= u32::from(variable != 0);
        if *holders == 0 {
            if *role == Role::Placed && !self.diagram.is_empty {
                self.diagram.remove(self.diagram.level(variable));
            }
            self.recent.iter_mut().filter(|it| **it == variable).for_each(|it| *it = 0);
            self.unused.push(variable);
        }
    }

    pub(super) fn value(&self, signal: Signal) -> Option<bool> {
        let Role::Constant(value) = self.roles[signal.variable as usize].0 else { return None };
        Some(value != signal.is_negated)
    }

    /// A function of up to four signals.
    pub(super) fn apply<const N: usize>(
        &mut self,
        operands: [Signal; N],
        function: impl Fn([bool; N]) -> bool,
    ) -> Signal {
        let table_over = |signals: &Self, variables: &[Variable]| {
            let value = |row: usize, operand: Signal| {
                let at = variables.iter().position(|&it| it == operand.variable);
                let bit = at.is_some_and(|at| row >> at & 1 == 1) != operand.is_negated;
                signals.value(operand).unwrap_or(bit)
            };
            let result = |row| u16::from(function(operands.map(|it| value(row, it)))) << row;
            (0..1 << variables.len()).map(result).sum::<u16>()
        };
        let open = operands.iter().filter(|&&it| self.value(it).is_none());
        let mut all: SmallVec<[_; 4]> = open.map(|it| it.variable).collect();
        all.sort_unstable();
        all.dedup();
        let table = table_over(self, &all);
        let matters = |&at: &usize| {
            (0..1 << all.len()).any(|row: u32| (table >> row ^ table >> (row ^ 1 << at)) & 1 == 1)
        };
        let mut variables: SmallVec<[_; 4]> =
            (0..all.len()).filter(matters).map(|at| all[at]).collect();
        if variables.len() < 2 || self.diagram.is_empty {
            let variable = variables.first().copied().unwrap_or(0);
            self.roles[variable as usize].1 += u32::from(variable != 0);
            return Signal { variable, is_negated: table & 1 == 1 };
        }

        self.place(&variables);
        self.bring_together(&variables);
        variables.sort_by_cached_key(|&it| self.diagram.level(it));
        let levels: SmallVec<[_; 4]> = variables.iter().map(|&it| self.diagram.level(it)).collect();
        let (result, before) = (self.free(), self.diagram.size);
        self.roles[result.variable as usize].0 = Role::Placed;
        self.diagram.define(result.variable, &levels, table_over(self, &variables));
        let tuning = TUNING.image;
        let is_small = |diagram: &Diagram| {
            diagram.size <= before + before / tuning.jump_divisor + tuning.jump_nodes
        };
        if !self.take_out_if_constant(levels[levels.len() - 1] + 1) {
            for variable in [result.variable].into_iter().chain(variables) {
                if !is_small(&self.diagram) {
                    self.diagram.sift(variable);
                }
            }
        }
        result
    }

    /// Keeps the values in which one of `signals` is true.
    pub(super) fn require_any(&mut self, signals: impl Iterator<Item = Signal>) {
        let mut open: Vec<_> = signals.filter(|&it| self.value(it) != Some(false)).collect();
        open.sort_unstable_by_key(|it| (it.variable, it.is_negated));
        open.dedup();
        let variables: Vec<_> = open.iter().map(|it| it.variable).collect();
        self.diagram.is_empty |= open.is_empty();
        let is_met = open.iter().any(|&it| self.value(it).is_some())
            || variables.windows(2).any(|pair| pair[0] == pair[1]);
        if self.diagram.is_empty || is_met {
            return;
        }
        self.place(&variables);
        let wanted = open.iter().map(|it| (self.diagram.level(it.variable), !it.is_negated));
        let mut wanted: Vec<_> = wanted.collect();
        wanted.sort_unstable();
        self.diagram.require_any(&wanted);
        if !self.diagram.is_empty {
            (0..self.diagram.layers.len()).rev().for_each(|it| _ = self.take_out_if_constant(it));
        }
    }

    /// Reorders the diagram if it has grown much. False if it is too large all the same.
    pub(super) fn keep_small(&mut self, stop: &Stop) -> bool {
        let (Self { diagram, sifted_size, most_width, .. }, tuning) = (self, TUNING.image);
        let most_nodes = *most_width * diagram.layers.len();
        if diagram.layers.len() > tuning.layers || diagram.size > tuning.growth * most_nodes {
            return false;
        }
        if diagram.size > tuning.growth * *most_width.max(sifted_size) {
            diagram.sift_all(stop);
            *sifted_size = diagram.size;
            return diagram.size <= most_nodes;
        }
        true
    }

    /// A select line meets one digit after another. Taken along, it makes each operation short.
    fn bring_together(&mut self, variables: &[Variable]) {
        let tuning = TUNING.image;
        self.recent.extend(variables);
        self.recent.drain(..self.recent.len().saturating_sub(tuning.recent_operands));
        let uses = |variable: &Variable| self.recent.iter().filter(|&it| it == variable).count();
        let busiest = variables.iter().copied().max_by_key(uses).expect("there are some");
        let mut level = self.diagram.level(busiest);
        let others =
            variables.iter().filter(|&&it| it != busiest).map(|&it| self.diagram.level(it));
        let nearest = others.min_by_key(|other| other.abs_diff(level)).expect("there are two");
        if uses(&busiest) >= tuning.busy_uses && nearest.abs_diff(level) > tuning.near_levels {
            let to = if nearest < level { nearest } else { nearest - 1 };
            self.diagram.shift(&mut level, to);
        }
    }

    /// Gives each free one of `variables` a layer, beside one of the others if that has one.
    fn place(&mut self, variables: &[Variable]) {
        let has = |role, variable: Variable| self.roles[variable as usize].0 == role;
        let placed = variables.iter().find(|&&it| has(Role::Placed, it));
        let level = placed.map_or(self.diagram.layers.len(), |&it| self.diagram.level(it) + 1);
        for &variable in variables {
            let role = std::mem::replace(&mut self.roles[variable as usize].0, Role::Placed);
            if role == Role::Free {
                self.diagram.insert(level, variable);
            }
        }
    }

    fn take_out_if_constant(&mut self, level: usize) -> bool {
        let Some(value) = self.diagram.constant(level) else { return false };
        self.roles[self.diagram.variables[level] as usize].0 = Role::Constant(value);
        self.diagram.remove(level);
        true
    }
}
