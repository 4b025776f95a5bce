"""Walks the declarations of an Agda file in order, and sorts its signatures into statements and skipped ones."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise

from smbsmt.errors import InputError
from smbsmt.language.agda import recognition
from smbsmt.language.agda.code import BRACKETS, Word, split_at, texts
from smbsmt.language.agda.context import Context
from smbsmt.language.agda.meanings import LOGIC, SIZES, UNIVERSE, Exports, Meaning, foreign
from smbsmt.language.agda.outline import Item, clauses_by_name, is_module_alias, parameters
from smbsmt.language.parser import Syntax
from smbsmt.terms import syntax as s
from smbsmt.terms.statement import Statement

# Whatever else is so, a function into one of these exists: assuming one says nothing about sizes.
_INHABITED = frozenset({"SMBTree", "ℂ", "ℕ", "Level", "Bool", "String", "List", "Maybe", "⊤", "Size"})
_CONSTRUCTORS = frozenset({"Z", "↑", "Lim", "zero", "suc"})
_UNIVERSE_TYPES = {"Cℕ": ["ℂ"], "CℕIso": ["Iso", "El", "Cℕ", "ℕ"]}


class Reader:
    def __init__(self) -> None:
        self.statements: list[Statement] = []
        self.skipped: list[tuple[Word, str]] = []
        self.postulated: list[str] = []
        self.taken_as_usual: dict[str, None] = {}  # names that were not traced to the library

    def block(self, items: Sequence[Item], context: Context) -> None:
        clauses = clauses_by_name(items)
        owners = {clause.name.at: name for name, own in clauses.items() for clause in own}
        signatures: dict[str, Item] = {}
        unconditional: set[str] = set()
        patterns: list[Word] = []
        for item in items:
            if item.kind == "signature":
                signatures[item.name.text] = item
                if self.signature(item, clauses.get(item.name.text, []), context):
                    unconditional.add(item.name.text)
            elif item.kind == "clause":
                owner = owners[item.name.at]
                left = split_at(item.words, "=")[0]
                patterns = [*patterns, *left] if item.name.text.startswith("...") else left
                self.clause(item, owner, signatures.get(owner), len(clauses[owner]), context)
                if item.body:
                    self.block(item.body, _inside_clause(owner, patterns, owner in unconditional, context))
            elif item.kind in ("postulate", "field"):
                self.assumption(item, context)
            elif item.kind == "variable":
                _variable(item, context)
            elif item.kind == "data":
                self.data(item, context)
            elif item.kind in ("module", "record"):
                self.module(item, context)
            else:
                _directive(item, context)

    def claim(self, item: Item, context: Context) -> Statement | None:
        if not recognition.looks_like_a_statement(item.words, context.names):
            return None
        try:
            statement, uses = context.statement(item.name, item.words)
        except InputError as error:
            self.skipped.append((item.name, error.message))
            return None
        self.statements.append(statement)
        untraced = [use for use in uses if use.meaning.origin in ("file", "assumed") and use.meaning.kind == "builtin"]
        self.taken_as_usual |= {use.name: None for use in untraced if use.meaning.text in SIZES.values()}
        return statement

    def signature(self, item: Item, clauses: list[Item], context: Context) -> bool:
        """Returns whether it is a statement whose arguments are sizes and naturals alone, and so assume nothing."""
        name, names = item.name.text, context.names
        written = [clause.words for clause in clauses if texts(clause.words[-2:]) != ["=", "?"]]  # a hole says nothing
        meaning = recognition.paper_operation(name, item.words, written, names)
        if meaning is None and name in LOGIC and recognition.gives_a_type(item.words):
            meaning = recognition.standard_type(item)
        statement = None if meaning else self.claim(item, context)
        names.declare(name, meaning or _defined_here(item, context), private=item.private)
        if statement is None or len(statement.hypotheses) > len(statement.facts) or type(statement.goal) is s.Not:
            return False
        own = statement.variables[len(statement.symbols) :]
        return isinstance(statement.goal, s.Comparison) and all(one.sort in (s.SIZE, s.NAT) for one in own)

    def clause(self, item: Item, owner: str, signature: Item | None, count: int, context: Context) -> None:
        left, body = split_at(item.words, "=")
        names = context.names
        if signature is None:
            names.declare(owner, _defined_here(item, context), private=item.private)
        # A field that is given by a copattern, which `open Poset owner` brings into scope.
        field = next((text.lstrip(".") for text in texts(left[:2]) if text.lstrip(".") in SIZES), owner)
        is_field = field != owner and owner in texts(left[:2])
        variables = [word for word in left if word.text.lstrip(".") not in (owner, owner.strip("_"), field)]
        is_open = (declared := names.visible.get(owner)) is not None and declared.kind == "foreign"
        is_simple = body and not item.body and (count == 1 or is_field) and is_open
        if not is_simple or not {"with", "|", "rewrite", *BRACKETS, *_CONSTRUCTORS}.isdisjoint(texts(variables)):
            return
        if any(word.text.isdecimal() or word.text.startswith(".") for word in variables):
            return
        with suppress(InputError):
            if is_field:
                of_type = _binary("_" if SIZES[field] == "max" else "Set", item.name.at)
                fields = names.modules.get(f"{owner}.fields", {})
                meaning = context.define(item.name, of_type, variables, body)
                names.declare_module(f"{owner}.fields", fields | {field: meaning})
            else:
                meaning = context.define(
                    Word(owner, item.name.at), signature.words if signature else [], variables, body
                )
                names.declare(owner, meaning, private=(signature or item).private)

    def assumption(self, item: Item, context: Context) -> None:
        """A parameter, a postulate or a field. One that cannot be read and may matter rules out a refutation."""
        name, names = item.name.text, context.names
        is_claim = recognition.looks_like_a_statement(item.words, names)
        meaning = _vocabulary(item, context)
        if item.kind == "field" and is_claim:
            self.skipped.append((item.name, "it is a field: a record assumes it, and does not claim it"))
        if meaning is None:
            try:
                if item.kind == "parameter":
                    context.fix_variables(item.words)
                meaning = context.assume(name, item.words) or foreign("is a proof")
                self.postulated += [name] * (item.kind == "postulate" and meaning.kind == "foreign")
            except InputError as error:
                meaning = foreign(f"is a {item.kind} whose type is outside the statement language")
                if is_claim and item.kind == "postulate":
                    self.skipped.append((item.name, f"this postulate is not assumed, as {error.message}"))
                if is_claim or not _says_nothing(item, context):
                    context.unread += (name if item.kind == "postulate" else f"{name} (a {item.kind})",)
        names.declare(name, meaning, private=item.private or item.kind == "parameter")

    def data(self, item: Item, context: Context) -> None:
        names = context.names
        meanings: Exports = {member.name.text: foreign(f"is a constructor of {item.name.text}") for member in item.body}
        own = recognition.standard_type(item)
        if own:
            meanings = {name: meaning for name, meaning in meanings.items() if name not in LOGIC}
        elif theory := recognition.tree_type(item, names):
            own = Meaning("builtin", "SMBTree", theory)
            meanings = {old: own._replace(text=new) for old, new in zip(meanings, ("Z", "↑", "Lim"), strict=True)}
        else:
            own = _brouwer_order(item, context)
        names.declare(item.name.text, own or _defined_here(item, context), private=item.private)
        for member in [] if item.name.text in LOGIC and own else item.body:
            if recognition.looks_like_a_statement(recognition.conclusion(member.words), names):
                self.claim(member, context)
        for name, meaning in meanings.items():
            # Constructors may share a name, and types tell them apart.
            if meaning.kind == "builtin" or name not in names.visible or names.visible[name].kind != "builtin":
                names.declare(name, meaning, private=item.private)

    def module(self, item: Item, context: Context) -> None:
        name, names = item.name.text, context.names
        if item.kind == "module" and is_module_alias(item):
            names.alias_module(name, item.words, opens=False, private=item.private)
            return
        if item.kind == "record":
            theory = recognition.tree_type(item, names)
            own = Meaning("builtin", "SMBTree", theory) if theory else recognition.smb_order(item, names)
            names.declare(name, own or recognition.standard_type(item) or _defined_here(item, context))
        inner = context.inner()
        given = list(parameters(item.words))
        for parameter in given:
            self.assumption(parameter, inner)
        before = inner.facts, inner.unread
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
            if item.kind == "module":
                # Its postulates hold outside it too, with the parameters as premises.
                postulates = [fact.name for fact, _ in inner.facts[len(before[0]) :]]
                context.unread += (*postulates, *inner.unread[len(before[1]) :])
        if name == "_":
            for member, meaning in exports.items():
                names.declare(member, meaning, private=item.private)
        else:
            names.declare_module(name, exports)


def _binary(result: str, at: int) -> list[Word]:
    return [Word(text, at) for text in ("_", "→", "_", "→", result)]


def _defined_here(item: Item, context: Context) -> Meaning:
    line = context.source.locate(item.name.at).line
    meaning = foreign(f"is declared on line {line}, in a way that the statement language cannot follow")
    # A property of sizes makes a signature look like a statement, even where it cannot be unfolded.
    about_sizes = any((found := context.names.lookup(text)) and found.text == "SMBTree" for text in texts(item.words))
    is_property = item.kind == "signature" and about_sizes and recognition.gives_a_type(item.words)
    return meaning._replace(type=Syntax("_", 0)) if is_property else meaning


def _variable(item: Item, context: Context) -> None:
    name, old = item.name.text, context.names.visible.maps[0].get(item.name.text)
    try:
        meaning = context.variable(name, item.words)
    except InputError:
        meaning = foreign("is a variable whose type is outside the statement language")
    is_repeated = old is not None and old.kind == "variable"
    context.names.declare(name, foreign("is declared twice") if is_repeated else meaning, private=item.private)


def _vocabulary(item: Item, context: Context) -> Meaning | None:
    """The meaning of an assumption that is a type, a level, or a part of the paper's interface."""
    name, written = item.name.text, [text for text in texts(item.words) if text not in BRACKETS]
    if not written:
        return Meaning("pattern", name)
    if operation := recognition.paper_operation(name, item.words, [], context.names):
        return operation
    if recognition.gives_a_type(item.words):
        is_bare = len(recognition.conclusion(item.words)) == len(item.words)
        if name in ("SMBTree", "Tree") and is_bare:
            return Meaning("builtin", "SMBTree", "smb" if name == "SMBTree" else None)
        if name in UNIVERSE or name in LOGIC:
            return Meaning("builtin", LOGIC.get(name, name))
        return Meaning("abstract", f"is a {item.kind} that stands for any type")
    return Meaning("builtin", name) if written == _UNIVERSE_TYPES.get(name) else None


