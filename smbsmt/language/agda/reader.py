"""Walks the declarations of an Agda file in order, and sorts its signatures into statements and skipped ones."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from smbsmt.errors import InputError
from smbsmt.language.agda import assumptions, codes, declarations, directives, recognition
from smbsmt.language.agda.clauses import inside_clause, note_hidden_arguments, plain_variables, read_clause
from smbsmt.language.agda.meanings import SIZES, Exports, Fixity, Meaning, foreign
from smbsmt.language.agda.outline import Item, clauses_by_name, explicit_parameters, is_module_alias, parameters
from smbsmt.language.agda.phrases import TAKES_HIDDEN
from smbsmt.language.agda.surroundings import Surroundings
from smbsmt.language.agda.unexamined import Unexamined, unexamined
from smbsmt.language.agda.words import PRAGMA, Word, groups, is_sort, split_at, texts
from smbsmt.terms.statement import Statement

_UNCHECKED = [PRAGMA + name for name in ("TERMINATING", "NON_TERMINATING", "NON_COVERING")]


class AgdaReader:
    def __init__(self, *, wants_claims: bool) -> None:
        self.wants_claims = wants_claims
        self.statements: list[Statement] = []
        self.skipped: list[tuple[Word, str]] = []
        self.postulated: list[str] = []
        self.taken_as_usual: dict[str, None] = {}  # names that were not traced to the library
        self.uses_vocabulary = False
        self.unexamined: list[Unexamined] = []
        self.strays: list[Word] = []
        self.binding: list[Word] = []  # every postulate that may not hold in a counterexample, wherever it stands
        # Of each statement: its reach, the postulates that it has, and whether its proof is finished.
        self._sights: list[tuple[int, frozenset[int], bool]] = []
        self._reach = 0
        self._read_whole: set[int] = set()  # the offsets of the statements that show all their arguments as they are

    def read(self, items: Sequence[Item], context: Surroundings) -> None:
        self.block(items, context, is_whole_file=True)
        # A proof can use a postulate of any module or `where` block before its end, through what is defined there.
        for statement, (reach, known, has_proof) in zip(self.statements, self._sights, strict=True):
            unread = [one.text for one in self.binding if one.at < reach and one.at not in known]
            given = [(module.text, meaning) for module, meaning in context.names.file.given_away if module.at < reach]
            unread += assumptions.of_imports(statement, given, has_proof=has_proof)
            statement.unread_facts += tuple(dict.fromkeys(unread))

    def block(
        self, items: Sequence[Item], context: Surroundings, least_reach: int = 0, *, is_whole_file: bool = False
    ) -> None:
        clauses = clauses_by_name(items)
        owners = {clause.name.at: name for name, own in clauses.items() for clause in own}
        signatures: dict[str, Item] = {}
        stated: dict[str, Statement | None] = {}
        patterns: list[Word] = []
        claimed: set[str] = set()
        foreseen = 0
        is_unchecked = any(item.name.text in _UNCHECKED for item in items)
        # Agda never unfolds these functions, or those of these mutual blocks.
        marked = [item for before, item in pairwise(items) if before.name.text == f"{PRAGMA}NON_TERMINATING"]
        stuck = {item.mutual_end or owners.get(item.name.at, item.name.text) for item in marked}
        context.names.fixities = {
            operator: Fixity.read(item.name.text, item.words[0].text)
            for item in items
            if item.kind == "fixity"
            for operator in texts(item.words[1:])
        }
        for item, reach in zip(items, assumptions.reaches(items, clauses), strict=True):
            self._reach = reach = max(reach, least_reach)
            if item.mutual_end > foreseen and (item.kind == "clause" or item.body):
                foreseen = item.mutual_end
                directives.foresee(item, items, context)
            if item.kind == "signature":
                signatures[item.name.text] = item
                if recognition.looks_like_a_statement(item.words, context.names):
                    claimed.add(item.name.text)
                elif is_unchecked and _gives_an_index(item, context):
                    self.binding.append(item.name)
                stated[item.name.text] = self.signature(item, clauses, context)
            elif item.kind == "clause":
                owner = owners[item.name.at]
                left = split_at(item.words, "=")[0]
                is_elided = item.name.text.startswith(("...", "…"))
                goes_on = is_elided or "|" in texts(split_at(left, "with", "rewrite")[0])
                patterns = [*patterns, *left] if goes_on else left
                _note_other_files(item, context)
                count = 0 if {owner, item.mutual_end} & stuck else len(clauses[owner])
                read_clause(item, owner, signatures.get(owner), count, context)
                note_hidden_arguments(item, owner, signatures.get(owner), context)
                if item.body:
                    own = patterns if is_elided else left
                    is_read = owner in signatures and signatures[owner].name.at in self._read_whole
                    plain = plain_variables(owner, own, signatures.get(owner), context, is_read=is_read)
                    inner = inside_clause(owner, patterns, stated.get(owner), plain, context)
                    self.block(item.body, inner, reach)
                    if texts(item.words[-2:-1]) == ["module"]:
                        unread = foreign("depends on the arguments of a clause")
                        context.names.declare_module(item.words[-1].text, dict.fromkeys(inner.names.exports, unread))
            elif item.kind in ("postulate", "field"):
                self.assumption(item, items, context)
            elif item.kind == "variable":
                _variable(item, context)
            elif item.kind == "data":
                for member in () if declarations.data(item, items, context) else item.body:
                    if recognition.looks_like_a_statement(recognition.conclusion(member.words), context.names):
                        self.claim(member, context)
            elif item.kind in ("module", "record"):
                self.module(item, context, is_the_files=is_whole_file and item is _the_files(items))
            elif item.kind == "stray":
                self.strays.append(item.name)
                self.binding.append(item.name._replace(text=f"line {context.source.locate(item.name.at).line}"))
            elif item.kind not in ("pragma", "fixity"):
                directives.follow(item, context)
        if self.wants_claims:
            self.unexamined += [one for one in unexamined(clauses) if one.name.text not in claimed]

    def claim(self, item: Item, context: Surroundings, clauses: Sequence[Item] = ()) -> Statement | None:
        if not self.wants_claims or not recognition.looks_like_a_statement(item.words, context.names):
            return None
        try:
            statement, reading = context.statement(item.name, item.words)
        except InputError as error:
            self.skipped.append((item.name, error.message))
            return None
        self.statements.append(statement)
        uses = reading.uses
        if not reading.dropped and not reading.names_for(TAKES_HIDDEN):
            self._read_whole.add(item.name.at)
        self._sights.append((self._reach, context.postulates, bool(clauses) and not assumptions.has_holes(clauses)))
        self.uses_vocabulary |= any(use.meaning.origin == "vocabulary" for use in uses)
        untraced = [use for use in uses if use.meaning.origin in ("file", "assumed") and use.meaning.kind == "builtin"]
        untraced = [use for use in untraced if use.meaning.text in SIZES.values() or use.meaning.origin == "assumed"]
        self.taken_as_usual |= {use.name: None for use in untraced}
        return statement

    def signature(self, item: Item, block: dict[str, list[Item]], context: Surroundings) -> Statement | None:
        """Returns the statement, if it is one and no argument of it was left out."""
        name, names = item.name.text, context.names
        clauses = block.get(name, [])
        meaning = declarations.function(item, block, context)
        statement = None if meaning else self.claim(item, context, clauses)
        names.define(name, meaning or declarations.unreadable(item, context), private=item.private)
        is_whole = statement and item.name.at in self._read_whole and len(statement.unread_facts) <= len(context.unread)
        return statement if is_whole else None

    def assumption(self, item: Item, beside: Sequence[Item], context: Surroundings) -> None:
        """A parameter, a postulate or a field. One that cannot be read and may matter rules out a refutation."""
        name, names = item.name.text, context.names
        is_claim = recognition.looks_like_a_statement(item.words, names)
        meaning = declarations.assumed(
            item, beside, context, may_be_listed=self.wants_claims or item.kind != "parameter"
        )
        if item.kind == "field" and is_claim:
            self.skipped.append((item.name, "it is a field: a record assumes it, and does not claim it"))
        if meaning and _may_not_exist(item, meaning, context):
            self._leave_out(item, context)
        if meaning is None:
            binds = is_claim or not assumptions.always_holds(item.words, names)
            self.binding += [item.name] * (binds and item.kind == "postulate")
            try:
                if item.restricted:
                    raise InputError("it is irrelevant or erased")
                if item.kind == "parameter":
                    context.fix_variables(item.words)
                meaning = context.assume(name, item.words, is_parameter=item.kind == "parameter") or foreign(
                    "is a proof"
                )
                context.postulates |= {item.name.at}
                self.postulated += [name] * (item.kind == "postulate" and meaning.kind == "foreign")
            except InputError as error:
                meaning = foreign(f"is a {item.kind} whose type is outside the statement language")
                if is_claim and item.kind == "postulate":
                    self.skipped.append((item.name, f"this postulate is not assumed, as {error.message}"))
                if binds and item.kind != "postulate":
                    self._leave_out(item, context)
        names.define(name, meaning, private=item.private or item.kind == "parameter")

    def _leave_out(self, item: Item, context: Surroundings) -> None:
        self.binding += [item.name] * (item.kind == "postulate")
        context.unread += (f"{item.name.text} (a {item.kind})",) * (item.kind != "postulate")

    def module(self, item: Item, context: Surroundings, *, is_the_files: bool) -> None:
        name, names = item.name.text, context.names
        if item.kind == "module" and is_module_alias(item):
            names.alias_module(name, item.words, opens=False, private=item.private)
            return
        own = declarations.record(item, context) if item.kind == "record" else None
        inner = context.inner()
        inner.module += (name,) * (name != "_" and not is_the_files)
        given = list(parameters(item.words))
        for parameter in given:
            if parameter.kind == "parameter":
                self.assumption(parameter, given, inner)
            else:
                directives.follow_in_header(parameter, inner)
        _note_open_parameters(given, inner)
        _fix_variables(texts(split_at(item.words, ":")[1]), inner)
        if item.kind == "record" and not split_at(item.words, ":")[1]:  # they are in a signature further up
            inner.unread += (f"the parameters of {name}",)
            _fix_variables(list(inner.names.visible), inner)
        explicit = [inner.names.lookup(one.name.text) for one in explicit_parameters(item.words)]
        is_generic = any(one.is_about_sizes and one.origin == "assumed" for one in inner.names.visible.maps[0].values())
        self.block(item.body, inner, self._reach if self._reach > item.end else 0)
        exports = inner.names.exports
        names.own_codes |= inner.names.own_codes
        if not given and item.kind == "module":
            context.keep_assumptions_of(inner)
        else:
            is_generic |= item.kind == "record" and inner.names.has_own_trees
            exports = _from_outside(item, inner, explicit * (item.kind == "module"), is_generic=is_generic)
        exports |= declarations.projections(item, own)
        if is_the_files:
            names.exports = exports
        else:
            names.declare_module(name, exports, private=item.private)


def _may_not_exist(item: Item, meaning: Meaning, context: Surroundings) -> bool:
    """Of an assumption that is read as a part of the paper's interface."""
    if meaning.kind == "builtin" and meaning.text in ("ℂ", "El"):
        return not assumptions.is_a_family(item.words, context.names)
    return meaning[:2] == ("builtin", "CℕIso") and not context.are_any({meaning.codes})


