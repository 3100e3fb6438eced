"""What NumPy and pandas users pass means what they mean by it, or is refused."""

import numpy as np
import pandas as pd
import pytest
from conftest import CELLS, SAMPLES

import mvatpg
from mvatpg import Circuit, FaultList, PatternFile, X, calculus


@pytest.fixture
def lopsided():
    return Circuit.parse("RADIX(3) INPUT(a, b) OUTPUT(f, g) f = MIN(a, b) g = NOT(a)")


def test_the_columns_of_a_data_frame_are_matched_by_name(lopsided):
    a, b = lopsided.inputs
    for frame in [
        pd.DataFrame({"b": [1], "a": [2]}),
        pd.DataFrame({b: [1], a: [2]}),
        pd.DataFrame({"b": [True], "a": [2]}),
        pd.DataFrame({"b": [1], "a": [2]}, dtype="Int64"),
        pd.DataFrame([[2, 1]]),
    ]:
        assert mvatpg.simulate(lopsided, frame).tolist() == [[1, 0]]
    assert mvatpg.simulate(lopsided, pd.DataFrame(columns=["a", "b"])).shape == (0, 2)
    numbered = Circuit.parse("INPUT(1)\nINPUT(2)\nOUTPUT(3)\n3 = NOT(1)\n")
    assert mvatpg.simulate(numbered, pd.DataFrame({2: [0], 1: [1]})).tolist() == [[0]]
    for labels, odd in [
        (["a", "c"], "b"),
        (["a", "a"], "b"),
        ([1, 0], "0"),
        (pd.MultiIndex.from_arrays([["x", "x"], ["a", "b"]]), r"\('x', 'a'\)"),
    ]:
        with pytest.raises(mvatpg.InputError, match=f"do not agree on the column `{odd}`"):
            mvatpg.simulate(lopsided, pd.DataFrame([[0, 2]], columns=labels))


def test_a_result_is_matched_by_name_as_its_file_is(lopsided):
    other = Circuit.parse("RADIX(3) INPUT(b, a) OUTPUT(g, f) f = MAX(a, b) g = NOT(a)")
    tests = mvatpg.generate(lopsided)
    tests.write("t.csv")
    graded = mvatpg.grade(other, tests)
    assert graded.json == mvatpg.grade(other, "t.csv").json
    assert graded.wrong_responses == sum(a != b for a, b in tests.patterns) > 0


def test_a_masked_value_is_a_dont_care(lopsided):
    patterns = np.ma.array([[2, 1]], np.int8, mask=[[False, True]])
    assert mvatpg.simulate(lopsided, patterns).tolist() == [[X, 0]]


def test_replaced_arrays_are_checked_again(lopsided):
    file = PatternFile(lopsided, [[1, 2]], [[1, 1]])
    file.patterns = np.vstack([file.patterns, [[2, 1]]])
    file.responses = np.array([[1.0, 1.0], [1.0, 0.0]])
    assert file.to_text("csv").split() == ["a,b,f,g", "1,2,1,1", "2,1,1,0"]
    file.patterns = np.array([[1, 2], [2, 257]])
    with pytest.raises(mvatpg.InputError, match="257"):
        file.to_text()


def test_a_result_never_changes(lopsided):
    tests = mvatpg.generate(lopsided)
    before = str(tests.json)
    tests.json["detected"] = 0
    tests.by_kind["stuck"].clear()
    for name in ["patterns", "detected"]:
        with pytest.raises(AttributeError, match="never changes"):
            setattr(tests, name, 0)
    assert str(tests.json) == before


def test_a_mask_from_a_sorted_frame_picks_the_faults_of_its_rows(lopsided):
    faults = FaultList(lopsided)
    frame = mvatpg.grade(lopsided, [[1, 2]], faults).to_dataframe()
    missed = list(frame.fault[frame.status == "undetected"])
    mixed = frame.sort_values(["status", "kind"])
    for rows in [frame, mixed, mixed.set_index("fault")]:
        assert faults[rows.status == "undetected"].names == missed
    assert faults[mixed.pattern >= 0].names == [it for it in faults.names if it not in missed]
    assert faults[missed].names == faults[[faults[it] for it in missed]].names == missed
    with pytest.raises(IndexError, match="3 rows"):
        faults[frame.status[:3] == "detected"]


