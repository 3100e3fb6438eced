//! Collects statements in any order, checks them, and sorts them into a [`Circuit`].

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lines::Lines;
use super::names::Names;
use super::{Circuit, Cycles, Net, Origin, Output, TestInput};
use crate::logic::{Function, Gate, Radix};
use crate::notes::Notes;
use crate::{ApiName, Error, Result};

/// How many nets of a loop are named.
const LOOP_NETS_SHOWN: usize = 24;

/// A circuit under construction. Nets are named, and may be used before they are driven.
///
/// Errors point at the source line last given to [`Self::at_line`].
#[derive(Clone, Debug, Default)]
pub(crate) struct NetlistBuilder {
    names: Names,
    nets: Vec<PendingNet>,
    fanins: Vec<u32>,
    gates: Vec<Gate>,
    gate_ids: FxHashMap<Gate, u32>,
    inputs: Vec<u32>,
    /// The nets that gates drive, in the order declared.
    driven: Vec<u32>,
    /// Each with its name, if that is not its net's.
    outputs: Vec<(u32, Option<String>)>,
    /// `(q, d)`.
    flip_flops: Vec<(u32, u32)>,
    test_inputs: Vec<(u32, u8)>,
    title: Option<String>,
    comments: Vec<String>,
    default_radix: Option<Radix>,
    /// The netlist has instances, so a black box could break a loop.
    pub(crate) is_hierarchical: bool,
    line: u32,
}

#[derive(Clone, Copy, Debug)]
struct PendingNet {
    gate: Option<u32>,
    first_fanin: u32,
    fanin_count: u32,
    radix: Option<Radix>,
    is_output: bool,
    /// Where the net is driven; until then, where it was first named.
    line: u32,
}

/// `earlier` is the line of the first driver, or 0 if it has none.
pub(crate) fn driven_twice(net: &str, earlier: usize) -> Error {
    let on_line = if earlier > 0 { format!(" on line {earlier}") } else { String::new() };
    Error::new(format!("net `{net}` is driven twice"))
        .with_help(format!("it is already driven{on_line}; rename or remove one of the two"))
        .with_other_line(earlier)
        .in_data()
}

impl NetlistBuilder {
    /// Makes room for about so many more nets, which spares copying.
    pub(crate) fn reserve(&mut self, nets: usize) {
        self.names.reserve(nets);
        self.nets.reserve(nets);
        self.driven.reserve(nets);
        self.fanins.reserve(2 * nets);
    }

    /// Sets the source line, counted from 1, of the statements that follow.
    pub(crate) fn at_line(&mut self, line: usize) {
        self.line = line as u32;
    }

    /// Sets the radix of every net that is given none of its own; without it, that is 2.
    pub(crate) fn default_radix(&mut self, radix: Radix) -> Result<()> {
        match self.default_radix.replace(radix) {
            Some(earlier) if earlier != radix => Err(self
                .error(format!("the radix is given as both {earlier} and {radix}"))
                .with_help("name the nets that differ: RADIX(m, net, ...)")),
            _ => Ok(()),
        }
    }

    pub(crate) fn radix(&mut self, name: &str, radix: Radix) -> Result<()> {
        let net = self.mention(name);
        match *self.nets[net as usize].radix.get_or_insert(radix) {
            earlier if earlier != radix => Err(self
                .error(format!("the radix of `{name}` is given as both {earlier} and {radix}"))
                .with_help("keep one of the two")),
            _ => Ok(()),
        }
    }

    pub(crate) fn input(&mut self, name: &str) -> Result<()> {
        let net = self.drive(name, Gate::Input)?;
        self.inputs.push(net);
        Ok(())
    }

    /// Declares an output. Declaring one again changes nothing.
    pub(crate) fn output(&mut self, name: &str) {
        let net = self.mention(name);
        if !std::mem::replace(&mut self.nets[net as usize].is_output, true) {
            self.outputs.push((net, None));
        }
    }

    /// Declares one more output on a net, under a name of its own.
    pub(crate) fn output_as(&mut self, name: &str, net: &str) {
        let net = self.mention(net);
        self.outputs.push((net, Some(name.to_owned())));
    }

