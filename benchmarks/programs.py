"""Times termination checking of `.smb` programs, on the command line and from start to finish."""

from __future__ import annotations

import json
import tempfile
from pathlib import Path
from random import Random

from benchmarks.page import ROOT, seconds, table
from benchmarks.timing import SMBSMT, Command, in_turns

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


def _row(label: str, text: str) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "program.smb")
        path.write_text(text, encoding="utf-8")
        command = Command(*SMBSMT, "check", "--json", path, statuses=(0, 1, 3))
        (time,) = in_turns([command], 5)
    rows = [json.loads(line) for line in command.output.splitlines()]
    obligations = [obligation for row in rows for obligation in row["obligations"]]
    proved = sum(row["verdict"] == "proved" for row in rows)
    certified = sum(obligation["certified"] for obligation in obligations)
    return [label, f"{proved} of {len(rows)}", f"{certified} of {len(obligations)}", seconds(time)]


def measure() -> str:
    paths = ("tests/cases/termination.smb", "examples/unifier.smb", "examples/sessions.smb")
    texts = {f"`{path}`": (ROOT / path).read_text(encoding="utf-8") for path in paths}
    texts["20 functions, 200 calls, measures given"] = mutual_group()
    texts["20 functions, 200 calls, measures found"] = mutual_group(measures=False)
    return table(["Program", "Functions proved", "Obligations certified", "Time"], map(_row, texts, texts.values()))
