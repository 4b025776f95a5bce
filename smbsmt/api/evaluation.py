"""The value of a term, or the truth of a formula, under values that the user gives."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

from smbsmt.base.capacity import MAX_DIGITS, deep
from smbsmt.checkers.evaluator.ordinals import MAX_EXPONENT, Size, add, ordinal
from smbsmt.checkers.evaluator.semantics import Bound, Evaluator, Lambda, suits
from smbsmt.checkers.evaluator.values import NATURALS, UNIVERSE, Family, IndexSet, exported, imported
from smbsmt.checkers.evaluator.wording import quantifies_over_codes
from smbsmt.errors import InputError, SortError, UndecidedError
from smbsmt.language.text import parse
from smbsmt.terms import syntax as s
from smbsmt.terms.names import NAME_PATTERN
from smbsmt.terms.node import free_variables, fresh_name
from smbsmt.terms.statement import add_by_name

__all__ = ["NATURALS", "evaluate"]

_MAX_TABLE = 100_000  # calls of a Python function
_NUMBER = rf"[0-9]{{1,{MAX_DIGITS}}}(?![0-9])"
_POWER = re.compile(rf"(?<![\w'])(?:ω|omega)(?![\w'])(?:\s*\^\s*({_NUMBER}))?(?:\s*[·*]\s*({_NUMBER}))?")
_LAMBDA = re.compile(r"\s*(?:[λ\\](?P<names>[^→]*?)(?:→|->)|(?P<shown>[^↦{]*)↦)(?P<body>.*)", re.DOTALL)
_BROUWER_WORD = re.compile(r"(?<![\w'`])(?:limMax|n?indMax|indMaxInf)(?![\w'])")


@deep
def evaluate(subject: s.Term | s.Formula | str, values: Mapping[Any, Any] | None = None, /, **named: Any) -> Any:
    """The value of a term, or the truth of a formula, in classical ordinals.

    `values` is keyed by name or by variable, and keywords add to it. Each free variable needs one:

    - a size: an integer, a SymPy ordinal, or text such as "ω·2 + 1";
    - a code: its number of indices, `range(n)`, or `NATURALS` or "ℕ";
    - an index or a natural: an integer;
    - a function: text such as "λ n → ω + n", or one from a counterexample; on finite sets, also a list, a
      dict or a Python function.

    A formula that quantifies over codes also needs the list of them, under "ℂ". Transfinite results are
    SymPy ordinals. Raises `InputError` for a missing or unfit value, and `UndecidedError` where it could
    only guess.

    >>> evaluate("↑ (Lim c f)", c="ℕ", f="λ n → n")
    ω + 1
    """
    if values is not None and not isinstance(values, Mapping):
        raise InputError(f"expected a dict of values, found {values!r}")
    entries = [*(values or {}).items(), *named.items()]
    given = {key.name if isinstance(key, s.Var) else key: value for key, value in entries}
    if isinstance(subject, str):
        subject = _parse(subject, [key for key, _ in entries if isinstance(key, s.Var)])
    if not isinstance(subject, s.Term | s.Formula):
        raise SortError(f"expected a term, a formula or text, found {subject!r}")
    variables = free_variables(subject)
    add_by_name({}, variables)
    given = _codes_of_lists(variables, given) | given
    if missing := [variable for variable in variables if variable.name not in given]:
        users = [f", in {user} : {user.sort}" for user in variables if missing[0] in user.sort.free]
        raise InputError(f"{missing[0]} needs a value: it is {s.describe(missing[0].sort)}{''.join(users[:1])}")
    model = _read_model(variables, given, subject)
    evaluator = Evaluator(model, [subject])
    for variable in variables:
        _check(evaluator, variable, given[variable.name])
    if isinstance(subject, s.Formula):
        return evaluator.holds(subject, {})
    return exported(evaluator.value(subject, {}))


def _parse(text: str, variables: Sequence[s.Var]) -> s.Term | s.Formula:
    return parse(text, variables, theory="brouwer" if _BROUWER_WORD.search(text) else "smb")


def _codes_of_lists(variables: list[s.Var], given: dict[Any, Any]) -> dict[str, int]:
    """A list shows how many indices its code has, and in `⋁ f` that code has no name to give it by."""
    counts: dict[str, int] = {}
    for variable in variables:
        if isinstance(variable.sort, s.Pi) and isinstance(given.get(variable.name), list | tuple | range):
            first = variable.sort.parameters[0].sort
            if isinstance(first, s.El) and isinstance(first.code, s.Var):
                counts.setdefault(first.code.name, len(given[variable.name]))
    return counts


def _read_model(variables: list[s.Var], given: dict[Any, Any], subject: Any) -> dict[s.Var, Any]:
    model: dict[s.Var, Any] = {}
    if quantifies_over_codes([subject]):
        codes = given.get(UNIVERSE.name)
        if not isinstance(codes, list | tuple):
            raise InputError('this depends on which codes there are: list them, as in {"ℂ": [0, 1, "ℕ"]}')
        model[UNIVERSE] = tuple([_code(code, "each member of ℂ") for code in codes])
    for variable in variables:
        raw, sort = given[variable.name], variable.sort
        if isinstance(sort, s.Pi):
            model[variable] = _function(raw, variable, Evaluator(model, [subject]))
        else:
            model[variable] = _simple(raw, sort, str(variable))
    return model


def _simple(raw: Any, sort: s.Sort, owner: str) -> Any:
    if sort is s.CODE:
        return _code(raw, owner)
    value = _size(raw) if isinstance(raw, str) else imported(raw)
    if not Evaluator({}, []).has_sort(value, s.SIZE if sort is s.SIZE else s.NAT, {}):
        more = ', a SymPy ordinal or text like "ω + 1"' if sort is s.SIZE else ""
        raise SortError(f"{owner} is {s.describe(sort)}: expected an integer from 0 up{more}, found {raw!r}")
    return value


def _size(text: str) -> Size | None:
    total: Size = 0
    for part in text.split("+"):
        if power := _POWER.fullmatch(part.strip()):
            total = add(total, _power(power))
        elif re.fullmatch(_NUMBER, part.strip()):
            total += int(part)
        else:
            return None
    return total


def _power(match: re.Match[str]) -> Size:
    exponent, multiple = [int(group or 1) for group in match.groups()]
    if exponent > MAX_EXPONENT:
        raise InputError(f"a size has no power of ω above ω^{MAX_EXPONENT}")
    return ordinal(*[0] * exponent, multiple)


def _code(raw: Any, owner: str) -> IndexSet:
    if isinstance(raw, IndexSet):
        return raw
    if isinstance(raw, str) and raw in ("ℕ", "Nat", "Cℕ", "∅"):
        return IndexSet(0) if raw == "∅" else NATURALS
    if isinstance(raw, range) and (raw.start, raw.step) == (0, 1):
        return IndexSet(max(0, raw.stop))
    if type(raw) is int and raw >= 0:
        return IndexSet(raw)
    raise SortError(f'{owner} is a code: expected a number of indices, range(n) or "ℕ", found {raw!r}')


def _function(raw: Any, variable: s.Var, evaluator: Evaluator) -> Family:
    sort = variable.sort
    assert isinstance(sort, s.Pi)
    if isinstance(raw, Family):
        return raw
    if isinstance(raw, str):
        return _lambda(raw, variable, sort)
    sorts = [parameter.sort for parameter in sort.parameters]
    if callable(raw):
        domain = evaluator.domain(sort, {}, _MAX_TABLE)
        if domain is None:
            raise UndecidedError(
                f"{variable} is a Python function on a set that is infinite or very large, and calling it at "
                'some points decides nothing: give it as text, such as "λ n → ω + n"'
            )
        rows = {key: raw(*key) for key in domain}
    else:
        rows = _rows(raw, sorts, variable)
    return Family({key: _simple(result, sort.result, f"{variable} at {_shown(key)}") for key, result in rows.items()})


def _rows(raw: Any, sorts: Sequence[s.Sort], variable: s.Var) -> dict[tuple[Any, ...], Any]:
    """Nested lists and dicts as one table. A dict's key may be a tuple of several arguments."""
    if not sorts:
        return {(): raw}
    if not isinstance(raw, Mapping | list | tuple | range):
        raise SortError(
            f"{variable} is {s.describe(variable.sort)}: expected a list, a dict, a Python function or text "
            f'like "λ n → n + 1", found {raw!r}'
        )
    rows: dict[tuple[Any, ...], Any] = {}
    for key, inner in raw.items() if isinstance(raw, Mapping) else enumerate(raw):
        parts = key if type(key) is tuple else (key,)
        if not 0 < len(parts) <= len(sorts):
            raise SortError(f"{variable} takes {len(sorts)} argument(s), so {key!r} is no key of it")
        first = [_simple(*pair, f"an argument of {variable}") for pair in zip(parts, sorts, strict=False)]
        rows |= {(*first, *rest): value for rest, value in _rows(inner, sorts[len(parts) :], variable).items()}
    return rows


