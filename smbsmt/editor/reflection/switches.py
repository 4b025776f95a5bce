"""The options and pragmas that change what Agda accepts. One that is on no list here withholds every verdict."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from smbsmt.errors import InputError
from smbsmt.language.agda.literate import code_only
from smbsmt.language.agda.project import field_of, library_files
from smbsmt.language.agda.words import PRAGMA, unqualified, words_in
from smbsmt.language.source import Source

# `Trust` knows what each of these allows.
_WEIGHED = """
    --allow-incomplete-matches --allow-unsolved-metas --large-indices --no-positivity-check --no-termination-check
    --cubical --erased-cubical --omega-in-omega --rewriting --sized-types --type-in-type
    CATCHALL NON_COVERING NON_TERMINATING NO_POSITIVITY_CHECK NO_TERMINATION_CHECK NO_UNIVERSE_CHECK
    REWRITE TERMINATING defineData defineFun eta-equality
""".split()
REFLECTIVE = ("macro", "quote", "quoteTerm", "tactic", "unquote", "unquoteDecl", "unquoteDef")
_DEFINERS = ("defineData", "defineFun")  # Agda does not check all that a macro defines with these
_HARMLESS_OPTIONS = """
    allow-exec auto-inline backtracking-instance-search caching call-by-name cohesion color colour confluence-check
    copatterns count-clusters cubical-compatible default-libraries double-check erase-record-parameters
    erased-matches erasure eta-equality exact-split fast-reduce flat-split forced-argument-recursion
    forcing guarded guardedness hidden-argument-puns ignore-interfaces import-sorts include-path infer-absurd-clauses
    instance-search-depth inversion-max-depth keep-covering-clauses keep-pattern-variables level-universe libraries
    library library-file local-confluence-check local-interfaces lossy-unification main
    overlapping-instances pattern-matching postfix-projections print-pattern-synonyms profile projection-like prop
    qualified-instances require-unique-meta-solutions safe save-metas show-identity-substitutions show-implicit
    show-irrelevant syntactic-equality termination-depth trace-imports transliterate two-level unicode
    universe-polymorphism verbose warning with-K without-K
""".split()
_HARMLESS_WHEN_OFF = """
    allow-incomplete-matches allow-unsolved-metas cumulativity experimental-irrelevance injective-type-constructors
    irrelevant-projections large-indices omega-in-omega rewriting sized-types subtyping type-in-type
""".split()
_KNOWN_OPTIONS = [
    *[one for one in _WEIGHED if one.startswith("--")],
    *[f"--{one}" for one in (*_HARMLESS_OPTIONS, "positivity-check", "termination-check", "load-primitives")],
    *[f"--no-{one}" for one in (*_HARMLESS_OPTIONS, *_HARMLESS_WHEN_OFF)],
]
_HARMLESS_PRAGMAS = """
    COMPILE DISPLAY ETA FOREIGN INCOHERENT INJECTIVE_FOR_INFERENCE INLINE LINE MEASURE NOINLINE
    NOT_PROJECTION_LIKE OVERLAPPABLE OVERLAPPING OVERLAPS POLARITY STATIC WARNING_ON_IMPORT WARNING_ON_USAGE
""".split()
# Sizes, coinduction and cubical features are recognised only under the names that Agda's own modules give them.
_HARMLESS_BUILTINS = """
    BOOL CHAR CONS EQUALITY FALSE FLOAT FROMNAT FROMNEG FROMSTRING INTEGER INTEGERNEGSUC INTEGERPOS IO JUST LIST MAYBE
    NATDIVSUCAUX NATEQUALS NATLESS NATMINUS NATMODSUCAUX NATPLUS NATTIMES NATURAL NIL NOTHING REWRITE SIGMA STRING SUC
    TRUE UNIT WORD64 ZERO
""".split()
_KNOWN = frozenset(["OPTIONS", *_WEIGHED, *REFLECTIVE, *_KNOWN_OPTIONS, *_HARMLESS_PRAGMAS]).union(
    [f"BUILTIN {one}" for one in _HARMLESS_BUILTINS]
)


class ModuleText(NamedTuple):
    """`switches` are its options in full, its pragmas (as `INLINE` or `BUILTIN LIST`), and some words that it uses."""

    switches: frozenset[str] = frozenset()
    imports: Sequence[str] = ()

    @property
    def unknown(self) -> list[str]:
        return sorted(self.switches - _KNOWN)


def read_module(path: Path, text: str, given: Sequence[str]) -> ModuleText | None:
    """With the options of its library, and those `given` on the command line. None if it cannot be cut into words."""
    try:
        code = code_only(text, path.name).replace("\ufeff", " ")
        words = words_in(code, Source(text))
    except InputError:
        return None
    pragmas = [code[word.at + 3 : word.end - 3].split() or [""] for word in words if word.text.startswith(PRAGMA)]
    options = [option for name, *rest in pragmas if name == "OPTIONS" for option in rest]
    names = [" ".join(pragma[: 1 + (pragma[0] == "BUILTIN")]) for pragma in pragmas]
    names += [word.text for word in words if word.text in ("eta-equality", *REFLECTIVE)]

    # One that stands alone between semicolons is only passed on by a `using`.
    names += [
        unqualified(word.text)
        for before, word, after in zip(words, words[1:], [*words[2:], *words[:1]], strict=False)
        if unqualified(word.text) in _DEFINERS and not (before.text == ";" and after.text in (";", ")"))
    ]
    imports = [after.text for word, after in pairwise(words) if word.text == "import"]
    return ModuleText(frozenset([*names, *_in_full([*options, *_library_flags(path), *given])]), imports)


def _library_flags(path: Path) -> list[str]:
    """Of a file that is a link, those of both its places."""
    libraries = [next(filter(None, map(library_files, one.parents)), []) for one in (path, path.resolve())]
    return [flag for found in libraries for library in found for flag in field_of(library, "flags").split()]


def _in_full(options: Sequence[str]) -> Iterator[str]:
    """Agda takes any start of an option's name that fits no other. No option of one letter bears on a verdict."""
    for name in [option.partition("=")[0] for option in options if option.startswith("--") and option != "--"]:
        meant = [full for full in _KNOWN_OPTIONS if full.startswith(name)]
        yield from [name] if name in meant or not meant else meant
