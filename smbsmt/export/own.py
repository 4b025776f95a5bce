"""Writes lemmas in a user's vocabulary, over their own library of sizes."""

from __future__ import annotations

from collections.abc import Collection, Mapping

from smbsmt.errors import ExportError
from smbsmt.export.derived import LAWS
from smbsmt.export.layout import Group, render
from smbsmt.export.lexicon import KnownLemma, LexiconWriter, names_of
from smbsmt.export.names import words_of
from smbsmt.export.prelude import listing_of
from smbsmt.export.proof import APPLIED, ATOMIC, OPEN, ProofTerm, flat, mixfix
from smbsmt.export.terms import AgdaPrinter
from smbsmt.export.their_library import find_library, parameters_in, read_lemma, read_library
from smbsmt.language.text import parse_statement
from smbsmt.language.vocabulary import Vocabulary
from smbsmt.proofs.lemmas import Inference
from smbsmt.proofs.paths import halves
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node
from smbsmt.terms.printer import APPLICATION, ATOM, COMPARISON, PRODUCT, Printed
from smbsmt.terms.statement import Statement

_OPERATIONS = ("SMBTree", "Z", "↑", "max", "Lim", "_≤_", "_<_", "ℂ", "El", "ℕLim")
_WITH_NO_COUNTERPART = ("if0-cases", "sizeWF", "induction on Acc")


