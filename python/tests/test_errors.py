import errno
import pickle
from pathlib import Path

import numpy as np
import pytest
from conftest import MULTIPLIER, command

import mvatpg
from mvatpg import Circuit, calculus


def message_of(*arguments):
    return command(*arguments, status=2).stderr.removeprefix("error: ").rstrip()


def test_an_exception_has_the_message_of_the_command(multiplier):
    Path("bad.mvl").write_text("INPUT(a)\nOUTPUT(f)\nf = NOTT(a)\n")
    with pytest.raises(ValueError, match="NOTT") as caught:
        Circuit.read("bad.mvl")
    for error in [caught.value, pickle.loads(pickle.dumps(caught.value))]:
        assert str(error) == message_of("info", "bad.mvl")
        assert (error.kind, error.file, error.line) == ("invalid-data", "bad.mvl", 3)

    with pytest.raises(FileNotFoundError) as caught:
        Circuit.read("none.mvl")
    assert str(caught.value) == message_of("info", "none.mvl")
    assert isinstance(caught.value, mvatpg.FileError)
    assert caught.value.__cause__.errno == errno.ENOENT

    with pytest.raises(mvatpg.InputError) as caught:
        calculus.tests(multiplier, "a00/sa0")
    assert str(caught.value) == message_of("tests", MULTIPLIER, "a00/sa0")


def test_help_names_the_keyword_and_not_the_flag(multiplier):
    with pytest.raises(mvatpg.InputError, match="`tie_undriven=0`"):
        Circuit.parse("INPUT(a) OUTPUT(f) f = AND(a, open)")
    with pytest.raises(mvatpg.LimitError, match="`node_budget=`"):
        _ = calculus.tests(multiplier, "a[0]/sa0", node_budget=1).count


@pytest.mark.parametrize(
    ("patterns", "reason"),
    [
        ([[0, 3]], r"`patterns\[0, 1\]` is 3, which is out of range: `b` takes 0 to 2"),
        ([[0, -1]], r"`patterns\[0, 1\]` is -1"),
        (np.array([[0, -1]], np.int8), "is -1"),
        ([[0, 256]], "is 256"),
        ([[0, 0.5]], "is 0.5"),
        ([[0, np.nan]], "is nan"),
        ([[0, 1, 2]], "3 values, but the circuit needs 2"),
        ([[0, 1], [0]], "not rows of numbers|differ in length"),
        ([0, 1], r"shape \(2,\)"),
        (["01"], "not rows of numbers"),
        (None, "not rows of numbers"),
    ],
)
def test_a_bad_array_is_refused(half_adder, patterns, reason):
    for use in [mvatpg.simulate, mvatpg.grade, mvatpg.compact]:
        with pytest.raises(mvatpg.InputError, match=reason):
            use(half_adder, patterns)


def test_an_array_of_any_type_and_layout_is_read(half_adder):
    rows = np.array([[2, 1], [0, 1], [1, 1]])
    for given in [rows.astype(float), rows.astype(">i2"), np.asfortranarray(rows), rows.tolist()]:
        assert mvatpg.simulate(half_adder, given).tolist() == [[0, 1], [1, 0], [2, 0]]
    assert mvatpg.simulate(half_adder, [[0, mvatpg.X]]).tolist() == [[mvatpg.X, 0]]


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"effort": "hard"}, "fast, normal, max"),
        ({"method": "fan"}, "podem"),
        ({"faults": "stuk"}, "did you mean `stuck`"),
        ({"faults": "stuck,transition"}, "cannot share a run"),
        ({"faults": "a/sa0"}, "in a list"),
        ({"time_limit": -1}, "no time limit"),
        ({"time_limit": float("nan")}, "no time limit"),
        ({"seed": -1}, "`seed`"),
        ({"threads": 0}, "`threads`"),
        ({"detect": 0}, "`detect`"),
        ({"random_first": True}, "PODEM"),
        ({"keep_x": True, "diagnostic": True}, "don't-cares"),
    ],
)
def test_a_bad_option_is_refused(half_adder, options, reason):
    with pytest.raises(mvatpg.InputError, match=reason):
        mvatpg.generate(half_adder, **options)


def test_a_path_is_no_circuit():
    for use in [mvatpg.generate, mvatpg.FaultList, mvatpg.Simulator, Circuit]:
        with pytest.raises(TypeError, match=r"Circuit\.read"):
            use(str(MULTIPLIER))


def test_what_was_made_for_another_circuit_is_refused():
    low, high, wider = (
        Circuit.parse(f"RADIX(3) INPUT({inputs}) OUTPUT(f) f = {gate}(a, b)")
        for inputs, gate in [("a, b", "MIN"), ("a, b", "MAX"), ("a, b, c", "MIN")]
    )
    renamed = Circuit.parse("RADIX(3) INPUT(a, c) OUTPUT(f) f = MIN(a, c)")
    tests = mvatpg.generate(low)
    for use in [
        lambda: mvatpg.generate(high, tests.fault_list),
        lambda: mvatpg.simulate(high, tests, tests.fault_list),
        lambda: mvatpg.generate(high, list(tests.fault_list)),
        lambda: calculus.tests(high, tests.fault_list[0]),
        lambda: mvatpg.FaultList(high) | tests.fault_list,
        lambda: mvatpg.grade(wider, tests),
        lambda: mvatpg.grade(renamed, tests),
    ]:
        with pytest.raises(mvatpg.InputError) as caught:
            use()
        assert caught.value.kind == "mismatch"


def test_aborted_faults_are_not_passed_over_in_silence(multiplier):
    with pytest.warns(mvatpg.Note, match="neither detected nor proved"):
        tests = mvatpg.generate(multiplier, time_limit=0)
    assert tests.is_cut_short
    assert tests.aborted > 0
