//! One gate as a module of continuous assignments.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::names::range;
use crate::circuit::coding::{Coding, bit_count};
use crate::logic::{Fold, Function, Operator, Radix, Shape};

pub(in crate::format::verilog) fn literal(value: u8, radix: Radix, coding: Coding) -> String {
    match (coding, radix) {
        (Coding::Mrcs, Radix::TERNARY) => coding.literal(value, radix),
        _ => format!("{}'d{value}", bit_count(radix)),
    }
}

/// What follows the name of a module with the ports `y, x1, x2, ...`.
pub(in crate::format::verilog) fn module(function: &Function, coding: Coding) -> String {
    let inputs = function.inputs().iter().zip(1..).map(|(&radix, at)| (format!("x{at}"), radix));
    let inputs: Vec<_> = inputs.collect();
    let mut body = Body {
        output: function.output(),
        coding,
        text: String::new(),
        wires: FxHashMap::default(),
    };
    let result = match function.shape() {
        Shape::Fold(fold) => body.fold(fold, &inputs),
        Shape::Mux => {
            body.choice(&inputs[0], inputs[1..].iter().map(|(name, _)| name.clone()).collect())
        }
        Shape::Table(rows) => body.table(rows, &inputs),
        Shape::Input => unreachable!("an input is no gate"),
    };
    let inputs: String =
        inputs.iter().map(|(name, radix)| format!(", input {}{name}", range(*radix))).collect();
    let output = range(function.output());
    format!("(output {output}y{inputs});\n{}  assign y = {result};\nendmodule\n", body.text)
}

type Operand = (String, Radix);

struct Body {
    output: Radix,
    coding: Coding,
    text: String,
    /// The wire for each expression, so that a table becomes a reduced decision diagram.
    wires: FxHashMap<String, String>,
}

impl Body {
    fn wire(&mut self, expression: String) -> String {
        let name = format!("t{}", self.wires.len() + 1);
        let declare = |expression: &String| {
            _ = writeln!(self.text, "  wire {}{name} = {expression};", range(self.output));
            name
        };
        self.wires.entry(expression).or_insert_with_key(declare).clone()
    }

    /// The option that `select` picks. A code that is no value picks the last.
    fn choice(&mut self, (select, radix): &Operand, mut options: Vec<String>) -> String {
        let last = options.pop().expect("a net has two values or more");
        let arm = |(value, option): (u8, &String)| {
            format!("{select} == {} ? {option} : ", literal(value, *radix, self.coding))
        };
        let arms: String =
            (0..).zip(&options).filter(|&(_, option)| *option != last).map(arm).collect();
        if arms.is_empty() { last } else { self.wire(arms + &last) }
    }

    /// Recurses once for each input, and a table has at most 24.
    fn table(&mut self, rows: &[u8], inputs: &[Operand]) -> String {
        if rows.iter().all(|&row| row == rows[0]) {
            return literal(rows[0], self.output, self.coding);
        }
        let (first, rest) = (&inputs[0], &inputs[1..]);
        if first.1 == self.output && rest.is_empty() && rows.iter().copied().eq(first.1.values()) {
            return first.0.clone();
        }
        let options =
            rows.chunks(rows.len() / first.1.count()).map(|part| self.table(part, rest)).collect();
        self.choice(first, options)
    }

    fn fold(&mut self, Fold { operator, finish }: &Fold, inputs: &[Operand]) -> String {
        let radix = self.output;
        let pairs =
            radix.values().flat_map(|a| radix.values().map(move |b| operator.apply(a, b, radix)));
        let pairs: Vec<_> = pairs.collect();
        let mut a = inputs[0].0.clone();
        for (b, _) in &inputs[1..] {
            a = match (operator, self.coding) {
                (Operator::Min, Coding::Binary) => self.wire(format!("{a} < {b} ? {a} : {b}")),
                (Operator::Max, Coding::Binary) => self.wire(format!("{a} > {b} ? {a} : {b}")),
                _ => self.table(&pairs, &[(a, radix), (b.clone(), radix)]),
            };
        }
        self.table(finish, &[(a, radix)])
    }
}
