//! `--method difference`: the complete test set of each stuck-at fault from the theorems of Ryu and
//! Kim, and then a cover of those sets.

mod cover;

use super::input_pairs::leave_the_rest;
use crate::Result;
use crate::fault::{Classes, FaultId};
use crate::form::{AllenGivone, Entry};
use crate::generate::Campaign;

const BY_THEOREM: &str = "difference";
const DIRECTLY: &str = "direct";

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    // The form is that of the whole circuit, and its sets take the constraints into account.
    let restriction = campaign.restriction;
    let (circuit, faults) = (restriction.whole, restriction.whole_faults);
    let form = AllenGivone::of(circuit)?;
    let whole_classes = circuit.is_constrained().then(|| Classes::of(circuit, faults));
    let (sets, entries) = form
        .catalogue(faults, whole_classes.as_ref().unwrap_or(&campaign.classes), &campaign.stop)
        .map_err(|error| error.with_help("--method auto needs no complete test sets"))?;

    let (untestable, testable): (Vec<_>, Vec<_>) =
        entries.iter().partition(|entry| sets.is_empty(entry.set));
    untestable.into_iter().for_each(|entry| settle(campaign, entry, Campaign::settle_untestable));
    let is_open = |entry: &&Entry| entry.members().any(|member| campaign.is_open(member.fault));
    let open: Vec<_> = testable.iter().copied().filter(is_open).collect();
    let wanted: Vec<_> = open.iter().map(|entry| entry.set).collect();
    let (patterns, is_covered) =
        cover::of(&sets, &wanted, circuit.input_radices(), &campaign.stop, &mut campaign.random);
    for (entry, _) in open.into_iter().zip(is_covered).filter(|&(_, is_covered)| is_covered) {
        settle(campaign, entry, Campaign::settle_detected);
    }
    if !patterns.is_empty() {
        campaign.add(&restriction.narrow(&patterns), BY_THEOREM);
    }

    let mut types = [0; 5];
    circuit.lines().for_each(|line| types[usize::from(form.line_type(line)) - 1] += 1);
    let types = types.map(|lines| lines.to_string()).join(", ");
    campaign.note(format!(
        "lines of types 1 to 5: {types}. The theorems are of stuck-at faults only; `{DIRECTLY}` \
         counts those for which none holds, such as on the stems of the inputs"
    ));
    if !campaign.stop.is_due() {
        campaign.indistinguishable = Some(groups(&testable));
    }
    leave_the_rest(campaign)
}

fn settle<'a>(
    campaign: &mut Campaign<'a>,
    entry: &Entry,
    record: fn(&mut Campaign<'a>, FaultId, &'static str),
) {
    for member in entry.members() {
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
