"""Gives each recursive call in an expression its proof of decrease, and names the calls whose bounds are needed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import reduce

from smbsmt.editor.rewriting.guards import Guard, Guards, opened, with_pattern
from smbsmt.editor.rewriting.naming import numbered, stem, words_of
from smbsmt.editor.rewriting.phrases import (
    Phrase,
    aligned,
    apply,
    flowing,
    function,
    lines,
    loose,
    mixfix,
    plain,
    visible,
    word,
)
from smbsmt.editor.rewriting.plan import SHORT_PROOF, Member, Plan
from smbsmt.editor.rewriting.printing import BLANK, TermPrinter, for_all
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Symbol

LATER = "later"  # starts a choice: at this call, this component of the measure does not fall


@dataclass
class Shelf:
    """Where named calls and lemmas go: a `let`, or a `where`, which alone can have lemmas."""

    is_where: bool
    entries: list[str] = field(default_factory=list)
    repeated: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Surroundings:
    """`binders` are the variables that have been bound since the `shelf`. `named` has the calls that are on a shelf.

    `rec` is the name of the function that gives a proof of accessibility for each smaller measure of the `group`.
    """

    printer: TermPrinter
    site: Hashable
    group: Sequence[Member] = ()
    rec: str = ""
    facts: list[str] = field(default_factory=list)
    remedies: Sequence[Hashable] = ()
    shelf: Shelf | None = None
    binders: Sequence[str] = ()
    named: dict[str, Phrase] = field(default_factory=dict)

    def shelved(self, shelf: Shelf | None) -> Surroundings:
        return replace(self, shelf=shelf, binders=(), facts=list(self.facts), named=dict(self.named))


class Calls:
    """`guarded` has the function parameters of a guarded copy, each with its number of arguments and of proofs."""

    def __init__(self, plan: Plan, guarded: Mapping[Symbol, tuple[int, int]] | None = None) -> None:
        self.plan, self.library = plan, plan.names.library
        self.guarded = guarded or {}
        self.guards = Guards(plan, self.is_call)
        self.used: dict[Guard, None] = {}
        self._calls: Counter[Hashable] = Counter()

    def is_call(self, phrase: Phrase) -> bool:
        return phrase.kind == "word" and (phrase.symbol in self.guarded or self.plan.member(phrase) is not None)

    def copy_name(self, guard: Guard) -> str:
        return self.plan.provided.get(guard) or self.plan.names.fresh(guard, f"{stem(guard.combinator.name)}′")

    def shelf_for(self, phrase: Phrase, *, is_where: bool) -> Shelf:
        """Types may depend on a call, so those that are written alike share their proof."""
        calls = Counter([plain(one) for one in phrase.walk() if one.kind == "call" and self.is_call(one.spine[0])])
        return Shelf(is_where, repeated=frozenset([text for text, count in calls.items() if count > 1]))

    def body(self, phrase: Phrase, around: Surroundings, bounded: Member | None = None) -> Phrase:
        """The right side of a clause, with the proof of its bounds if it is that of a `bounded` worker."""
        return self._result(self.guards.unfolded(phrase, around.printer), around, bounded)

    def _result(self, phrase: Phrase, around: Surroundings, bounded: Member | None) -> Phrase:
        if bounded is None:
            return self.rewritten(phrase, around)
        if phrase.bare.kind == "let":
            return self._let(phrase.bare, around, bounded)
        parts = [self.rewritten(phrase, around)]
        for _ in bounded.bounds:
            parts.append(self._proof("bound", f"the bound on {self._quoted(phrase)}", around, around.remedies))
        return reduce(lambda right, left: self.pair(left, right), reversed(parts))

    def pair(self, first: Phrase, second: Phrase) -> Phrase:
        return mixfix(self.library("_,_"), [first, second])

    def _quoted(self, phrase: Phrase) -> str:
        text, tokens = plain(phrase.bare), phrase.tokens
        return f"`{text if len(text) < 60 else text[:59] + '…'}`" + (f" on line {tokens[0].line}" if tokens else "")

    def rewritten(self, phrase: Phrase, around: Surroundings) -> Phrase:
        if not any(map(self.is_call, phrase.walk())):
            return phrase
        head, arguments = phrase.spine
        if (member := self.plan.member(head)) in around.group and member:
            return self._saturated(phrase, member.arity, around, lambda *given: self._call(member, *given))
        if head.symbol in self.guarded and head.symbol:
            return self._saturated(phrase, self.guarded[head.symbol][0], around, self._guarded_call)
        if guard := self.guards.of(head, arguments):
            count = len(self.guards.written(guard.combinator))
            return self._saturated(phrase, count, around, lambda *given: self._combinator(guard, *given))
        if phrase.kind in ("λ", "Π"):
            binders, body = phrase.parts
            inner = self._under([binders], around)
            return phrase.with_parts([self.rewritten(binders, around), self.rewritten(body, inner)])
        if phrase.kind == "let":
            return self._let(phrase, around, None)
        if phrase.kind == "binding" and not around.shelf:
            return phrase.with_parts([phrase.parts[0], self._scoped(phrase.parts[1], around, None)])
        if phrase.kind == "cases" or phrase.pieces[0] == "do":
            around = around.shelved(None)
        return phrase.mapped(lambda part: self.rewritten(part, around))

    @staticmethod
    def _under(binders: Sequence[Phrase], around: Surroundings) -> Surroundings:
        words = [one for binder in binders for one in binder.walk() if one.kind == "word"]
        bound = [str(one) for one in words if one.token is None or one.token.target == one.token.start]
        return replace(around, binders=(*around.binders, *[name for name in bound if name != "_"]))

    def _scoped(self, phrase: Phrase, around: Surroundings, bounded: Member | None) -> Phrase:
        shelf = self.shelf_for(phrase, is_where=False)
        body = self._result(phrase, around.shelved(shelf), bounded)
        return loose(*aligned("let ", lines(*shelf.entries), "\n in ", body)) if shelf.entries else body

    def _let(self, phrase: Phrase, around: Surroundings, bounded: Member | None) -> Phrase:
        """The calls in a binding are named just before it, or before its type."""
        around = around.shelved(None)
        *old, body = phrase.parts
        new = list(old)
        for position, binding in enumerate(old):
            if binding.kind == "binding":
                shelf, (left, right) = self.shelf_for(binding, is_where=False), binding.parts
                inner = self._under(left.parts[1:] if left.kind == "call" and not left.operator else [], around)
                new[position] = binding.with_parts([left, self.rewritten(right, replace(inner, shelf=shelf))])
                first = position - (position > 0 and ":" in old[position - 1].pieces)
                if shelf.entries:
                    new[first] = loose(lines(*shelf.entries), "\n", new[first])
        return phrase.with_parts([*new, self._scoped(body, around, bounded)])

    def _saturated(
        self, phrase: Phrase, arity: int, around: Surroundings, call: Callable[[Phrase, Surroundings], Phrase]
    ) -> Phrase:
        """Has `call` rewrite it on just `arity` visible arguments, adding a λ if it has too few."""
        head, arguments = phrase.spine
        shown = [position for position, one in enumerate(arguments) if one.kind != "hidden"]
        if len(shown) > arity:
            cut = shown[arity]
            later = [self.rewritten(one, around) for one in arguments[cut:]]
            return apply(call(apply(head, arguments[:cut], phrase.gaps), around), later)
        missing = [around.printer.variable(Symbol("x", e.UNKNOWN)) for _ in range(arity - len(shown))]
        whole = apply(head, [*arguments, *missing], phrase.gaps) if missing else phrase
        return function(missing, call(whole, self._under(missing, around)))

    def _call(self, member: Member, phrase: Phrase, around: Surroundings) -> Phrase:
        text = plain(phrase)
        mentioned = [position for position, name in enumerate(around.binders, 1) if name in words_of(text)]
        binders = around.binders[: max(mentioned, default=0)]
        key = " ".join([*binders, ":", text])
        is_named = around.shelf is not None and (bool(member.bounds) or text in around.shelf.repeated)
        if is_named and around.shelf and key not in around.named:
            call = self.worker_call(member, phrase, replace(around, binders=binders))
            name = word(around.printer.place.variable(numbered("r"), around.printer.taken))
            around.shelf.entries.append(f"{name} = {function(binders, call)}")
            around.named[key] = apply(name, list(map(word, binders)))
            if member.bounds:
                around.facts.append(str(function(binders, apply(self.library("snd"), [around.named[key]]))))
        call = around.named[key] if is_named else self.worker_call(member, phrase, around)
        return apply(self.library("fst"), [call]) if member.bounds else call

    def worker_call(self, member: Member, phrase: Phrase, around: Surroundings) -> Phrase:
        arguments = [self.rewritten(one, around) for one in phrase.spine[1]]
        about = f"that {self._quoted(phrase)} decreases"
        self._calls[around.site] += 1
        steps = [(LATER, around.site, self._calls[around.site], at) for at in range(len(member.measure) - 1)]
        level = len([step for step in steps if step in self.plan.choices])
        proofs = [self._proof("level", about, around, around.remedies) for _ in range(level)]
        proof = self._proof("smaller", about, around, [*steps[level : level + 1], *around.remedies])
        if steps:
            proof = apply(self.library("falls"), [proof])
        for earlier in reversed(proofs):
            proof = apply(self.library("stays"), [earlier, proof])
        return apply(word(member.name), [*arguments, apply(word(around.rec), [BLANK, proof])], phrase.gaps)

    def _proof(self, kind: str, about: str, around: Surroundings, remedies: Sequence[Hashable]) -> Phrase:
        """A long one becomes a lemma, if what it speaks of is in scope there."""
        plan, shelf = self.plan, around.shelf
        proof = plan.gap(about, around.facts, remedies)
        if not plan.proofs or shelf is None or not shelf.is_where:
            return proof
        goal, text = plan.proofs[len(plan.gaps) - 1]
        words = words_of(f"{goal} {text}")
        if not goal or len(text) <= SHORT_PROOF:
            return proof
        name = around.printer.place.variable(numbered(kind), around.printer.taken)
        binders = [word(one) for one in around.binders if one in words]
        shelf.entries += [f"{name} : {flowing(for_all(binders, goal))}", f"{apply(word(name), binders)} = {proof}"]
        return apply(word(name), binders)

    def _guarded_call(self, phrase: Phrase, around: Surroundings) -> Phrase:
        head, arguments = phrase.spine
        assert head.symbol is not None
        arguments = [self.rewritten(one, around) for one in arguments]
        about = f"that {self._quoted(phrase)} is on a part of the container"
        return apply(
            head, [*arguments, *[self.plan.gap(about, around.facts) for _ in range(self.guarded[head.symbol][1])]]
        )

    def _combinator(self, guard: Guard, phrase: Phrase, around: Surroundings) -> Phrase:
        self.used[guard] = None
        given = dict(zip(self.guards.written(guard.combinator), visible(phrase.spine[1]), strict=True))
        others = [self.rewritten(one, around) for position, one in given.items() if position not in guard.functions]
        functions = [self._guarded(guard, position, given[position], around) for position in guard.functions]
        return apply(word(self.copy_name(guard)), [*others, *functions])

    def _guarded(self, guard: Guard, position: int, phrase: Phrase, around: Surroundings) -> Phrase:
        """A function, which now takes proofs after its arguments."""
        arity, count = self.guards.shape(guard, position)
        names = [around.printer.new("inside") for _ in range(count)]
        if phrase.bare.kind == "cases":
            return self.rewritten(phrase.bare.mapped(lambda case: with_pattern(case, names)), around)
        binders, body = opened(phrase, arity, around.printer)
        binders += map(word, names)
        body = self.guards.unfolded(body, around.printer)
        return function(binders, self._scoped(body, around, None))
