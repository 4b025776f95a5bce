-- Codes that are spelt alike, and are not the same.
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat renaming (Nat to ℕ) hiding (_<_; _+_)
open import Agda.Builtin.Unit

module Universes where

data ⊥ : Set where

record Iso (A B : Set) : Set where
  field
    fun : A → B
    inv : B → A
    rightInv : ∀ b → fun (inv b) ≡ b
    leftInv : ∀ a → inv (fun a) ≡ a

data Is {C : Set} (E : C → Set) : Set where
  it : Is E

module Shown (ℂ : Set) (El : ℂ → Set) (_ : Is El) where
  open import SMB ℂ El public

module Holes where
  module A = Shown ⊤ _ (it {E = λ _ → ⊤})
  module B = Shown ⊤ _ (it {E = λ _ → ⊥})

  hole-skipped : ∀ c → A.Z A.< A.Lim c (λ _ → A.↑ A.Z) → B.Z B.< B.Lim c (λ _ → B.↑ B.Z)
  hole-skipped = {! !}

module NoIdentity where
  open Shown ⊤ (λ _ → _) (it {E = λ _ → ⊤})

  constant-unknown : ∀ c → Z < Lim c (λ _ → ↑ Z)
  constant-unknown c = ≤-limUpperBound tt

module Hidden (C : Set) (E : {n : ℕ} → C → Set) where
  module A = Shown C E (it {E = E {0}})
  module B = Shown C E (it {E = E {1}})

  hidden-skipped : ∀ c → A.Z A.< A.Lim c (λ _ → A.↑ A.Z) → B.Z B.< B.Lim c (λ _ → B.↑ B.Z)
  hidden-skipped = {! !}

module AnyEl (_ : ⊤) {El : ⊤ → Set} where
  open import SMB ⊤ El public

module Generalised where
  open AnyEl tt

  variable a b : SMBTree

  each-skipped : ∀ c → ↑ a ≤ Lim c (λ _ → ↑ a) → ↑ b ≤ Lim c (λ _ → ↑ b)
  each-skipped = {! !}

module Levels where
  ℂ : ℕ → Set
  ℂ _ = Bool

  El : (n : ℕ) → ℂ n → Set
  El zero _ = ⊤
  El (suc _) _ = ⊥

  module _ (SMBTree : Set) (_≤_ : SMBTree → SMBTree → Set) (a b : SMBTree) where
    levels-skipped : (c : ℂ 0) → El 0 c → (El 1 c → ⊥) → a ≤ b
    levels-skipped = {! !}

    shadowing-skipped : ∀ (ℓ : ℕ) (c : ℂ ℓ) → El ℓ c → ∀ (ℓ : ℕ) → (El ℓ c → ⊥) → a ≤ b
    shadowing-skipped = {! !}

module ShownLevels (ℂ : ℕ → Set) (El : (n : ℕ) → ℂ n → Set) where
  level-proved : (c : ℂ 0) → El 0 c → (El 0 c → ⊥) → ⊥
  level-proved _ k none = none k

module Beside (ℂ : Set) (El : ℂ → Set) where
  open import SMB Set (λ A → A)

  otherCodes-unknown : (∀ (c : ℂ) → ↑ Z ≤ Z) → ⊥
  otherCodes-unknown = {! !}

  module _ (all : ∀ c → El c) (none : ∀ c → El c → ⊥) where
    noCodes-unknown : ↑ Z ≤ Z
    noCodes-unknown = {! !}

module Naturals (ℂ : Set) (El : ℂ → Set) where
  open import SMB ℂ El

  module Shadowed (Cℕ : ℂ) (none : El Cℕ → ⊥) (Cℕ : ℂ) (CℕIso : Iso (El Cℕ) ℕ) where
    shadowed-refuted : ↑ Z ≤ Z
    shadowed-refuted = {! !}

  module Between (Cℕ : ℂ) (ℕ : Set) (CℕIso : Iso (El Cℕ) ℕ) where
    between-unknown : Z < Lim Cℕ (λ _ → ↑ Z)
    between-unknown = {! !}

  module _ (rank : ℂ → SMBTree) where
    module A where
      postulate
        Cℕ : ℂ
        CℕIso : Iso (El Cℕ) ℕ

    module B where
      postulate
        Cℕ : ℂ
        CℕIso : Iso (El Cℕ) ℕ

    two-skipped : rank A.Cℕ ≤ rank B.Cℕ
    two-skipped = {! !}

-- An isomorphism of ℕ with itself need not be the identity.
module Permuted where
  ℂ : Set
  ℂ = Bool

  El : ℂ → Set
  El _ = ℕ

  open import SMB ℂ El

  module _ (Cℕ : ℂ) (CℕIso : Iso (El Cℕ) ℕ) where
    permuted-skipped : (f : ℕ → SMBTree) (k : ℕ) → f (Iso.fun CℕIso k) ≤ f k
    permuted-skipped = {! !}

module Twice (ℂ : Set) (El : ℂ → Set) where
  open import SMB ℂ El

  module Counted (Cℕ : ℂ) (CℕIso : Iso (El Cℕ) ℕ) where
    at : (ℕ → SMBTree) → El Cℕ → SMBTree
    at f k = f (Iso.fun CℕIso k)

    sup : (ℕ → SMBTree) → SMBTree
    sup f = Lim Cℕ λ k → f (Iso.fun CℕIso k)

    inside-proved : ∀ (f : ℕ → SMBTree) k → at f k ≤ sup f
    inside-proved _ = ≤-limUpperBound

  module _ (c : ℂ) (i j : Iso (El c) ℕ) where
    module A = Counted c i
    module B = Counted c j

    orders-skipped : ∀ (f : ℕ → SMBTree) k → A.at f k ≤ B.at f k
    orders-skipped = {! !}

    apart-skipped : (h : SMBTree → SMBTree) (f : ℕ → SMBTree) → h (A.sup f) ≤ h (B.sup f)
    apart-skipped = {! !}

    alike-proved : (f : ℕ → SMBTree) → A.sup f ≤ B.sup f
    alike-proved = {! !}
