"""A certificate as the text that goes in a hole."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from smbsmt.base.capacity import with_room
from smbsmt.editor.holes.algebra import abstracted, canonical
from smbsmt.editor.holes.facts import Knowledge
from smbsmt.editor.holes.naming import Lemmas, Need
from smbsmt.editor.holes.wording import Wording
from smbsmt.editor.reflection.core import UNKNOWN, Core, CoreVariable, Reflected
from smbsmt.errors import ExportError
from smbsmt.export.layout import Group
from smbsmt.export.lexicon import TERSE, KnownLemma, LexiconWriter
from smbsmt.export.proof import APPLIED, ATOMIC, OPEN, ProofTerm, argument, call, flat, mixfix
from smbsmt.export.terms import AgdaPrinter
from smbsmt.proofs.certificate import Certificate
from smbsmt.proofs.lemmas import Inference, retell, room_for
from smbsmt.proofs.paths import halves
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node
from smbsmt.terms.printer import ARROW

_AS_IN_A_MODULE = ("assume", "suppose", "generalise", "project", "inject", "apply", "instantiate", "inhabit")


class Draft(NamedTuple):
    """`unbound` are the variables that its clause must name for it."""

    proof: ProofTerm
    unbound: list[CoreVariable]
    needs: set[Need]


class HolePrinter(AgdaPrinter):
    """Our terms, by way of Agda's."""

    def __init__(self, known: Knowledge, wording: Wording) -> None:
        site = known.site
        spelled = [text.partition(".")[0] for text in site.near.spellings.values()]
        renamed = [new for _, new in site.setting.page.renamed]
        theirs = known.sizes.vocabulary.names.values()
        super().__init__({*site.locals, *site.hidden.values(), *spelled, *renamed, *theirs}, literals=True)
        self.translation = known.translation
        self.wording = wording
        self._indices: dict[s.Var, CoreVariable] = {}

    def new_name(self, wanted: str) -> str:
        first = wanted.partition(" ")[0]
        choices = next((run for run in ("pqrs", "kij") if first == run[0]), [first])
        return super().new_name(next((name for name in choices if name not in self.taken), first))

    def at(self, node: Node, level: int = ARROW) -> str:
        return flat(self.proof_term(node), OPEN if level == ARROW else ATOMIC)

    def proof_term(self, node: Node) -> ProofTerm:
        return self.wording.term(self._core(node))

    def family(self, node: s.Limit) -> str:
        return flat(self.wording.term(canonical(self._family(node.variable, node.body))), ATOMIC)

    def _family(self, variable: s.Var, body: s.Term) -> Core:
        binding = self.bind(variable)
        index = self._indices[variable] = CoreVariable(self.names[variable])
        term = Core("lam", index, (self._core(body),))
        del self._indices[variable]
        self.unbind(binding)
        return term

    def _core(self, node: Any) -> Core:
        if type(node) is s.Var:
            return self._symbol(node, [])
        if type(node) is s.Apply:
            return self._symbol(node.function, [*map(self._core, node.arguments)])
        base, offset = s.split(node)
        if base is s.NAT_ZERO:
            return Core("lit", offset)
        if offset:
            lower = self._core(s.suc(base, offset - 1))
            if base.sort is s.SIZE:
                return self._operation("↑", lower)
            return Core("con", self.translation.codes[s.NAT_CODE].head.constructors[1], (lower,))
        if type(node) is s.Max:
            return self._operation("max", *map(self._core, halves(node)))
        if type(node) is s.Limit:
            return self._operation(node.variable.sort, self._family(node.variable, node.body))
        return self._operation("Z") if node is s.ZERO else UNKNOWN

    def _symbol(self, symbol: s.Var, arguments: list[Core]) -> Core:
        template = self.translation.meanings.get(symbol)
        if template is None:  # the proof binds it
            return Core("var", self._indices.get(symbol) or CoreVariable(self.names.get(symbol, "_")), (*arguments,))
        if len(arguments) == len(template.blanks):
            return template.at(arguments)
        family = abstracted(template.blanks, template.term)
        return family if canonical(family).kind == "lam" else canonical(family)

    def _operation(self, key: object, *operands: Core) -> Core:
        example = self.translation.operations.get(key)
        if example is None:
            return UNKNOWN
        return example._replace(parts=(*canonical(example).parts[: -len(operands) or None], *operands))


