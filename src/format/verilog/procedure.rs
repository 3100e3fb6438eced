//! The statements of an `always` block, run once on symbolic bits.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::block::{Assigned, Block, State};
use super::expression::common;
use super::four_state::{self, Wildcards};
use super::scope::Scope;
use super::syntax::{Case, Expression, Statement};
use super::value::FourState;
use super::{operators, unsupported};
use crate::Result;
use crate::design::{Bit, Wire};
use crate::logic::Gate;

/// A `case` is seen to be full if its labels cover every value of at most so many nets.
const MOST_SUBJECT_NETS: usize = 12;

/// What happens when no arm of a branch is taken.
#[derive(Clone, Copy)]
struct Otherwise<'a, 's> {
    body: Option<&'s Statement<'a>>,
    reach: Reach,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    ByValues,
    /// Only an x reaches it. That makes no latch, since a chip has no x.
    OnlyByX,
    /// Nothing reaches it, so it cannot make a variable x.
    Never,
}

impl<'a> Scope<'a, '_, '_> {
    fn block(&mut self) -> &mut Block {
        self.block.as_mut().expect("statements stand in blocks")
    }

    pub(super) fn run(&mut self, statement: &Statement<'a>) -> Result<()> {
        match statement {
            Statement::Block(statements) => statements.iter().try_for_each(|it| self.run(it)),
            Statement::Assign { target, value, is_blocking, line } => {
                self.module.line = *line;
                self.assignment(target, value, *is_blocking).map_err(|error| error.at_line(*line))
            }
            Statement::If { arms, otherwise } => {
                let arm = |(test, _): &(_, _)| {
                    let test = self.condition(test)?;
                    Ok(four_state::holds(&mut self.module, test))
                };
                let tests = arms.iter().map(arm).collect::<Result<Vec<_>>>()?;
                let arms: Vec<_> = tests.into_iter().zip(arms.iter().map(|(_, it)| it)).collect();
                self.branch(&arms, Otherwise { body: Some(otherwise), reach: Reach::ByValues })
            }
            Statement::Case(case) => self.case(case),
        }
    }

    fn assignment(
        &mut self,
        target: &Expression<'a>,
        value: &Expression<'a>,
        is_blocking: bool,
    ) -> Result<()> {
        let wires = self.target(target)?;
        let (bits, chooses_itself) = self.right_hand_side(value, &wires)?;
        for (wire, bit) in wires.into_iter().zip(bits) {
            let state = &mut self.block().state;
            let earlier = state.assigned.get(&wire).copied();
            if is_blocking && earlier.is_some_and(|earlier| earlier.is_nonblocking) {
                let name = self.module.name_of(wire);
                return Err(unsupported(&format!("`=` to `{name}` after `<=` to it")));
            }
            let is_kept = match earlier {
                Some(earlier) if earlier.bit == bit => earlier.is_kept,
                _ if bit.value == Bit::Wire(wire) => Bit::ONE,
                _ => chooses_itself,
            };
            let bit = if is_kept == Bit::ONE { self.unassigned(wire) } else { bit };
            let state = &mut self.block().state;
            state.assigned.insert(wire, Assigned { bit, is_kept, is_nonblocking: !is_blocking });
            state.visible.extend(is_blocking.then_some((wire, bit)));
        }
        Ok(())
    }

    /// What a variable holds on a path that does not assign it.
    fn unassigned(&self, wire: Wire) -> FourState {
        match self.findings.always_assigned.contains(&wire) {
            true => FourState::ZERO,
            false => FourState::of_wire(wire),
        }
    }

    /// The subject and all labels share one width and sign (IEEE 1364, clause 9.5).
    fn case(&mut self, case: &Case<'a>) -> Result<()> {
        let Case { subject, wildcards, arms, otherwise } = case;
        let subject = self.term(subject)?;
        let labels = arms.iter().flat_map(|(labels, _)| labels).map(|label| self.term(label));
        let labels = labels.collect::<Result<Vec<_>>>()?;
        let shared = common(labels.iter().chain([&subject]));
        self.reader.design.budget.spend(shared.0.saturating_mul(labels.len()))?;
        let mut subject = self.build(subject, shared)?;
        let labels = labels.into_iter().map(|label| self.build(label, shared));
        let labels = labels.collect::<Result<Vec<_>>>()?;
        let is_full = is_full(&subject, &labels, *wildcards);
        if is_full && self.is_undefined_for_x(case, &subject, &labels) {
            subject.iter_mut().for_each(|bit| *bit = FourState::known(bit.value));
        }
        let (mut labels, mut conditions) = (labels.iter(), Vec::new());
        for (own, body) in arms {
            let mut matches = Vec::new();
            for label in labels.by_ref().take(own.len()) {
                let pair = [&subject[..], label];
                matches.push(four_state::identical(&mut self.module, pair, *wildcards, false));
            }
            conditions.push((self.module.fold(Gate::Max, &matches, false), body));
        }
        let reach = match is_full {
            false => Reach::ByValues,
            true if subject.iter().all(FourState::is_known) => Reach::Never,
            true => Reach::OnlyByX,
        };
        let otherwise = match (otherwise.as_deref(), reach) {
            (None, Reach::Never) => {
                Otherwise { body: conditions.pop().map(|(_, body)| body), reach: Reach::ByValues }
            }
            (body, _) => Otherwise { body, reach },
        };
        self.branch(&conditions, otherwise)
    }

