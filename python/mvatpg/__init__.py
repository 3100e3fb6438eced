"""Generates and grades tests for multiple-valued logic circuits.

>>> import mvatpg
>>> circuit = mvatpg.Circuit.parse("RADIX(3) INPUT(a, b) OUTPUT(f) f = MIN(a, b)")
>>> tests = mvatpg.generate(circuit, faults="stuck")
>>> tests.detected, tests.untestable, tests.patterns.shape
(9, 0, (3, 2))

`Circuit` reads a netlist and `CircuitBuilder` makes one. `generate`, `grade`, `compact`,
`simulate`, `diagnose`, `synth` and `equiv` do what the commands of those names do, and
`mvatpg.calculus` has the other commands of the papers.
"""

from . import _core, calculus
from ._arrays import X
from ._builder import CircuitBuilder
from ._circuit import Circuit, ScanChain
from ._errors import Error, FileError, InputError, LimitError, Note
from ._faults import Fault, FaultList
from ._flows import Interrupted, compact, diagnose, generate
from ._forms import Equivalence, Synthesis, equiv, synth
from ._graph import Fanout, Instance, Line, Net, Output, Pin
from ._patterns import PatternFile
from ._progress import Progress
from ._results import Candidate, Diagnosis, Grading, Result, TestSet
from ._simulators import FaultSimulator, Simulator, grade, simulate

__version__ = _core.VERSION

__all__ = [
    "Candidate",
    "Circuit",
    "CircuitBuilder",
    "Diagnosis",
    "Equivalence",
    "Error",
    "Fanout",
    "Fault",
    "FaultList",
    "FaultSimulator",
    "FileError",
    "Grading",
    "InputError",
    "Instance",
    "Interrupted",
    "LimitError",
    "Line",
    "Net",
    "Note",
    "Output",
    "PatternFile",
    "Pin",
    "Progress",
    "Result",
    "ScanChain",
    "Simulator",
    "Synthesis",
    "TestSet",
    "X",
    "calculus",
    "compact",
    "diagnose",
    "equiv",
    "generate",
    "grade",
    "simulate",
    "synth",
]
