"""The command line: a thin user of the library, which runs each statement in a worker process."""

from __future__ import annotations

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from smbsmt.base.capacity import OBJECTS_BETWEEN_COLLECTIONS
from smbsmt.errors import SmbError

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # what a shell reports for SIGINT and SIGPIPE


def main(argv: Sequence[str] | None = None) -> int:
    if argv is None:  # the process is the command's own
        gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
        atexit.register(gc.freeze)  # or else Python goes over every object several times on its way out
    # Imported now, so that the collector does not go over them as they load.
    from smbsmt.answers.answer import BAD_INPUT
    from smbsmt.cli import commands, terminal
    from smbsmt.cli.arguments import parse_arguments

    terminal.tolerate_any_encoding()
    try:
        try:
            options = parse_arguments(argv)
            return commands.COMMANDS[options.command](options)
        except SmbError as error:
            terminal.complain(error)
            return BAD_INPUT
        finally:
            sys.stdout.flush()
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        # Python flushes again on its way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        terminal.complain(f"{error.filename or 'output'}: {error.strerror}")
        return BAD_INPUT
