//! An unknown value as one more value, the greatest, of each net that it can reach.
//!
//! A gate's output is known if every choice of values for its unknown inputs gives the same. So a
//! gate becomes a table with more rows, or a few small gates if that table would be large. Engines
//! take any radix, so only their comparison of outputs has to know of this.

use rustc_hash::FxHashMap;

use crate::circuit::{Assembly, Circuit, Image, Line, Net};
use crate::logic::{DONT_CARE, Fold, Function, Gate, MAX_TABLE_ROWS, Radix, Shape, Vectors, widen};
use crate::tuning::TUNING;
use crate::{Error, Result};

/// By net: whether a gate that `is_source` has a path to it.
pub(super) fn reached(circuit: &Circuit, is_source: impl Fn(&Function) -> bool) -> Vec<bool> {
    let is_source: Vec<_> = circuit.functions().iter().map(is_source).collect();
    let mut is_reached = vec![false; circuit.net_count()];
    for gate in circuit.gates() {
        is_reached[gate.index()] = is_source[circuit.function_id(gate)]
            || circuit.fanins(gate).iter().any(|fanin| is_reached[fanin.index()]);
    }
    is_reached
}

/// The radix with an unknown value.
pub(super) fn widened(radix: Radix) -> Result<Radix> {
    Radix::new(radix.count() + 1).map_err(|_| {
        Error::unsupported(format!("an unknown value reaches a net of radix {radix}"))
            .with_help("it takes one more value, so such nets can have a radix of 31 at most")
    })
}

/// The circuit without unknown gates and unknown rows, which are don't-cares, and by line what each
/// has become. None if it has neither.
pub(super) fn add_unknown_values(old: &Circuit) -> Result<Option<(Circuit, Vec<Line>)>> {
    let is_source = |it: &Function| *it.gate() == Gate::Unknown || it.has_dont_cares();
    if !old.functions().iter().any(is_source) {
        return Ok(None);
    }
    let mut assembly = Assembly::new(old);
    let image = assembly.copy_inputs();
    let mut widening = Widening { old, assembly, image, tables: FxHashMap::default() };
    let is_reached = reached(old, is_source);
    for gate in old.gates() {
        let net = match is_reached[gate.index()] {
            true => widening.gate(gate)?,
            false => widening.assembly.copy(gate, &mut widening.image),
        };
        widening.image.nets.push(net);
    }
    let Widening { mut assembly, mut image, .. } = widening;
    for output in old.outputs() {
        let net = image.nets[output.net.index()];
        if is_reached[output.net.index()] {
            let own = assembly.buffer(net);
            image.read_by(own, 1);
            assembly.output(own, true);
        } else {
            image.fanouts.push(assembly.output(net, false));
        }
    }
    let new = assembly.finish();
    let lines = image.lines(old, &new);
    Ok(Some((new, lines)))
}

struct Widening<'a> {
    old: &'a Circuit,
    assembly: Assembly<'a>,
    image: Image,
    /// The new id of each old function, by the radices that its inputs now have.
    tables: FxHashMap<(usize, Vec<Radix>), u32>,
}

