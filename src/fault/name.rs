//! The fault that a name means in a circuit.

use super::behaviours::replacement;
use super::bridge::{bridge_to, net_line, with_feedback};
use super::kind::DEFECT_PREFIX;
use super::rows::{MOST_ROWS, has_few_rows, has_table};
use super::{FaultKind, ValueMap, Wiring};
use crate::circuit::{Circuit, Line};
use crate::logic::{Function, Gate, digit};
use crate::switch::Defect;
use crate::{ApiName, Error, Result};

/// Splits `LINE/KIND`, and checks that the kind fits the line.
pub(crate) fn parse_name(circuit: &Circuit, name: &str) -> Result<(Line, FaultKind)> {
    let plain = parse_plain(circuit, name);
    // These kinds end in a name of the user's, which may hold a slash.
    let split = |prefix| name.split_once(&format!("/{prefix}")).filter(|_| plain.is_err());
    if let Some((line, defect)) = split(DEFECT_PREFIX) {
        return parse_defect(circuit, circuit.line_named(line)?, defect);
    }
    match Wiring::ALL.into_iter().find_map(|wiring| Some((wiring, split(wiring.prefix())?))) {
        Some((wiring, (net, other))) => parse_bridge(circuit, wiring, [net, other]),
        None => parse_transistor(circuit, name).unwrap_or(plain),
    }
}

/// None if the name does not end in a defect of a transistor.
fn parse_transistor(circuit: &Circuit, name: &str) -> Option<Result<(Line, FaultKind)>> {
    let (transistor, kind) = name.rsplit_once('/')?;
    let defect = Defect::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(kind))?;
    let found = circuit.switch_level.transistor_named(transistor);
    Some(found.map(|(line, index)| (line, FaultKind::Transistor { defect, index })))
}

fn parse_plain(circuit: &Circuit, name: &str) -> Result<(Line, FaultKind)> {
    let (line, kind) = name.rsplit_once('/').ok_or_else(|| {
        Error::new(format!("`{name}` is not the name of a fault"))
            .with_help("write LINE/KIND, as in n5/sa0 or n5@upper.2/shift+1")
    })?;
    let line = circuit.line_named(line)?;
    let kind = FaultKind::parse_for(kind, circuit.line_radix(line))?;
    let about_name = |error: Error| {
        Error::new(format!("`{name}`: {}", error.message())).with_help(error.help().unwrap_or(""))
    };
    match &kind {
        FaultKind::Row { inputs, value } => require_row(gate_at(circuit, line)?, inputs, *value),
        FaultKind::Function(gate) => require_replacement(gate_at(circuit, line)?, gate),
        _ => Ok(()),
    }
    .map_err(about_name)?;
    Ok((line, kind))
}

fn gate_at(circuit: &Circuit, line: Line) -> Result<&Function> {
    let (name, net) = (circuit.line_name(line), circuit.line_net(line));
    if circuit.is_branch(line) || !has_table(circuit.function(net)) {
        return Err(Error::new(format!("no gate drives the line `{name}`"))
            .with_help("a wrong row or function is named after the net on the gate's output"));
    }
    if !has_few_rows(circuit.function(net)) {
        return Err(Error::limit(format!("the table of `{name}` has more than {MOST_ROWS} rows"))
            .with_help("split the gate into smaller ones, or test it with faults on its lines"));
    }
    Ok(circuit.function(net))
}

fn require_row(function: &Function, inputs: &[u8], value: u8) -> Result<()> {
    let radices = function.inputs();
    if inputs.len() != radices.len() || inputs.iter().zip(radices).any(|(&it, m)| it > m.top()) {
        let last: String = radices.iter().map(|radix| digit(radix.top())).collect();
        return Err(Error::new("the gate has no such row")
            .with_help(format!("give a digit for each input; its last row is `{last}`")));
    }
    if function.eval(inputs) == value {
        return Err(Error::new(format!("the good gate gives {} there too", digit(value)))
            .with_help("after the dash, give the wrong value"));
    }
    Ok(())
}

/// Refuses a gate that cannot stand in the place of `function`, or that computes the same.
pub(crate) fn require_replacement(function: &Function, gate: &Gate) -> Result<()> {
    if replacement(function, gate)?.rows.is_empty() {
        return Err(Error::new("the good gate computes the same")
            .with_help("name a function that differs in some row"));
    }
    Ok(())
}

fn parse_bridge(circuit: &Circuit, wiring: Wiring, nets: [&str; 2]) -> Result<(Line, FaultKind)> {
    let pair = [net_line(circuit, nets[0])?, net_line(circuit, nets[1])?];
    let fault = bridge_to(circuit, pair, wiring)?;
    if with_feedback(circuit, &[pair])[0] {
        return Err(Error::new(format!(
            "a bridge of `{}` and `{}` closes a loop",
            nets[0], nets[1]
        ))
        .with_help("only nets of which neither depends on the other can be bridged"));
    }
    Ok(fault)
}

fn parse_defect(circuit: &Circuit, line: Line, name: &str) -> Result<(Line, FaultKind)> {
    let missing =
        || Error::unknown_name(format!("`{}` has no defect `{name}`", circuit.line_name(line)));
    let site = circuit.defects.get(&line).ok_or_else(|| {
        missing().with_help(format!(
            "give its table with {}, and name it after the first output that the table lists",
            ApiName::DefectTables
        ))
    })?;
    let defect = site.defect(name).ok_or_else(|| {
        let known = site.defects.iter().map(|defect| &*defect.name);
        missing().suggesting(name, known, "check the name against the defect tables")
    })?;
    Ok((line, FaultKind::of_defect(defect)))
}

/// The same for a `method` that takes only maps on one line, with the map.
pub(crate) fn parse_line_fault(
    circuit: &Circuit,
    name: &str,
    method: &str,
) -> Result<(Line, FaultKind, ValueMap)> {
    let (line, kind) = parse_name(circuit, name)?;
    let map = kind.map(circuit.line_radix(line));
    Ok((line, kind.clone(), map.ok_or_else(|| only_line_faults(method, kind.family()))?))
}

pub(crate) fn only_line_faults(method: &str, family: &str) -> Error {
    Error::unsupported(format!(
        "{method} knows only faults that change the value of one line, and so no `{family}` faults"
    ))
    .with_help(format!("{} takes every model", ApiName::AutoMethod))
}
