//! Numbering the distinct nodes of a layer, which is most of the work on a diagram.

/// The child for a value that no vector has there.
pub(super) const REJECT: u32 = u32::MAX;

/// A hash table with linear probing, which is emptied without touching its slots.
#[derive(Clone)]
pub(super) struct Numbering {
    /// The number of a pair plus `offset`. A slot that holds less is empty.
    slots: Vec<u64>,
    offset: u64,
    pairs: Vec<[u32; 2]>,
}

impl Default for Numbering {
    fn default() -> Self {
        Self { slots: vec![0; 1 << 11], offset: 1, pairs: Vec::new() }
    }
}

impl Numbering {
    /// In the order in which they come. A pair that only rejects gets no number.
    #[inline(always)]
    pub(super) fn of(&mut self, pair: [u32; 2]) -> u32 {
        if pair == [REJECT; 2] {
            return REJECT;
        }
        let mut slot = self.home(pair);
        while let Some(number) = self.slots[slot].checked_sub(self.offset) {
            if self.pairs[number as usize] == pair {
                return number as u32;
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
        self.slots[slot] = self.offset + self.pairs.len() as u64;
        self.pairs.push(pair);
        if 4 * self.pairs.len() > self.slots.len() {
            self.grow();
        }
        self.pairs.len() as u32 - 1
    }

    /// The pairs by number. It then starts anew.
    pub(super) fn take(&mut self) -> Vec<[u32; 2]> {
        self.offset += self.pairs.len() as u64;
        let next = Vec::with_capacity(2 * self.pairs.len());
        std::mem::replace(&mut self.pairs, next)
    }

    /// Multiplies by the golden ratio, as Knuth does.
    #[inline(always)]
    fn home(&self, [a, b]: [u32; 2]) -> usize {
        let product = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (product >> (64 - self.slots.len().trailing_zeros())) as usize
    }

    #[cold]
    fn grow(&mut self) {
        self.slots = vec![0; 2 * self.slots.len()];
        self.take().into_iter().for_each(|pair| _ = self.of(pair));
    }
}
