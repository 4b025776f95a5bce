"""Terms whose types are still being inferred, and their unification."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node


class Draft:
    """A term, formula or type to be built as `build(*parts)`. `at` is its offset in the source."""

    __slots__ = ("at", "build", "parts")

    def __init__(self, build: Callable[..., Any], parts: Sequence[Any] = (), at: int = 0) -> None:
        self.build = build
        self.parts = parts
        self.at = at


class Known(Draft):
    """A node that is already built."""

    __slots__ = ("node",)

    def __init__(self, node: Node) -> None:
        super().__init__(Known)
        self.node = node


class Symbol(Draft):
    """A variable. `variable` is set while it is in scope during building."""

    __slots__ = ("implicit", "name", "type", "variable")

    def __init__(self, name: str, of_type: Draft, at: int, *, implicit: bool = False) -> None:
        super().__init__(Symbol, (), at)
        self.name = name
        self.type = of_type
        self.implicit = implicit
        self.variable: s.Var | None = None


# What a hole becomes if nothing fills it. Where two holes meet, the larger wins.
ANY_SIZE, ANY_INDEX, A_NATURAL, A_SIZE, ANY_CODE, NO_DEFAULT = range(6)


class Hole(Draft):
    __slots__ = ("default", "value")

    def __init__(self, default: int, at: int) -> None:
        super().__init__(Hole, (), at)
        self.default = default
        self.value: Draft | None = None


class Binding(Draft):
    """A draft whose `Binder` parts are in scope for the parts after them."""

    __slots__ = ()


class Binder(Draft):
    __slots__ = ("symbol",)

    def __init__(self, symbol: Symbol) -> None:
        super().__init__(Binder, (symbol.type,), symbol.at)
        self.symbol = symbol


SIZE = Known(s.SIZE)
CODE = Known(s.CODE)
NAT_CODE = Known(s.NAT_CODE)
NAT = Draft(s.El, (NAT_CODE,))
CLAIM = Known(s.FALSE)  # stands for `Set`, the type of formulas
CONSTANTS: dict[Node, Draft] = {s.SIZE: SIZE, s.CODE: CODE, s.NAT_CODE: NAT_CODE, s.NAT: NAT}


def application(function: s.Var, *arguments: s.Term) -> s.Term:
    return s.Apply(function, arguments)


def function_sort(*parts: Any) -> s.Sort:
    return s.Pi(parts[:-1], parts[-1])


def function_type(parameters: Sequence[Symbol], result: Draft, at: int) -> Draft:
    result = resolve(result)
    rest = result.parts if result.build is function_sort else (result,)
    return Binding(function_sort, (*[Binder(symbol) for symbol in parameters], *rest), at)


def signature(of_type: Draft) -> tuple[list[Symbol], Draft]:
    """The parameters and the result of a type."""
    of_type = resolve(of_type)
    if of_type.build is not function_sort:
        return [], of_type
    return [binder.symbol for binder in of_type.parts[:-1]], of_type.parts[-1]


def resolve(draft: Draft) -> Draft:
    while type(draft) is Hole and draft.value is not None:
        draft = draft.value
    return draft


def mentioned(draft: Draft) -> set[Draft]:
    """The symbols and open holes in a draft, and in the types of those symbols."""
    seen, stack = set(), [draft]
    while stack:
        draft = resolve(stack.pop())
        if draft not in seen:
            seen.add(draft)
            stack += [part for part in draft.parts if isinstance(part, Draft)]
            if type(draft) is Symbol:
                stack.append(draft.type)
    return {draft for draft in seen if type(draft) is Symbol or type(draft) is Hole}


def guesses(draft: Draft) -> set[Hole]:
    """The types and codes in a draft that nothing in it fixes."""
    return {one for one in mentioned(draft) if type(one) is Hole and one.default in (ANY_SIZE, ANY_INDEX, ANY_CODE)}


def replace(draft: Draft, values: Mapping[Draft, Draft]) -> Draft:
    draft = resolve(draft)
    if draft in values:
        return values[draft]
    if not draft.parts or type(draft) is Binder:
        return draft
    parts = [replace(part, values) if isinstance(part, Draft) else part for part in draft.parts]
    if draft.build is application and not (type(parts[0]) is Symbol and signature(parts[0].type)[0]):
        return Hole(NO_DEFAULT, draft.at)  # a definition was given a λ here, which has no draft of its own
    return type(draft)(draft.build, parts, draft.at)


def unify(first: Draft, second: Draft) -> bool:
    """Fills holes to make two types agree. Building compares codes exactly, so here they only fill holes."""
    first, second = resolve(first), resolve(second)
    if first is second:
        return True
    if type(second) is Hole and type(first) is not Hole:
        first, second = second, first
    if type(first) is Hole:
        if type(second) is Hole:
            second.default = max(first.default, second.default)
        elif type(second) is not Known and first in mentioned(second):
            return False
        first.value = second
        return True
    if first.build is not second.build or len(first.parts) != len(second.parts) or not first.parts:
        return False
    for left, right in zip(first.parts, second.parts, strict=True):
        if isinstance(left, Draft) and isinstance(right, Draft):
            unify(left, right)
    return True


def is_natural(of_type: Draft) -> bool:
    of_type = resolve(of_type)
    return of_type.build is s.El and resolve(of_type.parts[0]) is NAT_CODE


def describe(of_type: Draft) -> str:
    of_type = resolve(of_type)
    if of_type.build is s.El:
        return "a natural" if is_natural(of_type) else "an index"
    if of_type.build is function_sort:
        return f"a function of {len(of_type.parts) - 1} argument(s)"
    names: dict[Draft, str] = {SIZE: "a size", CODE: "a code", CLAIM: "a formula"}
    return names.get(of_type, "a term")
