"""Several answers together: those for a file, or the sweep."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeVar, overload

from smbsmt.errors import InputError

if TYPE_CHECKING:
    from smbsmt.agda.module import Target
    from smbsmt.result import Result

ALL_GOOD, SOMETHING_FALSE, BAD_INPUT, UNSETTLED = range(4)
_STATUSES = {
    "proved": ALL_GOOD,
    "solved": ALL_GOOD,
    "refuted": SOMETHING_FALSE,
    "unsolvable": SOMETHING_FALSE,
}


class Answer(Protocol):
    """One row of output. `str` of it is the text for people."""

    @property
    def name(self) -> str: ...

    @property
    def verdict(self) -> str: ...

    @property
    def results(self) -> Sequence[Result]:
        """The statements that were decided for it, whose proofs can be explained, saved and exported."""

    def to_dict(self) -> dict[str, Any]: ...


AnyAnswer = TypeVar("AnyAnswer", bound=Answer, covariant=True)


def as_card(answer: Answer) -> str:
    """The `_repr_html_` of every answer, by which a notebook shows it."""
    from smbsmt.display.html import card

    return card(answer)


def exit_status(verdicts: Iterable[str], bad_input: bool = False) -> int:
    statuses = {_STATUSES.get(verdict, UNSETTLED) for verdict in verdicts}
    return (
        BAD_INPUT if bad_input else SOMETHING_FALSE if SOMETHING_FALSE in statuses else max(statuses, default=ALL_GOOD)
    )


class Report(Generic[AnyAnswer]):
    """Answers in input order, and the errors of the declarations that have none.

    It is truthy only when there is no error and everything is proved or solved. Index it by position or name.
    """

    def __init__(
        self, answers: Iterable[AnyAnswer], errors: Iterable[InputError] = (), notes: Iterable[str] = ()
    ) -> None:
        self.answers = tuple(answers)
        self.errors = tuple(errors)
        self.notes = tuple(notes)

    def __bool__(self) -> bool:
        return exit_status([answer.verdict for answer in self.answers], bool(self.errors)) == ALL_GOOD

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

    def __repr__(self) -> str:
        from smbsmt.display.text import summary

        lines = [*self.notes, *[f"error: {error}" for error in self.errors], *map(str, self.answers)]
        return "\n".join([*lines, summary([answer.verdict for answer in self.answers], len(self.errors))])

    def _repr_html_(self) -> str:
        from smbsmt.display.html import report_table

        return report_table(self)

    def to_agda(self, *, module: str = "Sizes", target: Target = "smb-trees") -> str:
        """An Agda module with each statement and obligation that is certified."""
        from smbsmt.agda.module import write_module

        results = [result for answer in self.answers for result in answer.results]
        return write_module([result.certificate for result in results if result.certificate], module, target)
