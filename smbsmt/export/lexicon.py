"""The lemmas of a library that we did not write, and proofs that use those alone.

A lemma is recognised by the shape of its type, which also tells where each of its arguments goes.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from itertools import count, permutations
from typing import NamedTuple

from smbsmt.errors import ExportError
from smbsmt.export.derived import within
from smbsmt.export.implicits import Implicits, Known
from smbsmt.export.layout import Fragment, Group, render
from smbsmt.export.names import words_of
from smbsmt.export.proof import APPLIED, ATOMIC, OPEN, LemmaWriter, ProofTerm, argument, call
from smbsmt.export.terms import AgdaPrinter
from smbsmt.proofs.lemmas import Bound, Inference, sides
from smbsmt.proofs.paths import halves
from smbsmt.terms import syntax as s
from smbsmt.terms.node import fresh_name
from smbsmt.terms.printer import ARROW, ATOM
from smbsmt.terms.statement import Statement

# The conclusion and then the premises, in prefix order. Variables are lettered as they first occur.
SHAPES = {
    "≤-refl": "≤ a a",
    "≤-trans": "≤ a b, ≤ a c, ≤ c b",
    "≤-Z": "≤ Z a",
    "≤↑": "≤ a ↑ a",
    "≤-sucMono": "≤ ↑ a ↑ b, ≤ a b",
    "invertSuc": "≤ a b, ≤ ↑ a ↑ b",
    "¬<Z": "⊥, ≤ ↑ a Z",
    "↑dist": "≤ ↑ max a b max ↑ a ↑ b",
    "absorption": "≤ ↑ a b, ≤ ↑ a max a b",
    "max-≤L": "≤ a max a b",
    "max-≤R": "≤ a max b a",
    "max-LUB": "≤ max a b c, ≤ a c, ≤ b c",
    "max-strictLUB": "≤ ↑ max a b c, ≤ ↑ a c, ≤ ↑ b c",
    "max-mono": "≤ max a b max c d, ≤ a c, ≤ b d",
    "max-strictMono": "≤ ↑ max a b max c d, ≤ ↑ a c, ≤ ↑ b d",
    "≤-limUpperBound": "≤ a b Lim a",
    "≤-limLeast": "≤ Lim a b, ∀ c ≤ a c b",
    "≤-extLim": "≤ Lim a Lim b, ∀ c ≤ a c b c",
}
_ALSO_CALLED = {"≤-trans": ["_≤⨟_"], "¬<Z": ["¬Z<↑"]}
MIDDLE, INDEX = "c", "b"  # of ≤-trans, and of ≤-limUpperBound
_LONGEST_PROOF = 2_000  # lemmas

Sketch = Sequence[Hashable]  # the words of a shape, with anything but a string for a variable
Value = Callable[[int], str]  # a term, in brackets unless it binds at least as tightly as this
TERSE, GUIDED, FULL = range(3)  # implicit arguments: none, those that Agda may not find, all


def names_of(law: str) -> list[str]:
    return [law, *_ALSO_CALLED.get(law, [])]


class Parameter(NamedTuple):
    """Of a lemma. `variable` is what stands for it in sketches; a premise has a sketch instead."""

    name: str
    hiding: str  # visible, hidden or instance
    variable: Hashable = None
    premise: Sketch = ()


class KnownLemma(NamedTuple):
    """`roles` has, for each parameter, its letter in the shape, or the number of the premise, or None."""

    name: str
    parameters: Sequence[Parameter]
    roles: Sequence[str | int | None]
    chains: bool = False  # whether it is an operator that needs no brackets when it is repeated
    proves_anything: bool = False  # where the shape has ⊥

    def use(self, premises: Sequence[ProofTerm], values: Mapping[str, Value]) -> ProofTerm:
        given: list[tuple[Parameter, ProofTerm]] = []
        for parameter, role in zip(self.parameters, self.roles, strict=True):
            is_visible = parameter.hiding == "visible"
            if isinstance(role, int):
                given.append((parameter, premises[role]))
                continue
            text = values[role](ATOM if is_visible else ARROW) if role and role in values else "_"
            given += [(parameter, (text, ATOMIC))] * (is_visible or text != "_")
        infix = re.fullmatch(r"(.*\.)?_([^_]+)_", self.name)
        if not infix or [parameter.hiding for parameter, _ in given] != ["visible", "visible"]:
            return call(self.name, *[passed(term, parameter.hiding, parameter.name) for parameter, term in given])
        (_, left), (_, right) = given
        sign = f"{infix[1] or ''}{infix[2]} "
        first, *rest = (self.chains and _links(right[0], sign)) or [argument(right, APPLIED)]
        return Group([argument(left, APPLIED), Group([first], sign, hanging=False), *rest], hanging=False), OPEN


def _links(code: Fragment, sign: str) -> Sequence[Fragment]:
    """Its parts, if it is a chain of this operator."""
    parts = code.parts if isinstance(code, Group) and not code.opening else ()
    return parts if parts and isinstance(parts[-1], Group) and parts[-1].opening == sign else ()


def passed(term: ProofTerm, hiding: str, name: str = "_") -> Fragment:
    """As an argument."""
    if hiding == "visible":
        return argument(term)
    label = "" if name == "_" else f"{name} = "
    opening, closing = ("{", "}") if hiding == "hidden" else ("{{", "}}")
    return Group([term[0]], opening + label, closing, hanging=False)


def recognise(law: str, name: str, parameters: Sequence[Parameter], conclusion: Sketch) -> KnownLemma | None:
    """The lemma, if its type is that of the law, with the premises in any order."""
    proves_anything = len(conclusion) == 1 and not isinstance(conclusion[0], str)
    premises = [parameter for parameter in parameters if parameter.premise]
    for order in permutations(premises) if len(premises) <= 2 else ():
        letters: dict[Hashable, str] = {}
        sketches = [["⊥"] if proves_anything else conclusion, *[premise.premise for premise in order]]
        words = [
            [word if isinstance(word, str) else letters.setdefault(word, chr(97 + len(letters))) for word in sketch]
            for sketch in sketches
        ]
        if ", ".join(map(" ".join, words)) == SHAPES[law]:
            roles = [order.index(one) if one.premise else letters.get(one.variable) for one in parameters]
            return KnownLemma(name, parameters, roles, proves_anything=proves_anything)
    return None


class _PlainImplicits(Implicits):
    def _determined(self, inference: Inference, known: Known) -> Known:
        """The family of a limit over ℕ is not written here."""
        if inference.law == "≤-limUpperBound":
            return known[0] or known[1], known[1]
        return super()._determined(inference, known)


class LexiconWriter(LemmaWriter):
    """`find` gives the library's lemma for a law, over ℕ or not, if it has one."""

    def __init__(
        self,
        statement: Statement,
        root: Inference,
        printer: AgdaPrinter,
        find: Callable[[str, bool], KnownLemma | None],
        detail: int = GUIDED,
        library: Mapping[str, str] = {},
    ) -> None:
        root = within(root, lambda law, inference: find(law, _is_over_naturals(inference)) is not None)
        super().__init__(statement, root, printer, library)
        self.implicits = _PlainImplicits(self.named)
        self.find = find
        self.detail = detail
        self._written = count()

    def used(self, lemma: KnownLemma) -> None:
        """Is told of each lemma that is written."""

    def inline(self, inference: Inference) -> ProofTerm:
        if next(self._written) > _LONGEST_PROOF:
            raise ExportError(f"its proof uses more than {_LONGEST_PROOF:,} lemmas: state a part of it as a lemma")
        law = "max-strictLUB" if inference.law == "max-LUB" and inference.times else inference.law
        if law not in SHAPES:
            return super().inline(inference)
        lemma = self.find(law, _is_over_naturals(inference))
        assert lemma is not None  # or it would have been derived
        self.used(lemma)
        if law == "≤-trans":
            return self._chain(lemma, inference)
        values = self._all_values(SHAPES[law], inference) if self.detail == FULL else {}
        if law == "≤-limUpperBound":
            values[INDEX] = self._later(inference.data[1])
        if _is_over_naturals(inference) and lemma.name != getattr(self.find(law, False), "name", None):
            values = self._all_values(SHAPES[law], inference, only="a") | values  # it hides its family from Agda
        if inference.binds:
            return lemma.use([self.under(inference.binds[0], inference.premises[0])], values)
        return lemma.use([self.expression(premise) for premise in inference.premises], values)

    def under(self, bound: Bound, body: Inference, implicit: Sequence[bool] = ()) -> ProofTerm:
        """One λ for all in a row, with `_` for what is not used."""
        term = super().under(bound, body, implicit)
        assert isinstance(term[0], Group)
        head, rest = term[0].parts
        used = words_of(render(rest, 0))
        names = [name if name.strip("{}") in used or name[0] == "{" else "_" for name in str(head).split()[1:-1]]
        if isinstance(rest, Group) and not rest.opening and str(rest.parts[0]).startswith("λ "):
            names, rest = [*names, *str(rest.parts[0]).split()[1:-1]], rest.parts[1]
        return Group([f"λ {' '.join(names)} →", rest]), OPEN

    def matching(self, subject: ProofTerm, function: ProofTerm) -> ProofTerm:
        """`case_of_`, which few files import. Agda cannot apply a pattern-matching λ that has no type."""
        name = fresh_name("go", self.printer.taken)
        applying = Group([f"λ ({name} : _ → _) → {name}", argument(subject)], "(", ")")
        return call(applying, argument(function))

    def _chain(self, lemma: KnownLemma, chain: Inference) -> ProofTerm:
        links = chain.premises
        written = self.implicits.to_write(chain) if self.detail < FULL else range(len(links))
        proof = self.expression(links[-1])
        for position in range(len(links) - 1, 0, -1):
            middle = sides(links[position].claim)[0]
            values = {MIDDLE: self._later(middle)} if self.detail and position in written else {}
            proof = lemma.use([self.expression(links[position - 1]), proof], values)
        return proof

    def _later(self, term: s.Term) -> Value:
        return lambda level: self.printer.at(term, level)

    def _all_values(self, shape: str, inference: Inference, only: str = "abcd") -> dict[str, Value]:
        """Of the variables in the conclusion, by letter."""
        values: dict[str, Value] = {}

        def walk(words: Iterator[str], term: s.Term) -> None:
            word = next(words)
            if word == "↑":
                walk(words, s.suc(s.split(term)[0], s.split(term)[1] - 1))
            elif word == "max":
                for half in halves(term):
                    walk(words, half)
            elif word == "Lim" and isinstance(limit := term, s.Limit):
                values[next(words)] = lambda _: self.printer.family(limit)
            elif word != "Z":
                values[word] = self._later(term)

        relation, *words = shape.partition(",")[0].split()
        ends = sides(inference.claim) if relation == "≤" else ()
        is_bound = inference.law == "≤-limUpperBound"
        remaining = iter(words[2 * is_bound :])
        for side in ends[is_bound:]:
            walk(remaining, side)
        return {letter: value for letter, value in values.items() if letter in only}


def _is_over_naturals(inference: Inference) -> bool:
    if inference.law not in ("≤-limUpperBound", "≤-limLeast", "≤-extLim"):
        return False
    limit = sides(inference.claim)[inference.law == "≤-limUpperBound"]
    return isinstance(limit, s.Limit) and limit.code is s.NAT_CODE
