"""Makes phrases of Agda's tokens. What it does not know is still searched for calls, and keeps its text."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, pairwise
from typing import NamedTuple

from smbsmt.editor.reflection.listing import Passage
from smbsmt.editor.reflection.reading import Reflection
from smbsmt.editor.reflection.tokens import AgdaToken
from smbsmt.editor.rewriting.phrases import APPLICATION, ATOM, LOOSE, VERBATIM, Phrase, aligned, function, word

Group = Sequence[AgdaToken]  # one token, or all from a bracket to the one that closes it

ARROWS = ("→", "->")
_LAMBDAS = ("λ", "\\")
_TRAILING = (*_LAMBDAS, "let", "do", "∀", "forall")
_SEPARATORS = ("=", ":", "←", "<-", "|")
_BRACKETS = {"(": ")", "{": "}", "⦃": "⦄", "⦇": "⦈", "(|": "|)"}
_TIGHTEST = 20.0


class _Operator(NamedTuple):
    name: str
    association: str
    level: float

    @property
    def words(self) -> list[str]:
        return self.name.strip("_").split("_")


class Inlined(NamedTuple):
    """A combinator that applies its arguments in this `order`, each to what the rest gives; or `flips` two of them."""

    order: tuple[int, ...]
    fixity: tuple[str, float] = ("infix", _TIGHTEST)
    flips: bool = False


# Libraries mark these INLINE, so that they leave no trace in what Agda elaborates.
INLINED = {
    "case_of_": Inlined((1, 0), ("infix", 0)),
    **dict.fromkeys(["_∘_", "_∘′_"], Inlined((0, 1, 2), ("infixr", 9))),
    **dict.fromkeys(["_$_", "_$′_"], Inlined((0, 1), ("infixr", -1))),
    **dict.fromkeys(["_|>_", "_|>′_"], Inlined((1, 0), ("infixl", 0))),
    **dict.fromkeys(["flip", "flip′"], Inlined((0, 2, 1), flips=True)),
}


class _Item(NamedTuple):
    phrase: Phrase
    first: AgdaToken
    last: AgdaToken


class _UnknownOperator(Exception):
    pass


def grouped(tokens: Sequence[AgdaToken]) -> list[Group]:
    found, depth = list[list[AgdaToken]](), 0
    for token in tokens:
        if not depth:
            found.append([])
        found[-1].append(token)
        depth += (token.text in _BRACKETS) - (token.text in _BRACKETS.values())
    return [*found]


def split(tokens: Sequence[AgdaToken], *separators: str) -> list[list[AgdaToken]]:
    """At those that are outside brackets."""
    found: list[list[AgdaToken]] = [[]]
    for group in grouped(tokens):
        if group[0].text in separators:
            found.append([])
        else:
            found[-1] += group
    return found


def _first(groups: Sequence[Group], *texts: str) -> int:
    return next((at for at, group in enumerate(groups) if group[0].text in texts), len(groups))


class PhraseParser:
    """`margin` is the column of the block that is being read, from which the phrases count their indentation."""

    def __init__(self, found: Reflection) -> None:
        self._text = found.listing.file.text
        self.margin = 1
        self._named = {token.start: token.text for token in found.listing.tokens}
        self._declared = found.listing.declared
        self._unused = (name for number in count(1) if (name := f"operand{number}") not in self._named.values())
        self._operators = [_Operator(one.short, *one.fixity) for one in found.definitions if "_" in one.short]
        self._operators += [_Operator(name, *one.fixity) for name, one in INLINED.items() if "_" in name]
        self._fixities = {
            token.text: (passage.kind, float(passage.tokens[1].text))
            for passage in found.listing.root.walk()
            if passage.kind.startswith("infix") and re.fullmatch(r"-?\d+(\.\d+)?", passage.tokens[1].text)
            for token in passage.tokens[2:]
        }

    def between(self, start: int, end: int) -> str:
        first, *rest = re.split("\r\n|\r|\n", self._text[start:end])
        margin = " " * (self.margin - 1)
        return "\n".join([first, *[x[len(margin) :] if x.startswith(margin) else VERBATIM + x for x in rest]])

    def _joined(self, kind: str, items: Sequence[_Item], looseness: int = LOOSE) -> _Item:
        pieces: list[str | Phrase] = []
        for position, item in enumerate(items):
            if position:
                end = items[position - 1].last.end
                pieces.append(self.between(end, item.first.start) if end <= item.first.start else " ")
            pieces += item.phrase.pieces if item.phrase.kind == "inline" else [item.phrase]
        return _Item(Phrase(kind, tuple(pieces), looseness), items[0].first, items[-1].last)

    @staticmethod
    def _mark(token: AgdaToken) -> _Item:
        return _Item(Phrase("inline", (token.text,)), token, token)

    def parse(self, tokens: Sequence[AgdaToken]) -> Phrase:
        return self._expression(grouped(tokens)).phrase

    def block(self, members: Sequence[Passage]) -> Phrase:
        """Declarations that have no blocks of their own."""
        return self._block(grouped([token for member in members for token in member.tokens])).phrase

    def _maybe(self, groups: Sequence[Group]) -> list[_Item]:
        return [self._expression(groups)] if groups else []

    def _expression(self, groups: Sequence[Group]) -> _Item:
        at = _first(groups, *_TRAILING, *_SEPARATORS)
        if _first(groups, ";") < _first(groups, "let", "do", "where"):
            at = _first(groups, ";")
        elif (arrow := _first(groups, *ARROWS)) < at:
            return self._around("Π", groups, arrow)
        if at < len(groups) and groups[at][0].text not in _TRAILING:
            return self._around("binding" if groups[at][0].text == "=" else "other", groups, at)
        return self._operations(self._atoms(groups))

    def _around(self, kind: str, groups: Sequence[Group], at: int) -> _Item:
        items = [*self._maybe(groups[:at]), self._mark(groups[at][0]), *self._maybe(groups[at + 1 :])]
        return self._joined(kind if len(items) == 3 else "other", items)

    def _atoms(self, groups: Sequence[Group]) -> list[_Item]:
        items: list[_Item] = []
        while groups:
            text = groups[0][0].text
            item, used = self._trailing(groups) if text in _TRAILING else (self._atom(groups[0]), 1)
            groups = groups[used:]
            if items and str(items[-1].phrase) == "@":
                item = self._joined("as", [items[-2], self._mark(items[-1].first), item], ATOM)
                del items[-2:]
            elif items and str(items[-1].phrase) in (".", "..", "record") and "bound" not in items[-1].first.aspects:
                item = self._joined("other", [items.pop(), item], ATOM)
            items.append(item)
        return items

    def _atom(self, group: Group) -> _Item:
        first, last = group[0], group[-1]
        if len(group) == 1:
            return _Item(Phrase("word", (first.text,), ATOM, first), first, first)
        kind = "brackets" if first.text == "(" else "hidden" if first.text in "{⦃" else "other"
        return self._joined(kind, [self._mark(first), *self._maybe(grouped(group[1:-1])), self._mark(last)], ATOM)

    def _trailing(self, groups: Sequence[Group]) -> tuple[_Item, int]:
        """What starts with a keyword, and how many groups it takes."""
        keyword, rest = self._mark(groups[0][0]), groups[1:]
        text, following = keyword.first.text, rest[0][0].text
        if text == "let":
            depth, end = 1, 0
            while end < len(rest) and (depth := depth + {"let": 1, "in": -1}.get(rest[end][0].text, 0)):
                end += 1
            items = [keyword, self._block(rest[:end])]
            if end == len(rest):
                return self._joined("other", items), len(groups)
            items += [self._mark(rest[end][0]), self._expression(rest[end + 1 :])]
            return self._joined("let", items), len(groups)
        if text == "do" or following == "where":
            opened = 1 + (text != "do")
            column = groups[opened][0].column
            end = next((at for at in range(opened, len(groups)) if groups[at][0].column < column), len(groups))
            marks = [self._mark(group[0]) for group in groups[:opened]]
            kind = "other" if text == "do" else "cases"
            return self._joined(kind, [*marks, self._block(groups[opened:end], cases=text != "do")]), end
        inside = grouped(rest[0][1:-1])
        if text in _LAMBDAS and following == "{" and _first(inside, *ARROWS) < _first(inside, *_SEPARATORS):
            items = [keyword, self._mark(rest[0][0]), *self._statements(inside, True), self._mark(rest[0][-1])]
            return self._joined("cases", items), 2
        arrow = _first(groups, *ARROWS)
        binders = self._joined("other", [keyword, *self._atoms(groups[1:arrow])])
        if arrow == len(groups):
            return binders, arrow
        items = [binders, self._mark(groups[arrow][0]), self._expression(groups[arrow + 1 :])]
        return self._joined("λ" if text in _LAMBDAS else "Π", items), len(groups)

    def _block(self, groups: Sequence[Group], cases: bool = False) -> _Item:
        outer, self.margin = self.margin, groups[0][0].column
        starts = [at for at, group in enumerate(groups) if group[0].column == self.margin]
        each = [groups[start:end] for start, end in pairwise([*starts, len(groups)])]
        item = self._joined("inline", [one for line in each for one in self._statements(line, cases)])
        self.margin = outer
        return item._replace(phrase=Phrase("inline", aligned(*item.phrase.pieces)))

    def _statements(self, groups: Sequence[Group], cases: bool) -> list[_Item]:
        at = _first(groups, ";")
        if at < len(groups) and at < _first(groups, "do", "where"):
            return [
                *self._statements(groups[:at], cases),
                self._mark(groups[at][0]),
                *self._statements(groups[at + 1 :], cases),
            ]
        arrow = _first(groups, *ARROWS)
        return [self._around("binding", groups, arrow)] if cases and arrow < len(groups) else self._maybe(groups)

    def _candidates(self, item: _Item) -> list[_Operator] | None:
        """The operators that it may be a word of, or None if it is an operand."""
        token = item.phrase.token
        if token is None or "_" in token.text:
            return None
        text = token.text.rpartition(".")[2]
        known = [one for one in self._operators if text in one.words]
        if "operator" not in token.aspects and (token.aspects or not (known or not re.search(r"\w", text))):
            return None
        if token.target is not None and text in (name := self._named.get(token.target, "")).split("_"):
            return [_Operator(name, *self._fixities.get(name, ("infix", _TIGHTEST)))]
        return known

    def _section(self, items: list[_Item]) -> _Item | None:
        """`(_>>= f)` as a λ, if its operator is one that may be rewritten."""
        binders, whole = list[Phrase](), list[_Item]()
        for item in items:
            token = item.phrase.token
            declared = self._declared.get(token.target or -1) if token else None
            if not token or not declared or not declared.is_unchecked or token.text.endswith(declared.token.text):
                whole.append(item)
                continue
            for text in re.findall("_|[^_]+", token.text):
                part = token._replace(text=text)
                if text == "_":
                    binders.append(word(next(self._unused)))
                whole.append(_Item(binders[-1] if text == "_" else Phrase("word", (text,), ATOM, part), part, part))
        return (
            _Item(function(binders, self._operations(whole).phrase), items[0].first, items[-1].last)
            if binders
            else None
        )

    def _operations(self, items: list[_Item]) -> _Item:
        if section := self._section(items):
            return section
        pending = items[::-1]
        try:
            found = self._operation(pending, -float("inf"), None)
            if not pending:
                return found
        except _UnknownOperator:
            pass
        runs: list[list[_Item]] = [[]]
        for item in items:
            if self._candidates(item) is None:
                runs[-1].append(item)
            else:
                runs += [[item], []]
        return self._joined("other", [self._application(run) for run in runs if run]) if items[1:] else items[0]

    def _application(self, items: Sequence[_Item]) -> _Item:
        if len(items) == 1:
            return items[0]
        item = self._joined("call", items, LOOSE if items[-1].phrase.looseness else APPLICATION)
        gaps = [piece if piece.strip(" ") else "" for piece in item.phrase.pieces if isinstance(piece, str)]
        return item._replace(phrase=replace(item.phrase, gaps=tuple(gaps)))

    def _starting(self, pending: list[_Item], after_operand: bool, until: str | None) -> _Operator | None:
        text = pending[-1].first.text.rpartition(".")[2] if pending else until
        candidates = self._candidates(pending[-1]) if text != until else None
        later = {item.first.text.rpartition(".")[2] for item in pending}
        fitting = [one for one in candidates or () if one.words[0] == text and later.issuperset(one.words)]
        return next((one for one in fitting if one.name.startswith("_") == after_operand), None)

    def _operation(self, pending: list[_Item], level: float, until: str | None) -> _Item:
        """Takes operators of this level or above from the end of `pending`, up to the word `until`."""
        run: list[_Item] = []
        while pending:
            operator = self._starting(pending, False, until)
            if operator and not (run and (operator.name.endswith("_") or self._starting(pending, True, until))):
                run.append(self._operands(operator, [], pending, until))
                if operator.name.endswith("_"):
                    break
            elif self._candidates(pending[-1]) is None:
                run.append(pending.pop())
            else:
                break
        if not run:
            raise _UnknownOperator
        left = self._application(run)
        while (operator := self._starting(pending, True, until)) and operator.level >= level:
            left = self._operands(operator, [left], pending, until)
        return left

    def _operands(self, operator: _Operator, items: list[_Item], pending: list[_Item], until: str | None) -> _Item:
        token = pending[-1].first
        for following in [*operator.words[1:], None]:
            if not pending or self._candidates(pending[-1]) is None:
                raise _UnknownOperator
            items.append(self._mark(pending.pop().first))
            if following:
                items.append(self._operation(pending, -float("inf"), following))
            elif operator.name.endswith("_"):
                same_level = operator.association == "infixr" or not operator.name.startswith("_")
                items.append(self._operation(pending, operator.level + (0 if same_level else 1e-6), until))
        closed = not operator.name.startswith("_") and not operator.name.endswith("_")
        item = self._joined("call", items, ATOM if closed else LOOSE)
        gaps, gap = list[str](), ""
        for before, one in zip([items[0], *items], items, strict=False):
            space = self.between(before.last.end, one.first.start)
            gap += space if space.strip(" ") else ""
            if one.phrase.kind != "inline":
                gaps, gap = [*gaps, gap], ""
        name = token.text[: token.text.rfind(".") + 1] + operator.name
        head = Phrase("word", (name,), ATOM, token)
        return item._replace(phrase=replace(item.phrase, operator=head, gaps=tuple(gaps)))
