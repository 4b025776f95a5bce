"""Shows that the recursive functions of an Agda file terminate."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence

from smbsmt.editor.driver import workspace
from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.process import find_agda
from smbsmt.editor.revision import Revision
from smbsmt.editor.terminating import FunctionAnswer, terminate_file
from smbsmt.search.prover import DEFAULT_TIMEOUT, check_options


def terminate(
    path: str | os.PathLike[str],
    *names: str,
    all: bool = False,
    rewrite: bool = True,
    equations: bool = False,
    write: bool = False,
    agda: str | os.PathLike[str] | None = None,
    agda_options: Sequence[str] = (),
    vocabulary: str | os.PathLike[str] | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Callable[[str], None] | None = None,
) -> Revision[FunctionAnswer]:
    """Examines the named functions, or those that Agda rejects or that have a TERMINATING pragma; with `all`, any.

    Those that are proved are rewritten for Agda, unless `rewrite` is off. `equations` keeps their clauses as theorems.
    A rewrite always rests on `SMB.agda`, so a `vocabulary` has no effect.
    The file is changed only with `write`, or by the result's `write()`.
    """
    check_options(timeout, "auto")
    file = AgdaFile.read(path)
    with workspace(find_agda(agda, agda_options, timeout, progress), file) as place:
        revision = terminate_file(place, names, all, timeout, rewrite=rewrite, equations=equations)
    if write:
        revision.write()
    return revision
