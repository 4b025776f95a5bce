"""What a name means at a point of an Agda file: the paper's library, the standard library, and `open`."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from smbsmt.language.agda.words import Word, groups, split_at, texts, unqualified
from smbsmt.language.parser import Syntax
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.terms.operators import OPERATORS
from smbsmt.terms.statement import THEORIES, Theory


class Fixity(NamedTuple):
    keyword: str = "infix"
    level: float = 20

    @classmethod
    def read(cls, keyword: str, level: str) -> Fixity:
        return cls(keyword, float(level)) if re.fullmatch(r"-?[0-9]{1,5}(\.[0-9]+)?", level) else cls()


class Meaning(NamedTuple):
    """kind        text
    builtin        its name in the statement language
    bound          the variable's name in the statement; so too for the next three
    symbol         a module parameter or a postulate
    variable       from a `variable` block, with its `type`
    pattern        a variable of the clause that a `where` belongs to, or a parameter with no type
    definition     its key among the definitions
    foreign        why it cannot be read, as the rest of a sentence that starts with the name
    abstract       the same, of a type or a family of types that is a parameter or a postulate
    """

    kind: Literal["builtin", "bound", "symbol", "variable", "pattern", "definition", "foreign", "abstract"]
    text: str
    theory: Theory | None = None
    type: Syntax | None = None
    origin: Literal["file", "library", "elsewhere", "hidden", "assumed", "vocabulary"] = "file"
    contested: bool = False  # another open module has the name too
    fixed_codes: bool = False  # it is from the library at a particular ℂ and El
    inhabited: bool = False  # it is a data type with a constant constructor
    is_type: bool = False  # it is a variable of type `Set`, and is read as a code
    fixity: Fixity | None = None  # of an operator, where it is known


Exports = dict[str, Meaning]  # a module inside has its members under dotted names

ORDERS = ("≤", "<", "≥", ">", "≈")
LOGIC = {name: name.strip("_") for name in "⊥ ¬_ _×_ _⊎_ _≡_ Σ ∃ ℕ zero suc Acc WellFounded Level".split()}
LOGIC |= {"Nat": "ℕ", "Iso.fun": "iso", "Iso.inv": "iso", "_↔_": "↔", "_⇔_": "↔", "Σ[": "Σ[", "∃[": "Σ["}
CONNECTIVES = {"↔": 0, "⊎": 1, "×": 2, "Σ[": 2, "¬": 3}  # how tightly each binds, where no fixity says otherwise
UNIVERSE = {name: name for name in ("ℂ", "El", "Cℕ", "CℕIso")}
SIZES = {name: name.strip("_") for name in "SMBTree ↑ max Lim ⋁ ℕLim".split()}
SIZES |= {name.replace("+", "_+_"): name for name, one in OPERATORS.items() if one.sorts.endswith("SMBTree")}
SIZES |= {f"_{sign}_": sign for sign in ORDERS} | {"Tree": "SMBTree", "_∨_": "max", "_⊔_": "max"}
ONLY_IN: dict[str, Theory] = {"SMBTree": "smb"}
ONLY_IN |= {name: theory for theory in THEORIES for name, one in OPERATORS.items() if one.theory == theory}

LIBRARY: dict[str, tuple[Theory, str]] = {
    "SMBTree": ("smb", "SMBTree Z ↑ Lim _≤_ _<_ max ℕLim max'"),
    "SMB": ("smb", "SMBTree Z ↑ Lim _≤_ _<_ max"),
    "TreeAlgebra": ("smb", "⋁"),
    "Brouwer": ("brouwer", "Tree Z ↑ Lim _≤_ _<_ ℕLim"),
    "LimMax": ("brouwer", "limMax"),
    "IndMax": ("brouwer", "indMax"),
    "InfinityMax": ("brouwer", "nindMax indMax∞"),
}
_STANDARD = ("Agda", "Algebra", "Axiom", "Codata", "Cubical", "Data", "Function", "Induction", "Level", "Relation")
# The fixities of the standard library, by module. `Forms` is in SMB.agda.
_FIXITIES = {
    "Data.Sum": {"_⊎_": 1},
    "Data.Product": {"_×_": 2, "Σ[": 2, "∃[": 2},
    "Relation.Nullary": {"¬_": 3},
    "Function": {"_⇔_": 3},
    "Forms": {"_⊎_": 1, "_×_": 2, "Σ[": 2, "¬_": 3},
}
_ORDERED = "_≤_ _<_ _≥_ _>_"
# Modules that give our names other meanings, by a part of their own name.
_RIVALS = dict.fromkeys(["Nat", "Integer", "Rational", "Fin", "Order"], f"{_ORDERED} _⊔_ _+_ fromℕ")
_RIVALS |= dict.fromkeys(["Char", "String", "Float", "Word"], f"{_ORDERED} _≈_")
_RIVALS |= {"Bool": "_≤_ _<_ _∨_", "Level": "_⊔_", "Primitive": "_⊔_", "Size": "↑ Size", "Extrema": "max"}
_FIELDS = "_≤_ _≈_ _∨_"
_STRUCTURES = ("order", "poset", "setoid", "lattice", "monoid", "group", "ring", "magma", "algebra")
_TYPES_AS_CODES = re.compile(r"(Set\S*|\( Set \S+ \)) (id|\( [λ\\] (\S+) (→|->) \3 \))")
IMPORTED = Meaning("foreign", "is in another file")  # in `given_away`, where a module is imported
_HIDDEN = Meaning("foreign", "is not the one for trees, which this file hides or does not open", origin="hidden")


def foreign(why: str) -> Meaning:
    return Meaning("foreign", why)


def usual_meanings(vocabulary: Vocabulary | None, theory: Theory) -> Exports:
    """Those of names which nothing in sight declares. What the user has a name for loses ours."""
    usual = {name: Meaning("builtin", text, ONLY_IN.get(name), origin="assumed") for name, text in SIZES.items()}
    usual |= {name: Meaning("builtin", text, origin="library") for name, text in (LOGIC | UNIVERSE).items()}
    own = {
        theirs: Meaning("builtin", usual[ours].text, theory if ours in SIZES else None, origin="vocabulary")
        for theirs, ours in (vocabulary.operations if vocabulary else {}).items()
    }
    replaced = {meaning.text for name, meaning in own.items() if name.strip("_") != meaning.text}
    replaced |= set(ORDERS) if "≤" in replaced else set()
    return {name: meaning for name, meaning in usual.items() if meaning.text not in replaced} | own


def _from_library(theory: Theory, names: str) -> Exports:
    return {name: Meaning("builtin", SIZES[name], theory, origin="library") for name in names.split()}


def _connectives(module: str) -> Exports:
    levels = _FIXITIES.get(re.sub(r"\.(Base|Bundles|Negation)$", "", module), {})
    return {
        name: Meaning("builtin", LOGIC[name], origin="library", fixity=Fixity("infixr", level))
        for name, level in levels.items()
    }


def _from_elsewhere(module: str, names: str) -> Exports:
    return {
        name: Meaning("foreign", f"is from {module}, and not about trees", origin="elsewhere") for name in names.split()
    }


def _merged(old: Meaning | None, new: Meaning) -> Meaning:
    """Agda refuses a name that two open modules have, so a file that checks never depends on this choice."""
    if old is None or old.origin == "hidden" or old[:3] == new[:3]:
        return new if old is None or new.origin != "hidden" else old
    if new.origin == "hidden" or old.origin == new.origin == "elsewhere":
        return old
    for one, other in ((old, new), (new, old)):
        if other.origin == "elsewhere":
            return one._replace(contested=True)
    return foreign("has two meanings here")


class Directives(NamedTuple):
    """What follows a module's name in `open` or `import`."""

    arguments: list[list[Word]]
    alias: str | None
    using: list[str] | None
    hiding: list[str]
    renaming: dict[str, list[str]]  # what follows `to`: perhaps a fixity, then the new name
    public: bool

    @classmethod
    def read(cls, words: Sequence[Word]) -> Directives:
        arguments, alias, public = [], None, False
        lists: dict[str, list[str]] = {}
        rest = iter(groups(words))
        for group in rest:
            if group[0].text == "as":
                alias = next(rest, group)[0].text
            elif group[0].text in ("using", "hiding", "renaming"):
                lists.setdefault(group[0].text, []).extend([*texts(next(rest, group)[1:-1]), ";"])
            elif group[0].text == "public":
                public = True
            elif group[0].text != "{":
                arguments.append(group)
        entries = [entry.split() for entry in " ".join(lists.get("renaming", [])).split(" ;")]
        renaming = {entry[0]: entry[2:] for entry in entries if len(entry) > 2 and entry[0] != "module"}
        return cls(arguments, alias, lists.get("using"), lists.get("hiding", []), renaming, public)


