//! The event queue of simulation and search: a set of indices that gives up its least first.

/// Two levels of bits, so that a gap of 4096 indices is skipped in one step.
#[derive(Clone, Debug)]
pub(crate) struct EventQueue {
    bits: Vec<u64>,
    /// Bit `w` says that `bits[w]` is not zero.
    summary: Vec<u64>,
    /// The summary is zero outside `first..end`.
    first: usize,
    end: usize,
}

impl EventQueue {
    /// An empty queue for the indices below `capacity`.
    pub(crate) fn new(capacity: usize) -> Self {
        let words = capacity.div_ceil(64);
        Self {
            bits: vec![0; words],
            summary: vec![0; words.div_ceil(64)],
            first: usize::MAX,
            end: 0,
        }
    }

    /// Adding an index that is waiting already changes nothing.
    #[inline(always)]
    pub(crate) fn push(&mut self, index: u32) {
        let word = index as usize / 64;
        self.bits[word] |= 1 << (index % 64);
        self.summary[word / 64] |= 1 << (word % 64);
        self.first = self.first.min(word / 64);
        self.end = self.end.max(word / 64 + 1);
    }

    #[inline(always)]
    pub(crate) fn pop(&mut self) -> Option<u32> {
        while self.first < self.end {
            let summary = &mut self.summary[self.first];
            if *summary == 0 {
                self.first += 1;
                continue;
            }
            let word = 64 * self.first + summary.trailing_zeros() as usize;
            let bits = self.bits[word];
            let rest = bits & (bits - 1);
            self.bits[word] = rest;
            *summary &= *summary - u64::from(rest == 0);
            return Some(64 * word as u32 + bits.trailing_zeros());
        }
        (self.first, self.end) = (usize::MAX, 0);
        None
    }

    pub(crate) fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}
