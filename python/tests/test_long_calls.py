import multiprocessing
import os
import random
import signal
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from conftest import COMMAND, MULTIPLIER

import mvatpg
from mvatpg import calculus

# Only a call that hangs takes so long.
PATIENCE_SECONDS = 120


@pytest.fixture(scope="module")
def scrambler():
    """Many rounds of random tables, which no search and no decision diagram can see through."""
    builder, chance = mvatpg.CircuitBuilder(4), random.Random(1)
    nets = [builder.input(f"x{i}") for i in range(96)]
    for depth in range(40):
        mixed = [
            builder.table(f"t{depth}_{i}", chance.choices(range(4), k=16), *chance.sample(nets, 2))
            for i in range(96)
        ]
        nets = [builder.gate(f"n{depth}_{i}", "SUM", nets[i], mixed[i]) for i in range(96)]
    builder.output(builder.gate("f", "MIN", *nets[:40]))
    return builder.build()


def workers():
    return [thread for thread in threading.enumerate() if thread.name == "mvatpg"]


def ctrl_c(_progress):
    """Python can call this during the work only if that has released the GIL."""
    assert workers()
    signal.raise_signal(signal.SIGINT)


@pytest.fixture(autouse=True)
def default_handler():
    # A shell starts a background job with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_an_interrupt_keeps_the_patterns_so_far(multiplier):
    seen = []

    def watch(progress):
        seen.append(progress)
        if progress.settled == progress.total > 0:
            ctrl_c(progress)

    with pytest.raises(KeyboardInterrupt) as caught:
        mvatpg.generate(multiplier, effort="max", time_limit=3600, progress=watch)
    tests = caught.value.tests
    assert tests.is_cut_short
    assert seen[-1].total == tests.collapsed
    assert mvatpg.grade(multiplier, tests).detected == tests.detected == tests.faults


@pytest.mark.parametrize(
    "call",
    [
        lambda it: mvatpg.generate(it, progress=ctrl_c),
        lambda it: mvatpg.grade(it, np.zeros((2_000_000, 96), np.uint8), "all", progress=ctrl_c),
        lambda it: calculus.tests(it, "f/sa0", node_budget=10**9, progress=ctrl_c).count,
        lambda it: calculus.tests(it, "f/sa0", progress=ctrl_c).one(),
        lambda it: calculus.fs_detectable(it, progress=ctrl_c),
        lambda it: calculus.explain(it, "f/sa0", backtracks=10**9, progress=ctrl_c),
    ],
)
def test_an_interrupt_ends_the_work_itself(scrambler, call):
    with pytest.raises(KeyboardInterrupt):
        call(scrambler)
    for thread in workers():
        thread.join(PATIENCE_SECONDS)
    assert not workers()


def test_a_status_line_is_shown_only_if_asked_for_or_watched(multiplier, capsys):
    mvatpg.generate(multiplier, effort="max", time_limit=1)
    assert capsys.readouterr().err == ""
    mvatpg.generate(multiplier, effort="max", time_limit=1, progress=True)
    shown = capsys.readouterr().err
    assert "\r" in shown
    assert shown.split("\r")[-2].isspace()


def patterns_with(seed):
    return mvatpg.generate(mvatpg.Circuit.read(MULTIPLIER), effort="fast", seed=seed).to_text()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_threads_and_forked_processes_get_the_same_results():
    wanted = [patterns_with(seed) for seed in range(4)]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(patterns_with, range(4))) == wanted
    with multiprocessing.get_context("fork").Pool(2) as processes:
        assert processes.map_async(patterns_with, range(4)).get(PATIENCE_SECONDS) == wanted


def test_ctrl_c_makes_the_command_write_its_patterns():
    flags = "--effort max --time-limit 3600 --verbose -o t.pat".split()
    with subprocess.Popen(
        [COMMAND, "generate", MULTIPLIER, *flags],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    ) as process:
        next(line for line in process.stderr if "undecided 0" in line)
        process.send_signal(signal.SIGINT)
        summary, _ = process.communicate(timeout=PATIENCE_SECONDS)
    assert (process.returncode, os.path.exists("t.pat")) == (0, True)
    assert "Ctrl-C ended the search" in summary
