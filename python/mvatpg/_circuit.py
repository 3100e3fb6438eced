"""A circuit: reading it, walking it, and what is derived from it."""

from __future__ import annotations

import json
import os
import pathlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, cached_property
from typing import Any, NamedTuple

from . import _core
from ._arguments import (
    MOST_VALUES,
    Names,
    Path,
    Text,
    flag,
    logic_value,
    names,
    paths,
    source,
    whole,
)
from ._errors import refusal, warn
from ._graph import Graph, Instance, Line, Net, Output
from ._jobs import run


class ScanChain(NamedTuple):
    """One scan chain, with its flip-flops from the input to the output."""

    scan_in: str
    scan_out: str
    flip_flops: tuple[str, ...]


class Circuit:
    """A combinational circuit over nets of radix 2 to 32. Flip-flops are cut, as by full scan.

    Get one from `read`, `parse` or a `CircuitBuilder`. It never changes: `lift`, `constrain`,
    `with_digits`, `with_scan` and `with_defects` return another.

    Attributes:
        notes: What was left out or decided in making it. Each is also issued as a `Note`.
    """

    notes: tuple[str, ...]

    def __init__(
        self,
        core: _core.Circuit,
        notes: Sequence[str] = (),
        file_name: str | None = None,
        graph: Callable[[], Graph] | None = None,
    ) -> None:
        if not isinstance(core, _core.Circuit):
            raise TypeError("get a circuit from Circuit.read, Circuit.parse or a CircuitBuilder")
        self._core, self.notes, self._file_name = core, tuple(notes), file_name
        # Made for the first walk, and shared by the circuits that have the same nets.
        self._graph = graph or cache(lambda: Graph(core))
        self._is_constrained = False

    @classmethod
    def read(
        cls,
        path: Path | Text,
        *,
        radix: int | None = None,
        basis: str = "minmax",
        format: str | None = None,
        top: str | None = None,
        cells: Path | Iterable[Path] = (),
        cell_texts: str | Iterable[str] = (),
        black_boxes: str | Iterable[str] = (),
        tie_undriven: int | None = None,
        vdd: float | None = None,
        supplies: Mapping[str, float] | None = None,
        inputs: str | Iterable[str] = (),
        outputs: str | Iterable[str] = (),
        devices: Path | None = None,
    ) -> Circuit:
        """Read a circuit in any supported format, gzipped or not, or a folder of its files.

        Args:
            path: The file or folder.
            radix: Read a binary netlist with so many values, gate for gate. For SPICE, the
                number of levels.
            basis: The algebra in which `radix` reads the gates: `minmax` or `gf`.
            format: Such as `verilog`. By default it is told from the content.
            top: The module, model, subcircuit or cell to read, of a file with several.
            cells: Liberty, Verilog models, SPICE or cell files that define the netlist's cells.
            cell_texts: More of those, as text.
            black_boxes: Cells or modules with unknown outputs and unobserved inputs.
            tie_undriven: The value of each net that nothing drives. By default those are refused.
            vdd: For SPICE, the voltage of the top level.
            supplies: For SPICE, the voltage of each node that a supply holds.
            inputs: For SPICE, nodes that are inputs.
            outputs: For SPICE, the outputs, if they are not to be inferred.
            devices: For SPICE, a TOML file with the polarities and thresholds of models.
        """
        if radix is None and basis != "minmax":
            raise refusal("`basis` says how `radix` reads the gates", "give the radix too")
        tie = None if tie_undriven is None else logic_value("tie_undriven", tie_undriven)
        arguments = {
            "radix": None if radix is None else whole("radix", radix, 2, MOST_VALUES),
            "basis": basis,
            "format": format,
            "top": top,
            "cells": paths(cells),
            "cell_texts": names(cell_texts),
            "black_boxes": names(black_boxes),
            "tie_undriven": tie,
            "vdd": vdd,
            "supplies": list((supplies or {}).items()),
            "inputs": names(inputs),
            "outputs": names(outputs),
            "devices": devices,
        }
        core, notes = run("reading", lambda job: _core.Circuit.read(job, source(path), arguments))
        warn(notes)
        file_name = None if isinstance(path, Text) else pathlib.Path(os.fsdecode(path)).name
        return cls(core, notes, file_name)

    @classmethod
    def parse(cls, text: str, **options: Any) -> Circuit:  # noqa: ANN401
        """Read the text of a circuit in any supported format, with the options of `read`."""
        return cls.read(Text(text), **options)

    def write(self, path: Path) -> None:
        """Write the circuit, atomically, in the format that the extension names."""
        run("writing", lambda job: self._core.write(job, path))

    def to_text(self, format: str = "mvl") -> str:
        """Give the circuit as `mvl`, `bench`, `blif-mv`, `verilog`, `clocked-verilog` or `dot`."""
        return run("writing", lambda job: self._core.to_text(job, format))

    def lift(self, radix: int, basis: str = "minmax") -> Circuit:
        """Give the same binary netlist with `radix` values on every net. Do this first."""
        radix = whole("radix", radix, 2, MOST_VALUES)
        core = run("lifting", lambda job: self._core.lift(job, radix, basis))
        lifted = Circuit(core, self.notes, self._file_name)
        lifted._is_constrained = self._is_constrained
        return lifted

    def constrain(
        self,
        *,
        set: Mapping[str, int | str | Sequence[int]] | Mapping[Net, int] | None = None,
        mask: Names = (),
        cycles: int | None = None,
        hold_inputs: bool | None = None,
    ) -> Circuit:
        """Give the circuit with more constraints on its patterns. Its fault lists still fit.

        Args:
            set: The value that each of these inputs has in every pattern. A bus takes a value
                for each member from the left, or one 0 for all. A string such as `"+0-"` is
                read as `--set` reads it.
            mask: Outputs or buses that are not observed.
            cycles: 1, or 2 for launch on capture. Faults that need two get them by themselves.
            hold_inputs: Patterns take two cycles, and the primary inputs keep their values.
        """
        if hold_inputs and cycles == 1:
            raise refusal("`hold_inputs` is for patterns of two cycles")
        count, is_held = self._core.cycles()
        count = count if cycles is None else whole("cycles", cycles, 1, 2)
        if hold_inputs is None:
            is_held = is_held and count == 2
        else:
            is_held = flag("hold_inputs", hold_inputs)
        settings = [(str(port), self._values(str(port), it)) for port, it in (set or {}).items()]
        masked = names(mask)
        core = self._core.constrain(settings, masked, (count, is_held))
        return self._derived(core, (), constrains=bool(settings or masked))

    def with_digits(self, digits: str) -> Circuit:
        """Give the circuit with its ternary values shown in `plain` or in `balanced` digits.

        That holds for all text: names of stuck-at faults, pattern files, summaries and reports.
        Arrays and numbers always count from 0.
        """
        return self._derived(self._core.with_digits(digits), ())

    def with_defects(self, path: Path | None = None, *, text: str | None = None) -> Circuit:
        """Give the circuit with the defect tables of a file or a text, for the model `defect`."""
        given = path if text is None else Text(text)
        if given is None or (path is not None and text is not None):
            raise TypeError("give either a path or a text")
        return self._derived(
            *run("reading", lambda job: self._core.with_defects(job, source(given)))
        )

    def with_scan(
        self,
        *,
        enables: Mapping[str, int] | None = None,
        clocks: Mapping[str, int] | None = None,
        inputs: str | Iterable[str] = (),
        outputs: str | Iterable[str] = (),
    ) -> Circuit:
        """Find the scan chains, and give the circuit as a tester can use it through them.

        Whatever is not given is worked out. Set any inputs first.

        Args:
            enables: The inputs that make the chains shift, each with the value at which it does.
            clocks: Clocks, each with its level between pulses.
            inputs: The only inputs at which chains start.
            outputs: The only outputs at which chains end.
        """
        levels = [
            [(port, logic_value(port, value)) for port, value in (pins or {}).items()]
            for pins in (enables, clocks)
        ]
        ends = [names(inputs), names(outputs)]
        core, notes = run("scan", lambda job: self._core.with_scan(job, levels, ends))
        return self._derived(core, notes, constrains=True)

    @property
    def name(self) -> str:
        """That of its module or its file, or else `circuit`."""
        return str(self._census["name"] or self._file_name or "circuit")

    @property
    def is_balanced(self) -> bool:
        """Whether its source is in balanced ternary."""
        return bool(self._census["is_balanced"])

    @cached_property
    def columns(self) -> tuple[str, ...]:
        """The name of each value in a pattern: the inputs, and any `NAME.launch`."""
        return tuple(self._census["columns"])

    @cached_property
    def column_radices(self) -> tuple[int, ...]:
        """The radix of each value in a pattern."""
        radices = self._census["input_radices"]
        return (*radices, *radices[: len(self._census["columns"]) - len(radices)])

    @cached_property
    def output_names(self) -> tuple[str, ...]:
        """The name of each value in a response."""
        return tuple(self._census["output_names"])

    @cached_property
    def output_radices(self) -> tuple[int, ...]:
        """The radix of each value in a response."""
        return tuple(self._census["output_radices"])

    @property
    def cycles(self) -> int:
        """How many clock cycles a pattern takes."""
        return self._core.cycles()[0]

    @property
    def scan_chains(self) -> tuple[ScanChain, ...]:
        """The chains that `with_scan` has found."""
        return tuple(ScanChain(a, b, tuple(cells)) for a, b, cells in self._census["chains"])

    @property
    def nets(self) -> tuple[Net, ...]:
        """Every net. The inputs come first, and any other net follows its fanins."""
        return self._graph().nets

    @property
    def inputs(self) -> tuple[Net, ...]:
        """The primary inputs, and then the flip-flops."""
        return self.nets[: len(self._census["input_radices"])]

    @cached_property
    def gates(self) -> tuple[Net, ...]:
        """The nets that gates drive, in topological order, but for internal and unknown ones."""
        driven = (net for net in self.nets if net.gate not in (None, "UNKNOWN"))
        return tuple(net for net in driven if not net.is_internal)

    @property
    def outputs(self) -> tuple[Output, ...]:
        """The primary outputs, and then the next states of the flip-flops."""
        return self._graph().outputs

    @property
    def lines(self) -> tuple[Line, ...]:
        """Every line, each stem followed by its branches, in topological order."""
        return self._graph().lines

    @property
    def instances(self) -> tuple[Instance, ...]:
        """The instances of library cells that have logic, and the black boxes."""
        return self._graph().instances

    def net(self, name: str) -> Net:
        """Find the net with this name."""
        return self.nets[self._core.find_net(name)]

    def line(self, name: str) -> Line:
        """Find the line with this name. That of a cell's pin also answers to `INSTANCE/PIN`."""
        return self._graph().lines_by_id[self._core.find_line(name)]

    def instance(self, name: str) -> Instance:
        """Find the instance with this name."""
        return self.instances[self._core.find_instance(name)]

    def __repr__(self) -> str:
        census = self._census
        return (
            f"<Circuit {self.name!r}: {len(census['input_radices'])} inputs, "
            f"{len(census['output_names'])} outputs, {census['gates']} gates, "
            f"{census['lines']} lines>"
        )

    @cached_property
    def _census(self) -> dict[str, Any]:
        return dict(json.loads(self._core.census()))

    @cached_property
    def _with_two_cycles(self) -> Circuit:
        return self if self.cycles == 2 else self.constrain(cycles=2)

    def _values(self, port: str, given: int | str | Sequence[int]) -> bytes:
        if isinstance(given, str):
            return self._core.parse_setting(port, given)
        values = given if isinstance(given, Iterable) else [given]
        return bytes(logic_value(port, value) for value in values)

    def _derived(
        self, core: _core.Circuit, notes: Sequence[str], constrains: bool = False
    ) -> Circuit:
        warn(notes)
        derived = Circuit(core, (*self.notes, *notes), self._file_name, self._graph)
        derived._is_constrained = self._is_constrained or constrains
        return derived


def core_of(circuit: Circuit) -> _core.Circuit:
    """Refuse what is no circuit, such as the path of one."""
    if not isinstance(circuit, Circuit):
        raise TypeError(f"a Circuit is needed, as Circuit.read gives it, and not {circuit!r}")
    return circuit._core


def logic_of(circuit: Circuit) -> _core.Circuit:
    """Give the circuit to work that obeys no constraints, and say so if it has any."""
    core = core_of(circuit)
    if circuit._is_constrained:
        warn(["this is of the logic alone: set inputs, masked outputs and scan are not obeyed"])
    return core
