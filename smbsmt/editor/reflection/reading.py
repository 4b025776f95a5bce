"""Has Agda load a file twice: as it is, for its listing; and with a few lines added, for its elaborated definitions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from smbsmt.base.capacity import MAX_DEPTH
from smbsmt.editor.driver import Loaded, Session, Workspace, error_of, quoted
from smbsmt.editor.edits import Edit, moved, unmoved
from smbsmt.editor.reflection.core import MACROS, Reflected, inside, macro_module, read_dump, signature
from smbsmt.editor.reflection.imports import Imports, Origin
from smbsmt.editor.reflection.listing import Listing, Passage, Written, pragma_words
from smbsmt.editor.reflection.tokens import AgdaToken, marks, tokens_of
from smbsmt.errors import AgdaError

_REJECTION = "Termination checking failed"
_UNSOLVED_ABSURD = "Is empty:"
_INNER = "SmbsmtInner"
_HANDLE = "smbsmt-roots-"
BOUND_BY_REFLECTION = ("NAT", "LIST", "BOOL", "TRUE", "FALSE", "UNIT", "SIGMA", "MAYBE", "INTEGER")


@dataclass
class Reflection:
    """`definitions` are the `chosen` functions and all that they mention. If there are none, `failure` says why.

    `module_parameters` counts the first arguments of a chosen function that are parameters of its modules, and
    `own_parameters` those of any definition that are the file's own module's. `origins` has the source of each.
    """

    loaded: Loaded
    listing: Listing
    chosen: list[Written]
    failure: str | None = None
    definitions: list[Reflected] = field(default_factory=list)
    reflected: dict[Written, Reflected] = field(default_factory=dict)
    module_parameters: dict[Written, int] = field(default_factory=dict)
    own_parameters: dict[Reflected, int] = field(default_factory=dict)
    origins: dict[Reflected, Origin] = field(default_factory=dict)
    excuses: Sequence[Edit] = ()  # without which Agda cannot load the file to its end
    doubt: str | None = None  # why no function of the file can be proved
    allows_large_indices: bool = False  # with no option, as Agda did before 2.6.4


def reflect(place: Workspace, choose: Callable[[Listing], Sequence[Written]]) -> Reflection:
    """A file that Agda cannot load is bad input."""
    with place.session() as session:
        imports = Imports(place, session)
        loaded = session.load(place.file.text, highlighting=True)
        holes = [(hole.start, hole.end) for hole in loaded.holes]
        listing = Listing(
            place.file, tokens_of(place.file, loaded.responses, holes, str(place.mirror.path), place.agda)
        )
        excuses = _excuses(place, session, listing, loaded)
        for function in listing.functions:
            function.exempt = "--no-termination-check" in imports.switches
        found = Reflection(loaded, listing, list(choose(listing)), excuses=excuses)
        found.doubt = next(imports.doubts(), None)
        found.allows_large_indices = place.agda.version < (2, 6, 4)
        if found.chosen:
            _elaborate(place, session, found, excuses)
        found.origins = imports.origins(found.definitions, listing, found.reflected)
        for one, origin in found.origins.items():
            if origin.listing is listing and len(origin.written) == 1:
                found.reflected.setdefault(origin.written[0], one)
        return found


def _excuses(place: Workspace, session: Session, listing: Listing, loaded: Loaded) -> list[Edit]:
    """Edits that let Agda go on past a function that it rejects.

    Under `-W error` it stops there. And it never unfolds such a function, which may stop it further down.
    """
    options = listing.pragmas("OPTIONS")
    unsafe = [Edit(one.start, one.end, one.text.replace("--safe", "")) for one in options]
    lenient: list[Edit] = []
    edits: list[Edit] = []
    latest = loaded
    _mark_problems(place, listing, loaded, edits)
    while latest.failure:
        if _REJECTION in latest.failure.message:
            first = next(token for token in listing.tokens if token not in options)
            lenient = [Edit(first.start, first.end, _line_before(first, "{-# OPTIONS -W noerror #-}") + first.text)]
        blocks = {one.block[0]: one.outermost.signature.tokens[0] for one in listing.functions if one.rejected}
        pragmas = [Edit(at.start, at.start, _line_before(at, "{-# TERMINATING #-}")) for at in blocks.values()]
        tried, edits = edits, lenient + unsafe * bool(pragmas) + pragmas
        if edits == tried:
            place.require(loaded)
        try:
            latest = session.load(place.file.edited(edits).text, highlighting=True)
        except AgdaError:  # it unfolds for ever
            place.require(loaded)
        _mark_problems(place, listing, latest, edits)
    return edits


def _line_before(token: AgdaToken, text: str) -> str:
    return f"{text}\n{' ' * (token.column - 1)}"


def rejected_spans(loaded: Loaded) -> list[tuple[int, int]]:
    """The mutual blocks that fail the termination check."""
    return [one.spans[0] for one in loaded.errors if _REJECTION in one.message and one.spans]


def _mark_problems(place: Workspace, listing: Listing, loaded: Loaded, edits: list[Edit]) -> None:
    """Agda highlights what it objects to, as far as it has come: the calls, and the functions unless they are local."""
    marked: dict[int, list[str]] = defaultdict(list)
    for mark in marks(listing.file.edited(edits).text, loaded.responses, place.agda):
        marked[mark.start] += [aspect for aspect in mark.aspects if aspect.endswith("problem")]
    for token in listing.tokens if any(marked.values()) else ():
        aspects = marked[moved(token.start, edits)]
        listing.problems |= {(aspect, token.start) for aspect in aspects}
        if token.target in listing.declared and "terminationproblem" in aspects:
            listing.declared[token.target].rejected = True
    others = [one for one in loaded.errors if _REJECTION not in one.message]
    listing.problems |= {("error", unmoved(start, edits)) for one in others for start, _ in one.spans}
    if any(_UNSOLVED_ABSURD in one.message for one in others):
        listing.problems.add(("absurdproblem", 0))
    # A call that Agda inferred has no place to be highlighted.
    for start, end in rejected_spans(loaded):
        within = [one for one in listing.functions if start <= moved(one.token.start, edits) < end]
        for one in within if not any(other.rejected for other in within) else ():
            one.rejected = True


def _elaborate(place: Workspace, session: Session, found: Reflection, excuses: list[Edit]) -> None:
    listing = found.listing
    place.add_module(MACROS, macro_module(MACROS, place.file.text, place.agda.version))
    handles = _handles(listing, found.chosen)
    if not handles:
        return
    edits, root = [*excuses, *_unbound(listing), *_declarations(listing, handles)], f"{_HANDLE}0"
    if listing.top.kind == "module" and len(listing.top.tokens) > len(["module", "name", "where"]):
        edits, root = _enclosed(listing, edits), f"{_INNER}.{root}"
    loaded = session.load(place.file.edited(edits).text)
    if loaded.failure:
        found.failure = loaded.failure.message
        return
    (responses,) = session.ask(f"Cmd_compute_toplevel IgnoreAbstract {quoted(f'{MACROS}.dump {root}')}")
    if failure := error_of(responses):
        found.failure = failure
        return
    said = [one["message"] for one in responses if one.get("kind") == "RunningInfo"]
    try:
        names = read_dump([one.removeprefix("smbsmt ") for one in said if one.startswith("smbsmt ")])
    except (ValueError, IndexError, RecursionError):
        found.failure = "what Agda shows of it is too deep, or not understood"
        return
    _open_handles(found, handles, listing.top, names[0])
    inner, outer = names[0].name.removesuffix(f"{_HANDLE}0"), names[0].name.removesuffix(root)
    for one in [one for one in names if inner != outer and one.file == names[0].file]:
        one.name, found.own_parameters[one] = outer + one.name.removeprefix(inner), len(signature(names[0].type)[0])
    found.definitions = [
        one for one in names if not one.short.startswith(_HANDLE) and not one.name.startswith(f"{MACROS}.")
    ]


def _enclosed(listing: Listing, edits: list[Edit]) -> list[Edit]:
    """The edits, with the parameters and contents of the file's module moved to a module inside it.

    From within a module, reflection drops as many first arguments as that has parameters. But those of a `with` or a
    `where` may be in another order, and so it would drop the wrong ones.
    """
    keyword, name = listing.top.tokens[:2]
    line = "\n" + " " * keyword.column
    header = Edit(name.end, name.end, f" where{line}import {MACROS}{line}module {_INNER}")
    starts = [
        one.start for before, one in pairwise(listing.tokens) if one.line > before.line and one.start > name.start
    ]
    inner = [one._replace(text=one.text.replace("\n", "\n  ")) if one.start > name.start else one for one in edits]
    return [header, *[Edit(start, start, "  ") for start in starts], *inner]


def _unbound(listing: Listing) -> Iterator[Edit]:
    """Reflection binds Agda's own naturals, lists and so on, so the file must not. Numerals are then written out."""
    for pragma in listing.pragmas("BUILTIN"):
        _, builtin, *names = pragma_words(pragma)
        if builtin.startswith(BOUND_BY_REFLECTION):
            yield Edit(pragma.start, pragma.end, "")
        for data in [one for one in listing.written if builtin == "NATURAL" and [one.name] == names]:
            lines = sorted(data.passages[-1].members, key=lambda member: len(member.tokens))
            zero, suc = [f"{data.name}.{member.tokens[0].text}" for member in lines]
            for token in [token for one in listing.root.walk() if "infix" not in one.kind for token in one.tokens]:
                if "number" in token.aspects and token.text.isdecimal() and (count := int(token.text)) < MAX_DEPTH / 2:
                    yield Edit(token.start, token.end, f"({suc} " * count + zero + ")" * count)


