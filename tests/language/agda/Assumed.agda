-- Assumptions that look harmless, and codes or levels that only the proof fixes.
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat renaming (Nat to ℕ) hiding (_<_; _+_)
open import Agda.Builtin.Unit
open import Agda.Primitive

module Assumed where

data ⊥ : Set where

record Iso (A B : Set) : Set where
  field
    fun : A → B
    inv : B → A
    rightInv : ∀ b → fun (inv b) ≡ b
    leftInv : ∀ a → inv (fun a) ≡ a

absurd : ∀ {ℓ} {A : Set ℓ} → ⊥ → A
absurd ()

the : ∀ {ℓ} (A : Set ℓ) → A → A
the _ x = x

module Results (ℂ : Set) (El : ℂ → Set) where
  open import SMB ℂ El

  module _ (p : (Type : Set) → Type) where
    sort-unknown : ↑ Z ≤ Z
    sort-unknown = p _

  module _ (A : Set) (p : ∀ (n : ℕ) A → the Set A ≡ A → A) where
    untyped-unknown : ↑ Z ≤ Z
    untyped-unknown = p 0 _ refl

  record Some : Set₁ where
    field Unit : Set

  module _ (p : (r : Some) (open Some r) → Unit) where
    open-unknown : ↑ Z ≤ Z
    open-unknown = p record { Unit = _ }

  module _ (p : (Extensionality : Set) → Extensionality) where
    named-unknown : ↑ Z ≤ Z
    named-unknown = p _

  module _ (p : (_≡_ : {A : Set} → A → A → Set) (f g : ⊥ → ⊥) → (∀ x → f x ≡ g x) → f ≡ g) where
    equality-unknown : ↑ Z ≤ Z
    equality-unknown = p (λ _ _ → ↑ Z ≤ Z) absurd absurd λ ()

  module _ (p : (f g : ℕ → ℕ) → (∀ x → f x ≡ g x) → f ≡ g) (P : (A : Set) → A → Set) where
    harmless-refuted : ↑ Z ≤ Z
    harmless-refuted = {! !}

  module _ (p : let Type = ⊥ in ⊤ → Type) where
    let-unknown : ↑ Z ≤ Z
    let-unknown = absurd (p tt)

  _>>_ : Set → Set → Set
  A >> _ = A

  module _ (p : do ⊥ ; ⊤ → ℕ) where
    do-unknown : ↑ Z ≤ Z
    do-unknown = absurd p

  module First where
    private instance
      first : ℕ
      first = 1

    Indexed : Set₁
    Indexed = {{ℕ}} → Set

    data IsFirst : Indexed where
      it : IsFirst

  open First

  instance
    second : ℕ
    second = 2

  notFirst : IsFirst → ⊥
  notFirst ()

  module _ (p : IsFirst) where
    index-unknown : ↑ Z ≤ Z
    index-unknown = absurd (notFirst p)

  plain-proved : (h : SMBTree → SMBTree) (c : ℂ) (f : El c → SMBTree) → h (Lim _ f) ≤ h (Lim c f)
  plain-proved _ _ _ = ≤-refl

module OwnSort where
  open import SMB Set (λ A → A)

  Type : Set
  Type = ⊥

  module _ (ℂ : Type) where
    codes-unknown : ↑ Z ≤ Z
    codes-unknown = absurd ℂ

module Alike where
  ℂ : Set
  ℂ = Bool

  El : ℂ → Set
  El _ = ⊥

  open import SMB ℂ El

  module _ (Cℕ : ℂ) (CℕIso : Iso (El Cℕ) ℕ) where
    naturals-unknown : ↑ Z ≤ Z
    naturals-unknown = absurd (Iso.inv CℕIso 0)

  hidden-skipped : (r : {c : ℂ} → El c → SMBTree) (c : ℂ) (k : El c) → r k ≤ r k
  hidden-skipped r c k = the (r {true} k ≤ r {false} k) {! !}

  limit-skipped : (h : SMBTree → SMBTree) (c : ℂ) (f : El c → SMBTree) → h (Lim _ f) ≤ h (Lim c f)
  limit-skipped h c f = the (h (Lim true f) ≤ h (Lim c f)) {! !}

  family-skipped : (code : ℕ → ℂ) (r : {n : ℕ} → El (code n) → SMBTree) (k : El (code 0)) → r k ≤ r k
  family-skipped _ r k = the (r {0} k ≤ r {1} k) {! !}

  indices-proved : (c : ℂ) (f : El c → SMBTree) (k : El c) → f k ≤ Lim c f
  indices-proved _ _ = ≤-limUpperBound

