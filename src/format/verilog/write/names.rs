//! What the nets and ports of a circuit are called in Verilog.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Circuit;
use crate::bus;
use crate::circuit::coding::bit_count;
use crate::format::escape::escaped;
use crate::format::verilog::keywords::is_reserved;
use crate::logic::Radix;

/// What stands before the name in the declaration of a net.
pub(in crate::format::verilog) fn range(radix: Radix) -> String {
    match bit_count(radix) {
        1 => String::new(),
        bits => format!("[{}:0] ", bits - 1),
    }
}

/// `name` in printable ASCII, with nothing that a preprocessor or a string would act on.
pub(in crate::format::verilog) fn plain(name: &str) -> String {
    let name = escaped(name, |c| c.is_ascii_graphic() && !"`\"\\".contains(c));
    name.replace("/*", "/%2A").replace("//", "/%2F")
}

fn is_simple(name: &str) -> bool {
    name.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_$".contains(&byte))
        && name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && !is_reserved(name)
}

pub(in crate::format::verilog) fn identifier(name: &str) -> String {
    if is_simple(name) { name.to_owned() } else { format!("\\{} ", plain(name)) }
}

/// The identifier of a name that was read from Verilog, and so has no blank in it.
pub(in crate::format::verilog) fn verbatim_identifier(name: &str) -> String {
    if is_simple(name) { name.to_owned() } else { format!("\\{name} ") }
}

/// The same for a name from any format, which is escaped only where Verilog cannot hold it.
pub(in crate::format::verilog) fn kept_identifier(name: &str) -> String {
    let fits = !name.is_empty() && name.chars().all(|c| c.is_ascii_graphic() && c != '`');
    if fits && !name.contains("//") && !name.contains("/*") {
        verbatim_identifier(name)
    } else {
        identifier(name)
    }
}

/// An identifier that no name of the user's leads to.
fn variant(name: &str, suffix: &str) -> String {
    format!("\\{}%{suffix} ", plain(name))
}

pub(in crate::format::verilog) struct Port {
    pub(in crate::format::verilog) name: String,
    pub(in crate::format::verilog) is_input: bool,
    range: String,
    /// The inputs or the outputs of the circuit that it holds, from the left.
    pub(in crate::format::verilog) members: Vec<usize>,
}

impl Port {
    pub(in crate::format::verilog) fn declaration(&self) -> String {
        format!("{} {}{}", if self.is_input { "input" } else { "output" }, self.range, self.name)
    }
}

pub(in crate::format::verilog) struct Names {
    pub(in crate::format::verilog) ports: Vec<Port>,
    pub(in crate::format::verilog) nets: Vec<String>,
    pub(in crate::format::verilog) is_port: Vec<bool>,
    pub(in crate::format::verilog) outputs: Vec<String>,
}

impl Names {
    pub(in crate::format::verilog) fn of(circuit: &Circuit) -> Self {
        let nets = circuit.nets().map(|net| identifier(circuit.name(net))).collect();
        let is_port = circuit.nets().map(|net| circuit.is_input(net)).collect();
        let mut names = Self { ports: Vec::new(), nets, is_port, outputs: Vec::new() };
        let mut bases = FxHashSet::default();
        let inputs: Vec<_> =
            circuit.input_names().zip(circuit.input_radices().iter().copied()).collect();
        let references = names.add_ports(circuit, &inputs, true, &mut bases);
        names.nets.splice(..references.len(), references);
        let outputs: Vec<_> = circuit.output_names().zip(circuit.output_radices()).collect();
        names.outputs = names.add_ports(circuit, &outputs, false, &mut bases);
        for (output, reference) in circuit.outputs().iter().zip(&names.outputs) {
            match circuit.find_net(&output.name).filter(|&net| !circuit.is_input(net)) {
                Some(net) if net == output.net => {
                    names.nets[net.index()].clone_from(reference);
                    names.is_port[net.index()] = true;
                }
                Some(net) => names.nets[net.index()] = variant(&output.name, "net"),
                None => {}
            }
        }
        names
    }

    /// Declares ports, and says how each of `members` is referred to. Bits `a[0]`, `a[1]` and so
    /// on become a bus again, so that the module keeps the interface that it was read with.
    fn add_ports<'a>(
        &mut self,
        circuit: &Circuit,
        members: &[(&'a str, Radix)],
        is_input: bool,
        bases: &mut FxHashSet<&'a str>,
    ) -> Vec<String> {
        let mut buses = FxHashMap::<_, Vec<_>>::default();
        for (at, &(name, radix)) in members.iter().enumerate() {
            if let Some((base, index)) = bus::bit(name).filter(|_| radix == Radix::BINARY) {
                buses.entry(base).or_default().push((index, at));
            }
        }
        buses.retain(|&base, bits| {
            bits.sort_unstable_by(|a, b| b.cmp(a));
            let is_taken = circuit.find_net(base).is_some() || base.ends_with(".next");
            bits.windows(2).all(|pair| pair[0].0 - pair[1].0 == 1)
                && !is_taken
                && bases.insert(base)
        });
        let mut references = vec![String::new(); members.len()];
        for (at, &(name, radix)) in members.iter().enumerate() {
            if !references[at].is_empty() {
                continue;
            }
            let bus = bus::bit(name).filter(|_| radix == Radix::BINARY);
            if let Some((base, bits)) = bus.and_then(|(base, _)| buses.remove_entry(base)) {
                let (name, range) =
                    (identifier(base), format!("[{}:{}] ", bits[0].0, bits[bits.len() - 1].0));
                bits.iter().for_each(|&(index, at)| references[at] = format!("{name}[{index}]"));
                let members = bits.into_iter().map(|(_, at)| at).collect();
                self.ports.push(Port { name, is_input, range, members });
            } else {
                let is_taken =
                    !is_input && circuit.find_net(name).is_some_and(|net| circuit.is_input(net));
                let name = if is_taken { variant(name, "out") } else { identifier(name) };
                references[at].clone_from(&name);
                self.ports.push(Port { name, is_input, range: range(radix), members: vec![at] });
            }
        }
        references
    }
}
