"""Logic differential calculus: complete test sets, full sensitivity, derivatives and cubes.

>>> circuit = Circuit.parse("RADIX(3) INPUT(a, b) OUTPUT(f) f = MIN(a, b)")
>>> list(tests(circuit, "a/sa1"))
[(0, 1), (0, 2), (2, 2)]

These are of the logic alone: they obey no constraints. `node_budget` is the most nodes of a
decision diagram, 16 million by default, and `progress` is as for `mvatpg.generate`.
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from . import _core
from ._arguments import flag, logic_value, optional_whole, whole
from ._circuit import Circuit, logic_of
from ._errors import refusal
from ._faults import Fault, Faults, fault_names, problem
from ._graph import Line, Net
from ._jobs import run
from ._progress import Reporter
from ._vector_set import VectorSet

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

__all__ = [
    "DecisiveFunction",
    "Derivation",
    "Explanation",
    "GateCubes",
    "SensitivitySteps",
    "VectorSet",
    "cubes",
    "derivative",
    "derive_tests",
    "explain",
    "fs_detectable",
    "sensitivity",
    "sensitivity_steps",
    "tests",
]


def tests(
    circuit: Circuit,
    fault: str | Fault | Iterable[str | Fault],
    *,
    node_budget: int | None = None,
    progress: Reporter = None,
) -> VectorSet:
    """Give every test of one fault, or of several that are present at once."""
    names = fault_names(circuit, fault)
    if not names:
        raise refusal("there is no fault to test", "name at least one")
    condition = _core.Condition.detects(logic_of(circuit), names)
    return VectorSet(circuit, condition, f"tests of {' + '.join(names)}", node_budget, progress)


def sensitivity(
    circuit: Circuit,
    line: str | Net | Line,
    value: int | None = None,
    *,
    node_budget: int | None = None,
    progress: Reporter = None,
) -> VectorSet:
    """Give the vectors under which every value of a line gives a different response.

    With a `value`, the line also carries that, so each vector detects every fault that changes it.
    """
    value = None if value is None else logic_value("value", value)
    condition = _core.Condition.fully_sensitive(logic_of(circuit), str(line), value)
    title = f"full sensitivity to {line}" + ("" if value is None else f" at {value}")
    return VectorSet(circuit, condition, title, node_budget, progress)


def derivative(
    circuit: Circuit,
    changes: Mapping[str, tuple[int, int]],
    response: tuple[int, int],
    *,
    output: str | None = None,
    node_budget: int | None = None,
    progress: Reporter = None,
) -> VectorSet:
    """Give the vectors under which `changes` of lines, all at once, give a change of an output.

    Each change, and the `response`, is a pair of values: before and after. `output` is an output
    or any other line; a circuit with one output needs none.
    """
    if not changes:
        raise refusal("no line changes", "give changes as in {'a': (0, 1)}")
    pairs = [(str(line), _change(str(line), change)) for line, change in changes.items()]
    watched = None if output is None else str(output)
    seen = _change("response", response)
    condition = _core.Condition.derivative(logic_of(circuit), pairs, watched, seen)
    by = " ".join(f"d {line}({before}->{after})" for line, (before, after) in pairs)
    title = f"d {watched or circuit.output_names[0]}({seen[0]}->{seen[1]}) / {by}"
    return VectorSet(circuit, condition, title, node_budget, progress)


def fs_detectable(
    circuit: Circuit,
    faults: Faults = "stuck",
    *,
    threads: int | None = None,
    progress: Reporter = None,
) -> NDArray[np.bool_]:
    """Say for each fault whether a vector of full sensitivity to its line detects it."""
    import numpy as np

    circuit, listed = problem(circuit, faults)
    cores = logic_of(circuit), listed._core
    verdicts = run("sensitivity", lambda job: _core.fs_detectable(job, cores), threads, progress)
    return np.array(verdicts, np.bool_)


class DecisiveFunction(NamedTuple):
    """Where the outputs give one response: its products, and the same with the line struck out."""

    response: list[int]
    products: list[list[int]]
    struck: list[list[int]]


@dataclass(frozen=True)
class SensitivitySteps:
    """The full sensitivity as the paper calculates it. It prints as that calculation.

    Attributes:
        variables: The inputs that the outputs read when the line is cut, and the line.
        line: The index of the line among them.
        outputs: The outputs that the line reaches.
        functions: One for each response.
        product: The full sensitivity, as products over the variables other than the line.
    """

    variables: list[str]
    line: int
    outputs: list[str]
    functions: list[DecisiveFunction]
    product: list[list[int]]
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text.rstrip()


def sensitivity_steps(circuit: Circuit, line: str | Net | Line) -> SensitivitySteps:
    """Calculate the full sensitivity from the decisive functions, for up to 4096 vectors."""
    core = logic_of(circuit)
    found = run("sensitivity", lambda job: _core.steps(job, core, str(line)))
    variables, index, outputs, functions, product, text = json.loads(found)
    functions = [DecisiveFunction(*function) for function in functions]
    return SensitivitySteps(variables, index, outputs, functions, product, text)


@dataclass(frozen=True)
class Derivation:
    """How the Boolean difference theorems give the complete test set of a fault.

    Attributes:
        tests: Every test of the fault.
        line_type: The paper's type of its line, from 1 to 5.
        equations: The paper's numbers of the equations whose sets were united.
        is_direct: No theorem applies, so the good and the faulty circuit were compared.
        steps: Each step in words.
    """

    tests: VectorSet
    line_type: int
    equations: list[int]
    is_direct: bool
    steps: list[str]


def derive_tests(
    circuit: Circuit,
    fault: str | Fault,
    *,
    node_budget: int | None = None,
    progress: Reporter = None,
) -> Derivation:
    """Derive every test of a fault by the theorems for a circuit in Allen-Givone form."""
    asked = logic_of(circuit), str(fault), optional_whole("node_budget", node_budget)
    diagram, steps = run("diagrams", lambda job: _core.derive(job, *asked), progress=progress)
    vectors = tests(circuit, fault, node_budget=node_budget, progress=progress)
    vectors._diagram = diagram
    return Derivation(vectors, *json.loads(steps))


@dataclass(frozen=True)
class GateCubes:
    """The cubes of one gate. Each has a symbol for each pin, and last for the output.

    `U` is any value, `U_01` is any but 0 and 1, and `D(2->1)` is 2 in the good circuit and 1 in
    the faulty one.

    Attributes:
        gate: The gate's keyword.
        pins: The net on each pin.
        singular: Inputs that hold the output at one value.
        directed: Side inputs under which a change on some pins changes the output.
        is_complete: Whether neither list was cut short.
    """

    gate: str
    pins: list[str]
    singular: list[list[str]]
    directed: list[list[str]]
    is_complete: bool


def cubes(
    circuit: Circuit,
    net: str | Net,
    *,
    pins: Iterable[int] = (),
    mirrors: bool = False,
    limit: int = 1000,
    node_budget: int | None = None,
    progress: Reporter = None,
) -> GateCubes:
    """Give the singular cubes and directed D-cubes of the gate that drives `net`.

    `pins`, counted from 1, change at once; by default each does in turn. `mirrors` adds each
    D-cube with every change reversed. Each list ends after `limit` cubes.
    """
    asked = {
        "pins": [whole("pins", pin, 1) for pin in pins],
        "mirrors": flag("mirrors", mirrors),
        "limit": whole("limit", limit),
        "node_budget": optional_whole("node_budget", node_budget),
    }
    core = logic_of(circuit)
    found = run("cubes", lambda job: _core.cubes(job, core, str(net), asked), progress=progress)
    return GateCubes(*json.loads(found))


@dataclass(frozen=True)
class Explanation:
    """What the GD algorithm makes of a fault.

    Attributes:
        status: `detected`, `untestable` or `aborted`.
        steps: The cubes that it intersected, each after the name of its gate's net or its line.
        sequence: Their intersection.
        test: The inputs of the sequence. Each of its vectors is a test.
        reasons: For an untestable fault, a sentence for each of its changes.
    """

    status: str
    steps: list[list[str]] = field(default_factory=list)
    sequence: str | None = None
    test: str | None = None
    reasons: list[str] = field(default_factory=list)


def explain(
    circuit: Circuit,
    fault: str | Fault | Iterable[str | Fault],
    *,
    within: str | None = None,
    backtracks: int | None = None,
    progress: Reporter = None,
) -> Explanation:
    """Run the GD algorithm on one fault, or on several at once.

    `within` is a cube over inputs, such as `a=U_0 b=1`, outside which no test is looked for.
    """
    asked = (
        logic_of(circuit),
        fault_names(circuit, fault),
        within,
        optional_whole("backtracks", backtracks),
    )
    found = run("search", lambda job: _core.explain(job, *asked), progress=progress)
    return Explanation(**json.loads(found))


def _change(name: str, change: tuple[int, int]) -> list[int]:
    if len(change) != 2:
        raise refusal(f"the change of `{name}` is not two values", "give it as in (0, 1)")
    return [logic_value(name, value) for value in change]
