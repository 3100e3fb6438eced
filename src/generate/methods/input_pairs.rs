//! `--method input-pairs`: two tests for each input of any circuit (Dubrova and Muzio, section 3).
//!
//! Take two vectors that differ in one input and get different responses. With that input stuck
//! they get the same response, so one of the two is wrong, whatever the value it is stuck at.

use crate::circuit::Line;
use crate::engine::Verdict;
use crate::engine::sat::SatSearch;
use crate::fault::{FaultId, FaultKind, LineFault, ValueMap};
use crate::generate::Campaign;
use crate::{Circuit, FaultList, Patterns, Result};

pub(super) const METHOD: &str = "input-pairs";

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let (circuit, stop) = (campaign.circuit, campaign.stop.clone());
    let search = SatSearch::new(circuit, &stop);
    let mut pairs = Patterns::new(circuit.input_count());
    let stems = stuck_stems(campaign, circuit, campaign.faults);
    for (input, stem) in circuit.inputs().zip(&stems).filter(|(_, stem)| !stem.is_empty()) {
        // A test for stuck-at-0 gets another response than it does with 0 on this input.
        let map = &ValueMap::new(circuit.radix(input), |_| 0);
        let fault = LineFault { line: Line::stem(input), map }.into();
        let (verdict, work) = search.decide(fault, u64::MAX);
        campaign.log.meter.add(work);
        match verdict {
            Verdict::Test(cube) => {
                let vector = cube.sample(&mut campaign.random);
                let mut at_zero = vector.clone();
                at_zero[input.index()] = 0;
                pairs.extend([at_zero, vector]);
            }
            Verdict::Untestable => settle_unread(campaign, stem),
            Verdict::Aborted => break,
        }
    }
    campaign.add(&pairs, METHOD);
    campaign.pin();
    campaign.note(format!(
        "{} patterns, two for each input that an output depends on, stand first. They are sure to \
         detect only the stuck-at faults of the inputs",
        pairs.len()
    ));
    campaign.end_phase(METHOD);
    leave_the_rest(campaign)
}

/// For each input of `circuit`, the stuck-at faults on its stem that are still open.
pub(super) fn stuck_stems(
    campaign: &Campaign,
    circuit: &Circuit,
    faults: &FaultList,
) -> Vec<Vec<FaultId>> {
    let mut stems = vec![Vec::new(); circuit.input_count()];
    for fault in faults.ids().filter(|&fault| matches!(faults.kind(fault), FaultKind::Stuck(_))) {
        if let Some(stem) = stems.get_mut(faults.get(fault).line.index()) {
            stem.extend(campaign.is_open(fault).then_some(fault));
        }
    }
    stems
}

/// Settles the faults of an input on which no output depends.
pub(super) fn settle_unread(campaign: &mut Campaign, stem: &[FaultId]) {
    stem.iter().for_each(|&fault| campaign.settle_untestable(fault, METHOD));
}

/// Hands what a closed form does not reach to the general engine, and says so.
pub(super) fn leave_the_rest(campaign: &mut Campaign) -> Result<()> {
    let left = campaign.faults.ids().filter(|&fault| campaign.is_open(fault)).count();
    if left == 0 || campaign.stop.is_due() {
        return Ok(());
    }
    campaign.pin();
    let own = campaign.patterns.len();
    campaign.note(format!(
        "{left} of the faults were left to the general engine; any pattern after the first {own} \
         is its own"
    ));
    super::auto::run(campaign)
}
