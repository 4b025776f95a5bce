"""A file's declarations and functions as they are written, by the layout rule over Agda's tokens."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from smbsmt.base.walks import groups
from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.reflection.tokens import AgdaToken
from smbsmt.language.agda.offside import Block, flattened, lay_out
from smbsmt.language.agda.words import OPENING, PRAGMA, Word

_BLOCKS = frozenset("private abstract opaque mutual instance macro postulate primitive field variable".split())
_HEADED = ("module", "data", "record")
_WITHOUT_FUNCTIONS = ("postulate", "primitive", "field", "variable")
_EXCUSES = ("TERMINATING", "NON_TERMINATING", "NON_COVERING", "NO_POSITIVITY_CHECK", "NO_UNIVERSE_CHECK")


@dataclass(eq=False, repr=False)
class Passage:
    """One declaration. `tokens` are its own, up to the keyword that opens the block of its `members`.

    `kind` is signature, clause, pragma, file, or the keyword that it starts with: module, data, private, open…
    """

    kind: str
    tokens: list[AgdaToken]
    parent: Passage | None
    members: list[Passage] = field(default_factory=list)

    @property
    def start(self) -> int:
        return self.tokens[0].start

    @property
    def end(self) -> int:
        return self.members[-1].end if self.members else self.tokens[-1].end

    @property
    def ancestors(self) -> list[Passage]:
        """Innermost first."""
        return [self.parent, *self.parent.ancestors] if self.parent else []

    @property
    def scope(self) -> Passage:
        """The module, record or clause (by its `where`) that it is declared in."""
        return next(one for one in self.ancestors if one.kind not in _BLOCKS)

    @property
    def module_name(self) -> str:
        """That of the module that its members are in."""
        words = [token.text for token in self.tokens if not token.text.startswith("@")]
        return words[1] if self.kind in _HEADED else words[-2] if words[-3:-2] == ["module"] else "_"

    def walk(self) -> Iterator[Passage]:
        yield self
        for member in self.members:
            yield from member.walk()

    def __repr__(self) -> str:
        return f"<{self.kind} {' '.join([token.text for token in self.tokens])}>"


class WrittenClause(NamedTuple):
    """Its tokens in three parts. A `where` block is the members of the passage, and is in none of them.

    `left` starts with `...` or holds a `|` if it continues a `with`. `middle` runs from the first `with` or `rewrite`.
    `right` follows the `=`. `name` is the function's name on the left, or the first part of it.
    """

    passage: Passage
    name: AgdaToken | None
    left: list[AgdaToken]
    middle: list[AgdaToken]
    right: list[AgdaToken]


@dataclass(eq=False, repr=False)
class Written:
    """A function, data type or record. `token` is its name where it is declared: the `target` of every use.

    `path` has the modules inside the file around it, with `_` for one that has no name, such as a `where`.
    `parent` is the function in whose `where` it stands. `block` has all that Agda checks along with it, itself too.
    `pragmas` are those that precede a member of the block, and so hold for all of it.
    """

    kind: str
    token: AgdaToken
    signature: Passage
    path: list[str]
    clauses: list[WrittenClause] = field(default_factory=list)
    passages: list[Passage] = field(default_factory=list)  # the signature and the definition
    parent: Written | None = None
    block: list[Written] = field(default_factory=list)
    own_pragmas: list[AgdaToken] = field(default_factory=list)
    rejected: bool = False
    exempt: bool = False  # from the termination check, by an option

    @property
    def name(self) -> str:
        return ".".join([*[module for module in self.path if module != "_"], self.token.text])

    @property
    def qualified(self) -> list[str]:
        return [*self.path, self.token.text]

    @property
    def outermost(self) -> Written:
        return self.parent.outermost if self.parent else self

    @property
    def pragmas(self) -> list[AgdaToken]:
        return list(dict.fromkeys([pragma for one in self.block for pragma in one.own_pragmas]))

    @property
    def asserted(self) -> bool:
        """Whether a TERMINATING pragma precedes it, or a block that it is in."""
        return any(pragma_words(pragma)[0] == "TERMINATING" for pragma in self.own_pragmas)

    @property
    def is_unchecked(self) -> bool:
        """Whether Agda rejects it, or takes its termination on trust."""
        return self.rejected or self.exempt or self.has_pragma("TERMINATING")

    def has_pragma(self, *names: str) -> bool:
        return any(pragma_words(pragma)[0] in names for pragma in self.pragmas)

    def __repr__(self) -> str:
        return f"<{self.kind} {self.name}, line {self.token.line}>"


def pragma_words(pragma: AgdaToken) -> list[str]:
    """NO_TERMINATION_CHECK is the old name of TERMINATING."""
    name, *rest = pragma.text[3:-3].split() or [""]
    return ["TERMINATING" if name == "NO_TERMINATION_CHECK" else name, *rest]


class Listing:
    """`top` is the file's own module, or the whole file if it has no header. `written` is in the file's order."""

    def __init__(self, file: AgdaFile, tokens: list[AgdaToken]) -> None:
        self.file = file
        self.tokens = tokens
        self.root = Passage("file", tokens[:1], None)
        self.root.members = _passages(tokens, self.root)
        self.top = _own_module(self.root)
        self.declared: dict[int, Written] = {}  # by the offset of the name
        self.problems: set[tuple[str, int]] = set()  # what Agda objects to, as an aspect or `error`, and where
        self._collect(self.top, [], None)
        self.written = sorted(self.declared.values(), key=lambda one: one.token.start)
        self.functions = [one for one in self.written if one.kind == "function"]
        self._find_blocks()
        self._place_stray_pragmas()

    def pragmas(self, name: str) -> list[AgdaToken]:
        return [token for token in self.tokens if token.text.startswith(PRAGMA) and pragma_words(token)[0] == name]

    @cached_property
    def uses(self) -> dict[Written, list[Written]]:
        """For each declaration, those of this file that the right sides of its clauses name."""
        return {
            one: [
                self.declared[token.target]
                for clause in one.clauses
                for token in (*clause.middle, *clause.right)
                if token.target in self.declared
            ]
            for one in self.written
        }

    @cached_property
    def circular(self) -> set[Written]:
        """Those that are recursive, as far as the text shows."""
        return {one for group in groups(self.uses) for one in group if len(group) > 1 or one in self.uses[one]}

    def _collect(self, scope: Passage, path: list[str], parent: Written | None) -> None:
        last: Written | None = None
        for passage, pragmas in _in_scope(scope):
            owners: list[Written] = []
            if passage.kind in ("signature", "data", "record"):
                names = passage.tokens[: _find(passage.tokens, ":")] if passage.kind == "signature" else passage.tokens
                names = [name for name in names if name.target is not None and "bound" not in name.aspects]
                for name in names if passage.kind == "signature" else names[:1]:
                    owners.append(self._declare(name, passage, path, parent))
            elif passage.kind == "clause":
                clause = self._clause(passage)
                if clause.name:
                    last = self._declare(clause.name, passage, path, parent)
                elif passage.tokens[0].text not in ("...", "…"):
                    last = None
                if last:
                    last.clauses.append(clause)
                    owners.append(last)
            elif passage.kind == "unquoteDef":
                names = passage.tokens[: _find(passage.tokens, "=")]
                owners += [self.declared[name.target] for name in names if name.target in self.declared]
            for owner in owners:
                owner.passages.append(passage)
                owner.own_pragmas += pragmas
            if passage.members and passage.kind != "data":
                inner = owners[0] if owners and passage.kind == "clause" else parent
                self._collect(passage, [*path, passage.module_name], inner)

    def _declare(self, name: AgdaToken, passage: Passage, path: list[str], parent: Written | None) -> Written:
        at = name.target if name.target in self.declared else name.start
        if name.text == "_" and passage.kind == "clause":  # Agda does not link it to its signature
            waiting = [one for one in self.declared.values() if one.token.text == "_" and not one.clauses]
            at = next((one.token.start for one in waiting if one.signature.scope is passage.scope), at)
        kind = passage.kind if passage.kind in _HEADED else "function"
        return self.declared.setdefault(at, Written(kind, name, passage, path, parent=parent))

    def _clause(self, passage: Passage) -> WrittenClause:
        tokens = passage.tokens
        if tokens[-1].text == "where":
            tokens = tokens[: _find(tokens[:-1], "module")]
        equals = _find(tokens, "=")
        left = tokens[: _find(tokens[:equals], "with", "rewrite", "using")]
        # A dot pattern may name another function: right after the dot, or in more brackets than the one defined.
        dotted = [token for dot, token in pairwise(left) if dot.text == "."]
        names = [
            (depth, token.start, token)
            for depth, token in _nested(left[: _find(left, "|")])
            if ((one := self.declared.get(token.target or -1)) and one.signature.scope is passage.scope)
            or (token.target == token.start and "function" in token.aspects)
            or (token.text == "_" and len(left) == 1)
        ]
        names = [name for name in names if name[2] not in dotted]
        name = min(names)[2] if names and left[0].text not in ("...", "…") else None
        return WrittenClause(passage, name, left, tokens[len(left) : equals], tokens[equals + 1 :])

    def _find_blocks(self) -> None:
        """A mutual block is marked as one, or lasts from a signature until everything signed has its definition."""
        bare = {one.token.start: one for one in self.functions if not one.clauses}
        # A clause that was taken for another function's still ends the block of its own.
        for clause in [clause for one in self.written for clause in one.clauses]:
            for token in [token for token in clause.left if token.target in bare]:
                bare[token.target or 0].passages.append(clause.passage)
        extents = [(*_extent(one), count) for count, one in enumerate(self.written)]
        block: list[Written] = []
        reached = -1
        for start, end, count in sorted(extents):
            block = block if start < reached else []
            block.append(self.written[count])
            self.written[count].block = block
            # What follows the fields of a record is checked apart from it.
            reached = max(reached, start + 1 if _is_plain_record(self.written[count]) else end)

    def _place_stray_pragmas(self) -> None:
        """One that precedes what is not listed, such as an `unquoteDecl`, still holds for the block around it."""
        placed = {pragma for one in self.written for pragma in one.own_pragmas}
        for pragma in [token for name in _EXCUSES for token in self.pragmas(name) if token not in placed]:
            for one in self.written:
                start, end = _extent(one)
                if start < pragma.start < end:
                    one.own_pragmas.append(pragma)


def _extent(one: Written) -> tuple[int, int]:
    passages = [*one.passages, *[other for other in one.signature.ancestors if other.kind == "mutual"]]
    return min([each.start for each in passages]), max([each.end for each in passages])


def _is_plain_record(one: Written) -> bool:
    in_mutual = any(other.kind == "mutual" for other in one.signature.ancestors)
    return one.kind == "record" and len(one.passages) == 1 and not in_mutual


def _in_scope(scope: Passage, outer: Sequence[AgdaToken] = ()) -> Iterator[tuple[Passage, list[AgdaToken]]]:
    """What it declares, inside `private` and the like too, each with the pragmas before it or before such a block."""
    pragmas: list[AgdaToken] = []
    for passage in scope.members:
        if passage.kind == "pragma":
            pragmas += passage.tokens[:1]
            continue
        if passage.kind not in _BLOCKS:
            yield passage, [*outer, *pragmas]
        elif passage.kind not in _WITHOUT_FUNCTIONS:
            yield from _in_scope(passage, [*outer, *pragmas])
        pragmas = []


def _own_module(root: Passage) -> Passage:
    """Only imports and the like may precede it, and it need not indent its members."""
    for position, passage in enumerate(root.members):
        if passage.kind == "module" and passage.tokens[-1].text == "where":
            if not passage.members:
                passage.members, root.members = root.members[position + 1 :], root.members[: position + 1]
                for member in passage.members:
                    member.parent = passage
            return passage if passage is root.members[-1] else root
        if passage.kind not in ("pragma", "open", "import", "module", "private"):
            break
    return root


def _nested(tokens: Sequence[AgdaToken]) -> Iterator[tuple[int, AgdaToken]]:
    """Each with the number of brackets around it."""
    depth = 0
    for token in tokens:
        depth -= token.text in OPENING.values()
        yield depth, token
        depth += token.text in OPENING


def _find(tokens: Sequence[AgdaToken], *texts: str) -> int:
    """The position of the first of these outside brackets, or the end."""
    found = (at for at, (depth, token) in enumerate(_nested(tokens)) if not depth and token.text in texts)
    return next(found, len(tokens))


def _passages(tokens: list[AgdaToken], root: Passage) -> list[Passage]:
    position = {token.start: at for at, token in enumerate(tokens)}
    words = [
        Word(token.text, token.start, token.end, not at or token.line > tokens[at - 1].line)
        for at, token in enumerate(tokens)
    ]

    def passage(entry: list[Word | Block], parent: Passage) -> Passage:
        cut = next((at for at, part in enumerate(entry) if isinstance(part, Block) and part.declares), len(entry))
        own = list(flattened(entry[:cut]))
        head = tokens[position[own[0].at] : position[own[-1].at] + 1]
        made = Passage(_kind(head), head, parent)
        for block in entry[cut : cut + 1]:
            assert isinstance(block, Block)
            made.members = [passage(member, made) for member in block.entries if member]
        return made

    return [passage(entry, root) for entry in lay_out(words, lambda at: tokens[position[at]].column).entries if entry]


def _kind(tokens: list[AgdaToken]) -> str:
    if tokens[0].text.startswith(PRAGMA):
        return "pragma"
    if "keyword" in tokens[0].aspects:
        return "mutual" if tokens[0].text == "interleaved" else tokens[0].text
    return "signature" if _find(tokens, ":") < _find(tokens, "=", "with", "rewrite", "|") else "clause"
