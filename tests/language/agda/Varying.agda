-- Names and codes whose types vary, and types that only look harmless. Each name ends in the verdict it must get.
{-# OPTIONS --erasure #-}
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat using (Nat; zero; suc)
open import Agda.Builtin.Sigma
import SMB

module Varying where

module Levels (ℂ : Nat → Set) (El : ∀ {ℓ} → ℂ ℓ → Set) (ℓ : Nat) where
  open SMB (ℂ ℓ) El
  open Forms

  module _ (h : ∀ (n : Nat) (c : ℂ n) → El c → ↑ Z ≤ fromℕ n) where
    level-as-term-unknown : ∀ (c : ℂ 1) → El c → ↑ Z ≤ Z
    level-as-term-unknown = {! !}
  module _ (h : ∀ c → ↑ Z ≤ Lim c λ _ → ↑ Z) where
    level-of-limits-unknown : ∀ (d : ℂ 7) → ¬ El d → Z < Z
    level-of-limits-unknown = {! !}
  of-clause : ℂ 1 → SMBTree
  of-clause d = Z where
    clause-level-skipped : ((c : ℂ 0) → ¬ El c) → El d → Z < Z
    clause-level-skipped = {! !}
  untyped-code-skipped : ((c : ℂ 0) → El c) → ∀ d a → a ≤ Lim d λ _ → a
  untyped-code-skipped = {! !}
  no-such-limit-skipped : ∀ (c : ℂ (suc ℓ)) (f : El c → SMBTree) → Σ[ t ∈ SMBTree ] (∀ k → f k ≤ t)
  no-such-limit-skipped = {! !}
  one-code-refuted : ∀ (c : ℂ ℓ) a → a ≤ Lim c λ _ → a
  one-code-refuted = {! !}
  no-code-skipped : ∀ a → Σ[ b ∈ SMBTree ] (a < b)
  no-code-skipped a = ↑ a , ≤-refl

module Sets where
  open SMB Set (λ A → A)
  open Forms

  some-empty-unknown : Σ[ c ∈ _ ] (Lim c (λ _ → ↑ Z) ≤ Z)
  some-empty-unknown = ⊥ , ≤-limLeast λ ()
  not-all-inhabited-unknown : ¬ (∀ c a → a ≤ Lim c λ _ → a)
  not-all-inhabited-unknown h = ¬<Z Z (h ⊥ (↑ Z) ≤⨟ ≤-limLeast λ ())

module NoCodes where
  data None : Set where
  open SMB None (λ _ → Nat)
  first : SMBTree → SMBTree → SMBTree
  first a _ = a
  unused-code-unknown : ∀ c → first Z (Lim c λ _ → Z) < Z
  unused-code-unknown ()

module Plain (ℂ : Set) (El : ℂ → Set) where
  open SMB ℂ El
  open Forms

  data Fin : Nat → Set where
    zero Z : ∀ {n} → Fin (suc n)
    suc ↑ : ∀ {n} → Fin n → Fin (suc n)
  data Small : SMBTree → Set where

  shared : (Fin 1 → SMBTree) → Fin 1 → Nat
  shared f j = 0 where
    shared-suc-skipped : ∀ t → (∀ i → f (suc i) < t) → Z < t
    shared-suc-skipped = {! !}
    shared-zero-skipped : ¬ (j ≡ zero) → Σ[ i ∈ _ ] (j ≡ suc i × Z ≤ Z)
    shared-zero-skipped = {! !}
  shared-up-skipped : ∀ i → i ≡ ↑ zero → Z < Z
  shared-up-skipped = none where
    none : (i : Fin 2) → i ≡ ↑ zero → Z < Z
    none = {! !}
  shown-later-proved : ∀ m n → m ≡ suc n → fromℕ n < fromℕ m
  shown-later-proved _ n refl = ≤-refl

  polymorphic : (∀ {c} → El c → SMBTree) → (c d : ℂ) → El d → Nat
  polymorphic size c d j = 0 where
    polymorphic-skipped : size j ≤ Lim c size
    polymorphic-skipped = {! !}
  dependent : ((c : ℂ) → El c → SMBTree) → (c d : ℂ) → El d → Nat
  dependent size c d j = 0 where
    dependent-skipped : ∀ t → size d j ≤ t → Z < Lim c λ k → ↑ (size c k)
    dependent-skipped = {! !}
  data Term : Set where
    Lim : (c : ℂ) → (∀ {d} → El d → SMBTree) → Term
  of-term : Term → ∀ d → El d → Nat
  of-term (Lim c size) d j = 0 where
    shared-limit-skipped : size j ≤ Lim c size
    shared-limit-skipped = {! !}
  found : ({{n : Nat}} → SMBTree) → Nat
  found g = 0 where
    instance-skipped : Σ[ t ∈ SMBTree ] (∀ {{n : Nat}} → g ≤ t)
    instance-skipped = {! !}
  uniform : ∀ c (f : El c → SMBTree) k → f k ≤ Lim c f
  uniform c f k = uniform-proved where
    uniform-proved : f k ≤ Lim c f
    uniform-proved = ≤-limUpperBound k
  limit : ∀ a → a ≤ a
  limit (Lim c f) = ≤-refl where
    family-proved : ∀ k → f k ≤ Lim c f
    family-proved = ≤-limUpperBound
    domain-unknown : ∀ k → f k ≤ Z → Z < Lim c λ _ → ↑ Z
    domain-unknown k _ = ≤-limUpperBound {f = λ _ → ↑ Z} k
  limit _ = ≤-refl

  module _ (h : Set × ⊥) where
    beside-a-sort-unknown : Z < Z
    beside-a-sort-unknown = ⊥-elim (snd h)
  after-a-sort-skipped : (h : Set × ⊥) → Z < Z
  after-a-sort-skipped h = ⊥-elim (snd h)
  module _ (h : ¬ ∀ (t : SMBTree) → SMBTree) where
    inner-arrow-unknown : Z < Z
    inner-arrow-unknown = ⊥-elim (h λ t → t)

  _⁺ : Set → Set
  A ⁺ = A × ⊥
  module _ ((a , no) : SMBTree ⁺) where
    pattern-unknown : Z < Z
    pattern-unknown = ⊥-elim no

  module _ (A : Set) (g : ((A , _) : Set × Nat) → A) where
    bound-by-pattern-unknown : Z < Z
    bound-by-pattern-unknown = g (_ , 0)
  module _ (a : SMBTree) (h : a ≤ Z) where
    module _ (x@a : SMBTree) where
      as-pattern-skipped : a ≤ Z
      as-pattern-skipped = {! !}

  record Prop1 (c : ℂ) : Set where
    field k : El c
  module _ (c : ℂ) (p : Prop1 c) where
    no-sort-unknown : ∀ a → a ≤ Lim c λ _ → a
    no-sort-unknown a = ≤-limUpperBound {f = λ _ → a} (Prop1.k p)

  module _ (F : ∀ {c} → El c → ℂ) (c : ℂ) where
    own-type-skipped : (k : El c) (k j : El (F k)) → ∀ a → a ≤ Lim (F k) λ _ → a
    own-type-skipped = {! !}

  module _ (d : ℂ) {ℓk} where
    index : El d
    index = ℓk
    no-level-unknown : ∀ a → a ≤ Lim d λ _ → a
    no-level-unknown a = ≤-limUpperBound {f = λ _ → a} ℓk
  module _ {ℓ} (A : Set ℓ) where
    level-refuted : Z < Z
    level-refuted = {! !}

  module Erased (d : ℂ) where
    variable @0 k : El d
    erased-skipped : ∀ f → f k ≤ Lim d f
    erased-skipped = {! !}

  Le : SMBTree → SMBTree → Set
  Le a b = a ≤ b
  syntax Le a b = a ⊑ b
  notation-skipped : ∀ a → ↑ a ⊑ a
  notation-skipped = {! !}

module MaybeNoCodes (ℂ : Set) (El : ℂ → Set) where
  open SMB ℂ El
  first : SMBTree → SMBTree → SMBTree
  first a _ = a
  variable c : ℂ
  record Vacuous : Set where
    field h : first (↑ Z) (Lim c λ _ → Z) ≤ Z
    vacuous-unknown : Z < Z
    vacuous-unknown = {! !}

module Forward (ℂ : Set) (El : ℂ → Set) (c : ℂ) where
  open SMB ℂ El
  index : El c
  module _ where
    forward-unknown : ∀ a → a ≤ Lim c λ _ → a
    forward-unknown a = ≤-limUpperBound {f = λ _ → a} index
  postulate k : El c
  index = k
