"""Syntax trees to drafts: resolves names, unfolds definitions and infers types."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, cast

from smbsmt.base.capacity import MAX_DEPTH, MAX_UNFOLDING
from smbsmt.errors import InputError, ParseError, SortError, TooLargeError
from smbsmt.language import drafts as d
from smbsmt.language.drafts import Binder, Binding, Draft, Hole, Symbol
from smbsmt.language.environment import Definition, Environment
from smbsmt.language.parser import BINDERS, NAMES, Syntax, chain, spine
from smbsmt.terms import syntax as s
from smbsmt.terms.names import BUILTINS
from smbsmt.terms.operators import ALIASES, OPERATORS
from smbsmt.terms.statement import foreign_operation


class Delayed(NamedTuple):
    """An argument with the names that it can see. It is read afresh wherever it is used."""

    tree: Syntax
    names: Names


class Passed(NamedTuple):
    """An argument for a parameter whose type is written. It keeps that type, though it may not show it itself.

    `values` has the first reading of each argument of that call, this one included.
    """

    argument: Delayed
    parameter: Symbol
    values: Mapping[Draft, Draft]


Names = dict[str, Symbol | Delayed | Passed]

WRITE_EL = "the type of an index is written El c"
_A_PROOF = Symbol("proof", d.CLAIM, 0)  # what the `h` of `(h : a < b) →` stands for
_COMPARISONS = {"≤": s.Le, "<": s.Lt, "≈": s.Equiv}
_BASE_TYPES = {"SMBTree": d.SIZE, "ℂ": d.CODE, "ℕ": d.NAT, "Set": d.CLAIM}
# The builtins that bind nothing: how to build each, its argument types and its result type.
_FIRST_ORDER = {
    name: (s.BUILDERS[name], [_BASE_TYPES[sort] for sort in sorts[:-1]], _BASE_TYPES[sorts[-1]])
    for name, operator in OPERATORS.items()
    if (sorts := operator.sorts.split())
}


def _join(*parts: s.Term) -> s.Term:
    return s.join(parts)


def _connective(kind: type[s.Chain]) -> Any:
    return lambda *parts: kind.make(None, parts)


_CONNECTIVES = {"×": _connective(s.And), "⊎": _connective(s.Or)}


def telescope(flags: Sequence[bool], *parts: Any) -> s.Formula:
    """Variables and premises, in order, before a conclusion. `flags` says which variables are implicit."""
    items, hidden = list(parts), list(flags)
    formula: s.Formula = items.pop()
    while items:
        is_binder = type(items[-1]) is s.Var
        run = []
        while items and (type(items[-1]) is s.Var) == is_binder:
            run.append(items.pop())
        if is_binder:
            formula = s.forall(run[::-1], formula, [hidden.pop() for _ in run][::-1])
        else:
            formula = s.implies(run[::-1], formula)
    return formula


def draft_telescope(items: Sequence[Draft], at: int) -> Draft:
    flags = [item.symbol.implicit for item in items if type(item) is Binder]
    return Binding(telescope, (flags, *items), at)


class Inference:
    """Reads one declaration. With `generalise`, an unknown name is a new free variable and not an error.

    `≤`, `<` and `+` are about sizes, unless it is `overloaded`: then they are about naturals where the types say so.
    If it `postpones`, a constructor shows no type: Agda lets several types share one, as `Fin` and `ℕ` do `suc`.
    """

    def __init__(
        self, scope: Environment, *, generalise: bool = True, overloaded: bool = False, postpones: bool = False
    ) -> None:
        self.postpones = postpones
        self.postponed: list[tuple[Hole, Delayed, Draft]] = []  # each with its place in the draft, and its type
        self.overloaded = overloaded
        self.met_natural = False  # where a size was expected, or the other way round
        self.scope = scope
        self.generalise = generalise
        self.free: dict[str, Symbol] = {}
        self.zero: Symbol | None = None
        self.bound_names: set[str] = set()
        self.claimed_codes: set[Draft] = set()  # the variables c of claims `El c`
        self.untyped: list[Symbol] = []  # the variables whose types are not written
        self.inferred: set[Symbol] = set()  # the functions that got their types from a call
        self.passed_whole: set[Symbol] = set()  # those that stand with no argument where a function must
        self.shared: dict[str, Hole] = {}  # each `_` with a name, in the type of one free variable
        self.families: set[Symbol] = set()  # the functions that are applied to a bound variable
        self.summands: set[str | int] = set()  # what follows a +, by its name or else its place
        self.depth = 0
        self.unfolding: list[Syntax] = []
        self.unfolded = 0

    def error(self, message: str, tree: Syntax, kind: type[InputError] = SortError) -> InputError:
        return self.scope.source.error(message, tree.at, kind)

    def agree(self, found: Draft, expected: Draft, tree: Syntax) -> None:
        if found is not expected and not d.unify(found, expected):
            head = spine(tree)[0]
            subject = head.text if tree.kind in NAMES else f"{head.text} …" if head.kind in NAMES else "this"
            kinds = d.describe(expected), d.describe(found)
            advice, self.met_natural = "", set(kinds) == {"a size", "a natural"}
            if self.met_natural and (tree.kind == "+" or self.summands):
                advice = "; in t + n, n is a natural: sizes have no sum"
            elif self.met_natural:
                advice = "; fromℕ n is the size of a natural n"
            raise self.error(f"expected {kinds[0]}, but {subject} is {kinds[1]}{advice}", tree)

    def builtin(self, tree: Syntax, names: Names) -> str | None:
        """The builtin that a name stands for, unless the user has taken the name."""
        if tree.kind != "name" or (tree.text not in BUILTINS and tree.text != "⋁"):
            return None
        return None if tree.text in names or self.scope.declares(tree.text) else ALIASES.get(tree.text, tree.text)

    def is_claim(self, tree: Syntax, names: Names) -> bool:
        """Tells a formula from a type. `El c` could be either, and counts as a type."""
        while tree.kind == "→":
            tree = tree.parts[-1]
        head = spine(tree)[0]
        if head.kind not in NAMES:
            return True
        definition = None if head.text in names else self.scope.definitions.get(head.text)
        return self.builtin(head, names) == "Acc" or definition is not None

    def type(self, tree: Syntax, names: Names) -> Draft:
        head, arguments = spine(tree)
        builtin = self.builtin(head, names)
        if builtin in _BASE_TYPES and not arguments:
            return _BASE_TYPES[builtin]
        if builtin == "El" and len(arguments) == 1:
            return Draft(s.El, (self.check(arguments[0], names, d.CODE),), tree.at)
        if tree.kind == "_":
            return Hole(d.ANY_SIZE, tree.at)
        if tree.kind != "→":
            self.scope.refuse_unusable(head)
            raise self.error("expected a type: SMBTree, ℂ, El c, ℕ, or a function between them", tree)
        self.descend(tree)
        names = dict(names)
        *domains, result = chain(tree)
        binders = [item if item.kind in BINDERS else Syntax("explicit", item.at, (item,), "_") for item in domains]
        parameters = [self.bind(binder, names) for binder in binders]
        draft = d.function_type(parameters, self.type(result, names), tree.at)
        is_dependent = self.scope.is_agda and any(item.kind in BINDERS for item in domains)
        if is_dependent and d.guesses(draft) - {d.resolve(hole) for hole in self.shared.values()}:
            raise self.error("a function's type leaves out a part that may depend on its argument", tree)
        self.depth -= 1
        return draft

    def bind(self, binder: Syntax, names: Names) -> Symbol:
        """Adds the binder's variable to `names`."""
        of_type = self.type(binder.parts[0], names) if binder.parts else Hole(d.ANY_SIZE, binder.at)
        name = "x" if binder.text == "_" else binder.text
        self.bound_names.add(name)
        symbol = names[binder.text] = Symbol(name, of_type, binder.at, implicit=binder.kind == "implicit")
        self.untyped += [] if binder.parts or binder.text == "_" else [symbol]
        return symbol

    def descend(self, tree: Syntax) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"this is nested more than {MAX_DEPTH:,} levels deep", tree, TooLargeError)
        if self.unfolding:
            self.unfolded += 1
            if self.unfolded > MAX_UNFOLDING:
                message = f"this definition unfolds to more than {MAX_UNFOLDING:,} parts"
                raise self.error(message, self.unfolding[0], TooLargeError)

    def check(self, tree: Syntax, names: Names, expected: Draft, extra: Sequence[Delayed] = ()) -> Draft:
        """The draft of `tree` applied to `extra`, which must have the type `expected`."""
        head, own = spine(tree)
        if self.postpones and not extra and type(d.resolve(expected)) is Hole and self.may_construct(head, names):
            self.postponed.append((place := Hole(d.NO_DEFAULT, tree.at), Delayed(tree, names), expected))
            return place
        self.descend(tree)
        arguments = [*[Delayed(argument, names) for argument in own], *extra] if own else extra
        if head.kind in NAMES:
            draft = self.named(head, names, arguments, expected, tree)
        elif head.kind == "λ" and arguments:
            binder, body = head.parts
            given: Delayed | Passed = arguments[0]
            if binder.parts:
                parameter = Symbol(binder.text, self.type(binder.parts[0], names), binder.at)
                given = Passed(arguments[0], parameter, {parameter: self.check(*arguments[0], parameter.type)})
            draft = self.check(body, names | {binder.text: given}, expected, arguments[1:])
        elif arguments:
            raise self.error("expected a function here, or an operator after it", head)
        elif head.kind in ("number", "↑", "+", "∨", "_"):
            draft = self.arithmetic(head, names, expected)
        elif head.kind in "λ,":
            what = "a λ stands only under a limit" if head.kind == "λ" else "a comma stands only between arguments"
            raise self.error(f"expected {d.describe(expected)}; {what}", head)
        else:
            self.agree(d.CLAIM, expected, head)
            draft = self.formula(head, names)
        self.depth -= 1
        return draft

    def may_construct(self, head: Syntax, names: Names) -> bool:
        """`zero` comes as a number, and `suc n` as a λ that is applied."""
        return head.kind in ("↑", "λ", "number") or self.builtin(head, names) in ("Z", "max", "Lim")

    def check_postponed(self) -> None:
        while self.postponed:
            ready = [one for one in self.postponed if type(d.resolve(one[2])) is not Hole]
            if not ready:
                message = "only a constructor shows one of its types, and another type may have that too"
                raise self.error(f"{message}: expected the type written out", self.postponed[0][1].tree)
            self.postponed = [one for one in self.postponed if type(d.resolve(one[2])) is Hole]
            for place, (tree, names), expected in ready:
                place.value = self.check(tree, names, expected)

    def formula(self, tree: Syntax, names: Names) -> Draft:
        kind, at, parts, _ = tree
        if self.overloaded and kind in ("≤", "<"):
            shared = Hole(d.A_SIZE, at)
            return Draft(s.compare, [_COMPARISONS[kind], *[self.check(side, names, shared) for side in parts]], at)
        if kind in _COMPARISONS:
            return Draft(_COMPARISONS[kind], [self.check(side, names, d.SIZE) for side in parts], at)
        if kind == "≡":
            shared = Hole(d.ANY_INDEX, at)
            return Draft(s.Same, [self.check(side, names, shared) for side in parts], at)
        if kind in _CONNECTIVES:
            return Draft(_CONNECTIVES[kind], [self.check(part, names, d.CLAIM) for part in chain(tree)], at)
        if kind == "↔":
            return Draft(s.iff, [self.check(side, names, d.CLAIM) for side in parts], at)
        if kind == "¬":
            return Draft(s.Not, (self.check(parts[0], names, d.CLAIM),), at)
        if kind == "⊥":
            return d.Known(s.FALSE)
        names = dict(names)
        if kind == "Σ":
            return Binding(s.Exists, (Binder(self.bind(parts[0], names)), self.check(parts[1], names, d.CLAIM)), at)
        items: list[Draft] = []
        for item in chain(tree):
            if item.kind not in BINDERS:
                items.append(self.check(item, names, d.CLAIM))
            elif item.parts and self.is_claim(item.parts[0], names):
                items.append(self.check(item.parts[0], names, d.CLAIM))
                names[item.text] = _A_PROOF
            else:
                items.append(Binder(self.bind(item, names)))
        return draft_telescope(items, at)

    def arithmetic(self, tree: Syntax, names: Names, expected: Draft) -> Draft:
        if tree.kind == "_":
            hole = Hole(d.ANY_CODE if d.resolve(expected) is d.CODE else d.NO_DEFAULT, tree.at)
            return self.shared.setdefault(tree.text, hole) if tree.text not in ("", "_") else hole
        if tree.kind == "∨":
            self.refuse_foreign("max", tree)
            self.agree(d.SIZE, expected, tree)
            return Draft(_join, [self.check(part, names, d.SIZE) for part in chain(tree)], tree.at)
        # Numerals and successors serve both sizes and naturals.
        wanted = d.resolve(expected)
        if type(wanted) is Hole:
            wanted.default = max(wanted.default, d.A_SIZE if tree.kind == "↑" else d.A_NATURAL)
        elif wanted.build is not s.El or not d.unify(wanted.parts[0], d.NAT_CODE):
            self.agree(d.SIZE, expected, tree)
        if tree.kind == "number":
            return Draft(s.as_term, (int(tree.text), expected), tree.at)
        if tree.kind == "↑":
            at, count = tree.at, 0
            while tree.kind == "↑":
                tree, count = tree.parts[0], count + int(tree.text)
            return Draft(s.suc, (self.check(tree, names, expected), count), at)
        self.summands.update([_identity(part) for part in tree.parts[1:] if part.kind != "number"])
        if not self.overloaded and any(part.kind != "number" for part in tree.parts[1:]):
            self.agree(d.SIZE, expected, tree)
        base = self.check(tree.parts[0], names, expected)
        return Draft(_sum, (base, *[self.check(part, names, d.NAT) for part in tree.parts[1:]]), tree.at)

    def named(self, head: Syntax, names: Names, arguments: Sequence[Delayed], expected: Draft, tree: Syntax) -> Draft:
        meaning = names.get(head.text) or self.scope.symbols.get(head.text)
        if meaning is _A_PROOF:
            raise self.error(f"expected a term, but found the proof {head.text}; {WRITE_EL}", head)
        if isinstance(meaning, Delayed):
            return self.check(meaning.tree, meaning.names, expected, arguments)
        if isinstance(meaning, Passed):
            arguments = self.passed(meaning.parameter.type, arguments, expected, tree, meaning.values)
            draft = self.check(*meaning.argument, expected, arguments)
            d.unify(draft, meaning.values[meaning.parameter])  # a `_` in it is one code, however often it is read
            return draft
        if meaning is None:
            if builtin := self.builtin(head, names):
                return self.builtin_call(builtin, arguments, expected, tree)
            if definition := self.scope.definitions.get(head.text):
                return self.unfold(definition, arguments, expected, tree)
            if not arguments and self.is_natural_zero(head, expected):
                return self.arithmetic(Syntax("number", head.at, (), "0"), names, expected)
            meaning = self.free.get(head.text) or self.free_symbol(head)
        if any([one.tree.kind in NAMES and one.tree.text in one.names for one in arguments]):
            self.families.add(meaning)
        if expected is d.CLAIM and d.signature(meaning.type)[1] is not d.CLAIM:
            raise self.error(f"expected a formula such as s ≤ t, but {head.text} gives none", tree)
        if not arguments and d.resolve(meaning.type).build is not d.function_sort:
            self.agree(meaning.type, expected, tree)
            return meaning
        if tree.kind in NAMES:
            self.passed_whole.add(meaning)
        if type(d.resolve(meaning.type)) is Hole:
            self.inferred.add(meaning)
            return Draft(d.application, (meaning, *self.first_use(meaning, arguments, expected, tree)), tree.at)
        values = self.call(meaning.type, arguments, expected, tree, {})
        return Draft(d.application, (meaning, *values.values()), tree.at)

    def is_natural_zero(self, name: Syntax, expected: Draft) -> bool:
        """Where the type is not known yet, `zero` is a variable until `settle_zero`."""
        if name.kind != "name" or name.text != "zero" or self.scope.declares("zero"):
            return False
        return d.is_natural(expected) or (not self.generalise and type(d.resolve(expected)) is Hole)

    def settle_zero(self) -> None:
        """Makes a free `zero` the natural 0, unless its uses have shown it to be something else."""
        if self.zero is None:
            return
        of_type = d.resolve(self.zero.type)
        is_open = type(of_type) is Hole and of_type.default in (d.ANY_INDEX, d.A_NATURAL)
        if (is_open or of_type.build is s.El) and d.unify(of_type, d.NAT) and d.is_natural(of_type):
            self.zero.variable = cast(s.Var, s.NAT_ZERO)
            self.untyped.remove(self.free.pop("zero"))

    def free_symbol(self, name: Syntax) -> Symbol:
        self.scope.refuse_unusable(name)
        declared = self.scope.variables.get(name.text)
        if not self.generalise:
            raise self.error(f"{name.text} is not in scope: expected a parameter or a postulate", name, ParseError)
        if declared is None and name.kind == "name" and "-" in name.text:
            raise self.error(f"{name.text} is not declared, and sizes have no subtraction", name, ParseError)
        self.shared = {}
        of_type = Hole(d.ANY_SIZE, name.at) if declared is None else self.type(declared, {})
        symbol = self.free[name.text] = Symbol(name.text, of_type, name.at, implicit=True)
        if declared is None:
            self.untyped.append(symbol)
            self.zero = symbol if name.kind == "name" and name.text == "zero" else self.zero
        return symbol

    def first_use(self, function: Symbol, arguments: Sequence[Delayed], result: Draft, tree: Syntax) -> list[Draft]:
        """Gives a function the type of this call, dependent on the arguments that are variables."""
        drafts, parameters = [], []
        abstracted: dict[Draft, Draft] = {}
        for argument in arguments:
            of_type = Hole(d.ANY_INDEX, argument.tree.at)
            drafts.append(self.check(argument.tree, argument.names, of_type))
            parameters.append(Symbol("x", d.replace(of_type, abstracted), tree.at))
            if type(drafts[-1]) is Symbol:
                abstracted[drafts[-1]] = parameters[-1]
        self.agree(d.function_type(parameters, d.replace(result, abstracted), tree.at), function.type, tree)
        return drafts

    def call(
        self, of_type: Draft, arguments: Sequence[Delayed], expected: Draft, tree: Syntax, outer: Mapping[Draft, Draft]
    ) -> dict[Draft, Draft]:
        """Checks arguments against a function type, and adds them to the `outer` values. Implicit ones are inferred."""
        parameters, result = d.signature(of_type)
        if not parameters and arguments:
            message = f"expected a function, but {spine(tree)[0].text} is {d.describe(of_type)}"
            raise self.error(message, tree)
        self.count(arguments, sum([not parameter.implicit for parameter in parameters]), tree)
        remaining = iter(arguments)
        values = dict(outer)
        for parameter in parameters:
            if parameter.implicit:
                values[parameter] = Hole(d.ANY_CODE if parameter.type is d.CODE else d.NO_DEFAULT, tree.at)
            else:
                values[parameter] = self.argument(next(remaining), parameter.type, values)
        self.agree(d.replace(result, values), expected, tree)
        return values

    def passed(
        self, of_type: Draft, arguments: Sequence[Delayed], expected: Draft, tree: Syntax, outer: Mapping[Draft, Draft]
    ) -> list[Delayed]:
        """The arguments of a call, each tied to its parameter."""
        values = self.call(of_type, arguments, expected, tree, outer)
        explicit = [parameter for parameter in d.signature(of_type)[0] if not parameter.implicit]
        return [
            Delayed(Syntax("quoted", one.tree.at, (), parameter.name), {parameter.name: Passed(one, parameter, values)})
            for one, parameter in zip(arguments, explicit, strict=True)
        ]

    def argument(self, argument: Delayed, of_type: Draft, values: dict[Draft, Draft]) -> Draft:
        """Checks one argument. A function, which only a definition can take, is tried on fresh variables."""
        parameters, result = d.signature(of_type)
        fresh = []
        if parameters:
            values = dict(values)
        for parameter in parameters:
            values[parameter] = symbol = Symbol(parameter.name, d.replace(parameter.type, values), parameter.at)
            fresh.append(symbol)
        draft = self.check(*argument, d.replace(result, values), [standing_for(symbol) for symbol in fresh])
        is_symbol = fresh and draft.build is d.application and [*draft.parts[1:]] == fresh
        return draft.parts[0] if is_symbol else draft

    def count(self, arguments: Sequence[Delayed], wanted: int, tree: Syntax) -> None:
        if len(arguments) != wanted:
            name = spine(tree)[0].text
            raise self.error(f"expected {wanted} argument(s) for {name}, found {len(arguments)}", tree)

    def unfold(self, definition: Definition, arguments: Sequence[Delayed], expected: Draft, tree: Syntax) -> Draft:
        self.unfolding.append(tree)
        arguments = self.passed(definition.type, arguments, expected, tree, {})
        names: Names = dict(zip(definition.parameters, arguments, strict=False))
        draft = self.check(definition.body, names, expected, arguments[len(definition.parameters) :])
        self.unfolding.pop()
        return draft

    def builtin_call(self, name: str, arguments: Sequence[Delayed], expected: Draft, tree: Syntax) -> Draft:
        self.refuse_foreign(name, tree)
        if name in _FIRST_ORDER:
            build, types, result = _FIRST_ORDER[name]
            self.count(arguments, len(types), tree)
            self.agree(result, expected, tree)
            parts = [
                self.check(argument.tree, argument.names, of_type)
                for argument, of_type in zip(arguments, types, strict=True)
            ]
            if name == "El" and type(parts[0]) is Symbol:
                self.claimed_codes.add(parts[0])
            return Draft(build, parts, tree.at)
        if name in _BASE_TYPES:
            raise self.error(f"expected {d.describe(expected)}, but {name} is a type", tree)
        if name == "Cℕ":
            self.count(arguments, 0, tree)
            self.agree(d.CODE, expected, tree)
            return d.NAT_CODE
        self.agree(d.SIZE, expected, tree)
        return self.maximum(arguments, tree) if name == "max" else self.limit(name, arguments, tree)

    def refuse_foreign(self, name: str, tree: Syntax) -> None:
        if problem := foreign_operation(name, self.scope.theory):
            raise self.error(problem, tree)

    def maximum(self, arguments: Sequence[Delayed], tree: Syntax) -> Draft:
        parts: list[Delayed] = []
        while True:
            if len(arguments) < 2 or self.scope.is_agda:
                self.count(arguments, 2, tree)
            parts += arguments
            last, names = parts[-1]
            head, inner = spine(last)
            if self.builtin(head, names) != "max":
                return Draft(_join, [self.check(part.tree, part.names, d.SIZE) for part in parts], parts[0].tree.at)
            tree, arguments = parts.pop().tree, [Delayed(argument, names) for argument in inner]

    def limit(self, name: str, arguments: Sequence[Delayed], tree: Syntax) -> Draft:
        self.count(arguments, 2 if name == "Lim" else 1, tree)
        code: Draft = d.NAT_CODE if name == "ℕLim" else Hole(d.ANY_CODE, tree.at)
        if name == "Lim":
            code = self.check(arguments[0].tree, arguments[0].names, d.CODE)
        family = arguments[-1]
        hint = family.tree.parts[0].text if family.tree.kind == "λ" else "n" if code is d.NAT_CODE else "k"
        index = Symbol("x" if hint == "_" else hint, Draft(s.El, (code,), tree.at), family.tree.at)
        return Binding(
            s.Limit, (Binder(index), self.check(family.tree, family.names, d.SIZE, [standing_for(index)])), tree.at
        )


def _identity(tree: Syntax) -> str | int:
    head = spine(tree)[0]
    return head.text if head.kind in NAMES else head.at


def _sum(total: s.Term, *counts: s.Term) -> s.Term:
    for count in counts:
        total = s.plus(total, count)
    return total


def standing_for(symbol: Symbol) -> Delayed:
    return Delayed(Syntax("quoted", symbol.at, (), symbol.name), {symbol.name: symbol})
