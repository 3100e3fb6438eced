//! Injected faults are found again in the benchmark circuits.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;

use fastrand::Rng;
use mvatpg::calculus::{Budget, Condition};
use mvatpg::diagnose::{
    Candidate, Cause, DiagnoseOptions, PAIR_SEPARATOR, diagnose, generate_diagnostic,
};
use mvatpg::{Basis, Circuit, FaultList, Options, Patterns, generate, simulate};

use crate::common::corpus;

struct Bench {
    circuit: Circuit,
    faults: FaultList,
    names: Vec<String>,
}

impl Bench {
    fn new(circuit: Circuit) -> Self {
        let faults = FaultList::new(&circuit, &"all".parse().unwrap()).unwrap();
        Self { names: faults.names(&circuit).collect(), circuit, faults }
    }

    fn c880() -> (Self, Patterns) {
        let binary = Circuit::read(corpus("iscas85/c880.bench")).unwrap();
        let bench = Self::new(binary.lift(4, Basis::default()).unwrap());
        let tests = generate(&bench.circuit, &bench.faults, &Options::default()).unwrap();
        (bench, tests.patterns)
    }

    fn responses(&self, patterns: &Patterns, defect: &str) -> Patterns {
        let injected = FaultList::named(&self.circuit, defect.split(PAIR_SEPARATOR)).unwrap();
        simulate(&self.circuit, patterns, Some(&injected)).unwrap()
    }

    /// The first candidate for a chip with `defect`, which must fit exactly.
    fn explain(&self, patterns: &Patterns, defect: &str) -> Candidate {
        let observed = self.responses(patterns, defect);
        let found =
            diagnose(&self.circuit, &self.faults, patterns, &observed, &DiagnoseOptions::default());
        let first = found.unwrap().candidates.into_iter().next().expect(defect);
        assert!(first.is_exact(), "{defect}");
        assert_eq!(self.responses(patterns, first.faults.last().unwrap()), observed, "{defect}");
        first
    }
}

#[test]
fn each_of_200_faults_in_c880_is_in_the_first_group() {
    let ((bench, patterns), random) = (Bench::c880(), &mut Rng::with_seed(1));
    for name in random.choose_multiple(&bench.names, 200) {
        assert!(bench.explain(&patterns, name).faults.contains(name), "{name}");
    }
}

#[test]
fn unlisted_maps_in_c880_are_explained_exactly() {
    let ((bench, patterns), random) = (Bench::c880(), &mut Rng::with_seed(2));
    let mut named = 0;
    for name in random.choose_multiple(&bench.names, 50) {
        let map = random.choice(["3210", "1230", "2301", "0022", "1032"]).unwrap();
        let defect = format!("{}/map{map}", name.rsplit_once('/').unwrap().0);
        let first = bench.explain(&patterns, &defect);
        // A small set shows few of a line's values, so a listed fault may act just like the map.
        assert!(first.cause == Cause::Fault || first.faults.contains(&defect), "{defect}");
        named += usize::from(first.cause == Cause::Map);
    }
    println!("{named} of 50 maps were named");
    assert!(named > 0);
}

#[test]
fn pairs_in_c880_are_explained_exactly() {
    let ((bench, patterns), random) = (Bench::c880(), &mut Rng::with_seed(3));
    let mut named = 0;
    for _ in 0..50 {
        let mut pair = random.choose_multiple(0..bench.names.len(), 2);
        pair.sort_unstable();
        let defect = [&bench.names[pair[0]], PAIR_SEPARATOR, &bench.names[pair[1]]].concat();
        let first = bench.explain(&patterns, &defect);
        // One of the two may hide the other altogether.
        assert!(first.cause != Cause::Pair || first.faults.contains(&defect), "{defect}");
        named += usize::from(first.cause == Cause::Pair);
    }
    println!("{named} of 50 pairs were named");
    assert!(named >= 40);
}

