"""Answers the holes of a text, and has a new Agda check the text with the proofs in it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from time import perf_counter

from smbsmt.answers.result import Result
from smbsmt.base.capacity import deep
from smbsmt.base.text import listing
from smbsmt.editor.driver import Hole, Loaded, Problem, Workspace
from smbsmt.editor.edits import AgdaFile, Edit, moved, unmoved
from smbsmt.editor.holes import refuting
from smbsmt.editor.holes.algebra import canonical, variables_in
from smbsmt.editor.holes.answer import HoleAnswer
from smbsmt.editor.holes.binding import binding
from smbsmt.editor.holes.facts import Knowledge
from smbsmt.editor.holes.naming import Extension, Lemmas
from smbsmt.editor.holes.probing import Probe
from smbsmt.editor.holes.setting import Opening, Page, Setting
from smbsmt.editor.holes.survey import MODULE, Unread, is_unbound
from smbsmt.editor.holes.unused import unused_lemmas
from smbsmt.editor.holes.writing import Draft, draft
from smbsmt.editor.reflection.core import MACROS, macro_module
from smbsmt.editor.reflection.tokens import marks
from smbsmt.editor.revision import Revision
from smbsmt.errors import ExportError, InputError, MissingLemmaError
from smbsmt.export.lexicon import FULL, TERSE
from smbsmt.export.proof import flat
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.search.prover import DEFAULT_TIMEOUT, decide

_LOOKAHEAD = 4  # holes
_MOST_NAMED = 3  # lemmas, in one reason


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

    def __init__(
        self, place: Workspace, text: str, vocabulary: Vocabulary, timeout: float, sessions: ExitStack
    ) -> None:
        self.place, self.vocabulary, self.timeout, self._sessions = place, vocabulary, timeout, sessions
        self.file = AgdaFile(place.file.path, text)
        self._attempts: dict[HoleAnswer, _Attempt] = {}
        self._settings: dict[Hole, Setting] = {}
        self._probes: dict[str | None, Probe] = {}
        try:
            self.page = Page(self.file)
        except InputError:
            place.require(place.check(text))  # Agda's own words for it come first
            raise
        probe = self._probe(None)
        loaded, edits = (
            (place.require(probe.session.load(text)), []) if probe.loaded.failure else (probe.loaded, probe.edits)
        )
        holes = [one._replace(start=unmoved(one.start, edits), end=unmoved(one.end, edits)) for one in loaded.holes]
        self.all = list({one.start: one for one in holes}.values())  # Agda may check one place twice
        placed = [problem for problem in loaded.problems if problem.spans]
        self._probed_problems = {mark for problem in placed for mark in _marks_of(problem, edits)}

    @cached_property
    def _old_problems(self) -> set[tuple[int, int, str]]:
        """Those of the text itself. The probe's are nearly always the same, and save a run of Agda."""
        return {mark for problem in self._check(self.file.text).problems for mark in _marks_of(problem, [])}

    def _check(self, text: str) -> Loaded:
        """In a new Agda. It lists unsolved constraints with no places, and equal ones once, but highlights each."""
        with self.place.session() as session:
            loaded = session.load(text)
            if all(problem.spans for problem in loaded.errors):
                return loaded
            found = marks(text, session.load(text, highlighting=True).responses, self.place.agda)
            spans = tuple([(mark.start, mark.end) for mark in found if "unsolvedconstraint" in mark.aspects])
            return loaded._replace(errors=[one._replace(spans=one.spans or spans) for one in loaded.errors])

    def _probe(self, library: str | None) -> Probe:
        if library not in self._probes:
            session = self._sessions.enter_context(self.place.session())
            self._probes[library] = Probe(session, self.page, self.vocabulary, library)
        return self._probes[library]

    @deep
    def atoms(self, hole: Hole) -> list[tuple[list[str], str]]:
        """The terms in its goal and facts that are no operations, each after the names that are bound in it."""
        known = self._probe(None).know(hole, self._setting(hole))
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
        start, setting = perf_counter(), self._setting(hole)
        answer, known = self._answer(hole, setting, facts, None)
        relation = known and known.translation.operations.get("comparison")
        if answer.lacks_lemma and known and relation and relation.kind == "def":
            library = re.sub(r"(\._)*\.[^.]*$", "", relation.head.name)
            is_imported = f"{library}.".startswith(f"{self.place.module}.") or not is_unbound(
                known.site.named(relation.head.name, unfolded=False)
            )
            if not is_imported and not self._probe(library).loaded.failure:
                answer, _ = self._answer(hole, setting, facts, library)
        answer.seconds = perf_counter() - start
        return answer

    def answer_each(self, holes: Sequence[Hole]) -> list[HoleAnswer]:
        answers = []
        for position, hole in enumerate(holes):
            for coming in holes[position : position + _LOOKAHEAD]:
                self._probe(None).expect(coming, self._setting(coming))
            answers.append(self.answer(hole))
        return answers

    def _setting(self, hole: Hole) -> Setting:
        if hole not in self._settings:
            self._settings[hole] = Setting(self.page, hole.start, hole.end)
        return self._settings[hole]

    def _answer(
        self, hole: Hole, setting: Setting, facts: Sequence[str], library: str | None
    ) -> tuple[HoleAnswer, Knowledge | None]:
        answer = HoleAnswer(setting.name, self.file.locate(hole.start), hole)
        try:
            known = self._probe(library).know(hole, setting, facts)
            if isinstance(known, str):
                return answer.leave("skipped", known), None
            self._decide(answer, known)
        except (Unread, InputError, RecursionError) as error:
            return answer.leave("unknown", f"the goal could not be read: {error}"), None
        return answer, known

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
        doubt, results = next(refuting.doubts(known), None), [result]
        try:
            if not doubt and any(worlds := refuting.worlds(known)):
                results = [decide(known.statements(answer.name, world)[part], self.timeout) for world in worlds]
        except Unread as error:
            doubt = str(error)
        found = [one.counterexample for one in results if one.counterexample]
        if doubt or len(found) < len(results):
            doubt = doubt or "it may hold by cases on an index, which you would have to split"
            answer.leave("unknown", f"it does not follow from the facts that were read, but {doubt}")
            return
        values, failure = refuting.in_users_terms(known, found[0])
        if lemmas := list(dict.fromkeys(unused_lemmas(known)))[:_MOST_NAMED]:
            doubt = f"{listing(lemmas)} may bear on it: name the lemma or write the call in the hole"
            answer.leave("unknown", f"it does not follow from the facts that were read, but {doubt}")
            shown = listing([f"{term} = {value}" for term, value in values.items()])
            answer.notes = [f"it would be false if {shown}: {failure}"]
        else:
            answer.verdict, answer.counterexample, answer.failure = "refuted", values, failure

    def _advance(self, attempt: _Attempt, complaint: str) -> None:
        """Goes on to the next way of writing the proof, or gives the hole up."""
        certificates = [result.certificate for result in attempt.answer.results if result.certificate]
        while attempt.detail < FULL:
            attempt.detail += 1
            try:
                attempt.draft = new = draft(attempt.known, attempt.lemmas, certificates, attempt.detail)
            except (ExportError, Unread) as error:
                complaint = f"it is true, but {error}"
                attempt.answer.lacks_lemma = isinstance(error, MissingLemmaError)
                break
            if flat(new.proof) in attempt.tried:
                continue
            attempt.tried.add(flat(new.proof))
            try:
                self._bindings([attempt])
            except Unread as error:
                names = ", ".join([attempt.known.site.hidden[one] for one in new.unbound])
                complaint = f"it is true, but its proof needs the hidden {names}, and {error}: bind it yourself"
                continue
            return
        attempt.answer.leave("unknown", complaint)
        del self._attempts[attempt.answer]

    def _bindings(self, attempts: Sequence[_Attempt]) -> list[Edit]:
        wanted = [(one.known.site, variable) for one in attempts for variable in one.draft.unbound]
        return binding(wanted) if wanted else []

    def _write(self, attempts: Sequence[_Attempt]) -> dict[Edit, list[_Attempt]]:
        """Each edit, with the holes that it is for."""
        edits: dict[Edit, list[_Attempt]] = {}
        groups: dict[Opening | str | int, list[_Attempt]] = defaultdict(list)
        names: dict[object, dict[str, None]] = defaultdict(dict)
        for attempt in attempts:
            setting = attempt.known.site.setting
            edits[setting.filled(attempt.draft.proof)] = [attempt]
            if attempt.draft.unbound:
                groups[setting.heads[0].name.at if setting.heads else setting.start].append(attempt)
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
            own = defaultdict(list)
            for edit in sorted(edits):
                own[edits[edit][0].answer].append(edit)  # so that an editor can apply those of all rows
            for attempt in attempts:
                attempt.answer.proof, attempt.answer.edits = flat(attempt.draft.proof), own[attempt.answer]
            loaded = self._check(Revision(self.file, answers).text)
            faults = self._faults(loaded, edits)
            if not faults:
                return loaded
            for answer, problem in faults.items():
                said = " ".join(problem.message.partition("\n")[2].split() or problem.message.split())
                self._advance(self._attempts[answer], f"it is true, but Agda does not accept the proof: {said}")
        return None

    def _faults(self, loaded: Loaded, edits: dict[Edit, list[_Attempt]]) -> dict[HoleAnswer, Problem]:
        """A problem inside new text is that text's. Another that is new is put down to the nearest edit before."""
        faults: dict[HoleAnswer, Problem] = {}
        starts = {edit: moved(edit.end, edits) - len(edit.text) for edit in edits} if loaded.problems else {}
        for problem in loaded.problems:
            spans = problem.spans
            guilty = [edit for edit, at in starts.items() if any(at <= a <= b <= at + len(edit.text) for a, b in spans)]
            places = [] if guilty else _marks_of(problem, [*edits])
            new = [mark for mark in places if mark not in self._probed_problems and mark not in self._old_problems]
            if not guilty and (new or problem is loaded.failure):
                end = max([end for _, end, _ in new], default=0)
                guilty = [min(edits, key=lambda edit: (edit.start > end, abs(end - edit.start)))]
            faults |= {attempt.answer: problem for edit in guilty for attempt in edits[edit]}
        return faults


def _marks_of(problem: Problem, edits: Sequence[Edit]) -> list[tuple[int, int, str]]:
    """Its places in the text before the edits, each with the kind of problem."""
    words = [word for word in problem.message.split() if word.isalpha()]
    kind = " ".join(words[: 1 if words[:1] == ["unsolved"] else 2])
    places = [(unmoved(start, edits), unmoved(end, edits), kind) for start, end in problem.spans]
    return places or [(0, 0, " ".join(words))]


@contextmanager
def open_holes(
    place: Workspace, text: str, vocabulary: Vocabulary | None = None, timeout: float = DEFAULT_TIMEOUT
) -> Iterator[Holes]:
    """A text that Agda cannot load is bad input."""
    for name, package in ((MACROS, "smbsmt.editor.reflection"), (MODULE, __package__)):
        source = macro_module(name, text, place.agda.version, package)
        if place.agda.version < (2, 6, 4):
            source = source.replace("withReduceDefs (false , heads wishes)", "dontReduceDefs (heads wishes)")
        place.add_module(name, source)
    with ExitStack() as sessions:
        yield Holes(place, text, vocabulary or Vocabulary({}), timeout, sessions)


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
        answers = holes.answer_each(chosen)
        holes.confirm(answers)
        return answers
