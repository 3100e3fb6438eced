//! `--method genetic`.

use crate::generate::Campaign;
use crate::{Error, Result};

pub(super) fn run(_: &mut Campaign) -> Result<()> {
    Err(Error::new("this method is not implemented yet"))
}
