//! Inputs to hold and outputs to ignore.

use mvatpg::format::Digits;
use mvatpg::{Circuit, Cycles, Result};

use super::scan::ScanArgs;
use super::value;
use crate::output;

#[derive(clap::Args)]
pub(crate) struct ConstraintArgs {
    /// This input has that value in every pattern. A bus takes a digit for each member, or one 0
    #[arg(long, value_name = "PORT=VALUE", value_parser = setting, help_heading = "Constraints")]
    set: Vec<(String, String)>,
    /// This output or bus is not observed, and is written as x
    #[arg(long, value_name = "PORT", help_heading = "Constraints")]
    mask: Vec<String>,
    /// Patterns take two cycles, and the primary inputs keep their values in the second
    #[arg(long, help_heading = "Constraints")]
    hold_inputs: bool,
    #[command(flatten)]
    scan: ScanArgs,
}

fn setting(text: &str) -> Result<(String, String), &'static str> {
    let usage = "write PORT=VALUE with digits 0-9 and a-v, or - 0 +, as in rst_n=1 or mode=10";
    let (port, digits) = text.rsplit_once('=').ok_or(usage)?;
    let is_digit =
        |symbol| Digits::Plain.value(symbol).or(Digits::Balanced.value(symbol)).is_some();
    let digits = Some(digits.trim()).filter(|it| !it.is_empty() && it.chars().all(is_digit));
    Ok((port.trim().to_owned(), digits.ok_or(usage)?.to_owned()))
}

/// The designer of a balanced circuit may mean its zero.
fn note_least_value(circuit: &Circuit, port: &str, digits: &str) {
    let is_unclear = circuit.is_balanced()
        && circuit.digits() == Digits::Plain
        && digits.chars().all(|symbol| symbol == '0')
        && circuit.parse_setting(port, &digits.replace('0', "z")).is_ok();
    output::notes(is_unclear.then(|| {
        format!(
            "--set gives `{port}` its least value; for the balanced zero, write z or add --balanced"
        )
    }));
}

impl ConstraintArgs {
    pub(crate) fn apply(&self, mut circuit: Circuit) -> Result<Circuit> {
        let shown = circuit.digits();
        value::follow_signs(&mut circuit, self.set.iter().map(|(_, digits)| digits.as_str()));
        for (port, digits) in &self.set {
            circuit.set_input(port, &circuit.parse_setting(port, digits)?)?;
            note_least_value(&circuit, port, digits);
        }
        // Pattern files are for scripts too, so only the flag changes their digits.
        circuit.show_digits(shown);
        self.mask.iter().try_for_each(|port| circuit.mask_output(port))?;
        self.scan.apply(&mut circuit)?;
        if self.hold_inputs {
            circuit.set_cycles(Cycles::TwoWithInputsHeld)?;
        }
        Ok(circuit)
    }
}
