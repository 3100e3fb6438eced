//! Deciding faults by simulating every vector of the inputs that they depend on.
//!
//! A search through a multiplier is slow however few its inputs are, and a simulation is not. A
//! fault that none of those vectors detects is untestable.

use super::ranking::{Ranking, most_rows};
use crate::circuit::{Line, Net};
use crate::fault::Fault;
use crate::generate::Campaign;
use crate::tuning::TUNING;
use crate::{Circuit, Patterns};

/// What its results are credited to.
const EXHAUSTIVE: &str = "exhaustive";

#[derive(Default)]
pub(super) struct Exhaustive {
    /// The steps of the searches that have given up since it last ran.
    given_up: u64,
}

impl Exhaustive {
    /// Looks at a `hard` target, after a batch that has spent `given_up` on searches that decided
    /// nothing. Deciding a fault by search has lately cost `price` steps.
    pub(super) fn advance(
        &mut self,
        campaign: &mut Campaign,
        ranking: &mut Ranking,
        hard: Option<usize>,
        price: u64,
        given_up: u64,
    ) {
        self.given_up += given_up;
        let (Some(hard), before) = (hard, ranking.undecided.len()) else { return };
        let still_to_come =
            TUNING.deterministic.future_per_given_up * self.given_up / before as u64;
        decide_around(campaign, ranking, hard, price + still_to_come);
        if ranking.undecided.len() < before {
            self.given_up = 0;
        }
    }
}

/// Decides the target at `index`, and all that depend on no other inputs, if that costs less than
/// `price` steps for each.
fn decide_around(campaign: &mut Campaign, ranking: &mut Ranking, index: usize, price: u64) {
    let (circuit, faults, block) = (campaign.circuit, campaign.faults, TUNING.simulation.block);
    let affordable = |count: usize| {
        let blocks = count as u64 * price / ranking.block_steps(campaign, count);
        blocks.saturating_mul(block as u64)
    };
    let (fault, most_vectors) =
        (faults.get(ranking.targets[index].fault), affordable(ranking.undecided.len()));
    let Some((inputs, vectors)) = support(circuit, fault, most_vectors) else { return };
    let enclosure = Enclosure::of(circuit, &inputs);
    let mut members = ranking.undecided.clone();
    members.retain(|&index| enclosure.holds(faults.get(ranking.targets[index].fault)));
    if vectors > affordable(members.len()) {
        return;
    }
    let (mut vector, mut left) = (vec![0; circuit.input_count()], vectors);
    while left > 0 && !members.is_empty() && !campaign.stop.is_due() {
        let mut rows = Patterns::new(vector.len());
        for _ in 0..left.min(most_rows(campaign) as u64) {
            rows.push(&vector);
            count_on(circuit, &inputs, &mut vector);
        }
        left -= rows.len() as u64;
        ranking.simulate_among(campaign, &members, &rows, EXHAUSTIVE, &campaign.stop);
        members.retain(|&index| ranking.targets[index].test.is_none());
    }
    // A simulation that was stopped has missed detections.
    if !campaign.stop.is_due() {
        ranking
            .faults(&members)
            .into_iter()
            .for_each(|id| campaign.settle_untestable(id, EXHAUSTIVE));
        ranking.undecided.retain(|index| members.binary_search(index).is_err());
    }
}

/// The next vector, as an odometer over `inputs` gives it.
fn count_on(circuit: &Circuit, inputs: &[Net], vector: &mut [u8]) {
    for &input in inputs {
        let value = &mut vector[input.index()];
        if *value < circuit.radix(input).top() {
            return *value += 1;
        }
        *value = 0;
    }
}

