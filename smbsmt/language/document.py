"""A `.smb` file as statements, errors, and declarations left for the termination checker."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from smbsmt.base.capacity import MAX_DEPTH, deep
from smbsmt.errors import InputError, Location, TooLargeError
from smbsmt.language import unread
from smbsmt.language.elaborate import elaborate_definition, elaborate_formula, elaborate_symbol
from smbsmt.language.environment import Environment
from smbsmt.language.inference import WRITE_EL, Inference
from smbsmt.language.layout import Declaration, Stray, read_declarations
from smbsmt.language.lexer import Span, tokenize, without_comments
from smbsmt.language.parser import BINDERS, NAMES, Syntax, names_in, spine
from smbsmt.language.script import Library, read_script
from smbsmt.language.shortcut import plain_formula
from smbsmt.language.source import Source
from smbsmt.terms.names import NAME_PATTERN
from smbsmt.terms.node import free_variables
from smbsmt.terms.operators import ALIASES
from smbsmt.terms.statement import THEORIES, Fact, Statement, Theory
from smbsmt.terms.syntax import FALSE, Forall, Formula, Implies, Inhabited, Var, forall

_PROGRAM_KINDS = ("data", "constructor", "measure", "ensures")


def _no_lemma(theory: Theory, name: str) -> None:
    return None


class Skip(NamedTuple):
    """A signature of an Agda file that is outside the language."""

    name: str
    reason: str
    location: Location
    theory: Theory


class Document:
    """Declarations may come in any order, and a bad one costs only those that use it.

    `program` holds the declarations about `data` or recursion on ℕ, in order, and `scripts` the `proof`
    declarations by name. `stray_words` has each word of text that belongs to no declaration, with a line where it
    stands: a function of that name may have a clause there.
    """

    def __init__(
        self,
        source: Source,
        items: Iterable[Declaration | Stray],
        theory: Theory = "smb",
        *,
        library: Library = _no_lemma,
    ) -> None:
        self.source = source
        items = list(items)
        self.errors = [item.error for item in items if isinstance(item, Stray)]
        self.declarations = declarations = [item for item in items if isinstance(item, Declaration)]
        self.skipped: list[Skip] = []
        self.notes: list[str] = []  # on how the file was read
        self.scope = Environment(source, theory)
        self.facts: list[Fact] = []
        self.unread_facts: list[str] = []
        self.failed_postulates: list[str] = []  # those of `unread_facts` that have an error
        self.stray_words: dict[str, int] = {}
        self.statements: list[Statement] = []
        self.stated: set[Declaration] = set()  # those that were read as a statement, a fact or a script
        self.program: list[Declaration] = []
        self.scripts = {item.name: item for item in declarations if item.kind == "proof"}
        self._clauses: dict[str, list[Declaration]] = defaultdict(list)
        self._pending: dict[str, Declaration] = {}
        self._fact_notes: dict[Formula, list[str]] = {}
        self._declared: dict[str, Declaration] = {}  # the variables, symbols and definitions
        self._declared_signs: dict[str, int] = {}  # each with its line
        self._distrust([item.span for item in items if isinstance(item, Stray)])
        if self._choose_theory([item for item in declarations if item.kind == "theory"]):
            self._read(self._set_program_aside(declarations))
            self._attach_scripts([item for item in declarations if item.kind == "proof"], library)
        self.errors.sort(key=lambda error: error.location[1:3] if error.location else (0, 0))

    @classmethod
    def parse(cls, source: Source, theory: Theory = "smb", *, library: Library = _no_lemma) -> Document:
        try:
            items = list(read_declarations(without_comments(source)))
        except InputError as error:
            items = [Stray(Span(source, source.text, 0, len(source.text)), error)]
        return cls(source, items, theory, library=library)

    @property
    def symbols(self) -> list[Var]:
        return [symbol.variable for symbol in self.scope.symbols.values() if symbol.variable]

    def _distrust(self, strays: list[Span]) -> None:
        """Text that was not read may hold an assumption, a definition, or a clause of one."""
        signed = {item.name for item in self.declarations if item.kind == "signature"}
        unsigned = [item.span for item in self.declarations if item.kind == "clause" and item.name not in signed]
        for span in (*strays, *unsigned):
            self.stray_words |= dict.fromkeys(unread.words_of(span), self.source.locate(span.start).line)
            self._lose(unread.names_declared_in(span), span)
        for item in self.declarations:
            self._lose(unread.names_lost_in(item), item.span._replace(start=item.at))
        hiding = [span for span in strays if unread.may_assume(span)]
        hiding += [item.span for item in self.declarations if unread.swallows_a_postulate(item)]
        hiding += [item.span._replace(start=item.at) for item in unread.under_a_heading(self.declarations)]
        self.failed_postulates += [f"the text from line {self.source.locate(span.start).line}" for span in hiding]
        self.unread_facts += self.failed_postulates

    def _lose(self, names: Iterable[str], span: Span) -> None:
        for name in names:
            line = self.source.locate(span.start).line
            self.scope.unusable[name] = f"is declared in the text from line {line}, which could not be read"
            if "_" in name and (sign := unread.sign_declared_by(Declaration("signature", name, span.start, span))):
                self._declared_signs[sign] = line

    def _choose_theory(self, lines: list[Declaration]) -> bool:
        if not lines and (lost := unread.lost_theory(self.declarations, self.scope.theory)) is not None:
            self.errors.append(self.source.error("expected `theory smb` or `theory brouwer`, not indented", lost))
            return False
        for line in lines:
            if line.name not in THEORIES or line.span.text.strip() or line.name != lines[0].name:
                self.errors.append(line.error("expected one theory for the file: `theory smb` or `theory brouwer`"))
                return False
            self.scope.theory = line.name
        return True

    def _set_program_aside(self, declarations: list[Declaration]) -> list[Declaration]:
        """Moves whatever is about a data type to `program`, and returns the rest."""
        defined: dict[str, list[Declaration]] = defaultdict(list)
        for item in declarations:
            if item.kind == "clause":
                defined[item.name].append(item)
        measured = {item.name for item in declarations if item.kind == "measure"}
        types = {item.name for item in declarations if item.kind == "data"}
        types |= {item.name for item in declarations if item.kind == "postulate" and item.span.text.strip() == "Set"}
        owned = types | {item.name for item in declarations if item.kind == "constructor"}
        owned |= {
            item.name
            for item in declarations
            if item.name in defined
            and _is_plain_function(item)
            and (item.name in measured or _recurses_on_naturals(item, defined[item.name]))
        }
        named = [
            (item, mentions(item) | _called_by(item, defined.get(item.name, [])))
            for item in declarations
            if owned and (item.kind == "postulate" or (item.kind == "signature" and item.name in defined))
        ]
        while more := {item.name for item, used in named if used & owned} - owned:
            owned |= more
        self.scope.unusable |= dict.fromkeys(
            owned, "is about a data type or a recursion, which only functions can mention"
        )
        rest: list[Declaration] = []
        for item in declarations:
            about_data = item.kind in ("postulate", "signature", "clause") and item.name in owned
            (self.program if about_data or item.kind in _PROGRAM_KINDS else rest).append(item)
        for item in self.program:
            if item.kind == "constructor" and not item.span.code.startswith("`", item.at):
                # After `red, green : Colour`, the pattern `red` would be a variable, and hide the clauses below it.
                why = f"is only part of the name {item.name} on line {self._line(item)}: separate names by spaces"
                self.scope.unusable |= dict.fromkeys({*re.findall(NAME_PATTERN, item.name)} - {item.name}, why)
            elif item.kind in ("postulate", "signature"):
                self._guard_parts_of_name(item)
        self.unread_facts += [item.name for item in unread.binding_postulates(self.program)]
        return rest

    @deep
    def _read(self, declarations: list[Declaration]) -> None:
        signed = {item.name for item in declarations if item.kind == "signature"}
        for item in declarations:
            if item.kind == "clause":
                self._clauses[item.name].append(item)
            if item.kind in ("clause", "proof") and item.name not in signed:
                self.errors.append(item.error(f"expected a signature `{item.name} : …` to go with this"))
                self.scope.unusable[item.name] = "has no signature"
        claims, facts = [], []
        for item in declarations:
            try:
                if item.kind == "variable":
                    self._declare(item)
                    self.scope.variables[item.name] = item.tree
                elif item.kind == "postulate" and self._is_claim(item):
                    facts.append(item)
                elif item.kind == "postulate" or (item.name in self._clauses and self._is_definition(item)):
                    self._declare(item)
                    self._pending[item.name] = item
                elif item.kind == "signature":
                    if unread.may_be_a_type(item) and not self._is_claim(item):
                        self._guard_parts_of_name(item)
                    claims.append(item)
            except InputError as error:
                self._fail(item, error)
        while self._pending:
            self._define(next(iter(self._pending)), ())
        claims = [item for item in claims if not self._is_failed_definition(item)]
        for item in (*facts, *[claim for claim in claims if claim.name in self._clauses]):
            if item.name not in self._declared and self._gives_an_index(item):
                self.scope.unusable[item.name] = f"names the proof of a claim, and is no term: {WRITE_EL}"
        for item in (*facts, *claims):
            try:
                self._state(item)
                self.stated.add(item)
            except InputError as error:
                self._fail(item, error, spoils_name=False)
            vars(item).pop("tree", None)  # a large tree would outlive its use

    def _declare(self, item: Declaration) -> None:
        """A name has one meaning in the whole file, though a `variable` may repeat its type."""
        self._guard_parts_of_name(item)
        first = self._declared.setdefault(_named(item), item)
        if first is not item and not (
            "variable" in (first.kind, item.kind) and _shape(first.tree) == _shape(item.tree)
        ):
            raise item.error(f"{item.name} is declared twice: expected a new name")
        if first.kind == "variable":
            self._declared[item.name] = item

    def _guard_parts_of_name(self, item: Declaration) -> None:
        if sign := unread.sign_declared_by(item):
            self._declared_signs[sign] = self._line(item)
        for name in unread.names_run_into(item):
            if not any(other.name == name for other in self.declarations):
                why = f"is only part of the name {item.name} on line {self._line(item)}: separate names by spaces"
                self.scope.unusable[name] = why

    def _is_failed_definition(self, item: Declaration) -> bool:
        """A signature whose clause is missing, or whose type is not known. Its name is no free variable."""
        try:
            if unread.may_be_a_type(item) and not Inference(self.scope).is_claim(item.tree, {}):
                elaborate_formula(item.tree, self.scope)
        except InputError as error:
            self._fail(item, error, spoils_name=item.name not in self._declared)
            return True
        return False

    def _gives_an_index(self, claim: Declaration) -> bool:
        """A definition may stand for `El c`. It then is a claim, though it looks like the type of a symbol."""
        with suppress(InputError):
            formula = elaborate_formula(claim.tree, self.scope) if unread.may_be_a_type(claim) else FALSE
            while isinstance(formula, Forall | Implies):
                formula = formula.children[-1]
            return type(formula) is Inhabited
        return False

    def refuse_declared_signs(self, span: Span) -> None:
        tokens = tokenize(span) if self._declared_signs else None
        for text, offset in zip(tokens.texts, tokens.offsets, strict=True) if tokens else ():
            if line := self._declared_signs.get(text):
                message = f"{text} is built in, so line {line} cannot give it another meaning: expected a new name"
                raise self.source.error(message, offset)

    def _attach_scripts(self, proofs: list[Declaration], library: Library) -> None:
        """A statement with a bad script is dropped, like one with any other error."""
        for item in proofs:
            if self.scripts[item.name] is not item:
                self.errors.append(item.error(f"{item.name} has two proofs: expected one"))
            elif item.name in self.scope.definitions or any(item.name == own.name for own in self.program):
                self.errors.append(item.error(f"{item.name} is a function: expected the name of a statement"))
        earlier: dict[str, Statement] = {}
        statements, self.statements = self.statements, []
        for statement in statements:
            try:
                if proof := self.scripts.get(statement.name):
                    statement = statement.with_script(read_script(proof.span, statement, earlier, library))
                    self.stated.add(proof)
            except InputError as error:
                self._fail(self.scripts[statement.name], error, spoils_name=False)
                continue
            self.statements.append(statement)
            earlier[statement.name] = statement

    def _is_claim(self, item: Declaration) -> bool:
        _named(item)
        conclusion = item.tree
        while conclusion.kind == "→":
            conclusion = conclusion.parts[-1]
        if spine(conclusion)[0].text in self._clauses:
            return True
        return Inference(self.scope).is_claim(item.tree, {}) or _has_premise(item, self.scope)

    def _is_definition(self, item: Declaration) -> bool:
        """A statement's clauses are an Agda proof, which is passed over."""
        return item.kind == "signature" and not self._is_claim(item)

    def _fail(self, item: Declaration, error: InputError, *, spoils_name: bool = True) -> None:
        self.errors.append(error if error.location else self.source.error(error.message, item.at, type(error)))
        if spoils_name:
            self.scope.symbols.pop(item.name, None)
            self.scope.unusable[item.name] = f"has an error in its declaration, on line {self._line(item)}"
        if item.kind == "postulate":
            self.failed_postulates.append(item.name or f"on line {self._line(item)}")
            self.unread_facts.append(self.failed_postulates[-1])

    def _line(self, item: Declaration) -> int:
        return self.source.locate(item.at).line

    def _define(self, name: str, waiting: tuple[str, ...]) -> None:
        """Reads a symbol or a definition, after those that it mentions."""
        item = self._pending.pop(name)
        doubt = self.scope.unusable.get(name)
        self.scope.unusable[name] = "is defined in terms of itself: only functions over `data` may recurse"
        try:
            if doubt:
                raise item.error(f"{name} {doubt}")
            if len(waiting) > MAX_DEPTH:
                raise TooLargeError(f"definitions are nested more than {MAX_DEPTH:,} levels deep")
            needed = names_in(item.tree)
            if item.kind == "signature":
                self.refuse_declared_signs(self._clauses[name][0].span)
                left, body = self._clauses[name][0].equation
                parameters = list(spine(left)[1])
                needed |= names_in(body) - {parameter.text for parameter in parameters}
            for other in sorted(needed):
                if other in self._pending:
                    self._define(other, (*waiting, name))
            if item.kind == "postulate":
                self.scope.symbols[name] = elaborate_symbol(name, item.tree, self.scope)
            else:
                patterns = [parameter for parameter in parameters if parameter.kind not in (*NAMES, "_")]
                if patterns or len(self._clauses[name]) > 1 or any(one.text in ("Z", "zero") for one in parameters):
                    message = "expected one clause over variables: only functions over `data` match patterns"
                    raise self._clauses[name][-1].error(message)
                self.scope.definitions[name] = elaborate_definition(item.tree, parameters, body, self.scope)
            del self.scope.unusable[name]
        except InputError as error:
            self._fail(item, error)

    def _state(self, item: Declaration) -> None:
        self.refuse_declared_signs(item.span)
        formula = plain_formula(item.span, self.scope)
        if formula is None:
            formula = elaborate_formula(item.tree, self.scope)
        if item.kind == "postulate":
            own = [variable for variable in free_variables(formula) if not self._is_postulated(variable)]
            self.facts.append(Fact(item.name, forall(own, formula, [True] * len(own))))
            if notes := [f"in the postulate {item.name}, {remark}" for remark in self.scope.remarks]:
                self._fact_notes[self.facts[-1].formula] = notes
        else:
            statement = self._postulates.about(formula, item.name, self.source.locate(item.at))
            self.statements.append(statement.noting(self.scope.remarks, self._fact_notes))

    def _is_postulated(self, variable: Var) -> bool:
        return variable.name in self.scope.symbols and self.scope.symbols[variable.name].variable == variable

    @cached_property
    def _postulates(self) -> Statement:
        """First asked for once every postulate has been read."""
        theory = self.scope.theory
        return Statement(FALSE, symbols=self.symbols, facts=self.facts, theory=theory, unread_facts=self.unread_facts)


