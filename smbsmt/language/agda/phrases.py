"""An Agda type or term as a syntax tree of the statement language, with every name resolved."""

from __future__ import annotations

from collections.abc import Container, Sequence
from typing import NamedTuple

from smbsmt.base.capacity import MAX_DEPTH, MAX_DIGITS, deep
from smbsmt.errors import InputError
from smbsmt.language.agda.meanings import ORDERS, SIZES, Meaning, NameTable, foreign
from smbsmt.language.agda.words import BRACKETS, HOLE, LITERAL, OPENING, Word
from smbsmt.language.parser import Syntax
from smbsmt.terms.names import BUILTINS
from smbsmt.terms.node import fresh_name

ARROWS = ("→", "->")
_FORALL = ("∀", "forall")
_LAMBDA = ("λ", "\\")
_STOPS = frozenset({*ARROWS, "", ":", "]", ")", "}", "⦄"})
_SUM, _PRODUCT, _NEGATION, _COMPARISON, _SIZE = range(5)
_LEVELS = {"⊎": _SUM, "×": _PRODUCT, "≡": _COMPARISON, **dict.fromkeys(ORDERS, _COMPARISON)}
_CONVERSES = {"≥": "≤", ">": "<"}


class Use(NamedTuple):
    name: str
    meaning: Meaning


def operator_name(text: str) -> str:
    """`Brouwer._≤_` for `Brouwer.≤`."""
    qualifier, dot, last = text.rpartition(".")
    return f"{qualifier}{dot}_{last}_"


def is_sort(text: str) -> bool:
    return text.rstrip("0123456789₀₁₂₃₄₅₆₇₈₉ω") in ("Set", "Prop", "Type")


def _name(text: str, at: int) -> Syntax:
    return Syntax("name", at, (), text)


def _natural(tree: Syntax) -> Syntax:
    """The same tree, which must be a natural: in the statement language it could also be a size."""
    binder = Syntax("explicit", tree.at, (_name("ℕ", tree.at),), " ")
    return Syntax("apply", tree.at, (Syntax("λ", tree.at, (binder, Syntax("quoted", tree.at, (), " "))), tree))


