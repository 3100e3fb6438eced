//! How transistors are read.

use std::path::PathBuf;

use mvatpg::format::SpiceOptions;

#[derive(clap::Args)]
pub(crate) struct SpiceArgs {
    /// The voltage of the top level [default: that of the device file or the netlist, or else 0.9]
    #[arg(long, value_name = "VOLTS", value_parser = volts, help_heading = "SPICE")]
    vdd: Option<f64>,
    /// A supply holds this node at that voltage; may be repeated
    #[arg(long, value_name = "NODE=VOLTS", value_delimiter = ',', value_parser = supply, help_heading = "SPICE")]
    supply: Vec<(String, f64)>,
    /// These nodes are inputs [default: inferred]
    #[arg(long = "inputs", value_name = "NODES", value_delimiter = ',', help_heading = "SPICE")]
    input_nodes: Vec<String>,
    /// These nodes are the outputs [default: inferred]
    #[arg(long = "outputs", value_name = "NODES", value_delimiter = ',', help_heading = "SPICE")]
    output_nodes: Vec<String>,
    /// A TOML file with the polarities and thresholds of transistor models
    #[arg(long, value_name = "FILE", help_heading = "SPICE")]
    devices: Option<PathBuf>,
}

fn volts(text: &str) -> Result<f64, &'static str> {
    let text = text.trim().trim_end_matches(['V', 'v']);
    let (digits, per_volt) = text.strip_suffix('m').map_or((text, 1.0), |digits| (digits, 1e3));
    let number = digits.trim().parse::<f64>().ok().filter(|number| number.is_finite());
    number.map(|number| number / per_volt).ok_or("write volts as in 0.9 or 900m")
}

fn supply(text: &str) -> Result<(String, f64), &'static str> {
    let (node, voltage) = text.rsplit_once('=').ok_or("write NODE=VOLTS, as in vhalf=0.45")?;
    Ok((node.trim().to_owned(), volts(voltage)?))
}

impl SpiceArgs {
    pub(crate) fn options(&self, radix: Option<usize>) -> SpiceOptions {
        let trimmed = |names: &[String]| names.iter().map(|name| name.trim().to_owned()).collect();
        let mut options = SpiceOptions::default();
        (options.radix, options.vdd) = (radix, self.vdd);
        (options.supplies, options.devices) = (self.supply.clone(), self.devices.clone());
        (options.inputs, options.outputs) =
            (trimmed(&self.input_nodes), trimmed(&self.output_nodes));
        options
    }
}
