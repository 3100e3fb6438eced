//! An incremental formula that is built by Boolean operations.

use rustc_hash::FxHashMap;

use crate::logic::planes::Algebra;
use crate::logic::{Radix, ValueSet};
use crate::stop::Stop;

/// A variable's number, negative if negated.
pub(crate) type Literal = i32;

const TRUE: Literal = 1;

/// Ends a search when the run has to end, and counts its conflicts.
struct Watch {
    stop: Stop,
    conflicts: u64,
}

impl cadical::Callbacks for Watch {
    fn terminate(&mut self) -> bool {
        self.stop.is_due()
    }

    fn max_length(&self) -> i32 {
        i32::MAX
    }

    fn learn(&mut self, _clause: &[Literal]) {
        self.conflicts += 1;
    }
}

/// A SAT solver with Tseitin gates. Constants are folded and equal gates shared.
pub(crate) struct Formula {
    solver: cadical::Solver<Watch>,
    variables: Literal,
    gates: FxHashMap<[Literal; 2], Literal>,
}

impl Formula {
    pub(crate) fn new(stop: &Stop) -> Self {
        let mut solver = cadical::Solver::new();
        solver.set_callbacks(Some(Watch { stop: stop.clone(), conflicts: 0 }));
        solver.add_clause([TRUE]);
        Self { solver, variables: TRUE, gates: FxHashMap::default() }
    }

    pub(crate) fn variable(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    pub(crate) fn variable_count(&self) -> usize {
        self.variables as usize
    }

    /// Roughly what one conflict costs, in the steps of structural search.
    pub(crate) fn work_per_conflict(&self) -> u64 {
        500 + self.variables as u64 / 8
    }

    /// The same for building the formula and for all searches so far.
    pub(crate) fn work(&mut self) -> u64 {
        let conflicts = self.solver.get_callbacks().map_or(0, |watch| watch.conflicts);
        10_000 + 200 * self.variables as u64 + conflicts * self.work_per_conflict()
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
        self.solver.add_clause(literals);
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
        conflicts: Option<u32>,
    ) -> Option<bool> {
        if let Some(conflicts) = conflicts {
            let limit = i32::try_from(conflicts).unwrap_or(i32::MAX);
            self.solver.set_limit("conflicts", limit).expect("CaDiCaL has this limit");
        }
        self.solver.solve_with(assumptions.iter().copied())
    }

    /// A literal's value in the solution just found.
    pub(crate) fn holds(&self, literal: Literal) -> bool {
        let variable = literal.abs();
        let is_known = variable <= self.solver.max_variable();
        (is_known && self.solver.value(variable) == Some(true)) == (literal > 0)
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
