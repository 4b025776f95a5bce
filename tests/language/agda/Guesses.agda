-- Types that Agda completes from elsewhere, and other ways to misread one. Each name ends in the verdict it must get.
{-# OPTIONS --erasure -WnoPatternShadowsConstructor #-}
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat using (Nat)
open import Agda.Builtin.Sigma
open import Agda.Primitive using (Level; lzero)

module Guesses (ℂ : Set) (El : ℂ → Set) where

open import SMB ℂ El
open Forms using (⊥; ¬_; _×_; Σ-syntax; ω; fromℕ)

data Used {c : ℂ} (k : El c) : Set where

module SolvedByTheProof (c : ℂ) (k : El c) where
  code-skipped : ∀ a → a ≤ Lim _ λ _ → a
  code-skipped a = ≤-limUpperBound {f = λ _ → a} k
  premise-skipped : ∀ h → ↑ Z ≤ Z
  premise-skipped h = h
  domain-skipped : ∀ f x → f x < Z
  domain-skipped f x = absurd x f where
    absurd : (x : ⊥) (f : ⊥ → SMBTree) → f x < Z
    absurd ()

module _ (c : ℂ) where
  range-skipped : ¬ (∀ x → Z < Z)
  range-skipped h = {! !} where
    use = λ (k : El c) → h k

module _ (g : {{c : ℂ}} → SMBTree) where
  instance-skipped : ∀ {{c : ℂ}} → g ≤ g
  instance-skipped = ≤-refl

shared-skipped : ∀ c (f g : El _ → SMBTree) k → f k ≤ Lim c f → Z < Lim _ λ x → ↑ (g x)
shared-skipped c f g k _ = ≤-sucMono ≤-Z ≤⨟ ≤-limUpperBound {f = λ x → ↑ (g x)} k

module _ (d : ℂ) (k : El _) (g : Used {d} k → Nat) where
  captured-unknown : ∀ c a → a ≤ Lim c λ _ → a
  captured-unknown = {! !}
  lost-unknown : ∀ a → a ≤ Lim d λ _ → a
  lost-unknown a = ≤-limUpperBound {f = λ _ → a} k

module _ (d : ℂ) (h : ↑ Z ≤ Lim _ λ _ → ↑ Z) (p : h ≡ h → (g : ↑ Z ≤ Lim d λ _ → ↑ Z) → g ≡ h) where
  every-code-unknown : ∀ e → Z < Lim e λ _ → ↑ Z
  every-code-unknown = {! !}

module _ (d : ℂ) {k} (g : Used {d} k → Nat) where
  untyped-unknown : ∀ a → a ≤ Lim d λ _ → a
  untyped-unknown a = ≤-limUpperBound {f = λ _ → a} k

module Generalised (d : ℂ) where
  variable
    k : El d
  Trivial : El d → Set
  Trivial _ = Z ≤ Z
  module _ (g : Used k → Nat) where
    parameter-unknown : ∀ a → a ≤ Lim d λ _ → a
    parameter-unknown a = ≤-limUpperBound {f = λ _ → a} (index g) where
      index : ∀ {j : El d} → (Used j → Nat) → El d
      index {j} _ = j
  module _ (g : (Used k → Nat) → (k : Nat) → Nat) where
    bound-elsewhere-unknown : ∀ a → a ≤ Lim d λ _ → a
    bound-elsewhere-unknown = {! !}
  module _ (h : ∀ k → Trivial k) where
    only-bound-refuted : ∀ a → a ≤ Lim d λ _ → a
    only-bound-refuted = {! !}
  module _ (h : Trivial k) where
    dropped-unknown : ∀ a → a ≤ Lim d λ _ → a
    dropped-unknown = {! !}

module _ (x : SMBTree) where
  join = max
extra-argument-skipped : ∀ x a b → x ≤ join x a b
extra-argument-skipped = {! !}

any-type-skipped : ∀ (A : Set) (f : A → SMBTree) → Σ[ t ∈ SMBTree ] (∀ x → f x ≤ t)
any-type-skipped = {! !}
no-bound-skipped : ∀ (A : Set) (f : A → SMBTree) → ¬ (∀ t → Σ[ x ∈ A ] (t < f x))
no-bound-skipped = {! !}

module _ (default : (c : ℂ) → El c) where
  local : (⊥ → SMBTree) → SMBTree
  local f = Z where
    any-domain-skipped : ∀ t → (∀ x → f x < t) → Z < t
    any-domain-skipped = {! !}

local2 : (SMBTree → SMBTree) → SMBTree
local2 f = Z where
  any-bound-skipped : Σ[ t ∈ SMBTree ] (∀ x → f x ≤ t)
  any-bound-skipped = {! !}

module _ (c : ℂ) (p q : El c → El c) (k j : El c) (h : p k ≡ q k → p ≡ q) where
  not-extensionality-unknown : ∀ (f : El c → SMBTree) → p k ≡ q k → f (p j) ≤ f (q j)
  not-extensionality-unknown f e = Forms.subst (λ r → f (p j) ≤ f (r j)) (h e) ≤-refl

first : SMBTree × SMBTree → SMBTree
first (ω , _) = Z where
  shadowed-skipped : Z < ω
  shadowed-skipped = {! !}

bump : SMBTree → SMBTree → SMBTree
(bump Z) b = Z
bump a b = ↑ a
bracketed-skipped : ∀ a → Z < bump a a
bracketed-skipped = {! !}

module Anonymous (c : ℂ) where
  index : {{El c}} → El c
  index {{k}} = k
  _ : Z ≤ Z
  _ = ≤-Z
  _ : {{El c}} → Z ≤ Z
  _ = ≤-Z where
    anonymous-unknown : ∀ a → a ≤ Lim c λ _ → a
    anonymous-unknown a = ≤-limUpperBound {f = λ _ → a} index

module Mixfix where
  _⊕_ : SMBTree → SMBTree → SMBTree
  a ⊕ b = max a b
  _≼_ : SMBTree → SMBTree → Set
  a ≼ b = a ≤ b
  module Longer where
    _≼_⊕_ : SMBTree → SMBTree → SMBTree → Set
    a ≼ b ⊕ c = Z < Z
  open Longer
  ternary-skipped : ∀ a b → a ≼ a ⊕ b
  ternary-skipped = {! !}

unimported : Nat → SMBTree
unimported zero = Z where
  variable-zero-unknown : fromℕ zero ≤ Z
  variable-zero-unknown = {! !}

module Unused (d : ℂ) where
  module _ k where
    index : El d
    index = k
    body-typed-unknown : ∀ a → a ≤ Lim d λ _ → a
    body-typed-unknown a = ≤-limUpperBound {f = λ _ → a} k

module _ (t t1 t11 : SMBTree) where
  renamed-refuted : ∀ t t11 → t ≤ t11
  renamed-refuted = {! !}

data Mode : Set where
hidden : ∀ {m : Mode} (a : SMBTree) → a ≤ a
hidden a = ≤-refl where
  inside-unknown : a < a
  inside-unknown = {! !}

module Shadowing (a : SMBTree) (h : a ≤ Z) where
  module _ (let (a , b) = _,_ {B = λ _ → SMBTree} (↑ Z) Z) where
    let-skipped : a ≤ Z
    let-skipped = {! !}
  module _ {a = x : SMBTree} where
    labelled-proved : a ≤ Z
    labelled-proved = h
  second : SMBTree → SMBTree → SMBTree
  second p a with p
  second p q | Z = Z
  ... | _ = a where
    ellipsis-skipped : a ≤ Z
    ellipsis-skipped = {! !}
  same : SMBTree → SMBTree
  same p@a = a
  as-pattern-skipped : ∀ x → same x ≤ Z
  as-pattern-skipped = {! !}

record Split (b : SMBTree) (lt : b < b) : Set
record Split b ℓt where
  split-skipped : b < b
  split-skipped = ℓt

module _ (c : ℂ) where
  module @0 _ where
    postulate ghost : El c
  erased-unknown : ∀ a → a ≤ Lim c λ _ → a
  erased-unknown = {! !}

module InALevel (d : ℂ) where
  variable k : El d
  level : El d → Level
  level _ = lzero
  sort-skipped : ∀ {A : Set (level k)} a → a ≤ Lim d λ _ → a
  sort-skipped {k} a = ≤-limUpperBound {f = λ _ → a} k

no-level-unknown : ∀ {ℓt} → ↑ Z ≤ Z
no-level-unknown {lt} = lt

module _ (x : let Nat = ⊥ in SMBTree → Nat) where
  renamed-type-unknown : Z < Z
  renamed-type-unknown = Forms.⊥-elim (x Z)

{-# NON_TERMINATING #-}
stuck : SMBTree → SMBTree
stuck a = ↑ a
never-unfolded-skipped : ∀ a → a < stuck a
never-unfolded-skipped = {! !}
