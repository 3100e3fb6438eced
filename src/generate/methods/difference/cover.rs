//! Few vectors that meet each of some complete test sets.

use fastrand::Rng;

use crate::Patterns;
use crate::bits::BitMatrix;
use crate::calculus::SharedSets;
use crate::cover::smallest;
use crate::logic::{Radix, ValueSet, Vectors};
use crate::pattern::Cube;
use crate::stop::Stop;
use crate::tuning::TUNING;

/// The vectors, and whether each `wanted` set is met; all are, unless `stop` comes first. None of
/// them is empty.
pub(super) fn of(
    sets: &SharedSets,
    wanted: &[usize],
    radices: &[Radix],
    stop: &Stop,
    random: &mut Rng,
) -> (Patterns, Vec<bool>) {
    let cells = Radix::vector_count(radices).and_then(|vectors| vectors.checked_mul(wanted.len()));
    let is_small = cells.is_some_and(|cells| (1..=TUNING.named.difference_cells).contains(&cells));
    if let Some(patterns) = is_small.then(|| by_table(sets, wanted, radices, stop)).flatten() {
        return (patterns, vec![true; wanted.len()]);
    }
    let (mut patterns, mut is_met) = by_intersection(sets, wanted, radices, stop, random);
    // Only a run that has to end leaves any. They get a vector each, as far as time allows.
    let left: Vec<_> = (0..wanted.len()).filter(|&index| !is_met[index]).collect();
    for &index in left.iter().step_by(left.len().div_ceil(TUNING.deadline.sampled_sets).max(1)) {
        patterns.extend(
            sets.narrowed(wanted[index], &Cube::universe(radices)).map(|cube| cube.sample(random)),
        );
        is_met[index] = true;
    }
    (patterns, is_met)
}

fn by_table(
    sets: &SharedSets,
    wanted: &[usize],
    radices: &[Radix],
    stop: &Stop,
) -> Option<Patterns> {
    let all = Patterns::from_rows(radices.len(), Vectors::over(radices));
    let mut table = BitMatrix::new(wanted.len(), all.len());
    for (row, &set) in wanted.iter().enumerate() {
        for (column, vector) in all.rows().enumerate() {
            table.set(row, column, sets.contains(set, vector));
        }
    }
    Some(all.select(smallest(&table, 0, stop)?))
}

/// Each vector lies in the smallest set not yet met, and in as many of the next as can share it.
fn by_intersection(
    sets: &SharedSets,
    wanted: &[usize],
    radices: &[Radix],
    stop: &Stop,
    random: &mut Rng,
) -> (Patterns, Vec<bool>) {
    let mut order = Vec::from_iter(0..wanted.len());
    if let Some(counts) = sets.counts(stop) {
        order.sort_by_key(|&index| &counts[wanted[index]]);
    }
    let with_hull =
        |index: usize| (index, as_bits(hull(sets, wanted[index], radices, stop), radices));
    let mut waiting: Vec<_> =
        order.into_iter().take_while(|_| !stop.is_due()).map(with_hull).collect();
    let (mut patterns, mut is_met) = (Patterns::new(radices.len()), vec![false; wanted.len()]);
    while !waiting.is_empty() && !stop.is_due() {
        let (mut cube, mut fixed) = (Cube::universe(radices), 0);
        // Once one vector is left, a look-up takes the place of the search.
        let mut only: Option<Vec<u8>> = None;
        waiting.retain(|&(index, hull)| {
            if fixed & !hull != 0 {
                return true;
            }
            if let Some(vector) = &only {
                is_met[index] = sets.contains(wanted[index], vector);
            } else if !stop.is_due()
                && let Some(smaller) = sets.narrowed(wanted[index], &cube)
            {
                (cube, is_met[index]) = (smaller, true);
                let singles = || cube.0.iter().map(|values| values.single());
                fixed = as_bits(singles().map(ValueSet::from_iter), radices);
                only = singles().collect();
            }
            !is_met[index]
        });
        patterns.push(&cube.sample(random));
    }
    (patterns, is_met)
}

/// One bit for each value of each input, as far as a word reaches.
fn as_bits(values: impl IntoIterator<Item = ValueSet>, radices: &[Radix]) -> u64 {
    let fields = values.into_iter().zip(radices);
    fields.fold(0, |word, (values, radix)| word << radix.count() | u64::from(values.0))
}

/// The values that each input takes in a set. Most sets are small, and this rules them out quickly.
fn hull(sets: &SharedSets, set: usize, radices: &[Radix], stop: &Stop) -> Vec<ValueSet> {
    let mut hull = vec![ValueSet::EMPTY; radices.len()];
    for (input, &radix) in radices.iter().enumerate().take_while(|_| !stop.is_due()) {
        while hull[input] != ValueSet::all(radix) {
            let mut rest = Cube::universe(radices);
            rest.0[input] = ValueSet::all(radix) - hull[input];
            let Some(part) = sets.narrowed(set, &rest) else { break };
            hull.iter_mut().zip(part.0).for_each(|(known, values)| *known = *known | values);
        }
    }
    hull
}

#[cfg(test)]
mod tests {
    use proptest::{prop_assert, proptest};

    use super::*;
    use crate::calculus::{Budget, Diagrams};
    use crate::logic::planes::Algebra;
    use crate::testing::cases;

    /// Each set is the union of some cubes.
    fn shared(unions: &[Vec<Cube>], radices: &[Radix]) -> SharedSets {
        let order = Vec::from_iter(0..radices.len());
        let solved =
            Diagrams::solve(radices, &[order], Budget::default(), &Stop::default(), |diagrams| {
                let mut functions = vec![diagrams.constant(false); unions.len()];
                for (function, cubes) in functions.iter_mut().zip(unions) {
                    for cube in cubes {
                        let mut inside = diagrams.constant(true);
                        for (input, &values) in cube.0.iter().enumerate() {
                            let planes = diagrams.input(input);
                            let member = diagrams.member(&planes, values);
                            inside = diagrams.and(&inside, &member);
                        }
                        *function = diagrams.or(function, &inside);
                    }
                }
                diagrams.sets(&functions)
            });
        solved.unwrap()
    }

    proptest! {
        #![proptest_config(cases(32))]

        #[test]
        fn both_covers_meet_every_set(seed: u64) {
            let random = &mut Rng::with_seed(seed);
            let radices = &[3, 2, 5, 4].map(|radix| Radix::new(radix).unwrap());
            let mut cube = || Cube(radices.map(|it| ValueSet(random.u32(1..1 << it.count()))).into());
            let unions: Vec<Vec<_>> = (0..40).map(|set| (0..=set % 3).map(|_| cube()).collect()).collect();
            let (sets, wanted) = (&shared(&unions, radices), &Vec::from_iter(5..40));
            let (intersected, is_met) = by_intersection(sets, wanted, radices, &Stop::default(), random);
            prop_assert!(!is_met.contains(&false));
            let holds = |cube: &Cube, row: &[u8]| cube.0.iter().zip(row).all(|(set, &v)| set.contains(v));
            let (cut_short, _) = of(sets, wanted, radices, &Stop::new(Some(Default::default()), None), random);
            for patterns in [intersected, cut_short, by_table(sets, wanted, radices, &Stop::default()).unwrap()] {
                let is_hit = |cube| patterns.rows().any(|row| holds(cube, row));
                prop_assert!(unions[5..].iter().all(|cubes| cubes.iter().any(is_hit)));
            }
        }
    }
}
