"""Checks a whole file: its statements, and its recursive functions."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from smbsmt.answers.answer import Answer
from smbsmt.answers.report import Report
from smbsmt.answers.skipped import Skipped
from smbsmt.api.statements import refuse_unknowns
from smbsmt.errors import InputError, Location
from smbsmt.language.source import Source
from smbsmt.search.prover import DEFAULT_TIMEOUT, Engine, check_options, decide
from smbsmt.terms.statement import Statement, Theory

if TYPE_CHECKING:
    from smbsmt.language.document import Document
    from smbsmt.language.vocabulary import FilePath


class Task(NamedTuple):
    """One row of work. It takes at most `seconds`, and does not need any other task to have run."""

    name: str
    location: Location | None
    run: Callable[[], Answer]
    seconds: float


class Plan(NamedTuple):
    tasks: list[Task]
    errors: list[InputError]
    notes: list[str]

    def in_input_order(self) -> Plan:
        self.tasks.sort(key=lambda task: task.location.line if task.location else 0)
        self.errors.sort(key=lambda error: error.location.line if error.location else 0)
        return self

    def run(self) -> Report[Answer]:
        return Report([task.run() for task in self.tasks], self.errors, self.notes)


def read_document(source: Source, theory: Theory | None, vocabulary: FilePath | None = None) -> Document:
    """With no file given for the `vocabulary`, the nearest `smbsmt.toml` counts, if the text is from a file."""
    from smbsmt.language.document import Document
    from smbsmt.language.library import paper_lemma
    from smbsmt.language.vocabulary import find_vocabulary

    is_file = os.path.isfile(source.name)
    names = find_vocabulary(source.name, vocabulary) if is_file or vocabulary is not None else None
    if re.search(r"\.agda$|\.lagda(\.\w+)?$", source.name, re.IGNORECASE):
        from smbsmt.language.agda.document import AgdaDocument

        return AgdaDocument(source, theory, names)
    source.own_words = names.words_for(source) if names else {}
    return Document.parse(source, theory or "smb", library=paper_lemma)


def plan_statements(
    document: Document, admit: Callable[[Statement], None], run: Callable[[Statement], Answer], seconds: float
) -> Plan:
    """A task for each statement that `admit` does not raise on, and a row for each signature that was skipped."""
    plan = Plan([], list(document.errors), list(document.notes))
    for skip in document.skipped:
        plan.tasks.append(Task(skip.name, skip.location, partial(Skipped, skip.name, skip.reason, skip.theory), 1))
    for statement in document.statements:
        try:
            admit(statement)
        except InputError as error:
            plan.errors.append(error)
        else:
            plan.tasks.append(Task(statement.name, statement.location, partial(run, statement), seconds))
    return plan


def plan_check(
    source: Source, timeout: float, engine: Engine, theory: Theory | None, vocabulary: FilePath | None = None
) -> Plan:
    check_options(timeout, engine)
    document = read_document(source, theory, vocabulary)
    plan = plan_statements(document, refuse_unknowns, partial(decide, timeout=timeout, engine=engine), timeout)
    if document.program:
        _plan_functions(document, plan, timeout, engine)
    return plan.in_input_order()


def _plan_functions(document: Document, plan: Plan, timeout: float, engine: Engine) -> None:
    from smbsmt.language.programs.declarations import read_program
    from smbsmt.termination.analysis import Analysis

    if document.scope.theory != "smb":
        plan.errors.append(document.program[0].error("termination is checked with SMB-trees: expected `theory smb`"))
        return
    analysis = Analysis(read_program(document), timeout, engine)
    program = analysis.program
    plan.errors.extend(program.errors)
    for function in program.rows:
        name, location = function.name, document.source.locate(program.offsets[function])
        plan.tasks.append(Task(name, location, partial(analysis.row, name), analysis.seconds(name)))


def check(
    text: str,
    *,
    timeout: float = DEFAULT_TIMEOUT,
    engine: Engine = "auto",
    theory: Theory | None = None,
    vocabulary: FilePath | None = None,
) -> Report[Answer]:
    """Decides each declaration of a text in the `.smb` language. A bad one is listed in the report's `errors`."""
    return plan_check(Source(text), timeout, engine, theory, vocabulary).run()


def check_file(
    path: str | os.PathLike[str],
    *,
    timeout: float = DEFAULT_TIMEOUT,
    engine: Engine = "auto",
    theory: Theory | None = None,
    vocabulary: FilePath | None = None,
) -> Report[Answer]:
    """`check` on a `.smb` or Agda file. `vocabulary` is a file to use in place of the nearest `smbsmt.toml`."""
    return plan_check(Source.read(path), timeout, engine, theory, vocabulary).run()
