import itertools
from pathlib import Path

import pytest
from conftest import ROOT, command, command_json, digits

import mvatpg
from mvatpg import Circuit, calculus

EXAMPLE = ROOT / "examples" / "sensitivity.mvl"


@pytest.fixture
def saved(half_adder):
    half_adder.write("t.mvl")
    return half_adder


def test_the_tests_of_a_fault_are_those_that_simulation_shows(half_adder):
    vectors = list(itertools.product(range(3), repeat=2))
    simulator = mvatpg.FaultSimulator(half_adder, "all")
    for fault, row in zip(simulator.fault_list, simulator.detections(vectors), strict=True):
        wanted, found = list(itertools.compress(vectors, row)), calculus.tests(half_adder, fault)
        assert list(found) == wanted == [vector for vector in vectors if vector in found]
        assert (found.count, bool(found)) == (len(wanted), bool(wanted))
        assert sorted(v for cube in found.cubes() for v in itertools.product(*cube)) == wanted
        assert found.vectors(limit=2).tolist() == [list(vector) for vector in wanted[:2]]
        assert tuple(found.one()) in wanted if wanted else found.one() is None


def test_a_count_is_exact_at_any_size():
    builder = mvatpg.CircuitBuilder(32)
    inputs = [builder.input(f"x{i}") for i in range(3000)]
    builder.output(builder.gate("f", "BUF", inputs[0]))
    found = calculus.tests(builder.build(), "f/sa0")
    assert found.count == 31 * 32**2999
    assert next(iter(found)) == (1,) + (0,) * 2999
    with pytest.raises(mvatpg.LimitError, match="too many"):
        found.vectors()


def test_sensitivity_and_derivatives_agree_with_the_command(saved):
    def listed(*arguments):
        return command(*arguments, "--list").stdout.split()

    assert digits(calculus.sensitivity(saved, "a", 1)) == listed(
        "sensitivity", "t.mvl", "a", "--value", 1
    )
    assert digits(calculus.tests(saved, ["a/sa1", "sum/sa0"])) == listed(
        "tests", "t.mvl", "a/sa1", "sum/sa0"
    )
    found = calculus.derivative(saved, {"a": (0, 2)}, (0, 1), output="carry")
    flags = "derivative t.mvl a --change 0:2 --response 0:1 --output carry".split()
    assert digits(found) == listed(*flags) != []
    assert digits([found.value_vector()]) == command(*flags, "--vector").stdout.split()
    assert found.products() == command_json(*flags, "--literals")["products"]
    assert str(found) == command(*flags).stdout.rstrip()

    example = Circuit.read(EXAMPLE)
    faults = mvatpg.FaultList(example, "all")
    wanted = command_json("sensitivity", EXAMPLE, "--detectable", "--faults", "all")
    assert faults[calculus.fs_detectable(example, faults)].names == wanted["fs_detectable"]
    steps = calculus.sensitivity_steps(example, example.inputs[0])
    wanted = command_json("sensitivity", EXAMPLE, example.inputs[0], "--steps")
    assert steps.product == wanted["product"]
    assert [it._asdict() for it in steps.functions] == wanted["functions"]


def test_cubes_and_explanations_agree_with_the_command(saved):
    found = calculus.cubes(saved, "carry", pins=[1, 2], mirrors=True)
    (wanted,) = command_json("cubes", "t.mvl", "carry", "--pins", "1,2", "--mirrors")["gates"]
    assert (found.singular, found.directed) == (wanted["singular"], wanted["directed"])
    explained = calculus.explain(saved, "carry/sa0", within="a=1")
    assert explained.status == "detected"
    assert explained.test in command("explain", "t.mvl", "carry/sa0", "--within", "a=1").stdout
    assert calculus.explain(saved, "carry/change2-0").status == "untestable"


@pytest.mark.parametrize("form", ["allen-givone", "reed-muller"])
def test_synthesis_agrees_with_the_command(saved, form):
    made = mvatpg.synth(saved, form)
    wanted = command_json("synth", "t.mvl", "--form", form, "-o", "made.mvl")
    assert made.circuit.to_text() == Path("made.mvl").read_text()
    assert made.expressions == {it["output"]: it["products"] for it in wanted["expressions"]}
    assert mvatpg.equiv(saved, made.circuit)


def test_the_theorems_give_the_same_tests(half_adder):
    circuit = mvatpg.synth(half_adder, "allen-givone", minimise="gates").circuit
    for fault in mvatpg.FaultList(circuit)[::7]:
        derived = calculus.derive_tests(circuit, fault)
        assert list(derived.tests) == list(calculus.tests(circuit, fault))
        assert derived.steps


def test_circuits_that_differ_give_a_vector():
    low, high = (
        Circuit.parse(f"RADIX(3) INPUT(a, b) OUTPUT(f) f = {gate}(a, b)") for gate in ["MIN", "MAX"]
    )
    found = mvatpg.equiv(low, high)
    assert not found
    assert found.outputs == {"f": tuple(sorted(found.inputs.values()))}
