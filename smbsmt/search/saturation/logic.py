"""The search for a proof: connectives from the outside in, then comparisons, opening limits on the way."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress

from smbsmt.checkers.kernel import as_fact, halves, implication
from smbsmt.errors import InputError
from smbsmt.search.saturation.candidates import Values, inhabitants
from smbsmt.search.saturation.derivation import Contradiction, Proof, assumed, uses
from smbsmt.search.saturation.instances import rewritings
from smbsmt.search.saturation.order import Comparer, Found
from smbsmt.search.saturation.rules import Rule, assume
from smbsmt.search.saturation.scope import Scope
from smbsmt.search.saturation.triggers import advised, guessed, triggered
from smbsmt.search.saturation.witnesses import witnesses
from smbsmt.terms import syntax as s
from smbsmt.terms.node import substitute

_ONE_BELOW_ZERO = s.Lt(s.ZERO, s.ZERO)
_TRIALS_FOR_A_WITNESS = 15  # each is a new variable, at which the rule can fire again


def _suppose(scope: Scope, formula: s.Formula) -> None:
    assume(scope, formula, assumed(formula))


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
                search = self.search
                began = not search.reach and search.reach_further()
                if not (began or self.chain_forward(scope, fuel) or search.reach_further()):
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
        """Adds the conclusions of rules whose premises can be proved. Says whether there is anything new."""
        rules = [rule for outer in scope.chain() for rule in outer.rules]
        self.search.held_back |= bool(rules)
        rules = [rule for rule in rules if fuel or not rule.premises]
        atoms = len(scope.matched)
        doubted = [key for key, proof in scope.premises.items() if proof is None]
        # New instances come first. Then the premises that failed before get another try, with all that is known now.
        rounds = (
            [(advised, doubted), (triggered, [])] if self.search.advice else [(triggered, []), (triggered, doubted)]
        )
        for fillings, forgotten in *rounds, (guessed, []):
            scope.solved.clear()
            for key in forgotten:
                del scope.premises[key]
            # Each new fact has the graph compiled again, so they are added together.
            found = [fact for rule in rules for fact in self.conclusions(scope, rule, fillings(scope, rule), fuel)]
            for formula, proof in found:
                assume(scope, formula, proof)
            if found:
                return True
        return len(scope.matched) > atoms  # a premise brought in atoms that may be triggers

    def conclusions(
        self, scope: Scope, rule: Rule, fillings: Iterable[Values], fuel: int
    ) -> list[tuple[s.Formula, Proof]]:
        found, shown = [], rule.shown
        for values in list(fillings):
            key = id(rule), *[values[hole] for hole in rule.holes if hole in shown]
            if any(key in outer.opened for outer in scope.chain()):
                continue
            self.search.spend(1)
            proofs = []
            for premise in rule.premises:
                if (proof := self.premise(scope, substitute(premise, values), fuel - 1, bool(rule.holes))) is None:
                    break
                proofs.append(proof)
            else:
                scope.opened.add(key)
                conclusion = substitute(rule.conclusion, values)
                if type(conclusion) is not s.Le or conclusion.left != conclusion.right:
                    self.search.spend(4)
                    scope.take_trials(_TRIALS_FOR_A_WITNESS * (type(conclusion) is s.Exists))
                    found.append((conclusion, rule.fire(values, proofs)))
        return found

    def premise(self, scope: Scope, formula: s.Formula, fuel: int, is_one_of_many: bool) -> Proof | None:
        if (formula, fuel) in scope.premises:
            return scope.premises[formula, fuel]
        fact, proof = as_fact(formula), None
        if type(fact) is not tuple or scope.solved.get(fact[2], {}).get(fact[0], -fact[1]) <= -fact[1]:
            if is_one_of_many and not scope.take_trials(1):
                return None
            self.search.spend(4)
            proof = self.prove(scope, formula, fuel)
            if proof is None and type(fact) is tuple and not scope.graph.limits:
                # That failure settled the value of every other size against this bound.
                scope.solved[fact[2]] = {vertex.term: vertex.value for vertex in scope.graph.order if vertex.low}
                scope.roots[fact[0], True] = None
        scope.premises[formula, fuel] = proof
        return proof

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
            inner = Scope(self.search, scope, variables)
            inner.mentioned.append(body)
            proof = self.conclude(inner, body, fuel)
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
            for value in witnesses(scope, goal):
                with suppress(InputError):
                    if proof := self.prove(scope, goal.at([value]), fuel):
                        return "witness", (proof,), (goal, value)
        elif isinstance(goal, s.Same):
            return self.equate(scope, *goal.children)
        elif isinstance(goal, s.Accessible):
            return "accessible", (), goal.children
        return None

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
