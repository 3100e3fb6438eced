//! Finds a test for each fault that the random patterns miss, or proves that it has none.
//!
//! The faults are searched for in batches, each an even sample of them, in passes of growing
//! strength. Four other ways share the work, each as far as it is cheaper than searching:
//!
//! | way | is good for | file |
//! |---|---|---|
//! | proving nodes constant | untestable faults that have one cause | `constants` |
//! | simulating variants of the tests so far | deep logic, where a search is long | `variants` |
//! | simulating every vector | deep logic with few inputs | `exhaustive` |
//! | image computation | untestable faults of arrays | `images` |

use super::batch::{Batch, Finding};
use super::constants::ConstantSearch;
use super::exhaustive::Exhaustive;
use super::images::Images;
use super::ranking::Ranking;
use super::variants::Variants;
use crate::engine::Fit;
use crate::engine::structural::{Network, Solver, Solvers};
use crate::generate::Campaign;
use crate::generate::attempt::Attempt;
use crate::stop::GRACE;
use crate::tuning::TUNING;
use crate::{Effort, Patterns};

/// What it has lately cost to decide one fault by searching.
#[derive(Default)]
struct Price {
    steps: u64,
    /// In 256ths, since older batches count for less.
    decided: u64,
}

impl Price {
    /// In steps, after one more batch. While no search decides a fault, it goes on rising.
    fn update(&mut self, batch: &Batch) -> u64 {
        let (decided, _) = batch.total(|fit| fit != Fit::Unknown);
        let forgetting = if decided > 0 { 2 } else { 1 };
        self.steps = self.steps / forgetting + batch.total(|_| true).1;
        self.decided = self.decided / forgetting + 256 * decided;
        256 * self.steps / (256 + self.decided)
    }
}

/// The searches start from patterns of the random `block`.
pub(super) fn run(
    campaign: &mut Campaign,
    (network, solvers): (&Network, &Solvers),
    ranking: &mut Ranking,
    block: Patterns,
) {
    let tuning = TUNING.deterministic;
    let (mut constants, mut price) = (ConstantSearch::default(), Price::default());
    let (mut variants, mut exhaustive) =
        (Variants::new(campaign.random.fork()), Exhaustive::default());
    let mut images = Images::default();
    let is_seeding = campaign.options.effort == Effort::Fast;
    let mut rows = (0..block.len()).cycle();
    let mut next_fills = || block.select(rows.by_ref().take(tuning.tasks));
    let mut fills = next_fills();
    ranking.reserve_time(campaign);
    for attempt in Attempt::in_passes() {
        if ranking.undecided.is_empty() || campaign.stop.is_due() {
            break;
        }
        let method = attempt.method::<Solver>();
        let mut untried = ranking.undecided.clone();
        let mut size = (untried.len() / tuning.first_batch_divisor)
            .clamp(tuning.smallest_batch, tuning.largest_first_batch);
        while !untried.is_empty() && !campaign.stop.is_due() {
            let sample: Vec<_> =
                untried.iter().copied().step_by(untried.len().div_ceil(size)).collect();
            let undecided_before = ranking.undecided.len();
            if is_seeding {
                // Seeds that are not alike detect more faults by chance.
                fills = next_fills();
            }
            let batch = Batch::of(campaign, solvers, attempt, &ranking.faults(&sample), &fills);
            let price = price.update(&batch);
            let batch_steps = batch.total(|_| true).1;
            let search_steps = 1 + batch_steps / sample.len() as u64;
            let without_test = batch.total(|fit| fit != Fit::Added).1;
            let given_up = batch.total(|fit| fit == Fit::Unknown).1;
            ranking.record(campaign, method, &sample, batch.findings);

            // A test that is not simulated is lost, even if the run has to end.
            let (before, stop) = (ranking.undecided.len(), &campaign.stop.with_grace(GRACE / 4));
            ranking.simulate(campaign, &batch.tests, method, stop);
            let spared = before - ranking.undecided.len();
            constants.advance(campaign, (network, solvers), &ranking.known, without_test);
            // Where the tests of a batch detect many faults each, a search is cheaper than it looks.
            let decided = (undecided_before - ranking.undecided.len()) as u64;
            let are_seeds_for =
                |faults| is_seeding && decided >= faults * batch.tests.len().max(1) as u64;
            if are_seeds_for(tuning.faults_per_seed) {
                ranking.seeds.extend(batch.tests.rows());
            }
            // In deep logic one lucky test decides as many, but there a search is dear.
            let is_search_better = are_seeds_for(tuning.faults_without_variants)
                && price < ranking.block_steps(campaign, 0);
            let spared = if is_search_better { 0 } else { spared };
            let for_each = TUNING.variants.batch_price_factor * batch_steps / (1 + decided);
            variants.advance(campaign, ranking, spared, price.min(for_each + given_up), given_up);
            let is_undecided = |index: &usize| ranking.undecided.binary_search(index).is_ok();
            let hard = sample.iter().copied().find(is_undecided);
            exhaustive.advance(campaign, ranking, hard, price, given_up);
            if attempt != Attempt::IN_TURN[0] {
                images.advance(campaign, (network, ranking), price, given_up);
            }

            untried.retain(|index| {
                sample.binary_search(index).is_err()
                    && ranking.undecided.binary_search(index).is_ok()
            });
            let worth_a_block = tuning.search_per_simulation
                * ranking.block_steps(campaign, ranking.undecided.len());
            size = ((worth_a_block / search_steps) as usize).max(tuning.smallest_batch);
            ranking.reserve_time(campaign);
            campaign.report("searching");
        }
    }
}

impl Ranking {
    /// If the run is cut short, each block of the known tests is simulated once more.
    fn reserve_time(&self, campaign: &Campaign) {
        let blocks = 1 + self.known.len().div_ceil(TUNING.simulation.block);
        campaign.stop.reserve(self.block_time * blocks as u32);
    }

    fn record(
        &mut self,
        campaign: &mut Campaign,
        method: &'static str,
        sample: &[usize],
        findings: Vec<(usize, Finding)>,
    ) {
        let (mut decided, is_ending) = (Vec::new(), campaign.stop.is_due());
        for (in_sample, Finding { fit, test, .. }) in findings {
            let index = sample[in_sample];
            let test = test.map(|test| self.known.add(&test, method));
            self.update(index, test);
            // In a run that has to end, only the simulation of the batch's tests can give it one.
            let lacks_test = fit == Fit::Added && test.is_none() && is_ending;
            decided.extend((fit != Fit::Unknown && !lacks_test).then_some(index));
            if fit == Fit::Impossible {
                campaign.settle_untestable(self.targets[index].fault, method);
            }
        }
        self.undecided.retain(|index| decided.binary_search(index).is_err());
    }
}