def _named(item: Declaration) -> str:
    if not item.name:
        raise item.error("expected `name : type`")
    return item.name


def _shape(tree: Syntax) -> tuple[object, ...]:
    """What is the same in every spelling of a type."""
    return tree.kind, ALIASES.get(tree.text, tree.text), *map(_shape, tree.parts)


def mentions(item: Declaration) -> set[str]:
    """The names that it uses and does not bind; or all its words, if it cannot be parsed."""
    try:
        pending, found = [(item.tree, frozenset[str]())], set()
    except InputError:
        return set(item.span.text.replace("(", " ").replace(")", " ").split())
    while pending:
        tree, bound = pending.pop()
        if tree.kind in NAMES and tree.text not in bound:
            found.add(tree.text)
        for part in tree.parts:
            pending.append((part, bound))
            bound = bound | {part.text} if part.kind in BINDERS else bound
    return found


def _is_plain_function(item: Declaration) -> bool:
    """Whether it is a signature that ends in a size, a code or a natural, so that its clauses are no Agda proof."""
    last = item.span.text.replace("→", " ").replace(">", " ").split()[-1:] if item.kind == "signature" else []
    return any(ALIASES.get(word, word) in ("SMBTree", "ℂ", "ℕ") for word in last)


def _called_by(item: Declaration, clauses: list[Declaration]) -> set[str]:
    """The names that the clauses of a plain function mention and do not bind."""
    found: set[str] = set()
    for clause in clauses if _is_plain_function(item) else ():
        with suppress(InputError):
            left, right = clause.equation
            found |= names_in(right) - {name for pattern in spine(left)[1] for name in names_in(pattern)}
    return found


def _recurses_on_naturals(item: Declaration, clauses: list[Declaration]) -> bool:
    return bool(mentions(item) & {"ℕ", "Nat"}) and (len(clauses) > 1 or item.name in _called_by(item, clauses))


def _has_premise(item: Declaration, scope: Environment) -> bool:
    """`a < b → El c` ends in a type, but is a claim."""
    if item.tree.kind != "→":
        return False
    domains = [
        part.parts[0] if part.kind in ("explicit", "implicit") and part.parts else part for part in item.tree.parts
    ]
    return any(part.kind not in ("explicit", "implicit") and Inference(scope).is_claim(part, {}) for part in domains)
