"""What is known of a module that is not read: the paper's library, the standard library, and any other."""

from __future__ import annotations

import re

from smbsmt.language.agda import codes
from smbsmt.language.agda.meanings import LOGIC, SIZES, Exports, Fixity, Meaning
from smbsmt.language.agda.words import unqualified
from smbsmt.terms.statement import Theory

LIBRARY: dict[str, tuple[Theory, str]] = {
    "SMBTree": ("smb", "SMBTree Z ↑ Lim _≤_ _<_ max ℕLim max'"),
    "SMB": ("smb", "SMBTree Z ↑ Lim _≤_ _<_ max"),
    "TreeAlgebra": ("smb", "⋁"),
    "Brouwer": ("brouwer", "Tree Z ↑ Lim _≤_ _<_ ℕLim"),
    "LimMax": ("brouwer", "limMax"),
    "IndMax": ("brouwer", "indMax"),
    "InfinityMax": ("brouwer", "nindMax indMax∞"),
}
_STANDARD = frozenset(
    """
    Agda Algebra Axiom Category Codata Cubical Data Debug Effect Foreign Function IO Induction Level Record Reflection
    Relation Size Strict System Tactic Text
    """.split()
)
_BUILT_IN = re.compile(
    r"Agda\.(Primitive(\.Cubical)?|Builtin\.(Bool|Char|Coinduction|Cubical\.(Equiv|Glue|Id|Path|Sub)|Equality(\.Rewrite)?"
    r"|Float|From(Nat|Neg|String)|IO|Int|List|Maybe|Nat|Reflection|Sigma|Size|Strict|String|Unit|Word))"
)
# The fixities of the standard library, by module. `Forms` is in SMB.agda.
_FIXITIES = {
    "Data.Sum": {"_⊎_": 1},
    "Data.Product": {"_×_": 2, "Σ[": 2, "∃[": 2, "∃": 20},
    "Relation.Nullary": {"¬_": 3},
    "Function": {"_⇔_": 3},
    "Function.Equivalence": {"_⇔_": 3},
    "Forms": {"_⊎_": 1, "_×_": 2, "Σ[": 2, "¬_": 3},
}
# Its other words of logic.
_GIVEN = {"Data.Empty": "⊥", "Data.Product": "Σ", "Agda.Builtin.Sigma": "Σ", "Induction.WellFounded": "Acc WellFounded"}
_GIVEN |= dict.fromkeys(["Data.Empty.Polymorphic", "Cubical.Data.Empty"], "⊥")
_GIVEN |= dict.fromkeys(["Agda.Builtin.Equality", "Relation.Binary.PropositionalEquality"], "_≡_")
_GIVEN |= dict.fromkeys(["Data.Nat", "Cubical.Data.Nat"], "ℕ zero suc ℕ.zero ℕ.suc")
_GIVEN |= {"Agda.Builtin.Nat": "Nat zero suc Nat.zero Nat.suc", "Level": "Level", "Agda.Primitive": "Level"}
_PLAIN_LOGIC = ("⊥", "_≡_", "Σ", "ℕ", "Nat", "zero", "suc", "Acc", "WellFounded")
AMBIGUOUS = ("zero", "suc", "⇔", "↔")  # each has several meanings or fixities there
ALGEBRAIC = ("⊥", "¬", "⇔")  # a structure may have these, and its elements may be types
_ORDERED = "_≤_ _<_ _≥_ _>_"
# Modules that give our names other meanings, by the last part of their own name.
_RIVALS = dict.fromkeys(["Nat", "Integer", "Rational", "Fin", "Order"], f"{_ORDERED} _⊔_ _+_ fromℕ")
_RIVALS |= dict.fromkeys(["Char", "String", "Float", "Word"], f"{_ORDERED} _≈_")
_RIVALS |= {"Bool": "_≤_ _<_ _∨_", "Level": "_⊔_", "Primitive": "_⊔_", "Size": "↑ Size", "Extrema": "max"}
# Any other module of the standard library may have these, unless it is known to have none.
_COMMON = f"{_ORDERED} _≈_ _⊔_ _∨_ _+_ max fromℕ Tree ↑ ⋁"
_WITH_NONE = re.compile(
    r"Agda\..*|Level|Function|Size|Induction\.WellFounded|Relation\.(Nullary(\.Negation)?|Binary(\.PropositionalEquality)?)"
    r"|Data\.(Nat|Bool|Product|Sum|Empty|Maybe|List|Vec)"
)
_FIELDS = "_≤_ _≈_ _∨_"
_BUNDLE = re.compile(
    "(Dec|Strict|Total|Partial|Bounded|Distributive|Join|Meet)*(Poset|Order|Preorder|Setoid|Semilattice|Lattice)"
)
_STRUCTURES = ("order", "poset", "setoid", "lattice", "monoid", "group", "ring", "magma", "algebra")


