"""Seeded statements, finite models, and a reading of them that shares nothing with the evaluator."""

from smbsmt.checkers.evaluator.values import Family, IndexSet
from smbsmt.language.text import parse_statement
from smbsmt.terms import syntax as s

SIGNATURE = (
    "∀ {c d : ℂ} {a b : SMBTree} {f g : El c → SMBTree} {h : El d → SMBTree} {m : El c → El d → SMBTree}"
    " {p : El d → El c}"
)
DEPENDENT = " {e : El c → ℂ} {w : (x : El c) → El (e x) → SMBTree} {q : El c → El c → El c}"
INFINITE = " {u : ℕ → SMBTree} {r : ℕ → ℕ} {n : ℕ} {z : SMBTree → SMBTree} {o : ℂ → SMBTree}"


class Writer:
    """Writes statements as text. `logic` adds connectives and dependent codes; `infinite` adds the rest."""

    def __init__(self, rng, logic=False, infinite=False):
        self.rng, self.logic, self.infinite = rng, logic, infinite
        self.count = 0

    def statement(self):
        premises = [self.formula([], 2) for _ in range(self.rng.randrange(3))]
        goal = self.formula([], 2) if self.logic else self.comparison([], 3)
        head = SIGNATURE + DEPENDENT * self.logic + INFINITE * self.infinite
        return parse_statement(" → ".join([head, *premises, goal]))

    def near_miss(self):
        """Two sides with the same leaves, grouped differently: often true of all finite sets."""
        leaves = ["f x", "g x", "h y", "m x y", "f (p y)", "m (p y) y", "a", "b"]
        chosen = self.rng.sample(leaves, self.rng.randint(1, 3))

        def side(parts, unbound):
            lift = self.rng.choice(["", "", "↑ "])
            needed = [name for name in unbound if any(name in part for part in parts)]
            if len(parts) > 1 and (not needed or self.rng.random() < 0.4):
                return f"{lift}(max ({side(parts[:1], unbound)}) ({side(parts[1:], unbound)}))"
            if not needed:
                return f"{lift}({parts[0]})"
            name = self.rng.choice(needed)
            inner = side(parts, unbound.replace(name, ""))
            return f"{lift}(Lim {'c' if name == 'x' else 'd'} (λ {name} → {inner}))"

        premises = [self.formula([], 1) for _ in range(self.rng.randrange(2))]
        goal = f"{side(chosen, 'xy')} ≤ max ({side(chosen, 'xy')}) ({side(chosen, 'xy')})"
        return parse_statement(" → ".join([SIGNATURE, "El d", *premises, goal]))

    def bind(self, scope, sorts=()):
        self.count += 1
        codes = ["c", "d"] + [f"(e {name})" for name, own in scope if own == "c" and self.logic]
        sort = self.rng.choice(codes + ["Cℕ"] * self.infinite + list(sorts))
        return f"k{self.count}", sort, [*scope, (f"k{self.count}", sort)]

    def indices(self, scope, code):
        found = [name for name, own in scope if own == code]
        if code == "c":
            found += [f"(p {name})" for name in self.indices(scope, "d")]
            if found and self.logic:
                found.append(f"(q {self.rng.choice(found)} {self.rng.choice(found)})")
        if code == "Cℕ" and self.infinite:
            found += ["n"]
            found += [self.rng.choice(["(r {})", "({} + 1)"]).format(name) for name in found]
        return found

    def leaf(self, scope):
        cs, ds, naturals = [self.indices(scope, code) for code in ("c", "d", "Cℕ")]
        options = ["a", "b", str(self.rng.randrange(3))]
        options += [f"({name} {x})" for name in "fg" for x in cs] + [f"(h {y})" for y in ds]
        options += [f"(m {x} {y})" for x in cs[:2] for y in ds]
        options += [f"(w {own[3:-1]} {name})" for name, own in scope if own.startswith("(e ")] * 3
        options += [name for name, own in scope if own == "SMBTree"] * 8
        options += [f"(o {name})" for name, own in scope if own == "ℂ"] * 8
        options += [f"(u {x})" for x in naturals] + ["ω", "(o c)"] * self.infinite
        return self.rng.choice(options)

    def size(self, scope, depth):
        kind = self.rng.randrange(8 if self.infinite else 6) if depth else 0
        if kind == 0:
            return self.leaf(scope)
        if kind in (1, 2):
            name, code, inner = self.bind(scope)
            return f"(Lim {code} (λ {name} → {self.size(inner, depth - 1)}))"
        first, second = self.size(scope, depth - 1), self.size(scope, depth - 1)
        if kind < 6:
            return f"(↑ {first})" if kind == 3 else f"(max {first} {second})"
        count = self.rng.choice(self.indices(scope, "Cℕ"))
        return self.rng.choice([f"({first} + {count})", f"(if0 {count} {first} {second})", f"(z {first})"])

    def comparison(self, scope, depth):
        sign = self.rng.choice("≤≤<≈" if self.logic else "≤≤≤<")
        return f"({self.size(scope, depth)} {sign} {self.size(scope, depth)})"

    def formula(self, scope, depth):
        kind = self.rng.randrange(8 if self.logic else 3) if depth else 0
        if kind in (1, 3):
            name, sort, inner = self.bind(scope, ["SMBTree", "ℂ"] * self.infinite)
            sort = sort if sort in ("SMBTree", "ℂ") else f"El {sort}"
            body = self.formula(inner, depth - 1)
            return f"(∀ ({name} : {sort}) → {body})" if kind == 1 else f"(Σ[ {name} ∈ {sort} ] {body})"
        if kind == 2:
            indices = self.indices(scope, "c") if self.logic else []
            if indices:
                return f"({self.rng.choice(indices)} ≡ {self.rng.choice(indices)})"
            return f"(El {self.rng.choice('cd')})"
        if kind == 4:
            return f"(¬ {self.formula(scope, depth - 1)})"
        if kind > 4:
            return f"({self.formula(scope, depth - 1)} {'×⊎→'[kind - 5]} {self.formula(scope, depth - 1)})"
        return self.comparison(scope, 2)


