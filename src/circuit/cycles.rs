//! Patterns of two clock cycles, and the columns that a pattern has.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::{Circuit, Cycles, Net};
use crate::logic::Radix;
use crate::{Error, Result};

/// What follows an input's name in the column for its value in the second cycle.
pub(crate) const LAUNCH_SUFFIX: &str = ".launch";

impl Circuit {
    /// Makes patterns take one cycle, as they do at first, or two, as `transition` faults need.
    ///
    /// It applies wherever [`Self::set_input`] does, and to pattern files. A primary input that is
    /// set has its value in both cycles, and a flip-flop in the first. Lift a circuit first.
    pub fn set_cycles(&mut self, cycles: Cycles) -> Result<()> {
        let is_taken = |&input: &Net| {
            let other = self.find_net(&self.launch_name(input));
            other.is_some_and(|other| self.is_input(other))
        };
        if let (Cycles::Two, Some(input)) = (cycles, self.primary_inputs().find(is_taken)) {
            let (name, column) = (self.name(input), self.launch_name(input));
            return Err(Error::new(format!(
                "the second cycle of `{name}` needs the column `{column}`, but an input has that name"
            ))
            .with_help("rename that input"));
        }
        self.cycles = cycles;
        Ok(())
    }

    /// What [`Self::set_cycles`] has set.
    pub fn cycles(&self) -> Cycles {
        self.cycles
    }

    /// The number of values in a pattern: one for each input, and any `.launch` columns.
    pub fn column_count(&self) -> usize {
        self.input_count() + self.launched_inputs().len()
    }

    /// The name of each value in a pattern.
    pub fn column_names(&self) -> impl Iterator<Item = Cow<'_, str>> {
        let launched = self.launched_inputs().map(|input| self.launch_name(input).into());
        self.input_names().map(Cow::from).chain(launched)
    }

    pub(crate) fn has_two_cycles(&self) -> bool {
        self.cycles != Cycles::One
    }

    /// The inputs that have a `.launch` column, in the order of those.
    pub(crate) fn launched_inputs(&self) -> impl ExactSizeIterator<Item = Net> + use<> {
        self.primary_inputs().take(if self.cycles == Cycles::Two { usize::MAX } else { 0 })
    }

    /// The input that each column gives a value to.
    pub(crate) fn column_inputs(&self) -> impl Iterator<Item = Net> + use<> {
        self.inputs().chain(self.launched_inputs())
    }

    pub(crate) fn column_radices(&self) -> Vec<Radix> {
        self.column_inputs().map(|input| self.radix(input)).collect()
    }

    /// Each column of an input that is set, ascending, with its value. An unknown flip-flop has 0.
    pub(crate) fn held_columns(&self) -> impl Iterator<Item = (usize, u8)> {
        let launched = self.held().filter(|&(input, _)| input < self.launched_inputs().len());
        let launched = launched.map(|(input, value)| (self.input_count() + input, value));
        let unknown = self.unknown_states.iter().map(|&input| (input, 0));
        self.held().chain(unknown).chain(launched).collect::<BTreeMap<_, _>>().into_iter()
    }

    /// The circuit for one cycle, with every output observed.
    pub(crate) fn first_cycle(&self) -> Self {
        Self { cycles: Cycles::One, masked: Default::default(), ..self.clone() }
    }

    fn launch_name(&self, input: Net) -> String {
        format!("{}{LAUNCH_SUFFIX}", self.name(input))
    }
}
