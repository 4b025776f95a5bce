"""Takes hypotheses apart into facts, and into rules and patterns to instantiate later."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from smbsmt.checkers.kernel import as_fact, chosen, halves, implication
from smbsmt.search.saturation.candidates import Values, head
from smbsmt.search.saturation.derivation import Proof
from smbsmt.search.saturation.scope import Scope
from smbsmt.terms import syntax as s
from smbsmt.terms.node import fresh_name


class Rule(NamedTuple):
    """For all `holes`, the `premises` give the `conclusion`. A premise `El c` counts as a hole.

    `route` leads from `source` to the conclusion: each entry is an elimination and what it is applied to.
    """

    scope: Scope
    source: Proof
    route: tuple[tuple[str, Any], ...]
    holes: tuple[s.Var, ...]
    premises: tuple[s.Formula, ...]
    conclusion: s.Formula
    explicit: bool = False  # whether the last quantifier passed had no variable in braces
    sparing: bool = False  # whether it is a lemma that nobody asked for, to be used only at atoms that are present

    @property
    def shown(self) -> frozenset[s.Var]:
        """The variables whose values matter. Any other hole only asks that its code be inhabited."""
        return self.conclusion.free.union(*[premise.free for premise in self.premises])

    @property
    def is_pattern(self) -> bool:
        """Whether it has leaves, through which the atoms on its smaller side ask for it."""
        return bool(self.holes) and not (self.premises or self.sparing) and isinstance(self.conclusion, s.Comparison)

    def fire(self, values: Values, proofs: Sequence[Proof] = ()) -> Proof:
        proof, remaining = self.source, iter(proofs)
        for rule, items in self.route:
            if rule == "project":
                proof = (rule, (proof,), (items,))
            elif rule == "instantiate":
                proof = (rule, (proof,), tuple([values[hole] for hole in items]))
            else:
                given = [("inhabit", (), (values[item],)) if item else next(remaining) for item in items]
                proof = (rule, (proof, *given), ())
        return proof


class Leaf(NamedTuple):
    """An atom that is below something, for all values of the rule's holes and the limits' variables."""

    pattern: s.Term
    rule: Rule | None
    limits: tuple[s.Limit, ...]
    scope: Scope

    @property
    def holes(self) -> tuple[s.Var, ...]:
        return (*(self.rule.holes if self.rule else ()), *[limit.variable for limit in self.limits])


def assume(scope: Scope, formula: s.Formula, proof: Proof, *, sparing: bool = False) -> None:
    fact = as_fact(formula)
    if type(fact) is not tuple:
        scope.mentioned += [] if sparing else [formula]
        scope.search.pattern_version += 1
        _take_apart(Rule(scope, proof, (), (), (), formula, sparing=sparing))
        return
    lower, gap, upper = fact
    scope.mentioned.append(formula)
    if type(upper) is s.Apply:
        lower, upper = scope.search.shared(lower), scope.search.shared(upper)
    scope.add_edge(lower, (gap, upper, True, proof))
    if type(lower) is not s.Var:
        for atom in scope.open_maximum(lower):
            if type(atom) is s.Limit:
                offer_limit(scope, atom)


def assume_all(scope: Scope, hypotheses: Sequence[s.Formula], first: int) -> None:
    """`first` is the position of the first of them among the statement's hypotheses."""
    for position, hypothesis in enumerate(hypotheses, first):
        assume(scope, hypothesis, ("hypothesis", (), (position,)))
        if not position % 4096:
            scope.search.deadline.check()


def offer_limit(scope: Scope, limit: s.Limit) -> None:
    """Lets what is under a limit be bounded by it."""
    if not any(("limit", limit) in outer.opened for outer in scope.chain()):
        scope.opened.add(("limit", limit))
        _add_leaves(scope, limit, None)


def _add_leaves(scope: Scope, size: s.Term, rule: Rule | None) -> None:
    scope.search.pattern_version += 1
    scope.search.version += 1
    pending: list[tuple[s.Term, tuple[s.Limit, ...]]] = [(size, ())]
    for term, limits in pending:
        if type(term) is s.Suc or type(term) is s.Max:
            pending += [(part, limits) for part in term.children]
        elif type(term) is s.Limit:
            pending.append((term.body, (*limits, term)))
        else:
            leaf = Leaf(term, rule, limits, scope)
            # `if0 n a b` turns into a branch, and `t + n` into t, so those are tried for any atom.
            anything = head(term) in leaf.holes or type(term) is s.If0 or type(term) is s.Plus
            scope.leaves.setdefault(None if anything else head(term), []).append(leaf)


