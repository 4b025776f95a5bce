"""Calls that are passed to a combinator.

A combinator such as `∘` is unfolded. One such as `map` gets a guarded copy, which also hands its function a proof
that the argument is smaller than the container.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

from smbsmt.editor.rewriting.cases import is_variable, saturated_clauses
from smbsmt.editor.rewriting.parsing import INLINED
from smbsmt.editor.rewriting.phrases import Phrase, Unsupported, aligned, apply, function, loose, visible
from smbsmt.editor.rewriting.plan import Plan
from smbsmt.editor.rewriting.printing import TermPrinter, parameters_of
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.reduction import normal_type
from smbsmt.programs.sizes import Size, Sizes
from smbsmt.termination.argument import Argument

_MOST_UNFOLDED = 50  # combinators, each inside the one before


class Condition(NamedTuple):
    """The `inner` size of an `argument` of the `function` is below the `outer` size of the `container`.

    Each is a position: among the function's parameters, or the combinator's.
    """

    function: int
    argument: int
    inner: Size
    container: int
    outer: Size


class Guard(NamedTuple):
    combinator: Symbol
    conditions: tuple[Condition, ...]

    @property
    def functions(self) -> list[int]:
        return sorted({condition.function for condition in self.conditions})


class Guards:
    """Those that the analysis asks for. `is_call` tells the words whose calls need a proof."""

    def __init__(self, plan: Plan, is_call: Callable[[Phrase], bool]) -> None:
        self.plan, self.program, self.is_call = plan, plan.source.program, is_call
        self.all: list[Guard] = []
        self._placed: dict[int, Guard] = {}
        for argument in plan.arguments:
            made = {copy: guard for copy in argument.copies if (guard := self._guard(argument, copy)).conditions}
            self.all += made.values()
            bodies = [clause.body for one, clauses in argument.clauses.items() if one not in made for clause in clauses]
            self._placed |= {call.at: made[call.head] for body in bodies for call, _ in e.calls_in(body, made)}

    def _guard(self, argument: Argument, symbol: Symbol) -> Guard:
        copy, measure = argument.copies[symbol], argument.measures.get(symbol)
        parameters = parameters_of(self.program, copy.original)
        others = [position for position in range(len(parameters)) if position not in copy.fixed]
        positions = dict(zip(measure.parameters[len(copy.captured) :], others, strict=False)) if measure else {}
        conditions = []
        for part in e.subexpressions(*measure.components) if measure else ():
            if part.calls("size") and part.parts[0].head in positions:
                outer, container = argument.sizes[part.head], positions[part.parts[0].head]
                inside = Sizes(self.program).of_variables(outer, parameters[container].type)
                inside |= {size.data: size for size in outer.chain if size.data and size.kind == "height"}
                for position in [one for one, value in copy.fixed.items() if value.kind == "λ"]:
                    for index, domain in enumerate(self.domains(parameters[position])):
                        if not domain.hidden and (inner := inside.get(normal_type(self.program, domain.type).head)):
                            conditions.append(Condition(position, index, inner, container, outer))
        return Guard(copy.original, tuple(dict.fromkeys(conditions)))

    def domains(self, function: Symbol) -> list[Symbol]:
        return parameters_of(self.program, function)

    def shape(self, guard: Guard, position: int) -> tuple[int, int]:
        """How many visible arguments one of its functions takes, and how many proofs after them."""
        domains = self.domains(parameters_of(self.program, guard.combinator)[position])
        proofs = [one for one in guard.conditions if one.function == position]
        return len([one for one in domains if not one.hidden]), len(proofs)

    def written(self, combinator: Symbol) -> list[int]:
        """The positions of the arguments that a call of it shows."""
        parameters, given = parameters_of(self.program, combinator), self.plan.printer().given(combinator)
        return [position for position, one in enumerate(parameters) if position >= given and not one.hidden]

    def of(self, head: Phrase, arguments: Sequence[Phrase]) -> Guard | None:
        """The guard that this call needs."""
        symbol = self.plan.symbol(head) if self.all and arguments else None
        candidates = [guard for guard in self.all if guard.combinator is symbol]
        if symbol is None or not candidates:
            return None
        passing = {at for at, one in zip(self.written(symbol), visible(arguments), strict=False) if self._passes(one)}
        placed = self._placed.get(head.token.start) if head.token else None
        fitting = [guard for guard in candidates if passing.issuperset(guard.functions)]
        return placed if placed in fitting else next(iter(fitting), None)

    def _passes(self, argument: Phrase) -> bool:
        """Whether it is a function that makes a call which may depend on its own arguments."""
        argument = argument.bare
        if argument.kind not in ("λ", "cases"):
            return any(map(self.is_call, argument.walk()))
        words = {str(part) for part in argument.walk() if part.kind == "word"}
        bound = {token.text for token in argument.binders} or words
        calls = [part for part in argument.walk() if self.is_call(part.spine[0])]
        return any(str(one) in bound for call in calls for one in call.walk())

    def unfolded(self, phrase: Phrase, printer: TermPrinter, depth: int = 0) -> Phrase:
        """With no call passed to a combinator that has a single case. `printer` names the new variables."""
        head, arguments = phrase.spine
        if depth > _MOST_UNFOLDED:
            raise Unsupported("its calls pass through too many combinators")
        if head.kind == "λ" and arguments and len(head.parts[0].parts) == 1 and any(map(self.is_call, head.walk())):
            binding = Phrase("binding", (head.parts[0].parts[0], " = ", arguments[0].bare))
            body = apply(head.parts[1], arguments[1:])
            return self.unfolded(Phrase("let", ("let ", *aligned(binding), " in ", body)), printer, depth + 1)
        symbol = self.plan.symbol(head) if arguments and any(map(self.is_call, phrase.walk())) else None
        if symbol and (inlined := self._body(symbol, visible(arguments), printer)):
            return self.unfolded(inlined, printer, depth + 1)
        if symbol is None and (inlined := self._as_known(head, visible(arguments), printer)):
            return self.unfolded(inlined, printer, depth + 1)
        return phrase.mapped(lambda part: part if part.kind == "word" else self.unfolded(part, printer, depth))

    def _as_known(self, head: Phrase, arguments: list[Phrase], printer: TermPrinter) -> Phrase | None:
        known = INLINED.get(str(head).rpartition(".")[2])
        if known is None or any(one.bare.kind == "cases" for one in arguments):
            return None
        functions = known.order[:1] if known.flips else known.order[:-1]
        if not any(self._passes(one) for position, one in enumerate(arguments) if position in functions):
            return None
        missing = [printer.variable(Symbol("x", e.UNKNOWN)) for _ in known.order[len(arguments) :]]
        first, *rest = [[*arguments, *missing][position].bare for position in known.order]
        inner = rest if known.flips else [reduce(lambda value, one: apply(one, [value]), reversed(rest))]
        return function(missing, apply(first, [*inner, *arguments[len(known.order) :]]))

    def _body(self, combinator: Symbol, arguments: list[Phrase], outer: TermPrinter) -> Phrase | None:
        clauses = saturated_clauses(self.program, combinator) if combinator in self.program.clauses else []
        if len(clauses) != 1 or not all(map(is_variable, clauses[0].patterns)):
            return None
        written = self.plan.source.written.get(combinator)
        if self.plan.source.is_recursive(combinator) or (written and written.parent):
            return None
        parameters, patterns = parameters_of(self.program, combinator), clauses[0].patterns
        positions = [position for position in self.written(combinator) if position < len(patterns)]
        given = dict(zip(positions, arguments, strict=False))
        functions = [one for at, one in given.items() if self.domains(parameters[at]) and self._passes(one)]
        if not functions or any(one.bare.kind == "cases" and self._is_applied(clauses[0].body) for one in functions):
            return None
        printer = self.plan.printer()
        printer.taken = outer.taken
        printer.avoid(clauses[0].body)
        printer.keep_given(combinator, patterns)
        printer.names |= {patterns[position].head: one.bare for position, one in given.items()}
        missing = [printer.variable(patterns[position].head) for position in positions[len(given) :]]
        return apply(function(missing, printer.term(clauses[0].body)), arguments[len(positions) :])

    def _is_applied(self, body: Expr) -> bool:
        """Agda cannot infer the type of a pattern-matching λ that is applied."""
        return body.calls("local")


def opened(phrase: Phrase, count: int, printer: TermPrinter) -> tuple[list[Phrase], Phrase]:
    """The first binders of a function, new ones where it shows none, and what is under them."""
    binders: list[Phrase] = []
    while len(visible(binders)) < count:
        if phrase.bare.kind == "λ" and phrase.bare.parts[0].parts:
            (first, *rest), body = phrase.bare.parts[0].parts, phrase.bare.parts[1]
            names = [one for one in first.walk() if one.token and one.token.target == one.token.start]
            is_typed = first.bare.kind == "other" and ":" in first.bare.pieces
            binders += names if is_typed and first.kind == "brackets" else [first]
            phrase = function(rest, body)
        else:
            binders.append(printer.variable(Symbol("x", e.UNKNOWN)))
            phrase = apply(phrase, binders[-1:])
    return binders, phrase


def with_pattern(case: Phrase, names: Sequence[str]) -> Phrase:
    """A case of a pattern-matching λ, with more variables on its left."""
    if case.kind != "binding":
        return case
    left, right = case.parts
    return case.with_parts([loose(left, *[f" {name}" for name in names]), right])
