"""Faults and lists of them."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from . import _core
from ._arguments import Path, Text, source
from ._circuit import Circuit, core_of
from ._errors import InputError, refusal, warn
from ._graph import Line, Named
from ._jobs import run

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import ArrayLike


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Fault(Named):
    """A fault of a list. It prints as its name.

    Attributes:
        index: Its index in the list, and so its row in a data frame or a detection matrix.
        name: As files and reports spell it, such as `n5@upper.2/sa0`.
        line: The line that it lies on. For a fault inside a gate or cell, its first output.
        kind: As its name ends, such as `sa0` or `wired-min:b`.
        family: Under which reports count it, such as `stuck` or `bridge`.
        value_map: What each value of its line becomes. None if that depends on other lines.
        class_index: The index in `FaultList.classes` of the faults that are equivalent to it.
        pins: The pins of library cells that it lies on, as in `u1/Y (NAND2X1), u2/A (INVX1)`.
    """

    index: int
    name: str
    line: Line
    kind: str
    family: str
    value_map: tuple[int, ...] | None
    class_index: int
    pins: str | None
    _owner: _core.Faults


class FaultList:
    """The faults of one circuit, uncollapsed. It fits that circuit alone, under any constraints.

    An index or a name gives a `Fault`. A slice, a list of those or a mask gives another list,
    and so does `a | b`. A mask from a data frame goes by its index, so the frame may be sorted.

    >>> circuit = Circuit.parse("RADIX(3) INPUT(a, b) OUTPUT(f) f = MIN(a, b)")
    >>> faults = FaultList(circuit, "stuck,shift")
    >>> faults.classes[faults["a/sa0"].class_index]
    (Fault('a/sa0'), Fault('b/sa0'), Fault('f/sa0'))
    >>> len(faults.filter(lambda fault: fault.family == "shift" and fault.line.net.is_input))
    8

    Args:
        circuit: The circuit.
        model: A list of `stuck`, `shift`, `window`, `change`, `all` (the first three),
            `transition`, `row`, `defect`, `static-defect`, `dynamic-defect`, `short` and `open`,
            or of single kinds such as `sa0` and `map0022`.

    Attributes:
        circuit: The circuit that it was made for.
    """

    circuit: Circuit

    def __init__(self, circuit: Circuit, model: str = "stuck") -> None:
        self._fill(circuit, lambda job: _core.Faults.of_model(job, core_of(circuit), model))

    @classmethod
    def named(cls, circuit: Circuit, names: str | Fault | Iterable[str | Fault]) -> FaultList:
        """List the faults with these names, such as `n5/sa0`, or `u1/A/sa0` on a cell's pin."""
        given = fault_names(circuit, names)
        return cls._made(circuit, lambda job: _core.Faults.named(job, core_of(circuit), given))

    @classmethod
    def read(cls, path: Path | Text, circuit: Circuit) -> FaultList:
        """Read the faults that a file names, one on each line. A status file is such a list."""
        core = core_of(circuit)
        return cls._made(circuit, lambda job: _core.Faults.read(job, core, source(path)))

    @classmethod
    def parse(cls, text: str, circuit: Circuit) -> FaultList:
        """Read the text of such a file."""
        return cls.read(Text(text), circuit)

    @classmethod
    def read_bridges(cls, path: Path | Text, circuit: Circuit) -> FaultList:
        """Read bridges from a file that has two nets on each line, and maybe their kinds."""
        core = core_of(circuit)
        return cls._made(circuit, lambda job: _core.Faults.read_bridges(job, core, source(path)))

    @classmethod
    def parse_bridges(cls, text: str, circuit: Circuit) -> FaultList:
        """Read the text of such a file."""
        return cls.read_bridges(Text(text), circuit)

    @classmethod
    def of_technology(cls, circuit: Circuit, technology: Path) -> FaultList:
        """Give each kind of gate its own faults: `ternary-mos`, `current-mode`, or a TOML file."""
        core = core_of(circuit)
        return cls._made(circuit, lambda job: _core.Faults.of_technology(job, core, technology))

    @property
    def notes(self) -> tuple[str, ...]:
        """What was asked for and is left out. Each is also issued as a `Note`."""
        return tuple(self._core.notes())

    @property
    def names(self) -> list[str]:
        """The name of each fault."""
        return [fault.name for fault in self]

    @cached_property
    def classes(self) -> tuple[tuple[Fault, ...], ...]:
        """The faults that every pattern detects alike, as the circuit's structure shows them."""
        members: dict[int, list[Fault]] = {}
        for fault in self:
            members.setdefault(fault.class_index, []).append(fault)
        return tuple(map(tuple, members.values()))

    def collapsed(self) -> FaultList:
        """List the first fault of each class."""
        return self._select([members[0].index for members in self.classes])

    def filter(self, is_wanted: Callable[[Fault], object]) -> FaultList:
        """List the faults that `is_wanted` accepts."""
        return self._select([fault.index for fault in self if is_wanted(fault)])

    def to_dataframe(self) -> pd.DataFrame:
        """Give a row for each fault: `fault`, `line`, `net`, `kind`, `family`, `class_index`.

        A circuit of library cells also has `pins`.
        """
        import pandas as pd

        texts = {
            "fault": self.names,
            "line": [fault.line.name for fault in self],
            "net": [fault.line.net.name for fault in self],
            "kind": [fault.kind for fault in self],
            "family": [fault.family for fault in self],
        }
        frame = pd.DataFrame(texts, dtype=str)
        frame["class_index"] = pd.Series([fault.class_index for fault in self], dtype="int64")
        if self.circuit.instances:
            frame["pins"] = pd.Series([fault.pins for fault in self])
        return frame

    def __len__(self) -> int:
        return len(self._core)

    def __iter__(self) -> Iterator[Fault]:
        return iter(self._faults)

    def __contains__(self, fault: object) -> bool:
        return str(fault) in self._by_name

    @overload
    def __getitem__(self, key: int | str | Fault) -> Fault: ...  # type: ignore[overload-overlap]

    @overload
    def __getitem__(self, key: slice | ArrayLike | Sequence[Fault]) -> FaultList: ...

    def __getitem__(
        self, key: int | str | Fault | slice | ArrayLike | Sequence[Fault]
    ) -> Fault | FaultList:
        import numpy as np

        if isinstance(key, str | Fault):
            [name] = fault_names(self.circuit, key)
            return self._by_name.get(name) or self._faults[self._core.find(name)]
        if isinstance(key, int | np.integer):
            return self._faults[operator.index(key)]
        if isinstance(key, slice):
            return self._select(range(len(self))[key])
        return self._select(self._indices(key))

    def __or__(self, other: FaultList) -> FaultList:
        if not isinstance(other, FaultList):
            return NotImplemented
        try:
            return self._union(other)
        except InputError:
            # Only the other's circuit may have the defect tables that its faults need.
            return other._select([])._union(self)._union(other)

    def __repr__(self) -> str:
        return f"<FaultList: {len(self)} faults of {self.circuit.name!r}>"

    @classmethod
    def _made(cls, circuit: Circuit, make: Callable[[_core.Job], _core.Faults]) -> FaultList:
        faults = cls.__new__(cls)
        faults._fill(circuit, make)
        return faults

    def _fill(self, circuit: Circuit, make: Callable[[_core.Job], _core.Faults]) -> None:
        self.circuit = circuit
        self._core: _core.Faults = run("listing faults", make)
        warn(self.notes)

    def _with(self, core: _core.Faults) -> FaultList:
        faults = FaultList.__new__(FaultList)
        faults.circuit, faults._core = self.circuit, core
        return faults

    def _union(self, other: FaultList) -> FaultList:
        return self._with(run("listing faults", lambda job: self._core.union(job, other._core)))

    def _indices(self, key: Any) -> list[int]:  # noqa: ANN401
        import numpy as np

        if hasattr(key, "iloc") and key.dtype.kind == "b":
            if len(key) != len(self):
                raise IndexError(f"the mask has {len(key)} rows, for {len(self)} faults")
            return sorted(self._indices(key[key].index))
        chosen = np.asarray(key)
        if chosen.dtype.kind in "OU" or not chosen.size:
            return [self[it].index for it in fault_names(self.circuit, key)]
        return list(np.arange(len(self))[chosen].tolist())

    def _select(self, indices: Sequence[int]) -> FaultList:
        return self._with(run("listing faults", lambda job: self._core.select(job, list(indices))))

    @cached_property
    def _faults(self) -> tuple[Fault, ...]:
        lines, rows = self.circuit._graph().lines_by_id, run("listing faults", self._core.rows)
        maps = {row[4]: tuple(row[4]) if row[4] else None for row in rows}
        return tuple(
            Fault(
                index, name, lines[line], kind, family, maps[values], class_index, pins, self._core
            )
            for index, (name, line, kind, family, values, class_index, pins) in enumerate(rows)
        )

    @cached_property
    def _by_name(self) -> dict[str, Fault]:
        return {fault.name: fault for fault in self}


Faults: TypeAlias = str | FaultList | Iterable[str | Fault]


def fault_names(circuit: Circuit, given: str | Fault | Iterable[str | Fault]) -> list[str]:
    """Name one fault, or each of several. A `Fault` must be of this circuit."""
    faults = [given] if isinstance(given, str | Fault) else list(given)
    for owner in {fault._owner for fault in faults if isinstance(fault, Fault)}:
        owner.require_for(core_of(circuit))
    return [fault.name if isinstance(fault, Fault) else fault for fault in faults]


def problem(circuit: Circuit, faults: Faults) -> tuple[Circuit, FaultList]:
    """List the faults, and give the circuit as many cycles as they take."""
    if isinstance(faults, str):
        if "/" in faults:
            raise refusal(f"`{faults}` is no fault model", "give the names of faults in a list")
        faults = FaultList(circuit, faults)
    elif not isinstance(faults, FaultList):
        faults = FaultList.named(circuit, faults)
    faults._core.require_for(core_of(circuit))
    return circuit._with_two_cycles if faults._core.need_two_cycles() else circuit, faults
