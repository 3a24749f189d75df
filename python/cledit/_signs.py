"""A column or attribute of signs beside the values."""

from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._columns import Array, is_missing, text_of
from ._errors import InputError

MINUS_ONES = frozenset((-1, "-1", "-1.0", "\u22121", "-"))


def chosen_sign(keywords: Mapping[str, Any]) -> Hashable:
    return None if keywords.get("sign") == "none" else keywords.get("sign")


def sign_of(cell: Any) -> int | None:
    """As in a file, the cell may also be text."""
    if isinstance(cell, Real):
        return int(float(cell)) if cell in (1, -1, 0) else None
    return _native.sign_in(text_of(cell))


def signs_in(cells: Iterable[Any]) -> Array:
    signs = []
    for cell in cells:
        if (sign := sign_of(cell)) is None:
            raise InputError(f"the sign {cell!r} is none of 1, -1, 0, '+' and '-'")
        signs.append(sign)
    return np.array(signs, dtype=np.int64)


def may_have_minus(cells: Iterable[Any]) -> bool:
    """A quick look, which spares most columns a slow one."""
    try:
        return not MINUS_ONES.isdisjoint(cells)
    except TypeError:
        return True


def warnings_of_signs(unread: Iterable[tuple[Hashable, list[Any]]], values: Array | None,
                      keywords: Mapping[str, Any]) -> list[str]:
    """Of the columns that are not read, each with its heading, by the rules for a file."""
    def negative_rows(heading: Hashable, cells: list[Any]) -> list[int]:
        rows = []
        for row, cell in enumerate(cells if may_have_minus(cells) else ()):
            if is_missing(cell):
                continue
            is_bare = isinstance(cell, str) and cell in ("+", "-")
            if (sign := sign_of(cell)) is None or (is_bare and str(heading).lower() != "sign"):
                return []
            rows += [row] * (sign < 0)
        return rows

    def are_negative(rows: list[int]) -> bool:
        return values is not None and rows == [row for row, value in enumerate(values.tolist())
                                               if value == value and value < 0]

    if keywords.get("sign") is not None:
        return []
    # With weight=None, the caller has turned down the usual weights.
    return [_native.warning_of_signs(str(heading)) for heading, cells in unread
            if heading != "weight" and (rows := negative_rows(heading, cells)) and not are_negative(rows)]
