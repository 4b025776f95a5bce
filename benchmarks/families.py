"""Statements of growing size, as text. Each family is true by construction, and seeded."""

from __future__ import annotations

import random

_REACH = 20  # how far ahead a hypothesis of `graph` may point


def wide(count: int, seed: int = 0) -> str:
    """Strict monotonicity of one wide maximum, with the right side shuffled."""
    order = list(range(count))
    random.Random(seed).shuffle(order)
    hypotheses = [f"a{number} < b{number}" for number in range(count)]
    sides = " ∨ ".join([f"a{number}" for number in range(count)]), " ∨ ".join([f"b{number}" for number in order])
    return " → ".join([*hypotheses, " < ".join(sides)])


def nested(depth: int) -> str:
    """The size of two merged trees, each `depth` limits deep, is at most the larger of their sizes."""

    def size(families: str, index: str, level: int = 0) -> str:
        arguments = " ".join([f"{index}{earlier}" for earlier in range(level)])
        here = " ∨ ".join([f"{family}{level} {arguments}" for family in families])
        if level == depth:
            return here
        return f"↑ (max ({here}) (Lim c (λ {index}{level} → {size(families, index, level + 1)})))"

    types = " ".join([f"{{f{level} g{level} : {'El c → ' * level}SMBTree}}" for level in range(depth + 1)])
    return f"∀ {{c : ℂ}} {types} → {size('fg', 'k')} ≤ max ({size('f', 'i')}) ({size('g', 'j')})"


def graph_hypotheses(count: int, seed: int = 0) -> tuple[list[str], int]:
    """Two upper bounds on each of `count` sizes, shuffled, and the largest k with `x0 + k` below the last."""
    rng = random.Random(seed)
    hypotheses, lead = [], [0] * count
    for number in reversed(range(count - 1)):
        for _ in range(2):
            above = [rng.randint(number + 1, min(number + _REACH, count - 1)) for _ in range(rng.randint(1, 3))]
            strict = rng.random() < 0.3
            hypotheses.append(f"x{number} {'<' if strict else '≤'} {' ∨ '.join([f'x{other}' for other in above])}")
            lead[number] = max(lead[number], min([lead[other] for other in above]) + strict)
    rng.shuffle(hypotheses)
    return hypotheses, lead[0]


def graph(count: int, *, true: bool = True, seed: int = 0) -> str:
    """The goal is the strongest that follows, or one more than that."""
    hypotheses, lead = graph_hypotheses(count, seed)
    return " → ".join([*hypotheses, f"x0 + {lead + (not true)} ≤ x{count - 1}"])


def loop(length: int, offset: int) -> str:
    """A cycle that gains one each time round, and starts `offset` away from where it ends."""
    steps = [f"y{number} ≤ y{number + 1} ∨ t" for number in range(length)]
    return " → ".join([f"y0 ≤ t + {offset}", *steps, f"y{length} + {offset + 1} ≤ y0 + {offset} ∨ t", "y0 ≤ t"])
