//! Stages that are tested as one: a stage of a design, or all those of a library cell.

use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::netlist::{Netlist, Node};
use super::partition::{PlacedStage, partition};
use super::stage::{Defect, Drive, Stage};
use crate::logic::{DONT_CARE, FaultTable, MAX_TABLE_ROWS, Radix, ValueSet, Vectors};
use crate::{Error, Result};

/// [`DONT_CARE`] is an unsure level.
pub(super) type Levels = SmallVec<[u8; 16]>;

#[derive(Debug)]
pub(crate) struct Cell {
    pub(super) radix: Radix,
    inputs: Vec<Node>,
    outputs: Vec<Node>,
    /// By node: the level of a rail, and else none.
    initial: Levels,
    /// In the order of the signal, each with the nodes of its inputs and of its outputs.
    stages: Vec<(Stage, Vec<Node>, Vec<Node>)>,
    /// By transistor: its stage, and its switch there.
    pub(super) places: Vec<(usize, usize)>,
    /// By row, the good cell's nodes.
    pub(super) good: Vec<Levels>,
    /// By kind of defect and by transistor. They are made when first asked for.
    pub(super) tables: [OnceLock<Vec<Arc<FaultTable>>>; 2],
}

/// A defect in a cell.
#[derive(Clone, Copy)]
pub(super) struct Defective<'a> {
    pub(super) transistor: usize,
    pub(super) defect: Defect,
    /// The levels that the outputs of its stage can keep from the cycle before. Empty for none.
    pub(super) held: &'a [u8],
}

pub(super) struct Response {
    pub(super) nodes: Levels,
    /// Some stage surely has a strong path between two levels.
    pub(super) has_contention: bool,
}

impl Cell {
    pub(crate) fn of_stage(stage: &Stage) -> Self {
        let nodes = stage.input_count + stage.outputs.len();
        let (inputs, outputs) =
            (Vec::from_iter(0..stage.input_count), Vec::from_iter(stage.input_count..nodes));
        Self {
            radix: stage.radix,
            initial: Levels::from_elem(DONT_CARE, nodes),
            stages: vec![(stage.clone(), inputs.clone(), outputs.clone())],
            inputs,
            outputs,
            places: (0..stage.switches.len()).map(|switch| (0, switch)).collect(),
            good: Vec::new(),
            tables: Default::default(),
        }
        .tabulated()
    }

    pub(crate) fn of_netlist(netlist: &Netlist) -> Result<Self> {
        // An open's table is over the inputs of two cycles.
        let most = MAX_TABLE_ROWS.ilog(netlist.radix.count()) as usize / 2;
        if netlist.inputs.len() > most {
            return Err(Error::new(format!("it has more than {most} inputs")));
        }
        let mut initial = Levels::from_elem(DONT_CARE, netlist.nodes.len());
        netlist.rails.iter().for_each(|&(node, level)| initial[node] = level);
        let (mut stages, mut places) = (Vec::new(), vec![(0, 0); netlist.transistors.len()]);
        for PlacedStage { stage, inputs, outputs, transistors } in partition(netlist)? {
            (0..).zip(transistors).for_each(|(switch, at)| places[at] = (stages.len(), switch));
            stages.push((stage, inputs, outputs));
        }
        let (inputs, outputs) = (netlist.inputs.clone(), netlist.outputs.clone());
        let (good, tables) = Default::default();
        Ok(Self { radix: netlist.radix, inputs, outputs, initial, stages, places, good, tables }
            .tabulated())
    }

    fn tabulated(self) -> Self {
        let radices = self.input_radices();
        let good = Vectors::over(&radices).map(|row| self.respond(&row, None).nodes).collect();
        Self { good, ..self }
    }

    pub(crate) fn input_radices(&self) -> Vec<Radix> {
        vec![self.radix; self.inputs.len()]
    }

    pub(super) fn output_radices(&self) -> Vec<Radix> {
        vec![self.radix; self.outputs.len()]
    }

    /// The truth table of an output, with [`DONT_CARE`] where it is unsure.
    pub(crate) fn rows(&self, output: usize) -> Vec<u8> {
        self.good.iter().map(|nodes| nodes[self.outputs[output]]).collect()
    }

    pub(super) fn outputs_among(&self, nodes: &[u8]) -> Levels {
        self.outputs.iter().map(|&node| nodes[node]).collect()
    }

    /// The output nodes of the stage that holds a transistor.
    pub(super) fn stage_outputs(&self, transistor: usize) -> &[Node] {
        &self.stages[self.places[transistor].0].2
    }

    /// A stage with unsure inputs is sure only where every choice of levels gives the same.
    pub(super) fn respond(&self, vector: &[u8], defective: Option<Defective>) -> Response {
        let mut response = Response { nodes: self.initial.clone(), has_contention: false };
        self.inputs.iter().zip(vector).for_each(|(&node, &level)| response.nodes[node] = level);
        for (at, (stage, inputs, outputs)) in self.stages.iter().enumerate() {
            let defective = defective.filter(|it| self.places[it.transistor].0 == at);
            let defect = defective.map(|it| (self.places[it.transistor].1, it.defect));
            let held = |output| *defective.and_then(|it| it.held.get(output)).unwrap_or(&DONT_CARE);
            let choices = |&node: &Node| match response.nodes[node] {
                DONT_CARE => ValueSet::all(self.radix),
                level => ValueSet::only(level),
            };
            let choices: SmallVec<[_; 16]> = inputs.iter().map(choices).collect();
            let (mut is_first, mut is_contended) = (true, true);
            let Ok(()) = ValueSet::each_vector(&choices, |levels| {
                let drives = stage.drives(levels, defect);
                is_contended &= drives.contains(&Drive::Contention);
                for (output, (drive, &node)) in drives.into_iter().zip(outputs).enumerate() {
                    let level = drive.level(held(output));
                    let is_agreed = is_first || response.nodes[node] == level;
                    response.nodes[node] = if is_agreed { level } else { DONT_CARE };
                }
                is_first = false;
                Ok::<_, std::convert::Infallible>(())
            });
            response.has_contention |= is_contended;
        }
        response
    }
}
