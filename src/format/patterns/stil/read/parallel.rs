//! Files whose signals are the circuit's columns.

use super::applied::{Applied, agree};
use super::order::Order;
use super::signals::{compared, driven, matched, missing};
use crate::format::patterns::stil::expand::{Origin, Vector};
use crate::format::patterns::stil::failure_log::Seen;
use crate::format::patterns::stil::names;
use crate::format::patterns::stil::syntax::Program;
use crate::format::require_binary;
use crate::limits::Budget;
use crate::logic::DONT_CARE;
use crate::{ApiName, Circuit, Error, Patterns, Result, simulate};

/// One setting of the inputs, with all that is compared under it.
struct Cycle {
    pattern: Applied,
    /// Whether its waveform table is not that of the cycle before.
    changes_table: bool,
    compares: bool,
}

pub(super) struct Parallel<'a> {
    circuit: &'a Circuit,
    /// The signal of each input, and of each output.
    signals: [Vec<Option<usize>>; 2],
    cycles: Vec<Cycle>,
    table: String,
}

impl<'a> Parallel<'a> {
    pub(super) fn new(program: &Program, circuit: &'a Circuit) -> Result<Self> {
        let scan = format!("for patterns through scan chains, use {}", ApiName::FindScan);
        require_binary(circuit, "STIL without scan chains", &scan)?;
        let names = names::of_columns(circuit).concat();
        let with_hint = |error: Error| match circuit.flip_flop_count() {
            0 => error,
            _ => {
                let help = format!("{}; {scan}", error.help().unwrap_or_default());
                error.with_help(help)
            }
        };
        let inputs = matched(&program.signals, &Vec::from_iter(names.iter().map(String::as_str)));
        let mut inputs = inputs.map_err(with_hint)?;
        let outputs = inputs.split_off(circuit.input_count());
        let is_missing =
            |&input: &usize| inputs[input].is_none() && circuit.held_at(input).is_none();
        if let Some(input) = (0..inputs.len()).find(is_missing) {
            return Err(with_hint(missing(&names[input])));
        }
        Ok(Self { circuit, signals: [inputs, outputs], cycles: Vec::new(), table: String::new() })
    }

    pub(super) fn apply(
        &mut self,
        vector: &Vector,
        seen: &Seen,
        budget: &mut Budget,
    ) -> Result<()> {
        let (circuit, [inputs, outputs]) = (self.circuit, &self.signals);
        budget.spend(size_of::<Cycle>() + inputs.len() + outputs.len())?;
        let input = |(&signal, name)| {
            driven(vector, signal, name)?.ok_or_else(|| {
                Error::new(format!("`{name}` is pulsed, but is data to the circuit"))
                    .with_help(format!("clocks need scan chains, and {}", ApiName::FindScan))
            })
        };
        let values = inputs.iter().zip(circuit.input_names()).map(input).collect::<Result<_>>()?;
        let output = |(&signal, name)| compared(vector, signal, name);
        let mut response: Vec<_> =
            outputs.iter().zip(circuit.output_names()).map(output).collect::<Result<_>>()?;
        let compares = response.iter().any(|&value| value != DONT_CARE);
        for (value, signal) in response.iter_mut().zip(outputs) {
            *value = signal.and_then(|signal| seen.get(&signal).copied()).unwrap_or(*value);
        }
        let mut order = Order::EMPTY;
        inputs.iter().chain(outputs).flatten().for_each(|&it| order.add(vector.waveforms[it]));
        order.check(vector.table)?;

        let pattern = Applied {
            line: vector.line,
            inputs: values,
            launch: None,
            response,
            failures: seen.len(),
            oddity: None,
        };
        // Other tools force in one vector, and measure in the next.
        let only_waits = |last: &&mut Cycle| {
            !vector.drives_anew && !inputs.is_empty() && last.pattern.inputs == pattern.inputs
        };
        match self.cycles.last_mut().filter(only_waits) {
            Some(_) if !compares => {}
            Some(last) if !last.compares => (last.pattern, last.compares) = (pattern, true),
            _ if !compares && vector.origin == Origin::SetUp => {}
            _ => {
                let changes_table = self.table != vector.table;
                vector.table.clone_into(&mut self.table);
                self.cycles.push(Cycle { pattern, changes_table, compares });
            }
        }
        Ok(())
    }

    /// Patterns take two cycles if the first of each pair compares nothing, and has another table.
    pub(super) fn finish(self) -> Result<Vec<Applied>> {
        let is_pair = |pair: &[Cycle]| matches!(pair, [a, b] if !a.compares && b.changes_table);
        let has_pairs = self.cycles.chunks(2).all(is_pair);
        let mut cycles = self.cycles.into_iter().map(|cycle| cycle.pattern);
        if !has_pairs {
            return Ok(cycles.collect());
        }
        let pairs: Vec<_> = std::iter::from_fn(|| cycles.next().zip(cycles.next())).collect();
        let (circuit, primary) = (self.circuit, self.circuit.primary_inputs().len());
        let mut first =
            Patterns::from_rows(circuit.input_count(), pairs.iter().map(|it| &it.0.inputs));
        for row in 0..first.len() {
            circuit.held().for_each(|(input, value)| first.row_mut(row)[input] = value);
        }
        let captured = simulate(&circuit.first_cycle(), &first, None)?;
        let pattern = |((first, mut second), captured): ((Applied, Applied), &[u8])| {
            let states = second.inputs.split_off(primary);
            if !agree(&states, &captured[circuit.next_state_output(0)..]) {
                return Err(Error::new(
                    "in this second cycle, a flip-flop is not what the first captured",
                )
                .with_help("two cycles are read as launch on capture")
                .at_line(second.line));
            }
            let launch = Some(std::mem::replace(&mut second.inputs, first.inputs));
            Ok(Applied { launch, line: first.line, ..second })
        };
        pairs.into_iter().zip(captured.rows()).map(pattern).collect()
    }
}
