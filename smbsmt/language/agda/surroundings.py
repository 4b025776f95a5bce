"""What holds at a point of an Agda file, and the reading of one type there."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from typing import NamedTuple

from smbsmt.base.capacity import deep
from smbsmt.errors import InputError
from smbsmt.language import drafts
from smbsmt.language.agda.assumptions import gives_a_code, has_codes, ranges_over_codes
from smbsmt.language.agda.forms import as_code
from smbsmt.language.agda.meanings import SIZES, UNIVERSE, Meaning, NameTable, usual_meanings
from smbsmt.language.agda.phrases import ANY_LEVEL, ONE_LEVEL, TYPE_AS_CODE, Phrase, Use
from smbsmt.language.agda.recognition import fits
from smbsmt.language.agda.words import Spellings, Word, texts, unqualified
from smbsmt.language.elaborate import Builder, declare_variables, elaborate_definition, elaborate_symbol
from smbsmt.language.environment import Definition, Environment
from smbsmt.language.inference import Inference
from smbsmt.language.parser import Syntax
from smbsmt.language.source import Source
from smbsmt.language.text import parse
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.terms.names import BUILTINS
from smbsmt.terms.node import Node, free_variables, fresh_name
from smbsmt.terms.statement import Fact, Statement, Theory
from smbsmt.terms.syntax import Formula, forall

_FIXED_CODES = "that the codes are those given to the library"
_FOREIGN_CODES = "which index sets there are, as the codes are no parameters or postulates of this file"
_ORDERS = {"x ≤ y": "≤", "↑ x ≤ y": "<", "x < y": "<", "x ≤ y × y ≤ x": "≈"}
_UNFOLDINGS = {
    "smb": _ORDERS | {"max x y": "max"},
    "brouwer": _ORDERS | {"ℕLim (λ n → if0 n x y)": "limMax", "ℕLim (nindMax x)": "indMax∞"},
}


class Reading(NamedTuple):
    """A resolved tree. `theory` is None if it has no size in it."""

    tree: Syntax
    scope: Environment
    theory: Theory | None
    uses: list[Use]
    free_names: dict[str, str]  # of generalised and pattern variables: in the file, and in the tree
    dropped: list[str]

    def names_for(self, *meanings: Meaning) -> set[str]:
        return {use.name for use in self.uses if use.meaning in meanings}


class Surroundings:
    """`theory` is for names that do not say which they belong to. `about_trees`: the file plainly is."""

    def __init__(self, source: Source, theory: Theory, about_trees: bool, vocabulary: Vocabulary | None) -> None:
        self.source = source
        self.theory = theory
        self.about_trees = about_trees
        self.names = NameTable(usual=usual_meanings(vocabulary, theory))
        self.is_local = False  # inside a `where` of a clause
        self.symbols: dict[str, drafts.Symbol] = {}
        self.facts: tuple[tuple[Fact, Theory | None], ...] = ()
        self.unread: tuple[str, ...] = ()  # assumptions in scope that are no postulates, and could not be read
        self.postulates: frozenset[int] = frozenset()  # the offsets of those among the symbols and facts
        # These are shared by the whole file.
        self.spellings = Spellings(source)
        self.declared_vocabulary: dict[str, str] = {}  # each of its names that the file declares, with ours
        self.definitions: dict[str, Definition] = {}
        self.uses_behind: dict[Meaning, list[Use]] = {}  # those of a definition, or of the type of a symbol or variable

    def inner(self) -> Surroundings:
        inner = copy(self)
        inner.names, inner.symbols = NameTable(self.names), dict(self.symbols)
        return inner

    @property
    def is_the_library(self) -> bool:
        """Whether the file declares the vocabulary's type of sizes."""
        return "SMBTree" in self.declared_vocabulary.values()

    def from_vocabulary(self, name: str, of_type: Sequence[Word], *, is_assumed: bool = False) -> Meaning | None:
        """The user's operation, if this is where the file declares it and not something else of its name."""
        names = self.names
        meaning = next((one for theirs, one in names.vocabulary.items() if unqualified(theirs) == name), None)
        if meaning is None or self.is_local or name in self.declared_vocabulary:
            return None
        # Outside the library, a parameter is any value, and a name that is kept out of the imports is another thing.
        is_other = is_assumed or (name in names.visible and names.visible[name].origin == "hidden")
        if is_other and meaning.text not in ("SMBTree", *UNIVERSE) and not self.is_the_library:
            return None
        if not fits(meaning.text, of_type, names):
            return None
        self.declared_vocabulary[name] = meaning.text
        return meaning

    def keep_assumptions_of(self, inner: Surroundings) -> None:
        self.symbols, self.facts, self.unread = inner.symbols, inner.facts, inner.unread
        self.postulates = inner.postulates

    def read(
        self, words: Sequence[Word], parameters: Sequence[Word] = (), *, is_claim: bool = False
    ) -> tuple[Reading, list[Syntax]]:
        """The words, in the scope of the parameters; and the binders of those."""
        phrase = Phrase(words, self.names, self.symbols, is_claim=is_claim)
        phrase.spelt |= {word.text for word in parameters}
        binders = [binder for word in parameters for binder in phrase.bind(word, "explicit")]
        tree = phrase.whole()
        spelt_twice = self.spellings.clashing_among([*parameters, *words]) & phrase.spelt
        spelt_twice |= self.spellings.clashing & {use.name for use in phrase.uses}
        if spelt_twice:
            raise InputError(f"{min(spelt_twice)} is spelt in two ways, which are two names to Agda")
        behind = [use for own in phrase.uses for use in self.uses_behind.get(own.meaning, ())]
        uses = list(dict.fromkeys([*phrase.uses, *behind]))
        theory = self._theory_of(uses)
        scope = Environment(self.source, theory or self.theory)
        scope.symbols, scope.definitions = self.symbols, self.definitions
        free_names = {}
        for name, meaning in phrase.uses:
            if meaning.kind in ("variable", "pattern"):
                if name != meaning.text:
                    raise InputError(f"the variable {meaning.text} goes by another name here, {name}")
                free_names[name] = phrase.own_name(name)
                scope.variables[free_names[name]] = meaning.type or Syntax("_", tree.at)
        return Reading(tree, scope, theory, uses, free_names, phrase.dropped), binders

    def _theory_of(self, uses: list[Use]) -> Theory | None:
        sized = [use for use in uses if use.meaning.kind == "builtin" and use.meaning.text in SIZES.values()]
        named = {use.meaning.theory: use.name for use in reversed(sized) if use.meaning.theory}
        if len(named) > 1:
            raise InputError(f"it mixes SMB-trees ({named['smb']}) with plain Brouwer trees ({named['brouwer']})")
        if sized and all(use.meaning.contested for use in sized):
            raise InputError(f"two open modules have {sized[0].name}, and nothing here shows which is meant")
        is_named = any(use.meaning.origin in ("file", "vocabulary") and use.meaning.theory for use in sized)
        if sized and self.names.opens_unknown and not self.about_trees and not is_named:
            raise InputError(f"nothing in the file shows that {sized[0].name} is about trees; if it is, give --theory")
        if any(use.meaning.fixed_codes for use in uses) and any(use.meaning.text in ("El", "Cℕ") for use in uses):
            raise InputError("its limits are over other index sets than El gives, as the library is imported here")
        return next(iter(named), self.theory) if sized else None

    @deep
    def _formula(self, reading: Reading) -> Formula:
        """Unlike a `.smb` file, this never guesses that an index is from the one code in sight."""
        inference = Inference(reading.scope)
        draft = inference.check(reading.tree, {}, drafts.CLAIM)
        for name in inference.free:
            if name not in reading.scope.variables:
                raise InputError(f"it mentions the proof {name}")
        return Builder(inference).build_claim(draft)

    def statement(self, name: Word, words: Sequence[Word]) -> tuple[Statement, list[Use]]:
        reading, _ = self.read(words, is_claim=True)
        theory = reading.scope.theory
        unread = [*reading.dropped, *self.unread, *[fact.name for fact, own in self.facts if own not in (None, theory)]]
        unread += [_FIXED_CODES] * any(use.meaning.fixed_codes for use in reading.uses)
        statement = Statement(
            self._formula(reading),
            name.text,
            symbols=[symbol.variable for symbol in self.symbols.values() if symbol.variable],
            facts=[fact for fact, own in self.facts if own in (None, theory)],
            theory=theory,
            location=self.source.locate(name.at),
            unread_facts=unread,
        )
        levels, types = reading.names_for(ANY_LEVEL, ONE_LEVEL), reading.names_for(TYPE_AS_CODE)
        # With levels left out, what holds of the codes of one level must not be used for those of another.
        if types and ranges_over_codes(
            *statement.hypotheses, statement.goal, *[one.sort for one in statement.variables]
        ):
            raise InputError("it has a type as an index set, beside a claim about all codes or all types")
        own = statement.variables[len(statement.symbols) :]
        parts = [*statement.hypotheses[len(statement.facts) :], statement.goal, *[one.sort for one in own]]
        is_mixed = len(levels) > 1 or any(map(gives_a_code, statement.symbols))
        if reading.names_for(ONE_LEVEL) and is_mixed and ranges_over_codes(*parts):
            raise InputError("it has codes of several levels, and a claim about all the codes of one")
        if self.names.unknown or self.names.vocabulary:
            assumed = {
                one.text for one in self.names.visible.values() if one.kind == "builtin" and one.origin == "file"
            }
            statement.unread_facts += (_FOREIGN_CODES,) * (not {"ℂ", "El"} <= assumed and has_codes(statement, types))
        return statement, reading.uses

    def fix_variables(self, words: Sequence[Word]) -> None:
        """A `variable` in the type of a parameter is one more parameter: `(lt : a < b)` is not about all a and b."""
        reading, _ = self.read(words)
        if not reading.scope.variables:
            return
        at = reading.tree.at
        given = Syntax("→", at, (Syntax("explicit", at, (reading.tree,), "_"), Syntax("⊥", at)))
        declare_variables(reading.scope, free_variables(self._formula(reading._replace(tree=given))))
        for name, own in reading.free_names.items():
            if own in self.symbols:
                self.names.declare(name, self._with_uses(Meaning("symbol", own), reading.uses), private=True)

    def assume(self, name: str, words: Sequence[Word]) -> Meaning | None:
        """Adds a symbol and returns its meaning, or adds a fact."""
        reading, _ = self.read(words)
        if any(use.meaning.fixed_codes for use in reading.uses):
            self.unread += (_FIXED_CODES,)
        if reading.names_for(TYPE_AS_CODE):
            raise InputError("it is about all types")
        with suppress(InputError):
            own = fresh_name(name, {*self.symbols, *BUILTINS, *SIZES})
            symbol = elaborate_symbol(own, reading.tree, reading.scope)
            _refuse_one_level(reading, *[one.sort for one in [symbol.variable] if one])
            self.symbols[own] = symbol
            return self._with_uses(Meaning("symbol", own, type=reading.tree), reading.uses)
        formula = self._formula(reading)
        if any(use.meaning.kind == "pattern" for use in reading.uses):
            raise InputError("it is about variables whose types are not written")
        symbols = [symbol.variable for symbol in self.symbols.values()]
        free = [variable for variable in free_variables(formula) if variable not in symbols]
        formula = forall(free, formula, [True] * len(free))
        _refuse_one_level(reading, formula)
        self.facts += ((Fact(name, formula), reading.theory),)
        return None

    def variable(self, name: str, words: Sequence[Word]) -> Meaning:
        """As in Agda, a variable in the type of another is a new one at each use: `f : El c → …` does not fix `c`."""
        reading, _ = self.read(words)
        code = as_code(reading.tree)
        of_type = _with_holes(code or reading.tree, set(reading.scope.variables))
        uses = [Use(f"that of {name}", ONE_LEVEL) if use.meaning == ONE_LEVEL else use for use in reading.uses]
        return self._with_uses(Meaning("variable", name, type=of_type, is_type=bool(code)), uses)

    def define(self, name: Word, of_type: Sequence[Word], parameters: Sequence[Word], body: Sequence[Word]) -> Meaning:
        """A function with one clause over variables. Another name for a builtin means that builtin."""
        if len(body) == 1 and not parameters and (other := self.names.lookup(body[0].text)) and other.kind == "builtin":
            return other
        reading, binders = self.read(body, parameters)
        if reading.scope.variables:
            raise InputError("it uses the variables of a clause")
        if reading.names_for(ONE_LEVEL) and not {"∀", "forall", ":", "Σ[", "Σ", "∃", "∃["}.isdisjoint(texts(body)):
            raise InputError("it is about the codes of one level")
        typed, _ = self.read(of_type)
        key = fresh_name(f"{name.text} ", self.definitions)  # no variable has a space in its name
        reading.scope.theory = self._theory_of([*typed.uses, *reading.uses]) or self.theory
        self.definitions[key] = elaborate_definition(typed.tree, binders, reading.tree, reading.scope)
        arguments, result = drafts.signature(self.definitions[key].type)
        if any(symbol.type is drafts.CLAIM for symbol in arguments):
            raise InputError("it takes a type")
        uses = [*typed.uses, *reading.uses]
        is_closed = all(use.meaning.kind == "builtin" and not use.meaning.fixed_codes for use in uses)
        if is_closed and (builtin := _same_builtin(key, reading.scope)):
            theory = next((use.meaning.theory for use in uses if use.meaning.theory), None)
            return Meaning("builtin", builtin, theory, origin="library")
        return self._with_uses(Meaning("definition", key, type=typed.tree if result is drafts.CLAIM else None), uses)

    def _with_uses(self, meaning: Meaning, uses: list[Use]) -> Meaning:
        self.uses_behind[meaning] = [use for use in uses if use.meaning.kind == "builtin"]
        return meaning


