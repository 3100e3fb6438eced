"""What a run has found, as counts, tables and a report."""

from __future__ import annotations

import copy
import html
import json
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _core
from ._arguments import Path, flag
from ._arrays import to_array
from ._circuit import Circuit
from ._faults import FaultList
from ._jobs import new_job, run
from ._patterns import PatternFile

if TYPE_CHECKING:
    import numpy as np
    import pandas as pd
    from numpy.typing import NDArray


# A notebook stores each page that it shows. For more faults it gets the summary.
MOST_FAULTS_SHOWN = 200_000


class Result(PatternFile):
    """Patterns, and what they do for a list of faults.

    Each key of the command's JSON is an attribute, but `patterns` is their array, whose length is
    the count. It prints as the command's summary, and Jupyter shows its report. It never changes.

    Attributes:
        fault_list: The faults.
        lines: The number of lines.
        faults: The number of faults, uncollapsed.
        collapsed: The number of classes of equivalent faults.
        detected: How many faults the patterns detect.
        undetected: How many they miss, and that were not searched for.
        by_kind: The counts for each family, such as `stuck`.
        by_single_kind: The counts for each kind, such as `sa0`.
        notes: Remarks for a person to read.
    """

    fault_list: FaultList
    lines: int
    faults: int
    collapsed: int
    detected: int
    undetected: int
    by_kind: dict[str, dict[str, int]]
    by_single_kind: dict[str, dict[str, int]]
    notes: list[str]

    def __init__(self, outcome: _core.Outcome, faults: FaultList, file: PatternFile) -> None:
        # Copies, since the report must stay that of these patterns.
        responses = None if file.responses is None else _frozen(file.responses)
        super().__init__(
            file.circuit, _frozen(file.patterns), responses, is_strobed=file.is_strobed
        )
        self.fault_list = faults
        self._outcome = outcome

    @property
    def json(self) -> dict[str, Any]:
        """The object that the command prints with `--json`."""
        return copy.deepcopy(self._summary[0])

    @property
    def fault_coverage(self) -> float:
        """The share of all faults that is detected, from 0 to 1."""
        return self.detected / self.faults if self.faults else 1.0

    @property
    def by_instance(self) -> dict[str, dict[str, int]]:
        """The counts for each instance of a module, with those of the instances inside it."""
        return dict(json.loads(self._outcome.by_instance(new_job())))

    def coverage_curve(self) -> NDArray[np.float64]:
        """Give the fault coverage of the first pattern, of the first two, and so on."""
        import numpy as np

        return np.array(self._outcome.curve(len(self)), np.float64) / max(self.faults, 1)

    def to_dataframe(self) -> pd.DataFrame:
        """Give a row for each fault: the columns of `FaultList.to_dataframe`, and three more.

        `status` is `detected`, `untestable`, `aborted`, `undetected` or `uncertain`. `pattern` is
        the index of the first that detects the fault, and `reason` says why it is untestable.
        """
        import pandas as pd

        rows = self._outcome.statuses()
        return self.fault_list.to_dataframe().assign(
            status=pd.Series([status for status, _, _ in rows], dtype=str),
            pattern=pd.array([first for _, first, _ in rows], dtype="Int64"),
            reason=pd.Series([reason for _, _, reason in rows]),
        )

    def to_html(self) -> str:
        """Give the report as one web page that works offline."""
        title = self.circuit._file_name or self.circuit.name
        return run("report", lambda job: self._outcome.html(job, title))

    def write_html(self, path: Path) -> None:
        """Write that page, atomically."""
        _core.write_text(path, self.to_html())

    def write_statuses(self, path: Path, *, reasons: bool = False) -> None:
        """Write the status file of `--status`, which `mvatpg certify` takes."""
        reasons = flag("reasons", reasons)
        _core.write_text(path, run("report", lambda job: self._outcome.status_file(job, reasons)))

    def __str__(self) -> str:
        return self._summary[1].rstrip()

    def __repr__(self) -> str:
        counts = f"{len(self)} patterns detect {self.detected} of {self.faults} faults"
        return f"<{type(self).__name__}: {counts}>"

    def __dir__(self) -> list[str]:
        return sorted({*super().__dir__(), *self._summary[0]})

    if not TYPE_CHECKING:

        def __getattr__(self, name: str) -> object:
            if not name.startswith("_") and name != "json" and name in self._summary[0]:
                return copy.deepcopy(self._summary[0][name])
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")

        def __setattr__(self, name: str, value: object) -> None:
            if "_outcome" in vars(self):
                raise AttributeError("a result never changes; put other patterns in a PatternFile")
            super().__setattr__(name, value)

    def _repr_html_(self) -> str:
        if self.faults > MOST_FAULTS_SHOWN:
            hint = "The report is too large for a notebook; write_html() saves it."
            return f"<pre>{html.escape(str(self))}\n\n{hint}</pre>"
        # A frame keeps the page's styles and scripts apart from the notebook's.
        return (
            f'<iframe srcdoc="{html.escape(self.to_html())}" sandbox="allow-scripts" '
            'title="mvatpg report" style="width: 100%; height: 48rem; border: 0"></iframe>'
        )

    @cached_property
    def _summary(self) -> tuple[dict[str, Any], str]:
        fields, text = self._outcome.summary(new_job())
        return json.loads(fields), text


