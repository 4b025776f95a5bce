"""An Agda type or term as a syntax tree of the statement language, with every name resolved."""

from __future__ import annotations

from collections.abc import Container, Sequence
from itertools import chain
from math import inf, nextafter
from typing import Literal

from smbsmt.base.capacity import MAX_DEPTH, MAX_DIGITS, deep
from smbsmt.errors import InputError
from smbsmt.language.agda.codes import TYPES
from smbsmt.language.agda.forms import as_code, builtin_form, is_a_type, named
from smbsmt.language.agda.meanings import CONNECTIVES, ORDERS, SIZES, Meaning, Use, foreign
from smbsmt.language.agda.scopes import NameTable
from smbsmt.language.agda.words import BRACKETS, HOLE, LITERAL, OPENING, Word, is_sort, texts
from smbsmt.language.parser import Syntax
from smbsmt.terms.names import BUILTINS
from smbsmt.terms.node import fresh_name

Role = Literal["claim", "definition", "other"]  # of the words: a definition's are its type

ARROWS = ("→", "->")
_FORALL = ("∀", "forall")
_LAMBDA = ("λ", "\\")
_STOPS = frozenset({*ARROWS, "", ":", "]", ")", "}", "⦄"})
# Connectives bind as their fixities say. Types leave no choice but that comparisons bind more tightly, and sizes most.
_LOOSEST, _COMPARISON, _SIZE = -inf, 1e6, 2e6
_CHAINING = ("×", "⊎", "max", "+ℕ")
_AFTER_LEVELS = {"ℂ": 0, "El": 1, "Lim": 2}  # how many arguments each has besides its levels
_LEVEL_WORDS = frozenset({*BRACKETS, "=", "_", "⊔", "suc", "lsuc", "zero", "lzero"})
_TYPES_AS_CODES = Meaning("builtin", "El", codes=TYPES)
_A_LEVEL = foreign("is a universe level")

# `uses` has one of these for each thing that the tree does not show.
ONE_LEVEL = Meaning("builtin", "one level")  # under the text of the level
LEVEL_GIVEN = Meaning("builtin", "level given")  # under El or Lim, which may have other indices at another level
TYPE_AS_CODE = Meaning("builtin", "type as code")  # under the name of the variable
TAKES_HIDDEN = Meaning("builtin", "takes hidden")  # some function inside it has a hidden argument
UNSEALED = Meaning("builtin", "unsealed")  # under the name of an abstract or opaque definition


def operator_name(text: str) -> str:
    """`Brouwer._≤_` for `Brouwer.≤`."""
    qualifier, dot, last = text.rpartition(".")
    return f"{qualifier}{dot}_{last}_"


def _level(operator: Meaning) -> float:
    if operator.text in CONNECTIVES:
        return operator.fixity.level if operator.fixity else CONNECTIVES[operator.text]
    return _COMPARISON if operator.text in (*ORDERS, "≡") else _SIZE


def _gives_a_value(of_type: Syntax) -> bool:
    while of_type.kind == "→":
        of_type = of_type.parts[-1]
    return is_a_type(of_type) or of_type.kind in ("name", "_")


