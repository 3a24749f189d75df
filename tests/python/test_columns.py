"""Columns of every type, with and without nulls, come back as they went in."""

import random
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import cledit

pytestmark = pytest.mark.filterwarnings("ignore:one_per=:cledit.InputWarning")
NAMES = list("abcdef")
BIG = 2 ** 53
NOON = datetime(2020, 2, 29, 12)
SMALL = [3, 100, 7]
HUGE = [BIG + 1, BIG, BIG + 3]
FLOATS = [0.125, 2.5, 7.25]
DECIMALS = [Decimal(10 ** 15) + Decimal(part) for part in ("0.01", "0.02", "0.03")]
TEXTS = ["NA", "007", "1.0"]
MOMENTS = [NOON + timedelta(microseconds=step) for step in range(3)]
ZONED = [moment.replace(tzinfo=timezone.utc) for moment in MOMENTS]
SPANS = [timedelta(days=1, microseconds=step) for step in range(3)]
DATES = [date(2020, 1, day) for day in (1, 2, 3)]
TIMES = [time(1, 2, 3, step) for step in range(3)]
# Three values of each type, with its name in pandas, Polars and Arrow.
TYPES = [
    *((SMALL, f"{sign}Int{bits}", getattr(pl, f"{sign}Int{bits}"), getattr(pa, f"{sign.lower()}int{bits}")())
      for sign in ("", "U") for bits in (8, 16, 32)),
    (HUGE, "Int64", pl.Int64, pa.int64()),
    ([2 ** 64 - 1, 2 ** 64 - 2, 5], "UInt64", pl.UInt64, pa.uint64()),
    ([2 ** 70, 2 ** 70 + 1, 5], object, pl.Int128, None),
    (FLOATS, "Float32", pl.Float32, pa.float32()),
    (FLOATS, "float32", None, None),
    (FLOATS, "Float64", pl.Float64, pa.float64()),
    (FLOATS, "float64", None, None),
    (FLOATS, pd.SparseDtype(float), None, None),
    ([True, False], "boolean", pl.Boolean, pa.bool_()),
    (DECIMALS, object, pl.Decimal(20, 2), pa.decimal128(20, 2)),
    (TEXTS, "string", pl.String, pa.string()),
    (TEXTS, object, pl.Categorical, pa.large_string()),
    (TEXTS, "category", pl.Enum(TEXTS), pa.dictionary(pa.int8(), pa.string())),
    (TEXTS, "str", None, pa.string_view()),
    (HUGE, pd.CategoricalDtype(HUGE), None, pa.dictionary(pa.int8(), pa.int64())),
    ([b"x", b"y", b"\0"], object, pl.Binary, pa.binary()),
    (MOMENTS, "datetime64[us]", pl.Datetime("us"), pa.timestamp("us")),
    (MOMENTS, "datetime64[ns]", pl.Datetime("ns"), pa.timestamp("ns")),
    (ZONED, "datetime64[us, UTC]", pl.Datetime("us", "UTC"), pa.timestamp("us", "UTC")),
    (SPANS, "timedelta64[us]", pl.Duration("us"), pa.duration("us")),
    (DATES, object, pl.Date, pa.date32()),
    (TIMES, object, pl.Time, pa.time64("us")),
    (list(pd.period_range("2020-01", periods=3, freq="M")), "period[M]", None, None),
    (list(pd.interval_range(0.0, 3.0)), "interval[float64, right]", None, None),
]


def arrow_column(cells, kind):
    is_coded = pa.types.is_dictionary(kind)
    return pa.array(cells, kind.value_type).dictionary_encode() if is_coded else pa.array(cells, kind)


def pandas_column(cells, kind):
    return pd.Series(np.array(cells, dtype=object), dtype=object).astype(kind)


def makers():
    """The values, how to make a column of them, and how to make a table of such columns and lists."""
    for values, of_pandas, of_polars, of_arrow in TYPES:
        yield pytest.param(values, lambda cells, kind=of_pandas: pandas_column(cells, kind), pd.DataFrame,
                           id=f"pandas {of_pandas} {type(values[0]).__name__}")
        if of_polars is not None:
            yield pytest.param(values, lambda cells, kind=of_polars: pl.Series(cells, dtype=kind), pl.DataFrame,
                               id=f"polars {of_polars}")
        if of_arrow is not None:
            yield pytest.param(values, lambda cells, kind=of_arrow: arrow_column(cells, kind), pa.table,
                               id=f"arrow {of_arrow}")
            yield pytest.param(values, lambda cells, kind=of_arrow: pd.arrays.ArrowExtensionArray(
                arrow_column(cells, kind)), pd.DataFrame, id=f"pandas with arrow {of_arrow}")


