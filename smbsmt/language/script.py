"""Reads proof scripts.

[by] [induction on x y … | well-founded induction on TERM] [with TERM, …] [using [only] NAME …]
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

from smbsmt.errors import InputError
from smbsmt.language import drafts
from smbsmt.language.elaborate import declare_variables, elaborate
from smbsmt.language.environment import Environment
from smbsmt.language.lexer import Span
from smbsmt.language.parser import Parser
from smbsmt.terms.statement import Script, Statement, Theory, check_citation, check_induction, check_term
from smbsmt.terms.syntax import Term, Var

# Finds one of the paper's lemmas by its theory and name.
Library = Callable[[Theory, str], Statement | None]

_WORD = re.compile(r"`[^`\n]+`|[^\s,]+")
_CLAUSES = ("with", "using")


def read_script(span: Span, statement: Statement, earlier: Mapping[str, Statement], library: Library) -> Script:
    """`earlier` holds the statements that may be cited. They shadow the paper's lemmas."""
    reader = _Reader(span, statement)
    reader.accept("by")
    if not reader.words:
        raise reader.fail("`induction on`, `well-founded induction on`, `with` or `using`")
    script = Script()
    if reader.accept("well-founded"):
        reader.expect("induction", "on")
        script = script._replace(measure=reader.measure())
    elif reader.accept("induction"):
        reader.expect("on")
        script = script._replace(induction=reader.variables())
    if reader.accept("with"):
        script = script._replace(hints=reader.hints())
    if reader.accept("using"):
        script = reader.lemmas(script, earlier, library)
    if reader.words:
        raise reader.fail("`induction on` or `well-founded induction on`, then `with`, then `using`")
    return script


class _Reader:
    def __init__(self, span: Span, statement: Statement) -> None:
        self.span = span
        self.statement = statement
        self.words = list(_WORD.finditer(span.code, span.start, span.end))[::-1]  # the next is the last

    def offset(self) -> int:
        return self.words[-1].start() if self.words else self.span.start + len(self.span.text.rstrip())

    def fail(self, expected: str) -> InputError:
        found = repr(self.words[-1][0][:40]) if self.words else "the end"
        return self.span.source.error(f"expected {expected}, found {found}", self.offset())

    @contextmanager
    def located(self, offset: int) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.span.source.error(error.message, offset, type(error)) from None

    def accept(self, word: str) -> bool:
        found = bool(self.words) and self.words[-1][0] == word
        if found:
            self.words.pop()
        return found

    def expect(self, *words: str) -> None:
        for word in words:
            if not self.accept(word):
                raise self.fail(f"`{word}`")

    def clause(self, expected: str) -> list[re.Match[str]]:
        """The words up to the next clause, of which there must be some."""
        found = []
        while self.words and self.words[-1][0] not in _CLAUSES:
            found.append(self.words.pop())
        if not found:
            raise self.fail(expected)
        return found

    def variables(self) -> tuple[Var, ...]:
        by_name = {variable.name: variable for variable in self.statement.variables}
        chosen: tuple[Var, ...] = ()
        for word in self.clause("the name of a variable"):
            with self.located(word.start()):
                name = word[0].strip("`")
                variable = by_name[name] if name in by_name else Var(name)
                check_induction(variable, chosen, self.statement)
            chosen += (variable,)
        return chosen

    def terms(self, *, are_hints: bool) -> tuple[Term, ...]:
        words = self.clause("a size")
        tree = Parser(self.span._replace(start=words[0].start(), end=words[-1].end())).whole()
        if tree.kind == "," and not are_hints:
            raise self.span.source.error("expected one size: take the maximum of several", tree.parts[1].at)
        scope = Environment(self.span.source, self.statement.theory)
        declare_variables(scope, self.statement.variables)
        found = []
        for part in tree.parts if tree.kind == "," else (tree,):
            found.append(elaborate(part, scope, drafts.SIZE))
            with self.located(part.at):
                check_term(found[-1], self.statement, new_indices=not are_hints)
        return tuple(found)

    def measure(self) -> Term:
        return self.terms(are_hints=False)[0]

    def hints(self) -> tuple[Term, ...]:
        return self.terms(are_hints=True)

    def lemmas(self, script: Script, earlier: Mapping[str, Statement], library: Library) -> Script:
        only = self.accept("only")
        citations: dict[str, Statement] = {}
        from_paper: dict[str, Statement] = {}
        for word in self.clause("the name of a lemma") if self.words or not only else ():
            name = word[0]
            with self.located(word.start()):
                lemma = earlier.get(name) or library(self.statement.theory, name)
                if lemma is None:
                    raise InputError(
                        f"expected a statement that comes before {self.statement.name}, or one of the "
                        f"paper's lemmas in `theory {self.statement.theory}`, found {name!r}"
                    )
                if lemma.theory == self.statement.theory:
                    check_citation(lemma, self.statement)
            (citations if name in earlier else from_paper)[name] = lemma
        return script._replace(citations=tuple(citations.values()), paper_lemmas=tuple(from_paper), only=only)
