"""Definitions as Agda has elaborated them, and reading them from the words that SmbsmtReflect.agda prints.

Nothing is left implicit in them, `let` is substituted, and each `with`, `rewrite` and `where` has become a function of
its own, over the variables of its clause. The parameters of its modules are a definition's first arguments.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from importlib.resources import files
from typing import Any, NamedTuple, TypeVar

from smbsmt.base.capacity import deep

MACROS = "SmbsmtReflect"
# A module with one of these options may import only modules that have it too.
_INHERITED = frozenset(
    "--safe --without-K --cubical-compatible --cubical --erased-cubical --no-universe-polymorphism "
    "--no-sized-types --no-guardedness --level-universe".split()
)
_OPTIONS = re.compile(r"\{-#\s*OPTIONS(.*?)#-\}", re.S)

_Item = TypeVar("_Item")


class Core(NamedTuple):
    """A term or a pattern. `hiding` (visible, hidden or instance) and `relevant` say how it is passed.

    kind        head                          parts
    var         a `CoreVariable`              the arguments
    def, con    a `Reflected`                 the arguments; only in a term does a constructor have its parameters
    lam, pi     a `CoreVariable`              the body
    cases       a tuple of `CoreClause`       the arguments: this is a pattern-matching λ
    sort        Set, Prop, Setω or ?          the level
    lit         an int, a `Reflected`, or a pair such as ("string", "text")
    hole        the number of an unsolved meta
    unknown                                   a parameter that Agda does not keep, or what it cannot show
    dot                                       the term (patterns only, like the next two)
    absurd      a `CoreVariable`
    proj        a `Reflected`                 a copattern
    """

    kind: str
    head: Any = None
    parts: tuple[Core, ...] = ()
    hiding: str = "visible"
    relevant: bool = True


UNKNOWN = Core("unknown")


@dataclass(eq=False)
class CoreVariable:
    """Told apart by identity. That of a λ has no type."""

    name: str
    hiding: str = "visible"
    relevant: bool = True
    type: Core = field(default=UNKNOWN, repr=False)


class CoreClause(NamedTuple):
    """An absurd clause has no body."""

    variables: tuple[CoreVariable, ...]
    patterns: tuple[Core, ...]
    body: Core | None


@dataclass(eq=False, repr=False)
class Reflected:
    """A declared name. `kind` is function, data, record, constructor, postulate, primitive, or unread.

    `name` is in full, with `_` for a module that has none, such as a `where`. `number` rises through each file.
    `parameters` counts those of a data type or record. A constructor has its type as `owner`, and is its own
    `original` unless it is a copy, such as `open M ℕ` makes.
    """

    word: str  # as the macros print it, which is different for every name
    name: str
    number: int
    kind: str = "unread"
    fixity: tuple[str, float] = ("infix", 20)
    type: Core = UNKNOWN
    clauses: Sequence[CoreClause] = ()
    parameters: int = 0
    constructors: Sequence[Reflected] = ()
    fields: Sequence[Reflected] = ()
    owner: Reflected | None = None
    original: Reflected | None = None

    @property
    def short(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def file(self) -> str:
        """A number that only the names of one file share."""
        return self.word.partition(":")[0]

    @property
    def is_with(self) -> bool:
        """Whether Agda made it for a `with` or a `rewrite`, and named it after the number before its own."""
        made = re.fullmatch(r"(?:with-|-rewrite|-invert)([0-9]+)", self.short)
        return made is not None and 0 < self.number - int(made[1]) <= 4

    @property
    def copy_of(self) -> Reflected | None:
        """The data type or record that this is a copy of."""
        original = self.constructors[0].original if self.constructors else None
        return original.owner if original and original.owner is not self else None

    @property
    def terms(self) -> list[Core]:
        """What evaluating it may evaluate: the bodies of its clauses."""
        return [clause.body for clause in self.clauses if clause.body is not None]

    @property
    def everything(self) -> list[Core]:
        """All the terms in it, types and patterns too."""
        return [self.type, *[term for clause in self.clauses for term in _all_in(clause)]]

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name}>"


def _all_in(clause: CoreClause) -> list[Core]:
    return [*[variable.type for variable in clause.variables], *clause.patterns, clause.body or UNKNOWN]


def inside(roots: Iterable[Core], *, annotations: bool = False) -> Iterator[Core]:
    """Parents first, left to right. Patterns, and the types of their variables, are only among the `annotations`."""
    stack = list(roots)[::-1]
    while stack:
        term = stack.pop()
        yield term
        stack += reversed(term.parts)
        if term.kind == "pi":
            stack.append(term.head.type)
        for clause in reversed(term.head) if term.kind == "cases" else ():
            stack += reversed(_all_in(clause)) if annotations else [clause.body] if clause.body else []


def names_in(roots: Iterable[Core], *, annotations: bool = False) -> list[Reflected]:
    heads = [term.head for term in inside(roots, annotations=annotations) if term.kind in ("def", "con", "proj")]
    return list(dict.fromkeys(heads))


def signature(of_type: Core) -> tuple[list[CoreVariable], Core]:
    """The parameters that a type shows without unfolding, and the rest of it."""
    variables = []
    while of_type.kind == "pi":
        variables.append(of_type.head)
        of_type = of_type.parts[0]
    return variables, of_type


def options_in(text: str) -> list[str]:
    """Those of a file's pragmas. One that is commented out counts too."""
    return " ".join(_OPTIONS.findall(text)).split()


