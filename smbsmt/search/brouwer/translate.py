"""Formulas as SMT-LIB over `encodings/brouwer.smt2`, where every function is a value."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from smbsmt.base.capacity import deep
from smbsmt.checkers import kernel
from smbsmt.search import smtlib
from smbsmt.search.brouwer.smt_terms import SmtTerm, boolean, clause, conjunction, implication, quantified
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import result_sort

_LONGEST_CHAIN = 64  # a larger offset becomes an unknown natural, which is sound
_CONSTANTS = {s.ZERO: ("Size", "Z"), s.NAT_CODE: ("Code", "Nat"), s.NAT_ZERO: ("Index", "zero")}


class Bindings(NamedTuple):
    """What the variables stand for. `prefix` is `smb.` in a formula about constructed SMB-trees."""

    values: Mapping[s.Var, SmtTerm]
    prefix: str = ""


class Translation:
    """Collects the declarations that its formulas need in `lines`.

    When `generic`, a premise about all indices of a code also asks that the code be inhabited.
    """

    def __init__(self, *, generic: bool) -> None:
        self.generic = generic
        self.symbols = smtlib.Symbols()
        self.lines: list[str] = []
        self._function_sorts: dict[tuple[str, ...], tuple[str, str]] = {("Index", "Size"): ("Family", "at")}
        self._families: dict[tuple[str, ...], str] = {}
        self._numerals: dict[int, SmtTerm] = {}

    @deep
    def declare(self, variables: Sequence[s.Var], prefix: str) -> Bindings:
        """Makes the variables constants, and asserts what their types say of them."""
        values: dict[s.Var, SmtTerm] = {}
        scope = Bindings(values, prefix)
        for variable in variables:
            value = values[variable] = SmtTerm(self._sort(variable.sort), self.symbols.new(variable.name))
            self.lines.append(f"(declare-const {value.text} {value.sort})")
            if variable.sort is s.CODE:
                self.lines.append(f"(assert (in-use {value.text}))")
            for fact in self._typing(value, variable.sort, scope, assumed=True):
                result = result_sort(variable)
                named = smtlib.named(fact.text, f"isIdem/{len(self.lines)}")
                self.lines.append(named if result is s.SIZE else f"(assert {fact.text})")
        return scope

    @deep
    def assumption(self, formula: s.Formula, scope: Bindings) -> str:
        return self._formula(formula, scope, assumed=True).text

    @deep
    def hint(self, size: s.Term, scope: Bindings) -> str:
        return boolean("hinted", self._term(size, scope)).text

    def wrapped_members(self, bound: s.Formula, scope: Bindings) -> str:
        """`Lim c f ≤ t`, of SMB-trees, said of each member of the raw limit over `Maybe (El c)`."""
        limit, upper = [self._term(side, scope) for side in bound.children]
        (code, family), index = limit.arguments, SmtTerm.variable("Index", self.symbols.new("m"))
        member = SmtTerm("Size", "at", SmtTerm("Family", "or-zero", family), index)
        return clause([index], [boolean("El", code, index)], boolean("le", member, upper)).text

    def _sort(self, sort: s.Sort) -> str:
        if isinstance(sort, s.Pi):
            return self._function_sort(sort)[0]
        return "Size" if sort is s.SIZE else "Code" if sort is s.CODE else "Index"

    def _function_sort(self, sort: s.Pi) -> tuple[str, str]:
        """The sort of such functions, and the symbol that applies one."""
        parts = (*[self._sort(parameter.sort) for parameter in sort.parameters], self._sort(sort.result))
        if parts not in self._function_sorts:
            name, apply = self._function_sorts[parts] = (
                self.symbols.new("Function"),
                self.symbols.new("apply"),
            )
            self.lines.append(f"(declare-sort {name} 0)")
            self.lines.append(f"(declare-fun {apply} ({name} {' '.join(parts[:-1])}) {parts[-1]})")
        return self._function_sorts[parts]

    def _apply(self, function: SmtTerm, sort: s.Sort, arguments: Sequence[SmtTerm]) -> SmtTerm:
        assert isinstance(sort, s.Pi)
        return SmtTerm(self._sort(sort.result), self._function_sort(sort)[1], function, *arguments)

    def _bind(
        self, variables: Sequence[s.Var], scope: Bindings, *, assumed: bool
    ) -> tuple[list[SmtTerm], list[SmtTerm], Bindings]:
        """The bound variables, what their types say (which is `assumed` or demanded), and the inner scope."""
        values = dict(scope.values)
        inner, guards = Bindings(values, scope.prefix), []
        for variable in variables:
            value = SmtTerm.variable(self._sort(variable.sort), self.symbols.new(variable.name))
            guards += self._typing(value, variable.sort, inner, assumed=assumed)
            values[variable] = value
        return [values[variable] for variable in variables], guards, inner

    def _typing(self, value: SmtTerm, sort: s.Sort, scope: Bindings, *, assumed: bool) -> list[SmtTerm]:
        if isinstance(sort, s.El):
            return [boolean(f"{scope.prefix}El", self._term(sort.code, scope), value)]
        if not isinstance(sort, s.Pi):
            return [boolean("isIdem", value)] if scope.prefix and sort is s.SIZE else []
        bound, guards, inner = self._bind(sort.parameters, scope, assumed=not assumed)
        facts = self._typing(self._apply(value, sort, bound), sort.result, inner, assumed=assumed)
        return [(clause if assumed else self._for_every)(bound, guards, fact) for fact in facts]

    def _for_every(self, bound: Sequence[SmtTerm], guards: Sequence[SmtTerm], body: SmtTerm) -> SmtTerm:
        """A universal premise."""
        if not self.generic:
            return quantified("forall", bound, implication(guards, body))
        # The witnesses are demanded outside the quantifier, so that its Skolem terms reveal nothing new.
        exists = quantified("exists", bound, conjunction(guards))
        if len(bound) == len(guards) == 1 and guards[0].head.endswith("El"):
            exists = boolean(guards[0].head.replace("El", "inhabited"), guards[0].arguments[0])
        return conjunction([exists, quantified("forall", bound, implication(guards, body))])

    def _formula(self, formula: s.Formula, scope: Bindings, *, assumed: bool) -> SmtTerm:
        parts = formula.children
        if isinstance(formula, s.Forall | s.Implies | s.Not):
            return self._conditional(formula, scope, assumed=assumed)
        if isinstance(formula, s.Exists):
            bound, guards, inner = self._bind(formula.variables, scope, assumed=assumed)
            body = self._formula(formula.body, inner, assumed=assumed)
            return quantified("exists", bound, conjunction([*guards, body]))
        if isinstance(formula, s.And | s.Or):
            connective = "and" if type(formula) is s.And else "or"
            return boolean(connective, *[self._formula(part, scope, assumed=assumed) for part in parts])
        terms = [self._term(part, scope) for part in parts]
        if isinstance(formula, s.Equiv):
            return boolean("and", boolean("le", *terms), boolean("le", *terms[::-1]))
        if isinstance(formula, s.Lt):
            return boolean("le", SmtTerm("Size", "suc", terms[0]), terms[1])
        if isinstance(formula, s.Inhabited | s.Accessible):
            return boolean(scope.prefix + ("Acc" if type(formula) is s.Accessible else "inhabited"), *terms)
        return boolean({s.Le: "le", s.Same: "=", s.Falsum: "false"}[type(formula)], *terms)

    def _conditional(self, formula: s.Formula, scope: Bindings, *, assumed: bool) -> SmtTerm:
        """A chain of quantifiers and premises as one clause."""
        bound, premises = [], []
        while isinstance(formula, s.Forall | s.Implies | s.Not):
            if isinstance(formula, s.Forall):
                more, guards, scope = self._bind(formula.variables, scope, assumed=not assumed)
                bound += more
                premises += guards
                formula = formula.body
            else:
                *given, formula = kernel.implication(formula)
                premises += [self._formula(premise, scope, assumed=not assumed) for premise in given]
        conclusion = self._formula(formula, scope, assumed=assumed)
        return (clause if assumed else self._for_every)(bound, premises, conclusion)

    def _term(self, term: s.Term, scope: Bindings) -> SmtTerm:
        if isinstance(term, s.Var):
            return scope.values[term]
        if isinstance(term, s.Constant):
            return SmtTerm(*_CONSTANTS[term])
        if isinstance(term, s.Limit):
            index = SmtTerm.variable("Index", self.symbols.new(term.variable.name))
            body = self._term(term.body, Bindings({**scope.values, term.variable: index}, scope.prefix))
            return SmtTerm("Size", f"{scope.prefix}Lim", self._term(term.code, scope), self._family(index, body))
        parts = [self._term(part, scope) for part in term.children]
        if isinstance(term, s.Apply):
            return self._apply(parts[0], term.function.sort, parts[1:])
        if isinstance(term, s.Suc):
            return self._successor(parts[0], term.label)
        if isinstance(term, s.Max):
            while len(parts) > 1:
                parts[-2:] = [SmtTerm("Size", "smb.max", *parts[-2:])]
            return parts[0]
        return SmtTerm(parts[0].sort if type(term) is s.Plus else "Size", smtlib.operator_symbol(term), *parts)

    def _successor(self, base: SmtTerm, offset: int) -> SmtTerm:
        if offset > _LONGEST_CHAIN:
            base, offset = self._far_above(base, offset - 1), 1
        for _ in range(offset):
            base = SmtTerm(base.sort, "suc" if base.sort == "Size" else "next", base)
        return base

    def _far_above(self, base: SmtTerm, offset: int) -> SmtTerm:
        if offset not in self._numerals:
            name = self.symbols.new(str(offset))
            self._numerals[offset] = SmtTerm("Index", name)
            self.lines += [f"(declare-const {name} Index)", f"(assert (El Nat {name}))"]
        return SmtTerm(base.sort, "plus" if base.sort == "Size" else "sum", base, self._numerals[offset])

    def _family(self, index: SmtTerm, body: SmtTerm) -> SmtTerm:
        """`λ index → body` as a function of the largest parts that do not mention the index.

        So a λ in a lemma and its instance in a goal get the same symbol.
        """
        if body.head == "at" and body.arguments[1] is index and index.text not in body.arguments[0].variables:
            return body.arguments[0]
        arguments: list[SmtTerm] = []
        parameters: list[SmtTerm] = []
        own = SmtTerm.variable("Index", "k")

        def abstract(part: SmtTerm) -> SmtTerm:
            if index.text in part.variables:
                inner = [abstract(argument) for argument in part.arguments]
                return SmtTerm(part.sort, part.head, *inner) if inner else own
            arguments.append(part)
            parameters.append(SmtTerm.variable(part.sort, f"x{len(parameters)}"))
            return parameters[-1]

        member = abstract(body)
        sorts = [parameter.sort for parameter in parameters]
        key = (member.text, *sorts)
        if key not in self._families:
            name = self._families[key] = self.symbols.new("family")
            value = SmtTerm("Size", "at", SmtTerm("Family", name, *parameters), own)
            equation = quantified("forall", [*parameters, own], boolean("=", value, member), [[value]])
            self.lines += [f"(declare-fun {name} ({' '.join(sorts)}) Family)", f"(assert {equation.text})"]
        return SmtTerm("Family", self._families[key], *arguments)
