"""Runs one statement on smbsmt or a peer. Times leave out start-up, and reading the problem where possible."""

from __future__ import annotations

import shutil
import subprocess
from collections.abc import Callable
from functools import cache, partial
from importlib.metadata import PackageNotFoundError, version
from time import perf_counter
from typing import NamedTuple

import z3

import smbsmt
from benchmarks.plain_laws import Problem, SmtLib, Tptp, as_integers
from smbsmt import Statement

INTEGER_SOLVERS: tuple[Callable[[], z3.Solver], ...] = (z3.SimpleSolver, partial(z3.SolverFor, "QF_IDL"))


class Run(NamedTuple):
    verdict: str
    seconds: float


def product(statement: Statement, timeout: float) -> Run:
    result = smbsmt.prove(statement, timeout=timeout)
    return Run(result.verdict, result.seconds)


def product_with_z3(statement: Statement, timeout: float) -> Run:
    result = smbsmt.prove(statement, timeout=timeout, engine="z3")
    return Run(result.verdict, result.seconds)


def _z3_check(solver: z3.Solver, text: str, timeout: float | None) -> Run:
    if timeout is not None:  # a limit costs Z3 a timer thread, which on a small problem is much of its time
        solver.set(timeout=int(timeout * 1000))
    solver.from_string(text)
    start = perf_counter()
    answer = str(solver.check())
    return Run({"unsat": "proved", "sat": "refuted"}.get(answer, "unknown"), perf_counter() - start)


def z3_laws(statement: Statement, timeout: float) -> Run:
    return _z3_check(z3.Solver(ctx=z3.Context()), Problem(statement, SmtLib()).text, timeout)


def z3_integers(statement: Statement, timeout: float | None) -> Run:
    """The better of Z3's plain solver and its solver for difference logic, in a context that is already warm."""
    text = as_integers(statement)
    runs = [_z3_check(solver(), text, timeout) for solver in INTEGER_SOLVERS]
    return min(runs, key=lambda run: (run.verdict == "unknown", run.seconds))


def z3_from_text(new_solver: Callable[[], z3.Solver], text: str) -> None:
    solver = new_solver()
    solver.from_string(text)
    solver.check()


def cvc5_laws(statement: Statement, timeout: float) -> Run:
    import cvc5

    terms = cvc5.TermManager()
    solver = cvc5.Solver(terms)
    solver.setOption("enum-inst", "true")
    solver.setOption("tlimit-per", str(int(timeout * 1000)))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, Problem(statement, SmtLib()).text, "problem")
    while not (command := parser.nextCommand()).isNull():
        command.invoke(solver, parser.getSymbolManager())
    start = perf_counter()
    answer = solver.checkSat()
    return Run("proved" if answer.isUnsat() else "refuted" if answer.isSat() else "unknown", perf_counter() - start)


def _e(text: str, timeout: float) -> Run:
    start = perf_counter()
    try:
        done = subprocess.run(
            ["eprover", "--auto", "-s"], input=text, capture_output=True, text=True, timeout=timeout, check=False
        )
    except subprocess.TimeoutExpired:
        return Run("unknown", timeout)
    if "SZS status" not in done.stdout:
        raise RuntimeError(f"E could not read the problem: {done.stderr}")
    is_proved = "status Theorem" in done.stdout or "status ContradictoryAxioms" in done.stdout
    return Run("proved" if is_proved else "unknown", perf_counter() - start)


@cache
def _e_start_up() -> float:
    return min([_e("fof(goal,conjecture,$true).", 10).seconds for _ in range(10)])


def e_laws(statement: Statement, timeout: float) -> Run:
    run = _e(Problem(statement, Tptp()).text, timeout + _e_start_up())
    return Run(run.verdict, max(0.0, run.seconds - _e_start_up()))


def versions() -> dict[str, str]:
    """Of the peers that are installed."""
    found = {"Z3": z3.get_version_string()}
    try:
        found["cvc5"] = version("cvc5")
    except PackageNotFoundError:
        print("cvc5 is left out: pip install '.[benchmark]'")
    if shutil.which("eprover"):
        found["E"] = subprocess.run(
            ["eprover", "--version"], capture_output=True, text=True, check=True
        ).stdout.split()[1]
    else:
        print("E is left out: apt-get install eprover")
    return found


Prover = Callable[[Statement, float], Run]
GENERAL_PROVERS: dict[str, Prover] = {"Z3": z3_laws, "cvc5": cvc5_laws, "E": e_laws}
