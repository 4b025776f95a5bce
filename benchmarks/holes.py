"""Times `smbsmt fill` on files with 200 holes, against Agda checking the filled file."""

from __future__ import annotations

import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import NamedTuple

from smbsmt.editor.process import find_agda
from smbsmt.export.library import write_library

HOLES = 200
RUNS = 3

TYPES = """\
module Types where

open import Agda.Builtin.Nat using (Nat)
open import SMB Set (λ A → A)

data Ty : Set where
  top : Ty
  _⇒_ : Ty → Ty → Ty
  all : (Nat → Ty) → Ty

size : Ty → SMBTree
size top     = Z
size (A ⇒ B) = ↑ (max (size A) (size B))
size (all F) = ↑ (Lim Nat λ n → size (F n))
"""
HEADER = """\
module Holes where

open import Agda.Builtin.Nat using (suc)
open import Agda.Builtin.Sigma
open import SMB Set (λ A → A)
open import Types
"""
# Each is repeated, with a number for #, until the file has enough holes.
PIECES = {
    "recursive calls and bounds": """
meet# : ∀ s t → Acc (max (size s) (size t)) → Σ Ty λ r → size r ≤ max (size s) (size t)
meet# top t _ = t , ?
meet# (A ⇒ B) (C ⇒ D) (acc rec) =
  let (r , r≤) = meet# C A (rec _ ?)
      (s , s≤) = meet# r B (rec _ ?)
      (t , t≤) = meet# B D (rec _ ?)
  in s ⇒ t , ?
meet# (all F) (all G) (acc rec) =
  let call n = meet# (G (suc n)) (F n) (rec _ ?)
  in all (λ n → fst (call n)) , ?
meet# _ _ _ = top , ?
""",
    "one-line lemmas": """
domain# : ∀ {A B} → size A < size (A ⇒ B)
domain# = ?
member# : ∀ F n → size (F n) < size (all F)
member# F n = ?
swap# : ∀ {a b c d} → a < b → c < d → max c a < max b d
swap# p q = ?
hidden# : ∀ {a b} {lt : a < b} → a ≤ max b a
hidden# = ?
""",
}


class Timing(NamedTuple):
    """Median seconds. Both commands find the imported modules checked already."""

    kind: str
    filling: float
    checking: float

    @property
    def allowed(self) -> float:
        return 4 * self.checking + 1


def _timed(command: list[str], folder: Path) -> float:
    start = perf_counter()
    subprocess.run(command, cwd=folder, capture_output=True, check=True)  # so every hole was proved, and accepted
    return perf_counter() - start


def time_filling(kind: str, runs: int = RUNS) -> Timing:
    agda, piece = find_agda().program, PIECES[kind]
    text = HEADER + "".join([piece.replace("#", str(number)) for number in range(HOLES // piece.count("?"))])
    filling, checking = [], []
    with tempfile.TemporaryDirectory() as name:
        folder = write_library(name).parent
        (folder / "Types.agda").write_text(TYPES, encoding="utf-8")
        _timed([agda, "Types.agda"], folder)
        for _ in range(runs):
            (folder / "Holes.agda").write_text(text, encoding="utf-8")
            filling.append(_timed([sys.executable, "-m", "smbsmt", "fill", "--write", "Holes.agda"], folder))
            checking.append(_timed([agda, "Holes.agda"], folder))
            next(folder.rglob("Holes.agdai")).unlink()
    return Timing(kind, median(filling), median(checking))
