"""The `%%smb` cell magic, which `%load_ext smbsmt` registers."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import Any, NoReturn

from smbsmt.answers.answer import Answer
from smbsmt.answers.report import Report
from smbsmt.api.files import Plan, plan_check, read_document
from smbsmt.api.solving import plan_solve, solve
from smbsmt.api.statements import prove
from smbsmt.errors import InputError
from smbsmt.language.layout import Declaration, read_declarations
from smbsmt.language.lexer import without_comments
from smbsmt.language.source import Source
from smbsmt.language.text import parse_statement
from smbsmt.search.prover import DEFAULT_TIMEOUT, ENGINES, check_options
from smbsmt.solving.problem import is_unknown
from smbsmt.terms.statement import THEORIES, Statement

_CELL = "<cell>"


class _Options(ArgumentParser):
    def __init__(self) -> None:
        super().__init__(prog="%%smb", add_help=False, allow_abbrev=False)
        self.add_argument("variable", nargs="?")
        self.add_argument("--timeout", type=float, default=DEFAULT_TIMEOUT)
        self.add_argument("--engine", choices=ENGINES, default="auto")
        self.add_argument("--theory", choices=THEORIES)

    def error(self, message: str) -> NoReturn:
        raise InputError(message)


def read_options(line: str) -> Namespace:
    options = _Options().parse_args(line.split())
    check_options(options.timeout)
    if options.variable is not None and not options.variable.isidentifier():
        raise InputError(f"expected the name of a Python variable to hold the answer, found {options.variable!r}")
    return options


def _has_unknowns(statement: Statement) -> bool:
    return any(is_unknown(variable) for variable in statement.variables)


def _is_one_statement(source: Source) -> bool:
    """`∀ (k : El c) → …` has a colon, but declares nothing."""
    span = without_comments(source)
    if span.text.lstrip().startswith(("∀", "(", "{", "Σ[", "∃", "forall(", "forall{")):
        return True
    return bool(span.text.strip()) and not any(isinstance(item, Declaration) for item in read_declarations(span))


def _plan(source: Source, options: Namespace) -> Plan:
    """Statements with unknowns are solved, and all else is checked."""
    checking = plan_check(source, options.timeout, options.engine, options.theory)
    if "?" not in source.text:
        return checking
    places = {one.location for one in read_document(source, options.theory).statements if _has_unknowns(one)}
    solving = plan_solve(source, options.timeout, options.theory)
    tasks = [*checking.tasks, *[task for task in solving.tasks if task.location in places]]
    errors = [error for error in checking.errors if error.location not in places]
    errors += [error for error in solving.errors if error.location in places]
    return Plan(sorted(tasks, key=lambda task: task.location.line if task.location else 0), errors, checking.notes)


def run_cell(cell: str, options: Namespace) -> Answer | Report[Answer]:
    """Bad input is shown as a row, since a traceback would say nothing about it."""
    text = f"\n{cell}"  # so that lines are numbered as in the cell, where the magic is the first
    try:
        source = Source(text, _CELL)
        if not _is_one_statement(source):
            return _plan(source, options).run()
        statement = parse_statement(text, theory=options.theory or "smb", file=_CELL)
        if _has_unknowns(statement):
            return solve(statement, timeout=options.timeout)
        return prove(statement, timeout=options.timeout, engine=options.engine)
    except InputError as error:
        return Report([], [error])


def register(shell: Any) -> None:
    from IPython.core.error import UsageError

    def smb(line: str, cell: str) -> Answer | Report[Answer]:
        """%%smb [VARIABLE] [--timeout SECONDS] [--engine auto|z3] [--theory smb|brouwer]

        Decides the cell, which is one statement or the text of a .smb file, and solves for any unknowns ?x.
        The answer is also stored in VARIABLE.
        """
        try:
            options = read_options(line)
        except InputError as error:
            raise UsageError(error.message) from None
        answer = run_cell(cell, options)
        if options.variable:
            shell.user_ns[options.variable] = answer
        return answer

    shell.register_magic_function(smb, magic_kind="cell")
