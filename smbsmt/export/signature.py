"""A statement as the type of an Agda function, and the left side of its one clause."""

from __future__ import annotations

from collections.abc import Container, Iterator
from itertools import groupby

from smbsmt.export.terms import AgdaPrinter
from smbsmt.terms import syntax as s
from smbsmt.terms.printer import SUM
from smbsmt.terms.statement import Statement


def _telescope(statement: Statement) -> Iterator[tuple[s.Var, bool] | None]:
    """The statement's own variables, each with whether it is implicit, and None for each premise."""
    yield from [(variable, True) for variable in statement.implicit_variables]
    variables = iter(statement.variables[len(statement.symbols) + len(statement.implicit_variables) :])
    formula = statement.formula
    while isinstance(formula, s.Forall | s.Implies):
        if isinstance(formula, s.Forall):
            yield from [(next(variables), implicit) for implicit in formula.label]
        else:
            yield from [None] * (len(formula.children) - 1)
        formula = formula.children[-1]


class Signature:
    """Building one brings the statement's variables into the printer's scope.

    `postulates` are the parameters of the module around the lemma. `hypotheses` has the name of each.
    """

    def __init__(self, statement: Statement, printer: AgdaPrinter) -> None:
        for variable in statement.variables:
            printer.bind(variable)
        own = len(statement.hypotheses) - len(statement.facts)
        names = [*[fact.name for fact in statement.facts], *[f"h{count}" for count in range(1, own + 1)]]
        self.hypotheses = [printer.new_name(name) for name in names]
        self.postulates = [f"({printer.at(symbol)} : {printer.at(symbol.sort)})" for symbol in statement.symbols]
        self.postulates += [
            f"({name} : {printer.at(fact.formula)})"
            for name, fact in zip(self.hypotheses, statement.facts, strict=False)
        ]
        premises = iter(range(len(statement.facts), len(statement.hypotheses)))
        self.arguments: list[tuple[str, bool]] = []
        parts = []
        for is_premise, run in groupby(_telescope(statement), key=lambda item: item is None):
            if is_premise:
                positions = [next(premises) for _ in run]
                parts += [printer.at(statement.hypotheses[position], SUM) for position in positions]
                self.arguments += [(self.hypotheses[position], False) for position in positions]
                continue
            binders = []
            for (sort, implicit), group in groupby(filter(None, run), key=lambda item: (item[0].sort, item[1])):
                variables = [printer.at(variable) for variable, _ in group]
                binders.append(printer.binder(" ".join(variables), printer.at(sort), implicit))
                self.arguments += [(name, implicit) for name in variables]
            parts.append(" ".join(["∀", *binders]))
        first, *rest = [*parts, printer.at(statement.goal)]
        self.parts = [first, *[f"→ {part}" for part in rest]]

    def patterns(self, mentioned: Container[str]) -> list[str]:
        """The arguments of the clause, less the implicit ones that the proof does not mention."""
        return [
            f"{{{name} = {name}}}" if implicit else name
            for name, implicit in self.arguments
            if not implicit or name in mentioned
        ]

    def split_after_implicits(self) -> tuple[list[str], list[str]]:
        """The leading implicit arguments, which Agda wants as patterns, and the rest, for a λ."""
        written = [f"{{{name}}}" if implicit else name for name, implicit in self.arguments]
        leading = next((count for count, (_, implicit) in enumerate(self.arguments) if not implicit), len(written))
        return written[:leading], written[leading:]
