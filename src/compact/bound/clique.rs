//! Tabu search for many faults of which no two share a test.
//!
//! A vertex with no rival among the members is added; failing that, one with a single rival takes
//! its place; now and then any vertex is forced in. A pair that is not decided yet counts as
//! rivals in the first search, and is put to the proof in the second.

use fastrand::Rng;

use super::graph::Graph;
use crate::bits::ones;

/// Moves for which a vertex that has left may not come back.
const TABU: std::ops::Range<usize> = 5..15;

/// Moves between two forced ones.
const PLATEAU: usize = 60;

pub(super) struct Clique {
    pub(super) best: Vec<usize>,
    /// No clique is larger.
    ceiling: usize,
    members: Vec<usize>,
    /// For each vertex, how many members it is proved to share no test with.
    apart: Vec<u16>,
    /// For each vertex, how many members it is known to share a test with.
    together: Vec<u16>,
    /// The move from which each vertex may come in; never, for a member.
    free_from: Vec<usize>,
    moves: usize,
}

impl Clique {
    pub(super) fn new(graph: &Graph, known: Vec<usize>, ceiling: usize) -> Self {
        Self {
            best: known,
            ceiling: ceiling.min(graph.len()),
            members: Vec::new(),
            apart: vec![0; graph.len()],
            together: vec![0; graph.len()],
            free_from: vec![0; graph.len()],
            moves: 0,
        }
    }

    /// Makes `moves` moves over the pairs that are proved already.
    pub(super) fn search_known(&mut self, graph: &Graph, moves: usize, random: &mut Rng) {
        let degrees: Vec<_> =
            (0..graph.len()).map(|vertex| graph.apart.count_ones(vertex)).collect();
        while self.moves < moves && self.best.len() < self.ceiling {
            let size = self.members.len() as u16;
            let first_climb = self.moves == self.members.len();
            let vertex = self.choose(random, |vertex| {
                let rivals = size - self.apart[vertex];
                (rivals <= 1)
                    .then(|| (rivals, if first_climb { graph.len() - degrees[vertex] } else { 0 }))
            });
            self.enter(graph, vertex, random);
            if graph.is_due() && !first_climb {
                break;
            }
        }
    }

    /// Goes on from the best clique, until the graph has spent `work` steps.
    pub(super) fn search_with_proofs(&mut self, graph: &mut Graph, work: u64, random: &mut Rng) {
        self.members.clone_from(&self.best);
        self.free_from.fill(0);
        self.members.iter().for_each(|&member| self.free_from[member] = usize::MAX);
        self.recount(graph);
        while graph.work < work && self.best.len() < self.ceiling && !graph.is_due() {
            let size = self.members.len() as u16;
            let vertex = self.choose(random, |vertex| {
                let rivals = self.together[vertex];
                (rivals <= 1).then(|| (rivals, usize::from(size - self.apart[vertex] - rivals)))
            });
            graph.work += graph.len() as u64 / 4 + 1;
            if self.decide_pairs(graph, vertex) {
                self.enter(graph, vertex, random);
            }
            if graph.found.len() >= 16 {
                let found = std::mem::take(&mut graph.found);
                graph.found = found.select([]);
                graph.note_shared_tests(&found);
                self.recount(graph);
            }
        }
    }

    /// The free vertex of least rank, or now and then any that is no member.
    fn choose(&self, random: &mut Rng, rank: impl Fn(usize) -> Option<(u16, usize)>) -> usize {
        let count = self.free_from.len();
        let start = random.usize(..count);
        let vertices = (start..count).chain(0..start);
        let free = vertices.clone().filter(|&vertex| self.free_from[vertex] <= self.moves);
        let best =
            free.filter_map(|vertex| Some((rank(vertex)?, vertex))).min_by_key(|&(rank, _)| rank);
        match best {
            Some(((rivals, _), vertex)) if rivals == 0 || !self.moves.is_multiple_of(PLATEAU) => {
                vertex
            }
            _ => vertices
                .clone()
                .find(|&vertex| self.free_from[vertex] != usize::MAX)
                .expect("the clique is below its ceiling"),
        }
    }

    /// Decides the open pairs of `vertex` and the members. False as soon as one is a new rival,
    /// since another vertex may be the better choice then.
    fn decide_pairs(&mut self, graph: &mut Graph, vertex: usize) -> bool {
        if self.together[vertex] > 1 {
            return true;
        }
        for &member in &self.members {
            if graph.apart.get(vertex, member) || graph.together.get(vertex, member) {
                continue;
            }
            if !graph.prove_apart(vertex, member) {
                self.together[vertex] += 1;
                return false;
            }
            self.apart[vertex] += 1;
        }
        true
    }

    /// Adds a vertex, and removes the members that it is not proved apart from.
    fn enter(&mut self, graph: &Graph, vertex: usize, random: &mut Rng) {
        self.moves += 1;
        let rivals: Vec<_> =
            self.members.extract_if(.., |&mut member| !graph.apart.get(vertex, member)).collect();
        for rival in rivals {
            self.free_from[rival] = self.moves + random.usize(TABU);
            self.count(graph, rival, -1);
        }
        self.members.push(vertex);
        self.free_from[vertex] = usize::MAX;
        self.count(graph, vertex, 1);
        if self.members.len() > self.best.len() {
            self.best.clone_from(&self.members);
        }
    }

    fn count(&mut self, graph: &Graph, member: usize, step: i16) {
        for (counts, matrix) in
            [(&mut self.apart, &graph.apart), (&mut self.together, &graph.together)]
        {
            ones(matrix.row(member).iter().copied())
                .for_each(|vertex| counts[vertex] = counts[vertex].wrapping_add_signed(step));
        }
    }

    fn recount(&mut self, graph: &mut Graph) {
        self.apart.fill(0);
        self.together.fill(0);
        self.members.clone().into_iter().for_each(|member| self.count(graph, member, 1));
        graph.work += (self.members.len() * graph.len() / 16) as u64;
    }
}