impl Widening<'_> {
    fn gate(&mut self, gate: Net) -> Result<Net> {
        let (function, wide) = (self.old.function(gate), widened(self.old.radix(gate))?);
        if *function.gate() == Gate::Unknown {
            return Ok(self.assembly.gate(Gate::Const(wide.top()), &[], wide));
        }
        let fanins = self.old.fanins(gate).iter().map(|fanin| self.image.nets[fanin.index()]);
        let fanins: Vec<_> = fanins.collect();
        let radices: Vec<_> = fanins.iter().map(|&fanin| self.assembly.radix(fanin)).collect();
        let rows = Radix::vector_count(&radices).unwrap_or(usize::MAX);
        let is_large = rows > TUNING.unknown.table_rows;
        match function.shape() {
            Shape::Fold(fold) if is_large => {
                let pins = self.buffered(&fanins);
                return Ok(self.fold(function, fold, &pins, wide));
            }
            Shape::Mux if is_large => {
                let pins = self.buffered(&fanins);
                return Ok(self.mux(function, &pins, wide));
            }
            _ if rows > MAX_TABLE_ROWS => {
                return Err(Error::limit(format!(
                    "with unknown values, a table of {} inputs would have more than \
                     {MAX_TABLE_ROWS} rows",
                    fanins.len()
                ))
                .with_help("split it into smaller gates"));
            }
            _ => {}
        }
        let key = (self.old.function_id(gate), radices);
        let table = *self.tables.entry(key).or_insert_with_key(|(_, radices)| {
            let known = Vectors::over(function.inputs()).map(|row| function.eval(&row)).collect();
            let values = widen(known, function.inputs(), radices);
            let value = |value| if value == DONT_CARE { wide.top() } else { value };
            let rows = values.into_iter().map(value).collect();
            self.assembly.function(Gate::Table(rows), radices.clone(), wide)
        });
        let net = self.assembly.push(table, &fanins);
        self.image.read_by(net, fanins.len());
        Ok(net)
    }

    /// A fault on a pin has to reach all that reads it, so each pin gets a buffer.
    fn buffered(&mut self, fanins: &[Net]) -> Vec<Net> {
        let pins: Vec<_> = fanins.iter().map(|&fanin| self.assembly.buffer(fanin)).collect();
        pins.iter().for_each(|&pin| self.image.read_by(pin, 1));
        pins
    }

    fn table(&mut self, fanins: &[Net], radix: Radix, value: impl Fn(&[u8]) -> u8) -> Net {
        let radices: Vec<_> = fanins.iter().map(|&fanin| self.assembly.radix(fanin)).collect();
        let rows = Vectors::over(&radices).map(|row| value(&row)).collect();
        self.assembly.gate(Gate::Table(rows), fanins, radix)
    }

    /// The known inputs are folded, with the identity for each unknown one. As the operator has an
    /// identity, any number of unknown inputs together can give it every value, just as one can.
    fn fold(&mut self, function: &Function, fold: &Fold, pins: &[Net], wide: Radix) -> Net {
        let (radix, unknown) = (function.output(), wide.top());
        let apply = |a, b| fold.operator.apply(a, b, radix);
        let identity = radix.values().find(|&a| radix.values().all(|b| apply(a, b) == b));
        let identity = identity.expect("every operator has an identity");
        let (mut known, mut flags) = (pins.to_vec(), Vec::new());
        for pin in &mut known {
            if self.assembly.radix(*pin) == wide {
                flags.push(self.table(&[*pin], Radix::BINARY, |row| u8::from(row[0] == unknown)));
                *pin = self
                    .table(&[*pin], radix, |row| if row[0] == unknown { identity } else { row[0] });
            }
        }
        let operator = function.gate().operator_alone().expect("a gate of several inputs has one");
        let folded = self.assembly.gate(operator, &known, radix);
        let any_unknown = self.assembly.gate(Gate::Max, &flags, Radix::BINARY);
        self.table(&[folded, any_unknown], wide, |row| {
            let is_sure = row[1] == 0 || radix.values().all(|other| apply(row[0], other) == row[0]);
            if is_sure { fold.finish[usize::from(row[0])] } else { unknown }
        })
    }

    /// An unknown select picks one more input: the value that all the others agree on.
    fn mux(&mut self, function: &Function, pins: &[Net], wide: Radix) -> Net {
        let mut inputs = vec![pins[0]];
        inputs.extend(pins[1..].iter().map(|&data| self.table(&[data], wide, |row| row[0])));
        if self.assembly.radix(pins[0]) != function.inputs()[0] {
            let agree = |row: &[u8]| if row[0] == row[1] { row[0] } else { wide.top() };
            let data = inputs[1..].iter().copied();
            inputs.extend(data.reduce(|a, b| self.table(&[a, b], wide, agree)));
        }
        self.assembly.gate(Gate::Mux, &inputs, wide)
    }
}
