//! The testbench that works as a tester does: it shifts each pattern in and each response out, and
//! touches nothing but the ports.

mod pins;
mod reports;

use std::fmt::Write;

use pins::Pins;

use super::timing;
use crate::circuit::scan::Scan;
use crate::format::escape::title;
use crate::format::verilog::write::identifier;
use crate::scan::{Capture, CaptureKind, Shift, Step, program};
use crate::{Circuit, Patterns};

/// The waits of one cycle: before, in and after its pulse.
const WAITS_IN_A_CYCLE: usize = 3;

const CAPTURE: &str = "
  task capture(input [INPUTS-1:0] values, input [OUTPUTS-1:0] expected);
    begin
      first = values;
      inputs = values;
      #SETTLE strobe(expected);
      pulse;
    end
  endtask
";

/// The inputs change once the first pulse is over, and so have half a period.
const LAUNCH_AND_CAPTURE: &str = "
  task launch(input [INPUTS-1:0] values);
    begin
      first = values;
      inputs = values;
      #SETTLE clocks = ~REST;
      #(PERIOD / 4.0) clocks = REST;
      #(PERIOD / 4.0) cycle = cycle + 1;
    end
  endtask

  task capture(input [INPUTS-1:0] values, input [OUTPUTS-1:0] expected);
    begin
      second = values;
      inputs = values;
      #(PERIOD / 2.0) strobe(expected);
      clocks = ~REST;
      #(PERIOD / 4.0) clocks = REST;
      #SETTLE cycle = cycle + 1;
    end
  endtask
";

pub(super) fn write(
    circuit: &Circuit,
    scan: &Scan,
    patterns: &Patterns,
    responses: &Patterns,
) -> String {
    let pins = &Pins::of(circuit, scan);
    let mut calls = String::new();
    for step in program(circuit, scan, patterns, responses) {
        _ = match step {
            Step::Shift(Shift { load, unload, unloaded, .. }) => {
                let (load, unload) = (pins.load(load.as_deref()), pins.unload(unload.as_deref()));
                let number = unloaded.map_or(0, |pattern| pattern + 1);
                writeln!(calls, "    shift({number}, {load}, {unload});")
            }
            Step::Capture(Capture { kind: CaptureKind::Launch, values }) => {
                writeln!(calls, "    launch({});", pins.driven(&values))
            }
            Step::Capture(Capture { values, .. }) => {
                writeln!(
                    calls,
                    "    capture({}, {});",
                    pins.driven(&values),
                    pins.expected(&values)
                )
            }
        };
    }
    let depth = circuit.depth() + scan.clock_depth;
    let (times, captures) = if circuit.has_two_cycles() {
        let waits = WAITS_IN_A_CYCLE * scan.tester_cycles(patterns.len(), circuit.cycles());
        let period = 2 * timing::period(depth + scan.clock_depth);
        (timing::parameters(&period.to_string(), waits), LAUNCH_AND_CAPTURE)
    } else {
        (timing::settle(depth), CAPTURE)
    };
    let (bench, count) = (identifier(&format!("{}_tb", title(circuit))), patterns.len());
    let (declarations, reports) = (pins.declarations(), reports::tasks(pins));
    let (at_start, in_shift) = (pins.at_start(), pins.in_shift());
    let (scan_inputs, scan_outputs) = (pins.scan_inputs(), pins.scan_outputs());
    let (timescale, open, close) = (timing::TIMESCALE, reports::open(), reports::close());
    format!(
        r#"// Shifts a chain test and each pattern through the pins. Prints PASS, or else each wrong value
// and FAIL. An expected x matches anything. For `mvatpg diagnose`, +observed=FILE writes what it saw
// as patterns, and +failures=FILE the cycle and the pin of each wrong value.
{timescale}module {bench};
{times}{declarations}
  reg [INPUTS-1:0] first, second;
  reg [OUTPUTS-1:0] shown, wanted;
  // A word has a digit for each chain, and the first word to be shifted is on the left.
  reg [LENGTH*WORD-1:0] loaded, unloaded;
  integer cycle = 0, failures = 0;
  reg chain_test_fails = 0;
{reports}
  task pulse;
    begin
      clocks = ~REST;
      #SETTLE clocks = REST;
      #SETTLE cycle = cycle + 1;
    end
  endtask

  // Unloads the response to pattern `number`, or the chain test if that is 0.
  task shift(input integer number, input [LENGTH*WORD-1:0] load, unload);
    integer low;
    begin
      inputs = {in_shift};
      #SETTLE cycle = cycle + 1;
      for (low = (LENGTH - 1) * WORD; low >= 0; low = low - WORD) begin
        {scan_inputs} = load[low +: WORD];
        #SETTLE unloaded[low +: WORD] = {scan_outputs};
        if (log != 0) log_shift(unload[low +: WORD]);
        pulse;
      end
      if (number == 0) check_chains(unload);
      else check_pattern(number, unload);
      loaded = load;
    end
  endtask

  task strobe(input [OUTPUTS-1:0] expected);
    begin
      shown = outputs;
      wanted = expected;
      if (log != 0) log_strobe;
    end
  endtask
{captures}
  initial begin
{open}    clocks = REST;
    inputs = {at_start};
    #SETTLE cycle = cycle + 1;
{calls}{close}    if (chain_test_fails) $fatal(1, "FAIL: the chain test, and %0d of {count} patterns", failures);
    else if (failures != 0) $fatal(1, "FAIL: %0d of {count} patterns", failures);
    else $display("PASS: {count} patterns in %0d cycles", cycle);
    $finish;
  end
endmodule
"#
    )
}
