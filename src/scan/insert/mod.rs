//! Puts multiplexed scan chains into a design, and checks the result.

mod gates;
mod plan;
mod result;
mod stitch;
mod stock;

use std::borrow::Cow;

use plan::{Plan, Wishes, plan};
pub use result::{InsertedChain, Insertion};
use stitch::{Stitched, stitch};

use super::logic::Logic;
use super::protocol::{self, Given};
use crate::circuit::NetlistBuilder;
use crate::circuit::schematic::{Schematic, Signal, Use};
use crate::form::{EquivOptions, Verdict, equivalence};
use crate::format::{CircuitFormat, require_clocked_verilog, write_clocked_verilog};
use crate::logic::Radix;
use crate::words::{counted, some_of};
use crate::{ApiName, Circuit, Error, Result};

/// How many cells a note names.
const CELLS_SHOWN: usize = 8;

/// Options of [`insert`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct InsertOptions {
    /// The number of chains. By default there is one for each radix.
    pub chains: Option<usize>,
    /// The input that clocks all chains in test mode, which is added if the design has none of that
    /// name. By default it is the one that clocks the most flip-flops, and is data to none.
    pub clock: Option<String>,
}

/// The design that `circuit` was read from, with scan chains, as a file of that format.
///
/// Verilog is clocked and structural, and keeps the cells of a library netlist. Every other format
/// has plain gates and one implied clock.
///
/// ```
/// use mvatpg::format::CircuitFormat;
/// use mvatpg::scan::{InsertOptions, ScanOptions, insert};
/// use mvatpg::{Circuit, Cycles};
///
/// let counter = Circuit::parse(
///     "RADIX(3)
///      INPUT(step)
///      OUTPUT(high)
///      low = DFF(sum)
///      sum = SUM(low, step)
///      high = DFF(low)",
/// )?;
/// let inserted = insert(&counter, CircuitFormat::Mvl, &InsertOptions::default())?;
/// let mut scanned = Circuit::parse(&inserted.text)?;
/// scanned.find_scan(&ScanOptions::default())?;
/// let scan = scanned.scan().expect("it was just found");
/// assert!(scan.chains()[0].flip_flops().eq(["low", "high"]));
/// println!("10 patterns take {} cycles", scan.tester_cycles(10, Cycles::One));
/// # Ok::<(), mvatpg::Error>(())
/// ```
pub fn insert(
    circuit: &Circuit,
    format: CircuitFormat,
    options: &InsertOptions,
) -> Result<Insertion> {
    circuit.require_no_dont_cares()?;
    let has_clocks = matches!(format, CircuitFormat::Verilog | CircuitFormat::ClockedVerilog);
    if options.clock.is_some() && !has_clocks {
        return Err(Error::new("this format has one implied clock, so none can be chosen")
            .with_help("write Verilog, or name no clock"));
    }
    let source = &*match has_clocks {
        true => circuit.schematic(),
        false => Cow::Owned(Schematic::of_gates(circuit).with_clock()),
    };
    if has_clocks {
        require_clocked_verilog(source)?;
    }
    let logic = &Logic::of(source, &[])?;
    let wishes = wishes(circuit, source, options)?;
    let plan = &plan(source, logic, &wishes)?;
    let stitched = stitch(source, plan, options.clock.as_deref().unwrap_or("scan_clk"));
    let (result, test_inputs) = (&stitched.gates.schematic, &stitched.test_inputs);
    let text = match has_clocks {
        true => write_clocked_verilog(result, test_inputs)?,
        false => {
            let mut scanned = result.to_circuit(remarks(circuit, result, test_inputs))?;
            scanned.inherit_digits(circuit);
            scanned.to_text(format)?
        }
    };
    check(logic, &stitched, plan, wishes)?;
    let notes = notes(circuit, source, &stitched, has_clocks, options);
    Ok(Insertion { text, notes, ..summary(circuit, source, plan, stitched, has_clocks) })
}

fn wishes(circuit: &Circuit, source: &Schematic, options: &InsertOptions) -> Result<Wishes> {
    let pin = |name: &str| source.terminals().enumerate().find(|(_, it)| it.name == name);
    let clock = |name: &String| match pin(name) {
        Some((pin, it)) if it.used_as == Use::Input && source.radix(it.signal) == Radix::BINARY => {
            Ok(Some(pin))
        }
        None if source.names().all(|own| own != name) => Ok(None),
        _ => Err(Error::new(format!("`{name}` is no binary input"))
            .with_help("name a clock pin of the design, or one to add")),
    };
    if options.chains == Some(0) {
        return Err(Error::new("a design needs at least one chain").with_help("ask for more"));
    }
    let left_out = circuit.origin.inputs.iter().filter(|input| !input.is_supply);
    Ok(Wishes {
        chains: options.chains,
        clock: options.clock.as_ref().map(clock).transpose()?,
        left_out: left_out.filter_map(|it| Some((pin(&it.name)?.0, it.value))).collect(),
    })
}

/// A builder with the remarks and test inputs of the source, and the new test inputs.
fn remarks(circuit: &Circuit, result: &Schematic, test_inputs: &[Signal]) -> NetlistBuilder {
    let mut builder = NetlistBuilder::default();
    circuit.comments().iter().for_each(|comment| builder.comment(comment));
    for input in circuit.test_inputs() {
        builder.test_input(circuit.name(input.net), input.normal_value);
    }
    test_inputs.iter().for_each(|&input| builder.test_input(result.name_of(input), 0));
    builder
}

