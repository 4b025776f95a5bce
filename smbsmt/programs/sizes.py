"""The sizes that any data has, whether or not the program defines one.

Each is a function by structural recursion, so it is total on well-founded data. It is taken to be `Z` on a value of
another type. Types therefore only suggest which sizes are worth trying: a wrong guess proves nothing false.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import count
from typing import Literal, NamedTuple

from smbsmt.base.walks import groups, reachable
from smbsmt.programs import expr as e
from smbsmt.programs.coverage import shapes
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import FunctionClause, Program
from smbsmt.programs.reduction import TypeReduction, is_type, normal_type, signature

# The built-in types that stand for sizes, as keys beside the data types.
_NATURALS, _SIZES = Symbol("ℕ", e.SET, "data"), Symbol("SMBTree", e.SET, "data")


class Weights(NamedTuple):
    """What a constructor adds to a height: `each`, unless it is listed in `heavy`."""

    each: int = 1
    heavy: tuple[tuple[Symbol, int], ...] = ()

    def __str__(self) -> str:
        return str(self.each) * (self.each > 1) + "".join([f"-{one.name}{weight}" for one, weight in self.heavy])


PLAIN = Weights()


class Size(NamedTuple):
    """A way to measure a value of the type `data`. `symbol` is the function that does it, if there is one.

    kind        it gives
    height      how deeply the constructors of the type nest, with the types that are defined together with it
    contents    a size just above the `inner` size of every element; `slot` is a parameter's position, or a data type
    component   the `inner` size of one field; `slot` is the constructor and the field's position
    limit       the limit of the `inner` sizes of a function's results
    nesting     how deeply constructors of any type nest; it is no smaller for a function than for a result
    own         what the program's own function gives, or a natural or a size itself
    """

    kind: Literal["height", "contents", "component", "limit", "nesting", "own"]
    data: Symbol | None
    symbol: Symbol | None = None
    inner: Size | None = None
    slot: int | Symbol | tuple[Symbol, int] | None = None
    weights: Weights = PLAIN

    def of(self, value: Expr) -> Expr:
        if self.symbol is not None:
            return e.call(self.symbol, value)
        if self.inner is None:
            return e.from_natural(value) if self.data is _NATURALS else value
        index = Symbol(value.head.name if value.kind == "λ" else f"k{len(value.parts) + 1}", e.domain_of(value))
        return Expr("Lim", index, [self.inner.of(e.apply(value, [e.call(index)]))])

    @property
    def chain(self) -> list[Size]:
        """Itself, its inner size, and so on."""
        return [self, *(self.inner.chain if self.inner else ())]

    @property
    def depth(self) -> int:
        return sum([size.kind in ("contents", "component") for size in self.chain])

    @property
    def meaning(self) -> str:
        """A derived size, in words."""
        assert self.symbol is not None
        inner = next((one.symbol.name for one in self.chain[1:] if one.symbol), "size")
        if isinstance(self.slot, tuple):
            constructor, position = self.slot[0].name, self.slot[1] + 1
            value = f"the {inner} of field {position} of {constructor}" if self.inner else f"1 for {constructor}"
            text = f"{value}, and 0 for other constructors"
        elif self.data is None:
            text = "a constructor is 1 higher than all its fields, of whatever type"
        elif self.inner:
            text = f"just above the {inner} of each value that the {self.data.name} holds"
        else:
            text = f"a constructor is {self.weights.each} higher than its fields of the same type"
            text += "".join([f", but {one.name} is {weight}" for one, weight in self.weights.heavy])
        return f"{self.symbol.name} is built in: {text}"

    @property
    def is_above(self) -> bool:
        """Whether it is one more than what it measures."""
        return any([size.kind == "contents" for size in self.chain])


NATURAL, ITSELF = Size("own", _NATURALS), Size("own", _SIZES)


class Sizes:
    """Makes each size once for a program, and puts the clauses of its function among the program's."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._candidates: dict[tuple[object, ...], list[Size]] = {}

    def behind(self, size: Expr) -> tuple[Size, Expr] | None:
        """The size and the value, if the expression is the size of one value."""
        if size.kind == "+":
            return (NATURAL, size.parts[1]) if size.parts[0].kind == "Z" else None
        if size.calls("size") and len(size.parts) == 1:
            return self.program.derived.get(size.head) or self.own(size.head), size.parts[0]
        return None

    def own(self, function: Symbol) -> Size:
        return Size("own", self.head_of(function.type.head.type), function)

    def head_of(self, of_type: Expr) -> Symbol | None:
        return _NATURALS if e.is_natural(of_type) else _SIZES if of_type is e.SIZE else of_type.head

    def data_of(self, of_type: Expr) -> Symbol | None:
        head = normal_type(self.program, of_type).head
        return head if head in self.program.constructors else None

    def height(self, data: Symbol, weights: Weights = PLAIN) -> Size:
        if data is _SIZES or (data is _NATURALS and weights == PLAIN):
            return ITSELF if data is _SIZES else NATURAL
        own = self._group.get(data, ())
        weights = weights._replace(heavy=tuple([pair for pair in weights.heavy if self.owner.get(pair[0]) in own]))
        return self._made(Size("height", data, weights=weights), f"{self._word}{weights}")

    def contents(self, data: Symbol, slot: int | Symbol, inner: Size) -> Size:
        which = str(self._slots(data).index(slot) + 1) * (len(self._slots(data)) > 1) if isinstance(slot, int) else ""
        of = f"-{slot.name}" * (len(self._below[data]) > 1) if isinstance(slot, Symbol) else ""
        return self._made(Size("contents", data, None, inner, slot), f"{self._name(inner)}{of}-in-{data.name}{which}")

    def component(self, constructor: Symbol, position: int, inner: Size | None) -> Size:
        """With no inner size it is 1 for the constructor, and 0 for the others."""
        name = (
            f"{self._name(inner)}-at-{constructor.name}{position + 1}"
            if inner
            else f"{self._word}-if-{constructor.name}"
        )
        return self._made(Size("component", self.owner[constructor], None, inner, (constructor, position)), name)

    @property
    def nesting(self) -> Size:
        """For values whose type is computed, so that it does not show where the recursion is."""
        derived = self.program.derived
        if "nesting" not in derived:
            symbol = Symbol(f"{self._word}-overall", Expr("Π", Symbol("_", e.UNKNOWN), [e.SIZE]), "size")
            derived["nesting"] = derived[symbol] = Size("nesting", None, symbol)
            self.program.clauses[symbol] = [
                FunctionClause(
                    tuple(fields), (shape,), e.suc(e.join([e.call(symbol, e.call(one)) for one in fields])), -1
                )
                for data in self.program.constructors
                for fields, shape in self._shapes(data)[1]
            ]
        return derived["nesting"]  # type: ignore[no-any-return]

    def function_behind(self, size: Size, value: Expr) -> Expr | None:
        """A function of which the value is a result, if that is known to have no less of this size.

        Its argument must not choose the type of the result: `(A : Set) → A → A` may hand back the value that holds it.
        """
        if size.kind != "nesting" or not value.calls("local") or not value.parts:
            return None
        variables, result = TypeReduction(self.program).signature(value.head.type)
        is_data = result.head in self.program.constructors
        chosen = result.parts[: self.program.parameters.get(result.head, 0)] if is_data else [result]
        # Nothing can be chosen with a value whose type is itself only a variable.
        choosers = [one for one in variables if not normal_type(self.program, one.type).calls("local")]
        is_fixed = len(variables) >= len(value.parts) and all([part.free.isdisjoint(choosers) for part in chosen])
        return Expr("call", value.head, value.parts[:-1]) if is_fixed else None

    def routes(self, of_type: Expr, targets: Mapping[Symbol, Size], group: Collection[Symbol] = ()) -> list[Size]:
        """The sizes of a value that measure the places inside it whose type is among the `targets`."""
        of_type = normal_type(self.program, of_type)
        if of_type.kind in ("Π", "λ"):
            found = self.routes(of_type.parts[0], targets, group)
            return found if of_type.kind == "λ" else [Size("limit", None, None, size) for size in found]
        head = self.head_of(of_type)
        found = [targets[head]] if head and head in targets else []
        if head in self.program.constructors:
            for slot in self._slots(head):
                # Through a type that changes its own parameter, as `Nest (A × A)` does, there would be no end of sizes.
                if slot < len(of_type.parts) and (head not in group or _is_variable(of_type.parts[slot])):
                    inside = self.routes(of_type.parts[slot], targets, group)
                    found += [self.contents(head, slot, size) for size in inside]
            found += [self.contents(head, data, targets[data]) for data in targets if data in self._below[head]]
        return found

    def candidates(self, of_type: Expr, weights: Weights = PLAIN, own: Sequence[Size] = ()) -> list[Size]:
        """The heights and `own` sizes of a value and of all that it contains, the shallowest first."""
        key = (e.key(of_type), weights, *own)
        if key not in self._candidates:
            inside = reachable(self._mentions, self._mentioned(of_type))[::-1]
            bases = [size for size in own if size.data in inside]
            bases += [self.height(data, weights) for data in inside if self.is_recursive(data)]
            found = [size for base in bases if base.data for size in self.routes(of_type, {base.data: base})]
            self._candidates[key] = sorted(found, key=lambda size: size.depth)
        return self._candidates[key]

    def of_variables(self, size: Size, of_type: Expr) -> dict[Symbol, Size]:
        """The size that a type variable gets, when a value of this type is measured so."""
        of_type = normal_type(self.program, of_type)
        if of_type.kind == "λ":
            return self.of_variables(size, of_type.parts[0])
        if size.inner and of_type.kind == "Π" and size.kind == "limit":
            return self.of_variables(size.inner, of_type.parts[0])
        if size.inner and of_type.head is size.data and size.slot in range(len(of_type.parts)):
            return self.of_variables(size.inner, of_type.parts[size.slot])  # type: ignore[index]
        return {of_type.head: size} if of_type.calls("local") else {}

    def around(self, constructor: Symbol, position: int, inner: Size) -> list[Size]:
        """The sizes of a constructor's value that are at least the `inner` size of one field."""
        if inner.kind == "nesting":
            return [inner]
        data = self.owner[constructor]
        found = [inner] * (inner.data is data) + [self.height(data, inner.chain[-1].weights)] * self.is_recursive(data)
        for size in inner.chain:
            slots = [*self._slots(data), *[size.data] * (size.data in self._below[data])]
            found += [self.contents(data, slot, size) for slot in slots if slot is not None]
        fitting = [size for size in dict.fromkeys(found) if self._counts(size, constructor, position, inner)]
        return fitting or [self.component(constructor, position, inner)]

    def named(self, name: str, of_type: Expr) -> Size | None:
        """The size that is printed under this name, for a value of this type."""
        data = self.head_of(of_type)
        if of_type.kind == "Π":
            inner = self.named(name, of_type.parts[0])
            return inner and Size("limit", None, None, inner)
        found = []
        for fields, shape in shapes(self.program, of_type) if data in self.program.constructors else ():
            if name.endswith(f"-if-{shape.head.name}"):
                found.append(self.component(shape.head, 0, None))
            for position, field in enumerate(fields):
                rest = name.removesuffix(f"-at-{shape.head.name}{position + 1}")
                if rest != name and (inner := self.named(rest, field.type)):
                    found.append(self.component(shape.head, position, inner))
        if data is not None and (spelt := re.match(rf"{self._word}(\d?)", name)):
            heavy = [(one, re.search(rf"-{re.escape(one.name)}(\d+)(-|$)", name)) for one in self.owner]
            weights = Weights(max(1, int(spelt[1] or 1)), tuple([(one, int(at[1])) for one, at in heavy if at]))
            found += self.candidates(of_type, weights)
            if name == self._word and (data in self.program.constructors or data is _NATURALS):
                return self.height(data)
        return next((size for size in found if self._name(size) == name), None)

    def is_recursive(self, data: Symbol) -> bool:
        return data in (_NATURALS, _SIZES) or any([one in self._group[data] for one in self._mentions.get(data, ())])

    @cached_property
    def owner(self) -> dict[Symbol, Symbol]:
        return {one: data for data, constructors in self.program.constructors.items() for one in constructors}

    @cached_property
    def _word(self) -> str:
        taken = {symbol.name for symbol in self.program.offsets}
        return next(word for primes in count() if (word := "height" + "'" * primes) not in taken)

    @cached_property
    def _mentions(self) -> dict[Symbol, list[Symbol]]:
        """The data types whose values may lie in each one's fields."""
        return {
            data: [
                one for fields, _ in self._shapes(data)[1] for field in fields for one in self._mentioned(field.type)
            ]
            for data in self.program.constructors
        }

    @cached_property
    def _group(self) -> dict[Symbol, list[Symbol]]:
        return {data: group for group in groups({**self._mentions, _NATURALS: []}) for data in group}

    @cached_property
    def _below(self) -> dict[Symbol, list[Symbol]]:
        return {
            data: [one for one in reachable(self._mentions, [data]) if one not in group]
            for data, group in self._group.items()
        }

    def _mentioned(self, of_type: Expr) -> Iterator[Symbol]:
        of_type = normal_type(self.program, of_type)
        head = self.head_of(of_type)
        if of_type.kind in ("Π", "λ"):
            yield from self._mentioned(of_type.parts[0])
        elif head in self.program.constructors or head in (_NATURALS, _SIZES):
            yield head
            for slot in self._slots(head):
                yield from self._mentioned(of_type.parts[slot]) if slot < len(of_type.parts) else ()

    def _shapes(self, data: Symbol) -> tuple[list[Symbol], list[tuple[list[Symbol], Expr]]]:
        """A variable for each parameter, and the constructors over them."""
        if ("shapes", data) not in self.program.derived:
            parameters = [Symbol("A", e.UNKNOWN) for _ in range(self.program.parameters.get(data, 0))]
            of_type = e.NAT if data is _NATURALS else e.call(data, *map(e.call, parameters))
            self.program.derived["shapes", data] = parameters, shapes(self.program, of_type)
        return self.program.derived["shapes", data]  # type: ignore[no-any-return]

    def _slots(self, data: Symbol) -> list[int]:
        """The positions of the parameters that are types, and that some field's type mentions."""
        if ("slots", data) not in self.program.derived:
            parameters, constructors = self._shapes(data) if self.program.parameters.get(data) else ([], [])
            used = {variable for fields, _ in constructors for field in fields for variable in field.type.free}
            values = [
                slot for slot, one in enumerate(signature(self.program, data)[0]) if not is_type(self.program, one)
            ]
            slots = [slot for slot, one in enumerate(parameters) if one in used and slot not in values]
            self.program.derived["slots", data] = slots
        return self.program.derived["slots", data]  # type: ignore[no-any-return]

    def _name(self, size: Size) -> str:
        return next((one.symbol.name for one in size.chain if one.symbol), self._word)

    def _counts(self, size: Size, constructor: Symbol, position: int, inner: Size) -> bool:
        for clause in self.program.clauses.get(size.symbol, []) if size.symbol else ():
            if clause.patterns[0].head is constructor:
                wanted = e.key(inner.of(clause.patterns[0].parts[position]))
                return any([e.key(part) == wanted for part in e.subexpressions(clause.body, under_binders=False)])
        return False

    def _made(self, plan: Size, name: str) -> Size:
        derived = self.program.derived
        if plan not in derived:
            assert plan.data is not None
            name = name.replace("_", "") if plan.data in self.program.parameters else name
            symbol = Symbol(name, Expr("Π", Symbol("_", self._type(plan)), [e.SIZE]), "size")
            derived[plan] = derived[symbol] = plan._replace(symbol=symbol)
            self.program.clauses[symbol] = []
            for fields, shape in self._shapes(plan.data)[1]:
                body = self._body(plan, shape.head, fields)
                self.program.clauses[symbol].append(FunctionClause(tuple(fields), (shape,), body, -1))
        return derived[plan]  # type: ignore[no-any-return]

    def _type(self, size: Size) -> Expr:
        """That of the values that it is for, with `_` for each parameter that it does not look into."""
        if size.data is None:
            return Expr("Π", Symbol("_", e.UNKNOWN), [self._type(size.chain[1])])
        parameters, constructors = self._shapes(size.data) if size.data is not _SIZES else ([], [])
        held = parameters[size.slot] if isinstance(size.slot, int) else None
        for fields, shape in constructors if isinstance(size.slot, tuple) and size.inner else ():
            held = fields[size.slot[1]].type.head if shape.head is size.slot[0] else held  # type: ignore[index]
        arguments = [self._type(size.chain[1]) if one is held else e.UNKNOWN for one in parameters]
        return {_NATURALS: e.NAT, _SIZES: e.SIZE}.get(size.data) or e.call(size.data, *arguments)

    def _body(self, size: Size, constructor: Symbol, fields: Sequence[Symbol]) -> Expr:
        assert size.data is not None
        if isinstance(size.slot, tuple):
            if constructor is not size.slot[0]:
                return e.Z
            return size.inner.of(e.call(fields[size.slot[1]])) if size.inner else e.suc(e.Z)
        group = self._group[size.data]
        if size.inner and size.slot is not None:
            parameters = self._shapes(size.data)[0]
            targets = {parameters[size.slot] if isinstance(size.slot, int) else size.slot: size.inner}
        else:
            targets = {data: self.height(data, size.weights) for data in group}
        parts = [
            e.suc(route.of(e.call(field)), int(size.kind == "contents" and not route.is_above))
            for field in fields
            for route in self.routes(field.type, targets, group)
        ]
        usual = size.weights.each if parts and size.kind == "height" else 0
        return e.suc(e.join(parts), dict(size.weights.heavy).get(constructor, usual))


def _is_variable(argument: Expr) -> bool:
    return argument.calls("local") or (argument.kind == "λ" and _is_variable(argument.parts[0]))
