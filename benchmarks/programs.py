"""Times termination checking, on the command line and from start to finish: `python benchmarks/programs.py`."""

from __future__ import annotations

import json
import platform
import subprocess
import sys
from pathlib import Path
from random import Random
from statistics import median
from time import perf_counter

ROOT = Path(__file__).parent.parent
RUNS = 5

PRELUDE = """\
data Ty : Set where
  base wrong : Ty
  pair  : Ty → Ty → Ty
  sigma : (A : Ty) → (El (code A) → Ty) → Ty

postulate
  code   : Ty → ℂ
  coerce : (A B : Ty) → El (code A) → El (code B)

size : Ty → SMBTree
size base        = 1
size wrong       = Z
size (pair A B)  = ↑ (max (size A) (size B))
size (sigma A B) = ↑ (max (size A) (Lim (code A) (λ x → size (B x))))
"""


def mutual_group(functions: int = 20, calls: int = 200, *, measures: bool = True, seed: int = 0) -> str:
    """One recursive group that needs a maximum, ranks and `ensures`, with calls under λ and inside calls.

    It has exactly `calls` calls, if that is at least six for each function.
    """
    random = Random(seed)

    def call(first: str, second: str) -> str:
        return f"(f{random.randrange(functions)} {' '.join(random.sample([first, second], 2))})"

    lines = [PRELUDE]
    for number in range(functions):
        name, own = f"f{number}", calls // functions + (number < calls % functions)
        nested = call(*random.sample("ABCD", 2))
        for _ in range(own - 6):
            nested = call(nested, random.choice("ABCD"))
        under = call("(B (coerce E A x))", "(D (coerce E C x))")
        # Each falls back on the one before it with the same arguments, and the first closes the ring.
        lines += [
            f"{name} : Ty → Ty → Ty",
            f"{name} (pair A B) (pair C D) = pair {nested} (f{(number + 1) % functions} B D)",
            f"{name} (sigma A B) (sigma C D) = (λ E → sigma E (λ x → {under})) {call('A', 'C')}",
            f"{name} (pair A B) t = {call('A', 'B')}",
            f"{name} s t = f{number - 1} t s" if number else f"{name} s (pair A B) = {call('A', 'B')}\n{name} s t = s",
            f"ensures size ({name} s t) ≤ max (size s) (size t)",
        ]
        if measures:
            lines.append(f"measure {name} s t = max (size s) (size t) , {number}")
    return "\n".join(lines) + "\n"


def run(label: str, text: str) -> None:
    times = []
    for _ in range(RUNS):
        start = perf_counter()
        command = [sys.executable, "-m", "smbsmt", "check", "--json", "-"]
        done = subprocess.run(command, input=text, capture_output=True, encoding="utf-8", check=False)
        times.append(perf_counter() - start)
    rows = [json.loads(line) for line in done.stdout.splitlines()]
    obligations = [obligation for row in rows for obligation in row["obligations"]]
    proved = sum(row["verdict"] == "proved" for row in rows)
    certified = sum(obligation["certified"] for obligation in obligations)
    print(f"| {label} | {proved} of {len(rows)} | {certified} of {len(obligations)} | {median(times):.2f} |")


def main() -> None:
    print(f"Python {platform.python_version()} on {platform.machine()}, median of {RUNS} runs\n")
    print("| Program | Functions proved | Obligations certified | Seconds |\n|---|---|---|---|")
    for path in ("tests/cases/termination.smb", "examples/unifier.smb", "examples/sessions.smb"):
        run(f"`{path}`", (ROOT / path).read_text(encoding="utf-8"))
    run("20 functions, 200 calls, measures given", mutual_group())
    run("20 functions, 200 calls, measures found", mutual_group(measures=False))


if __name__ == "__main__":
    main()
