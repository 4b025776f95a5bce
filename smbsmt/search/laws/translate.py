"""A statement as SMT-LIB assertions over the vocabulary of one file of laws."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Literal

from smbsmt.base.deadline import Deadline
from smbsmt.checkers.kernel import implication
from smbsmt.search import smtlib
from smbsmt.search.laws.normal_form import regroup
from smbsmt.search.smtlib import call, conjunction, for_all, operator_symbol
from smbsmt.search.unsat import is_geometric
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import is_default, offsets
from smbsmt.terms.node import Node, free_variables, subterms, unhandled
from smbsmt.terms.statement import Fact, Statement

Dialect = Literal["laws", "directed", "integers"]
Meanings = dict[str, tuple[s.Term, list[s.Var]]]  # of each symbol: a variable, or a limit with its parameters

_LONGEST_CHAIN = 40  # a larger offset that has to be spelled out is left uninterpreted, which is sound
_NEW_TERM_WEIGHT = {"laws": 3, "directed": 30, "integers": 1}  # holds back axioms that make indices
_CONDITIONAL = (s.Forall, s.Implies, s.Not)
_STAGE, _REACHED = "(w Stage)", "(reached w)"


def _sort(sort: s.Sort) -> str:
    return "Size" if sort is s.SIZE else "Code" if sort is s.CODE else "Index"


def _fixed_atoms(statement: Statement) -> list[s.Term]:
    """The sizes that mention no bound variable, but for successors and maxima."""
    nodes = subterms(s.ZERO, statement.goal, *statement.hypotheses)
    sizes = [node for node in nodes if isinstance(node, s.Term) and node.sort is s.SIZE]
    atoms = [size for size in sizes if not isinstance(size, s.Suc | s.Max) and size.free <= statement.variable_set]
    return list(dict.fromkeys(atoms))


def _climbing(limit: s.Limit) -> list[s.Term]:
    """Each `t` such that the member at `n` is at least `t + n`."""
    sums = [atom.children for atom in offsets(limit.body) if type(atom) is s.Plus]
    return [base for base, count in sums if count == limit.variable and count not in base.free]


def _has_unguarded_indices(quantifier: s.Quantifier) -> bool:
    """Whether an index or an index set in it depends on one of its sizes or codes."""
    unguarded = {variable for variable in quantifier.variables if type(variable.sort) is not s.El}
    return bool(unguarded) and any(
        not unguarded.isdisjoint(node.free)
        for node in subterms(quantifier)
        if type(node) is s.Inhabited or (isinstance(node, s.Term) and type(node.sort) is s.El)
    )


def _equates_indices(node: Node) -> bool:
    """Two naturals are equal or not from the start, but other indices may become equal later."""
    return type(node) is s.Same and node.children[0].sort != s.NAT


class Translation:
    """Asserts the hypotheses and denies the goal, in a Kripke model.

    Formulas go to negation normal form, so that leaving something out (writing `true` for it) only ever weakens
    the query. Left out is what first-order logic cannot say and, where there are later stages, an index that
    depends on a quantified size or code: nothing says from which stage those exist.
    """

    def __init__(
        self,
        statement: Statement,
        dialect: Dialect,
        deadline: Deadline,
        lemmas: Sequence[Fact] = (),
        hints: Sequence[str] = (),
        classical: bool = False,
    ) -> None:
        """`hints` names markers of the directed laws to put on hypotheses, or further files. Each widens the search."""
        self.deadline = deadline
        self.classical = classical
        self.stage = "start"
        given = [*statement.hypotheses, *[lemma.formula for lemma in lemmas]]
        # A limit in the type of a variable gets its axioms too, and with them later stages.
        translated = (*statement.variables, *given, statement.goal)
        nodes = [] if classical or dialect == "integers" else list(subterms(*translated))
        self.has_later_stages = bool(nodes) and (
            any(type(node) is s.Limit for node in nodes) or not is_geometric(given, statement.goal)
        )
        self.stages_equality = self.has_later_stages and any(map(_equates_indices, nodes))
        self.dialect = dialect
        self.hints = hints
        self.symbols = smtlib.Symbols()
        self.meanings: Meanings = {}
        self.lines: list[str] = []
        self.names: dict[s.Var, str] = {}
        self.constants: set[s.Var] = set()
        self.limits: dict[tuple[s.Formula, frozenset[str]], str] = {}
        self.opaque_offsets: dict[tuple[str, int], str] = {}
        self.universals = 0
        for variable in statement.variables:
            deadline.check()
            for fact in self.declare(variable):
                self.lines.append(f"(assert {fact})")
        for position, hypothesis in enumerate(statement.hypotheses):
            self.lines.append(smtlib.named(self.assumed(hypothesis), smtlib.hypothesis_name(position)))
        for lemma in lemmas:
            self.lines.append(smtlib.named(self.assumed(lemma.formula), lemma.name))
        if "joins" in hints:
            for atom in _fixed_atoms(statement):
                deadline.check()
                self.lines.append(f"(assert (fixed {self.term(atom)}))")
        self.lines.append(smtlib.named(self.denied(statement.goal), smtlib.GOAL))

    def denied(self, goal: s.Formula) -> str:
        """`start` is the stage at which the goal fails, so the goal's own premises need no later one."""
        if isinstance(goal, s.And):
            return call("or", *[self.denied(part) for part in goal.children])
        if isinstance(goal, s.Implies | s.Not):
            *premises, conclusion = implication(goal)
            return call("and", *[self.assumed(premise) for premise in premises], self.denied(conclusion))
        if isinstance(goal, s.Forall):
            with self.scope():
                facts = [fact for variable in goal.variables for fact in self.declare(variable)]
                return conjunction([*facts, self.denied(goal.body)])
        return self.formula(goal, False)

    def assumed(self, formula: s.Formula) -> str:
        """Atoms carry over to later stages by themselves. Anything conditional is said of every stage."""
        if isinstance(formula, s.Comparison) or not any(isinstance(part, _CONDITIONAL) for part in subterms(formula)):
            return self.formula(formula, True)
        with self.at_stage("w"):
            return for_all([_STAGE], self.formula(formula, True), [[_REACHED]])

    @contextmanager
    def at_stage(self, stage: str) -> Iterator[None]:
        outer = self.stage, self.universals
        self.stage, self.universals = stage, 1
        yield
        self.stage, self.universals = outer

    def declare(self, variable: s.Var) -> list[str]:
        """Declares a constant or a function, and returns what its type says of it."""
        name = self.names[variable] = self.symbols.new(variable.name)
        self.meanings[name] = variable, []
        self.constants.add(variable)
        sort = variable.sort
        parameters, result = (sort.parameters, sort.result) if isinstance(sort, s.Pi) else ((), sort)
        domains = " ".join([_sort(parameter.sort) for parameter in parameters])
        self.lines.append(f"(declare-fun {name} ({domains}) {_sort(result)})")
        if self.dialect == "integers":
            return [f"(>= {name} 0)"]
        if self.stages_equality and result is not s.CODE:
            self.lines += self.congruences(name, parameters, result)
        if not isinstance(result, s.El):
            return [self.in_use(name, parameters)] if result is s.CODE else []
        if not parameters:
            return [f"(in start {self.term(result.code)} {name})"]
        if self.has_later_stages and not is_default(variable) and any(type(one.sort) is not s.El for one in parameters):
            return []
        with self.scope():
            bound, guards, trigger = self.bind(parameters, "w")
            value = call(name, *[self.names[parameter] for parameter in parameters])
            fact = f"(in w {self.term(result.code)} {value})"
        fact = f"(=> {conjunction(guards)} {fact})"
        facts = [for_all([_STAGE, *bound], fact, [[_REACHED, value]])]
        if trigger:
            facts.append(for_all([_STAGE, *bound], fact, [[_REACHED, *trigger]], _NEW_TERM_WEIGHT[self.dialect]))
        return facts

    def congruences(self, name: str, parameters: Sequence[s.Var], result: s.Sort) -> Iterator[str]:
        """That a function respects `same`, in one argument at a time."""
        arguments = [f"x{position}" for position in range(len(parameters))]
        bound = [_STAGE, "(y Index)", *[f"(x{at} {_sort(one.sort)})" for at, one in enumerate(parameters)]]
        for position, parameter in enumerate(parameters):
            if type(parameter.sort) is s.El:
                before = call(name, *arguments)
                after = call(name, *arguments[:position], "y", *arguments[position + 1 :])
                same, alike = f"(same w x{position} y)", "at-most" if result is s.SIZE else "same"
                law = f"(=> {same} ({alike} w {before} {after}))"
                yield f"(assert {for_all(bound, law, [[same, before]], weight=2)})"

    def in_use(self, name: str, parameters: Sequence[s.Var]) -> str:
        """Offers each code that a symbol gives to whatever is said of all codes. Codes of codes could run away."""
        with self.scope():
            bound = self.bind(parameters, "w")[0]
            code = call(name, *[self.names[parameter] for parameter in parameters])
        weight = _NEW_TERM_WEIGHT[self.dialect] if any(one.sort is s.CODE for one in parameters) else 1
        return for_all(bound, f"(in-use {code})", [[code]], weight)

    @contextmanager
    def scope(self) -> Iterator[None]:
        outer = dict(self.names), set(self.constants)
        yield
        self.names, self.constants = outer

    def bind(self, variables: Sequence[s.Var], stage: str) -> tuple[list[str], list[str], list[str]]:
        """Names the variables. Returns their declarations, guards, and a trigger that covers them all."""
        bound, guards, trigger = [], [], []
        self.constants.difference_update(variables)
        for variable in variables:
            name = self.names[variable] = self.symbols.new(variable.name)
            bound.append(f"({name} {_sort(variable.sort)})")
            if isinstance(variable.sort, s.El):
                guards.append(f"(in {stage} {self.term(variable.sort.code)} {name})")
                trigger.append(guards[-1])
            elif variable.sort is s.CODE:
                trigger.append(f"(in-use {name})")
        return bound, guards, trigger if len(trigger) == len(variables) else []

    def formula(self, formula: s.Formula, holds: bool) -> str:
        """A consequence of the formula if it `holds` at this stage, and otherwise of its failing there."""
        if holds or self.classical or not isinstance(formula, _CONDITIONAL):
            return self.connective(formula, holds)
        now, later = self.stage, self.symbols.new("stage")
        with self.at_stage(later):
            fails = self.connective(formula, False)
        return f"(exists (({later} Stage)) (and (later {now} {later}) (reached {later}) {fails}))"

    def connective(self, formula: s.Formula, holds: bool) -> str:
        self.deadline.check()
        parts = formula.children
        every, some = ("and", "or") if holds else ("or", "and")
        if isinstance(formula, s.Comparison):
            left, right = parts
            pairs = [(s.suc(left) if type(formula) is s.Lt else left, right)]
            pairs += [(right, left)] if type(formula) is s.Equiv else []
            atoms = [self.comparison(lower, upper, holds) for lower, upper in pairs]
            return atoms[0] if len(atoms) == 1 else call(every, *atoms)
        if isinstance(formula, s.Not):
            return self.formula(parts[0], not holds)
        if isinstance(formula, s.Implies):
            premises = [self.formula(premise, not holds) for premise in parts[:-1]]
            return call(some, *premises, self.formula(parts[-1], holds))
        if isinstance(formula, s.And | s.Or):
            return call(every if type(formula) is s.And else some, *[self.formula(part, holds) for part in parts])
        if isinstance(formula, s.Quantifier):
            return self.quantifier(formula, holds)
        if isinstance(formula, s.Inhabited):
            member = f"(in {self.stage} {self.term(parts[0])} i)"
            return f"(exists ((i Index)) {member})" if holds else for_all(["(i Index)"], f"(not {member})", [[member]])
        if isinstance(formula, s.Same):
            if self.stages_equality and _equates_indices(formula) and not (holds and self.stage == "start"):
                same = call("same", self.stage, *[self.term(side) for side in parts])
                return same if holds else call("not", same)
            return call("=" if holds else "distinct", *[self.term(side) for side in parts])
        if formula is not s.FALSE and type(formula) is not s.Accessible:
            raise unhandled(formula)
        return "false" if holds and formula is s.FALSE else "true"

    def comparison(self, lower: s.Term, upper: s.Term, holds: bool) -> str:
        relation = f"{'at-most' if holds else 'not-at-most'} {self.stage}"
        parts = [
            call("always-at-most" if relation == "at-most start" else relation, self.size(lower), self.size(upper))
        ]
        if holds and "assumed-below" in self.hints:
            parts.append(call("assumed-below", self.size(lower)))
        if holds and "assumed-bound" in self.hints:
            parts.append(call("assumed-bound", self.size(upper)))
        if holds and "may-loop" in self.hints:
            parts += [call("may-loop", self.term(atom)) for atom in offsets(upper) if atom is not s.ZERO]
        return conjunction(parts)

    def quantifier(self, formula: s.Quantifier, holds: bool) -> str:
        universal = (type(formula) is s.Forall) == holds
        higher_order = any(isinstance(variable.sort, s.Pi) for variable in formula.variables)
        if higher_order and (universal or self.universals):
            return "true"
        if universal and self.has_later_stages and _has_unguarded_indices(formula):
            return "true"
        with self.scope():
            if universal or self.universals:
                bound, guards, trigger = self.bind(formula.variables, self.stage)
            else:
                bound, trigger = [], []
                guards = [fact for variable in formula.variables for fact in self.declare(variable)]
            self.universals += universal
            body = self.formula(formula.body, holds)
            self.universals -= universal
        if universal:
            return for_all(bound, f"(=> {conjunction(guards)} {body})", [trigger] if trigger else [])
        body = conjunction([*guards, body])
        return f"(exists ({' '.join(bound)}) {body})" if bound else body

    def size(self, size: s.Term) -> str:
        """A size that is compared. An argument of a function is not regrouped: it may tell `a ≈ b` apart."""
        return self.term(size if self.dialect == "laws" else regroup(size))

    def term(self, term: s.Term) -> str:
        if isinstance(term, s.Var):
            return self.names[term]
        if isinstance(term, s.Limit):
            return self.limit(term)
        if isinstance(term, s.Constant):
            return "Z" if term is s.ZERO else "Nat" if term is s.NAT_CODE else "zero"
        parts = [self.term(part) for part in term.children]
        if isinstance(term, s.Suc):
            return self.successor(parts[0], term.label, term.sort)
        if isinstance(term, s.Max):
            return "".join([f"(max {part} " for part in parts[:-1]]) + parts[-1] + ")" * (len(parts) - 1)
        if isinstance(term, s.Apply):
            return call(*parts)
        return call(operator_symbol(term), *parts)

    def successor(self, base: str, offset: int, sort: s.Sort) -> str:
        if sort is s.SIZE and self.dialect != "laws":
            return f"(shift {base} {offset})"
        step = "suc" if sort is s.SIZE else "next"
        if offset <= _LONGEST_CHAIN:
            return f"({step} " * offset + base + ")" * offset
        if (step, offset) not in self.opaque_offsets:
            name = self.opaque_offsets[step, offset] = self.symbols.new(f"{step}{offset}")
            self.lines.append(f"(declare-fun {name} ({_sort(sort)}) {_sort(sort)})")
        return f"({self.opaque_offsets[step, offset]} {base})"

    def limit(self, limit: s.Limit) -> str:
        """Lifts the limit to a function of its free indices, and of any other variable bound around it."""
        self.deadline.check()
        parameters: list[s.Var] = []
        for variable in free_variables(limit):
            if isinstance(variable.sort, s.El) or variable not in self.constants:
                parameters.append(variable)
        # An index that the type of a function mentions has to stay as it is.
        fixed = frozenset[s.Var]().union(*[variable.sort.free for variable in limit.free if variable not in parameters])
        parameters = [variable for variable in parameters if variable not in fixed]
        shape = s.forall(parameters, s.Le(limit, s.ZERO))
        key = shape, frozenset([self.names[constant] for constant in shape.free])
        if key not in self.limits:
            self.limits[key] = self.symbols.new("Lim")
            self.meanings[self.limits[key]] = limit, parameters
            self.axiomatise(limit, self.limits[key], parameters)
        return call(self.limits[key], self.term(limit.code), *[self.names[parameter] for parameter in parameters])

    def axiomatise(self, limit: s.Limit, name: str, parameters: list[s.Var]) -> None:
        """The code is an argument too, so that no trigger is a constant: Z3 can miss matches with those."""
        domains = ["Code", *[_sort(parameter.sort) for parameter in parameters]]
        self.lines.append(f"(declare-fun {name} ({' '.join(domains)}) Size)")
        with self.scope():
            *bound, index_declaration = ["(c Code)", *self.bind([*parameters, limit.variable], "w")[0]]
            arguments = ["c", *[self.names[parameter] for parameter in parameters]]
            index, member = self.names[limit.variable], self.size(limit.body)
            absorbed = [self.size(base) for base in _climbing(limit)] if "counts" in self.hints else []
        whole, directed = call(name, *arguments), self.dialect == "directed"
        bound_here = [*bound, index_declaration]
        if directed:
            cocone = for_all(
                bound_here, f"(cocone c {index} {member} {whole})", [[f"(bounds-parts {whole})", f"(El c {index})"]]
            )
        else:
            cocone = for_all(
                [_STAGE, *bound_here], f"(cocone w c {index} {member} {whole})", [[whole, f"(in w c {index})"]]
            )

        for base in absorbed:
            fact = f"(=> (= c Nat) (and (absorbs {whole} {base}) (bounds-parts {base})))"
            self.lines.append(f"(assert {for_all(bound, fact, [[f'(bounds-parts {whole})']])})")

        target, sorts = (["k", "t"], ["Int", "Size"]) if directed else (["t"], ["Size"])
        witness, stage = self.symbols.new("witness"), self.symbols.new("stage")
        index_is = f"({index} {call(witness, 'w', *arguments, *target)})"
        stage_is = "(v w)" if self.classical else f"(v {call(stage, 'w', *arguments, *target)})"
        law = call("limiting w", whole, *target, f"v (and (later w v) (reached v) (in v c {index}))", member)
        declared = [_STAGE, *bound, *[f"({name} {sort})" for name, sort in zip(target, sorts, strict=True)]]
        asked = call("above w" if directed else "le w", whole, *target)
        limiting = for_all(
            declared,
            f"(let ({index_is} {stage_is}) {law})",
            [[asked, f"(needs-bound {whole})"] if directed else [asked]],
            weight=2,
        )
        self.lines += [
            f"(declare-fun {witness} (Stage {' '.join([*domains, *sorts])}) Index)",
            f"(declare-fun {stage} (Stage {' '.join([*domains, *sorts])}) Stage)",
            f"(assert {for_all(bound, '(in-use c)', [[whole]])})",
            smtlib.named(cocone, f"≤-limUpperBound/{len(self.lines)}"),
            smtlib.named(limiting, f"≤-limLeast/{len(self.lines)}"),
        ]
