"""One function a command. Each returns the exit status."""

from __future__ import annotations

import os
import re
from argparse import Namespace
from collections.abc import Callable, Sequence
from functools import partial

from smbsmt.answers.answer import ALL_GOOD, exit_status
from smbsmt.api.files import Plan, Task, plan_check
from smbsmt.api.statements import make_statement, refuse_unknowns
from smbsmt.base.text import plain
from smbsmt.cli import terminal
from smbsmt.cli.rows import print_plan, run_tasks
from smbsmt.errors import InputError
from smbsmt.language.source import Source
from smbsmt.language.text import parse_statement
from smbsmt.search.prover import decide


def _plan_files(paths: Sequence[str], plan_one: Callable[[Source], Plan]) -> Plan:
    whole = Plan([], [], [])
    for path in paths:
        try:
            plan = plan_one(terminal.read_source(path))
        except InputError as error:
            is_statement = re.search("[<>≤≥≈]", path) and not os.path.exists(path)
            advice = InputError(f"there is no file {plain(path)}: to decide one statement, use `smbsmt prove`")
            plan = Plan([], [advice if is_statement else error], [])
        whole = Plan(whole.tasks + plan.tasks, whole.errors + plan.errors, whole.notes + plan.notes)
    return whole


def _plan_check(paths: Sequence[str], options: Namespace) -> Plan:
    return _plan_files(
        paths, lambda source: plan_check(source, options.timeout, options.engine, options.theory, options.vocabulary)
    )


def prove(options: Namespace) -> int:
    if re.search(r"\.\w+$", options.statement) and os.path.isfile(options.statement):
        raise InputError(f"{plain(options.statement)} is a file: expected a statement, or the command `check`")
    from_input = options.statement == "-"
    text = terminal.read_source("-").text if from_input else terminal.argument_text(options.statement)
    statement = parse_statement(text, theory=options.theory or "smb", file="<stdin>" if from_input else "<statement>")
    statement = make_statement(statement, by=options.by and terminal.argument_text(options.by))
    refuse_unknowns(statement)
    task = Task(statement.name, None, partial(decide, statement, options.timeout, options.engine), options.timeout)
    return print_plan(Plan([task], [], []), options)


def check(options: Namespace) -> int:
    return print_plan(_plan_check(options.files, options), options)


def solve(options: Namespace) -> int:
    from smbsmt.api.solving import plan_solve

    plan = _plan_files(
        options.files, lambda source: plan_solve(source, options.timeout, options.theory, options.vocabulary)
    )
    return print_plan(plan, options)


def simplify(options: Namespace) -> int:
    from smbsmt.api.solving import read_size, simplify_side

    term, *given = map(terminal.argument_text, [options.term, *options.given])
    statement = read_size(term, given, options.theory)
    task = Task(statement.name, None, partial(simplify_side, statement, options.timeout), options.timeout)
    return print_plan(Plan([task], [], []), options)


def agda(options: Namespace) -> int:
    from smbsmt.export.module import check_module_options, write_module
    from smbsmt.language.vocabulary import find_vocabulary
    from smbsmt.proofs.certificate import Certificate

    is_known = options.file != "-" or options.vocabulary is not None
    vocabulary = find_vocabulary(options.file, options.vocabulary) if is_known else None
    target = options.target or ("own" if vocabulary else "smb-trees")
    check_module_options(options.module, target)
    plan = _plan_check([options.file], options)
    for text in plan.notes:
        terminal.note(text)
    for error in plan.errors:
        terminal.complain(error)
    rows = list(run_tasks(plan.tasks, options))
    left_out = [reason for row in rows for reason in row.uncertified]
    captions = {
        Certificate.from_json(text): caption
        for row in rows
        for text, caption in zip(row.certificates, row.captions, strict=True)
    }
    module = write_module(
        list(captions), options.module, target, lambda _, error: left_out.append(str(error)), captions, vocabulary
    )
    for reason in left_out:
        terminal.note(f"not exported: {reason}")
    if options.json:
        terminal.print_json({"module": options.module, "agda": module, "left_out": left_out})
    elif rows or not plan.errors:
        terminal.print_utf8(module)
    return exit_status([*[row.verdict for row in rows], *["unknown" for _ in left_out]], bool(plan.errors))


def library(options: Namespace) -> int:
    from smbsmt.export.library import is_current, write_library

    is_new = not is_current(options.folder)
    path = write_library(options.folder)
    if options.json:
        terminal.print_json({"file": str(path), "written": is_new})
    else:
        print(f"wrote {plain(str(path))}" if is_new else f"{plain(str(path))} is up to date")
    return ALL_GOOD


def verify(options: Namespace) -> int:
    from smbsmt.cli.verify import verify_files

    return verify_files(options)


def fill(options: Namespace) -> int:
    from smbsmt.api import filling
    from smbsmt.cli.editing import agda_settings, finish, unwinding_on_signals

    with unwinding_on_signals():
        return finish(filling.fill(options.file, line=options.line, **agda_settings(options)), options)


def terminate(options: Namespace) -> int:
    from smbsmt.api import terminating
    from smbsmt.cli.editing import agda_settings, finish, unwinding_on_signals

    names = map(terminal.argument_text, options.names)
    chosen = {"all": options.all, "equations": options.equations}
    with unwinding_on_signals():
        return finish(terminating.terminate(options.file, *names, **chosen, **agda_settings(options)), options)


def sweep(options: Namespace) -> int:
    from smbsmt.paper.sweep import names, run_row

    tasks = [Task(name, None, partial(run_row, name, options.timeout), options.timeout) for name in names()]
    heading = f"{'§':<4} {'name':<30} {'verdict':<8} {'time':>7}  [kind] what it rests on"
    return print_plan(Plan(tasks, [], [] if options.json else [heading]), options)


COMMANDS: dict[str, Callable[[Namespace], int]] = {
    command.__name__: command
    for command in (prove, check, solve, simplify, agda, library, verify, fill, terminate, sweep)
}
