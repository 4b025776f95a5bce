"""Turns claims about data into statements about sizes.

Size functions are unfolded as far as the constructors show. Whatever is left becomes a variable, or a function
of the indices in it: `size (B x)` is `size (B ·)` applied to `x`. One expression always gets one symbol.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from typing import Any

from smbsmt.base.capacity import MAX_DEPTH, MAX_UNFOLDING
from smbsmt.base.deadline import Deadline
from smbsmt.errors import Location, SortError, TooLargeError
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import instance, select
from smbsmt.programs.sizes import NATURAL
from smbsmt.termination.branches import Branch
from smbsmt.termination.knowledge import Knowledge
from smbsmt.termination.shared import binds_code, gives_index
from smbsmt.terms import syntax as s
from smbsmt.terms.node import free_variables
from smbsmt.terms.statement import Statement

_CONSTANTS = {"Z": s.ZERO, "zero": s.NAT_ZERO, "Cℕ": s.NAT_CODE, "SMBTree": s.SIZE, "ℂ": s.CODE}
_BUILDERS: dict[str, Callable[..., Any]] = {
    "max": lambda *parts: s.join(parts),
    "+": s.plus,
    "if0": s.if0,
    "El": s.El,
    "inhabited": s.Inhabited,
    "≤": s.Le,
    "<": s.Lt,
    "≈": s.Equiv,
    "×": lambda *parts: s.both(parts),
    "→": lambda *parts: s.implies(parts[:-1], parts[-1]),
}
_AXIOM_NESTING = 2  # an instance of a postulate may trigger another, but not for ever


class Abstraction:
    """The terms for one branch of a clause.

    As terms are made, `assumptions` collects the `ensures` and postulates that bear on them, and `floors` the
    lower bounds of the sizes that could not be unfolded.
    """

    def __init__(self, knowledge: Knowledge, branch: Branch, deadline: Deadline) -> None:
        self.deadline = deadline
        self.knowledge = knowledge
        self.program = knowledge.program
        self.assumptions: dict[s.Formula, None] = {}
        self.floors: dict[s.Formula, None] = {}
        self.blockers: list[Expr] = []  # what kept a size function from unfolding
        self.opaque: dict[str, Expr] = {}  # the sizes that became variables, by name
        self._taken = {variable.name for variable in self.program.shared_variables}
        self._ever_bound: set[str] = set()
        self._variables: dict[Symbol, s.Var] = {}
        self._symbols: dict[tuple[object, ...], s.Var] = {}
        self._seen: set[tuple[object, ...]] = set()
        self._bound: list[Symbol] = []
        self._reduction = knowledge.reduction(self._collect_facts)
        self._in_sort = self._in_axiom = self._steps = self._depth = 0
        self._has_domain = False
        for variable in branch.variables:
            if variable.type.kind in ("El", "SMBTree", "ℂ"):
                self._variables[variable] = self._new(variable.name, self._sort(variable.type))
        self._indices = [one for one in self._variables.values() if type(one.sort) is s.El and one.sort != s.NAT]
        for axiom in knowledge.axioms:
            if not axiom.variables:
                self._assume(axiom.claim, self.assumptions)
        for value, pattern in branch.guards:
            data = NATURAL.data if pattern.kind == "suc" else knowledge.sizes.owner.get(pattern.head)
            for size in [size for size in knowledge.guard_sizes if size.data is data or size.kind == "nesting"]:
                self._assume(Expr("≤", None, [size.of(pattern), size.of(value)]), self.assumptions)

    def statement(
        self, goal: s.Formula, premises: Sequence[s.Formula], name: str = "goal", location: Location | None = None
    ) -> Statement:
        formula = s.implies(premises, goal)
        # An index that nothing mentions still shows that its code is inhabited.
        unmentioned = [index for index in self._indices if index not in formula.free]
        needed = [one for one in free_variables(*unmentioned) if not one.free.isdisjoint(unmentioned)]
        formula, symbols, facts = s.forall(needed, formula), self.program.shared_variables, self.program.shared_facts
        if self._has_domain:  # which stands for a code here, but is none: what holds of every code may fail of it
            general = [one for one in symbols if gives_index(one) and binds_code(one.sort)]
            if used := [one for one in general if one in formula.free]:
                raise SortError(f"{used[0].name} gives an index of any code, but a limit here has no code")
            symbols = [one for one in symbols if one not in general]
            facts = [one for one in facts if not binds_code(one.formula) and one.formula.free.isdisjoint(general)]
        return Statement(
            formula,
            name,
            symbols=symbols,
            facts=facts,
            location=location,
            unread_facts=self.program.unread_facts,
        )

    def term(self, expr: Expr) -> Any:
        """The term, sort or formula for an expression."""
        self._steps += 1
        self._depth += 1
        try:
            self.deadline.check()
            if self._steps > MAX_UNFOLDING or self._depth > 3 * MAX_DEPTH:
                raise TooLargeError("its sizes are too large when they are unfolded")
            if expr.kind == "call":
                return self._call(expr)
            if expr.kind == "index":
                own = None if expr.parts[0].parts else self._variables.get(expr.parts[0].head)
                is_own = own is not None and own.sort == self._sort(expr.parts[1])
                return own if is_own else self._applied(expr, list(self._bound), {})
            if expr.kind == "domain":
                self._has_domain = True
                return self._leftover(expr)
            if expr.kind == "Lim":
                if not self._in_sort:
                    self._instantiate_axioms(expr.head.type.parts[0])
                with self._under([expr.head]) as (variable,):
                    return s.Limit(variable, self.term(expr.parts[0]))
            parts = [self.term(part) for part in expr.parts]
            if expr.kind == "suc":
                return s.suc(parts[0], expr.head)
            return _BUILDERS[expr.kind](*parts) if parts else _CONSTANTS[expr.kind]
        finally:
            self._depth -= 1

    def _new(self, name: str, sort: s.Sort, *, keep: bool = True) -> s.Var:
        """Bound variables may share a name, unless one is inside the other. Nothing else does."""
        others = self._ever_bound if keep else {variable.name for variable in self._variables.values()}
        name = (
            "x" if name in ("_", "·") else "".join([one if one.isprintable() and one != "`" else "'" for one in name])
        )
        while name in self._taken or name in others:
            name += "'"
        (self._taken if keep else self._ever_bound).add(name)
        return s.Var(name, sort)

    def _sort(self, of_type: Expr) -> Any:
        self._in_sort += 1
        try:
            return self.term(of_type)
        finally:
            self._in_sort -= 1

    @contextmanager
    def _under(self, variables: Sequence[Symbol]) -> Iterator[list[s.Var]]:
        outer, depth = dict(self._variables), len(self._bound)
        try:
            for variable in variables:
                self._variables[variable] = self._new(variable.name, self._sort(variable.type), keep=False)
                self._bound.append(variable)
            yield [self._variables[variable] for variable in variables]
        finally:
            self._variables = outer
            del self._bound[depth:]

    def _call(self, expr: Expr) -> s.Term:
        head = expr.head
        if head in self._variables:
            return self._variables[head]
        reduct = None
        if head.role == "size":
            expr = Expr("call", head, [self._evaluated(part) for part in expr.parts])
            chosen = select(self.program.clauses[head], expr.parts, self._evaluated)
            if isinstance(chosen, tuple):
                reduct = e.substitute(chosen[0].body, chosen[1])
            elif chosen is not None:  # a split that lets a nested pattern match is the likeliest to help
                self.blockers.insert(len(self.blockers) if chosen in expr.parts else 0, self._reduction.blocker(chosen))
        elif (value := self._evaluated(expr)) is not expr:
            reduct = value
        elif head.role == "function":
            self.blockers.append(self._reduction.blocker(expr))
        term: s.Term = self._leftover(expr) if reduct is None else self.term(reduct)
        if reduct is None:
            self._collect_facts(expr)
        return term

    def _evaluated(self, expr: Expr) -> Expr:
        """An index is left as it is written, since its sort is."""
        result = e.result_of(expr.head.type) if expr.kind == "call" else e.UNKNOWN
        return expr if result.kind == "El" and not e.is_natural(result) else self._reduction.head_normal(expr)

    def _leftover(self, expr: Expr) -> s.Term:
        # A call within the group has a value only where it is made. If the value is an index, a symbol for it
        # at other arguments, or outside the λs around it, would inhabit a code for nothing.
        is_index = e.type_of(expr).kind == "El"
        if is_index and any(symbol in self.knowledge.group for symbol in e.declared_in(expr)):
            return self._applied(expr, list(self._bound), {})
        # Sorts are compared as they are written, so one code may come out in two ways. Then no index is taken out.
        with suppress(SortError):
            if shared := self.program.shared.get(expr.head):
                return shared(*[self.term(part) for part in expr.parts]) if expr.parts else shared
            holes: dict[Symbol, Expr] = {}
            skeleton = self._skeleton(expr, holes)
            return self._applied(skeleton, [one for one in self._bound if one in skeleton.free], holes)
        return self._applied(expr, [one for one in self._bound if one in expr.free], {})

    def _skeleton(self, expr: Expr, holes: dict[Symbol, Expr], depth: int = 0) -> Expr:
        """The call with a new variable in the place of each index, outside any λ.

        Any argument of a function variable that is measured counts as an index, of a code that stands for its domain.
        """
        of_type, parts = expr.head.type if expr.head else e.UNKNOWN, list[Expr]()
        for place, part in enumerate(expr.parts):
            domain = of_type.head.type if of_type.kind == "Π" else e.UNKNOWN
            if domain.kind != "El" and depth < 2 and expr.calls("local"):
                domain = e.domain_of(e.call(expr.head, *parts))
                part = Expr("index", None, [part, e.domain_of(e.call(expr.head, *expr.parts[:place]))])
            if domain.kind == "El":
                hole = Symbol("·", domain)
                holes[hole] = part
                parts.append(e.call(hole))
            else:
                is_open = part.kind == "call" and domain.kind != "ℂ"
                parts.append(self._skeleton(part, holes, depth + 1) if is_open else part)
                # It fits one value of the hole. A symbol for the call at the others could inhabit an empty code.
                codes = [one for one in e.subexpressions(domain, e.type_of(parts[-1])) if one.kind == "El"]
                if any([not code.free.isdisjoint(holes) for code in codes]):
                    raise SortError("the type of an argument depends on an index")
            of_type = e.instantiate(of_type, parts[-1]) if of_type.kind == "Π" else of_type
        return Expr(expr.kind, expr.head, parts)

    def _applied(self, skeleton: Expr, bound: list[Symbol], holes: Mapping[Symbol, Expr]) -> s.Term:
        arguments = [*[self._variables[variable] for variable in bound], *[self.term(one) for one in holes.values()]]
        key = e.key(skeleton, [*bound, *holes])
        if key not in self._symbols:
            outer, self._bound = self._bound, []
            try:
                with self._under([*bound, *holes]) as parameters:
                    result = self._sort(e.type_of(skeleton))
            finally:
                self._bound = outer
            sort = s.Pi(parameters, result) if parameters else result
            self._symbols[key] = self._new(e.abridged(skeleton, 80), sort)
        symbol = self._symbols[key]
        return s.Apply(symbol, arguments) if arguments else symbol

    def _collect_facts(self, expr: Expr) -> None:
        knowledge = self.knowledge
        if self._in_sort:
            return
        if e.result_of(expr.head.type) is e.SIZE and not self._bound:
            self.opaque.setdefault(e.abridged(expr), expr)
        for part in e.subexpressions(expr, under_binders=False):
            if part.kind != "call":
                continue
            for claim in knowledge.ensures(part):
                self._assume(claim, self.assumptions)
            self._instantiate_axioms(part)
        if (measured := knowledge.sizes.behind(expr)) and (function := knowledge.sizes.function_behind(*measured)):
            self._assume(Expr("≤", None, [expr, measured[0].of(function)]), self.assumptions)
        if expr.head in knowledge.floors:
            self._assume(Expr("≤", None, [e.suc(e.Z, knowledge.floors[expr.head]), expr]), self.floors)

    def _instantiate_axioms(self, part: Expr) -> None:
        for axiom in self.knowledge.axioms if self._in_axiom < _AXIOM_NESTING else ():
            for trigger in axiom.triggers:
                if (values := instance(trigger, part, axiom.variables)) is not None:
                    self._in_axiom += 1
                    try:
                        self._assume(e.substitute(axiom.claim, values), self.assumptions)
                    finally:
                        self._in_axiom -= 1

    def _assume(self, claim: Expr, into: dict[s.Formula, None]) -> None:
        """The claim is known here, under the limits that are open, so it holds for all of their indices."""
        key = e.key(claim, self._bound)
        if key not in self._seen and e.key(claim) not in self._seen:
            self._seen.add(key)
            into[s.forall([self._variables[variable] for variable in self._bound], self.term(claim))] = None
