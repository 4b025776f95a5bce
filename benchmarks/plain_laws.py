"""A statement as a first-order problem over the paper's laws, stated plainly, for general provers.

Each limit is lifted to a function of the indices bound around it, with its own cocone and limiting axioms.
The peers get absorption too, and no triggers: each is left to its own strategy.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from smbsmt import parse
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import offsets
from smbsmt.terms.laws import LAWS
from smbsmt.terms.node import free_variables
from smbsmt.terms.statement import Statement

_SCHEMES_AND_NATURALS = ("≤-limUpperBound", "≤-limLeast", "≤+", "↑+", "+-mono", "+-dist")
_SIGNATURE = {
    "zero": ([], "size"),
    "suc": (["size"], "size"),
    "join": (["size", "size"], "size"),
    "le": (["size", "size"], "Bool"),
    "el": (["code", "index"], "Bool"),
}


def _sort(sort: s.Sort) -> str:
    return "size" if sort is s.SIZE else "code" if sort is s.CODE else "index"


class SmtLib:
    def call(self, head: str, *arguments: str) -> str:
        return f"({head} {' '.join(arguments)})" if arguments else head

    def connect(self, connective: str, *parts: str) -> str:
        return self.call(connective, *parts)

    def bind(self, quantifier: str, variable: str, sort: str, body: str) -> str:
        return f"({quantifier} (({variable} {sort})) {body})"

    def problem(self, signature: dict[str, tuple[list[str], str]], axioms: list[str], goal: str) -> str:
        lines = ["(set-logic UF)", *[f"(declare-sort {sort} 0)" for sort in ("size", "code", "index")]]
        lines += [f"(declare-fun {name} ({' '.join(domains)}) {sort})" for name, (domains, sort) in signature.items()]
        return "\n".join([*lines, *[f"(assert {axiom})" for axiom in axioms], f"(assert (not {goal}))"])


class Tptp(SmtLib):
    def call(self, head: str, *arguments: str) -> str:
        return f"{head}({','.join(arguments)})" if arguments else "$false" if head == "false" else head

    def connect(self, connective: str, *parts: str) -> str:
        if connective == "not":
            return f"~({parts[0]})"
        return "(" + {"and": " & ", "or": " | ", "=>": " => ", "=": " = "}[connective].join(parts) + ")"

    def bind(self, quantifier: str, variable: str, sort: str, body: str) -> str:
        return f"({'!' if quantifier == 'forall' else '?'}[{variable}:{sort}]: {body})"

    def problem(self, signature: dict[str, tuple[list[str], str]], axioms: list[str], goal: str) -> str:
        lines = [f"tff({sort}_sort,type,{sort}:$tType)." for sort in ("size", "code", "index")]
        for name, (domains, sort) in signature.items():
            arrow = f"({'*'.join(domains)}) > " if domains[1:] else f"{domains[0]} > " if domains else ""
            lines.append(f"tff({name}_type,type,{name}: {arrow}{'$o' if sort == 'Bool' else sort}).")
        lines += [f"tff(axiom{count},axiom,{axiom})." for count, axiom in enumerate(axioms)]
        return "\n".join([*lines, f"tff(goal,conjecture,{goal})."])


class Problem:
    def __init__(self, statement: Statement, syntax: SmtLib) -> None:
        self.syntax = syntax
        self.signature: dict[str, tuple[list[str], str]] = dict(_SIGNATURE)
        self.axioms: list[str] = []
        self.names: dict[s.Var, str] = {}
        self.limits: dict[s.Term, str] = {}
        self.count = 0
        for name, text in LAWS.items():
            if name not in _SCHEMES_AND_NATURALS:
                law = s.as_formula(parse(text))
                self.axioms.append(self.formula(s.forall(free_variables(law), law)))
        for variable in statement.variables:
            self.declare(variable)
        self.axioms.extend([self.formula(hypothesis) for hypothesis in statement.hypotheses])
        goal = self.formula(statement.goal)
        self.text = syntax.problem(self.signature, self.axioms, goal)

    def fresh(self, stem: str) -> str:
        self.count += 1
        return f"{stem}{self.count}"

    def declare(self, variable: s.Var) -> None:
        sort = variable.sort
        parameters, result = (sort.parameters, sort.result) if isinstance(sort, s.Pi) else ((), sort)
        self.names[variable] = self.fresh("u")
        self.signature[self.names[variable]] = [_sort(parameter.sort) for parameter in parameters], _sort(result)
        if isinstance(result, s.El):
            value = s.Apply(variable, parameters) if parameters else variable
            self.axioms.append(self.quantified("forall", parameters, lambda: self.member(value)))

    def member(self, index: s.Term) -> str:
        return self.syntax.call("el", self.term(index.sort.children[0]), self.term(index))

    def quantified(self, quantifier: str, variables: Sequence[s.Var], body: Callable[[], str]) -> str:
        if not variables:
            return body()
        variable, outer = variables[0], self.names.get(variables[0])
        name = self.names[variable] = self.fresh("X")
        inner = self.quantified(quantifier, variables[1:], body)
        if isinstance(variable.sort, s.El):
            inner = self.syntax.connect("=>" if quantifier == "forall" else "and", self.member(variable), inner)
        if outer is not None:
            self.names[variable] = outer
        return self.syntax.bind(quantifier, name, _sort(variable.sort), inner)

    def formula(self, formula: s.Formula) -> str:
        syntax, parts = self.syntax, formula.children
        if isinstance(formula, s.Equiv):
            return self.formula(s.Le(*parts) & s.Le(*reversed(parts)))
        if isinstance(formula, s.Comparison):
            return syntax.call("le", self.term(s.suc(parts[0], int(type(formula) is s.Lt))), self.term(parts[1]))
        if isinstance(formula, s.Quantifier):
            quantifier = "forall" if type(formula) is s.Forall else "exists"
            return self.quantified(quantifier, formula.variables, lambda: self.formula(parts[-1]))
        if isinstance(formula, s.Inhabited):
            index = s.Var(self.fresh("#"), s.El(parts[0]))
            return self.quantified("exists", [index], lambda: self.member(index))
        if isinstance(formula, s.Same):
            return syntax.connect("=", *map(self.term, parts))
        texts = [self.formula(part) for part in parts]
        if isinstance(formula, s.Implies):
            return syntax.connect("=>", syntax.connect("and", *texts[:-1]) if texts[2:] else texts[0], texts[-1])
        connectives = {s.And: "and", s.Or: "or", s.Not: "not"}
        return syntax.connect(connectives[type(formula)], *texts) if texts else syntax.call("false")

    def term(self, term: s.Term) -> str:
        call = self.syntax.call
        if isinstance(term, s.Var):
            return self.names[term]
        if isinstance(term, s.Limit):
            return self.limit(term)
        parts = [self.term(part) for part in term.children]
        if isinstance(term, s.Apply):
            return call(*parts)
        text = parts.pop() if parts else "zero"
        for _ in range(term.label if isinstance(term, s.Suc) else 0):
            text = call("suc", text)
        for part in reversed(parts):
            text = call("join", part, text)
        return text

    def limit(self, limit: s.Limit) -> str:
        indices = [variable for variable in free_variables(limit) if isinstance(variable.sort, s.El)]
        if limit not in self.limits:
            self.limits[limit] = self.fresh("lim")
            self.signature[self.limits[limit]] = ["index"] * len(indices), "size"
            bound = s.Var(self.fresh("#"))
            cocone = s.forall([limit.variable], limit.body <= limit)
            limiting = s.forall([bound], s.implies([s.forall([limit.variable], limit.body <= bound)], limit <= bound))
            self.axioms.extend([self.formula(s.forall(indices, law)) for law in (cocone, limiting)])
        return self.syntax.call(self.limits[limit], *[self.names[index] for index in indices])


def as_integers(statement: Statement) -> str:
    """A limit-free sequent as difference constraints: `s ≤ t` when each part of `s` is below some part of `t`."""
    names: dict[s.Term, str] = {variable: f"x{count}" for count, variable in enumerate(statement.variables)}
    names[s.ZERO] = "zero"

    def comparison(formula: s.Formula) -> str:
        lower, upper = map(offsets, formula.children)
        strict = type(formula) is s.Lt
        options = [
            [f"(<= (- {names[a]} {names[b]}) {_numeral(j - i - strict)})" for b, j in upper.items()]
            for a, i in lower.items()
        ]
        return f"(and {' '.join(['(or ' + ' '.join(option) + ')' for option in options])})"

    lines = [f"(declare-const {name} Int)" for name in names.values()]
    lines += [f"(assert (<= (- zero {name}) 0))" for name in names.values()]
    lines += [f"(assert {comparison(hypothesis)})" for hypothesis in statement.hypotheses]
    return "\n".join([*lines, f"(assert (not {comparison(statement.goal)}))"])


def _numeral(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"
