"""What is read from Agda, before any analysis: the listing, the positions of calls, and what may be trusted."""

import pytest

from smbsmt.editor.driver import workspace
from smbsmt.editor.edits import AgdaFile
from smbsmt.editor.process import find_agda
from smbsmt.editor.reflection.lowering import Lowering
from smbsmt.editor.reflection.reading import reflect
from smbsmt.editor.reflection.trust import Trust
from smbsmt.programs import expr as e
from tests.agda_tools import AGDA, agda_project, needs_agda

pytestmark = needs_agda

LITERATE = """\
Prose is no code: f : Nat, {-# TERMINATING #-}, and 𝔸 is one character.

```agda
module Main where
open import Agda.Builtin.Nat
open import Agda.Builtin.String

{- f (suc n) = f n -}
f : String → Nat → Nat
f s zero = zero   -- f s zero
f s (suc n) with f "f (--" n
... | zero = go n where
  go : Nat → Nat
  go m = f s (m + f s n)
... | suc k = let a = f s k
                  b = f s (suc k)
              in b + a + a
```

More prose.

```agda
infixl 6 _⊕_
{-# TERMINATING #-}
_⊕_ : Nat → Nat → Nat
zero ⊕ n = go n where
  unused go : Nat → Nat
  unused _ = 0
  go k = k
suc m ⊕ n = (m ⊕ 0) ⊕ (1 ⊕ go 2) where
  go : Nat → Nat
  go k = suc k
```
"""


def read(folder, files):
    file = AgdaFile.read(agda_project(folder, files, library=False))
    with workspace(find_agda(AGDA), file) as place:
        found = reflect(place, lambda listing: listing.functions)
    assert found.failure is None
    return found, Lowering(found, Trust(found)).program


@pytest.fixture(scope="module")
def literate(tmp_path_factory):
    """As Windows saves it."""
    return read(tmp_path_factory.mktemp("literate"), {"Main.lagda.md": "\ufeff" + LITERATE.replace("\n", "\r\n")})


def test_functions_are_listed_with_their_clauses_and_standing(literate):
    listed = [
        (one.name, one.token.line, one.token.column, len(one.clauses), one.rejected, one.has_pragma("TERMINATING"))
        for one in literate[0].listing.functions
    ]
    assert listed == [
        ("f", 9, 1, 4, True, False),
        ("go", 13, 3, 1, False, False),
        ("_⊕_", 25, 1, 2, False, True),
        ("unused", 27, 3, 1, False, True),
        ("go", 27, 10, 1, False, True),
        ("go", 31, 3, 1, False, True),
    ]


def test_tokens_are_offsets_into_the_file_as_it_was_saved(literate):
    listing = literate[0].listing
    assert all(listing.file.text[token.start : token.end] == token.text for token in listing.tokens)
    assert [token.text for token in listing.functions[0].clauses[1].middle] == ["with", "f", '"f (--"', "n"]


def test_local_functions_of_one_name_are_told_apart(literate):
    found, _ = literate
    bodies = {one.token.line: other.terms[0].kind for one, other in found.reflected.items() if one.name == "go"}
    assert bodies == {13: "def", 27: "var", 31: "con"}


def test_each_call_is_placed_where_it_is_written(literate):
    _, program = literate
    placed = {
        (*program.locate(call.at)[1:3], len(list(e.subexpressions(*call.parts))))
        for clauses in program.clauses.values()
        for clause in clauses
        for call in e.subexpressions(clause.body)
        if call.kind == "call" and call.head.name in ("f", "_⊕_")
    }
    # The last number is the size of the arguments, which tells the calls apart.
    of_f = {(11, 18, 2), (14, 10, 6), (14, 19, 2), (15, 23, 2), (16, 23, 3)}
    assert placed == of_f | {(30, 16, 2), (30, 21, 12), (30, 26, 8)}


def test_a_file_may_bind_its_own_naturals(tmp_path):
    text = """\
data ℕ : Set where
  next : ℕ → ℕ
  none : ℕ
{-# BUILTIN NATURAL ℕ #-}
infixl 6 _+_
_+_ : ℕ → ℕ → ℕ
0 + n = n
next m + n = next (m + n)
{-# BUILTIN NATPLUS _+_ #-}
two : ℕ
two = 2
"""
    _, program = read(tmp_path, {"Main.agda": text})
    (two,) = [clauses[0].body for symbol, clauses in program.clauses.items() if symbol.name == "two"]
    assert [part.head.name for part in e.subexpressions(two)] == ["next", "next", "none"]
