//! Lines: every net, and one branch for each fanout of a net that has several.

use super::{Circuit, Line, Net};
use crate::logic::Radix;
use crate::{Error, Result};

/// What reads a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Fanout {
    /// Input `pin`, counted from 0, of the gate that drives `gate`.
    Pin { gate: Net, pin: u32 },
    /// The output at this place in [`Circuit::outputs`].
    Output(u32),
}

impl Fanout {
    pub(crate) fn gate(self) -> Option<Net> {
        match self {
            Self::Pin { gate, .. } => Some(gate),
            Self::Output(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lines {
    /// Net `n` is read by `fanouts[fanout_starts[n]..fanout_starts[n + 1]]`.
    fanout_starts: Vec<u32>,
    fanouts: Vec<Fanout>,
    /// The line that each gate pin reads, then the line that each output reads.
    lines_into: Vec<Line>,
    branches: Vec<(Net, Fanout)>,
    /// For each net, the stem at which its fanout-free region ends.
    region_stems: Vec<Net>,
}

impl Lines {
    pub(super) fn of(circuit: &Circuit) -> Self {
        let pins = circuit.gates().flat_map(|gate| {
            (0..).zip(circuit.fanins(gate)).map(move |(pin, &net)| (net, Fanout::Pin { gate, pin }))
        });
        let outputs =
            (0..).zip(circuit.outputs()).map(|(i, output)| (output.net, Fanout::Output(i)));
        let reads: Vec<_> = pins.chain(outputs).collect();

        let mut fanout_starts = vec![0; circuit.net_count() + 1];
        reads.iter().for_each(|(net, _)| fanout_starts[net.index() + 1] += 1);
        (1..fanout_starts.len()).for_each(|n| fanout_starts[n] += fanout_starts[n - 1]);
        let mut next_free = fanout_starts.clone();
        let mut by_net = vec![0_u32; reads.len()];
        for (read, (net, _)) in (0..).zip(&reads) {
            by_net[next_free[net.index()] as usize] = read;
            next_free[net.index()] += 1;
        }

        let mut lines = Self {
            fanouts: by_net.iter().map(|&read| reads[read as usize].1).collect(),
            lines_into: reads.iter().map(|&(net, _)| Line::stem(net)).collect(),
            branches: Vec::new(),
            region_stems: circuit.nets().collect(),
            fanout_starts,
        };
        for &read in &by_net {
            let (net, fanout) = reads[read as usize];
            if lines.fanouts_of(net).len() > 1 {
                let branch = circuit.net_count() + lines.branches.len();
                lines.lines_into[read as usize] = Line(branch as u32);
                lines.branches.push((net, fanout));
            }
        }
        for net in circuit.nets().rev() {
            if let &[Fanout::Pin { gate, .. }] = lines.fanouts_of(net) {
                lines.region_stems[net.index()] = lines.region_stems[gate.index()];
            }
        }
        lines
    }

    fn fanouts_of(&self, net: Net) -> &[Fanout] {
        let starts = &self.fanout_starts[net.index()..];
        &self.fanouts[starts[0] as usize..starts[1] as usize]
    }
}

impl Circuit {
    /// The number of lines: one for each net, and one for each branch of a net that fans out.
    /// A library cell has none inside.
    pub fn line_count(&self) -> usize {
        let internal = self.origin.cells.internal().map(|net| 1 + self.branches(net).count());
        self.all_line_count() - internal.sum::<usize>()
    }

    /// The number of lines with those inside cells: one more than the greatest index.
    pub(crate) fn all_line_count(&self) -> usize {
        self.net_count() + self.lines.branches.len()
    }

    /// Whether a line can have faults, which one inside a cell cannot.
    pub(crate) fn is_fault_site(&self, line: Line) -> bool {
        !self.origin.cells.is_internal(self.line_net(line))
    }

    /// By line: whether it has a path to an output that `is_wanted`, through pins that `passes`.
    pub(crate) fn lines_reaching(
        &self,
        is_wanted: impl Fn(usize) -> bool,
        mut passes: impl FnMut(Net, usize) -> bool,
    ) -> Vec<bool> {
        let mut reaches = vec![false; self.all_line_count()];
        for line in self.lines().rev() {
            reaches[line.index()] = self.line_fanouts(line).iter().any(|&fanout| match fanout {
                Fanout::Pin { gate, pin } => reaches[gate.index()] && passes(gate, pin as usize),
                Fanout::Output(output) => is_wanted(output as usize),
            });
        }
        reaches
    }

    /// Every line, each stem followed by its branches, in topological order.
    pub(crate) fn lines(&self) -> impl DoubleEndedIterator<Item = Line> {
        self.nets().flat_map(|net| std::iter::once(Line::stem(net)).chain(self.branches(net)))
    }

    /// Gate pins in topological order, then outputs.
    pub(crate) fn fanouts(&self, net: Net) -> &[Fanout] {
        self.lines.fanouts_of(net)
    }

    /// The gates that read a net, once for each pin.
    pub(crate) fn fanout_gates(&self, net: Net) -> impl Iterator<Item = Net> {
        self.fanouts(net).iter().filter_map(|fanout| fanout.gate())
    }

    pub(crate) fn feeds(&self, net: Net, gate: Net) -> bool {
        let index = |fanout: &Fanout| fanout.gate().unwrap_or(Net(u32::MAX));
        self.fanouts(net).binary_search_by_key(&gate, index).is_ok()
    }

    /// The branch lines of a net; none unless it has two or more fanouts.
    pub(crate) fn branches(&self, net: Net) -> impl DoubleEndedIterator<Item = Line> {
        let fanouts = self.fanouts(net);
        let branching = if fanouts.len() > 1 { fanouts } else { &[] };
        branching.iter().map(|&fanout| self.line_into(fanout))
    }

    /// The line that a fanout sees: its branch, or the stem if it is the only fanout.
    pub(crate) fn line_into(&self, fanout: Fanout) -> Line {
        self.lines.lines_into[match fanout {
            Fanout::Pin { gate, pin } => self.pin_range(gate).start + pin as usize,
            Fanout::Output(output) => self.fanins.len() + output as usize,
        }]
    }

    /// The lines that a gate reads, pin by pin.
    pub(crate) fn pin_lines(&self, gate: Net) -> &[Line] {
        &self.lines.lines_into[self.pin_range(gate)]
    }

    /// The fanouts that see a fault on `line`.
    pub(crate) fn line_fanouts(&self, line: Line) -> &[Fanout] {
        match self.branch(line) {
            Some((_, fanout)) => std::slice::from_ref(fanout),
            None => self.fanouts(Net(line.0)),
        }
    }

    pub(crate) fn is_branch(&self, line: Line) -> bool {
        line.index() >= self.net_count()
    }

    fn branch(&self, line: Line) -> Option<&(Net, Fanout)> {
        line.index().checked_sub(self.net_count()).map(|branch| &self.lines.branches[branch])
    }

    /// The net whose value the line carries.
    pub(crate) fn line_net(&self, line: Line) -> Net {
        self.branch(line).map_or(Net(line.0), |&(net, _)| net)
    }

    pub(crate) fn line_radix(&self, line: Line) -> Radix {
        self.radix(self.line_net(line))
    }

    /// The last line of the fanout-free region that holds `line`: every effect passes through it.
    pub(crate) fn region_end(&self, line: Line) -> Line {
        match *self.line_fanouts(line) {
            [Fanout::Pin { gate, .. }] => Line::stem(self.lines.region_stems[gate.index()]),
            _ => line,
        }
    }

    /// `NET`, `NET@GATE.PIN`, `NET@INSTANCE.PIN` or `NET@out`. A flip-flop `q` that is no library
    /// cell reads by its pin `q.1`.
    pub(crate) fn line_name(&self, line: Line) -> String {
        let cells = &self.origin.cells;
        let net = self.name(cells.name_holder(self.line_net(line)));
        let Some(&(_, fanout)) = self.branch(line) else { return net.to_owned() };
        if let Some((instance, pin)) = cells.load(line) {
            return format!("{net}@{}.{pin}", instance.name);
        }
        match fanout {
            Fanout::Pin { gate, pin } => format!("{net}@{}.{}", self.name(gate), pin + 1),
            Fanout::Output(output) => match self.outputs[output as usize].flip_flop {
                Some(flip_flop) => format!("{net}@{}.1", self.name(flip_flop)),
                None => format!("{net}@out"),
            },
        }
    }

    /// The line called `name`. A flip-flop's branch also answers to `NET@q.next`, and to `NET@out`
    /// where no primary output has that name. The pin of a library cell answers to `INSTANCE/PIN`.
    pub(crate) fn line_named(&self, name: &str) -> Result<Line> {
        let cells = &self.origin.cells;
        let find = |name: &str| {
            let net = self.find_net(name).map(|net| cells.named_by(net));
            net.filter(|&net| !cells.is_internal(net))
        };
        if let Some(net) = find(name) {
            return Ok(Line::stem(net));
        }
        if let Some(line) = cells.line_of_pin(name) {
            return line;
        }
        // A net's own name may hold an `@`, so each one is tried as the separator.
        let mut splits = name
            .match_indices('@')
            .filter_map(|(at, _)| find(&name[..at]).map(|net| (net, &name[at + 1..])));
        let found = splits.clone().find_map(|(net, fanout)| self.branch_named(net, name, fanout));
        found.ok_or_else(|| match splits.next() {
            Some((net, _)) => self.unknown_branch(net, name),
            None => {
                let net = name.split('@').next().unwrap_or(name);
                self.net_named(net).err().unwrap_or_else(|| {
                    Error::new(format!("the circuit has no line `{name}`")).with_help(
                        "the inside of a cell, and the clock and reset networks, have none",
                    )
                })
            }
        })
    }

    fn branch_named(&self, net: Net, name: &str, fanout: &str) -> Option<Line> {
        let is_alias = |&line: &Line| match *self.line_fanouts(line) {
            [Fanout::Output(output)] => {
                let output = &self.outputs[output as usize];
                output.flip_flop.is_some() && (fanout == "out" || fanout == output.name)
            }
            _ => false,
        };
        let is_exact = |&line: &Line| self.line_name(line) == name;
        let is_own = |&line: &Line| self.is_branch(line) && self.line_net(line) == net;
        (self.lines_spelt_by(net, fanout).filter(is_own).find(is_exact))
            .or_else(|| self.branches(net).find(is_exact))
            .or_else(|| self.branches(net).find(is_alias))
    }

    /// The lines that the name of a fanout of `net` points at. Trying them first spares a list of
    /// faults a search through a wide fanout for each of its names.
    fn lines_spelt_by(&self, net: Net, fanout: &str) -> impl Iterator<Item = Line> {
        let (holder, pin) = fanout.rsplit_once('.').unwrap_or_default();
        let of_cell =
            self.origin.cells.line_of_pin(&format!("{holder}/{pin}")).and_then(Result::ok);
        let of_gate = self.find_net(holder).and_then(|gate| {
            if !self.is_input(gate) {
                return self
                    .pin_lines(gate)
                    .get(pin.parse::<usize>().ok()?.checked_sub(1)?)
                    .copied();
            }
            // Flip-flops stand last among both the inputs and the outputs.
            let output = self.output_count().checked_sub(self.input_count() - gate.index())?;
            Some(self.line_into(Fanout::Output(output as u32)))
        });
        let first_output = self.fanouts(net).partition_point(|fanout| fanout.gate().is_some());
        let of_output = self.fanouts(net).get(first_output).map(|&it| self.line_into(it));
        [of_cell, of_gate, of_output].into_iter().flatten()
    }

    fn unknown_branch(&self, net: Net, name: &str) -> Error {
        let branches: Vec<_> =
            self.branches(net).take(8).map(|line| self.line_name(line)).collect();
        let help = if branches.is_empty() {
            format!(
                "`{0}` does not fan out, so its only line is `{0}`",
                self.line_name(Line::stem(net))
            )
        } else {
            format!("its branches include {}", branches.join(", "))
        };
        Error::new(format!("the circuit has no line `{name}`")).with_help(help)
    }
}
