//! Gates as Boolean operations on thermometer planes.
//!
//! A net of radix `m` is held as `m - 1` bits; bit `k` means `x > k`. MIN and MAX are then AND and
//! OR plane by plane, NOT reverses and inverts the planes, and a window is one AND. Other gates are
//! expanded input by input with equal sub-tables shared, as in a decision diagram. The simulator,
//! the search network, the SAT encoding and the decision diagrams all lower gates through here.

use rustc_hash::FxHashMap;

use super::{DONT_CARE, Fold, Function, Operator, Radix, Shape, ValueSet};

/// Something in which Boolean operations can be done or recorded.
pub(crate) trait Algebra {
    type Bit: Clone + PartialEq;

    fn constant(&mut self, value: bool) -> Self::Bit;
    fn not(&mut self, a: &Self::Bit) -> Self::Bit;
    fn and(&mut self, a: &Self::Bit, b: &Self::Bit) -> Self::Bit;

    /// Whether a limit has been hit, so that no result will be used and none need be right.
    fn is_exhausted(&self) -> bool {
        false
    }

    fn or(&mut self, a: &Self::Bit, b: &Self::Bit) -> Self::Bit {
        let (not_a, not_b) = (self.not(a), self.not(b));
        let neither = self.and(&not_a, &not_b);
        self.not(&neither)
    }

    /// The planes of a constant.
    fn value(&mut self, value: u8, radix: Radix) -> Vec<Self::Bit> {
        (0..radix.top()).map(|plane| self.constant(value > plane)).collect()
    }

    /// `low <= x <= high`.
    fn window(&mut self, x: &[Self::Bit], low: u8, high: u8) -> Self::Bit {
        let at_least = low.checked_sub(1).map(|plane| &x[usize::from(plane)]);
        let at_most = x.get(usize::from(high)).map(|above| self.not(above));
        match (at_least, at_most) {
            (Some(at_least), Some(at_most)) => self.and(at_least, &at_most),
            (Some(at_least), None) => at_least.clone(),
            (None, Some(at_most)) => at_most,
            (None, None) => self.constant(true),
        }
    }

    /// `x` is one of `values`.
    fn member(&mut self, x: &[Self::Bit], values: ValueSet) -> Self::Bit {
        let mut member = self.constant(false);
        for (low, high) in values.runs() {
            let window = self.window(x, low, high);
            member = self.or(&member, &window);
        }
        member
    }

    /// `choices[x]`.
    fn select(&mut self, x: &[Self::Bit], choices: &[Self::Bit]) -> Self::Bit {
        let mut selected = self.constant(false);
        let mut low = 0;
        for run in choices.chunk_by(|a, b| a == b) {
            let high = low + run.len() as u8 - 1;
            let window = self.window(x, low, high);
            let term = self.and(&window, &run[0]);
            selected = self.or(&selected, &term);
            low = high + 1;
        }
        selected
    }

    /// The planes of `map[x]`.
    fn map(&mut self, x: &[Self::Bit], map: &[u8], output: Radix) -> Vec<Self::Bit> {
        let above =
            |plane| (0..).zip(map).filter(move |&(_, &to)| to > plane).map(|(from, _)| from);
        (0..output.top()).map(|plane| self.member(x, above(plane).collect())).collect()
    }

    /// The planes of a gate's output. A don't-care row gives 0, and so does a circuit input.
    fn gate(&mut self, function: &Function, inputs: &[&[Self::Bit]]) -> Vec<Self::Bit>
    where
        Self: Sized,
    {
        let output = function.output();
        match function.shape() {
            _ if self.is_exhausted() => self.value(0, output),
            Shape::Input => self.value(0, output),
            Shape::Fold(Fold { operator, finish }) => {
                let folded = fold(self, operator, inputs, output);
                self.map(&folded, finish, output)
            }
            Shape::Mux => (0..output.planes())
                .map(|plane| {
                    let data: Vec<_> = inputs[1..].iter().map(|data| data[plane].clone()).collect();
                    self.select(inputs[0], &data)
                })
                .collect(),
            Shape::Table(rows) => table(self, rows, inputs, output),
        }
    }
}

/// Folds as a balanced tree, which associativity allows, so that wide gates stay shallow.
fn fold<A: Algebra>(
    algebra: &mut A,
    operator: &Operator,
    inputs: &[&[A::Bit]],
    radix: Radix,
) -> Vec<A::Bit> {
    if let [only] = inputs {
        return only.to_vec();
    }
    let (left, right) = inputs.split_at(inputs.len().div_ceil(2));
    let (a, b) = (fold(algebra, operator, left, radix), fold(algebra, operator, right, radix));
    let mirror = |plane: usize| radix.planes() - 1 - plane;
    match operator {
        Operator::Min => a.iter().zip(&b).map(|(a, b)| algebra.and(a, b)).collect(),
        Operator::Max => a.iter().zip(&b).map(|(a, b)| algebra.or(a, b)).collect(),
        Operator::Xor => (0..radix.planes())
            .map(|plane| {
                let (not_a, not_b) =
                    (algebra.not(&a[mirror(plane)]), algebra.not(&b[mirror(plane)]));
                let (only_a, only_b) =
                    (algebra.and(&a[plane], &not_b), algebra.and(&not_a, &b[plane]));
                algebra.or(&only_a, &only_b)
            })
            .collect(),
        Operator::Table(rows) => table(algebra, rows, &[&a, &b], radix),
    }
}

fn table<A: Algebra>(
    algebra: &mut A,
    rows: &[u8],
    inputs: &[&[A::Bit]],
    output: Radix,
) -> Vec<A::Bit> {
    expand(algebra, rows, inputs, output, &mut FxHashMap::default())
}

fn expand<'a, A: Algebra>(
    algebra: &mut A,
    rows: &'a [u8],
    inputs: &[&[A::Bit]],
    output: Radix,
    expanded: &mut FxHashMap<&'a [u8], Vec<A::Bit>>,
) -> Vec<A::Bit> {
    let Some((first, rest)) = inputs.split_first() else {
        return algebra.value(if rows[0] == DONT_CARE { 0 } else { rows[0] }, output);
    };
    if let Some(planes) = expanded.get(rows) {
        return planes.clone();
    }
    let cofactors: Vec<_> = rows
        .chunks(rows.len() / (first.len() + 1))
        .map(|cofactor| expand(algebra, cofactor, rest, output, expanded))
        .collect();
    let planes: Vec<_> = (0..output.planes())
        .map(|plane| {
            let choices: Vec<_> = cofactors.iter().map(|planes| planes[plane].clone()).collect();
            algebra.select(first, &choices)
        })
        .collect();
    expanded.insert(rows, planes.clone());
    planes
}
