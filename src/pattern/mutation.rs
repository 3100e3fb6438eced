//! Random changes to a pattern.
//!
//! Some act on a run of inputs, since the digits of a bus stand side by side. Arithmetic has faults
//! that need a long run of equal digits, or the operands of another test moved by one place.

use std::ops::Range;

use fastrand::Rng;

use crate::logic::Radix;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Mutation {
    /// One input in 2 to this power is drawn anew.
    Scatter(u8),
    /// One to four inputs are.
    Few,
    /// A run is.
    Redraw,
    /// A run gets its least values, or its greatest.
    Fill,
    /// A run moves round by a few places.
    Rotate,
    /// A run is taken from another pattern.
    Cross,
}

impl Mutation {
    pub(crate) const ALL: [Self; 10] = [
        Self::Scatter(1),
        Self::Scatter(2),
        Self::Scatter(3),
        Self::Scatter(4),
        Self::Scatter(5),
        Self::Few,
        Self::Redraw,
        Self::Fill,
        Self::Rotate,
        Self::Cross,
    ];

    pub(crate) fn apply(self, row: &mut [u8], other: &[u8], radices: &[Radix], random: &mut Rng) {
        if row.is_empty() {
            return;
        }
        let run = random_run(row.len(), random);
        match self {
            Self::Scatter(shift) => redraw_some(row, radices, 1 + (row.len() >> shift), random),
            Self::Few => redraw_some(row, radices, random.usize(1..=4), random),
            Self::Redraw => run.for_each(|input| row[input] = random.u8(radices[input].values())),
            Self::Fill => {
                let level = if random.bool() { 0 } else { u8::MAX };
                run.for_each(|input| row[input] = level.min(radices[input].top()));
            }
            Self::Rotate => {
                let places = random.usize(1..=4).min(random.usize(1..=4)) % run.len();
                let places = if random.bool() { places } else { run.len() - places };
                row[run.clone()].rotate_left(places);
                run.for_each(|input| row[input] = row[input].min(radices[input].top()));
            }
            Self::Cross => row[run.clone()].copy_from_slice(&other[run]),
        }
    }
}

fn redraw_some(row: &mut [u8], radices: &[Radix], count: usize, random: &mut Rng) {
    for _ in 0..count {
        let input = random.usize(..row.len());
        row[input] = random.u8(radices[input].values());
    }
}

/// Short runs are as likely as long ones, and either may end with the inputs.
fn random_run(width: usize, random: &mut Rng) -> Range<usize> {
    let longest = (width >> random.u32(..=width.ilog2()).min(random.u32(..=width.ilog2()))).max(1);
    let (middle, reach) = (random.usize(..width), random.usize(..longest));
    middle.saturating_sub(reach)..width.min(middle + reach + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_mutation_changes_patterns_and_keeps_values_in_range() {
        let random = &mut Rng::with_seed(1);
        for mutation in Mutation::ALL {
            let mut changed = 0;
            for width in 0..200 {
                let radices: Vec<_> =
                    (0..width).map(|_| Radix::new(random.usize(2..6)).unwrap()).collect();
                let [first, other]: [Vec<_>; 2] = [(); 2]
                    .map(|()| radices.iter().map(|radix| random.u8(radix.values())).collect());
                let mut row = first.clone();
                mutation.apply(&mut row, &other, &radices, random);
                assert!(row.iter().zip(&radices).all(|(&value, radix)| value <= radix.top()));
                changed += usize::from(row != first);
            }
            assert!(changed > 100, "{mutation:?}");
        }
    }
}