#[test]
fn after_diagnostic_patterns_a_group_holds_only_indistinguishable_faults() {
    let folders = ["worked", "paper-tables"].map(|folder| fs::read_dir(corpus(folder)).unwrap());
    let mut paths: Vec<_> =
        folders.into_iter().flatten().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    assert_eq!(paths.len(), 20);
    for path in paths {
        let text = fs::read_to_string(&path).unwrap();
        let bench = Bench::new(Circuit::parse(&text).unwrap());
        let (tests, resolution) =
            generate_diagnostic(&bench.circuit, &bench.faults, &Options::default()).unwrap();
        let flat = |responses: &Patterns| responses.rows().flatten().copied().collect::<Vec<_>>();
        let mut groups = BTreeMap::<_, Vec<&str>>::new();
        for name in &bench.names {
            groups.entry(flat(&bench.responses(&tests.patterns, name))).or_default().push(name);
        }
        groups.remove(&flat(&tests.responses));
        assert_eq!((resolution.groups, resolution.undecided_groups), (groups.len(), 0));

        for group in groups.values() {
            for others in group[1..].chunks(31) {
                assert!(are_indistinguishable(&text, &[&group[..1], others].concat()), "{group:?}");
            }
        }
        let sample = Rng::with_seed(4).choose_multiple(groups.values(), 20);
        for group in &sample {
            assert_eq!(bench.explain(&tests.patterns, group[0]).faults, **group);
        }
        assert!(!are_indistinguishable(&text, &[sample[0][0], sample[1][0]]));
        println!("{}: {resolution:?}", path.display());
    }
}

/// Decided without the solver that made the patterns. The circuit, which has one radix, is written
/// again with a switch that picks the fault; decision diagrams then say whether the switch matters.
fn are_indistinguishable(circuit: &str, faults: &[&str]) -> bool {
    let header = circuit.lines().find(|line| line.starts_with("RADIX")).unwrap();
    let mut text = format!("RADIX({}, switch)\nINPUT(switch)\n", faults.len());
    let mut tables = String::new();
    // The name under which a fanout sees `net`, past any faults on its stem and on that branch.
    let mut read = |net: &str, fanout: &str| {
        let branch = format!("{net}@{fanout}");
        let kinds = faults.iter().map(|fault| {
            let (line, kind) = fault.rsplit_once('/').unwrap();
            (line == net || line == branch).then_some(kind)
        });
        if kinds.clone().all(|kind| kind.is_none()) {
            return net.to_owned();
        }
        let rows: String = kinds.map(|kind| digits_of(header, kind)).collect();
        let name = format!("switched{}", tables.len());
        writeln!(tables, "{name} = TABLE[{rows}](switch, {net})").unwrap();
        name
    };
    for line in circuit.lines().filter(|line| !line.starts_with('#') && !line.is_empty()) {
        let (head, rest) = line.split_once('(').unwrap();
        let nets = rest.split_once(')').unwrap().0.split(", ").filter(|net| !net.is_empty());
        let nets: Vec<_> = match head.split_once(" = ") {
            Some((gate, _)) => {
                (1..).zip(nets).map(|(pin, net)| read(net, &format!("{gate}.{pin}"))).collect()
            }
            None if head == "OUTPUT" => nets.map(|net| read(net, "out")).collect(),
            None => nets.map(str::to_owned).collect(),
        };
        writeln!(text, "{head}({})", nets.join(", ")).unwrap();
    }
    let switched = Circuit::parse(&(text + &tables)).unwrap();
    Condition::detects(&switched, "switch/sa0").unwrap().all(Budget::default()).unwrap().is_empty()
}

/// What a kind of fault, or none, makes of each value.
fn digits_of(header: &str, kind: Option<&str>) -> String {
    let wire = Circuit::parse(&format!("{header}\nINPUT(a)\nOUTPUT(a)")).unwrap();
    let mut values = Patterns::new(1);
    wire.nets_by_radix()
        .keys()
        .flat_map(|&radix| 0..radix as u8)
        .for_each(|value| values.push(&[value]));
    let fault = FaultList::named(&wire, kind.map(|kind| format!("a/{kind}"))).unwrap();
    simulate(&wire, &values, Some(&fault)).unwrap().rows().map(|row| row[0].to_string()).collect()
}
