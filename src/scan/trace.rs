//! Follows each flip-flop back to a scan input, and picks the chains that reach an output.
//!
//! In a shift all clocks pulse together. A flip-flop that stores as the pulse ends would see the
//! new value of one that stores as it begins, so a chain cannot pass from the second to the first.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::mode::{Domain, Link, Mode, Settings, Source};
use crate::circuit::schematic::Use;

/// Why a flip-flop cannot be shifted into.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Problem {
    Clock,
    Reset,
    Constant(u8),
    Logic,
    Holds,
    Ring,
    /// With the element that changes first.
    Race(usize),
    Latch(usize),
    /// It can, but nothing takes its value on.
    Unobserved,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Chain {
    pub(super) input: usize,
    pub(super) output: usize,
    /// From the input on.
    pub(super) cells: Vec<usize>,
}

pub(super) struct Trace {
    /// By their inputs.
    pub(super) chains: Vec<Chain>,
    /// Where each run of scan flip-flops that is in no chain breaks.
    pub(super) breaks: BTreeSet<(usize, Problem)>,
}

pub(super) struct Tracer<'a> {
    pub(super) mode: &'a Mode<'a>,
    pub(super) rests: &'a Settings,
    /// By element: the enables choose what it stores.
    pub(super) is_scan_cell: &'a [bool],
    /// By pin.
    pub(super) hints: &'a [u8],
    /// The only pins at which chains may start, and end, where the user has named some.
    pub(super) named: &'a [Vec<usize>; 2],
}

/// The way back from a flip-flop to a pin.
#[derive(Clone, Copy)]
struct Path {
    input: usize,
    before: Option<usize>,
    length: usize,
    scan_cells: usize,
}

type Outcome = Result<Path, (usize, Problem)>;

impl Tracer<'_> {
    pub(super) fn run(&self) -> Trace {
        let (logic, paths) = (self.mode.logic, self.paths());
        let is_named = |side: usize, pin| self.named[side].contains(&pin);
        let may_use = |side: usize, pin| self.named[side].is_empty() || is_named(side, pin);
        let end = |(output, net)| {
            let link = self.mode.link(net).filter(|link| self.check(link, false).is_ok())?;
            let Source::Element(last) = link.source else { return None };
            let path = paths[last]?.ok()?;
            let is_wanted = path.scan_cells > 0 || is_named(0, path.input) || is_named(1, output);
            (is_wanted && may_use(0, path.input) && may_use(1, output))
                .then_some((output, last, path))
        };
        let mut ends: Vec<_> = logic.pins_used_as(Use::Output).filter_map(end).collect();
        ends.sort_by_key(|&(output, _, it)| {
            Reverse((it.scan_cells, self.hints[output], it.length))
        });

        let (mut chains, mut is_chained) = (Vec::<Chain>::new(), vec![false; paths.len()]);
        for (output, last, Path { input, .. }) in ends {
            if chains.iter().all(|chain| chain.input != input) {
                let before = |&cell: &usize| paths[cell]?.ok()?.before;
                let mut cells: Vec<_> = std::iter::successors(Some(last), before).collect();
                cells.reverse();
                cells.iter().for_each(|&cell| is_chained[cell] = true);
                chains.push(Chain { input, output, cells });
            }
        }
        chains.sort_by_key(|chain| chain.input);
        Trace { chains, breaks: self.breaks(&paths, &is_chained) }
    }

    /// A run that nothing feeds breaks at its head. Only if there is none is the loose end of
    /// another to blame, since each break in a chain leaves one of both.
    fn breaks(&self, paths: &[Option<Outcome>], is_chained: &[bool]) -> BTreeSet<(usize, Problem)> {
        let left: Vec<_> = (0..paths.len())
            .filter(|&at| self.is_scan_cell[at] && !is_chained[at])
            .filter_map(|at| Some((at, paths[at]?)))
            .collect();
        let heads: BTreeSet<_> = left.iter().filter_map(|(_, path)| path.err()).collect();
        if !heads.is_empty() {
            return heads;
        }
        let passed_on: BTreeSet<_> = left.iter().filter_map(|it| it.1.ok()?.before).collect();
        let ends = left.iter().filter(|(at, _)| !passed_on.contains(at));
        ends.map(|&(at, _)| (at, Problem::Unobserved)).collect()
    }

    /// By element. Only a flip-flop has one.
    fn paths(&self) -> Vec<Option<Outcome>> {
        let mut paths: Vec<Option<Outcome>> = vec![None; self.mode.logic.elements.len()];
        for (start, _) in self.mode.logic.flip_flops() {
            let (mut waiting, mut at) = (Vec::new(), start);
            let mut outcome = loop {
                if let Some(known) = paths[at] {
                    break known.map(|path| Path { before: Some(at), ..path });
                }
                // This is what it finds if the way leads back here.
                paths[at] = Some(Err((at, Problem::Ring)));
                waiting.push(at);
                match self.source(at) {
                    Ok(Source::Element(before)) => at = before,
                    Ok(Source::Pin(input)) => {
                        break Ok(Path { input, before: None, length: 0, scan_cells: 0 });
                    }
                    Err(problem) => break Err((at, problem)),
                }
            };
            for at in waiting.into_iter().rev() {
                let own = outcome.map(|path| Path {
                    length: path.length + 1,
                    scan_cells: path.scan_cells + usize::from(self.is_scan_cell[at]),
                    ..path
                });
                (paths[at], outcome) = (Some(own), own.map(|it| Path { before: Some(at), ..it }));
            }
        }
        paths
    }

    /// What a flip-flop takes its value from in a shift.
    fn source(&self, at: usize) -> Result<Source, Problem> {
        let (mode, flip_flop) = (self.mode, &self.mode.logic.elements[at]);
        let domain = mode.domain(flip_flop).ok_or(Problem::Clock)?;
        if !mode.is_never_reset(flip_flop) {
            return Err(Problem::Reset);
        }
        let constant = mode.values.constant(flip_flop.data);
        let link =
            mode.link(flip_flop.data).ok_or(constant.map_or(Problem::Logic, Problem::Constant))?;
        if link.source == Source::Element(at) {
            return Err(Problem::Holds);
        }
        self.check(&link, domain.is_trailing(self.rests)).map(|()| link.source)
    }

    /// Whether the value from before the pulse still stands at the end of `link` when it is taken.
    /// A lockup latch must be open until then, and so closes just as it is taken.
    fn check(&self, link: &Link, is_taken_late: bool) -> Result<(), Problem> {
        let elements = &self.mode.logic.elements;
        let is_open_at_rest = |domain: Domain| domain.is_trailing(self.rests);
        for &at in &link.latches {
            let latch = &elements[at];
            let fits =
                self.mode.domain(latch).is_some_and(|it| is_open_at_rest(it) != is_taken_late);
            if !(fits || self.mode.is_always_open(latch)) || !self.mode.is_never_reset(latch) {
                return Err(Problem::Latch(at));
            }
        }
        match link.source {
            Source::Element(before) if is_taken_late => {
                let is_early = |domain: Domain| !domain.is_trailing(self.rests);
                let races = self.mode.domain(&elements[before]).is_some_and(is_early);
                if races { Err(Problem::Race(before)) } else { Ok(()) }
            }
            _ => Ok(()),
        }
    }
}

impl Trace {
    pub(super) fn cells(&self) -> impl Iterator<Item = usize> {
        self.chains.iter().flat_map(|chain| chain.cells.iter().copied())
    }
}
