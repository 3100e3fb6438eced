//! Structural search: packs faults into one pattern, and proves faults untestable.
//!
//! The search is that of PODEM and FAN (lead the effect to an output, then justify, guided by
//! testability measures) with the conflict learning of a SAT solver. It runs on the circuit's
//! thermometer planes, where a partial assignment is a range of values for each net, so one code
//! serves every radix. No formula is built, which is what makes a fault cost microseconds.
//!
//! It differs from those in two ways. It always holds a complete, simulated pattern, the *model*,
//! and justifies only what the model does not satisfy already. And a fault that is added pins inner
//! nodes, not inputs, so a later fault may change any input as long as those nodes keep their
//! values. One pattern thus takes more faults than a cube could.

mod analyse;
mod conditions;
mod cone;
mod decide;
mod hub;
mod learned;
mod literal;
mod model;
mod necessary;
mod network;
mod pack;
mod pool;
mod propagate;
mod require;
mod trail;

use analyse::{Activity, Analysis};
pub(crate) use conditions::Conditions;
use cone::Cone;
use decide::Frontier;
use hub::{HubInTheWay, HubValues};
use learned::Learned;
use literal::Lit;
use model::Model;
pub(crate) use network::Network;
pub(crate) use pack::Patience;
pub(crate) use pool::Solvers;
use trail::{Conflict, Reason, Trail};

use crate::circuit::Line;
use crate::fault::{Change, Fault};
use crate::queue::EventQueue;
use crate::stop::Stop;

const CONFLICTS_PER_RESTART: u32 = 32;

/// Steps of one search between two looks at the clock.
const WORK_PER_POLL: u64 = 8192;

/// How far one search may go.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) conflicts: u32,
    /// The size past which the fault's cone is cut short.
    pub(crate) cone: usize,
}

impl Limits {
    pub(crate) const NONE: Self = Self::whole_cone(u32::MAX);

    pub(crate) const fn whole_cone(conflicts: u32) -> Self {
        Self { conflicts, cone: usize::MAX }
    }
}

/// Whether a fault fits into the pattern, beside the faults added before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Fit {
    /// Proved: it cannot. If the pattern has no faults yet, the fault is untestable.
    Impossible,
    /// A limit was hit, or the run has to end.
    Unknown,
    Added,
}

/// The state of a pattern to which [`Solver::retract`] can return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark(usize);

/// One pattern in the making. Nothing carries over from one [`Self::start`] to the next.
pub(crate) struct Solver<'a> {
    network: &'a Network<'a>,
    trail: Trail,
    /// What holds under every pattern.
    constants: Mark,
    model: Model,
    cone: Cone,
    frontier: Frontier,
    learned: Learned,
    activity: Activity,
    analysis: Analysis,
    events: EventQueue,
    is_traced: Vec<bool>,
    /// True literals whose many fanouts have not been visited yet, and some that are true no more.
    deferred: Vec<Lit>,
    /// The same for hubs, of whose fanouts only the near ones have been.
    hubs: Vec<Lit>,
    hub_values: HubValues,
    work: u64,
    stop: Stop,
}

impl<'a> Solver<'a> {
    pub(crate) fn new(network: &'a Network<'a>, stop: &Stop) -> Self {
        let nodes = network.node_count();
        let mut solver = Self {
            network,
            trail: Trail::new(nodes),
            constants: Mark(0),
            model: Model::new(nodes),
            cone: Cone::new(nodes),
            frontier: Frontier::default(),
            learned: Learned::new(nodes),
            activity: Activity::new(nodes),
            analysis: Analysis::default(),
            events: EventQueue::new(nodes),
            is_traced: vec![false; nodes * Lit::PER_NODE / 2],
            deferred: Vec::new(),
            hubs: Vec::new(),
            hub_values: HubValues::Free,
            work: 0,
            stop: stop.clone(),
        };
        solver.pin(&[]);
        solver.imply_from_pinned_hubs();
        solver.frontier.clear();
        solver.constants = solver.mark();
        solver
    }

    /// Begins a pattern that has no faults yet. Inputs that no fault needs keep these values.
    pub(crate) fn start(&mut self, pattern: &[u8]) {
        self.work = 0;
        self.restart(pattern);
    }

    /// The same, but the work done so far still counts.
    pub(crate) fn restart(&mut self, pattern: &[u8]) {
        self.retract(self.constants);
        self.hubs.clear();
        self.model.load(self.network, pattern);
        self.charge(self.network.node_count() as u64 / 8);
    }

    pub(crate) fn charge(&mut self, work: u64) {
        self.work += work;
    }

    /// The pattern, which detects every fault added since the start.
    pub(crate) fn pattern(&self) -> Vec<u8> {
        self.model.pattern(self.network)
    }

