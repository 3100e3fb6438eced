//! Finds a test for each fault that the random patterns miss, or proves that it has none.
//!
//! The faults are searched for in batches, each an even sample of them, in passes of growing
//! strength. Other ways share the work, each as far as it is cheaper than searching:
//!
//! | way | is good for | file |
//! |---|---|---|
//! | proving nodes constant | untestable faults that have one cause | `constants` |
//! | simulating variants of the tests so far | deep logic, where a search is long | `variants` |
//! | simulating random patterns that pass a filter | faults in the digits that a sum drops | `filtering` |
//! | searching out of turn | untestable faults that simulation would keep waiting | `unexcited` |
//! | simulating every vector | deep logic with few inputs | `exhaustive` |
//! | image computation | untestable faults of arrays | `images` |

use super::batch::Batch;
use super::constants::ConstantSearch;
use super::exhaustive::Exhaustive;
use super::filtering::Filtering;
use super::images::Images;
use super::ranking::Ranking;
use super::seeds::Seeds;
use super::unexcited;
use super::variants::Variants;
use crate::Patterns;
use crate::engine::Fit;
use crate::engine::structural::{Network, Solver, Solvers};
use crate::generate::Campaign;
use crate::generate::attempt::Attempt;
use crate::tuning::TUNING;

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

/// The searches start from patterns of the random `block`. Returns the seeds.
pub(super) fn run(
    campaign: &mut Campaign,
    (network, solvers): (&Network, &Solvers),
    ranking: &mut Ranking,
    block: Patterns,
) -> Patterns {
    let tuning = TUNING.deterministic;
    let (mut constants, mut price) = (ConstantSearch::default(), Price::default());
    let (mut variants, mut exhaustive) =
        (Variants::new(campaign.random.fork()), Exhaustive::default());
    let (mut images, mut filtering) = (Images::default(), None::<Filtering>);
    let mut seeds = Seeds::new(campaign.options.effort, block);
    let turn = tuning.turn_steps_per_node * network.node_count() as u64;
    ranking.reserve_time(campaign);
    for attempt in Attempt::in_passes() {
        if ranking.undecided.is_empty() || campaign.stop.is_due() {
            break;
        }
        let mut untried = ranking.undecided.clone();
        let mut size = (untried.len() / tuning.first_batch_divisor)
            .clamp(tuning.smallest_batch, tuning.largest_first_batch);
        while !campaign.stop.is_due()
            && let Some(sample) = ranking.take_sample(&mut untried, size)
        {
            let (faults, undecided_before) = (ranking.faults(&sample), ranking.undecided.len());
            let batch = Batch::of(campaign, solvers, attempt, &faults, &seeds.next_fills());
            let price = price.update(&batch);
            let batch_steps = batch.total(|_| true).1;
            let without_test = batch.total(|fit| fit != Fit::Added).1;
            let given_up = batch.total(|fit| fit == Fit::Unknown).1;
            let spared = ranking.record(campaign, attempt.method::<Solver>(), &sample, &batch);
            let decided = undecided_before - ranking.undecided.len();

            constants.advance(campaign, (network, solvers), &ranking.known, without_test);
            // In deep logic one lucky test decides as many as a seed, but there a search is dear.
            let is_search_better =
                seeds.offer(&batch.tests, decided) && price < ranking.block_steps(campaign, 0);
            let spared = if is_search_better { 0 } else { spared };
            // Where the tests of a batch detect many faults each, a search is cheaper than it looks.
            let for_each = TUNING.variants.batch_price_factor * batch_steps / (1 + decided as u64);
            let least_price = price
                .min(for_each + given_up)
                .min(filtering.as_ref().map_or(u64::MAX, Filtering::price));
            let is_long =
                variants.advance(campaign, ranking, (spared, turn), (least_price, given_up));
            // Only a circuit that keeps the variants busy for so long repays these two.
            if is_long && filtering.is_none() {
                unexcited::search(campaign, solvers, ranking);
                filtering = Some(Filtering::new(campaign, network, ranking));
            }
            if let Some(filtering) = &mut filtering {
                filtering.advance(campaign, ranking, TUNING.filter.turns * turn, (price, given_up));
            }
            let hard = sample.iter().copied().find(|&index| ranking.is_undecided(index));
            exhaustive.advance(campaign, ranking, hard, price, given_up);
            if attempt != Attempt::IN_TURN[0] {
                images.advance(campaign, (network, ranking), price, given_up);
            }

            let worth_a_block = tuning.search_per_simulation
                * ranking.block_steps(campaign, ranking.undecided.len());
            let search_steps = 1 + batch_steps / sample.len() as u64;
            size = ((worth_a_block / search_steps) as usize).max(tuning.smallest_batch);
            ranking.reserve_time(campaign);
            campaign.report("searching");
        }
    }
    seeds.patterns
}
