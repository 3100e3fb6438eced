//! Lines: every net, and one branch for each reader of a net that has several.

use super::{Circuit, Line, Net};
use crate::logic::Radix;
use crate::{Error, Result};

/// What reads a net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Reader {
    /// Input `pin`, counted from 0, of the gate that drives `gate`.
    Pin { gate: Net, pin: u32 },
    /// The output at this place in [`Circuit::outputs`].
    Output(u32),
}

impl Reader {
    pub(crate) fn gate(self) -> Option<Net> {
        match self {
            Self::Pin { gate, .. } => Some(gate),
            Self::Output(_) => None,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Lines {
    /// Net `n` is read by `readers[reader_starts[n]..reader_starts[n + 1]]`.
    reader_starts: Vec<u32>,
    readers: Vec<Reader>,
    /// The line that each gate pin reads, then the line that each output reads.
    read_lines: Vec<Line>,
    branches: Vec<(Net, Reader)>,
    /// For each net, the stem at which its fanout-free region ends.
    region_stems: Vec<Net>,
}

impl Lines {
    pub(super) fn of(circuit: &Circuit) -> Self {
        let pins = circuit.gates().flat_map(|gate| {
            (0..).zip(circuit.fanins(gate)).map(move |(pin, &net)| (net, Reader::Pin { gate, pin }))
        });
        let outputs =
            (0..).zip(circuit.outputs()).map(|(i, output)| (output.net, Reader::Output(i)));
        let reads: Vec<_> = pins.chain(outputs).collect();

        let mut reader_starts = vec![0; circuit.net_count() + 1];
        reads.iter().for_each(|(net, _)| reader_starts[net.index() + 1] += 1);
        (1..reader_starts.len()).for_each(|n| reader_starts[n] += reader_starts[n - 1]);
        let mut next_free = reader_starts.clone();
        let mut by_net = vec![0_u32; reads.len()];
        for (read, (net, _)) in (0..).zip(&reads) {
            by_net[next_free[net.index()] as usize] = read;
            next_free[net.index()] += 1;
        }

        let mut lines = Self {
            readers: by_net.iter().map(|&read| reads[read as usize].1).collect(),
            read_lines: reads.iter().map(|&(net, _)| Line::stem(net)).collect(),
            branches: Vec::new(),
            region_stems: circuit.nets().collect(),
            reader_starts,
        };
        for &read in &by_net {
            let (net, reader) = reads[read as usize];
            if lines.readers_of(net).len() > 1 {
                let branch = circuit.net_count() + lines.branches.len();
                lines.read_lines[read as usize] = Line(branch as u32);
                lines.branches.push((net, reader));
            }
        }
        for net in circuit.nets().rev() {
            if let &[Reader::Pin { gate, .. }] = lines.readers_of(net) {
                lines.region_stems[net.index()] = lines.region_stems[gate.index()];
            }
        }
        lines
    }

    fn readers_of(&self, net: Net) -> &[Reader] {
        let starts = &self.reader_starts[net.index()..];
        &self.readers[starts[0] as usize..starts[1] as usize]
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
            reaches[line.index()] = self.line_readers(line).iter().any(|&reader| match reader {
                Reader::Pin { gate, pin } => reaches[gate.index()] && passes(gate, pin as usize),
                Reader::Output(output) => is_wanted(output as usize),
            });
        }
        reaches
    }

    /// Every line, each stem followed by its branches, in topological order.
    pub(crate) fn lines(&self) -> impl DoubleEndedIterator<Item = Line> {
        self.nets().flat_map(|net| std::iter::once(Line::stem(net)).chain(self.branches(net)))
    }

    /// Gate pins in topological order, then outputs.
    pub(crate) fn readers(&self, net: Net) -> &[Reader] {
        self.lines.readers_of(net)
    }

    /// The gates that read a net, once for each pin.
    pub(crate) fn reading_gates(&self, net: Net) -> impl Iterator<Item = Net> {
        self.readers(net).iter().filter_map(|reader| reader.gate())
    }

    pub(crate) fn is_read_by(&self, net: Net, gate: Net) -> bool {
        let place = |reader: &Reader| reader.gate().unwrap_or(Net(u32::MAX));
        self.readers(net).binary_search_by_key(&gate, place).is_ok()
    }

    /// The branch lines of a net; none unless it has two or more readers.
    pub(crate) fn branches(&self, net: Net) -> impl DoubleEndedIterator<Item = Line> {
        let readers = self.readers(net);
        let branching = if readers.len() > 1 { readers } else { &[] };
        branching.iter().map(|&reader| self.line_read_by(reader))
    }

    /// The line that a reader sees: its branch, or the stem if it is the only reader.
    pub(crate) fn line_read_by(&self, reader: Reader) -> Line {
        self.lines.read_lines[match reader {
            Reader::Pin { gate, pin } => self.pin_range(gate).start + pin as usize,
            Reader::Output(output) => self.fanins.len() + output as usize,
        }]
    }

    /// The lines that a gate reads, pin by pin.
    pub(crate) fn pin_lines(&self, gate: Net) -> &[Line] {
        &self.lines.read_lines[self.pin_range(gate)]
    }

    /// The readers that see a fault on `line`.
    pub(crate) fn line_readers(&self, line: Line) -> &[Reader] {
        match self.branch(line) {
            Some((_, reader)) => std::slice::from_ref(reader),
            None => self.readers(Net(line.0)),
        }
    }

    pub(crate) fn is_branch(&self, line: Line) -> bool {
        line.index() >= self.net_count()
    }

    fn branch(&self, line: Line) -> Option<&(Net, Reader)> {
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
        match *self.line_readers(line) {
            [Reader::Pin { gate, .. }] => Line::stem(self.lines.region_stems[gate.index()]),
            _ => line,
        }
    }

    /// `NET`, `NET@GATE.PIN`, `NET@INSTANCE.PIN` or `NET@out`. A flip-flop `q` that is no library
    /// cell reads by its pin `q.1`.
    pub(crate) fn line_name(&self, line: Line) -> String {
        let cells = &self.origin.cells;
        let net = self.name(cells.name_holder(self.line_net(line)));
        let Some(&(_, reader)) = self.branch(line) else { return net.to_owned() };
        if let Some((instance, pin)) = cells.load(line) {
            return format!("{net}@{}.{pin}", instance.name);
        }
        match reader {
            Reader::Pin { gate, pin } => format!("{net}@{}.{}", self.name(gate), pin + 1),
            Reader::Output(output) => match self.outputs[output as usize].flip_flop {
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
        let found = splits.clone().find_map(|(net, reader)| self.branch_named(net, name, reader));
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

    fn branch_named(&self, net: Net, name: &str, reader: &str) -> Option<Line> {
        let is_alias = |&line: &Line| match *self.line_readers(line) {
            [Reader::Output(output)] => {
                let output = &self.outputs[output as usize];
                output.flip_flop.is_some() && (reader == "out" || reader == output.name)
            }
            _ => false,
        };
        let is_exact = |&line: &Line| self.line_name(line) == name;
        let is_own = |&line: &Line| self.is_branch(line) && self.line_net(line) == net;
        (self.lines_spelt_by(net, reader).filter(is_own).find(is_exact))
            .or_else(|| self.branches(net).find(is_exact))
            .or_else(|| self.branches(net).find(is_alias))
    }

    /// The lines that the name of a reader of `net` points at. Trying them first spares a list of
    /// faults a search through a wide fanout for each of its names.
    fn lines_spelt_by(&self, net: Net, reader: &str) -> impl Iterator<Item = Line> {
        let (holder, pin) = reader.rsplit_once('.').unwrap_or_default();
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
            Some(self.line_read_by(Reader::Output(output as u32)))
        });
        let first_output = self.readers(net).partition_point(|reader| reader.gate().is_some());
        let of_output = self.readers(net).get(first_output).map(|&it| self.line_read_by(it));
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
