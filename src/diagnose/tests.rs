use std::collections::BTreeMap;

use fastrand::Rng;
use proptest::prelude::*;

use super::contrast::contrast;
use super::*;
use crate::Options;
use crate::engine::Verdict;
use crate::fault::{Fault, FaultKind};
use crate::logic::{DONT_CARE, Vectors};
use crate::stop::Stop;
use crate::testing::{
    all_vectors, cases, every_fault, random_circuit, random_circuit_over, response,
};

fn responses(circuit: &Circuit, patterns: &Patterns, faults: &[Fault]) -> Patterns {
    let rows = patterns.rows().map(|row| response(circuit, row, faults));
    Patterns::from_rows(circuit.output_count(), rows)
}

fn responses_of(circuit: &Circuit, patterns: &Patterns, names: &str) -> Patterns {
    let list = FaultList::named(circuit, names.split(PAIR_SEPARATOR)).unwrap();
    responses(circuit, patterns, &list.ids().map(|id| list.get(id)).collect::<Vec<_>>())
}

fn mismatches(predicted: &Patterns, observed: &Patterns) -> usize {
    let values = predicted.rows().flatten().zip(observed.rows().flatten());
    values.filter(|&(predicted, &observed)| *predicted != observed && observed != DONT_CARE).count()
}

fn some_patterns(circuit: &Circuit, random: &mut Rng, count: usize) -> Patterns {
    let vectors = all_vectors(circuit);
    vectors.select((0..count).map(|_| random.usize(..vectors.len())))
}

/// Small enough to try every pair of faults and every map.
fn tiny_circuit(random: &mut Rng) -> (Circuit, FaultList) {
    let radices: &[usize] = [&[2][..], &[3], &[2, 3], &[4]][random.usize(..4)];
    let gates = random.usize(2..=6);
    let circuit = random_circuit_over(random, radices, 27, gates);
    let faults = FaultList::new(&circuit, &"stuck".parse().unwrap()).unwrap();
    (circuit, faults)
}

fn pairs_of(faults: &FaultList) -> impl Iterator<Item = [FaultId; 2]> {
    let pairs = faults.ids().flat_map(|a| faults.ids().map(move |b| [a, b]));
    pairs.filter(|&[a, b]| a < b && faults.get(a).line != faults.get(b).line)
}

