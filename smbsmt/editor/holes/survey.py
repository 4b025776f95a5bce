"""Asks Agda what stands at a hole: the goal, the variables, and the value and type of any expression there."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from smbsmt.editor.driver import Response, Session, error_of, info_of, quoted
from smbsmt.editor.holes.algebra import canonical
from smbsmt.editor.holes.setting import Setting
from smbsmt.editor.reflection.core import Core, CoreVariable, DumpReader, Reflected, names_in

MODULE = "SmbsmtGoals"
_ROUNDS = 4  # of describing the names in descriptions
_MOST_DESCRIBED = 200


class Unread(Exception):
    """Something at a hole is outside the language, or Agda would not show it."""


class Typed(NamedTuple):
    """Both are in normal form."""

    value: Core
    type: Core


class Neighbourhood(DumpReader):
    """What is known of the names at all holes that have the same imports and enclosing modules."""

    def __init__(self) -> None:
        super().__init__()
        self.spellings: dict[Reflected, str] = {}  # as Agda prints each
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
        bodies = []
        for variables, _, body in term.head:
            for variable in reversed(variables):
                body = body and Core("lam", variable, (body,))
            bodies += [body] if body else []
        return Core("match", None, (*bodies, *term.parts))


class Site:
    """One hole. `variables` are oldest first, and the last `introduced` are leading hidden binders of the goal.

    `names` has those that are in scope, and `hidden` the name that Agda proposes for others. `lets` has the type of
    each name that `let` binds, as text.
    """

    def __init__(self, session: Session, number: int, setting: Setting, near: Neighbourhood) -> None:
        self.session = session
        self.number = number
        self.setting = setting
        self.near = near
        self.variables: list[CoreVariable] = []
        (self.goal,) = self._ask("Cmd_give WithoutForce", "goal")
        entries = list(info_of(self.command("Cmd_context AsIs", ""))["context"])
        self.names: dict[CoreVariable, str] = {}
        self.hidden: dict[CoreVariable, str] = {}
        self.introduced = 0
        for variable in self.variables:
            if entries and entries[0]["originalName"] == variable.name:
                entry, self.introduced = entries.pop(0), 0
                if entry["inScope"] and variable.name != "_":
                    self.names[variable] = variable.name
                else:
                    self.hidden[variable] = entry["reifiedName"]
            else:
                self.introduced = self.introduced + 1 if variable.hiding != "visible" else 0
        self.lets = {entry["originalName"]: entry["binding"] for entry in entries if entry["inScope"]}
        self.locals = {*self.names.values(), *self.lets, *setting.local_names}

    def value(self, expression: str) -> Typed:
        return Typed(*self._ask("Cmd_infer AsIs", "value", f"({expression})"))

    def named(self, name: str, *, unfolded: bool = True) -> Typed | str:
        """Or Agda's error."""
        key = (name, unfolded, self.setting.declared_before(name), name in self.locals and self.number)
        if key not in self.near.named:
            try:
                self.near.named[key] = Typed(*self._ask("Cmd_infer AsIs", "named" if unfolded else "declared", name))
            except Unread as error:
                self.near.named[key] = str(error)
        return self.near.named[key]

    def command(self, name: str, text: str) -> list[Response]:
        return self.session.ask(f"{name} {self.number} noRange {quoted(text)}")[0]

    def _ask(self, command: str, macro: str, argument: str = "") -> list[Core]:
        """Asks again while the answer has names that were never described."""
        near, wanted = self.near, list[Reflected]()
        for _ in range(_ROUNDS + 1):
            listed = "".join([f'"{one.number}:{one.name}" {MODULE}.and '.replace("\\", "\\\\") for one in wanted])
            responses = self.command(command, f"{MODULE}.{macro} ({listed}{MODULE}.nil) {argument}")
            terms = self._read([one["message"].split() for one in responses if one.get("kind") == "RunningInfo"])
            if not terms:
                failure = error_of(responses) or "Agda cannot show it until other holes are filled"
                raise Unread(" ".join(failure.partition("\n")[2].split()) or failure)
            near.asked.update(wanted)
            roots = [*terms, *[variable.type for variable in self.variables if macro == "goal"]]
            members = [member for one in wanted for member in (*one.constructors, *one.fields)]
            mentioned = dict.fromkeys([*names_in([*roots, *[one.type for one in wanted]]), *members])
            new = [one for one in mentioned if one not in near.asked]
            if not new or len(wanted) > _MOST_DESCRIBED:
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
