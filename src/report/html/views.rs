//! The parts of a circuit that the page can draw: all of it, a cone for each net, or both.

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use super::gates::face_lines;
use super::layout::{Graph, Node, Placement};
use crate::circuit::{Circuit, Fanout, Net};

/// Up to so many nets and outputs the whole circuit is easy to follow, and no cones are drawn.
const FEW_NODES: usize = 40;

/// A circuit can be drawn whole up to so many nets and outputs, and so many wires through columns.
const MOST_NODES: usize = 140;
const MOST_PASSAGES: usize = 400;

/// A cone holds at most so many nets towards the inputs, and towards the outputs.
const BEHIND: Reach = Reach { nets: 8, gates_away: 2 };
const AHEAD: Reach = Reach { nets: 10, gates_away: 3 };

/// A cone shows at most so many outputs; only flip-flops can give its nets more.
const MOST_OUTPUTS: usize = 20;

/// Symbols grow with their pins up to a limit, beyond which the pins move together.
const PIN_PITCH: usize = 14;
const PINS_WITH_ROOM: usize = 16;
const GATE_HEIGHT: usize = 28;
const PORT_HEIGHT: usize = 18;
const FLIP_FLOP_HEIGHT: usize = 40;

/// A table that shows its rows has so much for each line, and so much more for its borders.
const FACE_LINE: usize = 10;
const FACE_MARGIN: usize = 6;

#[derive(Clone, Copy)]
struct Reach {
    nets: usize,
    gates_away: usize,
}

#[derive(Serialize)]
pub(super) struct View {
    /// Ascending. The nodes of the layout are these, and then the outputs.
    pub(super) nets: Vec<u32>,
    pub(super) outputs: Vec<u32>,
    /// An index in [`Drawings::layouts`].
    pub(super) layout: usize,
}

#[derive(Serialize)]
pub(super) struct Drawings {
    pub(super) whole: Option<View>,
    /// By net, or none.
    pub(super) cones: Vec<View>,
    /// Cones of the same shape share one.
    pub(super) layouts: Vec<Vec<Placement>>,
}

impl Drawings {
    pub(super) fn of(circuit: &Circuit) -> Self {
        let nodes = circuit.net_count() + circuit.output_count();
        let mut whole = (nodes <= MOST_NODES)
            .then(|| View::of(circuit, circuit.nets().collect(), usize::MAX))
            .filter(|view| view.graph(circuit).passages() <= MOST_PASSAGES);
        let mut cones = Vec::new();
        if whole.is_none() || nodes > FEW_NODES {
            cones.extend(
                circuit.nets().map(|net| View::of(circuit, cone(circuit, net), MOST_OUTPUTS)),
            );
        }
        let (mut graphs, mut known) = (Vec::new(), FxHashMap::default());
        for view in whole.iter_mut().chain(&mut cones) {
            view.layout = *known.entry(view.graph(circuit)).or_insert_with_key(|graph| {
                graphs.push(graph.clone());
                graphs.len() - 1
            });
        }
        Self { whole, cones, layouts: graphs.par_iter().map(Graph::lay_out).collect() }
    }
}

impl View {
    fn of(circuit: &Circuit, nets: Vec<Net>, most_outputs: usize) -> Self {
        let outputs = nets.iter().flat_map(|&net| {
            circuit.fanouts(net).iter().rev().map_while(|fanout| match *fanout {
                Fanout::Output(output) => Some(output),
                Fanout::Pin { .. } => None,
            })
        });
        let outputs = outputs.take(most_outputs).collect();
        Self { nets: nets.iter().map(|net| net.0).collect(), outputs, layout: 0 }
    }

    pub(super) fn graph(&self, circuit: &Circuit) -> Graph {
        let node = |height, fanins: &[Net]| {
            let mut sources: Vec<_> =
                fanins.iter().filter_map(|net| self.nets.binary_search(&net.0).ok()).collect();
            sources.sort_unstable();
            sources.dedup();
            Node { height, sources }
        };
        let end = |is_flip_flop| if is_flip_flop { FLIP_FLOP_HEIGHT } else { PORT_HEIGHT };
        let nets = self.nets.iter().map(|&net| match circuit.fanins(Net(net)) {
            _ if circuit.is_input(Net(net)) => {
                node(end(net as usize >= circuit.primary_inputs().len()), &[])
            }
            // A wide gate is in the cone of each of its inputs, so it is looked up from their side.
            fanins if fanins.len() > PINS_WITH_ROOM => {
                let nets = self.nets.iter().map(|&net| Net(net));
                let shown: Vec<_> =
                    nets.filter(|&source| circuit.feeds(source, Net(net))).collect();
                node(PIN_PITCH * PINS_WITH_ROOM, &shown)
            }
            fanins => {
                let face = FACE_LINE * face_lines(circuit.function(Net(net))) + FACE_MARGIN;
                node(GATE_HEIGHT.max(PIN_PITCH * fanins.len()).max(face), fanins)
            }
        });
        let outputs = self.outputs.iter().map(|&output| &circuit.outputs()[output as usize]);
        let outputs = outputs.map(|output| node(end(output.flip_flop.is_some()), &[output.net]));
        Graph(nets.chain(outputs).collect())
    }
}

/// The nets nearest to `centre` among those that it depends on and those that depend on it.
fn cone(circuit: &Circuit, centre: Net) -> Vec<Net> {
    let mut nets = nearest(centre, BEHIND, |net| circuit.fanins(net).iter().copied());
    nets.extend(&nearest(centre, AHEAD, |net| circuit.fanout_gates(net))[1..]);
    nets.sort_unstable();
    nets
}

/// `start`, and then the nets within reach, breadth first.
fn nearest<I: Iterator<Item = Net>>(start: Net, reach: Reach, next: impl Fn(Net) -> I) -> Vec<Net> {
    let (mut nets, mut inner) = (vec![start], 0);
    for _ in 0..reach.gates_away {
        let rim = nets[inner..].to_vec();
        inner = nets.len();
        for net in rim.into_iter().flat_map(&next) {
            if nets.len() > reach.nets {
                return nets;
            }
            if !nets.contains(&net) {
                nets.push(net);
            }
        }
    }
    nets
}
