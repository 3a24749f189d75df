"""The live gap, in a terminal or a notebook."""

import math
import sys
from typing import Any, NamedTuple

from ._native import Update


def to_number(text: str) -> int | float:
    return int(text) if text.isdigit() else float(text)


def gap_between(cost: float, lower_bound: float, modularity: float | None, modularity_bound: float | None) -> float:
    if modularity is not None and modularity_bound is not None:
        above = modularity_bound - modularity
        return 0.0 if above <= 0 else above / abs(modularity) if modularity else math.inf
    return 0.0 if cost == lower_bound else 1.0 if cost == math.inf else (cost - lower_bound) / cost


class Standing(NamedTuple):
    cost: int | float
    lower_bound: int | float
    nodes: int
    seconds: float


class Progress(Standing):
    """How far a solve has come. A function given as `progress=` gets one up to ten times a second.

    It is a tuple of the cost, the lower bound, the nodes and the seconds. `seconds_left` is an estimate, or None.
    `modularity` and `modularity_bound` are as in a `Result`.
    """

    seconds_left: float | None = None
    modularity: float | None = None
    modularity_bound: float | None = None

    @classmethod
    def _of(cls, update: Update) -> "Progress":
        progress = cls(to_number(update.cost), to_number(update.lower_bound), update.nodes, update.seconds)
        progress.seconds_left = update.seconds_left
        progress.modularity, progress.modularity_bound = update.modularity or (None, None)
        return progress

    @property
    def gap(self) -> float:
        return gap_between(self.cost, self.lower_bound, self.modularity, self.modularity_bound)

    def __str__(self) -> str:
        percent = math.ceil(10_000 * self.gap) / 100 if self.gap < math.inf else math.inf
        left = "" if self.seconds_left is None else f", about {math.ceil(self.seconds_left)} s left"
        standing = f"cost {self.cost}, lower bound {self.lower_bound}"
        if self.modularity_bound is not None:
            rounded_up = math.ceil(1e6 * self.modularity_bound) / 1e6
            standing = f"modularity {self.modularity:.6f}, upper bound {rounded_up:.6f}"
        return f"{standing}, gap {percent:.2f}%, {self.nodes} nodes, {self.seconds:.1f} s{left}"


def describe_accounts(techniques: list[dict[str, Any]]) -> str:
    rows = [("technique", "seconds", "work", "cost gain", "bound gain")]
    rows += [(own["name"], f"{own['seconds']:.3f}", own["work"], own["cost_gain"], own["bound_gain"])
             for own in techniques]
    return "\n".join(f"{name:16}" + "".join(f" {cell:>14}" for cell in cells) for name, *cells in rows)


class LiveLine:
    """One line that is written over, and removed at the end."""

    def __init__(self) -> None:
        self._width = 0
        self._display = None
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        if hasattr(shell, "kernel"):
            from IPython.display import display
            self._display = display({"text/plain": ""}, raw=True, display_id=True)

    def show(self, text: object) -> None:
        if self._display:
            self._display.update({"text/plain": str(text)}, raw=True)
        elif text or self._width:
            self._width = max(self._width, len(str(text)))
            print(f"\r{text!s:{self._width}}\r", end="", file=sys.stderr, flush=True)