def _lambda(text: str, variable: s.Var, sort: s.Pi) -> Lambda:
    match = _LAMBDA.fullmatch(text)
    names = re.findall(NAME_PATTERN, match["names"] or match["shown"] or "") if match else []
    if not match or len(names) != len(sort.parameters):
        raise SortError(
            f'{variable} takes {len(sort.parameters)} argument(s): expected text like "λ '
            f'{" ".join([f"n{at}" for at in range(len(sort.parameters))])} → ω + n0", found {text!r}'
        )
    taken = set(re.findall(NAME_PATTERN, text))

    def fresh(wanted: str, own: s.Sort) -> s.Var:
        taken.add(name := fresh_name(wanted, taken))
        return s.Var(name, own)

    # Every index is a natural here, so that the body may count with it.
    sorts = [s.NAT if type(parameter.sort) is s.El else parameter.sort for parameter in sort.parameters]
    parameters = [
        fresh("unused", own) if name == "_" else s.Var(name, own) for name, own in zip(names, sorts, strict=True)
    ]
    add_by_name({}, parameters)
    sizes: dict[s.Var, Size] = {}

    def name_power(power: re.Match[str]) -> str:
        sizes[constant := fresh("ω₀", s.SIZE)] = _power(power)
        return constant.name

    source = _POWER.sub(name_power, match["body"]).strip()
    # In the language only a size can have a natural added to it, and the number is the same.
    counts = source.split("+")[0].strip() in [own.name for own in parameters if own.sort == s.NAT]
    body = s.NAT_CODE if source == "ℕ" else _parse("Z + " * counts + source, [*parameters, *sizes])
    if not isinstance(body, s.Term) or type(body.sort) is s.Pi:
        raise SortError(f"{variable} gives {s.describe(sort.result)}, which {source} is not")
    if strangers := [free for free in free_variables(body) if free not in parameters and free not in sizes]:
        raise InputError(f"{text!r} mentions {strangers[0]}, which is not one of its arguments")
    return Lambda(text.strip(), parameters, body, sizes)


