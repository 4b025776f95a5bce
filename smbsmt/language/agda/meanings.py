"""What a name of an Agda file can mean, and which names the statement language has a meaning for."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from math import log
from typing import Literal, NamedTuple

from smbsmt.language.parser import Syntax, chain, spine
from smbsmt.language.source import Source
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.terms.operators import OPERATORS
from smbsmt.terms.statement import THEORIES, Theory

_HIGH_LEVEL = 1e5


class Fixity(NamedTuple):
    keyword: str = "infix"
    level: float = 20

    @classmethod
    def read(cls, keyword: str, level: str) -> Fixity:
        """Very high levels are drawn together, in their order, to stay below those that sizes are given."""
        with suppress(ValueError):
            value = int(level, 0) if level.lstrip("-").startswith(("0x", "0b")) else float(level)
            size = abs(value) if abs(value) < _HIGH_LEVEL else _HIGH_LEVEL + min(log(abs(value)), _HIGH_LEVEL)
            return cls(keyword, -size if value < 0 else size)
        return cls()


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
    # What else the name is known to be. A `premise` is a variable whose type may be empty.
    # One that is `hiding` may unfold to a function type with a hidden argument.
    role: Literal["", "constructor", "function", "variable", "premise", "import", "hiding"] = ""
    contested: bool = False  # another open module has the name too
    codes: str = ""  # which ℂ and El it is about, where that is known: see `codes.py`
    guessed: frozenset[str] = frozenset()  # the modules that it may be from, which were not read
    maybe: bool = False  # the module may not have the name at all
    inhabited: bool = False  # it is a data type with a constant constructor
    is_type: bool = False  # it is a variable of type `Set`, and is read as a code
    has_levels: bool = False  # it is a ℂ that takes an argument
    # Of a pattern variable: that it has no hidden argument, or even that it is a family of sizes if it is a function.
    shown: Literal["", "plain", "family"] = ""
    awaits: int = 0  # of a definition: how many arguments its module has yet to be given
    place: str = ""  # where a Cℕ, or the trees that it is about, are assumed: there may be several
    fixity: Fixity | None = None  # of an operator, where it is known
    behind: tuple[Use, ...] = ()  # the builtins and symbols that its definition or its type mentions

    @property
    def is_about_sizes(self) -> bool:
        return self.kind == "builtin" and self.text in _SIZE_WORDS

    @property
    def is_relation(self) -> bool:
        return self.kind in ("definition", "foreign") and self.type is not None

    @property
    def is_closed_definition(self) -> bool:
        """Whether it mentions no parameter and no postulate, so that it means the same anywhere."""
        return self.kind == "definition" and all(use.meaning.kind == "builtin" for use in self.behind)

    @property
    def may_be_an_index(self) -> bool:
        """Whether it is from a `variable` block, and its type may be empty. To mention it then assumes something."""
        if self.kind != "variable" or self.type is None:
            return self.role == "premise"
        result = chain(self.type)[-1] if self.type.kind == "→" else self.type
        return spine(result)[0].text not in ("SMBTree", "ℂ", "ℕ", "Level", "Set")

    @property
    def may_assume(self) -> bool:
        """Whether to mention it is to assume that there is some index, or some code."""
        return self.may_be_an_index or (self.kind == "variable" and any(use.meaning.text == "ℂ" for use in self.behind))

    def unread(self, why: str) -> Meaning:
        """The same name where it cannot be read. What it assumes is not forgotten."""
        return Meaning("foreign", why, role="premise" if self.may_assume else "")

    def recoded(self, change: Callable[[str], str]) -> Meaning:
        if not self.codes and not self.behind:
            return self
        behind = [Use(name, one.recoded(change)) for name, one in self.behind]
        return self._replace(codes=self.codes and change(self.codes), behind=tuple(behind))


class Use(NamedTuple):
    name: str
    meaning: Meaning


Exports = dict[str, Meaning]  # a module inside has its members under dotted names

CONSTRUCTORS = ("Z", "↑", "Lim", "zero", "suc")
ORDERS = ("≤", "<", "≥", ">", "≈")
LOGIC = {name: name.strip("_") for name in "⊥ ¬_ _×_ _⊎_ _≡_ Σ ∃ ℕ zero suc Acc WellFounded Level Iso".split()}
LOGIC |= {"section": "section", "retract": "retract"}  # the laws of an Iso
LOGIC |= {"Nat": "ℕ", "Iso.fun": "iso", "Iso.inv": "iso", "_↔_": "↔", "_⇔_": "↔", "Σ[": "Σ[", "∃[": "Σ["}
CONNECTIVES = {"↔": 0, "⊎": 1, "×": 2, "Σ[": 2, "¬": 3}  # how tightly each binds, where no fixity says otherwise
UNIVERSE = {name: name for name in ("ℂ", "El", "Cℕ", "CℕIso")}
SIZES = {name: name.strip("_") for name in "SMBTree ↑ max Lim ⋁ ℕLim".split()}
SIZES |= {name.replace("+", "_+_"): name for name, one in OPERATORS.items() if one.sorts.endswith("SMBTree")}
SIZES |= {f"_{sign}_": sign for sign in ORDERS} | {"Tree": "SMBTree", "_∨_": "max", "_⊔_": "max"}
_SIZE_WORDS = frozenset(SIZES.values())
ONLY_IN: dict[str, Theory] = {"SMBTree": "smb"}
ONLY_IN |= {name: theory for theory in THEORIES for name, one in OPERATORS.items() if one.theory == theory}

UNDECLARED_CODES = "undeclared"  # of a ℂ and an El that nothing in sight declares
HIDDEN = Meaning("foreign", "is not the one for trees, which this file hides or does not open", origin="hidden")


def foreign(why: str) -> Meaning:
    return Meaning("foreign", why)


def usual_meanings(vocabulary: Vocabulary | None, theory: Theory) -> Exports:
    """Those of names which nothing in sight declares. What the user has a name for loses ours."""
    usual = {name: Meaning("builtin", text, ONLY_IN.get(name), origin="assumed") for name, text in SIZES.items()}
    usual |= {name: Meaning("builtin", text, origin="library") for name, text in LOGIC.items()}
    usual |= {name: Meaning("builtin", name, origin="library", codes=UNDECLARED_CODES) for name in UNIVERSE}
    operations = vocabulary.operations if vocabulary else {}
    # A vocabulary is for one theory, whichever of its names the file uses.
    shown = {ONLY_IN[ours] for ours in operations.values() if ours in ONLY_IN and ours != "SMBTree"}
    theory = "smb" if "smb" in shown else "brouwer" if shown else theory
    own = {
        Source(theirs).text: usual[ours]._replace(theory=theory if ours in SIZES else None, origin="vocabulary")
        for theirs, ours in operations.items()
    }
    replaced = {meaning.text for name, meaning in own.items() if name.strip("_") != meaning.text}
    replaced |= set(ORDERS) if "≤" in replaced else set()
    return {name: meaning for name, meaning in usual.items() if meaning.text not in replaced} | own
