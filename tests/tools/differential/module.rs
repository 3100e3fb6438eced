//! Random modules, with every kind of declaration, port and instance that the reader takes.

use std::fmt::Write;

use fastrand::Rng;

use super::expression::{Expressions, Signal};
use super::statement::Targets;

/// The bits of `y`.
pub const OUTPUT_BITS: usize = 48;

/// A module being written. Its items are shuffled, so nets are read before they are driven.
struct Writer<'a> {
    name: String,
    make: Expressions<'a>,
    declarations: String,
    items: Vec<String>,
    /// The definitions that it uses.
    others: String,
    count: usize,
}

/// A module that may be instantiated.
struct Child {
    name: String,
    parameters: Vec<String>,
    /// The name of each port if it has one, its width, and whether it is an input.
    ports: Vec<(Option<String>, i32, bool)>,
}

/// `module NAME (ck, a, b, s, r, h, y)`. `r` is a register, and `h` may be a latch.
pub fn design(name: &str, seed: u64) -> String {
    let random = &mut Rng::with_seed(seed);
    let has_unknowns = random.bool();
    let mut top = Writer::new(name, random, has_unknowns);
    top.parameters(false);
    let inputs = [("a", Some((2, 0))), ("b", Some((0, 1))), ("s", Some((1, 0)))];
    top.make.signals.extend(inputs.map(|(name, range)| Signal::net(name, range)));
    top.latch();
    top.logic(2);
    top.register();
    let nets = top.make.signals.iter().rev().filter(|signal| !signal.is_constant);
    let nets: Vec<_> = nets.map(|signal| signal.name.as_str()).collect();
    top.items
        .push(format!("assign y = {{{}}};", nets.into_iter().rev().collect::<Vec<_>>().join(", ")));
    top.finish(&format!(
        "(input ck, input [2:0] a, input wire [0:1] b, input signed [1:0] s,
         output reg [2:0] r, output reg [1:0] h, output [{}:0] y)",
        OUTPUT_BITS - 1
    ))
}

impl<'a> Writer<'a> {
    fn new(name: &str, random: &'a mut Rng, has_unknowns: bool) -> Self {
        let make = Expressions { random, signals: Vec::new(), has_unknowns };
        let (declarations, items, others, count) = Default::default();
        Self { name: name.to_owned(), make, declarations, items, others, count }
    }

    fn finish(mut self, header: &str) -> String {
        self.make.random.shuffle(&mut self.items);
        let Self { name, declarations, items, others, .. } = self;
        format!("module {name} {header};\n{declarations}{}\nendmodule\n{others}", items.join("\n"))
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.count += 1;
        format!("{stem}{}", self.count)
    }

    fn range(&mut self, width: i32) -> Option<(i32, i32)> {
        let low = self.make.pick(&[0, 0, 0, 3, -2]);
        match self.make.random.u8(..4) {
            0 | 1 if width == 1 => None,
            0 => Some((low, low + width - 1)),
            _ => Some((low + width - 1, low)),
        }
    }

    fn signal(&mut self, width: i32) -> Signal {
        Signal::net(&self.fresh("n"), self.range(width))
    }

