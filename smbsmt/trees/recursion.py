"""Well-founded recursion (section 2.2). Agda asks for a proof at each call; here the call is checked."""

from __future__ import annotations

import functools
import inspect
import reprlib
from collections.abc import Callable
from contextvars import ContextVar, copy_context
from typing import Any, NamedTuple, ParamSpec, TypeAlias, TypeVar

from smbsmt.errors import SmbError, SortError, UndecidedError
from smbsmt.trees import brouwer, order
from smbsmt.trees.smb import SMBTree

Size: TypeAlias = SMBTree | brouwer.Tree | int
_Args = ParamSpec("_Args")
_Value = TypeVar("_Value")
_Return = TypeVar("_Return")


class Call(NamedTuple):
    name: str
    arguments: tuple[Any, ...]
    keywords: dict[str, Any]
    size: brouwer.Tree

    def __str__(self) -> str:
        short = reprlib.Repr()
        short.maxother = short.maxstring = 120
        shown = [
            *map(short.repr, self.arguments),
            *[f"{key}={short.repr(one)}" for key, one in self.keywords.items()],
        ]
        return f"{self.name}({', '.join(shown)}) has size {self.size}"


class NotSmallerError(SmbError):
    """A recursive call is not strictly smaller than the call that made it."""

    def __init__(self, caller: Call, callee: Call) -> None:
        super().__init__(caller, callee)
        self.caller = caller
        self.callee = callee

    def __str__(self) -> str:
        return f"a recursive call is not strictly smaller\n{_both(self.caller, self.callee)}"


def _both(caller: Call, callee: Call) -> str:
    return f"  caller: {caller}\n  callee: {callee}"


def _as_tree(size: Size) -> brouwer.Tree:
    if isinstance(size, SMBTree):
        return size.rawTree
    if type(size) is int and size >= 0:
        return brouwer.Z + size
    if not isinstance(size, brouwer.Tree):
        raise SortError(f"a measure returns an SMB-tree, a Brouwer tree or a natural, not {size!r}")
    return size


def _check(caller: Call, callee: Call, effort: int) -> None:
    smaller = order.lt(callee.size, caller.size, effort)
    if smaller is None:
        raise UndecidedError(f"could not tell whether a recursive call is strictly smaller\n{_both(caller, callee)}")
    if not smaller:
        raise NotSmallerError(caller, callee)


def wfRec(
    step: Callable[[_Value, Callable[[_Value], _Return]], _Return],
    measure: Callable[[_Value], Size] | None = None,
    *,
    effort: int = order.EFFORT,
) -> Callable[[_Value], _Return]:
    """The `f` with `f(x) == step(x, f)`, where `step` may use `f` only below `x`.

    With no `measure`, the values are sizes themselves.
    """
    name = getattr(step, "__name__", "step")

    def run(value: Any, caller: Call | None) -> _Return:
        call = Call(name, (value,), {}, _as_tree(measure(value) if measure else value))
        if caller is not None:
            _check(caller, call, effort)
        return step(value, lambda smaller: run(smaller, call))

    return lambda value: run(value, None)


class Recursion:
    """Functions that may call one another. Each call among them must be smaller than its caller."""

    def __init__(self, effort: int = order.EFFORT) -> None:
        self._effort = effort
        self._current: ContextVar[Call | None] = ContextVar("call", default=None)

    def decreasing(
        self, measure: Callable[..., Size]
    ) -> Callable[[Callable[_Args, _Return]], Callable[_Args, _Return]]:
        """A decorator. `measure` takes the function's arguments, defaults included."""

        def decorate(function: Callable[_Args, _Return]) -> Callable[_Args, _Return]:
            resumable = inspect.isgeneratorfunction, inspect.iscoroutinefunction, inspect.isasyncgenfunction
            if any(test(function) for test in resumable):
                raise SortError(f"{function.__name__} runs after its call has returned, so it cannot be checked")
            signature = inspect.signature(function)

            @functools.wraps(function)
            def checked(*arguments: _Args.args, **keywords: _Args.kwargs) -> _Return:
                bound = signature.bind(*arguments, **keywords)
                bound.apply_defaults()
                call = Call(function.__name__, arguments, keywords, _as_tree(measure(*bound.args, **bound.kwargs)))
                if (caller := self._current.get()) is not None:
                    _check(caller, call, self._effort)
                token = self._current.set(call)
                try:
                    return function(*arguments, **keywords)
                finally:
                    self._current.reset(token)

            return checked

        return decorate


def decreasing(
    measure: Callable[..., Size], *, effort: int = order.EFFORT
) -> Callable[[Callable[_Args, _Return]], Callable[_Args, _Return]]:
    """A decorator that checks that each recursive call of one function has a strictly smaller measure."""
    return Recursion(effort).decreasing(measure)


def deferred(function: Callable[_Args, _Return]) -> Callable[_Args, _Return]:
    """For a closure that outlives the call that makes it: its calls are checked against that one."""
    context = copy_context()

    @functools.wraps(function)
    def resumed(*arguments: _Args.args, **keywords: _Args.kwargs) -> _Return:
        return context.copy().run(function, *arguments, **keywords)

    return resumed
