"""Runs a plan and prints a row for each task, with the explanations and files that were asked for."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import Any, NamedTuple

from smbsmt.answers.answer import Answer, exit_status
from smbsmt.answers.report import summary
from smbsmt.answers.result import Result
from smbsmt.api.files import Plan, Task
from smbsmt.base.deadline import Deadline
from smbsmt.base.text import indented, plain
from smbsmt.cli import terminal
from smbsmt.cli.workers import Lost, Pool
from smbsmt.errors import InputError

_WRITING_SHARE = 0.25


class Printout(NamedTuple):
    """An answer as it leaves a worker. `certificates` are JSON, and `uncertified` says what has none and why."""

    verdict: str
    text: str
    fields: dict[str, Any]
    certificates: list[str]
    uncertified: list[str]
    captions: Sequence[str] = ()  # one for each certificate


def _write_queries(options: Namespace, prefix: str, result: Result) -> None:
    """They get what is left of the result's time limit, and a little more for writing."""
    from smbsmt.search.queries import each_query

    left = max(0, options.timeout - result.seconds)
    deadline = Deadline(left + _WRITING_SHARE * options.timeout)
    for name, query in each_query(result.statement, left):
        stem = re.sub(r"[^\w.-]+", "_", f"{prefix}-{result.name[:60]}-{name[:60]}", flags=re.ASCII)
        with open(os.path.join(options.smt2, f"{stem}.smt2"), "w", encoding="utf-8") as file:
            file.write(query)
        if not deadline.remaining():
            terminal.note(f"time ran out while writing the queries of {plain(result.name)}; try a longer --timeout")
            return


def _finish(options: Namespace, position: int, answer: Answer) -> Printout:
    results = answer.results
    certified = [result for result in results if result.certified]
    text, fields = ("", answer.to_dict()) if options.json else (str(answer), {})
    for result in certified if options.explain else ():
        steps = result.explain()
        title = [] if result is answer else [indented(f"{plain(result.name)}:")]
        text = "\n".join([text, *title, indented(str(steps), 2 + 2 * len(title))])
        fields.setdefault("explanation", []).extend(
            [
                {
                    "of": result.name,
                    "step": step.number,
                    "claim": str(step.claim),
                    "law": step.law,
                    "from": step.premises,
                    "with": step.folded,
                }
                for step in steps
            ]
        )
    if options.explain and any(result and not result.certified for result in results):
        text += "\n" + indented("a proof by Z3 alone has no steps to explain")
    for count, result in enumerate(results if options.smt2 else (), 1):
        _write_queries(options, f"{position + 1}.{count}", result)
    captions = answer.captions()
    wanted = certified if options.certificates or options.command == "agda" else []
    missing = [f"{plain(result.name)}: {result.why_uncertified}" for result in results if not result.certified]
    if answer.verdict != "proved" and not missing:
        why = f", as {plain(answer.reason)}" if answer.verdict == "skipped" and answer.reason else ""
        missing.append(f"{plain(answer.name)}: it is {answer.verdict}{why}")
    return Printout(
        answer.verdict,
        text,
        fields,
        [result.certificate.to_json() for result in wanted if result.certificate],
        missing,
        [captions.get(result, "") for result in wanted],
    )


def _row_of_lost(task: Task, lost: Lost, engine: str) -> Printout:
    answer = Answer(task.name, "unknown", lost.reason, engine, lost.seconds)
    return Printout("unknown", str(answer), answer.to_dict(), [], [f"{plain(task.name)}: {lost.reason}"])


def run_tasks(tasks: Sequence[Task], options: Namespace) -> Iterator[Printout]:
    progress = terminal.Progress(len(tasks))
    with Pool(tasks, partial(_finish, options), options.jobs) as pool:
        try:
            for task, output in zip(tasks, pool.in_order(progress.show), strict=True):
                progress.clear()
                row = _row_of_lost(task, output, options.engine) if isinstance(output, Lost) else output
                if task.location is not None:
                    row.fields.update(file=task.location.file, line=task.location.line)
                yield row
        finally:
            progress.clear()


def _refuse_overwriting_input(path: str, options: Namespace) -> None:
    for given in getattr(options, "files", ()):
        if os.path.exists(path) and os.path.exists(given) and os.path.samefile(path, given):
            raise InputError(f"{path} is an input: expected another file for --certificates")
    if re.search(r"\.(smb|l?agda(\.\w+)?)$", path):
        raise InputError(f"{path} looks like a source file: expected a name such as proofs.json for --certificates")


def print_plan(plan: Plan, options: Namespace) -> int:
    """Returns the exit status."""
    for text in plan.notes:
        (terminal.note if options.json else print)(text)
    for error in plan.errors:
        terminal.complain(error)
    if options.smt2:
        os.makedirs(options.smt2, exist_ok=True)
    verdicts = []
    with ExitStack() as stack:
        if options.certificates:
            _refuse_overwriting_input(options.certificates, options)
            saved = stack.enter_context(open(options.certificates, "w", encoding="ascii", buffering=1))
        rows = run_tasks(plan.tasks, options)
        stack.callback(rows.close)  # type: ignore[attr-defined]
        for row in rows:
            verdicts.append(row.verdict)
            if options.json:
                terminal.print_json(row.fields)
            else:
                print(row.text, flush=True)
            for certificate in row.certificates:
                saved.write(certificate + "\n")
    if not verdicts and not plan.errors:
        terminal.note(summary(verdicts))
    elif not options.json and verdicts and len(verdicts) + len(plan.errors) > 1:
        print(summary(verdicts, len(plan.errors)))
    return exit_status(verdicts, bool(plan.errors))
