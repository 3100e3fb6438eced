//! A false proof ends the run with an error that names its fault, wherever the test turns up.

use super::attempt::Attempt;
use super::driver::{self, Job};
use super::{Campaign, Effort, Options, TestSet, finish, methods};
use crate::engine::{CubeEngine, CubeSearch, Pool, Verdict};
use crate::fault::{Fault, FaultId};
use crate::lowering::Lowering;
use crate::pattern::Cube;
use crate::statistics::PhaseLog;
use crate::stop::Stop;
use crate::tuning::TUNING;
use crate::{Circuit, FaultList, Result};

/// Runs `steps` with the fault `f/sa0`, which every test for `a/sa0` detects too.
fn run(effort: Effort, steps: impl Fn(&mut Campaign, FaultId)) -> Result<TestSet> {
    let circuit = &Circuit::parse("INPUT(a, b)\nOUTPUT(f)\nf = OR(a, b)").unwrap();
    let faults = &FaultList::named(circuit, ["f/sa0", "a/sa0"]).unwrap();
    let (lowering, log) = (&Lowering::of(circuit, faults).unwrap(), &PhaseLog::new());
    let options = &Options { effort, ..Options::default() };
    let mut campaign = Campaign::new(lowering, options, &Stop::default(), log);
    steps(&mut campaign, faults.ids().find(|&id| faults.name(circuit, id) == "f/sa0").unwrap());
    finish(campaign)
}

fn assert_refuted(steps: impl Fn(&mut Campaign, FaultId)) {
    for effort in [Effort::Fast, Effort::Normal] {
        assert_eq!(
            run(effort, &steps).unwrap_err().message(),
            "internal error: `unsound` proved `f/sa0` untestable, yet it has a test"
        );
    }
}

#[test]
fn without_a_false_proof_the_run_succeeds() {
    let tests = run(Effort::Normal, |campaign, _| methods::run(campaign).unwrap());
    assert_eq!(tests.unwrap().coverage.detected(), 2);
}

#[test]
fn the_last_simulation_refutes_an_earlier_proof() {
    assert_refuted(|campaign, fault| {
        campaign.settle_untestable(fault, "unsound");
        methods::run(campaign).unwrap();
    });
}

#[test]
fn a_pattern_in_reserve_refutes_an_earlier_proof() {
    let error = run(Effort::Fast, |campaign, fault| {
        campaign.settle_untestable(fault, "unsound");
        campaign.reserve = Some(0);
        methods::run(campaign).unwrap();
        assert_eq!(campaign.reserve, Some(campaign.patterns.len()));
    });
    assert!(error.unwrap_err().message().contains("`unsound` proved `f/sa0` untestable"));
}

#[test]
fn an_earlier_simulation_refutes_a_later_proof() {
    assert_refuted(|campaign, fault| {
        methods::run(campaign).unwrap();
        campaign.settle_untestable(fault, "unsound");
    });
}

#[test]
fn a_test_that_is_not_in_the_set_refutes_a_proof() {
    struct Unsound;

    impl CubeSearch for Unsound {
        const NAME: &'static str = "unsound";

        fn search(&mut self, _: &Cube, _: Fault, _: u64) -> (Verdict, u64) {
            (Verdict::Untestable, 0)
        }
    }

    assert_refuted(|campaign, primary| {
        let radices = campaign.circuit.input_radices();
        let make = &|| CubeEngine::new(Unsound, radices);
        let engines = &Pool::new(&campaign.log.meter, make);
        let mut jobs = vec![Job {
            primary,
            is_testable: true,
            attempts: &Attempt::IN_TURN,
            found_by: None,
            secondaries: Vec::new(),
            fill: Vec::new(),
        }];
        driver::run(campaign, engines, TUNING.dynamic.budget, |_| std::mem::take(&mut jobs));
    });
}
