//! A miter as a straight list of operations on registers.
//!
//! A register is used again once its node has had its last reader. So a few hundred serve tens of
//! thousands of nodes and stay in the cache, even with more lanes than fault simulation has.

use std::ops::Range;

use fastrand::Rng;

use super::miter::Miter;
use super::random::random_planes;
use crate::Patterns;
use crate::engine::structural::literal::Lit;
use crate::logic::Radix;
use crate::sim::{Word, Word512, lanes_of, value_in, vectorised};
use crate::tuning::TUNING;

/// With so many, reading an operation costs little beside doing it.
const WORDS: usize = 4;
pub(super) const LANES: usize = WORDS * 64 * Word512::LIMBS;

/// The node of a literal is a register here. Those of the inputs keep their numbers.
pub(super) struct Compiled {
    /// The operands, and the register for their AND.
    operations: Vec<([Lit; 2], u32)>,
    root: Lit,
    registers: Vec<[Word512; WORDS]>,
    planes_read: usize,
}

impl Compiled {
    pub(super) fn of(miter: &Miter) -> Self {
        let (first_gate, readers) = (miter.first_gate, miter.last_readers());
        let (mut registers, mut count) = (Vec::from_iter(0..miter.fanins.len()), first_gate);
        let (mut operations, mut unused) = (Vec::new(), Vec::new());
        let held = |registers: &[usize], it: Lit| Lit::good(registers[it.node()]) ^ it.is_negated();
        for gate in (first_gate..miter.fanins.len()).filter(|&gate| readers[gate].is_some()) {
            for fanin in miter.fanins[gate].map(Lit::node) {
                if fanin >= first_gate && readers[fanin] == Some(gate as u32) {
                    unused.push(registers[fanin]);
                }
            }
            registers[gate] = unused.pop().unwrap_or(count);
            count = count.max(registers[gate] + 1);
            let operands = miter.fanins[gate].map(|it| held(&registers, it));
            operations.push((operands, registers[gate] as u32));
        }
        Self {
            operations,
            root: held(&registers, miter.root),
            registers: vec![[Word512::ZERO; WORDS]; count],
            planes_read: readers[1..first_gate].iter().flatten().count(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.operations.len()
    }

    /// More would repeat each other.
    pub(super) fn patterns_worth_running(&self) -> usize {
        1 << self.planes_read.min(TUNING.filter.patterns_per_cofactor.ilog2() as usize)
    }

    /// Draws the `free` inputs of `pattern` anew for each lane, and adds the patterns that pass.
    pub(super) fn run(
        &mut self,
        pattern: &[u8],
        (radices, free): (&[Radix], Range<usize>),
        random: &mut Rng,
        passed: &mut Patterns,
    ) {
        let first = 1 + radices[..free.start].iter().map(|it| it.planes()).sum::<usize>();
        let drawn = [(); WORDS].map(|()| random_planes(&radices[free.clone()], random));
        for (word, planes) in drawn.iter().enumerate() {
            self.registers[first..]
                .iter_mut()
                .zip(planes)
                .for_each(|(it, &plane)| it[word] = plane);
        }
        vectorised(
            #[inline(always)]
            || self.evaluate(),
        );
        for (&root, planes) in self.registers[self.root.node()].iter().zip(&drawn) {
            for lane in lanes_of(root ^ Word512::splat(self.root.is_negated())) {
                passed.push(pattern);
                let (row, mut plane) = (passed.row_mut(passed.len() - 1), 0);
                for input in free.clone() {
                    row[input] = value_in(&planes[plane..][..radices[input].planes()], lane);
                    plane += radices[input].planes();
                }
            }
        }
    }

    #[inline(always)]
    fn evaluate(&mut self) {
        let registers = &mut self.registers[..];
        for &([a, b], result) in &self.operations {
            let signs = (Word512::splat(a.is_negated()), Word512::splat(b.is_negated()));
            let (a, b) = (a.node(), b.node());
            #[allow(clippy::needless_range_loop, reason = "the three registers may be the same")]
            for word in 0..WORDS {
                registers[result as usize][word] =
                    (registers[a][word] ^ signs.0) & (registers[b][word] ^ signs.1);
            }
        }
    }
}
