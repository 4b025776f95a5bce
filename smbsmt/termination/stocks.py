"""The sizes from which a measure may be made, as stocks that are tried in turn, the plainest first."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.reduction import is_type, signature
from smbsmt.programs.sizes import PLAIN, Size, Weights
from smbsmt.termination.knowledge import Knowledge
from smbsmt.termination.measures import Parameters, RecursiveCall

_MOST_CONTENTS = 6  # for one parameter
_MOST_TAGS = 30
_HIGHEST_OFFSET = 5
_HEAVIEST = 9


class Stock(NamedTuple):
    """`top` is the highest offset, and `infers` says whether bounds on results may be inferred."""

    sizes: dict[Symbol, list[Expr]]
    top: int
    infers: bool


class Stocks:
    """`own` are the program's own size functions.

    A group that `casts` values along an equality of types gets no overall height: under univalence a cast changes it.
    """

    def __init__(
        self, knowledge: Knowledge, own: Sequence[Size], parameters: Parameters, calls: Sequence[RecursiveCall]
    ) -> None:
        self.sizes, self.own, self.parameters, self.calls = knowledge.sizes, own, parameters, calls
        types = [one.type for function in knowledge.group for one in signature(knowledge.program, function)[0]]
        self.casts = any([part.kind == "Set" for one in types if one.calls("data") for part in one.parts])
        self._applied: dict[tuple[Size, Symbol], Expr] = {}
        self._patterns: dict[Symbol, list[Expr]] = {one: [] for each in parameters.values() for one in each}
        for call in calls:
            for parameter, pattern in zip(parameters[call.caller], call.estimate.branch.arguments, strict=True):
                self._patterns[parameter] += [pattern] * pattern.calls("constructor")

    def __iter__(self) -> Iterator[Stock]:
        yield Stock(self._each(self._outermost), 0, False)
        yield Stock(self._each(self._plain), 0, True)
        yield Stock(self._each(self._plain), _HIGHEST_OFFSET, True)
        yield Stock(finest := self.finest(), _HIGHEST_OFFSET, True)
        for weights in dict.fromkeys([Weights(2), self._fitted_weights(), Weights(3)]):
            # A weight of n leaves room for the offsets of n sizes that change places.
            if weights != PLAIN and weights.each <= max(1, *map(len, finest.values())):
                yield Stock(self.finest(weights), _HIGHEST_OFFSET, True)

        if len(self.parameters) > 1:
            yield Stock(self._each(lambda parameter: [*self._plain(parameter), *self._tags(parameter)]), 0, True)
        if self.sizes.program.parameters:
            yield Stock(self._each(lambda parameter: [*self._plain(parameter), *self._overall(parameter)]), 1, True)

    def for_size_change(self) -> Iterator[dict[Symbol, list[Expr]]]:
        yield self._each(self._outermost)
        finest, overall = self.finest(), self._each(self._overall)
        yield {function: finest[function] + overall[function] for function in finest}

    def _tags(self, parameter: Symbol) -> list[Size]:
        """Two functions may hand a value back and forth, each for the constructors that it does not treat."""
        matched = {self.sizes.owner[pattern.head] for each in self._patterns.values() for pattern in each}
        own = [
            one for data in self._types(parameter) if data in matched for one in self.sizes.program.constructors[data]
        ]
        return [self.sizes.component(constructor, 0, None) for constructor in own[:_MOST_TAGS]]

    def _overall(self, parameter: Symbol) -> list[Size]:
        return [] if self.casts or is_type(self.sizes.program, parameter) else [self.sizes.nesting]

    def shown(self) -> dict[Symbol, list[Expr]]:
        """The candidates that a failure is explained by: one for each parameter that is written."""
        return self._each(lambda parameter: [] if parameter.hidden else self._plain(parameter)[:1])

    def finest(self, weights: Weights = PLAIN) -> dict[Symbol, list[Expr]]:
        components = self._components()

        def sizes(parameter: Symbol) -> list[Size]:
            types = self._types(parameter)
            found = [*self._plain(parameter), *[size for size in components if size.data in types]]
            return found + self.sizes.candidates(parameter.type, weights)[:_MOST_CONTENTS]

        return self._each(sizes)

    def _each(self, sizes_of: Callable[[Symbol], list[Size]]) -> dict[Symbol, list[Expr]]:
        """The first size of each parameter comes first, so that a measure keeps to those when it can."""
        found = {}
        for function, parameters in self.parameters.items():
            each = [(one, list(dict.fromkeys(sizes_of(one)))) for one in parameters]
            ranked = [(one.hidden, rank, size, one) for one, sizes in each for rank, size in enumerate(sizes)]
            ranked.sort(key=lambda row: row[:2])
            found[function] = [self._applied.setdefault((size, one), size.of(e.call(one))) for *_, size, one in ranked]
        return found

    def _types(self, parameter: Symbol) -> list[Symbol]:
        """The patterns may show a type that the signature only computes."""
        types = [self.sizes.data_of(parameter.type), *[self.sizes.owner[one.head] for one in self._patterns[parameter]]]
        return list(dict.fromkeys(filter(None, types)))

    def _plain(self, parameter: Symbol) -> list[Size]:
        found = self.sizes.candidates(parameter.type, own=self.own)[:_MOST_CONTENTS]
        return found + [self.sizes.height(data) for data in self._types(parameter) if self.sizes.is_recursive(data)]

    def _outermost(self, parameter: Symbol) -> list[Size]:
        found = [size for size in self._plain(parameter) if not size.depth]
        return [size for size in found if size.chain[-1] in self.own] or found

    def _components(self) -> list[Size]:
        """The fields of constructors that are taken apart and built again, and which constructor a value has."""
        passed = [part for call in self.calls for part in call.estimate.branch.focus.parts]
        built = {part.head for part in e.subexpressions(*passed) if part.calls("constructor")}
        sizes = self.sizes

        def inside(pattern: Expr) -> list[Size]:
            found = []
            for position, part in enumerate(pattern.parts if pattern.head in built else ()):
                if part.calls("constructor"):
                    data = sizes.owner[part.head]
                    inner = [sizes.height(data)] * sizes.is_recursive(data) + inside(part)
                else:
                    inner = sizes.candidates(e.type_of(part))[:2]
                found += [sizes.component(pattern.head, position, size) for size in inner]
            return found

        patterns = [pattern for each in self._patterns.values() for pattern in each]
        changed = [
            one for one in patterns if any([sizes.owner[new] is sizes.owner[one.head] for new in built - {one.head}])
        ]
        tags = [sizes.component(pattern.head, 0, None) for pattern in changed]
        return list(dict.fromkeys([*[size for pattern in patterns for size in inside(pattern)], *tags]))

    def _fitted_weights(self) -> Weights:
        """Makes a constructor heavier than what it is rewritten to, as in `f (a ⇒ b) = f (¬ a ∨ b)`."""
        weights: dict[Symbol, int] = {}

        def depths(expr: Expr) -> dict[object, int]:
            if not expr.calls("constructor"):
                return {expr.head: 0}
            found: dict[object, int] = {None: 0}
            for part in expr.parts:
                found |= {end: depth for end, depth in depths(part).items() if depth >= found.get(end, 0)}
            return {end: depth + weights.get(expr.head, int(bool(expr.parts))) for end, depth in found.items()}

        pairs = [
            (pattern, argument)
            for call in self.calls
            for pattern in call.estimate.branch.arguments
            for argument in call.estimate.branch.focus.parts
            if pattern.calls("constructor") and argument.calls("constructor") and argument.free <= pattern.free
            if self.sizes.owner[pattern.head] is self.sizes.owner[argument.head] and pattern.head is not argument.head
        ]
        for pattern, argument in pairs * _HEAVIEST:
            room = depths(pattern)
            lacking = max([depth + 1 - room[end] for end, depth in depths(argument).items() if end in room])
            if lacking > 0:
                weights[pattern.head] = min(_HEAVIEST, weights.get(pattern.head, int(bool(pattern.parts))) + lacking)
        return Weights(1, tuple([(one, weights[one]) for one in self.sizes.owner if one in weights]))