class _HoleWriter(LexiconWriter):
    printer: HolePrinter

    def __init__(
        self, known: Knowledge, lemmas: Lemmas, certificate: Certificate, printer: HolePrinter, detail: int
    ) -> None:
        self.known = known
        self.lemmas = lemmas
        self.wording = printer.wording
        self._needs: dict[str, Need | None] = {}
        super().__init__(certificate.statement, retell(certificate, binary=True), printer, self._find, detail)

    def _find(self, law: str, over_naturals: bool) -> KnownLemma | None:
        example = self.known.translation.operations.get(s.NAT)
        is_special = over_naturals and example is not None and self.known.sizes.role(example) == "ℕLim"
        found = self.lemmas.find(law, is_special) or self.lemmas.find(law, False)
        if found is None:
            return None
        self._needs[found[0].name] = found[1]
        return found[0]

    def used(self, lemma: KnownLemma) -> None:
        self.wording.needs.update(filter(None, [self._needs[lemma.name]]))

    def lemma(self, name: str) -> str:
        return flat(self.wording.name(self.known.translation.connectives[name], [], needed=True))

    def logic(self, inference: Inference) -> ProofTerm:
        law, premises = inference.law, inference.premises
        if (fact := self._fact(inference)) is not None:
            return fact
        if law in _AS_IN_A_MODULE:
            return super().logic(inference)
        if law in ("pair", "witness"):
            parts = [self.printer.proof_term(inference.data[1])] if law == "witness" else []
            return self._pair([*parts, *map(self.expression, premises)])
        if law == "obtain":
            return self.obtain(inference)
        if law == "absurd":
            return self._absurd(premises[0])
        if law == "cases":
            return self._cases(self.expression(premises[0]), inference.binds[1:], premises[1:])
        raise ExportError(f"its proof goes by {law}, which takes clauses of its own: state it as a lemma")

    def _fact(self, inference: Inference) -> ProofTerm | None:
        """A hypothesis with as many of its arguments as the proof gives it at once."""
        given: list[Inference | s.Term] = []
        while inference.law in ("apply", "instantiate"):
            given[:0] = inference.premises[1:] if inference.law == "apply" else inference.data
            inference = inference.premises[0]
        if inference.law != "hypothesis":
            return None
        route = self.known.facts[inference.data[0]][0]
        if len(given) > len(route.binders):  # its conclusion has premises of its own
            return None
        arguments = {}
        for binder, value in zip(route.binders, given, strict=False):
            if isinstance(value, Inference):
                arguments[binder] = self.expression(value)
            elif self.detail or binder.hiding == "visible" or binder not in route.steps:
                arguments[binder] = self.printer.proof_term(value)
        rest = route.binders[len(given) :]
        taken = len(route.steps) - len(rest)
        if all(one.hiding == "visible" for one in rest) and rest == route.steps[taken:]:
            return self.wording.evidence(route._replace(steps=route.steps[:taken]), arguments)
        names = [self.printer.new_name(one.name if one.name != "_" else "p") for one in rest]
        arguments |= {one: (name, ATOMIC) for one, name in zip(rest, names, strict=True)}
        body = self.wording.evidence(route, arguments)
        return Group([f"λ {' '.join(names)} →", body[0]]), OPEN

    def _pair(self, parts: Sequence[ProofTerm]) -> ProofTerm:
        first, second = parts[0], parts[1] if len(parts) == 2 else self._pair(parts[1:])
        name = self.lemma("_,_")
        if name != "_,_":
            return mixfix(name, [first, second]) if "_" in name else call(name, argument(first), argument(second))
        rest = second[0] if len(parts) > 2 else argument(second, APPLIED)
        return Group([argument(first, APPLIED), Group([rest], ", ", hanging=False)], hanging=False), OPEN

    def obtain(self, inference: Inference) -> ProofTerm:
        """The witness and what is known of it are written out wherever they are used."""
        (source, body), (witness, *about) = inference.premises, inference.binds[1]
        if about and type(source.claim) is s.Forall:
            raise ExportError("its proof chooses a function: state that step as a lemma")
        assert isinstance(witness, s.Var)
        evidence = argument(self.expression(source))
        parts = [call(self.lemma(name), evidence) for name in ("proj₁", "proj₂")] if about else [(evidence, ATOMIC)]
        self.printer.names[witness] = flat(parts[0], ATOMIC)
        self.assumptions.update({claim: flat(parts[1], ATOMIC) for claim in about})
        return self.expression(body)

    def _absurd(self, contradiction: Inference) -> ProofTerm:
        lemma = self.find("¬<Z", False) if contradiction.law == "¬<Z" else None
        if lemma and lemma.proves_anything:
            return self.expression(contradiction)
        if not isinstance(self.known.site.named("⊥-elim", unfolded=False), str):
            return call("⊥-elim", argument(self.expression(contradiction)))
        return self.matching(self.expression(contradiction), ("λ ()", OPEN))

    def _cases(self, subject: ProofTerm, bounds: Sequence[Sequence[Node]], bodies: Sequence[Inference]) -> ProofTerm:
        clauses = []
        for position, (bound, body) in enumerate(zip(bounds, bodies, strict=True)):
            undo = self.enter(bound)
            pattern: ProofTerm = (self.name_of(bound[0]), ATOMIC)
            for name in ["inj₁"] * (position < len(bodies) - 1) + ["inj₂"] * position:
                pattern = call(self.lemma(name), argument(pattern))
            clauses.append(Group([f"{'; ' * bool(position)}{flat(pattern, ATOMIC)} →", self.expression(body)[0]]))
            self.leave(undo)
        return self.matching(subject, (Group(clauses, "λ { ", " }"), OPEN))


