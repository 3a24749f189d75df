"""The live gap, in a terminal or a notebook."""

import sys
from typing import NamedTuple

from . import _native
from ._native import Update


def to_number(text: str) -> int | float:
    return int(text) if text.isdigit() else float(text)


def gap_between(cost: float, lower_bound: float, modularity: float | None, modularity_bound: float | None) -> float:
    return _native.gap_between(cost - lower_bound, cost, both(modularity, modularity_bound))


def both(modularity: float | None, bound: float | None) -> tuple[float, float] | None:
    return None if modularity is None or bound is None else (modularity, bound)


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
        return str(Update(str(self.cost), str(self.lower_bound), self.nodes, self.seconds, self.seconds_left, self.gap,
                          both(self.modularity, self.modularity_bound)))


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
