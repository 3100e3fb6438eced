//! A circuit as its patterns may use it: each held input is a constant, and each masked output
//! is gone. Each wide gate is a tree.
//!
//! Searches, compaction and bounds run on this circuit, so none of them can break a constraint or
//! has to know of one. Every line stays, and the faults keep their order.

use std::borrow::Cow;

use crate::circuit::{CircuitBuilder, Fanout, Line, Net};
use crate::decomposition::Decomposition;
use crate::fault::{Classes, FaultId};
use crate::logic::{DONT_CARE, Gate};
use crate::{Circuit, FaultList, Patterns, Result};

pub(crate) struct Restriction<'a> {
    pub(crate) whole: &'a Circuit,
    pub(crate) whole_faults: &'a FaultList,
    /// None if there are no constraints.
    restricted: Option<(Circuit, FaultList)>,
    decomposition: Option<Decomposition>,
}

impl<'a> Restriction<'a> {
    pub(crate) fn of(whole: &'a Circuit, whole_faults: &'a FaultList) -> Result<Self> {
        let restricted = whole.is_constrained().then(|| restrict(whole, whole_faults));
        Ok(Self { whole, whole_faults, restricted: restricted.transpose()?, decomposition: None }
            .decomposed())
    }

    /// The whole circuit, whatever constraints it has.
    pub(crate) fn none(whole: &'a Circuit, whole_faults: &'a FaultList) -> Self {
        Self { whole, whole_faults, restricted: None, decomposition: None }.decomposed()
    }

    fn decomposed(self) -> Self {
        let (circuit, faults) = self.with_wide_gates();
        Self { decomposition: Decomposition::of(circuit, faults), ..self }
    }

    fn with_wide_gates(&self) -> (&Circuit, &FaultList) {
        let restricted = self.restricted.as_ref();
        restricted.map_or((self.whole, self.whole_faults), |(circuit, faults)| (circuit, faults))
    }

    fn parts(&self) -> (&Circuit, &FaultList) {
        let (circuit, faults) = self.with_wide_gates();
        Decomposition::or(&self.decomposition, circuit, faults)
    }

    pub(crate) fn circuit(&self) -> &Circuit {
        self.parts().0
    }

    pub(crate) fn faults(&self) -> &FaultList {
        self.parts().1
    }

    /// What the user calls a fault.
    pub(crate) fn name(&self, fault: FaultId) -> String {
        self.whole_faults.name(self.whole, fault)
    }

    /// Collapsing goes from fault to fault, and the inside of a tree has none. So it sees the gates
    /// as they were.
    pub(crate) fn classes(&self) -> Classes {
        let (circuit, faults) = self.with_wide_gates();
        Classes::of(circuit, faults)
    }

    /// Patterns of the whole circuit, without the held inputs.
    pub(crate) fn narrow<'p>(&self, patterns: &'p Patterns) -> Cow<'p, Patterns> {
        if self.whole.held().len() == 0 {
            return Cow::Borrowed(patterns);
        }
        let free: Vec<_> =
            (0..patterns.width()).filter(|&at| self.whole.held_at(at).is_none()).collect();
        let narrow = |row: &[u8]| free.iter().map(|&at| row[at]).collect::<Vec<_>>();
        Cow::Owned(Patterns::from_rows(free.len(), patterns.rows().map(narrow)))
    }

    /// Patterns of the restricted circuit, with the held inputs.
    pub(crate) fn widen(&self, patterns: Patterns) -> Patterns {
        with_columns(patterns, self.whole.held().collect())
    }

    /// Responses of the restricted circuit, with a don't-care for each masked output.
    pub(crate) fn widen_responses(&self, responses: Patterns) -> Patterns {
        with_columns(responses, self.whole.masked().map(|output| (output, DONT_CARE)).collect())
    }
}

/// `added` holds each new column, ascending, with its value in every row.
fn with_columns(rows: Patterns, added: Vec<(usize, u8)>) -> Patterns {
    if added.is_empty() {
        return rows;
    }
    let widen = |row: &[u8]| {
        let (mut wide, mut own) = (Vec::new(), row.iter());
        for &(column, value) in &added {
            wide.extend(own.by_ref().take(column - wide.len()));
            wide.push(value);
        }
        wide.extend(own);
        wide
    };
    Patterns::from_rows(rows.width() + added.len(), rows.rows().map(widen))
}

/// Nets are named by their numbers here, since no user sees them. A masked output becomes a buffer
/// that nothing reads, so that its branch stays a line.
fn restrict(whole: &Circuit, faults: &FaultList) -> Result<(Circuit, FaultList)> {
    let name = |net: Net| net.0.to_string();
    let buffer = |output: usize| format!("masked {output}");
    let mut builder = CircuitBuilder::default();
    for net in whole.nets() {
        builder.radix(&name(net), whole.radix(net))?;
        let fanins: Vec<_> = whole.fanins(net).iter().copied().map(name).collect();
        match (whole.is_input(net), whole.held_at(net.index())) {
            (true, None) => builder.input(&name(net))?,
            (true, Some(value)) => builder.gate(&name(net), Gate::Const(value), &fanins)?,
            (false, _) => builder.gate(&name(net), whole.gate(net).clone(), &fanins)?,
        }
    }
    let (mut observed, mut positions) = (0, Vec::new());
    for (at, output) in whole.outputs().iter().enumerate() {
        positions.push(observed);
        if whole.is_masked(at) {
            builder.radix(&buffer(at), whole.radix(output.net))?;
            builder.gate(&buffer(at), Gate::Buf, &[name(output.net)])?;
        } else {
            builder.output_as(&output.name, &name(output.net));
            observed += 1;
        }
    }
    let circuit = builder.build()?;

    let nets = whole.nets().map(|net| circuit.net_named(&name(net))).collect::<Result<Vec<_>>>()?;
    let line = |line: Line| -> Result<Line> {
        Ok(match *whole.line_fanouts(line) {
            _ if !whole.is_branch(line) => Line::stem(nets[line.index()]),
            [Fanout::Pin { gate, pin }] => {
                circuit.line_into(Fanout::Pin { gate: nets[gate.index()], pin })
            }
            [Fanout::Output(at)] if whole.is_masked(at as usize) => {
                circuit.pin_lines(circuit.net_named(&buffer(at as usize))?)[0]
            }
            [Fanout::Output(at)] => circuit.line_into(Fanout::Output(positions[at as usize])),
            _ => unreachable!("a branch has one fanout"),
        })
    };
    let moved = faults.ids().map(|id| Ok((line(faults.get(id).line)?, faults.kind(id).clone())));
    let faults = FaultList::of(&circuit, moved.collect::<Result<Vec<_>>>()?);
    Ok((circuit, faults))
}
