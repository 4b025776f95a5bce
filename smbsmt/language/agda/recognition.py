"""Tells a file's own copy of the paper's definitions from something else under the same name."""

from __future__ import annotations

import re
from collections.abc import Sequence

from smbsmt.language.agda.meanings import LOGIC, ORDERS, SIZES, Meaning, NameTable
from smbsmt.language.agda.outline import Item
from smbsmt.language.agda.phrases import ARROWS, is_sort, operator_name
from smbsmt.language.agda.words import BRACKETS, OPENING, Word, groups, outermost, split_at, texts, unqualified
from smbsmt.language.text import parse_statement
from smbsmt.terms.node import free_variables
from smbsmt.terms.statement import Statement, Theory
from smbsmt.terms.syntax import Formula, forall, implies

# Types with binders and brackets left out, and T for the trees.
_TYPES = {"Z": "T", "ω": "T", "Lim": "ℂ El T T", "⋁": "El T T", "ℕLim": "ℕ T T", "fromℕ": "ℕ T"}
_TYPES |= dict.fromkeys(["↑", "indMax∞"], "T T") | dict.fromkeys(["nindMax", "+"], "T ℕ T")
_TYPES |= dict.fromkeys(["max", "max'", "limMax", "indMax"], "T T T") | dict.fromkeys(ORDERS, "T T Set")
# Clauses that cannot be unfolded, with the variables of each numbered.
_CLAUSES = {
    "Z": r"Z = \S+ Z \S+",
    "↑": r"↑ (?:\S+ #0 #1|#0) = \S+ ↑ (?:rawTree )?#0 .*",
    "Lim": r"Lim #0 #1 = \S+ indMax∞ Lim #0 maybe.*",
    "max": r"max #0 #1 = \S+ indMax (\S+) #0 \1 #1 .*",
    "≤": r"(?:#0 ≤|≤ #0) #1 = (\S+) #0 ≤ \1 #1",
    "indMax": r"indMax #0 #1 = indMax' indMaxView #0 #1",
    "nindMax": r"nindMax #0 zero = Z ; nindMax #0 suc #1 = indMax nindMax #0 #1 #0",
    "fromℕ": r"fromℕ zero = Z ; fromℕ suc #0 = ↑ fromℕ #0",
    "+": r"#0 \+ zero = #0 ; #0 \+ suc #1 = ↑ #0 \+ #1",
    "if0": r"if0 zero #0 #1 = #0 ; if0 suc #0 #1 #2 = #2",
}
_NOT_VARIABLES = {"MkTree", "zero", "suc", *SIZES.values(), "indMax'"}
_RULES = ("Z ≤ t", "s ≤ t → ↑ s ≤ ↑ t", "t ≤ f k → t ≤ Lim c f", "(∀ k → f k ≤ t) → Lim c f ≤ t")
_BRACKETS_OPENED = 5
_NOT_THE_PAPERS = ("ω", "fromℕ", "_+_", "_⊔_")
_CONSTRUCTOR_COUNTS = {"⊥": 0, "⊎": 2, "×": 1, "≡": 1, "Σ": 1, "↔": 1, "Acc": 1}
_FIELD_COUNTS = {"×": 2, "Σ": 2, "↔": 2, "¬": 1, "Acc": 1}
# The right sides of their usual definitions, with brackets left out.
_CONNECTIVES = {
    "¬": r"\S+ → (\S+\.)?⊥",
    "×": r"Σ \S+ [λ\\] \S+ → \S+|Σ\[ \S+ ∈ \S+ \] \S+",
    "↔": r"(\S+) → (\S+) × \2 → \1",
    "∃": r"Σ \S+( \S+)?",
    "ℕ": r"(\S+\.)?(Nat|ℕ)",
    "WellFounded": r".* → Acc [^→]*",
}


