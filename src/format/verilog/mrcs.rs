//! The Verilog of MRCS, the mixed-radix design tool, as the circuit that it encodes.
//!
//! The file is first read bit by bit, as any other. Each `f_...` module is then tabulated over the
//! valid codes, and becomes one gate on ternary nets. Once the design is flat, each pair of bits
//! that such a gate reads is traced to the trit that it carries.

use rustc_hash::{FxHashMap, FxHashSet};

use super::hierarchy::{Modules, is_mrcs_gate};
use super::mrcs_latch::cut_feedback;
use crate::circuit::clocking::{Clocking, Trigger};
use crate::circuit::interface::{Step, TRIT_CODES};
use crate::design::{
    BoxPin, Design, Language, Module, Node, Port, Role, Trit, Variable, Wire, into_circuit,
};
use crate::format::table::row_count;
use crate::library::{Direction, Library};
use crate::limits::Budget;
use crate::logic::{Gate, Radix, Vectors};
use crate::notes::Notes;
use crate::{ApiName, Circuit, Error, Patterns, Result, bus, simulate};

pub(super) fn is_dialect(modules: &Modules) -> bool {
    let mut gates = modules.in_order.iter().filter(|module| is_mrcs_gate(module.name)).peekable();
    let mut tokens = modules.in_order.iter().flat_map(|module| module.tokens);
    gates.peek().is_some()
        && (gates.any(|gate| gate.name.ends_with("_bet"))
            || tokens.any(|token| token.text.starts_with("LogicGate_")))
}

/// Records that a net of two bits is a trit.
pub(super) fn declare(module: &mut Module, name: &str, bits: [Wire; 2]) {
    let net = module.wire(name);
    add_trit(module, net, bits, Role::Declared);
}

/// Records that each port of two bits is a trit, for an instance of a gate that is a black box.
pub(super) fn declare_ports(
    module: &mut Module,
    instance: &str,
    ports: &[Port],
    connections: &[(Wire, Wire)],
) {
    let outer = |inner| connections.iter().find(|it| it.0 == inner).map(|it| it.1);
    for port in ports {
        if let [high, low] = port.wires[..]
            && let (Some(high), Some(low)) = (outer(high), outer(low))
        {
            declare(module, &format!("{instance}/{}", port.name), [high, low]);
        }
    }
}

fn add_trit(module: &mut Module, net: Wire, bits: [Wire; 2], role: Role) {
    module.set_radix(net, Radix::TERNARY);
    module.trits.push(Trit { net, bits, role, line: module.line });
}

/// Replaces the bit-level logic of an `f_...` module with a table, and a flip-flop if it is clocked.
pub(super) fn gate(binary: Module, design: &mut Design) -> Result<Module> {
    let outputs: Vec<_> =
        binary.ports.iter().filter(|port| port.direction != Direction::Input).collect();
    let (&[output], true) =
        (&outputs[..], binary.ports.iter().all(|port| matches!(port.wires.len(), 1 | 2)))
    else {
        return Err(Error::new(format!("`{}` is not a gate of MRCS", binary.name)).with_help(
            format!(
                "a gate has one output, and ports of one or two bits; or use {}",
                ApiName::VerilogFormat
            ),
        ));
    };
    let flat = design.flatten(binary.clone())?;
    let variable = variable(&flat, output);
    let circuit =
        into_circuit(flat, &Library::default(), Language::Other, None, &mut Notes::default())?;
    circuit.require_known()?;
    let is_clocked = circuit.flip_flop_count() > 0;
    // The state is an input of the table only if the next state depends on it.
    let is_read = |port: &Port| {
        let own_fanouts = usize::from(port.direction != Direction::Input);
        let nets = port.wires.iter().map(|&wire| circuit.find_net(binary.name_of(wire)));
        nets.flatten().any(|net| circuit.fanouts(net).len() > own_fanouts)
    };
    let is_input =
        |port: &Port| if is_clocked { is_read(port) } else { port.direction == Direction::Input };
    let inputs: Vec<_> = binary.ports.iter().filter(|port| is_input(port)).collect();
    let rows = tabulate(&binary, &circuit, &inputs, output, &mut design.budget)?;

    let mut module = Module::new(&binary.name, 0);
    let (mut fanins, mut result, mut copies) = (Vec::new(), None, FxHashMap::default());
    for port in &binary.ports {
        let wires: Vec<_> =
            port.wires.iter().map(|&wire| module.wire(binary.name_of(wire))).collect();
        copies.extend(port.wires.iter().copied().zip(wires.iter().copied()));
        let is_output = port.direction != Direction::Input;
        let mut net = wires[0];
        if let [high, low] = wires[..] {
            net = module.wire(&*port.name);
            add_trit(
                &mut module,
                net,
                [high, low],
                if is_output { Role::Driven } else { Role::Read },
            );
        }
        if is_input(port) {
            fanins.push(net);
        } else if !is_output {
            module.controls.push(net);
        }
        module.probe(net, vec![Step::named(&port.name)], is_output);
        result = result.or(is_output.then_some(net));
        module.port(&port.name, port.direction, wires);
    }
    let mut result = result.expect("one port is the output");
    if is_clocked {
        let next = module.wire("next");
        module.set_radix(next, radix_of(output));
        let on_ports = |it: &Variable| it.edges().all(|edge| copies.contains_key(&edge.wire));
        let variable = variable.filter(on_ports).map(|it| it.within(&[], |wire| copies[wire]));
        let clock = variable.as_ref().filter(|it| it.resets.is_empty()).map(|it| &it.clock);
        let trigger = clock.map_or(Trigger::Unknown, |it| Trigger::Edge(it.wire, it.is_rising));
        let flip_flop = module.flip_flop(std::mem::replace(&mut result, next), next);
        (flip_flop.clocking, flip_flop.variable) = (Clocking::of(trigger), variable.map(Box::new));
    }
    module.gate(result, Gate::Table(rows.into()), &fanins);
    Ok(module)
}

