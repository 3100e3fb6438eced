"""Build a ternary adder, generate tests for it, and plot coverage against patterns.

python examples/ternary_adder.py coverage.png
"""

import sys

import matplotlib.pyplot as plt
import numpy as np

import mvatpg

DIGITS = 8
RANDOM_PATTERNS = 100


def adder(digits: int) -> mvatpg.Circuit:
    """Build a ripple-carry adder of two half adders for each digit."""
    builder = mvatpg.CircuitBuilder(radix=3, name="adder")
    carry = builder.input("c0")
    for i in range(digits):
        a, b = builder.input(f"a{i}"), builder.input(f"b{i}")
        half = builder.gate(f"half{i}", "SUM", a, b)
        builder.output(builder.gate(f"s{i}", "SUM", half, carry))
        first = builder.table(f"first{i}", lambda x, y: (x + y) // 3, a, b)
        second = builder.table(f"second{i}", lambda x, y: (x + y) // 3, half, carry)
        carry = builder.gate(f"c{i + 1}", "SUM", first, second)
    builder.output(carry)
    return builder.build()


def main(path: str) -> None:
    """Print the tests' summary, and save the plot."""
    circuit = adder(DIGITS)
    faults = mvatpg.FaultList(circuit, "all")
    tests = mvatpg.generate(circuit, faults)
    print(tests)

    shape = RANDOM_PATTERNS, len(circuit.columns)
    patterns = np.random.default_rng(1).integers(circuit.column_radices, size=shape)
    random = mvatpg.grade(circuit, patterns, faults)

    figure, axes = plt.subplots(layout="constrained")
    for label, result in [("generated", tests), ("random", random)]:
        axes.plot(range(1, len(result) + 1), 100 * result.coverage_curve(), ".-", label=label)
    axes.axhline(100 * tests.fault_coverage, color="gray", linestyle=":", label="all testable")
    axes.set(xlabel="patterns", ylabel="fault coverage (%)", title=f"{DIGITS}-trit adder")
    axes.legend()
    figure.savefig(path)


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else "coverage.png")
