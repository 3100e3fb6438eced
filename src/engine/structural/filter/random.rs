//! Random patterns, drawn straight into planes.

use fastrand::Rng;

use crate::logic::Radix;
use crate::sim::Word;

/// The planes of inputs whose values are all about as likely.
pub(super) fn random_planes<W: Word>(radices: &[Radix], random: &mut Rng) -> Vec<W> {
    let mut planes = Vec::new();
    for radix in radices {
        let mut plane = !W::ZERO;
        for values_left in (2..=radix.count()).rev() {
            // Each binary digit of the chance to stay in, the lowest first, takes one random word.
            let chance = 256 - 256 / values_left;
            let digits = (chance.trailing_zeros()..8).map(|digit| chance >> digit & 1 == 1);
            plane = plane
                & digits.fold(W::ZERO, |lanes, is_one| {
                    let word = W::from_fn(|_| random.u64(..));
                    if is_one { lanes | word } else { lanes & word }
                });
            planes.push(plane);
        }
    }
    planes
}
