//! The state of the structural solver. Each step of the search has a file of its own.

use super::Network;
use super::activity::Activity;
use super::cone::Cone;
use super::facts::{Facts, SharedFacts};
use super::frontier::Frontier;
use super::learned::Learned;
use super::literal::Lit;
use super::model::Model;
use super::output_groups::OutputGroups;
use super::trail::Trail;
use crate::engine::{Pool, Work};
use crate::queue::EventQueue;
use crate::stop::Stop;

/// One pattern in the making.
pub(crate) struct Solver<'a> {
    pub(super) network: &'a Network<'a>,
    /// Between two searches, it holds what the faults so far have pinned.
    pub(super) trail: Trail,
    /// The part of the trail that holds under every pattern.
    pub(super) constants: Mark,
    pub(super) model: Model,
    pub(super) cone: Cone,
    pub(super) frontier: Frontier,
    /// The clauses that speak of the fault in hand.
    pub(super) learned: Learned,
    /// Those that hold under every pattern: the shared ones, and those learned since the start.
    pub(super) lemmas: Learned,
    pub(super) facts: SharedFacts,
    /// How many of the shared constants are on the trail. None if others are there too.
    pub(super) shared_constants: Option<usize>,
    /// What has been learned about the good circuit since the start.
    pub(super) findings: Facts,
    /// Whether a fault that fits pins what it needs.
    pub(super) keeps_faults: bool,
    pub(super) activity: Activity,
    pub(super) analysis: Analysis,
    /// Forward implication keeps to the gates that reach these.
    pub(super) relevant: OutputGroups,
    pub(super) events: EventQueue,
    /// By variable; all false between two walks back through the model.
    pub(super) is_traced: Vec<bool>,
    /// True literals whose many fanouts have not been visited yet, and some that are true no more.
    pub(super) deferred: Vec<Lit>,
    /// The same for nodes of high fanout, where only the near fanouts have been visited.
    pub(super) partly_visited: Vec<Lit>,
    pub(super) high_fanout_values: HighFanoutValues,
    pub(super) work: Work,
    pub(super) stop: Stop,
}

pub(crate) type Solvers<'a> = Pool<'a, Solver<'a>>;

/// The state of a pattern to which [`Solver::retract`] can return.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mark(pub(super) usize);

/// The buffers of conflict analysis, kept to spare allocations.
#[derive(Default)]
pub(super) struct Analysis {
    /// By index on the trail, counted from the first decision: whether it has been in the clause.
    pub(super) is_seen: Vec<bool>,
    /// The antecedents of the literal in hand.
    pub(super) antecedents: Vec<Lit>,
    /// The literals of the clause that belong to earlier decision levels.
    pub(super) clause: Vec<Lit>,
    /// Whether only clauses of the good circuit have taken part.
    pub(super) is_general: bool,
    /// If so, the literals of level 0 that the clause leaves out, other than constants.
    pub(super) assumed: Vec<Lit>,
}

/// Whether a search may change what the model has on a node of high fanout.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum HighFanoutValues {
    Free,
    Frozen,
    /// Frozen, and a search has given up for that reason.
    Blocking,
}

/// A repair of the model would have changed a frozen node.
pub(super) struct Blocked;

impl<'a> Solver<'a> {
    pub(crate) fn new(network: &'a Network<'a>, stop: &Stop) -> Self {
        Self::knowing(network, &SharedFacts::default(), stop)
    }

    /// One that starts each pattern from `facts` as they are by then.
    pub(crate) fn knowing(network: &'a Network<'a>, facts: &SharedFacts, stop: &Stop) -> Self {
        let nodes = network.node_count();
        Self {
            network,
            trail: Trail::new(nodes),
            constants: Mark(0),
            model: Model::new(nodes),
            cone: Cone::new(nodes),
            frontier: Frontier::default(),
            learned: Learned::new(nodes),
            lemmas: Learned::new(nodes),
            facts: facts.clone(),
            shared_constants: None,
            findings: Facts::default(),
            keeps_faults: true,
            activity: Activity::new(nodes, network.thresholds.activity_increment),
            analysis: Analysis::default(),
            relevant: OutputGroups::ALL,
            events: EventQueue::new(nodes),
            is_traced: vec![false; nodes * Lit::PER_NODE / 2],
            deferred: Vec::new(),
            partly_visited: Vec::new(),
            high_fanout_values: HighFanoutValues::Free,
            work: Work::default(),
            stop: stop.clone(),
        }
    }

    /// The pattern, which detects every fault added since the start.
    pub(crate) fn pattern(&self) -> Vec<u8> {
        self.model.pattern(self.network)
    }

    pub(crate) fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Forgets the faults added since `mark`. The pattern stays as it is.
    pub(crate) fn retract(&mut self, mark: Mark) {
        self.trail.truncate(mark.0);
    }
}
