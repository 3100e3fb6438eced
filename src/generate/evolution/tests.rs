use std::path::Path;

use super::evolve;
use crate::cover;
use crate::generate::Campaign;
use crate::lowering::Lowering;
use crate::pattern::WeightedRandom;
use crate::statistics::PhaseLog;
use crate::tuning::TUNING;
use crate::{Basis, Circuit, FaultList, FaultStatus, Options, Patterns, generate};

/// Random patterns are cheaper than evolved ones, so they also get a run of this many times as many.
const AMPLE: usize = 10;

struct Contest {
    simulated: usize,
    /// Testable classes of faults missed by evolution, by as many random patterns, and by ample ones.
    missed: [usize; 3],
    /// After a cover, of the evolved patterns and of as many random ones as were simulated.
    patterns: [usize; 2],
}

fn contest(circuit: &Circuit, faults: &FaultList, seed: u64) -> Contest {
    let options = Options { seed, ..Options::default() };
    let statuses = generate(circuit, faults, &options).unwrap().coverage.statuses;
    let missed_in = |campaign: &Campaign| {
        let open = campaign.open().into_iter();
        open.filter(|id| statuses[id.index()] != FaultStatus::Untestable).count()
    };
    let log = &PhaseLog::new();
    let lowering = Lowering::of(circuit, faults).unwrap();
    let mut evolved = Campaign::new(&lowering, &options, &options.stop(), log);
    let simulated = evolve(&mut evolved) * TUNING.evolution.population;
    let needed = |patterns: &Patterns| {
        let matrix = evolved.simulator.detections(
            faults,
            evolved.classes.targets(),
            patterns,
            &evolved.stop,
        );
        cover::smallest(&matrix, 0, &evolved.stop).unwrap().len()
    };
    let mut random = Campaign::new(&lowering, &options, &options.stop(), log);
    let mut source = WeightedRandom::new(circuit.input_radices(), random.random.fork());
    random.add(&source.draw(simulated), "random");
    let (as_many, patterns) =
        (missed_in(&random), [&evolved.patterns, &random.patterns].map(needed));
    random.add(&source.draw(simulated * (AMPLE - 1)), "random");
    Contest { simulated, missed: [missed_in(&evolved), as_many, missed_in(&random)], patterns }
}

/// A chain that matches its inputs against a fixed word, and shows how far the match has come.
#[test]
fn evolution_climbs_where_random_patterns_do_not() {
    let mut text = "RADIX(3)\nm0 = CONST[2]()\n".to_owned();
    for (before, at) in (0..).zip(1..=24) {
        let digit = at % 3;
        text += &format!(
            "INPUT(x{at})\nOUTPUT(m{at})\nl{at} = LITERAL[{digit},{digit}](x{at})\nm{at} = MIN(m{before}, l{at})\n"
        );
    }
    let circuit = Circuit::parse(&text).unwrap();
    let faults = FaultList::named(&circuit, (1..=24).map(|at| format!("m{at}/sa0"))).unwrap();
    let Contest { missed: [evolved, _, ample], .. } = contest(&circuit, &faults, 1);
    assert!(evolved == 0 && ample > 8, "{evolved} against {ample}");
}

/// Prints the table of `docs/genetic.md`, for each `FILE:RADIX:FAULTS` in `MVATPG_CONTEST`.
#[test]
#[ignore = "a measurement, on circuits that the caller names"]
fn against_weighted_random() {
    const SEEDS: usize = 3;
    for entry in std::env::var("MVATPG_CONTEST").unwrap().split_whitespace() {
        let [path, radix, model] = entry.split(':').collect::<Vec<_>>()[..] else {
            panic!("{entry} is not FILE:RADIX:FAULTS")
        };
        let circuit =
            Circuit::read(path).unwrap().lift(radix.parse().unwrap(), Basis::default()).unwrap();
        let faults = FaultList::new(&circuit, &model.parse().unwrap()).unwrap();
        let mut sums = [0; 6];
        for seed in 1..=SEEDS as u64 {
            let Contest { simulated, missed, patterns } = contest(&circuit, &faults, seed);
            assert!(missed[2] <= missed[1] && patterns[0] <= simulated);
            let figures = [simulated].into_iter().chain(missed).chain(patterns);
            sums.iter_mut().zip(figures).for_each(|(sum, figure)| *sum += figure);
        }
        let means = sums.map(|sum| format!("{:.0}", sum as f64 / SEEDS as f64)).join(" | ");
        println!(
            "| {} | {radix} | {model} | {means} |",
            Path::new(path).file_stem().unwrap().display()
        );
    }
}
