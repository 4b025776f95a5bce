"""The one place that calls Z3's `check`: with a hard time limit, fixed seeds and a working Ctrl-C."""

from __future__ import annotations

import re
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, Literal

import z3

from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.errors import InternalError

Satisfiability = Literal["sat", "unsat", "unknown"]

_GRACE_SECONDS = 0.3  # how long Z3 gets to notice an interrupt before it is left behind
_POLL_SECONDS = 0.05
_TACTIC_FAILED = "smt tactic failed to show goal to be sat/unsat"  # which it says before every reason
_MAX_MILLISECONDS = 2**32 - 2  # Z3's timeout is an unsigned 32-bit number, whose top value means none

# A solver inherits Z3's global parameters, which are the host's to set. All that it can override get their defaults:
# even `smt.core.minimize` matters, since it can empty a core. Reading the globals is not safe among threads.
_NO_LIMIT = 2**32 - 1
_USUAL_CONTEXT = {"proof": False, "model": True, "auto_config": True, "timeout": _NO_LIMIT, "rlimit": 0}
# Z3's own Ctrl-C handler would swallow the signal, and is not safe to install from several threads.
_USUAL_SOLVER = {"ctrl_c": False, "max_memory": _NO_LIMIT}
_OUTSIDE_SMT = {*_USUAL_CONTEXT, *_USUAL_SOLVER, "unsat_core"} - {"auto_config"}
_UNUSED_THEORIES = ("arith.nl", "array.", "bv.", "ff.", "pb.", "seq.", "str.")  # each parameter slows every `check`
_DEFAULT = re.compile(r"^(\S+) \((bool|unsigned int|double)\) .*\(default: ([\w.]+)\)$", re.MULTILINE)
_READERS: dict[str, Callable[[str], float]] = {"bool": "true".__eq__, "unsigned int": int, "double": float}


def read_encoding(name: str) -> str:
    """The text of a file in `encodings/`, which is inside the package once it is installed."""
    package = Path(__file__).resolve().parent.parent
    folder = package / "encodings" if (package / "encodings").is_dir() else package.parent / "encodings"
    return (folder / name).read_text(encoding="utf-8")


class _Context(z3.Context):  # type: ignore[misc]
    """Where Z3 cannot make a context it gives a null pointer, which its own wrapper would go on to use."""

    owner = False  # until there is something to delete

    def __setattr__(self, name: str, value: object) -> None:
        if isinstance(value, z3.ContextObj) and not value:
            raise z3.Z3Exception("cannot start; it is out of memory, or a global parameter has a bad value")
        super().__setattr__(name, value)


@cache
def _smt_defaults() -> dict[str, float]:
    """Z3 tells them only in its help. Its API cannot set a parameter that is a string, such as `smt.qi.cost`."""
    solver = z3.SimpleSolver(ctx=_Context(**_USUAL_CONTEXT))
    found = _DEFAULT.findall(z3.Z3_solver_get_help(solver.ctx.ref(), solver.solver))
    return {
        f"smt.{name}": _READERS[kind](value)
        for name, kind, value in found
        if name not in _OUTSIDE_SMT and not name.startswith(_UNUSED_THEORIES)
    }


def _tactic_solver(context: Any) -> Any:
    """None if the host has set `parallel.enable`, `sat.smt` or `sat.euf`: each gives the name to another engine."""
    tactic = z3.Tactic("smt", ctx=context)
    is_usual = tactic.param_descrs().get_kind("qi.eager_threshold") != z3.Z3_PK_INVALID
    return tactic.solver() if is_usual else None


def new_solver(options: Mapping[str, bool | int | float | str] | None = None, *, proof: bool = False) -> Any:
    """A solver in a context of its own: Z3 crashes when threads share one."""
    context = _Context(**{**_USUAL_CONTEXT, "proof": proof})
    # `SimpleSolver` keeps `qi.eager_threshold` at 10 whatever it is set to. The tactic obeys it, as the `z3`
    # program does, but is not incremental.
    solver = _tactic_solver(context) if options else None
    if solver is None:
        solver = z3.SimpleSolver(ctx=context)
    solver.set(**{**_smt_defaults(), **_USUAL_SOLVER, **(options or {})})
    return solver


def check(
    solver: Any, deadline: Deadline, assumptions: Sequence[Any] = (), work: int = 0, text: str = ""
) -> Satisfiability:
    """Runs the solver on a thread, so that the caller stays free to keep the time limit.

    `work` bounds Z3's resource count for this call (0 for no bound). Unlike time it is the same in every
    run, so schedule attempts by it. Raises `OutOfTime` at the deadline; drop the solver after that.
    `text` is SMT-LIB to load first, under the same time limit.
    """
    deadline.check()
    solver.set(timeout=int(min(deadline.remaining() * 1000 + 1, _MAX_MILLISECONDS)), rlimit=work)
    outcome: list[Any] = []
    finished = threading.Event()

    def run() -> None:
        try:
            if text:
                solver.from_string(text)
            outcome.append(solver.check(*assumptions))
        except z3.Z3Exception as error:
            outcome.append(error)
        finally:
            finished.set()

    threading.Thread(target=run, name="smbsmt-z3", daemon=True).start()
    try:
        while not finished.wait(_POLL_SECONDS):
            deadline.check()
    except BaseException:
        # An interrupt that arrives before Z3 has started is lost, so repeat it.
        for _ in range(round(_GRACE_SECONDS / _POLL_SECONDS)):
            solver.ctx.interrupt()
            if finished.wait(_POLL_SECONDS):
                break
        raise
    if outcome and isinstance(outcome[0], z3.Z3Exception):
        deadline.check()
        _gave_up(outcome[0], deadline)
        return "unknown"
    if outcome == [z3.sat]:
        return "sat"
    if outcome == [z3.unsat]:
        return "unsat"
    if not deadline.remaining():
        raise OutOfTime
    _keep_reason(solver.reason_unknown(), deadline)
    return "unknown"


@contextmanager
def within_limits(deadline: Deadline) -> Iterator[None]:
    """Any call to Z3 may meet a limit that the host has set. Here that raises `OutOfTime`, and the reason is kept."""
    try:
        yield
    except z3.Z3Exception as error:
        _gave_up(error, deadline)
        raise OutOfTime(deadline.with_z3_reasons("Z3 gave up")) from None


def _gave_up(error: Any, deadline: Deadline) -> None:
    """Z3 raises when it is out of memory or of work, and when a query is ill-formed."""
    if "(error" in str(error) and not re.search("cancel|resource limit|exceeded|out of memory", str(error)):
        raise InternalError(f"Z3 rejected a query: {error}")
    _keep_reason(error.value, deadline)


def _keep_reason(reason: str | bytes, deadline: Deadline) -> None:
    text = reason.decode(errors="replace") if isinstance(reason, bytes) else reason
    if not re.search("cancel|timeout|resource limit", text):  # those are the limits that we set
        deadline.z3_reasons[" ".join(text.removeprefix(_TACTIC_FAILED).split()).strip("()")[:200]] = None
