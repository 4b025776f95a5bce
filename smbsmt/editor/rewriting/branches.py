"""A function's clauses as they are written, each with the clauses that continue its `with`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from smbsmt.editor.reflection.listing import Passage, WrittenClause
from smbsmt.editor.reflection.tokens import AgdaToken
from smbsmt.editor.rewriting.parsing import PhraseParser, split
from smbsmt.editor.rewriting.phrases import Phrase, Unsupported, loose


@dataclass(eq=False)
class Branch:
    """A clause, or a case of the `case e of λ …` that is the whole right side of one. That has no `text`.

    `left` is None after `...`. `patterns` follow each `|` on the left.
    """

    passage: Passage
    text: Phrase | None = None
    end: int = 0  # of the text
    left: Phrase | None = None
    patterns: list[Phrase] = field(default_factory=list)
    scrutinees: list[Phrase] = field(default_factory=list)
    rewrites: list[Phrase] = field(default_factory=list)
    right: Phrase | None = None
    inline: bool = False  # as in `with p ← e`, whose patterns and right side are also those of its one child
    children: list[Branch] = field(default_factory=list)

    @property
    def is_absurd(self) -> bool:
        return self.right is None and not self.scrutinees

    @property
    def is_case(self) -> bool:
        return self.right is not None and bool(self.children) and not self.inline

    @property
    def line(self) -> int:
        return next((token.line for one in self.patterns for token in one.tokens), self.passage.tokens[0].line)

    def walk(self) -> Iterator[Branch]:
        yield self
        for child in self.children:
            yield from child.walk()

    def rewritten(self, new: Mapping[Phrase, Phrase | str]) -> str:
        """Its text with some of its parts replaced."""
        assert self.text is not None
        return "".join([str(new.get(one, one) if isinstance(one, Phrase) else one) for one in self.text.pieces])


def branches(parser: PhraseParser, clauses: Sequence[WrittenClause]) -> list[Branch]:
    roots: list[Branch] = []
    opened: list[tuple[Branch, int]] = []  # each `with` that may go on, and how many patterns a full clause of it has
    for clause in clauses:
        branch = _branch(parser, clause)
        while opened and branch.left is not None and opened[-1][1] != len(branch.patterns):
            opened.pop()
        (opened[-1][0].children if opened else roots).append(branch)
        if branch.scrutinees and not branch.inline:
            opened.append((branch, (opened[-1][1] if opened else 0) + len(branch.scrutinees)))
        elif not branch.inline:
            _add_cases(branch)
    return roots


def _branch(parser: PhraseParser, clause: WrittenClause) -> Branch:
    branch = Branch(clause.passage)
    parser.margin = clause.passage.tokens[0].column
    pieces: list[str | Phrase] = []
    done = clause.passage.start

    def part(tokens: Sequence[AgdaToken]) -> Phrase:
        nonlocal done
        phrase = parser.parse(tokens)
        pieces.extend([parser.between(done, tokens[0].start), phrase])
        done = tokens[-1].end
        return phrase

    left, *patterns = split(clause.left, "|")
    branch.left = part(left) if clause.name else None
    branch.patterns = list(map(part, patterns))
    matched: list[Phrase] = []
    for keyword, tokens in _sections(clause.middle):
        for one in split(tokens, "|"):
            if split(one, "in")[1:] and not split(one, "let")[1:]:
                raise Unsupported(f"Agda cannot prove the equation of a `with … in`, as on line {one[0].line}")
            if keyword != "with":
                branch.rewrites.append(part(one))
            else:
                *pattern, value = split(one, "←", "<-")
                matched += map(part, pattern)
                branch.scrutinees.append(part(value))
    branch.right = part(clause.right) if clause.right else None
    if matched and (
        len(matched) != len(branch.scrutinees) or branch.right is None or len(_sections(clause.middle)) > 1
    ):
        raise Unsupported(f"the clause on line {branch.line} has a `with … ←` and another `with`")
    if matched:
        branch.inline, branch.children = True, [Branch(clause.passage, patterns=matched, right=branch.right)]
    branch.text, branch.end = loose(*pieces), done
    return branch


def _sections(tokens: Sequence[AgdaToken]) -> list[tuple[str, list[AgdaToken]]]:
    found, position = [], 0
    for section in split(tokens, "with", "rewrite", "using")[1:]:
        found.append((tokens[position].text, section))
        position += 1 + len(section)
    return found


def _add_cases(branch: Branch) -> None:
    head, arguments = branch.right.bare.spine if branch.right else (None, [])
    if str(head).rpartition(".")[2] == "case_of_" and len(arguments) == 2 and arguments[1].bare.kind == "cases":
        branch.scrutinees = [arguments[0]]
        for case in arguments[1].bare.parts:
            pattern, right = case.parts if case.kind == "binding" else (case, None)
            branch.children.append(Branch(branch.passage, patterns=[pattern], right=right))
            _add_cases(branch.children[-1])