/// Proves that outputs, next states, clocks and resets are the source's while the test inputs are
/// 0. Then traces the chains as for any other design, and compares them with the plan.
fn check(source: &Logic, stitched: &Stitched, plan: &Plan, wishes: Wishes) -> Result<()> {
    let result = &stitched.gates.schematic;
    let logic = &Logic::of(result, &stitched.test_inputs)?;
    let proof = equivalence(&source.circuit, &logic.circuit, &EquivOptions::default())?;
    if proof.verdict != Verdict::Equivalent {
        return Err(Error::internal("the design with chains is not equivalent to its source"));
    }
    let pin = |signal| result.terminals().position(|it| it.signal == signal).expect("it is a port");
    let given = Given {
        enables: [(pin(stitched.enable), 1)].into(),
        ends: [0, 1].map(|side| stitched.ends.iter().map(|ends| pin(ends[side])).collect()),
        left_out: wishes.left_out,
        ..Given::default()
    };
    let traced = protocol::find(result, logic, &given).map(|found| found.trace.chains);
    match traced.is_some_and(|chains| chains.iter().map(|it| &it.cells).eq(&plan.chains)) {
        true => Ok(()),
        false => Err(Error::internal("the chains that were inserted do not shift")),
    }
}

fn summary(
    circuit: &Circuit,
    source: &Schematic,
    plan: &Plan,
    stitched: Stitched,
    has_clocks: bool,
) -> Insertion {
    let result = &stitched.gates.schematic;
    let name = |signal| result.name_of(signal).to_owned();
    let names = |cells: &mut dyn Iterator<Item = usize>| -> Vec<_> {
        cells.map(|at| circuit.flip_flop_name(at).to_owned()).collect()
    };
    let chain = |(cells, &[input, output]): (&Vec<usize>, &[Signal; 2])| InsertedChain {
        scan_in: name(input),
        scan_out: name(output),
        radix: result.radix(input).count(),
        flip_flops: names(&mut cells.iter().copied()),
    };
    let mut is_scanned = vec![false; circuit.flip_flop_count()];
    plan.chains.iter().flatten().for_each(|&cell| is_scanned[cell] = true);
    let mut reset_gated = names(&mut plan.gated_resets.iter().map(|&(cell, _)| cell));
    reset_gated.dedup();
    let clock = plan.clock.and_then(|pin| Some(result.terminals().nth(pin)?.name.clone()));
    let [before, after] = [source, result].map(area);
    let is_all_cells = stitched.gates.added_gates.is_empty();
    Insertion {
        text: String::new(),
        chains: plan.chains.iter().zip(&stitched.ends).map(chain).collect(),
        scan_enable: name(stitched.enable),
        test_mode: stitched.test_mode.map(name),
        clock: clock.or(stitched.new_clock.map(name)).filter(|_| has_clocks),
        reclocked: names(&mut plan.reclocked.iter().copied()),
        reset_gated,
        not_scanned: names(&mut (0..is_scanned.len()).filter(|&at| !is_scanned[at])),
        replaced_cells: stitched.replaced,
        source_area: before,
        added_area: before
            .zip(after)
            .filter(|_| is_all_cells)
            .map(|(before, after)| after - before),
        added_cells: stitched.gates.added_cells,
        added_gates: stitched.gates.added_gates,
        notes: Vec::new(),
    }
}

/// Fillers and black boxes do not count.
fn area(schematic: &Schematic) -> Option<f64> {
    let cells = schematic.instances.iter().filter(|instance| instance.function.is_some());
    let areas = cells.map(|instance| {
        let at = schematic.stock.binary_search_by(|it| it.name.cmp(&instance.cell));
        schematic.stock[at.ok()?].area
    });
    areas.reduce(|sum, next| Some(sum? + next?))?
}

fn notes(
    circuit: &Circuit,
    source: &Schematic,
    stitched: &Stitched,
    has_clocks: bool,
    options: &InsertOptions,
) -> Vec<String> {
    let mut notes = Vec::new();
    let mut note = |applies: bool, text: String| notes.extend(applies.then_some(text));
    note(
        !has_clocks && circuit.origin.schematic.as_ref().is_some_and(|it| it.added_clock.is_none()),
        "this format keeps no clocks, resets or cells, and its latches are flip-flops; Verilog keeps them".to_owned(),
    );
    let clock = source.added_clock.map(|clock| source.name_of(clock)).filter(|_| has_clocks);
    note(
        clock.is_some(),
        format!(
            "the source implies a clock, which is now the input `{}`",
            clock.unwrap_or_default()
        ),
    );
    let cells =
        some_of(&source.dissolved.iter().map(|it| &**it).collect::<Vec<_>>(), CELLS_SHOWN, ", ");
    note(
        !source.dissolved.is_empty(),
        format!(
            "cells that no library given with {} defines are written as gates: {cells}",
            ApiName::Libraries
        ),
    );
    note(
        !stitched.gates.added_gates.is_empty()
            && source.instances.iter().any(|it| it.function.is_some()),
        "the library has no cells for the plain gates that were added".to_owned(),
    );
    note(
        has_clocks && !circuit.origin.black_boxes.is_empty(),
        "the black boxes keep their instances, but their modules are not written".to_owned(),
    );
    note(
        options.chains.is_some_and(|count| count > stitched.ends.len()),
        format!("there are flip-flops for only {}", counted(stitched.ends.len(), "chain")),
    );
    notes
}
