//! A gate compiled once into a straight line of two-input ANDs over planes.

use std::ops::Not;

use rustc_hash::FxHashMap;

use super::Function;
use super::planes::Algebra;

/// A register of a [`Program`], possibly inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Operand(u32);

impl Operand {
    const FALSE: Self = Self(0);

    fn of(register: usize) -> Self {
        Self(2 * register as u32)
    }

    pub(crate) fn register(self) -> usize {
        self.0 as usize / 2
    }

    pub(crate) fn is_inverted(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Operand {
    type Output = Self;
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// Register 0 holds false, the next hold the input planes pin by pin, and each step fills one more.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub(crate) input_planes: usize,
    pub(crate) steps: Vec<[Operand; 2]>,
    /// The output planes.
    pub(crate) results: Vec<Operand>,
}

impl Program {
    pub(crate) fn compile(function: &Function) -> Self {
        let mut registers = 1..;
        let inputs: Vec<Vec<_>> = (function.inputs().iter())
            .map(|radix| registers.by_ref().take(radix.planes()).map(Operand::of).collect())
            .collect();
        let mut recorder = Recorder {
            first_step: registers.start,
            steps: Vec::new(),
            known: FxHashMap::default(),
        };
        let results =
            recorder.gate(function, &inputs.iter().map(Vec::as_slice).collect::<Vec<_>>());
        let mut program =
            Self { input_planes: registers.start - 1, steps: recorder.steps, results };
        program.drop_dead_steps();
        program
    }

    /// The register that step 0 fills.
    pub(crate) fn first_step(&self) -> usize {
        1 + self.input_planes
    }

    fn drop_dead_steps(&mut self) {
        let first_step = self.first_step();
        let mut live = vec![false; first_step + self.steps.len()];
        self.results.iter().for_each(|result| live[result.register()] = true);
        for (step, operands) in self.steps.iter().enumerate().rev() {
            if live[first_step + step] {
                operands.iter().for_each(|operand| live[operand.register()] = true);
            }
        }
        let mut renamed: Vec<_> = (0..live.len()).map(Operand::of).collect();
        let rename =
            |renamed: &[Operand], old: Operand| Operand(renamed[old.register()].0 | old.0 & 1);
        for (step, operands) in std::mem::take(&mut self.steps).into_iter().enumerate() {
            if live[first_step + step] {
                renamed[first_step + step] = Operand::of(first_step + self.steps.len());
                self.steps.push(operands.map(|operand| rename(&renamed, operand)));
            }
        }
        self.results.iter_mut().for_each(|result| *result = rename(&renamed, *result));
    }
}

/// Records each distinct AND once, folding constants.
struct Recorder {
    first_step: usize,
    steps: Vec<[Operand; 2]>,
    known: FxHashMap<[Operand; 2], Operand>,
}

impl Algebra for Recorder {
    type Bit = Operand;

    fn constant(&mut self, value: bool) -> Operand {
        Operand(u32::from(value))
    }

    fn not(&mut self, &a: &Operand) -> Operand {
        !a
    }

    fn and(&mut self, &a: &Operand, &b: &Operand) -> Operand {
        let (a, b) = (a.min(b), a.max(b));
        if a == Operand::FALSE || a == !b {
            Operand::FALSE
        } else if a == !Operand::FALSE || a == b {
            b
        } else {
            *self.known.entry([a, b]).or_insert_with(|| {
                self.steps.push([a, b]);
                Operand::of(self.first_step + self.steps.len() - 1)
            })
        }
    }
}
