"""The expressions of programs. Unlike terms they have data types and λ; types are expressions too."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from typing import Any, Literal

from smbsmt.base.capacity import MAX_DEPTH, MAX_UNFOLDING
from smbsmt.errors import TooLargeError

Role = Literal["local", "data", "constructor", "postulate", "function", "size"]
BINDERS = ("λ", "Π", "Lim")


class Symbol:
    """A variable or a declared name. Two symbols are the same only if they are one object, so none is shadowed.

    The argument for a `hidden` variable is not written. `origin` is the front end's own.
    """

    __slots__ = ("hidden", "name", "origin", "role", "type")

    def __init__(
        self, name: str, of_type: Expr, role: Role = "local", hidden: bool = False, origin: Any = None
    ) -> None:
        self.name = name
        self.type = of_type
        self.role = role
        self.hidden = hidden
        self.origin = origin

    def retyped(self, of_type: Expr) -> Symbol:
        """Another variable like this one."""
        return Symbol(self.name, of_type, self.role, self.hidden, self.origin)


class Expr:
    """An immutable tree in β-normal form.

    kind                        head            parts
    call                        a symbol        the arguments
    λ, Π, Lim                   the variable    the body
    suc                         how many        a size or a natural
    max, +, if0, El, inhabited                  the operands
    ≤, <, ≈, ×, →                               the operands
    falls                                       pairs of sizes: the firsts are lexicographically below the seconds
    domain                                      a function, for the code of its arguments
    index                                       a value, and the type `El c` at which it is used
    Z, zero, Cℕ, SMBTree, ℂ, Set
    literal                     its text
    absurd                                      the variables of a clause, one of which has an empty type
    dot                                         what the argument is known to be, in a pattern
    _                                           whatever is known to be inside an unknown expression

    `at` is where a call was written. It survives substitution, so it tells which call this is an instance of.
    """

    __slots__ = ("at", "depth", "free", "head", "kind", "known_key", "parts", "size")

    def __init__(self, kind: str, head: Any = None, parts: Sequence[Expr] = (), at: int = -1) -> None:
        self.kind = kind
        self.head = head
        self.parts = tuple(parts)
        self.at = at
        self.known_key: tuple[object, ...] | None = None
        self.depth: int = 1 + max([part.depth for part in parts], default=0)
        self.size: int = 1 + sum([part.size for part in parts])
        if self.depth > MAX_DEPTH or self.size > MAX_UNFOLDING:
            raise TooLargeError(f"this is more than {MAX_DEPTH:,} levels deep, or has over {MAX_UNFOLDING:,} parts")
        free = frozenset[Symbol]().union(*[part.free for part in parts])
        if kind in BINDERS:
            free = (free - {head}) | head.type.free
        elif kind == "call" and head.role == "local":
            free = free | {head} | head.type.free
        self.free: frozenset[Symbol] = free  # local variables, and those in their types

    def calls(self, role: Role) -> bool:
        return self.kind == "call" and self.head.role == role

    def __str__(self) -> str:
        return show(self)


SET, SIZE, CODE, NAT_CODE, Z, ZERO = [Expr(kind) for kind in ("Set", "SMBTree", "ℂ", "Cℕ", "Z", "zero")]
NAT = Expr("El", None, [NAT_CODE])
UNKNOWN = Expr("_")


def call(symbol: Symbol, *arguments: Expr) -> Expr:
    return Expr("call", symbol, arguments)


def suc(base: Expr, count: int = 1) -> Expr:
    if base.kind == "suc":
        base, count = base.parts[0], count + base.head
    return Expr("suc", count, [base]) if count else base


def join(parts: Sequence[Expr]) -> Expr:
    return Expr("max", None, parts) if len(parts) > 1 else parts[0] if parts else Z


def from_natural(count: Expr) -> Expr:
    return Expr("+", None, [Z, count])


def is_natural(of_type: Expr) -> bool:
    return of_type.kind == "El" and of_type.parts[0].kind == "Cℕ"


def function(variables: Sequence[Symbol], body: Expr) -> Expr:
    """`λ variables → body`, with `λ x → f x` shortened to `f` when `f` is a variable."""
    for variable in reversed(variables):
        if body.calls("local") and body.parts and body.parts[-1].head is variable and not body.parts[-1].parts:
            shorter = Expr("call", body.head, body.parts[:-1])
            if variable not in shorter.free:
                body = shorter
                continue
        body = Expr("λ", variable, [body])
    return body


def substitute(expr: Expr, values: Mapping[Symbol, Expr]) -> Expr:
    if expr.free.isdisjoint(values):
        return expr
    if expr.kind in BINDERS:
        variable = expr.head.retyped(substitute(expr.head.type, values))
        return Expr(expr.kind, variable, [substitute(expr.parts[0], {**values, expr.head: call(variable)})])
    parts = [substitute(part, values) for part in expr.parts]
    if expr.kind == "suc":
        return suc(parts[0], expr.head)
    if expr.kind == "call" and expr.head in values:
        return apply(values[expr.head], parts)
    return Expr(expr.kind, expr.head, parts, expr.at)


def rebuilt(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """With `change` made to each part. The domain of a Π counts as one, since it may hold a call."""
    parts = [change(part) for part in expr.parts]
    if expr.kind == "Π" and (domain := change(expr.head.type)) is not expr.head.type:
        variable = expr.head.retyped(domain)
        return Expr("Π", variable, [substitute(parts[0], {expr.head: call(variable)})])
    if all([new is old for new, old in zip(parts, expr.parts, strict=True)]):
        return expr
    return suc(parts[0], expr.head) if expr.kind == "suc" else Expr(expr.kind, expr.head, parts, expr.at)


def renamed(variables: Iterable[Symbol], values: dict[Symbol, Expr]) -> list[Symbol]:
    """New variables for those that have no value, with the values put into their types. They join `values`."""
    found = []
    for variable in variables:
        if variable not in values:
            found.append(variable.retyped(substitute(variable.type, values)))
            values[variable] = call(found[-1])
    return found


def instantiate(binder: Expr, value: Expr) -> Expr:
    return substitute(binder.parts[0], {binder.head: value})


def apply(expr: Expr, arguments: Sequence[Expr]) -> Expr:
    for argument in arguments:
        if expr.kind == "λ":
            expr = instantiate(expr, argument)
        elif expr.kind in ("call", "absurd"):
            expr = Expr(expr.kind, expr.head, [*expr.parts, argument], expr.at)
        else:
            expr = Expr("_", None, [expr, argument])
    return expr


def telescope(of_type: Expr) -> tuple[list[Symbol], Expr]:
    """New variables for the parameters of a type, and its result in terms of them."""
    variables = []
    while of_type.kind == "Π":
        variables.append(of_type.head.retyped(of_type.head.type))
        of_type = instantiate(of_type, call(variables[-1]))
    return variables, of_type


def numbered(variables: list[Symbol], after: int) -> list[Symbol]:
    """Bindings those of these new variables that have no name, so that output can tell them apart."""
    for count, variable in enumerate(variables, after + 1):
        if variable.name == "_":
            variable.name = f"_{count}"
    return variables


def result_of(of_type: Expr) -> Expr:
    while of_type.kind == "Π":
        of_type = of_type.parts[0]
    return of_type


def is_size_of_data(symbol: Symbol) -> bool:
    parameters, result = telescope(symbol.type)
    return result is SIZE and len(parameters) == 1 and parameters[0].type.calls("data")


def type_of(expr: Expr) -> Expr:
    if expr.kind == "call":
        of_type: Expr = expr.head.type
        for argument in expr.parts:
            of_type = instantiate(of_type, argument) if of_type.kind == "Π" else UNKNOWN
        return of_type
    if expr.kind == "index":
        return expr.parts[1]
    if expr.kind == "λ":
        return Expr("Π", expr.head, [type_of(expr.parts[0])])
    if expr.kind == "suc":
        return type_of(expr.parts[0])
    return {"zero": NAT, "Cℕ": CODE, "domain": CODE, "_": UNKNOWN}.get(expr.kind, SIZE)


def domain_of(family: Expr) -> Expr:
    """The type of a function's argument, as the indices of a code. Any type may be taken for such."""
    of_type = Expr("Π", family.head, [UNKNOWN]) if family.kind == "λ" else type_of(family)
    declared: Expr = of_type.head.type if of_type.kind == "Π" else UNKNOWN
    return declared if declared.kind == "El" else Expr("El", None, [Expr("domain", None, [family])])


