//! Tells circuits apart, so that what was made for one is not used on another.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::netlist::{Circuit, Fingerprint};

impl Circuit {
    /// The same for a clone, for the same file read again, and under any constraints.
    pub(crate) fn fingerprint(&self) -> Fingerprint {
        *self.fingerprint.get_or_init(|| Fingerprint {
            lines: self.hash_of_lines(),
            logic: self.hash_of_logic(),
        })
    }

    fn hash_of_lines(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.nets().for_each(|net| self.name(net).hash(&mut hasher));
        (self.input_count(), &self.fanin_starts, &self.fanins).hash(&mut hasher);
        self.outputs.iter().for_each(|it| (&it.name, it.net, it.flip_flop).hash(&mut hasher));
        hasher.finish()
    }

    fn hash_of_logic(&self) -> u64 {
        let own = self.functions.iter().map(|function| {
            let mut hasher = DefaultHasher::new();
            (function.plain_gate(), function.output()).hash(&mut hasher);
            hasher.finish()
        });
        let (own, mut hasher) = (Vec::from_iter(own), DefaultHasher::new());
        self.function_ids.iter().for_each(|&id| hasher.write_u64(own[id as usize]));
        hasher.finish()
    }
}