def _refuse_one_level(reading: Reading, *parts: Node) -> None:
    if reading.names_for(ONE_LEVEL) and ranges_over_codes(*parts):
        raise InputError("it is about all the codes of one level")


def _same_builtin(key: str, scope: Environment) -> str | None:
    """The builtin that a definition unfolds to, if any. Using it keeps `a < b` from being shown as `↑ a ≤ b`."""
    count = sum([not symbol.implicit for symbol in drafts.signature(scope.definitions[key].type)[0]])
    bare = Environment(scope.source, scope.theory)  # without the symbols, one of which may be called x
    bare.definitions = scope.definitions
    with suppress(InputError):
        parts = tuple([Syntax("quoted", 0, (), name) for name in (key, "x", "y")[: count + 1]])
        inference = Inference(bare)
        result = drafts.signature(scope.definitions[key].type)[1]
        draft = inference.check(Syntax("apply", 0, parts), {}, result)
        unfolded = Builder(inference).build(draft)
        for text, builtin in _UNFOLDINGS[scope.theory].items():
            if parse(text, theory=scope.theory) == unfolded and len(unfolded.free) == count:
                return builtin
    return None


@deep
def _with_holes(tree: Syntax, variables: set[str]) -> Syntax:
    if tree.kind == "quoted" and tree.text in variables:
        return Syntax("_", tree.at)
    bound = {part.text for part in tree.parts if part.kind in ("explicit", "implicit")}
    return tree._replace(parts=tuple([_with_holes(part, variables - bound) for part in tree.parts]))
