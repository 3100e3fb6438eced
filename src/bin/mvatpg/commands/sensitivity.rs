//! `mvatpg sensitivity`.

use mvatpg::{Error, Result};

use crate::{Global, Outcome};

#[derive(clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args, _: &Global) -> Result<Outcome> {
    Err(Error::new("this command is not implemented yet"))
}
