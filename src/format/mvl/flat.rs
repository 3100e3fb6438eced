//! Reads a flat netlist in one pass, keeping no statement. It may have a million gates.

use smallvec::SmallVec;

use super::bus_hint::suggest_bus;
use super::gate::{Spelling, supply};
use super::scanner::Scanner;
use super::statement::{Argument, Keyword, Name, Statement, radix_named};
use crate::circuit::NetlistBuilder;
use crate::logic::{Gate, Radix};
use crate::notes::Notes;
use crate::{ApiName, Circuit, Error, Result};

/// It is an error if some statement [is not flat](Statement::is_flat).
pub(super) fn statements(mut scanner: Scanner, radix: Option<Radix>) -> Result<NetlistBuilder> {
    let mut builder = NetlistBuilder::default();
    builder.reserve(scanner.statements_left());
    radix.map(|radix| builder.default_radix(radix)).transpose()?;
    let mut inputs = Vec::new();
    while scanner.peek_across_lines().is_some() {
        add_test_inputs(&mut builder, &mut scanner);
        let (line, start) = (scanner.line, scanner.clone());
        builder.at_line(line);
        if let Some((net, gate)) = plain_gate(&mut scanner, &mut inputs) {
            builder.gate(&net, gate, &inputs)?;
            continue;
        }
        scanner = start;
        if let Some((_, statement)) = scanner.statement()? {
            add(&mut builder, &statement).map_err(|error| error.at_line(line))?;
        }
    }
    add_test_inputs(&mut builder, &mut scanner);
    Ok(builder)
}

/// Nearly every statement is like `f = MIN(a, b)`. Making a [`Statement`] of each would add a third
/// to the time of reading.
fn plain_gate<'a>(
    scanner: &mut Scanner<'a>,
    inputs: &mut Vec<Name<'a>>,
) -> Option<(Name<'a>, Gate)> {
    let net = scanner.name().ok().filter(|_| scanner.accept(b'='))?;
    let gate = Gate::plain(scanner.keyword())?;
    inputs.clear();
    let () = scanner.list(*b"()", |scanner| scanner.name().map(|name| inputs.push(name))).ok()?;
    scanner.accept(b';');
    Some((net, gate))
}

fn add_test_inputs(builder: &mut NetlistBuilder, scanner: &mut Scanner) {
    for (line, name, normal_value) in scanner.test_inputs.drain(..) {
        builder.at_line(line);
        builder.test_input(&name, normal_value);
    }
}

/// `tie` is the value for undriven nets.
pub(super) fn finish(
    mut builder: NetlistBuilder,
    tie: Option<u8>,
    notes: &mut Notes,
) -> Result<Circuit> {
    let mut first_undriven = None;
    for name in builder.undriven() {
        match supply(&name, notes) {
            Some(gate) => builder.tie(&name, (gate != Gate::High).then_some(0))?,
            None => _ = first_undriven.get_or_insert(name),
        }
    }
    if let Some(name) = first_undriven {
        builder.tie_undriven(tie, notes)?;
        // `build` would find the same error, but the names for the hint are gone by then.
        let outcome = builder.require_driven(Some(ApiName::TieUndriven));
        outcome.map_err(|error| suggest_bus(error, &name, builder.net_names()))?;
    }
    builder.build()
}

fn add(builder: &mut NetlistBuilder, statement: &Statement) -> Result<()> {
    match statement {
        Statement::Declaration(Keyword::Input, names) => {
            names.iter().try_for_each(|name| builder.input(name))
        }
        Statement::Declaration(Keyword::Output, names) => {
            names.iter().for_each(|name| builder.output(name));
            Ok(())
        }
        Statement::Declaration(Keyword::Radix, names) => match radix_named(&names[0])? {
            radix if names.len() == 1 => builder.default_radix(radix),
            radix => names[1..].iter().try_for_each(|net| builder.radix(net, radix)),
        },
        Statement::Assignment(targets, call) if statement.is_flat() => {
            let net = &targets[0];
            let inputs: SmallVec<[_; 8]> = call.arguments.iter().filter_map(net_of).collect();
            match call.flip_flop_data(net)? {
                Some(_) => builder.flip_flop(net, inputs[0]),
                None => builder.gate(net, call.gate(inputs.len(), Spelling::default())?, &inputs),
            }
        }
        _ => Err(Error::new("the statement is not flat")),
    }
}

fn net_of<'a>(argument: &'a Argument) -> Option<&'a str> {
    if let Argument::Net(name) = argument { Some(name) } else { None }
}
