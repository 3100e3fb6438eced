//! Interned net names: one string for all, so that a million names are a few allocations.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    text: String,
    spans: Vec<(usize, usize)>,
    ids: HashTable<u32>,
}

impl Names {
    pub(super) fn get(&self, id: u32) -> &str {
        let (start, end) = self.spans[id as usize];
        &self.text[start..end]
    }

    pub(super) fn find(&self, name: &str) -> Option<u32> {
        self.ids.find(FxBuildHasher.hash_one(name), |&id| self.get(id) == name).copied()
    }

    /// The id of `name`; a new name gets the next one.
    pub(super) fn intern(&mut self, name: &str) -> u32 {
        if let Some(id) = self.find(name) {
            return id;
        }
        let id = self.spans.len() as u32;
        self.spans.push((self.text.len(), self.text.len() + name.len()));
        self.text.push_str(name);
        let Self { text, spans, ids } = self;
        let rehash = |&id: &u32| {
            let (start, end) = spans[id as usize];
            FxBuildHasher.hash_one(&text[start..end])
        };
        ids.insert_unique(FxBuildHasher.hash_one(name), id, rehash);
        id
    }

    /// Gives name `old` the id `new_ids[old]`.
    pub(super) fn renumber(&mut self, new_ids: &[u32]) {
        for (old, span) in self.spans.clone().into_iter().enumerate() {
            self.spans[new_ids[old] as usize] = span;
        }
        self.ids.iter_mut().for_each(|id| *id = new_ids[*id as usize]);
    }
}
