//! The event queue of simulation and search: a set of indices that gives up its least first.

/// Two levels of bits, so that a gap of 4096 indices is skipped in one step.
#[derive(Clone, Debug)]
pub(crate) struct EventQueue {
    bits: Vec<u64>,
    /// Bit `w` is set if `bits[w]` is not zero, and until a pop has passed it.
    summary: Vec<u64>,
    /// The summary has no bit set outside `first..=last`.
    first: usize,
    last: usize,
}

impl EventQueue {
    /// An empty queue for the indices below `capacity`.
    pub(crate) fn new(capacity: usize) -> Self {
        let words = capacity.div_ceil(64);
        Self {
            bits: vec![0; words],
            summary: vec![0; words.div_ceil(64)],
            first: usize::MAX,
            last: 0,
        }
    }

    /// Adding an index that is waiting already changes nothing.
    #[inline(always)]
    pub(crate) fn push(&mut self, index: u32) {
        self.push_if(true, index);
    }

    /// With no branch, for a condition that cannot be predicted.
    #[inline(always)]
    pub(crate) fn push_if(&mut self, condition: bool, index: u32) {
        let word = index as usize / 64;
        self.bits[word] |= u64::from(condition) << (index % 64);
        self.summary[word / 64] |= u64::from(condition) << (word % 64);
        (self.first, self.last) = (self.first.min(word), self.last.max(word));
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<u32> {
        loop {
            let bits = self.bits.get_mut(self.first)?;
            if *bits != 0 {
                let index = 64 * self.first as u32 + bits.trailing_zeros();
                *bits &= *bits - 1;
                return Some(index);
            }
            let mut group = self.first / 64;
            self.summary[group] &= !(1 << (self.first % 64));
            while self.summary[group] == 0 {
                group += 1;
                if 64 * group > self.last {
                    (self.first, self.last) = (usize::MAX, 0);
                    return None;
                }
            }
            self.first = 64 * group + self.summary[group].trailing_zeros() as usize;
        }
    }

    pub(crate) fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;
    use crate::testing::cases;

    proptest! {
        #![proptest_config(cases(200))]

        #[test]
        fn it_pops_what_an_ordered_set_does(seed: u64, capacity in 1..20_000_u32) {
            let mut random = fastrand::Rng::with_seed(seed);
            let (mut queue, mut set) = (EventQueue::new(capacity as usize), BTreeSet::new());
            for _ in 0..300 {
                let (index, is_wanted) = (random.u32(..capacity), random.bool());
                queue.push_if(is_wanted, index);
                set.extend(is_wanted.then_some(index));
                if random.bool() {
                    prop_assert_eq!(queue.pop(), set.pop_first());
                }
            }
        }
    }
}
