"""Proves the paper's results in order, each from the definitions and earlier results alone."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from functools import cache
from time import perf_counter
from typing import NamedTuple

from smbsmt.answers.report import Report
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.errors import InputError
from smbsmt.language import library
from smbsmt.language.text import parse_statement
from smbsmt.paper.row import Kind, Row
from smbsmt.search.brouwer.proving import Proof, combined
from smbsmt.search.brouwer.query import Setting
from smbsmt.search.cases import ACC_INDUCTION, NAT_INDUCTION, TREE_INDUCTION
from smbsmt.search.induction import cited_lemmas, find_proof, prove_by_script
from smbsmt.search.laws import LAWS, prove_from_laws
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms
from smbsmt.terms.printer import in_theory
from smbsmt.terms.statement import Statement
from smbsmt.trees import brouwer, order

# What results may rest on besides earlier results.
ROOTS: Mapping[str, str] = {
    **dict.fromkeys([TREE_INDUCTION, NAT_INDUCTION, ACC_INDUCTION], "induction principle"),
    **dict.fromkeys(["Brouwer.≤-Z", "Brouwer.≤-sucMono", "≤-cocone", "≤-limiting"], "a rule that defines ≤"),
    "≤-inversion": "≤ has no rules but those four",
    **dict.fromkeys(["Acc", "_+_", "if0", "limMax", "indMax", "nindMax", "indMax∞", "Maybe"], "definition"),
    "isIdem": "a field in the definition of SMB-trees",
    "default": "a parameter in the definition of indMax, which SMB.default supplies",
}
_HEADING = re.compile(r"-- § (\S+)( auxiliary)?")
_SMB = "SMB."  # marks a result about SMB-trees whose name a Brouwer lemma has
_DEFAULT = f"{_SMB}default"
_KEEPS_IDEMPOTENCE = {
    s.Suc: "↑-isIdem",
    s.Lt: "↑-isIdem",
    s.Max: "max-isIdem",
    s.Plus: "+-isIdem",
    s.Limit: "indMax∞-idem",
}

_Outcome = tuple[str, tuple[str, ...]]  # a verdict, and what it rests on


class Entry(NamedTuple):
    section: str
    statement: Statement
    kind: Kind
    decide: Callable[[Statement, Deadline], _Outcome]


def sweep(*, timeout: float = 10.0) -> Report[Row]:
    """Proves the paper's results. `timeout` is for each."""
    return Report([run_row(name, timeout) for name in names()])


def names() -> list[str]:
    """Each result comes after all that it rests on."""
    return list(entries())


def run_row(name: str, timeout: float = 10.0) -> Row:
    """One row alone. It takes for granted the rows that it rests on."""
    if name not in entries():
        raise InputError(f"the sweep has no result named {name!r}")
    section, statement, kind, decide = entries()[name]
    start = perf_counter()
    try:
        verdict, rests_on = decide(statement, Deadline(timeout))
    except OutOfTime:
        verdict, rests_on = "unknown", ()
    text = in_theory(str(statement.formula), statement.theory)
    return Row(section, name, text, verdict, perf_counter() - start, rests_on, kind)


@cache
def entries() -> Mapping[str, Entry]:
    found = dict(_read("brouwer", _about_brouwer_trees))
    found |= {name: entry._replace(kind="reduction") for name, entry in _read("negative", _reduction)}
    denial = "¬ (∀ (c : ℂ) (f : El c → Tree) t → t ≤ indMax t (Lim c f))"
    found["indMax-not-upper-bound"] = Entry(
        "3.2", parse_statement(denial, theory="brouwer"), "counterexample", _empty_code
    )
    found[_DEFAULT] = Entry("4.2", parse_statement("El c", theory="brouwer"), "auxiliary", _wrapped_codes_are_inhabited)
    for name, entry in _read("construction", _of_the_construction):
        found[_at_smb_level(name)] = entry._replace(kind="axiom") if name in LAWS else entry
    return found | dict(_read("smb", _from_the_laws))


def _read(file: str, decide: Callable[[Statement, Deadline], _Outcome]) -> Iterator[tuple[str, Entry]]:
    document = library.read(file)
    lines = document.source.text.split("\n")
    for statement in document.statements:
        assert statement.location is not None
        above = map(_HEADING.fullmatch, reversed(lines[: statement.location.line]))
        section, auxiliary = next(filter(None, above)).groups()
        yield statement.name, Entry(section, statement, "auxiliary" if auxiliary else "lemma", decide)


def _at_smb_level(name: str) -> str:
    return _SMB + name if name in library.lemmas("brouwer") else name


def _about_brouwer_trees(statement: Statement, deadline: Deadline) -> _Outcome:
    core = prove_by_script(statement, deadline)
    return ("unknown", ()) if core is None else ("proved" if core.constructive else "classical", core.laws)


def _outcome(proof: Proof | None, also: tuple[str, ...] = ()) -> _Outcome:
    if proof is None:
        return "unknown", ()
    used = [name if name in ROOTS else name.removeprefix(library.RAW) for name in (*proof.laws, *also)]
    return "proved" if proof.safe else "classical", tuple(dict.fromkeys(used))


def _reduction(statement: Statement, deadline: Deadline) -> _Outcome:
    return _outcome(find_proof(statement, Setting(tuple(cited_lemmas(statement))), deadline))


def _empty_code(statement: Statement, deadline: Deadline) -> _Outcome:
    one = brouwer.Suc(brouwer.Z)
    is_upper_bound = order.le(one, brouwer.indMax(one, brouwer.Lim((), lambda _: brouwer.Z)))
    return "proved" if is_upper_bound is False else "unknown", ("indMax", "≤-inversion")


def _wrapped_codes_are_inhabited(statement: Statement, deadline: Deadline) -> _Outcome:
    return _outcome(find_proof(statement, Setting(construction=True), deadline))


def _of_the_construction(statement: Statement, deadline: Deadline) -> _Outcome:
    """The result also rests on its operations giving SMB-trees, and on `Maybe` supplying `default`."""
    settings = [Setting(tuple(cited_lemmas(statement)), construction=True, smb=True)]
    if type(statement.goal) is s.Le and type(statement.goal.left) is s.Limit:
        settings = [settings[0]._replace(members="goal"), settings[0]._replace(members="known")]
    proof = combined(find_proof(statement, setting, deadline) for setting in settings)
    nodes = list(subterms(statement.formula))
    closure = [_KEEPS_IDEMPOTENCE[type(node)] for node in nodes if type(node) in _KEEPS_IDEMPOTENCE]
    closure += ["Z-isIdem"] if any(node is s.ZERO for node in nodes) else []
    return _outcome(proof, (*closure, _DEFAULT))


def _from_the_laws(statement: Statement, deadline: Deadline) -> _Outcome:
    core = prove_from_laws(statement, deadline, as_written=True)
    if core is None:
        return "unknown", ()
    return "proved" if core.constructive else "classical", tuple(map(_at_smb_level, core.laws))
