"""The live gap, in a terminal or a notebook."""

import math
import sys
from typing import NamedTuple


def to_number(text: str) -> int | float:
    return int(text) if text.isdigit() else float(text)


def gap_between(cost: float, lower_bound: float) -> float:
    return 0.0 if cost == lower_bound else 1.0 if cost == math.inf else (cost - lower_bound) / cost


class Progress(NamedTuple):
    """How far a solve has come. A function given as `progress=` gets one up to ten times a second."""

    cost: int | float
    lower_bound: int | float
    nodes: int
    seconds: float

    @property
    def gap(self) -> float:
        return gap_between(self.cost, self.lower_bound)

    def __str__(self) -> str:
        percent = math.ceil(10_000 * self.gap) / 100
        return (f"cost {self.cost}, lower bound {self.lower_bound}, gap {percent:.2f}%, "
                f"{self.nodes} nodes, {self.seconds:.1f} s")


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
