//! The schematic of a circuit whose source has none, and the circuit of such a schematic.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builder::NetlistBuilder;
use super::clocking::{Clocking, Trigger};
use super::coding::Coding;
use super::schematic::{PlainGate, Port, Register, Schematic, Signal, Storage, Use};
use super::{Circuit, Net};
use crate::library::Direction;
use crate::logic::{Gate, Radix};
use crate::{Result, bus};

impl Circuit {
    /// The design that it was read from, or else its own gates.
    pub(crate) fn schematic(&self) -> Cow<'_, Schematic> {
        let own = || Cow::Owned(Schematic::of_gates(self).with_conventions());
        self.origin.schematic.as_deref().map_or_else(own, Cow::Borrowed)
    }
}

impl Schematic {
    /// The gates and flip-flops of a circuit, with one clock that is implied.
    pub(crate) fn of_gates(circuit: &Circuit) -> Self {
        let name = circuit.title().unwrap_or("circuit").to_owned();
        let mut schematic = Self { name, ..Self::default() };
        let signal = |net: Net| Signal(net.index() as u32);
        for net in circuit.nets() {
            schematic.add_signal(circuit.name(net).to_owned(), circuit.radix(net));
        }
        circuit.primary_inputs().for_each(|net| schematic.add_port(signal(net), Use::Input));
        for output in circuit.outputs() {
            let data = signal(circuit.output_net(output));
            match output.flip_flop.map(signal) {
                None => schematic.add_named_port(output.name.clone(), data, Use::Output),
                Some(state) => {
                    let clocking = Clocking::of(Trigger::Implied);
                    schematic.storage.push(Storage::Plain(Register { state, data, clocking }));
                }
            }
        }
        schematic.gates.extend(circuit.gates().map(|net| PlainGate {
            gate: circuit.gate(net).clone(),
            output: signal(net),
            inputs: circuit.fanins(net).iter().copied().map(signal).collect(),
        }));
        schematic
    }

    /// Decides what a source that is not Verilog leaves open. A ternary design is coded as MRCS
    /// does, since that alone is read back at its radix.
    pub(crate) fn with_conventions(mut self) -> Self {
        let inputs = self.ports.iter().filter(|port| port.direction != Direction::Output);
        let inputs: FxHashSet<_> = inputs.map(|port| port.name.clone()).collect();
        for port in self.ports.iter_mut().filter(|port| port.direction == Direction::Output) {
            port.name += if inputs.contains(&port.name) { "%out" } else { "" };
        }
        if self.signals.iter().map(|signal| signal.radix).max() == Some(Radix::TERNARY) {
            self.coding = Coding::Mrcs;
        } else {
            self.join_buses();
        }
        self.with_clock()
    }

    /// Gives the flip-flops whose clock is implied an input for it.
    pub(crate) fn with_clock(mut self) -> Self {
        let is_implied = |storage: &Storage| matches!(storage, Storage::Plain(it) if it.clocking.trigger == Trigger::Implied);
        if self.storage.iter().any(is_implied) {
            let names: FxHashSet<_> = self.names().collect();
            let mut name = "clk".to_owned();
            while names.contains(name.as_str()) {
                name.push('_');
            }
            let clock = self.add_signal(name, Radix::BINARY);
            self.add_port(clock, Use::Input);
            self.added_clock = Some(clock);
            for storage in self.storage.iter_mut().filter(|storage| is_implied(storage)) {
                if let Storage::Plain(register) = storage {
                    register.clocking.trigger = Trigger::Edge(clock, true);
                }
            }
        }
        self
    }

    /// Every name that is taken.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        let signals = self.signals.iter().map(|signal| signal.name.as_str());
        let terminals = self.terminals().map(|terminal| terminal.name.as_str());
        let instances = self.instances.iter().map(|instance| instance.name.as_str());
        signals.chain(terminals).chain(instances).chain(self.ports.iter().map(|it| &*it.name))
    }

    /// Makes one port of binary ones called `a[0]`, `a[1]` and so on.
    fn join_buses(&mut self) {
        let taken: FxHashSet<_> = self.names().map(str::to_owned).collect();
        let mut buses = FxHashMap::<_, Vec<_>>::default();
        for (at, port) in self.ports.iter().enumerate() {
            if let ([terminal], Some((name, index))) = (&port.terminals[..], bus::bit(&port.name))
                && self.radix(terminal.signal) == Radix::BINARY
                && !taken.contains(name)
            {
                buses.entry(name.to_owned()).or_default().push((i64::from(index), at));
            }
        }
        let mut ports: Vec<_> = std::mem::take(&mut self.ports).into_iter().map(Some).collect();
        for (name, mut bits) in buses {
            bits.sort_unstable_by(|a, b| b.cmp(a));
            let direction = |at: usize| ports[at].as_ref().map(|port| port.direction);
            let continues = |pair: &[(i64, usize)]| {
                pair[0].0 - pair[1].0 == 1 && direction(pair[0].1) == direction(pair[1].1)
            };
            if let Some(direction) = direction(bits[0].1).filter(|_| bits.windows(2).all(continues))
            {
                let range = Some((bits[0].0, bits[bits.len() - 1].0));
                let members = bits.iter().filter_map(|&(_, at)| ports[at].take());
                let terminals = members.flat_map(|port| port.terminals).collect();
                ports[bits[0].1] = Some(Port { name, direction, range, terminals });
            }
        }
        self.ports = ports.into_iter().flatten().collect();
    }

    /// The opposite of [`Self::of_gates`]. `builder` holds the remarks and the test inputs.
    pub(crate) fn to_circuit(&self, mut builder: NetlistBuilder) -> Result<Circuit> {
        let clock = self.added_clock;
        builder.title(&self.name);
        for (at, signal) in (0..).zip(&self.signals) {
            if Some(Signal(at)) != clock {
                builder.radix(&signal.name, signal.radix)?;
            }
        }
        for terminal in self.terminals().filter(|terminal| Some(terminal.signal) != clock) {
            let (name, net) = (&terminal.name, self.name_of(terminal.signal));
            if terminal.used_as == Use::Input {
                builder.input(name)?;
                continue;
            }
            builder.output(name);
            if name != net {
                builder.gate(name, Gate::Buf, &[net])?;
                builder.radix(name, self.radix(terminal.signal))?;
            }
        }
        for storage in &self.storage {
            if let Storage::Plain(Register { state, data, .. }) = *storage {
                builder.flip_flop(self.name_of(state), self.name_of(data))?;
            }
        }
        for PlainGate { gate, output, inputs } in &self.gates {
            let inputs: Vec<_> = inputs.iter().map(|&input| self.name_of(input)).collect();
            builder.gate(self.name_of(*output), gate.clone(), &inputs)?;
        }
        builder.build()
    }
}
