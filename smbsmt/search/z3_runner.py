"""The one place that calls Z3's `check`: with a hard time limit, fixed seeds and a working Ctrl-C."""

from __future__ import annotations

import re
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, Literal

import z3

from smbsmt.errors import InternalError
from smbsmt.search.deadline import Deadline, OutOfTime

Answer = Literal["sat", "unsat", "unknown"]

_GRACE_SECONDS = 0.3  # how long Z3 gets to notice an interrupt before it is left behind
_POLL_SECONDS = 0.05
_MAX_MILLISECONDS = 2**32 - 2  # Z3's timeout is an unsigned 32-bit number, whose top value means none


def read_encoding(name: str) -> str:
    """The text of a file in `encodings/`, which is inside the package once it is installed."""
    package = Path(__file__).resolve().parent.parent
    folder = package / "encodings" if (package / "encodings").is_dir() else package.parent / "encodings"
    return (folder / name).read_text(encoding="utf-8")


def new_solver(options: Mapping[str, bool | int | float | str] | None = None) -> Any:
    """A solver in a context of its own: Z3 crashes when threads share one."""
    context = z3.Context()
    # `SimpleSolver` keeps `qi.eager_threshold` at 10 whatever it is set to. The tactic obeys it, as the `z3`
    # program does, but is not incremental.
    solver = z3.Tactic("smt", ctx=context).solver() if options else z3.SimpleSolver(ctx=context)
    # Z3's own Ctrl-C handler would swallow the signal, and is not safe to install from several threads.
    solver.set(ctrl_c=False, random_seed=0)
    for name, value in (options or {}).items():
        solver.set(name, value)
    return solver


def check(solver: Any, deadline: Deadline, assumptions: Sequence[Any] = (), work: int = 0, text: str = "") -> Answer:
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
        if "(error" in str(outcome[0]) and not re.search("cancel|resource limit", str(outcome[0])):
            raise InternalError(f"Z3 rejected a query: {outcome[0]}")
        return "unknown"  # out of memory, or of work
    if outcome == [z3.sat]:
        return "sat"
    if outcome == [z3.unsat]:
        return "unsat"
    if not deadline.remaining():
        raise OutOfTime
    return "unknown"
