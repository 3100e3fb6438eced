"""Patterns with their responses, in memory and in files."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, TypeAlias, Union

from . import _core
from ._arguments import Path, Text, flag, source
from ._arrays import Rows, checked, order_by_name, to_array, to_rows
from ._circuit import Circuit, core_of
from ._errors import refusal, warn
from ._jobs import run

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


class PatternFile:
    """Patterns for one circuit, and their responses if those are known.

    Attributes:
        circuit: The circuit, with as many cycles as the patterns take.
        patterns: A row for each pattern, and a column for each of `Circuit.columns`.
        responses: A row for each pattern, and a column for each output; or None.
        is_strobed: Whether a tester compares only the responses that are not `X`, so that no
            other output detects a fault. That is so for STIL.
    """

    circuit: Circuit
    patterns: NDArray[np.uint8]
    responses: NDArray[np.uint8] | None
    is_strobed: bool

    def __init__(
        self,
        circuit: Circuit,
        patterns: ArrayLike,
        responses: ArrayLike | None = None,
        *,
        is_strobed: bool = False,
    ) -> None:
        core_of(circuit)
        self.circuit, self.is_strobed = circuit, flag("is_strobed", is_strobed)
        self.patterns = checked(patterns, "patterns", circuit.columns, circuit.column_radices)
        self.responses = None
        if responses is not None:
            outputs = circuit.output_names, circuit.output_radices
            self.responses = checked(responses, "responses", *outputs)

    @staticmethod
    def read(
        path: Path | Text,
        circuit: Circuit,
        *,
        digits: str | None = None,
        failures: Path | None = None,
    ) -> PatternFile:
        """Read patterns in any supported format. Columns are matched by name.

        Args:
            path: The file.
            circuit: The circuit that they are for.
            digits: `plain` or `balanced`, for a file that does not show which it has.
            failures: For STIL, a tester's log of failed compares. The responses are then the
                observed ones.
        """
        core = core_of(circuit)
        patterns, responses, cycles, is_strobed, notes = run(
            "reading", lambda job: _core.read_patterns(job, core, source(path), digits, failures)
        )
        warn(notes)
        given = None if responses is None else to_array(responses)
        circuit = _with_cycles(circuit, cycles)
        return PatternFile(circuit, to_array(patterns), given, is_strobed=is_strobed)

    @staticmethod
    def parse(text: str, circuit: Circuit, *, digits: str | None = None) -> PatternFile:
        """Read the text of a pattern file."""
        return PatternFile.read(Text(text), circuit, digits=digits)

    def write(
        self,
        path: Path,
        *,
        format: str | None = None,
        balanced: bool = False,
        dut: str | None = None,
    ) -> None:
        """Write the patterns, atomically.

        Args:
            path: The file. Its extension names the format, and any unknown one means `pat`.
            format: `pat`, `csv`, `json`, `atalanta`, `stil`, `testbench` or `spice`, whatever
                the extension.
            balanced: Show the values of ternary nets as `- 0 +`, even if the circuit does not.
            dut: The Verilog that a testbench fits: `source` or `converted`.
        """
        self._text(path, format, balanced, dut)

    def to_text(
        self, format: str = "pat", *, balanced: bool = False, dut: str | None = None
    ) -> str:
        """Give what `write` would write."""
        return self._text(None, format, balanced, dut)

    def __len__(self) -> int:
        return len(self.patterns)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} patterns for {self.circuit.name!r}>"

    def _text(self, path: Path | None, format: str | None, balanced: bool, dut: str | None) -> str:
        patterns, responses = self._checked_again()._rows()
        given = {"patterns": patterns, "responses": responses, "path": path}
        arguments = {**given, "format": format, "dut": dut}
        core = self.circuit._core
        if flag("balanced", balanced):
            core = core.with_digits("balanced")
        text, notes = run("writing", lambda job: _core.write_patterns(job, core, arguments))
        warn(notes)
        return text

    def _checked_again(self) -> PatternFile:
        """The arrays may have been replaced since they were checked."""
        return PatternFile(self.circuit, self.patterns, self.responses, is_strobed=self.is_strobed)

    def _rows(self) -> tuple[Rows, Rows | None]:
        return to_rows(self.patterns), None if self.responses is None else to_rows(self.responses)


Patterns: TypeAlias = Union[PatternFile, Path, "ArrayLike"]


def patterns_for(
    circuit: Circuit, given: Patterns, responses: ArrayLike | None = None
) -> PatternFile:
    """Take an array, a file or a result as patterns, and give the circuit the cycles they take."""
    if isinstance(given, str | os.PathLike):
        given = PatternFile.read(given, circuit)
    if not isinstance(given, PatternFile):
        return PatternFile(circuit, given, responses)
    core_of(circuit)
    if given.circuit.cycles == 2:
        circuit = _with_cycles(circuit, given.circuit._core.cycles())
    own = given.circuit
    if (own.columns, own.output_names) != (circuit.columns, circuit.output_names):
        # Only true arrays can be reordered. In the same order, the check at the end is enough.
        given = given._checked_again()
    patterns = _matched(given.patterns, own.columns, circuit.columns)
    if patterns is None:
        raise refusal(
            "the patterns were made for other inputs, or for another number of cycles",
            "to match the columns by position, give their array",
            "mismatch",
        )
    if responses is None and given.responses is not None:
        responses = _matched(given.responses, own.output_names, circuit.output_names)
        if responses is None:
            warn(["the responses that came with the patterns are of other outputs, and are unused"])
    return PatternFile(circuit, patterns, responses, is_strobed=given.is_strobed)


def _matched(
    array: NDArray[np.uint8], have: Sequence[str], wanted: Sequence[str]
) -> NDArray[np.uint8] | None:
    """The library refuses an array of the wrong width, so that one is passed on."""
    if have == wanted or array.shape[1] != len(have):
        return array
    order = order_by_name(have, wanted)
    return None if order is None else array[:, order]


def _with_cycles(circuit: Circuit, cycles: tuple[int, bool]) -> Circuit:
    count, is_held = cycles
    if cycles == circuit._core.cycles() or circuit._core.cycles()[1]:
        return circuit
    return circuit.constrain(cycles=count, hold_inputs=is_held)
