//! Whether two circuits compute the same function.
//!
//! 1. Both are simulated on a sample of vectors, which finds most differences.
//! 2. Each pair of outputs goes into a miter: a SAT formula that holds only where the two differ.
//! 3. Long adder cascades defeat the solver. So where an output reads few enough inputs, the solver
//!    gets a small budget, and after it every row of the two truth tables is compared.

mod miter;
mod ports;

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use fastrand::Rng;
use miter::Miter;
use ports::Ports;

use super::behaviour::{Behaviour, Cone, Feed, table_rows};
use super::table::Table;
use crate::logic::{DONT_CARE, Digits, Radix, Vectors};
use crate::pattern::WeightedRandom;
use crate::stop::{GRACE, Stop};
use crate::tuning::TUNING;
use crate::{Circuit, Patterns, Result};

/// Options of [`equivalence`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EquivOptions {
    /// Pairs inputs, and outputs, in their order and not by name.
    pub by_position: bool,
    /// Seeds the vectors that are simulated first.
    pub seed: u64,
    /// When it ends, the verdict is [`Verdict::Undecided`]. None by default.
    pub time_limit: Option<Duration>,
    /// Setting this flag ends the search as the time limit does.
    pub interrupt: Option<Arc<AtomicBool>>,
}

/// What [`equivalence`] found, and how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Equivalence {
    /// The answer.
    pub verdict: Verdict,
    /// The number of vectors simulated before any proof.
    pub simulated: usize,
    /// The number of outputs that the SAT solver proved equal.
    pub proved_by_sat: usize,
    /// The number of outputs proved equal by simulating every row of their truth tables.
    pub proved_by_table: usize,
    /// The test inputs that were held, each with its normal value.
    pub held: Vec<(String, u8)>,
    /// The outputs that only a circuit with test inputs has. They were not compared.
    pub unpaired: Vec<String>,
    /// Whether a circuit has [illegal vectors](Circuit::illegal_vectors). They were not compared.
    pub has_illegal_vectors: bool,
    /// The ports that are binary in one circuit, while the other is of transistors with more
    /// levels. Their 1 was taken as the top level.
    pub binary_ports: Vec<String>,
    /// The ports whose values print in balanced digits.
    pub(crate) balanced_ports: BTreeSet<String>,
}

/// Whether two circuits agree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// Proved: they agree wherever both are specified.
    Equivalent,
    /// They differ here.
    Different(Counterexample),
    /// The time limit or the interrupt ended the search.
    Undecided,
}

/// An input vector on which two circuits differ. Names are those of the first circuit.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// Each input that the circuits share, with its value.
    pub inputs: Vec<(String, u8)>,
    /// Each output that differs, with its value in the first circuit and in the second.
    pub outputs: Vec<(String, [u8; 2])>,
}

/// Proves two circuits equivalent in normal use, or finds a vector on which they differ.
///
/// Test inputs are held at their normal values. A don't-care in a table that drives only an output
/// matches any value; in any other table it counts as 0. An
/// [illegal vector](Circuit::illegal_vectors) of either circuit is not compared. Set inputs and
/// masked outputs constrain tests only, and are not obeyed here.
pub fn equivalence(
    first: &Circuit,
    second: &Circuit,
    options: &EquivOptions,
) -> Result<Equivalence> {
    first.require_known()?;
    second.require_known()?;
    let stop = &Stop::new(options.time_limit, options.interrupt.clone());
    equivalence_until(first, second, options, stop)
}

/// The same, with `stop` in place of the limit and the interrupt of the options.
pub(super) fn equivalence_until(
    first: &Circuit,
    second: &Circuit,
    options: &EquivOptions,
    stop: &Stop,
) -> Result<Equivalence> {
    let late = &stop.with_grace(GRACE / 2);
    let ports = Ports::of([first, second], options.by_position)?;
    let radices = &ports.sides[0].radices;
    let variables: Vec<_> = (0..radices.len()).collect();
    let cones = [0, 1].map(|side| ports.sides[side].cone(&ports.outputs[side], &variables));
    let sample = match Radix::vector_count(radices) {
        Some(count) if count <= TUNING.equivalence.sample => {
            Patterns::from_rows(radices.len(), Vectors::over(radices))
        }
        _ => {
            let mut source = WeightedRandom::new(radices, Rng::with_seed(options.seed));
            let rows = (0..TUNING.equivalence.sample).take_while(|_| !late.is_due());
            Patterns::from_rows(radices.len(), rows.map(|_| source.draw(1).row(0).to_vec()))
        }
    };
    let mut result = Equivalence {
        verdict: Verdict::Equivalent,
        simulated: sample.len(),
        proved_by_sat: 0,
        proved_by_table: 0,
        held: ports.sides.iter().flat_map(held_inputs).collect(),
        unpaired: (0..2).flat_map(|side| unpaired_outputs(&ports, side)).collect(),
        has_illegal_vectors: [first, second].iter().any(|it| it.switch_level.has_illegal_vectors),
        binary_ports: ports.binary.clone(),
        balanced_ports: [first, second].into_iter().flat_map(balanced_ports).collect(),
    };
    let check = Check { ports, cones, stop };
    result.verdict = match check.first_difference(&sample, late) {
        Ok(Some(counterexample)) => Verdict::Different(counterexample),
        Ok(None) => check.prove(&mut result),
        Err(_) => {
            result.simulated = 0;
            Verdict::Undecided
        }
    };
    Ok(result)
}

