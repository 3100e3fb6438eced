import json
import subprocess
import sysconfig
from pathlib import Path

import pytest

import mvatpg

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "tests" / "samples"
MULTIPLIER = ROOT / "examples" / "multiplier.mvl"
EVERY_GATE = SAMPLES / "own" / "every-gate.mvl"
CHIP, CELLS = SAMPLES / "chips" / "chip.v", SAMPLES / "chips" / "cells.lib"
COMMAND = Path(sysconfig.get_path("scripts")) / "mvatpg"


def command(*arguments, status=0):
    """Run the command that the wheel has installed. It is what the package must agree with."""
    run = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, text=True)
    assert run.returncode == status, run.stderr
    return run


def command_json(*arguments, status=0):
    return json.loads(command(*arguments, "--json", status=status).stdout)


def digits(rows):
    return ["".join("x" if value == mvatpg.X else str(value) for value in row) for row in rows]


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def multiplier():
    return mvatpg.Circuit.read(MULTIPLIER)


@pytest.fixture
def chip():
    with pytest.warns(mvatpg.Note):
        return mvatpg.Circuit.read(CHIP, cells=CELLS)


@pytest.fixture
def half_adder():
    return mvatpg.Circuit.parse(
        "RADIX(3) INPUT(a, b) OUTPUT(sum, carry) sum = SUM(a, b) carry = TABLE[000 001 011](a, b)"
    )
