//! Launch on capture in the user's own Verilog.
//!
//! Capturing a clock domain takes a forced clock, which other domains and the outputs may read as
//! data. So they cannot all be observed at once. Instead both cycles are applied again for each.

use std::fmt::Write;

use super::packing::concatenation;
use super::writer::{Capture, Writer, variable};
use crate::circuit::interface::ClockDomain;

/// How often in one cycle the variables are put back, for each domain. There is a limit because a
/// register that resets itself would never let time pass.
const RESTORES: usize = 100;

/// The most waits for `SETTLE` in one pattern: each load may take a pass for each domain.
pub(super) fn waits(domains: usize) -> usize {
    (2 * domains + 2).saturating_mul(domains + 3)
}

impl Writer<'_> {
    pub(super) fn launch(&mut self, domains: &[ClockDomain], captures: &[Capture]) {
        let (settle, forces) = (self.settle(domains), self.forces.clone());
        let period = match domains {
            [] => "      #PERIOD;\n".to_owned(),
            _ => self.keep_variables(domains),
        };
        _ = write!(
            self.harness.items,
            "
  task first_cycle;
    begin
      stimulus = first;
{settle}    end
  endtask

  task second_cycle;
    begin
      stimulus = second;
{forces}{period}    end
  endtask
"
        );
        let launch = &mut self.harness.launch;
        if !domains.is_empty() {
            // Capturing the next state has overwritten the first cycle.
            *launch += "      first_cycle;\n";
        }
        _ = write!(launch, "      second_cycle;\n{}", self.samples);
        for Capture { before, edge } in captures {
            _ = write!(launch, "{before}      first_cycle;\n      second_cycle;\n{edge}");
        }
    }

    /// The statements that assign all variables at once, and keep them so for one period.
    fn keep_variables(&mut self, domains: &[ClockDomain]) -> String {
        let registers = domains.iter().flat_map(|domain| &domain.registers);
        let (variables, values): (Vec<_>, Vec<_>) = registers
            .clone()
            .map(|(at, bits)| (variable(bits), self.encoded(self.state_input(*at))))
            .unzip();
        let high = registers.map(|(_, bits)| bits.len()).sum::<usize>() - 1;
        let assignment = |(variable, value)| format!("      {variable} = {value};\n");
        let assignments: String = variables.iter().zip(&values).map(assignment).collect();
        let stored = concatenation(&variables);
        _ = write!(
            self.harness.items,
            "
  task assign_state;
    begin
{assignments}    end
  endtask

  // The launch may clock or reset variables. That is undone at once, as there is no time to wait.
  integer restores = 0;
  wire [{high}:0] stored = {stored};
  always @(stored)
    if (restores > 0) begin
      restores = restores - 1;
      assign_state;
    end
"
        );
        let restores = RESTORES * domains.len();
        format!("      restores = {restores};\n      assign_state;\n      #PERIOD restores = 0;\n")
    }
}
