"""Rewrites the blocks of a file one after another. Each is kept only if a new Agda accepts it, with its equations."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from smbsmt.base.capacity import deep
from smbsmt.editor.driver import Problem, Session, Workspace
from smbsmt.editor.edits import Edit, unmoved
from smbsmt.editor.holes.answer import HoleAnswer
from smbsmt.editor.holes.filling import open_holes
from smbsmt.editor.reflection.listing import Written
from smbsmt.editor.reflection.lowering import Lowering
from smbsmt.editor.reflection.reading import Reflection
from smbsmt.editor.rewriting.calls import LATER
from smbsmt.editor.rewriting.draft import Rewrite, before, extent, imports
from smbsmt.editor.rewriting.equations import Equation
from smbsmt.editor.rewriting.naming import LAWS, SIZES, FileNames, PlaceNames
from smbsmt.editor.rewriting.phrases import Unsupported, unbracketed, with_holes
from smbsmt.editor.rewriting.plan import Gap, GapProof, Member, Plan, Source
from smbsmt.errors import AgdaError, InputError, TooLargeError
from smbsmt.export.library import library_text
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.programs.expr import Symbol
from smbsmt.termination.argument import Argument

_MOST_ROUNDS = 12
_MOST_QUOTED = 12  # lines of an error of Agda's

Block = tuple[Written, ...]


class Outcome(NamedTuple):
    """`reasons` has the functions that are left as they were. `needs_library` if SMB.agda has to be written too."""

    edits: dict[Written, list[Edit]]
    reasons: dict[Written, str]
    needs_library: bool


@deep
def rewrite_file(
    place: Workspace,
    found: Reflection,
    lowering: Lowering,
    proved: Mapping[Written, Argument | None],
    equations: bool,
    timeout: float,
) -> Outcome:
    """`proved` has the argument for each function, or None if it is not recursive."""
    if not proved:
        return Outcome({}, {}, False)
    blocks = list(dict.fromkeys([tuple(one.block) for one in proved]))
    arguments = list({id(one): one for one in proved.values() if one}.values())
    attempts = _Attempts(place, Source(found, lowering, arguments), timeout)
    reasons: dict[Block, str] = {}
    with place.session() as session:
        try:
            places = attempts.look_around(session, blocks)
        except (Unsupported, AgdaError) as error:
            return Outcome({}, dict.fromkeys(proved, str(error)), False)
        for block in blocks:
            try:
                attempts.add(block, places[block], equations)
            except (Unsupported, TooLargeError, AgdaError) as error:
                reasons[block] = str(error)
            except (
                LookupError,
                ValueError,
                AttributeError,
                TypeError,
                AssertionError,
            ) as error:  # the others may still be done
                reasons[block] = f"its text is of a form that was not foreseen ({error!r}): please report this"
        if not equations and (reason := attempts.objection()):
            reasons |= {tuple(one.plan.block): reason for one in attempts.accepted}
            attempts.accepted.clear()
        edits = attempts.edits_by_block(equations)
    return Outcome(
        {one: edits[tuple(one.block)] for one in proved if tuple(one.block) in edits},
        {one: reasons[tuple(one.block)] for one in proved if tuple(one.block) in reasons},
        attempts.lacks_library and any(one.plan.members for one in attempts.accepted),
    )


class _Attempts:
    def __init__(self, place: Workspace, source: Source, timeout: float) -> None:
        self.place, self.source, self.timeout = place, source, timeout
        self.found, self.file = source.found, place.file
        self.accepted: list[Rewrite] = []

    def look_around(self, session: Session, blocks: Sequence[Block]) -> dict[Block, PlaceNames]:
        """Has the session load the file with a hole before each block, so that it can say what is in scope there."""
        failure = session.load(f"import {SIZES}", "SmbsmtProbe").failure
        self.lacks_library = failure is not None and "Failed to find source" in failure.message
        if self.lacks_library:
            self.place.add_module(SIZES, library_text())
        firsts = [extent(block)[0] for block in blocks]
        probes = [before(self.found.listing, one, f"smbsmt-{at} = {{!!}}") for at, one in enumerate(firsts)]
        edits = [*probes, *self.found.excuses]
        loaded = session.load(self.file.edited(edits).text)
        if loaded.failure:
            raise Unsupported(f"nothing can be declared before it:\n{_quoted(loaded.failure.message)}")
        self._old = {_mark(problem, edits) for problem in loaded.problems}
        numbers = {unmoved(hole.start, edits): hole.number for hole in loaded.holes}
        places = [numbers[probe.start] for probe in probes]
        self.names = FileNames(self.found, session, places)
        return {
            block: PlaceNames(self.names, number, first.scope)
            for block, number, first in zip(blocks, places, firsts, strict=True)
        }

    def add(self, block: Block, names: PlaceNames, keep_equations: bool) -> None:
        first, last = extent(block)
        if any(first.start <= hole.start < last.end for hole in self.found.loaded.holes):
            raise Unsupported("it has a hole: fill that first")
        plan = Plan(self.source, block, names, [], self._workers(), self._provided(block))
        arguments = [
            one for one in self.source.arguments if any(self.source.written.get(x) in block for x in one.functions)
        ]
        rewrite = Rewrite(plan)
        if not rewrite.edits:
            rejected = {one for one in block if one.rejected}
        elif not (problems := self._problems(rewrite, ())):
            self.accepted.append(rewrite)  # the pragma was not needed
            return
        else:
            places = [start for problem in problems for start, _ in problem.spans]
            rejected = {one for one in block for part in one.passages for at in places if part.start <= at < part.end}
        needed = [one for one in arguments if any(self.source.written.get(x) in rejected for x in one.functions)]
        if not arguments or (rejected and not needed):
            raise Unsupported("Agda checks it together with a function that is not proved")
        # Agda may stop further down, where it would have to unfold the function, before it says which it rejects.
        plan = replace(plan, arguments=needed or arguments)
        local = [one for one in block if one.parent and one in self.source.symbols]
        names.locals = {self.found.reflected[one]: self.source.leading(one) for one in local}
        proved = None
        if own := self._own_sizes(plan):
            with suppress(Unsupported):
                proved = self._proved(replace(plan, provided=own | plan.provided))
        self.accepted.append(self._checked(proved or self._proved(plan), keep_equations))

    def _own_sizes(self, plan: Plan) -> dict[Hashable, str]:
        """The file's own size functions are tried in place of the heights."""
        sizes = {symbol: size for argument in plan.arguments for symbol, size in argument.sizes.items()}
        heights = {symbol: size.data for symbol, size in sizes.items() if size.kind == "height" and size.data}
        return {symbol: name for symbol, data in heights.items() if (name := plan.names.own_size(data.origin))}

    def _workers(self) -> dict[Symbol, Member]:
        return {member.symbol: member for one in self.accepted for member in one.plan.members.values()}

    def _provided(self, block: Block) -> dict[Hashable, str]:
        """What the earlier rewrites have defined, if it is in scope here."""
        scopes, found = extent(block)[0].ancestors, dict[Hashable, str]()
        for one in self.accepted:
            if extent(one.plan.block)[0].scope in scopes:
                found |= {key: name for key, name in one.plan.names.made.items() if name in one.defined}
        return found

    def _edits(self, rewrites: Sequence[Rewrite], equations: Sequence[Rewrite], all_laws: bool = False) -> list[Edit]:
        edits = [edit for one in rewrites for edit in (*one.edits, *(one.theorems if one in equations else ()))]
        edits = list(dict.fromkeys(edits))  # two blocks may share a pragma
        return [self._ended(edit) for edit in (*imports(self.names, rewrites, edits, all_laws=all_laws), *edits)]

    def _ended(self, edit: Edit) -> Edit:
        return self.file.edit(edit.start, edit.end, edit.text.replace("\r\n", "\n"))

    def _trial(self, rewrite: Rewrite, equations: Sequence[Rewrite], all_laws: bool = False) -> list[Edit]:
        """With the functions that are still rejected let through, if Agda cannot get past them."""
        rewrites = list(dict.fromkeys([*self.accepted, rewrite]))
        done = [extent(one.plan.block) for one in rewrites]
        excuses = [x for x in self.found.excuses if not any(first.start <= x.start < last.end for first, last in done)]
        return self._edits(rewrites, equations, all_laws) + excuses * any(x.start == x.end for x in excuses)

    def _problems(self, rewrite: Rewrite, equations: Sequence[Rewrite]) -> list[Problem]:
        """Those that are new or in its block, with their places in the user's text."""
        edits = self._trial(rewrite, equations)
        text = self.file.edited(edits).text
        loaded, (first, last) = self.place.check(text), extent(rewrite.plan.block)
        found = []
        for problem in loaded.problems:
            spans = tuple([(unmoved(start, edits), unmoved(end, edits)) for start, end in problem.spans])
            if _mark(problem, edits) not in self._old or any(first.start <= at < last.end for at, _ in spans):
                about = self._equation_at(problem, text, rewrite.equations if rewrite in equations else [])
                found.append(Problem(self._complaint(problem, edits, rewrite, about), spans))
        if len(loaded.holes) > len(self.found.loaded.holes) and not self.found.loaded.failure:
            found.append(Problem("the rewrite would add a hole", ()))
        return found

    def _complaint(self, problem: Problem, edits: Sequence[Edit], rewrite: Rewrite, about: str | None = None) -> str:
        end = self.file.text.find("\n", extent(rewrite.plan.block)[1].end)
        if problem.spans and (start := unmoved(problem.spans[0][0], edits)) > end > 0:
            about = f"line {self.file.locate(start).line} needs it to unfold as it was written"
        return f"{about or 'Agda did not accept the rewrite'}:\n{_quoted(problem.message)}"

    @staticmethod
    def _equation_at(problem: Problem, text: str, equations: Sequence[Equation]) -> str | None:
        for equation in equations if problem.spans else ():
            start = text.find(f" {equation.name} :")
            if 0 <= start <= problem.spans[0][0] and not re.search(r"\n\s*\n", text[start : problem.spans[0][0]]):
                return f"the equation for the clause on line {equation.line} could not be proved"
        return None

    def _proved(self, plan: Plan) -> Plan:
        """With a proof for each hole. Where one fails, the draft is changed and tried again."""
        lost = ""
        for _ in range(_MOST_ROUNDS):
            plan = replace(plan)
            rewrite = Rewrite(plan)
            proofs = self._fill(rewrite)
            failed = [(gap, proof) for gap, proof in zip(plan.gaps, proofs, strict=True) if isinstance(proof, str)]
            if not failed:
                return replace(plan, proofs=[proof for proof in proofs if isinstance(proof, GapProof)])
            chosen = [next((one for one in gap.remedies if one not in plan.choices), None) for gap, _ in failed]
            keys = {lemma.key for lemma in rewrite.lemmas}
            lost = lost or next((_failure(*one) for one, key in zip(failed, chosen, strict=True) if key in keys), "")
            if None in chosen:
                raise Unsupported(lost or _failure(*failed[chosen.index(None)]))
            if others := {one for one in chosen if not _is_step(one)}:
                chosen = [*others, *[one for one in plan.choices if not _is_step(one)]]
            plan = replace(plan, choices=frozenset(chosen) | (frozenset() if others else plan.choices))
        raise Unsupported(_failure(*failed[0]))

    def _fill(self, rewrite: Rewrite) -> list[GapProof | str]:
        """For each gap, its proof or why there is none."""
        gaps = rewrite.plan.gaps
        edits = self._trial(rewrite, (), all_laws=True)
        text, numbers = with_holes(self.file.edited(edits).text)
        spelt = {law.replace("_≤⨟_", "≤-trans"): str(self.names.library(law)) for law in LAWS}
        try:
            with open_holes(self.place, text, Vocabulary(spelt), self.timeout) as holes:
                ours = {numbers[hole.start]: hole for hole in holes.all if hole.start in numbers}
                answers = {number: holes.answer(hole, gaps[number].facts) for number, hole in ours.items()}
                if all(answers.values()):
                    holes.confirm(list(answers.values()))
                    return [_proof(answers.get(number)) for number in range(len(gaps))]
        except InputError as error:
            problem = self.place.check(text).failure or Problem(str(error), ())
            raise Unsupported(self._complaint(problem, edits, rewrite)) from None
        return [GapProof("", "") if answers.get(number) else _proof(answers.get(number)) for number in range(len(gaps))]

    def _checked(self, plan: Plan, keep_equations: bool) -> Rewrite:
        """A lemma's type is as Agda printed it, which it may not read back. Then the proofs stay in their places."""
        rewrite = Rewrite(plan)
        kept = self.accepted if keep_equations else []
        problems = self._problems(rewrite, [*kept, rewrite])
        if problems:
            plain = Rewrite(replace(plan, proofs=[proof._replace(goal="") for proof in plan.proofs]))
            if plain.edits != rewrite.edits:
                rewrite, problems = plain, self._problems(plain, [*kept, plain])
        if problems:
            raise Unsupported(problems[0].message)
        return rewrite

    def objection(self) -> str | None:
        """To the text that is to be written, which has no equations."""
        if not any(one.plan.members for one in self.accepted):
            return None
        return next((problem.message for problem in self._problems(self.accepted[-1], ())), None)

    def edits_by_block(self, equations: bool) -> dict[Block, list[Edit]]:
        """An editor may apply each edit by itself, so those at one place are joined. The imports go to the first."""
        joined: dict[int, Edit] = {}
        for start, end, text in sorted(self._edits(self.accepted, self.accepted * equations), key=lambda x: x[:2]):
            earlier = next((one for one in joined.values() if one.end == start), Edit(start, start, ""))
            joined[earlier.start] = Edit(earlier.start, end, earlier.text + text)
        found: dict[Block, list[Edit]] = {tuple(one.plan.block): [] for one in self.accepted}
        ends = {block: self.file.text.find("\n", extent(block)[1].end) % (len(self.file.text) + 1) for block in found}
        for edit in joined.values():
            found[min([block for block in found if edit.start <= ends[block]], key=ends.__getitem__)].append(edit)
        return found


def _mark(problem: Problem, edits: Sequence[Edit]) -> int | str:
    return unmoved(problem.spans[0][0], edits) if problem.spans else problem.message


def _is_step(choice: Hashable) -> bool:
    return isinstance(choice, tuple) and choice[0] == LATER


def _proof(answer: HoleAnswer | None) -> GapProof | str:
    if answer is None:
        return "Agda does not show its goal"
    if answer.proof is None:
        return f"{answer.goal}\n{answer.reason or 'does not follow from what is known there'}"
    if len(answer.edits) > 1:
        return f"{answer.goal}\nits proof needs a hidden variable, which you have to bind"
    return GapProof(unbracketed(answer.goal), answer.proof)


def _failure(gap: Gap, reason: object) -> str:
    return f"the proof could not be carried into Agda, for {gap.about}:\n{reason}"


def _quoted(message: str) -> str:
    """Its positions are in a text that the user has not seen."""
    said = re.sub(r"\S+:\d+[,.]\d+-[\d,.]+:?", "", message).strip().splitlines()
    return "\n".join(said[:_MOST_QUOTED])