fn balanced_ports(circuit: &Circuit) -> impl Iterator<Item = String> {
    let inputs = circuit.input_names().zip(circuit.inputs());
    let outputs = circuit.outputs().iter().map(|output| (output.name.as_str(), output.net));
    let balanced = inputs.chain(outputs).filter(|it| circuit.net_digits(it.1) == Digits::Balanced);
    balanced.map(|(name, _)| name.to_owned())
}

fn held_inputs(side: &Behaviour) -> Vec<(String, u8)> {
    let held = |(name, feed): (&str, &Feed)| match *feed {
        Feed::Held(value) => Some((name.to_owned(), value)),
        Feed::Variable(_) => None,
    };
    side.circuit.input_names().zip(&side.feeds).filter_map(held).collect()
}

fn unpaired_outputs(ports: &Ports, side: usize) -> Vec<String> {
    let mut names: Vec<_> = ports.sides[side].circuit.output_names().map(Some).collect();
    ports.outputs[side].iter().for_each(|&output| names[output] = None);
    names.into_iter().flatten().map(str::to_owned).collect()
}

fn conflict(a: u8, b: u8) -> bool {
    a != b && a != DONT_CARE && b != DONT_CARE
}

struct Check<'a> {
    ports: Ports<'a>,
    cones: [Cone; 2],
    stop: &'a Stop,
}

impl Check<'_> {
    fn first_difference(&self, vectors: &Patterns, stop: &Stop) -> Result<Option<Counterexample>> {
        let [a, b] = self.cones.each_ref().map(|cone| cone.responder(stop)(vectors));
        stop.check()?;
        let differs =
            |row: &usize| a.row(*row).iter().zip(b.row(*row)).any(|(&a, &b)| conflict(a, b));
        let Some(row) = (0..vectors.len()).find(differs) else { return Ok(None) };
        let first = &self.ports.sides[0];
        let inputs = first.free_inputs().map(|net| first.circuit.name(net).to_owned());
        let outputs = (self.ports.outputs[0].iter().zip(a.row(row).iter().zip(b.row(row))))
            .filter(|&(_, (&a, &b))| conflict(a, b))
            .map(|(&output, (&a, &b))| (first.circuit.outputs()[output].name.clone(), [a, b]));
        Ok(Some(Counterexample {
            inputs: inputs.zip(vectors.row(row).iter().copied()).collect(),
            outputs: outputs.collect(),
        }))
    }

    fn prove(&self, counts: &mut Equivalence) -> Verdict {
        let mut miter = Miter::new(&self.cones, self.stop);
        for pair in 0..self.ports.outputs[0].len() {
            if self.stop.is_due() {
                return Verdict::Undecided;
            }
            let (support, weight) = self.measure(pair);
            let has_table = Table::rows(&self.ports.sides[0], &support).is_some();
            let by_sat = (!has_table || weight <= TUNING.equivalence.encoded_weight)
                .then(|| miter.difference(pair, has_table))
                .flatten();
            let (difference, proofs) = match by_sat {
                Some(difference) => (difference, &mut counts.proved_by_sat),
                None if has_table => match self.compare_tables(pair, support) {
                    Ok(difference) => (difference, &mut counts.proved_by_table),
                    Err(_) => return Verdict::Undecided,
                },
                None => return Verdict::Undecided,
            };
            if let Some(vector) = difference {
                let vector = Patterns::from_rows(vector.len(), [vector]);
                let confirmed = self.first_difference(&vector, &Stop::default()).ok().flatten();
                return Verdict::Different(confirmed.expect("simulation confirms a difference"));
            }
            *proofs += 1;
        }
        Verdict::Equivalent
    }

    /// The variables that a pair of outputs reads, and about how many clauses its cones take.
    fn measure(&self, pair: usize) -> (Vec<usize>, usize) {
        let (mut support, mut weight) = (Vec::new(), 0);
        for (side, outputs) in self.ports.sides.iter().zip(&self.ports.outputs) {
            for net in side.nets_behind(&[outputs[pair]]) {
                support.extend(side.variable(net));
                weight += side.circuit.fanins(net).len() * side.circuit.radix(net).count().pow(2);
                weight += table_rows(side.circuit, net);
            }
        }
        support.sort_unstable();
        support.dedup();
        (support, weight)
    }

    fn compare_tables(&self, pair: usize, support: Vec<usize>) -> Result<Option<Vec<u8>>> {
        let Ports { sides, outputs, .. } = &self.ports;
        let table =
            |side: usize| Table::of(&sides[side], outputs[side][pair], support.clone(), self.stop);
        let (a, b) = (table(0)?, table(1)?);
        let Some(row) = a.values.iter().zip(&b.values).position(|(&a, &b)| conflict(a, b)) else {
            return Ok(None);
        };
        let mut vector = vec![0; sides[0].radices.len()];
        support.iter().zip(a.vector(row)).for_each(|(&variable, value)| vector[variable] = value);
        Ok(Some(vector))
    }
}

#[cfg(test)]
mod tests;
