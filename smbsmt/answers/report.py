"""Several answers together: those for a file, or the sweep."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any, Generic, TypeVar, overload

from smbsmt.answers.answer import Answer, Exportable
from smbsmt.display.cards import answer_cells, error_cells
from smbsmt.display.markup import faint, line, root, table, tag
from smbsmt.errors import InputError

AnyAnswer = TypeVar("AnyAnswer", bound=Answer, covariant=True)

_ORDER = ("proved", "solved", "refuted", "unsolvable", "classical", "unknown", "skipped")
_MOST_ROWS = 300
_MOST_ROWS_WITH_EVIDENCE = 50


def summary(verdicts: Iterable[str], errors: int = 0) -> str:
    counts = Counter(verdicts)
    parts = [f"{counts[verdict]} {verdict}" for verdict in _ORDER if counts[verdict]]
    parts += [f"{errors} error{'s' * (errors > 1)}"] if errors else []
    return ", ".join(parts) or "nothing to decide"


class Report(Exportable, Generic[AnyAnswer]):
    """Answers in input order, and the errors of the declarations that have none.

    It is truthy only when there is no error and everything is proved or solved. Index it by position or name.
    """

    def __init__(
        self, answers: Iterable[AnyAnswer], errors: Iterable[InputError] = (), notes: Iterable[str] = ()
    ) -> None:
        self.answers = tuple(answers)
        self.errors = tuple(errors)
        self.notes = tuple(notes)
        self.results = tuple([result for answer in self.answers for result in answer.results])

    def captions(self) -> dict[Any, str]:
        return {result: text for answer in self.answers for result, text in answer.captions().items()}

    def __bool__(self) -> bool:
        return not self.errors and all(self.answers)

    def __iter__(self) -> Iterator[AnyAnswer]:
        return iter(self.answers)

    def __len__(self) -> int:
        return len(self.answers)

    def __contains__(self, item: object) -> bool:
        return any(item is answer or item == answer.name for answer in self.answers)

    @overload
    def __getitem__(self, key: int | str) -> AnyAnswer: ...

    @overload
    def __getitem__(self, key: slice) -> tuple[AnyAnswer, ...]: ...

    def __getitem__(self, key: int | str | slice) -> AnyAnswer | tuple[AnyAnswer, ...]:
        if not isinstance(key, str):
            return self.answers[key]
        for answer in self.answers:
            if answer.name == key:
                return answer
        raise KeyError(key)

    def _summary(self) -> str:
        return summary([answer.verdict for answer in self.answers], len(self.errors))

    def __repr__(self) -> str:
        errors = [f"error: {error}" for error in self.errors]
        return "\n".join([*self.notes, *errors, *map(str, self.answers), self._summary()])

    def _repr_html_(self) -> str:
        answers = self.answers
        if len(answers) == 1 and not self.errors and not self.notes:
            return answers[0]._repr_html_()
        shown = answers[0].own_table(answers) if len(set(map(type, answers))) == 1 and not self.errors else None
        if shown is None:
            # In a long report, what went wrong is what is worth the room.
            wanted = sorted(range(len(answers)), key=lambda at: bool(answers[at]))[:_MOST_ROWS]
            in_full = len(answers) <= _MOST_ROWS_WITH_EVIDENCE
            rows = [
                answer_cells(one.name, one.verdict, one.view(), in_full)
                for one in map(answers.__getitem__, sorted(wanted))
            ]
            shown = table([*map(error_cells, self.errors[:_MOST_ROWS]), *rows], ruled=True)
        hidden = max(0, len(answers) - _MOST_ROWS) + max(0, len(self.errors) - _MOST_ROWS)
        total = line(tag("b", self._summary()), faint(f" ({hidden:,} rows not shown)" * bool(hidden)))
        return str(root(*[line(faint(note)) for note in self.notes], shown, total))
