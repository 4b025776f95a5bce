"""What the parts of a `.smb` file that are left out of its statements may still say.

Whatever is left out rules out a refutation, unless it is shown here to hold in every counterexample.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise, takewhile

from smbsmt.errors import InputError
from smbsmt.language.layout import AGDA_KEYWORDS, Declaration
from smbsmt.language.lexer import SPELLINGS, Span
from smbsmt.language.parser import BINDERS, NAMES, Syntax, chain, spine
from smbsmt.terms.names import BUILTINS
from smbsmt.terms.operators import ALIASES

_WORD = re.compile(r"[^\s(){};`:=,]+")
_POSTULATE = re.compile(r"(?<!\S)postulate(?!\S)")
_DECLARING = re.compile(r":(?!=)|[≔≝≜]|(?<![<>~=])=(?!=)")
_DEFINING = frozenset({*AGDA_KEYWORDS, "def", "define", "definition", "let", "fun", "function", "pattern"})
_COMPARING = re.compile(r"[≤<≥≈≡]|(?<!-)>|~=")
_THEORY_LINE = re.compile(r"(?im)^[ \t]*([-#]*(?:\w{1,12}[ \t:=_-]{1,9})?[\"']?(br[ouwe]{2,4}r|smb)[\"';.]?)[ \t]*$")
_KEYWORD = re.compile(r"[A-Za-z]{3,}")
_ASSUMING = re.compile(r"[A-Za-z]{4,}\s+[\w(∀↑¬]")
_SEPARATORS = re.compile(r"[,;{}()]")
_SIGNATURE_LINE = re.compile(r"^([^\n:=(){}\[\]`]+):(?!\S)", re.MULTILINE)


def words_of(span: Span) -> list[str]:
    return _WORD.findall(span.text)


def may_assume(stray: Span) -> bool:
    """Whether text that is no declaration may be an assumption all the same. Each has a type, or is imported."""
    if _ASSUMING.match(stray.text) and _COMPARING.search(stray.text):  # as in `assume a < b`
        return True
    return ":" in stray.text or not {"postulate", "import", "open"}.isdisjoint(words_of(stray))


def swallows_a_postulate(item: Declaration) -> bool:
    """An indented `postulate`, or a member of a block whose heading is amiss, continues the declaration above it."""
    if item.kind in ("variable", "constructor", "signature") and item.name.lower() == "postulate":
        return True
    return item.kind != "postulate" and bool(_POSTULATE.search(item.span.text) or _swallowed_names(item))


def under_a_heading(declarations: Sequence[Declaration]) -> list[Declaration]:
    """The `h` of `axiom h : a < b`. Nobody needs two goals that are the same, so the first word may be a keyword."""
    defined = {item.name for item in declarations if item.kind == "clause"}
    return [
        item
        for before, item in pairwise(declarations)
        if before.kind == item.kind == "signature"
        and before.span == item.span
        and before.name not in defined
        and _KEYWORD.fullmatch(before.name)
    ]


def lost_theory(declarations: Sequence[Declaration], theory: str) -> int | None:
    """The offset of a line such as `Theory brouwer`, which is no `theory` line and asks for another than this."""
    for line in _THEORY_LINE.finditer(declarations[0].span.code) if declarations else ():
        is_other = (line[2].lower() == "smb") != (theory == "smb")
        if is_other and all(item.name != line[2] for item in declarations):
            return line.start(1)
    return None


def names_declared_in(stray: Span) -> list[str]:
    """Those that its lines seem to give a type or a clause. None of them may pass for a free variable."""
    names = []
    for line in stray.text.split("\n"):
        if sign := _DECLARING.search(line):
            before = line[: sign.start()].partition("(")[0] if sign[0] == ":" else line[: sign.start()]
            words = [word for word in _WORD.findall(before) if word.lower() not in _DEFINING]
            names += words if sign[0] == ":" else words[:1]
    return names


def may_be_a_type(signature: Declaration) -> bool:
    return not _COMPARING.search(signature.span.text)


def names_lost_in(item: Declaration) -> list[str]:
    """Those that a member of a block fails to declare, and those of signatures that are indented too far."""
    text = item.span.text
    if not item.name and item.kind in ("postulate", "variable") and may_be_a_type(item):
        words = _WORD.findall(text.partition(":")[0])
        return [*takewhile(lambda word: word not in BUILTINS, words[:1] if "=" in text else words)]
    return _swallowed_names(item)


def _swallowed_names(item: Declaration) -> list[str]:
    text = item.span.text
    if ":" not in text or not {"where", "let"}.isdisjoint(words_of(item.span)):
        return []  # an Agda proof has names of its own
    names, depth, counted = [], 0, 0
    for line in _SIGNATURE_LINE.finditer(text):
        passed, counted = text[counted : line.start()], line.start()
        depth += sum(map(passed.count, "({[")) - sum(map(passed.count, ")}]"))
        names += [] if depth else [word for word in _WORD.findall(line[1]) if word not in AGDA_KEYWORDS]
    return names


def _is_quoted(item: Declaration) -> bool:
    return item.span.code.startswith("`", item.at)


def names_run_into(item: Declaration) -> list[str]:
    """`a, b : T` declares `a,` and `{a} : T` declares `{a}`. Neither `a` may pass for a free variable."""
    pieces = _SEPARATORS.split(item.name)
    return [piece for piece in pieces if piece] if pieces[1:] and not _is_quoted(item) else []


def sign_declared_by(item: Declaration) -> str | None:
    """A sign of the language, such as `suc` or that of `_⊔_`, which a declaration cannot give another meaning."""
    sign = item.name.strip("_")
    is_sign = sign in SPELLINGS and sign != "⋁" and (sign == item.name or not sign.isalpha())
    is_numeral = item.kind == "signature" and item.name.isdecimal()
    return sign if (is_sign or is_numeral) and not _is_quoted(item) else None


def binding_postulates(program: Sequence[Declaration]) -> list[Declaration]:
    """The postulates about data, but for those that have a model whatever the sizes and codes are.

    In that model each postulated type has one element, and each postulated code is that of ℕ.
    """
    postulates = [item for item in program if item.kind == "postulate"]
    defined = {item.name for item in program if item.kind != "postulate"}
    free = {item.name for item in postulates} - defined
    built_in = {"SMBTree", "ℂ", "ℕ", "Set"}
    built_in |= {alias for alias, name in ALIASES.items() if name in built_in}
    inhabited = (built_in - defined) | {item.name for item in postulates if item.span.text.strip() == "Set"} & free

    def is_inhabited(of_type: Syntax) -> bool:
        *domains, result = chain(of_type) if of_type.kind == "→" else [of_type]
        bound = {domain.text for domain in domains if domain.kind in BINDERS}
        head, arguments = spine(result)
        if head.text == "El" and len(arguments) == 1 and "El" not in {*defined, *free, *bound}:
            code = spine(arguments[0])[0]
            return code.kind in NAMES and code.text in free - bound
        return result.kind in NAMES and result.text in inhabited - bound

    def is_met(item: Declaration) -> bool:
        with suppress(InputError):
            if item.kind == "postulate":
                return is_inhabited(item.tree)
            fields = chain(item.tree)[:-1] if item.tree.kind == "→" else []
            return all([is_inhabited(one.parts[0] if one.kind in BINDERS and one.parts else one) for one in fields])
        return False

    constructors = [item for item in program if item.kind == "constructor"]
    while more := {item.owner for item in constructors if item.owner not in inhabited and is_met(item)}:
        inhabited |= more
    return [item for item in postulates if not is_met(item)]
