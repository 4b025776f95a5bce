"""Programs with type parameters, as a front end for Agda makes them, written as nested lists and run lazily.

A declaration is `(data List (A) (nil) (cons A (List A)))` or `(def f ((x Type) …) Result ((pattern …) body) …)`.
With `part` for `def` it is inlined, and with `checked` the front end knows that it terminates.
"""

import re
from functools import cache

from smbsmt.errors import Location
from smbsmt.programs import expr as e
from smbsmt.programs.coverage import shapes
from smbsmt.programs.expr import Expr, Symbol
from smbsmt.programs.program import FunctionClause, Program


def parse(text):
    stack = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        else:
            finished = tuple(stack.pop()) if token == ")" else token
            stack[-1].append(finished)
    return stack[0]


LIBRARY = parse("""
(data Bool () (true) (false))
(data Nat () (zero) (suc Nat))
(data List (A) (nil) (cons A (List A)))
(data Maybe (A) (nothing) (just A))
(data Pair (A B) (pair A B))
(data Tree () (leaf) (tag Nat Tree) (fork (List Tree)) (fan (→ Bool Tree)))
(checked if ((A Set) (b Bool) (x A) (y A)) A ((A (true) x y) x) ((A (false) x y) y))
(checked pred ((n Nat)) Nat (((zero)) (zero)) (((suc n)) n))
(checked isZero ((n Nat)) Bool (((zero)) (true)) ((n) (false)))
(checked minus ((m Nat) (n Nat)) Nat ((m (zero)) m) (((zero) n) (zero)) (((suc m) (suc n)) (minus m n)))
(checked below ((n Nat)) (List Nat) (((zero)) (nil)) (((suc n)) (cons n (below n))))
(checked length ((A Set) (xs (List A))) Nat ((A (nil)) (zero)) ((A (cons x xs)) (suc (length A xs))))
(checked null ((A Set) (xs (List A))) Bool ((A (nil)) (true)) ((A xs) (false)))
(checked tail ((A Set) (xs (List A))) (List A) ((A (nil)) (nil)) ((A (cons x xs)) xs))
(checked head ((A Set) (xs (List A))) (Maybe A) ((A (nil)) (nothing)) ((A (cons x xs)) (just x)))
(checked fst ((A Set) (B Set) (p (Pair A B))) A ((A B (pair a b)) a))
(checked snd ((A Set) (B Set) (p (Pair A B))) B ((A B (pair a b)) b))
(checked apply ((A Set) (B Set) (x A) (f (→ A B))) B ((A B x f) (f x)))
(checked maybe ((A Set) (B Set) (d B) (f (→ A B)) (m (Maybe A))) B ((A B d f (nothing)) d) ((A B d f (just x)) (f x)))
(checked append ((A Set) (xs (List A)) (ys (List A))) (List A)
  ((A (nil) ys) ys) ((A (cons x xs) ys) (cons x (append A xs ys))))
(checked map ((A Set) (B Set) (f (→ A B)) (xs (List A))) (List B)
  ((A B f (nil)) (nil)) ((A B f (cons x xs)) (cons (f x) (map A B f xs))))
(checked filter ((A Set) (p (→ A Bool)) (xs (List A))) (List A)
  ((A p (nil)) (nil)) ((A p (cons x xs)) (if (List A) (p x) (cons x (filter A p xs)) (filter A p xs))))
(checked foldr ((A Set) (B Set) (f (→ A (→ B B))) (z B) (xs (List A))) B
  ((A B f z (nil)) z) ((A B f z (cons x xs)) (f x (foldr A B f z xs))))
(checked children ((t Tree)) (List Tree) (((fork ts)) ts) (((tag n t)) (cons t (nil))) ((t) (nil)))
(checked flip ((t Tree)) Tree
  (((fan k)) (fan (λ b (flip (k (if Bool b (false) (true))))))) (((fork ts)) (fork (map Tree Tree flip ts))) ((t) t))
""")