def _note_open_parameters(given: Sequence[Item], inner: Surroundings) -> None:
    """Those with no type, and the variables that a header mentions, where they did not become symbols."""
    levels = {
        level
        for one in given
        for sort, level in pairwise(texts(one.words))
        if is_sort(sort) and level not in assumptions.bound_in(one.words)
    }
    declared = [one.name.text for one in given]
    for one in given:
        name, own = one.name.text, inner.names.lookup(one.name.text)
        if not one.words and declared.count(name) > 1:
            inner.unread += (f"{name} (a parameter)",)
        elif own and own.kind == "pattern" and name not in levels:
            inner.untyped += (own,)
        mentioned = set(texts(one.words))
        with suppress(InputError):
            mentioned = {use.name for use in inner.read(one.words)[0].uses} if one.words else mentioned
        for text in sorted(mentioned):
            if (meaning := inner.names.lookup(text)) and meaning.may_assume:
                inner.unread += (f"{text} (a parameter)",)
        _fix_variables(sorted(mentioned), inner)


def _fix_variables(mentioned: Sequence[str], inner: Surroundings) -> None:
    """Each `variable` among them has one value throughout the module, so no postulate there is about all values."""
    for meaning in map(inner.names.lookup, mentioned):
        if meaning and meaning.kind == "variable":
            is_its_name = inner.names.lookup(meaning.text) == meaning
            fixed = meaning._replace(kind="pattern") if is_its_name else foreign("may be a parameter of its module")
            inner.names.declare(meaning.text, fixed, private=True)


