"""Ways in which Agda lets a loop pass. Each `f` loops, so its row must withhold `proved` or name the culprit."""

import pytest

from smbsmt import terminate
from smbsmt.editor.reflection.switches import read_module
from tests.agda_tools import AGDA, agda_project, needs_agda

BASICS = "open import Agda.Builtin.Nat\nopen import Agda.Builtin.Equality\n"
DESCENDS = "f : Nat → Nat\nf n = suc (f (down n))\n"
CALLS = "f : Nat → Nat\nf zero = suc bad\nf (suc n) = f (n - 0)\n"
EMPTY = "data ⊥ : Set where\n"
BELIEVES = "less : Nat → ⊥ → Nat\nless zero ()\nless (suc n) _ = n\nf : Nat → Nat\nf n = suc (f (less n false))\n"
LOOP = "bad : Nat\nbad = suc bad\n"

REFLECTION = """\
open import Agda.Builtin.List
open import Agda.Builtin.Reflection renaming (bindTC to _>>=_)
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit
pattern v x = arg (arg-info visible (modality relevant quantity-ω)) x
"""
PARTIAL_BY_MACRO = f"""{REFLECTION}
{{-# NON_COVERING #-}}
unquoteDecl down = declareDef (v down) (quoteTerm (Nat → Nat)) >>= λ _ → defineFun down
  (clause (("n" , v (quoteTerm Nat)) ∷ []) (v (con (quote Nat.suc) (v (var 0) ∷ [])) ∷ []) (var 0 []) ∷ [])
"""
# Agda does not check what a macro defines in the arguments of a module.
LOOP_BY_MACRO = f"""{REFLECTION}
macro
  loop : Term → TC ⊤
  loop hole = freshName "up" >>= λ up → declareDef (v up) (quoteTerm Nat) >>= λ _ →
    defineFun up (clause [] [] (con (quote Nat.suc) (v (def up []) ∷ [])) ∷ []) >>= λ _ → unify hole (def up [])
up : Nat → Nat
up zero = 0
up (suc n) = up n
module M (n : Nat) where
  bad = n
open M loop public
"""
STRAY_PRAGMA = f"""{REFLECTION}
mutual
  bad : Nat
  bad = suc bad
  {{-# TERMINATING #-}}
  unquoteDecl = returnTC tt
"""
LONG_BLOCK = f"""{REFLECTION}
{{-# TERMINATING #-}}
other : Nat
{LOOP}
unquoteDef other = defineFun other (clause [] [] (lit (nat 0)) ∷ [])
"""
INLINED_LAMBDA = "down : Nat → Nat\ndown = λ { (suc n) → n }\n{-# INLINE down #-}\n"
INLINED_WITH = "down : Nat → Nat\ndown n with n\n... | suc m = m\n{-# INLINE down #-}\n"
NOT_ABSURD = EMPTY + "no : ∀ m → m + 0 ≡ m → ⊥\nno m ()\nfalse = no 0 refl\n"
TAG = "tag : Nat → Nat\ntag zero = 0\ntag (suc n) = tag n\n"
CANCELS = f"""\
{{-# INJECTIVE tag #-}}
{EMPTY}
cancel : ∀ m n → tag m ≡ tag n → m ≡ n
cancel m .m refl = refl
no : 0 ≡ 1 → ⊥
no ()
false = no (cancel 0 1 refl)
{BELIEVES}"""
RENAMED = "import Lax\nopen Lax renaming (tag to other)\n" + CANCELS.replace("tag", "other")
RUSSELL = """\
data V : Set₁ where
  set : (A : Set) → (A → V) → V
all = set (lower V) λ v → v
pick : ∀ {A g} → set A g ≡ all → A
pick refl = all
same : ∀ {A g} (e : set A g ≡ all) → g (pick e) ≡ all
same refl = refl
f : (v : V) → v ≡ all → Nat
f (set A g) e = suc (f (g (pick e)) (same e))
"""
LARGE_INDEX = """\
data Large : ((A : Set) → A → A) → Set where
  large : (g : (A : Set) → A → A) → Large g
some = large λ _ a → a
spin : ∀ {g} → Large g → Nat
spin (large g) = suc (spin (g _ some))
bad = spin some
"""
IRRELEVANT = """\
record Squash : Set where
  constructor squash
  field .value : Nat
data Same : Squash → Set where
  same : ∀ n → Same (squash (suc n))
spin : ∀ s → Same s → Nat
{}
bad = spin _ (same 0)
"""
SPINS = IRRELEVANT.format("spin _ (same n) = suc (spin (squash n) (same n))")
SPINS_IN_LAMBDA = IRRELEVANT.format("spin = λ { _ (same n) → suc (spin (squash n) (same n)) }")
SELF = "{-# TERMINATING #-}\nSelf : Set\nSelf = Self → Nat\n"
DROPPED_TYPE = f"""{SELF}
data Box (A : Set) : Set where
  box : A → Box A
get : {{A : Set}} → Box A → A
get (box a) = a
bad = get (box {{Self}} λ x → suc (x x)) λ x → suc (x x)
"""
INLINED_TYPE = f"""{SELF}
case : {{A : Set}} → A → (A → Nat) → Nat
case a g = g a
{{-# INLINE case #-}}
bad : Nat
bad = case {{Self}} (λ x → suc (x x)) λ {{ x → suc (x x) }}
"""
OWN_DELAY = """\
postulate
  ∞  : ∀ {a} (A : Set a) → Set a
  ♯_ : ∀ {a} {A : Set a} → A → ∞ A
  ♭  : ∀ {a} {A : Set a} → ∞ A → A
{-# BUILTIN INFINITY ∞ #-}
{-# BUILTIN SHARP ♯_ #-}
{-# BUILTIN FLAT ♭ #-}
data Stream : Set where
  more : ∞ Stream → Stream
"""
# The imported module's options, its text, the main module's text, and what the row must say.
PROJECTS = {
    "inlined λ": ("", "{-# NON_COVERING #-}\n" + INLINED_LAMBDA, DESCENDS, "f: unknown"),
    "inlined λ by option": ("--allow-incomplete-matches", INLINED_LAMBDA, DESCENDS, "f: unknown"),
    "inlined with": ("", "{-# NON_COVERING #-}\n" + INLINED_WITH, DESCENDS, "f: unknown"),
    "inlined with in the file": ("", "", INLINED_WITH + DESCENDS, "f: unknown"),
    "partial by macro": ("", PARTIAL_BY_MACRO, DESCENDS, "f: unknown"),
    "loop by macro": ("", LOOP_BY_MACRO, CALLS, "a macro may have defined it: up"),
    "old pragma": ("", "{-# NO_TERMINATION_CHECK #-}\n" + LOOP, CALLS, "TERMINATING pragma: bad"),
    "stray pragma": ("", STRAY_PRAGMA, CALLS, "TERMINATING pragma: bad"),
    "block that a macro ends": ("", LONG_BLOCK, CALLS, "TERMINATING pragma: bad"),
    "absurd": ("--allow-unsolved-metas", NOT_ABSURD, BELIEVES, "absurd pattern"),
    "absurd in the file": ("", "", NOT_ABSURD + BELIEVES, "absurd pattern"),
    "injective elsewhere": ("", TAG, CANCELS, "INJECTIVE"),
    "injective renamed": ("", TAG, RENAMED, "INJECTIVE"),
    "lowered universe": (
        "--type-in-type",
        "lower : Set₁ → Set\nlower A = A\n{-# INLINE lower #-}\n",
        RUSSELL,
        "itself",
    ),
    "large index": ("--large-indices", LARGE_INDEX, CALLS, "may contain itself"),
    "irrelevant descent": ("", SPINS, CALLS, "irrelevant argument: spin"),
    "irrelevant descent in the file": ("", "", SPINS_IN_LAMBDA + CALLS, "it rests on spin"),
    "dropped type": ("", DROPPED_TYPE, CALLS, "applied to itself"),
    "inlined type": ("", INLINED_TYPE, CALLS, "TERMINATING pragma: Self"),
    "own coinduction": ("", OWN_DELAY, "f : Stream → Nat\nf (more s) = suc (f (♭ s))\n", "Lax uses BUILTIN"),
}


