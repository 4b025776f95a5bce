"""Every exception that the library raises on purpose."""

from __future__ import annotations

from typing import NamedTuple


class Location(NamedTuple):
    """A place in a source text. Lines and columns count from 1."""

    file: str
    line: int
    column: int
    text: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"

    def excerpt(self, width: int = 100) -> str:
        """The source line, cut to `width` around the column, above a caret."""
        start = max(0, min(self.column - 1 - width // 2, len(self.text) - width))
        lead = "..." if start else ""
        tail = "..." if start + width < len(self.text) else ""
        shown = "".join(char if char.isprintable() else " " for char in self.text[start : start + width])
        return f"  {lead}{shown}{tail}\n  {' ' * (len(lead) + self.column - 1 - start)}^"


class SmbError(Exception):
    """The root of the library's exceptions."""


class InputError(SmbError):
    """The input is at fault. `location` is set when it came from text."""

    def __init__(self, message: str, location: Location | None = None) -> None:
        super().__init__(message, location)
        self.message = message
        self.location = location

    def __str__(self) -> str:
        if self.location is None:
            return self.message
        return f"{self.location}: {self.message}\n{self.location.excerpt()}"


class ParseError(InputError):
    """The text is not in the language."""


class SortError(InputError, TypeError):
    """A term is used where its type does not fit."""


class TooLargeError(InputError):
    """The input is past one of the limits in `smbsmt.base.capacity`."""


class CertificateError(SmbError):
    """A certificate is malformed, or does not prove the statement."""


class ExportError(SmbError):
    """A result cannot be written in the form that was asked for."""


class MissingLemmaError(ExportError):
    """A proof needs a lemma that the user's library lacks."""


class AgdaError(SmbError):
    """Agda is missing, is of an unsupported version, hangs or crashes."""


class UndecidedError(SmbError):
    """An exact answer is out of reach, and a guess is not given in its place."""


class InternalError(SmbError):
    """Search produced evidence that its checker rejects. This is a bug, never a verdict."""
