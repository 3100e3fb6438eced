//! Exact search: is there a complete set of a given size, among all input vectors?

use super::Bound;
use super::copies::Copies;
use crate::Patterns;
use crate::compact::Problem;
use crate::cover::Core;
use crate::logic::{Radix, Vectors};
use crate::stop::Stop;
use crate::tuning::TUNING;

pub(in crate::compact) struct Exact<'p, 'a>(Kind<'p, 'a>);

enum Kind<'p, 'a> {
    /// A covering problem with a column for every input vector.
    Listed {
        vectors: Patterns,
        core: Core,
        stop: &'a Stop,
    },
    Copies(Box<Copies<'p, 'a>>),
}

impl<'p, 'a> Exact<'p, 'a> {
    /// None unless the problem is small, and needs each fault only once.
    pub(in crate::compact) fn new(problem: &'p Problem<'a>, patterns: &Patterns) -> Option<Self> {
        if !problem.is_plain_cover() {
            return None;
        }
        let radices = problem.circuit().input_radices();
        let is_few = |count| {
            count <= TUNING.bound.listed_vectors
                && count * problem.targets.len() <= TUNING.bound.listed_pairs
        };
        if !Radix::vector_count(radices).is_some_and(is_few) {
            return Copies::new(problem, patterns)
                .map(|copies| Self(Kind::Copies(Box::new(copies))));
        }
        let vectors = Patterns::from_rows(radices.len(), Vectors::over(radices));
        let matrix = problem.simulator.detections(
            problem.faults,
            &problem.targets.raw,
            &vectors,
            problem.stop,
        );
        Some(Self(Kind::Listed {
            vectors,
            core: Core::of(&matrix, 0, problem.stop)?,
            stop: problem.stop,
        }))
    }

    /// Whether it is likely to be quicker than local search.
    pub(in crate::compact) fn is_quick(&self) -> bool {
        matches!(self.0, Kind::Listed { .. })
    }

    /// Raises `bound` towards `ceiling` for about so many `steps`, or finds a set that meets it.
    pub(in crate::compact) fn advance(
        &mut self,
        bound: &mut Bound,
        ceiling: usize,
        steps: u64,
    ) -> Option<Patterns> {
        match &mut self.0 {
            Kind::Copies(copies) => copies.advance(bound, ceiling, steps),
            Kind::Listed { vectors, core, stop } => {
                let mut budget = steps.saturating_mul(TUNING.cover.operations_per_step);
                while bound.size < ceiling {
                    match core.within(bound.size, &mut budget, stop).ok()? {
                        Some(cover) => return Some(vectors.select(cover)),
                        None => bound.size += 1,
                    }
                }
                None
            }
        }
    }
}
