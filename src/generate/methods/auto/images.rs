//! When to prove faults untestable by image computation: while searches give up, or it is cheaper.

use super::ranking::Ranking;
use crate::engine::structural::{Network, Sweep};
use crate::generate::Campaign;
use crate::tuning::TUNING;

/// What its results are credited to.
const IMAGE: &str = "image";

#[derive(Default)]
pub(super) struct Images<'a> {
    sweep: Option<Sweep<'a>>,
    /// The steps of the searches that have given up.
    given_up: u64,
    /// Those that its proofs have spared, and its own.
    earned: u64,
    spent: u64,
}

impl<'a> Images<'a> {
    /// Goes on after a batch that has spent `given_up` on searches that decided nothing. Deciding a
    /// fault by search has lately cost `price` steps.
    pub(super) fn advance<'c: 'a>(
        &mut self,
        campaign: &mut Campaign<'c>,
        (network, ranking): (&'a Network<'a>, &mut Ranking),
        price: u64,
        given_up: u64,
    ) {
        let tuning = TUNING.image;
        self.given_up += given_up;
        if self.given_up < tuning.first_steps_per_node * network.node_count() as u64 {
            return;
        }
        let mut undecided = ranking.faults(&ranking.undecided);
        undecided.sort_unstable();
        let sweep =
            self.sweep.get_or_insert_with(|| Sweep::new(network, campaign.faults, &undecided));
        sweep.retain(|fault| undecided.binary_search(&fault).is_ok());
        while !sweep.is_done() && !campaign.stop.is_due() {
            let divisor =
                if sweep.is_exact() { tuning.waste_divisor } else { tuning.later_divisor };
            let granted = self.given_up / divisor + self.earned;
            let Some(left @ 1..) = granted.checked_sub(self.spent) else { break };
            let (untestable, steps) = sweep.advance(left, &campaign.stop);
            self.spent += steps;
            self.earned += price * untestable.len() as u64;
            untestable.into_iter().for_each(|fault| campaign.settle_untestable(fault, IMAGE));
        }
        let Ranking { undecided, targets, .. } = ranking;
        undecided.retain(|&index| campaign.is_open(targets[index].fault));
    }
}
