"""Fills the size holes of an Agda file."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence

from smbsmt.editor.driver import workspace
from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.holes.answer import HoleAnswer
from smbsmt.editor.holes.filling import fill_text
from smbsmt.editor.process import find_agda
from smbsmt.editor.revision import Revision
from smbsmt.errors import InputError
from smbsmt.language.vocabulary import find_vocabulary
from smbsmt.search.prover import DEFAULT_TIMEOUT, check_options


def fill(
    path: str | os.PathLike[str],
    *,
    line: int | None = None,
    write: bool = False,
    agda: str | os.PathLike[str] | None = None,
    agda_options: Sequence[str] = (),
    vocabulary: str | os.PathLike[str] | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    progress: Callable[[str], None] | None = None,
) -> Revision[HoleAnswer]:
    """Answers each hole of the file, or those on one `line`. Agda has accepted every proof in the result.

    The file is changed only with `write`, or by the result's `write()`.
    """
    check_options(timeout)
    file, names = AgdaFile.read(path), find_vocabulary(path, vocabulary)
    with workspace(find_agda(agda, agda_options, timeout, progress), file) as place:
        answers = fill_text(place, file.text, names, timeout, line)
    if line is not None and not answers:
        raise InputError(f"{file.path} has no hole on line {line}: write {{! !}} where the proof belongs, and save")
    revision = Revision(file, answers, [] if answers else [f"{file.path} has no holes"])
    if write:
        revision.write()
    return revision
