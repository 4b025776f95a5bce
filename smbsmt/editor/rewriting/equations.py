"""The user's clauses as theorems about the rewritten function. They are stated from the text that the user wrote."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from smbsmt.base.walks import post_order
from smbsmt.editor.reflection.listing import Written
from smbsmt.editor.reflection.tokens import AgdaToken
from smbsmt.editor.rewriting.branches import Branch
from smbsmt.editor.rewriting.cases import Choice, Values, equated, is_variable, reaching
from smbsmt.editor.rewriting.combinators import GuardedCopies
from smbsmt.editor.rewriting.naming import stem
from smbsmt.editor.rewriting.phrases import (
    Phrase,
    Unsupported,
    aligned,
    apply,
    flowing,
    function,
    lines,
    mixfix,
    visible,
    word,
)
from smbsmt.editor.rewriting.printing import BLANK, for_all, parameters_of, passed
from smbsmt.editor.rewriting.worker import Workers
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.patterns import value_of
from smbsmt.programs.program import FunctionClause
from smbsmt.programs.reduction import Reduction


class Equation(NamedTuple):
    name: str
    line: int  # of the clause
    text: str


class _Level(NamedTuple):
    """A clause on the way to a right side. `tested` has the scrutinees of the one before, with their patterns."""

    branch: Branch
    clause: FunctionClause
    tested: Sequence[tuple[Phrase, Expr]] = ()


def equations(workers: Workers, copies: GuardedCopies) -> Iterator[Equation]:
    """Those of each function that has a worker, and of the local functions that call one."""
    plan, source = workers.plan, workers.source
    for one in plan.block:
        roots = [root for root in source.branches(one) if not root.is_absurd] if one.kind == "function" else []
        is_changed = one.parent and any(map(workers.has_calls, roots)) and workers.needs_module(one.signature.scope)
        if one in plan.members or is_changed:
            if one not in source.symbols or (one.parent and one.parent.parent):
                raise Unsupported(f"the equations of the local function {one.token.text} cannot be stated")
            clauses = source.program.clauses[source.symbols[one]]
            for number, (levels, plain) in enumerate(_paths(workers, roots, clauses, None, [], [], {}), 1):
                cases: list[tuple[Values, bool | None]] = [
                    (values, case.branch is levels[-1].branch)
                    for case in workers.decided(one, levels[0].branch)
                    for _, refined in _paths(workers, roots, clauses, None, [], [], case.values, levels)
                    for values in refined
                ]
                cases = cases or [(values, None) for values in plain]
                for count, (values, is_taken) in enumerate(cases, 1):
                    wish = f"{stem(one.token.text)}-{number}" + f"-{count}" * (len(cases) > 1)
                    name = plan.names.fresh((one, number, count), wish)
                    text = _Statement(workers, copies, one, levels, values).text(name, is_taken)
                    yield Equation(name, levels[-1].branch.line, text)


def _paths(
    workers: Workers,
    branches: Sequence[Branch],
    clauses: Sequence[FunctionClause],
    call: Expr | None,
    levels: list[_Level],
    choices: list[Choice],
    known: Values,
    only: Sequence[_Level] = (),
) -> Iterator[tuple[list[_Level], list[Values]]]:
    """The way to each right side, and the cases in which it is taken. `call` is that of a `with`'s function."""
    program = workers.source.program
    if len(branches) != len(clauses):
        raise Unsupported("its clauses cannot be paired with those that Agda has made of them")
    for index, (branch, clause) in enumerate(zip(branches, clauses, strict=True)):
        if only and branch is not only[len(levels)].branch:
            continue
        values: Values | None = known
        patterns = []
        for argument, pattern in zip(call.parts if call else (), clause.patterns, strict=False):
            if is_variable(argument):
                values = None if values is None else equated(values, argument, pattern)
            else:
                patterns.append(pattern)
        scrutinees = levels[-1].branch.scrutinees if levels else []
        if len(scrutinees) != len(patterns):
            scrutinees = [one for one in scrutinees if not (one.bare.token and "bound" in one.bare.token.aspects)]
        if branch.rewrites:
            raise Unsupported(f"the clause on line {branch.line} uses `rewrite`, so it is no equation")
        if values is None or len(scrutinees) != len(patterns):
            raise Unsupported(f"the equation of the clause on line {branch.line} cannot be stated")
        path = [*levels, _Level(branch, clause, list(zip(scrutinees, patterns, strict=True)))]
        made = [*choices, Choice(clauses[:index], clause.patterns)]
        if not branch.children:
            yield path, reaching(program, made, values)
            continue
        inner = clause.body
        if inner.head not in program.inlined:
            inner = Reduction(program, [inner.head]).step(inner) or inner
        children = [child for child in branch.children if not child.is_absurd]
        yield from _paths(workers, children, program.clauses.get(inner.head, []), inner, path, made, values, only)