def draws(values):
    """Six cells, without nulls and with."""
    for seed in range(4):
        dice = random.Random(seed)
        cells = [*values, *[None] * (seed % 2), *dice.choices(values + [None] * (seed % 2), k=6)][:6]
        dice.shuffle(cells)
        yield cells


def is_text_of(text, cell):
    is_span = isinstance(cell, timedelta)
    return text == "" if cell is None else pd.Timedelta(text) == cell if is_span else text == str(cell)


def pairs_within(cells):
    return [(NAMES[u], NAMES[v]) for u in range(6) for v in range(u) if cells[u] is not None and cells[u] == cells[v]]


@pytest.mark.parametrize("values, column, table", makers())
def test_a_column_of_the_vertices_is_carried_and_binds(values, column, table):
    pairs = [(NAMES[u], NAMES[v], 2 ** (u * (u - 1) // 2 + v)) for u in range(6) for v in range(u)]
    for cells in draws(values):
        result = cledit.solve(pairs, vertices=table({"name": NAMES, "x": column(cells)}), one_per="x")
        assert all(map(is_text_of, result.to_frame()["x"], cells)), cells
        assert result.cost == cledit.solve(pairs, apart=pairs_within(cells)).cost, cells


@pytest.mark.parametrize("values, column, table", makers())
def test_the_ids_of_a_start_come_back(values, column, table):
    for cells in draws(values):
        pairs = pairs_within(cells) + [(name, name) for name in NAMES]
        for start in (table({"vertex": NAMES, "cluster_id": column(cells)}), column(cells)):
            result = cledit.solve(pairs, vertices=NAMES, start=start)
            kept = [result.cluster_ids[label] for label, cell in zip(result.labels, cells) if cell is not None]
            assert kept == [cell for cell in cells if cell is not None]
            assert result.start == {"cost": 0, "gap": 0, "moved": 0, "added": cells.count(None)}
        if None not in cells:
            assert cledit.verify(pairs, column(cells), vertices=NAMES).cost == 0


@pytest.mark.filterwarnings("ignore:(two vertices|the names):cledit.InputWarning")
@pytest.mark.parametrize("values, column, table", makers())
def test_names_come_back(values, column, table):
    ends = {"source": column(values[:-1]), "target": column(values[1:])}
    result = cledit.solve(table(ends), apart=[column(values[:2])])
    assert (list(result.vertices), result.cost) == (values, 1)
    for vertices in (column(values[::-1]), table({"name": column(values[::-1])})):
        assert list(cledit.solve(table(ends), vertices=vertices).vertices) == values[::-1]
    with pytest.raises(cledit.InputError, match="position 2 has no vertex"):
        cledit.solve(table({"source": column(values[:1] * 3), "target": column([values[1], values[1], None])}))


@pytest.mark.parametrize("values, column, table",
                         [each for each in makers() if each.values[0] in (SMALL, HUGE, FLOATS, DECIMALS)])
def test_weights_keep_their_digits(values, column, table):
    ends = {"source": list("abcd"), "target": list("bcde")}
    for cells in (values + values[:1], values + [None]):
        weights = column(cells)
        forms = [table(ends | {"weight": weights}), (np.array([[0, 1], [1, 2], [2, 3], [3, 4]]), weights)]
        for graph, names in zip(forms, (list("abcde"), range(5))):
            threshold = min(Decimal(str(value)) for value in values)
            result = cledit.solve(graph, threshold=threshold, missing=0, empty_weight="skip", apart=[names])
            exact = sum(Decimal(str(cell)) - threshold for cell in cells if cell is not None)
            assert (result.cost, result.rounding_error) == (float(exact), 0)
            if None in cells:
                with pytest.raises(cledit.InputError, match="empty_weight"):
                    cledit.solve(graph)


@pytest.mark.parametrize("column", [
    pd.Series([1, 2, None], dtype="Int64").astype("datetime64[ns]"), pl.Series([1, 2, None], dtype=pl.Datetime("ns")),
    pl.Series([1, 2, None], dtype=pl.Duration("ns")), pl.Series([1, 2, None], dtype=pl.Time),
    pa.array([1, 2, None], pa.time64("ns")), pa.array([1, 2, None], pa.timestamp("ns", "UTC")),
    np.array([1, 2, "NaT"], dtype="datetime64[ns]"), np.ma.array([BIG, BIG + 1, 0], mask=[0, 0, 1])])
def test_cells_that_differ_in_the_last_place_stay_apart(column):
    assert cledit.solve([(0, 0), (1, 1), (2, 2)], start=column).start == {"cost": 0, "gap": 0, "moved": 0, "added": 1}


@pytest.mark.parametrize("table", [pd.DataFrame, pl.DataFrame, pa.table])
def test_nested_columns_are_carried_along(table):
    floats, wholes = [[0.5, 1.0], None, [2.0, 3.0]], [[BIG + 1, None], None, []]
    columns = {"name": NAMES[:3], "floats": floats, "wholes": wholes, "map": [{"k": 1}, None, {"k": 2}]}
    if table is pd.DataFrame:
        for key in ("floats", "wholes"):
            columns[key] = [cell if cell is None else np.array(cell) for cell in columns[key]]
    frame = cledit.solve([("a", "b")], vertices=table(columns)).to_frame()
    for key, cells in (("floats", floats), ("wholes", wholes)):
        assert [cell if cell is None else cell.tolist() for cell in frame[key]] == cells
    assert frame["map"].tolist() == ["{'k': 1}", "", "{'k': 2}"]


def test_parquet_and_an_index_keep_whole_numbers_beside_a_null(tmp_path):
    cells = [BIG, BIG + 1, None]
    frame = pd.DataFrame({"name": NAMES[:3], "x": pd.Series(cells, dtype=object)})
    frame.set_index("name").to_parquet(tmp_path / "pandas")
    pq.write_table(pa.table({"name": NAMES[:3], "x": cells}), tmp_path / "arrow")
    indexed = frame.astype({"x": "Int64"}).set_index(["name", "x"])
    for table in (tmp_path / "pandas", tmp_path / "arrow", pa.Table.from_pandas(frame), indexed):
        result = cledit.solve([("a", "b")], vertices=table, one_per="x")
        assert (result.cost, result.to_frame()["x"].tolist()) == (0, [str(BIG), str(BIG + 1), ""])


def test_numbers_of_mixed_types_keep_their_digits():
    heavy = 10 ** 16
    for weights in ([Decimal(heavy), Decimal(heavy + 1)], [float(heavy), heavy + 1], [str(heavy), Fraction(heavy + 1)]):
        assert cledit.solve([("a", "b", weights[0]), ("b", "c", weights[1]), ("a", "c", -2 * heavy)]).cost == heavy
        assert cledit.solve([("a", "b", weights[1]), ("b", "c", weights[0]), ("a", "c", -2 * heavy)]).labels[1] == 0
    assert cledit.solve([(0, 1, Fraction(1, 3))]).rounding_error > 0
    matrix = pd.DataFrame({"a": [0, heavy + 1], "b": pd.Series([np.nan, 0.0])}).set_axis(["a", "b"])
    assert cledit.solve(matrix, apart=[("a", "b")]).cost == heavy + 1
    assert cledit.solve([(0, 1, None)], empty_weight=heavy + 1, apart=[(0, 1)]).cost == heavy + 1


def test_a_short_float_weighs_its_shortest_decimal_beside_a_null():
    for weights in (pd.array([0.1, None], "Float32"), pl.Series([0.1, None], dtype=pl.Float32),
                    pa.array([0.1, None], pa.float32())):
        result = cledit.solve((np.array([[0, 1], [1, 2]]), weights), missing=0, empty_weight=2, apart=[range(3)])
        assert result.cost == 2.1


def test_names_may_be_tuples_or_numpys_scalars():
    tuples = pd.MultiIndex.from_tuples([("a", "x"), ("a", "y")])
    for names in (tuples, np.array([1, 2], "M8[s]"), np.float32([0.1, 0.2])):
        assert cledit.solve([(names[0], names[1], 3)], vertices=names, apart=[names]).cost == 3


def test_text_that_spells_an_empty_cell_is_a_source_and_gets_a_warning():
    with pytest.warns(cledit.InputWarning, match="takes the text 'NA' for a value"):
        assert cledit.solve([(0, 1)], vertices=pd.DataFrame({"land": ["NA", "NA"]}), one_per="land").cost == 1