    fn sign(&mut self) -> &'static str {
        self.make.pick(&["", "signed "])
    }

    fn declare(&mut self, kind: &str, width: i32) -> Signal {
        let (signal, sign) = (self.signal(width), self.sign());
        writeln!(self.declarations, "{kind} {sign}{};", signal.declaration()).unwrap();
        signal
    }

    fn declare_any(&mut self, kind: &str) -> Signal {
        let width = self.make.random.i32(1..7);
        self.declare(kind, width)
    }

    /// Returns those that can be set, and the list for the header if they are to stand there.
    fn parameters(&mut self, in_header: bool) -> (Vec<String>, String) {
        let (mut names, mut header) = (Vec::new(), Vec::new());
        for _ in 0..self.make.random.usize(..4) {
            let (name, value) = (self.fresh("P"), self.make.constant(2));
            let width = self.make.random.i32(2..7);
            let (kind, range) = match self.make.random.u8(..7) {
                0 => ("integer ", None),
                1 => ("time ", None),
                2..4 => (self.sign(), None),
                _ => (self.sign(), self.range(width)),
            };
            let signal = Signal { name, range, is_constant: true, is_unsized: range.is_none() };
            let is_local = !in_header && self.make.one_in(3);
            let keyword = if is_local { "localparam" } else { "parameter" };
            header.push(format!("{keyword} {kind}{} = {value}", signal.declaration()));
            names.extend((!is_local).then(|| signal.name.clone()));
            self.make.signals.push(signal);
        }
        if in_header && !header.is_empty() {
            return (names, format!("#({}) ", header.join(", ")));
        }
        self.declarations.extend(header.iter().map(|line| format!("{line};\n")));
        (names, String::new())
    }

    fn logic(&mut self, levels: usize) {
        for _ in 0..self.make.random.usize(1..3 + levels * 2) {
            let driven = match self.make.random.u8(..if levels == 0 { 7 } else { 10 }) {
                0..2 => self.assignment(),
                2..5 => self.block(),
                5 => self.gate(),
                6 if levels == 2 => self.table(),
                6 => self.supply(),
                _ => self.instance(levels - 1),
            };
            self.make.signals.extend(driven);
        }
    }

    fn assignment(&mut self) -> Vec<Signal> {
        let (value, width) = (self.make.any(3), self.make.random.i32(1..7));
        if self.make.one_in(3) {
            let (net, sign) = (self.signal(width), self.sign());
            writeln!(self.declarations, "wire {sign}{} = {value};", net.declaration()).unwrap();
            return vec![net];
        }
        let (first, second) = (self.declare("wire", width + 1), self.declare_any("tri"));
        let low = first.part(0, 1, self.make.random);
        let (high, other) = (first.part(1, width, self.make.random), self.make.any(2));
        self.items.push(format!("assign {{{low}, {}}} = {value}, {high} = {other};", second.name));
        vec![first, second]
    }

    fn supply(&mut self) -> Vec<Signal> {
        let kind = self.make.pick(&["supply0", "supply1"]);
        vec![self.declare_any(kind)]
    }

    /// One bit of a net.
    fn bit(&mut self) -> String {
        let nets: Vec<_> = self.make.signals.iter().filter(|it| !it.is_constant).cloned().collect();
        let net = &nets[self.make.random.usize(..nets.len())];
        net.part(self.make.random.i32(0..net.width()), 1, self.make.random)
    }

    fn gate(&mut self) -> Vec<Signal> {
        let keyword = self.make.pick(&["and", "nand", "or", "nor", "xor", "xnor", "buf", "not"]);
        let (count, name) = (self.make.pick(&[1, 1, 2]), self.fresh("g"));
        let mut outputs = vec![self.declare("wire", count)];
        let mut inputs = vec![format!("!({})", self.make.any(1))];
        for _ in 0..self.make.random.usize(..3) {
            match keyword {
                "buf" | "not" => outputs.push(self.declare("wire", count)),
                _ if count == 2 => inputs.push(format!("{{{}, {}}}", self.bit(), self.bit())),
                _ => inputs.push(self.bit()),
            }
        }
        let terminals: Vec<_> = outputs.iter().map(|it| it.name.clone()).chain(inputs).collect();
        let name =
            if count == 2 { name + " [1:0]" } else { self.make.pick(&["", &name]).to_owned() };
        self.items.push(format!("{keyword} {name} ({});", terminals.join(", ")));
        outputs
    }

    /// A combinational primitive on the inputs.
    fn table(&mut self) -> Vec<Signal> {
        let (name, output) =
            (format!("{}_{}", self.name.clone(), self.fresh("u")), self.declare("wire", 1));
        let mut rows = String::new();
        for inputs in ["0 ? 0", "0 b 1", "1 0 ?", "1 1 0", "1 1 1"] {
            if !self.make.has_unknowns || !self.make.one_in(5) || rows.is_empty() {
                writeln!(rows, "{inputs} : {};", self.make.random.u8(..2)).unwrap();
            }
        }
        let ports = "(y, p, q, r); output y; input p, q, r;";
        writeln!(self.others, "primitive {name} {ports} table\n{rows}endtable endprimitive")
            .unwrap();
        self.items.push(format!("{name} ({}, a[1], b[0], s[1]);", output.name));
        vec![output]
    }

    /// It first reads `a`, so that a simulator runs it for every vector.
    fn block(&mut self) -> Vec<Signal> {
        let mut variables = vec![self.declare_any("reg"), self.declare_any("reg")];
        if self.make.one_in(6) {
            variables[1] = Signal::net(&self.fresh("n"), Some((31, 0)));
            writeln!(self.declarations, "integer {};", variables[1].name).unwrap();
        }
        let targets =
            Targets { variables: &variables, operator: self.make.pick(&["=", "=", "<="]) };
        let (first, known) = (self.make.complete(targets, 2), self.make.signals.len());
        self.make.signals.extend(variables.iter().filter(|_| targets.operator == "=").cloned());
        let rest = self.make.partial(targets, 2);
        self.make.signals.truncate(known);
        let nets = self.make.signals.iter().filter(|it| !it.is_constant).map(|it| it.name.as_str());
        let listed = format!("({})", nets.collect::<Vec<_>>().join([" or ", ", "][known % 2]));
        let (events, copy) = (self.make.pick(&["*", "(*)", &listed]), self.declare("reg", 3).name);
        let label = self.fresh("block");
        self.items.push(format!("always @{events} begin : {label} {copy} = a;\n{first}{rest}end"));
        variables
    }

    /// It reads only inputs, which do not glitch. A change of `ck` runs it again.
    fn latch(&mut self) {
        let (variables, operator) =
            (&[Signal::net("h", Some((1, 0)))], self.make.pick(&["=", "<="]));
        let (test, value) = (self.make.any(1), self.make.any(1));
        let rest = self.make.partial(Targets { variables, operator }, 2);
        let body = format!("begin if ({test}) h {operator} {value}; {rest} end");
        self.items.push(format!("always @(ck or a or b or s) {body}"));
    }

    fn register(&mut self) {
        let (variables, operator) =
            (&[Signal::net("r", Some((2, 0)))], self.make.pick(&["=", "<="]));
        self.make.signals.extend_from_slice(variables);
        let (test, value) = (self.make.any(1), self.make.any(2));
        let rest = self.make.partial(Targets { variables, operator }, 2);
        let body = format!("begin if ({test}) r {operator} {value}; {rest} end");
        self.items.push(format!("always @(posedge ck) {body}"));
    }

    fn child(&mut self, levels: usize) -> Child {
        let (name, has_unknowns) =
            (format!("{}_{}", self.name.clone(), self.fresh("c")), self.make.has_unknowns);
        let mut child = Writer::new(&name, self.make.random, has_unknowns);
        let in_header = child.make.one_in(2);
        let (parameters, header) = child.parameters(in_header);
        let [first, second, third] = [(); 3].map(|()| child.make.random.i32(1..5));
        let nets = [
            Signal::net("a", Some((2, 0))),
            child.signal(first),
            child.signal(second),
            child.signal(third),
        ];
        child.make.signals.extend_from_slice(&nets[..2]);
        let mut ports: Vec<_> =
            (0..).zip(&nets).map(|(at, it)| (Some(it.name.clone()), it.width(), at < 2)).collect();
        let mut list: Vec<_> = nets.iter().map(|net| net.name.clone()).collect();
        let is_ansi = child.make.one_in(2);
        let form = child.make.random.u8(..if is_ansi { 1 } else { 6 });
        for (at, net) in nets.iter().enumerate() {
            let direction = if at < 2 { "input" } else { "output" };
            // Icarus gives a part or a concatenation in a header the sign of a net in it.
            let is_unsigned = at == 0 || at > 1 && (2..5).contains(&form);
            let (sign, net) = (if is_unsigned { "" } else { child.sign() }, net.declaration());
            match child.make.one_in(3) {
                _ if is_ansi => list[at] = format!("{direction} {sign}{net}"),
                true => {
                    writeln!(child.declarations, "{direction} {net}; wire {sign}{net};").unwrap()
                }
                false => writeln!(child.declarations, "{direction} {sign}{net};").unwrap(),
            }
        }
        match form {
            1 => (list[1], ports[1].0) = (format!(".other({})", list[1]), Some("other".to_owned())),
            2 | 3 => {
                let both = format!("{{{}, {}}}", list.remove(3), list[2]);
                list[2] = if form == 2 { format!(".both({both})") } else { both };
                ports
                    .splice(2.., [((form == 2).then(|| "both".to_owned()), second + third, false)]);
            }
            4 if second > 1 => {
                let (left, right) = nets[2].range.unwrap();
                list[2] = format!("{}[{left}:{}]", nets[2].name, right + (left - right).signum());
                ports[2] = (None, second - 1, false);
            }
            _ => {}
        }
        child.logic(levels);
        for output in &nets[2..] {
            let value = child.make.any(2);
            child.items.push(format!("assign {} = {value};", output.name));
        }
        self.others += &child.finish(&format!("{header}({})", list.join(", ")));
        Child { name, parameters, ports }
    }

    fn overrides(&mut self, child: &Child) -> String {
        let mut names =
            child.parameters[..self.make.random.usize(..=child.parameters.len())].to_vec();
        let is_by_name = self.make.one_in(2);
        if names.len() == 1 && self.make.one_in(4) {
            return format!("#{}", self.make.random.u8(..9));
        }
        if is_by_name {
            self.make.random.shuffle(&mut names);
        }
        let value = |name| match self.make.constant(2) {
            value if is_by_name => format!(".{name}({value})"),
            value => value,
        };
        let values: Vec<_> = names.iter().map(value).collect();
        if values.is_empty() { String::new() } else { format!("#({})", values.join(", ")) }
    }

    fn instance(&mut self, levels: usize) -> Vec<Signal> {
        let child = self.child(levels);
        let (count, mut outputs) = (self.make.pick(&[1, 1, 1, 2]), Vec::new());
        let is_by_name = self.make.one_in(2) && child.ports.iter().all(|port| port.0.is_some());
        let mut connections = Vec::new();
        for (at, (name, width, is_input)) in child.ports.iter().enumerate() {
            let outside = match (is_input, count) {
                _ if at == 0 => "a".to_owned(),
                // An operator that is narrower than its port is refused, since tools differ on it.
                (true, 1) => match (self.make.random.u8(..3), self.make.any(2)) {
                    (0, value) => format!("{value} ^ 4'sd0"),
                    (1, value) => format!("$unsigned({value}) | {}", self.make.any(0)),
                    _ => self.make.any(0),
                },
                (true, _) => {
                    let bits = (0..width * self.make.pick(&[1, count])).map(|_| self.bit());
                    format!("{{{}}}", bits.collect::<Vec<_>>().join(", "))
                }
                _ if self.make.one_in(8) => String::new(),
                _ => {
                    let own = if count == 1 { self.make.random.i32(1..7) } else { width * count };
                    let parts =
                        if own > 1 && self.make.one_in(3) { vec![1, own - 1] } else { vec![own] };
                    let nets: Vec<_> =
                        parts.into_iter().map(|it| self.declare("wire", it)).collect();
                    let names: Vec<_> = nets.iter().map(|net| net.name.clone()).collect();
                    outputs.extend(nets);
                    if names.len() == 1 {
                        names.concat()
                    } else {
                        format!("{{{}}}", names.join(", "))
                    }
                }
            };
            connections.push(match name {
                Some(name) if is_by_name => format!(".{name}({outside})"),
                _ => outside,
            });
        }
        if is_by_name {
            self.make.random.shuffle(&mut connections);
        }
        let (overrides, name) = (self.overrides(&child), self.fresh("i"));
        let range = if count == 1 { "" } else { self.make.pick(&["[1:0]", "[2:3]"]) };
        self.items.push(format!(
            "{} {overrides} {name} {range} ({});",
            child.name,
            connections.join(", ")
        ));
        outputs
    }
}
