"""Walks the declarations of an Agda file in order, and sorts its signatures into statements and skipped ones."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from smbsmt.errors import InputError
from smbsmt.language.agda import assumptions, recognition
from smbsmt.language.agda.meanings import IMPORTED, LOGIC, SIZES, UNIVERSE, Exports, Fixity, Meaning, foreign
from smbsmt.language.agda.outline import Item, clauses_by_name, is_module_alias, parameters
from smbsmt.language.agda.surroundings import Surroundings
from smbsmt.language.agda.unexamined import Unexamined, unexamined
from smbsmt.language.agda.words import BRACKETS, OPENING, PRAGMA, Word, split_at, texts
from smbsmt.language.parser import Syntax
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement

_CONSTRUCTORS = frozenset({"Z", "↑", "Lim", "zero", "suc"})
_UNCHECKED = [PRAGMA + name for name in ("TERMINATING", "NON_TERMINATING", "NON_COVERING")]
_UNIVERSE_TYPES = {"Cℕ": ["ℂ"], "CℕIso": ["Iso", "El", "Cℕ", "ℕ"]}


class AgdaReader:
    def __init__(self) -> None:
        self.statements: list[Statement] = []
        self.skipped: list[tuple[Word, str]] = []
        self.postulated: list[str] = []
        self.taken_as_usual: dict[str, None] = {}  # names that were not traced to the library
        self.uses_vocabulary = False
        self.unexamined: list[Unexamined] = []
        self.strays: list[Word] = []
        self._binding: list[Word] = []  # every postulate that may not hold in a counterexample, wherever it stands
        # Of each statement: its reach, the postulates that it has, and whether its proof is finished.
        self._sights: list[tuple[int, frozenset[int], bool]] = []
        self._reach = 0

    def read(self, items: Sequence[Item], context: Surroundings) -> None:
        self.block(items, context)
        # A proof can use a postulate of any module or `where` block before its end, through what is defined there.
        for statement, (reach, known, has_proof) in zip(self.statements, self._sights, strict=True):
            unread = [one.text for one in self._binding if one.at < reach and one.at not in known]
            given = [(module.text, meaning) for module, meaning in context.names.given_away if module.at < reach]
            unread += assumptions.of_imports(statement, given, has_proof=has_proof)
            statement.unread_facts += tuple(dict.fromkeys(unread))

    def block(self, items: Sequence[Item], context: Surroundings, least_reach: int = 0) -> None:
        clauses = clauses_by_name(items)
        owners = {clause.name.at: name for name, own in clauses.items() for clause in own}
        signatures: dict[str, Item] = {}
        unconditional: set[str] = set()
        patterns: list[Word] = []
        claimed: set[str] = set()
        context.names.fixities = {
            operator: Fixity.read(item.name.text, item.words[0].text)
            for item in items
            if item.kind == "fixity"
            for operator in texts(item.words[1:])
        }
        for position, (item, reach) in enumerate(zip(items, assumptions.reaches(items, clauses), strict=True)):
            self._reach = reach = max(reach, least_reach)
            if item.kind == "signature":
                signatures[item.name.text] = item
                if recognition.looks_like_a_statement(item.words, context.names):
                    claimed.add(item.name.text)
                elif position and items[position - 1].name.text in _UNCHECKED and _gives_an_index(item, context):
                    self._binding.append(item.name)
                if self.signature(item, clauses.get(item.name.text, []), context):
                    unconditional.add(item.name.text)
            elif item.kind == "clause":
                owner = owners[item.name.at]
                left = split_at(item.words, "=")[0]
                patterns = [*patterns, *left] if item.name.text.startswith(("...", "…")) else left
                _note_other_files(item, context)
                self.clause(item, owner, signatures.get(owner), len(clauses[owner]), context)
                if item.body:
                    self.block(item.body, _inside_clause(owner, patterns, owner in unconditional, context), reach)
            elif item.kind in ("postulate", "field"):
                self.assumption(item, context)
            elif item.kind == "variable":
                _variable(item, context)
            elif item.kind == "data":
                self.data(item, context)
            elif item.kind in ("module", "record"):
                self.module(item, context)
            elif item.kind == "stray":
                self.strays.append(item.name)
                self._binding.append(item.name._replace(text=f"line {context.source.locate(item.name.at).line}"))
            elif item.kind not in ("pragma", "fixity"):
                _directive(item, context)
        self.unexamined += [one for one in unexamined(clauses) if one.name.text not in claimed]

    def claim(self, item: Item, context: Surroundings, clauses: Sequence[Item] = ()) -> Statement | None:
        if not recognition.looks_like_a_statement(item.words, context.names):
            return None
        try:
            statement, uses = context.statement(item.name, item.words)
        except InputError as error:
            self.skipped.append((item.name, error.message))
            return None
        self.statements.append(statement)
        self._sights.append((self._reach, context.postulates, bool(clauses) and not assumptions.has_holes(clauses)))
        self.uses_vocabulary |= any(use.meaning.origin == "vocabulary" for use in uses)
        untraced = [use for use in uses if use.meaning.origin in ("file", "assumed") and use.meaning.kind == "builtin"]
        self.taken_as_usual |= {use.name: None for use in untraced if use.meaning.text in SIZES.values()}
        return statement

    def signature(self, item: Item, clauses: list[Item], context: Surroundings) -> bool:
        """Returns whether it is a statement whose arguments are sizes and naturals alone, and so assume nothing."""
        name, names = item.name.text, context.names
        written = [clause.words for clause in clauses if texts(clause.words[-2:]) != ["=", "?"]]  # a hole says nothing
        meaning = context.from_vocabulary(name, item.words) or recognition.paper_operation(
            name, item.words, written, names
        )
        if meaning is None and name in LOGIC and recognition.gives_a_type(item.words):
            meaning = recognition.standard_type(item, written)
        statement = None if meaning else self.claim(item, context, clauses)
        names.define(name, meaning or _defined_here(item, context), private=item.private)
        if statement is None or len(statement.hypotheses) > len(statement.facts) or type(statement.goal) is s.Not:
            return False
        own = statement.variables[len(statement.symbols) :]
        return isinstance(statement.goal, s.Comparison) and all(one.sort in (s.SIZE, s.NAT) for one in own)

    def clause(self, item: Item, owner: str, signature: Item | None, count: int, context: Surroundings) -> None:
        left, body = split_at(item.words, "=")
        names = context.names
        if signature is None:
            names.declare(
                owner, context.from_vocabulary(owner, []) or _defined_here(item, context), private=item.private
            )
        # A field that is given by a copattern, which `open Poset owner` brings into scope.
        field = next((text.lstrip(".") for text in texts(left[:2]) if text.lstrip(".") in SIZES), owner)
        is_field = field != owner and owner in texts(left[:2])
        variables = [word for word in left if word.text.lstrip(".") not in (owner, owner.strip("_"), field)]
        declared = names.visible.get(owner)
        # Outside the library, what a name of the vocabulary is defined as counts for more than the name.
        is_open = declared and (
            declared.kind == "foreign" or (declared.origin == "vocabulary" and not context.is_the_library)
        )
        is_simple = body and not item.body and (count == 1 or is_field) and is_open and not _rebound(owner, left)
        if not is_simple or not {"with", "|", "rewrite", *BRACKETS, *_CONSTRUCTORS}.isdisjoint(texts(variables)):
            return
        if any(word.text.isdecimal() or "." in word.text or _is_constructor(word.text, context) for word in variables):
            return
        with suppress(InputError):
            if is_field:
                of_type = _binary("_" if SIZES[field] == "max" else "Set", item.name.at)
                fields = names.modules.get(f"{owner}.fields", {})
                meaning = context.define(item.name, of_type, variables, body)
                names.declare_module(f"{owner}.fields", fields | {field: meaning})
            else:
                of_type = signature.words if signature else [Word("_", item.name.at)] * (not variables)
                meaning = context.define(Word(owner, item.name.at), of_type, variables, body)
                names.define(owner, meaning, private=(signature or item).private)

    def assumption(self, item: Item, context: Surroundings) -> None:
        """A parameter, a postulate or a field. One that cannot be read and may matter rules out a refutation."""
        name, names = item.name.text, context.names
        is_claim = recognition.looks_like_a_statement(item.words, names)
        meaning = _interface(item, context)
        if item.kind == "field" and is_claim:
            self.skipped.append((item.name, "it is a field: a record assumes it, and does not claim it"))
        if meaning is None:
            binds = is_claim or not assumptions.always_holds(item.words, names)
            self._binding += [item.name] * (binds and item.kind == "postulate")
            try:
                if item.restricted and binds:
                    raise InputError("it is irrelevant or erased")
                if item.kind == "parameter":
                    context.fix_variables(item.words)
                meaning = context.assume(name, item.words) or foreign("is a proof")
                context.postulates |= {item.name.at}
                self.postulated += [name] * (item.kind == "postulate" and meaning.kind == "foreign")
            except InputError as error:
                meaning = foreign(f"is a {item.kind} whose type is outside the statement language")
                if is_claim and item.kind == "postulate":
                    self.skipped.append((item.name, f"this postulate is not assumed, as {error.message}"))
                if binds and item.kind != "postulate":
                    context.unread += (f"{name} (a {item.kind})",)
        names.define(name, meaning, private=item.private or item.kind == "parameter")

    def data(self, item: Item, context: Surroundings) -> None:
        names = context.names
        meanings: Exports = {member.name.text: foreign(f"is a constructor of {item.name.text}") for member in item.body}
        own = recognition.standard_type(item)
        if named := context.from_vocabulary(item.name.text, item.words):
            names.declare(item.name.text, own := named)
            meanings |= {
                one.name.text: found
                for one in item.body
                if (found := context.from_vocabulary(one.name.text, one.words))
            }
        elif own:
            meanings = {name: meaning for name, meaning in meanings.items() if name not in LOGIC}
        elif theory := recognition.tree_type(item, names):
            own = Meaning("builtin", "SMBTree", theory)
            meanings = {old: own._replace(text=new) for old, new in zip(meanings, ("Z", "↑", "Lim"), strict=True)}
        else:
            own = _brouwer_order(item, context)
        constant = any(texts(member.words) == [item.name.text] for member in item.body)
        own_meaning = own or _defined_here(item, context)._replace(inhabited=constant)
        names.define(item.name.text, own_meaning, private=item.private)
        for member in [] if item.name.text in LOGIC and own else item.body:
            if recognition.looks_like_a_statement(recognition.conclusion(member.words), names):
                self.claim(member, context)
        for name, meaning in meanings.items():
            # Constructors may share a name, and types tell them apart.
            if meaning.kind == "builtin" or name not in names.visible or names.visible[name].kind != "builtin":
                names.declare(name, meaning, private=item.private)

    def module(self, item: Item, context: Surroundings) -> None:
        name, names = item.name.text, context.names
        if item.kind == "module" and is_module_alias(item):
            names.alias_module(name, item.words, opens=False, private=item.private)
            return
        if item.kind == "record" and (named := context.from_vocabulary(name, item.words)):
            names.declare(name, named)
        elif item.kind == "record":
            theory = recognition.tree_type(item, names)
            own = Meaning("builtin", "SMBTree", theory) if theory else recognition.smb_order(item, names)
            names.define(name, own or recognition.standard_type(item) or _defined_here(item, context))
        inner = context.inner()
        given = list(parameters(item.words))
        for parameter in given:
            if parameter.kind == "parameter":
                self.assumption(parameter, inner)
            else:
                _local_directive(parameter, inner)
        self.block(item.body, inner)
        exports = inner.names.exports
        if not given and item.kind == "module":
            context.keep_assumptions_of(inner)
        else:
            outside = foreign(
                f"depends on the {'fields' if item.kind == 'record' else 'parameters'} of its {item.kind}"
            )
            exports = {
                member: one if one.kind in ("builtin", "foreign") else outside for member, one in exports.items()
            }
        if name == "_":
            for member, meaning in exports.items():
                names.declare(member, meaning, private=item.private)
        else:
            names.declare_module(name, exports)


def _is_constructor(text: str, context: Surroundings) -> bool:
    meaning = context.names.lookup(text)
    return meaning is not None and (meaning.text in _CONSTRUCTORS or meaning.text.startswith("is a constructor"))


def _rebound(owner: str, left: Sequence[Word]) -> list[str]:
    """The words of a function's name that the left side of a clause has once more, and so as variables."""
    spelt, parts = texts(left), owner.split("_")
    spare = Counter(spelt) - Counter([owner] if owner in spelt else parts)
    return [text for text in spare if text in (owner, *parts) and text != "_"]


