"""Turns the user's clauses into those of a worker where they stand, and adds its type and the function's new clause."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from smbsmt.editor.edits import Edit, apply_edits
from smbsmt.editor.reflection.listing import Passage, Written
from smbsmt.editor.rewriting.branches import Branch
from smbsmt.editor.rewriting.calls import Calls, Shelf, Surroundings
from smbsmt.editor.rewriting.cases import Values, clause_cases
from smbsmt.editor.rewriting.deciding import Decided, decided
from smbsmt.editor.rewriting.declarations import Declarations
from smbsmt.editor.rewriting.guards import opened
from smbsmt.editor.rewriting.lemmas import BoundLemma, LemmaGroup
from smbsmt.editor.rewriting.naming import stem
from smbsmt.editor.rewriting.phrases import (
    ATOM,
    Phrase,
    Unsupported,
    apply,
    block,
    lay_out,
    lines,
    visible,
    word,
)
from smbsmt.editor.rewriting.plan import Member, Plan
from smbsmt.editor.rewriting.printing import BLANK
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Symbol

# Choices for a clause: split it where it overlaps earlier ones; and further, until its tests compute.
_SPLIT, _DECIDE = "split", "decide"


class Columns(NamedTuple):
    """What a `with` must carry along: the bounds of some `helpers`' calls, and of the scrutinees that are `paired`."""

    helpers: list[Phrase]
    paired: dict[Phrase, Member]


class _Shape(NamedTuple):
    """What the clauses that continue a `with` have in common with it."""

    member: Member | None
    last: Sequence[Phrase]  # the arguments that are added on the left
    splits: dict[str, Phrase]
    patterns: Sequence[tuple[str, Sequence[str]]] = ()  # for each so far: the name of its bound, and those that follow


