//! An incremental formula that is built by Boolean operations.

use rustc_hash::FxHashMap;

use super::solver::Solver;
use crate::logic::planes::Algebra;
use crate::logic::{Radix, ValueSet};
use crate::stop::{Poll, Stop};
use crate::tuning::TUNING;

/// A variable's number, negative if negated.
pub(crate) type Literal = i32;

const TRUE: Literal = 1;

/// Clauses added between two looks at the clock.
const CLAUSES_PER_POLL: u32 = 1024;

/// A SAT solver with Tseitin gates. Constants are folded and equal gates shared. Once the run has
/// to end, it takes no more clauses and answers no question.
pub(crate) struct Formula {
    solver: Solver,
    variables: Literal,
    gates: FxHashMap<[Literal; 2], Literal>,
    stop: Stop,
    poll: Poll,
}

impl Formula {
    pub(crate) fn new(stop: &Stop) -> Self {
        let mut solver = Solver::new();
        solver.add_clause([TRUE]);
        let (stop, poll) = (stop.clone(), stop.every(CLAUSES_PER_POLL));
        Self { solver, variables: TRUE, gates: FxHashMap::default(), stop, poll }
    }

    pub(crate) fn variable(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variables as usize
    }

    /// In all searches so far.
    pub(crate) fn conflicts(&self) -> u64 {
        self.solver.conflicts
    }

    /// Roughly what one conflict costs, in the steps of structural search.
    pub(crate) fn steps_per_conflict(&self) -> u64 {
        TUNING.sat.steps_per_conflict
            + self.variables as u64 / TUNING.sat.variables_per_conflict_step
    }

    /// The same for building the formula and for all searches so far.
    pub(crate) fn steps(&self) -> u64 {
        TUNING.sat.steps_per_formula
            + TUNING.sat.steps_per_variable * self.variables as u64
            + self.conflicts() * self.steps_per_conflict()
    }

    /// The planes of a value that the solver may choose.
    pub(crate) fn free_value(&mut self, radix: Radix) -> Vec<Literal> {
        let planes: Vec<_> = (0..radix.planes()).map(|_| self.variable()).collect();
        self.order(&planes);
        planes
    }

    /// States that each plane implies the one below it.
    pub(crate) fn order(&mut self, planes: &[Literal]) {
        for pair in planes.windows(2).filter(|pair| pair[0] != pair[1]) {
            self.clause([pair[0], -pair[1]]);
        }
    }

    pub(crate) fn clause(&mut self, literals: impl IntoIterator<Item = Literal>) {
        if !self.poll.is_due() {
            self.solver.add_clause(literals);
        }
    }

    /// A literal that, when true, makes the two values differ. It is not forced true if they do.
    pub(crate) fn differ(&mut self, a: &[Literal], b: &[Literal]) -> Literal {
        let mut planes = Vec::new();
        for (&a, &b) in a.iter().zip(b).filter(|(a, b)| a != b) {
            let differs = self.variable();
            self.clause([-differs, a, b]);
            self.clause([-differs, -a, -b]);
            planes.push(differs);
        }
        self.some_of(&planes)
    }

    /// A literal that, when true, makes one of `literals` true.
    pub(crate) fn some_of(&mut self, literals: &[Literal]) -> Literal {
        match *literals {
            [] => -TRUE,
            [only] => only,
            _ => {
                let some = self.variable();
                self.clause(literals.iter().copied().chain([-some]));
                some
            }
        }
    }

    /// Whether the formula can hold with `assumptions`; unknown if stopped or out of `conflicts`.
    pub(crate) fn solve(
        &mut self,
        assumptions: &[Literal],
        conflicts: Option<u64>,
    ) -> Option<bool> {
        if self.stop.is_due() {
            return None;
        }
        let conflicts = conflicts.map(|most| most.try_into().unwrap_or(u32::MAX));
        self.solver.solve(assumptions, conflicts, &self.stop)
    }

    /// A literal's value in the solution just found.
    pub(crate) fn holds(&self, literal: Literal) -> bool {
        self.solver.holds(literal)
    }

    /// The value that these planes have in the solution just found.
    pub(crate) fn value_of(&self, planes: &[Literal]) -> u8 {
        planes.iter().filter(|&&plane| self.holds(plane)).count() as u8
    }

    /// A literal that is true exactly when these planes carry `value`.
    pub(crate) fn equals(&mut self, planes: &[Literal], value: u8) -> Literal {
        self.member(planes, ValueSet::only(value))
    }
}

impl Algebra for Formula {
    type Bit = Literal;

    fn constant(&mut self, value: bool) -> Literal {
        if value { TRUE } else { -TRUE }
    }

    fn is_exhausted(&self) -> bool {
        self.poll.was_due()
    }

    fn not(&mut self, &a: &Literal) -> Literal {
        -a
    }

    fn and(&mut self, &a: &Literal, &b: &Literal) -> Literal {
        if a == -TRUE || b == -TRUE || a == -b {
            return -TRUE;
        }
        if a == TRUE || b == TRUE || a == b {
            return if a == TRUE { b } else { a };
        }
        let inputs = [a.min(b), a.max(b)];
        if let Some(&known) = self.gates.get(&inputs) {
            return known;
        }
        let both = self.variable();
        self.clause([-both, a]);
        self.clause([-both, b]);
        self.clause([both, -a, -b]);
        self.gates.insert(inputs, both);
        both
    }
}