def _shown(arguments: tuple[Any, ...]) -> str:
    return ", ".join(map(str, arguments))


def _check(evaluator: Evaluator, variable: s.Var, raw: Any) -> None:
    value, sort = evaluator.model[variable], variable.sort
    if evaluator.has_sort(value, sort, {}):
        if isinstance(sort, s.Pi) and not isinstance(raw, Family):
            _refuse_extra_rows(evaluator, variable, sort)
        return
    if isinstance(sort, s.El):
        raise SortError(f"{variable} is an index in {evaluator.value(sort.code, {})}, which {raw!r} is not")
    if isinstance(sort, s.Pi) and all([suits(rule, sort) for rule in value.rules]):
        arguments = evaluator.stray_arguments(value, sort, {}) or ()
        if (result := value.at(arguments)) is None:
            raise SortError(f"{variable} has no value at {_shown(arguments)}")
        raise SortError(f"{variable} at {_shown(arguments)} is {result}, and not {s.describe(sort.result)}")
    raise SortError(f"{variable} is {s.describe(sort)}, which {raw!r} is not")


def _refuse_extra_rows(evaluator: Evaluator, variable: s.Var, sort: s.Pi) -> None:
    """A list that is too long is more likely a slip in the code than meant to be ignored."""
    for key in evaluator.model[variable].table:
        bound: Bound = {}
        for parameter, argument in zip(sort.parameters, key, strict=True):
            if not evaluator.has_sort(argument, parameter.sort, bound):
                raise SortError(f"{variable} has a value at {_shown(key)}, which is outside its domain")
            bound[parameter] = argument
