//! What a circuit computes in normal use: test inputs are held, and a don't-care in a table allows
//! any value, as does an illegal vector.

use rustc_hash::FxHashSet;

use crate::circuit::{Net, NetlistBuilder};
use crate::logic::{DONT_CARE, Gate, Radix};
use crate::lowering::decompose;
use crate::sim::Simulator;
use crate::stop::Stop;
use crate::tuning::TUNING;
use crate::{Circuit, Patterns};

/// Where an input takes its value from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Feed {
    Variable(usize),
    Held(u8),
}

/// A circuit as a function of some variables.
pub(super) struct Behaviour<'a> {
    pub(super) circuit: &'a Circuit,
    /// One for each input.
    pub(super) feeds: Vec<Feed>,
    /// One for each variable.
    pub(super) radices: Vec<Radix>,
    /// One for each output. Here and for a variable, two values stand for the ends of a wider range.
    pub(super) output_radices: Vec<Radix>,
}

/// The gates behind some outputs, as a circuit without don't-cares.
pub(super) struct Cone {
    /// Its first outputs are those asked for.
    pub(super) circuit: Circuit,
    /// For each output asked for, the further output that is 1 where it is unspecified.
    pub(super) openings: Vec<Option<usize>>,
}

impl<'a> Behaviour<'a> {
    /// Each input that is no test input is a variable.
    pub(super) fn normal(circuit: &'a Circuit) -> Self {
        let mut feeds = vec![Feed::Variable(0); circuit.input_count()];
        for input in circuit.test_inputs() {
            feeds[input.net.index()] = Feed::Held(input.normal_value);
        }
        let mut radices = Vec::new();
        for (feed, &radix) in feeds.iter_mut().zip(circuit.input_radices()) {
            if let Feed::Variable(variable) = feed {
                *variable = radices.len();
                radices.push(radix);
            }
        }
        Self { circuit, feeds, radices, output_radices: circuit.output_radices() }
    }

    /// The inputs that are not held.
    pub(super) fn free_inputs(&self) -> impl Iterator<Item = Net> {
        self.circuit.inputs().filter(|&input| self.variable(input).is_some())
    }

    pub(super) fn variable(&self, net: Net) -> Option<usize> {
        match *self.feeds.get(net.index())? {
            Feed::Variable(variable) => Some(variable),
            Feed::Held(_) => None,
        }
    }

    /// The nets that these outputs depend on, in topological order.
    pub(super) fn nets_behind(&self, outputs: &[usize]) -> Vec<Net> {
        let mut pending: Vec<_> = outputs.iter().map(|&i| self.circuit.outputs()[i].net).collect();
        pending.extend(self.unsure_gates().map(|(net, _)| net));
        let mut seen = FxHashSet::default();
        while let Some(net) = pending.pop() {
            if seen.insert(net) {
                pending.extend(self.circuit.fanins(net));
            }
        }
        let mut nets = Vec::from_iter(seen);
        nets.sort_unstable();
        nets
    }

    /// The gates that can make a vector illegal, each with its rows.
    fn unsure_gates(&self) -> impl Iterator<Item = (Net, &'a [u8])> {
        let stages = &*self.circuit.switch_level;
        let gates = stages.unsure.iter().filter(|_| stages.has_illegal_vectors);
        gates.filter_map(|(&net, function)| match function.gate() {
            Gate::Table(rows) => Some((net, &rows[..])),
            _ => None,
        })
    }

    /// The variables with a path to an output.
    pub(super) fn support(&self, output: usize) -> Vec<usize> {
        self.nets_behind(&[output]).into_iter().filter_map(|net| self.variable(net)).collect()
    }

    /// The cone of `outputs`, whose inputs are `variables`. These must include the supports.
    pub(super) fn cone(&self, outputs: &[usize], variables: &[usize]) -> Cone {
        self.try_cone(outputs, variables).expect("a part of a sound circuit is sound")
    }

