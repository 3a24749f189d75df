"""A table as pairs. The library says what its columns mean, by the rules for a file."""

import sys
from collections.abc import Hashable, Mapping
from dataclasses import replace
from numbers import Integral
from typing import Any

import numpy as np

from . import _native
from ._columns import Array, as_numbers, in_one_type, is_missing, objects, text_of, texts_of
from ._errors import InputError, as_input_errors
from ._keywords import columns_text, refuse_beside, weighing_options
from ._matrices import dense_pairs
from ._pairs import Pairs
from ._signs import chosen_sign, signs_in, warnings_of_signs
from ._tables import Table

NO_COLUMN = 2 * sys.maxsize + 1


def field_of(cell: Any) -> str:
    """As a file of pairs would have it, where a truth value has to be a number."""
    return text_of(int(cell) if isinstance(cell, bool | np.bool_) else cell)


def position_of(heading: Hashable, table: Table) -> int:
    if table.headings.count(heading) != 1:
        raise InputError(f"{heading!r} is not one of the columns {table.headings}, or is there twice")
    return table.headings.index(heading)


def layout_of(table: Table, keywords: Mapping[str, Any]) -> _native.FrameLayout:
    options = weighing_options(keywords) | ({"format": keywords["format"]} if keywords.get("format") else {})
    if (columns := keywords.get("columns")) is not None:
        is_text = isinstance(columns, str) and not set(columns) <= set(table.headings)
        options["columns"] = columns if is_text else columns_text(
            position_of(column, table) + 1 if column in table.headings else column for column in columns)
    if (sign := keywords.get("sign")) is not None:
        options["sign"] = sign if chosen_sign(keywords) is None else str(position_of(sign, table) + 1)
    values = None
    if keywords.get("weight") is not None and options.get("columns", "").count(",") == 2:
        raise InputError("columns= names the values already, so there is no use for weight=")
    if "weight" in keywords and options.get("format") != "matrix":
        values = NO_COLUMN if keywords["weight"] is None else position_of(keywords["weight"], table)
    rows = [table.headings, *table.first_rows(_native.rows_in_sample(len(table.headings)))]
    with as_input_errors():
        return _native.layout_of_frame([list(map(field_of, row)) for row in rows], table.length, options, values)


def matrix_pairs(table: Table, layout: _native.FrameLayout, keywords: Mapping[str, Any]) -> Pairs:
    refuse_beside(keywords, "a matrix", "weight", "columns", "sign")
    cells = list(range(layout.has_row_labels, len(table.headings)))
    names = table.column(0).tolist() if layout.rows_give_names else [table.headings[i] for i in cells]
    if layout.matches_by_label:
        # read_csv makes numbers of the index, and leaves the headings as text.
        place = {str(table.headings[i]): i for i in cells}
        cells = [place.get(str(name), -1) for name in names] if len(place) == len(names) == len(cells) else [-1]
    if -1 in cells or len(set(names)) != table.length or len(cells) != table.length:
        raise InputError("a matrix needs the same labels for its rows and its columns, each once")
    columns = in_one_type([as_numbers(table.column(i)) for i in cells])
    return dense_pairs(np.column_stack(columns) if columns else np.empty((0, 0)), names, keywords)


def numbered(first: Array, second: Array) -> tuple[list[Hashable], Array]:
    """The names in the order in which they first appear in one and then the other, and the number of each end."""
    ends = np.concatenate([first, second], dtype=None if first.dtype.kind == second.dtype.kind else object)
    if "pandas" in sys.modules:
        codes, names = sys.modules["pandas"].factorize(ends)
        return names.tolist(), codes
    index: dict[Hashable, int] = {}
    codes = np.fromiter((index.setdefault(end, len(index)) for end in ends.tolist()), np.int64, len(ends))
    is_named = np.array([not is_missing(name) for name in index], dtype=bool)
    return list(index), np.where(is_named[codes], codes, -1)


