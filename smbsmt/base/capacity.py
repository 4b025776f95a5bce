"""Limits on input, and the stack room that input within them needs.

Python's recursion limit belongs to the whole process, and guards the host's other threads, so it is never changed.
But CPython counts calls for each thread apart, in a field of the public struct `PyThreadState`. A deep pass lends
frames to that count while it runs, much as greenlet swaps it. No other thread can tell.

A new limit shifts every thread's count, loan included. So no loan can both outlast a low limit and fit in a C int
under the highest: from Python 3.12, a move to or from that one during a pass can end in `RecursionError`.
"""

from __future__ import annotations

import ctypes
import functools
import sys
from _thread import _local  # `threading.local`, without the time to import that module
from collections.abc import Callable
from typing import ParamSpec, TypeVar

MAX_DEPTH = 1_000  # of a term; a chain of →, ×, ⊎, ∨ or ↑ counts as one level
MAX_BRACKETS = 120_000  # open at once; printed chains nest this way
MAX_NODES = 5_000_000  # of a term, written out in full
MAX_DIGITS = 100  # of a numeral
MAX_UNFOLDING = 100_000  # nodes that definitions may add to one statement
MAX_FILE_BYTES = 64 * 2**20

# For the command line, whose processes are its own. A large input is millions of objects that are no garbage.
OBJECTS_BETWEEN_COLLECTIONS = 200_000

_TERM_FRAMES = 20 * MAX_DEPTH
_MOST_CALLS = 2**31 - 1_000  # the count is a C int
_FIELDS_SEARCHED = 24  # ints at the start of `PyThreadState`, which is several times as long

_Args = ParamSpec("_Args")
_Return = TypeVar("_Return")


def _calls_left() -> ctypes.c_int:
    """The calls that this thread may still nest: `recursion_remaining`, or from Python 3.12 `py_recursion_remaining`.

    Its place differs between versions, so it is known by what it does: it stands before the limit, and a call lowers
    it by one. Where nothing does that, the answer is a spare int, and deep input meets the usual limit.
    """
    if sys.implementation.name != "cpython":
        return ctypes.c_int()
    # A prototype of its own, since the attributes of `ctypes.pythonapi` are shared with the host.
    address = ctypes.PYFUNCTYPE(ctypes.c_void_p)(("PyThreadState_Get", ctypes.pythonapi))()
    fields = (ctypes.c_int * _FIELDS_SEARCHED).from_address(address)

    def one_call_deeper() -> list[int]:
        return fields[:]

    for _ in range(3):  # another thread may set the limit between two readings
        here, deeper, limit = fields[:], one_call_deeper(), sys.getrecursionlimit()
        for place in range(_FIELDS_SEARCHED - 1):
            if here[place] - deeper[place] == 1 and here[place + 1] == deeper[place + 1] == limit:
                return ctypes.c_int.from_buffer(fields, place * ctypes.sizeof(ctypes.c_int))
    return ctypes.c_int()


class _ThisThread(_local):
    def __init__(self) -> None:
        self.calls_left = _calls_left()
        self.room = 0  # the frames of the largest `with_room` that it is inside


_thread = _ThisThread()


def with_room(frames: int, work: Callable[[], _Return]) -> _Return:
    """Lets this thread nest `frames` more calls during `work`. A room inside another adds only what it has beyond it.

    From Python 3.11 a call from Python code to Python code takes no C stack, so this is safe for
    passes that recurse directly or through list comprehensions, not through generators, `map` or `f(*args)`.
    """
    outer, calls_left = _thread.room, _thread.calls_left
    if frames <= outer:
        return work()
    lent = frames - outer
    if sys.version_info >= (3, 12):  # 3.11 allows for a count that has wrapped round
        lent = max(0, min(lent, _MOST_CALLS - calls_left.value))
    _thread.room = frames
    calls_left.value += lent
    try:
        return work()
    finally:  # with no call, since there may be no room for one
        calls_left.value -= lent
        _thread.room = outer


def deep(function: Callable[_Args, _Return]) -> Callable[_Args, _Return]:
    """Gives the entry point of a recursive pass room for the deepest term."""

    @functools.wraps(function)
    def roomy(*args: _Args.args, **kwargs: _Args.kwargs) -> _Return:
        if _thread.room >= _TERM_FRAMES:
            return function(*args, **kwargs)
        return with_room(_TERM_FRAMES, lambda: function(*args, **kwargs))

    return roomy