class TestSet(Result):
    """A set of tests from `generate` or `compact`. It is a `Result`, and has more.

    Attributes:
        responses: The good circuit's response to each pattern.
        untestable: How many faults are proved to have no test.
        untestable_by_reason: The same, for each reason.
        uncertain: How many defects have no test, but can leave their cell unsure.
        aborted: How many faults a limit left open.
        lower_bound: Proved: no set that detects the same faults is smaller.
        minimal: Whether the set is proved to be the smallest.
        by_method: How many faults each method settled.
        is_cut_short: Whether the time limit or an interrupt ended any search.
    """

    # pytest would take a class of this name for a group of tests.
    __test__ = False

    responses: NDArray[np.uint8]
    untestable: int
    untestable_by_reason: dict[str, int]
    uncertain: int
    aborted: int
    lower_bound: int
    minimal: bool
    by_method: dict[str, int]
    is_cut_short: bool

    def __init__(self, outcome: _core.Outcome, faults: FaultList, circuit: Circuit) -> None:
        parts = outcome.test_set()
        assert parts is not None
        patterns, responses, self._witness, self.is_cut_short = parts
        file = PatternFile(circuit, to_array(patterns), to_array(responses))
        super().__init__(outcome, faults, file)

    @property
    def test_coverage(self) -> float:
        """The share that is detected of the faults that are not proved untestable."""
        testable = self.faults - self.untestable
        return self.detected / testable if testable else 1.0

    @property
    def witness(self) -> FaultList:
        """Faults of which no two share a test, so that no complete set is smaller."""
        return self.fault_list[self._witness]


class Grading(Result):
    """What `grade` has found. It is a `Result`, and has more.

    Attributes:
        wrong_responses: How many of the given responses are not the good circuit's.
    """

    wrong_responses: int


@dataclass(frozen=True)
class Candidate:
    """Defects that give the same responses, so that the patterns cannot tell them apart.

    Attributes:
        faults: The name of each. That of a pair is two names joined by ` + `.
        pins: For each, the pins of library cells that it lies on, or None.
        exact: Whether they explain every response.
        cause: `fault`, `map`, `pair`, `several` or `chain`.
        explained_values: How many of the wrong values they reproduce.
        mismatches: At how many values their responses differ from the observed ones.
    """

    faults: list[str]
    pins: list[str | None]
    exact: bool
    cause: str
    explained_values: int
    mismatches: int


class Diagnosis(Result):
    """What `diagnose` has found. It is a `Result`, whose responses are the observed ones.

    Attributes:
        wrong_responses: How many responses are not the good circuit's.
        wrong_values: How many of their values are not.
        explained: Whether the good circuit or the first candidate accounts for every response.
    """

    responses: NDArray[np.uint8]
    wrong_responses: int
    wrong_values: int
    explained: bool

    @property
    def candidates(self) -> list[Candidate]:
        """The best first. There are none if no response is wrong."""
        return [Candidate(**candidate) for candidate in self.json["candidates"]]

    def candidates_dataframe(self) -> pd.DataFrame:
        """Give a row for each fault of each candidate, with the candidate's `rank` from 1."""
        import pandas as pd

        rows = [
            (rank, fault, pins, it.exact, it.cause, it.explained_values, it.mismatches)
            for rank, it in enumerate(self.candidates, 1)
            for fault, pins in zip(it.faults, it.pins, strict=True)
        ]
        columns = ["rank", "fault", "pins", "exact", "cause", "explained_values", "mismatches"]
        return pd.DataFrame(rows, columns=columns)

    def __repr__(self) -> str:
        counts = f"{self.wrong_responses} wrong responses, {len(self.candidates)} candidates"
        return f"<Diagnosis: {counts}>"


def _frozen(array: NDArray[np.uint8]) -> NDArray[np.uint8]:
    frozen = array.copy()
    frozen.flags.writeable = False
    return frozen