/// The inputs of every net that a fault reads or reaches, and how many vectors they have. None if
/// those are more than `most_vectors`.
fn support(circuit: &Circuit, fault: Fault, most_vectors: u64) -> Option<(Vec<Net>, u64)> {
    let (mut inputs, mut vectors) = (Vec::new(), 1_u64);
    let [mut is_read, mut is_reached] = [(); 2].map(|()| vec![false; circuit.net_count()]);
    let mut behind: Vec<_> = fault.terminals().iter().map(|&line| circuit.line_net(line)).collect();
    let mut ahead: Vec<_> =
        fault.lines().iter().flat_map(|&line| gates_after(circuit, line)).collect();
    loop {
        while let Some(net) = behind.pop() {
            if std::mem::replace(&mut is_read[net.index()], true) {
                continue;
            }
            behind.extend(circuit.fanins(net));
            if circuit.is_input(net) {
                inputs.push(net);
                vectors = vectors.checked_mul(circuit.radix(net).count() as u64)?;
            }
            if vectors > most_vectors {
                return None;
            }
        }
        let Some(gate) = ahead.pop() else { return Some((inputs, vectors)) };
        if !std::mem::replace(&mut is_reached[gate.index()], true) {
            behind.push(gate);
            ahead.extend(circuit.fanout_gates(gate));
        }
    }
}

fn gates_after(circuit: &Circuit, line: Line) -> impl Iterator<Item = Net> {
    circuit.line_fanouts(line).iter().filter_map(|fanout| fanout.gate())
}

/// The part of a circuit that some inputs decide.
struct Enclosure<'a> {
    circuit: &'a Circuit,
    /// By net: it depends on no other input.
    is_decided: Vec<bool>,
    /// And neither does any net that it reaches.
    is_enclosed: Vec<bool>,
}

impl<'a> Enclosure<'a> {
    fn of(circuit: &'a Circuit, inputs: &[Net]) -> Self {
        let mut is_decided = vec![false; circuit.net_count()];
        inputs.iter().for_each(|input| is_decided[input.index()] = true);
        for gate in circuit.gates() {
            is_decided[gate.index()] =
                circuit.fanins(gate).iter().all(|net| is_decided[net.index()]);
        }
        let mut is_enclosed = is_decided.clone();
        for net in circuit.nets().rev() {
            is_enclosed[net.index()] &=
                circuit.fanout_gates(net).all(|gate| is_enclosed[gate.index()]);
        }
        Self { circuit, is_decided, is_enclosed }
    }

    /// Whether those inputs alone decide if a pattern detects the fault.
    fn holds(&self, fault: Fault) -> bool {
        let Self { circuit, is_decided, is_enclosed } = self;
        let mut reached = fault.lines().iter().flat_map(|&line| gates_after(circuit, line));
        fault.terminals().iter().all(|&line| is_decided[circuit.line_net(line).index()])
            && reached.all(|gate| is_enclosed[gate.index()])
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;
    use proptest::prelude::*;

    use super::*;
    use crate::generate::methods::auto::testing::with_campaign;
    use crate::testing::{cases, detects, every_fault, random_circuit, tests_of};

    proptest! {
        #![proptest_config(cases(100))]

        #[test]
        fn it_decides_faults_as_the_truth_table_does(seed: u64) {
            let circuit = &random_circuit(seed);
            let faults = &every_fault(circuit, seed);
            with_campaign(circuit, faults, |campaign, _| {
                let mut ranking = Ranking::by_simulating(campaign, &Patterns::new(circuit.input_count()));
                let (all, random) = (ranking.undecided.len(), &mut Rng::with_seed(seed));
                let chosen = random.usize(..all);
                decide_around(campaign, &mut ranking, chosen, 0);
                prop_assert_eq!(ranking.undecided.len(), all, "it was not worth its cost");
                decide_around(campaign, &mut ranking, chosen, 1 << 30);
                prop_assert!(!ranking.is_undecided(chosen));
                for index in random.choose_multiple(0..all, 40).into_iter().chain([chosen]) {
                    let target = &ranking.targets[index];
                    let fault = faults.get(target.fault);
                    match (target.test, campaign.prover(target.fault)) {
                        (Some(test), None) => prop_assert!(detects(circuit, ranking.known.get(test).0, fault)),
                        (None, Some(_)) => prop_assert!(tests_of(circuit, fault).is_empty()),
                        (test, _) => prop_assert!(test.is_none() && ranking.is_undecided(index)),
                    }
                }
                Ok(())
            })?;
        }
    }
}
