"""Elaborated terms, patterns and sizes as Agda text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from functools import reduce
from itertools import chain

from smbsmt.editor.reflection.core import Reflected
from smbsmt.editor.rewriting.naming import PlaceNames, numbered, stem
from smbsmt.editor.rewriting.phrases import LOOSE, Phrase, Unsupported, apply, function, hidden, loose, mixfix, word
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Program
from smbsmt.programs.reduction import signature

BLANK = word("_")
_FORMULAS = {"≤": "_≤_", "<": "_<_"}


def hiding_of(variable: Symbol) -> str:
    return getattr(variable.origin, "hiding", "hidden") if variable.hidden else "visible"


def passed(parameter: Symbol, argument: Phrase) -> Phrase:
    return hidden(argument, hiding_of(parameter)) if parameter.hidden else argument


def without_idle(arguments: Sequence[Phrase]) -> list[Phrase]:
    """A `{_}` is needed only to hold the place of a later hidden argument."""
    kept: list[Phrase] = []
    for argument in reversed(arguments):
        if argument.kind != "hidden" or argument.parts[0] is not BLANK or (kept and kept[-1].kind == "hidden"):
            kept.append(argument)
    return kept[::-1]


def for_all(binders: Sequence[Phrase | str], body: Phrase | str) -> str:
    return f"∀ {' '.join(map(str, binders))} → {body}" if binders else str(body)


def parameters_of(program: Program, head: Symbol) -> list[Symbol]:
    """One for each argument that a call of it has."""
    parameters = signature(program, head)[0]
    owner = getattr(head.origin, "owner", None)
    return parameters[owner.parameters :] if owner else parameters


def _is_fixed_level(term: Expr) -> bool:
    return not term.free and term.kind == "call" and getattr(term.head.origin, "name", "").startswith("Agda.Primitive.")


class TermPrinter:
    """Prints the terms of one clause or type. `names` has the variables so far, in the order in which they were met.

    `size_name` gives the Agda name of a derived size.
    """

    def __init__(
        self, program: Program, place: PlaceNames, size_name: Callable[[Symbol], str], taken: Iterable[str] = ()
    ) -> None:
        self.program = program
        self.place = place
        self.size_name = size_name
        self.taken = set(taken)
        self.names: dict[Symbol, Phrase] = {}

    def avoid(self, *terms: Expr) -> None:
        """No variable will hide a name that these have."""
        self.taken |= {one.name for one in e.declared_in(*terms)}

    def new(self, wish: str) -> str:
        return self.place.variable(chain([wish], numbered(wish.rstrip("₀₁₂₃₄₅₆₇₈₉") or "x")), self.taken)

    def variable(self, symbol: Symbol) -> Phrase:
        if symbol not in self.names:
            wish = stem(symbol.name.rpartition(".")[2])
            if symbol.name == "_" or re.search(r"^\d|[\s(){};@]", wish):
                wish = "f" if symbol.type.kind == "Π" else "x"
            self.names[symbol] = word(self.new(wish), symbol)
        return self.names[symbol]

    def binder(self, symbol: Symbol) -> Phrase:
        return passed(symbol, self.variable(symbol))

    def head(self, symbol: Symbol) -> Phrase:
        if symbol.role == "local":
            return self.variable(symbol)
        if symbol.origin is None and symbol.role == "size":
            return word(self.size_name(symbol), symbol)
        if symbol.origin is None or symbol in self.program.inlined:
            raise Unsupported("it would have to name a `with`, a `where` or a pattern-matching λ")
        return word(self.place.spelling(symbol.origin) if isinstance(symbol.origin, Reflected) else symbol.name, symbol)

    def given(self, head: Symbol) -> int:
        is_declared = isinstance(head.origin, Reflected) and head.role != "constructor"
        return self.place.given(head.origin) if is_declared else 0

    def arguments(
        self, head: Symbol, parts: Sequence[Expr], show: Callable[[Expr], Phrase], shown: Callable[[Expr], bool]
    ) -> list[Phrase]:
        """`shown` says which of the hidden ones to write."""
        parameters = parameters_of(self.program, head)
        parameters += [Symbol("_", e.UNKNOWN)] * (len(parts) - len(parameters))
        pairs = list(zip(parameters, parts, strict=False))[self.given(head) :]
        return without_idle([passed(one, BLANK if one.hidden and not shown(x) else show(x)) for one, x in pairs])

    def term(self, term: Expr, *, explicit: bool = False) -> Phrase:
        """`explicit` writes the hidden arguments too."""

        def show(part: Expr) -> Phrase:
            return self.term(part, explicit=explicit)

        kind, parts = term.kind, term.parts
        if kind == "call":
            return (
                self._numeral(term)
                or self._record(term, show)
                or mixfix(
                    self.head(term.head),
                    self.arguments(term.head, parts, show, lambda part: explicit and not _is_fixed_level(part)),
                )
            )
        if kind == "λ":
            return function(
                [self.binder(term.head) if term.head in parts[0].free else passed(term.head, BLANK)], show(parts[0])
            )
        if kind == "Π":
            domain = show(term.head.type)
            if term.head.hidden or term.head in parts[0].free:
                domain = self.typed(term.head, domain)
            return loose(domain.within(LOOSE - 1), " → ", show(parts[0]))
        if kind == "Set":
            return apply(word("Set"), list(map(show, parts)))
        if kind in ("_", "dot", "literal"):
            return word(term.head) if kind == "literal" else BLANK
        return self._size(term)

    def typed(self, variable: Symbol, of_type: Phrase) -> Phrase:
        both = loose(self.variable(variable), " : ", of_type)
        return hidden(both, hiding_of(variable)) if variable.hidden else both.within(0)

    @staticmethod
    def _record(term: Expr, show: Callable[[Expr], Phrase]) -> Phrase | None:
        """A value of a record type whose constructor has no name."""
        if not term.calls("constructor") or term.head.name not in ("constructor", "recCon-NOT-PRINTED"):
            return None
        fields = zip(term.head.origin.owner.fields, term.parts, strict=False)
        return loose("record { ", " ; ".join([f"{field.short} = {show(part)}" for field, part in fields]), " }")

    @staticmethod
    def _numeral(term: Expr) -> Phrase | None:
        value = 0
        while term.kind == "call" and getattr(term.head.origin, "name", "").startswith("Agda.Builtin.Nat.Nat."):
            if not term.parts:
                return word(str(value)) if value and term.head.name == "zero" else None
            value, term = value + 1, term.parts[0]
        return None

    def _size(self, size: Expr) -> Phrase:
        library = self.place.library
        if size.kind == "Lim":
            self.names[size.head] = word(self.new("k"))
            return apply(library("Lim"), [BLANK, function([self.names[size.head]], self.term(size.parts[0]))])
        parts = list(map(self.term, size.parts))
        if size.kind in ("Z", "SMBTree", "lzero"):
            return library(size.kind)
        if size.kind == "suc":
            return reduce(lambda inner, _: apply(library("↑"), [inner]), range(size.head), parts[0])
        if size.kind == "max":
            return reduce(lambda right, left: apply(library("max"), [left, right]), reversed(parts))
        if size.kind == "→":
            return loose(parts[0], " → ", parts[1])
        if size.kind == "×":
            return reduce(lambda right, left: apply(library("Σ"), [left, function("_", right)]), reversed(parts))
        if size.kind not in _FORMULAS:
            raise Unsupported(f"{e.abridged(size)} cannot be written in Agda")
        return mixfix(library(_FORMULAS[size.kind]), parts)

    def patterns(self, head: Symbol, patterns: Sequence[Expr], used: Iterable[Symbol]) -> list[Phrase]:
        """For the left side of a clause. A hidden variable is bound only if it is `used`."""
        wanted, bound = set(used), set[Symbol]()

        def shown(pattern: Expr) -> bool:
            return pattern.calls("constructor") or pattern.head in wanted - bound

        def show(pattern: Expr) -> Phrase:
            if pattern.calls("constructor"):
                return self._record(pattern, show) or mixfix(
                    self.head(pattern.head), self.arguments(pattern.head, pattern.parts, show, shown)
                )
            if not pattern.calls("local") or pattern.parts or pattern.head in bound:
                return word(pattern.head) if pattern.kind == "literal" else BLANK
            bound.add(pattern.head)
            return self.variable(pattern.head)

        return self.arguments(head, patterns, show, shown)

    def pattern(self, pattern: Expr, used: Iterable[Symbol]) -> Phrase:
        return self.patterns(Symbol("_", e.UNKNOWN), [pattern], used)[0]

    def keep_given(self, head: Symbol, arguments: Sequence[Expr]) -> None:
        """The parameters of the modules around are in scope under their own names."""
        for parameter, argument in zip(parameters_of(self.program, head)[: self.given(head)], arguments, strict=False):
            if argument.calls("local"):
                self.names[argument.head] = word(parameter.name, argument.head)
                self.taken.add(parameter.name)
