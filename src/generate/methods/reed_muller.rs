//! `--method reed-muller`: the universal tests, and at most two more for each input.

use super::input_pairs::{self, stuck_stems};
use crate::fault::{Fault, FaultId};
use crate::form::ReedMuller;
use crate::generate::Campaign;
use crate::{Patterns, Result};

const UNIVERSAL: &str = "reed-muller";

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    // The form is that of the whole circuit. A set input then overrides its value in each test.
    let restriction = campaign.restriction;
    let circuit = restriction.whole;
    let form = ReedMuller::of(circuit)?;
    let mut universal = restriction.narrow(&form.universal_tests()).into_owned();
    if circuit.is_constrained() {
        universal = universal.distinct();
        campaign.note("With inputs set or outputs masked, the closed-form tests may miss faults");
    }
    campaign.add(&universal, UNIVERSAL);
    campaign.pin();
    for fault in campaign.open() {
        if keeps_a_constant(campaign, fault) {
            campaign.settle_untestable(fault, UNIVERSAL);
        }
    }

    let mut pairs = Patterns::new(circuit.input_count());
    let stems = stuck_stems(campaign, circuit, restriction.whole_faults);
    let free = form.variables().filter(|input| circuit.held_at(input.index()).is_none());
    for input in free.filter(|input| !stems[input.index()].is_empty()) {
        match form.input_pair(input) {
            Some(pair) => pairs.extend(pair),
            None => input_pairs::settle_unread(campaign, &stems[input.index()]),
        }
    }
    if !pairs.is_empty() {
        campaign.add(&restriction.narrow(&pairs), input_pairs::METHOD);
    }

    let n = form.variables().count();
    let (formula, bound) = if form.is_binary() { ("3n+4", 3 * n + 4) } else { ("2n+4", 2 * n + 4) };
    campaign.note(format!(
        "{} universal tests, and at most two for each of n = {n} inputs. The bound {formula} = \
         {bound} is for stuck-at faults only",
        universal.len()
    ));
    input_pairs::leave_the_rest(campaign)
}

fn keeps_a_constant(campaign: &Campaign, fault: FaultId) -> bool {
    let (circuit, Fault { line, map }) = (campaign.circuit, campaign.faults.get(fault));
    let net = circuit.line_net(line);
    let is_constant = !circuit.is_input(net) && circuit.fanins(net).is_empty();
    is_constant
        .then(|| circuit.function(net).eval(&[]))
        .is_some_and(|value| map.apply(value) == value)
}
