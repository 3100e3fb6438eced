//! The tasks with which the serial testbench says what is wrong: to a person, as a pattern file,
//! and as a tester's log.

use std::fmt::Write;

use super::pins::Pins;
use crate::circuit::coding::bit_count;
use crate::circuit::scan::PinRole;
use crate::format::verilog::testbench::observed::{self, string};
use crate::format::verilog::write::plain;
use crate::logic::{DONT_CARE, Radix};

pub(super) fn open() -> String {
    let log = r#"    if ($value$plusargs("failures=%s", log_name)) begin
      log = $fopen(log_name, "w");
      if (log == 0) $fatal(1, "cannot write %0s", log_name);
    end
"#;
    observed::OPEN.to_owned() + log
}

pub(super) fn close() -> String {
    observed::CLOSE.to_owned() + "    if (log != 0) $fclose(log);\n"
}

pub(super) fn tasks(pins: &Pins) -> String {
    let names = pins.circuit.output_names().map(|name| plain(name).len());
    let bits = pins.scan.pins.iter().flat_map(|pin| &pin.bits).map(|name| plain(name).len());
    let longest = names.chain(bits).max().unwrap_or(1);
    let (header, columns, outputs) = (observed::header(pins.circuit), columns(pins), outputs(pins));
    let (chains, [log_shift, log_strobe]) = (chains(pins), logs(pins));
    format!(
        r#"  reg [8*4096-1:0] observed_name, log_name;
  integer observed = 0, log = 0;
  reg is_wrong;

  // `digits` has the value of each code, that of code 0 on the right.
  function [7:0] digit(input [4:0] code, input [8*32-1:0] digits);
    digit = ^code === 1'bx ? "x" : digits[8*code +: 8];
  endfunction

  task write_header;
    begin
{header}    end
  endtask

  task compare(input integer number, input [8*{longest}-1:0] name, input [4:0] seen, expected,
      input [8*32-1:0] digits);
    begin
      if (^expected !== 1'bx && seen !== expected) begin
        is_wrong = 1;
        $display("pattern %0d: %0s is %c, expected %c", number, name, digit(seen, digits),
            digit(expected, digits));
      end
      if (observed != 0) $fwrite(observed, "%c", ^expected === 1'bx ? "x" : digit(seen, digits));
    end
  endtask

  task check_pattern(input integer number, input [LENGTH*WORD-1:0] unload);
    begin
      if (observed != 0) begin
{columns}        $fwrite(observed, " ");
      end
      is_wrong = 0;
{outputs}      if (observed != 0) $fwrite(observed, "\n");
      failures = failures + is_wrong;
    end
  endtask

  task check_chains(input [LENGTH*WORD-1:0] unload);
    reg [WORD-1:0] wrong;
    integer at;
    begin
      wrong = 0;
      for (at = 0; at < LENGTH * WORD; at = at + 1)
        if (unload[at] !== 1'bx && unloaded[at] !== unload[at]) wrong[at % WORD] = 1;
      if (wrong != 0) chain_test_fails = 1;
{chains}    end
  endtask

  task log_wire(input [8*{longest}-1:0] name, input seen, expected);
    if (expected !== 1'bx && seen !== expected)
      $fdisplay(log, "%0d %0s %b", cycle, name, seen ^ 1'b0);
  endtask

  task log_shift(input [WORD-1:0] expected);
    begin
{log_shift}    end
  endtask

  task log_strobe;
    begin
{log_strobe}    end
  endtask
"#
    )
}

/// The argument `digits` for a pin of this radix, whose digits stand for `value` of them.
fn digits(pins: &Pins, radix: Radix, value: impl Fn(u8) -> u8) -> String {
    let codes = (0..1 << bit_count(radix)).rev();
    let values = codes.map(|code| pins.scan.coding.value(code, radix).map_or(DONT_CARE, &value));
    format!(
        "\"{}\"",
        values.map(|value| pins.circuit.digits().on(radix).symbol(value)).collect::<String>()
    )
}

/// Writes the pattern as it was applied.
fn columns(pins: &Pins) -> String {
    let (circuit, scan) = (pins.circuit, pins.scan);
    let mut fixed = vec![0; circuit.column_count()];
    circuit.held_columns().for_each(|(column, value)| fixed[column] = value);
    let mut columns: Vec<_> =
        circuit.pattern_text(&fixed).chars().map(|it| format!("\"{it}\"")).collect();
    for (at, pin) in scan.pins.iter().enumerate() {
        if let PinRole::Input(input) = pin.role {
            let digits = digits(pins, pin.radix, |value| value);
            let value = |vector| format!("digit({}, {digits})", pins.inputs.slice(vector, at));
            columns[input] = value("first");
            if input < circuit.launched_inputs().len() {
                columns[circuit.input_count() + input] = value("second");
            }
        }
    }
    for (number, chain) in scan.chains.iter().enumerate() {
        for (position, cell) in chain.cells.iter().enumerate() {
            let code = pins.digit("loaded", scan.length() - 1 - position, number);
            let digits = digits(pins, scan.pins[chain.input].radix, |it| cell.value_loaded(it));
            columns[circuit.primary_inputs().len() + cell.flip_flop] =
                format!("digit({code}, {digits})");
        }
    }
    columns.iter().map(|column| format!("        $fwrite(observed, \"%c\", {column});\n")).collect()
}

/// Compares each output of the circuit, and writes it.
fn outputs(pins: &Pins) -> String {
    let (circuit, scan) = (pins.circuit, pins.scan);
    let mut arguments = vec!["1'bx, 1'bx, 0".to_owned(); circuit.output_count()];
    for (at, pin) in scan.pins.iter().enumerate() {
        if let PinRole::Output(output) = pin.role {
            let [seen, expected] = ["shown", "wanted"].map(|vector| pins.outputs.slice(vector, at));
            arguments[output] = format!("{seen}, {expected}, {}", digits(pins, pin.radix, |it| it));
        }
    }
    for (number, chain) in scan.chains.iter().enumerate() {
        for (shift, cell) in chain.cells.iter().rev().enumerate() {
            let [seen, expected] = ["unloaded", "unload"].map(|it| pins.digit(it, shift, number));
            let digits =
                digits(pins, scan.pins[chain.input].radix, |it| chain.value_shown(cell, it));
            arguments[circuit.next_state_output(cell.flip_flop)] =
                format!("{seen}, {expected}, {digits}");
        }
    }
    let call = |(name, arguments)| {
        format!("      compare(number, {}, {arguments});\n", string(&plain(name)))
    };
    circuit.output_names().zip(arguments).map(call).collect()
}

/// Names each chain that has failed its test.
fn chains(pins: &Pins) -> String {
    let mut text = String::new();
    for (number, chain) in pins.scan.chains.iter().enumerate() {
        let wrong = pins.digit("wrong", pins.scan.length() - 1, number);
        let name = string(&plain(&chain.scan_out));
        _ = writeln!(
            text,
            "      if ({wrong} != 0) $display(\"chain test: %0s is wrong\", {name});"
        );
    }
    text
}

/// Logs the wires of the scan outputs, and those of all outputs.
fn logs(pins: &Pins) -> [String; 2] {
    let wires = |pin: usize, expected: String| -> String {
        let (names, seen) = (&pins.scan.pins[pin].bits, pins.outputs.slice("outputs", pin));
        let call = |(bit, name): (usize, &String)| {
            format!(
                "      log_wire({}, {seen} >> {bit}, {expected} >> {bit});\n",
                string(&plain(name))
            )
        };
        names.iter().rev().enumerate().map(call).collect()
    };
    let last = pins.scan.length() - 1;
    let chains = pins.scan.chains.iter().enumerate();
    [
        chains.map(|(at, chain)| wires(chain.output, pins.digit("expected", last, at))).collect(),
        pins.outputs
            .pins
            .iter()
            .map(|&pin| wires(pin, pins.outputs.slice("wanted", pin)))
            .collect(),
    ]
}
