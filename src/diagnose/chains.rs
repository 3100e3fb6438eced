//! Faults on the scan path. Such a fault also spoils each digit that is shifted past it, so the
//! cells after it get other loads than the patterns give, and those before it show other responses.
//!
//! A fault that loses a digit keeps every cell before it from showing that digit. So it lies no
//! later than the first cell by which all digits have been seen, and most likely just there. The
//! links are tried from that one back, each fault with the loads and unloads that it would give.
//! This is the usual bound of chain diagnosis, taken to any radix.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::defect::Defect;
use super::diagnosis::{Candidate, Cause};
use super::evidence::Fit;
use crate::circuit::scan::{PinRole, Scan, ScanCell, ScanChain};
use crate::circuit::{Line, Net};
use crate::fault::FaultKind;
use crate::logic::{DONT_CARE, ValueSet};
use crate::scan::Propagation;
use crate::tuning::TUNING;
use crate::{Circuit, FaultList, FaultModel, Patterns, Result, simulate};

/// The patterns, the good circuit's responses and the observed ones.
pub(super) struct Run<'a> {
    pub(super) circuit: &'a Circuit,
    pub(super) faults: &'a FaultList,
    pub(super) patterns: &'a Patterns,
    pub(super) good: &'a Patterns,
    pub(super) observed: &'a Patterns,
}

/// One chain in a shift. Link `k` leads into cell `k`, and the last to the scan output.
struct Shifting<'a> {
    run: &'a Run<'a>,
    chain: &'a ScanChain,
    /// The circuit without constraints, and for each digit a pattern that has it all along the chain.
    free: &'a Circuit,
    shifts: Patterns,
    values: &'a Propagation<'a>,
    /// What starts each link, and the output that ends it.
    links: Vec<(Net, usize)>,
}

/// Stuck-at faults and listed maps on the scan path, best first. `wrong` counts the wrong values.
pub(super) fn candidates(run: &Run, scan: &Scan, wrong: usize) -> Result<Vec<Candidate>> {
    let free = &run.circuit.unconstrained().first_cycle();
    let (mut values, mut inputs) = (Propagation::new(free), vec![0; free.input_count()]);
    for pin in &scan.pins {
        if let (PinRole::Input(input), Some(value)) = (pin.role, pin.in_shift) {
            values.assign(Net(input as u32), value);
            inputs[input] = value;
        }
    }
    let mut chains: Vec<_> = scan.chains.iter().map(|chain| (run.wrong_in(chain), chain)).collect();
    chains.sort_by_key(|&(wrong, _)| Reverse(wrong));

    let mut groups = BTreeMap::<_, (Fit, Vec<Defect>)>::new();
    'search: for (_, chain) in chains.into_iter().take(TUNING.chain_diagnosis.chains) {
        let Some(shifting) = Shifting::of(run, scan, chain, free, &values, &inputs) else {
            continue;
        };
        for link in (0..=shifting.last_suspect()).rev().take(TUNING.chain_diagnosis.links) {
            let mut is_any_exact = false;
            for fault in shifting.faults_on(link) {
                let Some(seen) = shifting.responses(link, &fault)? else { continue };
                let (fit, seen) = run.fit(&seen);
                is_any_exact |= fit.mismatches(wrong) == 0;
                let key = (fit.mismatches(wrong), Reverse(fit.explained), seen);
                groups.entry(key).or_insert((fit, Vec::new())).1.push(vec![fault]);
            }
            // The links before one that fits may fit too, but not those before one that does not.
            if !is_any_exact && groups.keys().next().is_some_and(|key| key.0 == 0) {
                break 'search;
            }
        }
    }
    let groups = groups.into_values().filter(|(fit, _)| fit.explained > 0);
    let candidate = |(fit, defects)| Candidate::new(run.circuit, Cause::Chain, defects, fit, wrong);
    Ok(groups.map(candidate).collect())
}

impl Run<'_> {
    fn wrong_in(&self, chain: &ScanChain) -> usize {
        let outputs =
            || chain.cells.iter().map(|cell| self.circuit.next_state_output(cell.flip_flop));
        let rows = self.good.rows().zip(self.observed.rows());
        let wrong = |(good, seen): (&[u8], &[u8])| {
            outputs().filter(|&at| seen[at] != good[at] && seen[at] != DONT_CARE).count()
        };
        rows.map(wrong).sum()
    }

    /// How well these responses fit, and their values wherever one was observed.
    fn fit(&self, responses: &Patterns) -> (Fit, Vec<u8>) {
        let [own, good, observed] =
            [responses, self.good, self.observed].map(|it| it.rows().flatten());
        let (mut fit, mut values) = (Fit::default(), Vec::new());
        for ((&own, &good), &observed) in
            own.zip(good).zip(observed).filter(|it| *it.1 != DONT_CARE)
        {
            let agrees = own == observed || own == DONT_CARE;
            fit.explained += u32::from(agrees && good != observed);
            fit.spoiled += u32::from(!agrees && good == observed);
            values.push(own);
        }
        (fit, values)
    }
}

