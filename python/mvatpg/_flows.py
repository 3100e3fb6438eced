"""Generation, compaction and diagnosis."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from . import _core
from ._arguments import flag, optional_whole, random_seed, seconds, whole
from ._circuit import Circuit
from ._errors import refusal, warn
from ._faults import FaultList, Faults, problem
from ._jobs import Call, run
from ._patterns import Patterns, patterns_for
from ._progress import Reporter
from ._results import Diagnosis, TestSet

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Interrupted(KeyboardInterrupt):
    """The KeyboardInterrupt that has ended `generate` or `compact`.

    Attributes:
        tests: The set so far. It is valid, and `generate(start_from=...)` goes on from it.
    """

    __module__ = "mvatpg"

    def __init__(self, tests: TestSet) -> None:
        super().__init__(f"the {len(tests)} patterns so far are in this exception's `tests`")
        self.tests = tests


def generate(
    circuit: Circuit,
    faults: Faults = "stuck",
    *,
    method: str = "auto",
    effort: str = "normal",
    time_limit: float | None = None,
    seed: int = 1,
    start_from: Patterns | None = None,
    keep_x: bool = False,
    detect: int = 1,
    diagnostic: bool = False,
    double_faults: bool = False,
    backtracks: int | None = None,
    random_first: bool = False,
    threads: int | None = None,
    progress: Reporter = None,
) -> TestSet:
    """Make a small set of patterns that detects every testable fault; prove the rest untestable.

    Args:
        circuit: The circuit.
        faults: A model such as `stuck,shift`, a `FaultList`, or a list of faults or their names.
        method: `auto`, `podem`, `cont`, `sat`, `genetic`, `gd`, `sensitivity`, `difference`,
            `reed-muller` or `input-pairs`.
        effort: How much work goes into making the set small: `fast`, `normal` or `max`.
        time_limit: In seconds. The patterns so far are then returned. It is 60 with `max`.
        seed: Of every random choice.
        start_from: Patterns to top up. They stay at the head of the set.
        keep_x: Leave unneeded inputs as `X`. Any filling of them keeps the coverage.
        detect: Detect each fault by so many different patterns, where so many exist.
        diagnostic: Add patterns until every two faults are told apart, or proved alike.
        double_faults: Add patterns until every pair of faults is detected, or proved not to be.
        backtracks: With `podem`, `cont` or `gd`, abort a fault after so many; 10,000 by default.
        random_first: With those methods, search only for the faults that random patterns miss.
        threads: By default one for each core. The result is the same with any number.
        progress: A function to call with a `Progress` ten times a second, or whether to show a
            status line. By default that shows in a terminal and in a notebook.

    Raises:
        Interrupted: On Ctrl-C, with the patterns so far.
    """
    circuit, listed = problem(circuit, faults)
    search = _search(effort, time_limit, seed, keep_x, detect)
    given = None if start_from is None else patterns_for(circuit, start_from)
    if given is not None and given.circuit is not circuit:
        help = "generate for the `circuit` of the patterns, and for faults of two cycles"
        raise refusal("the given patterns take other cycles than this run", help, "mismatch")
    asked = {
        "method": method,
        "start_from": None if given is None else given._rows(),
        "backtracks": optional_whole("backtracks", backtracks),
        "random_first": flag("random_first", random_first),
        "diagnostic": flag("diagnostic", diagnostic),
        "double_faults": flag("double_faults", double_faults),
    }
    cores = circuit._core, listed._core
    return _test_set(
        circuit, listed, lambda job: _core.generate(job, cores, search, asked), threads, progress
    )


def compact(
    circuit: Circuit,
    patterns: Patterns,
    faults: Faults = "stuck",
    *,
    effort: str = "normal",
    time_limit: float | None = None,
    seed: int = 1,
    keep_x: bool = False,
    detect: int = 1,
    threads: int | None = None,
    progress: Reporter = None,
) -> TestSet:
    """Shrink a set of patterns, and lose no fault that it detects.

    `patterns` is an array, a `PatternFile`, a result or a path. The effort `fast` only removes
    patterns, and the others rewrite them too. The other arguments are those of `generate`.
    """
    circuit, listed = problem(circuit, faults)
    search = _search(effort, time_limit, seed, keep_x, detect)
    given = patterns_for(circuit, patterns)
    cores, rows = (given.circuit._core, listed._core), given._rows()
    return _test_set(
        given.circuit,
        listed,
        lambda job: _core.compact(job, cores, search, rows),
        threads,
        progress,
    )


def diagnose(
    circuit: Circuit,
    patterns: Patterns,
    observed: ArrayLike | None = None,
    faults: Faults = "stuck",
    *,
    candidates: int = 10,
    pair_tries: int | None = None,
    threads: int | None = None,
    progress: Reporter = None,
) -> Diagnosis:
    """Rank the faults that explain a failing circuit's responses.

    If no listed fault fits, any value map on one line is tried, and then pairs of listed faults.

    Args:
        circuit: The good circuit.
        patterns: An array, a `PatternFile`, a result or a path.
        observed: The responses that were seen, `X` where none was. By default those of the file.
        faults: As for `generate`.
        candidates: The most to return.
        pair_tries: How many faults to try with every partner. By default it goes by the size.
        threads: As for `generate`.
        progress: As for `generate`.
    """
    circuit, listed = problem(circuit, faults)
    file = patterns_for(circuit, patterns, observed)
    applied, seen = file._rows()
    if seen is None:
        raise refusal("there are no responses to diagnose", "give those that were `observed`")
    cores = file.circuit._core, listed._core
    limits = whole("candidates", candidates, 1), optional_whole("pair_tries", pair_tries)
    outcome = run(
        "diagnosis",
        lambda job: _core.diagnose(job, cores, (applied, seen), *limits),
        threads,
        progress,
    )
    return Diagnosis(outcome, listed, file)


def _search(
    effort: str, time_limit: float | None, seed: int, keep_x: bool, detect: int
) -> dict[str, object]:
    return {
        "effort": effort,
        "time_limit": seconds(time_limit),
        "seed": random_seed(seed),
        "keep_x": flag("keep_x", keep_x),
        "detect": whole("detect", detect, 1, 2**16 - 1),
    }


def _test_set(
    circuit: Circuit,
    faults: FaultList,
    work: Callable[[_core.Job], _core.Outcome],
    threads: int | None,
    progress: Reporter,
) -> TestSet:
    call = Call(work, threads)
    try:
        tests = TestSet(call.run("starting", progress), faults, circuit)
    except KeyboardInterrupt:
        if call.values:
            raise Interrupted(TestSet(call.values[0], faults, circuit)) from None
        raise
    warn(_shortfalls(tests))
    return tests


def _shortfalls(tests: TestSet) -> list[str]:
    """Say what would make the command exit with 1."""
    fields = tests.json
    counts = {
        "of the faults are neither detected nor proved untestable": tests.aborted,
        "of the pairs of faults are left open": fields.get("double_faults", {}).get("aborted"),
        "groups of faults may or may not be distinguishable": (
            fields.get("resolution", {}).get("undecided_groups")
        ),
        "of the given responses are not the good circuit's": fields.get("wrong_responses"),
    }
    return [f"{count} {what}" for what, count in counts.items() if count]
