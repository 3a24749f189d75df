"""A graph as columns of pairs, which is how it crosses into the library."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np

from ._columns import Array, in_one_type, is_nan
from ._errors import InputError
from ._keywords import number_text


@dataclass
class Pairs:
    names: Sequence[Hashable]
    u: Array
    v: Array
    values: Array | None  # Without them, each pair is an edge of weight 1.
    is_matrix: bool = False
    is_table: bool = False
    # A graph can tell its loops and parallel edges from declarations and repeats.
    is_graph: bool = False
    is_directed: bool = False
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def named(self, index: int) -> str:
        return f"the pair of {self.names[self.u[index]]!r} and {self.names[self.v[index]]!r}"

    def where(self, is_kept: Array) -> "Pairs":
        if is_kept.all():
            return self
        kept = np.flatnonzero(is_kept)
        return replace(self, u=self.u[kept], v=self.v[kept], values=None if self.values is None else self.values[kept])

    def joined(self, other: "Pairs") -> "Pairs":
        if self.values is None or other.values is None or len(other.u) == 0:
            return self
        return replace(self, u=np.concatenate([self.u, other.u]), v=np.concatenate([self.v, other.v]),
                       values=np.concatenate([self.values, other.values]))


def without_empty_weights(pairs: Pairs, keywords: Mapping[str, Any]) -> Pairs:
    if pairs.values is None or not (is_empty := is_nan(pairs.values)).any():
        return pairs
    matters = is_empty & (pairs.u != pairs.v)
    filler = keywords.get("empty_weight") if matters.any() else "skip"
    if filler is None:
        raise InputError(f"{pairs.named(int(matters.argmax()))} has no weight or NaN; "
                         "give empty_weight='skip', or a number in its place")
    if filler == "skip":
        return pairs.where(~is_empty)
    number = Decimal(number_text(filler, "empty_weight"))
    is_float = pairs.values.dtype != object and Decimal(str(pairs.values.dtype.type(number))) == number
    values, fill = in_one_type([pairs.values, np.array([number], dtype=pairs.values.dtype if is_float else object)])
    return replace(pairs, values=np.where(is_empty, fill, values)).where(matters | ~is_empty)
