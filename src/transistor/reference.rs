//! Random netlists of transistors, and a plain simulator of them that follows the rules one by one.

use fastrand::Rng;

use crate::logic::{DONT_CARE, Radix, ValueSet, Vectors};
use crate::switch::{Defect, Netlist, Node, Transistor};

pub(super) const GROUND: Node = 0;
pub(super) const SUPPLY: Node = 1;

pub(super) type Fault = Option<(usize, Defect)>;

pub(super) struct Reference {
    pub(super) netlist: Netlist,
    /// In the order of the signal: the inputs, the output and the transistors of each stage.
    stages: Vec<(Vec<Node>, Node, Vec<usize>)>,
}

/// The rails, and then inputs `i0`, `i1` and so on.
pub(super) fn empty(radix: Radix, inputs: usize) -> Netlist {
    let names = ["gnd", "vdd"].map(str::to_owned).into_iter();
    Netlist {
        name: "top".to_owned(),
        radix,
        nodes: names.chain((0..inputs).map(|it| format!("i{it}"))).collect(),
        rails: vec![(GROUND, 0), (SUPPLY, radix.top())],
        inputs: (2..2 + inputs).collect(),
        outputs: Vec::new(),
        transistors: Vec::new(),
    }
}

pub(super) fn add_node(netlist: &mut Netlist) -> Node {
    netlist.nodes.push(format!("n{}", netlist.nodes.len()));
    netlist.nodes.len() - 1
}

pub(super) fn add_switch(netlist: &mut Netlist, gate: Node, levels: ValueSet, channel: [Node; 2]) {
    let name = format!("x.m{}", netlist.transistors.len());
    netlist.transistors.push(Transistor { name, gate, channel, conducts_at: levels, line: 1 });
}

/// A decision tree of switches from `node` to one of the `ends` for each vector, with a rare flaw.
fn add_tree(netlist: &mut Netlist, node: Node, gates: &[Node], ends: &[&[Node]], random: &mut Rng) {
    let (all, cut) = (ValueSet::all(netlist.radix), random.u8(..netlist.radix.top()));
    let low = ValueSet::between(0, cut);
    for levels in [low, all - low] {
        let levels = if random.u8(..16) == 0 { ValueSet::only(cut) } else { levels };
        if gates.len() > 1 && random.u8(..3) > 0 {
            let next = add_node(netlist);
            add_switch(netlist, gates[0], levels, [node, next]);
            add_tree(netlist, next, &gates[1..], ends, random);
        } else {
            let chosen = ends[random.usize(..ends.len())];
            chosen.iter().for_each(|&end| add_switch(netlist, gates[0], levels, [node, end]));
        }
    }
}

impl Reference {
    /// A stage pulls its output up, pulls it down, or switches on a divider, as nanotube gates do.
    pub(super) fn random(random: &mut Rng) -> Self {
        let radix = if random.u8(..3) == 0 { Radix::BINARY } else { Radix::TERNARY };
        let mut netlist = empty(radix, random.usize(1..=3));
        let (mut signals, mut stages) = (netlist.inputs.clone(), Vec::new());
        for _ in 0..random.usize(1..=4) {
            let gates = random.choose_multiple(signals.iter().copied(), 3);
            let gates = &gates[random.usize(..gates.len())..];
            let (first, output) = (netlist.transistors.len(), add_node(&mut netlist));
            let mut ends = vec![vec![GROUND], vec![SUPPLY]];
            if radix == Radix::TERNARY {
                let middle = [GROUND, SUPPLY].map(|rail| {
                    let end = add_node(&mut netlist);
                    add_switch(&mut netlist, output, ValueSet::EMPTY, [end, rail]);
                    end
                });
                // Joins the dividers to the stage even if the tree does not.
                middle.iter().for_each(|&end| {
                    add_switch(&mut netlist, gates[0], ValueSet::EMPTY, [output, end])
                });
                ends.push(middle.into());
            }
            let ends: Vec<_> = ends.iter().map(Vec::as_slice).collect();
            add_tree(&mut netlist, output, gates, &ends, random);
            stages.push((gates.to_vec(), output, Vec::from_iter(first..netlist.transistors.len())));
            signals.push(output);
        }
        let is_read = |node| {
            netlist.transistors.iter().any(|it| it.gate == node && !it.conducts_at.is_empty())
        };
        let outputs = stages.iter().map(|stage| stage.1);
        netlist.outputs = outputs.filter(|&node| !is_read(node) || random.u8(..4) == 0).collect();
        Self { netlist, stages }
    }

