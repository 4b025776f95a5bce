"""Which lines of a literate file are code, by the rules of `Agda.Syntax.Parser.Literate`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from smbsmt.errors import InputError

Test = Callable[[str], object]
_SPACES = " \t\v"  # Agda's patterns for markup know no others
_LINE_ENDS = str.maketrans(dict.fromkeys("\r\f\x85\u2028\u2029", "\n"))
_DIRECTIVE = re.compile(r"\s*\.\.\s", re.ASCII).match


def _between(opens: Test, closes: Test, lines: Sequence[str], opens_other: Test | None = None) -> Iterator[bool]:
    """The lines that open and close a block are never code."""
    state = "prose"
    for line in lines:
        if state != "prose" and closes(line):
            state = "prose"
            yield False
            continue
        yield state == "code"
        if state == "prose":
            state = "code" if opens(line) else "other" if opens_other and opens_other(line) else "prose"


def _indented(lines: Sequence[str]) -> Iterator[bool]:
    """In reStructuredText, code is the indented block after a line that ends in `::` and is no directive."""
    expected, margin = False, ""
    for line in lines:
        if line.strip():
            margin = line[: len(line) - len(line.lstrip())] if expected else margin * line.startswith(margin)
            expected = not margin and line.rstrip(_SPACES).endswith("::") and not _DIRECTIVE(line)
        yield bool(margin)


def _command(pattern: str) -> Test:
    """A TeX command that is not commented out."""
    return re.compile(rf"(?:[^\\%]|\\.)*?\\{pattern}").match


_TEX = partial(_between, _command(r"begin\{code\}"), re.compile(r"[ \t]*\\end\{code\}").match)
_MARKDOWN = partial(
    _between,
    lambda line: line.rstrip(_SPACES).endswith(("```", "```agda")),
    lambda line: line.strip(_SPACES) == "```",
    opens_other=re.compile(r"\s*```[a-zA-Z0-9-]*\s*", re.ASCII).fullmatch,
)
_FORMATS: dict[str, Callable[[Sequence[str]], Iterator[bool]]] = {
    ".agda": lambda lines: (True for _ in lines),
    ".lagda": _TEX,
    ".lagda.tex": _TEX,
    ".lagda.md": _MARKDOWN,
    ".lagda.typ": _MARKDOWN,
    ".lagda.rst": _indented,
    ".lagda.org": partial(
        _between,
        re.compile(r"#\+begin_src agda2(?!\S)", re.IGNORECASE | re.ASCII).search,
        re.compile(r"\s*#\+end_src", re.IGNORECASE | re.ASCII).match,
    ),
    ".lagda.tree": partial(_between, _command(r"agda\{"), re.compile(r"[ \t]*\}").match),
}
SUFFIXES = tuple(_FORMATS)


def code_only(text: str, file_name: str) -> str:
    """The text with spaces for its prose and `\\n` for each line end. Every offset stays right."""
    suffix = next((suffix for suffix in _FORMATS if file_name.lower().endswith(suffix)), None)
    if suffix is None:
        raise InputError(f"cannot read {file_name}: expected one of {', '.join(_FORMATS)}")
    lines = text.replace("\r\n", " \n").translate(_LINE_ENDS).split("\n")
    kept = zip(lines, _FORMATS[suffix](lines), strict=True)
    return "\n".join([line if is_code else " " * len(line) for line, is_code in kept])
