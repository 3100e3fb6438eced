"""Circuits that are easy to test, and equivalence."""

from __future__ import annotations

import json
from dataclasses import dataclass, field

from . import _core
from ._arguments import flag, random_seed, seconds
from ._circuit import Circuit, logic_of
from ._jobs import run
from ._progress import Reporter


@dataclass(frozen=True)
class Synthesis:
    """A function in a form, proved equivalent to its source. It prints as a summary.

    Attributes:
        circuit: The circuit. The source's inputs and outputs keep their names.
        expressions: For each output, the products that it sums.
        literals: In the Allen-Givone form, their number in all the products.
        is_minimum: Proved: no circuit of the form has less of what was minimised.
    """

    circuit: Circuit
    expressions: dict[str, list[str]]
    literals: int | None
    is_minimum: bool
    _summary: str = field(repr=False)

    def __str__(self) -> str:
        return self._summary


@dataclass(frozen=True)
class Equivalence:
    """Whether two circuits agree. It is true only if that is proved, and prints as a summary.

    Attributes:
        verdict: `equivalent`, `different`, or `undecided` after the time limit.
        inputs: If they differ, the value of each input on which they do.
        outputs: Each output that differs there, with its value in each circuit.
    """

    verdict: str
    inputs: dict[str, int]
    outputs: dict[str, tuple[int, int]]
    _summary: str = field(repr=False)

    def __bool__(self) -> bool:
        return self.verdict == "equivalent"

    def __str__(self) -> str:
        return self._summary


def synth(
    circuit: Circuit,
    form: str,
    *,
    observe: bool = False,
    minimise: str = "products",
    time_limit: float | None = None,
    threads: int | None = None,
    progress: Reporter = None,
) -> Synthesis:
    """Rebuild a function in a form that is easy to test, and prove the result equivalent.

    Args:
        circuit: The source. Its tables may have don't-cares. Its constraints are not obeyed.
        form: `allen-givone` or `reed-muller`.
        observe: For Reed-Muller, add a multiplier of all inputs with an output of its own.
        minimise: For Allen-Givone, what to have few of: `products`, `literals` or `gates`.
        time_limit: In seconds. Then a `LimitError` is raised.
        threads: As for `generate`.
        progress: As for `generate`.
    """
    core, limit = logic_of(circuit), seconds(time_limit)
    asked = {
        "form": form,
        "observe": flag("observe", observe),
        "minimise": minimise,
        "time_limit": limit,
    }
    made, rest = run("synthesis", lambda job: _core.synthesize(job, core, asked), threads, progress)
    expressions, literals, is_minimum, summary = json.loads(rest)
    return Synthesis(Circuit(made), dict(expressions), literals, is_minimum, summary)


def equiv(
    first: Circuit,
    second: Circuit,
    *,
    by_position: bool = False,
    time_limit: float | None = None,
    seed: int = 1,
    threads: int | None = None,
    progress: Reporter = None,
) -> Equivalence:
    """Prove that two circuits compute the same function, or find a vector on which they differ.

    Ports are paired by name, or else `by_position`. Constraints are not obeyed. The other
    arguments are those of `generate`.
    """
    cores = [logic_of(first), logic_of(second)]
    asked = cores, flag("by_position", by_position), random_seed(seed), seconds(time_limit)
    found = run("equivalence", lambda job: _core.equivalence(job, *asked), threads, progress)
    verdict, inputs, outputs, summary = json.loads(found)
    return Equivalence(verdict, dict(inputs), {name: (a, b) for name, (a, b) in outputs}, summary)