class Phrase:
    """Reads one run of words. `uses` lists what it takes from outside; anything unreadable raises `InputError`.

    No variable is given a name in `taken`, so none can be confused with a parameter or a builtin.
    """

    def __init__(self, words: Sequence[Word], names: NameTable, taken: Container[str]) -> None:
        self.words = [*words, *[Word("", words[-1].at if words else 0)] * 2]
        self.names = names
        self.taken = taken
        self.spelt = {word.text for word in words}
        self.bound: dict[str, Meaning] = {}
        self.uses: list[Use] = []
        self.position = 0
        self.depth = 0

    @deep
    def whole(self) -> Syntax:
        tree = self.arrows()
        self.expect("")
        return tree

    @property
    def next(self) -> Word:
        return self.words[self.position]

    def accept(self, *choices: str) -> bool:
        found = self.next.text in choices
        self.position += found
        return found

    def expect(self, *choices: str) -> None:
        if not self.accept(*choices):
            raise self.unexpected()

    def unexpected(self) -> InputError:
        found = self.next.text
        return InputError(f"the statement language has no {found} here" if found else "its type ends too soon")

    def own_name(self, wanted: str) -> str:
        name = wanted
        while name in self.taken or name in BUILTINS or name in SIZES:
            name = fresh_name(name, self.spelt | {name})
        return name

    def bind(self, word: Word, kind: str, written: tuple[Syntax, ...] = ()) -> list[Syntax]:
        """The binder of a variable. A universe level has none."""
        is_level = written[0].text == "Level" if written else word.text.startswith("ℓ") and kind == "implicit"
        if word.text != "_" and "_" in (word.text[0], word.text[-1]):
            raise InputError(f"it is about any operator {word.text}")
        if is_level:
            self.bound[word.text] = foreign("is a universe level")
            return []
        name = word.text if word.text == "_" else self.own_name(word.text)
        self.bound[word.text] = Meaning("bound", name, type=written[0] if written else None)
        return [Syntax(kind, word.at, written, name)]

    def at_typed_binder(self) -> bool:
        ahead = self.position
        if self.next.text not in OPENING:
            return False
        ahead += 1 + (self.next.text == self.words[ahead + 1].text == "{")
        while self.words[ahead].text not in _STOPS and self.words[ahead].text not in BRACKETS:
            ahead += 1
        return self.words[ahead].text == ":"

    def binders(self) -> list[Syntax]:
        found: list[Syntax] = []
        while not self.accept(*ARROWS):
            opened = []
            while self.next.text in OPENING:
                opened.append(self.next.text)
                self.position += 1
            group = [self.binder_word()]
            while opened and self.next.text not in _STOPS:
                group.append(self.binder_word())
            written = (self.arrows(),) if opened and self.accept(":") else ()
            for opening in reversed(opened):
                self.expect(OPENING[opening])
            for word in group:
                found += self.bind(word, "explicit" if opened in ([], ["("]) else "implicit", written)
        return found

    def binder_word(self) -> Word:
        word = self.next
        if (
            word.text in _STOPS
            or word.text in BRACKETS
            or word.text in ("=", ",", ";", "where")
            or word.text[0] in ".@"
        ):
            raise self.unexpected()
        self.position += 1
        return word

    def arrows(self) -> Syntax:
        outer = dict(self.bound) if self.depth else self.bound
        items: list[Syntax] = []
        while True:
            if self.accept(*_FORALL) or self.at_typed_binder():
                items += self.binders()
                continue
            items.append(self.operators(_SUM))
            if not self.accept(*ARROWS):
                self.bound = outer
                return items[0] if len(items) == 1 else Syntax("→", items[0].at, tuple(items))

    def lookup(self, text: str) -> Meaning | None:
        return self.bound.get(text) or self.names.lookup(text)

    def infix(self) -> tuple[Meaning, int] | None:
        """The operator that comes next, and how tightly it binds."""
        text = self.next.text
        meaning = None if text in _STOPS or text in self.bound else self.lookup(operator_name(text))
        if meaning is None:
            return None
        is_relation = meaning.kind == "definition" and meaning.type is not None
        return meaning, _COMPARISON if is_relation else _LEVELS.get(meaning.text, _SIZE)

    def operators(self, level: int) -> Syntax:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(f"it is nested more than {MAX_DEPTH:,} levels deep")
        left, previous = self.operand(), None
        while (found := self.infix()) and found[1] >= level:
            word, (meaning, own) = self.next, found
            self.note(word.text, meaning)
            if own == previous and own >= _COMPARISON:
                raise InputError(f"how {word.text} groups with the operator before it depends on their fixities")
            parts = [left]
            while self.accept(word.text):
                parts.append(self.operators(own + 1))
                if meaning.text not in ("×", "⊎", "max", "+ℕ"):
                    break
            left, previous = self.applied(Word(word.text, left.at), meaning, parts), own
        self.depth -= 1
        return left

    def operand(self) -> Syntax:
        word = self.next
        if word.text in _FORALL:
            return self.arrows()
        if word.text in ("Σ[", "∃["):
            return self.existential()
        if word.text not in self.bound and (prefix := self.lookup(f"{word.text}_")):
            self.position += 1
            self.note(word.text, prefix)
            if prefix.text not in ("¬", "↑"):
                raise InputError(f"how far {word.text} reaches depends on its fixity")
            return self.applied(word, prefix, [self.operators(_NEGATION if prefix.text == "¬" else _SIZE + 1)])
        if is_sort(word.text) and self.lookup(word.text) is None:
            return self.sort()
        head = None if word.text == "(" or word.text in _LAMBDA else self.resolve()
        first = self.atom() if head is None else None
        if head is not None and head.text in ("Acc", "WellFounded", "iso"):
            self.fixed_argument(word, "CℕIso" if head.text == "iso" else "<")
        arguments = []
        while self.next.text not in _STOPS and not self.infix():
            arguments.append(self.atom())
        if head is not None:
            return self.applied(word, head, arguments)
        assert first is not None
        inner = first.parts if first.kind == "apply" else (first,)
        return Syntax("apply", first.at, (*inner, *arguments)) if arguments else first

    def sort(self) -> Syntax:
        """`Set`, whatever its level."""
        at, depth = self.next.at, 0
        while self.next.text and (depth or self.next.text not in _STOPS):
            depth += (self.next.text == "(") - (self.next.text == ")")
            self.position += 1
        return _name("Set", at)

    def existential(self) -> Syntax:
        at, outer = self.next.at, dict(self.bound)
        self.position += 1
        word = self.binder_word()
        written = (self.arrows(),) if self.accept("∈") else ()
        self.expect("]")
        parts = (*self.bind(word, "explicit", written), self.operators(_PRODUCT))
        self.bound = outer
        if len(parts) != 2:
            raise InputError("it is about universe levels")
        return Syntax("Σ", at, parts)

    def fixed_argument(self, head: Word, wanted: str) -> None:
        if self.next.text in BRACKETS or self.resolve()[:2] != ("builtin", wanted):
            raise InputError(f"{head.text} is read only with {wanted}")

    def atom(self) -> Syntax:
        word = self.next
        if self.accept("("):
            inner = self.arrows()
            self.expect(")")
            return inner
        if not self.accept(*_LAMBDA):
            return self.applied(word, self.resolve(), [])
        outer = dict(self.bound)
        binders, body = self.binders(), self.arrows()
        self.bound = outer
        for binder in reversed(binders):
            if binder.kind == "implicit":
                raise InputError("it has a λ over an implicit argument or by cases")
            body = Syntax("λ", word.at, (binder, body))
        return body

    def resolve(self) -> Meaning:
        text = self.next.text
        if text == "{":
            raise InputError("it gives an implicit argument, which the statement language does not")
        if text in _STOPS or text in BRACKETS:
            raise self.unexpected()
        self.position += 1
        if text == "_" or (text.isascii() and text.isdecimal() and len(text) <= MAX_DIGITS):
            return Meaning("builtin", text)
        return self.note(text, self.lookup(text) or foreign(_why_unknown(text)))

    def note(self, name: str, meaning: Meaning) -> Meaning:
        if meaning.kind in ("foreign", "abstract"):
            raise InputError(f"{name} {meaning.text}")
        if meaning.kind != "bound":
            self.uses.append(Use(name, meaning))
        return meaning

    def applied(self, word: Word, meaning: Meaning, arguments: list[Syntax]) -> Syntax:
        text, at = meaning.text, word.at
        if meaning.kind != "builtin":
            head = Syntax("quoted", at, (), self.own_name(text) if meaning.kind in ("variable", "pattern") else text)
        elif (special := self.special_form(text, at, arguments)) is not None:
            return special
        elif (text in BUILTINS and text != "+") or text in ("⋁", "Level"):
            head = _name(text, at)
        elif text == "↑" and not arguments:
            variable = Syntax("quoted", at, (), " ")
            return Syntax("λ", at, (Syntax("explicit", at, (), " "), Syntax("↑", at, (variable,), "1")))
        else:
            raise InputError(f"{word.text} is used in a way that the statement language has no form for")
        return Syntax("apply", at, (head, *arguments)) if arguments else head

    def special_form(self, text: str, at: int, arguments: list[Syntax]) -> Syntax | None:
        """The builtins that the statement language writes otherwise than as a name and its arguments."""
        match text, arguments:
            case "_" | "⊥", []:
                return Syntax(text, at)
            case _, [] if text == "zero" or text.isdecimal():
                return Syntax("number", at, (), text.replace("zero", "0"))
            case "↑", [size]:
                return Syntax("↑", at, (size,), "1")
            case "suc", [count]:
                return _natural(Syntax("+", at, (count, Syntax("number", at, (), "1"))))
            case "+ℕ", [_, _, *_]:
                return _natural(Syntax("+", at, tuple(arguments)))
            case "+", [_, count] if self.is_natural(count):
                return Syntax("+", at, tuple(arguments))
            case "iso", [index]:  # El Cℕ and ℕ are one type here
                return _natural(index)
            case "¬", [claim]:
                return Syntax("¬", at, (claim,))
            case "×" | "⊎", [_, _, *_]:
                return Syntax(text, at, tuple(arguments))
            case "≥" | ">", [left, right]:
                return Syntax(_CONVERSES[text], at, (right, left))
            case "≤" | "<" | "≈" | "≡", [left, right]:
                return Syntax(text, at, (left, right))
            case "∃", [Syntax("λ", _, parts)]:
                return Syntax("Σ", at, parts)
            case "Σ", [domain, Syntax("λ", _, (binder, body))]:
                return Syntax("Σ", at, (binder._replace(parts=(domain,)), body))
            case "WellFounded", []:
                name = self.own_name("t")
                claim = Syntax("apply", at, (_name("Acc", at), Syntax("quoted", at, (), name)))
                return Syntax("→", at, (Syntax("explicit", at, (), name), claim))
        return None

    def is_natural(self, tree: Syntax) -> bool:
        """Whether that is plain to see. If not, `a + b` may be some sum of two trees."""
        if tree.kind == "apply":
            return tree.parts[0].kind == "λ" and tree.parts[0].parts[0].text == " "
        meanings = [*self.bound.values(), *[use.meaning for use in self.uses]]
        return tree.kind == "number" or any(
            one.text == tree.text and one.type and one.type.text == "ℕ" for one in meanings
        )


def _why_unknown(text: str) -> str:
    if text.startswith("Size"):
        return "is of Agda's built-in sized types, not of trees"
    if text in (HOLE, LITERAL):
        return "stands for a hole" if text == HOLE else "starts a literal, which the statement language does not have"
    if len(text) > 2 and any(sign in text[1:-1] for sign in ORDERS):
        return "is one name to Agda, which needs spaces around an operator"
    return "is not bound here, and the statement language does not have it"
