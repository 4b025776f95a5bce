"""The search for a proof: connectives from the outside in, then comparisons, opening limits on the way."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from itertools import islice

from smbsmt.checkers.kernel import halves, implication
from smbsmt.errors import InputError
from smbsmt.search.saturation.candidates import complete, inhabitants
from smbsmt.search.saturation.derivation import Contradiction, Proof, uses
from smbsmt.search.saturation.instances import rewritings
from smbsmt.search.saturation.order import Comparer, Found
from smbsmt.search.saturation.rules import assume
from smbsmt.search.saturation.scope import Scope
from smbsmt.terms import syntax as s
from smbsmt.terms.node import substitute

_ONE_BELOW_ZERO = s.Lt(s.ZERO, s.ZERO)


def _suppose(scope: Scope, formula: s.Formula) -> None:
    assume(scope, formula, ("assume", (), (formula,)))


def leave(scope: Scope, goal: s.Formula, proof: Proof) -> Proof:
    """Binds the witnesses that were named in a scope, so that the proof can be used outside it."""
    for witness, source, assumption in reversed(scope.obtained):
        if uses(proof, witness, assumption):
            proof = ("obtain", (source, proof), (goal, witness))
    return proof


class Prover(Comparer):
    """`fuel` is what is left of the effort's `nesting`."""

    def conclude(self, scope: Scope, goal: s.Formula, fuel: int) -> Proof | None:
        """Proves the goal of a scope that was opened for it."""
        return self.conclude_by(scope, goal, fuel, lambda inner: self.prove(inner, goal, fuel))

    def conclude_by(
        self, scope: Scope, goal: s.Formula, fuel: int, attempt: Callable[[Scope], Proof | None]
    ) -> Proof | None:
        def absurd(inner: Scope, proof: Proof) -> Proof:
            return leave(inner, goal, proof if goal is s.FALSE else ("absurd", (proof,), (goal,)))

        def direct(inner: Scope) -> Proof | None:
            proof = attempt(inner)
            return proof and leave(inner, goal, proof)

        def cases(inner: Scope, choice: Proof, branches: list[Proof]) -> Proof:
            return leave(inner, goal, ("cases", (choice, *branches), (goal,)))

        return self.in_every_case(scope, fuel, direct, absurd, cases)

    def in_every_case(
        self,
        scope: Scope,
        fuel: int,
        attempt: Callable[[Scope], Found | None],
        absurd: Callable[[Scope, Proof], Found],
        merge: Callable[[Scope, Proof, list[Found]], Found],
    ) -> Found | None:
        """Tries the attempt, then with what conditional hypotheses add, then in each case of a ⊎."""
        try:
            while scope.absurd is None:
                found = attempt(scope)
                if found is not None:
                    return found
                if not self.chain_forward(scope, fuel):
                    break
        except Contradiction as contradiction:
            scope.absurd = contradiction.proof
        if scope.absurd is not None:
            return absurd(scope, scope.absurd)
        for choice, proof in [entry for outer in scope.chain() for entry in outer.disjunctions]:
            if not any(("split", choice) in outer.opened for outer in scope.chain()):
                branches = []
                for case in choice.children:
                    found = self.in_every_case(self.case(scope, choice, case), fuel, attempt, absurd, merge)
                    if found is None:
                        return None
                    branches.append(found)
                return merge(scope, proof, branches)
        return None

    def case(self, scope: Scope, choice: s.Formula, case: s.Formula) -> Scope:
        if (choice, case) not in scope.inner:
            self.search.spend(10)
            inner = scope.inner[choice, case] = Scope(self.search, scope)
            inner.opened.add(("split", choice))
            inner.roots = dict(scope.roots)
            _suppose(inner, case)
        branch: Scope = scope.inner[choice, case]
        return branch

    def chain_forward(self, scope: Scope, fuel: int) -> bool:
        """Adds the conclusions of rules whose premises can be proved. Says whether there were any."""
        fired = False
        for rule in [rule for outer in scope.chain() for rule in outer.rules]:
            self.search.held_back = True
            if rule.premises and not fuel:
                continue
            shown = rule.conclusion.free.union(*[premise.free for premise in rule.premises])
            for values in list(islice(complete(scope, rule.holes, {}, shown), self.search.effort.choices * 8)):
                chosen = [values[hole] for hole in rule.holes if hole in shown]
                key = id(rule), *chosen
                too_deep = any(value.depth > self.search.deepest for value in chosen)
                if too_deep or any(key in outer.opened for outer in scope.chain()):
                    continue
                self.search.spend(5)
                proofs = []
                for premise in rule.premises:
                    if (proof := self.prove(scope, substitute(premise, values), fuel - 1)) is None:
                        break
                    proofs.append(proof)
                else:
                    scope.opened.add(key)
                    assume(scope, substitute(rule.conclusion, values), rule.fire(values, proofs))
                    fired = True
        return fired

    def prove(self, scope: Scope, goal: s.Formula, fuel: int) -> Proof | None:
        kind = type(goal)
        if kind is s.Le or kind is s.Lt:
            return self.compare(scope, goal, fuel)
        if kind is s.And or kind is s.Equiv:
            parts = []
            for part in halves(goal):
                if (proof := self.prove(scope, part, fuel)) is None:
                    return None
                parts.append(proof)
            return "pair", tuple(parts), (goal,)
        if isinstance(goal, s.Forall):
            variables, body = s.rename_apart(goal, scope.names())
            proof = self.conclude(Scope(self.search, scope, variables), body, fuel)
            return proof and ("generalise", (proof,), (goal, *variables))
        if kind is s.Implies or kind is s.Not:
            *premises, conclusion = implication(goal)
            inner = Scope(self.search, scope)
            for premise in premises:
                _suppose(inner, premise)
            proof = self.conclude(inner, conclusion, fuel)
            return proof and ("suppose", (proof,), (goal,))
        if proof := self.prove_positive(scope, goal, fuel):
            return proof
        proof = self.compare(scope, _ONE_BELOW_ZERO, fuel)
        if proof is not None:
            raise Contradiction(("below-zero", (proof,), ()))
        return None

    def prove_positive(self, scope: Scope, goal: s.Formula, fuel: int) -> Proof | None:
        if isinstance(goal, s.Or):
            for position, part in enumerate(goal.children):
                if proof := self.prove(scope, part, fuel):
                    return "inject", (proof,), (goal, position)
        elif isinstance(goal, s.Inhabited):
            for index in inhabitants(scope, s.El(goal.children[0])):
                return "inhabit", (), (index,)
        elif isinstance(goal, s.Exists):
            self.search.held_back = True
            for value in self.witnesses(scope, goal):
                with suppress(InputError):
                    if proof := self.prove(scope, goal.at([value]), fuel):
                        return "witness", (proof,), (goal, value)
        elif isinstance(goal, s.Same):
            return self.equate(scope, *goal.children)
        return None

    def witnesses(self, scope: Scope, goal: s.Exists) -> list[s.Term]:
        sort = goal.variables[0].sort
        found = inhabitants(scope, sort)
        if sort is s.SIZE:
            found = [*found, s.join(found)]
        self.search.spend(len(found))
        return found

    def equate(self, scope: Scope, left: s.Term, right: s.Term) -> Proof | None:
        """Rewrites `left` breadth first until it is `right`."""
        proofs: dict[s.Term, Proof] = {left: ("same", (), (left,))}
        pending = [left]
        for term in pending:
            if right in proofs:
                break
            for hole, context, equation, other in rewritings(scope, term):
                if other not in proofs and other.depth <= self.search.deepest:
                    proofs[other] = (
                        "rewrite",
                        (equation, proofs[term]),
                        (s.Exists(hole, s.Same(left, context)),),
                    )
                    pending.append(other)
        return proofs.get(right)
