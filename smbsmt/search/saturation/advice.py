"""Instances that another prover took, as terms of a scope. They are only tried, so they need not be right."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice, product
from typing import NamedTuple

from smbsmt.errors import InputError
from smbsmt.terms import syntax as s

Maker = Callable[..., s.Term]

_MOST_READINGS = 4


class Sketch(NamedTuple):
    """`make` builds a term from its arguments. With none, it is an index or a witness that the proof brought in."""

    make: Maker | None
    arguments: tuple[Sketch, ...] = ()
    depth: int = 1


Advice = Sequence[tuple[Sketch, ...]]  # for each instance, the values of its variables


def read(advice: Advice, local: Sequence[s.Var]) -> list[tuple[s.Term, ...]]:
    """Each instance in the ways that make sense, with `local` variables for what the proof brought in."""
    done: dict[int, list[s.Term]] = {}

    def readings(sketch: Sketch) -> list[s.Term]:
        if id(sketch) not in done:
            done[id(sketch)] = list(islice(built(sketch), _MOST_READINGS + len(local)))
        return done[id(sketch)]

    def built(sketch: Sketch) -> Iterator[s.Term]:
        functions: list[Maker] = [variable for variable in local if type(variable.sort) is s.Pi]
        makers = [sketch.make] if sketch.make else functions
        choices = islice(product(*[readings(argument) for argument in sketch.arguments]), _MOST_READINGS**3)
        for make, arguments in product(makers, choices):
            with suppress(InputError):
                yield make(*arguments)
        if not sketch.make:
            yield from [variable for variable in reversed(local) if type(variable.sort) is not s.Pi]

    instances = [islice(product(*[readings(value) for value in values]), _MOST_READINGS**2) for values in advice]
    return list(dict.fromkeys([values for group in instances for values in group]))