def _binary(result: str, at: int) -> list[Word]:
    return [Word(text, at) for text in ("_", "→", "_", "→", result)]


def _defined_here(item: Item, context: Surroundings) -> Meaning:
    line = context.source.locate(item.name.at).line
    meaning = foreign(f"is declared on line {line}, in a way that the statement language cannot follow")
    # A property of sizes makes a signature look like a statement, even where it cannot be unfolded.
    about_sizes = any((found := context.names.lookup(text)) and found.text == "SMBTree" for text in texts(item.words))
    is_property = item.kind == "signature" and about_sizes and recognition.gives_a_type(item.words)
    return meaning._replace(type=Syntax("_", 0)) if is_property else meaning


def _gives_an_index(item: Item, context: Surroundings) -> bool:
    heads = [context.names.lookup(word.text) for word in recognition.conclusion(item.words)[:1]]
    return any(head and head.text == "El" for head in heads)


def _local_directive(item: Item, context: Surroundings) -> None:
    """A `let` or an `open` among the parameters of a module."""
    if item.kind == "open" or texts(item.words[:1]) == ["open"]:
        _directive(item._replace(kind="open", words=item.words[item.kind == "let" :], private=True), context)
        return
    spelt = texts(item.words)
    for text in [*spelt[:1], *[text for text, following in pairwise(spelt) if following in ("=", ":")]]:
        context.names.declare(text, _defined_here(item, context), private=True)


