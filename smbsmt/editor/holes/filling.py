"""Answers the holes of a text, and has a new Agda check the text with the proofs in it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from time import perf_counter

from smbsmt.answers.result import Result
from smbsmt.base.capacity import deep
from smbsmt.editor.driver import Hole, Loaded, Problem, Session, Workspace, error_of, info_of
from smbsmt.editor.edits import AgdaFile, Edit, unmoved
from smbsmt.editor.holes import refuting
from smbsmt.editor.holes.algebra import canonical, variables_in
from smbsmt.editor.holes.answer import HoleAnswer
from smbsmt.editor.holes.binding import binding
from smbsmt.editor.holes.facts import Knowledge
from smbsmt.editor.holes.naming import Extension, Lemmas
from smbsmt.editor.holes.setting import Opening, Page, Setting
from smbsmt.editor.holes.sizes import Sizes, is_empty
from smbsmt.editor.holes.survey import MODULE, Neighbourhood, Site, Unread
from smbsmt.editor.holes.wording import flat
from smbsmt.editor.holes.writing import Draft, draft
from smbsmt.editor.reflection.core import MACROS, macro_module, signature
from smbsmt.errors import ExportError, InputError, TooLargeError
from smbsmt.export.lexicon import FULL, TERSE
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.search.prover import DEFAULT_TIMEOUT, decide
from smbsmt.terms import syntax as s
from smbsmt.terms.node import subterms

_META = re.compile(r"(?<![^\s({])_[^\s(){}]*\d+(?![^\s)}])")


@dataclass
class _Attempt:
    """A proved hole, and the way of writing its proof that is being tried."""

    answer: HoleAnswer
    known: Knowledge
    lemmas: Lemmas
    detail: int = TERSE - 1
    draft: Draft = field(init=False)
    tried: set[str] = field(default_factory=set)


class Holes:
    """`all` the holes of a loaded text. Nothing is given to Agda, so each is answered as if the others were open."""

    def __init__(self, place: Workspace, session: Session, text: str, vocabulary: Vocabulary, timeout: float) -> None:
        self.place, self.session, self.vocabulary, self.timeout = place, session, vocabulary, timeout
        self.file = AgdaFile(place.file.path, text)
        self._near: dict[object, Neighbourhood] = defaultdict(Neighbourhood)
        self._attempts: dict[HoleAnswer, _Attempt] = {}
        self._obstacle: str | None = None
        try:
            self.page = Page(self.file)
        except InputError:
            place.require(session.load(text))  # Agda's own words for it come first
            raise
        probing = [self.page.importing(MODULE), *[opening.naming for opening in self.page.openings]]
        loaded = session.load(self.file.edited(probing).text)
        if loaded.failure:
            self._obstacle, probing = loaded.failure.message, []
            loaded = place.require(session.load(text))
        self.all = [
            hole._replace(start=unmoved(hole.start, probing), end=unmoved(hole.end, probing)) for hole in loaded.holes
        ]
        self._old_problems = set(_marks(loaded, probing))

    def _know(self, hole: Hole, setting: Setting, facts: Sequence[str]) -> Knowledge | str:
        """Or why it is no size goal."""
        site = Site(self.session, hole.number, setting, self._near[setting.key])
        sizes = Sizes(site, self.vocabulary)
        variables, conclusion = signature(site.goal)
        members = [one.type for one in conclusion.head.fields] if conclusion.kind == "def" else []
        context = [one.type for one in (*site.variables, *variables)]
        if conclusion.kind == "hole":
            return "Agda does not know its type yet"
        if sizes.is_size(conclusion) or not any(
            map(sizes.compares, context if is_empty(conclusion) else [conclusion, *members])
        ):
            return "it is no comparison of sizes"
        try:
            known = Knowledge(sizes, [*facts, *setting.hints])
        except Unread:
            if sizes.is_comparison(conclusion):
                raise
            return "it asks for more than a comparison of sizes"
        limited = {node.variable.sort for node in subterms(*known.goals) if type(node) is s.Limit}
        for node in subterms(*known.goals):
            sort = node.variables[0].sort if type(node) is s.Exists else None
            # A witness of any other type is a part of the user's program, and not ours to choose.
            if (
                sort
                and sort not in limited
                and (sort is s.SIZE or refuting.is_concrete(known.translation.codes[sort.children[0]]))
            ):
                return "it asks for a value, as well as a comparison"
        return known

    @deep
    def atoms(self, hole: Hole) -> list[tuple[list[str], str]]:
        """The terms in its goal and facts that are no operations, each after the names that are bound in it."""
        known = self._know(hole, Setting(self.page, hole.start, hole.end), ())
        if isinstance(known, str):
            return []
        wording = known.wording("display")
        found = [(canonical(term), bound) for term, bound in known.translation.occurrences]
        return [
            ([one.name for one in bound if one in variables_in(term)], flat(wording.term(term)))
            for term, bound in found
        ]

    @deep
    def answer(self, hole: Hole, facts: Sequence[str] = ()) -> HoleAnswer:
        """`facts` are expressions that may be used. `proved` is provisional, and has no edits, until `confirm`."""
        start, setting = perf_counter(), Setting(self.page, hole.start, hole.end)
        answer = HoleAnswer(setting.name, self.file.locate(hole.start), hole)
        try:
            if self._obstacle:
                raise Unread(f"Agda's reflection cannot be imported into this file: {self._obstacle}")
            known = self._know(hole, setting, facts)
            answer.leave("skipped", known) if isinstance(known, str) else self._decide(answer, known)
        except (Unread, TooLargeError, RecursionError) as error:
            answer.leave("unknown", f"the goal could not be read: {error}")
        answer.seconds = perf_counter() - start
        return answer

    def _decide(self, answer: HoleAnswer, known: Knowledge) -> None:
        results = [decide(statement, self.timeout) for statement in known.statements(answer.name)]
        worst = min(results, key=lambda result: (result.verdict != "refuted", bool(result), result.certified))
        answer.engine = worst.engine
        if worst.certified:
            answer.verdict, answer.certified, answer.results = "proved", True, tuple(results)
            if any(result.contradictory for result in results):
                answer.notes = ["it holds only because the hypotheses are contradictory"]
            lemmas = Lemmas(known.sizes, known.translation.operations.get("comparison"))
            self._attempts[answer] = _Attempt(answer, known, lemmas)
            self._advance(self._attempts[answer], "")
        elif not known.sizes.compares(known.site.goal) and known.record is None:
            answer.leave("skipped", "it is no comparison of sizes, and the sizes in scope are not contradictory")
        elif worst.verdict == "refuted":
            self._refute(answer, known, worst, results.index(worst))
        elif worst.verdict == "classical":
            answer.leave("classical", "it is true of classical ordinals, and no constructive proof was found")
        else:
            answer.leave("unknown", worst.reason or "Z3 finds it true, but gave no proof to write: split it into steps")

    def _refute(self, answer: HoleAnswer, known: Knowledge, result: Result, part: int) -> None:
        doubt = next(refuting.doubts(known), None)
        try:
            if not doubt and (limits := refuting.index_limits(known)):
                result = decide(known.statements(answer.name, limits)[part], self.timeout)
        except Unread as error:
            doubt = str(error)
        if doubt or result.counterexample is None:
            doubt = doubt or "it may hold by cases on an index, which you would have to split"
            answer.leave("unknown", f"it does not follow from the facts that were read, but {doubt}")
            return
        answer.verdict = "refuted"
        answer.counterexample, answer.failure = refuting.in_users_terms(known, result.counterexample)

    def _advance(self, attempt: _Attempt, complaint: str) -> None:
        """Goes on to the next way of writing the proof, or gives the hole up."""
        certificates = [result.certificate for result in attempt.answer.results if result.certificate]
        while attempt.detail < FULL:
            attempt.detail += 1
            try:
                attempt.draft = new = draft(attempt.known, attempt.lemmas, certificates, attempt.detail)
            except ExportError as error:
                complaint = f"it is true, but {error}"
                break
            if flat(new.proof) in attempt.tried:
                continue
            attempt.tried.add(flat(new.proof))
            try:
                self._bindings([attempt])
            except Unread as error:
                names = ", ".join([attempt.known.site.hidden.get(one, "_") for one in new.unbound])
                complaint = f"it is true, but its proof needs a name for {names}, which you have to bind: {error}"
                continue
            if attempt.detail or not new.left_to_agda or new.unbound or new.needs or self._is_inferred(attempt):
                return
            complaint = complaint or "it is true, but Agda cannot infer the arguments of its proof"
        attempt.answer.leave("unknown", complaint)
        del self._attempts[attempt.answer]

    def _is_inferred(self, attempt: _Attempt) -> bool:
        """A quick try in the loaded text, which saves checking all of it again."""
        self.session.ask("ShowImplicitArgs True")
        responses = attempt.known.site.command("Cmd_goal_type_context_check AsIs", flat(attempt.draft.proof))
        self.session.ask("ShowImplicitArgs False")
        if error_of(responses):
            return False
        goal = info_of(responses)["goalInfo"]
        given = " ".join([goal["type"], *[entry["binding"] for entry in goal["entries"]]])
        return set(_META.findall(goal["typeAux"]["term"])) <= set(_META.findall(given))

    def _bindings(self, attempts: Sequence[_Attempt]) -> list[Edit]:
        """For holes of one clause."""
        site = attempts[0].known.site
        unbound = [one.known.site.hidden.get(variable) for one in attempts for variable in one.draft.unbound]
        if None in unbound:
            raise Unread("it is written `_`")
        return binding(site, list(dict.fromkeys(filter(None, unbound)))) if unbound else []

    def _write(self, attempts: Sequence[_Attempt]) -> dict[Edit, list[_Attempt]]:
        """Each edit, with the holes that it is for."""
        edits: dict[Edit, list[_Attempt]] = {}
        groups: dict[Opening | str | int, list[_Attempt]] = defaultdict(list)
        names: dict[object, dict[str, None]] = defaultdict(dict)
        for attempt in attempts:
            setting = attempt.known.site.setting
            edits[setting.filled(attempt.draft.proof)] = [attempt]
            if attempt.draft.unbound:
                groups[setting.clauses[-1].name.at].append(attempt)
            for need in sorted(attempt.draft.needs, key=str):
                key: Opening | str | int = need.opening if isinstance(need, Extension) else need
                groups[key].append(attempt)
                names[key].update({need.name: None} if isinstance(need, Extension) else {})
        for key, group in groups.items():
            if isinstance(key, int):
                shared = self._bindings(group)
            else:
                shared = [self.page.importing(key)] if isinstance(key, str) else self.page.extending(key, [*names[key]])
            edits |= dict.fromkeys(shared, group)
        return edits

    @deep
    def confirm(self, answers: Sequence[HoleAnswer]) -> Loaded | None:
        """Leaves `proved` only those that a new Agda accepts together, and gives them their edits."""
        while attempts := [self._attempts[answer] for answer in answers if answer in self._attempts]:
            edits = self._write(attempts)
            loaded = self.place.check(self.file.edited(edits).text)
            faults = self._faults(loaded, edits)
            if not faults:
                for attempt in attempts:
                    attempt.answer.proof = flat(attempt.draft.proof)
                    attempt.answer.edits = sorted([edit for edit, users in edits.items() if users[0] is attempt])
                return loaded
            for answer, problem in faults.items():
                said = " ".join(problem.message.partition("\n")[2].split() or problem.message.split())
                self._advance(self._attempts[answer], f"it is true, but Agda does not accept the proof: {said}")
        return None

    def _faults(self, loaded: Loaded, edits: dict[Edit, list[_Attempt]]) -> dict[HoleAnswer, Problem]:
        """A new problem is put down to the edit that it lies in, or else to the nearest before its end."""
        faults: dict[HoleAnswer, Problem] = {}
        for problem in loaded.problems:
            marks = [mark for mark in _marks_of(problem, [*edits]) if mark not in self._old_problems]
            for start, end, _ in marks or ([(0, len(self.file.text), "")] if problem is loaded.failure else []):
                inside_it = [edit for edit in edits if edit.start <= start < edit.end or edit.start == start]
                before = sorted(edits, key=lambda edit: (edit.start > end, abs(end - edit.start)))[:1]
                faults |= {attempt.answer: problem for edit in inside_it or before for attempt in edits[edit]}
        return faults


def _marks(loaded: Loaded, edits: Sequence[Edit]) -> Iterator[tuple[int, int, str]]:
    for problem in loaded.problems:
        yield from _marks_of(problem, edits)


def _marks_of(problem: Problem, edits: Sequence[Edit]) -> list[tuple[int, int, str]]:
    """Its places in the text before the edits, each with the kind of problem."""
    words = [word for word in problem.message.split() if word.isalpha()]
    kind = " ".join(words[: 1 if words[:1] == ["unsolved"] else 2])
    return [(unmoved(start, edits), unmoved(end, edits), kind) for start, end in problem.spans] or [(0, 0, kind)]


@contextmanager
def open_holes(
    place: Workspace, text: str, vocabulary: Vocabulary | None = None, timeout: float = DEFAULT_TIMEOUT
) -> Iterator[Holes]:
    """A text that Agda cannot load is bad input."""
    for name, package in ((MACROS, "smbsmt.editor.reflection"), (MODULE, __package__)):
        place.add_module(name, macro_module(name, text, place.agda.version, package))
    with place.session() as session:
        yield Holes(place, session, text, vocabulary or Vocabulary({}), timeout)


def fill_text(
    place: Workspace,
    text: str,
    vocabulary: Vocabulary | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    line: int | None = None,
) -> list[HoleAnswer]:
    with open_holes(place, text, vocabulary, timeout) as holes:
        locate = holes.file.locate
        chosen = [one for one in holes.all if line is None or locate(one.start).line <= line <= locate(one.end).line]
        answers = [holes.answer(hole) for hole in chosen]
        holes.confirm(answers)
        return answers