class NameTable:
    """The names in scope in one module or block."""

    def __init__(self, outer: NameTable | None = None, usual: Exports | None = None) -> None:
        self.usual: Exports = outer.usual if outer else usual or {}
        self.visible: ChainMap[str, Meaning] = outer.visible.new_child() if outer else ChainMap()
        self.modules: ChainMap[str, Exports] = outer.modules.new_child() if outer else ChainMap()
        self.exports: Exports = {}
        self.fixities: dict[str, Fixity] = {}  # of the names that this block declares
        self.opens_library: bool = bool(outer and outer.opens_library)
        self.opens_unknown: bool = bool(outer and outer.opens_unknown)
        self.overloads_numerals: bool = bool(outer and outer.overloads_numerals)
        # Shared by the whole file: the modules of other files that are not known, and what each use gives to one.
        self.unknown: set[str] = outer.unknown if outer else set()
        self.given_away: list[tuple[Word, Meaning]] = outer.given_away if outer else []

    @property
    def vocabulary(self) -> Exports:
        return {name: meaning for name, meaning in self.usual.items() if meaning.origin == "vocabulary"}

    def declare(self, name: str, meaning: Meaning, *, private: bool = False) -> None:
        self.visible[name] = meaning
        if not private:
            self.exports[name] = meaning

    def define(self, name: str, meaning: Meaning, *, private: bool = False) -> None:
        """Declares a name that is made here. A new name for an operator does not have the fixity of the old."""
        if meaning.kind == "builtin" and "_" in name:
            meaning = meaning._replace(fixity=self.fixities.get(name, Fixity()))
        self.declare(name, meaning, private=private)

    def declare_module(self, name: str, exports: Exports) -> None:
        self.modules[name] = exports
        self.exports |= {f"{name}.{member}": meaning for member, meaning in exports.items()}

    def lookup(self, name: str) -> Meaning | None:
        if name in self.visible:
            return self.visible[name]
        qualifier, _, last = name.rpartition(".")
        if not qualifier or name in self.usual:
            return self.usual.get(name)
        if last in ("zero", "suc") and unqualified(qualifier) in ("ℕ", "Nat"):
            return self.usual.get(last)
        # A constructor may be named through its type, as in Brouwer.Tree.Z.
        for module in (qualifier, qualifier.removesuffix(".Tree")):
            if meaning := (self.module(module) or {}).get(last):
                return meaning
        return None

    def has(self, builtin: str) -> bool:
        """Whether something here or further out is that builtin already, so that nothing else can be."""
        return any(one[:2] == ("builtin", builtin) for table in self.visible.maps for one in table.values())

    def module(self, name: str) -> Exports | None:
        if name in self.modules:
            return self.modules[name]
        first, _, rest = name.partition(".")
        if first in self.modules:
            return _inside(self.modules[first], rest) or None
        return _inside(self.visible, name) or _known_module(name)

    def bring(self, name: str, words: Sequence[Word], *, imports: bool, opens: bool, private: bool) -> None:
        """`import name …`, `open name …`, or both."""
        directives = Directives.read(words)
        is_own_size = name == "Size" and "Size" in self.vocabulary
        exports = self.module(name) if not imports else None if is_own_size else _known_module(name)
        if exports is None and not imports and name.lower().endswith(_STRUCTURES):
            exports = _from_elsewhere(name, _FIELDS) | self._fields(directives.arguments)
        if (exports is None and name.split(".")[0] not in _STANDARD) or name in self.unknown:
            self.unknown |= {name, directives.alias or name}
            given = [(word.at, self.lookup(word.text)) for argument in directives.arguments for word in argument]
            self.given_away += [(Word(name, at), meaning) for at, meaning in given if meaning]
            if imports and self.vocabulary:
                exports = self._perhaps_from(name, directives.alias)
        exports = self._applied(exports, directives.arguments)
        if imports or directives.alias:
            selected = exports if opens or exports is None else self._selected(name, exports, directives)
            self.modules[directives.alias or name] = selected or {}
        if not opens:
            # The library's names are then qualified, so a bare one is something else.
            self.visible.update(
                {
                    member: _HIDDEN
                    for member, one in (exports or {}).items()
                    if one.theory and member not in self.visible
                }
            )
            return
        self.opens_library |= any(
            meaning.origin == "library" and meaning.theory for meaning in (exports or {}).values()
        )
        self.opens_unknown |= exports is None or name in self.unknown or name.startswith("Cubical.")
        for member, meaning in self._selected(name, exports, directives).items():
            shared = directives.public and not private and meaning.origin != "hidden"
            self.declare(member, _merged(self.visible.get(member), meaning), private=not shared)

    def _perhaps_from(self, module: str, alias: str | None) -> Exports:
        """Any module that is not known may be the user's library, unless the vocabulary says which is."""
        qualified = [(*name.rpartition(".")[::2], meaning) for name, meaning in self.vocabulary.items()]
        return {
            name: meaning
            for qualifier, name, meaning in qualified
            if qualifier in ("", alias) or f".{module}".endswith(f".{qualifier}")
        }

    def _fields(self, arguments: list[list[Word]]) -> Exports:
        """Those of the record in `open Poset record`, where they are known."""
        record = arguments[0][0].text if len(arguments) == 1 else ""
        if unqualified(record) == "TreeSemiLat" and self.lookup(record) is None:
            return _from_library("smb", _FIELDS)
        return self.module(f"{record}.fields") or {}

    def _applied(self, exports: Exports | None, arguments: list[list[Word]]) -> Exports | None:
        """The library at the file's own ℂ and El, whatever it calls them, or else at particular codes."""
        if exports is None or len(arguments) < 2 or not any(one.text in ("Lim", "⋁") for one in exports.values()):
            return exports
        given = [" ".join(texts(argument)) for argument in arguments[:2]]
        if _TYPES_AS_CODES.fullmatch(" ".join(given)):
            return exports
        if any(one.origin == "vocabulary" for one in exports.values()):
            return exports  # its parameters may be anything; `given_away` has them
        found = [self.lookup(text) for text in given]
        pairs = zip(found, UNIVERSE, strict=False)
        if all(one and (one.text == own or (one.kind == "abstract" and not self.has(own))) for one, own in pairs):
            for text, one, own in zip(given, found, UNIVERSE, strict=False):
                self.visible[text] = one if one and one.text == own else Meaning("builtin", own)
            return exports
        return {member: one._replace(fixed_codes=one.text in ("Lim", "⋁")) for member, one in exports.items()}

    def _selected(self, module: str, exports: Exports | None, directives: Directives) -> Exports:
        def member(name: str) -> Meaning:
            usual = self.usual.get(name)
            if exports and name in exports:
                return exports[name]
            # Where the library is not in sight, an unknown module may be the library under another name.
            is_standard = module.split(".")[0] in _STANDARD
            is_about_sizes = name in SIZES or name in self.vocabulary
            if usual and not (is_about_sizes and (is_standard or (self.opens_library and exports is None))):
                return usual
            return Meaning("foreign", f"is from {module}, where it cannot be read", origin="elsewhere")

        _, _, using, hiding, renaming, _ = directives
        selected = {}
        for name, meaning in (exports or {}).items():
            if name not in hiding and name not in renaming and using is None:
                selected[name] = meaning
            elif meaning.theory:
                selected[name] = _HIDDEN
        selected |= {name: member(name) for name in using or () if name not in (";", "module")}
        selected |= {f"{name[0]}[": member(f"{name[0]}[") for name in using or () if name in ("Σ-syntax", "∃-syntax")}
        for old, (*fixity, new) in renaming.items():
            selected[new] = member(old)._replace(fixity=Fixity.read(*fixity)) if len(fixity) == 2 else member(old)
        return selected

    def alias_module(self, name: str, header: Sequence[Word], *, opens: bool, private: bool) -> None:
        """`module name = Other …`, which `open` may precede."""
        before, after = split_at(header, "=")
        if after:
            self.bring(
                after[0].text, [*after[1:], Word("as", 0), Word(name, 0)], imports=False, opens=opens, private=private
            )
            self.declare_module(name, {} if before else self.modules.get(name, {}))


