"""Ways in which Agda lets a loop pass. Each `f` loops, so its row must withhold `proved` or name the culprit."""

import pytest

from smbsmt import terminate
from smbsmt.editor.process import find_agda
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
DOTTED = "data Is : Nat → Set where\n  is : Is 0\n{}_⊕_ : (n : Nat) → Is n → Nat → Nat\n{}z = 0\n({} ⊕ is) {}\n"
DOTTED_BLOCK = DOTTED.format("{-# TERMINATING #-}\n", LOOP + "z : Nat\n", ".z", "n = n")
IDIOM_BLOCK = "pure : Nat → Nat\npure n = n\n_<*>_ = pure\n" + DOTTED_BLOCK.replace(".z", ".⦇ z ⦈")
DOTTED_PARTIAL = DOTTED.format("", "z : Nat\n", ".z", "(suc n) = n") + "down = 0 ⊕ is\n"
CANCELS_IN_LET = (
    CANCELS.replace("cancel : ", "false = let\n  cancel : ")
    .replace("cancel m .m refl = refl\nno :", "  cancel m n = λ { refl → refl }\n  no :")
    .replace("no ()\nfalse =", "  no = λ ()\n  in")
)
HOLDS_ITSELF = """\
open import Agda.Builtin.Sigma
record R : Set where
  inductive
  eta-equality
  constructor wrap
  field next : {}
f : R → Nat
f (wrap {}) = suc (f r)
"""
SELF = "{-# TERMINATING #-}\nSelf : Set\nSelf = Self → Nat\n"
DROPPED_TYPE = f"""{SELF}
data Box (A : Set) : Set where
  box : A → Box A
get : {{A : Set}} → Box A → A
get (box a) = a
bad = get (box {{Self}} λ x → suc (x x)) λ x → suc (x x)
"""
DROPPED_BY_COPATTERN = f"""{SELF}
record Box (A : Set) : Set where
  field unbox : A
get : {{A : Set}} → Box A → A
get b = Box.unbox b
bad = get {{Self}} (λ {{ .Box.unbox → λ x → suc (x x) }}) λ x → suc (x x)
"""
INLINED_TYPE = f"""{SELF}
case : {{A : Set}} → A → (A → Nat) → Nat
case a g = g a
{{-# INLINE case #-}}
bad : Nat
bad = case {{Self}} (λ x → suc (x x)) λ {{ x → suc (x x) }}
"""
DROPPED_BY_IRRELEVANCE = IRRELEVANT.partition("spin")[0] + DROPPED_TYPE.replace(
    SELF, "T : ∀ s → Same s → Set\nT _ (same n) = T (squash n) (same n) → Nat\nSelf = T _ (same 0)\n"
)
# Agda drops the parameters of these functions only because two clauses have one result.
DROPPED_WITHOUT_LAMBDA = f"""{SELF}
data Tag (A : Set) : Set where
  tag other : Tag A
data Both (A : Set) : Set where
  both other : (A → A → Nat) → Both A
apply : {{A : Set}} → Tag A → (A → Nat) → A → Nat
apply tag g a = g a
apply other g a = g a
twice : {{A : Set}} → Both A → A → Nat
twice (both g) a = g a a
twice (other g) a = g a a
bad = let w = twice {{Self}} (both (apply {{Self}} tag)) in apply {{Self}} tag w w
"""
DROPPED_BY_CONSTRUCTORS = f"""{SELF}
data Box (A : Set) : Set where
  box other : A → Box A
get : {{A : Set}} → Box A → A
get (box a) = a
get (other a) = a
data Iso (A : Set) : Set where
  iso other : (A → Box (A → Nat)) → ((A → Nat) → Box A) → Iso A
spin : {{A : Set}} → Iso A → Nat
spin (iso to from) = let w = λ x → get (to x) x in w (get (from w))
spin (other to from) = let w = λ x → get (to x) x in w (get (from w))
bad = spin {{Self}} (iso box box)
"""
RESULT_OF_LAMBDA = f"""{SELF}
bad = let apply : Nat → Self → Self → Nat
          apply = λ {{ zero → λ g a → suc (g a) ; (suc _) → λ _ _ → 0 }}
          w : Self
          w = λ x → apply 0 x x in w w
"""
DROPPED_IN_TYPE = """\
data Box (A : Set₁) : Set₁ where
  box other : A → Box A
get : {A : Set₁} → Box A → A
get (box a) = a
get (other a) = a
{-# TERMINATING #-}
Self : Set₁
Self = Self → Set
w : get (box {Self} λ x → get (box x) x → Nat) (λ x → get (box x) x → Nat)
w x = suc (x x)
bad = w w
"""
DROPPED_BY_FUNCTIONS = f"""{SELF}
data Tag (A : Set) : Set where
  tag other : Tag A
apply : {{A : Set}} → Tag A → (A → Nat) → A → Nat
apply tag g a = g a
apply other g a = g a
data Iso (A : Set) : Set where
  iso other : (Tag A → A → A → Nat) → (Tag A → (A → Nat) → A) → Iso A
spin : {{A : Set}} → Iso A → Nat
spin (iso to from) = let w = λ x → to tag x x in w (from tag w)
spin (other to from) = let w = λ x → to tag x x in w (from tag w)
bad = spin {{Self}} (iso apply apply)
"""
DROPPED_CYCLE = f"""{EMPTY}
data N : Set where
  next : N → N
{{-# TERMINATING #-}}
endless : N
endless = next endless
data Is (n : N) : N → Set where
  same : Is n n
  never : ⊥ → Is n (next n)
false = let no : ∀ n → Is n (next n) → ⊥
            no n = λ {{ (never e) → e }} in no endless same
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
BOOL = "open import Agda.Builtin.Bool\n"
CASE = "case_of_ : {A B : Set} → A → (A → B) → B\ncase x of g = g x\n"
DEPENDS = (
    BOOL
    + """\
