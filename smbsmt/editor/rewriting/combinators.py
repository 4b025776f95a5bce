"""Guarded copies of combinators, and proofs that each is its original when the function ignores the guard."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from smbsmt.base.walks import groups
from smbsmt.editor.rewriting.calls import Calls, Surroundings
from smbsmt.editor.rewriting.cases import clause_cases, is_variable, saturated_clauses
from smbsmt.editor.rewriting.guards import Condition, Guard, Guards
from smbsmt.editor.rewriting.naming import words_of
from smbsmt.editor.rewriting.phrases import Phrase, Unsupported, apply, function, hidden, loose, mixfix, visible, word
from smbsmt.editor.rewriting.plan import Plan
from smbsmt.editor.rewriting.printing import BLANK, TermPrinter, for_all, parameters_of
from smbsmt.editor.rewriting.sizes import instance_for
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.reduction import signature


class _Case(NamedTuple):
    """A line of a combinator. `left` has its patterns by position, and `patterns` are those after a `|`."""

    printer: TermPrinter
    calls: Calls
    left: dict[int, Phrase]
    patterns: Sequence[str] = ()
    right: Sequence[Phrase] = ()  # the body, or what the `with` looks at
    is_with: bool = False

    def text(self, left: Phrase, right: Sequence[Phrase], before: str = "") -> str:
        start = " | ".join([str(left), *self.patterns])
        return f"{start}{before} {'with' if self.is_with else '='} {' | '.join(map(str, right))}"


class GuardedCopies:
    """Those that the `calls` have used, and those that they use. `ext` is the name of function extensionality."""

    def __init__(self, plan: Plan, calls: Calls, ext: str) -> None:
        self.plan, self.program, self.calls, self.ext = plan, plan.source.program, calls, word(ext)
        self.has_congruence = False  # whether a proof by `congruence` has been asked for and given
        self._clauses: dict[Guard, list[str]] = {}
        uses: dict[Guard, list[Guard]] = {}
        while pending := [guard for guard in calls.used if guard not in uses]:
            for guard in pending:
                uses[guard] = []
                self._clauses[guard] = list(self._definition(guard, uses[guard]))
                calls.used |= dict.fromkeys(uses[guard])
        self.groups = groups(uses)

    def definitions(self) -> Iterator[list[str]]:
        for group in self.groups:
            if group[0] not in self.plan.provided:
                signatures = [f"{self.calls.copy_name(guard)} : {self._type(guard)}" for guard in group]
                yield [*signatures, *[line for guard in group for line in self._clauses[guard]]]

    def _instance(self, guard: Guard) -> tuple[TermPrinter, list[Symbol], list[Expr], Expr]:
        """Its own variables, the arguments of the original, and the type of its result."""
        parameters, result = signature(self.program, guard.combinator)
        printer = self.plan.printer()
        printer.keep_given(guard.combinator, list(map(e.call, parameters)))
        own = parameters[printer.given(guard.combinator) :]
        measured = [(parameters[one.container].type, _type_of(one)) for one in guard.conditions]
        values = instance_for(self.program, measured, [one for one in own if one.hidden])
        printer.avoid(guard.combinator.type, *values.values())
        calls = [part for part in e.subexpressions(*values.values()) if part.kind == "call"]
        for call in calls:
            printer.keep_given(call.head, call.parts)
        new = [call.head for call in calls if call.calls("local") and call.head not in printer.names]
        variables = [*[one for one in dict.fromkeys(new) if any(one in x.free for x in values.values())]]
        for one in variables:
            one.hidden, one.type = True, e.UNKNOWN
        variables += e.renamed(own, values)
        return printer, variables, [values.get(one) or e.call(one) for one in parameters], e.substitute(result, values)

    def _type(self, guard: Guard) -> str:
        printer, variables, arguments, result = self._instance(guard)
        functions = {arguments[at].head: self._guarded_type(guard, at, arguments) for at in guard.functions}
        ordered = sorted(variables, key=lambda one: one in functions)
        binders = [_binder(printer, one, functions.get(one, one.type)) for one in ordered]
        return for_all(binders, printer.term(result, explicit=True))

    def _guarded_type(self, guard: Guard, position: int, arguments: Sequence[Expr]) -> Expr:
        domains, of_type = signature(self.program, arguments[position].head)
        for one in reversed([one for one in guard.conditions if one.function == position]):
            is_strict = one.outer.kind == "height" or (one.outer.is_above and not one.inner.is_above)
            sides = [one.inner.of(e.call(domains[one.argument])), one.outer.of(arguments[one.container])]
            of_type = Expr("Π", Symbol("_", Expr("<" if is_strict else "≤", None, sides)), [of_type])
        return reduce(lambda body, domain: Expr("Π", domain, [body]), reversed(domains), of_type)

    def _cases(self, guard: Guard, *, split: bool) -> Iterator[_Case]:
        combinator = guard.combinator
        for index, clause in enumerate(saturated_clauses(self.program, combinator)):
            for values in clause_cases(self.program, combinator, index) if split else [{}]:
                patterns = [e.substitute(one, values) for one in clause.patterns]
                if not all(is_variable(patterns[position]) for position in guard.functions):
                    raise Unsupported(f"{combinator.name} does not name its function")
                printer = self.plan.printer()
                printer.avoid(clause.body, *patterns)
                printer.keep_given(combinator, patterns)
                shapes = {patterns[at].head: self.calls.guards.shape(guard, at) for at in guard.functions}
                calls = Calls(self.plan, shapes)
                calls.guards.all.insert(0, guard)
                left = visible(printer.patterns(combinator, patterns, ()))
                case = _Case(printer, calls, dict(zip(calls.guards.written(combinator), left, strict=True)))
                yield from self._continued(case, e.substitute(clause.body, values), split=split)

    def _continued(self, case: _Case, body: Expr, *, split: bool) -> Iterator[_Case]:
        """A `with` in the original is one in the copy."""
        printer, guards = case.printer, case.calls.guards
        if not body.calls("function") or body.head not in self.program.inlined:
            yield case._replace(right=[guards.unfolded(printer.term(body), printer)])
            return
        tested = [position for position, one in enumerate(body.parts) if not is_variable(one) and one.kind != "Set"]
        tested = [at for at in tested if not parameters_of(self.program, body.head)[at].hidden]
        yield case._replace(
            right=[guards.unfolded(printer.term(body.parts[at]), printer) for at in tested], is_with=True
        )
        for index, clause in enumerate(self.program.clauses[body.head]):
            given = {
                one.head: value
                for at, (one, value) in enumerate(zip(clause.patterns, body.parts, strict=False))
                if at not in tested and is_variable(one)
            }
            for values in clause_cases(self.program, body.head, index) if split else [{}]:
                patterns = [str(printer.pattern(e.substitute(clause.patterns[at], values), ())) for at in tested]
                inner = e.substitute(e.substitute(clause.body, values), given)
                yield from self._continued(case._replace(patterns=[*case.patterns, *patterns]), inner, split=split)

    def _definition(self, guard: Guard, uses: list[Guard]) -> Iterator[str]:
        for case in self._cases(guard, split=False):
            calls, ordered = case.calls, sorted(case.left, key=lambda at: at in guard.functions)
            uses += filter(None, [calls.guards.of(*part.spine) for one in case.right for part in one.walk()])
            if guard not in self.plan.provided:
                right = [calls.body(one, Surroundings(case.printer, guard)) for one in case.right]
                yield case.text(apply(word(calls.copy_name(guard)), [case.left[at] for at in ordered]), right)

    def _proofs(self, guard: Guard, group: Sequence[Guard]) -> Iterator[str]:
        """A recursive call that a `with` looks at is first rewritten to the original's."""
        for case in self._cases(guard, split=True):
            left, guards = apply(word(self.same_name(guard)), list(case.left.values())), case.calls.guards
            if not case.is_with:
                proof = self.congruence(case.right[0], guards, case.printer, group)
                yield case.text(left, [proof or self.plan.names.library("refl")])
                continue
            calls = [(other, one.spine[1]) for one in case.right if (other := guards.of(*one.spine))]
            steps = [f" rewrite {apply(word(self.same_name(other)), arguments)}" for other, arguments in calls]
            yield case.text(left, case.right, "".join(steps))

    def same_name(self, guard: Guard) -> str:
        return self.plan.names.fresh((guard, "same"), f"{self.calls.copy_name(guard)}-same")

    def equal_name(self, guard: Guard) -> str:
        return self.plan.names.fresh((guard, "equal"), f"{self.calls.copy_name(guard)}-equal")

    def sameness(self) -> Iterator[list[str]]:
        for group in self.groups:
            signatures = [f"{self.same_name(guard)} : {self._statement(guard)}" for guard in group]
            yield [*signatures, *[line for guard in group for line in self._proofs(guard, group)]]
            for guard in group:
                binders, shown, sides = self._sides(guard)
                proof = apply(word(self.same_name(guard)), shown)
                for name in reversed(shown):
                    proof = apply(self.ext, [function([name], proof)])
                statement = mixfix(self.plan.names.library("_≡_"), [function(visible(binders), side) for side in sides])
                hiding = [one for one in binders if one.kind == "hidden"]
                yield [
                    f"{self.equal_name(guard)} : {for_all(hiding, statement)}",
                    f"{self.equal_name(guard)} = {proof}",
                ]

    def _statement(self, guard: Guard) -> str:
        binders, _, sides = self._sides(guard)
        return for_all(binders, mixfix(self.plan.names.library("_≡_"), sides))

    def _sides(self, guard: Guard) -> tuple[list[Phrase], list[Phrase], list[Phrase]]:
        """The binders of its variables, the names of the visible ones, and the copy and the original at these."""
        printer, variables, arguments, _ = self._instance(guard)
        binders = list(map(printer.binder, variables))
        functions = {arguments[position].head: position for position in guard.functions}
        given = [binder for one, binder in zip(variables, binders, strict=True) if one not in functions]
        for one, position in functions.items():
            arity, count = self.calls.guards.shape(guard, position)
            names = [word(printer.new("x")) for _ in range(arity)]
            given.append(function([*names, *[BLANK] * count], apply(printer.variable(one), names)))
        original = printer.term(e.call(guard.combinator, *arguments), explicit=True)
        copy = apply(word(self.calls.copy_name(guard)), given)
        # Agda would not guess that a function has hidden arguments.
        typed = [
            _binder(printer, one, one.type if any(x.hidden for x in parameters_of(self.program, one)) else e.UNKNOWN)
            for one in variables
        ]
        return typed, visible(binders), [copy, original]

    def congruence(
        self, phrase: Phrase, guards: Guards, printer: TermPrinter, recursive: Sequence[Guard] = ()
    ) -> Phrase | None:
        """That the phrase with guarded copies equals the phrase; None if it has none.

        The proof for a `recursive` one keeps the containers as they are written, so that Agda sees them shrink.
        """
        proofs: dict[Phrase, Phrase] = {}

        def abstracted(part: Phrase, bound: Sequence[Phrase]) -> Phrase:
            head, arguments = part.spine
            guard = guards.of(head, arguments)
            if proof := self._by_cases(part, guard, guards, printer):
                for name in reversed(bound):
                    proof = apply(self.ext, [function([name], proof)])
                variable = word(printer.new("m"))
                proofs[variable] = proof
                return apply(variable, bound)
            if guard is None:
                binders = part.parts[0].parts if part.kind == "λ" else []
                return part.mapped(lambda one: abstracted(one, [*bound, *binders]))
            positions, shown = guards.written(guard.combinator), visible(arguments)
            containers = {one.container for one in guard.conditions if guard in recursive}
            kept = {at: one for at, one in zip(positions, shown, strict=False) if at in containers}
            outer = [one for one in bound if str(one) in words_of(" ".join(map(str, kept.values())))]
            names = {at: kept.get(at) or word(printer.new("y")) for at in positions}
            proof = apply(word(self.same_name(guard)), list(names.values()))
            for name in reversed([*outer, *[one for at, one in names.items() if at not in kept]]):
                proof = apply(self.ext, [function([name], proof)])
            variable = word(printer.new("m"))
            proofs[variable] = proof if kept else word(self.equal_name(guard))
            passed = [one for one in shown if one not in kept.values()]
            return apply(variable, [*outer, *[abstracted(one, bound) for one in passed]])

        context = abstracted(phrase, ())
        if not proofs:
            return None
        library, self.has_congruence = self.plan.names.library, True
        start = apply(library("refl"), [hidden(loose("x = ", function(list(proofs), context)))])
        return reduce(lambda left, right: mixfix(library("_⊛_"), [left, right]), proofs.values(), start)

    def _by_cases(self, phrase: Phrase, guard: Guard | None, guards: Guards, printer: TermPrinter) -> Phrase | None:
        """Two pattern-matching λs are never equal by `refl`, though they are written alike."""
        library, arguments = self.plan.names.library, visible(phrase.spine[1])
        given = dict(zip(guards.written(guard.combinator), arguments, strict=False)) if guard else {}
        cases = given[guard.functions[-1]].bare if guard else phrase
        if cases.kind != "cases" or not self._matches(cases):
            return None
        proofs = []
        for case in cases.parts:
            if case.kind != "binding":
                proofs.append(str(case))
                continue
            left, right = case.parts
            first, *more = left.parts if left.kind == "call" and not left.operator else [left]
            proof = self.congruence(right, guards, printer) or library("refl")
            for name in reversed([*more, *[BLANK] * (guards.shape(guard, guard.functions[-1])[1] if guard else 0)]):
                proof = apply(self.ext, [function([name], proof)])
            proofs.append(f"{first} → {proof}")
        proof = apply(self.ext, [loose(f"λ {{ {' ; '.join(proofs)} }}")])
        if guard is None:
            return proof
        copy = apply(word(self.calls.copy_name(guard)), [one for at, one in given.items() if at not in guard.functions])
        same = apply(
            word(self.same_name(guard)), [BLANK if at in guard.functions else one for at, one in given.items()]
        )
        return apply(library("trans"), [apply(library("cong"), [copy, proof]), same])

    def _matches(self, cases: Phrase) -> bool:
        """Whether it waits for a constructor. That of a record is always there."""
        lefts = [case.parts[0] for case in cases.parts if case.kind == "binding"]
        words = [one for left in lefts for one in left.walk() if one.token and one.token.target != one.token.start]
        found = self.plan.source.found
        plain = {one.constructors[0].short for one in found.definitions if one.kind == "record"}
        data = {x.short for one in found.definitions if one.kind == "data" for x in one.constructors}
        return len(lefts) > 1 or any(str(one) not in plain - data for one in words if str(one) != "_")


def _binder(printer: TermPrinter, variable: Symbol, of_type: Expr) -> Phrase:
    is_inferred = of_type.kind == "_" or (of_type.kind == "call" and of_type.head.name == "Level")
    return printer.binder(variable) if is_inferred else printer.typed(variable, printer.term(of_type, explicit=True))


def _type_of(condition: Condition) -> Expr:
    assert condition.outer.symbol is not None
    of_type: Expr = condition.outer.symbol.type.head.type
    return of_type
