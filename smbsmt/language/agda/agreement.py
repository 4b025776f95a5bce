"""Whether the names in one type can all be about the same trees, which is how the statement language reads them."""

from __future__ import annotations

from collections.abc import Sequence

from smbsmt.errors import InputError
from smbsmt.language.agda import codes
from smbsmt.language.agda.libraries import is_standard
from smbsmt.language.agda.meanings import UNDECLARED_CODES, Use
from smbsmt.language.agda.phrases import LEVEL_GIVEN, ONE_LEVEL
from smbsmt.language.agda.scopes import NameTable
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


def refuse_two_codes(uses: Sequence[Use], assumed: Sequence[Use], names: NameTable) -> None:
    """`assumed` are the names in the assumptions in scope."""
    bound_up = [use for use in uses if use.meaning.is_about_sizes or codes.ranges(use)]
    if any(map(codes.ranges, uses)) and len(codes.labels([*bound_up, *filter(codes.ranges, assumed)])) > 1:
        raise InputError("its limits are over other index sets than El gives, as the library is imported here")
    traced = [use for use in uses if codes.ranges(use) and use.meaning.origin != "vocabulary"]
    both = [*uses, *assumed] if codes.labels(uses) else []
    levels = {use.name for use in (*uses, *assumed) if use.meaning == ONE_LEVEL}
    if any(use.meaning == ONE_LEVEL for use in uses) and not all(map(codes.is_settled, codes.labels(traced))):
        raise InputError("what look like its levels may be the parameters of a module")
    if len(levels) > 1 and any(use.meaning == LEVEL_GIVEN for use in uses):
        raise InputError("it or its assumptions have several levels, and El may give other indices at each")
    if any(use.meaning.kind == "pattern" for use in uses) and any(map(codes.has_instance, codes.labels(traced))):
        raise InputError("its codes depend on an instance, and each variable of the clause may have another")
    if len({use.meaning.place for use in both if not use.meaning.is_about_sizes} - {""}) > 1:
        raise InputError("it or its assumptions have two codes of ℕ")
    for theory in {use.meaning.theory for use in uses if use.meaning.is_about_sizes}:
        if len(codes.labels([use for use in both if use.meaning.is_about_sizes and use.meaning.theory == theory])) > 1:
            raise InputError("it or its assumptions have two types of trees, as the library is imported twice")
    trees = [one for _, one in (*uses, *assumed) if one.is_about_sizes and (one.place or one.codes)]
    if len({one.place for one in trees}) > 1:
        raise InputError("it or its assumptions have two types of trees, one of which is assumed")
    _refuse_other_domain(both, names)


def _refuse_other_domain(uses: Sequence[Use], names: NameTable) -> None:
    """ℂ must be the type that El takes, which a vocabulary may vouch for."""
    types = codes.labels([use for use in uses if use.meaning.text == "ℂ"]) - {UNDECLARED_CODES}
    ranging = codes.labels(filter(codes.ranges, uses))
    in_sight = [*names.builtins("El"), *[use.meaning for use in uses]] if types and ranging else []
    families = [one for one in in_sight if one.text == "El" and one.codes in ranging]
    if any(one.origin == "vocabulary" for one in families):
        return
    if len(types) > 1 or (ranging and types - codes.labels([use for one in families for use in one.behind])):
        raise InputError("its ℂ may not be the type of all its codes")


def guesses_in(uses: Sequence[Use]) -> list[str]:
    """A note on the names that were taken on trust, since their module was not found."""
    guesses = [use for use in uses if any(not is_standard(module) for module in use.meaning.guessed)]
    modules = frozenset[str]().union(*[use.meaning.guessed for use in guesses])
    names = " ".join(dict.fromkeys([use.name for use in guesses]))
    return [f"{' or '.join(sorted(modules))} was not found, so these are taken on trust: {names}"] * bool(guesses)
