"""What the commands that run Agda share: how their options reach the library, and printing and writing the outcome."""

from __future__ import annotations

import signal
import sys
import threading
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from smbsmt.answers.report import summary
from smbsmt.cli import terminal
from smbsmt.editor.revision import EditAnswer, Revision


@contextmanager
def unwinding_on_signals() -> Iterator[None]:
    """Meanwhile SIGTERM and SIGHUP remove scratch files, as Ctrl-C does. One that is ignored or handled stays so."""
    on_main_thread = threading.current_thread() is threading.main_thread()
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if on_main_thread and hasattr(signal, name)]
    numbers = [number for number in numbers if signal.getsignal(number) is signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)


def agda_settings(options: Namespace) -> dict[str, Any]:
    chosen = {"agda": options.agda, "agda_options": options.agda_option, "timeout": options.timeout}
    return chosen | {"vocabulary": options.vocabulary, "progress": terminal.note}


def finish(revision: Revision[EditAnswer], options: Namespace) -> int:
    """Returns the exit status. The file is written first, so that a closed pipe cannot keep it from being."""
    if options.write:
        revision.write()
    for text in revision.notes:
        (terminal.note if options.json else print)(text)
    for answer in revision:
        if options.json:
            terminal.print_json(answer.to_dict())
        else:
            print(answer)
    if not options.json:
        if len(revision) > 1:
            print(summary([answer.verdict for answer in revision]))
        terminal.print_utf8(revision.diff())
    if revision.edits and not options.json:
        terminal.note(f"wrote {revision.file.path}" if options.write else "nothing was changed: --write applies this")
    return revision.status