def _handles(listing: Listing, chosen: Sequence[Written]) -> dict[Passage, list[Written | Passage]]:
    """For each module, the functions and modules in it that are to be named. Only there can a private one be."""
    handles: dict[Passage, list[Written | Passage]] = {}
    for function in dict.fromkeys([one.outermost for one in chosen]):
        scopes = [one for one in function.signature.ancestors if one.kind in ("module", "record", "clause", "file")]
        scopes = scopes[: scopes.index(listing.top) + 1]
        if function.token.text != "_" and all(map(_takes_declarations, scopes)):
            members: list[Written | Passage] = [function, *scopes]
            for member, scope in zip(members, scopes, strict=False):
                if member not in handles.setdefault(scope, []):
                    handles[scope].append(member)
    return handles


def _takes_declarations(scope: Passage) -> bool:
    """After `module M where private`, the lines below all belong to the last keyword."""
    first = scope.members[0]
    return scope.kind != "clause" and all(one.tokens[0].column > first.tokens[0].column for one in first.members[:1])


def _declarations(listing: Listing, handles: dict[Passage, list[Written | Passage]]) -> Iterator[Edit]:
    """A list of names in each module, before a later `open` can make one ambiguous.

    Inner modules come first, as they may end where an outer one does.
    """
    numbers = {scope: number for number, scope in enumerate(handles, 1)} | {listing.top: 0}

    def name_of(member: Written | Passage) -> str:
        if isinstance(member, Written):
            return member.token.text
        return f"{member.module_name}.{_HANDLE}{numbers[member]}".removeprefix("_.")

    for scope in sorted(handles, key=lambda scope: -len(scope.ancestors)):
        names = "".join([f"quote {name_of(member)} {MACROS}.and " for member in handles[scope]])
        line = "\n" + " " * (scope.members[0].tokens[0].column - 1)
        ends = [one.end for one in handles[scope] if isinstance(one, Passage)]
        ends += [other.passages[-1].end for one in handles[scope] if isinstance(one, Written) for other in one.block]
        end = next((member.end for member in scope.members if member.end >= max(ends)), scope.end)
        yield Edit(end, end, f"{line}import {MACROS}{line}{_HANDLE}{numbers[scope]} = {names}{MACROS}.nil")


def _open_handles(
    found: Reflection, handles: dict[Passage, list[Written | Passage]], scope: Passage, handle: Reflected
) -> None:
    named = [term.head for term in inside(handle.terms) if term.kind == "lit"]
    for member, one in zip(handles[scope], named, strict=True):
        if isinstance(member, Written):
            found.reflected[member] = one
            found.module_parameters[member] = len(signature(handle.type)[0])
        else:
            _open_handles(found, handles, member, one)