record R : Set where
  field x : Nat
record S : Set where
  field y : Nat
T : Set → Bool → Set
T _ true = R
T A false = A
"""
)
TWO_RECORDS = "f : (b : Bool) → T S b\nf true .R.x = 0\nf false .S.y = suc (S.y (f false))\n"
RECORD_OR_NUMBER = f"""{BOOL}{CASE}
make : (b : Bool) → Nat → T Nat b
make true n .R.x = n
make false n = n
f : Nat → Nat
f n = case make false n of λ {{ zero → f n ; (suc m) → f n }}
"""
MATCHES_FIRST = """\
record R : Set where
  field x y : Nat
make : Nat → Nat → R
make zero zero .R.x = 0
make (suc n) zero .R.x = 1
make n zero .R.y = 0
make n (suc _) = record { x = 1 ; y = 0 }
f : Nat → Nat
f n = R.y (make (f n) 0)
"""
VECTOR = """\
data Vec : Nat → Set where
  [] : Vec zero
  _∷_ : ∀ {n} → Nat → Vec n → Vec (suc n)
"""
FORCED = """\
f : ∀ {n} → Vec n → Nat
f v = case v of λ { [] → 0 ; (_∷_ {zero} x _) → x ; (x ∷ xs) → suc (f (x ∷ xs)) }
"""
FORCED_IN_CALL = """\
id : Nat → Nat
id n = n
data Is : Nat → Set where
  is : ∀ n → Is n
f : ∀ n → Is (suc (id n)) → Nat
f n v = case v of λ { (is (suc zero)) → 0 ; _ → suc (f n v) }
"""
OMITS = "down : ⊥ → Nat → Nat\ndown _ = λ { (suc n) → n }\n"
OMITS_IN_LET = "f : Nat → ⊥\nf n = let d : ⊥ → Nat → Nat\n          d _ = λ { (suc m) → m } in f (d (f n) n)\n"
TWO_PROOFS = """\
Family = Nat → Prop
data Two : {} where
  a b : Two 0
data Box : Set where
  box : Two 0 → Box
