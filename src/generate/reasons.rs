//! Says why each untestable fault is so.
//!
//! The proofs are made elsewhere. Here the netlist's structure sorts out the unused and the tied
//! faults. A second search, free of constraints, finds the blocked ones, and a third, with the pins
//! of black boxes open, those that lie behind one. With unsure levels, another finds those that
//! show only so. The rest are redundant.

use super::campaign::{Campaign, ClassStatus};
use super::second_search::search_again;
use crate::circuit::{Line, Net};
use crate::fault::{Effect, Fault, FaultId};
use crate::logic::ValueSet;
use crate::lowering::Lowering;
use crate::tuning::TUNING;
use crate::{Circuit, Result, UntestableReason};

/// The faults that `campaign` has proved untestable, ascending, each with its reason. One that the
/// end of the run keeps from being told is left out, and so is one that `is_exempt`.
pub(super) fn of(
    campaign: &Campaign,
    is_exempt: impl Fn(FaultId) -> bool,
) -> Result<Vec<(FaultId, UntestableReason)>> {
    let &Lowering { whole: circuit, whole_faults: faults, .. } = campaign.lowering;
    let untestable: Vec<_> =
        faults.ids().filter(|&id| campaign.prover(id).is_some() && !is_exempt(id)).collect();
    if untestable.is_empty() {
        return Ok(Vec::new());
    }
    let ties = Ties::of(circuit);
    let (is_used, is_open) = rayon::join(
        || circuit.lines_in_use(|_, _| true),
        || circuit.lines_in_use(|gate, pin| !ties.block(gate, pin)),
    );
    let (mut reasons, mut others) = (Vec::new(), Vec::new());
    for id in untestable {
        let fault = faults.get(id);
        let any_line = |is_so: &[bool]| fault.lines().iter().any(|line| is_so[line.index()]);
        if !any_line(&is_used) {
            reasons.push((id, UntestableReason::Unused));
        } else if ties.hide(fault) || !any_line(&is_open) {
            reasons.push((id, UntestableReason::Tied));
        } else {
            others.push(id);
        }
    }
    let searches = [
        (circuit.may_block_tests(), UntestableReason::Blocked),
        (circuit.has_black_boxes(), UntestableReason::BlackBox),
        (circuit.has_unsure_rows(), UntestableReason::Unsure),
    ];
    for (_, reason) in searches.into_iter().filter(|&(may_apply, _)| may_apply) {
        let [testable, untestable] = sort_by_obstacle(campaign, &others, reason)?;
        reasons.extend(testable.into_iter().map(|id| (id, reason)));
        others = untestable;
    }
    reasons.extend(others.into_iter().map(|id| (id, UntestableReason::Redundant)));
    reasons.sort_unstable_by_key(|&(id, _)| id);
    campaign.log.end("reasons", |_| {});
    Ok(reasons)
}

/// Those of `ids` that have a test once `obstacle` is gone, and those that still have none.
fn sort_by_obstacle(
    campaign: &Campaign,
    ids: &[FaultId],
    obstacle: UntestableReason,
) -> Result<[Vec<FaultId>; 2]> {
    if ids.is_empty() || campaign.stop.is_due() {
        return Ok(Default::default());
    }
    let &Lowering { whole, whole_faults, .. } = campaign.lowering;
    let (circuit, faults) =
        (&whole.unconstrained(), &whole_faults.select(whole, ids.iter().copied()));
    let lowering = match obstacle {
        UntestableReason::BlackBox => Lowering::with_open_boxes(circuit, faults)?,
        UntestableReason::Unsure => Lowering::with_unsure_levels_seen(circuit, faults)?,
        _ => Lowering::of(circuit, faults)?,
    };
    search_again(campaign, &lowering, |free| {
        let mut sorted = [Vec::new(), Vec::new()];
        for (own, &id) in faults.ids().zip(ids) {
            match free.status(own) {
                ClassStatus::Detected(_) => sorted[0].push(id),
                ClassStatus::Untestable(_) => sorted[1].push(id),
                ClassStatus::Open | ClassStatus::NotTargeted => {}
            }
        }
        sorted
    })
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

    /// Whether lines are fixed at values under which the fault does nothing.
    fn hide(&self, fault: Fault) -> bool {
        let fixed = |line: Line| self.values[self.circuit.line_net(line).index()];
        match fault.effect {
            Effect::Map(map) => fixed(fault.line).is_some_and(|value| map.apply(value) == value),
            // Such a fault does nothing anywhere.
            Effect::Table(guarded, _) if guarded.table.rows.is_empty() => false,
            Effect::Table(guarded, terminals) => guarded.table.rows.iter().all(|row| {
                let mut asked = terminals.iter().zip(&row.when);
                asked.any(|(&line, values)| fixed(line).is_some_and(|it| !values.contains(it)))
            }),
        }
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
