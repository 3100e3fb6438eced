//! Typed faults, their classes, and the circuit that a list belongs to.

use mvatpg::calculus::fs_detectable;
use mvatpg::diagnose::{DiagnoseOptions, diagnose, generate_diagnostic, sample_double_faults};
use mvatpg::double::generate_double;
use mvatpg::format::fault_statuses;
use mvatpg::report::Report;
use mvatpg::shard::Shard;
use mvatpg::view::{FaultKind, Wiring};
use mvatpg::{
    Basis, Circuit, ErrorKind, FaultList, FaultSimulator, Gate, GradeOptions, Options, Result,
    compact, generate, grade, simulate,
};

use crate::{chip, every_gate, faults, random_patterns, sample};

const MIN: &str = "RADIX(3) INPUT(a, b) OUTPUT(f) n = NOT(a) f = MIN(n, b)";

#[test]
fn each_kind_of_fault_has_its_type() -> Result<()> {
    let circuit = &Circuit::parse(MIN)?;
    let other = circuit.view().line("b")?;
    let cases: [(_, _, Option<&[u8]>); 9] = [
        ("a/sa2", FaultKind::Stuck(2), Some(&[2, 2, 2])),
        ("a/shift-1", FaultKind::Shift(-1), Some(&[0, 0, 1])),
        ("a/window1-2", FaultKind::Window { low: 1, high: 2 }, Some(&[1, 1, 2])),
        ("a/change0-2", FaultKind::Change { from: 0, to: 2 }, Some(&[2, 1, 2])),
        ("a/map210", FaultKind::Map(&[2, 1, 0]), Some(&[2, 1, 0])),
        ("f/row12-0", FaultKind::Row { inputs: &[1, 2], value: 0 }, None),
        ("f/MAX", FaultKind::Function(&Gate::Max), None),
        ("f/slow0-2", FaultKind::Slow { from: 0, to: 2 }, None),
        ("n/wired-min:b", FaultKind::Bridge { wiring: Wiring::Min, other }, None),
    ];
    let list = FaultList::named(circuit, cases.iter().map(|case| case.0))?;
    let view = list.view(circuit)?;
    for (fault, (name, kind, map)) in view.iter().zip(cases) {
        assert_eq!((fault.kind(), fault.value_map()), (kind, map));
        assert_eq!(format!("{}/{}", fault.line(), fault.kind_name()), name);
        assert_eq!((view.find(name)?, view.get(fault.index())), (fault, Some(fault)));
    }
    assert_eq!(
        (view.get(9), view.find("b/sa0").unwrap_err().kind()),
        (None, ErrorKind::UnknownName)
    );
    assert!(
        view.select([6, 0, 6])?.names(circuit).eq(["f/MAX", "a/sa2"]) && view.select([9]).is_err()
    );
    assert!(view.filter(|it| it.family() == "bridge").names(circuit).eq(["n/wired-min:b"]));
    Ok(())
}

#[test]
fn defects_and_transistors_have_their_names() -> Result<()> {
    let mut circuit = chip();
    circuit.read_defects(sample("chips/cells.defects"))?;
    let list = faults(&circuit, "static-defect");
    let leaks = list.view(&circuit)?.filter(|it| it.kind() == FaultKind::Defect("leak"));
    assert!(leaks.names(&circuit).eq(["carry/defect:leak"]));
    assert_eq!(list.view(&chip()).unwrap_err().kind(), ErrorKind::Mismatch);

    let text = std::fs::read_to_string(sample("spice/adder.sp")).unwrap();
    let circuit = Circuit::parse(&text)?;
    let list = faults(&circuit, "short");
    for fault in list.view(&circuit)?.iter() {
        assert_eq!(fault.kind(), FaultKind::Short(fault.name().replace("/short", "")));
    }
    // The same gates, with the two transistors of a stack on each other's inputs.
    let other = Circuit::parse(&text.replace("MN1 Y A", "MN1 Y B").replace("MN2 X B", "MN2 X A"))?;
    faults(&circuit, "stuck").view(&other)?;
    assert_eq!(list.view(&other).unwrap_err().kind(), ErrorKind::Mismatch);
    list.view(&Circuit::parse(&text)?).map(drop)
}

