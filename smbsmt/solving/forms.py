"""Sizes in normal form: a maximum of atoms, each at an offset. `Z` is an atom, so a numeral is a part too."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from itertools import pairwise
from operator import itemgetter

from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node, subterms

Form = dict[s.Term, int]
Values = dict[s.Term, Form]  # of the unknowns

_MOST_LAYERS = 100  # each costs two levels of nesting


def atoms_in(roots: Iterable[Node], scope: frozenset[s.Var]) -> list[s.Term]:
    """The sizes other than `Z`, successors and maxima that mention only `scope`, by first occurrence."""
    sizes = [node for node in subterms(*roots) if isinstance(node, s.Term) and node.sort is s.SIZE]
    atoms = [size for size in sizes if type(size) not in (s.Max, s.Suc, s.Constant) and size.free <= scope]
    return list(dict.fromkeys(atoms))


def instantiate(form: Form, values: Values) -> Form:
    result: Form = {}
    for atom, offset in form.items():
        for part, own in values.get(atom, {atom: 0}).items():
            if result.get(part, -1) < own + offset:
                result[part] = own + offset
    return result


def covers(upper: Form, lower: Form) -> bool:
    """Whether `lower ≤ upper` part by part, which needs no hypothesis."""
    return all(covers_part(upper, atom, offset) for atom, offset in lower.items())


def covers_part(upper: Form, atom: s.Term, offset: int) -> bool:
    return offset <= (max(upper.values(), default=0) if atom is s.ZERO else upper.get(atom, -1))


def trimmed(form: Form) -> Form:
    """Without a numeral that another part is above."""
    rest = dict(form)
    numeral = rest.pop(s.ZERO, 0)
    return rest if rest and numeral <= max(rest.values()) else rest | {s.ZERO: numeral}


def spread(form: Form) -> s.Term:
    """The form as one flat maximum."""
    return s.join([s.suc(atom, offset) for atom, offset in form.items()])


class Writer:
    """Writes forms with the fewest successors, as in `max a (↑ (max b c))`, and atoms in order where they can be.

    Equal layers are one object, which the prover then compares at no cost.
    """

    def __init__(self, atoms: Iterable[s.Term]) -> None:
        self.ranks = {atom: rank for rank, atom in enumerate(atoms)} | {s.ZERO: sys.maxsize}
        self._layers: dict[tuple[s.Term, ...], s.Term] = {}

    def write(self, form: Form) -> s.Term:
        layers: dict[int, list[tuple[int, s.Term]]] = {}
        for atom, offset in form.items():
            layers.setdefault(offset, []).append((self.ranks.setdefault(atom, len(self.ranks)), atom))
        heights = sorted(layers, reverse=True)
        nested = len(heights) <= _MOST_LAYERS
        done: list[tuple[int, s.Term]] = []
        for height, lower in pairwise([*heights, 0]):
            parts = layers[height] + ([done.pop()] if nested and done else [])
            done.append(self._layer(parts, height - lower * nested))
        return self._layer(done, 0)[1]

    def _layer(self, ranked: list[tuple[int, s.Term]], offset: int) -> tuple[int, s.Term]:
        ranked.sort(key=itemgetter(0))
        parts = tuple([part for _, part in ranked])
        if parts not in self._layers:
            self._layers[parts] = s.join(parts)
        raised = (s.suc(self._layers[parts], offset),)
        return ranked[0][0], self._layers.setdefault(raised, raised[0])


def cost(form: Form) -> int:
    """The fewest symbols that it can be written with."""
    return sum([symbols(atom) + 1 for atom in form]) - 1 + max(form.values(), default=0)


def symbols(term: s.Term) -> int:
    """What `simplify` counts: each name, `Z`, `ω`, `↑`, `max`, `Lim`, `λ`, `+` and `if0`. `t + 3` has three `↑`."""
    if type(term) is s.Var or term == s.OMEGA:
        return 1
    if isinstance(term, s.Limit):
        body = term.body
        is_named = isinstance(body, s.Apply) and body.arguments == (term.variable,)
        return 1 + symbols(term.code) + (1 if is_named else 1 + symbols(body))
    own = {s.Apply: 0, s.Suc: term.label, s.Max: len(term.children) - 1}.get(type(term), 1)
    return int(own + sum([symbols(child) for child in term.children]))
