import doctest
import importlib
import inspect
import os
import pkgutil
import subprocess
import sys
from importlib.metadata import version

import pytest
from conftest import ROOT, command

import mvatpg

MODULES = ["mvatpg", *(f"mvatpg.{it.name}" for it in pkgutil.iter_modules(mvatpg.__path__))]


def test_the_command_is_installed_and_starts_without_numpy():
    assert command("--version").stdout.split() == ["mvatpg", version("mvatpg")]
    assert mvatpg.__version__ == version("mvatpg")
    assert "Usage: mvatpg " in command(status=2).stderr
    imports = [sys.executable, "-X", "importtime", "-m", "mvatpg", "--version"]
    run = subprocess.run(imports, capture_output=True, text=True, check=True)
    assert "mvatpg._core" in run.stderr
    assert "numpy" not in run.stderr


def test_the_examples_in_the_docstrings_hold():
    results = [doctest.testmod(importlib.import_module(name)) for name in MODULES]
    assert sum(it.failed for it in results) == 0 < sum(it.attempted for it in results)


@pytest.mark.filterwarnings("ignore::mvatpg.Note")
def test_the_examples_in_the_manual_hold():
    os.symlink(ROOT / "examples", "examples")
    page = (ROOT / "docs" / "python.md").read_text().replace("\n```", "\n\n```")
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.failed == 0 < result.attempted


def test_the_example_in_the_readme_runs():
    os.symlink(ROOT / "examples", "examples")
    code = (ROOT / "README.md").read_text().split("```python")[1].split("```")[0]
    names = {}
    exec(code, names)
    assert len(names["tests"].patterns) > 0


def test_every_public_item_has_a_docstring():
    items = [getattr(it, name) for it in (mvatpg, mvatpg.calculus) for name in it.__all__]
    members = [
        member
        for item in filter(inspect.isclass, items)
        for name, member in vars(item).items()
        if not name.startswith("_") and (callable(member) or isinstance(member, property))
    ]
    assert [it for it in items + members if not inspect.getdoc(it)] == []
