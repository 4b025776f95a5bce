"""Sorts, terms and formulas. They are one file because sorts mention terms and terms compare to formulas.

The factories `suc`, `join`, `plus`, `if0`, `implies`, `both`, `either` and `forall` keep chains flat.
They identify only what Agda holds equal by definition.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NoReturn

from smbsmt.base.capacity import MAX_DIGITS
from smbsmt.errors import SortError, TooLargeError
from smbsmt.terms.node import Node, fresh_name, substitute
from smbsmt.terms.operators import OPERATORS, Operator

_MAX_OFFSET = 10 ** (2 * MAX_DIGITS)
_set = object.__setattr__


class Sort(Node):
    __slots__ = ()


class BaseSort(Sort):
    """`SIZE` or `CODE`. There is one object of each, so `is` compares them."""

    __slots__ = ()

    def __init__(self, name: str) -> None:
        self._fill((), name)

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return {SIZE.label: SIZE, CODE.label: CODE}[label]


SIZE = BaseSort("SMBTree")
CODE = BaseSort("ℂ")


class El(Sort):
    """The indices of a code. There may be none."""

    __slots__ = ()

    def __init__(self, code: Term) -> None:
        self._fill((expect(code, CODE),))

    @property
    def code(self) -> Term:
        return self.children[0]  # type: ignore[no-any-return]

    # As in Agda, `El(c)` is also the claim that there is an index.

    def __and__(self, other: Formula | El) -> Formula:
        return as_formula(self) & other

    def __or__(self, other: Formula | El) -> Formula:
        return as_formula(self) | other

    def __invert__(self) -> Formula:
        return ~as_formula(self)


class Pi(Sort):
    """A first-order function type. Later sorts may mention earlier parameters."""

    __slots__ = ()
    binds = True

    def __init__(self, parameters: Sequence[Var], result: Sort) -> None:
        sorts = [*[_variable(parameter).sort for parameter in parameters], result]
        if not parameters or not all(isinstance(sort, BaseSort | El) for sort in sorts):
            raise SortError("a function takes and returns sizes, codes, indices or naturals, not functions")
        self._fill((*parameters, result))

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return cls(children[:-1], children[-1])

    @property
    def parameters(self) -> tuple[Var, ...]:
        return self.children[:-1]

    @property
    def result(self) -> Sort:
        return self.children[-1]  # type: ignore[no-any-return]


class Term(Node):
    """A size, a code, an index, a natural, or a function symbol."""

    __slots__ = ("sort",)
    sort: Sort

    def __or__(self, other: Term | int) -> Term:
        last = as_size(other)
        if type(self) is Max and type(last) is not Max:
            return self._extended(last)
        return join([*self.children, last] if type(self) is Max else [self, last])

    def __ror__(self, other: int) -> Term:
        return join([as_size(other), self])

    def __add__(self, other: Term | int) -> Term:
        return plus(self, other) if isinstance(other, Term) else suc(self, other)

    def __radd__(self, other: int) -> Term:
        if self.sort == NAT:
            return plus(as_term(other, NAT), self)
        raise SortError("an offset goes on the right, as in t + 1: for ordinals, 1 + t is another size")

    def __sub__(self, other: object) -> NoReturn:
        raise SortError("sizes have no subtraction: move the offset to the other side")

    def __and__(self, other: object) -> NoReturn:
        raise SortError("& joins formulas, and binds tighter than <: write (a < b) & (b < c)")

    def __le__(self, other: Term | int) -> Formula:
        return compare(Le, self, other)

    def __lt__(self, other: Term | int) -> Formula:
        return compare(Lt, self, other)

    def __ge__(self, other: Term | int) -> Formula:
        return compare(Le, other, self)

    def __gt__(self, other: Term | int) -> Formula:
        return compare(Lt, other, self)


class Var(Term):
    """A variable or function symbol. Its name and its sort together identify it."""

    __slots__ = ()
    is_variable = True

    def __init__(self, name: str, sort: Sort = SIZE) -> None:
        if not isinstance(name, str) or not name or "`" in name or not name.isprintable():
            raise SortError(f"a name is printable text with no backquote, not {name!r}")
        if not isinstance(sort, Sort):
            raise SortError(f"expected a type for {name}, found {sort!r}")
        _set(self, "sort", sort)
        self._store((sort,), name, (hash((name, sort._hash)), 0), sort.depth + 1, 1, sort.free)
        _set(self, "free", sort.free.union((self,)))

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return cls(label, *children)

    @property
    def name(self) -> str:
        return self.label  # type: ignore[no-any-return]

    def __call__(self, *arguments: Term | int) -> Term:
        sorts = [parameter.sort for parameter in self.sort.parameters] if type(self.sort) is Pi else []
        terms = [as_term(value, sort) for value, sort in zip(arguments, sorts, strict=False)]
        return Apply(self, [*terms, *[as_term(extra, SIZE) for extra in arguments[len(sorts) :]]])


class Apply(Term):
    """A function symbol with all of its arguments."""

    __slots__ = ()

    def __init__(self, function: Var, arguments: Sequence[Term]) -> None:
        signature = _variable(function).sort
        if type(signature) is not Pi:
            raise SortError(f"{function} is {describe(signature)}, so it takes no arguments")
        if len(arguments) != len(signature.children) - 1:
            raise SortError(f"{function} takes {len(signature.parameters)} argument(s), not {len(arguments)}")
        earlier: dict[Var, Node] = {}
        for parameter, argument in zip(signature.children, arguments, strict=False):
            sort = parameter.sort
            expect(argument, sort if sort.free <= signature.free else substitute(sort, earlier))
            earlier[parameter] = argument
        result = signature.children[-1]
        _set(self, "sort", result if result.free <= signature.free else substitute(result, earlier))
        self._fill((function, *arguments))

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return cls(children[0], children[1:])

    @property
    def function(self) -> Var:
        return self.children[0]  # type: ignore[no-any-return]

    @property
    def arguments(self) -> tuple[Term, ...]:
        return self.children[1:]


class Constant(Term):
    """`ZERO`, `NAT_CODE` or `NAT_ZERO`. There is one object of each, so `is` compares them."""

    __slots__ = ()

    def __init__(self, name: str, sort: Sort) -> None:
        _set(self, "sort", sort)
        self._fill((), name)

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return {constant.label: constant for constant in (ZERO, NAT_CODE, NAT_ZERO)}[label]


class Suc(Term):
    """`base + offset` for a size or a natural, with a positive offset and a base that is no `Suc`."""

    __slots__ = ()

    def __init__(self, base: Term, offset: int) -> None:
        if type(offset) is not int or offset < 1 or type(base) is Suc:
            raise SortError("a successor is built by suc(term, offset)")
        _set(self, "sort", SIZE if base.sort is SIZE else expect(base, NAT).sort)
        self._fill((base,), offset)

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        (base,) = children
        return suc(base, label)


class _Size(Term):
    __slots__ = ()

    def _fill(self, children: tuple[Any, ...], label: Any = None) -> None:
        _set(self, "sort", SIZE)
        Node._fill(self, children, label)


class Max(_Size):
    """`max a (max b c)` has the children `a`, `b` and `c`. The last child is no `Max`."""

    __slots__ = ()

    def __init__(self, parts: Sequence[Term]) -> None:
        if len(parts) < 2 or type(parts[-1]) is Max:
            raise SortError("a maximum is built by join(parts)")
        for part in parts:
            expect(part, SIZE)
        _set(self, "sort", SIZE)
        Node._fill(self, tuple(parts))

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return join(children)

    def _extended(self, last: Term) -> Max:
        """One more part, without going over the others again: `|` is often used in a loop."""
        longer = Max.__new__(Max)
        _set(longer, "sort", SIZE)
        depth = max(self.depth, last.depth + 1)
        digests = hash((self._hash, last._hash)), hash((self._shape, last._shape))
        longer._store((*self.children, last), None, digests, depth, self.size + last.size, self.free | last.free)
        return longer


class Limit(_Size):
    """`Lim c (λ variable → body)`. The sort of the variable gives the code; `ℕLim` has `NAT_CODE`."""

    __slots__ = ()
    binds = True

    def __init__(self, variable: Var, body: Term) -> None:
        if type(_variable(variable).sort) is not El:
            raise SortError(f"a limit ranges over indices, but {variable} is {describe(variable.sort)}")
        self._fill((variable, expect(body, SIZE)))

    @property
    def variable(self) -> Var:
        return self.children[0]  # type: ignore[no-any-return]

    @property
    def body(self) -> Term:
        return self.children[1]  # type: ignore[no-any-return]

    @property
    def code(self) -> Term:
        return self.variable.sort.children[0]  # type: ignore[no-any-return]

    def at(self, index: Term) -> Term:
        return substitute(self.body, {self.variable: expect(index, self.variable.sort)})


class Operation(_Size):
    """An operator of the table that gives a size and binds nothing, applied to `children`."""

    __slots__ = ()
    name: ClassVar[str | None] = None  # if not, the label is the name

    def __init__(self, *arguments: Term, label: str | None = None) -> None:
        name = self.name or label or ""
        sorts = OPERAND_SORTS[name]
        if len(arguments) != len(sorts):
            raise SortError(f"{name} takes {len(sorts)} argument(s), not {len(arguments)}")
        self._fill(tuple([expect(term, sort) for term, sort in zip(arguments, sorts, strict=True)]), label)

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return BUILDERS[cls.name](*children) if cls.name else BrouwerOp(label, children)

    @property
    def operator(self) -> Operator:
        return OPERATORS[self.name or self.label]


class Plus(Operation):
    """`t + n` for a natural `n` that is no numeral or successor. `fromℕ n` is `Z + n`.

    `t` may be a natural too, and then so is the sum.
    """

    __slots__ = ()
    name = "+"

    def __init__(self, base: Term, count: Term) -> None:
        self._fill((base, expect(count, NAT)))
        _set(self, "sort", _size_or_natural(base).sort)


class If0(Operation):
    """`if0 n s t` for a natural `n` that is no numeral or successor."""

    __slots__ = ()
    name = "if0"


class BrouwerOp(Operation):
    """One of `BROUWER_OPS`."""

    __slots__ = ()

    def __init__(self, name: str, arguments: Sequence[Term]) -> None:
        if name not in BROUWER_OPS:
            raise SortError(f"{name!r} is no operation on plain Brouwer trees")
        super().__init__(*arguments, label=name)


class Formula(Node):
    __slots__ = ()

    def __bool__(self) -> NoReturn:
        raise SortError(
            "a formula has no truth value until it is decided: call prove() on it. Write a | b for "
            "max(a, b), (a < b) & (b < c) for a < b < c, and &, |, ~ for and, or, not"
        )

    def __and__(self, other: Formula | El) -> Formula:
        return both([*(self.children if type(self) is And else [self]), as_formula(other)])

    def __or__(self, other: Formula | El) -> Formula:
        return either([*(self.children if type(self) is Or else [self]), as_formula(other)])

    def __invert__(self) -> Formula:
        return Not(self)


class Comparison(Formula):
    __slots__ = ()
    sign: ClassVar[str]

    def __init__(self, left: Term, right: Term) -> None:
        self._fill((expect(left, SIZE), expect(right, SIZE)))

    @property
    def left(self) -> Term:
        return self.children[0]  # type: ignore[no-any-return]

    @property
    def right(self) -> Term:
        return self.children[1]  # type: ignore[no-any-return]


class Le(Comparison):
    __slots__ = ()
    sign = "≤"


class Lt(Comparison):
    """`s < t`, which means `↑ s ≤ t`."""

    __slots__ = ()
    sign = "<"


class Equiv(Comparison):
    """`s ≈ t`, which means `s ≤ t × t ≤ s`."""

    __slots__ = ()
    sign = "≈"


class Same(Formula):
    """`i ≡ j`, of two indices of one code."""

    __slots__ = ()

    def __init__(self, left: Term, right: Term) -> None:
        if not isinstance(left, Term) or type(left.sort) is not El:
            raise SortError(f"≡ compares indices, and {left} is none; sizes are compared with ≈")
        self._fill((left, expect(right, left.sort)))


class Inhabited(Formula):
    """`El c`, read as a claim."""

    __slots__ = ()

    def __init__(self, code: Term) -> None:
        self._fill((expect(code, CODE),))


class Accessible(Formula):
    """`Acc t`: there is no endless descent from `t`."""

    __slots__ = ()

    def __init__(self, size: Term) -> None:
        self._fill((expect(size, SIZE),))


class Falsum(Formula):
    """`FALSE`. There is one object, so `is` compares it."""

    __slots__ = ()

    def __init__(self) -> None:
        self._fill(())

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return FALSE


class Not(Formula):
    __slots__ = ()

    def __init__(self, formula: Formula) -> None:
        self._fill((as_formula(formula),))


class Chain(Formula):
    """A connective that nests to the right, kept flat: the last child is not of the same kind."""

    __slots__ = ()
    sign: ClassVar[str]

    def __init__(self, parts: Sequence[Formula]) -> None:
        if len(parts) < 2:
            raise SortError(f"{self.sign} needs two formulas")
        self._fill(tuple([as_formula(part) for part in parts]))

    @classmethod
    def make(cls, label: Any, children: Sequence[Any]) -> Any:
        parts = list(children)
        if len(parts) == 1:
            return as_formula(parts[0])
        if parts and type(parts[-1]) is cls:
            parts[-1:] = parts[-1].children
        return cls(parts)


class Implies(Chain):
    """The premises, then the conclusion."""

    __slots__ = ()
    sign = "→"


class And(Chain):
    __slots__ = ()
    sign = "×"


class Or(Chain):
    __slots__ = ()
    sign = "⊎"


class Quantifier(Formula):
    __slots__ = ()
    binds = True

    @property
    def variables(self) -> tuple[Var, ...]:
        return self.children[:-1]

    @property
    def body(self) -> Formula:
        return self.children[-1]  # type: ignore[no-any-return]

    def at(self, values: Sequence[Term]) -> Formula:
        """The body, with a value of the right sort for each variable."""
        if len(values) != len(self.variables):
            raise SortError(f"expected {len(self.variables)} value(s), found {len(values)}")
        chosen: dict[Var, Node] = {}
        for variable, value in zip(self.variables, values, strict=True):
            chosen[variable] = expect(value, substitute(variable.sort, chosen) if variable.sort.free else variable.sort)
        return substitute(self.body, chosen)


class Forall(Quantifier):
    """`label` says of each variable whether it was written in braces. The body is no `Forall`."""

    __slots__ = ()

    def __init__(self, variables: Sequence[Var], body: Formula, implicit: Sequence[bool]) -> None:
        self._fill((*[_variable(variable) for variable in variables], as_formula(body)), tuple(implicit))

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        return forall(children[:-1], children[-1], label)


class Exists(Quantifier):
    __slots__ = ()

    def __init__(self, variable: Var, body: Formula) -> None:
        self._fill((_variable(variable), as_formula(body)))


def describe(sort: Sort) -> str:
    """A sort in words, for error messages."""
    if type(sort) is Pi:
        return f"a function of type {sort}"
    if type(sort) is El:
        return "a natural" if sort == NAT else f"an index in {sort}"
    return "a size" if sort is SIZE else "a code"


def expect(term: Term, sort: Sort) -> Term:
    """`term`, which must have the given sort."""
    if not isinstance(term, Term):
        raise SortError(f"expected {describe(sort)}, found {term!r}")
    if term.sort is not sort and term.sort != sort:
        raise SortError(f"expected {describe(sort)}, but {term} is {describe(term.sort)}")
    return term


def _variable(term: Var) -> Var:
    if type(term) is not Var:
        raise SortError(f"expected a variable, found {term!r}")
    return term


def as_formula(value: object) -> Formula:
    if isinstance(value, Formula):
        return value
    if type(value) is El:
        return Inhabited(value.code)
    advice = "; == compares the syntax of terms, and equiv(s, t) states s ≈ t" if isinstance(value, bool) else ""
    raise SortError(f"expected a formula, found {value!r}{advice}")


def as_term(value: Term | int, sort: Sort) -> Term:
    """Reads a Python integer as a numeral of the sort."""
    if type(value) is int and (sort is SIZE or sort == NAT):
        return suc(ZERO if sort is SIZE else NAT_ZERO, value)
    if not isinstance(value, Term):
        raise SortError(f"expected {describe(sort)}, found {value!r}")
    return value


def as_size(value: Term | int) -> Term:
    return expect(as_term(value, SIZE), SIZE)


def split(term: Term) -> tuple[Term, int]:
    """`term` as a base and an offset."""
    return (term.children[0], term.label) if type(term) is Suc else (term, 0)


def suc(term: Term, offset: int = 1) -> Term:
    if type(offset) is not int or offset < 0:
        raise SortError(f"an offset is a whole number from 0 up, not {offset!r}")
    if not isinstance(term, Term) or (term.sort is not SIZE and term.sort != NAT):
        raise SortError(f"only sizes and naturals have successors, and {term} is neither")
    if not offset:
        return term
    base, already = split(term)
    # Sums of numerals may pass the limit on one numeral; this bound only stops runaway growth.
    if offset > _MAX_OFFSET:
        raise TooLargeError(f"a numeral has more than {MAX_DIGITS} digits")
    return Suc(base, already + offset)


def join(parts: Sequence[Term]) -> Term:
    """The maximum of the parts, nested to the right; `Z` if there are none."""
    sizes = list(parts)
    if len(sizes) < 2:
        return expect(sizes[0], SIZE) if sizes else ZERO
    if type(sizes[-1]) is Max:
        sizes[-1:] = sizes[-1].children
    return Max(sizes)


def _size_or_natural(term: Term) -> Term:
    return term if isinstance(term, Term) and term.sort is not SIZE and term.sort == NAT else expect(term, SIZE)


def plus(start: Term, count: Term) -> Term:
    base, offset = split(expect(count, NAT))
    return suc(_size_or_natural(start) if base is NAT_ZERO else Plus(start, base), offset)


def compare(kind: type[Comparison], left: Term | int, right: Term | int) -> Formula:
    """`≤` or `<` of two sizes. Two naturals are compared as the sizes that `fromℕ` makes of them."""
    sides = left, right
    if all(type(side) is int or (isinstance(side, Term) and side.sort == NAT) for side in sides):
        return kind(*[plus(ZERO, as_term(side, NAT)) for side in sides])
    return kind(as_size(left), as_size(right))


def if0(test: Term, zero: Term, otherwise: Term) -> Term:
    expect(zero, SIZE)
    expect(otherwise, SIZE)
    if type(expect(test, NAT)) is Suc:
        return otherwise
    return zero if test is NAT_ZERO else If0(test, zero, otherwise)


def limit_max(first: Term, second: Term) -> Limit:
    """The paper's `max'`."""
    count = Var(fresh_name("n", {variable.name for variable in first.free | second.free}), NAT)
    return Limit(count, if0(count, first, second))


def implies(premises: Sequence[Formula], conclusion: Formula) -> Formula:
    return as_formula(Implies.make(None, [*premises, conclusion]))


def iff(first: Formula, second: Formula) -> Formula:
    return both([implies([first], second), implies([second], first)])


def both(parts: Sequence[Formula]) -> Formula:
    return as_formula(And.make(None, parts))


def either(parts: Sequence[Formula]) -> Formula:
    return as_formula(Or.make(None, parts))


def rename_apart(quantifier: Quantifier, taken: set[str]) -> tuple[list[Var], Formula]:
    """The variables and body of a quantifier, under names that are then added to `taken`."""
    renamed: dict[Var, Node] = {}
    variables = []
    for variable in quantifier.variables:
        name = variable.name
        if name in taken:
            name = fresh_name(name, taken | {other.name for other in quantifier.variables})
        sort = substitute(variable.sort, renamed)
        if name != variable.name or sort is not variable.sort:
            variables.append(Var(name, sort))
            renamed[variable] = variables[-1]
        else:
            variables.append(variable)
        taken.add(name)
    return variables, substitute(quantifier.body, renamed)


def forall(variables: Sequence[Var], body: Formula, implicit: Sequence[bool] | None = None) -> Formula:
    hidden = [False] * len(variables) if implicit is None else [bool(flag) for flag in implicit]
    if len(hidden) != len(variables):
        raise SortError("each bound variable is either implicit or explicit")
    bound = [_variable(variable) for variable in variables]
    if not bound:
        return as_formula(body)
    if type(as_formula(body)) is Forall:
        assert isinstance(body, Forall)
        hidden += body.label
        taken = {other.name for variable in (*bound, *body.free) for other in variable.free}
        inner, body = rename_apart(body, taken)
        bound += inner
    return Forall(bound, body, hidden)


def arrow(domains: Sequence[Sort], result: Sort) -> Sort:
    """A function type in which nothing depends on the arguments."""
    taken = {variable.name for sort in (*domains, result) for variable in sort.free}
    parameters = []
    for domain in domains:
        parameters.append(Var(fresh_name("x", taken), domain))
        taken.add(parameters[-1].name)
    return Pi(parameters, result) if parameters else result


ZERO = Constant("Z", SIZE)
NAT_CODE = Constant("Cℕ", CODE)
NAT = El(NAT_CODE)
NAT_ZERO = Constant("0", NAT)
FALSE = Falsum()
_SORTS = {"SMBTree": SIZE, "ℂ": CODE, "ℕ": NAT}
OPERAND_SORTS = {name: [_SORTS[sort] for sort in row.sorts.split()[:-1]] for name, row in OPERATORS.items()}
BROUWER_OPS = [name for name, row in OPERATORS.items() if row.theory == "brouwer"]
OMEGA = Limit(Var("n", NAT), plus(ZERO, Var("n", NAT)))
# What each operator with sorts is built by.
BUILDERS: dict[str, Callable[..., Any]] = {
    "Z": lambda: ZERO,
    "ω": lambda: OMEGA,
    "max'": limit_max,
    "fromℕ": lambda count: plus(ZERO, count),
    "+": plus,
    "if0": if0,
    "El": Inhabited,
    "Acc": Accessible,
    **{name: lambda *parts, name=name: BrouwerOp(name, parts) for name in BROUWER_OPS},
}
