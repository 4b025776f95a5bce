"""Makes a `Program` of elaborated definitions. The `origin` of each symbol is its `Reflected` or `CoreVariable`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from smbsmt.base.capacity import deep
from smbsmt.editor.reflection.core import Core, CoreClause, CoreVariable, Reflected, signature
from smbsmt.editor.reflection.places import places
from smbsmt.editor.reflection.reading import Reflection
from smbsmt.editor.reflection.trust import Trust
from smbsmt.errors import TooLargeError
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Role, Symbol
from smbsmt.programs.patterns import unify
from smbsmt.programs.program import FunctionClause, Program
from smbsmt.programs.reduction import TypeReduction

_LARGEST_NUMERAL = 64  # that is written out with `suc`
_HOLE = "a hole"

_Scope = Mapping[CoreVariable, Symbol]


class _Unreadable(Exception):
    pass


class Lowering:
    """`symbols` has one for each definition. The program has no rows yet."""

    @deep
    def __init__(self, found: Reflection, trust: Trust) -> None:
        self._found, self._trust = found, trust
        self._places = places(found)
        self._records = {field: one for one in found.definitions if not one.copy_of for field in one.fields}
        self.program = program = Program(found.listing.file.locate)
        self.symbols = {
            one: Symbol(_HOLE if "unsolved#meta." in one.name else one.short, e.UNKNOWN, self._role(one), origin=one)
            for one in found.definitions
            if one.original in (None, one)
        }
        self.symbols |= {one: self.symbols[one.original] for one in found.definitions if one.original in self.symbols}
        self._natural = [
            self.symbols[each]
            for one in found.definitions
            if one.name == "Agda.Builtin.Nat.Nat"
            for each in one.constructors
        ]
        self._written = {one: written for written, one in found.reflected.items()}
        for one in sorted(found.definitions, key=lambda one: (one in self._written, one.number)):
            if self.symbols[one].origin is one:
                self._declare(one, self.symbols[one])
        program.exhaustive, program.lazy = trust.exhaustive, True

    def _role(self, one: Reflected) -> Role:
        if one.kind == "constructor":
            return "constructor"
        if one.kind == "function" or one.copy_of:
            return "function"
        if one.kind in ("data", "record") or _is_type(one.type):
            return "data"
        return "function" if self._found.origins[one].is_built_in and "TrustMe" not in one.name else "postulate"

    def _declare(self, one: Reflected, symbol: Symbol) -> None:
        program, trust, written = self.program, self._trust, self._written.get(one)
        program.offsets[symbol], program.needs[symbol] = written.token.start if written else -1, []
        self._is_total = one in trust.total or one.kind != "function"
        try:
            symbol.type = self._term(one.type, {})
            if original := one.copy_of:
                program.clauses[symbol] = [self._alias(one, original)]
            elif one.kind in ("data", "record"):
                program.constructors[symbol] = [self.symbols[each] for each in one.constructors]
                program.parameters[symbol] = one.parameters
            elif one.clauses:
                self._define(symbol, one.clauses, {})
        except (_Unreadable, TooLargeError, RecursionError) as error:
            program.faults[symbol] = str(error) if isinstance(error, _Unreadable) else "is too large to read"
        if one in trust.faults:
            program.faults[symbol] = trust.faults[one]
        if self._is_total and symbol.role == "function":
            program.total.add(symbol)
        elif one in trust.assumed and not one.is_with:
            program.assumed[symbol] = trust.assumed[one]
        takes_nothing = written and written.parent and all(len(clause.left) == 1 for clause in written.clauses)
        if one.is_with or (takes_nothing and written not in self._found.chosen):
            program.inlined.add(symbol)

    def _alias(self, copy: Reflected, original: Reflected) -> FunctionClause:
        """A type that `open M ℕ` has copied is the original, at the parameters that its constructors show.

        A record keeps the constructor of the original, which shows nothing of them.
        """
        variables, result = signature(copy.constructors[0].type)
        scope: dict[CoreVariable, Symbol] = {}
        parameters = [self._bind(variable, scope) for variable in variables][: copy.parameters]
        arguments = [self._term(part, scope) for part in result.parts[: original.parameters]]
        is_shown = copy.constructors[0].owner is copy and result.head is original
        if not is_shown or not all(argument.free <= set(parameters) for argument in arguments):
            arguments = [e.UNKNOWN] * original.parameters
        body = e.call(self.symbols[original], *arguments)
        return FunctionClause(tuple(parameters), tuple(map(e.call, parameters)), body, -1)

    def _bind(self, variable: CoreVariable, scope: dict[CoreVariable, Symbol]) -> Symbol:
        of_type = self._term(variable.type, scope)
        scope[variable] = Symbol(variable.name, of_type, hidden=variable.hiding != "visible", origin=variable)
        return scope[variable]

    def _define(self, symbol: Symbol, clauses: Sequence[CoreClause], outer: _Scope) -> None:
        self._store(symbol, self._clauses(clauses, outer))

    def _store(self, symbol: Symbol, clauses: list[FunctionClause]) -> None:
        clauses = self._without_copatterns(symbol, clauses)
        self.program.clauses[symbol] = [clause for clause in clauses if clause.body.kind != "absurd"]
        self.program.absurd[symbol] = [clause for clause in clauses if clause.body.kind == "absurd"]

    def _clauses(self, clauses: Sequence[CoreClause], outer: _Scope) -> list[FunctionClause]:
        lowered = []
        for clause in clauses:
            scope = dict(outer)
            variables = tuple([self._bind(variable, scope) for variable in clause.variables])
            unbound = set(variables)
            patterns = tuple([self._pattern(pattern, scope, unbound) for pattern in clause.patterns])
            absurd = Expr("absurd", None, [e.call(variable) for variable in variables if variable not in unbound])
            body = absurd if clause.body is None else self._term(clause.body, scope)
            lowered.append(FunctionClause(variables, patterns, body, self._places.get(id(clause), -1)))
        return lowered

    def _pattern(self, pattern: Core, scope: _Scope, unbound: set[Symbol]) -> Expr:
        if pattern.kind in ("var", "absurd") and scope[pattern.head] in unbound:
            unbound.remove(scope[pattern.head])
            return e.call(scope[pattern.head])
        if pattern.kind == "proj":
            return Expr("proj", self._field(pattern.head))
        if not pattern.relevant or pattern.kind in ("var", "absurd"):
            return Expr("dot", None, [e.UNKNOWN])
        if pattern.kind == "con":
            return e.call(self.symbols[pattern.head], *[self._pattern(one, scope, unbound) for one in pattern.parts])
        if pattern.kind == "dot":
            return Expr("dot", None, [self._term(pattern.parts[0], scope)])
        if pattern.kind != "lit":
            raise _Unreadable("has a pattern that Agda does not show")
        return self._term(pattern, scope)

    def _field(self, projection: Reflected) -> Reflected:
        """`open R ⦃ … ⦄` makes copies of the fields, each of which calls the one before."""
        while projection not in self._records:
            if [term.kind for term in projection.terms] != ["def"] or self._trust.group[projection]:
                raise _Unreadable("has a copattern that Agda does not show")
            projection = projection.terms[0].head
        return projection

    def _without_copatterns(self, symbol: Symbol, clauses: list[FunctionClause]) -> list[FunctionClause]:
        """If they define a record field by field: one clause that builds it, from a new function for each field."""
        cuts = {next((at for at, one in enumerate(c.patterns) if one.kind == "proj"), -1) for c in clauses} - {-1}
        if not cuts:
            return clauses
        cut = min(cuts)
        if len(cuts) > 1 or any(_is_out_of_step(clause, cut) for clause in clauses):
            raise _Unreadable("has copatterns after different numbers of arguments")
        record = self._record_built(symbol, clauses, cut)
        variables = e.telescope(symbol.type)[0][:cut]
        variables += [Symbol("_", e.UNKNOWN) for _ in range(cut - len(variables))]
        fields = []
        for field in record.fields:
            own = []
            for clause in clauses:
                if not clause.patterns[cut:]:
                    body = e.call(self.symbols[field], *[e.UNKNOWN] * record.parameters, clause.body)
                    own.append(clause._replace(body=body))
                elif clause.patterns[cut].head is field:
                    own.append(clause._replace(patterns=clause.patterns[:cut] + clause.patterns[cut + 1 :]))
            fields.append(e.call(self._helper(f"{symbol.name}.{field.short}", variables, own), *map(e.call, variables)))
        declared = signature(record.constructors[0].type)[0][-len(fields) :]
        if len(declared) < len(fields):
            raise _Unreadable("builds a record whose fields Agda does not show")
        body = e.call(self.symbols[record.constructors[0]], *map(_passed, declared, fields))
        built = FunctionClause(tuple(variables), tuple(map(e.call, variables)), body, clauses[0].at)
        if all(clause.patterns[cut:] for clause in clauses):
            return [built]
        # Agda then matches arguments before it looks at the field. Clauses that nothing reaches show which.
        return [built, *[one._replace(patterns=one.patterns[:cut], body=Expr("absurd")) for one in clauses]]

    def _record_built(self, symbol: Symbol, clauses: list[FunctionClause], cut: int) -> Reflected:
        """The one record that all the clauses give. The type of a result may depend on the arguments."""
        record, *others = {self._records[clause.patterns[cut].head] for clause in clauses if clause.patterns[cut:]}
        parameters, result = TypeReduction(self.program).signature(symbol.type)
        is_declared = len(parameters) == cut and result.head is self.symbols[record]
        if others or not all(is_declared or one.patterns[cut:] or one.body.kind == "absurd" for one in clauses):
            raise _Unreadable("has copatterns for a record that some of its clauses may not give")
        return record

    def _helper(self, name: str, parameters: Sequence[Symbol], clauses: list[FunctionClause]) -> Symbol:
        """A new function that is only a part of the one that is being read."""
        of_type = e.UNKNOWN
        for parameter in reversed(parameters):
            of_type = Expr("Π", parameter, [of_type])
        symbol = Symbol(name, of_type, "function")
        self.program.offsets[symbol] = clauses[0].at if clauses else -1
        self._store(symbol, clauses)
        # Its own type does not show those of its variables.
        self.program.needs[symbol] = e.declared_in(*[one.type for clause in clauses for one in clause.variables])
        self.program.inlined.add(symbol)
        if self._is_total or not clauses:
            self.program.total.add(symbol)
        return symbol

    def _lifted(self, cases: Sequence[CoreClause], scope: _Scope) -> Expr:
        """A pattern-matching λ, as a function that is applied to the variables that it uses."""
        clauses = [one._replace(patterns=tuple(map(_unforced, one.patterns))) for one in self._clauses(cases, scope)]
        for at, clause in enumerate(clauses):
            if _may_hide_a_match(clause) and (not self._trust.exhaustive or _overlaps(clause, clauses[at + 1 :])):
                raise _Unreadable("has a λ with a pattern that Agda does not show")
        free = {one for c in clauses for part in (*map(e.call, c.variables), *c.patterns, c.body) for one in part.free}
        captured = [symbol for symbol in scope.values() if symbol in free]
        closed = []
        for clause in clauses:
            values: dict[Symbol, Expr] = {}
            for variable in (*captured, *clause.variables):
                values[variable] = e.call(variable.retyped(e.substitute(variable.type, values)))
            patterns = tuple([e.substitute(one, values) for one in (*map(e.call, captured), *clause.patterns)])
            variables = tuple([value.head for value in values.values()])
            closed.append(FunctionClause(variables, patterns, e.substitute(clause.body, values), clause.at))
        return e.call(self._helper("λ", captured, closed), *map(e.call, captured))

    def _term(self, term: Core, scope: _Scope) -> Expr:
        kind, parts = term.kind, term.parts
        if kind in ("lam", "pi"):
            inner = dict(scope)
            variable = self._bind(term.head, inner)
            return Expr("λ" if kind == "lam" else "Π", variable, [self._term(parts[0], inner)])
        if kind == "lit":
            return self._literal(term.head)
        while kind == "con" and parts and parts[0].kind == "unknown":  # a parameter
            parts = parts[1:]
        arguments = [_passed(part, self._term(part, scope)) for part in parts]
        if kind == "sort":
            return e.SET if parts[0].kind == "lit" else Expr("Set", None, arguments)
        if kind == "cases":
            return e.apply(self._lifted(term.head, scope), arguments)
        if kind == "hole":
            return e.call(self._hole())
        if kind == "unknown":
            return e.UNKNOWN
        head = scope[term.head] if kind == "var" else self.symbols[term.head]
        return Expr("call", head, arguments, self._places.get(id(term), -1))

    def _literal(self, value: object) -> Expr:
        if not isinstance(value, int) or value > _LARGEST_NUMERAL:
            return Expr("literal", _spelled(value))
        zero, suc = self._natural
        numeral = e.call(zero)
        for _ in range(value):
            numeral = e.call(suc, numeral)
        return numeral

    def _hole(self) -> Symbol:
        symbol = Symbol(_HOLE, e.UNKNOWN, "postulate")
        self.program.offsets[symbol] = -1
        return symbol


def _passed(how: Core | CoreVariable, argument: Expr) -> Expr:
    """Agda takes all irrelevant arguments to be equal, so they must have no size."""
    return argument if how.relevant else Expr("_", None, [argument])


def _unforced(pattern: Expr) -> Expr:
    """With the constructors of its dot patterns as patterns.

    Where a λ matches a field that its type forces, Agda matches a variable around the λ instead, and shows only a dot.
    """
    if pattern.kind != "dot":
        return e.rebuilt(pattern, _unforced)
    known = pattern.parts[0]
    if known.calls("constructor"):
        return e.call(known.head, *[_unforced(Expr("dot", None, [part])) for part in known.parts])
    return known if known.kind == "literal" else pattern


def _may_hide_a_match(clause: FunctionClause) -> bool:
    """Whether a constructor is left inside a dot pattern, as in `.(id zero)`."""
    dots = [one for one in e.subexpressions(*clause.patterns) if one.kind == "dot" and one.parts[0].kind != "_"]
    return any(one.calls("constructor") or one.kind == "literal" for one in e.subexpressions(*dots))


def _overlaps(clause: FunctionClause, others: list[FunctionClause]) -> bool:
    shared = min([len(one.patterns) for one in (clause, *others)])
    return any(unify(one.patterns[:shared], clause.patterns) is not None for one in others)


def _is_out_of_step(clause: FunctionClause, cut: int) -> bool:
    return len(clause.patterns) != cut and [pattern.kind for pattern in clause.patterns[cut : cut + 1]] != ["proj"]


def _is_type(of_type: Core) -> bool:
    return signature(of_type)[1].kind == "sort"


def _spelled(value: object) -> str:
    if isinstance(value, Reflected):
        return f"quote {value.name}#{value.number}"
    if not isinstance(value, tuple):
        return str(value)
    kind, text = value
    return f'"{text}"' if kind == "string" else f"'{text}'" if kind == "char" else str(text)
