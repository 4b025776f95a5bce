-- Ways to misread a file that Agda accepts. Each lemma's name ends in the verdict that it must get.
{-# OPTIONS --erasure #-}
open import Agda.Builtin.Sigma

module Misreadings (ℂ : Set) (El : ℂ → Set) where

open import SMB ℂ El hiding (Acc; acc)

module OwnFixities where
  infixr 1 _×_
  infixr 2 _⊎_
  infix 0 ¬_
  open Forms using (⊥)
  record _×_ (A B : Set) : Set where
    field first : A
          second : B
  data _⊎_ (A B : Set) : Set where
    inl : A → A ⊎ B
    inr : B → A ⊎ B
  ¬_ : Set → Set
  ¬ A = A → ⊥

  loose-product-proved : ∀ a b → a ≤ b × a ≤ a ⊎ b ≤ b → a ≤ b
  loose-product-proved a b = _×_.first
  loose-product-refuted : ∀ a → a ≤ a ⊎ a ≤ a × a < a
  loose-product-refuted = {! !}
  loose-negation-proved : ∀ a → ¬ a < Z × a < a
  loose-negation-proved a p = ¬<Z a (_×_.first p)

module Renamed where
  open OwnFixities renaming (_×_ to _&_; _⊎_ to _∣_)
  kept-proved : ∀ a b → a ≤ b & a ≤ a ∣ b ≤ b → a ≤ b
  kept-proved a b = _&_.first

module GivenAFixity where
  open Forms renaming (_⊎_ to infixr 3 _∣_)
  tight-sum-refuted : ∀ a → a ≤ a ∣ a ≤ a × a < a
  tight-sum-refuted = {! !}

module Aliases where
  open Forms
  infixl 6 _⊔_
  infix 0 _↔_
  _∨_ = _⊎_
  _⊔_ = max
  _↔_ : Set → Set → Set
  A ↔ B = (A → B) × (B → A)

  default-fixity-refuted : ∀ a → (a ≤ a) ∨ (a ≤ a) × a < a
  default-fixity-refuted = {! !}
  leftwards-proved : ∀ (f : SMBTree → SMBTree) a b c → f (a ⊔ b ⊔ c) ≤ f (max (max a b) c)
  leftwards-proved f a b c = ≤-refl
  iff-proved : ∀ a b c → max a b ≤ c ↔ a ≤ c × b ≤ c
  iff-proved a b c = (λ h → (max-≤L ≤⨟ h) , (max-≤R ≤⨟ h)) , λ (g , h) → max-LUB g h
  iff-refuted : ∀ a b → a ≤ b ↔ a < b
  iff-refuted = {! !}

module OtherDefinitions where
  open Forms using (⊥; ¬_; _×_)
  _⊎_ : Set → Set → Set
  A ⊎ B = ¬ (¬ A × ¬ B)
  All : (A : Set) → (A → Set) → Set
  All A B = ∀ x → B x
  syntax All A (λ x → B) = ∃[ x ∈ A ] B
  data Acc (t : SMBTree) : Set where
    acc : (∀ s → s ≤ t → Acc s) → Acc t

  classical-sum-skipped : ∀ a b → (a ≤ b) ⊎ (a ≤ b) → a ≤ b
  classical-sum-skipped = {! !}
  syntax-skipped : ∀ c f → ∃[ k ∈ El c ] (f k ≤ Lim c f)
  syntax-skipped c f k = ≤-limUpperBound k
  accessible-skipped : ∀ t → t ≤ t → Acc t
  accessible-skipped = {! !}

module Patterns where
  f : SMBTree → SMBTree
  f (max x y) = Z where
    join-proved : x ≤ max x y
    join-proved = max-≤L
  f (↑ x) = Z where
    successor-proved : x < ↑ x
    successor-proved = ≤-refl
  f _ = Z
  least-proved : ∀ a → Z ≤ a
  least-proved Z = ≤-Z where
    zero-unknown : ∀ x → Z ≤ x
    zero-unknown _ = ≤-Z
  least-proved _ = ≤-Z

module _ (⊥ : Set) where
  any-type-skipped : ∀ a → ⊥ → a < a
  any-type-skipped = {! !}

module _ (Cℕ : ℂ) where
  any-code-refuted : ∀ a → a ≤ Lim Cℕ λ _ → a
  any-code-refuted = {! !}

module _ (El : ℂ → Set) where
  other-indices-skipped : ∀ c a → El c → a ≤ Lim c λ _ → a
  other-indices-skipped = {! !}

module _ (E : ℂ → Set) where
  import SMB ℂ E as Other
  other-limits-skipped : ∀ c a → El c → a Other.≤ Other.Lim c λ _ → a
  other-limits-skipped = {! !}

module _ {c : ℂ} .(k : El c) where
  irrelevant-unknown : ∀ a → a ≤ Lim c λ _ → a
  irrelevant-unknown = {! !}

module _ {@0 a b : SMBTree} (@0 h : a < b) where
  erased-skipped : a ≤ b
  erased-skipped = {! !}

record Pointed (c : ℂ) : Set where
  field .k : El c
  field-unknown : ∀ a → a ≤ Lim c λ _ → a
  field-unknown = {! !}

module Imports where
  import Facts
  open Facts.Logic

  unfinished-refuted : ∀ {c a} → a ≤ Lim c λ _ → a
  unfinished-refuted = {! !}
  fixity-skipped : ∀ a → (a ≤ a) ⊎ (a ≤ a) × (a < a)
  fixity-skipped = {! !}
  brackets-refuted : ∀ a → ((a ≤ a) ⊎ (a ≤ a)) × (a < a)
  brackets-refuted = {! !}

  open Facts using (default)
  finished-unknown : ∀ {c a} → a ≤ Lim c λ _ → a
  finished-unknown {c} {a} = ≤-limUpperBound {f = λ _ → a} (default ℂ El c)
  index = Facts.default ℂ El
  qualified-unknown : ∀ {c a} → a ≤ Lim c λ _ → a
  qualified-unknown {c} {a} = ≤-limUpperBound {f = λ _ → a} {! index c !}

module OwnNaturals where
  open Forms using (_⊎_)
  data ℕ : Set where
    one two : ℕ
  two-naturals-skipped : ∀ (f : ℕ → SMBTree) (l m n : ℕ) → (f l ≤ f m) ⊎ (f m ≤ f n) ⊎ (f l ≤ f n)
  two-naturals-skipped = {! !}

module NamedAfterItsOperator (to : SMBTree) (h : to ≤ Z) where
  from_to_ : SMBTree → SMBTree → SMBTree
  from_to_ a to = a where
    shadowed-skipped : to ≤ Z
    shadowed-skipped = {! !}
