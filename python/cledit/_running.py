"""Long calls run on a thread of their own, so that the caller's thread can see Ctrl-C and show progress."""

import queue
import sys
import threading
from collections.abc import Callable, Generator
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from ._errors import Interrupted
from ._native import Control
from ._progress import LiveLine, Progress

Value = TypeVar("Value")
TICK = 0.1
# After Ctrl-C, a call that takes longer than this to stop is left to end by itself.
PATIENCE = 0.7


def start(call: Callable[[], Value]) -> "Future[Value]":
    future: Future[Value] = Future()

    def work() -> None:
        try:
            future.set_result(call())
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=work, name="cledit").start()
    return future


def run(call: Callable[[Control], Value], progress: Any = False, is_result: bool = False,
        verbose: bool = False) -> Value:
    control = Control()
    control.keeps_moves = verbose
    line = LiveLine() if progress and not callable(progress) else None
    show = line.show if line else progress
    future = None

    def print_moves() -> None:
        for move in control.take_moves():
            if line:
                line.show("")
            print(move, file=sys.stderr)

    try:
        future = start(lambda: call(control))
        while not wait([future], TICK).done:
            print_moves()
            if show and (now := control.latest()):
                show(Progress._of(now))
        print_moves()
        return future.result()
    except KeyboardInterrupt:
        control.stop()
        interrupted = Interrupted()
        if future and wait([future], PATIENCE).done and is_result and not future.exception():
            interrupted.result = future.result()
        raise interrupted from None
    finally:
        control.stop()
        if line:
            line.show("")


def stream(call: Callable[[Callable[[Value], None], Control], bool]) -> Generator[Value, None, bool]:
    """Yields what `call` passes to its first argument, and returns what it returns. It runs one value ahead."""
    control = Control()
    values: queue.Queue[Value] = queue.Queue(1)
    is_over = threading.Event()

    def hand_over(value: Value) -> None:
        # A program can end without closing the generator.
        while not is_over.is_set() and threading.main_thread().is_alive():
            try:
                return values.put(value, timeout=TICK)
            except queue.Full:
                pass
        control.stop()

    try:
        future = start(lambda: call(hand_over, control))
        while not (future.done() and values.empty()):
            try:
                yield values.get(timeout=TICK / 10)
            except queue.Empty:
                pass
        return future.result()
    finally:
        is_over.set()
        control.stop()
