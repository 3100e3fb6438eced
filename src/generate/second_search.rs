//! A quick search within a run, for some of its faults under other conditions.

use super::campaign::Campaign;
use super::{Effort, Method, Options, methods};
use crate::Result;
use crate::lowering::Lowering;

/// Searches for the faults of `lowering` in the time that `campaign` has, and has `read` take what
/// it needs from the result.
pub(super) fn search_again<T>(
    campaign: &Campaign,
    lowering: &Lowering,
    read: impl FnOnce(&Campaign) -> T,
) -> Result<T> {
    let options = Options { method: Method::Auto, effort: Effort::Fast, ..Options::default() };
    let log = &campaign.log.inner();
    let mut search = Campaign::new(lowering, &options, &campaign.stop, log);
    methods::run(&mut search)?;
    search.require_sound()?;
    Ok(read(&search))
}
