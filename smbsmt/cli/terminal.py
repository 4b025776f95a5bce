"""Standard input, output and error, whatever their encoding."""

from __future__ import annotations

import codecs
import io
import json
import os
import sys
from time import monotonic
from typing import Any

from smbsmt.base.capacity import MAX_FILE_BYTES
from smbsmt.language.source import Source

_ASCII_FORMS = {
    **dict(zip("≤≥≈≡→↦", ["<=", ">=", "~=", "==", "->", "|->"], strict=True)),
    **dict(zip("↑∨⋁×⊎¬∀", ["suc", "v", "V", "and", "or", "not", "forall"], strict=True)),
    **dict(
        zip(
            "λΣ∈⊥ωℕℂ∞·∅…",
            ["\\", "Sigma", "in", "false", "omega", "Nat", "Code", "Inf", "*", "{}", "..."],
            strict=True,
        )
    ),
    **dict(zip("₀₁₂₃₄₅₆₇₈₉′∘§", "0123456789'oS", strict=True)),
}
_SECONDS_BEFORE_PROGRESS = 1.0


def _spell_in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    if error.object.startswith("ℕLim", error.start) or error.object.endswith("fromℕ", 0, error.start + 1):
        return "N", error.start + 1
    character = error.object[error.start]
    return _ASCII_FORMS.get(character) or ascii(character)[1:-1], error.start + 1


def tolerate_any_encoding() -> None:
    codecs.register_error("smbsmt-ascii", _spell_in_ascii)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="smbsmt-ascii")


def read_source(path: str) -> Source:
    if path == "-":
        return Source.decode(sys.stdin.buffer.read(MAX_FILE_BYTES + 1), "<stdin>")
    return Source.read(path)


def argument_text(argument: str) -> str:
    """An argument that the locale could not decode is read as a file would be."""
    try:
        argument.encode("utf-8")
    except UnicodeEncodeError:
        return Source.decode(os.fsencode(argument), "<argument>").text
    return argument


def print_json(fields: dict[str, Any]) -> None:
    text = json.dumps(fields, ensure_ascii=False)
    is_utf8 = codecs.lookup(sys.stdout.encoding or "ascii").name == "utf-8"
    print(text if is_utf8 and text.isprintable() else json.dumps(fields), flush=True)


def print_utf8(text: str) -> None:
    """Agda reads nothing else, whatever the terminal shows."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode("utf-8"))


def complain(error: object) -> None:
    print(f"error: {error}", file=sys.stderr, flush=True)


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


class Progress:
    """A counter on standard error, if that is a terminal and the run is long."""

    def __init__(self, total: int) -> None:
        self.total = total
        self.due = monotonic() + _SECONDS_BEFORE_PROGRESS if sys.stderr.isatty() else float("inf")
        self.width = 0

    def show(self, done: int) -> None:
        if monotonic() >= self.due:
            text = f"{done} of {self.total} done"
            self.width = max(self.width, len(text))
            print(f"\r{text}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self.width:
            print(f"\r{' ' * self.width}\r", end="", file=sys.stderr, flush=True)
            self.width = 0
