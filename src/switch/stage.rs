//! What the transistors of one channel-connected stage make of its outputs.

use smallvec::{SmallVec, smallvec};

use crate::logic::{DONT_CARE, Radix, ValueSet, Vectors};

/// What is wrong with a transistor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Defect {
    /// It always conducts, and strongly.
    Short,
    /// It never conducts.
    Open,
}

impl Defect {
    pub(crate) const ALL: [Self; 2] = [Self::Short, Self::Open];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Short => "short",
            Self::Open => "open",
        }
    }
}

/// Its nodes are numbered from 0: the inputs, the rails, and then its own. So two stages that are
/// wired alike are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Stage {
    pub(super) radix: Radix,
    pub(super) input_count: usize,
    pub(super) rail_levels: Vec<u8>,
    pub(super) switches: Vec<Switch>,
    /// By node: each switch that has a channel on it, and the node at the other end.
    pub(super) neighbours: Vec<Vec<(usize, usize)>>,
    pub(super) outputs: Vec<usize>,
    /// The own nodes that control a switch other than a divider.
    pub(super) controls: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Switch {
    pub(super) gate: usize,
    pub(super) conducts_at: ValueSet,
    /// It conducts weakly, whatever its gate.
    pub(super) is_divider: bool,
}

/// What the paths from a node make of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Drive {
    Level(u8),
    /// It keeps its level if that is one of these.
    Holds(ValueSet),
    /// Strong paths lead to different levels, so a current flows.
    Contention,
    Unsure,
}

impl Drive {
    /// [`DONT_CARE`] stands for an unsure level, also as the one `before`.
    pub(super) fn level(self, before: u8) -> u8 {
        match self {
            Self::Level(level) => level,
            Self::Holds(levels) if before != DONT_CARE && levels.contains(before) => before,
            _ => DONT_CARE,
        }
    }
}

/// One for each output.
pub(super) type Drives = SmallVec<[Drive; 2]>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Conduction {
    Off,
    Weak,
    Strong,
}

impl Stage {
    /// `defect` names a switch. A node that controls a switch of its own stage, as in an XOR of
    /// transmission gates, is tried at each level. The stage is sure if just one try bears itself out.
    pub(super) fn drives(&self, inputs: &[u8], defect: Option<(usize, Defect)>) -> Drives {
        let mut levels = SmallVec::<[u8; 64]>::from_slice(inputs);
        levels.extend_from_slice(&self.rail_levels);
        levels.resize(self.neighbours.len(), DONT_CARE);
        let (mut stable, mut is_always_contended) = (SmallVec::<[Drives; 1]>::new(), true);
        for tried in Vectors::over(&vec![self.radix; self.controls.len()]) {
            self.controls.iter().zip(&tried).for_each(|(&node, &level)| levels[node] = level);
            let conduction = self.conduction(&levels, defect);
            let drive = |&node: &usize| self.drive(node, &levels, &conduction);
            let controls: Drives = self.controls.iter().map(drive).collect();
            is_always_contended &= controls.contains(&Drive::Contention);
            if controls.into_iter().eq(tried.into_iter().map(Drive::Level)) {
                stable.push(self.outputs.iter().map(drive).collect());
            }
        }
        match stable.len() {
            1 => stable.remove(0),
            _ if is_always_contended => smallvec![Drive::Contention; self.outputs.len()],
            _ => smallvec![Drive::Unsure; self.outputs.len()],
        }
    }

    fn conduction(
        &self,
        levels: &[u8],
        defect: Option<(usize, Defect)>,
    ) -> SmallVec<[Conduction; 128]> {
        let of = |(at, switch): (usize, &Switch)| match defect.filter(|it| it.0 == at) {
            Some((_, Defect::Short)) => Conduction::Strong,
            Some((_, Defect::Open)) => Conduction::Off,
            None if switch.is_divider => Conduction::Weak,
            None if switch.conducts_at.contains(levels[switch.gate]) => Conduction::Strong,
            None => Conduction::Off,
        };
        self.switches.iter().enumerate().map(of).collect()
    }

    /// Searches outwards from `start`, past one more divider in each round.
    fn drive(&self, start: usize, levels: &[u8], conduction: &[Conduction]) -> Drive {
        let first_own = self.input_count + self.rail_levels.len();
        let mut is_seen: SmallVec<[bool; 64]> = smallvec![false; levels.len()];
        let mut pending: SmallVec<[usize; 32]> = smallvec![start];
        // Each level that a path leads to, with the fewest dividers on the way.
        let (mut reached, mut dividers) = (SmallVec::<[(u8, usize); 4]>::new(), 0);
        while !pending.is_empty() {
            let mut past_divider = SmallVec::new();
            while let Some(node) = pending.pop() {
                if node < first_own {
                    if reached.iter().all(|&(level, _)| level != levels[node]) {
                        reached.push((levels[node], dividers));
                    }
                } else if !std::mem::replace(&mut is_seen[node], true) {
                    for &(switch, other) in &self.neighbours[node] {
                        match conduction[switch] {
                            Conduction::Strong => pending.push(other),
                            Conduction::Weak => past_divider.push(other),
                            Conduction::Off => {}
                        }
                    }
                }
            }
            match reached[..] {
                [(level, 0)] => return Drive::Level(level),
                [(_, 0), ..] => return Drive::Contention,
                _ => (pending, dividers) = (past_divider, dividers + 1),
            }
        }
        reached.sort_unstable();
        match reached[..] {
            [] => Drive::Holds(ValueSet::all(self.radix)),
            [(level, _)] => Drive::Holds(ValueSet::only(level)),
            [low, high] => self.divided(low, high),
            _ => Drive::Unsure,
        }
    }

    /// Three levels have one middle. With more, each divider takes an equal share of the voltage.
    fn divided(&self, (low, below): (u8, usize), (high, above): (u8, usize)) -> Drive {
        let (below, above) = if self.radix == Radix::TERNARY { (1, 1) } else { (below, above) };
        let (rise, shares) = (usize::from(high - low) * below, below + above);
        if rise % shares == 0 { Drive::Level(low + (rise / shares) as u8) } else { Drive::Unsure }
    }
}