impl<'a> Shifting<'a> {
    /// `inputs` holds those that make the chains shift.
    fn of(
        run: &'a Run,
        scan: &Scan,
        chain: &'a ScanChain,
        free: &'a Circuit,
        values: &'a Propagation,
        inputs: &[u8],
    ) -> Option<Self> {
        let (PinRole::Input(input), PinRole::Output(output)) =
            (scan.pins[chain.input].role, scan.pins[chain.output].role)
        else {
            return None;
        };
        let state = |cell: &ScanCell| free.primary_inputs().len() + cell.flip_flop;
        let starts = [input].into_iter().chain(chain.cells.iter().map(state));
        let ends =
            chain.cells.iter().map(|cell| free.next_state_output(cell.flip_flop)).chain([output]);
        let links = starts.map(|input| Net(input as u32)).zip(ends).collect();
        let shift = |digit: u8| {
            let mut pattern = inputs.to_vec();
            pattern[input] = digit;
            chain.cells.iter().for_each(|cell| pattern[state(cell)] = cell.value_loaded(digit));
            pattern
        };
        let shifts = Patterns::from_rows(inputs.len(), (0..chain.radix() as u8).map(shift));
        Some(Self { run, chain, free, shifts, values, links })
    }

    fn last_suspect(&self) -> usize {
        let mut seen = ValueSet::EMPTY;
        let has_all = |(cell, &(_, output)): (&ScanCell, &(Net, usize))| {
            let digits = self.run.observed.rows().map(|row| cell.digit_loading(row[output]));
            seen =
                digits.filter(|&it| it != DONT_CARE).fold(seen, |all, it| all | ValueSet::only(it));
            seen.len() == self.chain.radix()
        };
        self.chain.cells.iter().zip(&self.links).position(has_all).unwrap_or(self.chain.cells.len())
    }

    fn faults_on(&self, link: usize) -> Vec<(Line, FaultKind)> {
        let (free, listed, (start, end)) = (self.free, self.run.faults, self.links[link]);
        let reaches = free.lines_reaching(|output| output == end);
        let is_on_path = |&line: &Line| {
            let root = self.values.follows(free.line_net(line)).map(|(root, _)| root);
            reaches[line.index()] && root == Some(start) && free.is_fault_site(line)
        };
        let stuck = free.lines().filter(is_on_path).flat_map(|line| {
            FaultModel::default().kinds(free.line_radix(line)).into_iter().map(move |it| (line, it))
        });
        let mut faults: Vec<_> = stuck.collect();
        for id in listed.ids().filter(|&id| is_on_path(&listed.line(id))) {
            let fault @ (line, _) = listed.entry(id);
            if fault.1.map(free.line_radix(line)).is_some() && !faults.contains(&fault) {
                faults.push(fault);
            }
        }
        faults
    }

    /// What a tester would see with a fault on this link, unless shifts do not pass through it.
    fn responses(&self, link: usize, fault: &(Line, FaultKind)) -> Result<Option<Patterns>> {
        let (Run { circuit, patterns, .. }, chain) = (self.run, self.chain);
        let faults = &FaultList::of(circuit, [fault.clone()]);
        let digit = |response: &[u8]| {
            let value = response[self.links[link].1];
            chain
                .cells
                .get(link)
                .map_or(chain.digit_behind(value), |cell| cell.digit_loading(value))
        };
        let shifted: Vec<_> =
            simulate(self.free, &self.shifts, Some(faults))?.rows().map(digit).collect();
        if shifted.iter().copied().eq(0..chain.radix() as u8) {
            return Ok(None);
        }
        let shift_past = |cell: &ScanCell, value: &mut u8| {
            let digit = shifted.get(usize::from(cell.digit_loading(*value)));
            *value = digit.map_or(DONT_CARE, |&digit| cell.value_loaded(digit));
        };
        let mut loads = patterns.zero_filled();
        for row in 0..loads.len() {
            for (cell, (state, _)) in chain.cells.iter().zip(&self.links[1..]).skip(link) {
                shift_past(cell, &mut loads.row_mut(row)[state.index()]);
            }
        }
        // A flip-flop that the user has set gets the spoilt load too.
        let mut responses = simulate(&circuit.with_free_flip_flops(), &loads, Some(faults))?;
        for row in 0..responses.len() {
            for (cell, &(_, output)) in chain.cells.iter().zip(&self.links).take(link) {
                shift_past(cell, &mut responses.row_mut(row)[output]);
            }
        }
        Ok(Some(responses))
    }
}