def _says_nothing(item: Item, context: Context) -> bool:
    result = texts(recognition.conclusion(item.words)) or [""]
    head = context.names.lookup(result[0])
    if "≡" in result:
        meanings = [context.names.visible.get(text) for text in texts(item.words)]
        return all(meaning is None or meaning.kind == "abstract" for meaning in meanings)
    if any(sign in result for sign in ("×", "⊎")):
        return False
    return result[0] in _INHABITED or bool(
        head and len(result) == 1 and (head.kind == "abstract" or head.text in _INHABITED)
    )


def _brouwer_order(item: Item, context: Context) -> Meaning | None:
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


def _inside_clause(owner: str, patterns: list[Word], unconditional: bool, context: Context) -> Context:
    """A pattern variable may be anything, so what is proved of it holds; but its clause may know more about it."""
    inner = context.inner()
    spelt = texts(patterns)
    is_plain = unconditional and {"with", "|", "rewrite"}.isdisjoint(spelt)
    for text, following in pairwise([*spelt, ""]):
        outer = context.names.lookup(text)
        is_constructor = outer and outer.kind == "builtin" and outer.text in _CONSTRUCTORS and outer.theory != "smb"
        if is_constructor or following == "=" or text.isdecimal() or text in (owner, *owner.split("_"), "_", *BRACKETS):
            continue
        # An as-pattern or a pattern synonym says more of its value than a variable does.
        is_plain = is_plain and not ("@" in text or "." in text or (outer and outer.kind == "foreign"))
        for name in text.split("@"):
            meaning = foreign("is an argument of the clause") if "_" in name else Meaning("pattern", name)
            inner.names.declare(name, meaning, private=True)
    if not is_plain:  # even with no patterns, for an instance argument needs none
        inner.unread += (f"what the arguments of {owner} imply",)
    return inner


def _directive(item: Item, context: Context) -> None:
    names, words = context.names, item.words
    spelt = texts(words)
    if item.kind == "pattern" and words:
        names.declare(spelt[0], _defined_here(item, context), private=item.private)
    elif item.kind == "syntax":
        left, notation = split_at(words, "=")
        for text in sorted(set(texts(notation)) - {*texts(left), *BRACKETS, "∈", "]"}):
            names.declare(f"_{text}_", _defined_here(item, context))
    elif spelt[:1] == ["module"] and len(words) > 1:
        names.alias_module(spelt[1], words[2:], opens=True, private=item.private)
    elif words := words[1:] if spelt[:1] == ["import"] else words:
        imports = item.kind == "import" or spelt[0] == "import"
        names.bring(words[0].text, words[1:], imports=imports, opens=item.kind == "open", private=item.private)
