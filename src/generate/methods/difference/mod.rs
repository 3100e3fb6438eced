//! `--method difference`: the complete test set of each stuck-at fault from the theorems of Ryu and
//! Kim, and then a cover of those sets.

mod cover;

use super::input_pairs::leave_the_rest;
use crate::calculus::SharedSets;
use crate::fault::FaultId;
use crate::form::{AllenGivone, Catalogue, Entry, Member};
use crate::generate::Campaign;
use crate::{ApiName, Patterns, Result};

const BY_THEOREM: &str = "difference";
const DIRECTLY: &str = "direct";

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    // The form is that of the whole circuit, and its sets take the constraints into account.
    let lowering = campaign.lowering;
    let (circuit, faults) = (lowering.whole, lowering.whole_faults);
    let form = AllenGivone::of(circuit)?;
    let classes = &campaign.classes;
    let catalogue =
        form.catalogue(faults, classes, &campaign.stop, campaign.options.seed).map_err(
            |error| error.with_help(format!("{} needs no complete test sets", ApiName::AutoMethod)),
        )?;
    let patterns = match catalogue {
        Catalogue::Whole(sets, entries) => meet_all(campaign, &sets, &entries),
        Catalogue::Part { tests, untestable } => {
            settle(campaign, &untestable, Campaign::settle_untestable);
            tests
        }
    };
    if !patterns.is_empty() {
        campaign.add(&lowering.narrow(&patterns), BY_THEOREM);
    }

    let mut types = [0; 5];
    circuit.lines().for_each(|line| types[usize::from(form.line_type(line)) - 1] += 1);
    let types = types.map(|lines| lines.to_string()).join(", ");
    campaign.note(format!(
        "lines of types 1 to 5: {types}. The theorems are of stuck-at faults only; `{DIRECTLY}` \
         counts those for which none holds, such as on the stems of the inputs"
    ));
    campaign.end_phase(BY_THEOREM);
    leave_the_rest(campaign)
}

/// Settles the faults of the entries, and returns the tests that the campaign has to add for them.
fn meet_all(campaign: &mut Campaign, sets: &SharedSets, entries: &[Entry]) -> Patterns {
    let (untestable, testable): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| sets.is_empty(entry.set));
    for entry in untestable {
        settle(campaign, entry.members(), Campaign::settle_untestable);
    }
    campaign.indistinguishable = Some(groups(&testable));
    let is_open = |entry: &&Entry| entry.members().any(|member| campaign.is_open(member.fault));
    let open: Vec<_> = testable.iter().copied().filter(is_open).collect();
    let wanted: Vec<_> = open.iter().map(|entry| entry.set).collect();
    let radices = campaign.lowering.whole.input_radices();
    let (patterns, is_met) =
        cover::of(sets, &wanted, radices, &campaign.stop, &mut campaign.random);
    for (entry, _) in open.into_iter().zip(is_met).filter(|&(_, is_met)| is_met) {
        settle(campaign, entry.members(), Campaign::settle_detected);
    }
    patterns
}

fn settle<'a, 'm>(
    campaign: &mut Campaign<'a>,
    members: impl IntoIterator<Item = &'m Member>,
    record: fn(&mut Campaign<'a>, FaultId, &'static str),
) {
    for member in members {
        record(campaign, member.fault, if member.is_direct { DIRECTLY } else { BY_THEOREM });
    }
}

/// The groups of two or more faults, in the order of the fault list.
fn groups(entries: &[&Entry]) -> Vec<Vec<usize>> {
    let shared = entries.iter().flat_map(|entry| &entry.groups).filter(|group| group.len() > 1);
    let mut groups: Vec<Vec<_>> =
        shared.map(|group| group.iter().map(|member| member.fault.index()).collect()).collect();
    groups.iter_mut().for_each(|group| group.sort_unstable());
    groups.sort_unstable();
    groups
}
