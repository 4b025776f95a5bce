"""Lemmas that bound the results of helpers. Each follows its helper's own recursion, with a hole for every case."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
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
from smbsmt.editor.rewriting.printing import BLANK, TermPrinter, for_all, parameters_of, passed
from smbsmt.editor.rewriting.sizes import instance_for, measured_in
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Ensures
from smbsmt.termination.copies import Copy


class BoundLemma(NamedTuple):
    """`claim` is about the `call` of a helper, for all values of the `parameters`."""

    name: str
    call: Expr
    parameters: Sequence[Symbol]
    claim: Expr

    @property
    def helper(self) -> Symbol:
        symbol: Symbol = self.call.head
        return symbol

    @property
    def fixed(self) -> dict[int, Expr]:
        """The functions that it is about, where it does not hold for all."""
        return {position: one for position, one in enumerate(self.call.parts) if one.kind == "λ"}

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
    members = {member.symbol for member in plan.members.values()}
    reached = {one for member in members for one in source.reached_from(member)}
    # The size of a pair unfolds by itself, as its type has η.
    unfolding = [
        field for one in source.found.definitions if one.fields and not _is_recursive(one) for field in one.fields
    ]
    found: dict[Symbol, dict[object, BoundLemma]] = {}
    for owner, bound, copies in plan.stated_bounds():
        # A bound on `filter p` is tried for every `p` first.
        candidates = [_general(plan, owner, bound, copies), _special(owner, bound, copies)]
        lemma = next((one for one in candidates if one and one.key not in plan.choices), None)
        if lemma is None or lemma.helper not in reached or lemma.helper.origin in unfolding:
            continue
        if members.isdisjoint([x for one in e.declared_in(lemma.call) for x in (one, *source.reached_from(one))]):
            name = plan.provided.get(lemma.key) or plan.names.fresh(lemma.key, f"{stem(lemma.helper.name)}-bound")
            found.setdefault(lemma.helper, {})[lemma.key] = lemma._replace(name=name)
    calls = {
        helper: [one for lemma in own.values() for one in e.declared_in(lemma.call)] for helper, own in found.items()
    }
    ordered = groups(
        {helper: [x for one in calls[helper] for x in (one, *source.reached_from(one))] for helper in found}
    )
    return [[lemma for helper in group for lemma in found[helper].values()] for group in ordered]


def _general(plan: Plan, function: Symbol, bound: Ensures, copies: Mapping[Symbol, Copy]) -> BoundLemma | None:
    """About the original of a copy, whatever arguments were put in."""
    stated, captured = list(bound.parameters), list[Symbol]()
    while copy := copies.get(function):
        captured += stated[: len(copy.captured)]
        function, stated = copy.original, stated[len(copy.captured) :]
        for position in sorted(copy.fixed):
            stated.insert(position, Symbol("_", e.UNKNOWN))
    if any(part.head in captured for part in e.subexpressions(bound.claim)):
        return None
    parameters = parameters_of(plan.source.program, function)
    call, claim, result = e.call(function, *map(e.call, parameters)), bound.claim, bound.result
    if worker := plan.workers.get(function):
        stated, claim, result = list(worker.parameters), worker.claim, worker.result
    return BoundLemma(
        "", call, parameters, e.substitute(claim, dict(zip(stated, call.parts, strict=False)) | {result: call})
    )


def _special(function: Symbol, bound: Ensures, copies: Mapping[Symbol, Copy]) -> BoundLemma | None:
    copy = copies.get(function)
    if copy is None or not copies.keys().isdisjoint([copy.original, *e.declared_in(*copy.fixed.values())]):
        return None
    values = list(map(e.call, bound.parameters))
    arguments = values[len(copy.captured) :]
    for position, value in sorted(copy.fixed.items()):
        arguments.insert(position, e.substitute(value, dict(zip(copy.captured, values, strict=False))))
    call = e.call(copy.original, *arguments)
    return BoundLemma("", call, bound.parameters, bound.of(values, call))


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
        given = [one.head for one in lemma.call.parts[: self.plan.printer().given(lemma.helper)]]
        own = [one for one in lemma.parameters if one not in given]
        values = instance_for(self.program, measured_in(self.program, lemma.claim), [x for x in own if x.hidden])
        return [one for one in own if one not in values], values

    def _signature(self, lemma: BoundLemma) -> str:
        printer, (own, values) = self.plan.printer(), self._own(lemma)
        printer.avoid(lemma.claim, *values.values())
        printer.keep_given(lemma.helper, lemma.call.parts)
        for clause in self.program.clauses.get(lemma.helper, []):
            for argument, pattern in zip(lemma.call.parts, clause.patterns, strict=False):
                if is_variable(argument) and is_variable(pattern) and argument.head.name == "_":
                    argument.head.name = pattern.head.name
        binders = list(map(printer.binder, own))
        self._spelt |= printer.names
        call = e.substitute(lemma.call, values)
        result, known = Symbol("r", e.UNKNOWN), set(printer.names)
        printer.names[result] = printer.term(call, explicit=True)
        new = [hidden(name) for one, name in printer.names.items() if one not in known and one in call.free]
        claim = _replaced(lemma.claim, lemma.call, e.call(result))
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
                fixed = {clause.patterns[position].head: one for position, one in lemma.fixed.items()}
                for case in self._cases(e.substitute(clause.body, fixed), values, ()):
                    printer = self.plan.printer()
                    printer.avoid(clause.body, lemma.call, *clause.patterns)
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
        return [
            (lemma, call, bound)
            for call, bound in calls
            for lemma in lemmas
            if lemma.helper is call.head
            and all(call.parts[at:] and e.key(call.parts[at]) == e.key(one) for at, one in lemma.fixed.items())
        ]

    def _facts(self, printer: TermPrinter, term: Expr) -> list[Phrase]:
        found = []
        for lemma, call, bound in self._instances(term):
            binders, arguments = list(map(printer.binder, bound)), []
            for value in [value for one, value in self._own_arguments(lemma, call.parts) if not one.hidden]:
                try:
                    arguments.append(printer.term(value))
                except Unsupported:  # then the fact is for every value there
                    arguments.append(word(printer.new("any")))
                    binders.append(arguments[-1])
            found.append(function(binders, apply(word(lemma.name), arguments)))
        return list({str(fact): fact for fact in found}.values())

    def _clause(self, lemma: BoundLemma, printer: TermPrinter, patterns: Sequence[Expr], case: _Case) -> Iterator[str]:
        arguments = [e.substitute(one, case.values) for one in patterns]
        printer.keep_given(lemma.helper, arguments)
        columns = self._facts(printer, case.waits_for or case.body)
        scrutinee = case.waits_for and printer.term(case.waits_for)
        used = list(printer.names)
        left = [str(self._left(lemma, printer, arguments, used))]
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

    def _own_arguments(self, lemma: BoundLemma, arguments: Sequence[Expr]) -> list[tuple[Symbol, Expr]]:
        """Its variables, and what they are in a call of the helper."""
        values = {one.head: value for one, value in zip(lemma.call.parts, arguments, strict=False) if is_variable(one)}
        return [(one, values.get(one) or e.call(one)) for one in self._own(lemma)[0]]

    def _left(self, lemma: BoundLemma, printer: TermPrinter, arguments: list[Expr], used: list[Symbol]) -> Phrase:
        """Hidden arguments are given by name, since the lemma has others than its helper."""
        shown = []
        for parameter, argument in self._own_arguments(lemma, arguments):
            if not parameter.hidden or argument.calls("constructor") or argument.head in used:
                pattern = printer.pattern(argument, used)
                named = word(f"{self._spelt[parameter]} = {pattern}")
                shown.append(passed(parameter, named) if parameter.hidden else pattern)
        return apply(word(lemma.name), shown)


def _bind(patterns: Sequence[Expr], arguments: Sequence[Expr], values: Values) -> None:
    for pattern, argument in zip(patterns, arguments, strict=False):
        if is_variable(pattern):
            values[pattern.head] = argument
        elif pattern.calls("constructor"):
            _bind(pattern.parts, argument.parts, values)


def _replaced(term: Expr, old: Expr, new: Expr) -> Expr:
    return new if e.key(term) == e.key(old) else e.rebuilt(term, lambda part: _replaced(part, old, new))
