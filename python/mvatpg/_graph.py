"""The items of a circuit, each of which leads to its neighbours."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from . import _core


class Named:
    """It prints as its name, and not as all that it leads to."""

    __slots__ = ()

    name: str

    def __str__(self) -> str:
        return self.name

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.name!r})"


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Net(Named):
    """A net, and the gate that drives it, if any does.

    Attributes:
        index: Its index in `Circuit.nets`. That of an input is its column in the patterns.
        name: No other net has it.
        radix: The number of its values.
        gate: As `.mvl` spells it, such as `MIN` or `LITERAL[0,1]`. None for an input.
        fanins: The nets that its gate reads, in the order of the gate's inputs.
        level: The most gates on a path from an input to it.
        is_internal: Whether it lies inside a library cell or a black box, and so has no lines.
    """

    index: int
    name: str
    radix: int
    gate: str | None
    fanins: tuple[Net, ...]
    level: int
    is_internal: bool
    _fanouts: list[Fanout | Output] = field(default_factory=list)
    _lines: list[Line] = field(default_factory=list)

    @property
    def is_input(self) -> bool:
        """Whether patterns give its value: it is a primary input, or a flip-flop."""
        return self.gate is None

    @property
    def fanouts(self) -> tuple[Fanout | Output, ...]:
        """Its loads: gates in topological order, and then outputs."""
        return tuple(self._fanouts)

    @property
    def fanout_gates(self) -> tuple[Net, ...]:
        """The nets whose gates read it, once for each such input."""
        return tuple(load.gate for load in self._fanouts if isinstance(load, Fanout))

    @property
    def stem(self) -> Line | None:
        """The line that all its loads see. None for an internal net."""
        return self._lines[0] if self._lines else None

    @property
    def branches(self) -> tuple[Line, ...]:
        """A line for each load, if it has several."""
        return tuple(self._lines[1:])


class Fanout(NamedTuple):
    """An input of a gate, as the load of a net.

    Attributes:
        gate: The net that the gate drives.
        input: The index among its fanins. The name of a branch counts from 1 instead.
    """

    gate: Net
    input: int


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Output(Named):
    """A primary output, or the data input of a flip-flop.

    Attributes:
        index: Its column in the responses.
        name: That of a flip-flop `q` is `q.next`.
        net: The net that it reads.
        flip_flop: The flip-flop whose next state it is. None for a primary output.
    """

    index: int
    name: str
    net: Net
    flip_flop: Net | None


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Line(Named):
    """A place where a fault can lie: the stem of a net, or one branch of a net that fans out.

    Attributes:
        index: Its index in `Circuit.lines`.
        name: `NET`, `NET@GATE.PIN`, `NET@INSTANCE.PIN` or `NET@out`.
        net: The net whose value it carries.
    """

    index: int
    name: str
    net: Net
    _load: Fanout | Output | None

    @property
    def is_branch(self) -> bool:
        """Whether it is a branch, and no stem."""
        return self._load is not None

    @property
    def fanouts(self) -> tuple[Fanout | Output, ...]:
        """The loads that see a fault on it."""
        return self.net.fanouts if self._load is None else (self._load,)


class Pin(NamedTuple):
    """A signal pin of an instance that is connected.

    Attributes:
        name: As the cell calls it.
        is_output: Whether the cell drives it.
        line: The line that has its faults. None for a pin that is left out, such as a clock.
    """

    name: str
    is_output: bool
    line: Line | None


@dataclass(frozen=True, eq=False, repr=False, slots=True)
class Instance(Named):
    """An instance of a library cell, or a black box.

    Attributes:
        index: Its index in `Circuit.instances`.
        name: With a `.` between the levels of a hierarchy.
        cell: The name of its cell.
        is_black_box: Whether its function is left out.
        has_state: Whether it holds a flip-flop or a latch.
        pins: Its signal pins that are connected.
    """

    index: int
    name: str
    cell: str
    is_black_box: bool
    has_state: bool
    pins: tuple[Pin, ...]


class Graph:
    """Every item of one circuit."""

    def __init__(self, core: _core.Circuit) -> None:
        self.nets = _nets(core)
        self.outputs = tuple(
            Output(index, name, self.nets[net], None if state is None else self.nets[state])
            for index, (name, net, state) in enumerate(core.outputs())
        )
        for output in self.outputs:
            output.net._fanouts.append(output)
        self.lines_by_id = {
            line_id: Line(index, name, self.nets[net], None if load is None else self._load(*load))
            for index, (line_id, name, net, load) in enumerate(core.lines())
        }
        """By the library's index, which counts the lines inside cells too."""
        self.lines = tuple(self.lines_by_id.values())
        for line in self.lines:
            line.net._lines.append(line)
        self.instances = tuple(
            Instance(index, name, cell, is_box, has_state, tuple(self._pin(*pin) for pin in pins))
            for index, (name, cell, is_box, has_state, pins) in enumerate(core.instances())
        )

    def _load(self, gate: int | None, index: int) -> Fanout | Output:
        return self.outputs[index] if gate is None else Fanout(self.nets[gate], index)

    def _pin(self, name: str, is_output: bool, line: int | None) -> Pin:
        return Pin(name, is_output, None if line is None else self.lines_by_id[line])


def _nets(core: _core.Circuit) -> tuple[Net, ...]:
    nets: list[Net] = []
    for index, (name, radix, gate, fanins, level, is_internal) in enumerate(core.nets()):
        net = Net(index, name, radix, gate, tuple(nets[at] for at in fanins), level, is_internal)
        for pin, fanin in enumerate(net.fanins):
            fanin._fanouts.append(Fanout(net, pin))
        nets.append(net)
    return tuple(nets)
