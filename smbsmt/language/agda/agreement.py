"""Whether the names in one type can all be about the same trees, which is how the statement language reads them."""

from __future__ import annotations

from collections.abc import Sequence

from smbsmt.errors import InputError
from smbsmt.language.agda import codes
from smbsmt.language.agda.libraries import is_standard
from smbsmt.language.agda.meanings import Use
from smbsmt.terms.statement import Theory


def theory_of(uses: Sequence[Use], otherwise: Theory, *, about_trees: bool) -> Theory | None:
    """None if none is about sizes. `about_trees`: the file plainly is. Raises `InputError` if they do not agree."""
    sized = [use for use in uses if use.meaning.is_about_sizes]
    if not sized:
        return None
    named = {use.meaning.theory: use.name for use in reversed(sized) if use.meaning.theory}
    if len(named) > 1:
        raise InputError(f"it mixes SMB-trees ({named['smb']}) with plain Brouwer trees ({named['brouwer']})")
    if all(use.meaning.contested for use in sized):
        raise InputError(f"two open modules have {sized[0].name}, and nothing here shows which is meant")
    if guesses := [use for use in sized if use.meaning.guessed]:
        _refuse_two_sources([use for use in sized if not use.meaning.behind], guesses)
        if not about_trees and all(use.meaning.origin != "vocabulary" for use in guesses):
            raise InputError(f"nothing in the file shows that {sized[0].name} is about trees; if it is, give --theory")
    return next(iter(named), otherwise)


def _refuse_two_sources(sized: Sequence[Use], guesses: Sequence[Use]) -> None:
    """A module that was not found is taken for the library only if it can have given every name."""
    if not frozenset.intersection(*[use.meaning.guessed for use in sized]):
        name, meaning = min(reversed(guesses), key=lambda use: len(use.meaning.guessed))
        raise InputError(f"{name} is from {min(meaning.guessed)}, which was not found and may not be the library")


def refuse_two_codes(uses: Sequence[Use], assumed: Sequence[Use]) -> None:
    """`assumed` are the names in the assumptions in scope."""
    bound_up = [use for use in uses if use.meaning.is_about_sizes or codes.ranges(use)]
    if any(map(codes.ranges, uses)) and len(codes.labels([*bound_up, *filter(codes.ranges, assumed)])) > 1:
        raise InputError("its limits are over other index sets than El gives, as the library is imported here")


def guesses_in(uses: Sequence[Use]) -> list[str]:
    """A note on the names that were taken on trust, since their module was not found."""
    guesses = [use for use in uses if any(not is_standard(module) for module in use.meaning.guessed)]
    modules = frozenset[str]().union(*[use.meaning.guessed for use in guesses])
    names = " ".join(dict.fromkeys([use.name for use in guesses]))
    return [f"{' or '.join(sorted(modules))} was not found, so these are taken on trust: {names}"] * bool(guesses)
