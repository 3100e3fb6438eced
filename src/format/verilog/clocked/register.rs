//! A flip-flop or latch as a module.

use std::fmt::Write;

use crate::circuit::clocking::{Clocking, Stored, Trigger};
use crate::circuit::schematic::Signal;
use crate::format::verilog::write::range;
use crate::logic::Radix;

/// What follows the module's name, unless something about it is unknown. Its ports are `q`, `d`,
/// and then the [`controls`].
pub(super) fn module(radix: Radix, clocking: &Clocking<Signal>) -> Option<String> {
    let edge = |level| if level { "posedge" } else { "negedge" };
    let is_at = |name: &str, level| format!("{}{name}", if level { "" } else { "!" });
    let (mut ports, mut events, mut resets) = (String::new(), String::new(), String::new());
    for (reset, number) in clocking.resets.iter().zip(1..) {
        let name = format!("reset{number}");
        _ = write!(ports, ", input {name}");
        _ = write!(events, " or {} {name}", edge(reset.active_at));
        let value = match reset.stores {
            Stored::Constant(value) => format!("1'b{}", u8::from(value)),
            Stored::Net(_) => {
                _ = write!(ports, ", input value{number}");
                format!("value{number}")
            }
            Stored::Unknown => return None,
        };
        _ = write!(resets, "if ({}) q <= {value};\n    else ", is_at(&name, reset.active_at));
    }
    let (events, condition) = match clocking.trigger {
        Trigger::Edge(_, level) => (format!("({} clock{events})", edge(level)), String::new()),
        Trigger::Level(_, level) => ("*".to_owned(), format!("if ({}) ", is_at("clock", level))),
        _ => return None,
    };
    let range = range(radix);
    Some(format!(
        "(output reg {range}q, input {range}d, input clock{ports});
  always @{events}
    {resets}{condition}q <= d;
endmodule
"
    ))
}

/// The clock, and each reset followed by what it loads.
pub(super) fn controls(clocking: &Clocking<Signal>) -> Vec<Signal> {
    let mut signals = Vec::from_iter(clocking.trigger.clock().map(|(clock, _)| clock));
    for reset in &clocking.resets {
        signals.push(reset.net);
        signals.extend(if let Stored::Net(value) = reset.stores { Some(value) } else { None });
    }
    signals
}
