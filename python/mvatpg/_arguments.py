"""Checks of plain arguments, so that a bad one is refused by its name."""

from __future__ import annotations

import operator
import os
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

from ._errors import refusal
from ._graph import Named

Path: TypeAlias = str | os.PathLike[str]
Names: TypeAlias = str | Named | Iterable[str | Named]

MOST_VALUES = 32


@dataclass(frozen=True)
class Text:
    """The content of a file, in place of its path."""

    text: str


def source(given: Path | Text) -> dict[str, str]:
    """Say where a reader finds its input."""
    return {"text": given.text} if isinstance(given, Text) else {"path": os.fsdecode(given)}


def whole(name: str, value: int, least: int = 0, most: int = 2**32 - 1) -> int:
    """Refuse what is no whole number in this range."""
    try:
        number = operator.index(value)
    except TypeError:
        raise TypeError(f"`{name}` takes a whole number, not {value!r}") from None
    if not least <= number <= most:
        raise refusal(f"{number} is out of range for `{name}`", f"use {least} to {most}")
    return number


def optional_whole(name: str, value: int | None, least: int = 0) -> int | None:
    """Refuse what is neither None nor a whole number of at least `least`."""
    return None if value is None else whole(name, value, least)


def flag(name: str, value: bool) -> bool:
    """Refuse what is neither true nor false, such as the text `"no"`."""
    if value not in (False, True):
        raise TypeError(f"`{name}` takes True or False, not {value!r}")
    return bool(value)


def logic_value(name: str, value: int) -> int:
    """Refuse what no net can carry."""
    return whole(name, value, 0, MOST_VALUES - 1)


def random_seed(value: int) -> int:
    """Refuse what the library cannot take as a seed."""
    return whole("seed", value, 0, 2**64 - 1)


def seconds(value: float | None) -> float | None:
    """Refuse a time limit that is negative, or not a number."""
    if value is not None and not value >= 0:
        raise refusal(f"{value} is no time limit", "give a number of seconds, such as 30 or 0.5")
    return value


def names(given: Names) -> list[str]:
    """Name one thing or each of several. A string is one name, and never its letters."""
    if isinstance(given, str | Named):
        return [str(given)]
    return list(map(str, given))


def paths(given: Path | Iterable[Path]) -> list[Path]:
    """Take one path as a list of one."""
    return [given] if isinstance(given, str | os.PathLike) else list(given)
