//! Many short lists in one allocation.

/// A list for each key from 0 up.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `entries` into `keys` lists, keeping their order.
    pub(crate) fn of(keys: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // While filling, `starts[key + 1]` is the next free slot of `key`.
        let mut starts = vec![0; keys + 2];
        entries.clone().for_each(|(key, _)| starts[key + 2] += 1);
        (2..starts.len()).for_each(|key| starts[key] += starts[key - 1]);
        let mut items = vec![T::default(); starts[keys + 1] as usize];
        entries.for_each(|(key, item)| {
            items[starts[key + 1] as usize] = item;
            starts[key + 1] += 1;
        });
        Self { starts, items }
    }

    #[inline(always)]
    pub(crate) fn get(&self, key: usize) -> &[T] {
        &self.items[self.starts[key] as usize..self.starts[key + 1] as usize]
    }

    pub(crate) fn key_count(&self) -> usize {
        self.starts.len().saturating_sub(2)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.items.is_empty()
    }
}
