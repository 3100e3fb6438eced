//! Says why each untestable fault is so.
//!
//! The proofs are made elsewhere. Here the netlist's structure sorts out the unused and the tied
//! faults, and a second search, free of constraints, tells the blocked from the redundant.

use super::campaign::{Campaign, ClassStatus};
use super::{Effort, Method, Options, methods};
use crate::circuit::Net;
use crate::fault::{Fault, FaultId};
use crate::logic::ValueSet;
use crate::restriction::Restriction;
use crate::tuning::TUNING;
use crate::{Circuit, FaultList, Result, UntestableReason};

/// The faults that `campaign` has proved untestable, ascending, each with its reason. One that the
/// end of the run keeps from being told is left out.
pub(super) fn of(campaign: &Campaign) -> Result<Vec<(FaultId, UntestableReason)>> {
    let &Restriction { whole: circuit, whole_faults: faults, .. } = campaign.restriction;
    let untestable: Vec<_> = faults.ids().filter(|&id| campaign.prover(id).is_some()).collect();
    if untestable.is_empty() {
        return Ok(Vec::new());
    }
    let is_used = circuit.lines_reaching(|_| true, |_, _| true);
    let ties = Ties::of(circuit);
    let is_open = circuit.lines_reaching(|_| true, |gate, pin| !ties.block(gate, pin));
    let (mut reasons, mut others) = (Vec::new(), Vec::new());
    for id in untestable {
        let fault = faults.get(id);
        if !is_used[fault.line.index()] {
            reasons.push((id, UntestableReason::Unused));
        } else if ties.hide(fault) || !is_open[fault.line.index()] {
            reasons.push((id, UntestableReason::Tied));
        } else {
            others.push(id);
        }
    }
    if circuit.is_constrained() && !others.is_empty() {
        reasons.extend(without_constraints(campaign, &others)?);
    } else {
        reasons.extend(others.into_iter().map(|id| (id, UntestableReason::Redundant)));
    }
    reasons.sort_unstable_by_key(|&(id, _)| id);
    campaign.log.end("reasons", |_| {});
    Ok(reasons)
}

fn without_constraints(
    campaign: &Campaign,
    ids: &[FaultId],
) -> Result<Vec<(FaultId, UntestableReason)>> {
    if campaign.stop.is_due() {
        return Ok(Vec::new());
    }
    let &Restriction { whole, whole_faults: all, .. } = campaign.restriction;
    let faults =
        FaultList::of(whole, ids.iter().map(|&id| (all.get(id).line, all.kind(id).clone())));
    let options = Options { method: Method::Auto, effort: Effort::Fast, ..Options::default() };
    let unrestricted = Restriction::none(whole, &faults);
    let log = &campaign.log.inner();
    let mut free = Campaign::new(&unrestricted, &options, &campaign.stop, log);
    methods::run(&mut free)?;
    free.require_sound()?;
    let reason = |(own, &id): (FaultId, _)| match free.status(own) {
        ClassStatus::Detected(_) => Some((id, UntestableReason::Blocked)),
        ClassStatus::Untestable(_) => Some((id, UntestableReason::Redundant)),
        ClassStatus::Open | ClassStatus::NotTargeted => None,
    };
    Ok(faults.ids().zip(ids).filter_map(reason).collect())
}

/// The nets that constants fix.
struct Ties<'a> {
    circuit: &'a Circuit,
    values: Vec<Option<u8>>,
    /// By gate: whether one of its inputs is fixed.
    is_touched: Vec<bool>,
}

impl<'a> Ties<'a> {
    fn of(circuit: &'a Circuit) -> Self {
        let count = circuit.net_count();
        let mut ties = Self { circuit, values: vec![None; count], is_touched: vec![false; count] };
        for gate in circuit.gates() {
            let fanins = circuit.fanins(gate);
            if fanins.is_empty() || fanins.iter().any(|net| ties.values[net.index()].is_some()) {
                ties.is_touched[gate.index()] = true;
                ties.values[gate.index()] =
                    circuit.function(gate).eval_sets(&ties.inputs(gate)).single();
            }
        }
        ties
    }

    fn inputs(&self, gate: Net) -> Vec<ValueSet> {
        let set = |&net: &Net| {
            self.values[net.index()].map_or(ValueSet::all(self.circuit.radix(net)), ValueSet::only)
        };
        self.circuit.fanins(gate).iter().map(set).collect()
    }

    /// Whether the line is fixed at a value that the fault keeps.
    fn hide(&self, Fault { line, map }: Fault) -> bool {
        self.values[self.circuit.line_net(line).index()].is_some_and(|it| map.apply(it) == it)
    }

    /// Whether the fixed values on a gate's other pins leave this one no effect.
    fn block(&self, gate: Net, pin: usize) -> bool {
        let function = self.circuit.function(gate);
        if !self.is_touched[gate.index()] || function.inputs().len() > TUNING.reasons.pins {
            return false;
        }
        let mut sets = self.inputs(gate);
        sets[pin] = ValueSet::all(function.inputs()[pin]);
        if function.eval_sets(&sets).single().is_some() {
            return true;
        }
        // A multiplexer with a fixed select still varies, but not with this pin.
        let rows = sets.iter().try_fold(1_usize, |rows, set| rows.checked_mul(set.len()));
        if rows.is_none_or(|rows| rows > TUNING.reasons.rows) {
            return false;
        }
        let free = std::mem::replace(&mut sets[pin], ValueSet::only(0));
        let ignores_pin = |vector: &[u8]| {
            let mut fixed: Vec<_> = vector.iter().copied().map(ValueSet::only).collect();
            fixed[pin] = free;
            function.eval_sets(&fixed).single().map(drop).ok_or(())
        };
        ValueSet::each_vector(&sets, ignores_pin).is_ok()
    }
}
