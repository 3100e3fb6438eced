//! Decides one claim, and writes its formula and proof if it holds.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::claims::Claim;
use super::cnf::Literal;
use super::index::{formula_file, proof_file};
use super::miter::Miter;
use super::verdict::{CheckedClaim, Verdict};
use crate::circuit::Circuit;
use crate::sat::solver::Solver;
use crate::stop::Stop;

const CLAUSES_BETWEEN_POLLS: u32 = 4096;

/// A witness longer than this is first tried in parts.
const SHORTEST_PREFIX: usize = 64;

pub(super) fn decide(
    circuit: &Circuit,
    claim: &Claim,
    folder: &Path,
    stop: &Stop,
) -> io::Result<CheckedClaim> {
    let names = Vec::from_iter(claim.faults.iter().map(|&id| claim.list.name(circuit, id)));
    let faults = claim.faults.iter().map(|&id| claim.list.get(id));
    let faults = Vec::from_iter(names.iter().map(String::as_str).zip(faults));
    let checked = |faults, verdict| CheckedClaim { name: claim.name.clone(), faults, verdict };
    let proof = folder.join(proof_file(&claim.name));

    // A long list that is no witness is refuted by its head, before its formula fills the memory.
    let prefixes = std::iter::successors(Some(SHORTEST_PREFIX), |length| Some(length * 4));
    for length in prefixes.take_while(|length| length * 4 <= faults.len()).chain([faults.len()]) {
        let Some(miter) = Miter::new(circuit, &faults[..length], stop) else { break };
        let mut solver = Solver::with_proof(&proof)?;
        let is_satisfiable = solve(&mut solver, &miter, stop);
        solver.close_proof()?;
        if is_satisfiable == Some(false) && length == faults.len() {
            let mut file = BufWriter::new(File::create(folder.join(formula_file(&claim.name)))?);
            miter.cnf.write(&mut file)?;
            file.flush()?;
            return Ok(checked(names, Verdict::Proved));
        }
        fs::remove_file(&proof)?;
        if is_satisfiable == Some(true) {
            let holds = |&literal: &Literal| solver.holds(literal);
            let detected = names.iter().zip(&miter.detected).filter(|(_, literal)| holds(literal));
            let detected = detected.take(2).map(|(name, _)| name.clone()).collect();
            let test =
                circuit.column_inputs().zip(miter.columns()).map(|(net, signal)| match signal {
                    Some(signal) => signal.iter().position(holds).expect("a net has a value") as u8,
                    None => circuit.held_at(net.index()).unwrap_or(0),
                });
            return Ok(checked(detected, Verdict::Refuted(test.collect())));
        }
    }
    Ok(checked(names, Verdict::Undecided))
}

/// Whether the formula has a solution; unknown if stopped.
fn solve(solver: &mut Solver, miter: &Miter, stop: &Stop) -> Option<bool> {
    let mut poll = stop.every(CLAUSES_BETWEEN_POLLS);
    for clause in miter.cnf.clauses() {
        if poll.is_due() {
            return None;
        }
        solver.add_clause(clause.iter().copied());
    }
    solver.solve(&[], None, stop)
}
