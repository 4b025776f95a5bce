"""What every term, sort and formula shares: equality up to bound names, and substitution."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from operator import is_
from typing import Any, ClassVar, NoReturn, TypeAlias, TypeVar, cast

from smbsmt.base.capacity import MAX_DEPTH, MAX_NODES, deep
from smbsmt.errors import InternalError, SortError, TooLargeError

Variable: TypeAlias = Any  # a `syntax.Var`, which is itself a node
AnyNode = TypeVar("AnyNode", bound="Node")
_NO_VARIABLES: frozenset[Variable] = frozenset()
_SMALL = 64  # nodes


class Node:
    """An immutable tree, checked when it is built.

    `free` holds the free variables and those in their sorts. Its order varies from run to run: use
    `free_variables` wherever order shows. The package's `__init__` adds printing and pickling.
    """

    __slots__ = ("_hash", "_shape", "children", "depth", "free", "label", "size")

    children: tuple[Any, ...]
    label: Any  # a name or a number; on a binder, display hints that equality ignores
    free: frozenset[Variable]
    depth: int
    size: int
    _hash: int
    _shape: int  # a hash that is blind to names, from which a binder's is made

    binds: ClassVar[bool] = False  # if so, all children but the last are bound variables
    is_variable: ClassVar[bool] = False

    def _fill(self, children: tuple[Any, ...], label: Any = None) -> None:
        depth, size, free, binds = 0, 1, _NO_VARIABLES, self.binds
        digest = shape = hash((type(self), None if binds else label))
        for child in children:
            digest, shape = hash((digest, child._hash)), hash((shape, child._shape))
            size += child.size
            if child.depth > depth:
                depth = child.depth
        if len(children) == 1:
            free = children[0].free
        elif size > _SMALL:
            # One part often has every variable, and a copy of a large set for each parent would be quadratic.
            free = max([child.free for child in children], key=len)
            more = [child.free for child in children if child.free is not free and not child.free <= free]
            free = free.union(*more) if more else free
        elif len(children) == 2:
            free = children[0].free | children[1].free
        elif children:
            free = children[0].free.union(*[child.free for child in children[1:]])
        if binds:
            free = _close(children[:-1], free)
            digest = hash((shape, free))
        self._store(children, label, (digest, shape), depth + 1, size, free)

    def _store(
        self,
        children: tuple[Any, ...],
        label: Any,
        digests: tuple[int, int],
        depth: int,
        size: int,
        free: frozenset[Variable],
    ) -> None:
        if depth > MAX_DEPTH:
            raise TooLargeError(f"this is nested more than {MAX_DEPTH:,} levels deep")
        if size > MAX_NODES:
            raise TooLargeError(f"this has more than {MAX_NODES:,} parts when written out")
        _set_children(self, children)
        _set_label(self, label)
        _set_hash(self, digests[0])
        _set_shape(self, digests[1])
        _set_depth(self, depth)
        _set_size(self, size)
        _set_free(self, free)

    @classmethod
    def make(cls, label: Any, children: tuple[Any, ...]) -> Any:
        """Builds a node of this kind from its parts, with every check."""
        return cls(*children)

    def __setattr__(self, name: str, value: object = None) -> NoReturn:
        raise AttributeError("terms are immutable")

    __delattr__ = __setattr__

    def __hash__(self) -> int:
        return self._hash

    def __eq__(self, other: object) -> bool:
        return self is other or (isinstance(other, Node) and self._hash == other._hash and _same(self, other))

    def _repr_latex_(self) -> str | None:
        from smbsmt.display.latex import displayed

        return displayed(self)


# The slots' own setters get past `__setattr__`, at half the cost of `object.__setattr__`.
_set_hash, _set_shape, _set_children, _set_depth, _set_free, _set_label, _set_size = (
    vars(Node)[slot].__set__ for slot in Node.__slots__
)


def _close(bound: tuple[Variable, ...], free: frozenset[Variable]) -> frozenset[Variable]:
    """The free variables of a binder, given those of its parts."""
    pending = set(bound)
    if len(pending) != len(bound):
        raise SortError("one binder names the same variable twice")
    remaining = free.difference(pending)
    for variable in remaining:
        if len(variable.free) > 1 and not pending.isdisjoint(variable.free):
            raise SortError(f"the type of {variable} mentions a variable that is bound inside its scope")
    for variable in bound:
        pending.discard(variable)
        if not pending.isdisjoint(variable.free):
            raise SortError(f"the type of {variable} mentions a variable that is bound after it")
    return remaining


_Renaming = tuple[dict["Node", object], dict["Node", object]]


def _same(first: Node, second: Node) -> bool:
    """Equality up to the names of bound variables, each pair of which shares a token."""
    # Most often these are two copies of `El c`, around one `c`.
    is_alike = type(first) is type(second) and first.size == second.size and first.label == second.label
    if is_alike and all(map(is_, first.children, second.children)):
        return True
    stack: list[tuple[Node, Node, _Renaming | None]] = [(first, second, None)]
    while stack:
        left, right, renaming = stack.pop()
        if renaming is None and left is right:
            continue
        if type(left) is not type(right) or len(left.children) != len(right.children):
            return False
        pairs = list(zip(left.children, right.children, strict=True))
        if left.binds:
            if renaming is not None or left.children[:-1] != right.children[:-1]:
                renaming = (dict(renaming[0]), dict(renaming[1])) if renaming else ({}, {})
                for x, y in pairs[:-1]:
                    renaming[0][x] = renaming[1][y] = object()
            pairs[:-1] = [(x.sort, y.sort) for x, y in pairs[:-1]]
        elif left.is_variable and renaming is not None and (left in renaming[0] or right in renaming[1]):
            if renaming[0].get(left) is not renaming[1].get(right):
                return False
            continue
        elif left.label != right.label:
            return False
        stack.extend([(x, y, renaming) for x, y in pairs])
    return True


def fresh_name(wanted: str, taken: Container[str]) -> str:
    """`wanted`, or the first of `wanted1`, `wanted2`, … that is not taken."""
    name, number = wanted, 0
    while name in taken:
        number += 1
        name = f"{wanted}{number}"
    return name


def substitute(node: AnyNode, values: Mapping[Variable, Node]) -> AnyNode:
    """Replaces free variables, in sorts too, renaming binders that would capture."""
    changes = {old: new for old, new in values.items() if old in node.free and old != new}
    if not changes:
        return node
    run = _substitute if node.depth < 50 else _substitute_deep
    return cast(AnyNode, run(node, changes, frozenset(changes), {}))


def _substitute(node: Node, values: dict[Variable, Node], keys: frozenset[Variable], done: dict[int, Node]) -> Node:
    if keys.isdisjoint(node.free):
        return node
    if node.is_variable and node in values:
        return values[node]
    result = done.get(id(node))
    if result is None:
        if node.binds:
            children = _substitute_under(node, values)
        else:
            children = tuple([_substitute(child, values, keys, done) for child in node.children])
        result = done[id(node)] = node.make(node.label, children)
    return result


_substitute_deep = deep(_substitute)


def _substitute_under(binder: Node, outer: dict[Variable, Node]) -> tuple[Node, ...]:
    values = {old: new for old, new in outer.items() if old in binder.free}
    incoming = {variable.label for new in values.values() for variable in new.free}
    taken = incoming | {variable.label for variable in (*binder.free, *binder.children[:-1])}
    bound = []
    for variable in binder.children[:-1]:
        sort = _substitute(variable.sort, values, frozenset(values), {}) if variable.sort.free else variable.sort
        if variable.label in incoming or sort is not variable.sort:
            name = fresh_name(variable.label, taken)
            if variable.label not in incoming and all(variable.label != free.label for free in binder.free):
                name = variable.label
            taken.add(name)
            values[variable] = variable.make(name, (sort,))
        bound.append(values.get(variable, variable))
    return (*bound, _substitute(binder.children[-1], values, frozenset(values), {}))


def subterms(*roots: Node) -> Iterator[Node]:
    """Every node below the roots, parents first and left to right, each object once."""
    seen: set[int] = set()
    stack = list(reversed(roots))
    while stack:
        node = stack.pop()
        if id(node) not in seen:
            seen.add(id(node))
            yield node
            stack += node.children[::-1]


def free_variables(*roots: Node) -> list[Variable]:
    """The free variables by first occurrence, each after those that its sort mentions."""
    return list(dict.fromkeys([variable for root in roots for variable in free_among(subterms(root), root)]))


def free_among(nodes: Iterable[Node], root: Node) -> list[Variable]:
    """`free_variables` of a root, for a caller that has its subterms already."""
    found: dict[Variable, None] = {}
    for node in nodes:
        if node.is_variable and node in root.free:
            variable: Variable = node
            if len(variable.free) > 1 and variable not in found:
                # A variable has more free variables than any that its sort mentions.
                needed = sorted(variable.sort.free, key=lambda other: (len(other.free), other.label))
                found.update(dict.fromkeys(needed))
            found[variable] = None
    return list(found)


def unhandled(node: Node) -> InternalError:
    """What a pass raises at a kind of node that it has no case for, so that it is never taken for another."""
    return InternalError(f"a pass has no case for this kind of term: {type(node).__name__}")