    fn try_cone(&self, outputs: &[usize], variables: &[usize]) -> crate::Result<Cone> {
        let circuit = self.circuit;
        let mut builder = NetlistBuilder::default();
        let name = |net: Net| match self.variable(net) {
            Some(variable) if self.radices[variable] == circuit.radix(net) => {
                format!("v{variable}")
            }
            _ => format!("n{}", net.0),
        };
        let fanins = |net| circuit.fanins(net).iter().map(|&net| name(net)).collect::<Vec<_>>();
        for &variable in variables {
            builder.input(&format!("v{variable}"))?;
            builder.radix(&format!("v{variable}"), self.radices[variable])?;
        }
        for net in self.nets_behind(outputs) {
            let (radix, mut fanins) = (circuit.radix(net), fanins(net));
            let gate = match (self.feeds.get(net.index()), circuit.gate(net)) {
                (Some(&Feed::Variable(variable)), _) if self.radices[variable] == radix => continue,
                (Some(Feed::Variable(variable)), _) => {
                    fanins.push(format!("v{variable}"));
                    to_rails(radix)
                }
                (Some(&Feed::Held(value)), _) => Gate::Const(value),
                (None, gate) => gate.zero_filled(),
            };
            builder.gate(&name(net), gate, &fanins)?;
            builder.radix(&name(net), radix)?;
        }

        let nets: Vec<_> = outputs.iter().map(|&output| circuit.outputs()[output].net).collect();
        let mut columns = 0;
        let mut add_output = |gate, fanins: &[String], radix| {
            let column = format!("o{columns}");
            builder.gate(&column, gate, fanins)?;
            builder.radix(&column, radix)?;
            builder.output(&column);
            columns += 1;
            crate::Result::<_>::Ok(columns - 1)
        };
        for (&net, &output) in nets.iter().zip(outputs) {
            let radix = self.output_radices[output];
            let gate = if radix == circuit.radix(net) { Gate::Buf } else { to_rails(radix) };
            add_output(gate, &[name(net)], radix)?;
        }
        let mut flag = |(table, rows): (Net, &[u8])| {
            add_output(Gate::dont_care_flag(rows), &fanins(table), Radix::BINARY)
        };
        let openings = nets.iter().map(|&net| self.open_table(net).map(&mut flag).transpose());
        let mut openings: Vec<_> = openings.collect::<crate::Result<_>>()?;
        let unsure = self.unsure_gates().map(|gate| Ok(format!("o{}", flag(gate)?)));
        let unsure: Vec<_> = unsure.collect::<crate::Result<_>>()?;
        if !unsure.is_empty() {
            openings.fill(Some(add_output(Gate::Max, &unsure, Radix::BINARY)?));
        }
        let circuit = builder.build()?;
        Ok(Cone { circuit: decompose(&circuit).map_or(circuit, |(trees, _)| trees), openings })
    }

    /// The table with don't-cares that drives this output and nothing else. Where a table feeds
    /// anything more, its fanouts must agree on one value, and that is 0.
    fn open_table(&self, mut net: Net) -> Option<(Net, &'a [u8])> {
        while self.circuit.fanouts(net).len() == 1 {
            match self.circuit.gate(net) {
                Gate::Buf => net = self.circuit.fanins(net)[0],
                Gate::Table(rows) if rows.contains(&DONT_CARE) => return Some((net, rows)),
                _ => break,
            }
        }
        None
    }
}

/// Puts a binary signal on the lowest level and the top one.
fn to_rails(radix: Radix) -> Gate {
    Gate::Table([0, radix.top()].into())
}

impl Cone {
    /// A function from patterns to responses, with `DONT_CARE` where an output is unspecified. Its
    /// result means nothing if `stop` is due afterwards.
    pub(super) fn responder(&self, stop: &Stop) -> impl Fn(&Patterns) -> Patterns {
        let circuit = &self.circuit;
        let rows: usize = circuit.gates().map(|gate| table_rows(circuit, gate)).sum();
        let pins: usize = circuit.gates().map(|gate| circuit.fanins(gate).len()).sum();
        let simulator = (rows <= TUNING.forms.rows_per_pin * pins).then(|| Simulator::new(circuit));
        move |patterns| {
            let responses = match &simulator {
                Some(simulator) => simulator.responses_until(patterns, stop),
                None => looked_up(circuit, patterns, stop),
            };
            let mut specified = Patterns::new(self.openings.len());
            let mut row = Vec::new();
            for response in responses.rows() {
                let value = |(opening, &value): (&Option<usize>, &u8)| match opening {
                    Some(flag) if response[*flag] == 1 => DONT_CARE,
                    _ => value,
                };
                row.clear();
                row.extend(self.openings.iter().zip(response).map(value));
                specified.push(&row);
            }
            specified
        }
    }
}

/// The rows of a gate's table, if it has one.
pub(super) fn table_rows(circuit: &Circuit, gate: Net) -> usize {
    if let Gate::Table(rows) = circuit.gate(gate) { rows.len() } else { 0 }
}

fn looked_up(circuit: &Circuit, patterns: &Patterns, stop: &Stop) -> Patterns {
    let (mut values, mut pins) = (Vec::new(), Vec::new());
    let respond = |vector: &[u8]| -> Vec<u8> {
        vector.clone_into(&mut values);
        for gate in circuit.gates() {
            pins.clear();
            pins.extend(circuit.fanins(gate).iter().map(|net| values[net.index()]));
            values.push(circuit.function(gate).eval(&pins));
        }
        circuit.outputs().iter().map(|output| values[output.net.index()]).collect()
    };
    Patterns::from_rows(
        circuit.output_count(),
        patterns.rows().take_while(|_| !stop.is_due()).map(respond),
    )
}
