"""Tokens to syntax trees. As in Agda, one grammar covers sizes, formulas and types."""

from __future__ import annotations

from typing import NamedTuple

from smbsmt.base.capacity import MAX_BRACKETS, with_room
from smbsmt.errors import InputError, TooLargeError
from smbsmt.language.lexer import Span, tokenize


class Syntax(NamedTuple):
    """An untyped tree. `at` is its offset in the source.

    kind                      text      parts
    name, quoted, number      as read
    _, ⊥
    apply                               the head, then the arguments
    ↑                         how many  the operand
    ¬                                   the operand
    ∨ + × ⊎ ,                           two or more operands
    ≤ < ≈ ≡ ↔                           left and right (≥ and > are turned round)
    →                                   binders and premises in order, then the conclusion
    λ, Σ                                one binder and the body
    explicit, implicit        name      a binder: its type, if one is written
    """

    kind: str
    at: int
    parts: tuple[Syntax, ...] = ()
    text: str = ""


BINDERS = ("explicit", "implicit")
NAMES = ("name", "quoted")

_ARROW, _IFF, _SUM, _PRODUCT, _NEGATION, _COMPARISON, _JOIN, _OFFSET = range(8)
_LEVELS = {"→": _ARROW, "↔": _IFF, "⊎": _SUM, "×": _PRODUCT, "∨": _JOIN, "+": _OFFSET}
_LEVELS |= dict.fromkeys("≤<≥>≈≡", _COMPARISON)
_CONVERSES = {"≥": "≤", ">": "<"}
_STARTS_ARGUMENT = frozenset({"name", "quoted", "number", "(", "_", "λ", "⊥"})
_BINDER_NAMES = frozenset({"name", "quoted", "_"})
_FRAMES_PER_BRACKET = 8