def _take_apart(rule: Rule) -> None:
    scope, _, route, holes, premises, formula, _, sparing = rule
    if isinstance(formula, s.Forall):
        variables, body = s.rename_apart(formula, scope.names() | {hole.name for hole in holes})
        route = (*route, ("instantiate", variables))
        _take_apart(
            rule._replace(route=route, holes=(*holes, *variables), conclusion=body, explicit=not any(formula.label))
        )
    elif isinstance(formula, s.Implies | s.Not):
        *conditions, conclusion = implication(formula)
        taken, items = scope.names() | {hole.name for hole in holes}, []
        for condition in conditions:
            hole = None
            if type(condition) is s.Inhabited:
                hole = s.Var(fresh_name("k", taken), s.El(condition.children[0]))
                taken.add(hole.name)
            holes, premises = ((*holes, hole), premises) if hole else (holes, (*premises, condition))
            items.append(hole)
        _take_apart(Rule(scope, rule.source, (*route, ("apply", items)), holes, premises, conclusion, False, sparing))
    elif isinstance(formula, s.And | s.Equiv):
        for position, part in enumerate(halves(formula)):
            _take_apart(rule._replace(route=(*route, ("project", position)), conclusion=part))
    elif not premises and isinstance(formula, s.Exists | s.Inhabited) and _is_first_order(rule):
        _obtain(rule)
    elif not premises and isinstance(formula, s.Same):
        scope.equations.append(rule)
        if not holes and formula.children[0].sort == s.NAT:
            _count_alike(scope, formula, rule.fire({}))
    elif holes or premises:
        scope.rules.append(rule)
        if rule.is_pattern:
            _add_leaves(scope, formula.children[0], rule)
    elif isinstance(formula, s.Comparison):
        assume(scope, formula, rule.fire({}))
    elif isinstance(formula, s.Or):
        scope.disjunctions.append((formula, rule.fire({})))
    elif formula is s.FALSE:
        scope.absurd = rule.fire({})


def _count_alike(scope: Scope, equation: s.Formula, proof: Proof) -> None:
    """Equal naturals are equal as sizes, where it shows that `suc` is injective and never 0."""
    hole = scope.fresh("z", s.NAT)
    left, other = s.plus(s.ZERO, equation.children[0]), s.plus(s.ZERO, hole)
    for motive in s.Exists(hole, s.Le(left, other)), s.Exists(hole, s.Le(other, left)):
        assume(scope, motive.at(equation.children[1:]), ("rewrite", (proof, ("refl", (), (left,))), (motive,)))


def _is_first_order(rule: Rule) -> bool:
    variables = (*rule.holes, *(rule.conclusion.children[:1] if type(rule.conclusion) is s.Exists else ()))
    return not rule.holes or not any(isinstance(variable.sort, s.Pi) for variable in variables)


def _obtain(rule: Rule) -> None:
    """Names the witness of `El c` or `Σ`; under quantifiers, the function that picks it."""
    scope, holes, claim = rule.scope, rule.holes, rule.conclusion
    source, proof = s.forall(holes, claim), rule.fire({hole: hole for hole in holes})
    if len(rule.route) == 1 and rule.explicit:
        proof = rule.source
    elif holes:
        proof = ("generalise", (proof,), (source, *holes))
    first = claim.children[0]
    name, sort = (first.name, first.sort) if type(claim) is s.Exists else ("k", s.El(first))
    name = fresh_name(name, scope.names() | scope.inner_names | {hole.name for hole in holes})
    witness = s.Var(name, s.Pi(holes, sort) if holes else sort)
    known = chosen(source, witness)
    assumption: Proof | None = None if known is None else ("assume", (), (known,))
    scope.declare([witness])
    scope.obtained.append((witness, proof, assumption))
    scope.search.pattern_version += 1
    if known is not None and assumption is not None:
        assume(scope, known, assumption)