#[test]
fn the_faults_of_a_class_are_detected_alike() -> Result<()> {
    for circuit in [every_gate(), chip()] {
        let (list, patterns) = (faults(&circuit, "all,change"), random_patterns(&circuit, 70));
        let (view, simulator) = (list.view(&circuit)?, FaultSimulator::new(&circuit, &list)?);
        let (classes, matrix) = (view.classes(), simulator.detections(&patterns)?);
        assert_eq!(classes.len(), simulator.grade(&patterns)?.collapsed());
        assert!(classes.len() < list.len() && classes.collapsed().len() == classes.len());
        let (good, mut seen) = (simulate(&circuit, &patterns, None)?, 0);
        for class in 0..classes.len() {
            // Each is built into the circuit by itself, so collapsing has no part in this.
            let responses = classes.members(class).map(|fault| {
                assert_eq!(classes.class_of(fault.index()), class);
                let faulty = simulate(&circuit, &patterns, Some(&view.select([fault.index()])?))?;
                let wrong = good.rows().zip(faulty.rows()).enumerate().filter(|(_, (a, b))| a != b);
                assert!(matrix.patterns_of(fault.index()).eq(wrong.map(|(at, _)| at)), "{fault}");
                Ok(faulty)
            });
            let responses = responses.collect::<Result<Vec<_>>>()?;
            assert!(responses.iter().all(|it| *it == responses[0]));
            seen += responses.len();
        }
        assert_eq!(seen, list.len());
        let ones: usize = (0..list.len()).map(|fault| matrix.count(fault)).sum();
        assert_eq!((0..patterns.len()).flat_map(|it| matrix.faults_of(it)).count(), ones);
    }
    Ok(())
}

#[test]
fn a_list_for_another_circuit_of_the_same_size_is_refused_everywhere() -> Result<()> {
    let own = &Circuit::parse(MIN)?;
    let (list, options) = (&faults(own, "stuck"), &Options::default());
    let tests = &generate(own, list, options)?;
    let patterns = &tests.patterns;
    for (old, new) in [("MIN", "MAX"), ("n, b", "b, n"), ("NOT(a)", "NOT(b)"), ("b", "c")] {
        let other = &Circuit::parse(&MIN.replace(old, new))?;
        let outcomes = [
            list.view(other).map(drop),
            list.on_line(other, "a").map(drop),
            faults(other, "shift").union(other, list).map(drop),
            generate(other, list, options).map(drop),
            generate_diagnostic(other, list, options).map(drop),
            generate_double(other, list, options).map(drop),
            compact(other, list, patterns, options).map(drop),
            grade(other, list, patterns, &GradeOptions::default()).map(drop),
            FaultSimulator::new(other, list).map(drop),
            simulate(other, patterns, Some(list)).map(drop),
            diagnose(other, list, patterns, &tests.responses, &DiagnoseOptions::default())
                .map(drop),
            sample_double_faults(other, list, patterns, 5, 1).map(drop),
            fs_detectable(other, list).map(drop),
            Shard::new(1, 2)?.faults(other, list).map(drop),
            Report::of_tests(other, list, tests).map(drop),
            fault_statuses(other, list, &tests.coverage, false).map(drop),
            tests.witness_text(other, list).map(drop),
        ];
        for (at, outcome) in outcomes.into_iter().enumerate() {
            assert_eq!(outcome.map_err(|it| it.kind()), Err(ErrorKind::Mismatch), "{new}: {at}");
        }
    }
    Ok(())
}

#[test]
fn a_list_outlasts_reading_again_and_constraints_but_not_lifting() -> Result<()> {
    let text = "INPUT(a, b) OUTPUT(f) f = AND(a, b)";
    let (list, mut circuit) = (faults(&Circuit::parse(text)?, "stuck"), Circuit::parse(text)?);
    let lifted = circuit.clone().lift(3, Basis::MinMax)?;
    circuit.set_input("a", &[1])?;
    assert_eq!(generate(&circuit, &list, &Options::default())?.coverage.untestable(), 1);
    assert_eq!(list.view(&lifted).unwrap_err().kind(), ErrorKind::Mismatch);
    assert!(list.names(&lifted).eq(list.names(&circuit)));
    // A hash that was taken before lifting must not stay.
    assert!(list.view(&circuit.lift(3, Basis::MinMax)?).is_err());
    Ok(())
}

#[test]
#[should_panic(expected = "made for another circuit")]
fn names_are_never_those_of_another_circuit() {
    let list = faults(&Circuit::parse(MIN).unwrap(), "stuck");
    _ = list.names(&Circuit::parse(&MIN.replace('b', "c")).unwrap());
}