def _the_files(items: Sequence[Item]) -> Item | None:
    """Its own module, which it need not have. Only imports and the like come before that, and nothing after."""
    own = [one for one in items if one.kind not in ("open", "import", "pragma", "stray")]
    own = [one for one in own if one.kind != "module" or not is_module_alias(one)]
    return own[0] if len(own) == 1 and own[0].kind == "module" and not own[0].private else None


def _from_outside(item: Item, inner: Surroundings, explicit: Sequence[Meaning | None], *, is_generic: bool) -> Exports:
    """The members of a record, or of a module with parameters. `is_generic`: the trees themselves are among those."""
    unread = foreign(f"depends on the {'fields' if item.kind == 'record' else 'parameters'} of its {item.kind}")
    header = " ".join(texts(item.words))
    positions = {
        one.codes: at for at, one in enumerate(explicit) if one and (one.kind == "abstract" or one.text in ("ℂ", "El"))
    }

    # No application need give a last hidden parameter, and Agda then finds it anew for each name.
    openings = [texts(group[:2]) for group in groups(item.words) if item.kind == "module"]
    last = next((one for one in reversed(openings) if one not in (["(", "let"], ["(", "open"])), [""])
    varying = inner.names.own_codes if last[0] == "{" and last != ["{", "{"] else set()
    given = [one.name.text for one in (*parameters(item.words), *item.body) if one.kind in ("parameter", "field")]
    assumed = {one.codes for name in given if (one := inner.names.lookup(name))}

    def seen(meaning: Meaning) -> Meaning:
        if meaning.kind == "foreign":
            return meaning
        parts = [meaning, *[use.meaning for use in meaning.behind]]
        if any(one.is_about_sizes and codes.origin(one.codes) in varying for one in parts):
            return meaning.unread("has codes that depend on a hidden parameter of its module")
        if any(one.has_levels and one.codes in assumed for one in parts):  # a given code need not show its level
            return meaning.unread(unread.text)
        if meaning.kind == "definition" and any(one.text in ("Cℕ", "CℕIso") for one in parts):
            return meaning.unread(unread.text)  # each application may give another code of ℕ, or another order of it
        is_known = meaning.kind == "builtin" or meaning.is_closed_definition
        if not is_known or (is_generic and (meaning.is_about_sizes or (meaning.behind and meaning.text != "El"))):
            return meaning.unread(unread.text)
        if item.kind == "record":  # its value may be given as an argument, or as an instance
            meaning = meaning.recoded(codes.passed_on)
        count = len(explicit) + (item.kind == "record")
        meaning = meaning.recoded(lambda label: codes.outside(label, positions, count, inner.names.own_codes, header))
        if meaning.text == "Cℕ" and codes.is_settled(meaning.codes):  # its El can be had without it
            return unread
        return meaning._replace(awaits=meaning.awaits + count) if meaning.kind == "definition" else meaning

    return {member: seen(one) for member, one in inner.names.exports.items()}


