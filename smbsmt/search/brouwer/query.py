"""One case, with its lemmas and the axioms that may go with them, as SMT-LIB."""

from __future__ import annotations

from typing import Literal, NamedTuple

from smbsmt.base.deadline import Deadline
from smbsmt.search import smtlib
from smbsmt.search.brouwer.translate import Bindings, Translation
from smbsmt.search.cases import Case
from smbsmt.search.unsat import Shape, shape
from smbsmt.search.z3_runner import read_encoding
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms

KNOWN = "induction hypothesis"


class Lemma(NamedTuple):
    """A `raw` lemma is about Brouwer trees even where the case is about the SMB-trees built from them."""

    name: str
    formula: s.Formula
    raw: bool = False


class Setting(NamedTuple):
    """`default` makes every code inhabited. `construction` wraps the codes in `Maybe`, and `smb` then says
    that the case is about SMB-trees. For a goal `Lim c f ≤ t` about them, `members` makes the bound on each wrapped
    member the goal, or assumes it: one query may not both split on `Maybe` and use the limiting rule.
    """

    lemmas: tuple[Lemma, ...] = ()
    default: bool = False
    construction: bool = False
    smb: bool = False
    total: bool = False
    members: Literal["goal", "known"] | None = None


def lemma_label(position: int, name: str) -> str:
    """A user's name may be that of an axiom, so a core identifies a lemma by its position."""
    return f"lemma {position} {name}"


def law_name(label: str, setting: Setting) -> str:
    """The lemma or the law behind a label of an unsat core."""
    return setting.lemmas[int(label.split()[1])].name if label.startswith("lemma ") else label.partition("/")[0]


def query(case: Case, setting: Setting, allowed: Shape, deadline: Deadline) -> str:
    """Leaves out every assumption whose shape is not `allowed`."""
    translation = Translation(generic=allowed is not Shape.ANY)
    scope = translation.declare(case.variables, "smb." if setting.smb else "")
    assumptions = [
        *[(lemma.formula, lemma_label(at, lemma.name), lemma.raw) for at, lemma in enumerate(setting.lemmas)],
        *[(known, f"{KNOWN}/{at}", False) for at, known in enumerate(case.known)],
        *[(given, smtlib.hypothesis_name(at), False) for at, given in enumerate(case.hypotheses)],
        *([] if setting.members == "goal" else [(s.Not(case.goal), "", False)]),
    ]
    if setting.members:
        members = translation.wrapped_members(case.goal, scope)
        translation.lines.append(f"(assert {members if setting.members == 'known' else smtlib.call('not', members)})")
    for formula, name, raw in assumptions:
        deadline.check()
        if shape(formula) in allowed:
            text = translation.assumption(formula, Bindings({}) if raw else scope)
            translation.lines.append(smtlib.named(text, name) if name else f"(assert {text})")
    hints = [f"(assert {translation.hint(hint, scope)})" for hint in case.hints]
    if any(type(node) is s.Plus for node in subterms(case.goal)):  # offer the index at which a limit passes a numeral
        largest = max([0, *[node.label for node in subterms(case.goal) if type(node) is s.Suc]])
        hints.append(f"(assert {translation.hint(s.If0(s.suc(s.NAT_ZERO, largest + 1), s.ZERO, s.ZERO), scope)})")
    heading = "; The case: its lemmas, induction hypotheses and hypotheses, and its goal denied."
    axioms = [read_encoding(f"{name}.smt2") for name in _files(setting, allowed)]
    return "\n".join([*axioms, heading, *translation.lines, *hints])


def _files(setting: Setting, allowed: Shape) -> list[str]:
    wanted = {
        "indices": True,
        "brouwer": True,
        "brouwer-maxima": True,
        "brouwer-limiting": Shape.INFINITARY in allowed,
        "brouwer-splits": Shape.SPLITS in allowed,
        "brouwer-undecided": allowed is Shape.ANY,
        "brouwer-default": setting.default,
        "brouwer-totality": setting.total and allowed is Shape.ANY,
        "smb-construction": setting.construction,
        "smb-construction-splits": setting.construction and Shape.SPLITS in allowed,
    }
    return [name for name, needed in wanted.items() if needed]
