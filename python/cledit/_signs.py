"""A column or attribute of signs beside the values."""

from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from . import _native
from ._columns import Array, is_missing, text_of
from ._errors import InputError


def chosen_sign(keywords: Mapping[str, Any]) -> Hashable:
    return None if keywords.get("sign") == "none" else keywords.get("sign")


def sign_of(cell: Any) -> int | None:
    """As in a file, the cell may also be text."""
    if isinstance(cell, Real):
        return int(float(cell)) if cell in (1, -1, 0) else None
    sign: int | None = _native.sign_in(text_of(cell))
    return sign


def signs_in(cells: Iterable[Any]) -> Array:
    signs = []
    for cell in cells:
        if (sign := sign_of(cell)) is None:
            raise InputError(f"the sign {cell!r} is none of 1, -1, 0, '+' and '-'")
        signs.append(sign)
    return np.array(signs, dtype=np.int64)


def warnings_of_signs(unread: Iterable[tuple[Hashable, Iterable[Any]]], values: Array | None,
                      keywords: Mapping[str, Any]) -> list[str]:
    """Of the columns that are not read, each with its heading, by the rules for a file."""
    def count_negatives(heading: Hashable, cells: Iterable[Any]) -> int:
        count = 0
        for cell in cells:
            if is_missing(cell):
                continue
            is_bare = isinstance(cell, str) and cell in ("+", "-")
            if (sign := sign_of(cell)) is None or (is_bare and str(heading).lower() != "sign"):
                return 0
            count += sign < 0
        return count

    if keywords.get("sign") is not None:
        return []
    # With weight=None, the caller has turned down the usual weights.
    counts = {heading: count_negatives(heading, cells) for heading, cells in unread if heading != "weight"}
    own = 0 if values is None or not any(counts.values()) else int((values[values == values] < 0).sum())
    return [_native.warning_of_signs(str(heading)) for heading, count in counts.items() if count not in (0, own)]
