"""Saturation of one sequent after another, all paid for from one amount of work."""

from __future__ import annotations

from collections.abc import Sequence

from smbsmt.base.deadline import Deadline
from smbsmt.search.saturation.advice import Advice
from smbsmt.search.saturation.derivation import Contradiction, Proof
from smbsmt.search.saturation.logic import Prover
from smbsmt.search.saturation.rules import assume
from smbsmt.search.saturation.scope import Effort, OutOfWork, Scope, Search
from smbsmt.search.saturation.tactics import Known, Sequent
from smbsmt.terms import syntax as s

_SETTING_UP = 10  # work, for each fact and each goal
_FOR_A_LEMMA = 250  # further work that an attempt may take


class Attempts:
    """Each attempt has the `effort`. `OutOfWork` is raised when together they have spent `work`."""

    def __init__(self, effort: Effort, work: int, deadline: Deadline) -> None:
        self.effort = effort
        self.work = work
        self.deadline = deadline
        self.laws: dict[s.Formula, Known] = {}  # closed lemmas, each of which is proved once at most
        self.failed: set[tuple[object, ...]] = set()  # plans overlap

    def directly(self, sequent: Sequent) -> Proof | None:
        key = sequent.variables, sequent.hints, sequent.goal, *[fact.formula for fact in sequent.facts]
        if key in self.failed:
            return None
        proof = self._conclude(self._scope(sequent, [sequent.goal]), sequent.goal)
        if proof is None:
            self.failed.add(key)
        return proof

    def advised(self, sequent: Sequent, advice: Advice) -> Proof | None:
        """Atoms may be as deep as those of the advice. Guessing could use up the trials, so it comes second."""
        depth = max([value.depth for values in advice for value in values], default=0)
        for blanket in False, True:
            scope = self._scope(sequent, [sequent.goal])
            search = scope.search
            search.advice, search.effort = advice, search.effort._replace(blanket=blanket)
            search.deepest += depth
            if proof := self._conclude(scope, sequent.goal):
                return proof
        return None

    def each(self, sequent: Sequent, goals: Sequence[s.Formula]) -> dict[s.Formula, Proof]:
        """Which of the goals follow with no case split. The proofs only show what was used."""
        scope, fuel, proofs = self._scope(sequent, goals), self.effort.nesting, dict[s.Formula, Proof]()
        scope.search.effort = self.effort._replace(work=3 * self.effort.work)
        scope.search.reach = 1
        prover = Prover(scope.search)
        try:
            while True:
                for goal in dict.fromkeys(goals):
                    is_hopeless = type(goal) is s.Lt and (weak := s.Le(*goal.children)) not in proofs and weak in goals
                    if goal not in proofs and not is_hopeless and (proof := prover.prove(scope, goal, 0)):
                        proofs[goal] = proof
                if len(proofs) == len(set(goals)) or not prover.chain_forward(scope, fuel):
                    return proofs
        except Contradiction as contradiction:
            return dict.fromkeys(goals, contradiction.proof)
        except OutOfWork:
            return proofs
        finally:
            self.work -= scope.search.work

    def _conclude(self, scope: Scope, goal: s.Formula) -> Proof | None:
        try:
            return Prover(scope.search).conclude(scope, goal, self.effort.nesting)
        except OutOfWork:
            return None
        finally:
            self.work -= scope.search.work

    def _scope(self, sequent: Sequent, goals: Sequence[s.Formula]) -> Scope:
        self.work -= _SETTING_UP * (len(sequent.facts) + len(goals))
        if self.work < 0:
            raise OutOfWork
        allowed = self.effort.work + _FOR_A_LEMMA * sum([fact.sparing for fact in sequent.facts])
        search = Search(self.effort._replace(work=allowed), self.deadline)
        search.reserved = sequent.taken
        search.statement_parts = [*sequent.stated, *sequent.hints]
        scope = Scope(search, None, sequent.variables)
        scope.mentioned += sequent.hints
        for formula, proof, sparing in sequent.facts:
            assume(scope, formula, proof, sparing=sparing)
        scope.mentioned += goals
        return scope