class Workers:
    def __init__(self, plan: Plan, calls: Calls, groups: Sequence[Sequence[BoundLemma]]) -> None:
        self.plan, self.source, self.calls, self.groups = plan, plan.source, calls, groups
        self.lemmas = [lemma for group in groups for lemma in group]
        self.library = plan.names.library
        self._text = plan.source.found.listing.file.text

    def edits(self) -> Iterator[Edit]:
        for one in self.plan.block:
            if one.kind == "function" and one.parent is None:
                yield from self._function(one, None)

    def _edit(self, passage: Passage, start: int, end: int, text: str) -> Edit:
        return Edit(start, end, lay_out(text, passage.tokens[0].column - 1))

    def below(self, passage: Passage, text: str) -> Edit:
        """After the declaration, and a comment that ends its line."""
        comment = re.compile(r"[ \t]+--[^\r\n]*").match(self._text, passage.end)
        end = comment.end() if comment else passage.end
        return Edit(end, end, "\n" + " " * (passage.tokens[0].column - 1) + self._edit(passage, end, end, text).text)

    def _function(self, function: Written, outer: Surroundings | None) -> Iterator[Edit]:
        member = self.plan.members.get(function)
        if member:
            declaration = Declarations(self.plan, member).signature()
            is_hidden = function.parent or any(one.kind == "private" for one in function.signature.ancestors)
            yield self.below(function.signature, lines(*declaration) if is_hidden else block("private", declaration))
        for root in self.source.branches(function):
            cases = self._cases(function, root) if member else []
            if not cases:
                yield from self._branch(root, *self._start(function, root, outer, {}, 0))
                continue
            start, end = root.passage.start, max([one.passage.end for one in root.walk()])
            copies = []
            for count, (splits, right) in enumerate(cases):
                around, shape = self._start(function, root, outer, splits, count)
                if right is None:
                    edits = [Edit(a - start, b - start, text) for a, b, text in self._branch(root, around, shape)]
                    copies.append(apply_edits(self._text[start:end], edits))
                else:
                    left = str(self._left(root, shape))
                    text = lines(*self._turned(Branch(root.passage, right=right), left, left, around, shape))
                    copies.append(self._edit(root.passage, start, end, text).text)
            yield Edit(start, end, ("\n" + " " * (root.passage.tokens[0].column - 1)).join(copies))
        if member:
            yield self.below(function.clauses[-1].passage, Declarations(self.plan, member).wrapper())

    def _start(
        self, function: Written, root: Branch, outer: Surroundings | None, splits: dict[str, Phrase], count: int
    ) -> tuple[Surroundings, _Shape]:
        """For a clause that continues no other."""
        member, passages = self.plan.members.get(function), [one.passage for one in root.walk()]
        if outer is None:
            taken = self.source.tokens_in(passages) | {str(x) for one in splits.values() for x in one.walk()}
            outer = Surroundings(self.plan.printer(taken), None, facts=[lemma.name for lemma in self.lemmas])
        around = replace(outer, site=(root.passage.start, count))
        if member is None:
            is_value = len(function.clauses[0].left) == 1 and around.shelf is not None
            around = around if is_value else replace(around.shelved(None), remedies=[function, *around.remedies])
            return around, _Shape(None, (), {})
        assert root.left is not None
        if self.source.declaration(root.left.spine[0]) is not function:
            raise Unsupported(f"the clause on line {root.line} is a copattern, or its left side is not understood")
        missing = member.arity - len(visible(root.left.spine[1]))
        last = [around.printer.variable(Symbol("x", e.UNKNOWN)) for _ in range(missing)]
        if missing and root.right and not root.children:
            last, _ = opened(root.right, missing, around.printer) if root.right.bare.kind == "λ" else (last, None)
        remedies = [(_SPLIT, root.passage.start), (_DECIDE, root.passage.start)]
        around = replace(around.shelved(None), group=member.group, remedies=remedies)
        if self.has_calls(root):
            around = replace(around, rec=around.printer.new("rec"))
            last.append(apply(self.library(member.library_name("acc")), [word(around.rec)]))
        else:
            last.append(BLANK)
        return around, _Shape(member, last, splits)

    def has_calls(self, root: Branch) -> bool:
        """Whether a worker is called on a right side, in a `with` or in a `where`."""
        targets = {member.written.token.start for member in self.plan.members.values()}
        own = {one.left.spine[0].token for one in root.walk() if one.left}
        tokens = [token for one in root.walk() for part in one.passage.walk() for token in part.tokens]
        return any(token.target in targets and token not in own for token in tokens)

    def decided(self, function: Written, root: Branch) -> list[Decided]:
        return decided(self.source, function, root) if (_DECIDE, root.passage.start) in self.plan.choices else []

    def _cases(self, function: Written, root: Branch) -> list[tuple[dict[str, Phrase], Phrase | None]]:
        """If the clause is split: for each case, the patterns of its variables, and any right side of its own."""
        if (_SPLIT, root.passage.start) not in self.plan.choices:
            return []
        assert root.left is not None
        symbol, index = self.source.symbols[function], self.source.position(function, root)
        clause, names = self.source.program.clauses[symbol][index], {one.text for one in root.left.binders}
        cases: list[tuple[Values, Phrase | None]] = [(one.values, one.right) for one in self.decided(function, root)]
        found = {}
        for values, right in cases or [(one, None) for one in clause_cases(self.source.program, symbol, index)]:
            printer = self.plan.printer(self.source.tokens_in([one.passage for one in root.walk()]))
            splits = {
                one.name: printer.pattern(values[one], ())
                for one in clause.variables
                if one.name in names and one in values and values[one].calls("constructor")
            }
            found[tuple([(name, str(one)) for name, one in splits.items()])] = splits, right
        return list(found.values())

    def columns(self, branch: Branch, root: Branch) -> Columns:
        """A `case` can carry them only if it is turned into a `with`."""
        is_with = (branch.text is not None and not branch.is_case) or self._is_turned(root)
        return self._columns(branch) if is_with else Columns([], {})

    def _columns(self, branch: Branch) -> Columns:
        found = Columns([], {})
        for scrutinee in branch.scrutinees:
            head, arguments = scrutinee.bare.spine
            member = self.plan.member(head)
            if member and member.bounds and len(visible(arguments)) == member.arity:
                found.paired[scrutinee] = member
            for part in _outside_binders(scrutinee):
                head, arguments = part.spine
                for lemma in self.lemmas:
                    shown = self.calls.guards.written(lemma.helper)
                    fits = self.plan.symbol(head) is lemma.helper and len(visible(arguments)) == len(shown)
                    if fits and not lemma.fixed and not any(map(self.calls.is_call, part.walk())):
                        found.helpers.append(apply(word(lemma.name), visible(arguments)))
        return found

    def _is_turned(self, root: Branch) -> bool:
        """Whether its `case` becomes a `with`, which alone can refine the types of proofs."""
        member = self.plan.member(root.left.spine[0]) if root.left else None
        if member is None or not root.is_case or root.passage.members or root.patterns:
            return False
        return bool(member.bounds) or (self.has_calls(root) and any(self._columns(x).helpers for x in root.walk()))

    def _branch(self, branch: Branch, around: Surroundings, shape: _Shape) -> Iterator[Edit]:
        new: dict[Phrase, Phrase | str] = {}
        if branch.left and shape.member:
            new[branch.left] = self._left(branch, shape)
        new |= self._patterns(branch, shape)
        new |= {one: self.calls.body(one, around) for one in branch.rewrites}
        if branch.left and self._is_turned(branch):
            text = lines(*self._turned(branch, str(new[branch.left]), str(new[branch.left]), around, shape))
            yield self._edit(branch.passage, branch.passage.start, branch.end, text)
        elif branch.right is not None:
            if branch.inline:
                last, values = self._scrutinees(branch, around, shape)
                new |= values | self._patterns(branch.children[0], last)
            yield from self._final(branch, around, shape, new)
        else:
            shape, values = self._scrutinees(branch, around, shape)
            yield from self._replaced(branch, new | values)
            for child in branch.children:
                yield from self._branch(child, around.shelved(None), shape)

    @staticmethod
    def _left(branch: Branch, shape: _Shape) -> Phrase:
        assert branch.left is not None and shape.member is not None
        left = branch.left.mapped(lambda part: _split(part, shape.splits)) if shape.splits else branch.left
        return apply(word(shape.member.name), [*left.spine[1], *shape.last], branch.left.gaps)

    def _patterns(self, branch: Branch, shape: _Shape) -> dict[Phrase, Phrase | str]:
        pairs = zip(reversed(branch.patterns), reversed(shape.patterns), strict=False)
        return {
            pattern: " | ".join([str(self.calls.pair(pattern, word(bound)) if bound else pattern), *more])
            for pattern, (bound, more) in pairs
        }

    def _scrutinees(
        self, branch: Branch, around: Surroundings, shape: _Shape
    ) -> tuple[_Shape, dict[Phrase, Phrase | str]]:
        """What the clauses that continue it must match, and its own new text."""
        columns = self._columns(branch) if around.group else Columns([], {})
        patterns, new = [], dict[Phrase, Phrase | str]()
        for one in branch.scrutinees:
            member, inner = columns.paired.get(one), around.shelved(None)
            new[one] = self.calls.worker_call(member, one.bare, inner) if member else self.calls.body(one, inner)
            patterns.append((around.printer.new("bound") if member else "", list[str]()))
        end = branch.scrutinees[-1]
        for helper in columns.helpers:
            name = around.printer.new("bound")
            new[end] = f"{new.get(end, end)} | {f'{name} ← ' * branch.inline}{helper}"
            patterns[-1][1].extend([name] * (not branch.inline))
        return shape._replace(patterns=[*shape.patterns, *patterns]), new

    def _turned(self, branch: Branch, left: str, shown: str, around: Surroundings, shape: _Shape) -> Iterator[str]:
        """`shown` is the `left` side, or its short form."""
        if branch.children:
            shape, new = self._scrutinees(branch, around, shape)
            yield f"{shown} with {new[branch.scrutinees[0]]}"
            is_flat = not any(child.children for child in branch.children)
            for child in branch.children:
                (pattern,) = self._patterns(child, shape).values()
                longer = f"{left} | {pattern}"
                yield from self._turned(child, longer, f"... | {pattern}" if is_flat else longer, around, shape)
        elif branch.right is None:
            yield shown
        else:
            shelf, member = self.calls.shelf_for(branch.right, is_where=True), shape.member
            right = self.calls.body(branch.right, around.shelved(shelf), member if member and member.bounds else None)
            yield f"{shown} = {right}" + f"\n {lines('where', *shelf.entries)}" * bool(shelf.entries)

    def _replaced(self, branch: Branch, new: dict[Phrase, Phrase | str]) -> Iterator[Edit]:
        passage, text = branch.passage, branch.rewritten(new)
        if text != branch.rewritten({}):
            assert branch.text is not None
            yield self._edit(passage, passage.start, branch.end, text)
            where = next((token for token in passage.tokens if token.start >= branch.end), None)
            # The block would no longer be aligned if its first line moved.
            if (
                where
                and "\n" not in self._text[branch.end : passage.members[0].start if passage.members else 0]
                and "\n" in self._text[where.end : passage.end]
            ):
                yield Edit(where.start, where.start, "\n" + " " * (where.column - 1))

    def _final(
        self, branch: Branch, around: Surroundings, shape: _Shape, new: dict[Phrase, Phrase | str]
    ) -> Iterator[Edit]:
        """A clause with a right side. The shelf of a local value is just before it, so that the others can use it."""
        assert branch.right is not None
        passage, right, member = branch.passage, branch.right, shape.member
        is_own = around.shelf is None
        if is_own:
            around = around.shelved(None)
            for local in self.source.locals_of(passage):
                yield from self._local(local, around)
            around = replace(around, shelf=self.calls.shelf_for(right, is_where=True))
        if len(shape.last) > 1:
            is_moved = right.bare.kind == "λ" and shape.last[0].token is not None
            right = opened(right, len(shape.last) - 1, around.printer)[1] if is_moved else apply(right, shape.last[:-1])
        new[branch.right] = self.calls.body(right, around, member if member and member.bounds else None)
        yield from self._replaced(branch, new)
        if self.needs_module(passage) and passage.tokens[-3].text != "module":
            yield Edit(passage.tokens[-1].start, passage.tokens[-1].start, f"module {self.module_name(passage)} ")
        if is_own and around.shelf and (entries := around.shelf.entries):
            if passage.members:
                yield self.below(passage.members[-1], lines(*entries))
            else:
                indent = " " * (1 if re.search(r"\n {1,2}\S", str(new[branch.right])) else 2)
                yield self.below(passage, indent + lines("where", *entries))

    def _local(self, local: Written, around: Surroundings) -> Iterator[Edit]:
        if not local.clauses:
            return
        right = self.source.branches(local)[0].right
        shelf = self.calls.shelf_for(right, is_where=True) if right else Shelf(True)
        edits = list(self._function(local, replace(around, shelf=shelf)))
        if shelf.entries:
            start = local.signature.start
            yield self._edit(local.signature, start, start, lines(*shelf.entries, ""))
        yield from edits
        for group in self.groups:
            if self.source.written.get(group[-1].helper) is local:
                earlier = self.lemmas[: self.lemmas.index(group[0])]
                yield self.below(local.clauses[-1].passage, lines(*LemmaGroup(self.plan, group, earlier).lines()))

    def is_like_let(self, clause: Passage) -> bool:
        """Whether its `where` block would mean the same after `let`."""
        functions = self.source.locals_of(clause)
        for local in functions:
            roots = self.source.branches(local)
            if len(roots) != 1 or roots[0].passage.members or not roots[0].left or not roots[0].right:
                return False
            if any(one.kind == "cases" for one in roots[0].right.walk()) or local in self.plan.members:
                return False
            own = [one for one in roots[0].right.walk() if self.source.declaration(one) is local]
            if own or not all(one.binders or str(one) == "_" for one in roots[0].left.parts[1:] if one.kind == "word"):
                return False
            if roots[0].left.operator or any(one.kind not in ("word", "hidden") for one in roots[0].left.parts):
                return False
        return all(one.kind in ("signature", "clause", "open") for one in clause.members)

    def needs_module(self, clause: Passage) -> bool:
        """Whether an equation has to name what its `where` block defines."""
        functions = [one for one in self.plan.block if clause in one.passages]
        involved = [*functions, *self.source.locals_of(clause)]
        return any(one in self.plan.members for one in involved) and not self.is_like_let(clause)

    def module_name(self, clause: Passage) -> str:
        if clause.module_name != "_":
            return clause.module_name
        function = next(one for one in self.plan.block if clause in one.passages)
        return self.plan.names.fresh(clause, f"{stem(function.token.text)}-locals")


def _split(pattern: Phrase, splits: dict[str, Phrase]) -> Phrase:
    if pattern.kind == "word" and pattern.binders and str(pattern) in splits:
        return Phrase("as", (pattern, "@", splits[str(pattern)].within(ATOM)), ATOM)
    return pattern.mapped(lambda part: _split(part, splits))


def _outside_binders(phrase: Phrase) -> Iterator[Phrase]:
    """The applications in it that no λ or `let` is around."""
    if phrase.bare.kind == "call":
        yield phrase.bare
        for argument in phrase.bare.spine[1]:
            yield from _outside_binders(argument)
