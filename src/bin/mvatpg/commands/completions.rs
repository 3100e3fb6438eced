//! `mvatpg completions`.

use clap_complete::Shell;
use mvatpg::Result;

use crate::{Global, Outcome, output};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  source <(mvatpg completions bash)")]
pub(crate) struct Args {
    /// The shell that is to run the script
    shell: Shell,
}

pub(crate) fn run(args: &Args, global: &Global, mut grammar: clap::Command) -> Result<Outcome> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut grammar, "mvatpg", &mut script);
    let script = String::from_utf8_lossy(&script);
    if global.json {
        output::print_json(&serde_json::json!({ "script": script }))?;
    } else {
        output::print(script)?;
    }
    Ok(Outcome::Done)
}