    pub(crate) fn gate<S: AsRef<str>>(
        &mut self,
        name: &str,
        gate: Gate,
        fanins: &[S],
    ) -> Result<()> {
        let net = self.drive(name, gate)?;
        self.driven.push(net);
        let pending = &mut self.nets[net as usize];
        (pending.first_fanin, pending.fanin_count) =
            (self.fanins.len() as u32, fanins.len() as u32);
        for fanin in fanins {
            let fanin = self.mention(fanin.as_ref());
            self.fanins.push(fanin);
        }
        Ok(())
    }

    /// A scanned flip-flop: `q` becomes an input, and `d` the output `q.next`.
    pub(crate) fn flip_flop(&mut self, q: &str, d: &str) -> Result<()> {
        let pair = (self.drive(q, Gate::Input)?, self.mention(d));
        self.flip_flops.push(pair);
        Ok(())
    }

    /// Marks an input as existing only for testing, and held at `normal_value` otherwise.
    pub(crate) fn test_input(&mut self, name: &str, normal_value: u8) {
        let net = self.mention(name);
        self.test_inputs.push((net, normal_value));
    }

    /// Names the circuit; an empty name is none.
    pub(crate) fn title(&mut self, name: &str) {
        self.title = (!name.is_empty()).then(|| name.to_owned());
    }

    /// Adds a remark for the head of a written file.
    pub(crate) fn comment(&mut self, text: impl Into<String>) {
        self.comments.push(text.into());
    }

    pub(crate) fn net_names(&self) -> impl Iterator<Item = &str> {
        (0..self.nets.len() as u32).map(|net| self.names.get(net))
    }

    /// The nets that are named so far, but not driven.
    pub(crate) fn undriven(&self) -> Vec<String> {
        let undriven = (0..).zip(&self.nets).filter(|(_, pending)| pending.gate.is_none());
        undriven.map(|(net, _)| self.names.get(net).to_owned()).collect()
    }

    /// Drives an undriven net with `value`, or with its greatest one if that is none.
    pub(crate) fn tie(&mut self, name: &str, value: Option<u8>) -> Result<()> {
        let net = self.mention(name);
        self.line = self.nets[net as usize].line;
        // A binary 1 is to stay the greatest value when the circuit is lifted.
        let value = value.filter(|&value| (value, self.radix_of(net)) != (1, Radix::BINARY));
        self.gate::<&str>(name, value.map_or(Gate::High, Gate::Const), &[])
    }

    /// Ties each undriven net to `value`, if there is one. Returns those nets.
    pub(crate) fn tie_undriven(
        &mut self,
        value: Option<u8>,
        notes: &mut Notes,
    ) -> Result<Vec<String>> {
        let Some(value) = value else { return Ok(Vec::new()) };
        let undriven = self.undriven();
        for name in &undriven {
            notes.list(&format!("undriven nets are tied to {value}"), name);
            self.tie(name, Some(value))?;
        }
        Ok(undriven)
    }

    /// Whether any statement so far has named this net.
    pub(crate) fn has_net(&self, name: &str) -> bool {
        self.names.find(name).is_some()
    }

    fn error(&self, message: String) -> Error {
        Error::new(message).at_line(self.line as usize).in_data()
    }

    fn error_at(&self, net: u32, message: String) -> Error {
        Error::new(message).at_line(self.nets[net as usize].line as usize).in_data()
    }

    fn mention(&mut self, name: &str) -> u32 {
        let net = self.names.intern(name);
        if net as usize == self.nets.len() {
            self.nets.push(PendingNet {
                gate: None,
                first_fanin: 0,
                fanin_count: 0,
                radix: None,
                is_output: false,
                line: self.line,
            });
        }
        net
    }

    fn drive(&mut self, name: &str, gate: Gate) -> Result<u32> {
        let net = self.mention(name);
        let earlier = self.nets[net as usize];
        if earlier.gate.is_some() {
            return Err(driven_twice(name, earlier.line as usize).at_line(self.line as usize));
        }
        let id = *self.gate_ids.entry(gate).or_insert_with_key(|gate| {
            self.gates.push(gate.clone());
            self.gates.len() as u32 - 1
        });
        self.nets[net as usize] = PendingNet { gate: Some(id), line: self.line, ..earlier };
        Ok(net)
    }

    fn fanins_of(&self, net: u32) -> &[u32] {
        let pending = &self.nets[net as usize];
        &self.fanins[pending.first_fanin as usize..][..pending.fanin_count as usize]
    }

    fn radix_of(&self, net: u32) -> Radix {
        self.nets[net as usize].radix.or(self.default_radix).unwrap_or(Radix::BINARY)
    }