    /// Whether an x in the subject would match nothing, and leave each variable as the last run of
    /// the block did. Any value is right then, so no gate need look for it.
    fn is_undefined_for_x(
        &self,
        case: &Case<'a>,
        subject: &[FourState],
        labels: &[Vec<FourState>],
    ) -> bool {
        let block = self.block.as_ref().expect("statements stand in blocks");
        let is_assigned = |name| {
            let bits = self.signals.get(name).into_iter().flat_map(|signal| &signal.value.bits);
            bits.filter_map(|bit| bit.value.wire()).any(|it| block.state.assigned.contains_key(&it))
        };
        !subject.iter().all(FourState::is_known)
            && !block.is_clocked
            && case.otherwise.is_none()
            && case.wildcards != Wildcards::XAndZ
            && labels.iter().flatten().all(FourState::is_known)
            && !case.arms.iter().flat_map(|(_, body)| body.targets()).any(is_assigned)
    }

    /// Runs every arm from the same start, and merges them so that the first that holds wins.
    fn branch(
        &mut self,
        arms: &[(Bit, &Statement<'a>)],
        otherwise: Otherwise<'a, '_>,
    ) -> Result<()> {
        let start = self.block().state.clone();
        self.reader.design.budget.spend(start.assigned.len())?;
        otherwise.body.map(|body| self.run(body)).transpose()?;
        if otherwise.reach == Reach::Never {
            let State { assigned, visible } = &mut self.block().state;
            let bits = assigned.values_mut().map(|it| &mut it.bit).chain(visible.values_mut());
            bits.for_each(|bit| *bit = FourState::known(bit.value));
        }
        let mut follows_last = otherwise.reach == Reach::OnlyByX && !self.block().is_clocked;
        for &(condition, body) in arms.iter().rev() {
            let mut later = std::mem::replace(&mut self.block().state, start.clone());
            self.reader.design.budget.spend(later.assigned.len() + later.visible.len())?;
            self.run(body)?;
            let then = std::mem::take(&mut self.block().state);
            if std::mem::take(&mut follows_last) {
                later.complete_from(&then);
            }
            self.block().state = self.merged(condition, then, &later)?;
        }
        Ok(())
    }

    fn merged(&mut self, condition: Bit, mut then: State, otherwise: &State) -> Result<State> {
        let wires: BTreeSet<_> =
            then.assigned.keys().chain(otherwise.assigned.keys()).copied().collect();
        let is_clocked = self.block().is_clocked;
        // The bits of a bus often make the same choice.
        let (mut values, mut keeps) = (FxHashMap::default(), FxHashMap::default());
        for wire in wires {
            let before = self.unassigned(wire);
            let unassigned = Assigned { bit: before, is_kept: Bit::ONE, is_nonblocking: false };
            let states = [&then, otherwise];
            let assigned = states.map(|it| it.assigned.get(&wire).copied().unwrap_or(unassigned));
            let visible = states.map(|it| it.visible.get(&wire).copied());
            let module = &mut self.module;
            let mut choose = |bits: [FourState; 2]| {
                let choice = || module.choose(condition, bits[0].value, bits[1].value);
                let value = *values.entry(bits.map(|bit| bit.value)).or_insert_with(choice);
                four_state::chosen(module, value, FourState::known(condition), bits)
            };
            let bit = choose(assigned.map(|it| it.bit));
            if visible != [None; 2] {
                then.visible.insert(wire, choose(visible.map(|it| it.unwrap_or(before))));
            }
            let pair @ [first, second] = assigned.map(|it| it.is_kept);
            let is_kept = *keeps.entry(pair).or_insert_with(|| match is_clocked {
                true => Bit::ZERO,
                false => module.aside(|module| module.choose(condition, first, second)),
            });
            let is_nonblocking = assigned.iter().any(|it| it.is_nonblocking);
            then.assigned.insert(wire, Assigned { bit, is_kept, is_nonblocking });
        }
        let choices = values.keys().filter(|[first, second]| first != second).count();
        self.reader.design.budget.spend(choices * operators::MULTIPLEXER_COST).map(|()| then)
    }
}

/// Whether constant labels cover every value of a narrow subject, so that nothing is latched.
fn is_full(subject: &[FourState], labels: &[Vec<FourState>], wildcards: Wildcards) -> bool {
    let mut nets = Vec::new();
    for bit in subject.iter().filter(|bit| matches!(bit.value, Bit::Wire(_))) {
        nets.extend((!nets.contains(&bit.value)).then_some(bit.value));
        if nets.len() > MOST_SUBJECT_NETS {
            return false;
        }
    }
    // The nets that a label wants at 0, and those that it wants at 1.
    let cube = |label: &Vec<FourState>| {
        let mut cube = [0_usize; 2];
        let pairs = subject.iter().zip(label);
        for (own, wanted) in pairs.filter(|(a, b)| !wildcards.cover(a) && !wildcards.cover(b)) {
            let (Bit::Constant(level), true) = (wanted.value, wanted.is_known()) else {
                return None;
            };
            match nets.iter().position(|&net| net == own.value) {
                Some(at) => cube[usize::from(level)] |= 1 << at,
                None if own == wanted => {}
                None => return None,
            }
        }
        Some(cube)
    };
    let cubes: BTreeSet<_> = labels.iter().filter_map(cube).collect();
    let is_covered = |row: usize| cubes.iter().any(|[low, high]| row & low | !row & high == 0);
    (0..1 << nets.len()).all(is_covered)
}
