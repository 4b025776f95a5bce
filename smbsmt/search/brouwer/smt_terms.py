"""SMT-LIB expressions that remember their parts, so that triggers and λs can be worked out from them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from smbsmt.search import smtlib

_RELATIONS = frozenset({"le", "El", "inhabited", "Acc", "smb.El", "smb.inhabited", "smb.Acc", "isIdem"})
_CONNECTIVES = frozenset({"and", "or", "=>"})
_MOST_VARIABLES = 100  # no trigger for more would ever match, and an assumption can always be left out
_NEW_TERM_WEIGHT = 3  # holds back the instances that bring new terms, and with them more instances


class SmtTerm:
    """`variables` holds the names of the bound variables that are free in it."""

    __slots__ = ("arguments", "head", "sort", "text", "variables")
    text: str
    variables: frozenset[str]

    def __init__(self, sort: str, head: str, *arguments: SmtTerm) -> None:
        self.sort = sort
        self.head = head
        self.arguments = arguments
        self.text = smtlib.call(head, *[argument.text for argument in arguments])
        self.variables = frozenset[str]().union(*[argument.variables for argument in arguments])

    @classmethod
    def variable(cls, sort: str, name: str) -> SmtTerm:
        made = cls(sort, name)
        made.variables = frozenset({name})
        return made

    def parts(self) -> Iterator[SmtTerm]:
        stack = [self]
        while stack:
            yield stack[-1]
            stack += reversed(stack.pop().arguments)


def boolean(head: str, *arguments: SmtTerm) -> SmtTerm:
    return SmtTerm("Bool", head, *arguments)


def conjunction(parts: Sequence[SmtTerm]) -> SmtTerm:
    return parts[0] if len(parts) == 1 else boolean("and", *parts) if parts else boolean("true")


def implication(premises: Sequence[SmtTerm], conclusion: SmtTerm) -> SmtTerm:
    return boolean("=>", conjunction(premises), conclusion) if premises else conclusion


def quantified(
    kind: str,
    bound: Sequence[SmtTerm],
    body: SmtTerm,
    triggers: Sequence[Sequence[SmtTerm]] = (),
    weight: int = 1,
) -> SmtTerm:
    """`kind` is `forall` or `exists`."""
    declared = [f"({variable.text} {variable.sort})" for variable in bound if variable.text in body.variables]
    if not declared:
        return body
    patterns = [[part.text for part in trigger] for trigger in triggers]
    text = smtlib.for_all(declared, body.text, patterns, weight)
    made = boolean(text.replace("forall", kind, 1))
    made.variables = body.variables - {variable.text for variable in bound}
    return made


def clause(bound: Sequence[SmtTerm], premises: Sequence[SmtTerm], conclusion: SmtTerm) -> SmtTerm:
    """A universal assumption, with triggers: its conclusion, the sides of that, its premises, or hints."""
    body = implication(premises, conclusion)
    used = [variable for variable in bound if variable.text in body.variables]
    if not used:
        return body
    if len(used) > _MOST_VARIABLES:
        return boolean("true")
    wanted = frozenset([variable.text for variable in used])
    conditions, results = _atoms(premises, wanted), _atoms([conclusion], wanted)
    sides = _sides(results, wanted)
    hints = [boolean("hinted", variable) for variable in used if variable.sort == "Size"]
    codes = [boolean("in-use", variable) for variable in used if variable.sort == "Code"]
    seeds = [*[[atom] for atom in results], sides, *[[side] for side in sides], conditions, hints]
    # Both sides of a premise are better than the premise, which may not have been asked yet.
    seeds += [[*sides, *_sides(conditions, wanted)]]
    seeds += [] if hints else [[atom for atom in conditions if atom.head.endswith("El")]]
    terms = {
        part.text for side in (*sides, *_sides(conditions, wanted)) for part in side.parts() if _is_term(part, wanted)
    }
    by_weight: dict[int, dict[frozenset[str], list[SmtTerm]]] = {}
    for seed in seeds:
        trigger = _covering(seed, [*conditions, *sides, *codes, *hints], wanted)
        if trigger:
            present = {part.text for pattern in trigger for part in pattern.parts()}
            weight = 1 if terms <= present or seed is hints else _NEW_TERM_WEIGHT
            if weight > 1 and seed is conditions and hints and by_weight:
                continue  # it would build terms from every size in sight
            by_weight.setdefault(weight, {})[frozenset([part.text for part in trigger])] = trigger
    copies = [quantified("forall", used, body, [*found.values()], weight) for weight, found in by_weight.items()]
    return conjunction(copies) if copies else quantified("forall", used, body)


def _is_term(part: SmtTerm, wanted: frozenset[str]) -> bool:
    return bool(part.arguments) and not wanted.isdisjoint(part.variables)


def _atoms(formulas: Sequence[SmtTerm], wanted: frozenset[str]) -> list[SmtTerm]:
    found, stack = [], list(reversed(formulas))
    while stack:
        formula = stack.pop()
        if formula.head in _CONNECTIVES:
            stack += reversed(formula.arguments)
        elif formula.head in _RELATIONS and _is_term(formula, wanted):
            found.append(formula)
    return found


def _sides(atoms: Sequence[SmtTerm], wanted: frozenset[str]) -> list[SmtTerm]:
    return [*{side.text: side for atom in atoms for side in atom.arguments if _is_term(side, wanted)}.values()]


def _covering(seed: list[SmtTerm], spare: list[SmtTerm], wanted: frozenset[str]) -> list[SmtTerm]:
    """The seed and enough of the spare patterns to mention every variable; nothing if they cannot."""
    trigger = [*{pattern.text: pattern for pattern in seed}.values()]
    missing = wanted.difference(*[pattern.variables for pattern in trigger])
    for pattern in spare:
        if not missing.isdisjoint(pattern.variables):
            trigger.append(pattern)
            missing -= pattern.variables
    return trigger if seed and not missing else []
