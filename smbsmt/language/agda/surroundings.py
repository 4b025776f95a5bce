"""What holds at a point of an Agda file, and the reading of one type there."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from copy import copy
from typing import NamedTuple

from smbsmt.base.capacity import deep
from smbsmt.errors import InputError
from smbsmt.language import drafts
from smbsmt.language.agda import agreement, codes
from smbsmt.language.agda.assumptions import computes_with_codes, has_codes, inner_variables
from smbsmt.language.agda.bundled import OPERATIONS
from smbsmt.language.agda.forms import as_code
from smbsmt.language.agda.meanings import SIZES, UNDECLARED_CODES, Meaning, Use
from smbsmt.language.agda.own_names import OwnNames
from smbsmt.language.agda.phrases import ONE_LEVEL, TYPE_AS_CODE, UNSEALED, Phrase, Role
from smbsmt.language.agda.scopes import NameTable, WholeFile
from smbsmt.language.agda.words import Word, name_parts
from smbsmt.language.elaborate import Builder, declare_variables, elaborate_definition, elaborate_symbol, refuse_guesses
from smbsmt.language.environment import Definition, Environment
from smbsmt.language.inference import Inference
from smbsmt.language.parser import Syntax
from smbsmt.language.source import Source
from smbsmt.language.text import parse
from smbsmt.terms.fragments import ranges_over_codes, result_sort, uses_code_of_naturals
from smbsmt.terms.names import BUILTINS
from smbsmt.terms.node import Node, free_variables, fresh_name
from smbsmt.terms.statement import Fact, Statement, Theory
from smbsmt.terms.syntax import SIZE, Formula, forall

_FOREIGN_CODES = "which index sets there are, as the codes are no parameters or postulates of this file"
_SHARED = {"x ≤ y": "≤", "↑ x ≤ y": "<", "x < y": "<", "x ≤ y × y ≤ x": "≈", "ℕLim x": "ℕLim"}
_UNFOLDINGS = {
    "smb": _SHARED | {"max x y": "max", "ℕLim (λ n → if0 n x y)": "max'"},
    "brouwer": _SHARED | {"ℕLim (λ n → if0 n x y)": "limMax", "ℕLim (nindMax x)": "indMax∞"},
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
    """`theory` is for names that do not say which they belong to. The last two are shared with imported modules."""

    def __init__(
        self, source: Source, file: WholeFile, theory: Theory, own_names: OwnNames, definitions: dict[str, Definition]
    ) -> None:
        self.source = source
        self.spellings = file.spellings
        self.theory = theory
        self.own_names = own_names
        self.definitions = definitions
        self.about_trees = False  # the file plainly is
        self.is_bundled = False  # the file is SMB.agda
        self.names = NameTable(file)
        self.module: tuple[str, ...] = ()  # that of the file, then the named ones inside it
        self.is_local = False  # inside a `where` of a clause
        self.symbols: dict[str, drafts.Symbol] = {}
        self.facts: tuple[tuple[Fact, Theory | None], ...] = ()
        self.assumed: tuple[Use, ...] = ()  # the names in those that are about codes or levels, or are guesses
        self.any_codes: frozenset[str] = frozenset()  # the labels of the ℂ and El that are assumed, and so may be any
        self.unread: tuple[str, ...] = ()  # assumptions in scope that are no postulates, and could not be read
        self.untyped: tuple[Meaning, ...] = ()  # parameters whose types only their uses show
        self.postulates: frozenset[int] = frozenset()  # the offsets of those among the symbols and facts

    def inner(self) -> Surroundings:
        inner = copy(self)
        inner.names, inner.symbols = self.names.inner(), dict(self.symbols)
        return inner

    def listed(self, name: str, of_type: Sequence[Word], *, is_assumed: bool = False) -> Meaning | None:
        """What a declaration is on the word of the vocabulary, or as a part of SMB.agda."""
        if self.is_local:
            return None
        if self.is_bundled and name in OPERATIONS and not is_assumed:
            return Meaning("builtin", SIZES[name], "smb", codes=self.names.codes)
        return self.own_names.declared(name, of_type, self.names, self.module, is_assumed=is_assumed)

    def keep_assumptions_of(self, inner: Surroundings) -> None:
        self.symbols, self.facts, self.unread = inner.symbols, inner.facts, inner.unread
        self.postulates, self.assumed, self.any_codes = inner.postulates, inner.assumed, inner.any_codes

    def read(
        self, words: Sequence[Word], parameters: Sequence[Word] = (), *, role: Role = "other"
    ) -> tuple[Reading, list[Syntax]]:
        """The words, in the scope of the parameters; and the binders of those."""
        phrase = Phrase(words, self.names, self.symbols, role)
        phrase.spelt |= {word.text for word in parameters}
        binders = [binder for word in parameters for binder in phrase.bind(word, "explicit")]
        tree = phrase.whole()
        parts = {part for text in phrase.spelt for part in name_parts(text)}
        spelt_twice = self.spellings.clashing_among([*parameters, *words]) & parts
        if spelt_twice:
            raise InputError(f"{min(spelt_twice)} is spelt in two ways, which are two names to Agda")
        for text in sorted(phrase.spelt - {*phrase.own_names, *[use.name for use in phrase.uses]}):
            if (meaning := self.names.lookup(text)) and meaning.may_assume:
                raise InputError(f"the variable {text} is in a level, which is not read")
        behind = [use for own in phrase.uses for use in own.meaning.behind]
        uses = list(dict.fromkeys([*phrase.uses, *behind]))
        theory = self._theory_of(uses)
        scope = Environment(self.source, theory or self.theory, is_agda=True)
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
        agreement.refuse_two_codes(uses, self.assumed, self.names)
        return agreement.theory_of(uses, self.theory, about_trees=self.about_trees)

    @deep
    def _formula(self, reading: Reading) -> Formula:
        """Unlike in a `.smb` file, nothing is guessed: the proof may fix what a signature leaves out.

        Only the type of a free variable may stay open. One that may be any type is added to the `uses`.
        """
        inference = Inference(reading.scope, postpones=True)
        draft = inference.check(reading.tree, {}, drafts.CLAIM)
        inference.check_postponed()
        for name in inference.free:
            if name not in reading.scope.variables:
                raise InputError(f"it mentions the proof {name}")
        guesses = drafts.guesses(draft)
        patterns = {reading.free_names[name]: one for name, one in reading.uses if one.kind == "pattern"}
        for function in sorted(inference.inferred, key=lambda one: one.at):
            parameters, result = drafts.signature(function.type)
            is_family = len(parameters) == 1 and drafts.resolve(result) is drafts.SIZE
            if inference.free.get(function.name) is function:
                is_shown = function.name in patterns and patterns[function.name].shown == "family"
            else:  # Agda infers nothing from a call
                is_shown = function in inference.passed_whole
            if not (is_family and is_shown):
                raise InputError(f"the type of the function {function.name} is not written here, and no use shows it")
        for name, symbol in inference.free.items():
            own = drafts.guesses(symbol)
            guesses -= own
            if any(hole.default != drafts.ANY_CODE or name in patterns for hole in own):
                reading.uses.append(Use(name, TYPE_AS_CODE))
                reading.dropped.append(f"the type of {name}")
        refuse_guesses(guesses, reading.scope)
        return Builder(inference).build_claim(draft)

    def statement(self, name: Word, words: Sequence[Word]) -> tuple[Statement, Reading]:
        reading, _ = self.read(words, role="claim")
        formula, theory = self._formula(reading), reading.scope.theory
        _refuse_unshown(reading)
        unread = [*reading.dropped, *self.unread, *[fact.name for fact, own in self.facts if own not in (None, theory)]]
        used = [use.meaning for use in reading.uses]
        unread += [f"{one.text} (a parameter)" for one in self.untyped if not any(one is other for other in used)]
        statement = Statement(
            formula,
            name.text,
            symbols=[symbol.variable for symbol in self.symbols.values() if symbol.variable],
            facts=[fact for fact, own in self.facts if own in (None, theory)],
            theory=theory,
            location=self.source.locate(name.at),
            unread_facts=unread,
        )
        uses = [*reading.uses, *self.assumed]
        self._refuse_unless_plain(reading, statement.goal, *statement.hypotheses, *statement.variables)
        # A type need not have a limit, and the sizes of one level need not be like those of another.
        has_levels = self._has_levels(reading) and has_codes(statement)
        if reading.names_for(TYPE_AS_CODE) or has_levels or codes.labels(uses) & self.names.file.polymorphic:
            what = "a type as an index set" if reading.names_for(TYPE_AS_CODE) else "codes that may have levels"
            if _is_about_all_codes(statement):
                raise InputError(f"it has {what}, beside a claim about all codes or all types")
            if any(result_sort(one) is SIZE for one in inner_variables(statement)):
                raise InputError(f"it has {what}, beside a claim about all sizes or some size")
        self._allow_for_codes(statement, uses, reading)
        sealed = sorted(reading.names_for(UNSEALED))
        notes = [f"{one} was unfolded, which Agda does only in an abstract or opaque block" for one in sealed]
        return statement.noting([*agreement.guesses_in(uses), *notes]), reading

    def _has_levels(self, reading: Reading) -> bool:
        meanings = [*self.names.builtins("ℂ"), *[use.meaning for use in reading.uses]]
        unseen = [UNDECLARED_CODES] * bool(self.names.file.missing)
        return any(one.has_levels or one == ONE_LEVEL or one.codes in unseen for one in meanings)

    def are_any(self, labels: set[str]) -> bool:
        """Whether nothing is known of these codes, or they are all sets."""
        is_alone = not self.names.file.assuming and not self.names.vocabulary
        return labels <= {*self.any_codes, codes.TYPES, *[UNDECLARED_CODES] * is_alone}

    def _refuse_unless_plain(self, reading: Reading, *parts: Node) -> None:
        """Under any ℂ and El but the plainest, a code is read only as the name of its indices."""
        uses = [*reading.uses, *self.assumed]
        labels = codes.labels(uses) or {self.names.codes_of(uses)}
        why = "which is read only if ℂ and El are parameters or postulates"
        # Where two codes may have the same indices, Agda may fill in another one than is inferred here.
        if not self.are_any(labels) and computes_with_codes(*parts):
            raise InputError(f"it has a function that gives a code, or takes a code or a limit, {why}")
        # If El Cℕ unfolds to ℕ, then k and `Iso.fun CℕIso k` can both be written, and may differ.
        if not self.are_any(labels) and any(map(_is_iso, reading.uses)):
            raise InputError(f"it applies CℕIso, {why}")
        over_naturals = {name for name, one in uses if one.is_about_sizes and any(u.meaning.place for u in one.behind)}
        if len(over_naturals) > 1 and computes_with_codes(*parts):
            raise InputError("a function in it may tell apart two limits over ℕ, whose codes may differ")
        is_one_type = not self._has_levels(reading) and labels.isdisjoint(self.names.file.polymorphic)
        if not (self.are_any(labels) and is_one_type) and ranges_over_codes(*parts):
            raise InputError(f"it has a claim about all codes or some code, {why} with no levels")

    def _allow_for_codes(self, statement: Statement, uses: list[Use], reading: Reading) -> None:
        """The statement language lets a counterexample choose the codes, and a proof take one of them for ℕ."""
        labels = codes.labels(uses) or {self.names.codes_of(uses)}
        domains = codes.labels([use for one in self.names.builtins("El") if one.codes in labels for use in one.behind])
        # The code of ℕ that one El has is not among the codes of another.
        has_naturals = len(labels - domains) == 1 and (
            codes.TYPES in labels
            or any(one.codes in labels for one in self.names.builtins("Cℕ"))
            or uses_code_of_naturals(statement.goal, *statement.hypotheses)
        )
        inner = [] if has_naturals else inner_variables(statement)
        quantifies = any(result_sort(one) is SIZE for one in inner) or _is_about_all_codes(statement)
        statement.lacks_code_of_naturals = quantifies and not has_naturals
        # With no code of ℕ, every size may be finite.
        on_codes = has_codes(statement, reading.names_for(TYPE_AS_CODE)) or any(
            use.meaning.kind == "variable" and use.meaning.may_assume and not use.meaning.is_type
            for use in reading.uses  # a definition may have dropped it
        )
        if not self.are_any(labels) and (inner or on_codes):
            statement.unread_facts += (_FOREIGN_CODES,)
        elif codes.TYPES in labels and _is_about_all_codes(statement):
            statement.unread_facts += ("that every set is a code",)

    def fix_variables(self, words: Sequence[Word]) -> None:
        """A `variable` in the type of a parameter is one more parameter: `(lt : a < b)` is not about all a and b."""
        reading, _ = self.read(words)
        if not reading.scope.variables:
            return
        if self.unread:  # which may have fixed the type
            _refuse_unshown(reading)
        at = reading.tree.at
        given = Syntax("→", at, (Syntax("explicit", at, (reading.tree,), "_"), Syntax("⊥", at)))
        formula = self._formula(reading._replace(tree=given))
        _refuse_types(reading)
        declare_variables(reading.scope, free_variables(formula))
        for name, own in reading.free_names.items():
            if own in self.symbols:
                self.names.declare(name, _with_uses(Meaning("symbol", own), reading.uses), private=True)

    def assume(self, name: str, words: Sequence[Word], *, is_parameter: bool) -> Meaning | None:
        """Adds a symbol and returns its meaning, or adds a fact."""
        reading, _ = self.read(words)
        _refuse_types(reading)
        in_levels = [self.names.lookup(text) for level in reading.names_for(ONE_LEVEL) for text in level.split()]
        if not is_parameter and any(one and (one.kind == "variable" or one.role == "variable") for one in in_levels):
            raise InputError("it may differ from level to level")
        with suppress(InputError):
            own = fresh_name(name, {*self.symbols, *BUILTINS, *SIZES})
            symbol = elaborate_symbol(own, reading.tree, reading.scope)
            self._refuse_unless_plain(reading, *[one.sort for one in [symbol.variable] if one])
            self.symbols[own] = symbol
            self._note_codes(reading)
            return _with_uses(Meaning("symbol", own, type=reading.tree), reading.uses)
        formula = self._formula(reading)
        _refuse_types(reading)
        if any(use.meaning.kind == "pattern" for use in reading.uses):
            raise InputError("it is about a variable of a clause or a header that was not read")
        symbols = [symbol.variable for symbol in self.symbols.values()]
        free = [variable for variable in free_variables(formula) if variable not in symbols]
        if any(own not in [one.name for one in formula.free] for own in reading.free_names.values()):
            raise InputError("it has a variable to no effect, whose type may be empty")
        formula = forall(free, formula, [True] * len(free))
        self._refuse_unless_plain(reading, formula)
        self.facts += ((Fact(name, formula), reading.theory),)
        self._note_codes(reading)
        return None

    def _note_codes(self, reading: Reading) -> None:
        kept = [use for use in reading.uses if any([use.meaning.codes, use.meaning.place, use.meaning.guessed])]
        kept += [use for use in reading.uses if use.meaning == ONE_LEVEL]
        self.assumed = tuple(dict.fromkeys([*self.assumed, *kept]))

    def variable(self, name: str, words: Sequence[Word]) -> Meaning:
        """As in Agda, a variable in the type of another is a new one at each use: `f : El c → …` does not fix `c`."""
        reading, _ = self.read(words)
        if any(use.meaning.may_be_an_index for use in reading.uses):
            raise InputError("each use of it would assume one more index")
        if any(use.meaning.kind == "pattern" for use in reading.uses):
            raise InputError("its type mentions a parameter that was not read")
        code = as_code(reading.tree)
        of_type = _with_holes(code or reading.tree, set(reading.scope.variables))
        return _with_uses(Meaning("variable", name, type=of_type, is_type=bool(code)), reading.uses)

    def define(self, name: Word, of_type: Sequence[Word], parameters: Sequence[Word], body: Sequence[Word]) -> Meaning:
        """A function with one clause over variables. Another name for a builtin means that builtin."""
        other = self.names.lookup(body[0].text) if len(body) == 1 and not parameters else None
        if other and other.kind == "builtin" and other.text not in ("zero", "suc"):  # those may be of `Fin n` too
            return other
        reading, binders = self.read(body, parameters)
        if reading.scope.variables:
            raise InputError("it uses the variables of a clause")
        typed, _ = self.read(of_type, role="definition")
        key = fresh_name(f"{name.text} ", self.definitions)  # no variable has a space in its name
        reading.scope.theory = self._theory_of([*typed.uses, *reading.uses]) or self.theory
        self.definitions[key] = elaborate_definition(typed.tree, binders, reading.tree, reading.scope)
        arguments, result = drafts.signature(self.definitions[key].type)
        if any(symbol.type is drafts.CLAIM for symbol in arguments):
            raise InputError("it takes a type")
        uses = [*typed.uses, *reading.uses]
        meaning = _with_uses(Meaning("definition", key, type=typed.tree if result is drafts.CLAIM else None), uses)
        if meaning.is_closed_definition and (builtin := _same_builtin(key, reading.scope)):
            theory = next((use.meaning.theory for use in uses if use.meaning.theory), None)
            behind = tuple([use for use in meaning.behind if not _is_iso(use)])  # a limit is the same in any order
            return Meaning("builtin", builtin, theory, origin="library", behind=behind)
        return meaning


def _with_uses(meaning: Meaning, uses: list[Use]) -> Meaning:
    plain = [use for use in uses if use.meaning.kind == "builtin"]
    plain += [Use(name, one._replace(behind=())) for name, one in uses if one.kind == "symbol"]
    return meaning._replace(behind=tuple(dict.fromkeys(plain)))


def _is_iso(use: Use) -> bool:
    return use.meaning[:2] == ("builtin", "iso")


def _refuse_unshown(reading: Reading) -> None:
    """Agda would fill in a hidden argument anew at each use."""
    for name, meaning in reading.uses:
        if meaning.kind == "pattern" and not meaning.shown and meaning.type is None:
            raise InputError(f"the type of {name} is not written here, and may have hidden arguments")


def _refuse_types(reading: Reading) -> None:
    if reading.names_for(TYPE_AS_CODE):
        raise InputError("it is about all types")


def _is_about_all_codes(statement: Statement) -> bool:
    return ranges_over_codes(*statement.hypotheses, statement.goal, *[one.sort for one in statement.variables])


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
        return Syntax("_", tree.at, (), tree.text)
    bound = {part.text for part in tree.parts if part.kind in ("explicit", "implicit")}
    return tree._replace(parts=tuple([_with_holes(part, variables - bound) for part in tree.parts]))
