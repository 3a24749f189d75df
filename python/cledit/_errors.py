"""The exceptions, and the library's messages in the words of Python."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ._native import Rejection as Rejection


class InputError(ValueError):
    """The graph is malformed, or can be read in several ways."""

    __module__ = "cledit"


class InputWarning(UserWarning):
    """The graph was read under an assumption that may be wrong."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a call. After `solve`, `result` is the best so far."""

    result: Any = None


def with_keywords(message: str) -> str:
    """Turns each --some-flag into some_flag=."""
    return re.sub(r"(?<!\S)--([a-z][a-z-]*)", lambda flag: flag[1].replace("-", "_") + "=", message)


@contextmanager
def as_input_errors() -> Iterator[None]:
    try:
        yield
    except Rejection:
        raise
    except (RuntimeError, ValueError) as error:
        raise InputError(with_keywords(str(error))) from None