def _gives_an_index(item: Item, context: Surroundings) -> bool:
    heads = [context.names.lookup(word.text) for word in recognition.conclusion(item.words)[:1]]
    return any(head and head.text == "El" for head in heads)


def _variable(item: Item, context: Surroundings) -> None:
    name, old = item.name.text, context.names.visible.maps[0].get(item.name.text)
    try:
        if item.restricted:
            raise InputError("it is irrelevant or erased")
        meaning = context.variable(name, item.words)
    except InputError:
        mentioned = filter(None, map(context.names.lookup, texts(item.words)))
        is_met = assumptions.is_a_family(item.words, context.names) or assumptions.always_holds(
            item.words, context.names
        )
        meaning = Meaning(
            "foreign", "is a variable that may assume something outside the statement language", role="premise"
        )
        if is_met and not any(one.may_assume for one in mentioned):
            meaning = Meaning("foreign", "is a variable whose type is outside the statement language", role="variable")
    is_repeated = old is not None and old.kind == "variable"
    context.names.declare(name, foreign("is declared twice") if is_repeated else meaning, private=item.private)


def _note_other_files(clause: Item, context: Surroundings) -> None:
    """`Facts.default ℂ El` gives that module its arguments, as `open Facts ℂ El` does."""
    names = context.names
    for word in clause.words:
        if module := names.assuming_module(word.text):
            found = [names.lookup(text) for text in set(texts(clause.words))]
            given = [one for one in found if one and (one.kind == "symbol" or one.text == "El")]
            names.file.given_away += [(word._replace(text=module), meaning) for meaning in given]