def subexpressions(*roots: Expr, under_binders: bool = True) -> Iterator[Expr]:
    """Parents first, left to right."""
    stack = list(reversed(roots))
    while stack:
        expr = stack.pop()
        yield expr
        if expr.kind not in BINDERS:
            stack += reversed(expr.parts)
        elif under_binders:
            stack += [expr.parts[0], expr.head.type]


def declared_in(*roots: Expr) -> list[Symbol]:
    heads = [expr.head for expr in subexpressions(*roots) if expr.kind == "call" and expr.head.role != "local"]
    return list(dict.fromkeys(heads))


def pairs_in(claim: Expr) -> list[tuple[Expr, Expr]]:
    return list(zip(claim.parts[::2], claim.parts[1::2], strict=True))


def calls_in(expr: Expr, heads: Container[Symbol]) -> list[tuple[Expr, tuple[Symbol, ...]]]:
    """The calls of these names, each after those in its arguments, and with the variables that are bound around it."""
    found: list[tuple[Expr, tuple[Symbol, ...]]] = []
    scopes: dict[tuple[object, ...], list[tuple[Symbol, ...]]] = {}

    def visit(expr: Expr, scope: tuple[Symbol, ...]) -> None:
        if expr.kind in ("Π", "Lim"):
            visit(expr.head.type, scope)
        for part in expr.parts:
            visit(part, (*scope, expr.head) if expr.kind in BINDERS else scope)
        if expr.kind == "call" and expr.head in heads:
            # A value that was named once and used twice is one call.
            earlier = scopes.setdefault((expr.at, *key(expr)), [])
            if not any([set(other) <= set(scope) for other in earlier]):
                earlier.append(scope)
                found.append((expr, scope))

    visit(expr, ())
    return found


