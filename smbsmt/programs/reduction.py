"""Unfolds calls by their clauses, as far as the constructors in the arguments allow."""

from __future__ import annotations

from collections.abc import Callable, Container
from itertools import zip_longest

from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import select, unify
from smbsmt.programs.program import Program

_FUEL = 300  # steps; a function that terminates may still take for ever


class Reduction:
    """Only `transparent` functions are unfolded. `meet` is told of each call before it is.

    Matching passes over an argument when another one decides, which is right only if the argument has a value.
    Where that is in doubt, `may_step` has the last word.
    """

    def __init__(
        self, program: Program, transparent: Container[Symbol], meet: Callable[[Expr], None] | None = None
    ) -> None:
        self.program = program
        self.transparent = transparent
        self.meet = meet
        self.fuel = _FUEL
        self.may_step: Callable[[Expr], bool] | None = None
        self._steps: dict[Expr, tuple[Expr | None, Expr | None]] = {}

    def step(self, expr: Expr) -> Expr | None:
        """The body of the clause that a call reaches."""
        reduct = self._attempt(expr)[0]
        if reduct is not None and self.meet:
            self.meet(expr)
        return reduct

    def head_normal(self, expr: Expr) -> Expr:
        while (reduct := self.step(expr)) is not None:
            expr = reduct
        return expr

    def blocker(self, expr: Expr) -> Expr:
        """The innermost part that would have to be a constructor for the call to unfold; or the call itself."""
        expr = self.head_normal(expr)
        part = self._attempt(expr)[1]
        return expr if part is None or expr.head in self.program.inlined else self.blocker(part)

    def signature(self, of_type: Expr) -> tuple[list[Symbol], Expr]:
        """Like `telescope`, but it sees the arrows that a synonym stands for."""
        parameters: list[Symbol] = []
        while (of_type := self.head_normal(of_type)).kind == "Π":
            more, of_type = e.telescope(of_type)
            parameters += more
        return parameters, of_type

    def _attempt(self, expr: Expr) -> tuple[Expr | None, Expr | None]:
        if expr.kind != "call" or expr.head not in self.transparent:
            return None, None
        if expr not in self._steps:
            chosen = select(self.program.clauses.get(expr.head, []), expr.parts, self.head_normal)
            if isinstance(chosen, tuple) and self.fuel and (self.may_step is None or self.may_step(expr)):
                self.fuel -= 1
                clause, values = chosen
                self._steps[expr] = e.apply(e.substitute(clause.body, values), expr.parts[len(clause.patterns) :]), None
            else:
                self._steps[expr] = None, chosen if isinstance(chosen, Expr) else None
        return self._steps[expr]


class TypeReduction(Reduction):
    """Unfolds the synonyms in types. One that takes a record apart is unfolded even where that is a variable."""

    def __init__(self, program: Program) -> None:
        super().__init__(program, program.total)

    def step(self, expr: Expr) -> Expr | None:
        reduct = super().step(expr)
        clauses = self.program.clauses.get(expr.head, []) if expr.head in self.transparent else []
        if reduct is None and self.fuel and len(clauses) == 1 and len(clauses[0].patterns) == len(expr.parts):
            values, undecided = unify(clauses[0].patterns, expr.parts, self.head_normal) or ({}, [])
            if undecided and not clauses[0].body.calls("local"):
                self.fuel -= 1
                unknown = Expr("_", None, [argument for argument, _ in undecided])
                return e.substitute(clauses[0].body, dict.fromkeys(clauses[0].variables, unknown) | values)
        return reduct


def normal_type(program: Program, of_type: Expr) -> Expr:
    """With no synonym at its head."""
    return TypeReduction(program).head_normal(of_type)


def is_type(program: Program, variable: Symbol) -> bool:
    """Whether it stands for a type or a family of types."""
    return TypeReduction(program).signature(variable.type)[1].kind == "Set"


def signature(program: Program, function: Symbol, *, guess: bool = True) -> tuple[list[Symbol], Expr]:
    """A new variable for each argument that the function's clauses take, and the type of its result.

    Where its type does not show an argument, the `guess` is the type in one clause. Another clause may have another,
    so that can suggest a size, but must not decide a split into cases.
    """
    parameters, result = TypeReduction(program).signature(function.type)
    # How many arguments there are may depend on the first ones.
    columns = zip_longest(*[clause.patterns[len(parameters) :] for clause in program.clauses.get(function, [])])
    extra = [
        Symbol("_", next((one.head.type for one in column if guess and one and one.calls("local")), e.UNKNOWN))
        for column in columns
    ]
    return [*parameters, *extra], e.UNKNOWN if extra else result