def conclusion(of_type: Sequence[Word]) -> list[Word]:
    """What follows the last arrow of a type."""
    last = list(of_type)
    for _ in range(_BRACKETS_OPENED):
        start = 0
        for position, text in outermost(last):
            if text in ("λ", "\\"):
                break
            start = position + 1 if text in ARROWS else start
        last = last[start:]
        if texts(last[:1]) != ["("] or len(groups(last)) > 1:
            break
        last = last[1:-1]
    return last


def gives_a_type(of_type: Sequence[Word]) -> bool:
    return any(is_sort(word.text) for word in conclusion(of_type)[:1])


def looks_like_a_statement(of_type: Sequence[Word], names: NameTable) -> bool:
    """Generous, since what passes and cannot be read is listed, and what fails is not."""
    result = conclusion(of_type)
    meanings = [names.lookup(word.text) or names.lookup(operator_name(word.text)) for word in of_type]
    builtins = {meaning.text for meaning in meanings if meaning and meaning.kind == "builtin"}
    if gives_a_type(of_type) or (len(result) == 1 and (last := meanings[-1]) and last.text in ("SMBTree", "ℂ", "ℕ")):
        return False
    return (
        any(meaning and (meaning.text in ORDERS or _is_relation(meaning)) for meaning in meanings)
        or any(unqualified(word.text).strip("_") in ORDERS for word in of_type)
        or any(re.search(r"[≤≥≈]|^[\w']*[<>]=?[\w']*$", word.text) and word.text != "Size<" for word in result)
        or (bool(builtins & {"≡", "¬", "⊥"}) and bool(builtins & {"El", *SIZES.values()} - {"+", "if0"}))
    )


def _is_relation(meaning: Meaning) -> bool:
    return meaning.kind in ("definition", "foreign") and meaning.type is not None


def _outline_of_type(of_type: Sequence[Word], names: NameTable) -> tuple[str, set[Meaning]]:
    """The type as in `_TYPES`, and the tree types in it."""
    parts: list[str] = []
    trees = set()
    count, waiting, dependent = 1, 0, set[str]()
    for position, text in enumerate(texts(of_type)):
        meaning = names.lookup(text)
        if is_sort(text) and texts(of_type[position - 1 : position]) == [":"] and _depth(of_type[:position]):
            count = 1  # of a variable, as in `(I : Set) → …`
            continue
        if is_sort(text):
            parts.append("Set")
            break
        if meaning and meaning.kind == "builtin" and meaning.text in ("SMBTree", "ℂ", "El", "ℕ"):
            parts += ["T" if meaning.text == "SMBTree" else meaning.text] * count
            trees |= {meaning} if meaning.text == "SMBTree" else set()
            count = 1
        elif text == ":":
            count, waiting = waiting or 1, 0
            dependent |= set(texts(of_type[position - count : position]))
        elif text in BRACKETS or text in (*ARROWS, "∀"):
            waiting = 0
        elif ":" in texts(of_type[position:]) or text in dependent or parts[-1:] == ["El"]:
            waiting += 1
        else:
            parts.append("?")
    return " ".join(parts), trees


def _depth(words: Sequence[Word]) -> int:
    return sum([(word.text in OPENING) - (word.text in OPENING.values()) for word in words])


def fits(builtin: str, of_type: Sequence[Word], names: NameTable) -> bool:
    """Whether a type, if one is written, has as many trees as that of the builtin, and ends as that does."""
    if builtin in ("SMBTree", "ℂ", "El", "Acc"):
        return not of_type or any(is_sort(word.text) for word in of_type)
    shape, wanted = _outline_of_type(of_type, names)[0].split(), _TYPES.get(builtin, "").split()
    return not (of_type and wanted) or (shape.count("T"), "Set" in shape) == (wanted.count("T"), "Set" in wanted)


def _skeleton(clause: Sequence[Word]) -> str:
    left = texts(split_at(clause, "=")[0])
    numbers: dict[str, str] = {}
    parts = []
    for position, word in enumerate(clause):
        text = unqualified(word.text).strip("_") or f"_{position}"
        if position < len(left) and text not in _NOT_VARIABLES and text not in BRACKETS:
            numbers.setdefault(text, f"#{len(numbers)}")
        parts += [] if text in BRACKETS else [numbers.get(text, text)]
    return " ".join(parts)