def draft(known: Knowledge, lemmas: Lemmas, certificates: Sequence[Certificate], detail: int) -> Draft:
    """Raises `ExportError` if the proof cannot be written with what is in scope."""
    site, wording = known.site, known.wording("terse" if detail == TERSE else "proof")
    printer = HolePrinter(known, wording)
    for binder in known.binders:
        wanted = binder.name if binder.name != "_" else "p" if known.sizes.compares(binder.type) else "k"
        wording.given[binder] = printer.new_name(wanted), ATOMIC
    parts = []
    for certificate in certificates:
        writer = _HoleWriter(known, lemmas, certificate, printer, detail)
        parts.append(with_room(room_for(certificate), partial(writer.expression, writer.root)))
    proof = parts[0] if known.record is None else _record(known.record, parts)
    names = _lambda_binders(known.binders, wording)
    if names:
        proof = Group([f"λ {' '.join(names)} →", proof[0]]), OPEN
    unbound = [one for one in site.variables if one in wording.mentioned and one not in (*site.names, *known.binders)]
    return Draft(proof, unbound, wording.needs)


def _record(record: Reflected, parts: Sequence[ProofTerm]) -> ProofTerm:
    fields = [
        Group([f"{'; ' * bool(at)}{field.short} =", part[0]])
        for at, (field, part) in enumerate(zip(record.fields, parts, strict=True))
    ]
    return Group(fields, "record { ", " }"), APPLIED


def _lambda_binders(binders: Sequence[CoreVariable], wording: Wording) -> list[str]:
    """A hidden one is written only if it is used, or stands before one that is."""
    names, skipped = list[str](), list[str]()
    for binder in binders:
        is_used = binder in wording.mentioned
        name = flat(wording.given[binder]) if is_used else "_"
        text = {"visible": name, "hidden": f"{{{name}}}", "instance": f"{{{{{name}}}}}"}[binder.hiding]
        if binder.hiding == "visible" or is_used:
            names, skipped = [*names, *skipped * (binder.hiding != "visible"), text], []
        else:
            skipped.append(text)
    return names
