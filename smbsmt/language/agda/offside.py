"""Words as nested blocks, by the layout rule of `Agda.Syntax.Parser.Layout`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

from smbsmt.language.agda.words import BRACKETS, OPENING, PRAGMA, Word

KEYWORDS = frozenset(
    "abstract do field instance let macro mutual opaque postulate primitive private variable where".split()
)
_CASES = "λ where"


class Block:
    """What follows a layout keyword. An entry is a declaration, a case of a `λ` or a statement of a `do`."""

    def __init__(self, keyword: str, column: int, *, confirmed: bool) -> None:
        self.keyword = keyword
        self.column = column
        self.entries: list[list[Word | Block]] = [[]]
        # Until its line ends, a block does not bound those inside it. So keywords stack: `private module M where`.
        self.confirmed = confirmed
        self.brackets = 0  # open in the last entry
        self.lets = 0  # of the last entry, which wait for their `in`

    @property
    def declares(self) -> bool:
        """Whether its entries are declarations, and not a part of an expression."""
        return self.keyword not in ("let", "do", _CASES)

    def next_entry(self) -> None:
        self.brackets = self.lets = 0
        if self.entries[-1]:
            self.entries.append([])


def flattened(parts: Sequence[Word | Block]) -> Iterator[Word]:
    pending = list(reversed(parts))
    while pending:
        part = pending.pop()
        if isinstance(part, Block):
            pending += [one for entry in reversed(part.entries) for one in reversed(entry)]
        else:
            yield part


def lay_out(words: Sequence[Word], column_of: Callable[[int], int]) -> Block:
    """The whole file as a block. `column_of` takes an offset."""
    stack = [Block("", column_of(words[0].at) if words else 0, confirmed=True)]
    keyword = previous = ""
    for word in words:
        if keyword:
            _open(stack, Block(keyword, column_of(word.at), confirmed=word.starts_line))
        elif word.starts_line:
            _confirm(stack, None)
        if word.starts_line:
            _offside(stack, word, column_of(word.at))
        is_cases = word.text == "where" and previous in ("λ", "\\", "record")
        _add(stack, word, is_cases)
        keyword, previous = _CASES if is_cases else word.text * (word.text in KEYWORDS), word.text
    return stack[0]


def _open(stack: list[Block], block: Block) -> None:
    stack[-1].entries[-1].append(block)
    if block.column > next(outer.column for outer in reversed(stack) if outer.confirmed):
        if block.confirmed:
            _confirm(stack, block.column)
        stack.append(block)


def _confirm(stack: list[Block], left_of: int | None) -> None:
    for block in reversed(stack):
        if block.confirmed or (left_of is not None and block.column >= left_of):
            return
        block.confirmed, left_of = True, block.column


def _offside(stack: list[Block], word: Word, column: int) -> None:
    while len(stack) > 1 and column < stack[-1].column:
        stack.pop()
    block = stack[-1]
    block.column = min(block.column, column)
    # Agda refuses a `where` that is not indented, but what was meant is plain.
    if column == block.column and not (word.text == "where" and block.declares):
        block.next_entry()


def _add(stack: list[Block], word: Word, is_cases: bool) -> None:
    """A word that a block cannot go on with closes it."""
    text = word.text
    if text in BRACKETS and text not in OPENING:
        _close_until(stack, lambda block: block.brackets > 0)
        stack[-1].brackets = max(0, stack[-1].brackets - 1)
    elif text == "in" and _close_until(stack, lambda block: block.lets > 0):
        stack[-1].lets -= 1
    elif text == "where" and not is_cases:
        _close_until(stack, _takes_where)
    block = stack[-1]
    if text == ";" and not block.brackets:
        block.next_entry()
        return
    block.entries[-1].append(word)
    block.brackets += text in OPENING
    block.lets += text == "let"
    if text.startswith(PRAGMA):
        block.next_entry()


def _takes_where(block: Block) -> bool:
    if block.keyword == "do":
        return any(isinstance(part, Word) and part.text in ("←", "<-") for part in block.entries[-1])
    return block.keyword != _CASES


def _close_until(stack: list[Block], wanted: Callable[[Block], bool]) -> bool:
    for depth in range(len(stack), 0, -1):
        if wanted(stack[depth - 1]):
            del stack[depth:]
            return True
    return False
