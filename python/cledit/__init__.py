"""Exact Cluster Editing: the cheapest edits that leave disjoint cliques, with a proof.

>>> import cledit
>>> cledit.solve([("a", "b"), ("b", "c"), ("a", "c"), ("c", "d")]).cost
1
"""

from typing import TYPE_CHECKING

from ._errors import InputError, InputWarning, Interrupted, Rejection
from ._kernel import Kernel, kernelize, lift
from ._native import version as __version__
from ._progress import Progress
from ._result import Edit, Result
from ._solving import optima, solve, sweep, verify

__all__ = ["Edit", "InputError", "InputWarning", "Interrupted", "Kernel", "Progress", "Rejection", "Result",
           "__version__", "kernelize", "lift", "optima", "solve", "sweep", "verify"]

if TYPE_CHECKING:
    from ._estimator import ClusterEditing as ClusterEditing  # noqa: F401
else:
    def __getattr__(name: str) -> object:
        # Only this needs scikit-learn.
        if name != "ClusterEditing":
            raise AttributeError(f"module 'cledit' has no attribute {name!r}")
        from . import _estimator
        return _estimator.ClusterEditing
