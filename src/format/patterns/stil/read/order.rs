//! The order of events in a cycle: inputs, then strobes, then clock pulses.

use crate::format::patterns::stil::syntax::{Action, Waveform};
use crate::{Error, Result};

/// The first and the last time of each of the three.
#[derive(Clone, Copy)]
pub(super) struct Order([[f64; 2]; 3]);

impl Order {
    pub(super) const EMPTY: Self = Self([[f64::INFINITY, f64::NEG_INFINITY]; 3]);

    pub(super) fn add(&mut self, Waveform { action, time }: Waveform) {
        let [first, last] = match action {
            Action::Drive(_) => &mut self.0[0],
            Action::Compare(_) => &mut self.0[1],
            Action::Pulse { .. } => &mut self.0[2],
            Action::Idle | Action::Unsupported(_) => return,
        };
        (*first, *last) = (first.min(time), last.max(time));
    }

    pub(super) fn check(&self, table: &str) -> Result<()> {
        let [[_, last_drive], [first_strobe, last_strobe], [first_pulse, _]] = self.0;
        let problem = match () {
            _ if last_strobe >= first_pulse => "an output is strobed after the clock pulse",
            _ if last_drive >= first_pulse => "an input is driven after the clock pulse",
            _ if last_drive >= first_strobe => "an input is driven after the outputs are strobed",
            _ => return Ok(()),
        };
        Err(Error::new(format!("{problem}, in the waveform table `{table}`"))
            .with_help("a cycle must drive the inputs, then strobe, and then pulse the clocks"))
    }
}
