//! `--method sensitivity`: the procedure with which Dubrova, Gurov and Muzio close their paper.
//!
//! Equation (3) is solved for two values of each line, which detects all its stuck-at faults. A
//! conventional method takes the other faults, and the cover at the end of every run does the rest.

use rayon::prelude::*;

use crate::calculus::Equation;
use crate::circuit::Line;
use crate::fault::FaultId;
use crate::generate::Campaign;
use crate::logic::ValueSet;
use crate::pattern::Cube;
use crate::tuning::TUNING;
use crate::{Patterns, Result};

pub(super) fn run(campaign: &mut Campaign) -> Result<()> {
    let mut lines = campaign.faults.by_line().into_iter();
    while !campaign.stop.is_due() {
        let has_open_fault =
            |(_, ids): &(Line, Vec<FaultId>)| ids.iter().any(|&id| campaign.is_open(id));
        let round: Vec<_> =
            lines.by_ref().filter(has_open_fault).take(TUNING.named.lines_per_round).collect();
        if round.is_empty() {
            break;
        }
        let solve = |(line, ids): &(Line, Vec<FaultId>)| two_solutions(campaign, *line, ids);
        let in_time = round.par_iter().filter(|_| !campaign.stop.is_due());
        let cubes: Vec<_> = in_time.flat_map_iter(solve).collect();
        let rows = cubes.iter().map(|cube| cube.sample(&mut campaign.random));
        let patterns = Patterns::from_rows(campaign.circuit.input_count(), rows);
        campaign.add(&patterns, "sensitivity");
    }
    campaign.end_phase("sensitivity");
    super::auto::run(campaign)
}

/// Solutions for at most two values, each time for the one that most of the open faults change.
fn two_solutions(campaign: &Campaign, line: Line, faults: &[FaultId]) -> Vec<Cube> {
    let open = faults.iter().filter(|&&id| campaign.is_open(id));
    let mut changed: Vec<_> =
        open.map(|&id| campaign.faults.line_fault(id).map.changed()).collect();
    let mut untried = ValueSet::all(campaign.circuit.line_radix(line));
    let mut equation = Equation::new(campaign.circuit, line, &campaign.stop);
    let mut solutions = Vec::new();
    while solutions.len() < 2 {
        let yield_of = |value| (changed.iter().filter(|set| set.contains(value)).count(), value);
        let Some((1.., value)) = untried.iter().map(yield_of).max() else { break };
        untried = untried - ValueSet::only(value);
        if let Some(cube) = equation.solve(value, Some(TUNING.named.sensitivity_conflicts)) {
            changed.retain(|set| !set.contains(value));
            solutions.push(cube);
        }
    }
    solutions
}
