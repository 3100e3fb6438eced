//! What the user says of a netlist, in place of what would be inferred.

use std::path::PathBuf;

use crate::ApiName;

/// How to read transistors from SPICE. Whatever is not given is inferred.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct SpiceOptions {
    /// The number of levels. By default it is that of the device file, or else 3 for nanotube
    /// transistors and 2 for others. Other formats give their own radix; see
    /// [`Circuit::lift`](crate::Circuit::lift).
    pub radix: Option<usize>,
    /// The voltage of the top level. By default it is that of the device file or of the netlist's
    /// source, or else 0.9.
    pub vdd: Option<f64>,
    /// Nodes that a supply holds, each with its voltage.
    pub supplies: Vec<(String, f64)>,
    /// Nodes that are inputs. Those that drive only gates need not be named.
    pub inputs: Vec<String>,
    /// The outputs, if they are not to be inferred.
    pub outputs: Vec<String>,
    /// A device file, which gives the polarities and thresholds of models.
    pub devices: Option<PathBuf>,
}

impl SpiceOptions {
    /// The options that are given, of those that name ports.
    pub(super) fn given_ports(&self) -> impl Iterator<Item = ApiName<'static>> {
        let ports = [(&self.inputs, ApiName::SpiceInputs), (&self.outputs, ApiName::SpiceOutputs)];
        ports.into_iter().filter(|(names, _)| !names.is_empty()).map(|(_, option)| option)
    }

    /// The options that are given, of those that mean nothing to another format.
    pub(in crate::format) fn given(&self) -> impl Iterator<Item = ApiName<'static>> {
        let others = [
            self.vdd.map(|_| ApiName::Vdd),
            self.supplies.first().map(|_| ApiName::Supply),
            self.devices.as_ref().map(|_| ApiName::DeviceFile),
        ];
        others.into_iter().flatten().chain(self.given_ports())
    }
}