def lowered(declarations):
    """The program, and its symbols by name."""
    program, names = Program(lambda at: Location("<typed>", 1, 1, "")), {}
    program.exhaustive = program.lazy = True

    def declare(name, role):
        names[name] = Symbol(name, e.SET, role)
        program.offsets[names[name]] = 0
        return names[name]

    def term(tree, scope):
        head, *parts = (tree,) if isinstance(tree, str) else tree
        if head == "λ":
            variable = Symbol(parts[0], e.UNKNOWN)
            return Expr("λ", variable, [term(parts[1], scope | {parts[0]: variable})])
        if head == "→":
            return arrows([("_", parts[0])], parts[1], scope)
        return (
            e.SET if head == "Set" else e.call((scope | {}).get(head) or names[head], *[term(x, scope) for x in parts])
        )

    def arrows(parameters, result, scope):
        if not parameters:
            return term(result, scope)
        variable = Symbol(parameters[0][0], term(parameters[0][1], scope))
        return Expr("Π", variable, [arrows(parameters[1:], result, scope | {variable.name: variable})])

    def pattern(tree, of_type, scope):
        if isinstance(tree, str):
            scope[tree] = Symbol(tree, of_type)
            return e.call(scope[tree])
        fields = next(fields for fields, shape in shapes(program, of_type) if shape.head is names[tree[0]])
        return e.call(names[tree[0]], *[pattern(x, one.type, scope) for x, one in zip(tree[1:], fields, strict=True)])

    for kind, name, *_ in declarations:
        declare(name, "data" if kind == "data" else "function")
    for kind, name, parameters, *rest in declarations:
        symbol = names[name]
        if kind == "data":
            kinds = [(one, "Set") for one in parameters]
            symbol.type, program.parameters[symbol] = arrows(kinds, "Set", {}), len(parameters)
            program.constructors[symbol] = [declare(one[0], "constructor") for one in rest]
            for constructor, *fields in rest:
                names[constructor].type = arrows([*kinds, *[("_", one) for one in fields]], (name, *parameters), {})
            continue
        symbol.type, program.clauses[symbol] = arrows(parameters, rest[0], {}), []
        for trees, body in rest[1:]:
            scope, patterns, of_type = {}, [], symbol.type
            for tree in trees:
                patterns.append(pattern(tree, of_type.head.type, scope))
                of_type = e.instantiate(of_type, patterns[-1])
            program.clauses[symbol].append(FunctionClause(tuple(scope.values()), tuple(patterns), term(body, scope), 0))
        {"checked": program.total.add, "part": program.inlined.add, "def": program.rows.append}[kind](symbol)
    return program, names


class Loop(Exception):
    pass


class TooLong(Exception):
    pass


class Machine:
    """Evaluates by need. A `def` gets its arguments in full, and `watch` sees each such call and the one that made it.

    In full, data is a tuple of a constructor's name and its fields, and a function of Bool is the table `("λ", t, f)`.
    """

    def __init__(self, declarations, watch):
        self.functions = {one[1]: one for one in declarations if one[0] != "data"}
        self.constructors = {each[0] for one in declarations if one[0] == "data" for each in one[3:]}
        self.watch, self.steps = watch, 0

    def run(self, name, arguments, callers=()):
        call = (name, *arguments)
        if call in callers:
            raise Loop
        if len(callers) > 25:
            raise TooLong
        self.watch(callers[-1] if callers else None, call)
        return self.enter(name, [self.thunk_of(one) for one in arguments], (*callers, call))

    def thunk_of(self, value):
        if value[0] == "λ":
            return lambda: lambda b: self.thunk_of(value[1 if b()[0] == "true" else 2])()
        return lambda: (value[0], *map(self.thunk_of, value[1:]))

    def full(self, value):
        self.spend()
        if callable(value):
            return ("λ", *[self.full(value(self.thunk_of((b,)))) for b in ("true", "false")])
        return (value[0], *[self.full(field()) for field in value[1:]])

    def spend(self):
        self.steps += 1
        if self.steps > 3000:
            raise TooLong

    def enter(self, name, thunks, callers):
        for patterns, body in self.functions[name][4:]:
            scope = {}
            if all(self.matches(*pair, scope) for pair in zip(patterns, thunks, strict=True)):
                return self.value(body, scope, callers)
        raise AssertionError(f"no clause of {name} matches")

    def matches(self, pattern, thunk, scope):
        if isinstance(pattern, str):
            scope[pattern] = thunk
            return True
        constructor, *fields = thunk()
        return constructor == pattern[0] and all(self.matches(*x, scope) for x in zip(pattern[1:], fields, strict=True))

    def value(self, tree, scope, callers):
        self.spend()
        head, *parts = (tree,) if isinstance(tree, str) else tree
        if head == "λ":
            return lambda argument: self.value(parts[1], scope | {parts[0]: argument}, callers)
        thunks = [cache(lambda part=part: self.value(part, scope, callers)) for part in parts]
        if head in scope:
            found = scope[head]()
            for thunk in thunks:
                found = found(thunk)
            return found
        if head in self.constructors:
            return (head, *thunks)
        if len(thunks) < len(self.functions[head][2]):
            return lambda last: self.called(head, [*thunks, last], callers)
        return self.called(head, thunks, callers)

    def called(self, name, thunks, callers):
        if self.functions[name][0] == "def":
            return self.run(name, [self.full(thunk()) for thunk in thunks], callers)
        return self.enter(name, thunks, callers)


def size_of(size, values, clauses):
    """The number that a size expression gives for values in full."""
    if size.kind == "Lim":
        return max(size_of(size.parts[0], values | {size.head: index}, clauses) for index in (1, 2))
    if size.kind != "call":
        return max([size_of(part, values, clauses) for part in size.parts], default=0) + (size.head or 0)
    (argument,) = size.parts
    value = values[argument.head]
    for index in argument.parts:
        value = value[values[index.head]]
    if value[0] == "λ":
        return max(size_of(size, values | {argument.head: result}, clauses) for result in value[1:])
    (clause,) = [one for one in clauses[size.head] if one.patterns[0].head.name == value[0]]
    return size_of(clause.body, dict(zip(clause.variables, value[1:], strict=True)), clauses)