const EVERYTHING: DiagnoseOptions = DiagnoseOptions {
    candidates: usize::MAX,
    pair_tries: Some(usize::MAX),
    interrupt: None,
    observer: None,
};

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn the_ranking_matches_the_reference(seed: u64) {
        let (circuit, random) = (random_circuit(seed), &mut Rng::with_seed(seed));
        let all = every_fault(&circuit, seed);
        let faults = FaultList::of(&circuit, defect_of(&all, &random.choose_multiple(all.ids(), 40)));
        let count = if seed.is_multiple_of(8) { 300 } else { 12 };
        let patterns = some_patterns(&circuit, random, count);
        let by_fault: Vec<_> = faults.ids().map(|id| responses(&circuit, &patterns, &[faults.get(id)])).collect();
        let mut observed = by_fault[random.usize(..faults.len())].clone();
        observed.row_mut(0)[0] = DONT_CARE;
        let good = responses(&circuit, &patterns, &[]);

        let mut expected: BTreeMap<Vec<u8>, Vec<String>> = BTreeMap::new();
        for (name, predicted) in faults.names(&circuit).zip(&by_fault) {
            let mut values = predicted.rows().flatten().zip(observed.rows().flatten()).zip(good.rows().flatten());
            if values.any(|((predicted, observed), good)| predicted == observed && observed != good) {
                expected.entry(predicted.rows().flatten().skip(1).copied().collect()).or_default().push(name);
            }
        }
        let found = diagnose(&circuit, &faults, &patterns, &observed, &EVERYTHING).unwrap();
        prop_assert!(found.is_explained());
        prop_assert!(found.candidates.is_sorted_by_key(|candidate| candidate.mismatches));
        prop_assert_eq!(found.candidates.len(), expected.len());
        for candidate in &found.candidates {
            prop_assert!(expected.values().any(|group| *group == candidate.faults));
            let predicted = responses_of(&circuit, &patterns, &candidate.faults[0]);
            prop_assert_eq!(candidate.mismatches, mismatches(&predicted, &observed));
        }
    }

    #[test]
    fn the_first_candidate_is_every_fault_or_else_map_or_else_pair_that_fits(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let (circuit, faults) = tiny_circuit(random);
        let patterns = some_patterns(&circuit, random, 16);
        let maps = FaultList::of(&circuit, circuit.lines().flat_map(|line| {
            let radix = circuit.line_radix(line);
            let kinds: Vec<_> = Vectors::over(&vec![radix; radix.count()]).map(|map| FaultKind::Map(map.into())).collect();
            kinds.into_iter().filter(move |kind| kind.fits(radix)).map(move |kind| (line, kind))
        }));
        let stages: [Vec<Vec<Fault>>; 3] = [
            faults.ids().map(|id| vec![faults.get(id)]).collect(),
            maps.ids().map(|id| vec![maps.get(id)]).collect(),
            pairs_of(&faults).map(|pair| pair.map(|id| faults.get(id)).to_vec()).collect(),
        ];
        for truths in &stages[1..] {
            let observed = responses(&circuit, &patterns, random.choice(truths).unwrap());
            let found = diagnose(&circuit, &faults, &patterns, &observed, &EVERYTHING).unwrap();
            if observed == responses(&circuit, &patterns, &[]) {
                prop_assert!(found.candidates.is_empty() && found.wrong_responses() == 0);
                continue;
            }
            let fits = |defect: &&Vec<Fault>| patterns.rows().zip(observed.rows()).all(|(row, seen)| response(&circuit, row, defect) == seen);
            let counts = stages.iter().map(|stage| stage.iter().filter(fits).count());
            let expected = [Cause::Fault, Cause::Map, Cause::Pair].into_iter().zip(counts).find(|&(_, count)| count > 0);
            let first = &found.candidates[0];
            prop_assert!(first.is_exact());
            prop_assert_eq!(Some((first.cause, first.faults.len())), expected);
            for name in &first.faults {
                prop_assert_eq!(&responses_of(&circuit, &patterns, name), &observed);
            }
        }
    }

    #[test]
    fn contrast_matches_the_reference(seed: u64) {
        let (circuit, random) = (random_circuit(seed), &mut Rng::with_seed(seed));
        let (faults, vectors) = (every_fault(&circuit, seed), all_vectors(&circuit));
        for _ in 0..12 {
            let pair = [(); 2].map(|()| faults.get(FaultId(random.u32(..faults.len() as u32))));
            let differ = |vector: &[u8]| response(&circuit, vector, &pair[..1]) != response(&circuit, vector, &pair[1..]);
            match contrast(&circuit, pair, &Stop::default()).0 {
                Verdict::Test(cube) => prop_assert!(differ(&cube.sample(random))),
                verdict => prop_assert!(verdict == Verdict::Untestable && !vectors.rows().any(differ)),
            }
        }
    }

    #[test]
    fn diagnostic_patterns_resolve_as_finely_as_all_vectors(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let circuit = random_circuit_over(random, &[2, 3], 54, 9);
        let faults = every_fault(&circuit, seed);
        let (tests, resolution) = generate_diagnostic(&circuit, &faults, &Options::default()).unwrap();
        let group_sizes = |patterns: &Patterns| {
            let mut groups: BTreeMap<Vec<u8>, usize> = BTreeMap::new();
            let flat = |faults: &[Fault]| responses(&circuit, patterns, faults).rows().flatten().copied().collect::<Vec<_>>();
            faults.ids().for_each(|id| *groups.entry(flat(&[faults.get(id)])).or_default() += 1);
            groups.remove(&flat(&[]));
            groups.into_values().collect::<Vec<_>>()
        };
        let finest = group_sizes(&all_vectors(&circuit));
        let detecting = tests.patterns.select(0..tests.patterns.len() - resolution.added_patterns);
        prop_assert_eq!(group_sizes(&tests.patterns).len(), finest.len());
        prop_assert_eq!((resolution.groups, resolution.undecided_groups), (finest.len(), 0));
        prop_assert_eq!(resolution.groups_before, group_sizes(&detecting).len());
        prop_assert_eq!(resolution.largest_group, finest.into_iter().max().unwrap_or(0));
        prop_assert_eq!(tests.responses, responses(&circuit, &tests.patterns, &[]));
    }

    #[test]
    fn masking_matches_the_reference(seed: u64) {
        let random = &mut Rng::with_seed(seed);
        let (circuit, faults) = tiny_circuit(random);
        let patterns = some_patterns(&circuit, random, 3);
        let detecting = |ids: &[FaultId]| {
            let present: Vec<_> = ids.iter().map(|&id| faults.get(id)).collect();
            let detects = |row| response(&circuit, row, &present) != response(&circuit, row, &[]);
            patterns.rows().fold(0, |mask, row| mask << 1 | u8::from(detects(row)))
        };
        let masks: Vec<_> = pairs_of(&faults)
            .map(|[a, b]| (detecting(&[a]), detecting(&[b]), detecting(&[a, b])))
            .filter(|&(a, b, _)| a != 0 && b != 0)
            .collect();
        let all = sample_double_faults(&circuit, &faults, &patterns, usize::MAX, seed).unwrap();
        prop_assert_eq!((all.pairs, all.exhaustive), (masks.len(), true));
        prop_assert_eq!(all.masked, masks.iter().filter(|masks| masks.2 == 0).count());
        prop_assert_eq!(all.weakened, masks.iter().filter(|&&(a, b, both)| both != 0 && (a | b) & !both != 0).count());
        let some = sample_double_faults(&circuit, &faults, &patterns, 5, seed).unwrap();
        prop_assert_eq!((some.pairs, some.exhaustive), (masks.len().min(5), masks.len() <= 5));
    }
}
