"""Builders: all that the text language can say, from Python."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import count
from typing import Any

from smbsmt.errors import SortError
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, fresh_name, substitute

Size = s.Term | int
Claim = s.Formula | s.El
Domain = s.Sort | s.Term  # a code stands for its indices

_placeholders = count()


def _sort(domain: Domain) -> s.Sort:
    return domain if isinstance(domain, s.Sort) else s.El(domain)


def variables(names: str, domain: Domain) -> tuple[s.Var, ...]:
    """One variable for each name, always as a tuple. Names are separated by spaces or commas."""
    if not isinstance(names, str):
        raise SortError(f"expected names in a string, such as 'a b', found {names!r}")
    return tuple([s.Var(name, _sort(domain)) for name in names.replace(",", " ").split()])


def sizes(names: str) -> tuple[s.Var, ...]:
    return variables(names, s.SIZE)


def codes(names: str) -> tuple[s.Var, ...]:
    return variables(names, s.CODE)


def _bound(domain: Domain, body: Callable[..., Any], read: Callable[[Any], Any]) -> tuple[s.Var, Any]:
    """Calls `body` on a variable that nothing else can be, then gives that the name of the parameter."""
    if not callable(body) or (isinstance(body, s.Var) and not isinstance(body.sort, s.Pi)):
        raise SortError(f"expected a function such as lambda k: …, found {body!r}")
    placeholder = s.Var(f"#{next(_placeholders)}", _sort(domain))
    node: Node = read(body(placeholder))
    code = getattr(body, "__code__", None)
    wanted = code.co_varnames[0] if code and code.co_argcount == 1 else "k"
    taken = {variable.name for variable in node.free | placeholder.free}
    variable = s.Var(fresh_name("x" if wanted == "_" else wanted, taken), placeholder.sort)
    return variable, substitute(node, {placeholder: variable})


def arrow(domain: Domain, result: Domain | Callable[[s.Var], Domain]) -> s.Sort:
    """A function type. `arrow(c, lambda x: arrow(e(x), SIZE))` is `(x : El c) → El (e x) → SMBTree`."""
    parameter, rest = _bound(domain, (lambda _: result) if isinstance(result, Node) else result, _sort)
    if not isinstance(rest, s.Pi):
        return s.Pi([parameter], rest)
    inner = {variable.name for variable in (*rest.parameters, *rest.free)} - {parameter.name}
    first = s.Var(fresh_name(parameter.name, inner | {one.name for one in rest.parameters}), parameter.sort)
    rest = substitute(rest, {parameter: first})
    return s.Pi([first, *rest.parameters], rest.result)


def function(name: str, *domains: Domain, returns: Domain = s.SIZE) -> s.Var:
    """A function symbol: `function("f", c)` is `f : El c → SMBTree`. `variables` and `arrow` make dependent ones."""
    return s.Var(name, s.arrow([_sort(domain) for domain in domains], _sort(returns)))


def suc(size: Size, offset: int = 1) -> s.Term:
    return s.suc(s.as_term(size, s.SIZE), offset)


def maximum(*parts: Size) -> s.Term:
    """`Z` if there are no parts."""
    return s.join([s.as_size(part) for part in parts])


def Lim(code: s.Term, family: Callable[[s.Var], Size]) -> s.Term:
    return s.Limit(*_bound(s.El(code), family, s.as_size))


def NLim(family: Callable[[s.Var], Size]) -> s.Term:
    return Lim(s.NAT_CODE, family)


def _apply(name: str, *arguments: s.Term | int) -> s.Term:
    terms = [s.as_term(*pair) for pair in zip(arguments, s.OPERAND_SORTS[name], strict=True)]
    return s.as_size(s.BUILDERS[name](*terms))


def fromN(natural: s.Term | int) -> s.Term:
    return _apply("fromℕ", natural)


def if0(natural: s.Term | int, zero: Size, otherwise: Size) -> s.Term:
    return _apply("if0", natural, zero, otherwise)


def limMax(first: Size, second: Size) -> s.Term:
    return _apply("limMax", first, second)


def indMax(first: Size, second: Size) -> s.Term:
    return _apply("indMax", first, second)


def nindMax(tree: Size, natural: s.Term | int) -> s.Term:
    return _apply("nindMax", tree, natural)


def indMaxInf(tree: Size) -> s.Term:
    return _apply("indMax∞", tree)


def Acc(size: Size) -> s.Formula:
    return s.Accessible(s.as_size(size))


def equiv(first: Size, second: Size) -> s.Formula:
    """`first ≈ second`."""
    return s.Equiv(s.as_size(first), s.as_size(second))


def same(first: s.Term, second: s.Term | int) -> s.Formula:
    """`first ≡ second`, of indices."""
    return s.Same(first, s.as_term(second, s.NAT))


def implies(*formulas: Claim) -> s.Formula:
    """The premises, then the conclusion."""
    return s.as_formula(s.Implies.make(None, [s.as_formula(formula) for formula in formulas]))


def iff(first: Claim, second: Claim) -> s.Formula:
    """`first ↔ second`: each implies the other."""
    return s.iff(s.as_formula(first), s.as_formula(second))


def forall(domain: Domain | Iterable[s.Var], body: Callable[[s.Var], Claim] | Claim) -> s.Formula:
    """`forall(c, lambda k: f(k) <= t)`, or over variables that exist already: `forall([a, b], a <= a | b)`."""
    if not isinstance(domain, Node):
        return s.forall(list(domain), s.as_formula(body))
    variable, formula = _bound(domain, body, s.as_formula)  # type: ignore[arg-type]
    return s.forall([variable], formula)


def exists(domain: Domain, body: Callable[[s.Var], Claim]) -> s.Formula:
    return s.Exists(*_bound(domain, body, s.as_formula))
