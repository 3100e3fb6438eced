from pathlib import Path

import numpy as np
import pytest
from conftest import CELLS, CHIP, EVERY_GATE, MULTIPLIER, SAMPLES, command, command_json, digits

import mvatpg
from mvatpg import Circuit, FaultList, PatternFile

ADDER, SPICE = SAMPLES / "foreign" / "adder.bench", SAMPLES / "spice" / "adder.sp"
BRIDGES, DEFECTS = SAMPLES / "foreign" / "adder.bridges", SAMPLES / "chips" / "cells.defects"
SCANNED = SAMPLES / "chips" / "scanned.v"

ignore_notes = pytest.mark.filterwarnings("ignore::mvatpg.Note")


def assert_same_run(tests, *arguments):
    assert tests.json == command_json("generate", *arguments, "-o", "t.pat", "--status", "t.txt")
    assert tests.to_text() == Path("t.pat").read_text()
    tests.write_statuses("own.txt")
    assert Path("own.txt").read_text() == Path("t.txt").read_text()


def test_a_result_has_the_counts_of_the_json_and_an_array(multiplier):
    tests = mvatpg.generate(multiplier, faults="stuck")
    wanted = command_json("generate", MULTIPLIER)
    assert tests.patterns.shape == (wanted.pop("patterns"), 8)
    assert tests.patterns.dtype == np.uint8
    assert {key: getattr(tests, key) for key in wanted} == wanted
    assert len(tests.witness) == tests.witness_faults
    assert str(tests) == command("generate", MULTIPLIER, "-o", "t.pat").stdout.rstrip()
    with pytest.raises(AttributeError, match="detcted"):
        _ = tests.detcted


@ignore_notes
@pytest.mark.parametrize("model", ["all", "change,row", "transition", "sa0,map210"])
def test_a_model_gives_what_the_command_gives(model):
    tests = mvatpg.generate(Circuit.read(EVERY_GATE), model, effort="fast")
    assert_same_run(tests, EVERY_GATE, "--faults", model, "--effort", "fast")


@ignore_notes
def test_the_other_models_do_too(chip):
    for model in ["short", "open"]:
        assert_same_run(mvatpg.generate(Circuit.read(SPICE), model), SPICE, "--faults", model)
    for model in ["static-defect", "dynamic-defect"]:
        tests = mvatpg.generate(chip.with_defects(DEFECTS), model)
        assert_same_run(tests, CHIP, "--cells", CELLS, "--defects", DEFECTS, "--faults", model)
    adder = Circuit.read(ADDER, radix=3)
    faults = FaultList.of_technology(adder, "ternary-mos") | FaultList.read_bridges(BRIDGES, adder)
    flags = "--radix", 3, "--technology", "ternary-mos", "--bridges", BRIDGES
    assert_same_run(mvatpg.generate(adder, faults), ADDER, *flags)


@pytest.mark.parametrize(
    ("options", "flags"),
    [
        ({"seed": 7, "threads": 1}, "--seed 7"),
        ({"method": "gd", "random_first": True}, "--method gd --random-first"),
        ({"keep_x": True, "detect": 2}, "--keep-x --detect 2"),
        ({"diagnostic": True}, "--diagnostic"),
        ({"double_faults": True}, "--double-faults"),
        ({"double_faults": True, "diagnostic": True}, "--double-faults --diagnostic"),
    ],
)
def test_an_option_does_what_its_flag_does(options, flags):
    tests = mvatpg.generate(Circuit.read(ADDER, radix=3), **options)
    assert_same_run(tests, ADDER, "--radix", 3, *flags.split())


@ignore_notes
def test_scan_and_constraints_reach_the_written_files(chip):
    scanned = Circuit.read(SCANNED, cells=CELLS).with_scan()
    assert scanned.scan_chains
    tests = mvatpg.generate(scanned)
    for name in ["t.stil", "t.v"]:
        command("generate", SCANNED, "--cells", CELLS, "--scan", "-o", name)
        tests.write(f"own.{name}")
        assert Path(f"own.{name}").read_text() == Path(name).read_text()
    stil = SAMPLES / "chips" / "scanned.stil"
    wanted = command_json("grade", SCANNED, stil, "--cells", CELLS, "--scan")
    assert mvatpg.grade(scanned, stil).json == wanted

    held = chip.constrain(set={"a": [1, 0, 1]}, mask="y[3]", hold_inputs=True)
    flags = "--set a=101 --mask y[3] --hold-inputs --faults transition".split()
    assert_same_run(mvatpg.generate(held, "transition"), CHIP, "--cells", CELLS, *flags)


def test_grading_compaction_and_topping_up_agree_with_the_command(multiplier):
    patterns = np.random.default_rng(1).integers(3, size=(30, 8))
    responses = mvatpg.simulate(multiplier, patterns)
    PatternFile(multiplier, patterns, responses).write("r.csv", balanced=True)
    compacted = mvatpg.compact(multiplier, "r.csv", "all")
    assert compacted.json == command_json("compact", MULTIPLIER, "r.csv", "--faults", "all")
    assert len(compacted) < 30
    topped = mvatpg.generate(multiplier, start_from="r.csv")
    assert_same_run(topped, MULTIPLIER, "--from", "r.csv")
    assert (topped.patterns[:30] == patterns).all()

    responses[3, 0] = (responses[3, 0] + 1) % 3
    graded = mvatpg.grade(multiplier, patterns, "all", responses=responses)
    graded.write("r.pat")
    assert graded.json == command_json("grade", MULTIPLIER, "r.pat", "--faults", "all", status=1)
    assert graded.wrong_responses == 1


