from collections.abc import Callable, Sequence
from enum import Enum
from typing import Any

from numpy.typing import NDArray

version: str

class Rejection(ValueError): ...

class Status(Enum):
    optimal = 0
    feasible = 1
    infeasible = 2
    unknown = 3

class Bound(Enum):
    fractional = 0
    disjoint = 1

class Update:
    cost: str
    lower_bound: str
    nodes: int
    seconds: float
    seconds_left: float | None
    modularity: tuple[float, float] | None
    technique: str

class Control:
    keeps_moves: bool
    def stop(self) -> None: ...
    def latest(self) -> Update | None: ...
    def take_moves(self) -> list[Update]: ...

class Options:
    time_limit: float | None
    budget: str | None
    gap: float
    threads: int
    seed: int
    bound: Bound
    heuristic: bool
    certificate: bool
    memory_limit: int
    start: Sequence[int]
    tune: dict[str, str]

class Problem:
    size: int
    rounding_error: str
    def weights(self) -> NDArray[Any]: ...
    def with_constraints(self, together: list[tuple[int, int]], apart: list[tuple[int, int]], /) -> Problem: ...
    def with_cluster_count(self, least: int, most: int, /) -> Problem: ...
    def for_modularity(self, resolution: str, /) -> Problem: ...

class Input:
    problem: Problem
    assumptions: list[str]
    warnings: list[str]
    def names(self) -> list[str]: ...
    def with_threshold(self, threshold: str, /) -> Input: ...

class Solution:
    status: Status
    cost: str
    lower_bound: str
    seconds_left: float | None
    def techniques(self) -> list[tuple[str, float, int, str, str]]: ...
    def labels(self) -> NDArray[Any]: ...
    def edits(self, with_free: bool, /) -> NDArray[Any]: ...
    def representatives(self) -> list[int]: ...
    def contradiction(self) -> list[int]: ...
    def modularity(self) -> tuple[float, float]: ...
    def certificate(self) -> bytes: ...
    def plot(self, names: list[str], /) -> str: ...

class Proof:
    lower_bound: str

class Kernel:
    problem: Problem
    offset: str

def read(path: str, options: dict[str, str], control: Control, /) -> Input: ...
def weigh(size: int, u: NDArray[Any], v: NDArray[Any], values: NDArray[Any], options: dict[str, str],
          name: Callable[[int], str], /) -> Input: ...
def solve(problem: Problem, options: Options, control: Control, /) -> Solution: ...
def solve_and_keep(problem: Problem, options: Options, path: str, every: float, warn: Callable[[str], None],
                   control: Control, /) -> Solution: ...
def tunables() -> list[str]: ...
def sweep(count: int, make_problem: Callable[[int], Problem], visit: Callable[[int, Solution], None], options: Options,
          control: Control, /) -> int: ...
def list_optima(first: Solution, visit: Callable[[Solution], None], options: Options, control: Control, /) -> bool: ...
def kernelize(problem: Problem, all_rules: bool, options: Options, control: Control, /) -> Kernel: ...
def lift(kernel: Kernel, solution: Solution | list[int], /) -> Solution: ...
def check_certificate(problem: Problem, path: str, control: Control, /) -> Proof: ...
def verify(problem: Problem, labels: list[int], proof: Proof | None) -> Solution: ...