def macro_module(name: str, importer: str, version: tuple[int, ...], package: str = __package__) -> str:
    """The text of one of our Agda modules, fit to be imported by a file with the text `importer`."""
    text = files(package).joinpath(f"{name}.agda").read_text("utf-8")
    if version >= (2, 7):
        text = text.replace("(data-cons d)", "(data-cons d _)")
    live = re.sub(r"(?m)^\s*--.*", "", importer)
    options = [option for option in options_in(live) if option in _INHERITED]
    return f"{{-# OPTIONS --no-exact-split -W noerror {' '.join(options)} #-}}\n{text}"


@deep
def read_dump(messages: Iterable[str]) -> list[Reflected]:
    """Every name that the messages mention, the root first."""
    reader = DumpReader()
    for message in messages:
        reader.message(message.split())
    return list(reader.names.values())


class DumpReader:
    """Each method takes from the words what the function of its name in the macro's module put there."""

    def __init__(self) -> None:
        self.names: dict[str, Reflected] = {}
        self.scope: list[CoreVariable] = []
        self.words: list[str] = []  # the next one last

    def message(self, words: list[str]) -> None:
        self.words = words[::-1]
        about = self.word()
        if about == "root":
            self.name()
        elif about == "define":
            self.define(self.name())

    def word(self) -> str:
        return self.words.pop()

    def items(self, item: Callable[[], _Item]) -> tuple[_Item, ...]:
        items = []
        while self.words[-1] != ";":
            items.append(item())
        self.word()
        return tuple(items)

    def name(self) -> Reflected:
        word = self.word()
        if word not in self.names:
            _, number, name = word.split(":", 2)
            self.names[word] = Reflected(word, name, int(number))
        return self.names[word]

    def define(self, one: Reflected) -> None:
        one.fixity = (self.word(), float(self.word()))
        one.type = self.term()
        one.kind = self.word()
        if one.kind == "function":
            one.clauses = self.items(self._clause)
        elif one.kind == "data":
            one.parameters, one.constructors = int(self.word()), self.items(self.name)
        elif one.kind == "record":
            one.constructors, one.fields = [self.name()], self.items(self.name)
            one.parameters = len(signature(one.type)[0])
        elif one.kind == "constructor":
            one.owner, one.original = self.name(), self.name()

    def _info(self) -> tuple[str, bool]:
        word = self.word()
        return word.lstrip("."), not word.startswith(".")

    def _bind(self) -> CoreVariable:
        name, (hiding, relevant) = self.word()[1:], self._info()
        self.scope.append(CoreVariable(name, hiding, relevant, self.term()))
        return self.scope[-1]

    def telescope(self) -> tuple[CoreVariable, ...]:
        return self.items(self._bind)

    def _clause(self) -> CoreClause:
        depth, has_body = len(self.scope), self.word() == "clause"
        clause = CoreClause(self.telescope(), self.items(self._argument), self.term() if has_body else None)
        del self.scope[depth:]
        return clause

    def _argument(self) -> Core:
        hiding, relevant = self._info()
        return Core(*self.term()[:3], hiding, relevant)

    def term(self) -> Core:
        kind = self.word()
        if kind in ("var", "absurd"):
            return Core(kind, self.scope[-1 - int(self.word())], self.items(self._argument))
        if kind in ("def", "con", "proj"):
            return Core(kind, self.name(), self.items(self._argument))
        if kind == "cases":
            return Core(kind, self.items(self._clause), self.items(self._argument))
        if kind in ("lam", "pi"):
            variable, body = self._bind(), self.term()
            self.scope.pop()
            return Core(kind, variable, (body,))
        if kind in ("sort", "dot"):
            return Core(kind, self.word() if kind == "sort" else None, (self.term(),))
        if kind == "lit":
            return Core(kind, self._literal())
        if kind == "hole":
            return Core(kind, int(self.word()))
        if kind != "unknown":
            raise ValueError(f"no term starts with {kind}")
        return Core(kind)

    def _literal(self) -> object:
        kind = self.word()
        if kind == "name":
            return self.name()
        word = self.word()
        if kind in ("string", "char"):
            return kind, "".join([chr(int(code)) for code in word.split(",")[1:]])
        return int(word) if kind == "nat" else (kind, word)