def test_patterns_of_two_cycles_bring_their_cycles_along(half_adder):
    tests = mvatpg.generate(half_adder, "transition")
    assert tests.patterns.shape[1] == 4
    tests.write("t.pat")
    for given in [tests, "t.pat"]:
        assert (mvatpg.simulate(half_adder, given) == tests.responses).all()
        assert mvatpg.grade(half_adder, given, "stuck").circuit.cycles == 2
        assert mvatpg.grade(half_adder, given, "transition").detected == tests.detected
        for refuse in [mvatpg.compact, mvatpg.diagnose]:
            with pytest.raises(mvatpg.InputError, match="one cycle"):
                refuse(half_adder, given)
        with pytest.raises(mvatpg.InputError, match="cycles"):
            mvatpg.generate(half_adder, start_from=given)


def test_patterns_that_hold_their_inputs_are_never_taken_for_one_cycle(half_adder):
    tests = mvatpg.generate(half_adder.constrain(hold_inputs=True), "transition")
    for use in [
        lambda: mvatpg.generate(half_adder, start_from=tests),
        lambda: mvatpg.Simulator(half_adder).responses(tests),
    ]:
        with pytest.raises(mvatpg.InputError, match="cycles"):
            use()
    assert mvatpg.compact(half_adder, tests, "transition").to_text() == tests.to_text()


def test_a_diagnosis_finds_the_injected_fault(multiplier):
    tests = mvatpg.generate(multiplier)
    fault = tests.fault_list[100]
    observed = mvatpg.simulate(multiplier, tests, inject=fault)
    tests.write("t.pat")
    wanted = command_json("simulate", MULTIPLIER, "t.pat", "--inject", fault)
    assert digits(observed) == wanted["responses"]
    diagnosis = mvatpg.diagnose(multiplier, tests, observed)
    diagnosis.write("seen.pat")
    assert diagnosis.json == command_json("diagnose", MULTIPLIER, "seen.pat")
    assert mvatpg.diagnose(multiplier, "seen.pat").candidates == diagnosis.candidates
    assert diagnosis.explained
    assert fault.name in diagnosis.candidates[0].faults
    assert fault.name in set(diagnosis.candidates_dataframe().query("rank == 1").fault)


def test_the_matrix_is_what_injecting_each_fault_shows(half_adder):
    patterns = np.random.default_rng(1).integers(3, size=(70, 2))
    simulator = mvatpg.FaultSimulator(half_adder, "all,row")
    matrix, good = simulator.detections(patterns), mvatpg.simulate(half_adder, patterns)
    wanted = [
        (mvatpg.Simulator(half_adder, fault).responses(patterns) != good).any(axis=1)
        for fault in simulator.fault_list
    ]
    assert matrix.dtype == bool
    assert np.array_equal(matrix, wanted)
    curve = np.logical_or.accumulate(matrix, axis=1).mean(axis=0)
    assert np.allclose(simulator.grade(patterns).coverage_curve(), curve)
    assert simulator.detections([]).shape == (len(wanted), 0)


def test_the_data_frame_is_the_status_file(multiplier):
    tests = mvatpg.generate(multiplier, "all", effort="fast")
    tests.write_statuses("t.txt", reasons=True)
    frame = tests.to_dataframe()
    last = frame.reason.where(frame.pattern.isna(), (frame.pattern + 1).astype(str))
    rows = frame.fault + " " + frame.status + " " + last
    assert list(rows) == Path("t.txt").read_text().splitlines()[1:]
    assert frame.class_index.nunique() == tests.collapsed == len(tests.fault_list.collapsed())
    assert frame.groupby("family").size().to_dict() == {
        family: counts["faults"] for family, counts in tests.by_kind.items()
    }
    untestable = tests.fault_list[frame.status == "untestable"]
    assert mvatpg.generate(multiplier, untestable).untestable == len(untestable) > 0


def test_faults_are_picked_by_name_index_and_filter(chip):
    faults = FaultList(chip)
    fault = faults["first/D/sa1"]
    assert (fault.name, fault.line, fault.value_map) == ("sum/sa1", chip.line("sum"), (1, 1))
    assert fault.pins == "adder/S (HALF), first/D (RFF)"
    assert faults[np.int64(fault.index)] is fault
    assert fault in faults.classes[fault.class_index]
    assert faults[::-1].names == faults.names[::-1]
    assert faults[[2, 0]].names == [faults[2].name, faults[0].name]
    assert faults.filter(lambda it: it.line.name == "sum").names == ["sum/sa0", "sum/sa1"]
    assert len(faults[[]]) == 0 == mvatpg.generate(chip, faults[[]]).faults
    assert FaultList.parse("sum/sa1\n", chip).names == FaultList.named(chip, fault).names