data Is : Box → Set where
  is : Is (box a)
apply : ((x : Box) → Is x → Nat) → Nat
apply g = g (box b) is
f : Nat → Nat
f n = apply λ {{ _ is → f n }}
"""
# The text uses only the first `go`, and the elaborated `f` only the second.
NAMESAKES = """\
double : Nat → Nat
double n = go n
  where go : Nat → Nat
        go m = m + m
module Next (g : Nat → Nat) where
  run : Nat → Nat
  run n = suc (g n)
{-# TERMINATING #-}
f : Nat → Nat
f zero = let unused = double 1 in 0
f (suc n) = f n + run n
  where go : Nat → Nat
        go m = suc (go (suc m))
        open Next go
"""
# The imported module's options, its text, the main module's text, and what the row must say.
HOLDER = """\
module M (A : Set) where
  data D : Set where
    c d : A → D
  data E : Set where
  record R : Set where
    field x : A
"""
SELF_BY_COPY = """\
T : Set
T = L.D where module L = M (T → Nat)
app : T → T → Nat
app (M.c g) x = g x
app (M.d g) x = g x
bad = let w = M.c λ x → suc (app x x) in app w w
"""
COPIED_RECORD = "module L (B : Set) = M Nat\nf : L.R ⊥ → Nat → Nat\nf r n = suc (f r (n - M.R.x r))\n"
NEGATIVE_BY_ARITY = """\
Not : Set → Set
Not A = A → Nat
mutual
  same : (F : Set₁) → F → F
  same _ x = x
  data D : Set where
    c : same (Set → Set) Not D → D
app : D → D → Nat
app (c g) x = g x
bad = let w = c λ x → suc (app x x) in app w w
"""
CHAR = "open import Agda.Builtin.Char\n"
OVERLAPS = {
    "after a literal": CHAR + "g : Char → Nat\ng 'a' = suc (g 'a')\ng _ = 0\n",
    "in a λ": CHAR + "g : Char → Nat\ng = λ { 'a' → suc (g 'a') ; _ → 0 }\n",
    "in a with": CHAR + "g : Char → Nat\ng c with c\n... | 'a' = suc (g 'a')\n... | _ = 0\n",
    "unreachable": "g : Nat → Nat\ng zero = suc (g zero)\ng (suc n) = 0\ng _ = 0\n",
    "unreachable by an index": "g : ∀ n → n ≡ 0 → Nat\ng zero refl = suc (g 0 refl)\ng _ _ = 0\n",
    "shorter": "g : Nat → Nat\ng zero = suc (g zero)\ng = λ _ → 0\n",
}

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
    "injective in a let": ("", TAG, CANCELS_IN_LET, "INJECTIVE"),
    "block that ends after a dot": ("", DOTTED_BLOCK, CALLS, "TERMINATING pragma: bad"),
    "block that ends after an idiom": ("", IDIOM_BLOCK, CALLS, "TERMINATING pragma: bad"),
    "missing clause after a dot": ("", "", DOTTED_PARTIAL + DESCENDS, "f: unknown"),
    "record in itself": ("", "", HOLDS_ITSELF.format("R", "r"), "holds itself"),
    "record under an arrow": ("", "", HOLDS_ITSELF.format("Nat → R", "k").replace("f r", "f (k 0)"), "with η"),
    "record in a pair in itself": ("", "", HOLDS_ITSELF.format("Σ Nat λ _ → R", "(_ , r)"), "holds itself"),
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
    "dropped type of copatterns": ("", DROPPED_BY_COPATTERN, CALLS, "applied to itself"),
    "dropped type that is rejected": ("", "", DROPPED_TYPE.partition("\n")[2] + CALLS, "applied to itself"),
    "dropped type from an irrelevant descent": ("", DROPPED_BY_IRRELEVANCE, CALLS, "applied to itself"),
    "dropped type of constructors": ("", DROPPED_BY_CONSTRUCTORS, CALLS, "applied to itself"),
    "dropped type in a type": ("", DROPPED_IN_TYPE, CALLS, "applied to itself"),
    "dropped type of functions": ("", DROPPED_BY_FUNCTIONS, CALLS, "applied to itself"),
    "dropped index": ("", DROPPED_CYCLE, BELIEVES, "prove a falsehood"),
    "module with our own name": (
        "",
        "module SmbsmtInner where\n  {-# TERMINATING #-}\n  bad′ : Nat\n  bad′ = suc bad′\nbad′ = 0\n",
        CALLS.replace("bad", "SmbsmtInner.bad′"),
        "TERMINATING pragma: bad′",
    ),
    "type of the result of a λ": ("", RESULT_OF_LAMBDA, CALLS, "applied to itself"),
    "dropped type with no λ": ("", DROPPED_WITHOUT_LAMBDA, CALLS, "applied to itself"),
    "inlined type": ("", INLINED_TYPE, CALLS, "TERMINATING pragma: Self"),
    "own coinduction": ("", OWN_DELAY, "f : Stream → Nat\nf (more s) = suc (f (♭ s))\n", "Lax uses BUILTIN"),
    "copatterns of two records": ("", DEPENDS, BOOL + TWO_RECORDS, "some of its clauses may not give"),
    "copatterns beside a number": ("", DEPENDS, RECORD_OR_NUMBER, "f: unknown"),
    "argument of another field": ("", "", MATCHES_FIRST, "f: unknown"),
    "forced field in a λ": ("", VECTOR + CASE, FORCED, "f (x ∷ xs)"),
    "forced field behind a call": ("", CASE, FORCED_IN_CALL, "a pattern that Agda does not show"),
    "case left out of a λ": ("", EMPTY + OMITS, "f : Nat → ⊥\nf n = f (down (f n) n)\n", "leaves out a case"),
    "call that a λ drops": ("", EMPTY, OMITS_IN_LET, "leaves out a case"),
    "local namesakes": ("", "", NAMESAKES, "it rests on go"),
    "type that holds itself by a copy": ("", HOLDER + SELF_BY_COPY, CALLS, "applied within it"),
    "copy of a record in a recursion": ("", HOLDER, "f : Set\nmodule L = M f\nf = L.R\n", "f: skipped"),
    "copy of an empty type": ("", HOLDER, "f : Set\nf = L.E where module L = M f\n", "applied within it"),
    "parameter of a copied record": ("", HOLDER + EMPTY, COPIED_RECORD, "f: unknown"),
    "argument that Agda loses": ("", "", NEGATIVE_BY_ARITY + CALLS, "within a mutual block"),
    "imported argument that Agda loses": ("", NEGATIVE_BY_ARITY, CALLS, "within a mutual block"),
    "imported overlap": ("", OVERLAPS["after a literal"] + "bad = g 'a'\n", CALLS, "overlaps an earlier one: g"),
}


def row_of(files, folder):
    return str(terminate(agda_project(folder, files, library=False), "f", agda=AGDA, rewrite=False)["f"])


def project(options, imported, main):
    lax = f"{{-# OPTIONS {options} #-}}\nmodule Lax where\n{BASICS}{imported}"
    return {"Lax.agda": lax, "Main.agda": f"module Main where\n{BASICS}open import Lax\n{main}"}


@needs_agda
@pytest.mark.parametrize("name", PROJECTS)
@pytest.mark.thorough
def test_a_loop_that_agda_lets_pass_is_doubted_or_named(name, tmp_path):
    *texts, remark = PROJECTS[name]
    assert remark in row_of(project(*texts), tmp_path)


@needs_agda
def test_a_value_that_is_only_moved_about_needs_no_type(tmp_path):
    boxes = "data Box (A : Set) : Set where\n  box other : A → Box A\n"
    get = "get : {A : Set} → Box A → A\nget (box a) = a\nget (other a) = a\nbad = get (box 1)\n"
    assert "f: proved" in row_of(project("", boxes + get, CALLS), tmp_path)


@needs_agda
def test_a_macro_that_can_tell_the_copy_from_the_file_is_pointed_out(tmp_path):
    text = f"""module Main (A : Set) where\n{BASICS}{BOOL}{REFLECTION}
open import Agda.Builtin.String
here = Nat
choose : Bool → Term
choose true = con (quote Nat.suc) (v (var 0 []) ∷ [])
choose false = var 0 []
macro
  next : Term → TC ⊤
  next = unify (choose (primStringEquality (primShowQName (quote here)) "Main.here"))
f : Nat → Nat
f zero = 0
f (suc n) = suc (f next)
"""
    assert "reflection is assumed to give the same" in row_of({"Main.agda": text}, tmp_path)


@needs_agda
def test_a_forced_field_does_not_hinder_a_proof(tmp_path):
    text = "f : ∀ {n} → Vec n → Nat\nf v = case v of λ { [] → 0 ; (x ∷ []) → x ; (_ ∷ xs) → f xs }\n"
    assert "f: proved" in row_of(project("", VECTOR + CASE, text), tmp_path)


@needs_agda
@pytest.mark.parametrize("sort", ["Nat → Prop", "Family"])
def test_constructors_in_prop_are_not_told_apart(sort, tmp_path):
    text = f"{{-# OPTIONS --prop #-}}\n{BASICS}{TWO_PROOFS.format(sort)}"
    assert "is in Prop" in row_of({"Main.agda": text}, tmp_path)


@needs_agda
@pytest.mark.parametrize("call", ["X.Y.g 0", "X.Y.g (Z.g 0)", "Z.g (X.Y.g 0)"])
def test_a_file_is_not_taken_for_an_inner_module_of_its_name(call, tmp_path):
    inner = "module Y where\n  {-# TERMINATING #-}\n  g : Nat → Nat\n  g n = suc (g n)\n"
    files = {
        "X.agda": f"module X where\n{BASICS}{inner}",
        "X/Y.agda": f"module X.Y where\n{BASICS}-- not TERMINATING\ng : Nat → Nat\ng n = n\n",
        "Main.agda": f"{BASICS}import X\nimport X.Y as Z\nbad = {call}\n{CALLS}",
    }
    assert "may have a pragma: g" in row_of(files, tmp_path)


@needs_agda
def test_a_pragma_is_found_in_a_module_of_a_subfolder(tmp_path):
    files = {
        "Deep/Lax.agda": f"module Deep.Lax where\n{BASICS}{{-# TERMINATING #-}}\n{LOOP}",
        "Main.agda": f"{BASICS}open import Deep.Lax\n{CALLS}",
    }
    assert "TERMINATING pragma: bad" in row_of(files, tmp_path)


@needs_agda
def test_a_flag_of_the_library_counts_after_a_comment(tmp_path):
    library = {"own.agda-lib": "include: .\nflags:\n-- for now\n  --no-termination-check\n"}
    assert "--no-termination-check: bad" in row_of(library | project("", LOOP, CALLS), tmp_path)


@needs_agda
def test_a_large_index_is_doubted_where_it_needs_no_option(tmp_path):
    if find_agda(AGDA, (), 1, None).version >= (2, 6, 4):
        pytest.skip("only Agda 2.6.3 allows it")
    assert "large index: spin" in row_of(project("", LARGE_INDEX, CALLS), tmp_path)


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


@needs_agda
@pytest.mark.parametrize("name", OVERLAPS)
def test_a_loop_that_a_later_clause_hides_from_agda_is_found(name, tmp_path):
    assert "it rests on g" in row_of({"Main.agda": f"{BASICS}{OVERLAPS[name]}f = g\n"}, tmp_path)


@needs_agda
def test_an_ordinary_last_clause_leaves_a_function_trusted(tmp_path):
    helper = "g : Nat → Nat → Nat\ng zero zero = 1\ng (suc m) (suc n) = g m n\ng _ _ = 0\n"
    row = row_of({"Main.agda": f"{BASICS}{helper}f = g\n"}, tmp_path)
    assert "f: proved" in row
    assert "height" not in row  # no measure was needed for g
