"""Sets of input vectors."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import TYPE_CHECKING, Protocol

from . import _core
from ._arguments import optional_whole, whole
from ._arrays import to_array
from ._circuit import Circuit
from ._errors import refusal
from ._jobs import run
from ._progress import Reporter

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

BATCH = 1024
CUBES_SHOWN = 20
MOST_VALUES_LISTED = 1 << 28


class _Printer(Protocol):
    def text(self, text: str) -> None: ...


class VectorSet:
    """The input vectors that meet a condition. There may be far too many to list.

    Its decision diagram is made when it is first needed, and `one` needs none. Iterating gives
    each vector, ascending, and `in` tests one.

    Attributes:
        inputs: The name of each value in a vector.
    """

    inputs: tuple[str, ...]

    def __init__(
        self,
        circuit: Circuit,
        condition: _core.Condition,
        title: str,
        node_budget: int | None = None,
        progress: Reporter = None,
    ) -> None:
        self.inputs = circuit.columns[: len(circuit._census["input_radices"])]
        self._condition, self._title, self._progress = condition, title, progress
        self._budget = optional_whole("node_budget", node_budget)
        self._diagram: _core.VectorSet | None = None

    @property
    def count(self) -> int:
        """The exact number of vectors."""
        # `int` refuses a string of thousands of digits.
        return int(Decimal(self._solved().count()))

    @property
    def cube_count(self) -> int:
        """The exact number of cubes."""
        return int(Decimal(self._solved().cube_count()))

    def one(self) -> NDArray[np.uint8] | None:
        """Find a single vector by SAT, or prove that there is none."""
        vector = run("search", self._condition.one, progress=self._progress)
        return None if vector is None else to_array((vector, 1, len(vector))).reshape(-1)

    def vectors(self, limit: int | None = None) -> NDArray[np.uint8]:
        """Give a row for each vector, ascending, or for the first so many."""
        count = self.count if limit is None else min(self.count, whole("limit", limit))
        if count * len(self.inputs) > MOST_VALUES_LISTED:
            help = "give a `limit`, iterate over the set, or use its cubes"
            raise refusal("the set has too many vectors to list", help, "limit")
        walk, values = self._solved().vectors(), bytearray()
        for first in range(0, count, BATCH):
            values += b"".join(vector for (vector,) in walk.take(min(BATCH, count - first)))
        return to_array((bytes(values), count, len(self.inputs)))

    def cubes(self) -> Iterator[tuple[tuple[int, ...], ...]]:
        """Give each cube as the values that each input may have. No vector is in two cubes."""
        return (tuple(map(tuple, cube)) for cube in _items(self._solved().cubes()))

    def products(self, limit: int = 1000) -> list[str]:
        """Give the first cubes as products of literals."""
        return self._solved().show(whole("limit", limit), self.inputs)

    def value_vector(self) -> NDArray[np.uint8]:
        """Give the condition as a logic function: one value for each input vector, ascending."""
        values = run("diagrams", lambda job: self._condition.value_vector(job, self._budget))
        return to_array((values, 1, len(values))).reshape(-1)

    def __iter__(self) -> Iterator[tuple[int, ...]]:
        return (tuple(vector) for (vector,) in _items(self._solved().vectors()))

    def __contains__(self, vector: Iterable[int]) -> bool:
        values = list(vector)
        if len(values) != len(self.inputs):
            message = (
                f"the vector has {len(values)} values, but the circuit needs {len(self.inputs)}"
            )
            raise refusal(message, kind="mismatch")
        return all(0 <= it < 256 for it in values) and self._solved().contains(bytes(values))

    def __bool__(self) -> bool:
        return self.one() is not None

    def __str__(self) -> str:
        diagram = self._solved()
        cubes = diagram.show(CUBES_SHOWN, None)
        counts = _counted(diagram.count(), "vector"), _counted(diagram.cube_count(), "cube")
        head = f"{self._title}: {counts[0]} in {counts[1]}"
        more = ["..."] * (self.cube_count > len(cubes))
        return "\n".join([head, f"inputs: {' '.join(self.inputs)}", *cubes, *more])

    def __repr__(self) -> str:
        return f"<VectorSet: {self._title}>"

    def _repr_pretty_(self, printer: _Printer, _is_cycle: bool) -> None:
        printer.text(str(self))

    def _solved(self) -> _core.VectorSet:
        if self._diagram is None:
            condition, budget = self._condition, self._budget
            self._diagram = run(
                "diagrams", lambda job: condition.all(job, budget), progress=self._progress
            )
        return self._diagram


def _items(walk: _core.Walk) -> Iterator[list[bytes]]:
    while batch := walk.take(BATCH):
        yield from batch


def _counted(count: str, noun: str) -> str:
    return f"{count} {noun}" + "s" * (count != "1")
