-- Words of logic that mean something else. Each lemma's name ends in the verdict that it must get.
{-# OPTIONS -WnoUnreachableClauses #-}
module Namesakes where

open import SMB Set (λ A → A)

module Notation where
  module Declared where
    ⊥ = SMBTree
    Same : Set₁ → Set₁
    Same A = A
    syntax Same A = ¬ A
    ∃[_]_ : SMBTree → Set₁ → Set₁
    ∃[ _ ] B = B
  open Declared using (Same; ∃[_]_)
  syntax-skipped : ¬ (Z < Z)
  syntax-skipped = {! !}
  mixfix-skipped : ∀ a → ∃[ a ] (a ≤ Z)
  mixfix-skipped = {! !}

module Traced where
  open Forms
  traced-proved : Z < Z → ⊥
  traced-proved = ¬<Z Z

module Forward where
  data ⊥ : Set
  ¬_ : Set₁ → Set₁
  ¬ A = A → ⊥
  data ⊥ where
    made : ⊥
  forward-skipped : ¬ (Z ≤ Z)
  forward-skipped _ = made

module Constructor where
  record One : Set where
    constructor zero
  constructor-skipped : ∀ (f : _ → SMBTree) n → f n ≤ f zero
  constructor-skipped f n = ≤-refl

module NoZero where
  open import Agda.Builtin.Nat using (Nat; suc)
  fromℕ : Nat → SMBTree
  fromℕ zero = Z
  fromℕ (suc n) = ↑ (fromℕ n)
  catch-all-skipped : ∀ n → fromℕ n ≤ Z
  catch-all-skipped _ = ≤-Z

module Sealed where
  module Declared where
    abstract
      data _⊎_ (A B : Set₁) : Set₁ where
        inl : A → A ⊎ B
        inr : B → A ⊎ B
  open Declared
  abstract-skipped : (Z ≤ Z) ⊎ (Z < Z)
  abstract-skipped = {! !}

module AnotherZero where
  open import Agda.Builtin.Equality
  open import Agda.Builtin.Nat using (zero)
  open Forms using (¬_; ⊥-elim)
  data One : Set where
    zero : One
  only : One
  only = zero
  alias-skipped : ∀ a → ¬ (a ≡ only) → Z < Z
  alias-skipped zero different = ⊥-elim (different refl)

module QualifiedZero where
  open import Agda.Builtin.Nat using (Nat)
  ℕ = Nat
  module ℕ where
    zero : Nat
    zero = 1
  qualified-refuted : Forms.fromℕ ℕ.zero ≤ Z
  qualified-refuted = {! !}

module NotApplied where
  module Inside (unused : SMBTree) where
    same : SMBTree → SMBTree
    same a = a
  function-skipped : ∀ (F : _ → SMBTree) → F (Inside.same (↑ Z)) ≤ F (Inside.same Z)
  function-skipped _ = ≤-refl
  open Inside Z
  applied-proved : ∀ a → same a ≤ a
  applied-proved _ = ≤-refl
