"""One case, with its lemmas and the axioms that may go with them, as SMT-LIB."""

from __future__ import annotations

from typing import NamedTuple

from smbsmt.base.deadline import Deadline
from smbsmt.search import smtlib
from smbsmt.search.brouwer.shapes import Shape, shape
from smbsmt.search.brouwer.translate import Bindings, Translation
from smbsmt.search.cases import Case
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
    that the case is about SMB-trees.
    """

    lemmas: tuple[Lemma, ...] = ()
    default: bool = False
    construction: bool = False
    smb: bool = False
    total: bool = False


def lemma_label(position: int, name: str) -> str:
    """A user's name may be that of an axiom, so a core identifies a lemma by its position."""
    return f"lemma {position} {name}"


def labelled_position(label: str) -> int | None:
    return int(label.split()[1]) if label.startswith("lemma ") else None


def law_name(label: str, setting: Setting) -> str:
    """The lemma or the law behind a label of an unsat core."""
    position = labelled_position(label)
    return label.partition("/")[0] if position is None else setting.lemmas[position].name


def query(case: Case, setting: Setting, allowed: Shape, deadline: Deadline) -> str:
    """Leaves out every assumption whose shape is not `allowed`."""
    translation = Translation(generic=allowed is not Shape.ANY)
    scope = translation.declare(case.variables, "smb." if setting.smb else "")
    assumptions = [
        *[(lemma.formula, lemma_label(at, lemma.name), lemma.raw) for at, lemma in enumerate(setting.lemmas)],
        *[(known, f"{KNOWN}/{at}", False) for at, known in enumerate(case.known)],
        *[(given, smtlib.hypothesis_name(at), False) for at, given in enumerate(case.hypotheses)],
        (s.Not(case.goal), "", False),
    ]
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
