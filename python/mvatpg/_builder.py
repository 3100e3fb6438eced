"""Building a circuit from a program."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import _core
from ._arguments import MOST_VALUES, logic_value, whole
from ._arrays import X
from ._circuit import Circuit
from ._errors import refusal

MOST_TABLE_ROWS = 1 << 24


class CircuitBuilder:
    """A circuit under construction.

    Each call is one statement of `.mvl`, and like those they may come in any order: a net can be
    read before it is driven. Each returns the name of its net. A call that fails changes nothing.

    >>> builder = CircuitBuilder(radix=3)
    >>> a, b = builder.input("a"), builder.input("b")
    >>> builder.output(builder.gate("sum", "SUM", a, b))
    'sum'
    >>> builder.output(builder.table("carry", lambda a, b: (a + b) // 3, a, b, radix=2))
    'carry'
    >>> builder.build().output_radices
    (3, 2)

    Args:
        radix: That of every net that is given no other.
        name: That of the circuit, as the module of written Verilog has it.
    """

    def __init__(self, radix: int = 2, name: str = "") -> None:
        self._radix = whole("radix", radix, 2, MOST_VALUES)
        self._core = _core.Builder(self._radix, name)
        self._radices: dict[str, int] = {}

    def input(self, net: str, *, radix: int | None = None) -> str:
        """Add a primary input. Patterns have the inputs in this order."""
        return self._drive(net, radix, lambda: self._core.input(net))

    def output(self, net: str) -> str:
        """Make a net a primary output, unless it is one. Responses have them in this order."""
        self._core.output(net)
        return net

    def gate(self, net: str, gate: str, *fanins: str, radix: int | None = None) -> str:
        """Drive `net` with a gate as `.mvl` spells it, such as `MIN` or `LITERAL[0,1]`."""
        return self._drive(net, radix, lambda: self._core.gate(net, gate, fanins))

    def table(
        self,
        net: str,
        rows: Callable[..., int | None] | Mapping[Any, int | None] | Iterable[Any],
        *fanins: str,
        radix: int | None = None,
    ) -> str:
        """Drive `net` with a table.

        Args:
            net: The net to drive.
            rows: A function of the fanins' values, a mapping from tuples of them, or an array
                with an axis for each fanin; the fanins must then be driven already. Or else the
                value in each row, with the first fanin most significant. None is a don't-care,
                which only `synth` accepts.
            *fanins: The nets that the table reads.
            radix: That of `net`.
        """
        values = bytes(_value(net, row) for row in self._listed(rows, fanins))
        return self._drive(net, radix, lambda: self._core.table(net, values, fanins))

    def flip_flop(self, net: str, data: str, *, radix: int | None = None) -> str:
        """Drive `net` with a flip-flop: it is one more input, and `data` the output `NET.next`."""
        return self._drive(net, radix, lambda: self._core.flip_flop(net, data))

    def build(self) -> Circuit:
        """Check the circuit and give it. The builder can go on."""
        return Circuit(self._core.build())

    def _drive(self, net: str, radix: int | None, add: Callable[[], None]) -> str:
        radix = self._radix if radix is None else whole("radix", radix, 2, MOST_VALUES)
        add()
        self._core.set_radix(net, radix)
        self._radices[net] = radix
        return net

    def _listed(self, rows: Any, fanins: tuple[str, ...]) -> Iterable[Any]:  # noqa: ANN401
        import numpy as np

        if callable(rows) or isinstance(rows, Mapping):
            vectors = itertools.product(*map(range, self._shape(fanins)))
            return (rows(*it) if callable(rows) else _looked_up(rows, it) for it in vectors)
        if isinstance(rows, set | frozenset) or hasattr(rows, "iloc"):
            kind = type(rows).__name__
            raise TypeError(f"a {kind} does not say which row is which; give a dict or an array")
        array = np.array(list(rows), object)
        if array.ndim > 1 and array.shape != (shape := self._shape(fanins)):
            raise refusal(f"the table has the shape {array.shape}, but its fanins need {shape}")
        return array.flat

    def _shape(self, fanins: tuple[str, ...]) -> tuple[int, ...]:
        for fanin in fanins:
            if fanin not in self._radices:
                help = "drive it first, so that its radix is known, or list the table's values"
                raise refusal(f"net `{fanin}` is undriven", help, "invalid-data")
        radices = tuple(self._radices[fanin] for fanin in fanins)
        if math.prod(radices) > MOST_TABLE_ROWS:
            message = f"TABLE would have more than {MOST_TABLE_ROWS} rows"
            raise refusal(message, "split it into smaller gates", "limit")
        return radices


def _looked_up(rows: Mapping[Any, int | None], vector: tuple[int, ...]) -> int | None:
    key = vector[0] if len(vector) == 1 and vector not in rows else vector
    try:
        return rows[key]
    except KeyError:
        raise refusal(f"the table has no row {key}", "a don't-care is None") from None


def _value(net: str, row: Any) -> int:  # noqa: ANN401
    # NumPy's truth values are no whole numbers, as Python's are.
    value = row.item() if hasattr(row, "item") else row
    return X if value is None or value == X else logic_value(net, value)