/// The variables that hold the bits of `output`, as one.
fn variable(flat: &Module, output: &Port) -> Option<Variable> {
    let nets = flat.nets();
    let of_bit = |bit: &Wire| {
        let mut flip_flops = flat.flip_flops.iter();
        flip_flops.find(|it| nets[it.state.index()] == nets[bit.index()])?.variable.as_deref()
    };
    let variables = output.wires.iter().map(of_bit).collect::<Option<Vec<_>>>()?;
    let bits = variables.iter().flat_map(|variable| variable.bits.clone()).collect();
    let (first, last) = (variables[0], variables[variables.len() - 1]);
    let is_one_block = first.edges().map(|it| &it.path).eq(last.edges().map(|it| &it.path));
    is_one_block.then(|| Variable { bits, ..first.clone() })
}

fn radix_of(port: &Port) -> Radix {
    if port.wires.len() == 2 { Radix::TERNARY } else { Radix::BINARY }
}

/// The value of `output`, or its next value, for each vector of `inputs`.
fn tabulate(
    module: &Module,
    circuit: &Circuit,
    inputs: &[&Port],
    output: &Port,
    budget: &mut Budget,
) -> Result<Vec<u8>> {
    let radices: Vec<_> = inputs.iter().map(|port| radix_of(port)).collect();
    budget.spend(row_count(&radices)?.saturating_mul(circuit.input_count()))?;
    let mut patterns = Patterns::new(circuit.input_count());
    for vector in Vectors::over(&radices) {
        let mut pattern = vec![0; circuit.input_count()];
        for (port, value) in inputs.iter().zip(vector) {
            let code =
                if port.wires.len() == 2 { TRIT_CODES[usize::from(value)] } else { [value; 2] };
            for (&wire, bit) in port.wires.iter().zip(code) {
                let net =
                    circuit.find_net(module.name_of(wire)).filter(|&net| circuit.is_input(net));
                net.inspect(|net| pattern[net.index()] = bit);
            }
        }
        patterns.push(&pattern);
    }
    let column = |&wire: &Wire| {
        let name = module.name_of(wire);
        let next = format!("{name}.next");
        let index_of = |wanted: &str| circuit.output_names().position(|output| output == wanted);
        index_of(&next)
            .or(index_of(name))
            .ok_or_else(|| Error::new(format!("`{name}` is not an output")))
    };
    let columns = output.wires.iter().map(column).collect::<Result<Vec<_>>>()?;
    let value = |(response, vector): (&[u8], Vec<u8>)| {
        let [high, low] = columns[..] else { return Ok(response[columns[0]]) };
        let value = TRIT_CODES.iter().position(|&code| code == [response[high], response[low]]);
        value.map(|value| value as u8).ok_or_else(|| {
            let row: String =
                inputs.iter().zip(vector).map(|(port, v)| format!(" {}={v}", port.name)).collect();
            Error::new(format!("`{}` gives 00, which is no trit, for the row{row}", module.name))
                .with_help("the values 0, 1 and 2 are 01, 11 and 10")
        })
    };
    simulate(circuit, &patterns, None)?.rows().zip(Vectors::over(&radices)).map(value).collect()
}

