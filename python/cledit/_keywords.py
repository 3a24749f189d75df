"""The keywords, which mirror the flags of the command line."""

import inspect
import operator
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from decimal import Decimal, InvalidOperation
from os import PathLike, fspath
from typing import Any, Literal, TypedDict, TypeVar

from . import _native
from ._progress import Progress

Number = int | float | Decimal | str
Path = str | PathLike[str]
Function = TypeVar("Function", bound=Callable[..., Any])


class GraphKeywords(TypedDict, total=False):
    threshold: Number | None
    values: Literal["similarity", "distance", "e-value"] | None
    missing: Number | None
    weight: Hashable
    sign: Hashable
    ids: Literal["shared", "separate"] | None
    duplicates: Literal["first", "last", "min", "max", "mean", "median", "sum"] | None
    loops: Literal["count", "ignore"] | None
    empty_weight: Number | None
    format: str | None
    columns: Sequence[Hashable] | None
    names: str | None
    delimiter: str | None
    decimal_mark: Literal["point", "comma"] | None
    header: bool | None
    comments: bool
    constraints: Path | None
    vertices: Any
    vertex_column: Hashable
    one_per: Hashable
    together: Iterable[Iterable[Hashable]] | None
    apart: Iterable[Iterable[Hashable]] | None
    clusters: int | None
    max_clusters: int | None
    max_cluster_size: int | None
    objective: Literal["editing", "modularity"]
    resolution: Number | None
    free_edits: bool


class Keywords(GraphKeywords, total=False):
    start: Any
    margins: bool
    time_limit: float | None
    budget: Number | None
    gap: Number | None
    threads: int | None
    seed: int
    bound: Literal["fractional", "disjoint"]
    heuristic: bool
    certificate: bool
    memory_limit: int | None
    progress: bool | Callable[[Progress], object]
    verbose: bool
    tune: Mapping[str, bool | float | str] | None
    checkpoint: Path | None
    checkpoint_every: float


FILE_KEYWORDS = ("names", "delimiter", "decimal_mark", "header", "constraints")
# All others are None.
DEFAULTS = {"weight": "weight", "comments": True, "objective": "editing", "free_edits": True, "margins": False,
            "seed": 0, "bound": "fractional", "heuristic": False, "certificate": False, "progress": False,
            "verbose": False, "checkpoint_every": 600}


def showing(keywords: type, *refused: str) -> Callable[[Function], Function]:
    """Has help() and editors show these keywords in the signature, in place of **keywords."""
    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *own, _ = signature.parameters.values()
        own += [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=DEFAULTS.get(name))
                for name in keywords.__annotations__ if name not in refused]
        setattr(function, "__signature__", signature.replace(parameters=own))
        return function
    return decorate


def refuse_unknown(keywords: Mapping[str, Any], known: Iterable[str]) -> None:
    for name in keywords.keys() - known:
        raise TypeError(f"unexpected keyword argument {name!r}")


def refuse_beside(keywords: Mapping[str, Any], what: str, *names: str) -> None:
    for name in names:
        if keywords.get(name) is not None and keywords[name] is not False:
            raise ValueError(f"{what} has no use for {name}=")


def number_text(value: object, keyword: str) -> str:
    try:
        if not Decimal(str(value)).is_nan():
            return str(Decimal(str(value)))
    except InvalidOperation:
        pass
    raise ValueError(f"{keyword}= takes a number, not {value!r}")


def whole_number(value: Any, keyword: str, least: int) -> int:
    if not least <= operator.index(value) < 2 ** (31 if keyword == "threads" else 64):
        raise ValueError(f"{keyword}= takes a whole number from {least}, not {value!r}")
    return operator.index(value)


def is_modularity(keywords: Mapping[str, Any]) -> bool:
    objective = keywords.get("objective", "editing")
    if objective == "editing":
        refuse_beside(keywords, "the objective editing", "resolution")
    elif objective == "modularity":
        refuse_beside(keywords, "the objective modularity", "threshold", "missing", "budget")
    else:
        raise ValueError(f"objective= takes editing or modularity, not {objective!r}")
    return bool(objective == "modularity")


def weighing_options(keywords: Mapping[str, Any]) -> dict[str, str]:
    options = {name: str(keywords[name]) for name in ("threshold", "values", "missing", "duplicates", "loops", "ids")
               if keywords.get(name) is not None}
    return options | ({"network": ""} if is_modularity(keywords) else {})


def columns_text(columns: Iterable[object]) -> str:
    return ",".join('"' + str(column).replace('"', '""') + '"' for column in columns)


def file_options(keywords: Mapping[str, Any]) -> dict[str, str]:
    options = {name.replace("_", "-"): str(keywords[name])
               for name in ("format", "empty_weight", "names", "delimiter", "decimal_mark", "sign")
               if keywords.get(name) is not None}
    if "weight" in keywords:
        raise ValueError("a file has no use for weight=; name its columns or its weight attribute with columns=")
    if (columns := keywords.get("columns")) is not None:
        options["columns"] = columns if isinstance(columns, str) else columns_text(columns)
    if keywords.get("header") is not None:
        options["header"] = "yes" if keywords["header"] else "no"
    if not keywords.get("comments", True):
        options["no-comments"] = ""
    if keywords.get("constraints") is not None:
        options["constraints"] = fspath(keywords["constraints"])
    return options


def solving_options(keywords: Mapping[str, Any]) -> _native.Options:
    options = _native.Options()
    if (limit := keywords.get("time_limit")) is not None:
        if not limit >= 0:
            raise ValueError(f"time_limit= takes seconds, not {limit!r}")
        options.time_limit = float(limit)
    if keywords.get("budget") is not None:
        options.budget = number_text(keywords["budget"], "budget")
    if (gap := keywords.get("gap")) is not None:
        refuse_beside(keywords, "gap=", "budget")
        share = Decimal(number_text(str(gap).removesuffix("%"), "gap")) / (100 if str(gap).endswith("%") else 1)
        if not 0 <= share < 1:
            raise ValueError(f"gap= takes a share below 1, such as 0.01 or '1%', not {gap!r}")
        options.gap = float(share)
    for name, least in (("threads", 1), ("seed", 0), ("memory_limit", 1 << 20)):
        if keywords.get(name) is not None:
            setattr(options, name, whole_number(keywords[name], name, least))
    if (bound := keywords.get("bound", "fractional")) not in _native.Bound.__members__:
        raise ValueError(f"bound= takes fractional or disjoint, not {bound!r}")
    options.bound = _native.Bound[bound]
    if tune := keywords.get("tune"):
        for name in sorted(tune.keys() - _native.tunables()):
            warnings.warn(f"tune= knows no {name!r}, and ignores it", stacklevel=4)
        options.tune = {name: "on" if value is True else "off" if value is False else str(value)
                        for name, value in tune.items()}
    options.heuristic = bool(keywords.get("heuristic"))
    options.certificate = bool(keywords.get("certificate"))
    return options