class Phrase:
    """Reads one run of words. `uses` lists what it takes from outside; anything unreadable raises `InputError`.

    No variable is given a name in `taken`, so none can be confused with a parameter or a builtin.
    If the words are a claim to decide, a hidden argument that cannot be read is left out, and listed in `dropped`.
    """

    def __init__(self, words: Sequence[Word], names: NameTable, taken: Container[str], role: Role) -> None:
        self.role = role
        self.dropped: list[str] = []
        self.binding = 0  # how many types of binders are being read, one inside another
        self.words = [*words, *[Word("", words[-1].at if words else 0)] * 2]
        self.names = names
        self.taken = taken
        self.own_names: dict[str, str] = {}
        self.spelt = {word.text for word in words}
        triples = zip(self.words, self.words[1:], self.words[2:], strict=False)
        self.used_as_types = {one.text for sign, one, after in triples if sign.text == ":" and after.text in _STOPS} - {
            "_"
        }
        self.bound: dict[str, Meaning] = {}
        # The variables whose types are only presumed so far, and whether a claim can do without each.
        self.presumed: list[tuple[Meaning, str, bool]] = []
        self.shadowing: set[str] = set()
        self.uses: list[Use] = []
        self.connectives: dict[str, Meaning] = {}  # since the last bracket or arrow
        self.position = 0
        self.depth = 0

    @deep
    def whole(self) -> Syntax:
        tree = self.arrows()
        self.expect("")
        if notation := self.names.file.notation_in(self.words):
            raise InputError(f"some of its words may be the notation {notation}")
        for _, name, is_optional in self.presumed:
            if not is_optional:
                raise InputError(f"nothing in it shows which level or type {name} is")
            self.dropped.append(f"the type of {name}")
        return tree

    def confirm(self, name: str) -> None:
        """The variable stands alone where only a level can, or only a set."""
        self.presumed = [one for one in self.presumed if one[0] is not self.bound.get(name)]

    @property
    def next(self) -> Word:
        return self.words[self.position]

    @property
    def at_front(self) -> bool:
        return not self.depth and not self.binding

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
        name = self.own_names.get(wanted, wanted)
        while name in self.taken or name in BUILTINS or name in SIZES:
            name = fresh_name(name, {*self.spelt, *self.own_names.values(), name})
        self.own_names[wanted] = name
        return name

    def bind(self, word: Word, kind: str, written: tuple[Syntax, ...] = ()) -> list[Syntax]:
        """The binder of a variable. A universe level has none."""
        is_level = written[0].text == "Level" if written else word.text.startswith("ℓ") and kind == "implicit"
        is_optional = self.role == "claim" and self.at_front
        self.shadowing |= {word.text} if self.lookup(word.text) else set()
        if word.text != "_" and "_" in (word.text[0], word.text[-1]):
            raise InputError(f"it is about any operator {word.text}")
        if is_level:
            if self.role == "other" or not self.at_front:
                raise InputError(f"a part of it takes the level {word.text}, and may differ from level to level")
            self.bound[word.text] = level = _A_LEVEL._replace()
            self.presumed += [(level, word.text, is_optional)] * (not written or not is_optional)
            return []
        name = word.text if word.text == "_" else self.own_name(word.text)
        if is_presumed := not written and word.text in self.used_as_types:  # it may be in Prop
            written = (named("Set", word.at),)
        if code := written and as_code(written[0]):
            written = (code,)
            self.uses.append(Use(name, TYPE_AS_CODE))
        self.bound[word.text] = Meaning("bound", name, type=written[0] if written else None, is_type=bool(code))
        self.presumed += [(self.bound[word.text], word.text, is_optional)] * is_presumed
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
            kind = "explicit" if opened in ([], ["("]) else "implicit"
            if opened in (["⦃"], ["{", "{"]) and not self.at_front:
                raise InputError("it has an inner instance argument, which any name after it may take")
            if not (opened and self.accept(":")):
                found += [binder for word in group for binder in self.bind(word, kind)]
            elif self.role == "claim" and self.at_front and kind == "implicit" and self.at_foreign_name():
                self.dropped.append(f"an argument of type {self.next.text}")
                self.bound |= {word.text: foreign(f"is of type {self.next.text}") for word in group if word.text != "_"}
                self.position += 1
            else:
                start = self.position
                self.binding += 1
                written = (self.arrows(),)
                self.binding -= 1
                if shadowed := set(texts(group[:-1])) & set(texts(self.words[start : self.position])) - {"_"}:
                    raise InputError(f"{min(shadowed)} is in its own type, which it shares with another variable")
                found += [binder for word in group for binder in self.bind(word, kind, written)]
            for opening in reversed(opened):
                self.expect(OPENING[opening])
        return found

    def at_foreign_name(self) -> bool:
        """Whether the rest of a binder is one name that cannot be read."""
        text, meaning = self.next.text, self.lookup(self.next.text)
        is_foreign = meaning.kind in ("foreign", "abstract") if meaning else not is_sort(text) and text != "_"
        return is_foreign and text not in (*BRACKETS, HOLE) and self.words[self.position + 1].text in ("}", "⦄")

    def binder_word(self) -> Word:
        word = self.next
        if (
            word.text in _STOPS
            or word.text in BRACKETS
            or word.text in ("=", ",", ";", "where")
            or not {".", "@"}.isdisjoint(word.text)
        ):
            raise self.unexpected()
        self.position += 1
        return word

    def arrows(self) -> Syntax:
        outer = dict(self.bound)
        items: list[Syntax] = []
        while True:
            if self.accept(*_FORALL) or self.at_typed_binder():
                items += self.binders()
                continue
            around, self.connectives = self.connectives, {}
            items.append(self.operators(_LOOSEST))
            unsure = [name for name, meaning in self.connectives.items() if meaning.guessed and not meaning.fixity]
            if unsure and len(self.connectives) > 1:
                raise InputError(f"the fixity of {unsure[0]} is in another file, so it needs brackets here")
            self.connectives = around
            if not self.accept(*ARROWS):
                self.bound = outer
                is_inside = self.role == "other" or not self.at_front
                if is_inside and _gives_a_value(items[-1]) and any(one.kind == "implicit" for one in items):
                    self.uses.append(Use("", TAKES_HIDDEN))
                return items[0] if len(items) == 1 else Syntax("→", items[0].at, tuple(items))

    def lookup(self, text: str) -> Meaning | None:
        return self.bound.get(text) or self.names.lookup(text)

    def infix(self) -> tuple[Meaning, float] | None:
        """The operator that comes next, and how tightly it binds."""
        text = self.next.text
        meaning = None if text in _STOPS or text in self.bound else self.lookup(operator_name(text))
        if meaning is None:
            return None
        is_relation = meaning.kind == "definition" and meaning.type is not None
        return meaning, _COMPARISON if is_relation else _level(meaning)

    def operators(self, level: float) -> Syntax:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise InputError(f"it is nested more than {MAX_DEPTH:,} levels deep")
        left, previous = self.operand(), None
        while (found := self.infix()) and found[1] >= level:
            word, (meaning, own) = self.next, found
            self.note(word.text, meaning)
            if own == previous:
                raise InputError(f"how {word.text} groups with the operator before it depends on their fixities")
            parts = [left]
            while self.accept(word.text):
                if len(parts) == 2 and meaning.fixity and meaning.fixity.keyword == "infixl":
                    parts = [self.applied(Word(word.text, left.at), meaning, parts)]
                parts.append(self.operators(nextafter(own, inf)))
                if meaning.text not in _CHAINING:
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
        if word.text not in _STOPS and word.text not in self.bound and (prefix := self.lookup(f"{word.text}_")):
            self.position += 1
            self.note(word.text, prefix)
            inner = [self.operators(_level(prefix) if prefix.text == "¬" else inf)]
            if prefix.text not in ("¬", "↑") or ((after := self.infix()) and after[1] == _SIZE):
                raise InputError(f"how far {word.text} reaches depends on its fixity")
            return self.applied(word, prefix, inner)
        if is_sort(word.text) and self.lookup(word.text) is None:
            return self.sort()
        head = None if word.text == "(" or word.text in _LAMBDA else self.resolve()
        first = self.atom() if head is None else None
        if head is not None and head.kind == "builtin":
            if head.text in _AFTER_LEVELS:
                self.skip_levels(head.text)
                self.confirm(self.next.text)
            elif head.text in ("WellFounded", "iso") or (head.text == "Acc" and len(self.arguments_ahead()) != 1):
                self.fixed_argument(word, "CℕIso" if head.text == "iso" else "<")
        arguments = []
        while self.next.text not in _STOPS and not self.infix():
            arguments.append(self.atom())
        if head is not None:
            if head.kind == "builtin" and head.text in _CHAINING and len(arguments) > 2:
                raise InputError(f"{word.text} is given the parameters of its module as well")
            return self.applied(word, head, arguments)
        assert first is not None
        if arguments and first.kind == "λ" and (len(arguments) > 1 or not first.parts[0].parts):
            raise InputError("it applies a λ, which is read only with one variable and its type")
        parts = first.parts if first.kind == "apply" else (first,)
        return Syntax("apply", first.at, (*parts, *arguments)) if arguments else first

    def arguments_ahead(self) -> list[list[str]]:
        """The words of each argument that comes next."""
        start, depth, found = self.position, 0, list[list[str]]()
        while self.next.text and (depth or not (self.next.text in _STOPS or self.infix())):
            found += [] if depth else [[]]
            found[-1].append(self.next.text)
            if not depth and self.next.text in _LAMBDA:
                break
            depth += (self.next.text in OPENING) - (self.next.text in OPENING.values())
            self.position += 1
        self.position = start
        return found

    def skip_levels(self, head: str) -> None:
        """Passes over the `ℓ` of `ℂ ℓ`, `El {ℓ} c` and the like."""
        if head == "Lim" and not self.is_level([self.words[self.position + (self.next.text in OPENING)].text]):
            return  # so that nested limits are not gone over again and again
        ahead = self.arguments_ahead()
        while ahead and sum([one[0] not in ("{", "⦃") for one in ahead[1:]]) >= _AFTER_LEVELS[head]:
            if head != "ℂ" and (ahead[0][:2] == ["{", "{"] or not self.is_level(ahead[0])):
                return
            level = ahead.pop(0)
            self.position += len(level)
            text = " ".join(
                [one for one in level[level.index("=") + 1 if "=" in level else 0 :] if one not in BRACKETS]
            )
            text += f" {self.position}" * ("_" in text.split())  # each may be another
            self.uses += [Use(text, ONE_LEVEL), *[Use(head, LEVEL_GIVEN)] * (head != "ℂ")]
            if head != "ℂ" and not self.shadowing.isdisjoint(text.split()):
                raise InputError(f"there are two levels called {text}")
            self.confirm(text)

    def is_level(self, spelt: Sequence[str]) -> bool:
        seen = {use.name for use in self.uses if use.meaning == ONE_LEVEL}
        return all(
            text in _LEVEL_WORDS or text in seen or text[:1] == "ℓ" or text.isdecimal() or self.lookup(text) == _A_LEVEL
            for text in spelt
        )

    def sort(self) -> Syntax:
        """`Set`, whatever its level."""
        at = self.next.at
        if self.next.text.startswith("Prop"):
            raise InputError("it has a type in Prop, all of whose elements are equal")
        self.position += 1
        for level in self.arguments_ahead()[:1]:
            self.position += len(level)
            self.confirm(" ".join(level))
        return named("Set", at)

    def existential(self) -> Syntax:
        at, outer, level = self.next.at, dict(self.bound), _level(self.resolve())
        word = self.binder_word()
        written = (self.arrows(),) if self.accept("∈") else ()
        self.expect("]")
        parts = (*self.bind(word, "explicit", written), self.operators(level))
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
            if text != "_" and self.names.file.overloads_numerals:
                raise InputError(f"what {text} means depends on a Number instance, which is not read")
            return Meaning("builtin", text)
        return self.note(text, self.lookup(text) or foreign(_why_unknown(text)))

    def note(self, name: str, meaning: Meaning) -> Meaning:
        if meaning.kind in ("foreign", "abstract"):
            raise InputError(f"{name} {meaning.text}")
        if meaning.awaits:
            raise InputError(f"{name} takes the parameters of its module as well")
        if meaning.kind == "builtin" and meaning.text in CONNECTIVES:
            self.connectives[name] = meaning
        if meaning.kind != "bound":
            self.uses.append(Use(name, meaning))
        if meaning.kind in ("variable", "pattern") and meaning.is_type:
            self.uses.append(Use(self.own_name(name), TYPE_AS_CODE))
        return meaning

    def applied(self, word: Word, meaning: Meaning, arguments: list[Syntax]) -> Syntax:
        text, at = meaning.text, word.at
        if meaning.kind != "builtin":
            head = Syntax("quoted", at, (), self.own_name(text) if meaning.kind in ("variable", "pattern") else text)
            value = Syntax("apply", at, (head, *arguments)) if arguments else head
            return Syntax("apply", at, (named("El", at), value)) if meaning.is_type else value
        if text == "Lim" and len(arguments) == 1 and self.names.vocabulary:  # its code is a hidden argument
            text = "⋁"
        if text == "Lim" and arguments and is_a_type(arguments[0]):
            self.uses.append(Use(word.text, _TYPES_AS_CODES))
        meanings = chain(self.bound.values(), (use.meaning for use in self.uses))
        naturals = (one.text for one in meanings if one.type and one.type.text == "ℕ")
        form = builtin_form(text, at, arguments, naturals, self.own_name("t"))
        if form is None:
            raise InputError(f"{word.text} is used in a way that the statement language has no form for")
        return form


def _why_unknown(text: str) -> str:
    if text in ("Size<", "SizeUniv"):
        return "is of Agda's built-in sized types, not of trees"
    if text in (HOLE, LITERAL):
        return "stands for a hole" if text == HOLE else "starts a literal, which the statement language does not have"
    if "_" not in text and any(sign in text[1:-1] for sign in ORDERS):
        return "is one name to Agda, which needs spaces around an operator"
    return "is not bound here, and the statement language does not have it"
