"""The type of a worker, and the one clause that the user's function has afterwards."""

from __future__ import annotations

from itertools import chain

from smbsmt.editor.rewriting.cases import is_variable
from smbsmt.editor.rewriting.naming import numbered
from smbsmt.editor.rewriting.phrases import Phrase, apply, flowing, function, loose, mixfix, plain, visible, word
from smbsmt.editor.rewriting.plan import Member, Plan
from smbsmt.editor.rewriting.printing import BLANK, passed, without_idle
from smbsmt.editor.rewriting.signatures import Telescope
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Program
from smbsmt.programs.reduction import normal_type


class Declarations:
    """`own` are the parameters that the worker takes, without those of the modules or the clause around it."""

    def __init__(self, plan: Plan, member: Member) -> None:
        self.plan, self.member, self.library = plan, member, plan.names.library
        source, written = plan.source, member.written
        self.telescope, leading = Telescope(source.parser, written), source.leading(written)
        own = list(member.parameters[leading:])
        shown = [one for one in own if not one.hidden]
        self.own = own[: own.index(shown[member.arity])] if shown[member.arity :] else own
        self.words = source.tokens_in([written.signature])
        self.printer = plan.printer(self.words | {one.name for one in member.parameters[:leading]})
        self.printer.names = {one: word(one.name) for one in member.parameters if one.hidden or one not in own}
        self.new: dict[Phrase, str] = {}  # names for the arguments that the written type leaves without
        sides = [visible(root.left.spine[1]) for root in source.branches(written) if root.left]
        for position, (parameter, slot) in enumerate(zip(shown[: member.arity], self.telescope.visible, strict=False)):
            if not slot.is_named or str(slot.phrase) == "_":
                used = [str(one) for side in sides for one in side[position:][:1] if one.kind == "word" and one.binders]
                self.new[slot.phrase] = plan.names.variable(chain(used, "xyz", numbered("x")), self.printer.taken)
            self.printer.names[parameter] = word(self.new.get(slot.phrase) or str(slot.phrase))

    def signature(self) -> list[str]:
        member, printer = self.member, self.printer
        head, result = self.telescope.divided(member.arity, self.new)
        if len(self.telescope.visible) < member.arity:
            head, result = self._behind_synonym(head)
        sizes = list(map(printer.term, member.measure))
        separator = f" {str(self.library('_▹_')).strip('_')} " if sizes[1:] else ""
        measure = loose(separator.join(map(str, [*sizes, self.library("ε")]))) if sizes[1:] else sizes[0]
        if member.bounds:
            bound = function([printer.variable(member.result)], printer.term(member.claim))
            result = loose(apply(self.library("Σ"), [result.bare]), " ", bound)
        accessible = apply(self.library(member.library_name("Acc")), [measure])
        return [
            f"-- The measure of {member.written.token.text}: {', then '.join(map(plain, sizes))}",
            f"{member.name} : {head}{accessible}{flowing(f' → {result}')}",
        ]

    def _behind_synonym(self, head: str) -> tuple[str, Phrase]:
        """The arguments that the written type does not show are printed as Agda has them."""
        written = [one for one in self.own if not one.hidden][: len(self.telescope.visible)]
        rest = self.own[self.own.index(written[-1]) + 1 :] if written else self.own
        for one in rest:
            if not one.hidden or one.name.partition(".")[0] not in self.words:
                self.printer.names.pop(one, None)
                head += f"{self.printer.typed(one, self.printer.term(one.type))} → "
        of_type = self.member.type
        for one in reversed(self.member.parameters[self.member.parameters.index(self.own[-1]) + 1 :]):
            of_type = Expr("Π", one, [of_type])
        return head, self.printer.term(of_type)

    def wrapper(self) -> str:
        member, program = self.member, self.plan.source.program
        inferred = {one for x in self.own if not x.hidden for one in _rigid(program, x.type)}
        inferred |= {one for x in self.own if x in inferred for one in x.type.free}
        printer = self.plan.printer([str(self.printer.variable(one)) for one in self.own if not one.hidden])
        printer.names = {one: self.printer.variable(one) for one in self.own if not one.hidden}
        arguments = without_idle(
            [passed(one, BLANK if one.hidden and one in inferred else printer.variable(one)) for one in self.own]
        )
        call = apply(word(member.name), [*arguments, apply(self.library(member.library_name("fuel")), [BLANK])])
        result = apply(self.library("fst"), [call]) if member.bounds else call
        return f"{mixfix(word(member.written.token.text), arguments)} = {result}"


def _rigid(program: Program, of_type: Expr) -> set[Symbol]:
    """The variables that Agda can read off a value of this type."""
    of_type = normal_type(program, of_type)
    if of_type.kind == "Π":
        return _rigid(program, of_type.head.type) | _rigid(program, of_type.parts[0])
    if of_type.calls("data") or of_type.calls("constructor"):
        return {one for part in of_type.parts for one in _rigid(program, part)}
    return {of_type.head} if is_variable(of_type) else set()
