import itertools

import numpy as np
import pytest
from conftest import CELLS, CHIP, EVERY_GATE, SAMPLES, command, command_json

import mvatpg
from mvatpg import Circuit, CircuitBuilder


def test_an_adder_that_is_built_in_a_loop_adds():
    builder = CircuitBuilder(3)
    carry = builder.input("c0", radix=2)
    for i in range(2):
        inputs = builder.input(f"a{i}"), builder.input(f"b{i}"), carry
        builder.output(builder.table(f"s{i}", lambda *x: sum(x) % 3, *inputs))
        carry = builder.table(f"c{i + 1}", lambda *x: sum(x) > 2, *inputs, radix=2)
    builder.output(carry)
    circuit = builder.build()
    patterns = np.array(list(itertools.product(*map(range, circuit.column_radices))))
    assert len(patterns) == 162
    sums = mvatpg.simulate(circuit, patterns) @ [1, 3, 9]
    assert (sums == patterns @ [1, 1, 1, 3, 3]).all()


def test_a_circuit_is_built_again_from_a_walk():
    source, builder = Circuit.read(EVERY_GATE), CircuitBuilder()
    states = {it.flip_flop: it.net for it in source.outputs if it.flip_flop}
    for net in source.nets:
        if net in states:
            builder.flip_flop(net.name, states[net].name, radix=net.radix)
        elif net.is_input:
            builder.input(net.name, radix=net.radix)
        else:
            builder.gate(net.name, net.gate, *map(str, net.fanins), radix=net.radix)
    for output in source.outputs:
        if not output.flip_flop:
            builder.output(output.name)
    built = builder.build()
    assert mvatpg.FaultList(built).names == mvatpg.FaultList(source).names
    assert mvatpg.equiv(built, source)


def test_a_refused_call_leaves_the_builder_as_it_was():
    builder = CircuitBuilder(3)
    builder.output(builder.gate("f", "NOT", builder.input("a")))
    before = builder.build().to_text()
    calls = {
        "driven twice": lambda: builder.gate("f", "BUF", "new", radix=4),
        "did you mean `MIN`": lambda: builder.gate("g", "MINN", "a"),
        "out of range": lambda: builder.table("g", lambda a: a - 1, "a"),
        "`later` is undriven": lambda: builder.table("g", lambda a: a, "later"),
        "33 is out of range": lambda: builder.input("g", radix=33),
    }
    for reason, call in calls.items():
        with pytest.raises(mvatpg.InputError, match=reason):
            call()
    assert builder.build().to_text() == before


def test_a_walk_agrees_with_the_command(chip):
    info = command_json("info", CHIP, "--cells", CELLS)
    counts = len(chip.inputs), len(chip.outputs), len(chip.gates), len(chip.lines)
    assert counts == (info["inputs"], info["outputs"], info["gates"], info["lines"])
    assert max(net.level for net in chip.nets) == info["depth"]
    assert [chip.line(line.name) for line in chip.lines] == list(chip.lines)
    assert [line.index for line in chip.lines] == list(range(len(chip.lines)))
    for net in chip.nets:
        assert chip.net(net.name) is net
        assert (net.stem is None) == net.is_internal
        assert all(net in gate.fanins for gate in net.fanout_gates)
        assert not net.branches or [it.fanouts[0] for it in net.branches] == list(net.fanouts)
    first = chip.instance("first")
    pins = {pin.name: pin.line for pin in first.pins}
    assert (first.cell, pins["CK"], pins["D"]) == ("RFF", None, chip.line("sum"))


def test_text_is_read_with_options_and_notes(chip):
    with pytest.warns(mvatpg.Note) as notes:
        parsed = Circuit.parse(CHIP.read_text(), cell_texts=CELLS.read_text())
    assert parsed.to_text() == chip.to_text()
    assert tuple(str(note.message) for note in notes) == parsed.notes == chip.notes
    assert {note.filename for note in notes} == {__file__}


@pytest.mark.filterwarnings("ignore::mvatpg.Note")
@pytest.mark.parametrize(
    ("path", "options", "flags"),
    [
        ("foreign/adder.bench", {"radix": 4, "basis": "gf"}, "--radix 4 --basis gf"),
        ("foreign/adder.blif", {"format": "blif"}, "--read-as blif"),
        ("spice/adder.sp", {"top": "NAND2", "vdd": 1.8}, "--top NAND2 --vdd 1.8"),
        ("chips/chip.v", {"cells": [CELLS], "black_boxes": "HALF"}, "--black-box HALF"),
    ],
)
def test_a_file_is_read_as_the_command_reads_it(path, options, flags, tmp_path):
    cells = ["--cells", CELLS] * ("cells" in options)
    command("convert", SAMPLES / path, *flags.split(), *cells, "-o", "wanted.mvl")
    Circuit.read(SAMPLES / path, **options).write("made.mvl")
    assert (tmp_path / "made.mvl").read_text() == (tmp_path / "wanted.mvl").read_text()


def test_a_derived_circuit_leaves_its_source_alone(half_adder):
    held = half_adder.constrain(set={"a": 1}, mask="carry", cycles=2)
    assert held.columns == ("a", "b", "a.launch", "b.launch")
    assert held.column_radices == (3, 3, 3, 3)
    assert held.net("a") is half_adder.net("a")
    assert mvatpg.simulate(held, [[1, 0, 1, 1]]).tolist() == [[2, mvatpg.X]]
    assert mvatpg.simulate(half_adder, [[2, 2]]).tolist() == [[1, 1]]
    assert held.constrain(hold_inputs=True).columns == half_adder.columns
    assert Circuit.parse("INPUT(a) OUTPUT(f) f = NOT(a)").lift(5).output_radices == (5,)