module Constant (E : ℕ → Bool → Set) where
  ℂ : ℕ → Set
  ℂ _ = Bool

  module Hidden (SMBTree : Set) (_≤_ : SMBTree → SMBTree → Set) (a b : SMBTree) where
    El : {n : ℕ} → ℂ n → Set
    El {n} = E n

    constant-skipped : (c : ℂ 0) → El c → (El c → ⊥) → a ≤ b
    constant-skipped = the (∀ c → E 0 c → (E 1 c → ⊥) → a ≤ b) {! !}

  module Generalised (SMBTree : Set) (_≤_ : SMBTree → SMBTree → Set) (a b : SMBTree) where
    variable n : ℕ
    postulate El : ℂ n → Set

    general-skipped : ∀ c → El c → (El c → ⊥) → a ≤ b
    general-skipped = the (∀ c → El {0} c → (El {1} c → ⊥) → a ≤ b) {! !}

  module Explicit (SMBTree : Set) (_≤_ : SMBTree → SMBTree → Set) (a b : SMBTree) where
    El : (n : ℕ) → ℂ n → Set
    El = E

    Full : (ℓ : ℕ) → ℂ ℓ → Set
    Full ℓ c = El ℓ c

    blank-skipped : ∀ c → El _ c → (El _ c → ⊥) → a ≤ b
    blank-skipped = the (∀ c → E 0 c → (E 1 c → ⊥) → a ≤ b) {! !}

    defined-skipped : ∀ c → Full 0 c → (Full 1 c → ⊥) → a ≤ b
    defined-skipped = {! !}

module Unnamed (L : Set) (C : L → Set) (El : ∀ {l} → C l → Set) (l m : L) where
  unnamed-skipped : (∀ c → El c) → ∀ d → (El d → ⊥) → ⊥
  unnamed-skipped = the (((c : C l) → El c) → (d : C m) → (El d → ⊥) → ⊥) {! !}

module UnnamedLevel (L : Set) (C : L → Set) (l m : L) where
  variable n : L
  postulate El : C n → Set

  variable-skipped : (∀ c → El c) → ∀ d → (El d → ⊥) → ⊥
  variable-skipped = the (((c : C l) → El c) → (d : C m) → (El d → ⊥) → ⊥) {! !}

module Irrelevant (ℂ : .ℕ → Set) (El : ∀ {n} → ℂ n → Set) (SMBTree : Set) (_≤_ : SMBTree → SMBTree → Set) (a b : SMBTree) where
  irrelevant-skipped : (c : ℂ 0) → El c → (El c → ⊥) → a ≤ b
  irrelevant-skipped = the (∀ c → El {0} c → (El {1} c → ⊥) → a ≤ b) {! !}

record Universe : Set₁ where
  field
    ℂ : ℕ → Set
    El : ∀ {n} → ℂ n → Set

module Given (E : ℕ → Bool → Set) (SMBTree : Set) (_≤_ : SMBTree → SMBTree → Set) (a b : SMBTree) where
  open Universe (record { ℂ = λ _ → Bool ; El = λ {n} → E n })

  given-skipped : ∀ c → El c → (El c → ⊥) → a ≤ b
  given-skipped = the (∀ c → E 0 c → (E 1 c → ⊥) → a ≤ b) {! !}

module EachLevel (ℂ : Level → Set) (El : ∀ {ℓ} → ℂ ℓ → Set) where
  Full : ℂ lzero → Set
  Full c = El c

  Empty : ℂ (lsuc lzero) → Set
  Empty c = El c → ⊥

  bound-skipped : (c : ∀ {ℓ} → ℂ ℓ) → El c → Full c → Empty c → ⊥
  bound-skipped c = the (El (c {lzero}) → _) {! !}

  variable ℓ : Level

  module _ (c : ℂ ℓ) where
    fixed-proved : El c → (El c → ⊥) → ⊥
    fixed-proved k none = none k

  postulate c : ℂ ℓ

  postulate-skipped : El c → Full c → Empty c → ⊥
  postulate-skipped = the (El (c {lzero}) → _) {! !}
