"""NumPy arrays to and from the native part.

NumPy is imported where it is used, so that the command starts without it.
"""

from __future__ import annotations

import numbers
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Final, TypeAlias

from ._arguments import MOST_VALUES
from ._errors import refusal

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Rows: TypeAlias = tuple[bytes, int, int]

X: Final = 255
"""The value of a don't-care in a pattern, and of an unknown or masked output in a response."""


def to_array(rows: Rows) -> NDArray[np.uint8]:
    """Make an array of its bytes and its shape."""
    import numpy as np

    values, count, width = rows
    return np.array(np.frombuffer(values, np.uint8)).reshape(count, width)


def checked(
    given: ArrayLike, name: str, columns: Sequence[str], radices: Sequence[int]
) -> NDArray[np.uint8]:
    """Refuse what is not rows of values for these columns. A data frame is matched by name."""
    import numpy as np

    order = _order_of_frame(given, columns)
    array = _numbers(given, name, len(columns))
    if order is not None:
        array = array[:, order]
    # The library refuses another width, and knows better what may be the cause.
    fits = array.shape[1] == len(columns)
    is_value = (array >= 0) & (array < np.array(radices if fits else MOST_VALUES, np.uint8))
    is_value |= array == np.uint8(X)
    if array.dtype.kind == "f":
        is_value &= array == np.floor(array)
    if not is_value.all():
        row, column = np.argwhere(~is_value)[0]
        place = column if order is None else order[column]
        limit = f": `{columns[column]}` takes 0 to {radices[column] - 1}" if fits else ""
        raise refusal(
            f"`{name}[{row}, {place}]` is {array[row, column]}, which is out of range{limit}",
            "values count from 0, also in balanced ternary, and a don't-care is `mvatpg.X`",
        )
    return array.astype(np.uint8, copy=False)


def order_by_name(have: Sequence[str], wanted: Sequence[str]) -> list[int] | None:
    """Find where each wanted column is. None if the names are not the same."""
    if list(have) == list(wanted):
        return list(range(len(have)))
    places = {name: place for place, name in enumerate(have)}
    if len(places) != len(have) or sorted(have) != sorted(wanted):
        return None
    return [places[name] for name in wanted]


def to_rows(array: NDArray[np.uint8]) -> Rows:
    """Give the bytes and the shape of an array."""
    count, width = array.shape
    return array.tobytes(), count, width


def _numbers(given: ArrayLike, name: str, width: int) -> NDArray[Any]:
    import numpy as np

    shape_help = "give a row for each pattern, and in it a number for each column"
    try:
        array = np.asarray(given)
    except ValueError:
        raise refusal(f"the rows of `{name}` differ in length", shape_help) from None
    if array.shape == (0,):
        return np.zeros((0, width), np.uint8)
    # Columns of mixed or nullable types come as objects.
    if array.dtype == object and all(isinstance(it, numbers.Real | np.bool_) for it in array.flat):
        array = array.astype(float)
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        found = f"an array of {array.dtype} with the shape {array.shape}"
        raise refusal(f"`{name}` is {found}, and not rows of numbers", shape_help)
    if isinstance(given, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(given), np.full(array.shape, X, np.uint8), array)
    return array


def _order_of_frame(given: ArrayLike, columns: Sequence[str]) -> list[int] | None:
    """None for what has no labels, or only the 0, 1, ... that pandas gives by default."""
    labels = list(getattr(given, "columns", ()))
    names = list(map(str, labels))
    order = order_by_name(names, columns) if labels else None
    if order is None and labels != list(range(len(labels))):
        odd = min(set(names) ^ set(columns), default=max(names, key=names.count))
        message = f"the data frame and the circuit do not agree on the column `{odd}`"
        help = f"its columns must be {', '.join(columns)}; for a pattern file, give its path"
        raise refusal(message, help, "mismatch")
    return order
