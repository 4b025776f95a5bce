"""The one place that calls Z3's `check`: with a hard time limit, fixed seeds and a working Ctrl-C."""

from __future__ import annotations

import re
import threading
from collections.abc import Mapping, Sequence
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

# A solver inherits Z3's global parameters, which are the host's to set. Those that can cost an answer and that a solver
# can override are given their usual values. Reading the globals to see which have changed is not safe among threads.
_NO_LIMIT = 2**32 - 1
_USUAL_CONTEXT = {"proof": False, "model": True, "auto_config": True, "timeout": _NO_LIMIT, "rlimit": 0}
_USUAL_SOLVER: dict[str, bool | int | float | str] = {
    **dict.fromkeys(["smt.arith.ignore_int", "smt.sls.enable"], False),
    **dict.fromkeys(["smt.ematching", "smt.mbqi"], True),
    **dict.fromkeys(["max_memory", "smt.max_conflicts", "smt.qi.max_instances"], _NO_LIMIT),
    "smt.arith.solver": 6,
    "smt.case_split": 1,
    "smt.qi.eager_threshold": 10.0,
    "smt.qi.lazy_threshold": 20.0,
    "smt.relevancy": 2,
    "smt.threads": 1,
}


def read_encoding(name: str) -> str:
    """The text of a file in `encodings/`, which is inside the package once it is installed."""
    package = Path(__file__).resolve().parent.parent
    folder = package / "encodings" if (package / "encodings").is_dir() else package.parent / "encodings"
    return (folder / name).read_text(encoding="utf-8")


def _tactic_solver(context: Any) -> Any:
    """None if the host has set `parallel.enable`, `sat.smt` or `sat.euf`: each gives the name to another engine."""
    tactic = z3.Tactic("smt", ctx=context)
    is_usual = tactic.param_descrs().get_kind("qi.eager_threshold") != z3.Z3_PK_INVALID
    return tactic.solver() if is_usual else None


def new_solver(options: Mapping[str, bool | int | float | str] | None = None, *, proof: bool = False) -> Any:
    """A solver in a context of its own: Z3 crashes when threads share one."""
    context = z3.Context(**{**_USUAL_CONTEXT, "proof": proof})
    # `SimpleSolver` keeps `qi.eager_threshold` at 10 whatever it is set to. The tactic obeys it, as the `z3`
    # program does, but is not incremental.
    solver = _tactic_solver(context) if options else None
    if solver is None:
        solver = z3.SimpleSolver(ctx=context)
    # Z3's own Ctrl-C handler would swallow the signal, and is not safe to install from several threads.
    solver.set(**{"ctrl_c": False, "random_seed": 0, **_USUAL_SOLVER, **(options or {})})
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


def load(solver: Any, text: str, deadline: Deadline) -> None:
    """Adds a short piece of SMT-LIB. Raises `OutOfTime` if that takes Z3 past a limit of its own."""
    try:
        solver.from_string(text)
    except z3.Z3Exception as error:
        _gave_up(error, deadline)
        raise OutOfTime from None


def _gave_up(error: Any, deadline: Deadline) -> None:
    """Z3 raises when it is out of memory or of work, and when a query is ill-formed."""
    if "(error" in str(error) and not re.search("cancel|resource limit|exceeded|out of memory", str(error)):
        raise InternalError(f"Z3 rejected a query: {error}")
    _keep_reason(error.value, deadline)


def _keep_reason(reason: str | bytes, deadline: Deadline) -> None:
    text = reason.decode(errors="replace") if isinstance(reason, bytes) else reason
    if not re.search("cancel|timeout|resource limit", text):  # those are the limits that we set
        deadline.z3_reasons[" ".join(text.removeprefix(_TACTIC_FAILED).split()).strip("()")[:200]] = None