def _inside(exports: Mapping[str, Meaning], module: str) -> Exports:
    prefix = f"{module}."
    return {name.removeprefix(prefix): meaning for name, meaning in exports.items() if name.startswith(prefix)}


def _known_module(name: str) -> Exports | None:
    parts = name.split(".")
    if parts[-1] in LIBRARY and parts[0] not in _STANDARD:
        forms = _from_library("smb", "_≈_ _+_ fromℕ if0 ℕLim ω") | _connectives("Forms") if parts[-1] == "SMB" else {}
        return _from_library(*LIBRARY[parts[-1]]) | {f"Forms.{member}": one for member, one in forms.items()}
    if parts[0] not in _STANDARD and name not in ("Size", "Iso"):
        return None
    main = parts[-2] if parts[-1] == "Base" else parts[-1]
    is_builtin = parts[:2] == ["Agda", "Builtin"] and main != "Size"
    exports = _from_elsewhere(name, "_<_" * (main == "Nat") if is_builtin else _RIVALS.get(main, ""))
    if main == "Nat":
        exports["_+_"] = Meaning("builtin", "+ℕ", origin="elsewhere")
    if parts[0] == "Function":
        exports["_↔_"] = Meaning("foreign", f"is a bijection in {name}; `if and only if` is ⇔", origin="elsewhere")
    return exports | _connectives(name)
