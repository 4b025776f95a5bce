"""The names in scope at a point of an Agda file, and how `import` and `open` change them."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import NamedTuple

from smbsmt.language.agda import codes, libraries
from smbsmt.language.agda.meanings import (
    CONNECTIVES,
    CONSTRUCTORS,
    HIDDEN,
    LOGIC,
    UNDECLARED_CODES,
    Exports,
    Fixity,
    Meaning,
    Use,
    foreign,
)
from smbsmt.language.agda.words import (
    OPENING,
    Spellings,
    Word,
    groups,
    is_sort,
    name_parts,
    split_at,
    texts,
    unqualified,
)

IMPORTED = foreign("is in another file")  # in `given_away`, where a module is imported
FIELDS = "field"  # the fields that copatterns give a record r are kept in r.field, which no module can be called
_BINDERS = ("Σ-syntax", "∃-syntax")  # `Σ[` and `∃[` go where these go
_SPELT_TWICE = "is spelt in two ways, and Agda tells them apart"
_UNTRACED = foreign("has other meanings in this project or its libraries, and no import surely gives the usual one")


class Imported(NamedTuple):
    """A module that was read. `may_assume`: it, or one that it imports, may have a postulate about its arguments."""

    exports: Exports
    may_assume: bool


@dataclass
class WholeFile:
    """`load` reads a module of another file, or gives None if there is none to read."""

    name: str
    usual: Exports
    load: Callable[[str], Imported | None]
    rivalled: set[str]  # the words of logic that have another meaning somewhere in the files that were read
    polymorphic: set[str]  # the labels of each El there that may go with several ℂ, as `id` does with each `Set ℓ`
    # The words of each `syntax` there, and of each operator that is neither infix nor prefix, by its place or name.
    notations: dict[tuple[str, int], list[str]]
    spellings: Spellings
    presumed: set[str]  # the modules that were not found, and are known by their names
    trusted: set[str] = field(default_factory=set)  # the words that were given their usual meanings untraced
    missing: set[str] = field(default_factory=set)  # the modules that were not found
    assuming: set[str] = field(default_factory=set)  # the modules of other files that may have postulates
    given_away: list[tuple[Word, Meaning]] = field(default_factory=list)  # what each use gives to one of those
    overloads_numerals: bool = False
    scopes: Iterator[int] = field(default_factory=count)

    def notation_in(self, words: Sequence[Word]) -> str:
        """With `_≤_+_` in scope, `a ≤ b + n` may be that, though each of its words has a meaning alone."""
        spelt = [unqualified(word.text) for word in words]
        for parts in self.notations.values():
            rest = iter(spelt)
            if all(part in rest for part in parts):
                return " … ".join(parts)
        return ""

    def untraced(self, name: str) -> Meaning | None:
        """The meaning of a name that no declaration or import is known to give."""
        return _UNTRACED if name in LOGIC and not self.trusts(name.strip("_")) else self.usual.get(name)

    def trusts(self, word: str) -> bool:
        """Whether a word that was not traced may have its usual meaning."""
        self.trusted.update({word} - self.rivalled)
        return word not in self.rivalled

    def note(self, name: str, meaning: Meaning, *, is_exported: bool) -> None:
        """Remembers a new name, for the places where it may be in scope unseen."""
        # Where a constructor is out of scope, its name in a pattern is a variable.
        if meaning.kind != "pattern" and (meaning[:2] != ("builtin", LOGIC.get(name)) or name in CONSTRUCTORS):
            self.rivalled.update(name_parts(name))
        self.note_operator(name)
        if is_exported:
            self.spellings.export(name)

    def note_operator(self, name: str) -> None:
        parts = name_parts(name)
        if parts and "_" in (name[0], name[-1]) and name not in (f"_{parts[0]}_", f"{parts[0]}_"):
            self.notations[name, 0] = parts


def _certainty(meaning: Meaning) -> int:
    """That a name is kept out of the library shows that it is no guess at the library's."""
    return (0 if meaning.maybe else 2) if meaning.origin == "hidden" else 1 if meaning.maybe else 3


