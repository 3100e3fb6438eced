//! Tabu search for a large clique of independent faults, with the add and swap moves of Pullan and
//! Hoos (2006).
//!
//! A member *conflicts* with a vertex if the two are not independent. A vertex with no conflict is
//! added; failing that, one with a single conflict is swapped for that member; now and then any
//! vertex is forced in. A pair that is not decided yet counts as a conflict in the first search, and
//! is put to the proof in the second.

use fastrand::Rng;

use super::graph::{ByVertex, Graph, Vertex};
use crate::tuning::TUNING;

pub(super) struct Clique {
    pub(super) best: Vec<Vertex>,
    /// No clique is larger.
    ceiling: usize,
    members: Vec<Vertex>,
    /// For each vertex, how many members it counts as independent of.
    independent: ByVertex<u16>,
    /// For each vertex, how many members it is known to share a test with.
    compatible: ByVertex<u16>,
    /// The move from which each vertex may come in; never, for a member.
    free_from: ByVertex<usize>,
    moves: usize,
}

impl Clique {
    pub(super) fn new(graph: &Graph, known: Vec<Vertex>, ceiling: usize) -> Self {
        Self {
            best: known,
            ceiling: ceiling.min(graph.len()),
            members: Vec::new(),
            independent: vec![0; graph.len()].into(),
            compatible: vec![0; graph.len()].into(),
            free_from: vec![0; graph.len()].into(),
            moves: 0,
        }
    }

    /// Makes `moves` moves over the pairs that are proved already.
    pub(super) fn search_known(&mut self, graph: &Graph, moves: usize, random: &mut Rng) {
        let degrees: ByVertex<_> =
            self.free_from.indices().map(|vertex| graph.independent.degree(vertex)).collect();
        while self.moves < moves && self.best.len() < self.ceiling {
            let size = self.members.len() as u16;
            let first_climb = self.moves == self.members.len();
            let vertex = self.choose(random, |vertex| {
                let conflicts = size - self.independent[vertex];
                (conflicts <= 1).then(|| {
                    (conflicts, if first_climb { graph.len() - degrees[vertex] } else { 0 })
                })
            });
            self.enter(graph, vertex, random);
            if self.members.len() > self.best.len() {
                self.best.clone_from(&self.members);
            }
            if graph.is_due() && !first_climb {
                break;
            }
        }
    }

    /// Goes on from the best clique, until the graph has spent `steps`.
    pub(super) fn search_with_proofs(&mut self, graph: &mut Graph, steps: u64, random: &mut Rng) {
        self.members.clone_from(&self.best);
        self.free_from.raw.fill(0);
        self.members.iter().for_each(|&member| self.free_from[member] = usize::MAX);
        self.recount(graph);
        while graph.steps < steps && self.best.len() < self.ceiling && !graph.is_due() {
            let size = self.members.len() as u16;
            let vertex = self.choose(random, |vertex| {
                let conflicts = self.compatible[vertex];
                (conflicts <= 1)
                    .then(|| (conflicts, usize::from(size - self.independent[vertex] - conflicts)))
            });
            graph.steps += graph.len() as u64 / TUNING.bound.scanned_per_step + 1;
            if self.decide_pairs(graph, vertex) {
                self.enter(graph, vertex, random);
                if self.members.len() > self.best.len() {
                    self.confirm(graph);
                }
            }
            if graph.found.len() >= TUNING.bound.tests_per_simulation {
                let found = std::mem::take(&mut graph.found);
                graph.found = found.select([]);
                graph.note_compatible(&found);
                self.recount(graph);
            }
        }
    }

    /// The free vertex of least rank, or now and then any that is no member.
    fn choose(&self, random: &mut Rng, rank: impl Fn(Vertex) -> Option<(u16, usize)>) -> Vertex {
        let count = self.free_from.len();
        let start = random.usize(..count);
        let vertices = (start..count).chain(0..start).map(Vertex::new);
        let free = vertices.clone().filter(|&vertex| self.free_from[vertex] <= self.moves);
        let best =
            free.filter_map(|vertex| Some((rank(vertex)?, vertex))).min_by_key(|&(rank, _)| rank);
        match best {
            Some(((conflicts, _), vertex))
                if conflicts == 0 || !self.moves.is_multiple_of(TUNING.bound.plateau_moves) =>
            {
                vertex
            }
            _ => vertices
                .clone()
                .find(|&vertex| self.free_from[vertex] != usize::MAX)
                .expect("the clique is below its ceiling"),
        }
    }

    /// Decides the open pairs of `vertex` and the members. False as soon as one is a new conflict,
    /// since another vertex may be the better choice then.
    fn decide_pairs(&mut self, graph: &mut Graph, vertex: Vertex) -> bool {
        if self.compatible[vertex] > 1 {
            return true;
        }
        for &member in &self.members {
            if graph.independent.has(vertex, member) || graph.compatible.has(vertex, member) {
                continue;
            }
            if !graph.decide(vertex, member) {
                self.compatible[vertex] += 1;
                return false;
            }
            self.independent[vertex] += 1;
        }
        true
    }

    /// Adds a vertex, and removes the members that it does not count as independent of.
    fn enter(&mut self, graph: &Graph, vertex: Vertex, random: &mut Rng) {
        self.moves += 1;
        let conflicts: Vec<_> = self
            .members
            .extract_if(.., |&mut member| !graph.independent.has(vertex, member))
            .collect();
        let [shortest, longest] = TUNING.bound.tabu_moves;
        for member in conflicts {
            self.free_from[member] = self.moves + random.usize(shortest..longest);
            self.count(graph, member, -1);
        }
        self.members.push(vertex);
        self.free_from[vertex] = usize::MAX;
        self.count(graph, vertex, 1);
    }

    /// The members become the best clique if all their pairs can be proved. Otherwise one leaves.
    fn confirm(&mut self, graph: &mut Graph) {
        let is_refuted = |&at: &usize| {
            !self.members[..at].iter().all(|&earlier| graph.confirm(earlier, self.members[at]))
        };
        match (0..self.members.len()).rfind(is_refuted) {
            None => self.best.clone_from(&self.members),
            Some(at) => {
                self.free_from[self.members.remove(at)] = self.moves;
                self.recount(graph);
            }
        }
    }

    fn count(&mut self, graph: &Graph, member: Vertex, step: i16) {
        for (counts, pairs) in
            [(&mut self.independent, &graph.independent), (&mut self.compatible, &graph.compatible)]
        {
            pairs
                .neighbours(member)
                .for_each(|vertex| counts[vertex] = counts[vertex].wrapping_add_signed(step));
        }
    }

    fn recount(&mut self, graph: &mut Graph) {
        self.independent.raw.fill(0);
        self.compatible.raw.fill(0);
        self.members.clone().into_iter().for_each(|member| self.count(graph, member, 1));
        graph.steps += (self.members.len() * graph.len() / TUNING.bound.recounted_per_step) as u64;
    }
}