def _variable(item: Item, context: Surroundings) -> None:
    name, old = item.name.text, context.names.visible.maps[0].get(item.name.text)
    try:
        meaning = context.variable(name, item.words)
    except InputError:
        meaning = foreign("is a variable whose type is outside the statement language")
    is_repeated = old is not None and old.kind == "variable"
    context.names.declare(name, foreign("is declared twice") if is_repeated else meaning, private=item.private)


def _interface(item: Item, context: Surroundings) -> Meaning | None:
    """The meaning of an assumption that is a type, a level, or a part of the paper's interface."""
    name, written = item.name.text, [text for text in texts(item.words) if text not in BRACKETS]
    if not written:
        return Meaning("pattern", name)
    if named := context.from_vocabulary(name, item.words, is_assumed=True):
        return named._replace(origin="file") if named.text in UNIVERSE else named
    if operation := recognition.paper_operation(name, item.words, [], context.names):
        return operation
    if recognition.gives_a_type(item.words):
        is_bare = len(recognition.conclusion(item.words)) == len(item.words)
        if name in ("SMBTree", "Tree") and is_bare:
            return Meaning("builtin", "SMBTree", "smb" if name == "SMBTree" else None)
        if (name in UNIVERSE and not context.names.has(name)) or (name in LOGIC and item.kind == "postulate"):
            return Meaning("builtin", LOGIC.get(name, name))
        return Meaning("abstract", f"is a {item.kind} that stands for any type")
    # Only its isomorphism makes Cℕ the code of ℕ.
    is_papers = written == _UNIVERSE_TYPES.get(name) and "Iso" in context.source.text and not context.names.has(name)
    return Meaning("builtin", name) if is_papers else None