def merged(old: Meaning | None, new: Meaning) -> Meaning:
    """Agda refuses a name that two open modules have. So in a file that checks, one that is surely there counts."""
    for one, other in ((old, new), (new, old)) if old else ():
        # Constructors may share a name. Where that of ℕ is meant, the signature has no reading.
        if one.kind == other.kind == "builtin" and (one.text, other.text) in (("Z", "zero"), ("↑", "suc")):
            return one
    if old is None or _certainty(old) != _certainty(new):
        return new if old is None or _certainty(new) > _certainty(old) else old
    if old[:3] == new[:3] and (old.maybe or len({old.fixity, new.fixity} - {None}) < 2):
        return new._replace(guessed=old.guessed | new.guessed) if new.maybe else new
    if old.maybe or old.origin == new.origin == "elsewhere":
        return old if old.kind == "foreign" else new
    for one, other in ((old, new), (new, old)):
        if other.origin == "elsewhere":
            return one._replace(contested=True)
    return foreign("has two meanings here")


class Directives(NamedTuple):
    """What follows a module's name in `open` or `import`. In the lists, a module's name ends in a dot."""

    arguments: list[list[Word]]
    alias: str | None
    using: list[str] | None
    hiding: list[str]
    renaming: dict[str, list[str]]  # what follows `to`: perhaps a fixity, then the new name
    public: bool

    @classmethod
    def read(cls, words: Sequence[Word], *, imports: bool) -> Directives:
        """`as` is a name like any other, but as the last but one before the lists of an import."""
        arguments, alias, public = list[list[Word]](), None, False
        lists: dict[str, list[list[str]]] = {}
        rest = iter(groups(words))
        for group in rest:
            if group[0].text in ("using", "hiding", "renaming"):
                entries = [entry.split() for entry in " ".join(texts(next(rest, group)[1:-1])).split(";")]
                entries = [[f"{one[1]}.", *one[2:]] if one[0:1] == ["module"] and one[1:] else one for one in entries]
                lists.setdefault(group[0].text, []).extend(filter(None, entries))
            elif group[0].text == "public":
                public = True
            else:
                arguments.append(group)
        if imports and len(arguments) > 1 and arguments[-2][0].text == "as":
            arguments, alias = arguments[:-2], arguments[-1][0].text
        using = [entry[0] for entry in lists["using"]] if "using" in lists else None
        renaming = {entry[0]: entry[2:] for entry in lists.get("renaming", []) if len(entry) > 2}
        return cls(arguments, alias, using, [entry[0] for entry in lists.get("hiding", [])], renaming, public)

    def inner_name(self, module: str, member: str, exports: Exports) -> str | None:
        """What a module inside is called afterwards. That of a data or record type goes with the type's name."""
        spellings = [f"{module}."] * (not member.startswith(f"{FIELDS}.")) + [module] * (module in exports)
        if renamed := [self.renaming[one][-1] for one in spellings if one in self.renaming]:
            return renamed[0]
        is_kept = self.using is None or any(one in self.using for one in spellings)
        return module if is_kept and not any(one in self.hiding for one in spellings) else None