    pub(crate) fn build(mut self) -> Result<Circuit> {
        self.require_driven(Some(ApiName::TieUndriven))?;
        self.require_ports()?;
        let order = self.topological_order().map_err(|nets| self.loop_error(nets))?;
        let mut new_ids = vec![0; order.len()];
        (0..).zip(&order).for_each(|(new, &old)| new_ids[old as usize] = new);
        let renumbered = |old: u32| Net(new_ids[old as usize]);

        let (functions, function_ids) = self.bind_functions(&order)?;
        let mut fanin_starts = vec![0];
        let mut fanins = Vec::with_capacity(self.fanins.len());
        for &net in &order {
            fanins.extend(self.fanins_of(net).iter().map(|&fanin| renumbered(fanin)));
            fanin_starts.push(fanins.len() as u32);
        }
        let input_count = self.inputs.len() + self.flip_flops.len();
        let input_radices = order[..input_count].iter().map(|&net| self.radix_of(net)).collect();
        let outputs = self.all_outputs(renumbered)?;
        let test_inputs = self.checked_test_inputs(renumbered)?;
        self.names.renumber(&new_ids);
        let mut circuit = Circuit {
            names: self.names,
            title: self.title,
            comments: self.comments,
            functions,
            function_ids,
            fanin_starts,
            fanins,
            input_radices,
            outputs,
            test_inputs,
            lines: Lines::default(),
            fingerprint: Default::default(),
            origin: Origin::default(),
            held: BTreeMap::new(),
            masked: BTreeSet::new(),
            unknown_states: BTreeSet::new(),
            unknown_captures: BTreeSet::new(),
            cycles: Cycles::One,
            digits: Default::default(),
            defects: BTreeMap::new(),
            switch_level: Default::default(),
            scan: None,
        };
        circuit.lines = Lines::of(&circuit);
        Ok(circuit)
    }

    /// `tie` is the option that would tie the undriven nets, if there is one.
    pub(crate) fn require_driven(&self, tie: Option<ApiName>) -> Result<()> {
        let nets = || (0..).zip(&self.nets);
        let Some((net, _)) = nets().find(|(_, pending)| pending.gate.is_none()) else {
            return Ok(());
        };
        let (name, driven) = (self.names.get(net), nets().filter(|(_, it)| it.gate.is_some()));
        let help = match tie {
            Some(tie) => format!(
                "declare it as an input, drive it with a gate, or tie all such nets with {tie}"
            ),
            None => "declare it as an input, or drive it with a gate".to_owned(),
        };
        let error = self.error_at(net, format!("net `{name}` is undriven"));
        Err(error.suggesting(name, driven.map(|(net, _)| self.names.get(net)), help))
    }

    fn require_ports(&self) -> Result<()> {
        if self.nets.is_empty() {
            return Err(Error::new("the circuit is empty")
                .with_help("a circuit needs inputs, outputs and the gates between them"));
        }
        if self.outputs.is_empty() && self.flip_flops.is_empty() {
            return Err(Error::new("the circuit has no outputs").with_help("declare at least one"));
        }
        Ok(())
    }

    /// The nets of one combinational loop along the signal, if there is any.
    pub(crate) fn find_loop(&self) -> Option<Vec<&str>> {
        let nets = self.topological_order().err()?;
        Some(nets.into_iter().rev().map(|net| self.names.get(net)).collect())
    }

