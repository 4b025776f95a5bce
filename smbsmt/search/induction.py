"""Runs a proof script: the product makes the cases, and Z3 discharges each."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from smbsmt.base.capacity import deep
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.errors import InputError
from smbsmt.language import library
from smbsmt.proofs.core import Unsat
from smbsmt.search import laws
from smbsmt.search.brouwer.proving import Proof, combined, prove_case, widest_queries
from smbsmt.search.brouwer.query import KNOWN, Lemma, Setting, law_name, lemma_label
from smbsmt.search.cases import Case, cases, principles
from smbsmt.search.instances import first_order_instances
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms
from smbsmt.terms.statement import Fact, Script, Statement, assumes_default, sequent

_WELL_FOUNDED = {"brouwer": "ordWF", "smb": "sizeWF"}


def prove_by_script(statement: Statement, deadline: Deadline, *, classical: bool = False) -> Unsat | None:
    """Assumes the script's citations, and the paper's lemmas, which the sweep proves.

    `classical` adds totality. Without it too, a proof may be found that is not `constructive`.
    """
    proof = find_proof(statement, _setting(statement, classical=classical), deadline)
    return proof and Unsat(tuple(sorted(proof.hypotheses)), proof.laws, proof.safe)


def find_proof(statement: Statement, setting: Setting, deadline: Deadline) -> Proof | None:
    """Over the raw trees for `theory brouwer` and in the construction, and otherwise from the SMB laws."""
    prove = prove_case if statement.theory == "brouwer" or setting.construction else _prove_from_laws
    well_founded = _WELL_FOUNDED["brouwer" if setting.construction else statement.theory]
    proof = combined(prove(case, setting, deadline) for case in cases(statement))
    return proof and proof._replace(
        hypotheses=proof.hypotheses.intersection(range(len(statement.hypotheses))),
        laws=tuple(dict.fromkeys([*principles(statement, well_founded), *sorted(proof.laws)])),
    )


def script_queries(statement: Statement, deadline: Deadline) -> Iterator[tuple[str, str]]:
    """The name of each case, and a script for the `z3` program: the one that proves it, if found in time."""
    setting = _setting(statement)
    for case in cases(statement):
        if statement.theory == "smb":
            yield case.name, laws.query_text(_as_statement(case), lemmas=_first_order(case, setting))
            continue
        proof = None
        with suppress(OutOfTime):
            proof = prove_case(case, setting, deadline)
        yield from proof.queries if proof else widest_queries(case, setting)


def cited_lemmas(statement: Statement) -> list[Lemma]:
    script = statement.script or Script()
    found = [Lemma(citation.name, _as_lemma(citation, statement)) for citation in script.citations]
    for name in script.paper_lemmas:
        raw = name.startswith(library.RAW) or statement.theory == "brouwer"
        lemma = library.lemmas("brouwer" if raw else "smb").get(name.removeprefix(library.RAW))
        if lemma is None or (statement.theory == "brouwer" and assumes_default(lemma) > assumes_default(statement)):
            raise InputError(f"{name} is not among the paper's lemmas that {statement.name} may use")
        found.append(Lemma(name, lemma.closed(), raw))
    return found


def _as_lemma(citation: Statement, statement: Statement) -> s.Formula:
    """Postulates that the two share are in force already."""
    facts = {fact.formula for fact in statement.facts}
    if set(citation.symbols) <= set(statement.symbols) and all(one.formula in facts for one in citation.facts):
        return s.forall(citation.implicit_variables, citation.formula)
    return citation.closed()


def _setting(statement: Statement, *, classical: bool = False) -> Setting:
    lemmas = cited_lemmas(statement)
    if statement.theory == "brouwer" and not (statement.script or Script()).only:
        cited = {lemma.formula for lemma in lemmas}
        lemmas += [lemma for lemma in _relevant_lemmas(statement) if lemma.formula not in cited]
        if classical and assumes_default(statement):
            lemmas += [Lemma(f"{one.name} (by totality)", one.closed()) for one in library.read("classical").statements]
    return Setting(tuple(lemmas), default=assumes_default(statement), total=classical)


def _topics(statement: Statement) -> set[object]:
    hints = (statement.script or Script()).hints
    nodes = subterms(statement.goal, *statement.hypotheses, *hints)
    return {node.label or type(node) for node in nodes if isinstance(node, s.BrouwerOp | s.Accessible)}


def _relevant_lemmas(statement: Statement) -> list[Lemma]:
    """The paper's lemmas, but for those about operations that the statement does not come to."""
    topics, default = _topics(statement), assumes_default(statement)
    if "indMax∞" in topics:
        topics.add("nindMax")
    if "nindMax" in topics:
        topics.add("indMax")
    return [
        Lemma(name, lemma.closed(), raw=True)
        for name, lemma in library.lemmas("brouwer").items()
        if _topics(lemma.with_script(None)) <= topics and default >= assumes_default(lemma)
    ]


def _as_statement(case: Case) -> Statement:
    return sequent(case.variables, case.hypotheses, case.goal, case.name)


def _first_order(case: Case, setting: Setting) -> list[Fact]:
    facts = [
        Fact(f"{lemma_label(position, lemma.name)}/{number}", instance)
        for position, lemma in enumerate(setting.lemmas)
        for number, instance in enumerate(first_order_instances(lemma.formula, case))
    ]
    # A hint only has to occur.
    known = [*case.known, *[s.Le(hint, hint) for hint in case.hints]]
    return facts + [Fact(f"{KNOWN}/{position}", formula) for position, formula in enumerate(known)]


@deep
def _prove_from_laws(case: Case, setting: Setting, deadline: Deadline) -> Proof | None:
    if isinstance(case.goal, s.Accessible):
        return Proof(laws=("sizeWF",))
    lemmas = _first_order(case, setting)
    core = laws.prove_from_laws(_as_statement(case), deadline, classical=setting.total, lemmas=lemmas)
    if core is None:
        return None
    names = [law_name(label, setting) for label in core.laws if label != KNOWN]
    return Proof(frozenset(core.hypotheses), tuple(names), core.constructive)