def _brouwer_order(item: Item, context: Surroundings) -> Meaning | None:
    """`data _≤_`, if its constructors are the four rules."""
    meaning = recognition.paper_operation("_≤_", item.words[1:], [], context.names)
    if meaning is None or meaning.theory != "brouwer":
        return None
    inside = context.inner()
    inside.names.declare(item.name.text, meaning)
    try:
        rules = [inside.statement(member.name, member.words)[0] for member in item.body]
    except InputError:
        return None
    return meaning if recognition.are_the_four_rules(rules) else None


def _inside_clause(owner: str, patterns: list[Word], unconditional: bool, context: Surroundings) -> Surroundings:
    """A pattern variable may be anything, so what is proved of it holds; but its clause may know more about it."""
    inner = context.inner()
    inner.is_local = True
    spelt = texts(patterns)
    is_plain = unconditional and {"with", "|", "rewrite"}.isdisjoint(spelt)
    for before, text, following in zip(["", *spelt], spelt, [*spelt[1:], ""], strict=False):
        outer = context.names.lookup(text)
        # Z, ↑, max and Lim are constructors in SMB.agda and not in the paper's library; a variable has no arguments.
        is_builtin = outer is not None and outer.kind == "builtin"
        is_applied = before in OPENING and following not in OPENING.values()
        is_constructor = is_builtin and (
            is_applied or (outer and outer.text in _CONSTRUCTORS and outer.theory != "smb")
        )
        if is_constructor or following == "=" or text.isdecimal() or text in (owner, *owner.split("_"), "_", *BRACKETS):
            continue
        # An as-pattern or a pattern synonym says more of its value than a variable does.
        is_plain = is_plain and not ("@" in text or "." in text or is_builtin or (outer and outer.kind == "foreign"))
        for name in text.split("@"):
            meaning = foreign("is an argument of the clause") if "_" in name else Meaning("pattern", name)
            inner.names.declare(name, meaning, private=True)
    for name in _rebound(owner, patterns):
        inner.names.declare(name, foreign(f"is both an argument of the clause and in the name {owner}"), private=True)
        is_plain = False
    if not is_plain:  # even with no patterns, for an instance argument needs none
        inner.unread += (f"what the arguments of {owner} imply",)
    return inner


