"""Seeded random statements, as text."""

FAMILIES = "∀ {c d : ℂ} {f g : El c → SMBTree} {h : El d → SMBTree} {m : El c → El d → SMBTree} {p : El d → El c} → "


def flat_size(rng, names, width=3, offsets=3):
    parts = [f"{rng.choice([*names, *names, 'Z'])} + {rng.randint(0, offsets)}" for _ in range(rng.randint(1, width))]
    size = " ∨ ".join(parts)
    return f"↑ ({size})" if rng.random() < 0.15 else size


def flat_sequent(rng):
    names = [f"x{number}" for number in range(rng.randint(1, 7))]
    comparisons = [
        f"{flat_size(rng, names, 2)} {rng.choice('≤≤≤≤<<≈')} {flat_size(rng, names)}" for _ in range(rng.randint(1, 8))
    ]
    ending = rng.random()
    if ending < 0.05:
        comparisons.append("⊥")
    elif ending < 0.1:
        comparisons[-1] = f"¬ ({comparisons[-1]})"
    return " → ".join(comparisons)


class Limits:
    """Sizes are tuples: ("atom", text, indices), ("suc", t), ("max", s, t) and ("lim", code, index, t)."""

    def __init__(self, rng):
        self.rng = rng
        self.count = 0

    def atom(self, scope):
        of_d = [index for code, index in scope if code == "d"]
        of_c = [(index, {index}) for code, index in scope if code == "c"] + [(f"(p {k})", {k}) for k in of_d]
        atoms = [("a", set()), ("b", set())] + [(f"h {k}", {k}) for k in of_d]
        atoms += [(f"{family} {i}", free) for i, free in of_c for family in "fg"]
        atoms += [(f"m {i} {k}", free | {k}) for i, free in of_c for k in of_d]
        return ("atom", *self.rng.choice(atoms))

    def size(self, depth, scope=()):
        roll = self.rng.random()
        if not depth or roll < 0.1:
            return self.atom(scope)
        if roll < 0.3:
            return "suc", self.size(depth - 1, scope)
        if roll < 0.6:
            return "max", self.size(depth - 1, scope), self.size(depth - 1, scope)
        self.count += 1
        binder = self.rng.choice("cd"), f"k{self.count}"
        return "lim", *binder, self.size(depth - 1, (*scope, binder))

    def free(self, size):
        if size[0] == "atom":
            return size[2]
        if size[0] == "lim":
            return self.free(size[3]) - {size[2]}
        return set().union(*map(self.free, size[1:]))

    def step(self, size, scope, sound):
        """A size that is at least as large, by one law. Unless `sound`, it may be a law that fails."""
        rng, kind = self.rng, size[0]
        if kind != "atom" and rng.random() < 0.6:
            if kind == "lim":
                return (*size[:3], self.step(size[3], (*scope, size[1:3]), sound))
            position = rng.randrange(1, len(size))
            return (*size[:position], self.step(size[position], scope, sound), *size[position + 1 :])
        options = [("max", size, self.size(1, scope))]
        inner = size[-1]
        if kind == "max":
            options += [("max", size[2], size[1])] * 2
            if size[1][0] == size[2][0] == "suc":
                options += [("suc", ("max", size[1][1], size[2][1]))] * 4
            if not sound and inner[0] == "lim":
                options += [(*inner[:3], ("max", size[1], inner[3]))] * 4
        if kind == "suc" and inner[0] == "max":
            options += [("max", ("suc", inner[1]), ("suc", inner[2]))] * 4
        if kind == "suc" and inner[0] == "lim" and not sound:
            options += [(*inner[:3], ("suc", inner[3]))] * 4
        if kind == "lim":
            if inner[0] == "max":
                options += [("max", (*size[:3], inner[1]), (*size[:3], inner[2]))] * 4
            if inner[0] == "suc":
                options += [("suc", (*size[:3], inner[1]))] * 4
            if inner[0] == "lim":
                options += [(*inner[:3], (*size[:3], inner[3]))] * 4
            if size[2] not in self.free(inner):
                options += [inner] * 2
        for code, _ in scope if sound else [("c", ""), ("d", "")]:
            self.count += 1
            options.append(("lim", code, f"k{self.count}", size))
        return rng.choice(options)

    def raised(self, size, sound):
        for _ in range(self.rng.randint(1, 5)):
            size = self.step(size, (), sound)
        return size

    def text(self, size):
        if size[0] == "atom":
            return f"({size[1]})"
        if size[0] == "lim":
            return f"(Lim {size[1]} (λ {size[2]} → {self.text(size[3])}))"
        return f"({size[0]} {' '.join(map(self.text, size[1:]))})"

    def statement(self, sound):
        """With `sound` it is true. Otherwise it may be anything."""
        lower, hypotheses = self.size(self.rng.randint(3, 5)), []
        upper = self.raised(lower, sound)
        if self.rng.random() < 0.5:
            bound = self.size(3)
            hypotheses.append(f"{self.text(upper)} ≤ {self.text(bound)}")
            upper = self.raised(bound, sound)
        if not sound and self.rng.random() < 0.5:
            code = self.rng.choice("cd")
            sides = [self.text(self.size(2, [(code, "q")])) for _ in range(2)]
            hypotheses.append(f"(∀ (q : El {code}) → {sides[0]} ≤ {sides[1]})")
        if not sound and self.rng.random() < 0.3:
            hypotheses.append(f"El {self.rng.choice('cd')}")
        return FAMILIES + " → ".join([*hypotheses, f"{self.text(lower)} ≤ {self.text(upper)}"])
