"""Decides one statement: runs the searches in turn, and puts what they find before its checker."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import partial
from time import perf_counter, process_time
from typing import TYPE_CHECKING, Literal

from smbsmt.answers.result import Result
from smbsmt.base.capacity import deep
from smbsmt.base.deadline import Deadline, OutOfTime
from smbsmt.checkers import kernel
from smbsmt.errors import CertificateError, InputError, InternalError, UndecidedError
from smbsmt.search import saturation
from smbsmt.search.schedule import SCHEDULE, SearchKind
from smbsmt.terms.fragments import is_default, ranges_over_codes, uses_code_of_naturals
from smbsmt.terms.node import Node, subterms
from smbsmt.terms.statement import Statement
from smbsmt.terms.syntax import NAT_CODE, Accessible, Var

if TYPE_CHECKING:
    from smbsmt.checkers.evaluator.values import Value
    from smbsmt.checkers.stages.account import StageModel
    from smbsmt.proofs.core import Unsat
    from smbsmt.search.saturation.tactics import Known

Engine = Literal["auto", "z3"]
ENGINES: tuple[Engine, ...] = ("auto", "z3")
DEFAULT_TIMEOUT = 10.0

_LARGE = 5_000  # nodes
_CHECKING_GRACE = 0.2  # seconds
# A verdict is held back in the hope of a better one until the statement has had this many seconds of work,
_PATIENCE = 0.8
_SHORTEST_WAIT = {"proved": 0.6, "classical": 0.05}  # or for this long, if that is more
_MOST_SLOWDOWN = 5
_NO_CODE_OF_NATURALS = "if ℕ has a code, and none is in sight: take the paper's Cℕ and CℕIso as parameters"


def check_options(timeout: float, engine: str = "auto") -> None:
    if engine not in ENGINES:
        raise InputError(f"the engine is 'auto' or 'z3', not {engine!r}")
    if isinstance(timeout, bool) or not isinstance(timeout, int | float) or not timeout > 0:
        raise InputError(f"the timeout is a positive number of seconds, not {timeout!r}")


@deep
def decide(statement: Statement, timeout: float = DEFAULT_TIMEOUT, engine: Engine = "auto") -> Result:
    start = perf_counter()
    result = _Decision(statement, Deadline(timeout), timeout, engine, {}).run()
    is_true = result.verdict in ("proved", "classical")
    if is_true and statement.lacks_code_of_naturals and _may_use_code_of_naturals(result):
        holds = "it holds" if result else "it holds classically"
        result = Result(statement, "unknown", engine, reason=f"{holds} {_NO_CODE_OF_NATURALS}")
    result.seconds = perf_counter() - start
    return result


def _may_use_code_of_naturals(true: Result) -> bool:
    """Only a certificate can be looked into. Z3 takes some code to exist, and may be told of ℕ by any part of the
    statement, used or not, by a script's lemmas, or by the axioms of Brouwer trees.
    """
    if true.certificate:
        data = [item for _, _, own in true.certificate.steps for item in own if isinstance(item, Node)]
        return uses_code_of_naturals(*data)
    statement = true.statement
    # At a code that the file lacks, `default` gives an index of that code, and of no other.
    variables = [variable for variable in statement.variables if not is_default(variable)]
    parts = (*variables, *statement.hypotheses, statement.goal)
    return NAT_CODE in subterms(*parts) or ranges_over_codes(*parts) or statement.script is not None


def _in_time(steps: list[kernel.Step], deadline: Deadline) -> Iterator[kernel.Step]:
    """A proof that is found at the last moment gets a little longer to be checked."""
    late = Deadline(deadline.remaining() + _CHECKING_GRACE)
    for step in steps:
        late.check()
        yield step


def _check_steps(statement: Statement, steps: list[kernel.Step], deadline: Deadline) -> list[kernel.Fact]:
    try:
        return kernel.check(statement, _in_time(steps, deadline))
    except CertificateError as error:
        raise InternalError(f"the proof found for {statement.name} fails its check: {error}") from None


class _Decision:
    def __init__(
        self,
        statement: Statement,
        deadline: Deadline,
        timeout: float,
        engine: Engine,
        cited: dict[Statement, Result],
    ) -> None:
        self.statement = statement
        self.deadline = deadline
        self.timeout = timeout
        self.start = perf_counter(), process_time()
        self.engine = engine
        self.cited = cited
        self.may_certify = self.may_saturate = engine == "auto" and statement.theory == "smb"
        self.true: Result | None = None  # Z3's word, kept while a better proof is looked for
        self.stage_model: StageModel | None = None
        self.obstacle: str | None = None
        # A large statement is beyond every search but the first.
        self.is_large = statement.formula.size + len(statement.facts) > _LARGE

    def run(self) -> Result:
        for search, effort, share in SCHEDULE:
            if not self.is_due(search, effort):
                continue
            whole = share == 1 or (self.is_large and (search, effort) == ("saturate", 0))
            with suppress(OutOfTime):
                result = _SEARCHES[search](self, effort, self.deadline if whole else self.deadline.share(share))
                if result is not None:
                    return result
            if not self.deadline.remaining() or (self.true is not None and self.stage_model):
                break
        result = self.true
        if result is None:
            result = Result(self.statement, "unknown", self.engine, reason=self.deadline.with_z3_reasons(self.reason()))
        result.stage_model = self.stage_model
        return result

    def keep(self, result: Result) -> None:
        """Holds a verdict back while a certificate is looked for, but not for long."""
        self.true = result
        if self.may_certify:
            elapsed, work = perf_counter() - self.start[0], process_time() - self.start[1]
            # The wait is for an amount of work, so that a busy machine gives the same answer as an idle one.
            slowdown = min(max(elapsed / work, 1), _MOST_SLOWDOWN) if work else 1
            wait = max(_SHORTEST_WAIT[result.verdict], _PATIENCE - work) * slowdown
            self.deadline = Deadline(min(self.deadline.remaining(), wait))

    def is_due(self, search: SearchKind, effort: int) -> bool:
        if self.stage_model is not None and search not in ("refute", "split", "classical"):
            return False
        if search == "model":
            return not self.true and not self.statement.is_flat_horn
        if search == "saturate":
            return self.may_saturate
        if search == "plan":
            return self.may_certify and not self.is_large
        if search == "recall":
            return self.may_saturate and self.statement.base is not None and bool(self.statement.facts)
        if self.true is not None:
            # All that is left is to better `classical`, which is not worth the dearest effort.
            return search == "prove" and not self.true and effort < 2
        if search in ("guess", "split"):
            return self.engine == "auto" and (search == "guess" or self.statement.theory == "smb")
        return True

    def saturate(self, effort: int, deadline: Deadline) -> Result | None:
        outcome = saturation.saturate(self.statement, deadline, effort)
        self.may_saturate = not outcome.final
        return self.checked(outcome.model, "saturation") if outcome.steps is None else self.certified(outcome.steps)

    def plan(self, effort: int, deadline: Deadline) -> Result | None:
        from smbsmt.search.saturation.plans import prove_by_plan

        steps = prove_by_plan(self.statement, deadline, effort, self.lemmas())
        return None if steps is None else self.certified(steps)

    def follow(self, core: Unsat) -> Result | None:
        """Looks for a certificate along Z3's proof. A classical one often has the right instances too."""
        from smbsmt.search.guidance import advice_from_z3
        from smbsmt.search.saturation.plans import prove_by_advice

        deadline = self.deadline.share(0.8 if core.constructive else 0.5)
        adviser = partial(advice_from_z3, deadline=deadline, query=core.query)
        needed = core.hypotheses if core.query else None
        steps = prove_by_advice(self.statement, deadline, adviser, self.lemmas(), needed)
        return None if steps is None else self.certified(steps)

    def lemmas(self) -> list[Known]:
        from smbsmt.search.saturation.citations import cite

        proofs = [proof for result in self.citations() if (proof := result.certificate)]
        return [cite(proof.statement, proof.steps, self.statement) for proof in proofs]

    def certified(self, steps: list[kernel.Step]) -> Result:
        facts = _check_steps(self.statement, steps, self.deadline)
        return Result(self.statement, "proved", "saturation", checked_steps=steps, facts=facts)

    def split(self, effort: int, deadline: Deadline) -> None:
        from smbsmt.proofs.core import Unsat
        from smbsmt.search.excluded_middle import with_excluded_middle, with_goal_denied
        from smbsmt.search.saturation.plans import prove_by_plan

        widened = with_excluded_middle(self.statement)
        steps = widened and saturation.saturate(widened, deadline, effort).steps
        if effort and not steps:
            widened = with_goal_denied(self.statement)
            steps = widened and prove_by_plan(widened, deadline, effort)
        if widened and steps:
            _check_steps(widened, steps, self.deadline)
            used = {data[0] for rule, _, data in steps if rule == "hypothesis"}
            own = tuple(sorted(used.intersection(range(len(self.statement.hypotheses)))))
            core = Unsat(own, ("excluded middle",), constructive=False)
            self.keep(Result(self.statement, "classical", "saturation", core=core))

    def recall(self, effort: int, deadline: Deadline) -> Result | None:
        from smbsmt.checkers.evaluator.counterexample import recall_counterexample

        found = recall_counterexample(self.statement)
        return None if found is None else Result(self.statement, "refuted", "saturation", counterexample=found)

    def guess(self, effort: int, deadline: Deadline) -> Result | None:
        from smbsmt.search.countermodel.guess import guess_model

        return self.checked(guess_model(self.statement, deadline), "enumeration")

    def refute(self, effort: int, deadline: Deadline) -> Result | None:
        from smbsmt.search.countermodel import find_model

        return self.checked(find_model(self.statement, deadline, effort), "z3")

    def model(self, effort: int, deadline: Deadline) -> None:
        from smbsmt.search.stage_models import find_stage_model

        self.stage_model = find_stage_model(self.statement, deadline, effort)
        if self.stage_model and self.true is None:
            self.prove(0, deadline, classical=True)

    def checked(self, model: Mapping[Var, Value] | None, engine: str) -> Result | None:
        if model is None:
            return None
        from smbsmt.checkers.evaluator import check_counterexample

        try:
            counterexample = check_counterexample(self.statement, model, self.deadline.check)
        except UndecidedError as error:
            self.obstacle = f"a likely counterexample could not be checked: {error}"
            return None
        return Result(self.statement, "refuted", engine, counterexample=counterexample)

    def prove(self, effort: int, deadline: Deadline, *, classical: bool = False) -> Result | None:
        core = self.unsat(effort, deadline, classical)
        if core is None:
            return None
        self.keep(Result(self.statement, "proved" if core.constructive else "classical", "z3", core=core))
        return self.follow(core) if self.may_certify and not self.stage_model else None

    def unsat(self, effort: int, deadline: Deadline, classical: bool) -> Unsat | None:
        statement = self.statement
        if statement.theory == "smb" and statement.script is None and type(statement.goal) is not Accessible:
            from smbsmt.search.laws import prove_from_laws

            return prove_from_laws(statement, deadline, classical=classical, effort=effort)
        from smbsmt.search.induction import prove_by_script

        if effort or not self.citations_hold():
            return None
        return prove_by_script(statement, deadline, classical=classical)

    def citations(self) -> Iterator[Result]:
        for citation in self.statement.script.citations if self.statement.script else ():
            if citation not in self.cited:
                self.cited[citation] = _Decision(citation, self.deadline, self.timeout, self.engine, self.cited).run()
            yield self.cited[citation]

    def citations_hold(self) -> bool:
        for result in self.citations():
            if not result:
                self.obstacle = f"it cites {result.name}, which is {result.verdict}"
                return False
        return True

    def reason(self) -> str:
        if self.statement.unread_facts:
            unread = self.statement.unread_facts[0]
            return f"no proof was found, and no counterexample counts while an assumption is left out: {unread}"
        if self.stage_model:
            return "no proof from the laws exists, but it was not shown true or false of classical ordinals"
        if self.obstacle:
            return self.obstacle
        if not self.deadline.remaining():
            return f"no proof or counterexample within {self.timeout:g} s; try a longer timeout, or fewer hypotheses"
        return (
            "every search ended with no proof and no counterexample; "
            "split it into lemmas, or name an induction (--by, or `proof`)"
        )


_SEARCHES: dict[SearchKind, Callable[[_Decision, int, Deadline], Result | None]] = {
    "recall": _Decision.recall,
    "saturate": _Decision.saturate,
    "plan": _Decision.plan,
    "guess": _Decision.guess,
    "refute": _Decision.refute,
    "split": _Decision.split,
    "prove": _Decision.prove,
    "model": _Decision.model,
    "classical": partial(_Decision.prove, classical=True),
}
