"""Reads a proof off the chosen clauses. Where they form cycles, one use of absorption closes them all."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable

from smbsmt.search.saturation.bounds import Vertex, jump, strategy_from
from smbsmt.search.saturation.derivation import Contradiction, Proof, trans
from smbsmt.terms import syntax as s

Proofs = dict[Vertex, Proof]


def _combine(vertex: Vertex, parts: list[Proof]) -> Proof:
    assert vertex.choice is not None
    _, step, maximum = vertex.choice
    rest: Proof = parts[0] if maximum is None else ("lub", tuple(parts), (maximum,))
    return rest if step is None else trans(step, rest)


def _follow(root: Vertex, done: Proofs, start: Callable[[Vertex], Proof], cut: Proofs | None = None) -> bool:
    """Fills `done` from `root` down, unless a cycle is met. An edge with slack into `cut` is not followed."""
    entered = set()
    stack = [root]
    while stack:
        vertex = stack[-1]
        if vertex in done:
            stack.pop()
        elif vertex.choice is None:
            done[vertex] = start(vertex)
        else:
            if cut:
                found = [cut[other] if slack and other in cut else done.get(other) for other, slack in vertex.edges()]
            else:
                found = [done.get(other) for other, _ in vertex.choice[0]]
            parts = [proof for proof in found if proof is not None]
            if len(parts) == len(found):
                done[vertex] = _combine(vertex, parts)
            elif vertex in entered:
                return False
            else:
                entered.add(vertex)
                stack += [edge[0] for edge, proof in zip(vertex.choice[0], found, strict=True) if proof is None]
    return True


def _on_cycles(root: Vertex) -> list[Vertex]:
    """What is left of the strategy when everything before and after its cycles is peeled away."""
    after = {vertex: [other for other, _ in edges] for vertex, edges in strategy_from(root).items()}
    for _ in range(2):
        waiting = Counter([other for others in after.values() for other in others])
        peeled = [vertex for vertex in after if not waiting[vertex]]
        for vertex in peeled:
            for other in after.pop(vertex):
                waiting[other] -= 1
                if not waiting[other]:
                    peeled.append(other)
        turned: dict[Vertex, list[Vertex]] = {vertex: [] for vertex in after}
        for vertex, others in after.items():
            for other in others:
                turned[other].append(vertex)
        after = turned
    return list(after)


def _absorb(cycles: list[Vertex], target: s.Term | None, leave: Callable[[Vertex], Proof]) -> Proofs:
    """Bounds the vertices that break the cycles.

    Let `u` be the maximum of `x + height - value(x)` over the vertices `x` that an edge with slack leads to.
    Following clauses from any of them gains at least one before it meets another, or leaves the cycles for
    `bound`, which is `target + height + 1`. So `u < max u bound`, and absorption gives `u < bound`.
    With no target nothing leaves the cycles, and the bound is `Z`.
    """
    inside = set(cycles)
    breaks = [other for vertex in cycles for other, slack in vertex.edges() if slack and other in inside]
    breaks = list(dict.fromkeys(breaks))
    # High enough that no offset is negative, and that no maximum is flattened into another.
    height = max([vertex.value + (type(vertex.term) is s.Max) for vertex in breaks])
    if target is not None:
        height = max(height, 0 if type(target) is s.Max else -1)
    bound = s.ZERO if target is None else s.suc(target, height + 1)
    joined = s.join([s.suc(vertex.term, height - vertex.value) for vertex in breaks])
    wider = s.Max([joined, bound])
    into_joined: Proofs = {
        vertex: ("part", (), (joined, position)) if len(breaks) > 1 else ("refl", (), (vertex.term,))
        for position, vertex in enumerate(breaks)
    }
    left: Proof = ("part", (), (wider, 0))
    right: Proof = ("part", (), (wider, 1))
    exits = [other for vertex in cycles for other, _ in vertex.edges() if other not in inside]
    done = {vertex: trans(leave(vertex), right) for vertex in exits}
    cut = {vertex: trans(proof, left) for vertex, proof in into_joined.items()}
    for vertex in breaks:
        _follow(vertex, done, leave, cut)
    parts = tuple([done[vertex] for vertex in breaks])
    absorbed: Proof = ("absorb", (("lub", parts, (joined,)) if len(parts) > 1 else parts[0],), ())
    return {vertex: trans(proof, absorbed) for vertex, proof in into_joined.items()}


def contradiction(endless: list[Vertex]) -> Contradiction:
    """From vertices whose chosen clauses never lead out of the set."""
    for zero in endless:
        if zero.term is s.ZERO:
            # If every cycle passes through Z, then going round once puts Z below itself, with no absorption.
            done: Proofs = {zero: ("refl", (), (s.ZERO,))}
            if all([_follow(other, done, done.__getitem__) for other, _ in zero.edges()]):
                return Contradiction(("below-zero", (_combine(zero, [done[other] for other, _ in zero.edges()]),), ()))
    vertex, seen = endless[0], set()
    while vertex not in seen:
        seen.add(vertex)
        vertex = next(vertex.edges())[0]
    bounded = _absorb(_on_cycles(vertex), None, lambda vertex: ("zero", (), (s.ZERO,)))
    return Contradiction(("below-zero", (next(iter(bounded.values())),), ()))


def settle(root: Vertex) -> None:
    """Takes the strategy below `root` to its end."""
    if endless := jump(list(strategy_from(root))):
        raise contradiction(endless)


def extract(root: Vertex, target: s.Term, start: Callable[[Vertex], Proof]) -> Proof:
    """A proof of `root ≤ target + root.value`. `start` proves as much of a vertex that has no choice."""
    done: Proofs = {}
    if _follow(root, done, start):
        return done[root]
    settle(root)

    def leave(vertex: Vertex) -> Proof:
        _follow(vertex, done, start)
        return done[vertex]

    done.update(_absorb(_on_cycles(root), target, leave))
    return leave(root)
