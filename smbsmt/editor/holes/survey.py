"""Asks Agda what stands at a hole: the goal, the variables, and the value and type of any expression there."""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, NamedTuple

from smbsmt.editor.driver import Response, Session, error_of, info_of, quoted
from smbsmt.editor.holes.algebra import abstracted, canonical
from smbsmt.editor.holes.setting import Setting
from smbsmt.editor.reflection.core import Core, CoreVariable, DumpReader, Reflected, names_in
from smbsmt.export.names import agda_name

MODULE = "SmbsmtGoals"
_CONTEXT, _GIVE = "Cmd_context AsIs", "Cmd_give WithoutForce"
_DEEPEST = 4  # descriptions of the names in descriptions. A type is never left without its members.
_MOST_DESCRIBED = 200


class Unread(Exception):
    """Something at a hole is outside the language, or Agda would not show it."""


def is_unbound(answer: object) -> bool:
    """Whether this is Agda's error for a name that is not in scope. That for an operator is another."""
    return isinstance(answer, str) and answer.startswith(("Not in scope", "Could not parse"))


class Typed(NamedTuple):
    """Both are in normal form."""

    value: Core
    type: Core


class Neighbourhood(DumpReader):
    """What is known of the names at all holes that have the same imports and enclosing modules."""

    def __init__(self, library: str | None) -> None:
        super().__init__()
        self.library = library  # a module that only the probe imports
        self.spellings: dict[Reflected, str] = {}  # as Agda prints each
        self.folded: set[str] = set()  # operations that would unfold into something else
        self.asked: set[Reflected] = set()
        self.named: dict[Hashable, Typed | str] = {}
        self.memo: dict[Hashable, Any] = {}
        self._variables: dict[Hashable, CoreVariable] = {}

    def context(self) -> list[CoreVariable]:
        """A variable that two holes share is one object, so what is remembered of one holds at the other."""
        self.scope = []
        while self.words[-1] != ";":
            new = self._bind()
            key = (*self.scope[-2:-1], new.name, new.hiding, new.relevant, canonical(new.type))
            self.scope[-1] = self._variables.setdefault(key, new)
        self.word()
        return list(self.scope)

    def term(self) -> Core:
        """A pattern-matching λ becomes its bodies, which is enough to tell two apart."""
        term = super().term()
        if term.kind != "cases":
            return term
        bodies = [abstracted(variables, body) for variables, _, body in term.head if body]
        return Core("match", None, (*bodies, *term.parts))


def _question(macro: str, folded: Iterable[str], wanted: Iterable[Reflected]) -> str:
    wishes = f"{MODULE}.nil"
    for name in sorted(folded):
        wishes = f"({MODULE}.folded (quoteTerm {name}) {wishes})"
    for one in wanted:
        wishes = f"({MODULE}.wanted {quoted(one.word)} {wishes})"
    return f"{MODULE}.{macro} {wishes} "


def _command(name: str, number: int, text: str) -> str:
    return f"{name} {number} noRange {quoted(text)}"


def expect_site(session: Session, number: int, near: Neighbourhood) -> None:
    """Lets Agda work on the first questions about one hole while we prove another."""
    session.expect(_command(_CONTEXT, number, ""), _command(_GIVE, number, _question("goal", near.folded, ())))


class Site:
    """One hole. `variables` are oldest first, and the last `introduced` are leading hidden binders of the goal.

    `names` has those that are in scope, and `hidden` a name that others could be given. `lets` has the type of
    each name that `let` binds, as text.
    """

    def __init__(self, session: Session, number: int, setting: Setting, near: Neighbourhood) -> None:
        self.session = session
        self.number = number
        self.setting = setting
        self.near = near
        self.variables: list[CoreVariable] = []
        entries = list(info_of(self.command(_CONTEXT, ""))["context"])
        self.locals = {*[entry["originalName"] for entry in entries if entry["inScope"]], *setting.local_names}
        (self.goal,) = self._ask(_GIVE, "goal")
        self.names: dict[CoreVariable, str] = {}
        self.hidden: dict[CoreVariable, str] = {}
        self.introduced = 0
        proposed = {}
        for variable in self.variables:
            if entries and entries[0]["originalName"] == variable.name:
                entry, self.introduced = entries.pop(0), 0
                if entry["inScope"] and variable.name != "_":
                    self.names[variable] = variable.name
                else:
                    proposed[variable] = entry["reifiedName"]
            else:
                self.introduced = self.introduced + 1 if variable.hiding != "visible" else 0
        self.lets = {entry["originalName"]: entry["binding"] for entry in entries if entry["inScope"]}
        taken = self.locals | setting.words
        for variable in [one for one in self.variables if one not in self.names]:
            wanted = agda_name(proposed.get(variable, "_").replace("_", "") or "h", ())
            while wanted in taken or (variable not in proposed and wanted in setting.page.declarations):
                wanted += "′"
            self.hidden[variable] = wanted
            taken.add(wanted)

    def value(self, expression: str) -> Typed:
        return Typed(*self._ask("Cmd_infer AsIs", "value", f"({expression})"))

    def named(self, name: str, *, unfolded: bool = True) -> Typed | str:
        """Or Agda's error."""
        key = (name, unfolded, self.setting.declared_before(name), self.number if name in self.locals else None)
        if key not in self.near.named:
            try:
                self.near.named[key] = Typed(*self._ask("Cmd_infer AsIs", "named" if unfolded else "declared", name))
            except Unread as error:
                self.near.named[key] = str(error)
        return self.near.named[key]

    def command(self, name: str, text: str) -> list[Response]:
        return self.session.ask(_command(name, self.number, text))[0]

    def _ask(self, command: str, macro: str, argument: str = "") -> list[Core]:
        """Asks again while the answer has names that were never described."""
        near, wanted = self.near, list[Reflected]()
        for depth in range(_DEEPEST + 2):
            responses = self.command(command, _question(macro, near.folded - self.locals, wanted) + argument)
            terms = self._read([one["message"].split() for one in responses if one.get("kind") == "RunningInfo"])
            if not terms:
                failure = error_of(responses) or "Agda cannot show it until other holes are filled"
                raise Unread(" ".join(re.sub(r"^.*\n", "", failure).split()) or failure)
            near.asked.update(wanted)
            roots = [*terms, *[variable.type for variable in self.variables if macro == "goal"]]
            members = [member for one in wanted for member in (*one.constructors, *one.fields)]
            goes_on = depth < _DEEPEST and len(wanted) < _MOST_DESCRIBED
            mentioned = names_in([*roots, *[one.type for one in wanted]]) if goes_on else []
            new = [one for one in dict.fromkeys([*mentioned, *members]) if one not in near.asked]
            if not new:
                break
            wanted += new
        return terms

    def _read(self, messages: Sequence[list[str]]) -> list[Core]:
        near, terms = self.near, []
        for _, about, *words in [words for words in messages if words[:1] == ["smbsmt"]]:
            near.words = words[::-1]
            if about == "goal":
                self.variables = near.context()
                terms = [near.term()]
            elif about == "typed":
                near.scope = self.variables[: int(near.word())]
                terms = [near.term(), near.term()]
            elif about == "spell":
                name = near.name()
                near.spellings[name] = near.word()
            else:
                near.define(near.name())
        return terms
