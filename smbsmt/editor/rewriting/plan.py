"""What all the parts of one draft share: the analysis, the names, the holes, and the choices made so far."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from smbsmt.base.walks import reachable
from smbsmt.editor.reflection.listing import Passage, Written
from smbsmt.editor.reflection.lowering import Lowering
from smbsmt.editor.reflection.reading import Reflection
from smbsmt.editor.rewriting.branches import Branch, branches
from smbsmt.editor.rewriting.naming import PlaceNames, stem, words_of
from smbsmt.editor.rewriting.parsing import PhraseParser
from smbsmt.editor.rewriting.phrases import ATOM, LOOSE, Phrase, Unsupported, flowing, hole_mark, visible
from smbsmt.editor.rewriting.printing import TermPrinter, parameters_of
from smbsmt.editor.rewriting.signatures import Telescope
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Ensures
from smbsmt.programs.reduction import signature
from smbsmt.termination.argument import Argument
from smbsmt.termination.copies import Copy

SHORT_PROOF = 32  # characters


class Gap(NamedTuple):
    """A proof that the draft needs. If it cannot be had, the first of the `remedies` that is new is chosen."""

    about: str
    facts: Sequence[str]
    remedies: Sequence[Hashable]


class GapProof(NamedTuple):
    goal: str
    text: str


@dataclass(eq=False)
class Member:
    """A function that gets a worker. `measure` and `bounds` are over its `parameters`, the last over `result` too."""

    written: Written
    symbol: Symbol
    name: str
    arity: int  # the visible arguments before the proof of accessibility
    parameters: Sequence[Symbol]
    type: Expr  # of the result
    result: Symbol
    measure: list[Expr]
    bounds: list[Expr]
    group: list[Member] = field(default_factory=list)

    @property
    def claim(self) -> Expr:
        return self.bounds[0] if len(self.bounds) == 1 else Expr("×", None, self.bounds)

    def library_name(self, name: str) -> str:
        """`Acc`, `acc`, `fuel` or `unfold`, for its kind of measure."""
        return f"{name}ₗ" if len(self.measure) > 1 else name


class Source:
    """The functions of a file, both as they are written and as they are elaborated."""

    def __init__(self, found: Reflection, lowering: Lowering, arguments: Sequence[Argument]) -> None:
        self.found, self.program = found, lowering.program.copy()
        self.program.clauses |= {size: argument.clauses[size] for argument in arguments for size in argument.sizes}
        self.arguments = arguments
        self.parser = PhraseParser(found)
        self.symbols = {written: lowering.symbols[one] for written, one in found.reflected.items()}
        self.written = {symbol: written for written, symbol in self.symbols.items()}
        self.by_full_name = {one.name: symbol for one, symbol in lowering.symbols.items()}
        self._branches: dict[Written, list[Branch]] = {}

    def branches(self, function: Written) -> list[Branch]:
        if function not in self._branches:
            self._branches[function] = branches(self.parser, function.clauses)
        return self._branches[function]

    def position(self, function: Written, root: Branch) -> int:
        """That of a clause among the elaborated ones."""
        return [one for one in self.branches(function) if not one.is_absurd].index(root)

    def declaration(self, phrase: Phrase) -> Written | None:
        return self.found.listing.declared.get(phrase.token.target or -1) if phrase.token else None

    def locals_of(self, clause: Passage) -> list[Written]:
        return [one for one in self.found.listing.functions if one.signature.scope is clause]

    def tokens_in(self, passages: Iterable[Passage]) -> set[str]:
        return {
            word for one in passages for part in one.walk() for token in part.tokens for word in words_of(token.text)
        }

    def has_limit(self, size: Symbol) -> bool:
        return any(part.kind == "Lim" for part in e.subexpressions(*[one.body for one in self.program.clauses[size]]))

    @cached_property
    def has_large_limits(self) -> bool:
        """Whether a limit may be over a type of any level, so that the library has to be opened at all of them."""
        types = [size.type.head.type.head.type for one in self.arguments for size in one.sizes if self.has_limit(size)]
        return any(e.result_of(of_type).parts for of_type in types)

    def is_recursive(self, function: Symbol) -> bool:
        return function in self.reached_from(function)

    def reached_from(self, function: Symbol) -> list[Symbol]:
        return reachable(self._calls, self._calls.get(function, []))

    @cached_property
    def _calls(self) -> dict[Symbol, list[Symbol]]:
        return {one: e.declared_in(*[each.body for each in clauses]) for one, clauses in self.program.clauses.items()}

    def leading(self, function: Written) -> int:
        """How many of its elaborated arguments come from the modules or the clause around it."""
        if function in self.found.module_parameters:
            return self.found.module_parameters[function]
        parent, clause = function.parent, function.signature.scope
        for root in self.branches(parent) if parent and parent in self.symbols else ():
            if parent and root.passage is clause and not root.inline and not root.rewrites:
                return len(self.program.clauses[self.symbols[parent]][self.position(parent, root)].variables)
        parameters = parameters_of(self.program, self.symbols[function])
        slots = Telescope(self.parser, function).slots if function.signature.kind == "signature" else []
        shown = [position for position, one in enumerate(parameters) if not one.hidden]
        own = [position for position, slot in enumerate(slots) if not slot.is_hidden]
        return shown[-len(own)] - own[0] if own else len(parameters) - len(slots)


@dataclass
class Plan:
    """`block` is what Agda checks together, and `arguments` say why its groups terminate.

    `workers` are those of the blocks that are rewritten already, and
    `provided` names the sizes and lemmas that they have left in scope. With `proofs`, the draft has no holes.
    """

    source: Source
    block: Sequence[Written]
    names: PlaceNames
    arguments: Sequence[Argument]
    workers: dict[Symbol, Member]
    provided: dict[Hashable, str]
    choices: frozenset[Hashable] = frozenset()
    proofs: Sequence[GapProof] = ()
    gaps: list[Gap] = field(default_factory=list, init=False)
    sizes: dict[Symbol, str] = field(default_factory=dict, init=False)  # those that it needs, and defines

    def gap(self, about: str, facts: Sequence[str], remedies: Sequence[Hashable] = ()) -> Phrase:
        self.gaps.append(Gap(about, tuple(facts), tuple(remedies)))
        text = self.proofs[len(self.gaps) - 1].text if self.proofs else hole_mark(len(self.gaps) - 1)
        return Phrase("other", (flowing(text) if len(text) > SHORT_PROOF else text,), LOOSE if " " in text else ATOM)

    def size_name(self, size: Symbol) -> str:
        if size not in self.provided and size not in self.sizes:
            name = stem(size.name)
            self.sizes[size] = self.names.fresh(size, name, f"{name}-{stem(size.type.head.type.head.name)}")
        return self.provided.get(size) or self.sizes[size]

    def printer(self, taken: Iterable[str] = ()) -> TermPrinter:
        return TermPrinter(self.source.program, self.names, self.size_name, taken)

    def stated_bounds(self) -> Iterator[tuple[Symbol, Ensures, dict[Symbol, Copy]]]:
        """Those that it needs, and those of a later function that needs a bound on one of its own."""
        own = {one for argument in self.arguments for one in argument.functions}
        for argument in (*self.arguments, *[one for one in self.source.arguments if not own.isdisjoint(one.bounds)]):
            yield from [(one, bound, argument.copies) for one, bounds in argument.bounds.items() for bound in bounds]

    @cached_property
    def members(self) -> dict[Written, Member]:
        return {member.written: member for argument in self.arguments for member in self._group(argument)}

    def symbol(self, phrase: Phrase) -> Symbol | None:
        """The function that a word stands for. An imported one may have been renamed."""
        if written := self.source.declaration(phrase):
            return self.source.symbols.get(written)
        if phrase.token is None or not phrase.token.aspects.isdisjoint(("bound", "inductiveconstructor", "symbol")):
            return phrase.symbol
        return next(filter(None, map(self.source.by_full_name.get, self.names.full_names(str(phrase)))), None)

    def member(self, phrase: Phrase) -> Member | None:
        written = self.source.declaration(phrase)
        return self.members.get(written) if written else None

    def _group(self, argument: Argument) -> list[Member]:
        """A local function makes do with the proof of the clause around it, unless that has failed, or it recurses
        or has a bound."""
        written = [self.source.written[one] for one in argument.functions if one in self.source.written]
        uses = {one: used for one, used in self.source.found.listing.uses.items() if one.parent in written}
        wanted = {*self.choices, *[self.source.written.get(one) for one, _, _ in self.stated_bounds()]}
        chosen = [one for one in written if one not in uses or one in wanted or one in reachable(uses, uses[one])]
        if not all(argument.measures.get(self.source.symbols[one]) for one in chosen):
            raise Unsupported("its proof has no measure that could be written down")
        group = [self._member(one, argument) for one in chosen]
        length = max([len(member.measure) for member in group])
        rows = [[*member.measure, *[e.Z] * (length - len(member.measure))] for member in group]
        # A rank that all of them share was there for functions that get no worker.
        columns = [one for one in zip(*rows, strict=True) if any(x.free or e.key(x) != e.key(one[0]) for x in one)]
        if not columns:
            raise Unsupported("its proof has no measure that could be written down")
        for position, member in enumerate(group):
            member.measure, member.group = [column[position] for column in columns], group
        return group

    def _member(self, function: Written, argument: Argument) -> Member:
        symbol = self.source.symbols[function]
        measure, result = argument.measures[symbol], Symbol("r", e.UNKNOWN)
        parameters, of_type = signature(self.source.program, symbol)
        values = list(map(e.call, parameters))
        components = measure.of(values)
        stated = [bound.of(values, e.call(result)) for one, bound, _ in self.stated_bounds() if one is symbol]
        bounds = list({e.key(bound): bound for bound in stated}.values())
        own = [one for one in parameters[self.source.leading(function) :] if not one.hidden]
        measured = [count for count, one in enumerate(own, 1) if bounds or any(one in x.free for x in components)]
        matched = [len(visible(one.left.spine[1])) for one in self.source.branches(function) if one.left]
        name = self.names.fresh(function, f"{stem(function.token.text)}′")
        return Member(function, symbol, name, max(measured + matched), parameters, of_type, result, components, bounds)
