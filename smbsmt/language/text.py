"""One term, formula or statement from a string."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import Any

from smbsmt.language import drafts
from smbsmt.language.elaborate import declare_variables, elaborate, elaborate_formula, elaborate_together
from smbsmt.language.environment import Environment
from smbsmt.language.layout import signatures
from smbsmt.language.lexer import without_comments
from smbsmt.language.parser import Parser, names_in
from smbsmt.language.shortcut import plain_formula
from smbsmt.language.source import Source
from smbsmt.terms.node import Node, free_variables
from smbsmt.terms.statement import Statement, Theory
from smbsmt.terms.syntax import Formula, Term, Var, as_formula


def parse(text: str, variables: Iterable[Var] = (), *, theory: Theory = "smb") -> Term | Formula:
    """Reads a term or a formula. A name among `variables` means that variable; other types are inferred."""
    span = without_comments(Source(text))
    scope = Environment(span.source, theory)
    declare_variables(scope, variables)
    node: Term | Formula = elaborate(Parser(span).whole(), scope)
    return node


def parse_statement(text: str, *, theory: Theory = "smb", file: str = "<text>") -> Statement:
    """Reads `formula` or `name : formula`."""
    span = without_comments(Source(text, file))
    span = span.after(len(span.code) - len(span.code.lstrip()))
    name = "goal"
    named = [] if span.code.startswith(("(", "{", "∀", "Σ[", "∃["), span.start) else signatures("signature", span)
    if len(named) == 1 and not named[0].name.startswith(("forall(", "forall{")):
        name, span = named[0].name, named[0].span
    scope = Environment(span.source, theory)
    formula = plain_formula(span, scope)
    if formula is None:
        formula = elaborate_formula(Parser(span).whole(), scope)
    return Statement(formula, name, theory=theory).noting(scope.remarks)


def parse_together(
    items: Sequence[object],
    theory: Theory = "smb",
    variables: Sequence[Var] = (),
    *,
    first_is_term: bool = False,
    known: Mapping[str, Var] | None = None,
    notes: list[str] | None = None,
) -> list[Any]:
    """Formulas, some of them text, in which one name means one variable throughout. So does one in `known`.

    Remarks on how the names were read are added to `notes`.
    """
    texts = [Source(item).text for item in items if isinstance(item, str)]
    parsed: list[Any] = []
    if texts:
        whole = without_comments(Source("\n".join(texts)))
        scope = Environment(whole.source, theory)
        scope.reserved = known or ()
        starts = list(accumulate([len(text) + 1 for text in texts], initial=0))
        trees = [Parser(whole._replace(start=start, end=end - 1)).whole() for start, end in pairwise(starts)]
        named = [known[name] for tree in trees for name in sorted(names_in(tree)) if name in known] if known else []
        declare_variables(
            scope, free_variables(*named, *variables, *[item for item in items if isinstance(item, Node)])
        )
        parsed = elaborate_together(trees, scope, None if first_is_term else drafts.CLAIM)[::-1]
        if notes is not None:
            notes += scope.remarks
    nodes = [parsed.pop() if isinstance(item, str) else item for item in items]
    return [*nodes[:first_is_term], *[as_formula(node) for node in nodes[first_is_term:]]]