class _Statement:
    """The equation for one case of one right side."""

    def __init__(
        self, workers: Workers, copies: GuardedCopies, written: Written, levels: Sequence[_Level], values: Values
    ) -> None:
        self.workers, self.copies, self.plan, self.source = workers, copies, workers.plan, workers.source
        self.written, self.levels, self.values = written, levels, values
        self.library, self.symbol = workers.library, workers.source.symbols[written]
        self.member = workers.plan.members.get(written)
        self.patterns = [e.substitute(one, values) for one in levels[0].clause.patterns]
        self.clause = written.signature.scope if written.parent else None
        passages = [level.branch.passage for level in levels]
        self.printer = self.plan.printer(self.source.tokens_in([*passages, *filter(None, [self.clause])]))
        self.printer.avoid(*self.patterns, *values.values())
        self.printer.keep_given(self.source.symbols[written.outermost], self.patterns)
        self.given = set(self.printer.names)
        self.meanings = self._meanings()
        self.bound_outside = {token.start for part in self._lefts() for token in part.binders}

    def _lefts(self) -> list[Phrase]:
        """The patterns that bind the variables of the right side."""
        parent = self.written.parent
        around = [one for root in self.source.branches(parent) for one in root.walk()] if parent else []
        branches = [*[one for one in around if one.passage is self.clause], *[level.branch for level in self.levels]]
        return [part for one in branches for part in (one.left, *one.patterns) if part]

    def _meanings(self) -> list[dict[str, Expr]]:
        """For each level, what the names that the user has bound stand for. Variables get those names if they can."""
        written = {token.text for part in self._lefts() for token in part.binders}
        found: list[dict[str, Expr]] = []
        for level in self.levels:
            names = dict(found[-1]) if found else {}
            variables = sorted(level.clause.variables, key=lambda one: not one.hidden)
            names |= {one.name: e.call(one) for one in variables if one.name in written}
            if level.branch.left:
                leading = self.source.leading(self.written)
                self._align(level.branch.left.spine[1], self.symbol, self.levels[0].clause.patterns, leading, names)
            before = self.levels[len(found) - 1].branch.scrutinees if found else []
            patterns = dict(zip(reversed(before), reversed(level.branch.patterns), strict=False))
            for scrutinee, pattern in level.tested:
                self._align([patterns[scrutinee]], None, [pattern], 0, names)
            found.append(names)
        found = [{name: e.substitute(value_of(one), self.values) for name, one in names.items()} for names in found]
        for names in reversed(found):
            for name, value in names.items():
                used = map(str, self.printer.names.values())
                if is_variable(value) and value.head not in self.printer.names and name not in used:
                    self.printer.names[value.head] = word(name, value.head)
        self.printed: set[Symbol] = set()
        return found

    def _align(
        self,
        written: Sequence[Phrase],
        head: Symbol | None,
        patterns: Sequence[Expr],
        first: int,
        names: dict[str, Expr],
    ) -> None:
        """A name may stand for a pattern, or for a term that the other arguments force."""
        parameters = parameters_of(self.source.program, head) if head else [Symbol("_", e.UNKNOWN)]
        pairs = list(zip(parameters, patterns, strict=False))[first:]
        for phrase in written:
            is_hidden, label = phrase.kind == "hidden", None
            while phrase.kind in ("hidden", "brackets") and phrase.parts:
                phrase = phrase.parts[0]
            if is_hidden and phrase.kind == "binding":
                label, phrase = str(phrase.parts[0]), phrase.parts[1].bare
            while pairs and (pairs[0][0].hidden != is_hidden or label not in (None, pairs[0][0].name)):
                pairs.pop(0)
            if not pairs:
                return
            pattern = e.substitute(pairs.pop(0)[1], self.values)
            if phrase.kind == "as":
                names[str(phrase.parts[0])], phrase = pattern, phrase.parts[1].bare
            constructor, arguments = phrase.spine
            if phrase.kind == "word" and phrase.binders and value_of(pattern).kind != "_":
                names[str(phrase)] = pattern
            elif pattern.calls("constructor") and str(constructor).rpartition(".")[2] == pattern.head.name:
                self._align(arguments, pattern.head, pattern.parts, 0, names)

    def _term(self, term: Expr, *, explicit: bool = False) -> Phrase:
        self.printed |= _variables(term)
        return self.printer.term(term, explicit=explicit)

    def _spoken(self, phrase: Phrase, level: int) -> Phrase:
        """The user's text, over the variables of the equation."""
        inside = {token.start for token in phrase.binders}
        clause = self.levels[level].branch.passage

        def changed(part: Phrase) -> Phrase:
            if part.token and part.token.target not in inside and str(part) in self.meanings[level]:
                return self._term(self.meanings[level][str(part)])
            local = self.source.declaration(part)
            if local and local.parent and self.workers.needs_module(local.signature.scope):
                variables = self.levels[level].clause.variables if local.signature.scope is clause else None
                return self._local(local, local.token.text, variables, part.token)
            if part.kind == "binding" and part.parts[0].kind == "word":  # as in `{n = n}`
                return part.with_parts([part.parts[0], changed(part.parts[1])])
            return part.mapped(changed) if part.kind != "word" else part

        return changed(phrase)

    def _local(
        self, local: Written, name: str, variables: Sequence[Symbol] | None = None, token: AgdaToken | None = None
    ) -> Phrase:
        """From outside, it takes the variables of the clause that it is local to."""
        if local not in self.source.symbols or local.parent is None:
            raise Unsupported(f"the local function {local.token.text} cannot be named in an equation")
        clause, leading = local.signature.scope, self.source.leading(local)
        values = [e.substitute(e.call(one), self.values) for one in variables] if variables else self.patterns
        parameters = parameters_of(self.source.program, self.source.symbols[local])[:leading]
        pairs = list(zip(parameters, values, strict=False))[self.source.leading(local.outermost) :]
        arguments = [passed(_as_bound(one), self._term(value, explicit=True)) for one, value in pairs]
        if member := self.plan.members.get(local.parent):
            fuel, size = self.library(member.library_name("fuel")), word(self.printer.new("s"))
            self.printer.taken.remove(str(size))
            root = next(
                one for one in self.source.branches(local.parent) if any(x.passage is clause for x in one.walk())
            )
            calls = self.workers.has_calls(root)
            arguments.append(function([size, BLANK], apply(fuel, [size])) if calls else apply(fuel, [BLANK]))
        return apply(replace(word(f"{self.workers.module_name(clause)}.{name}"), token=token), arguments)

    def _head(self, name: str) -> Phrase:
        return self._local(self.written, name) if self.written.parent else word(name)

    def _arguments(self) -> tuple[list[Phrase], int]:
        """Those on the left of the equation, and how many of the visible ones the clause leaves out."""
        left = self.levels[0].branch.left
        assert left is not None
        written = len(visible(left.spine[1]))
        pairs = list(zip(parameters_of(self.source.program, self.symbol), self.patterns, strict=False))
        pairs = pairs[self.source.leading(self.written) :]
        shown = [position for position, (parameter, _) in enumerate(pairs) if not parameter.hidden]
        count = self.member.arity if self.member else written
        pairs = pairs[: shown[count]] if shown[count:] else pairs
        return [passed(parameter, self._term(one, explicit=True)) for parameter, one in pairs], count - written

    def _right(self, extra: Sequence[Phrase]) -> Phrase:
        branch = self.levels[-1].branch
        assert branch.right is not None
        right, members = apply(branch.right, extra), branch.passage.members
        if members and not self.workers.needs_module(branch.passage):
            right = Phrase("let", ("let ", *self.source.parser.block(members).pieces, "\n in ", right))
            right = Phrase("let", aligned(*right.pieces))
        return right

    def text(self, name: str, is_taken: bool | None) -> str:
        """`is_taken` says whether the tests hold, if they compute in this case."""
        equal, last = self.library("_≡_"), len(self.levels) - 1
        arguments, missing = self._arguments()
        right = self._right(visible(arguments)[len(visible(arguments)) - missing :])
        claims = [
            mixfix(
                equal, [self._spoken(scrutinee, depth), self._term(e.substitute(pattern, self.values), explicit=True)]
            )
            for depth, level in enumerate(self.levels[1:])
            for scrutinee, pattern in level.tested
        ]
        claims.append(
            mixfix(equal, [mixfix(self._head(self.written.token.text), arguments), self._spoken(right, last)])
        )
        unfolded = self.workers.calls.guards.unfolded(right, self.printer)
        same = self.copies.congruence(self._spoken(unfolded, last), self.workers.calls.guards, self.printer)
        proof = self._proof(arguments, same, is_taken)

        def needs(variable: Symbol) -> list[Symbol]:
            return sorted(_variables(e.substitute(variable.type, self.values), dots=True), key=order.index)

        order = list(dict.fromkeys([*self._mentioned(), *self.printed]))
        order += [one for x in order for one in e.substitute(x.type, self.values).free if one not in order]
        variables = post_order([one for one in order if one in self.printed], needs, set())
        binders = [self.printer.binder(one) for one in variables if one in self.printed - self.given]
        left = apply(word(name), [*binders, *map(word, self.hypotheses)])
        return lines(
            *map(
                flowing,
                [
                    f"{name} : {for_all(binders, ' → '.join(map(str, claims)))}",
                    f"{left} {proof[0]}".rstrip(),
                    *proof[1:],
                ],
            )
        )

    def _mentioned(self) -> Iterator[Symbol]:
        terms = [*self.patterns, *[e.substitute(one, self.values) for level in self.levels for _, one in level.tested]]
        return (part.head for part in e.subexpressions(*terms) if part.calls("local"))

    def _proof(self, arguments: Sequence[Phrase], same: Phrase | None, is_taken: bool | None) -> list[str]:
        """What follows the left side of its clause, line by line."""
        refl, step = self.library("refl"), None
        if self.member and self.workers.has_calls(self.levels[0].branch):
            proof = word(self.printer.new("a"))
            call = apply(self._head(self.member.name), [*arguments, proof])
            result = function([proof], apply(self.library("fst"), [call]) if self.member.bounds else call)
            unfold = apply(self.library(self.member.library_name("unfold")), [self.copies.ext, BLANK])
            step = apply(self.library("cong"), [result, unfold])
        self.hypotheses: list[str] = []
        found, before = [], ""
        for depth, level in enumerate(self.levels[1:]):
            if level.tested and is_taken is not None:
                self.hypotheses.append("_" if is_taken else "()")
                if not is_taken:
                    return [""]
            elif level.tested:
                scrutinees, patterns = self._columns(depth, level)
                names = [self.printer.new("eq") for _ in level.tested]
                self.hypotheses += names
                scrutinees, patterns = [*scrutinees, *names], [*patterns, *[str(refl)] * len(names)]
                if step and step.kind != "word":
                    scrutinees.append(str(step))
                    step = word(self.printer.new("step"))
                    patterns.append(str(step))
                found.append(f"{before}with {' | '.join(scrutinees)}")
                before = f"... | {' | '.join(patterns)} "
        whole = apply(self.library("trans"), [step, same]) if step and same else step or same or refl
        return [*found, f"{before}= {whole}"]

    def _columns(self, depth: int, level: _Level) -> tuple[list[str], list[str]]:
        """The proof has to look at just what the worker's `with` does."""
        branch, scrutinees, patterns = self.levels[depth].branch, [], []
        columns = self.workers.columns(branch, self.levels[0].branch)
        for scrutinee, _ in level.tested:
            spoken = self._spoken(scrutinee, depth)
            if member := columns.paired.get(scrutinee):
                fuel = apply(self.library(member.library_name("fuel")), [BLANK])
                spoken = apply(word(member.name), [*spoken.bare.spine[1], fuel])
            scrutinees.append(str(spoken))
            patterns.append(str(self.workers.calls.pair(BLANK, BLANK) if member else BLANK))
        return [*scrutinees, *[str(self._spoken(one, depth)) for one in columns.helpers]], patterns + ["_"] * len(
            columns.helpers
        )


def _as_bound(parameter: Symbol) -> Symbol:
    """The variables of a clause are passed to its `where` module as the clause has bound them."""
    return Symbol("_", e.UNKNOWN, hidden=parameter.origin.hiding != "visible", origin=parameter.origin)


def _variables(term: Expr, *, dots: bool = False) -> set[Symbol]:
    """Those that are written when it is printed in full."""
    if term.kind == "dot" and not dots:
        return set()
    found = {one for part in term.parts for one in _variables(part, dots=dots)}
    return found - {term.head} if term.kind in e.BINDERS else found | ({term.head} if term.calls("local") else set())
