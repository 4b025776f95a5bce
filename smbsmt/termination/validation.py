"""What must hold before sizes mean anything: data is well founded, and size functions are total."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import islice, product

from smbsmt.base.walks import groups, post_order, reachable
from smbsmt.errors import InputError
from smbsmt.programs import expr as e
from smbsmt.programs.coverage import uncovered
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import Program

_MAX_CHOICES = 256  # of which argument each size function recurses on


def validate(program: Program) -> None:
    """Tells the size functions from the others, fills in `needs`, and rejects what is unfit."""
    for symbol in program.offsets:
        parts = [symbol.type, *written_about(program, symbol)]
        matched = [part for clause in program.clauses.get(symbol, []) for part in (*clause.patterns, clause.written)]
        declared = [one for one in e.declared_in(*matched, *parts) if one not in program.derived]
        needs = [*declared, *program.constructors.get(symbol, [])]
        program.needs[symbol] = list(dict.fromkeys([*program.needs.get(symbol, []), *needs]))
    _mark_size_functions(program)
    _check_positivity(program)
    _check_limits(program)
    for symbol, axiom in list(program.axioms.items()):
        for other in e.declared_in(axiom.claim):
            if other.role == "function" and e.result_of(other.type) is not e.CODE:
                message = (
                    f"{other.name} has clauses, so a claim about it is proved and not postulated: expected `ensures`"
                )
                program.reject(symbol, InputError(message))
                program.axioms.pop(symbol, None)
                program.unread_facts.append(symbol.name)
    sizes = [symbol for symbol in program.offsets if symbol.role == "size" and symbol in program.clauses]
    for symbol in sizes:
        try:
            if missing := uncovered(program, symbol):
                raise InputError(f"a size function covers every constructor, but there is no clause for {missing}")
        except InputError as error:
            program.reject(symbol, error)
    for group in groups({symbol: program.needs[symbol] for symbol in sizes}):
        _check_structural(program, group)


def written_about(program: Program, symbol: Symbol) -> list[Expr]:
    """Its measure and its `ensures`."""
    measure = program.measures.get(symbol)
    return [*(measure.components if measure else ()), *[one.claim for one in program.ensures.get(symbol, [])]]


def _mark_size_functions(program: Program) -> None:
    """A function to sizes is one if it takes one piece of data, or if it is used to state a size."""
    eligible = {
        symbol: program.needs[symbol]
        for symbol in program.offsets
        if symbol.role == "function"
        and e.result_of(symbol.type) is e.SIZE
        and symbol not in program.measures
        and symbol not in program.ensures
    }
    stated = [part for symbol in program.offsets for part in written_about(program, symbol)]
    roots = [
        *filter(e.is_size_of_data, eligible),
        *e.declared_in(*stated, *[axiom.claim for axiom in program.axioms.values()]),
    ]
    for symbol in reachable(eligible, roots):
        if symbol in eligible:
            symbol.role = "size"
    program.rows = [symbol for symbol in program.rows if symbol.role == "function"]


def _data_in(of_type: Expr) -> list[Symbol]:
    return [symbol for symbol in e.declared_in(of_type) if symbol.role == "data"]


def _check_positivity(program: Program) -> None:
    """A type to the left of an arrow in its own fields lets a program loop with no recursive call at all."""
    mentioned = {
        data: [other for constructor in constructors for other in _data_in(constructor.type)]
        for data, constructors in program.constructors.items()
        if data not in program.parameters  # a front end that has those does this check itself
    }
    for group in groups(mentioned):
        for constructor in [one for data in group for one in program.constructors[data]]:
            domains = [one for field in e.telescope(constructor.type)[0] for one in e.telescope(field.type)[0]]
            for data in [data for domain in domains for data in _data_in(domain.type) if data in group][:1]:
                message = f"{data.name} is not strictly positive: a field of {constructor.name} is a function from it"
                program.reject(constructor, InputError(message))


def _check_limits(program: Program) -> None:
    """A limit with no code may be above every size of the program. If it became one, it would be above itself."""

    def bodies(size: Symbol) -> list[Expr]:
        return [clause.body for clause in program.clauses[size]]

    def heights_in(*parts: Expr) -> list[Symbol]:
        return [one for one in e.declared_in(*parts) if one in program.derived]

    for symbol in program.offsets:
        calls = [part for part in e.subexpressions(*written_about(program, symbol)) if part.kind == "call"]
        given = [part for call in calls for part in call.parts]
        heights = post_order(heights_in(*given), lambda size: heights_in(*bodies(size)), set())
        for part in e.subexpressions(*given, *[body for size in heights for body in bodies(size)]):
            if part.kind == "Lim" and part.head.type.parts[0].kind == "domain":
                message = "a limit with no code, or a height that has one, may be compared, but not given to a function"
                program.reject(symbol, InputError(message))


def _descent(argument: Expr, pattern: Expr) -> int | None:
    """1 if the argument is a proper part of the pattern, 0 if it is the whole, and otherwise None."""
    wanted = e.key(argument)
    if wanted == e.key(pattern) or (pattern.calls("local") and pattern.head is argument.head):
        return 0
    if pattern.kind == argument.kind == "suc" and e.key(argument.parts[0]) == e.key(pattern.parts[0]):
        return 1 if argument.head < pattern.head else None
    for part in e.subexpressions(*pattern.parts):
        # A field that is a function has each of its values as a part.
        if (part.calls("local") and part.head is argument.head) or (
            part.size == argument.size and e.key(part) == wanted
        ):
            return 1
    return None


def _unstructural_call(program: Program, positions: Mapping[Symbol, int]) -> tuple[Symbol, Expr] | None:
    level: dict[Symbol, list[Expr]] = {symbol: [] for symbol in positions}
    for symbol, position in positions.items():
        for clause in program.clauses[symbol]:
            for call in [call for call, _ in e.calls_in(clause.written, positions)]:
                if not call.parts or not clause.patterns:
                    return symbol, call
                descent = _descent(call.parts[positions[call.head]], clause.patterns[position])
                if descent is None:
                    return symbol, call
                if not descent:
                    level[symbol].append(call)
    # One may hand its whole argument to another, so long as that does not go round.
    for cycle in groups({symbol: [call.head for call in calls] for symbol, calls in level.items()}):
        for call in level[cycle[0]]:
            if call.head in cycle:
                return cycle[0], call
    return None


def _check_structural(program: Program, group: Sequence[Symbol]) -> None:
    choices = product(*[range(max(1, len(e.telescope(symbol.type)[0]))) for symbol in group])
    first = None
    for choice in islice(choices, _MAX_CHOICES):
        failure = _unstructural_call(program, dict(zip(group, choice, strict=True)))
        if failure is None:
            return
        first = first or failure
    assert first is not None
    symbol, call = first
    message = f"a size function is structurally recursive, but {e.abridged(call)} is not on a part of the pattern"
    program.reject(symbol, InputError(message, program.locate(call.at)))
