"""Logic and fault simulation, once or often."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar

from . import _core
from ._arrays import to_array, to_rows
from ._circuit import Circuit
from ._errors import refusal
from ._faults import Fault, FaultList, Faults, problem
from ._jobs import new_job, run
from ._patterns import PatternFile, Patterns, patterns_for
from ._progress import Reporter
from ._results import Grading

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


# Up to so many lines times patterns, a simulation takes less than a thread would to watch it.
MOST_WORK_UNWATCHED = 1 << 20

_Value = TypeVar("_Value")


class _Prepared:
    """What both simulators do with patterns."""

    circuit: Circuit

    def __init__(self, circuit: Circuit, threads: int | None) -> None:
        self.circuit, self._threads = circuit, threads

    def _file(self, patterns: Patterns, responses: ArrayLike | None = None) -> PatternFile:
        file = patterns_for(self.circuit, patterns, responses)
        if file.circuit is not self.circuit:
            help = "build it for the `circuit` of the patterns"
            raise refusal("the patterns take other cycles than the simulator", help, "mismatch")
        return file

    def _run(
        self, file: PatternFile, work: Callable[[_core.Job], _Value], progress: Reporter
    ) -> _Value:
        is_short = len(file) * self.circuit._census["lines"] <= MOST_WORK_UNWATCHED
        if is_short and not callable(progress):
            return work(new_job(self._threads))
        return run("simulation", work, self._threads, progress)


class Simulator(_Prepared):
    """A circuit that is prepared once, and then gives the responses to any patterns.

    Args:
        circuit: The circuit.
        inject: Faults or their names, all present at once.
        threads: As for `generate`.
    """

    def __init__(
        self,
        circuit: Circuit,
        inject: str | Fault | Iterable[str | Fault] = (),
        *,
        threads: int | None = None,
    ) -> None:
        circuit, faults = _injected(circuit, inject)
        super().__init__(circuit, threads)
        self._core = run("preparing", lambda job: _core.Simulator(job, circuit._core, faults._core))

    def responses(self, patterns: Patterns, *, progress: Reporter = None) -> NDArray[np.uint8]:
        """Give a row for each pattern. What is unknown, or what an `X` may change, is `X`."""
        file = self._file(patterns)
        rows = to_rows(file.patterns)
        return to_array(self._run(file, lambda job: self._core.responses(job, rows), progress))


class FaultSimulator(_Prepared):
    """A circuit and its faults, prepared and collapsed once, to grade any patterns.

    >>> circuit = Circuit.parse("RADIX(3) INPUT(a, b) OUTPUT(f) f = MIN(a, b)")
    >>> FaultSimulator(circuit, ["a/sa0", "b/sa2"]).detections([[0, 0], [2, 1], [1, 1]])
    array([[False,  True,  True],
           [False,  True, False]])

    Args:
        circuit: The circuit.
        faults: As for `generate`.
        threads: As for `generate`.

    Attributes:
        fault_list: The faults.
    """

    fault_list: FaultList

    def __init__(
        self, circuit: Circuit, faults: Faults = "stuck", *, threads: int | None = None
    ) -> None:
        circuit, self.fault_list = problem(circuit, faults)
        super().__init__(circuit, threads)
        cores = circuit._core, self.fault_list._core
        self._core = run("preparing", lambda job: _core.FaultSimulator(job, cores))

    def grade(
        self, patterns: Patterns, responses: ArrayLike | None = None, *, progress: Reporter = None
    ) -> Grading:
        """Find the first pattern that detects each fault, and check any responses."""
        file = self._file(patterns, responses)
        given = file._rows(), file.is_strobed
        outcome = self._run(file, lambda job: self._core.grade(job, *given), progress)
        return Grading(outcome, self.fault_list, file)

    def detections(self, patterns: Patterns, *, progress: Reporter = None) -> NDArray[np.bool_]:
        """Give the detection matrix: a row for each fault, and a column for each pattern."""
        import numpy as np

        file = self._file(patterns)
        given = file._rows(), file.is_strobed
        packed = to_array(self._run(file, lambda job: self._core.detections(job, *given), progress))
        return np.unpackbits(packed, axis=1, count=len(file), bitorder="little").view(np.bool_)


def simulate(
    circuit: Circuit,
    patterns: Patterns,
    inject: str | Fault | Iterable[str | Fault] = (),
    *,
    threads: int | None = None,
    progress: Reporter = None,
) -> NDArray[np.uint8]:
    """Give the circuit's responses, good or with all the faults of `inject` present at once.

    `patterns` is an array, a `PatternFile`, a result or a path. For many calls, build a
    `Simulator`.
    """
    circuit, faults = _injected(circuit, inject)
    file = patterns_for(circuit, patterns)
    return Simulator(file.circuit, faults, threads=threads).responses(file, progress=progress)


def grade(
    circuit: Circuit,
    patterns: Patterns,
    faults: Faults = "stuck",
    *,
    responses: ArrayLike | None = None,
    threads: int | None = None,
    progress: Reporter = None,
) -> Grading:
    """Find the faults that given patterns detect. For many calls, build a `FaultSimulator`.

    Args:
        circuit: The circuit.
        patterns: An array, a `PatternFile`, a result or a path. An `X` is applied as 0.
        faults: As for `generate`.
        responses: Responses to check. By default those that came with the patterns, if any.
        threads: As for `generate`.
        progress: As for `generate`.
    """
    circuit, listed = problem(circuit, faults)
    file = patterns_for(circuit, patterns, responses)
    return FaultSimulator(file.circuit, listed, threads=threads).grade(file, progress=progress)


def _injected(
    circuit: Circuit, inject: str | Fault | Iterable[str | Fault]
) -> tuple[Circuit, FaultList]:
    return problem(circuit, [inject] if isinstance(inject, str | Fault) else inject)
