-- What imported names mean. Each lemma's name ends in the verdict that it must get.
open import Agda.Builtin.Nat using (Nat)
open import Agda.Builtin.Unit

module Main (ℂ : Set) (El : ℂ → Set) where

module PassedOn where
  open import Passing ⊤ ℂ El

  other-order-refuted : ∀ a b → a < b → ↑ a ≤ b
  other-order-refuted = {! !}
  unfolded-proved : ∀ a b → ↑ a ≤ node a b
  unfolded-proved a b = ≤-sucMono max-≤L
  member-proved : ∀ c (f : El c → SMBTree) k → f k ≤ Lim c f
  member-proved c f = ≤-limUpperBound
  empty-refuted : ∀ c a → a ≤ Lim c λ _ → a
  empty-refuted = {! !}

module OtherCodes where
  data Never : Set where
  import Passing
  open Passing ⊤ ℂ (λ _ → Never)

  indices-skipped : ∀ c a → El c → a ≤ Lim c λ _ → a
  indices-skipped = {! !}
  particular-unknown : ∀ c a → Lim c (λ _ → a) ≤ Z
  particular-unknown c a = ≤-limLeast λ ()

module AppliedAgain where
  import SMB
  open import SMB ℂ El using ()
  open SMB ℂ (λ _ → ⊤)
  again-unknown : ∀ c a → a ≤ Lim c λ _ → a
  again-unknown = {! !}

module NoSetsAsCodes where
  data Never : Set where
  open import SMB Set (λ _ → Never)
  type-skipped : ∀ (I : Set) a → I → a ≤ Lim I λ _ → a
  type-skipped = {! !}

module OneCode (T : ⊤ → Set) where
  open import SMB ⊤ T
  one-unknown : ∀ c d → Lim c (λ _ → ↑ Z) ≤ Lim d λ _ → ↑ Z
  one-unknown = {! !}

module NoCodeOfNaturals where
  open import SMB ℂ El
  open Forms
  witness-unknown : ∀ (f : Nat → SMBTree) → Σ[ t ∈ SMBTree ] (∀ n → f n ≤ t)
  witness-unknown = {! !}
  some-code-unknown : ∀ a → ((c : ℂ) → a < a) → a < a
  some-code-unknown = {! !}
  own-code-proved : ∀ c (f : El c → SMBTree) → Σ[ t ∈ SMBTree ] (∀ k → f k ≤ t)
  own-code-proved = {! !}

module AllFinite where
  open import SMB ⊤ (λ _ → ⊤)
  open Forms
  finite-unknown : ∀ a → Σ[ n ∈ Nat ] a ≤ fromℕ n
  finite-unknown = {! !}

module Namesakes where
  open import Brouwer
  library-skipped : ∀ t → t ≤ ↑ t
  library-skipped = {! !}

module OtherLogic where
  open import SMB ℂ El
  open import Logic
  sum-skipped : ∀ a → (a < a) ⊎ (a ≤ a)
  sum-skipped = {! !}
  product-skipped : ∀ a b → (a ≤ a) × (a ≤ b) → a ≤ b
  product-skipped = {! !}

module StandardName where
  open import SMB ℂ El
  open import Data.Sizes ℂ El
  omega-refuted : Z < ω
  omega-refuted = {! !}
  postulate-unknown : ∀ c a → a ≤ Lim c λ _ → a
  postulate-unknown = {! !}
