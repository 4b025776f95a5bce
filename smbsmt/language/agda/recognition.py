"""Tells a file's own copy of the paper's definitions from something else under the same name."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence

from smbsmt.language.agda import codes, skeletons
from smbsmt.language.agda.meanings import LOGIC, ORDERS, SIZES, Meaning, Use
from smbsmt.language.agda.outline import Item, explicit_parameters, parameters
from smbsmt.language.agda.phrases import ARROWS, operator_name
from smbsmt.language.agda.scopes import NameTable
from smbsmt.language.agda.words import (
    BRACKETS,
    OPENING,
    Word,
    groups,
    is_sort,
    name_parts,
    outermost,
    split_at,
    texts,
    unqualified,
)
from smbsmt.language.text import parse_statement
from smbsmt.terms.node import free_variables
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import Formula, forall, implies

# Types with binders and brackets left out, and T for the trees.
_TYPES = {"Z": "T", "ω": "T", "Lim": "ℂ El T T", "⋁": "El T T", "ℕLim": "ℕ T T", "fromℕ": "ℕ T"}
_TYPES |= dict.fromkeys(["↑", "indMax∞"], "T T") | dict.fromkeys(["nindMax", "+"], "T ℕ T")
_TYPES |= dict.fromkeys(["max", "max'", "limMax", "indMax"], "T T T") | dict.fromkeys(ORDERS, "T T Set")
# The skeletons of the clauses that cannot be unfolded. Those on SMB-trees are without the proof that they end in.
_WRAPPING = {
    "Z": "Z = MkTree Z",
    "↑": "↑ MkTree #0 #1 = MkTree ↑ #0|↑ #0 = MkTree ↑ rawTree #0",
    "Lim": r"Lim #0 #1 = MkTree indMax∞ Lim #0 maybe'? λ (\S+) → rawTree #1 \1 Z",
    "max": "max #0 #1 = MkTree indMax rawTree #0 rawTree #1",
}
_CLAUSES = {
    "≤": "(#0 ≤|≤ #0) #1 = rawTree #0 ≤ rawTree #1",
    "indMax": "indMax #0 #1 = indMax' indMaxView #0 #1",
    "nindMax": "nindMax #0 zero = Z ; nindMax #0 suc #1 = indMax nindMax #0 #1 #0",
    "fromℕ": "fromℕ zero = Z ; fromℕ suc #0 = ↑ fromℕ #0",
    "+": r"#0 \+ zero = #0 ; #0 \+ suc #1 = ↑ #0 \+ #1",
    "if0": "if0 zero #0 #1 = #0 ; if0 suc #0 #1 #2 = #2",
    "¬": "¬ #0 = #0 → ⊥",
    "×": r"(#0 ×|× #0) #1 = (Σ #0 λ \S+ → #1|Σ\[ \S+ ∈ #0 \] #1)",
    "↔": r"#0 ↔ #1 = \( #0 → #1 \) × \( #1 → #0 \)",
    "section": r"section #0 #1 = ∀ (\w) → #0 #1 \1 ≡ \1",
    "retract": r"retract #0 #1 = ∀ (\w) → #1 #0 \1 ≡ \1",
    "∃": "∃ = Σ _|∃ #0 = Σ _ #0",
    "WellFounded": r"WellFounded #0 = ∀ (\S+) → Acc #0 \1|WellFounded = ∀ (\S+) → Acc \2",
}
# Those of the helper of indMax, without the view that each matches on.
_BY_VIEW = (
    r"indMax Z #0 = #0 ; indMax #0 Z = #0 ; indMax Lim #0 #1 #2 = Lim #0 λ (\S+) → indMax #1 \1 #2 ; "
    r"indMax #0 Lim #1 #2 = Lim #1 λ (\S+) → indMax #0 #2 \2 ; indMax ↑ #0 ↑ #1 = ↑ indMax #0 #1"
)
_VIEW = r"(?:∀ )?(\S+) (\S+) (?:: SMBTree )?→ \S+ \1 \2"
_NAMED, _BOUND = r"(?:\S+ : )?", r"(?:(?:∀ )?(?P<bound>\S+) (?:: \S+ )?→ )?"
_SECTION = r"(?:section field0 field1|∀ (?P<b{0}>\S+) → field0 field1 (?P=b{0}) ≡ (?P=b{0}))"
_RETRACT = r"(?:retract field0 field1|∀ (?P<a{0}>\S+) → field1 field0 (?P=a{0}) ≡ (?P=a{0}))"
_LAWS = f"{_SECTION} ; {_RETRACT}".format(0) + f"|{_RETRACT} ; {_SECTION}".format(1)
_MEMBERS = {
    ("data", "⊥"): "",
    ("data", "ℕ"): rf"ℕ ; {_NAMED}ℕ → ℕ|{_NAMED}ℕ → ℕ ; ℕ",
    ("data", "⊎"): rf"{_NAMED}#0 → #0 ⊎ #1 ; {_NAMED}#1 → #0 ⊎ #1",
    ("data", "×"): rf"{_NAMED}#0 (→ )?{_NAMED}#1 → #0 × #1",
    ("data", "Σ"): rf"(\S+) : #0 (→ )?{_NAMED}#1 \1 → Σ #0 #1",
    ("data", "≡"): rf"{_BOUND}(?!\d)(?P<subject>\S+) ≡ (?P=subject)",
    ("data", "Acc"): (
        rf"{_BOUND}{_NAMED}\( (?:∀ )?(?P<y>\S+) (?:: \S+ )?→ (?P=y) < (?!(?P=y) )(?P<subject>\S+) "
        r"→ Acc (< )?(?P=y) \) → Acc (< )?(?P=subject)"
    ),
    ("record", "×"): "#0 ; #1",
    ("record", "Σ"): "#0 ; #1 field0",
    ("record", "↔"): "#0 → #1 ; #1 → #0",
    ("record", "¬"): "#0 → ⊥",
    ("record", "Iso"): f"#0 → #1 ; #1 → #0 ; (?:{_LAWS})",
}
_NATURALS = {("zero", False), ("suc", True)}  # each constructor, and whether it takes an argument
ORDER_RULES = ("Z ≤ t", "s ≤ t → ↑ s ≤ ↑ t", "t ≤ f k → t ≤ Lim c f", "(∀ k → f k ≤ t) → Lim c f ≤ t")
IDEMPOTENCE = ("indMax t t ≤ t",)
_FAMILY = re.compile(
    r"(?:(?:∀ |forall )?(?P<bound>\S+) (?:: \S+ )?(?:→ )?)??(?:∀ )?(?:\S+ : )?"
    r"(?P<domain>[^\s→:]+) (?:(?P<level>[^\s→:]+) )?[→:] [^→:]+"
)
_BRACKETS_OPENED = 5
_NOT_THE_PAPERS = ("ω", "fromℕ", "_+_", "_⊔_")


def conclusion(of_type: Sequence[Word]) -> list[Word]:
    """What follows the last arrow of a type."""
    last = list(of_type)
    for _ in range(_BRACKETS_OPENED):
        start = 0
        for position, text in outermost(last):
            if text in ("λ", "\\") or (text in ("∀", "forall") and position > start):
                break
            start = position + 1 if text in ARROWS else start
        last = last[start:]
        if texts(last[:1]) != ["("] or len(groups(last)) > 1:
            break
        last = last[1:-1]
    return last


def domain_of(family: Sequence[Word], names: NameTable) -> str:
    """The name of the one type that a family of types is over. It may have a level, and nothing else may vary."""
    spelt = " ".join(["→" if text in ARROWS else text for text in texts(family) if text not in BRACKETS])
    found = _FAMILY.fullmatch(spelt.removeprefix(": "))
    if not found or found["bound"] not in (None, found["level"]) or spelt.startswith(f"{found['bound']} →"):
        return ""
    domain, level = names.lookup(found["domain"]), names.lookup(found["level"] or "")
    # Unless the type of a code shows its level, one code may have other indices at each level.
    # A function may give one type at two levels.
    shows_level = domain and (domain.origin == "vocabulary" or (domain.has_levels and domain.role != "function"))
    return found["domain"] if shows_level or not (found["bound"] or (level and level.kind == "variable")) else ""


def gives_a_type(of_type: Sequence[Word]) -> bool:
    result = groups(conclusion(of_type))
    return len(result) in (1, 2) and is_sort(result[0][0].text)


def looks_like_a_statement(of_type: Sequence[Word], names: NameTable) -> bool:
    """Generous, since what passes and cannot be read is listed, and what fails is not."""
    result = conclusion(of_type)
    meanings = [names.lookup(word.text) or names.lookup(operator_name(word.text)) for word in of_type]
    builtins = {meaning.text for meaning in meanings if meaning and meaning.kind == "builtin"}
    if gives_a_type(of_type) or (len(result) == 1 and (last := meanings[-1]) and last.text in ("SMBTree", "ℂ", "ℕ")):
        return False
    return (
        any(meaning and (meaning.text in ORDERS or meaning.is_relation) for meaning in meanings)
        or any(unqualified(word.text).strip("_") in ORDERS for word in of_type)
        or any(re.search(r"[≤≥≈]|^[\w']*[<>]=?[\w']*$", word.text) and word.text != "Size<" for word in result)
        or (bool(builtins & {"≡", "¬", "⊥"}) and bool(builtins & {"El", *SIZES.values()} - {"+", "if0"}))
    )


def _outline_of_type(of_type: Sequence[Word], names: NameTable) -> tuple[str, set[Meaning]]:
    """The type as in `_TYPES`, and the tree types in it."""
    parts: list[str] = []
    trees = set()
    count, waiting, dependent = 1, 0, set[str]()
    for position, text in enumerate(texts(of_type)):
        meaning = names.lookup(text)
        parts += ["?"] * (text[0] in ".@")  # an irrelevant or erased argument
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
        elif position and of_type[position - 1].text == ":" and text != "Level" and text not in dependent:
            parts.append("?")
        elif _is_no_type(of_type, position, parts) or text in dependent:
            waiting += 1
        else:
            parts.append("?")
    return " ".join(parts), trees


def _is_no_type(of_type: Sequence[Word], position: int, parts: Sequence[str]) -> bool:
    """Whether that word is being bound, or is an argument of ℂ or El. `parts` are the types before it."""
    after = [text for text in texts(of_type[position:]) if text in (":", *ARROWS, *BRACKETS)]
    before = [text for text in texts(of_type[:position]) if text in (":", *ARROWS, "∀", "forall")]
    previous = [text for text in texts(of_type[:position]) if text not in OPENING][-1:]
    is_argument = parts[-1:] in (["ℂ"], ["El"]) and {":", *ARROWS}.isdisjoint(previous)
    return is_argument or after[:1] == [":"] or before[-1:] in (["∀"], ["forall"])


def _depth(words: Sequence[Word]) -> int:
    return sum([(word.text in OPENING) - (word.text in OPENING.values()) for word in words])


def fits(builtin: str, of_type: Sequence[Word], names: NameTable) -> bool:
    """Whether a type, if one is written, has as many trees as that of the builtin, and ends as that does."""
    if builtin in ("SMBTree", "ℂ", "El", "Acc"):
        return not of_type or any(is_sort(word.text) for word in of_type)
    shape, wanted = _outline_of_type(of_type, names)[0].split(), _TYPES.get(builtin, "").split()
    return not (of_type and wanted) or (shape.count("T"), "Set" in shape) == (wanted.count("T"), "Set" in wanted)


def codes_in(builtin: str, of_type: Sequence[Word], names: NameTable) -> str:
    """The label of the codes that an operation of this type is about."""
    meanings = [one for word in of_type if (one := names.lookup(word.text)) and one.kind == "builtin"]
    if builtin not in ("Lim", "⋁"):
        return next((one.codes for one in meanings if one.text == "SMBTree"), "")
    if family := next((one for one in meanings if one.text == "El"), None):
        is_settled = codes.is_settled(family.codes) or family.origin == "vocabulary"
        return family.codes if is_settled else names.new_codes(f"those of {builtin}")
    spelt = " ".join(texts(of_type))
    takes_a_type = re.search(r"[({] (\S+) : (?:Set|Type)[^)}]* [)}] (?:(?:→|->) )?\( (?:\S+ : )?\1 (→|->)", spelt)
    return codes.TYPES if takes_a_type else names.new_codes(f"those of {builtin}")


def paper_operation(
    name: str, of_type: Sequence[Word], clauses: Mapping[str, list[Item]], names: NameTable
) -> Meaning | None:
    """The builtin that a declaration restates. `clauses` are those of its block.

    With none of its own, it counts only beside the declaration of its trees, as a part of their interface.
    """
    builtin = SIZES.get(name.removesuffix("_") if name == "↑_" else name, "")
    own = [one for one in clauses.get(name, []) if texts(one.words[-2:]) != ["=", "?"]]  # a hole says nothing
    if name == "indMaxView":  # only its type shows that the cases are about the two trees
        return Meaning("builtin", name) if re.fullmatch(_VIEW, skeletons.skeleton(of_type, names, {})) else None
    if builtin == "if0":
        return Meaning("builtin", builtin) if _restates(builtin, name, own, names) else None
    shape, trees = _outline_of_type(of_type, names) if builtin else ("", set())
    if shape != _TYPES.get(builtin) or len(trees) != 1:
        return None
    (tree,) = trees
    guessed = (Use("SMBTree", tree),) * bool(tree.guessed)
    meaning = Meaning("builtin", builtin, tree.theory, codes=codes_in(builtin, of_type, names), behind=guessed)
    if not own:
        is_interface = names.has_own_trees and name not in _NOT_THE_PAPERS and not names.builtin(builtin)
        return meaning._replace(origin="assumed", place=tree.place) if is_interface else None
    if builtin == "indMax":
        cases = [_without_last_pattern(one.words) for one in clauses.get("indMax'", [])]
        shown = [skeletons.of_clause(one, names, {"indMax'": builtin, name: builtin}) for one in cases]
        if not re.fullmatch(_BY_VIEW, " ; ".join(shown)):
            return None
    return meaning if _restates(builtin, name, own, names) else None


def _without_last_pattern(clause: Sequence[Word]) -> list[Word]:
    left, _ = split_at(clause, "=")
    return [*left[: -len(groups(left)[-1])], *clause[len(left) :]] if left else []


def _restates(builtin: str, name: str, clauses: Sequence[Item], names: NameTable) -> bool:
    shown = []
    for clause in clauses:
        words, right = clause.words, groups(split_at(clause.words, "=")[1])
        if builtin in _WRAPPING and len(right) == 3:
            words = words[: -len(right[2])]
        # A `where` block may hold the proof, but must not give the rest another meaning.
        local = {part for one in clause.body for part in name_parts(one.name.text)}
        used = {part for word in words for part in name_parts(word.text)}
        if local & used or any(one.kind not in ("signature", "clause") for one in clause.body):
            return False
        shown.append(skeletons.of_clause(words, names, {name: builtin}))
    pattern = _WRAPPING.get(builtin) or _CLAUSES.get(builtin)
    return bool(pattern and re.fullmatch(pattern, " ; ".join(shown)))


def rebinds(item: Item, names: NameTable) -> bool:
    """Whether a name may mean something else in the constructors or fields of a type than it does outside."""
    shown = explicit_parameters(item.words)
    hidden = [one for one in parameters(item.words) if one not in shown]
    meanings = [names.lookup(one.name.text) for one in hidden]
    last = max([at for at, one in enumerate(item.body) if one.kind == "field"], default=0)
    return (
        any(one.kind != "parameter" for one in hidden)
        or any(meaning and meaning.kind in ("builtin", "definition") for meaning in meanings)
        or any(one.words and one.kind not in ("field", "fixity") for one in item.body[:last])
    )


def standard_type(item: Item, names: NameTable, clauses: Sequence[Item] = ()) -> Meaning | None:
    """A file that uses no library declares its own connectives and naturals."""
    builtin = LOGIC.get(item.name.text, "")
    if item.kind == "signature":
        is_usual = _restates(builtin, item.name.text, clauses, names)
    else:
        pattern = _MEMBERS.get((item.kind, builtin))
        found = None if pattern is None else re.fullmatch(pattern, skeletons.of_members(item, names, builtin))
        is_usual = found is not None and _is_about_any(found.groupdict(), item, names)
        is_usual &= builtin != "ℕ" or {(one.name.text, len(one.words) > 1) for one in item.body} == _NATURALS
    return Meaning("builtin", builtin) if is_usual and not item.mutual_end and not item.is_abstract else None


def _is_about_any(parts: Mapping[str, str | None], data: Item, names: NameTable) -> bool:
    """Whether the constructor of ≡ or Acc is about a variable, and asks for nothing else."""
    subject, bound = parts.get("subject"), parts.get("bound")
    # If the type of the subject is itself an index, the constructor may hold at just one type.
    header, indices = map(texts, split_at(data.words, ":"))
    of_type = names.lookup(indices[0]) if indices else None
    is_fixed = {*indices[:1]} & {*header} - BRACKETS or (of_type and of_type.kind in ("builtin", "abstract"))
    if subject and not subject.startswith("#") and not is_fixed:
        return False
    if subject is None or bound is not None:
        return subject == bound
    meaning = names.lookup(subject)
    is_variable = meaning and meaning.kind == "variable" and not meaning.may_assume and subject not in header
    return subject.startswith("#") or bool(is_variable)


def brouwer_trees(data: Item, names: NameTable) -> Meaning | None:
    """A `data` type, if its constructors are zero, successor and limit."""
    inside = names.inner()
    inside.declare(data.name.text, Meaning("builtin", "SMBTree", "brouwer"))
    shapes = [_outline_of_type(member.words, inside)[0] for member in data.body]
    if shapes != [_TYPES[name] for name in ("Z", "↑", "Lim")] or data.mutual_end:
        return None
    # A hidden argument would make several zeros or successors.
    if any(text in ("{", "⦃") for member in data.body[:2] for text in texts(member.words)):
        return None
    limit = skeletons.skeleton(data.body[2].words, inside, {})
    if not re.match(rf"(?:∀ )?(\S+) : ℂ \S* ?(→ )?{_NAMED}\( {_NAMED}El (\S+ )?\1 → SMBTree \) → SMBTree$", limit):
        return None
    return Meaning("builtin", "SMBTree", "brouwer", codes=codes_in("Lim", data.body[2].words, names))


def smb_order(record: Item, names: NameTable) -> Meaning | None:
    """`record _≤_`, if it wraps the order on the raw trees."""
    fields = [member for member in record.body if member.kind == "field"]
    sides = [word for word in split_at(record.words[1:], ":")[0] if word.text not in BRACKETS]
    if record.name.text != "_≤_" or len(fields) != 1:
        return None
    clause = [record.name, *sides[:2], Word("=", 0), *fields[0].words]
    return paper_operation("_≤_", record.words, {"_≤_": [record._replace(words=clause, body=())]}, names)


def _rule(statement: Statement) -> Formula:
    sequent = implies(statement.hypotheses[len(statement.facts) :], statement.goal)
    return forall([one for one in free_variables(sequent) if one not in statement.symbols], sequent)


def are_the_rules(statements: Sequence[Statement], rules: Sequence[str]) -> bool:
    wanted = {_rule(parse_statement(rule, theory="brouwer")) for rule in rules}
    return len(statements) == len(wanted) and {_rule(statement) for statement in statements} == wanted
