//! Inputs to hold and outputs to ignore.

use mvatpg::{Circuit, Cycles, Result};

use super::scan::ScanArgs;

#[derive(clap::Args)]
pub(crate) struct ConstraintArgs {
    /// This input has that value in every pattern. A bus takes a digit for each member, or one 0
    #[arg(long, value_name = "PORT=VALUE", value_parser = setting, help_heading = "Constraints")]
    set: Vec<(String, Vec<u8>)>,
    /// This output or bus is not observed, and is written as x
    #[arg(long, value_name = "PORT", help_heading = "Constraints")]
    mask: Vec<String>,
    /// Patterns take two cycles, and the primary inputs keep their values in the second
    #[arg(long, help_heading = "Constraints")]
    hold_inputs: bool,
    #[command(flatten)]
    scan: ScanArgs,
}

fn setting(text: &str) -> Result<(String, Vec<u8>), &'static str> {
    let usage = "write PORT=VALUE with digits 0-9 and a-v, as in rst_n=1 or mode=10";
    let (port, digits) = text.rsplit_once('=').ok_or(usage)?;
    let values = digits.trim().chars().map(|digit| digit.to_digit(32).map(|value| value as u8));
    let values = values.collect::<Option<Vec<_>>>().filter(|values| !values.is_empty());
    Ok((port.trim().to_owned(), values.ok_or(usage)?))
}

impl ConstraintArgs {
    pub(crate) fn apply(&self, mut circuit: Circuit) -> Result<Circuit> {
        self.set.iter().try_for_each(|(port, values)| circuit.set_input(port, values))?;
        self.mask.iter().try_for_each(|port| circuit.mask_output(port))?;
        self.scan.apply(&mut circuit)?;
        if self.hold_inputs {
            circuit.set_cycles(Cycles::TwoWithInputsHeld)?;
        }
        Ok(circuit)
    }
}