    /// Steps done since the start: a measure of time that is the same on every machine.
    pub(crate) fn work(&self) -> u64 {
        self.work
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Forgets the faults added since `mark`. The pattern stays as it is.
    pub(crate) fn retract(&mut self, mark: Mark) {
        self.trail.truncate(mark.0);
    }

    /// A quick test that most faults fail once the pattern is full. Failing is a proof.
    pub(crate) fn may_fit(&self, fault: Fault) -> bool {
        fault.map.changes().iter().any(|&change| self.change_may_fit(fault.line, change))
    }

    fn change_may_fit(&self, line: Line, change: Change) -> bool {
        self.network.all_necessary(line, change, |literal| !self.trail.is_false(literal))
    }

    /// Changes the pattern so that it detects `fault` too. Otherwise it stays as it is.
    pub(crate) fn add(&mut self, fault: Fault, limits: Limits) -> Fit {
        if self.stop.is_due() {
            return Fit::Unknown;
        }
        let misfits = |change| {
            let mut count = 0;
            let may_fit = self.network.all_necessary(fault.line, change, |literal| {
                count += u32::from(!self.model.holds(literal));
                !self.trail.is_false(literal)
            });
            may_fit.then_some((count, change))
        };
        let mut changes: smallvec::SmallVec<[_; 8]> =
            fault.map.changes().iter().copied().filter_map(misfits).collect();
        changes.sort_by_key(|&(misfits, _)| misfits);
        let mut fit = Fit::Impossible;
        for (_, change) in changes {
            fit = fit.max(self.add_change(fault.line, change, limits));
            if fit == Fit::Added {
                break;
            }
        }
        fit
    }

    fn add_change(&mut self, line: Line, change: Change, limits: Limits) -> Fit {
        let before = self.mark();
        if self.assume_necessary(line, change).is_err() {
            self.end_search(before);
            return Fit::Impossible;
        }
        let (assumed, unvisited) = (self.mark(), self.deferred.clone());
        self.build_cone(line, change, limits.cone);
        let fit = self.search(limits.conflicts);
        if fit == Fit::Added {
            let output = self.observing_output().expect("the path ends at an output that differs");
            let required = self.requirements(output);
            self.end_search(assumed);
            // What the search drew from these has just been retracted.
            self.deferred = unvisited;
            self.model.keep_changes();
            self.pin(&required);
            return fit;
        }
        self.end_search(before);
        self.model.undo_changes();
        if self.cone.is_whole { fit } else { Fit::Unknown }
    }

    fn assume_necessary(&mut self, line: Line, change: Change) -> Result<(), Conflict> {
        let mut outcome = Ok(());
        self.network.all_necessary(line, change, |literal| {
            outcome = self.trail.imply(literal, Reason::Chosen);
            outcome.is_ok()
        });
        outcome.and_then(|()| self.propagate_locally())
    }

    fn search(&mut self, most_conflicts: u32) -> Fit {
        if self.frontier.is_satisfied() && self.observing_output().is_some() {
            return Fit::Added;
        }
        self.find_routes();
        if self.assume_path().is_err() {
            return Fit::Impossible;
        }
        let (mut conflicts, mut closed, mut polled) = (0, 0, self.work);
        loop {
            if self.work - polled >= WORK_PER_POLL {
                if self.stop.is_due() {
                    return Fit::Unknown;
                }
                polled = self.work;
            }
            // Each fanout of a hub is a search of its own, with as many conflicts.
            if std::mem::replace(&mut closed, self.cone.closed_in_all) < closed {
                conflicts = 0;
            }
            match self.propagate() {
                Ok(()) => match self.next_decision() {
                    Ok(Some(decision)) => self.trail.decide(decision),
                    Ok(None) => return Fit::Added,
                    Err(HubInTheWay) => {
                        self.hub_values = HubValues::InTheWay;
                        return Fit::Unknown;
                    }
                },
                Err(_) if self.trail.level() == 0 => return Fit::Impossible,
                Err(_) if conflicts == most_conflicts => return Fit::Unknown,
                Err(conflict) => {
                    self.learn_from(conflict);
                    conflicts += 1;
                    if conflicts % CONFLICTS_PER_RESTART == 0 {
                        self.backtrack(0);
                    }
                }
            }
        }
    }

    fn end_search(&mut self, keep: Mark) {
        self.retract(keep);
        self.cone.clear();
        self.deferred.retain(|&literal| self.trail.is_true(literal));
        self.hubs.retain(|&literal| self.trail.is_true(literal));
        self.frontier.clear();
        self.learned.clear();
        self.activity.clear();
    }

    /// Keeps literals that the model satisfies true from now on.
    fn pin(&mut self, literals: &[Lit]) {
        let assigned =
            literals.iter().try_for_each(|&literal| self.trail.imply(literal, Reason::Chosen));
        let outcome = assigned.and_then(|()| self.propagate());
        assert!(outcome.is_ok(), "what one pattern satisfies cannot conflict");
    }
}

#[cfg(test)]
mod tests;