def is_standard(module: str) -> bool:
    return module.split(".")[0] in _STANDARD


def comes_with_agda(module: str) -> bool:
    return bool(_BUILT_IN.fullmatch(module))


def known_module(name: str) -> Exports | None:
    """Those of its members that matter, if it is the paper's or in the standard library."""
    parts = name.split(".")
    if parts[-1] in LIBRARY and not is_standard(name):
        forms = _from_library("smb", "_≈_ _+_ fromℕ if0 ℕLim ω") | _connectives("Forms") | {"⊥": _logic("⊥")}
        forms = forms if parts[-1] == "SMB" else {}
        return _from_library(*LIBRARY[parts[-1]]) | {f"Forms.{member}": one for member, one in forms.items()}
    if name == "Iso":
        return {"if0": Meaning("builtin", "if0", origin="library")}
    if not is_standard(name):
        return None
    whole = re.sub(r"\.(Base|Bundles|Core)$", "", name)
    main = whole.split(".")[-1]
    exports = {} if _WITH_NONE.fullmatch(whole) else may_have(name, _COMMON)
    exports |= {one: _logic(unqualified(one)) for one in _GIVEN.get(whole, "").split()}
    if name not in ("Function.Base", "Function.Core"):
        exports |= _other_logic(name) if parts[0] == "Cubical" else _connectives(whole.removesuffix(".Negation"))
    is_builtin = parts[:2] == ["Agda", "Builtin"] and main != "Size"
    exports |= _from_elsewhere(name, "_<_" * (main == "Nat") if is_builtin else _RIVALS.get(main, ""))
    if main == "Nat":
        exports["_+_"] = Meaning("builtin", "+ℕ", origin="elsewhere")
    if parts[0] == "Function":
        exports["_↔_"] = Meaning("foreign", f"is a bijection in {name}; `if and only if` is ⇔", origin="elsewhere")
    return exports


def missing_module(name: str, alias: str | None, usual: Exports) -> Exports:
    """One that was not found may be the library of sizes, unless the vocabulary says which is."""
    exports = {one: _logic(one)._replace(guessed=frozenset({name}), maybe=True) for one in _PLAIN_LOGIC}
    exports |= _other_logic(name)
    for qualified, meaning in usual.items():
        qualifier, _, member = qualified.rpartition(".")
        is_its = qualifier in ("", alias) or f".{name}".endswith(f".{qualifier}")
        if is_its and (meaning.is_about_sizes or meaning.text == "Cℕ" or meaning.origin == "vocabulary"):
            exports[member] = meaning._replace(guessed=frozenset({name}), maybe=True)
    return exports


def inner_module(name: str, fields: Exports | None, *, is_of_missing: bool) -> Exports:
    """One inside a module that was not read. It may be that of a record, whose `fields` are known."""
    exports = may_have(name, _COMMON) | (_other_logic(name) if is_of_missing else {})
    fields = fields if _BUNDLE.fullmatch(unqualified(name)) else None
    return exports | _from_elsewhere(name, _FIELDS) | (fields or {}) if name.lower().endswith(_STRUCTURES) else exports


def lattice_of_trees() -> Exports:
    """The fields of the paper's `TreeSemiLat`."""
    return _from_library("smb", _FIELDS)


def may_have(module: str, names: str) -> Exports:
    return dict.fromkeys(names.split(), Meaning("foreign", f"may be from {module}, which is not read", maybe=True))


def _other_logic(module: str) -> Exports:
    """Other libraries have their own fixities. Their ∃ may be truncated, and their ↔ a bijection."""
    usual = Meaning("builtin", "", origin="library", guessed=frozenset({module}), maybe=True)
    connectives = {name: usual._replace(text=LOGIC[name]) for name in ("_×_", "_⊎_", "¬_", "Σ[", "_⇔_")}
    return connectives | may_have(module, "∃ ∃[ _↔_")


def _from_library(theory: Theory, names: str) -> Exports:
    made = Meaning("builtin", "", theory, origin="library", codes=codes.parameter(1))
    return {name: made._replace(text=SIZES[name]) for name in names.split()}


def _connectives(module: str) -> Exports:
    levels = _FIXITIES.get(module, {})
    return {name: _logic(name)._replace(fixity=Fixity("infixr", level)) for name, level in levels.items()}


def _logic(name: str) -> Meaning:
    return Meaning("builtin", LOGIC[name], origin="library")


def _from_elsewhere(module: str, names: str) -> Exports:
    return {
        name: Meaning("foreign", f"is from {module}, and not about trees", origin="elsewhere") for name in names.split()
    }