def row_of(files, folder):
    return str(terminate(agda_project(folder, files, library=False), "f", agda=AGDA, rewrite=False)["f"])


def project(options, imported, main):
    lax = f"{{-# OPTIONS {options} #-}}\nmodule Lax where\n{BASICS}{imported}"
    return {"Lax.agda": lax, "Main.agda": f"module Main where\n{BASICS}open import Lax\n{main}"}


@needs_agda
@pytest.mark.parametrize("name", PROJECTS)
def test_a_loop_that_agda_lets_pass_is_doubted_or_named(name, tmp_path):
    *texts, remark = PROJECTS[name]
    assert remark in row_of(project(*texts), tmp_path)


@needs_agda
def test_a_flag_of_the_library_counts_after_a_comment(tmp_path):
    library = {"own.agda-lib": "include: .\nflags:\n-- for now\n  --no-termination-check\n"}
    assert "--no-termination-check: bad" in row_of(library | project("", LOOP, CALLS), tmp_path)


@needs_agda
def test_a_postulate_is_named_whatever_its_module_is_called(tmp_path):
    files = {
        "Agda/Builtin/Own.agda": f"module Agda.Builtin.Own where\n{EMPTY}postulate false : ⊥\n",
        "Main.agda": f"{BASICS}open import Agda.Builtin.Own\n{BELIEVES}",
    }
    assert "postulate: false" in row_of(files, tmp_path)


@needs_agda
def test_overloaded_numerals_of_its_own_naturals_are_not_taken_as_written(tmp_path):
    naturals = "data N : Set where\n  z : N\n  s : N → N\n{-# BUILTIN NATURAL N #-}\n"
    rest = "next : N → N\nnext = s\n{-# BUILTIN FROMNAT next #-}\nf : N → N\nf z = z\nf (s n) = s (f 0)\n"
    assert "overloads their numerals" in row_of({"Main.agda": naturals + rest}, tmp_path)


@pytest.mark.parametrize(
    ("text", "unknown"),
    [
        ("{-# OPTIONS --safe --warn=noUserWarning -WnoUserWarning --no-cumulativity --type-in #-}", []),
        ("{-# OPTIONS --cumul --irrelevant-projections #-}", ["--cumul", "--irrelevant-projections"]),
        ("{-# OPTIONS --no-load-primitives --of-the-future=1 #-}", ["--no-load-primitives", "--of-the-future"]),
        ("-- {-# OPTIONS --cumulativity #-}\n{-# FOREIGN GHC {-# LANGUAGE GADTs #-} #-}", []),
        ("{-# BUILTIN LIST List #-}\n{-# BUILTIN SIZE Size #-}\n{-# NOVEL f #-}", ["BUILTIN SIZE", "NOVEL"]),
    ],
)
def test_what_is_on_no_list_is_unknown(text, unknown, tmp_path):
    assert read_module(tmp_path / "Main.agda", text, ()).unknown == unknown
