//! Boolean functions of a few numbered variables: what the pins of a library cell compute.

use super::Gate;
use crate::{Error, Result};

/// The largest cells of real libraries have about ten inputs.
const MOST_VARIABLES: usize = 16;

/// The value of each variable, by its number.
pub(crate) type Assignment<'a> = &'a dyn Fn(usize) -> bool;

/// A function that depends on every one of its variables, so equal functions compare equal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TruthTable {
    /// Ascending. The first is the most significant.
    variables: Vec<usize>,
    rows: Vec<bool>,
}

impl TruthTable {
    /// Tabulates `function` over `variables`, and keeps those that it depends on.
    pub(crate) fn try_of(
        variables: impl IntoIterator<Item = usize>,
        mut function: impl FnMut(Assignment) -> Result<bool>,
    ) -> Result<Self> {
        let mut variables: Vec<_> = variables.into_iter().collect();
        variables.sort_unstable();
        variables.dedup();
        let count = variables.len();
        if count > MOST_VARIABLES {
            return Err(Error::new(format!("has a function of more than {MOST_VARIABLES} pins")));
        }
        let row = |row: usize| {
            function(&|variable| {
                variables.binary_search(&variable).is_ok_and(|at| row >> (count - 1 - at) & 1 == 1)
            })
        };
        let rows = (0..1 << count).map(row).collect::<Result<_>>()?;
        Ok(Self { variables, rows }.without_idle_variables())
    }

    pub(crate) fn of(
        variables: impl IntoIterator<Item = usize>,
        mut function: impl FnMut(Assignment) -> bool,
    ) -> Result<Self> {
        Self::try_of(variables, |value| Ok(function(value)))
    }

    pub(crate) fn constant(value: bool) -> Self {
        Self { variables: Vec::new(), rows: vec![value] }
    }

    /// True where `variable` has this value.
    pub(crate) fn literal(variable: usize, value: bool) -> Self {
        Self { variables: vec![variable], rows: vec![!value, value] }
    }

    fn without_idle_variables(mut self) -> Self {
        for at in (0..self.variables.len()).rev() {
            let half = 1 << (self.variables.len() - 1 - at);
            if self.rows.chunks(2 * half).all(|block| block[..half] == block[half..]) {
                self.rows = self.rows.chunks(half).step_by(2).flatten().copied().collect();
                self.variables.remove(at);
            }
        }
        self
    }

    pub(crate) fn variables(&self) -> &[usize] {
        &self.variables
    }

    pub(crate) fn rows(&self) -> &[bool] {
        &self.rows
    }

    pub(crate) fn eval(&self, value: Assignment) -> bool {
        let row = |row, &variable: &usize| 2 * row + usize::from(value(variable));
        self.rows[self.variables.iter().fold(0, row)]
    }

    /// The variable, and the value of it that makes the function true, if there is only one.
    pub(crate) fn as_literal(&self) -> Option<(usize, bool)> {
        (self.variables.len() == 1).then(|| (self.variables[0], self.rows[1]))
    }

    pub(crate) fn inverted(&self) -> Self {
        Self { variables: self.variables.clone(), rows: self.rows.iter().map(|row| !row).collect() }
    }

    /// The function with another in the place of each variable.
    pub(crate) fn composed(&self, inner: impl Fn(usize) -> Self) -> Result<Self> {
        let inner: Vec<_> = self.variables.iter().map(|&variable| inner(variable)).collect();
        Self::of(inner.iter().flat_map(|table| table.variables.clone()), |value| {
            self.rows[inner.iter().fold(0, |row, table| 2 * row + usize::from(table.eval(value)))]
        })
    }

    /// Whether raising `variable` lowers the function somewhere, and raises it nowhere.
    pub(crate) fn falls_with(&self, variable: usize) -> bool {
        self.variables.binary_search(&variable).is_ok_and(|at| {
            let half = 1 << (self.variables.len() - 1 - at);
            let falls = |block: &[bool]| (0..half).all(|row| block[row] >= block[half + row]);
            self.rows.chunks(2 * half).all(falls)
        })
    }

    /// The gate over the variables: a plain one where that fits, since those simulate fastest.
    pub(crate) fn gate(&self) -> Gate {
        let last = self.rows.len() - 1;
        let is = |plain: &dyn Fn(usize) -> bool| {
            let agrees = |at: usize| self.rows[at] == (plain(at) != self.rows[0]);
            (0..=last).all(agrees)
        };
        let [when_low, when_high] = match self.variables.len() {
            0 => [Gate::Const(0), Gate::High],
            1 => [Gate::Buf, Gate::Not],
            _ if is(&|row| row == last) => [Gate::Min, Gate::Nmin],
            _ if is(&|row| row != 0) => [Gate::Max, Gate::Nmax],
            _ if is(&|row| row.count_ones() % 2 == 1) => [Gate::Xor, Gate::Xnor],
            _ => return Gate::Table(self.rows.iter().map(|&row| u8::from(row)).collect()),
        };
        if self.rows[0] { when_high } else { when_low }
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use proptest::prelude::*;

    use super::*;
    use crate::logic::{Function, Radix};
    use crate::testing::cases;

    proptest! {
        #![proptest_config(cases(500))]

        #[test]
        fn the_table_and_its_gate_compute_the_function_that_was_tabulated(seed: u64) {
            let random = &mut Rng::with_seed(seed);
            let (bits, read) = (random.u16(..), random.usize(..16));
            let plain = |row: usize| bits >> (row & read) & 1 == 1;
            let row_of = |value: Assignment| (0..4).map(|at| usize::from(value(at)) << at).sum();
            let table = TruthTable::of(0..4, |value| plain(row_of(value))).unwrap();
            let needed = |at: &usize| (0..16).any(|row| plain(row) != plain(row ^ 1 << at));
            prop_assert_eq!(table.variables(), (0..4).filter(needed).collect::<Vec<_>>());
            let radices = vec![Radix::BINARY; table.variables().len()];
            let gate = Function::new(table.gate(), radices, Radix::BINARY).unwrap();
            for row in 0..16 {
                let pins: Vec<_> = table.variables().iter().map(|at| (row >> at & 1) as u8).collect();
                prop_assert_eq!(table.eval(&|at| row >> at & 1 == 1), plain(row));
                prop_assert_eq!(gate.eval(&pins) == 1, plain(row));
            }
        }
    }
}
