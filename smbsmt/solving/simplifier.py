"""Looks for the equivalent size with the fewest symbols. Nothing here is trusted: what it finds is proved afterwards.

An equivalent form is a set of parts below the size whose maximum is above it, so this is a set cover. Parts that
the rest imply are dropped first. Then the covers are tried by their number of parts, within a budget.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.solving.forms import Form, Writer, atoms_in, cost, symbols, trimmed
from smbsmt.solving.setting import Setting
from smbsmt.terms import syntax as s
from smbsmt.terms.fragments import offsets
from smbsmt.terms.node import fresh_name

BUDGET = 3_000  # atoms and covers to try


class _OutOfBudget(Exception):
    pass


class Simplifier:
    """`atoms` gives the order of parts. `complete` stays true while each form is known to be a smallest one."""

    def __init__(self, setting: Setting, atoms: Sequence[s.Term], deadline: Deadline, budget: int = BUDGET) -> None:
        self.setting = setting
        self.deadline = deadline
        self.budget = budget
        self.complete = setting.is_flat
        self._writer = Writer(dict.fromkeys([*atoms, *setting.atoms]))
        self._ranks = self._writer.ranks
        self._polished: dict[s.Term, s.Term] = {}
        self._done: dict[frozenset[tuple[s.Term, int]], s.Term] = {}
        self._unbounded = {atom for atom in self._ranks if setting.is_unbounded(atom)}

    def smallest(self, form: Form) -> s.Term:
        try:
            if self.setting.is_contradictory(self.deadline):
                return s.ZERO
        except OutOfTime:
            self.complete = False
        form = trimmed(form)
        key = frozenset(form.items())
        if key not in self._done:
            fixed = form.keys() - {s.ZERO} if self.setting.holds_at_zero else form.keys()
            self._done[key] = self._writer.write(form if fixed <= self._unbounded else self._search(form))
        return self._done[key]

    def _search(self, form: Form) -> Form:
        best = form
        try:
            best = whole = self._polish(form)
            best = self._drop_parts(whole) if len(whole) > 1 else whole
            for cheaper in self._covers(whole, cost(best)):
                best = cheaper
        except (OutOfTime, _OutOfBudget):
            self.complete = False
        return best

    def _spend(self) -> None:
        self.budget -= 1 + len(self.setting.facts) // 20  # a proof goes over every hypothesis
        if self.budget < 0:
            raise _OutOfBudget

    def _drop_parts(self, form: Form) -> Form:
        """The largest go first, and of equal ones the last."""
        kept = dict(form)
        for atom in sorted(form, key=lambda atom: (symbols(atom), self._ranks.get(atom, 0)), reverse=True):
            if atom not in self._unbounded or any([type(other) not in (s.Var, s.Constant) for other in kept]):
                offset = kept.pop(atom)
                if not self.setting.is_below({atom: offset}, kept, self.deadline):
                    kept[atom] = offset
        return trimmed(kept)

    def _covers(self, form: Form, to_beat: int) -> Iterator[Form]:
        """Equivalent forms, each cheaper than the last."""
        rooms: Form = {}
        for atom in self._candidates(form):
            self._spend()
            if symbols(atom) < to_beat and (room := self.setting.room(atom, form, to_beat, self.deadline)) >= 0:
                rooms[atom] = room

        def is_cover(atoms: Sequence[s.Term], height: int) -> bool:
            self._spend()
            return self.setting.is_below(form, {atom: min(rooms[atom], height) for atom in atoms}, self.deadline)

        if not is_cover(list(rooms), to_beat):
            return
        spare = [atom for atom in rooms if is_cover([other for other in rooms if other != atom], to_beat)]
        needed = [atom for atom in rooms if atom not in spare]
        for count in range(0 if needed else 1, len(spare) + 1):
            if cost(dict.fromkeys(needed, 0)) + 2 * count >= to_beat:
                return
            for extra in combinations(spare, count):
                self._spend()
                atoms = [*needed, *extra]
                height, too_low = to_beat - 1 - cost(dict.fromkeys(atoms, 0)), -1
                if height >= 0 and is_cover(atoms, height):
                    while too_low + 1 < height:
                        middle = (too_low + height) // 2
                        too_low, height = (too_low, middle) if is_cover(atoms, middle) else (middle, height)
                    found = {atom: min(rooms[atom], height) for atom in atoms}
                    to_beat = cost(found)
                    yield found

    def _polish(self, form: Form) -> Form:
        """Simplifies inside the atoms."""
        result: Form = {}
        for atom, offset in form.items():
            if type(atom) not in (s.Var, s.Constant):
                self.complete = False
            if atom not in self._polished:
                self._polished[atom] = self._in_place_of(atom, self._inside(atom))
            inner = self._polished[atom]
            result[inner] = max(offset, result.get(inner, 0))
        return trimmed(result)

    def _in_place_of(self, old: s.Term, new: s.Term) -> s.Term:
        self._ranks.setdefault(new, self._ranks.get(old, len(self._ranks)))
        return new

    def _inside(self, atom: s.Term) -> s.Term:
        """Only the body of a limit changes: a function symbol need not respect `≈`."""
        if not isinstance(atom, s.Limit):
            return atom
        simpler = self._merged([atom])
        is_better = symbols(simpler) < symbols(atom) and self.setting.proves(s.Equiv(atom, simpler), self.deadline)
        return simpler if is_better else atom

    def _merged(self, limits: Sequence[s.Limit]) -> s.Term:
        """One limit for some over the same code, with its body simplified."""
        variables, bound = self.setting.variables, limits[0].variable
        index = s.Var(fresh_name(bound.name, {variable.name for variable in variables}), bound.sort)
        body = s.join([limit.at(index) for limit in limits])
        under = Setting(self.setting.source, [*variables, index])
        inner = Simplifier(under, atoms_in([body], under.scope), self.deadline, self.budget)
        body = inner.smallest(offsets(body))
        self.budget = inner.budget
        return s.Limit(index, body)

    def _candidates(self, form: Form) -> list[s.Term]:
        """The atoms that an equivalent form may have."""
        own = atoms_in(form, self.setting.scope)
        by_code: dict[s.Term, list[s.Limit]] = {}
        for atom in own:
            if isinstance(atom, s.Limit):
                by_code.setdefault(atom.code, []).append(atom)
        for code, limits in by_code.items():
            own += [self._in_place_of(limit, part) for limit in limits for part in _varying_part(limit)]
            outermost = [limit for limit in limits if limit in form]
            own += [self._in_place_of(outermost[0], self._merged(outermost))] if len(outermost) > 1 else []
            own += [s.OMEGA] if code is s.NAT_CODE else []
        return list(dict.fromkeys([s.ZERO, *own, *self.setting.atoms]))


def _varying_part(limit: s.Limit) -> list[s.Term]:
    """The limit without the parts of its body that are the same at every index, if it has both kinds."""
    parts = offsets(limit.body)
    varying = {atom: offset for atom, offset in parts.items() if limit.variable in atom.free}
    if not 0 < len(varying) < len(parts):
        return []
    return [s.Limit(limit.variable, Writer(varying).write(varying))]
