//! Writes BLIF-MV: one table for each gate, or a chain of tables where one would be long.

use std::fmt::Write;

use crate::circuit::Net;
use crate::format::escape::{escaped, title};
use crate::logic::{Fold, Radix, Shape, Vectors};
use crate::{Circuit, Result};

/// A gate that can be split is split if its table would be longer than this.
const MOST_ROWS: usize = 4096;

struct Variable {
    name: String,
    radix: Radix,
}

#[derive(Default)]
struct Writer {
    declarations: String,
    tables: String,
}

fn safe(name: &str) -> String {
    let is_plain = |c: char| !c.is_whitespace() && !c.is_control() && !"#\\=,\u{feff}".contains(c);
    escaped(name, is_plain).replace("->", "-%3E")
}

pub(in crate::format) fn write(circuit: &Circuit) -> Result<String> {
    circuit.require_specified()?;
    let variable = |net: Net| Variable { name: safe(circuit.name(net)), radix: circuit.radix(net) };
    let mut text = format!(".model {}\n", safe(title(circuit)));
    circuit.primary_inputs().for_each(|net| _ = writeln!(text, ".inputs {}", variable(net).name));
    let mut writer = Writer::default();
    circuit.nets().for_each(|net| writer.declare(&variable(net)));
    for output in circuit.outputs() {
        let name = variable(circuit.output_net(output)).name;
        _ = match output.flip_flop.map(|state| variable(state).name) {
            None => writeln!(text, ".outputs {name}"),
            Some(state) => writeln!(writer.tables, ".latch {name} {state}\n.reset {state}\n0"),
        };
    }
    for net in circuit.gates() {
        let (function, output) = (circuit.function(net), variable(net));
        let inputs: Vec<_> = circuit.fanins(net).iter().map(|&fanin| variable(fanin)).collect();
        let is_long = Radix::vector_count(function.inputs()).is_none_or(|rows| rows > MOST_ROWS);
        match function.shape() {
            Shape::Fold(fold) if is_long => writer.fold(fold, inputs, output),
            Shape::Mux if is_long => writer.multiplexer(inputs, output),
            _ => {
                writer.table(&inputs.iter().collect::<Vec<_>>(), &output, |row| function.eval(row))
            }
        }
    }
    Ok(text + &writer.declarations + &writer.tables + ".end\n")
}

impl Writer {
    fn declare(&mut self, Variable { name, radix }: &Variable) {
        if *radix != Radix::BINARY {
            _ = writeln!(self.declarations, ".mv {name} {radix}");
        }
    }

    /// Link `step` of a chain of `steps` tables that ends in `output`.
    fn link(&mut self, output: &Variable, step: usize, steps: usize) -> Variable {
        if step == steps {
            return Variable { name: output.name.clone(), ..*output };
        }
        let link = Variable { name: format!("{}%step{step}", output.name), ..*output };
        self.declare(&link);
        link
    }

    fn fold(&mut self, fold: &Fold, mut inputs: Vec<Variable>, output: Variable) {
        let mut so_far = inputs.remove(0);
        for (step, input) in (1..).zip(&inputs) {
            let link = self.link(&output, step, inputs.len());
            self.table(&[&so_far, input], &link, |row| {
                let value = fold.operator.apply(row[0], row[1], output.radix);
                if step == inputs.len() { fold.finish[usize::from(value)] } else { value }
            });
            so_far = link;
        }
    }

    fn multiplexer(&mut self, mut inputs: Vec<Variable>, output: Variable) {
        let (select, mut so_far) = (inputs.remove(0), inputs.remove(0));
        for (step, input) in (1..).zip(&inputs) {
            let link = self.link(&output, step, inputs.len());
            let [s, other, data, name] = [&select, &so_far, input, &link].map(|v| &v.name);
            _ = writeln!(self.tables, ".table {s} {other} {data} -> {name}");
            _ = writeln!(self.tables, "{step} - - ={data}\n!{step} - - ={other}");
            so_far = link;
        }
    }

    /// The commonest value is the default.
    fn table(&mut self, inputs: &[&Variable], output: &Variable, value: impl Fn(&[u8]) -> u8) {
        let names: String = inputs.iter().map(|input| format!("{} ", input.name)).collect();
        _ = writeln!(self.tables, ".table {names}-> {}", output.name);
        let radices: Vec<_> = inputs.iter().map(|input| input.radix).collect();
        let mut counts = [0_usize; Radix::MAX];
        Vectors::over(&radices).for_each(|row| counts[usize::from(value(&row))] += 1);
        let commonest = output.radix.values().rev().max_by_key(|&v| counts[usize::from(v)]);
        let default = commonest.filter(|_| !inputs.is_empty());
        default.inspect(|default| _ = writeln!(self.tables, ".default {default}"));
        for row in Vectors::over(&radices).filter(|row| Some(value(row)) != default) {
            row.iter().for_each(|input| _ = write!(self.tables, "{input} "));
            _ = writeln!(self.tables, "{}", value(&row));
        }
    }
}
