"""`SMB.agda`, a library of sizes that needs no other."""

from __future__ import annotations

import codecs
import os
from pathlib import Path

from smbsmt.errors import InputError

FILE_NAME = "SMB.agda"


def library_text() -> str:
    return (Path(__file__).parent / FILE_NAME).read_text(encoding="utf-8")


def is_current(folder: str | os.PathLike[str]) -> bool:
    """Whether the folder has the library, whichever line ends a checkout or an editor gave it."""
    try:
        content = Path(folder, FILE_NAME).read_bytes()
    except OSError:
        return False
    return content.removeprefix(codecs.BOM_UTF8).replace(b"\r\n", b"\n") == library_text().encode()


def write_library(folder: str | os.PathLike[str] = ".") -> Path:
    """Writes `SMB.agda` into the folder, which is made if need be, and returns its path.

    A copy that is there already is left as it is. If that differs from the library, `InputError` says so.
    """
    path = Path(folder) / FILE_NAME
    if is_current(folder):
        return path
    for other in (path, *path.parent.glob("SMB.lagda*")):
        if os.path.lexists(other) and not other.name.endswith("~"):
            raise InputError(f"{other} differs from the library, and was left alone: move it away to get a fresh copy")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        _create(path, library_text().encode())
    except OSError as error:
        cause = f"{path.parent} is not a folder" if path.parent.is_file() else error.strerror
        raise InputError(f"cannot write {path}: {cause}") from None
    return path


def _create(path: Path, content: bytes) -> None:
    """Fails if the file has appeared meanwhile. Half a file is not left, since it would pass for a changed copy."""
    with path.open("xb") as file:
        try:
            file.write(content)
            file.flush()
        except BaseException:
            path.unlink()
            raise