    pub(super) fn stage_output(&self, transistor: usize) -> Node {
        self.stages.iter().find(|stage| stage.2.contains(&transistor)).unwrap().1
    }

    pub(super) fn vectors(&self) -> Vec<Vec<u8>> {
        Vectors::over(&vec![self.netlist.radix; self.netlist.inputs.len()]).collect()
    }

    pub(super) fn is_legal(&self, vector: &[u8]) -> bool {
        let levels = self.cycle(vector, None, DONT_CARE);
        self.stages.iter().all(|stage| levels[stage.1] != DONT_CARE)
    }

    /// By node, its level after a pattern of one vector or two.
    pub(super) fn levels(&self, pattern: &[u8], fault: Fault) -> Vec<u8> {
        let (first, last) = pattern.split_at(pattern.len() - self.netlist.inputs.len());
        let held = fault.filter(|_| !first.is_empty()).map_or(DONT_CARE, |(transistor, _)| {
            let node = self.stage_output(transistor);
            let [good, own] = [None, fault].map(|fault| self.cycle(first, fault, DONT_CARE)[node]);
            if good == own { own } else { DONT_CARE }
        });
        self.cycle(last, fault, held)
    }

    /// Whether the stage of a short has strong paths to both rails.
    pub(super) fn joins_rails(&self, vector: &[u8], transistor: usize) -> bool {
        let (levels, fault) =
            (self.cycle(vector, None, DONT_CARE), Some((transistor, Defect::Short)));
        let output = self.stage_output(transistor);
        self.paths(output, &levels, fault, false) == [true; 2]
    }

    fn cycle(&self, vector: &[u8], fault: Fault, held: u8) -> Vec<u8> {
        let mut levels = vec![DONT_CARE; self.netlist.nodes.len()];
        self.netlist.inputs.iter().zip(vector).for_each(|(&node, &level)| levels[node] = level);
        for (inputs, output, transistors) in &self.stages {
            let is_defective = fault.is_some_and(|(at, _)| transistors.contains(&at));
            let held = if is_defective { held } else { DONT_CARE };
            let mut results = Vec::new();
            for choice in Vectors::over(&vec![self.netlist.radix; inputs.len()]) {
                let pairs = || inputs.iter().copied().zip(choice.iter().copied());
                if pairs().all(|(node, level)| [level, DONT_CARE].contains(&levels[node])) {
                    let mut chosen = levels.clone();
                    pairs().for_each(|(node, level)| chosen[node] = level);
                    results.push(self.level(*output, &chosen, fault, held));
                }
            }
            results.dedup();
            levels[*output] = if let [only] = results[..] { only } else { DONT_CARE };
        }
        levels
    }

    fn level(&self, output: Node, levels: &[u8], fault: Fault, held: u8) -> u8 {
        let top = self.netlist.radix.top();
        match [false, true].map(|is_weak| self.paths(output, levels, fault, is_weak)) {
            [[true, true], _] => DONT_CARE,
            [[true, false], _] => 0,
            [[false, true], _] => top,
            [_, [true, true]] => 1,
            [_, [false, false]] => held,
            [_, [true, false]] if held == 0 => held,
            [_, [false, true]] if held == top => held,
            _ => DONT_CARE,
        }
    }

    /// Whether a path leads to the ground, and to the supply.
    fn paths(&self, output: Node, levels: &[u8], fault: Fault, may_be_weak: bool) -> [bool; 2] {
        let (mut reached, mut done) = (vec![output], 0);
        while let Some(&node) = reached.get(done) {
            for (at, it) in self.netlist.transistors.iter().enumerate() {
                let Some(end) = it.channel.iter().position(|&end| end == node && node > SUPPLY)
                else {
                    continue;
                };
                let conducts = match fault.filter(|fault| fault.0 == at) {
                    Some((_, defect)) => defect == Defect::Short,
                    None if it.gate == output => may_be_weak,
                    None => it.conducts_at.contains(levels[it.gate]),
                };
                let other = it.channel[1 - end];
                reached.extend((conducts && !reached.contains(&other)).then_some(other));
            }
            done += 1;
        }
        [GROUND, SUPPLY].map(|rail| reached.contains(&rail))
    }
}
