"""Balanced digits and hierarchy."""

from conftest import ROOT, command, command_json

import mvatpg
from mvatpg import Circuit

COUNTER = ROOT / "examples" / "counter.mvl"


def test_balanced_text_is_that_of_the_command():
    counter = Circuit.read(COUNTER)
    assert counter.is_balanced
    tests = mvatpg.generate(counter.with_digits("balanced").constrain(set={"step": "+"}))
    run = command("generate", COUNTER, "--balanced", "--set", "step=+")
    assert tests.to_text() == run.stdout
    assert set(tests.patterns[:, 0]) == {2}
    assert [fault.name for fault in tests.fault_list][:3] == ["step/sa-", "step/saz", "step/sa+"]
    assert "digits: balanced" not in mvatpg.generate(counter).to_text()


def test_instances_have_counts_and_nets_have_other_names():
    counter = Circuit.read(COUNTER)
    wanted = command_json("generate", COUNTER, "--by-instance")["by_instance"]
    assert mvatpg.generate(counter).by_instance == wanted
    assert list(wanted) == ["low", "middle", "high"]
    assert counter.net("middle.b") == counter.net("low.carry") == counter.net("carry0")
