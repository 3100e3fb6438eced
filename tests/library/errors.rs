//! The kind, place and source of an error, and interrupts.

use std::error::Error as _;
use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use mvatpg::calculus::{Budget, Condition, CubeOptions, GateCubes, fs_detectable_until};
use mvatpg::diagnose::{DiagnoseOptions, diagnose};
use mvatpg::form::{Form, SynthOptions, derive_tests_until, synthesize};
use mvatpg::format::{CircuitFormat, PatternFile};
use mvatpg::technology::Technology;
use mvatpg::{
    Circuit, ErrorKind, ExplainOptions, FaultList, FaultSimulator, GradeOptions, Observer,
    Patterns, Result, Simulator, explain, simulate,
};

use crate::{faults, random_patterns};

const HALF_ADDER: &str = "RADIX(3) INPUT(a, b) OUTPUT(s, c) s = SUM(a, b) c = TPROD(a, b)";

fn kind<T>(result: Result<T>) -> Option<ErrorKind> {
    result.err().map(|error| error.kind())
}

#[test]
fn each_sort_of_trouble_has_its_kind() -> Result<()> {
    use ErrorKind::*;
    let circuit = &Circuit::parse(HALF_ADDER)?;
    let tests = Condition::detects(circuit, "a/sa0")?;
    let cases = [
        (kind("stuk".parse::<mvatpg::FaultModel>()), InvalidArgument),
        (kind(FaultList::named(circuit, ["a/sa3"])), InvalidArgument),
        (kind(FaultList::parse("a/sa3", circuit)), InvalidData),
        (kind(Circuit::parse("")), InvalidData),
        (kind(Circuit::parse("module m(output f); foo u(f); endmodule")), InvalidData),
        (kind(PatternFile::parse("03", circuit)), InvalidData),
        (kind(Technology::parse("[gates]")), InvalidData),
        (kind(FaultList::named(circuit, ["z/sa0"])), UnknownName),
        (kind(FaultList::parse("z/sa0", circuit)), UnknownName),
        (kind(circuit.clone().mask_output("z")), UnknownName),
        (kind(simulate(circuit, &Patterns::new(5), None)), Mismatch),
        (kind(circuit.to_text(CircuitFormat::Bench)), Unsupported),
        (kind(FaultList::new(circuit, &"short".parse()?)), Unsupported),
        (kind(tests.all(Budget::of(1))), Limit),
        (kind(Circuit::read("no/such/file.mvl")), Io),
        (kind(circuit.write("no/such/file.mvl")), Io),
    ];
    for (at, (found, wanted)) in cases.into_iter().enumerate() {
        assert_eq!(found, Some(wanted), "case {at}");
    }
    Ok(())
}

#[test]
fn an_error_has_its_place_and_its_source() -> Result<()> {
    let text = "INPUT(a)\nOUTPUT(f)\n  f = NOTT(a)\n";
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("t.mvl");
    std::fs::write(&path, text).unwrap();
    for (result, file) in [(Circuit::parse(text), None), (Circuit::read(&path), path.to_str())] {
        let error = result.unwrap_err();
        assert_eq!(
            (error.file(), error.line(), error.excerpt()),
            (file, Some(3), Some("f = NOTT(a)"))
        );
        assert!(error.source().is_none());
    }
    let missing = Circuit::read(folder.path().join("none.mvl")).unwrap_err();
    let cause = missing.source().and_then(|it| it.downcast_ref::<io::Error>());
    assert_eq!(cause.map(io::Error::kind), Some(io::ErrorKind::NotFound));
    assert_eq!(missing, missing.clone());
    let circuit = Circuit::parse(HALF_ADDER)?;
    assert!(PatternFile::parse("{\n[", &circuit).unwrap_err().source().is_some());
    assert!(Technology::parse("= 1").unwrap_err().source().is_some());
    Ok(())
}

#[test]
fn interrupted_work_gives_an_error_and_no_part_of_a_result() -> Result<()> {
    let circuit = &Circuit::parse(HALF_ADDER)?;
    let (list, patterns) = (&faults(circuit, "stuck"), &random_patterns(circuit, 20));
    let flag = &Arc::new(AtomicBool::new(true));
    let (mut grading, mut cubes, mut explaining) =
        (GradeOptions::default(), CubeOptions::default(), ExplainOptions::default());
    for interrupt in [&mut grading.interrupt, &mut cubes.interrupt, &mut explaining.interrupt] {
        *interrupt = Some(Arc::clone(flag));
    }
    let (simulator, tests) =
        (FaultSimulator::new(circuit, list)?, Condition::detects(circuit, "a/sa0")?);
    let form = synthesize(circuit, Form::AllenGivone, &SynthOptions::default())?.circuit;
    let kinds = [
        kind(simulator.grade_with(patterns, &grading)),
        kind(simulator.detections_with(patterns, &grading)),
        kind(Simulator::new(circuit)?.responses_until(patterns, flag)),
        kind(tests.all_until(Budget::default(), flag)),
        kind(tests.one_until(flag)),
        kind(fs_detectable_until(circuit, list, flag)),
        kind(derive_tests_until(&form, "a/sa0", Budget::default(), flag)),
        kind(GateCubes::of(circuit, "s", &cubes)),
        kind(explain(circuit, "a/sa0", &explaining)),
    ];
    assert_eq!(kinds, [Some(ErrorKind::Interrupted); _]);
    Ok(())
}

#[test]
fn a_diagnosis_can_be_interrupted_in_each_stage() -> Result<()> {
    let circuit = &Circuit::parse(HALF_ADDER)?;
    let (list, patterns) = (&faults(circuit, "stuck"), &random_patterns(circuit, 40));
    let observed =
        simulate(circuit, patterns, Some(&FaultList::named(circuit, ["s/sa0", "c/sa2"])?))?;
    for stage in ["fault simulation", "ranking", "pairs", "none"] {
        let (flag, mut options) = (Arc::new(AtomicBool::new(false)), DiagnoseOptions::default());
        options.interrupt = Some(Arc::clone(&flag));
        options.observer =
            Some(Observer::new(move |it| _ = flag.fetch_or(it.stage == stage, Ordering::Relaxed)));
        let found = kind(diagnose(circuit, list, patterns, &observed, &options));
        assert_eq!(found, (stage != "none").then_some(ErrorKind::Interrupted), "{stage}");
    }
    Ok(())
}