/// Finds the trit on each pair of bits of a flat module.
struct Tracer {
    module: Module,
    nets: Vec<Wire>,
    /// The ternary net that each pair of nets carries.
    carried: FxHashMap<[Wire; 2], Wire>,
    /// The index of the node that drives each net.
    drivers: FxHashMap<Wire, usize>,
}

/// The flat module with one ternary net, and one port, for each trit.
pub(super) fn with_ternary_nets(mut module: Module, design: &mut Design) -> Result<Module> {
    let (trits, nets) = (std::mem::take(&mut module.trits), module.nets());
    let drivers = module.nodes.iter().map(|node| nets[node.output.index()]).zip(0..).collect();
    // An undriven trit is only allowed where it will be tied.
    let driven = driven_nets(&module, &trits, &nets);
    let may_tie = design.tie.is_some();
    let will_be_tied = |pair: [Wire; 2]| may_tie && !pair.iter().any(|net| driven.contains(net));
    let mut tracer = Tracer { module, nets, carried: FxHashMap::default(), drivers };
    trits.iter().filter(|trit| trit.role == Role::Driven).for_each(|trit| tracer.source(trit));
    let wanted: FxHashMap<_, _> = trits.iter().map(|trit| (tracer.pair(trit.bits), trit)).collect();
    tracer.regroup(Direction::Input, |tracer, bits, name| {
        let line = wanted.get(&tracer.pair(bits))?.line;
        let net = tracer.module.wire(name);
        tracer.source(&Trit { net, bits, role: Role::Driven, line });
        Some(net)
    });
    tracer.regroup_black_boxes(&wanted, driven.clone());
    for trit in trits.iter().filter(|trit| trit.role != Role::Driven) {
        tracer.module.line = trit.line;
        match tracer.trit_on(trit.bits) {
            Some(net) => tracer.module.join(trit.net, net),
            None if trit.role == Role::Declared => {}
            None if will_be_tied(tracer.pair(trit.bits)) => {}
            None => {
                let [high, low] = trit.bits.map(|bit| tracer.module.name_of(bit));
                return Err(Error::new(format!(
                    "`{high}` and `{low}` are undriven, or are not one trit"
                ))
                .with_help("connect a driven net of two bits, or {b, !b}")
                .at_line(trit.line));
            }
        }
    }
    tracer.regroup(Direction::Output, |tracer, bits, name| {
        // Two constant bits side by side need not be one trit.
        let is_constant = |&bit| tracer.driver(bit).is_some_and(|node| node.inputs.is_empty());
        let pair = tracer.pair(bits);
        if pair.iter().all(is_constant) && !wanted.contains_key(&pair) {
            return None;
        }
        let (net, port) = (tracer.trit_on(bits)?, tracer.module.wire(name));
        tracer.module.set_radix(port, Radix::TERNARY);
        tracer.module.join(port, net);
        Some(port)
    });
    cut_feedback(&mut tracer.module, design.notes);
    Ok(tracer.module)
}

fn driven_nets(module: &Module, trits: &[Trit], nets: &[Wire]) -> FxHashSet<Wire> {
    let inputs = module.ports.iter().filter(|port| port.direction != Direction::Output);
    let bits = trits.iter().filter(|trit| trit.role == Role::Driven).flat_map(|trit| trit.bits);
    let wires = inputs.flat_map(|port| port.wires.clone()).chain(module.driven()).chain(bits);
    wires.map(|wire| nets[wire.index()]).collect()
}

impl Tracer {
    fn pair(&self, bits: [Wire; 2]) -> [Wire; 2] {
        bits.map(|bit| self.nets[bit.index()])
    }

    fn driver(&self, net: Wire) -> Option<&Node> {
        self.drivers.get(&net).map(|&at| &self.module.nodes[at])
    }

    /// Drives the two bits from the trit, for any gate that reads only one of them.
    fn source(&mut self, trit: &Trit) {
        self.module.line = trit.line;
        self.module.set_radix(trit.net, Radix::TERNARY);
        for (at, bit) in trit.bits.into_iter().enumerate() {
            let rows = TRIT_CODES.map(|code| code[at]);
            self.module.gate(bit, Gate::Table(rows.into()), &[trit.net]).is_optional = true;
        }
        if let Some(other) = self.carried.insert(self.pair(trit.bits), trit.net) {
            self.module.join(other, trit.net);
        }
    }

