"""Syntax trees to typed expressions. It notes each call that it passes, so that none escapes the check."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from smbsmt.base.capacity import MAX_DEPTH
from smbsmt.errors import InputError, ParseError, SortError, TooLargeError
from smbsmt.language.parser import BINDERS, NAMES, Syntax, chain, spine
from smbsmt.language.source import Source
from smbsmt.programs import expr as e
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.sizes import Sizes
from smbsmt.terms.names import BUILTINS
from smbsmt.terms.operators import ALIASES, OPERATORS

Bindings = dict[str, Expr]
Argument = Syntax | Expr

_TYPES = {"SMBTree": e.SIZE, "ℂ": e.CODE, "ℕ": e.NAT}
_COUNT = Symbol("n", e.NAT)
_CONSTANTS = {"Z": e.Z, "zero": e.ZERO, "Cℕ": e.NAT_CODE, "ω": Expr("Lim", _COUNT, [e.from_natural(e.call(_COUNT))])}
_ARITIES = {name: len(OPERATORS[name].sorts.split()) - 1 for name in ("fromℕ", "if0")}
_ARITIES |= {"Lim": 2, "ℕLim": 1, "⋁": 1} | dict.fromkeys(_CONSTANTS, 0)


class Declared(Protocol):
    source: Source
    sizes: Sizes | None  # set while measures and ensures are read

    def meanings(self, name: Syntax) -> list[Symbol]:
        """What a declared name may stand for. Only constructors share a name."""

    def same_type(self, first: Expr, second: Expr) -> bool: ...


class Typer:
    """Reads one declaration."""

    def __init__(self, declared: Declared) -> None:
        self.declared = declared
        self.calls: dict[int, Expr] = {}  # by offset, each inside the λs that are around it
        self.scope: list[Symbol] = []
        self.depth = 0

    def error(self, message: str, tree: Syntax, kind: type[InputError] = SortError) -> InputError:
        return self.declared.source.error(message, tree.at, kind)

    def agree(self, found: Expr, expected: Expr | None, tree: Syntax) -> Expr:
        if expected is not None and not self.declared.same_type(of_type := e.type_of(found), expected):
            shown = [e.abridged(part) for part in (expected, found, of_type)]
            raise self.error("expected {}, but {} has the type {}".format(*shown), tree)
        return found

    def descend(self, tree: Syntax) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.error(f"this is nested more than {MAX_DEPTH:,} levels deep", tree, TooLargeError)

    def type(self, tree: Syntax, names: Bindings) -> Expr:
        head, arguments = spine(tree)
        if tree.kind == "→":
            self.descend(tree)
            names = dict(names)
            *domains, last = chain(tree)
            variables = [self.parameter(domain, names) for domain in domains]
            result = self.type(last, names)
            for variable in reversed(variables):
                result = Expr("Π", variable, [result])
            self.depth -= 1
            return result
        if head.kind in NAMES and head.text not in names:
            meanings, builtin = self.declared.meanings(head), ALIASES.get(head.text, head.text)
            if meanings and meanings[0].role == "data" and not arguments:
                return e.call(meanings[0])
            if builtin in _TYPES and not arguments:
                return _TYPES[builtin]
            if builtin == "El" and len(arguments) == 1:
                return Expr("El", None, [self.expression(arguments[0], names, e.CODE)])
        raise self.error("expected a type: a data type, SMBTree, ℂ, El c, ℕ, or a function between them", tree)

    def parameter(self, domain: Syntax, names: Bindings) -> Symbol:
        """Reads `A` or `(x : A)`, and adds the variable to `names`."""
        if domain.kind not in BINDERS:
            return Symbol("_", self.type(domain, names))
        if domain.kind == "implicit" or not domain.parts:
            raise self.error(f"expected ({domain.text} : …): parameters here are explicit, and have types", domain)
        variable = Symbol(domain.text, self.type(domain.parts[0], names))
        names[domain.text] = e.call(variable)
        return variable

    def claim(self, tree: Syntax, names: Bindings) -> Expr:
        self.descend(tree)
        if tree.kind in ("≤", "<", "≈"):
            parts = [self.size(side, names) for side in tree.parts]
        elif tree.kind in ("×", "→"):
            parts = [self.claim(part, names) for part in chain(tree)]
        else:
            raise self.error("expected sizes compared by ≤, < or ≈, or such comparisons joined by × or →", tree)
        self.depth -= 1
        return Expr(tree.kind, None, parts)

    def size(self, tree: Syntax, names: Bindings) -> Expr:
        """A size, or a natural that stands for one."""
        head = spine(tree)[0]
        builtin = head.kind not in NAMES or (head.text in BUILTINS and head.text not in names)
        found = self.expression(tree, names, e.SIZE if builtin and head.kind not in ("+", "↑") else None)
        return e.from_natural(found) if e.is_natural(e.type_of(found)) else self.agree(found, e.SIZE, tree)

    def expression(self, tree: Argument, names: Bindings, expected: Expr | None, extra: Sequence[Expr] = ()) -> Expr:
        """`tree` applied to `extra`. With no type `expected`, it is inferred."""
        if isinstance(tree, Expr):
            return tree
        self.descend(tree)
        head, own = spine(tree)
        arguments: list[Argument] = [*own, *extra]
        if head.kind == "λ":
            found = self.abstraction(head, names, arguments, expected)
        elif head.kind in NAMES:
            found = self.named(head, names, arguments, expected)
        elif arguments:
            raise self.error("expected a function here", head)
        else:
            found = self.arithmetic(head, names, expected)
        self.depth -= 1
        return self.agree(found, expected, tree)

    def abstraction(self, tree: Syntax, names: Bindings, arguments: Sequence[Argument], expected: Expr | None) -> Expr:
        binder, body = tree.parts
        written = self.type(binder.parts[0], names) if binder.parts else None
        if arguments:
            first = self.agree(self.expression(arguments[0], names, written), written, binder)
            rest = [self.expression(argument, names, None) for argument in arguments[1:]]
            return self.expression(body, names | {binder.text: first}, expected, rest)
        if expected is not None and expected.kind != "Π":
            raise self.error(f"expected {e.abridged(expected)}, but this is a function", tree)
        domain = expected.head.type if expected else written
        if domain is None:
            raise self.error(f"expected ({binder.text} : …): its type cannot be inferred", binder)
        variable = Symbol(binder.text, domain)
        value = self.agree(e.call(variable), written, binder)
        self.scope.append(variable)
        found = self.expression(body, names | {binder.text: value}, expected and e.instantiate(expected, value))
        self.scope.pop()
        return e.function([variable], found)

    def arithmetic(self, tree: Syntax, names: Bindings, expected: Expr | None) -> Expr:
        if tree.kind == "number":
            return e.suc(e.ZERO if expected and expected.kind == "El" else e.Z, int(tree.text))
        if tree.kind == "∨":
            return e.join([self.size(part, names) for part in chain(tree)])
        if tree.kind not in ("↑", "+"):
            raise self.error("expected an expression: a name, a call, a λ or a size", tree)
        found = self.expression(tree.parts[0], names, expected)
        of_type = e.type_of(found)
        if tree.kind == "↑" and (successor := self.successor(tree, of_type)):
            for _ in range(int(tree.text)):
                found = e.call(successor, found)
            return found
        if not self.declared.same_type(of_type, e.NAT):
            self.agree(found, e.SIZE, tree)
        if tree.kind == "↑":
            return e.suc(found, int(tree.text))
        for part in tree.parts[1:]:
            if part.kind == "number":
                found = e.suc(found, int(part.text))
            else:
                found = Expr("+", None, [self.agree(found, e.SIZE, tree), self.expression(part, names, e.NAT)])
        return found

    def successor(self, tree: Syntax, of_type: Expr) -> Symbol | None:
        """A constructor of the type that is called `suc` or `↑`, which the parser takes for the operator."""
        wanted = e.key(Expr("Π", Symbol("_", of_type), [of_type]))
        for name in ("suc", "↑") if of_type.calls("data") else ():
            for symbol in self.declared.meanings(Syntax("name", tree.at, (), name)):
                if symbol.role == "constructor" and e.key(symbol.type) == wanted:
                    return symbol
        return None

    def meaning(self, name: Syntax, expected: Expr | None) -> Symbol | None:
        """The type that is expected tells a constructor from another of its name, and from a builtin."""
        meanings = self.declared.meanings(name)
        if meanings and meanings[0].role == "constructor" and expected is not None:
            wanted = e.result_of(expected)
            if wanted.kind != "call" and (name.text in BUILTINS or name.text == "zero"):
                return None
            meanings = [symbol for symbol in meanings if e.result_of(symbol.type).head is wanted.head] or meanings
        return meanings[0] if meanings else None

    def named(self, head: Syntax, names: Bindings, arguments: Sequence[Argument], expected: Expr | None) -> Expr:
        if head.text in names:
            local = names[head.text]
            return e.apply(local, self.arguments(head, e.type_of(local), arguments, names)[0])
        symbol = self.meaning(head, expected)
        if symbol is None:
            return self.builtin(head, names, arguments)
        if symbol.role == "data":
            raise self.error(f"expected an expression, but {head.text} is a type", head)
        given, rest = self.arguments(head, symbol.type, arguments, names)
        # A function that is passed on may be called with anything, so it is read as a call under a λ.
        missing = e.numbered(e.telescope(rest)[0], len(self.scope))
        found = Expr("call", symbol, [*given, *map(e.call, missing)], head.at)
        if symbol.role in ("function", "size"):
            self.calls[head.at] = e.function([*self.scope, *missing], found)
        return e.function(missing, found)

    def arguments(
        self, head: Syntax, of_type: Expr, arguments: Sequence[Argument], names: Bindings
    ) -> tuple[list[Expr], Expr]:
        """The arguments, checked against a function's type, and the type that is left."""
        values: list[Expr] = []
        for argument in arguments:
            if of_type.kind != "Π":
                raise self.error(f"expected {len(values)} argument(s) for {head.text}, found {len(arguments)}", head)
            values.append(self.checked(argument, names, of_type.head.type, head))
            of_type = e.instantiate(of_type, values[-1])
        return values, of_type

    def checked(self, argument: Argument, names: Bindings, expected: Expr, head: Syntax) -> Expr:
        if isinstance(argument, Expr):
            return self.agree(argument, expected, head)
        return self.expression(argument, names, expected)

    def builtin(self, head: Syntax, names: Bindings, arguments: Sequence[Argument]) -> Expr:
        name = ALIASES.get(head.text, head.text)
        if name not in _ARITIES and name not in ("max", "max'"):
            if len(arguments) == 1 and name.startswith("height") and self.declared.sizes:
                value = self.expression(arguments[0], names, None)
                if size := self.declared.sizes.named(name, e.type_of(value)):
                    return size.of(value)
            message = f"{head.text} is not in scope: expected a variable, a constructor, a function or a postulate"
            raise self.error(message, head, ParseError)
        wanted = _ARITIES.get(name, max(2, len(arguments)) if name == "max" else 2)
        if len(arguments) != wanted:
            raise self.error(f"expected {wanted} argument(s) for {head.text}, found {len(arguments)}", head)
        if name in _CONSTANTS:
            return _CONSTANTS[name]
        if name in ("Lim", "ℕLim", "⋁"):
            return self.limit(name, head, names, arguments)
        if name in ("max", "max'"):
            parts = [
                self.size(part, names) if isinstance(part, Syntax) else self.agree(part, e.SIZE, head)
                for part in arguments
            ]
            which = Symbol("n", e.NAT)
            return e.join(parts) if name == "max" else Expr("Lim", which, [Expr("if0", None, [e.call(which), *parts])])
        count = self.checked(arguments[0], names, e.NAT, head)
        branches = [self.checked(part, names, e.SIZE, head) for part in arguments[1:]]
        return Expr("if0", None, [count, *branches]) if branches else e.from_natural(count)

    def limit(self, name: str, head: Syntax, names: Bindings, arguments: Sequence[Argument]) -> Expr:
        first, family = arguments[0], arguments[-1]
        if name == "ℕLim":
            domain = e.NAT
        elif name == "Lim" and first.kind != "_":
            domain = Expr("El", None, [self.checked(first, names, e.CODE, head)])
        else:
            of_type = e.type_of(self.family_in(family, names) or e.UNKNOWN)
            # A limit over any other type, such as all sizes, is no size that a program may hold.
            if of_type.kind != "Π" or (of_type.head.type.kind != "El" and self.declared.sizes is None):
                raise self.error("expected `Lim code family`: the code cannot be inferred", head)
            domain = of_type.head.type
        found = self.checked(family, names, Expr("Π", Symbol("_", domain), [e.SIZE]), head)
        if domain.kind != "El":
            domain = e.domain_of(self.family_in(family, names) or found)
        variable = Symbol(found.head.name if found.kind == "λ" else "k", domain)
        return Expr("Lim", variable, [e.apply(found, [e.call(variable)])])

    def family_in(self, family: Argument, names: Bindings) -> Expr | None:
        """What gives a limit with no code its indices: the first function that its variable is given to."""
        candidates = [family]
        if isinstance(family, Syntax) and family.kind == "λ" and not family.parts[0].parts:
            candidates, pending = [], [family.parts[1]]
            while pending:
                tree = pending.pop()
                pending += reversed(tree.parts)
                for position, part in enumerate(spine(tree)[1], 1):
                    if part.kind in NAMES and part.text == family.parts[0].text:
                        candidates.append(tree._replace(parts=tree.parts[:position]))
        return Typer(self.declared).expression(candidates[0], names, None) if candidates else None

    def patterns(
        self, head: Syntax, of_type: Expr, trees: Sequence[Syntax], names: Bindings, variables: list[Symbol]
    ) -> tuple[list[Expr], Expr]:
        """Like `arguments`. The variables that the patterns bind are added to `names` and `variables`."""
        found: list[Expr] = []
        for tree in trees:
            if of_type.kind != "Π":
                raise self.error(f"expected {len(found)} pattern(s) for {head.text}, found {len(trees)}", tree)
            self.descend(tree)
            found.append(self.pattern(tree, of_type.head.type, names, variables))
            self.depth -= 1
            of_type = e.instantiate(of_type, found[-1])
        return found, of_type

    def pattern(self, tree: Syntax, expected: Expr, names: Bindings, variables: list[Symbol]) -> Expr:
        head, fields = spine(tree)
        symbol = self.meaning(head, expected) if head.kind in NAMES else None
        if symbol is not None and symbol.role == "constructor":
            parts, rest = self.patterns(head, symbol.type, fields, names, variables)
            if rest.kind == "Π":
                raise self.error(f"expected a pattern for every field of {head.text}, found {len(fields)}", head)
            return self.agree(e.call(symbol, *parts), expected, tree)
        natural = self.declared.same_type(expected, e.NAT)
        if natural and (tree.kind == "number" or (tree.kind == "name" and tree.text == "zero")):
            return e.suc(e.ZERO, int(tree.text) if tree.kind == "number" else 0)
        if natural and tree.kind == "+" and len(tree.parts) == 2 and tree.parts[1].kind == "number":
            tree = Syntax("↑", tree.at, tree.parts[:1], tree.parts[1].text)
        if tree.kind == "↑" and ((successor := self.successor(tree, expected)) or natural):
            (found,), _ = self.patterns(tree, Expr("Π", Symbol("_", expected), [e.SET]), tree.parts, names, variables)
            for _ in range(int(tree.text) if successor else 0):
                found = Expr("call", successor, [found])
            return found if successor else e.suc(found, int(tree.text))
        if tree.kind not in (*NAMES, "_") or (tree.kind == "name" and tree.text in ("Z", "zero")):
            what = f"a constructor of {expected}" if expected.calls("data") or natural else "`_`"
            raise self.error(f"expected a variable or {what}: only data and naturals are matched", tree)
        if tree.text in names:
            raise self.error(f"{tree.text} is bound twice in these patterns: expected a new name", tree)
        variables.append(Symbol(tree.text or f"_{len(variables) + 1}", expected))
        if tree.text:
            names[tree.text] = e.call(variables[-1])
        return e.call(variables[-1])
