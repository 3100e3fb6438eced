//! The scan chains to use.

use mvatpg::scan::ScanOptions;
use mvatpg::{Circuit, Result};

use crate::output;

#[derive(clap::Args)]
pub(crate) struct ScanArgs {
    /// Find the scan chains, and use only what a tester can do through them
    #[arg(long, help_heading = "Scan")]
    scan: bool,
    /// This input makes the chains shift, at 1 or at VALUE; may be repeated [default: worked out]
    #[arg(long, value_name = "PORT[=VALUE]", value_parser = |text: &str| setting(text, 1), help_heading = "Scan")]
    scan_enable: Vec<(String, u8)>,
    /// This input is a clock, which rests at 0 or at LEVEL; may be repeated [default: worked out]
    #[arg(long, value_name = "PORT[=LEVEL]", value_parser = |text: &str| setting(text, 0), help_heading = "Scan")]
    scan_clock: Vec<(String, u8)>,
    /// Chains start only at the inputs named so; may be repeated
    #[arg(long, value_name = "PORT", help_heading = "Scan")]
    scan_in: Vec<String>,
    /// Chains end only at the outputs named so; may be repeated
    #[arg(long, value_name = "PORT", help_heading = "Scan")]
    scan_out: Vec<String>,
}

fn setting(text: &str, default: u8) -> Result<(String, u8), &'static str> {
    let Some((port, value)) = text.rsplit_once('=') else { return Ok((text.to_owned(), default)) };
    let value = u8::from_str_radix(value.trim(), 32).ok().filter(|_| value.trim().len() == 1);
    Ok((port.trim().to_owned(), value.ok_or("write PORT, or PORT=VALUE with one digit")?))
}

impl ScanArgs {
    /// Each of the other flags implies `--scan`.
    pub(crate) fn apply(&self, circuit: &mut Circuit) -> Result<()> {
        let named = self.scan_enable.len() + self.scan_clock.len() + self.scan_in.len();
        if self.scan || named + self.scan_out.len() > 0 {
            let mut options = ScanOptions::default();
            (options.enables, options.clocks) = (self.scan_enable.clone(), self.scan_clock.clone());
            (options.inputs, options.outputs) = (self.scan_in.clone(), self.scan_out.clone());
            output::notes(circuit.find_scan(&options)?);
        }
        Ok(())
    }
}