def test_a_frame_of_no_faults_has_columns_of_text(lopsided):
    frame = mvatpg.generate(lopsided, []).to_dataframe()
    assert frame.fault.str.len().empty
    assert frame.status.str.len().empty


def test_lists_are_joined_in_either_order_where_one_needs_defect_tables(lopsided):
    leaky = lopsided.with_defects(text="gate: MIN\ndefect: leak\n 2x 1\n")
    stuck, leaks = FaultList(lopsided), FaultList(leaky, "defect")
    assert (stuck | leaks).names == stuck.names + leaks.names
    assert (leaks | stuck).names == leaks.names + stuck.names


def table_of(rows, fanins="ab"):
    builder = mvatpg.CircuitBuilder(3)
    builder.input("a", radix=2), builder.input("b")
    builder.output(builder.table("f", rows, *fanins))
    return builder.build().net("f").gate


def test_a_table_is_a_function_a_mapping_or_an_array():
    grid = np.array([[2, 0, 1], [1, 1, 0]])
    backwards = dict(reversed(list(np.ndenumerate(grid))))
    for rows in [grid, grid.tolist(), grid.flat, backwards, lambda a, b: grid[a, b]]:
        assert table_of(rows) == "TABLE[201110]"
    assert table_of({2: 1, 0: 2, 1: 0}, "b") == "TABLE[201]"
    assert table_of(lambda a, b: grid[a, b] > 0) == "TABLE[101110]"
    for rows, reason in [(grid.T, r"need \(2, 3\)"), ({(0, 0): 1}, r"no row \(0, 1\)")]:
        with pytest.raises(mvatpg.InputError, match=reason):
            table_of(rows)
    for rows in [{0, 1, 2}, pd.DataFrame([[2, 2, 2]]), pd.Series([0, 1, 2], [2, 1, 0])]:
        with pytest.raises(TypeError, match="which row is which"):
            table_of(rows, "b")


def test_work_that_obeys_no_constraints_says_so(lopsided):
    for held in [
        lopsided.constrain(set={lopsided.net("b"): 1}),
        lopsided.constrain(mask=lopsided.outputs[0]).constrain(cycles=1),
        lopsided.constrain(set={"b": 1}).lift(3),
    ]:
        with pytest.warns(mvatpg.Note, match="logic alone"):
            assert mvatpg.equiv(held, lopsided)
        with pytest.warns(mvatpg.Note, match="logic alone"):
            assert mvatpg.equiv(mvatpg.synth(held, "allen-givone").circuit, lopsided)
        with pytest.warns(mvatpg.Note, match="logic alone"):
            assert calculus.tests(held, "f/sa0").count == 4


@pytest.mark.filterwarnings("ignore::mvatpg.Note")
def test_stil_stays_strobed_with_responses_given():
    scanned = Circuit.read(SAMPLES / "chips" / "scanned.v", cells=CELLS).with_scan()
    file = PatternFile.read(SAMPLES / "chips" / "scanned.stil", scanned)
    unseen = np.full_like(file.responses, X)
    assert mvatpg.grade(scanned, file, responses=unseen).detected == 0
    for is_strobed in [False, True]:
        again = PatternFile(scanned, file.patterns, unseen, is_strobed=is_strobed)
        assert (mvatpg.grade(scanned, again).detected == 0) == is_strobed


def test_a_keyword_is_not_misread_or_passed_over(lopsided):
    tests = mvatpg.generate(lopsided, keep_x=np.True_, diagnostic=0)
    with pytest.raises(TypeError, match="`keep_x` takes True or False"):
        mvatpg.generate(lopsided, keep_x="no")
    with pytest.warns(mvatpg.Note, match="`dut=` is not used"):
        tests.to_text(dut="source")
