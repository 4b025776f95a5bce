"""One lemma of the paper proved, and two false neighbours refuted."""

import sys

from smbsmt import prove

STATEMENTS = (
    "max-strictMono : a < a' → b < b' → max a b < max a' b'",
    "oneSided : a < a' → max a b < max a' b",
    "sucLim : El c → ↑ (Lim c f) ≤ Lim c (λ x → ↑ (f x))",
)

if __name__ == "__main__":
    for text in STATEMENTS:
        result = prove(text)
        lines = [text, str(result), *([str(result.explain())] if result else []), "\n"]
        sys.stdout.buffer.write("\n".join(lines).encode())
