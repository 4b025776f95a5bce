"""Whatever Agda's own checker accepts among random definitions must be proved."""

from random import Random

import pytest

from smbsmt import terminate
from tests.agda_tools import AGDA, agda_project, needs_agda

HEADER = """\
module Main where
open import Agda.Builtin.Nat

data Tree : Set where
  leaf : Tree
  node : Tree → Tree → Tree
  fan  : (Nat → Tree) → Tree
"""


def pattern(random, depth):
    """Its text, and terms that are no larger."""
    kind = random.choice(["variable", "node", "node", "node", "fan"]) if depth else "variable"
    name = f"v{random.getrandbits(40)}"
    if kind == "node":
        (left, lefts), (right, rights) = [pattern(random, random.randrange(depth)) for _ in "lr"]
        text = f"(node {left} {right})"
        below = [text, *lefts, *rights, *[f"(node {random.choice(lefts)} {random.choice(rights)})"] * 2]
    else:
        text = name if kind == "variable" else f"(fan {name})"
        below = [text] if kind == "variable" else [text, f"({name} 1)", f"({name} 2)"]
    return text, below


def group(random, number):
    names = [f"f{number}-{count}" for count in range(random.choice([1, 1, 2]))]
    arity = random.randint(1, 4)
    lines = [f"{name} : {'Tree → ' * arity}Nat" for name in names]
    for name in names:
        patterns = [pattern(random, random.randint(0, 2)) for _ in range(arity)]
        calls = []
        for _ in range(random.randint(1, 3)):
            order = random.sample(patterns, arity) if random.random() < 0.6 else patterns
            calls.append(" ".join([random.choice(names), *[random.choice(below) for _, below in order]]))
        lines.append(f"{name} {' '.join(text for text, _ in patterns)} = {' + '.join(calls)}")
        lines += [f"{name} {'_ ' * arity}= 0"] * any("(" in text for text, _ in patterns)
    return lines


@needs_agda
@pytest.mark.thorough
@pytest.mark.parametrize("seed", range(2))
def test_what_agda_accepts_is_proved(seed, tmp_path):
    random = Random(seed)
    text = "\n".join([HEADER, *[line for number in range(80) for line in group(random, number)]])
    path = agda_project(tmp_path, {"Main.agda": text}, library=False)
    rejected = {row.name.split("-")[0] for row in terminate(path, agda=AGDA, rewrite=False, timeout=1e-6)}
    report = terminate(path, all=True, agda=AGDA, rewrite=False, timeout=60)
    accepted = [row for row in report if row.name.split("-")[0] not in rejected]
    assert len(accepted) > 30
    assert not [str(row) for row in accepted if not row.certified]
