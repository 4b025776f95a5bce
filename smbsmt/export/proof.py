"""One certificate as an Agda signature and its proof."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from smbsmt.export.implicits import Implicits
from smbsmt.export.layout import Fragment, Group, render
from smbsmt.export.names import words_of
from smbsmt.export.signature import Signature
from smbsmt.export.terms import AgdaPrinter
from smbsmt.proofs.lemmas import Bound, Inference, in_order, sides
from smbsmt.terms import syntax as s
from smbsmt.terms.node import Node
from smbsmt.terms.printer import ATOM
from smbsmt.terms.statement import Statement

OPEN, APPLIED, ATOMIC = range(3)  # how tightly an expression binds
ProofTerm = tuple[Fragment, int]

_LONGEST_REPEATED = 4  # lemmas in a proof that is written out twice; a longer one is named
_DEEPEST_INLINE = 40
_MOST_ARGUMENTS = 30  # of a lemma whose steps stand under `where`
_MOST_REPEATS = 3  # of a lemma about ↑, before its counted form is used
_PLAIN_LEMMAS = frozenset({"≤-refl", "≤-Z", "max-≤L", "max-≤R", "max-mono", "max-strictMono", "absorption"})
_ELIMINATIONS = frozenset({"apply", "instantiate", "project", "cases"})
_INTRODUCTIONS = frozenset({"suppose", "generalise", "pair", "inject"})


def argument(expression: ProofTerm, level: int = ATOMIC) -> Fragment:
    code, own = expression
    return code if own >= level else Group([code], "(", ")", hanging=False)


def call(head: Fragment, *arguments: Fragment) -> ProofTerm:
    return (Group([head, *arguments]), APPLIED) if arguments else (head, ATOMIC)


def flat(term: ProofTerm, level: int = OPEN) -> str:
    return " ".join(render(argument(term, level), 0).split())


def mixfix(name: str, arguments: Sequence[ProofTerm]) -> ProofTerm:
    module, dot, own = name.rpartition(".") if " " not in name else ("", "", "")
    parts = own.split("_")
    if len(parts) - 1 != len(arguments) or not arguments or not any(parts):
        return call(name, *map(argument, arguments))
    first = next(at for at, part in enumerate(parts) if part)
    parts[first] = module + dot + parts[first]
    operands = [flat(one, APPLIED) for one in arguments]
    words = [word for pair in zip(parts, [*operands, ""], strict=True) for word in pair if word]
    return " ".join(words), ATOMIC if parts[0] and parts[-1] else OPEN


def _clause(name: str, arguments: Sequence[str], body: Fragment) -> Group:
    return Group([" ".join([name, *arguments, "="]), body])


class _LocalStep(NamedTuple):
    """A part of a proof that has a name. `type` is in pieces, between which a line may break."""

    name: str
    type: list[str]
    parameters: list[str]
    body: ProofTerm

    def as_lemma(self) -> tuple[Group, Group]:
        return Group([f"{self.name} :", *self.type]), _clause(self.name, self.parameters, self.body[0])

    def as_given(self, given: str, goal: str) -> Group:
        body = (Group([f"λ {' '.join(self.parameters)} →", self.body[0]]), OPEN) if self.parameters else self.body
        return Group([given, Group(self.type, "(", ")"), f"{{{goal}}}", argument(body)], closing=f" λ {self.name} →")


def _tuple(parts: Sequence[ProofTerm]) -> ProofTerm:
    first, *rest = [argument(part, APPLIED) for part in parts]
    return Group([first, *[Group([part], ", ", hanging=False) for part in rest]], hanging=False), OPEN


class LemmaWriter:
    """`library` gives the name under which each lemma is in scope."""

    step_arguments: Sequence[str] = ("_",)  # of ≤↑, whose size is implicit in some libraries

    def __init__(self, statement: Statement, root: Inference, printer: AgdaPrinter, library: Mapping[str, str]) -> None:
        self.statement = statement
        self.root = root
        self.printer = printer
        self.library = library
        self.assumptions: dict[Node, str] = {}
        self.needs: dict[Inference, frozenset[Node]] = {}
        self.named: dict[Inference, str] = {}
        self.implicits = Implicits(self.named)

    @cached_property
    def signature(self) -> Signature:
        return Signature(self.statement, self.printer)

    def write(self, name: str) -> str:
        signature = render(Group([f"{name} :", Group(self.signature.parts, hanging=False)]), 0)
        self.choose_names("step")
        body = self.expression(self.root)[0]
        steps = [self.local_step(inference) for inference in self.named]
        if len(self.signature.arguments) > _MOST_ARGUMENTS:
            return "\n".join([signature, *self.with_given_steps(name, steps, body)])
        local = [f"  {render(line, 2)}" for step in steps for line in step.as_lemma()]
        patterns = self.signature.patterns(words_of("\n".join([render(body, 0), *local])))
        return "\n".join([signature, render(_clause(name, patterns, body), 0), *(["  where", *local] if local else [])])

    def with_given_steps(self, name: str, steps: Sequence[_LocalStep], body: Fragment) -> list[str]:
        """Agda's checks of a clause are cubic in its variables, and a `where` lemma has all of its parent's.

        So here the arguments are bound by a λ, and each step by a λ after it.
        """
        patterns, binders = self.signature.split_after_implicits()
        head = " ".join([name, *patterns, "=", *(["λ", *binders, "→"] if binders else [])])
        goal = self.printer.new_name("Goal")  # left to Agda, it would be checked against every later step
        lines = [*[step.as_given(self.lemma("given"), goal) for step in steps], body]
        if steps:
            lines.insert(0, f"let {goal} = {self.printer.at(self.statement.goal)} in")
        return [head, *[f"  {render(line, 2)}" for line in lines]]

    def choose_names(self, stem: str) -> None:
        """Shared or deep parts of the proof become local lemmas, which take what they need as arguments."""
        order = list(in_order(self.root))
        visible = self.statement.variable_set
        uses = Counter([premise for inference in order for premise in inference.premises])
        # Agda cannot take apart a λ or a pair that has no type.
        opened = [inference.premises[0] for inference in order if inference.law in _ELIMINATIONS]
        untyped = {inference for inference in opened if inference.law in _INTRODUCTIONS}
        weights: dict[Inference, tuple[int, int]] = {}
        for inference in order:
            needs: set[Node] = set()
            size = depth = 1
            for position, premise in enumerate(inference.premises):
                size, depth = size + weights[premise][0], max(depth, 1 + weights[premise][1])
                if self.needs[premise]:
                    needs |= self.needs[premise].difference(inference.binds[position] if inference.binds else ())
            for node in (*inference.mentioned, *inference.data):
                if isinstance(node, Node) and not node.free <= visible:
                    needs |= (node.free - visible).difference(*inference.binds)
            self.needs[inference] = frozenset([*needs, inference.claim] if inference.law == "assume" else needs)
            is_repeated = uses[inference] > 1 and size > _LONGEST_REPEATED
            if is_repeated or (depth > _DEEPEST_INLINE and uses[inference]) or inference in untyped:
                self.named[inference] = self.printer.new_name(f"{stem}{len(self.named) + 1}")
                size = depth = 1
            weights[inference] = size, depth

    def parameters(self, inference: Inference) -> list[Node]:
        """Variables before what mentions them, and in the same order in every run."""
        return sorted(self.needs[inference], key=lambda node: (not node.is_variable, len(node.free), str(node)))

    def local_step(self, inference: Inference) -> _LocalStep:
        parameters, name = self.parameters(inference), self.named[inference]
        if not parameters:  # and so no scope to copy, which would be quadratic in a large proof
            return _LocalStep(name, [self.printer.at(inference.claim)], [], self.inline(inference))
        undo = self.enter(parameters)
        names = [self.name_of(parameter) for parameter in parameters]
        types = [self.printer.at(node.sort if isinstance(node, s.Var) else node) for node in parameters]
        binders = [
            f"({' '.join([own for own, _ in group])} : {of_type}) →"
            for of_type, group in groupby(zip(names, types, strict=True), key=lambda pair: pair[1])
        ]
        step = _LocalStep(name, [*binders, self.printer.at(inference.claim)], names, self.inline(inference))
        self.leave(undo)
        return step

    def enter(self, items: Sequence[Node]) -> tuple[dict[s.Var, str], dict[Node, str], list[str]]:
        undo = dict(self.printer.names), dict(self.assumptions), list[str]()
        for item in items:
            if isinstance(item, s.Var):
                self.printer.bind(item)
            else:
                self.assumptions[item] = self.printer.new_name("p")
            undo[2].append(self.name_of(item))
        return undo

    def leave(self, undo: tuple[dict[s.Var, str], dict[Node, str], list[str]]) -> None:
        self.printer.names, self.assumptions, names = undo
        self.printer.taken.difference_update(names)

    def name_of(self, item: Node) -> str:
        return self.printer.at(item) if item.is_variable else self.assumptions[item]

    def lemma(self, name: str) -> str:
        return self.library.get(name, name)

    def term(self, node: Node) -> str:
        return self.printer.at(node, ATOM)

    def under(self, bound: Bound, body: Inference, implicit: Sequence[bool] = ()) -> ProofTerm:
        """A function of the bound variables and assumptions."""
        undo = self.enter(bound)
        names = [
            f"{{{name}}}" if hidden else name
            for name, hidden in zip(undo[2], implicit or [False] * len(bound), strict=True)
        ]
        code = Group([f"λ {' '.join(names)} →", self.expression(body)[0]])
        self.leave(undo)
        return code, OPEN

    def expression(self, inference: Inference) -> ProofTerm:
        if inference in self.named:
            arguments = [self.name_of(item) for item in self.parameters(inference)]
            return " ".join([self.named[inference], *arguments]), APPLIED if arguments else ATOMIC
        return self.inline(inference)

    def arguments(self, inference: Inference) -> list[Fragment]:
        return [argument(self.expression(premise)) for premise in inference.premises]

    def inline(self, inference: Inference) -> ProofTerm:
        law = inference.law
        if law in _PLAIN_LEMMAS:
            return call(self.lemma(law), *self.arguments(inference))
        if law == "≤-trans":
            return self.chain(inference)
        if law in ("≤-sucMono", "invertSuc", "≤↑", "max-LUB"):
            return self.counted(inference)
        if law in ("≤-limUpperBound", "≤-limLeast", "≤-extLim"):
            return self.limit(inference)
        if law == "¬<Z":
            base, offset = inference.premises[0].split_sides[0]
            return call(self.lemma("¬Z<↑"), self.term(s.suc(base, offset - 1)), *self.arguments(inference))
        if law == "if0-cases":
            start, end = sides(inference.claim)
            whole = s.split(start)[0]
            hole = s.Var(" ")
            motive = self.motive(s.Exists(hole, s.Le(s.suc(hole, inference.times), end)), "t")
            return call(self.lemma(law), motive, *map(self.term, whole.children), *self.arguments(inference))
        return self.logic(inference)

    def motive(self, binder: s.Quantifier, name: str) -> str:
        variable = s.Var(f"{name} ", binder.variables[0].sort)
        binding = self.printer.bind(variable)
        text = f"(λ {self.printer.at(variable)} → {self.printer.at(binder.at([variable]))})"
        self.printer.unbind(binding)
        return text

    def chain(self, inference: Inference) -> ProofTerm:
        written = self.implicits.to_write(inference)
        parts: list[Fragment] = []
        for position, link in enumerate(inference.premises):
            code = argument(self.expression(link), APPLIED)
            if position in written:
                code = Group([code], f"≤⟨ {self.printer.at(sides(link.claim)[0])} ⟩⨟ ", hanging=False)
            elif position:
                code = Group([code], "≤⨟ ", hanging=False)
            parts.append(code)
        return Group(parts, hanging=False), OPEN

    def counted(self, inference: Inference) -> ProofTerm:
        law, times, arguments = inference.law, inference.times, self.arguments(inference)
        if law == "max-LUB" and times < 2:
            return call(self.lemma("max-strictLUB" if times else law), *arguments)
        if law == "≤↑" and times == 1:
            return call(self.lemma(law), *self.step_arguments)
        if law in ("≤↑", "max-LUB") or times > _MOST_REPEATS:
            return call(self.lemma(f"{law}+"), self.printer.numeral(times), *arguments)
        expression = call(self.lemma(law), *arguments)
        for _ in range(times - 1):
            expression = call(self.lemma(law), argument(expression))
        return expression

    def limit(self, inference: Inference) -> ProofTerm:
        law = inference.law
        limit: Any = inference.data[0] if law == "≤-limUpperBound" else sides(inference.claim)[0]
        if law == "≤-limUpperBound":
            last: Fragment = self.term(inference.data[1])
        else:
            last = argument(self.under(inference.binds[0], inference.premises[0]))
        if limit.code is not s.NAT_CODE:
            return call(self.lemma(law), last)
        # ℕLim hides its family behind an isomorphism, where Agda cannot find it.
        return call(self.lemma(f"ℕ{law}"), self.printer.family(limit), last)

    def logic(self, inference: Inference) -> ProofTerm:
        premises, data = inference.premises, inference.data
        match inference.law:
            case "hypothesis":
                return self.assumptions.get(inference.claim) or self.signature.hypotheses[data[0]], ATOMIC
            case "assume":
                return self.assumptions[inference.claim], ATOMIC
            case "absurd":
                return call(self.lemma("⊥-elim"), *self.arguments(inference))
            case "suppose":
                return self.under(inference.binds[0], premises[0])
            case "generalise":
                return self.under(inference.binds[0], premises[0], inference.claim.label)
            case "apply":
                return call(self.head(premises[0]), *[argument(self.expression(one)) for one in premises[1:]])
            case "instantiate":
                pairs = zip(data, premises[0].claim.label, strict=True)
                values = [f"{{{self.printer.at(value)}}}" if hidden else self.term(value) for value, hidden in pairs]
                return call(self.head(premises[0]), *values)
            case "pair":
                return _tuple([self.expression(premise) for premise in premises])
            case "witness":
                return _tuple([(self.term(data[1]), ATOMIC), self.expression(premises[0])])
            case "project":
                return self.select(
                    ("proj₁", "proj₂"), self.expression(premises[0]), data[0], premises[0].claim, inward=True
                )
            case "inject":
                return self.select(
                    ("inj₁", "inj₂"), self.expression(premises[0]), data[1], inference.claim, inward=False
                )
            case "cases":
                return self.cases(inference)
            case "obtain":
                return self.obtain(inference)
            case "inhabit":
                return self.term(data[0]), ATOMIC
            case "rewrite":
                return call(self.lemma("subst"), self.motive(data[0], "z"), *self.arguments(inference))
            case "sizeWF":
                return call(self.lemma("sizeWF"), self.term(data[0]))
            case "induction on ℕ" | "induction on Acc":
                return self.induction(inference)
        return self.lemma("refl"), ATOMIC

    def induction(self, inference: Inference) -> ProofTerm:
        (first, step), (motive, _, *natural) = inference.premises, inference.data
        return call(
            self.lemma("ℕ-induction" if natural else "Acc-induction"),
            self.motive(motive, motive.variables[0].name),
            argument(self.expression(first)),
            argument(self.under(inference.binds[1], step)),
            *map(self.term, natural),
        )

    def head(self, inference: Inference) -> Fragment:
        return argument(self.expression(inference), APPLIED)

    def select(
        self, names: tuple[str, str], expression: ProofTerm, position: int, whole: Node, *, inward: bool
    ) -> ProofTerm:
        """Into or out of one place of a chain that nests to the right."""
        path = [names[1]] * position + [names[0]] * (position < len(whole.children) - 1)
        for name in path if inward else reversed(path):
            expression = call(self.lemma(name), argument(expression))
        return expression

    def cases(self, inference: Inference) -> ProofTerm:
        branches = [
            argument(self.under(*pair)) for pair in zip(inference.binds[1:], inference.premises[1:], strict=True)
        ]
        rest = branches.pop()
        while len(branches) > 1:
            name = self.printer.new_name("rest")
            rest = Group([f"λ {name} →", call(self.lemma("by-cases"), name, branches.pop(), rest)[0]], "(", ")")
        return call(self.lemma("by-cases"), argument(self.expression(inference.premises[0])), branches[0], rest)

    def obtain(self, inference: Inference) -> ProofTerm:
        (source, body), bound = inference.premises, inference.binds[1]
        witness = inference.data[1]
        if len(bound) == 1 and source.law in ("hypothesis", "assume"):
            # In Agda the evidence that a code is inhabited is an index already.
            undo = self.enter(())
            self.printer.names[witness] = render(self.expression(source)[0], 0)
            expression = self.expression(body)
            self.leave(undo)
            return expression
        evidence, sort = argument(self.expression(source)), self.term(witness.sort)
        rest = argument(self.under(bound, body))
        if len(bound) == 1:
            return call(self.lemma("given"), sort, evidence, rest)
        claim = self.motive(s.Exists(witness, s.as_formula(bound[1])), witness.name)
        if not isinstance(source.claim, s.Forall):
            return call(self.lemma("unpack"), sort, claim, evidence, rest)
        chooser, names = (
            self.printer.new_name("pick"),
            [self.printer.new_name(one.name) for one in source.claim.variables],
        )
        given = " ".join(
            [f"{{{name}}}" if hidden else name for name, hidden in zip(names, source.claim.label, strict=True)]
        )
        parts = [f"(λ {' '.join(names)} → {self.lemma(half)} ({chooser} {given}))" for half in ("proj₁", "proj₂")]
        unpacked = call(self.lemma("unpack"), sort, claim, f"({parts[0]} , {parts[1]})", rest)[0]
        return call(
            self.lemma("given"),
            self.term(source.claim),
            evidence,
            Group([f"λ {chooser} →", unpacked], "(", ")"),
        )
