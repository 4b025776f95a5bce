"""The data type that most tests use, and a short way to check a program over it."""

from textwrap import dedent

from benchmarks.programs import PRELUDE
from smbsmt import check

UNSIZED = PRELUDE[: PRELUDE.index("size :")]


def checked(text, prelude=PRELUDE, **options):
    """Lines are numbered as in `text`. A `;` at the end of a word starts a new one."""
    return check(dedent(text).strip("\n").replace("; ", "\n") + "\n" + prelude, **options)


def verdicts(text, prelude=PRELUDE, **options):
    report = checked(text, prelude, **options)
    assert not report.errors, report
    return {row.name: row.verdict for row in report}