class NameTable:
    """The names in scope in one module or block."""

    def __init__(self, file: WholeFile, outer: NameTable | None = None) -> None:
        self.file: WholeFile = file
        self.visible: ChainMap[str, Meaning] = outer.visible.new_child() if outer else ChainMap()
        self.modules: ChainMap[str, Exports] = outer.modules.new_child() if outer else ChainMap()
        self.exports: Exports = {}
        self.fixities: dict[str, Fixity] = {}  # of the names that this block declares
        self.own_codes: set[str] = set()  # the labels that were made here
        self.has_own_trees = False
        self._number = next(file.scopes)

    def inner(self) -> NameTable:
        return NameTable(self.file, self)

    @property
    def vocabulary(self) -> Exports:
        return {name: meaning for name, meaning in self.file.usual.items() if meaning.origin == "vocabulary"}

    @property
    def codes(self) -> str:
        """The label of the El in sight."""
        family = self.builtin("El")
        return family.codes if family else UNDECLARED_CODES

    def codes_of(self, uses: Iterable[Use]) -> str:
        """For names that have no label. The sizes of a vocabulary are over the El in sight only if its limit is."""
        limits = [one.codes for one in self.builtins("Lim") if one.origin == "vocabulary"]
        is_listed = any(use.meaning.origin == "vocabulary" for use in uses)
        return UNDECLARED_CODES if is_listed and self.codes not in limits else self.codes

    def new_codes(self, text: str) -> str:
        """The same text may mean something else in another scope."""
        self.own_codes.add(label := f"{self.file.name} {self._number}: {text}")
        return label

    def declare(self, name: str, meaning: Meaning, *, private: bool = False) -> None:
        self.visible[name] = meaning
        self.file.note(name, meaning, is_exported=not private)
        if not private:
            self.exports[name] = meaning

    def define(self, name: str, meaning: Meaning, *, private: bool = False) -> None:
        """Declares a name that is made here. A new name for an operator does not have the fixity of the old."""
        if meaning.kind == "builtin" and ("_" in name or meaning.text in CONNECTIVES):
            meaning = meaning._replace(fixity=self.fixities.get(name, Fixity()))
        elif meaning.kind == "builtin" and meaning.text in CONSTRUCTORS:
            meaning = meaning._replace(role="function")
        self.declare(name, meaning, private=private)

    def declare_module(self, name: str, exports: Exports, *, private: bool = False) -> None:
        """What is in a module called `_` is in scope at once."""
        if name == "_":
            for member, meaning in exports.items():
                self._open(member, meaning, public=not private)
            return
        self.modules[name] = exports
        self.file.spellings.export(name * (not private))
        self.exports |= {} if private else {f"{name}.{member}": meaning for member, meaning in exports.items()}

    def _open(self, name: str, meaning: Meaning, *, public: bool) -> None:
        self.visible[name] = merged(self.visible.get(name), meaning)
        if public and meaning.origin != "hidden":
            self.exports[name] = merged(self.exports.get(name), meaning)

    def forget(self, why: str) -> None:
        """From here on, no name or module from further out can be read."""
        self.visible.update(_unread({**self.file.usual, **self.visible}, why))
        self.modules.update({name: _unread(exports, why) for name, exports in self.modules.items()})

    def lookup(self, name: str) -> Meaning | None:
        found = self._lookup(name)
        return found.unread(_SPELT_TWICE) if found and self.file.spellings.is_doubtful(name) else found

    def _lookup(self, name: str) -> Meaning | None:
        if name in self.visible:
            return self.visible[name]
        qualifier, _, last = name.rpartition(".")
        # A constructor may be named through its type, as in Brouwer.Tree.Z.
        for module in (qualifier, qualifier.removesuffix(".Tree" * (last in CONSTRUCTORS))) if qualifier else ():
            if meaning := (self.module(module) or {}).get(last):
                return meaning
        return self.file.untraced(name)

    def builtins(self, text: str) -> list[Meaning]:
        """All that is here or further out, and surely is that builtin."""
        found = [one for table in self.visible.maps for one in table.values() if one.text == text]
        return [one for one in found if one.kind == "builtin" and not one.maybe]

    def builtin(self, text: str) -> Meaning | None:
        return next(iter(self.builtins(text)), None)

    def module(self, name: str) -> Exports | None:
        found = self._module(name)
        return (
            _unread(found, f"is from {name}, whose name {_SPELT_TWICE}")
            if found and self.file.spellings.is_doubtful(name)
            else found
        )

    def _module(self, name: str) -> Exports | None:
        if name in self.modules:
            return self.modules[name]
        parts = name.split(".")
        for cut in range(len(parts) - 1, 0, -1):
            if (outer := ".".join(parts[:cut])) in self.modules:
                return _inside(self.modules[outer], ".".join(parts[cut:])) or None
        # A module that was not read may have one of any name inside it.
        if (found := _inside(self.visible, name)) or self.file.assuming:
            return found or None
        known = libraries.known_module(name)
        self.file.presumed.update([name] * (known is not None and not libraries.is_standard(name)))
        return known

    def bring(self, name: str, words: Sequence[Word], *, imports: bool, opens: bool, alias: str | None = None) -> None:
        """`import name …`, `open name …`, or both. To Agda, `public` counts even in a `private` block."""
        directives, file = Directives.read(words, imports=imports), self.file
        directives = directives._replace(alias=alias or directives.alias)
        whole = self._imported(name, directives.alias) if imports else self.module(name)
        is_unread = whole is None or any(one.maybe and one.origin == "file" for one in whole.values())
        if directives.arguments and is_unread:
            file.rivalled.update(libraries.ALGEBRAIC)
        if whole is None and self.assuming_module(name) in file.missing:
            whole = libraries.missing_module(name, None, file.usual)
        elif whole is None:
            file.assuming |= {name} if file.assuming else set()
            whole = libraries.inner_module(name, self._fields(directives.arguments), is_of_missing=bool(file.missing))
        if self.assuming_module(name):
            file.assuming |= {directives.alias or name}
            given = [(word.at, self.lookup(word.text)) for argument in directives.arguments for word in argument]
            file.given_away += [(Word(name, at), meaning) for at, meaning in given if meaning]
        exports = self._applied(name, whole, directives.arguments)
        selected = self._selected(name, exports, directives)
        if imports or directives.alias:
            # Without `as`, the name stays that of the module before it is applied.
            named = selected if not opens else exports if directives.alias else whole
            # Two imports may go by one name.
            earlier = self.modules.get(directives.alias or name, {}) if imports else {}
            self.modules[directives.alias or name] = earlier | {
                member: merged(earlier.get(member), one) for member, one in named.items()
            }
        for member, meaning in (selected if opens else _kept_out(exports, exports)).items():
            meaning = meaning.recoded(codes.passed_on) if directives.public else meaning
            self._open(member, meaning, public=directives.public)

    def assuming_module(self, name: str) -> str | None:
        """The module that may have postulates, of those that a qualified name goes through."""
        parts = name.split(".")
        prefixes = [".".join(parts[:cut]) for cut in range(len(parts), 0, -1)]
        return next((prefix for prefix in prefixes if prefix in self.file.assuming), None)

    def _imported(self, name: str, alias: str | None) -> Exports:
        file = self.file
        if found := file.load(name):
            if found.may_assume:
                file.assuming |= {name, *[member.rpartition(".")[0] for member in found.exports]} - {""}
            return _absent(file.usual) | found.exports
        file.rivalled.update(libraries.AMBIGUOUS if libraries.is_standard(name) else ())
        is_own_size = name == "Size" and name in self.vocabulary
        if not is_own_size and (known := libraries.known_module(name)) is not None:
            return _absent(self.vocabulary) | known
        file.assuming.add(name)
        file.missing |= {name, alias or name}
        return libraries.missing_module(name, alias, file.usual)

    def _fields(self, arguments: list[list[Word]]) -> Exports | None:
        """Those of the record in `open Poset record`, where they are known."""
        record = " ".join([word.text for argument in arguments for word in argument])
        if unqualified(record) == "TreeSemiLat" and self.lookup(record) is None:
            return libraries.lattice_of_trees()
        # A parameter may hide a record of its name.
        for names, modules in zip(self.visible.maps, self.modules.maps, strict=True):
            if record in names:
                return modules.get(f"{record}.{FIELDS}") or _inside(names, f"{record}.{FIELDS}")
        return self.module(f"{record}.{FIELDS}")

    def _applied(self, module: str, exports: Exports, arguments: list[list[Word]]) -> Exports:
        if not arguments:
            return exports
        explicit = [texts(argument) for argument in arguments if argument[0].text not in ("{", "⦃")]
        meanings = [one for meaning in exports.values() for one in (meaning, *[use.meaning for use in meaning.behind])]
        positions = {codes.awaited(one.codes) for one in meanings if one.text != "ℂ"}
        # Agda may fill in a part of one argument from any other, so only the library's are known by their text.
        text = " ".join([one for argument in explicit[:4] for one in argument])
        is_known = not libraries.LIBRARY.keys().isdisjoint(module.split(".")) and len(explicit) == len(arguments)
        is_known &= "_" not in text.replace("λ _ →", "").split()
        place = text if is_known else str(next(self.file.scopes))
        given = {at: self._codes(explicit, at, place, is_family=at in positions) for at in range(len(explicit))}
        spelt = " ".join([word.text for argument in arguments for word in argument])
        is_counted = all(len(argument) > 1 or self._stands_alone(argument[0]) for argument in explicit)
        if not is_counted:
            given = dict.fromkeys(given, self.new_codes(spelt))
        return {
            member: meaning.recoded(
                lambda label: codes.applied(label, given, len(explicit), spelt, self.new_codes)
            )._replace(awaits=max(0, meaning.awaits - len(explicit) * is_counted))
            for member, meaning in exports.items()
        }

    def _stands_alone(self, text: str) -> bool:
        """Whether a word is a whole argument, and does not start one of several words, as in `⟦ t ⟧`."""
        last = unqualified(text)
        opening = {unqualified(name).partition("_")[0] for name in self.visible if "_" in name[1:-1]}
        if last in opening or any(last == parts[0] for parts in self.file.notations.values()):
            return False
        is_plain = (last[0].isalnum() or last in ("_", "⊤")) and last != "record" and last not in self.file.rivalled
        return is_plain or self.lookup(text) is not None

    def _codes(self, arguments: list[list[str]], at: int, place: str, *, is_family: bool) -> str:
        """The label of an argument. What is given as El, and before that as ℂ, is those from now on."""
        own = self.lookup(arguments[at][0])
        if codes.is_identity(arguments[at]) and (own is None or own.origin == "elsewhere"):
            self.file.polymorphic |= {codes.TYPES} if arguments[:at][-1:] != [["Set"]] else set()
            return codes.TYPES
        spelt = [[text for text in argument if text not in (*OPENING, ")")] for argument in arguments]
        if is_family and at and len(spelt[at]) == len(spelt[at - 1]) == 1 and not self.builtin("El"):
            self._take_as(spelt[at - 1][0], "ℂ", ())
            self._take_as(spelt[at][0], "El", self.as_domain(spelt[at - 1][0]))
        meaning = self.lookup(spelt[at][0]) if len(spelt[at]) == 1 else None
        # Another module than the library may fix the level of El by any of its arguments.
        is_open = meaning and place.isdecimal() and any(use.meaning.has_levels for use in meaning.behind)
        if is_open or not (meaning and meaning.codes and codes.is_settled(meaning.codes)):
            return self.new_codes(f"{at} of {place}")
        domains = codes.labels(meaning.behind) & codes.labels(self.as_domain(" ".join(spelt[at - 1])))
        self.file.polymorphic |= {meaning.codes} if is_family and not domains else set()
        return meaning.codes

    def as_domain(self, name: str) -> tuple[Use, ...]:
        """What is `behind` an El whose codes are of that type."""
        meaning = self.lookup(name)
        return (Use(name, meaning),) if meaning and meaning[:2] == ("builtin", "ℂ") else ()

    def _take_as(self, name: str, builtin: str, behind: tuple[Use, ...]) -> None:
        old = self.lookup(name)
        if old and old.kind == "abstract" and not self.builtin(builtin):
            self.visible[name] = Meaning("builtin", builtin, codes=old.codes, behind=behind)

    def _selected(self, module: str, exports: Exports, directives: Directives) -> Exports:
        def member(name: str) -> Meaning:
            found = exports.get(name)
            if found and self.file.spellings.is_doubtful(name):
                return found.unread(_SPELT_TWICE)
            if found and found.origin != "hidden":
                return found._replace(maybe=False)
            usual = self.file.untraced(name)
            if usual and usual.kind == "builtin" and not usual.is_about_sizes and usual.origin != "vocabulary":
                return usual
            return Meaning("foreign", f"is from {module}, where it cannot be read", origin="elsewhere")

        _, _, using, hiding, renaming, public = directives
        doubtful = filter(self.file.spellings.is_doubtful, [*(using or ()), *hiding, *renaming])
        if any(name.endswith(".") for name in doubtful):
            exports = _unread(exports, f"is from {module}, where a module {_SPELT_TWICE}")
        selected = _kept_out(exports, exports if using is not None else ())
        selected |= {name: one for name, one in exports.items() if using is None and "." not in name}
        for name in (*hiding, *renaming, *[f"{one[0]}[" for one in hiding if one in _BINDERS]):
            if (old := selected.pop(name, None)) and old.is_about_sizes:
                selected[name] = HIDDEN
        for name, meaning in exports.items():
            inner, _, rest = name.partition(".")
            if rest and (called := directives.inner_name(inner, rest, exports)):
                selected[f"{called}.{rest}"] = meaning
        selected |= {name: member(name) for name in using or () if not name.endswith(".")}
        selected |= {f"{name[0]}[": member(f"{name[0]}[") for name in using or () if name in _BINDERS}
        for old_name, (*fixity, new) in renaming.items():
            is_set = old_name not in exports and all(is_sort(one) and one[0] != "P" for one in (old_name, new))
            if not old_name.endswith(".") and not is_set:
                meaning = member(old_name)
                # Under a new name, it must not pass for what the standard library has by that name.
                meaning = meaning._replace(origin="file") if meaning.kind == "foreign" else meaning
                selected[new] = meaning._replace(fixity=Fixity.read(*fixity)) if len(fixity) == 2 else meaning
                self.file.note(new, meaning, is_exported=public)
                if fixity and (meaning.text in ("Σ", "∃") or old_name.endswith("-syntax")):  # its notation moves too
                    self.file.notations |= {(sign, 0): [sign] for sign in ("Σ[", "∃[")}
        return selected

    def alias_module(self, name: str, header: Sequence[Word], *, opens: bool, private: bool) -> None:
        """`module name = Other …`, which `open` may precede."""
        before, after = split_at(header, "=")
        if not after or (name == "_" and not opens):
            return
        # Its own parameters may stand for anything in the arguments.
        scope = self.inner() if before else self
        scope.bring(after[0].text, after[1:], imports=False, opens=opens, alias=name)
        exports = scope.modules.maps[0].pop(name, {})
        if before:
            exports = _unread(exports, why := "depends on the parameters of its module")
            for member, meaning in _unread(scope.visible.maps[0], why).items():
                self._open(member, meaning, public=member in scope.exports)
        self.declare_module(name, exports, private=private)


def _unread(exports: Mapping[str, Meaning], why: str) -> Exports:
    return {name: one if one.kind == "foreign" else one.unread(why) for name, one in exports.items()}


def _absent(usual: Exports) -> Exports:
    """With a module in sight that could have them, these names of sizes are traced or else not read."""
    absent = HIDDEN._replace(text="is not in scope, as far as the imports could be read", maybe=True)
    return {name: absent for name, one in usual.items() if one.is_about_sizes}


def _kept_out(exports: Exports, names: Iterable[str]) -> Exports:
    """Where the library's name is not opened, the bare name is something else."""
    return {
        name: HIDDEN._replace(maybe=one.maybe, guessed=one.guessed)
        for name in names
        if (one := exports[name]).is_about_sizes and "." not in name
    }


def _inside(exports: Mapping[str, Meaning], module: str) -> Exports:
    prefix = f"{module}."
    return {name.removeprefix(prefix): meaning for name, meaning in exports.items() if name.startswith(prefix)}