def paper_operation(
    name: str, of_type: Sequence[Word], clauses: Sequence[Sequence[Word]], names: NameTable
) -> Meaning | None:
    """The builtin that a declaration restates. With no clauses, only one about the file's own trees counts."""
    builtin = SIZES.get(name.removesuffix("_") if name == "↑_" else name, "")
    if not builtin:
        return None
    shape, trees = _outline_of_type(of_type, names)
    skeleton = " ; ".join([_skeleton(clause) for clause in clauses])
    restated = builtin in _CLAUSES and re.fullmatch(_CLAUSES[builtin], skeleton)
    if builtin == "if0" and restated:
        return Meaning("builtin", builtin)
    if shape != _TYPES.get(builtin) or len(trees) != 1:
        return None
    (tree,) = trees
    is_interface = not clauses and tree.origin == "file" and name not in _NOT_THE_PAPERS
    return Meaning("builtin", builtin, tree.theory) if restated or is_interface else None


def standard_type(item: Item, clauses: Sequence[Sequence[Word]] = ()) -> Meaning | None:
    """A file that uses no library declares its own connectives and naturals."""
    builtin = LOGIC.get(item.name.text, "")
    if item.kind == "data" and builtin == "ℕ":
        own = item.name.text
        written = " ; ".join(sorted([f"{member.name.text} : {plainly(member.words)}" for member in item.body]))
        is_usual = bool(re.fullmatch(rf"suc : (?:\S+ : )?{own} → {own} ; zero : {own}", written))
    elif item.kind == "data":
        is_usual = len(item.body) == _CONSTRUCTOR_COUNTS.get(builtin)
    elif item.kind == "record":
        is_usual = sum([member.kind == "field" for member in item.body]) == _FIELD_COUNTS.get(builtin)
    else:
        bodies = [plainly(split_at(clause, "=")[1]) for clause in clauses]
        is_usual = bool(builtin) and all(re.fullmatch(_CONNECTIVES.get(builtin, ""), body) for body in bodies)
    on_another_order = any(word.text in ORDERS and word.text != "<" for member in item.body for word in member.words)
    return Meaning("builtin", builtin) if is_usual and not on_another_order else None


def plainly(words: Sequence[Word]) -> str:
    """With no brackets, and one kind of arrow."""
    return " ".join(["→" if text in ARROWS else text for text in texts(words) if text not in BRACKETS])


def tree_type(item: Item, names: NameTable) -> Theory | None:
    """The theory of the trees that a `data` or `record` declares, if it declares the paper's."""
    if item.kind == "record":
        fields = [member for member in item.body if member.kind == "field"]
        return "smb" if item.name.text == "SMBTree" and len(fields) == 2 else None
    inside = NameTable(names)
    inside.declare(item.name.text, Meaning("builtin", "SMBTree", "brouwer"))
    shapes = [_outline_of_type(member.words, inside)[0] for member in item.body]
    return "brouwer" if shapes == [_TYPES[name] for name in ("Z", "↑", "Lim")] else None


def smb_order(record: Item, names: NameTable) -> Meaning | None:
    """`record _≤_`, if it wraps the order on the raw trees."""
    fields = [member for member in record.body if member.kind == "field"]
    sides = [word for word in split_at(record.words[1:], ":")[0] if word.text not in BRACKETS]
    if record.name.text != "_≤_" or len(fields) != 1:
        return None
    clause = [record.name, *sides[:2], Word("=", 0), *fields[0].words]
    return paper_operation("_≤_", record.words, [clause], names)


def _rule(statement: Statement) -> Formula:
    sequent = implies(statement.hypotheses[len(statement.facts) :], statement.goal)
    return forall(free_variables(sequent), sequent)


def are_the_four_rules(constructors: Sequence[Statement]) -> bool:
    rules = {_rule(parse_statement(rule)) for rule in _RULES}
    return len(constructors) == len(rules) and {_rule(constructor) for constructor in constructors} == rules
