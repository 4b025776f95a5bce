"""Limits on input, and the stack room that input within them needs."""

from __future__ import annotations

import functools
import gc
import sys
from _thread import allocate_lock
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import ParamSpec, TypeVar

MAX_DEPTH = 1_000  # of a term; a chain of →, ×, ⊎, ∨ or ↑ counts as one level
MAX_BRACKETS = 120_000  # open at once; printed chains nest this way
MAX_NODES = 5_000_000  # of a term, written out in full
MAX_DIGITS = 100  # of a numeral
MAX_UNFOLDING = 100_000  # nodes that definitions may add to one statement
MAX_FILE_BYTES = 64 * 2**20

_FRAMES_PER_LEVEL = 20
_BULK_SIZE = 5_000  # nodes or characters

_Args = ParamSpec("_Args")
_Return = TypeVar("_Return")


class StackRoom:
    """Raises the recursion limit by `frames` while any thread is inside.

    From Python 3.11 a call from Python code to Python code takes no C stack, so this is safe for
    passes that recurse directly or through list comprehensions, not through generators, `map` or `f(*args)`.
    """

    _lock = allocate_lock()
    _inside = 0
    _usual_limit = 0

    def __init__(self, frames: int) -> None:
        self._frames = frames

    def __enter__(self) -> None:
        with StackRoom._lock:
            limit = sys.getrecursionlimit()
            if not StackRoom._inside:
                StackRoom._usual_limit = limit
            StackRoom._inside += 1
            sys.setrecursionlimit(max(limit, StackRoom._usual_limit + self._frames))

    def __exit__(self, *_: object) -> None:
        with StackRoom._lock:
            StackRoom._inside -= 1
            if not StackRoom._inside:
                sys.setrecursionlimit(StackRoom._usual_limit)


_TERM_ROOM = StackRoom(MAX_DEPTH * _FRAMES_PER_LEVEL)


def deep(function: Callable[_Args, _Return]) -> Callable[_Args, _Return]:
    """Gives the entry point of a recursive pass room for the deepest term."""

    @functools.wraps(function)
    def with_room(*args: _Args.args, **kwargs: _Args.kwargs) -> _Return:
        with _TERM_ROOM:
            return function(*args, **kwargs)

    return with_room


@contextmanager
def _collector_paused() -> Iterator[None]:
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


def in_bulk(size: int) -> AbstractContextManager[None]:
    """Pauses the cycle collector for large input. It would go over millions of live objects again and again."""
    return _collector_paused() if size > _BULK_SIZE else nullcontext()
