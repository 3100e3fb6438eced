//! Lays out the nodes of a drawing in columns, so that signals run from left to right.
//!
//! 1. Each node gets a column: the last one before its first fanout.
//! 2. A wire gets a dummy node, called a passage, in each column that it passes. All the fanouts
//!    beyond share it, so the branches of a net leave one trunk.
//! 3. `rust-sugiyama` orders each column to reduce crossings, and finds the coordinates.
//!
//! The crate could add the dummy nodes itself, but would not say where it put them.
//!
//! Source: Sugiyama, Tagawa and Toda, "Methods for Visual Understanding of Hierarchical System
//! Structures", 1981.

use rust_sugiyama::configure::Config;

/// Room for a name under each symbol, and as much again above it for a value. The second line of
/// a long name takes the spacing too.
const CAPTION: f64 = 30.0;

/// The least distance between wires.
const SPACING: f64 = 10.0;

/// Each node follows its sources.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Graph(pub(super) Vec<Node>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Node {
    pub(super) height: usize,
    pub(super) sources: Vec<usize>,
}

/// A node's column, height and y, and then the y of its wire in each column that it passes.
pub(super) type Placement = Vec<usize>;

/// A node's column, and the number of columns that its wire passes.
type Span = (usize, usize);

impl Graph {
    pub(super) fn passages(&self) -> usize {
        self.spans().iter().map(|&(_, passes)| passes).sum()
    }

    /// A node starts in the column after its last source, and then moves right to the column before
    /// its first fanout.
    fn spans(&self) -> Vec<Span> {
        let mut columns: Vec<usize> = Vec::new();
        for node in &self.0 {
            columns.push(node.sources.iter().map(|&source| columns[source] + 1).max().unwrap_or(0));
        }
        let (mut spans, mut fanouts) = (vec![(0, 0); self.0.len()], vec![None; self.0.len()]);
        for (index, node) in self.0.iter().enumerate().rev() {
            let (column, passes) = fanouts[index]
                .map_or((columns[index], 0), |(first, last)| (first - 1, last - first));
            spans[index] = (column, passes);
            for &source in &node.sources {
                let (first, last) = fanouts[source].unwrap_or((column, column));
                fanouts[source] = Some((column.min(first), column.max(last)));
            }
        }
        spans
    }

    pub(super) fn lay_out(&self) -> Vec<Placement> {
        let spans = self.spans();
        // Each node is followed by its passages.
        let (mut firsts, mut heights, mut edges) = (Vec::<usize>::new(), Vec::new(), Vec::new());
        for (node, &(column, passes)) in self.0.iter().zip(&spans) {
            let first = heights.len();
            let arriving = node
                .sources
                .iter()
                .map(|&source| (firsts[source] + column - spans[source].0 - 1, first));
            let onward = (first..first + passes).map(|vertex| (vertex, vertex + 1));
            edges.extend(arriving.chain(onward).map(|(from, to)| (from as u32, to as u32)));
            heights.push(node.height as f64 + CAPTION);
            heights.resize(first + 1 + passes, 0.0);
            firsts.push(first);
        }
        let ys = arrange(&heights, &edges);
        let placement = |((node, (column, passes)), first): ((&Node, Span), usize)| {
            [&[column, node.height], &ys[first..=first + passes]].concat()
        };
        self.0.iter().zip(spans).zip(firsts).map(placement).collect()
    }
}

/// The y of each vertex. Parts that no edge joins are set one below the other.
fn arrange(heights: &[f64], edges: &[(u32, u32)]) -> Vec<usize> {
    // The library's layers are rows, so its widths are heights here.
    let vertices: Vec<_> =
        (0..).zip(heights).map(|(vertex, &height)| (vertex, (height, 1.0))).collect();
    let config = Config { vertex_spacing: SPACING, ..Config::default() };
    let (mut ys, mut floor) = (vec![0; heights.len()], 0.0);
    for (part, ..) in rust_sugiyama::from_vertices_and_edges(&vertices, edges, &config) {
        let borders =
            |side: f64| part.iter().map(move |&(vertex, (y, _))| y + side * heights[vertex] / 2.0);
        let shift = floor - borders(-1.0).fold(f64::INFINITY, f64::min);
        part.iter().for_each(|&(vertex, (y, _))| ys[vertex] = (y + shift).round() as usize);
        floor = shift + borders(1.0).fold(0.0, f64::max) + SPACING;
    }
    ys
}
