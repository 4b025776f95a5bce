"""Lemmas that bound the results of helpers. Each follows its helper's own recursion, with a hole for every case."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from smbsmt.base.walks import groups
from smbsmt.editor.reflection.core import Reflected, names_in, signature
from smbsmt.editor.rewriting.cases import (
    MOST_CASES,
    Values,
    Wanted,
    clause_cases,
    forms,
    is_variable,
    outcome,
    saturated_clauses,
    splits,
)
from smbsmt.editor.rewriting.naming import stem
from smbsmt.editor.rewriting.phrases import Phrase, Unsupported, apply, function, hidden, word
from smbsmt.editor.rewriting.plan import Plan
from smbsmt.editor.rewriting.printing import BLANK, TermPrinter, for_all, parameters_of
from smbsmt.editor.rewriting.sizes import instance_for, measured_in
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol


class BoundLemma(NamedTuple):
    """`claim` is about a call of the `helper` on its `parameters`."""

    name: str
    helper: Symbol
    parameters: Sequence[Symbol]
    claim: Expr

    @property
    def key(self) -> tuple[object, ...]:
        return e.key(self.claim, self.parameters)


class _Case(NamedTuple):
    """`known` has each term that a `with` has looked at, and its pattern. `waits_for` is the next one."""

    values: Values
    known: Sequence[tuple[Expr, Expr]]
    body: Expr
    waits_for: Expr | None = None
    cases: Sequence[_Case] = ()


def lemmas_for(plan: Plan) -> list[list[BoundLemma]]:
    """Those that the workers may need, in groups that rest on each other, each after those that it rests on."""
    source = plan.source
    members = [member.symbol for member in plan.members.values()]
    reached = {one for member in members for one in source.reached_from(member)}
    # The size of a pair unfolds by itself, as its type has η.
    records = [one for one in source.found.definitions if one.fields and not _is_recursive(one)]
    unfolding = {one for one in plan.bounds if any(one.origin in record.fields for record in records)}
    found: dict[Symbol, list[BoundLemma]] = {}
    for helper, bounds in plan.bounds.items():
        if helper in reached - unfolding and set(members).isdisjoint([helper, *source.reached_from(helper)]):
            parameters = parameters_of(source.program, helper)
            values = list(map(e.call, parameters))
            claims = [bound.of(values, e.call(helper, *values)) for bound in bounds]
            if worker := plan.workers.get(helper):
                result = {**dict(zip(worker.parameters, values, strict=True)), worker.result: e.call(helper, *values)}
                claims = [e.substitute(bound, result) for bound in worker.bounds]
                claims = [claims[0] if len(claims) == 1 else Expr("×", None, claims)]
            for claim in claims:
                key = e.key(claim, parameters)
                if key not in plan.choices:
                    name = plan.provided.get(key) or plan.names.fresh(key, f"{stem(helper.name)}-bound")
                    found.setdefault(helper, []).append(BoundLemma(name, helper, parameters, claim))
    ordered = groups({helper: source.reached_from(helper) for helper in found})
    return [[lemma for helper in group for lemma in found[helper]] for group in ordered]


def _is_recursive(record: Reflected) -> bool:
    return record in names_in([field.type for field in signature(record.constructors[0].type)[0]])


class LemmaGroup:
    """Writes lemmas that rest on each other, and on the `earlier` ones."""

    def __init__(self, plan: Plan, lemmas: Sequence[BoundLemma], earlier: Sequence[BoundLemma]) -> None:
        self.plan, self.program = plan, plan.source.program
        self.lemmas, self.earlier = lemmas, earlier
        self._count = 0
        self._spelt: dict[Symbol, Phrase] = {}  # the variables of the signatures
        self._named: dict[Expr, list[str]] = {}  # the facts that a `with` on each term carries along

    def lines(self) -> list[str]:
        new = [lemma for lemma in self.lemmas if lemma.key not in self.plan.provided]
        return [*map(self._signature, new), *[line for lemma in new for line in self._clauses(lemma)]]

    def _own(self, lemma: BoundLemma) -> tuple[list[Symbol], Values]:
        """Its variables, and the values of the helper's other parameters."""
        own = list(lemma.parameters[self.plan.printer().given(lemma.helper) :])
        values = instance_for(self.program, measured_in(self.program, lemma.claim), [x for x in own if x.hidden])
        return [one for one in own if one not in values], values

    def _signature(self, lemma: BoundLemma) -> str:
        printer, (own, values) = self.plan.printer(), self._own(lemma)
        printer.avoid(lemma.claim, *values.values())
        printer.keep_given(lemma.helper, list(map(e.call, lemma.parameters)))
        binders = list(map(printer.binder, own))
        self._spelt |= printer.names
        call = e.call(lemma.helper, *[values.get(one) or e.call(one) for one in lemma.parameters])
        result, known = Symbol("r", e.UNKNOWN), set(printer.names)
        printer.names[result] = printer.term(call, explicit=True)
        new = [hidden(name) for one, name in printer.names.items() if one not in known and one in call.free]
        claim = _replaced(lemma.claim, e.call(lemma.helper, *map(e.call, lemma.parameters)), e.call(result))
        return f"{lemma.name} : {for_all([*new, *binders], printer.term(claim))}"

    def _clauses(self, lemma: BoundLemma) -> Iterator[str]:
        if worker := self.plan.workers.get(lemma.helper):
            printer, library = self.plan.printer(), self.plan.names.library
            arguments = [printer.variable(one) for one in self._own(lemma)[0] if not one.hidden]
            call = apply(word(worker.name), [*arguments, apply(library(worker.library_name("fuel")), [BLANK])])
            yield f"{apply(word(lemma.name), arguments)} = {apply(library('snd'), [call])}"
            return
        for index, clause in enumerate(saturated_clauses(self.program, lemma.helper)):
            for values in clause_cases(self.program, lemma.helper, index):
                for case in self._cases(clause.body, values, ()):
                    printer = self.plan.printer()
                    printer.avoid(clause.body, *clause.patterns)
                    yield from self._clause(lemma, printer, clause.patterns, case)

    def _cases(self, body: Expr, values: Values, known: Sequence[tuple[Expr, Expr]]) -> Iterator[_Case]:
        """Splits until the body shows a constructor, a variable or a call of a recursive function."""
        self._count += 1
        if self._count > MOST_CASES:
            raise Unsupported(f"a helper splits into more than {MOST_CASES:,} cases")
        body = self._unfolded(e.substitute(body, values))
        wanted = self._waiting(body)
        if wanted is None:
            yield _Case(values, known, body)
        elif is_variable(wanted.part) and not known:
            for refined in splits(self.program, wanted, values):
                yield from self._cases(body, refined, known)
        else:
            cases = [
                case
                for form, refined in forms(self.program, wanted, values)
                for case in self._cases(_replaced(body, wanted.part, form), refined, [*known, (wanted.part, form)])
            ]
            yield _Case(values, known, body, wanted.part, cases)

    def _is_plain(self, term: Expr) -> bool:
        """Whether it calls a function that can be unfolded to the end."""
        if term.kind != "call" or not self.program.clauses.get(term.head):
            return False
        written = self.plan.source.written.get(term.head)
        is_local = written is not None and written.parent is not None and len(written.clauses[0].left) == 1
        return is_local or term.head in self.program.inlined or not self.plan.source.is_recursive(term.head)

    def _step(self, call: Expr) -> Expr | Wanted | None:
        for clause in self.program.clauses[call.head]:
            found = outcome(clause.patterns, call.parts) if len(clause.patterns) <= len(call.parts) else None
            if found is True:
                values = Values()
                _bind(clause.patterns, call.parts, values)
                return e.apply(e.substitute(clause.body, values), call.parts[len(clause.patterns) :])
            if found is not False:
                return found
        return None

    def _unfolded(self, term: Expr) -> Expr:
        if term.kind == "call" and term.head in self.program.inlined and isinstance(found := self._step(term), Expr):
            return self._unfolded(found)
        term = e.rebuilt(term, self._unfolded)
        found = self._step(term) if self._is_plain(term) else None
        return self._unfolded(found) if isinstance(found, Expr) else term

    def _waiting(self, term: Expr) -> Wanted | None:
        wanted = self._step(term) if self._is_plain(term) else None
        if not isinstance(wanted, Wanted):
            return None
        inner = self._waiting(wanted.part)
        return (
            inner
            if inner and (wanted.part.head in self.program.inlined or is_variable(inner.part) or self._is_record(inner))
            else wanted
        )

    def _is_record(self, wanted: Wanted) -> bool:
        return bool(wanted.constructor.origin.owner.kind == "record" and self._instances(wanted.part))

    def _instances(self, term: Expr) -> list[tuple[BoundLemma, Expr, Sequence[Symbol]]]:
        """Each lemma with a call in the term that it is about, and the variables that are bound around that."""
        lemmas = [*self.earlier, *self.lemmas]
        calls = e.calls_in(term, [lemma.helper for lemma in lemmas])
        return [(lemma, call, bound) for call, bound in calls for lemma in lemmas if lemma.helper is call.head]

    def _facts(self, printer: TermPrinter, term: Expr) -> list[Phrase]:
        found = []
        for lemma, call, bound in self._instances(term):
            try:
                arguments = printer.arguments(call.head, call.parts, printer.term, lambda _: False)
            except Unsupported:
                continue
            found.append(function(list(map(printer.binder, bound)), apply(word(lemma.name), arguments)))
        return list({str(fact): fact for fact in found}.values())

    def _clause(self, lemma: BoundLemma, printer: TermPrinter, patterns: Sequence[Expr], case: _Case) -> Iterator[str]:
        arguments = [e.substitute(one, case.values) for one in patterns]
        printer.keep_given(lemma.helper, arguments)
        own = self._own(lemma)[0]
        columns = self._facts(printer, case.waits_for or case.body)
        scrutinee = case.waits_for and printer.term(case.waits_for)
        used = list(printer.names)
        left = [str(self._left(lemma, printer, own, arguments, used))]
        for term, form in case.known:
            left += [str(printer.pattern(e.substitute(form, case.values), used)), *self._named[term]]
        if scrutinee is None or case.waits_for is None:
            about = f"the bound on {e.abridged(e.call(lemma.helper, *arguments))}"
            known = [*map(str, columns), *[one.name for one in self.earlier]]
            yield f"{' | '.join(left)} = {self.plan.gap(about, known, [lemma.key])}"
            return
        self._named[case.waits_for] = [printer.new("bound") for _ in columns]
        yield f"{' | '.join(left)} with {' | '.join(map(str, [scrutinee, *columns]))}"
        for one in case.cases:
            yield from self._clause(lemma, printer, patterns, one)

    def _left(
        self, lemma: BoundLemma, printer: TermPrinter, own: list[Symbol], arguments: list[Expr], used: list[Symbol]
    ) -> Phrase:
        """Hidden arguments are given by name, since the lemma has others than its helper."""
        shown = []
        for parameter, argument in zip(lemma.parameters, arguments, strict=False):
            if parameter in own and (not parameter.hidden or argument.calls("constructor") or argument.head in used):
                pattern = printer.pattern(argument, used)
                named = hidden(word(f"{self._spelt[parameter]} = {pattern}")) if parameter.hidden else pattern
                shown.append(named)
        return apply(word(lemma.name), shown)


def _bind(patterns: Sequence[Expr], arguments: Sequence[Expr], values: Values) -> None:
    for pattern, argument in zip(patterns, arguments, strict=False):
        if is_variable(pattern):
            values[pattern.head] = argument
        elif pattern.calls("constructor"):
            _bind(pattern.parts, argument.parts, values)


def _replaced(term: Expr, old: Expr, new: Expr) -> Expr:
    return new if e.key(term) == e.key(old) else e.rebuilt(term, lambda part: _replaced(part, old, new))
