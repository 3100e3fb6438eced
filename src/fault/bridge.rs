//! Bridges between nets, and which of them close a loop.

use super::{FaultKind, Wiring};
use crate::circuit::{Circuit, Line};
use crate::{Error, Result};

/// The stem of the net with this name.
pub(crate) fn net_line(circuit: &Circuit, name: &str) -> Result<Line> {
    // The input pin of a cell may be a branch, and a short there is one of its whole net.
    circuit.line_named(name).map(|line| Line::stem(circuit.line_net(line)))
}

/// The fault that shorts the first of two stems to the second.
pub(crate) fn bridge_to(
    circuit: &Circuit,
    [line, other]: [Line; 2],
    wiring: Wiring,
) -> Result<(Line, FaultKind)> {
    let name = circuit.line_name(other);
    if line == other {
        return Err(Error::new(format!("`{name}` cannot be bridged to itself"))
            .with_help("name two different nets"));
    }
    let radices = [line, other].map(|line| circuit.line_radix(line));
    if radices[0] != radices[1] {
        let (own, [a, b]) = (circuit.line_name(line), radices);
        return Err(Error::new(format!("`{own}` has radix {a}, but `{name}` has radix {b}"))
            .with_help("only nets of one radix can be bridged, since their levels must compare"));
    }
    Ok((line, FaultKind::Bridge { wiring, other, name: name.into() }))
}

/// For each pair of stems, whether one depends on the other within a cycle.
pub(crate) fn with_feedback(circuit: &Circuit, pairs: &[[Line; 2]]) -> Vec<bool> {
    // Each pair of a block has a bit, which spreads from its earlier net in topological order.
    let of_block = |block: &[[Line; 2]]| {
        let ends = |&[a, b]: &[Line; 2]| (a.min(b).index(), a.max(b).index());
        let (first, last) = block
            .iter()
            .map(ends)
            .fold((usize::MAX, 0), |(first, last), (a, b)| (first.min(a), last.max(b)));
        let mut sources = vec![0_u64; last + 1 - first];
        block.iter().map(ends).zip(0..).for_each(|((a, _), bit)| sources[a - first] |= 1 << bit);
        for net in circuit.nets().take(last + 1).skip(first) {
            for fanin in circuit.fanins(net).iter().filter(|fanin| fanin.index() >= first) {
                sources[net.index() - first] |= sources[fanin.index() - first];
            }
        }
        let is_reached = |((_, b), bit): ((usize, usize), u32)| sources[b - first] >> bit & 1 == 1;
        block.iter().map(ends).zip(0..).map(is_reached).collect::<Vec<_>>()
    };
    pairs.chunks(u64::BITS as usize).flat_map(of_block).collect()
}
