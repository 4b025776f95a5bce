"""Drafts to terms, and the entry points that take a syntax tree all the way."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any, TypeVar

from smbsmt.base.capacity import deep
from smbsmt.errors import InputError, SortError
from smbsmt.language import drafts as d
from smbsmt.language.drafts import Binder, Binding, Draft, Hole, Known, Symbol
from smbsmt.language.environment import Definition, Environment
from smbsmt.language.inference import Inference, Names, draft_telescope, standing_for, telescope
from smbsmt.language.parser import Syntax
from smbsmt.language.remarks import remarks_on
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import result_sort
from smbsmt.terms.node import Node, free_variables, fresh_name

_Read = TypeVar("_Read")


class Builder:
    """Builds the drafts of one inference. No bound variable takes a name that is in scope."""

    def __init__(self, inference: Inference) -> None:
        self.source = inference.scope.source
        self.free = dict.fromkeys(inference.free.values())
        self.taken = {*inference.free, *inference.scope.symbols}
        self.bound_names = inference.bound_names
        self.reserved = inference.scope.reserved
        self.typing: list[Symbol] = []

    def build(self, draft: Any) -> Any:
        kind = type(draft)
        if kind is Symbol:
            return draft.variable or self.free_variable(draft)
        if kind is Known:
            return draft.node
        if kind is Hole:
            return self.build(draft.value or self.fill(draft))
        if kind is Binder:
            return self.bind(draft.symbol)
        if kind is not Draft and kind is not Binding:
            return draft
        parts = [self.build(part) for part in draft.parts]
        if kind is Binding:
            for part in draft.parts:
                if type(part) is Binder:
                    self.taken.discard(part.symbol.variable.name)  # type: ignore[union-attr]
                    part.symbol.variable = None
        try:
            return draft.build(*parts)
        except InputError as error:
            raise self.source.error(error.message, draft.at, type(error)) from None

    def build_all(self, drafts: Sequence[Draft]) -> list[Any]:
        for symbol in self.free:
            self.build(symbol)  # first, so that no free variable's type can catch a bound one
        return [self.build(draft) for draft in drafts]

    def build_claim(self, draft: Draft) -> s.Formula:
        """A free index that a definition has dropped still inhabits its code, so it is bound around the claim."""
        formula = s.as_formula(self.build_all([draft])[0])
        lost = [one.variable for one in self.free if one.variable and one.variable not in formula.free]
        indices = [variable for variable in lost if _gives_an_index(variable)]
        bound = [variable for variable in free_variables(*indices) if variable in lost]
        return s.forall(bound, formula, [True] * len(bound))

    def sort_of(self, symbol: Symbol) -> s.Sort:
        self.typing.append(symbol)
        sort = self.build(symbol.type)
        self.typing.pop()
        if not isinstance(sort, s.Sort):
            raise self.source.error("a variable cannot stand for a formula or a type", symbol.at, SortError)
        return sort

    def bind(self, symbol: Symbol) -> s.Var:
        sort = self.sort_of(symbol)
        symbol.variable = s.Var(fresh_name(symbol.name, self.taken), sort)
        self.taken.add(symbol.variable.name)
        return symbol.variable

    def free_variable(self, symbol: Symbol) -> s.Var:
        if symbol not in self.free:
            owner = self.typing[0] if self.typing else symbol
            message = (
                f"the type of {owner.name} would mention {symbol.name}, which is not in scope there: "
                f"expected {owner.name} to be bound with its type, as in ∀ {{{owner.name} : …}} →"
            )
            raise self.source.error(message, owner.at, SortError)
        symbol.variable = s.Var(symbol.name, self.sort_of(symbol))
        return symbol.variable

    def fill(self, hole: Hole) -> Draft:
        if hole.default == d.NO_DEFAULT:
            raise self.source.error("expected a term: what belongs here cannot be inferred", hole.at, SortError)
        if hole.default == d.ANY_CODE:
            while (name := fresh_name("c", self.taken | self.bound_names)) in self.reserved:
                self.taken.add(name)
            self.taken.add(name)
            hole.value = Known(s.Var(name, s.CODE))
        elif hole.default == d.ANY_INDEX:
            hole.value = Draft(s.El, (Hole(d.ANY_CODE, hole.at),), hole.at)
        else:
            hole.value = d.NAT if hole.default == d.A_NATURAL else d.SIZE
        return hole.value


def _gives_an_index(variable: s.Var) -> bool:
    return type(result_sort(variable)) is s.El


def _bind_dependents(draft: Draft, inference: Inference) -> Draft:
    """In `∀ {c} → Lim c f ≤ t` the free `f` needs `c`, so it is bound straight after it."""
    if draft.build is not telescope:
        return draft
    items = draft.parts[1:]
    leading = {item.symbol for item in items if type(item) is Binder}
    if not leading:
        return draft
    needs = {symbol: d.mentioned(symbol.type) for symbol in inference.free.values()}
    waiting = sorted([symbol for symbol in needs if needs[symbol] & leading], key=lambda one: len(needs[one]))
    arranged = []
    for item in items:
        arranged.append(item)
        if type(item) is Binder:
            leading.discard(item.symbol)
            for symbol in [symbol for symbol in waiting if not needs[symbol] & leading]:
                waiting.remove(symbol)
                del inference.free[symbol.name]
                arranged.append(Binder(symbol))
    return draft_telescope(arranged, draft.at)


def _adopt_code(drafts: Sequence[Draft], inference: Inference) -> None:
    """In `El c → (∀ k → f k < t) → …` nothing says where `k` is from, and nothing else uses `c`: it is from `c`."""
    open_codes, indexed, seen, pending = [], set(), set(), list(drafts)
    while pending:
        draft = d.resolve(pending.pop())
        if draft not in seen:
            seen.add(draft)
            pending += (
                [draft.type] if type(draft) is Symbol else [part for part in draft.parts if isinstance(part, Draft)]
            )
            if type(draft) is Hole and draft.default in (d.ANY_CODE, d.ANY_INDEX):
                open_codes.append(draft)
            elif draft.build is s.El:
                indexed.add(d.resolve(draft.parts[0]))
    unused = inference.claimed_codes - indexed
    if len(open_codes) == len(unused) == 1:
        hole, code = open_codes[0], unused.pop()
        hole.value = code if hole.default == d.ANY_CODE else Draft(s.El, (code,), hole.at)


def _sizes_first(
    read: Callable[[Inference], _Read], scope: Environment, *, generalise: bool = True
) -> tuple[Inference, _Read]:
    """What can be read as being about sizes is about sizes."""
    inference = Inference(scope, generalise=generalise)
    try:
        return inference, read(inference)
    except SortError:
        if not inference.met_natural:
            raise
    inference = Inference(scope, generalise=generalise, overloaded=True)
    return inference, read(inference)


def _infer(trees: Sequence[Syntax], scope: Environment, expected: Draft | None) -> tuple[Builder, list[Draft]]:
    inference, drafts = _sizes_first(
        lambda own: [own.check(tree, {}, expected or Hole(d.A_SIZE, tree.at)) for tree in trees], scope
    )
    if inference.claimed_codes:
        _adopt_code(drafts, inference)
    inference.settle_zero()
    scope.remarks = remarks_on(inference)
    if len(drafts) == 1:
        drafts = [_bind_dependents(drafts[0], inference)]
    return Builder(inference), drafts


@deep
def elaborate_together(trees: Sequence[Syntax], scope: Environment, expected: Draft | None = None) -> list[Any]:
    """The terms or formulas of trees that share their free variables. With no type `expected`, either will do."""
    builder, drafts = _infer(trees, scope, expected)
    nodes = builder.build_all(drafts)
    if expected is d.CLAIM:
        mentioned = frozenset().union(*[node.free for node in nodes])
        for symbol in builder.free:
            # There is no one claim to bind it around, and to lose it would let its code be empty.
            if symbol.variable and symbol.variable not in mentioned and _gives_an_index(symbol.variable):
                message = f"{symbol.name} occurs only where it has no effect: expected it to be bound with ∀"
                raise scope.source.error(message, symbol.at)
    return nodes


def elaborate(tree: Syntax, scope: Environment, expected: Draft | None = None) -> Any:
    return elaborate_together([tree], scope, expected)[0]


@deep
def elaborate_formula(tree: Syntax, scope: Environment) -> s.Formula:
    """A claim that holds for all values of its free variables."""
    builder, (draft,) = _infer([tree], scope, d.CLAIM)
    return builder.build_claim(draft)


@deep
def elaborate_symbol(name: str, tree: Syntax, scope: Environment) -> Symbol:
    """A postulated symbol. Its type may mention other postulates."""
    inference = Inference(scope, generalise=False)
    symbol = Symbol(name, inference.type(tree, {}), tree.at)
    scope.symbols |= {code.name: code for code in _name_open_codes(symbol, scope)}
    refuse_guesses(d.guesses(symbol), scope)
    symbol.variable = s.Var(name, Builder(inference).sort_of(symbol))
    return symbol


def _name_open_codes(of_type: Draft, scope: Environment) -> list[Symbol]:
    """Fills each `El _` of a declared type with a new code, whose name the text does not have."""
    holes = [hole for hole in d.guesses(of_type) if hole.default == d.ANY_CODE and not scope.is_agda]
    taken = {*re.findall(r"c\d*", scope.source.text), *scope.symbols} if holes else set()
    codes = []
    for hole in sorted(holes, key=lambda hole: hole.at):
        hole.value = code = Symbol(fresh_name("c", taken), d.CODE, hole.at, implicit=True)
        code.variable = s.Var(code.name, s.CODE)
        taken.add(code.name)
        codes.append(code)
    return codes


def refuse_guesses(holes: Iterable[Hole], scope: Environment) -> None:
    """A code that is made up for a declaration would be another at each use, or be mistaken for a variable."""
    if places := [hole.at for hole in holes if scope.is_agda or hole.default != d.ANY_SIZE]:
        left_out = "it leaves out a type or a code, which Agda may take from elsewhere: expected it written out"
        message = left_out if scope.is_agda else "expected a code: this one cannot be inferred"
        raise scope.source.error(message, min(places), SortError)


@deep
def elaborate_definition(
    written_type: Syntax, parameters: list[Syntax], body: Syntax, scope: Environment
) -> Definition:
    """Checks a definition once on variables, so that its faults show here and not where it is used."""

    def read(inference: Inference) -> Draft:
        of_type = inference.type(written_type, {})
        symbols, result = d.signature(of_type)
        explicit = [symbol for symbol in symbols if not symbol.implicit]
        if len(parameters) > len(explicit):
            raise inference.error(f"expected at most {len(explicit)} parameter(s)", parameters[len(explicit)])
        for position, parameter in enumerate(parameters):
            if parameter.text in {earlier.text for earlier in parameters[:position]} - {"", "_"}:
                raise inference.error(f"{parameter.text} is a parameter twice: expected a new name", parameter)
        names: Names = {parameter.text: symbol for parameter, symbol in zip(parameters, explicit, strict=False)}
        draft = inference.check(body, names, result, [standing_for(one) for one in explicit[len(parameters) :]])
        codes = _name_open_codes(of_type, scope)
        refuse_guesses(d.guesses(draft) | d.guesses(of_type), scope)
        return d.function_type(codes, of_type, written_type.at) if codes else of_type

    _, of_type = _sizes_first(read, scope, generalise=False)
    return Definition(of_type, tuple([parameter.text for parameter in parameters]), body)


@deep
def declare_variables(scope: Environment, variables: Iterable[s.Var]) -> None:
    """Lets text refer, by name, to variables that are already built."""
    symbols: dict[Node, Symbol] = {}

    def as_draft(node: Node) -> Draft:
        if isinstance(node, s.Var):
            if node not in symbols:
                symbols[node] = Symbol(node.name, as_draft(node.sort), 0)
            return symbols[node]
        if isinstance(node, s.Pi):
            parameters: list[Any] = [as_draft(parameter) for parameter in node.parameters]
            return d.function_type(parameters, as_draft(node.result), 0)
        if isinstance(node, s.El):
            return Draft(s.El, (as_draft(node.code),))
        if isinstance(node, s.Apply):
            return Draft(d.application, [as_draft(child) for child in node.children])
        return d.CONSTANTS.get(node) or Known(node)

    for variable in variables:
        as_draft(variable)
        for needed in variable.free:
            symbols[needed].variable = needed
            scope.symbols[needed.name] = symbols[needed]
