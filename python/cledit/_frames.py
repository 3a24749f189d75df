"""A DataFrame as pairs. It is a labelled matrix if its index and its columns hold the same labels."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np

from ._errors import InputError
from ._keywords import refuse_beside
from ._matrices import dense_pairs
from ._pairs import Array, Pairs, as_numbers, without_empty_weights


def numbers_of(table: Any) -> Array:
    """pandas has an NA of its own, which NumPy cannot convert."""
    array = table.to_numpy()
    return as_numbers(np.where(table.isna(), np.nan, array) if array.dtype == object else array)


def is_matrix(frame: Any, keywords: Mapping[str, Any]) -> bool:
    if keywords.get("format") is not None or keywords.get("columns") is not None:
        return keywords.get("format") == "matrix"
    if sorted(map(str, frame.index)) != sorted(map(str, frame.columns)) if len(frame) == frame.shape[1] else True:
        return False
    if len(frame) in (2, 3) and list(frame.columns) == list(range(len(frame))):
        raise InputError("the DataFrame may be a matrix or a table of pairs; give format='matrix' or 'edge-list'")
    return True


def matrix_pairs(frame: Any, keywords: Mapping[str, Any]) -> Pairs:
    refuse_beside(keywords, "a matrix", "weight", "columns")
    # read_csv makes numbers of the index, and leaves the headings as text.
    place = {str(label): i for i, label in enumerate(frame.columns)}
    labels = [str(label) for label in frame.index]
    if len(place) != frame.shape[1] or sorted(labels) != sorted(place):
        raise InputError("a matrix needs the same labels in its index and its columns, each once")
    return dense_pairs(numbers_of(frame.iloc[:, [place[label] for label in labels]]), frame.index.tolist(), keywords)


def choose_columns(frame: Any, keywords: Mapping[str, Any]) -> list[Hashable]:
    headings = list(frame.columns)
    weight = keywords.get("weight", "weight" if "weight" in headings else None)
    others = [heading for heading in headings if heading != weight]
    if keywords.get("columns") is not None:
        columns = list(keywords["columns"])
        return columns + ([weight] if len(columns) == 2 and keywords.get("weight") is not None else [])
    ends = ["source", "target"] if "source" in others and "target" in others else others[:2]
    rest = [heading for heading in others if heading not in ends]
    if weight is None and "weight" not in keywords and len(rest) == 1:
        weight = rest.pop()
    if rest and (ends != ["source", "target"] or (weight is None and "weight" not in keywords)):
        raise InputError(f"the DataFrame is no labelled matrix, and its pairs may be in any of {headings}; "
                         "give columns=(first, second) or (first, second, weight)")
    return ends + ([] if weight is None else [weight])


def frame_pairs(frame: Any, keywords: Mapping[str, Any]) -> Pairs:
    import pandas

    if is_matrix(frame, keywords):
        return matrix_pairs(frame, keywords)
    columns = choose_columns(frame, keywords)
    if len(columns) not in (2, 3) or any(list(frame.columns).count(column) != 1 for column in columns):
        raise InputError(f"pairs need two columns and perhaps a weight, but {columns} are not such columns of "
                         f"{list(frame.columns)}")
    for end in (frame[column] for column in columns[:2]):
        if end.isna().any():
            raise InputError(f"the row {end.isna().idxmax()!r} has no vertex in the column {end.name!r}")
        if end.dtype.kind == "f" and keywords.get("columns") is None and (end % 1 != 0).any():
            raise InputError(f"the column {end.name!r} holds fractions, not vertices; "
                             "give columns=(first, second, weight)")
    codes, names = pandas.concat([frame[columns[0]], frame[columns[1]]]).factorize()
    values = numbers_of(frame[columns[2]]) if len(columns) == 3 else None
    return without_empty_weights(Pairs(names.tolist(), codes[:len(frame)], codes[len(frame):], values), keywords)
