"""Recursive definitions built in Python. They become the declarations that a file would hold."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import NoReturn, TypeAlias

from smbsmt.answers.answer import Answer
from smbsmt.answers.report import Report
from smbsmt.api.files import check
from smbsmt.errors import SortError
from smbsmt.search.prover import DEFAULT_TIMEOUT, Engine
from smbsmt.terms.names import spell
from smbsmt.terms.node import fresh_name

Value: TypeAlias = "ProgramTerm | int | Callable[..., Value]"


class ProgramTerm:
    """A name, or something built from names by calls, `|`, `+`, `<=`, `<` and `&`.

    Assigning to `f[patterns]` adds a clause to the function `f`. A Python `lambda` stands for a λ.
    """

    def __init__(self, owner: Definitions, text: str) -> None:
        self._owner = owner
        self._text = text

    def __call__(self, *arguments: Value) -> ProgramTerm:
        return ProgramTerm(self._owner, f"({' '.join([self._text, *map(self._owner._spell, arguments)])})")

    def __setitem__(self, patterns: Value | tuple[Value, ...], body: Value) -> None:
        left = self(*patterns) if isinstance(patterns, tuple) else self(patterns)
        self._owner._lines.append(f"{_bare(left._text)} = {_bare(self._owner._spell(body))}")

    def _infix(self, sign: str, other: Value) -> ProgramTerm:
        return ProgramTerm(self._owner, f"({self._text} {sign} {self._owner._spell(other)})")

    def __or__(self, other: Value) -> ProgramTerm:
        return self._infix("∨", other)

    def __add__(self, other: Value) -> ProgramTerm:
        return self._infix("+", other)

    def __le__(self, other: Value) -> ProgramTerm:
        return self._infix("≤", other)

    def __lt__(self, other: Value) -> ProgramTerm:
        return self._infix("<", other)

    def __ge__(self, other: Value) -> ProgramTerm:
        return self._infix("≥", other)

    def __gt__(self, other: Value) -> ProgramTerm:
        return self._infix(">", other)

    def __and__(self, other: Value) -> ProgramTerm:
        return self._infix("×", other)

    __ror__ = __or__

    def __bool__(self) -> NoReturn:
        raise SortError("an expression has no truth value: write a | b for max(a, b), and p & q for p and q")

    def __repr__(self) -> str:
        return _bare(self._text)


def _bare(text: str) -> str:
    """Whatever is not a name or a numeral is kept in one pair of brackets."""
    return text[1:-1] if text.startswith("(") else text


class Definitions:
    """Data types and functions, to be checked for termination. Types are text; `str` gives the whole as a file."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._names: set[str] = set()

    def _name(self, name: str) -> ProgramTerm:
        if not isinstance(name, str) or len(name.split()) != 1 or "`" in name or not name.isprintable():
            raise SortError(f"a name is printable text with no space or backquote, not {name!r}")
        self._names.add(name)
        return ProgramTerm(self, spell(name))

    def _signature(self, name: str, of_type: str, prefix: str = "") -> ProgramTerm:
        if not isinstance(of_type, str):
            raise SortError(f"the type of {name} is text, such as 'Ty → Ty', not {of_type!r}")
        declared = self._name(name)
        self._lines.append(f"{prefix}{declared} : {' '.join(of_type.split())}")
        return declared

    def _spell(self, value: Value) -> str:
        if isinstance(value, ProgramTerm):
            return value._text
        if type(value) is int and value >= 0:
            return str(value)
        if not callable(value):
            raise SortError(f"expected an expression, a natural or a lambda, found {value!r}")
        outer = set(self._names)
        variables = [self._name(fresh_name(name, self._names)) for name in inspect.signature(value).parameters]
        body = self._spell(value(*variables))
        self._names -= {repr(variable) for variable in variables} - outer
        return f"(λ {' '.join(map(repr, variables))} → {_bare(body)})"

    def data(self, name: str, /, **constructors: str) -> tuple[ProgramTerm, ...]:
        """Declares a data type with the type of each constructor, and returns the constructors."""
        self._lines.append(f"data {self._name(name)} : Set where")
        return tuple([self._signature(constructor, of_type, "  ") for constructor, of_type in constructors.items()])

    def postulate(self, name: str, of_type: str) -> ProgramTerm:
        return self._signature(name, of_type, "postulate ")

    def function(self, name: str, of_type: str) -> ProgramTerm:
        """Declares a function or a size function. Its clauses are tried in the order in which they are added."""
        return self._signature(name, of_type)

    def variables(self, names: str) -> tuple[ProgramTerm, ...]:
        """Pattern variables, which any number of clauses may use."""
        return tuple([self._name(name) for name in names.replace(",", " ").split()])

    def Lim(self, code: Value, family: Value) -> ProgramTerm:
        return ProgramTerm(self, "Lim")(code, family)

    def measure(self, call: ProgramTerm, *sizes: Value) -> None:
        """`call` is a function applied to variables. Several sizes are compared lexicographically."""
        self._lines.append(f"measure {call} = {' , '.join([_bare(self._spell(size)) for size in sizes])}")

    def ensures(self, claim: ProgramTerm) -> None:
        self._lines.append(f"ensures {_bare(self._spell(claim))}")

    def check(self, *, timeout: float = DEFAULT_TIMEOUT, engine: Engine = "auto") -> Report[Answer]:
        """A row for each function. Lines and columns are those of `str(self)`."""
        return check(str(self), timeout=timeout, engine=engine)

    def __str__(self) -> str:
        return "\n".join(self._lines)

    __repr__ = __str__
