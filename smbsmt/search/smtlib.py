"""Writing SMT-LIB text, and running it for an unsat core."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from smbsmt.base.deadline import Deadline
from smbsmt.proofs.core import Unsat
from smbsmt.search import z3_runner
from smbsmt.terms import syntax as s
from smbsmt.terms.node import fresh_name, unhandled

Options = Mapping[str, bool | int | float]

GOAL = "the goal, denied"
_HYPOTHESIS = "hypothesis "
_WANT_CORES = "(set-option :produce-unsat-cores true)"


class Symbols:
    """Hands out symbols. Whatever a user's name holds, it stays one symbol and hides no built-in one."""

    def __init__(self) -> None:
        self._taken: set[str] = set()

    def new(self, name: str) -> str:
        symbol = fresh_name("$" + re.sub(r"[^\w']", "_", name), self._taken)
        self._taken.add(symbol)
        return symbol if re.fullmatch(r"\$\w*", symbol, re.ASCII) else f"|{symbol}|"


def call(head: str, *arguments: str) -> str:
    return f"({head} {' '.join(arguments)})" if arguments else head


def conjunction(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else call("and", *parts) if parts else "true"


def for_all(bound: Sequence[str], body: str, triggers: Iterable[Sequence[str]] = (), weight: int = 1) -> str:
    """`bound` holds `(name Sort)` pairs. Each trigger is a list of terms that must all be present."""
    if not bound:
        return body
    notes = [f":pattern ({' '.join(trigger)})" for trigger in triggers]
    notes += [f":weight {weight}"] if weight != 1 else []
    return f"(forall ({' '.join(bound)}) {call('!', body, *notes) if notes else body})"


def named(formula: str, name: str) -> str:
    """An assertion that unsat cores can report. Several axioms of one law are `law`, `law/2`, …"""
    plain = name.replace("|", "_").replace("\\", "_")
    return f"(assert (! {formula} :named |{plain}|))"


def hypothesis_name(position: int) -> str:
    return f"{_HYPOTHESIS}{position}"


def standalone(text: str, options: Options, work: int) -> str:
    """The query as a script for the `z3` program."""
    settings = [f"(set-option :smt.{name} {str(value).lower()})" for name, value in options.items()]
    # The program counts parsing as work too.
    return "\n".join([_WANT_CORES, *settings, f"(set-option :rlimit {2 * work})", text, "(check-sat)", ""])


def core_names(text: str, options: Options, deadline: Deadline, work: int = 0) -> list[str] | None:
    """The named assertions behind an `unsat`, or None."""
    with z3_runner.within_limits(deadline):
        solver = z3_runner.new_solver({"unsat_core": True} | {f"smt.{name}": value for name, value in options.items()})
        if z3_runner.check(solver, deadline, work=work, text=f"{_WANT_CORES}\n{text}") != "unsat":
            return None
        return [literal.decl().name() for literal in solver.unsat_core()]


def proof(text: str, options: Options, deadline: Deadline, work: int) -> Any:
    """Z3's proof of `unsat`, or None."""
    with z3_runner.within_limits(deadline):
        solver = z3_runner.new_solver({f"smt.{name}": value for name, value in options.items()}, proof=True)
        return solver.proof() if z3_runner.check(solver, deadline, work=work, text=text) == "unsat" else None


def unsat_core(text: str, options: Options, deadline: Deadline, work: int = 0) -> Unsat | None:
    """The core, sorted into hypotheses and laws. The caller decides whether it is constructive."""
    names = core_names(text, options, deadline, work)
    if names is None:
        return None
    hypotheses = [int(name.removeprefix(_HYPOTHESIS)) for name in names if name.startswith(_HYPOTHESIS)]
    laws = {re.sub(r"/\d+$", "", name) for name in names if not name.startswith(_HYPOTHESIS)} - {GOAL}
    return Unsat(tuple(sorted(hypotheses)), tuple(sorted(laws)), False, GOAL not in names)


def operator_symbol(term: s.Term) -> str:
    if not isinstance(term, s.Operation) or term.operator.smt is None:
        raise unhandled(term)
    return term.operator.smt if term.sort is s.SIZE else "sum"