def _directive(item: Item, context: Surroundings) -> None:
    names, words = context.names, item.words
    spelt = texts(words)
    if item.kind == "pattern" and words:
        names.declare(spelt[0], _defined_here(item, context), private=item.private)
    elif item.kind == "syntax":
        left, notation = split_at(words, "=")
        for text in sorted(set(texts(notation)) - {*texts(left), *BRACKETS, "∈", "]"}):
            names.declare(f"_{text}_", _defined_here(item, context))
        for text in {"Σ[", "∃["}.intersection(texts(notation)):
            is_usual = spelt[0].removesuffix("-syntax") in ("Σ", "∃")
            usual = Meaning("builtin", "Σ[", fixity=names.fixities.get(spelt[0], Fixity()))
            names.declare(text, usual if is_usual else _defined_here(item, context))
    elif spelt[:1] == ["module"] and len(words) > 1:
        names.alias_module(spelt[1], words[2:], opens=True, private=item.private)
    elif words := words[1:] if spelt[:1] == ["import"] else words:
        imports = item.kind == "import" or spelt[0] == "import"
        names.bring(words[0].text, words[1:], imports=imports, opens=item.kind == "open", private=item.private)
        names.given_away += [(words[0], IMPORTED)] * (imports and words[0].text in names.unknown)


def _note_other_files(clause: Item, context: Surroundings) -> None:
    """`Facts.default ℂ El` gives that module its arguments, as `open Facts ℂ El` does."""
    names = context.names
    for word in clause.words:
        if modules := names.unknown & {word.text, word.text.rpartition(".")[0]}:
            found = [names.lookup(text) for text in set(texts(clause.words))]
            given = [one for one in found if one and (one.kind == "symbol" or one.text == "El")]
            names.given_away += [(word._replace(text=min(modules)), meaning) for meaning in given]
