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
        self.find_by_hash(hash_of(name), name)
    }

    #[inline]
    fn find_by_hash(&self, hash: u32, name: &str) -> Option<u32> {
        self.ids
            .find(widened(hash), |&(id, own)| own == hash && self.get(id) == name)
            .map(|&(id, _)| id)
    }

    /// The id of `name`; a new name gets the next one.
    pub(super) fn intern(&mut self, name: &str) -> u32 {
        let hash = hash_of(name);
        if let Some(id) = self.find_by_hash(hash, name) {
            return id;
        }
        let id = self.spans.len() as u32;
        self.spans.push((self.text.len(), self.text.len() + name.len()));
        self.text.push_str(name);
        self.ids.insert_unique(widened(hash), (id, hash), |&(_, hash)| widened(hash));
        id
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
