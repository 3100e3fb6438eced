"""Exceptions and warnings."""

from __future__ import annotations

import errno
import os
import sys
import warnings
from collections.abc import Iterable, Sequence
from types import FrameType


class Error(Exception):
    """Bad input, or a request that cannot be met. It prints as the command's message does.

    Attributes:
        kind: `invalid-argument`, `invalid-data`, `unknown-name`, `mismatch`, `unsupported`,
            `limit`, `io` or `internal`.
        message: What is wrong, without its place or the help.
        file: The file at fault, if any is.
        line: The line at fault, counted from 1, if any is.
        help: The likely fix, if there is one.
        items: The things that the message counts, such as each unknown cell.
    """

    __module__ = "mvatpg"

    kind: str = "internal"
    message: str = ""
    file: str | None = None
    line: int | None = None
    help: str | None = None
    items: Sequence[str] = ()


class InputError(Error, ValueError):
    """An argument or the content of a file is wrong, or does not suit what is asked."""

    __module__ = "mvatpg"


class FileError(Error, OSError):
    """A file cannot be read or written. One that is missing is a `FileNotFoundError` too."""

    __module__ = "mvatpg"


class MissingFileError(FileError, FileNotFoundError):
    """The file, or its folder, does not exist."""


class LimitError(Error):
    """A limit on size or time was reached, and there is no partial result."""

    __module__ = "mvatpg"


class Note(UserWarning):
    """What was left out or decided. The command prints these as `note: ...`."""

    __module__ = "mvatpg"


def of_parts(
    text: str,
    kind: str,
    message: str,
    file: str | None = None,
    line: int | None = None,
    help: str | None = None,
    items: Sequence[str] = (),
    number: int | None = None,
) -> Error:
    """Make the exception for an error of the library. `number` is the system's `errno`."""
    if kind == "io":
        error: Error = (MissingFileError if number == errno.ENOENT else FileError)(text)
    else:
        general = {"limit": LimitError, "interrupted": Error, "internal": Error}
        error = general.get(kind, InputError)(text)
    error.kind, error.message, error.help = kind, message, help
    error.file, error.line, error.items = file, line, tuple(items)
    if number is not None:
        error.__cause__ = OSError(number, os.strerror(number), file)
    return error


def refusal(message: str, help: str | None = None, kind: str = "invalid-argument") -> Error:
    """Make the exception for bad input that this package notices itself."""
    text = message if help is None else f"{message}\n  help: {help}"
    return of_parts(text, kind, message, help=help)


def warn(notes: Iterable[str]) -> None:
    """Issue each note as a warning on the caller's own line."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for note in notes:
        warnings.warn(note, Note, stacklevel=level)