class Parser:
    def __init__(self, span: Span) -> None:
        self.source = span.source
        self.kinds, self.texts, self.offsets = tokenize(span)
        self.position = 0
        self.depth = 0

    def whole(self, *, until: str = "end") -> Syntax:
        """One expression, or several with commas, and then the token `until`."""
        tree = with_room(_FRAMES_PER_BRACKET * min(len(self.kinds), MAX_BRACKETS), self.commas)
        self.expect(until, "an operator or the end" if until == "end" else repr(until))
        return tree

    def fail(self, expected: str) -> InputError:
        kind, text = self.kinds[self.position], self.texts[self.position]
        found = "the end" if kind == "end" else repr(text[:40])
        is_arrow = self.kinds[self.position : self.position + 2] == ["=", ">"]
        hint = "; implication is → or ->" if is_arrow else "; equal sizes are s ≈ t or s ~= t" if kind == "=" else ""
        return self.source.error(f"expected {expected}, found {found}{hint}", self.offsets[self.position])

    def accept(self, kind: str) -> bool:
        found = self.kinds[self.position] == kind
        self.position += found
        return found

    def expect(self, kind: str, description: str = "") -> None:
        if not self.accept(kind):
            raise self.fail(description or repr(kind))

    def commas(self) -> Syntax:
        parts = [self.expression(_ARROW)]
        while self.accept(","):
            parts.append(self.expression(_ARROW))
        return parts[0] if len(parts) == 1 else Syntax(",", parts[0].at, tuple(parts))

    def expression(self, level: int) -> Syntax:
        kinds = self.kinds
        self.depth += 1
        if self.depth > MAX_BRACKETS:
            message = f"more than {MAX_BRACKETS:,} brackets and binders are open here"
            raise self.source.error(message, self.offsets[self.position], TooLargeError)
        left = self.operand()
        while (own := _LEVELS.get(kind := kinds[self.position], -1)) >= level:
            if own == _ARROW:
                self.position += 1
                left = self.arrows([left])
            elif own == _IFF:
                self.position += 1
                left = Syntax(kind, left.at, (left, self.expression(_SUM)))
                if kinds[self.position] == kind:
                    raise self.fail("→ or the end (↔ does not chain: write (p ↔ q) × (q ↔ r))")
            elif own == _COMPARISON:
                left = self.comparison(left, kind)
            else:
                parts = [left]
                while self.accept(kind):
                    parts.append(self.expression(own + 1))
                left = Syntax(kind, left.at, tuple(parts))
        self.depth -= 1
        return left

    def comparison(self, left: Syntax, kind: str) -> Syntax:
        self.position += 1
        right = self.expression(_JOIN)
        if _LEVELS.get(self.kinds[self.position]) == _COMPARISON:
            advice = "∨ is the maximum, and 'or' is ⊎" if right.kind == "∨" else "write a < b × b < c"
            raise self.fail(f"→, × or ⊎ (comparisons do not chain: {advice})")
        if kind in _CONVERSES:
            return Syntax(_CONVERSES[kind], left.at, (right, left))
        return Syntax(kind, left.at, (left, right))

    def arrows(self, items: list[Syntax]) -> Syntax:
        """The rest of a chain of binders and premises. It is one loop, so the chain may be any length."""
        while True:
            if self.accept("∀") or self.at_typed_binder():
                items += self.binders()
                self.expect("→", "→ after the bound variables")
                continue
            items.append(self.expression(_IFF))
            if not self.accept("→"):
                return Syntax("→", items[0].at, tuple(items))

    def at_typed_binder(self) -> bool:
        ahead = self.position + 1
        if self.kinds[self.position] not in "({":
            return False
        while self.kinds[ahead] in _BINDER_NAMES:
            ahead += 1
        return self.kinds[ahead] == ":"

    def binder_name(self, kind: str = "explicit") -> Syntax:
        if self.kinds[self.position] not in _BINDER_NAMES:
            raise self.fail("the name of a variable")
        self.position += 1
        return Syntax(kind, self.offsets[self.position - 1], (), self.texts[self.position - 1].strip("`"))

    def binders(self) -> list[Syntax]:
        found: list[Syntax] = []
        while not found or self.kinds[self.position] in _BINDER_NAMES or self.kinds[self.position] in "({":
            opening = self.kinds[self.position]
            bracketed = self.accept("(") or self.accept("{")
            kind = "implicit" if opening == "{" else "explicit"
            group = [self.binder_name(kind)]
            while self.kinds[self.position] in _BINDER_NAMES:
                group.append(self.binder_name(kind))
            if bracketed:
                written = (self.expression(_ARROW),) if self.accept(":") else ()
                self.expect("}" if opening == "{" else ")")
                group = [binder._replace(parts=written) for binder in group]
            found += group
        return found

    def nest(self, kind: str, at: int, level: int) -> Syntax:
        """`x y → body` after a λ or an ∃, as one node for each variable."""
        binders = self.binders()
        self.expect("→", "→ after the bound variables")
        body = self.expression(level)
        for binder in reversed(binders):
            body = Syntax(kind, at, (binder, body))
        return body

    def operand(self) -> Syntax:
        kind, at = self.kinds[self.position], self.offsets[self.position]
        if kind == "name":
            return self.application()
        if kind == "∀" or self.at_typed_binder():
            return self.arrows([])
        if self.accept("¬"):
            return Syntax("¬", at, (self.expression(_NEGATION),))
        if self.accept("Σ") or self.accept("∃"):
            return self.existential(kind, at)
        count = 0
        while self.accept("↑"):
            count += 1
        return Syntax("↑", at, (self.application(),), str(count)) if count else self.application()

    def existential(self, kind: str, at: int) -> Syntax:
        if kind == "∃" and self.kinds[self.position] != "[":
            self.accept("λ")
            return self.nest("Σ", at, _ARROW)
        self.expect("[")
        binder = self.binder_name()
        if self.accept("∈") or self.accept(":"):
            binder = binder._replace(parts=(self.expression(_ARROW),))
        self.expect("]", "']'" if binder.parts else "∈ or ']'")
        return Syntax("Σ", at, (binder, self.expression(_PRODUCT)))

    def application(self) -> Syntax:
        head = self.atom()
        if self.kinds[self.position] not in _STARTS_ARGUMENT:
            return head
        parts = list(head.parts) if head.kind == "apply" else [head]
        while self.kinds[self.position] in _STARTS_ARGUMENT:
            argument = self.atom()
            # In `max f(x) g(y)` a bracket that touches a name holds that name's arguments.
            if argument.kind in NAMES and self.at_touching_bracket():
                argument = Syntax("apply", argument.at, (argument, *_spread(self.atom())))
            parts += _spread(argument)
        return Syntax("apply", head.at, tuple(parts))

    def at_touching_bracket(self) -> bool:
        here = self.position
        touching = self.offsets[here] == self.offsets[here - 1] + len(self.texts[here - 1])
        return touching and self.kinds[here] == "(" and self.kinds[here + 1] != "λ"

    def atom(self) -> Syntax:
        here = self.position
        kind, at = self.kinds[here], self.offsets[here]
        self.position += 1
        if kind == "name" or kind == "number":
            return Syntax(kind, at, (), self.texts[here])
        if kind == "(":
            inner = self.commas()
            self.expect(")", "')' or an operator")
            return inner
        if kind == "λ":
            # Outside brackets of its own, a λ ends where the size ends.
            return self.nest("λ", at, _ARROW if self.kinds[here - 1] == "(" else _JOIN)
        if kind == "quoted":
            return Syntax(kind, at, (), self.texts[here][1:-1])
        if kind == "⋁":
            return Syntax("name", at, (), kind)
        if kind == "_" or kind == "⊥":
            return Syntax(kind, at)
        self.position = here
        raise self.fail("a name, a number or '('")


def _spread(argument: Syntax) -> tuple[Syntax, ...]:
    return argument.parts if argument.kind == "," else (argument,)


def spine(tree: Syntax) -> tuple[Syntax, tuple[Syntax, ...]]:
    """The head and the arguments of an application; anything else has no arguments."""
    return (tree.parts[0], tree.parts[1:]) if tree.kind == "apply" else (tree, ())


def chain(tree: Syntax) -> list[Syntax]:
    """The operands of a chain, through brackets that nest it to the right."""
    parts = [tree]
    while parts[-1].kind == tree.kind:
        parts += parts.pop().parts
    return parts


def names_in(tree: Syntax) -> set[str]:
    """Every name that the tree mentions, bound or not."""
    found, stack = set(), [tree]
    while stack:
        tree = stack.pop()
        if tree.kind in NAMES:
            found.add(tree.text)
        stack += tree.parts
    return found
