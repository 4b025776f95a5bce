{-# OPTIONS --prop #-}
-- What a signature or a header leaves to Agda need not be what it looks like.
open import Agda.Builtin.Bool
open import Agda.Builtin.Nat renaming (Nat to ℕ) hiding (_<_; _+_)
open import Agda.Primitive

module Presumed where

data ⊥ : Set where

absurd : {A : Set} → ⊥ → A
absurd ()

module Binders (ℂ : Set) (El : ℂ → Set) where
  open import SMB ℂ El

  level : ⊥ → Level
  level _ = lzero

  twice-unknown : ∀ {ℓ} {ℓ} → ↑ Z ≤ Z
  twice-unknown {x} {y} = absurd {⊥ → ↑ Z ≤ Z} x y

  inLevel-unknown : ∀ {ℓ} (A : Set (level ℓ)) → ↑ Z ≤ Z
  inLevel-unknown {x} _ = absurd x

  module _ {x} (A : Set (level x)) where
    inHeader-unknown : ↑ Z ≤ Z
    inHeader-unknown = absurd x

  _! : Set₁ → Set
  _ ! = ⊥

  module _ (u : Set !) where
    postfix-unknown : ↑ Z ≤ Z
    postfix-unknown = absurd u

  level-refuted : ∀ {ℓ} (A : Set ℓ) → ↑ Z ≤ Z
  level-refuted = {! !}

  ofLevel-skipped : (g : {l : Level} → SMBTree) → g ≤ g
  ofLevel-skipped g = by where
    by : g {lzero} ≤ g {lsuc lzero}
    by = {! !}

  shadowed-unknown : ∀ {A} (A : Set) (x : A) → ↑ Z ≤ Z
  shadowed-unknown {x} _ _ = absurd x

  irrelevant : (f : .SMBTree → SMBTree) (a b : SMBTree) → f a ≤ f b
  irrelevant f _ _ = ≤-refl

  called-skipped : ∀ f (a b : SMBTree) → f a ≤ f b
  called-skipped = irrelevant

  passed-refuted : ∀ {c f} k → Lim c f ≤ f k
  passed-refuted = {! !}

  module _ (c d : ℂ) (f : El c → SMBTree) where
    code : ℕ → ℂ
    code zero = c
    code (suc _) = d

    dependent : (g : (n : ℕ) → El (code n)) → f (g zero) ≤ f (g zero) → El d
    dependent g _ = g 1

    dependent-skipped : (g : (n : ℕ) → El _) → f (g zero) ≤ f (g zero) → El d
    dependent-skipped = dependent

  variable
    a : SMBTree
    c : ℂ
    k : El c
    p : El c → El c → SMBTree

  oneCode-proved : ↑ Z ≤ Lim _ (λ j → ↑ (p k j))
  oneCode-proved {k = k} = ≤-sucMono ≤-Z ≤⨟ ≤-limUpperBound k

module Propositions where
  open import SMB Set (λ A → A)

  alike : (A : Prop) (f : A → SMBTree) (x y : A) → f x ≤ f y
  alike _ _ _ _ = ≤-refl

  anySort-unknown : ∀ A (f : A → SMBTree) (x y : A) → f x ≤ f y
  anySort-unknown = alike

  aSet-refuted : ∀ A (f : A → SMBTree) (x : A) → Lim A f ≤ f x
  aSet-refuted = {! !}

  module _ (ℂ : ⊥ → Set) where
    noLevel-unknown : ∀ {ℓ} (c : ℂ ℓ) → ↑ Z ≤ Z
    noLevel-unknown {()}

module InProp (ℂ : Set) (El : ℂ → Prop) where
  data Tree : Set where
    Z : Tree
    ↑ : Tree → Tree
    Lim : (c : ℂ) → (El c → Tree) → Tree

  data _≤_ : Tree → Tree → Set where
    least : ∀ {t} → Z ≤ t
    mono : ∀ {s t} → s ≤ t → ↑ s ≤ ↑ t
    cocone : ∀ {t c} (f : El c → Tree) (k : El c) → t ≤ f k → t ≤ Lim c f
    limiting : ∀ {t c} (f : El c → Tree) → (∀ k → f k ≤ t) → Lim c f ≤ t

  inProp-unknown : ∀ c (f : El c → Tree) (x y : El c) → f x ≤ f x → f x ≤ f y
  inProp-unknown _ _ _ _ same = same

module NoCodes where
  data ℂ : Set where

  El : ℂ → Set
  El ()

  open import SMB ℂ El

  module _ (g : Bool → ℂ) where
    given-unknown : ↑ Z ≤ Z
    given-unknown with g true
    ... | ()

  variable c : ℂ

  first : SMBTree → ℂ → SMBTree
  first x _ = x

  lost-unknown : first (↑ Z) c ≤ Z
  lost-unknown {()}

-- Each postulate here is true of the one value that its header allows.
module Headers (ℂ : Set) (El : ℂ → Set) where
  open import SMB ℂ El

  variable a : SMBTree

  data Small : SMBTree → Set where
    small : Small Z

  module _ (s : Small a) where
    postulate isZero : a ≤ Z

    unread-unknown : ↑ Z ≤ Z
    unread-unknown = {! !}

  module _ .(s : a ≤ Z) where
    postulate relevant : a ≤ Z

    irrelevant-unknown : ↑ Z ≤ Z
    irrelevant-unknown = {! !}

  module _ {d} where
    private variable g : El d → SMBTree
    postulate empty : Lim _ g ≤ Z

    untyped-unknown : ∀ e (h : El e → SMBTree) → Lim e h ≤ Z
    untyped-unknown = {! !}

-- Agda fills in a hidden argument anew at each use.
module Hiding (ℂ : Set) (El : ℂ → Set) where
  open import SMB ℂ El

  poly : (x : {n : ℕ} → SMBTree) → SMBTree → ℕ
  poly x y = 0 where
    plain-proved : y ≤ y
    plain-proved = ≤-refl

    clause-skipped : x ≤ x
    clause-skipped = by where
      by : x {0} ≤ x {1}
      by = {! !}

module HidingIndices where
  Poly = {n : ℕ} → Bool

  El : Bool → Set
  El _ = Poly

  open import SMB Bool El

  index-skipped : ∀ c (f : El c → SMBTree) (k : El c) → f k ≤ f k
  index-skipped _ f k = by where
    by : f (k {0}) ≤ f (k {1})
    by = {! !}
