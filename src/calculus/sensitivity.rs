//! Full sensitivity, after Dubrova, Gurov and Muzio.
//!
//! A circuit is fully sensitive to a line under the vectors at which the line's `m` values give `m`
//! different responses. A solution of the paper's equation (3), "the line carries `k` and the circuit
//! is fully sensitive to it", detects every fault of the line that changes `k`.

use super::cone::{Cone, Expansion, Planes, differ};
use crate::circuit::{Circuit, Line};
use crate::logic::ValueSet;
use crate::logic::planes::Algebra;
use crate::pattern::Cube;
use crate::sat::{Encoding, Formula, Literal};
use crate::stop::Stop;

/// The mutual exclusion of `m` values: `m - 1` if no two are equal, and otherwise 0.
///
/// ```
/// use mvatpg::calculus::mutual_exclusion;
///
/// assert_eq!(mutual_exclusion(&[2, 0, 1]), 2);
/// assert_eq!(mutual_exclusion(&[2, 0, 2]), 0);
/// ```
pub fn mutual_exclusion(values: &[u8]) -> u8 {
    let repeats = (1..values.len()).any(|index| values[..index].contains(&values[index]));
    if repeats { 0 } else { values.len().saturating_sub(1) as u8 }
}

/// Equation (3) of one line, in a SAT solver.
pub(crate) struct Equation<'a> {
    formula: Formula,
    encoding: Encoding<'a>,
    driven: Vec<Literal>,
}

impl<'a> Equation<'a> {
    pub(crate) fn new(circuit: &'a Circuit, line: Line, stop: &Stop) -> Self {
        let (mut formula, mut encoding) = (Formula::new(stop), Encoding::new(circuit));
        let cone = Cone::of_line(circuit, line);
        let mut expansion = cone.encode(&mut formula, &mut encoding);
        let responses = responses(&mut formula, &mut expansion, line);
        let sensitive = by_product(&mut formula, &responses);
        let sensitive = sensitive.unwrap_or_else(|| by_definition(&mut formula, &responses));
        formula.clause([sensitive]);
        Self { formula, encoding, driven: expansion.driven(line) }
    }

    /// Solutions with `value` on the line. Without a limit on `conflicts`, none is a proof.
    pub(crate) fn solve(&mut self, value: u8, conflicts: Option<u64>) -> Option<Cube> {
        self.has_solution(ValueSet::only(value), conflicts)?.then(|| self.solution())
    }

    /// Whether there is one with any of `values` on the line; unknown if a limit ends the search.
    pub(super) fn has_solution(
        &mut self,
        values: ValueSet,
        conflicts: Option<u64>,
    ) -> Option<bool> {
        let carries = self.formula.member(&self.driven, values);
        self.formula.solve(&[carries], conflicts)
    }

    /// The solutions just found.
    pub(super) fn solution(&self) -> Cube {
        self.encoding.solution(&self.formula)
    }

    /// The value that they put on the line.
    pub(super) fn carried(&self) -> u8 {
        self.formula.value_of(&self.driven)
    }
}

/// The response to each value of the cut `line` in turn.
pub(super) fn responses<A: Algebra>(
    algebra: &mut A,
    expansion: &mut Expansion<A>,
    line: Line,
) -> Vec<Vec<Planes<A>>> {
    let radix = expansion.cone.circuit.line_radix(line);
    let respond = |value| {
        let fed = algebra.value(value, radix);
        expansion.response(algebra, &[fed])
    };
    radix.values().map(respond).collect()
}

/// Definition 2.3: the mutual exclusion of the responses.
pub(super) fn by_definition<A: Algebra>(algebra: &mut A, responses: &[Vec<Planes<A>>]) -> A::Bit {
    // Too few possible responses make a pigeonhole formula, which no SAT solver refutes in time.
    let possible =
        responses[0].iter().fold(1_usize, |n, output| n.saturating_mul(output.len() + 1));
    let mut exclusive = algebra.constant(possible >= responses.len());
    for (index, response) in responses.iter().enumerate() {
        for earlier in &responses[..index] {
            let distinct = differ(algebra, earlier, response);
            exclusive = algebra.and(&exclusive, &distinct);
        }
    }
    exclusive
}

/// Property 3.2: the product, over each output value, of "some value of the line gives it". That
/// holds only where the line reaches one output, of its own radix.
pub(super) fn by_product<A: Algebra>(
    algebra: &mut A,
    responses: &[Vec<Planes<A>>],
) -> Option<A::Bit> {
    if !matches!(&responses[0][..], [output] if output.len() + 1 == responses.len()) {
        return None;
    }
    let mut product = algebra.constant(true);
    for value in 0..responses.len() as u8 {
        let mut occurs = algebra.constant(false);
        for response in responses {
            let here = algebra.window(&response[0], value, value);
            occurs = algebra.or(&occurs, &here);
        }
        product = algebra.and(&product, &occurs);
    }
    Some(product)
}
