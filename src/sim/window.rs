//! Fault simulation inside a window, under every vector of its inputs.
//!
//! A fault counts as detected once it changes a net that is read outside. A test for the whole
//! circuit does that too, with the vector that it puts on the window: as long as no such net
//! differs, nothing outside does, and so the inputs keep their good values.

use std::ops::Range;

use super::Simulator;
use super::machine::Block;
use super::netlist::Netlist;
use super::word::{Word, Word256, within};
use crate::Patterns;
use crate::bits::BitMatrix;
use crate::circuit::{Line, Net, Window};
use crate::fault::Fault;
use crate::logic::{Radix, Vectors};

type W = Word256;

impl Simulator<'_> {
    /// A row for each fault, with a bit for each vector of the window that detects it. The faults
    /// must change only lines of the window. A guard on a net outside is taken to hold.
    pub(crate) fn detections_within(&self, window: &Window, faults: &[Fault]) -> BitMatrix {
        let radices: Vec<_> = window.inputs.iter().map(|&net| self.circuit().radix(net)).collect();
        let vectors = Patterns::from_rows(radices.len(), Vectors::over(&radices));
        let mut matrix = BitMatrix::new(faults.len(), vectors.len());
        let mut local = Local::of(&self.netlist, window);
        for first in (0..vectors.len()).step_by(64 * W::LIMBS) {
            let rows = first..vectors.len().min(first + 64 * W::LIMBS);
            let block = Block::<W>::pack(&radices, &vectors, rows);
            local.load(&block);
            for (row, &fault) in faults.iter().enumerate() {
                let lanes = block.used & local.detect(fault);
                let words = matrix.row_mut(row)[first / 64..].iter_mut();
                words.zip(lanes.limbs()).for_each(|(word, &limb)| *word = limb);
            }
        }
        matrix
    }
}

struct Member {
    net: Net,
    planes: Range<usize>,
    /// The index of the member that each pin reads. An input of the window has none.
    fanins: Vec<usize>,
    is_read_outside: bool,
}

struct Local<'a> {
    netlist: &'a Netlist<'a>,
    inputs: usize,
    members: Vec<Member>,
    good: Vec<W>,
    faulty: Vec<W>,
    registers: Vec<W>,
    /// The lanes that show a value on a line, for those that this block has been asked about.
    seen: Vec<(Line, u8, W)>,
}

impl<'a> Local<'a> {
    fn of(netlist: &'a Netlist<'a>, window: &Window) -> Self {
        let (circuit, mut planes) = (netlist.circuit, 0..0);
        let index_of = |&net: &Net| window.nets().position(|it| it == net).expect("it is inside");
        let member = |(index, net)| {
            planes = planes.end..planes.end + circuit.radix(net).planes();
            let fanins = if index < window.inputs.len() { &[] } else { circuit.fanins(net) };
            Member {
                net,
                planes: planes.clone(),
                fanins: fanins.iter().map(index_of).collect(),
                is_read_outside: window.is_read_outside(circuit, net),
            }
        };
        let members = window.nets().enumerate().map(member).collect();
        let [good, faulty] = [(); 2].map(|()| vec![W::ZERO; planes.end]);
        let inputs = window.inputs.len();
        Self { netlist, inputs, members, good, faulty, registers: Vec::new(), seen: Vec::new() }
    }

    fn load(&mut self, block: &Block<W>) {
        self.faulty[..block.planes.len()].copy_from_slice(&block.planes);
        (self.inputs..self.members.len()).for_each(|gate| self.evaluate(gate, None));
        self.good.clone_from(&self.faulty);
        self.seen.clear();
    }

    fn detect(&mut self, fault: Fault) -> W {
        let mut detected = W::ZERO;
        for guarded in fault.changes() {
            let change = guarded.change;
            let mut lanes = self.seen(guarded.line, change.to);
            for (line, low, high) in
                guarded.guard().chain([(guarded.line, change.low, change.high)])
            {
                let net = self.netlist.circuit.line_net(line);
                if let Some(Member { planes, .. }) = self.members.iter().find(|it| it.net == net) {
                    lanes = lanes & within(&self.good[planes.clone()], low.into(), high.into());
                }
            }
            detected = detected | lanes;
        }
        detected
    }

    /// The lanes in which `value` on `line` changes a net that is read outside.
    fn seen(&mut self, line: Line, value: u8) -> W {
        // The faults of a line mostly come together.
        let mut recent = self.seen.iter().rev().take_while(|it| it.0 == line);
        if let Some(&(.., lanes)) = recent.find(|it| it.1 == value) {
            return lanes;
        }
        let circuit = self.netlist.circuit;
        let mut differs = vec![false; self.members.len()];
        let mut lanes = W::ZERO;
        for index in 0..self.members.len() {
            let Member { net, ref planes, ref fanins, is_read_outside } = self.members[index];
            let planes = planes.clone();
            let pin = circuit.pin_lines(net)[..fanins.len()].iter().position(|&it| it == line);
            if line == Line::stem(net) {
                let own = (0..).zip(&mut self.faulty[planes.clone()]);
                own.for_each(|(plane, word)| *word = W::splat(value > plane));
            } else if pin.is_some() || fanins.iter().any(|&fanin| differs[fanin]) {
                self.evaluate(index, pin.map(|pin| (pin, value)));
            } else {
                continue;
            }
            let changed = planes.fold(W::ZERO, |any, it| any | self.good[it] ^ self.faulty[it]);
            differs[index] = !changed.is_zero();
            lanes = lanes | changed & W::splat(is_read_outside);
        }
        self.faulty.clone_from(&self.good);
        self.seen.push((line, value, lanes));
        lanes
    }

    /// In the faulty copy, with one pin held at a value, if one is given.
    fn evaluate(&mut self, gate: usize, held: Option<(usize, u8)>) {
        let Self { netlist, members, faulty, registers, .. } = self;
        let Member { net, planes, fanins, .. } = &members[gate];
        let read = |pin: usize, _, plane| match held {
            Some((at, value)) if at == pin => W::splat(usize::from(value) > plane),
            _ => faulty[members[fanins[pin]].planes.start + plane],
        };
        let result = &mut [W::ZERO; Radix::MAX][..planes.len()];
        netlist.evaluate(netlist.node(*net), read, registers, result);
        faulty[planes.clone()].copy_from_slice(result);
    }
}