def key(expr: Expr, bound: Sequence[Symbol] = ()) -> tuple[object, ...]:
    """Equal for two expressions just when they differ only in the names of bound variables."""
    if expr.known_key and not bound:
        return expr.known_key
    levels: dict[object, int] = {variable: level for level, variable in enumerate(bound)}
    tokens: list[object] = []
    for count, part in enumerate(subexpressions(*[variable.type for variable in bound], expr), len(bound)):
        if part.kind in BINDERS:
            levels[part.head] = count
        tokens += [part.kind, levels.get(part.head, part.head), len(part.parts)]
    if not bound:
        expr.known_key = tuple(tokens)
    return tuple(tokens)


def show(expr: Expr, *, argument: bool = False) -> str:
    """The expression as the language writes it."""
    kind, parts = expr.kind, expr.parts
    if kind == "literal" or (kind == "suc" and parts[0].kind in ("Z", "zero")):
        return str(expr.head)
    if kind in ("dot", "index") or (kind == "λ" and expr.head.hidden):
        return show(parts[0], argument=argument)
    if (shorter := _contracted(expr)) is not expr:
        return show(shorter, argument=argument)
    if kind == "call":
        return _show_call(expr, argument)
    if not parts or is_natural(expr):
        return "ℕ" if parts else "0" if kind == "zero" else kind
    if kind == "λ":
        name, taken = expr.head.name, {variable.name for variable in expr.free}
        while name in taken - {"_"}:
            name += "'"
        body = parts[0] if name == expr.head.name else instantiate(expr, call(Symbol(name, expr.head.type)))
        text = f"λ {name} → {show(body)}"
    elif kind == "Π":
        text = f"({expr.head.name} : {show(expr.head.type)}) → {show(parts[0])}"
    elif kind == "Lim":
        code = expr.head.type.parts[0]
        over = "⋁" if code.kind == "domain" else f"Lim {show(code, argument=True)}"
        text = f"{over} (λ {expr.head.name} → {show(parts[0])})"
    elif kind in ("≤", "<", "≈", "×", "→"):
        text = f" {kind} ".join([show(part, argument=part.kind in ("×", "→")) for part in parts])
    else:
        shown = [show(part, argument=True) for part in parts]
        if kind == "+":
            text = f"fromℕ {shown[1]}" if parts[0].kind == "Z" else " + ".join(shown)
        elif kind == "suc":
            sign = "↑" if type_of(expr) is SIZE else "suc"
            text = f"{sign} {shown[0]}" if expr.head == 1 else f"{shown[0]} + {expr.head}"
        elif kind == "max":
            text = "".join([f"max {one} (" for one in shown[:-2]]) + f"max {shown[-2]} {shown[-1]}"
            text += ")" * (len(shown) - 2)
        else:
            text = " ".join(["El" if kind == "inhabited" else kind, *shown])
    return f"({text})" if argument else text


def _contracted(expr: Expr) -> Expr:
    """`f` for `λ x → f x`."""
    body = _contracted(expr.parts[0]) if expr.kind == "λ" else expr
    if body is not expr and body.kind == "call" and body.parts and not body.calls("constructor"):
        shorter, last = Expr("call", body.head, body.parts[:-1]), body.parts[-1]
        return shorter if last.head is expr.head and not last.parts and expr.head not in shorter.free else expr
    return expr


def _show_call(expr: Expr, argument: bool) -> str:
    hidden, of_type = [], expr.head.type
    while of_type.kind == "Π":
        hidden.append(of_type.head.hidden)
        of_type = of_type.parts[0]
    if expr.calls("constructor"):  # it is not applied to the parameters of its type
        hidden = hidden[max(0, len(hidden) - len(expr.parts)) :]
    hidden += [False] * len(expr.parts)
    shown = [show(part, argument=True) for part, left_out in zip(expr.parts, hidden, strict=False) if not left_out]
    if (
        expr.head.name == "suc"
        and expr.head.origin
        and len(shown) == 1
        and (shown[0].isdecimal() or shown == ["(suc zero)"])
    ):
        return str(int(shown[0]) + 1 if shown[0].isdecimal() else 2)
    first, *pieces = expr.head.name.split("_")
    if expr.head.origin is not None and shown and len(shown) == len(pieces) and any([first, *pieces]):
        words = [first, *[word for pair in zip(shown, pieces, strict=True) for word in pair]]
    else:
        words = [expr.head.name, *shown]
    text = " ".join(filter(None, words))
    return f"({text})" if argument and shown else text


def abridged(expr: Expr, width: int = 120) -> str:
    text = show(expr)
    return text if len(text) <= width else f"{text[: width - 1]}…"
