//! Interned net names: one string for all, so that a million names are a few allocations.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    text: String,
    spans: Vec<(usize, usize)>,
    /// Each id with its name's hash, so that growing the table reads no names.
    ids: HashTable<(u32, u32)>,
}

impl Names {
    pub(super) fn get(&self, id: u32) -> &str {
        let (start, end) = self.spans[id as usize];
        &self.text[start..end]
    }

    pub(super) fn find(&self, name: &str) -> Option<u32> {
        let hash = hash_of(name);
        self.ids
            .find(widened(hash), |&(id, own)| own == hash && self.get(id) == name)
            .map(|&(id, _)| id)
    }

    /// The id of `name`; a new name gets the next one.
    pub(super) fn intern(&mut self, name: &str) -> u32 {
        let (Self { text, spans, ids }, hash) = (self, hash_of(name));
        let name_of = |id: u32| &text[spans[id as usize].0..spans[id as usize].1];
        let is_same = |&(id, own): &(u32, u32)| own == hash && name_of(id) == name;
        let entry = ids.entry(widened(hash), is_same, |&(_, hash)| widened(hash));
        let new = || {
            spans.push((text.len(), text.len() + name.len()));
            text.push_str(name);
            (spans.len() as u32 - 1, hash)
        };
        entry.or_insert_with(new).get().0
    }

    /// Makes room for so many more names.
    pub(super) fn reserve(&mut self, count: usize) {
        self.spans.reserve(count);
        self.ids.reserve(count, |&(_, hash)| widened(hash));
    }

    /// Gives name `old` the id `new_ids[old]`.
    pub(super) fn renumber(&mut self, new_ids: &[u32]) {
        for (old, span) in self.spans.clone().into_iter().enumerate() {
            self.spans[new_ids[old] as usize] = span;
        }
        self.ids.iter_mut().for_each(|(id, _)| *id = new_ids[*id as usize]);
    }
}

fn hash_of(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

/// The table uses both the lowest and the highest bits.
fn widened(hash: u32) -> u64 {
    u64::from(hash) * 0x1_0000_0001
}
