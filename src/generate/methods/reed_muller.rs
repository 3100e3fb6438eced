//! `--method reed-muller`: the universal tests, and at most two more for each input.

use rustc_hash::FxHashSet;

use super::input_pairs::{self, stuck_stems};
use crate::fault::{FaultId, LineFault};
use crate::form::ReedMuller;
use crate::generate::Campaign;
use crate::tuning::TUNING;
use crate::{Patterns, Result};

const UNIVERSAL: &str = "reed-muller";

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    // The form is that of the whole circuit. A set input then overrides its value in each test.
    let lowering = campaign.lowering;
    let circuit = lowering.whole;
    let form = ReedMuller::of(circuit)?;
    let universal = add_universal_tests(campaign, &form);
    if circuit.is_constrained() {
        campaign.note("With inputs set or outputs masked, the closed-form tests may miss faults");
    }
    campaign.pin();
    for fault in campaign.open() {
        if keeps_a_constant(campaign, fault) {
            campaign.settle_untestable(fault, UNIVERSAL);
        }
    }

    let mut pairs = Patterns::new(circuit.input_count());
    let stems = stuck_stems(campaign, circuit, lowering.whole_faults);
    let free = form.variables().filter(|input| circuit.held_at(input.index()).is_none());
    for input in free.filter(|input| !stems[input.index()].is_empty()) {
        if campaign.stop.is_due() {
            break;
        }
        match form.input_pair(input) {
            Some(pair) => pairs.extend(pair),
            None => input_pairs::settle_unread(campaign, &stems[input.index()]),
        }
    }
    if !pairs.is_empty() {
        campaign.add(&lowering.narrow(&pairs), input_pairs::METHOD);
    }

    let n = form.variables().count();
    let (formula, bound) = if form.is_binary() { ("3n+4", 3 * n + 4) } else { ("2n+4", 2 * n + 4) };
    campaign.note(format!(
        "{universal} universal tests, and at most two for each of n = {n} inputs. The bound {formula} = \
         {bound} is for stuck-at faults only"
    ));
    campaign.end_phase(UNIVERSAL);
    input_pairs::leave_the_rest(campaign)
}

/// Returns how many. At radix 2 there is one for each input, so they are made block by block.
fn add_universal_tests(campaign: &mut Campaign, form: &ReedMuller) -> usize {
    let (lowering, given) = (campaign.lowering, campaign.patterns.len());
    let (mut tests, mut seen) = (form.universal_tests().peekable(), FxHashSet::default());
    loop {
        let block = Patterns::from_rows(
            lowering.whole.input_count(),
            tests.by_ref().take(TUNING.simulation.block),
        );
        let mut block = lowering.narrow(&block).into_owned();
        if lowering.whole.is_constrained() {
            block = Patterns::from_rows(
                block.width(),
                block.rows().filter(|row| seen.insert(row.to_vec())),
            );
        }
        campaign.add(&block, UNIVERSAL);
        if tests.peek().is_none() || campaign.stop.is_due() {
            return campaign.patterns.len() - given;
        }
    }
}

fn keeps_a_constant(campaign: &Campaign, fault: FaultId) -> bool {
    let Some(LineFault { line, map }) = campaign.faults.get(fault).as_line_fault() else {
        return false;
    };
    let (circuit, net) = (campaign.circuit, campaign.circuit.line_net(line));
    let is_constant = !circuit.is_input(net) && circuit.fanins(net).is_empty();
    is_constant
        .then(|| circuit.function(net).eval(&[]))
        .is_some_and(|value| map.apply(value) == value)
}