    /// The net of the trit that `bits` carry. `{b, !b}` and constants get a gate for it.
    fn trit_on(&mut self, bits: [Wire; 2]) -> Option<Wire> {
        let pair @ [high, low] = self.pair(bits);
        if let Some(&net) = self.carried.get(&pair) {
            return Some(net);
        }
        let inverts_high =
            |node: &Node| node.gate == Gate::Not && self.nets[node.inputs[0].index()] == high;
        let (gate, inputs): (_, &[_]) = if self.driver(low).is_some_and(inverts_high) {
            self.module.nodes[self.drivers[&low]].is_optional = true;
            (Gate::Table([0, 2].into()), &[high])
        } else {
            let level = |bit| {
                [Gate::Const(0), Gate::High]
                    .iter()
                    .position(|gate| self.driver(bit).is_some_and(|node| node.gate == *gate))
            };
            let code = [level(high)? as u8, level(low)? as u8];
            (Gate::Const(TRIT_CODES.iter().position(|&known| known == code)? as u8), &[])
        };
        self.module.name_helpers_after(high);
        let net = self.module.helper();
        self.module.gate(net, gate, inputs).is_optional = true;
        self.module.set_radix(net, Radix::TERNARY);
        self.carried.insert(pair, net);
        Some(net)
    }

    /// Replaces neighbouring bits of ports with the net that `merge` gives for them, if any.
    fn regroup(
        &mut self,
        direction: Direction,
        mut merge: impl FnMut(&mut Self, [Wire; 2], String) -> Option<Wire>,
    ) {
        let mut ports = std::mem::take(&mut self.module.ports);
        for port in ports.iter_mut().filter(|port| port.direction == direction) {
            let mut bits = std::mem::take(&mut port.wires).into_iter().peekable();
            while let Some(high) = bits.next() {
                let merged = bits.peek().and_then(|&low| {
                    let [left, right] = [high, low].map(|bit| self.module.name_of(bit));
                    merge(self, [high, low], pair_name(left, right))
                });
                bits.next_if(|_| merged.is_some());
                port.wires.push(merged.unwrap_or(high));
            }
        }
        self.module.ports = ports;
    }

    /// Makes one pin of each two neighbouring ones whose nets are among the `wanted` trits. A trit
    /// that is not `driven` yet comes from the first black box that could give it.
    fn regroup_black_boxes(
        &mut self,
        wanted: &FxHashMap<[Wire; 2], &Trit>,
        mut driven: FxHashSet<Wire>,
    ) {
        let mut boxes = std::mem::take(&mut self.module.black_boxes);
        for pins in boxes.iter().flat_map(|instance| instance.pins.windows(2)) {
            let pair = self.pair([pins[0].wire, pins[1].wire]);
            let may_drive = pins[0].port == pins[1].port && pins[0].direction != Direction::Input;
            let is_free = may_drive && !pair.iter().any(|net| driven.contains(net));
            if let Some(trit) = wanted.get(&pair).filter(|_| is_free) {
                driven.extend(pair);
                self.source(trit);
            }
        }
        for instance in &mut boxes {
            let bits = std::mem::take(&mut instance.pins);
            for port in bits.chunk_by(|a, b| a.port == b.port) {
                let mut bits = port.iter().peekable();
                while let Some(high) = bits.next() {
                    let merged = bits.peek().and_then(|low| {
                        let trit = wanted.get(&self.pair([high.wire, low.wire]))?;
                        let name = match port.len() {
                            2 => high.port.clone(),
                            _ => pair_name(&high.name, &low.name).into(),
                        };
                        self.module.line = trit.line;
                        Some(BoxPin { name, wire: self.trit_on(trit.bits)?, ..high.clone() })
                    });
                    bits.next_if(|_| merged.is_some());
                    instance.pins.push(merged.unwrap_or_else(|| high.clone()));
                }
            }
        }
        self.module.black_boxes = boxes;
    }
}

/// As in `a[3:2]`.
fn pair_name(left: &str, right: &str) -> String {
    match bus::split(left).zip(bus::split(right)) {
        Some(((bus, left), (other, right))) if bus == other => format!("{bus}[{left}:{right}]"),
        _ => format!("{left}:{right}"),
    }
}