class OwnTarget:
    """If no file declares the vocabulary's names, the module takes them as its parameters."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary = vocabulary
        found = find_library(vocabulary)
        self.assumed: list[str] = []
        if found is None:
            self._assume()
        self.library = found or read_library("\n".join(self.assumed), "assumed.agda")
        self.names = {*self.library.types} & {self.spelled(ours) for law in LAWS for ours in names_of(law)}
        self.names |= {*self.library.types} & {self.spelled(ours) for ours in (*vocabulary.names, *_OPERATIONS)}

    def spelled(self, ours: str) -> str:
        return self.vocabulary.theirs(ours).rpartition(".")[2]

    def has(self, ours: str) -> bool:
        return self.spelled(ours) in self.library.types

    def _assume(self) -> None:
        size, given = self.spelled("SMBTree"), self.vocabulary.names
        code, index = (self.spelled("ℂ"), f"{self.spelled('El')} c") if "El" in given else ("Set", "c")
        types = {"ℂ": "Set", "El": f"{code} → Set"} if "El" in given else {}
        types |= {"SMBTree": "Set₁", "Z": size, "↑": f"{size} → {size}", "max": f"{size} → {size} → {size}"}
        types |= {"Lim": f"(c : {code}) → ({index} → {size}) → {size}", "_≤_": f"{size} → {size} → Set₁"}
        self.assumed = [f"{self.spelled(ours)} : {of_type}" for ours, of_type in types.items()]
        self.library = read_library("\n".join(self.assumed), "assumed.agda")
        for law in [law for law in LAWS if not {*given}.isdisjoint(names_of(law))] or LAWS:
            name = next((self.spelled(one) for one in names_of(law) if one in given), law)
            printer = _OwnPrinter(self, {word for line in self.assumed for word in line.split()[:1]})
            text = printer.at(parse_statement(LAWS[law]).closed())
            self.assumed.append(f"{name} : {text.replace('⊥', '∀ {A : Set} → A')}")

    def header(self, module: str, lemmas: str) -> str:
        library = self.library
        if self.assumed:
            return "\n" + render(Group([f"module {module}", *[f"({one})" for one in self.assumed], "where"]), 0)
        words = words_of(lemmas)
        used = [
            name for name in sorted(self.names - {*library.arguments}) if name in words or set(name.split("_")) & words
        ]
        opening = " ".join(["open import", library.module, *library.arguments])
        head = " ".join(filter(None, ["module", module, library.telescope, "where"]))
        return f"{library.before}\n{head}\n\n{opening}\n  {listing_of('using', used)}"

    def writer(
        self, statement: Statement, root: Inference, reserved: Collection[str], helpers: Mapping[str, str]
    ) -> LexiconWriter:
        return _OwnWriter(statement, root, _OwnPrinter(self, reserved), self._lemma, library=helpers)

    def _lemma(self, law: str, over_naturals: bool) -> KnownLemma | None:
        relations = [
            part for ours in ("_≤_", "_<_") for part in (self.spelled(ours), *self.spelled(ours).split("_")) if part
        ]
        for ours in filter(self.has, names_of(f"ℕ{law}" if over_naturals and self.has("ℕLim") else law)):
            return read_lemma(law, self.spelled(ours), self.library.types[self.spelled(ours)], relations)
        return None


class _OwnPrinter(AgdaPrinter):
    """The fixities of the user's operators are not read, so each operand that is no application has brackets."""

    def __init__(self, target: OwnTarget, reserved: Collection[str]) -> None:
        super().__init__(reserved, literals=True)
        self.target = target

    def _use(self, ours: str, *operands: Node | str) -> Printed:
        if not self.target.has(ours):
            raise ExportError(f"it uses {ours}, which the library of the vocabulary does not declare")
        text, level = mixfix(self.target.spelled(ours), [*map(self._operand, operands)])
        return flat((text, level)), {ATOMIC: ATOM, APPLIED: APPLICATION}.get(level, COMPARISON)

    def _operand(self, operand: Node | str) -> ProofTerm:
        if isinstance(operand, str):
            return operand, ATOMIC
        text = self.at(operand, APPLICATION)
        return text, ATOMIC if text == self.at(operand, ATOM) else APPLIED

    def constant(self, node: Node) -> Printed:
        if node is s.CODE and not self.target.has("ℂ"):
            return "Set", ATOM
        return self._use(node.label) if node in (s.SIZE, s.CODE, s.ZERO) else super().constant(node)

    def element(self, node: Node) -> Printed:
        if node.children[0] is s.NAT_CODE:
            return super().element(node)
        return (
            self._use("El", *node.children)
            if self.target.has("El")
            else (self.at(node.children[0], APPLICATION), APPLICATION)
        )

    def successor(self, node: s.Term) -> Printed:
        base, offset = s.split(node)
        self.numeral(offset)
        return self._use("↑", s.suc(base, offset - 1)) if base.sort is s.SIZE else super().successor(node)

    def maximum(self, node: s.Max) -> Printed:
        return self._use("max", *halves(node))

    def limit(self, node: s.Limit) -> Printed:
        if node.code is s.NAT_CODE and (self.target.has("ℕLim") or self.target.has("El")):
            return self._use("ℕLim", self.family(node))
        declared = parameters_in(self.target.library.types.get(self.target.spelled("Lim"), []))[0]
        code = ["ℕ" if node.code is s.NAT_CODE else node.code] * (
            sum([one.hiding == "visible" for one in declared]) > 1
        )
        return self._use("Lim", *code, self.family(node))

    def comparison(self, node: Node) -> Printed:
        left, right = node.children
        if type(node) is s.Equiv:
            return f"{self.at(s.Le(left, right))} × {self.at(s.Le(right, left))}", PRODUCT
        if type(node) is s.Lt:
            return self._use("_<_", left, right) if self.target.has("_<_") else self._use("_≤_", s.suc(left), right)
        return self._use("_≤_", left, right) if type(node) is s.Le else super().comparison(node)

    def plus(self, node: Node) -> Printed:
        raise ExportError(f"{node} has no counterpart in a library of one's own")

    named_form = plus


class _OwnWriter(LexiconWriter):
    def inline(self, inference: Inference) -> ProofTerm:
        if inference.law in _WITH_NO_COUNTERPART:
            raise ExportError(f"its proof uses {inference.law}, which has no counterpart in a library of one's own")
        proof = super().inline(inference)
        lemma = self.find("¬<Z", False) if inference.law == "¬<Z" else None
        # The library's ⊥ is not this module's.
        return self.matching(proof, ("λ ()", OPEN)) if lemma and not lemma.proves_anything else proof