def finite_model(rng, statement, most=3):
    """Plain values: a code is its number of indices, and a function a dict. Retries until each has one."""

    def draw(sort, values):
        if type(sort) is s.Pi:
            return table(sort, (), values)
        return rng.randrange(read(sort.code, values) if type(sort) is s.El else most + 1)

    def table(sort, key, values):
        if len(key) == len(sort.parameters):
            return {key: draw(sort.result, values)}
        parameter, rows = sort.parameters[len(key)], {}
        for index in range(read(parameter.sort.code, values)):
            rows |= table(sort, (*key, index), values | {parameter: index})
        return rows

    while True:
        values = {}
        try:
            for variable in statement.variables:
                values[variable] = draw(variable.sort, values)
        except ValueError:  # an index of an empty set
            continue
        return values


def as_model(values):
    def convert(value, sort):
        if type(sort) is s.Pi:
            return Family({key: convert(result, sort.result) for key, result in value.items()})
        return IndexSet(value) if sort is s.CODE else value

    return {variable: convert(value, variable.sort) for variable, value in values.items()}


def read(node, values):
    """The value or truth of a node, by listing every index."""
    if node.binds:
        *bound, body = node.children
        scopes = [values]
        for variable in bound:
            scopes = [scope | {variable: index} for scope in scopes for index in range(read(variable.sort.code, scope))]
        results = [read(body, scope) for scope in scopes]
        return {s.Limit: max([0, *results]), s.Forall: all(results), s.Exists: any(results)}[type(node)]
    if type(node) is s.Var:
        return values[node]
    parts = [read(child, values) for child in node.children]
    return {
        s.Constant: lambda: 0,
        s.Suc: lambda: parts[0] + node.label,
        s.Max: lambda: max(parts),
        s.Apply: lambda: parts[0][tuple(parts[1:])],
        s.Le: lambda: parts[0] <= parts[1],
        s.Lt: lambda: parts[0] < parts[1],
        s.Equiv: lambda: parts[0] == parts[1],
        s.Same: lambda: parts[0] == parts[1],
        s.Inhabited: lambda: parts[0] > 0,
        s.Not: lambda: not parts[0],
        s.And: lambda: all(parts),
        s.Or: lambda: any(parts),
        s.Implies: lambda: parts[-1] or not all(parts[:-1]),
    }[type(node)]()


def refutes(statement, values):
    return all(read(part, values) for part in statement.hypotheses) and not read(statement.goal, values)