    /// Inputs, then gates depth first, so a netlist that is already sorted keeps its order. Or else
    /// a loop, in which each net reads the next.
    fn topological_order(&self) -> Result<Vec<u32>, Vec<u32>> {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            OnPath,
            Placed,
        }
        let mut order = self.inputs.clone();
        order.extend(self.flip_flops.iter().map(|&(q, _)| q));
        let mut visits = vec![Visit::New; self.nets.len()];
        order.iter().for_each(|&net| visits[net as usize] = Visit::Placed);
        let mut path = Vec::new();
        for &root in &self.driven {
            if visits[root as usize] == Visit::New {
                path.push((root, self.fanins_of(root).iter()));
            }
            while let Some((net, fanins)) = path.last_mut() {
                visits[*net as usize] = Visit::OnPath;
                match fanins.find(|&&fanin| visits[fanin as usize] != Visit::Placed) {
                    Some(&fanin) if visits[fanin as usize] == Visit::OnPath => {
                        let on_loop =
                            path.iter().map(|&(net, _)| net).skip_while(|&net| net != fanin);
                        return Err(on_loop.collect());
                    }
                    Some(&fanin) => path.push((fanin, self.fanins_of(fanin).iter())),
                    None => {
                        visits[*net as usize] = Visit::Placed;
                        order.push(*net);
                        path.pop();
                    }
                }
            }
        }
        Ok(order)
    }

    /// Each of `nets` reads the next, and the last reads the first.
    fn loop_error(&self, nets: Vec<u32>) -> Error {
        let along_signal = std::iter::once(&nets[0]).chain(nets.iter().rev());
        let mut names: Vec<_> =
            along_signal.take(LOOP_NETS_SHOWN).map(|&net| self.names.get(net)).collect();
        if nets.len() >= LOOP_NETS_SHOWN {
            names.push("...");
        }
        let mut help = "break the loop with a flip-flop (DFF)".to_owned();
        if self.is_hierarchical {
            help += &format!(", or give a module on it to {}", ApiName::BlackBox);
        }
        self.error_at(nets[0], format!("combinational loop: {}", names.join(" -> ")))
            .with_help(help)
    }

    fn bind_functions(&self, order: &[u32]) -> Result<(Vec<Function>, Vec<u32>)> {
        let mut functions = Vec::new();
        let mut known = FxHashMap::default();
        let mut ids = Vec::with_capacity(order.len());
        for &net in order {
            let gate = self.nets[net as usize].gate.expect("all nets are driven");
            let inputs: SmallVec<[Radix; 16]> =
                self.fanins_of(net).iter().map(|&fanin| self.radix_of(fanin)).collect();
            let key = (gate, inputs, self.radix_of(net));
            if let Some(&id) = known.get(&key) {
                ids.push(id);
                continue;
            }
            let function = Function::new(self.gates[gate as usize].clone(), key.1.to_vec(), key.2);
            known.insert(key, functions.len() as u32);
            ids.push(functions.len() as u32);
            functions.push(function.map_err(|error| {
                let name = self.names.get(net);
                error
                    .about(&format!("gate `{name}`:"))
                    .at_line(self.nets[net as usize].line as usize)
                    .in_data()
            })?);
        }
        Ok((functions, ids))
    }

    fn all_outputs(&self, renumbered: impl Fn(u32) -> Net) -> Result<Vec<Output>> {
        let primary = |(net, name): &(u32, Option<String>)| Output {
            name: name.as_deref().unwrap_or(self.names.get(*net)).to_owned(),
            net: renumbered(*net),
            flip_flop: None,
            may_be_unknown: false,
        };
        let mut outputs: Vec<_> = self.outputs.iter().map(primary).collect();
        for &(q, d) in &self.flip_flops {
            let q_name = self.names.get(q);
            let name = format!("{q_name}.next");
            if self.radix_of(q) != self.radix_of(d) {
                let (q_radix, d_radix) = (self.radix_of(q), self.radix_of(d));
                let message = format!(
                    "radix mismatch: flip-flop `{q_name}` has radix {q_radix}, but its input has radix {d_radix}"
                );
                return Err(self.error_at(q, message).with_help("give both nets the same radix"));
            }
            if self.names.find(&name).is_some_and(|net| self.nets[net as usize].is_output) {
                let message =
                    format!("flip-flop `{q_name}` needs the output name `{name}`, which is taken");
                return Err(self.error_at(q, message).with_help("rename that output"));
            }
            let (net, flip_flop) = (renumbered(d), Some(renumbered(q)));
            outputs.push(Output { name, net, flip_flop, may_be_unknown: false });
        }
        Ok(outputs)
    }

    fn checked_test_inputs(&self, renumbered: impl Fn(u32) -> Net) -> Result<Vec<TestInput>> {
        let check = |&(net, normal_value): &(u32, u8)| {
            if self.inputs.contains(&net) && normal_value <= self.radix_of(net).top() {
                return Ok(TestInput { net: renumbered(net), normal_value });
            }
            let name = self.names.get(net);
            Err(self
                .error_at(net, format!("`{name}` cannot be a test input held at {normal_value}"))
                .with_help(
                    "a test input is a primary input, and its normal value is one of its values",
                ))
        };
        self.test_inputs.iter().map(check).collect()
    }
}