def names_in(table: Table, columns: list[int]) -> Array:
    if len(columns) == 1:
        return table.column(columns[0])
    rows = (list(map(field_of, row)) for row in zip(*(table.column(i).tolist() for i in columns)))
    return np.fromiter((_native.joined_name(parts) if all(parts) else None for parts in rows), object, table.length)


def ends_of_edges(table: Table, layout: _native.FrameLayout) -> tuple[Array, Array]:
    """Cytoscape names both ends in one cell."""
    interactions = [""] * table.length if layout.interaction is None else texts_of(table.column(layout.interaction))
    with as_input_errors():
        ends = list(map(_native.ends_of_edge, texts_of(table.column(layout.u[0])), interactions))
    return objects(u for u, _ in ends), objects(v for _, v in ends)


def listed_in(table: Table, layout: _native.FrameLayout, keywords: Mapping[str, Any]) -> Pairs:
    if max(*layout.u, *layout.v, layout.values or 0) >= len(table.headings):
        raise InputError(f"columns= names a column past the last of {table.headings}")
    ends = [layout.u, layout.v]
    if keywords.get("columns") is None and table.headings[layout.v[0]] == "source":
        ends.reverse()  # Stored proofs depend on the order of the vertices.
    try:
        names, codes = numbered(*(ends_of_edges(table, layout) if layout.u == layout.v
                                  else (names_in(table, columns) for columns in ends)))
    except TypeError as error:
        raise InputError(f"a cell cannot name a vertex: {error}") from None
    if (is_nameless := (codes < 0) | (codes == names.index("") if "" in names else False)).any():
        end, row = divmod(int(is_nameless.argmax()), table.length)
        raise InputError(f"the row at position {row} has no vertex in the column {table.headings[ends[end][0]]!r}")
    values = None if layout.values is None else as_numbers(table.column(layout.values))
    u, v = codes[:table.length], codes[table.length:]
    if ends[0] != layout.u:
        u, v = v, u
    unread = ((table.headings[i], table.column(i).tolist()) for i in layout.unread)
    return Pairs(names, u, v, values, has_unnamed_values=layout.has_unnamed_values, ids=layout.ids,
                 signs=None if layout.sign is None else signs_in(table.column(layout.sign).tolist()),
                 warnings=warnings_of_signs(unread, values, keywords))


def with_index(table: Table, index: Table, keywords: Mapping[str, Any]) -> tuple[Table, Mapping[str, Any]]:
    """As in a file, an index without a name can only label a matrix. Columns that name both ends need none."""
    is_square = table.length == len(table.headings) and len(index.headings) == 1
    if is_square and keywords.get("columns") is None and keywords.get("format") != "edge-list":
        labels = index.column(0).tolist()
        if labels == table.headings and labels in ([0, 1], [0, 1, 2]) and not keywords.get("format"):
            raise InputError("the DataFrame may be a matrix or a table of pairs; give format='matrix' or 'edge-list'")
        if sorted(map(str, labels)) == sorted(map(str, table.headings)):
            return table.after(index), {**keywords, "format": "matrix"}
    if keywords.get("columns") is not None:
        is_needed = not set(index.headings).isdisjoint(set(keywords["columns"]) - set(table.headings))
    elif index.headings == [None]:
        is_needed = is_square and not all(isinstance(row[0], Integral) for row in index.first_rows(9))
    else:
        is_needed = not _native.names_both_ends(list(map(field_of, table.headings)))
    return table.after(index) if is_needed else table, keywords


def table_pairs(table: Table, keywords: Mapping[str, Any]) -> Pairs:
    if not table.headings and not table.length:
        return Pairs([], np.empty(0, dtype=np.int64), np.empty(0, dtype=np.int64), None)
    if table.index is not None:
        table, keywords = with_index(table, table.index, keywords)
    layout = layout_of(table, keywords)
    pairs = listed_in(table, layout, keywords) if layout.u else matrix_pairs(table, layout, keywords)
    return replace(pairs, is_table=True, assumptions=layout.assumptions, warnings=layout.warnings + pairs.warnings)
