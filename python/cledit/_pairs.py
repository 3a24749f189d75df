"""A graph as columns of pairs, which is how it crosses into the library."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Any

import numpy as np

from . import _native
from ._columns import Array, in_one_type, is_nan, text_of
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
    has_unnamed_values: bool = False  # Nothing calls them weights.
    ids: _native.Ids = _native.Ids.of_one_set  # Whether u and v may be the ids of two tables.
    signs: Array | None = None  # The values are yet to be multiplied by these.
    assumptions: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def named(self, index: int) -> str:
        return f"the pair of {self.names[self.u[index]]!r} and {self.names[self.v[index]]!r}"

    def where(self, is_kept: Array) -> "Pairs":
        if is_kept.all():
            return self
        kept = np.flatnonzero(is_kept)
        values, signs = (None if column is None else column[kept] for column in (self.values, self.signs))
        return replace(self, u=self.u[kept], v=self.v[kept], values=values, signs=signs)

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


def with_sides_apart(pairs: Pairs) -> Pairs:
    """The vertices get the names that those of a file get."""
    if pairs.is_matrix or pairs.is_graph:
        raise ValueError("ids='separate' is for a list or a table of pairs, and not for a graph or a matrix")
    (left, u), (right, v) = (np.unique(end, return_inverse=True) for end in (pairs.u, pairs.v))
    names = [_native.joined_name([side, text_of(pairs.names[i])])
             for side, used in (("left", left), ("right", right)) for i in used.tolist()]
    return replace(pairs, names=names, u=u, v=v + len(left))


def with_signs(pairs: Pairs) -> Pairs:
    if pairs.signs is None:
        return pairs
    if pairs.values is None:
        return replace(pairs, values=pairs.signs, signs=None)
    # Negation and choice keep the type and all digits, and make 0 of an infinity too.
    values = np.where(pairs.signs == 0, 0, np.where(pairs.signs < 0, -pairs.values, pairs.values))
    return replace(pairs, values=values, signs=None)
