//! Lists of net pairs that may be shorted.

use std::borrow::Cow;
use std::path::Path;

use rustc_hash::FxHashSet;

use super::source::Source;
use super::words;
use crate::circuit::Line;
use crate::fault::{FaultKind, Wiring, bridge_to, net_line, with_feedback};
use crate::words::counted;
use crate::{Circuit, Error, FaultList, Result};

const WORDS: [(&str, Wiring); 7] = [
    ("dominant", Wiring::Dominated),
    ("wired-min", Wiring::Min),
    ("wired-max", Wiring::Max),
    ("wired-and", Wiring::Min),
    ("wired-or", Wiring::Max),
    ("min", Wiring::Min),
    ("max", Wiring::Max),
];

impl FaultList {
    /// Reads bridges from a file with two nets on each line; `-` is standard input.
    ///
    /// `dominant` (the first net wins), `wired-min` or `wired-max` may follow. Without any, a pair has
    /// all of these, and dominance both ways. The [notes](Self::notes) name each pair that is left
    /// out because one of its nets depends on the other.
    pub fn read_bridges(path: impl AsRef<Path>, circuit: &Circuit) -> Result<Self> {
        Source::read(path.as_ref())?.parse(|text| parse(text, circuit))
    }

    /// Reads the text of such a file.
    pub fn parse_bridges(text: &str, circuit: &Circuit) -> Result<Self> {
        Source::of_text(text)?.parse(|text| parse(text, circuit))
    }
}

pub(super) fn parse(text: &str, circuit: &Circuit) -> Result<FaultList> {
    let (mut pairs, mut faults, mut seen) = (Vec::new(), Vec::new(), FxHashSet::default());
    words::each_line(text, |line| {
        let (nets, kinds) = match &words::split(line)?[..] {
            [] => return Ok(()),
            [a, b, kinds @ ..] => ([net_line(circuit, a)?, net_line(circuit, b)?], wirings(kinds)?),
            [only] => {
                return Err(Error::new(format!("`{only}` is bridged to no other net"))
                    .with_help("give two nets on each line, with a space between them"));
            }
        };
        let mut own: Vec<(Line, FaultKind)> = Vec::new();
        for (wiring, is_swapped) in kinds {
            let [a, b] = if is_swapped { [nets[1], nets[0]] } else { nets };
            let fault = bridge_to(circuit, [a, b], wiring)?;
            let key = if wiring == Wiring::Dominated { [a, b] } else { [a.min(b), a.max(b)] };
            own.extend(seen.insert((key, wiring)).then_some(fault));
        }
        if !own.is_empty() {
            pairs.push(nets);
            faults.push(own);
        }
        Ok(())
    })?;
    if pairs.is_empty() {
        return Err(Error::new("the file names no pairs of nets")
            .with_help("give two on each line, as in `n5 n7` or `n5 n7 wired-min`"));
    }
    let feedback = with_feedback(circuit, &pairs);
    let looped = pairs.iter().zip(&feedback).filter(|&(_, &has_feedback)| has_feedback);
    let names = |pair: &[Line; 2]| pair.map(|net| circuit.line_name(net)).join(" and ");
    let looped: Vec<_> = looped.map(|(pair, _)| names(pair)).collect();
    if looped.len() == pairs.len() {
        return Err(Error::new(format!("every pair has feedback, as {} have", looped[0]))
            .with_help("only nets of which neither depends on the other can be bridged"));
    }
    let kept = faults.into_iter().zip(feedback).filter(|&(_, has_feedback)| !has_feedback);
    let mut list = FaultList::of(circuit, kept.flat_map(|(own, _)| own));
    list.notes.extend((!looped.is_empty()).then(|| {
        format!("left out for feedback, {}: {}", counted(looped.len(), "pair"), looped.join("; "))
    }));
    Ok(list)
}

/// Each with whether its fault is named after the second net, as the victim of the first is.
fn wirings(kinds: &[Cow<str>]) -> Result<Vec<(Wiring, bool)>> {
    if kinds.is_empty() {
        let both_ways = [(Wiring::Dominated, true)].into_iter();
        return Ok(both_ways.chain(Wiring::ALL.map(|wiring| (wiring, false))).collect());
    }
    let wiring = |word: &Cow<str>| {
        let known = WORDS.iter().find(|(known, _)| known.eq_ignore_ascii_case(word));
        known.map(|&(_, wiring)| (wiring, wiring == Wiring::Dominated)).ok_or_else(|| {
            Error::new(format!("unknown kind of bridge `{word}`")).suggesting(
                word,
                WORDS.map(|(known, _)| known),
                "after the two nets, write dominant, wired-min, wired-max, or nothing for all",
            )
        })
    };
    kinds.iter().map(wiring).collect()
}
