-- Which ℂ and El a name is about. Each lemma's name ends in the verdict that it must get.
module Codes where

open import Agda.Builtin.Equality
open import Agda.Builtin.Nat using (Nat)
open import Agda.Builtin.Unit

data Never : Set where

record Family : Set₁ where
  field El : ⊤ → Set

module OwnIdentity where
  id : Set → Set
  id _ = Never
  open import SMB Set id
  identity-skipped : ∀ (A : Set) (k : A) a → a ≤ Lim A λ _ → a
  identity-skipped = {! !}

module OtherDomain (ℂ D : Set) (El : D → Set) where
  open import SMB D El
  domain-skipped : ((c : ℂ) → Z < Z) → ∀ d f → Lim d f < Z
  domain-skipped = {! !}

module ParticularDomain (A : Set) (El : (A → ⊤) → Set) where
  open import SMB (A → ⊤) El
  one-code-skipped : ∀ c d a → El c → a ≤ Lim d λ _ → a
  one-code-skipped c d a k = ≤-limUpperBound k

module TwoTrees where
  import SMB Never (λ _ → Never) as Finite
  open import SMB Set (λ A → A)
  open Forms using (_⊎_)
  two-skipped : (∀ a b → a Finite.≤ b ⊎ b Finite.≤ a) → ∀ a b → a ≤ b ⊎ b ≤ a
  two-skipped = {! !}

module Over (family : Family) where
  open Family family public
  open import SMB ⊤ El public

module TwoRecords (one other : Family) where
  open Over one hiding (El)
  open Over other using (El)
  records-skipped : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
  records-skipped = {! !}

module OneRecord (one : Family) where
  open Over one
  record-proved : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
  record-proved c k a = ≤-limUpperBound k

module SameText where
  module One where
    T = record { El = λ _ → Never }
    open Over T public hiding (El)
  module Other where
    T = record { El = λ _ → ⊤ }
    open Over T public using (El)
  open One
  open Other
  text-skipped : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
  text-skipped = {! !}

module ByInstance where
  open Family {{...}}
  module _ where
    private instance
      empty : Family
      empty = record { El = λ _ → Never }
    open import SMB ⊤ El public
  module _ {{other : Family}} where
    instance-skipped : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
    instance-skipped = {! !}

module PrivateFamily where
  module Inside where
    private
      data El : ⊤ → Set where
    open import SMB ⊤ El public
  module _ (El : ⊤ → Set) where
    open Inside
    private-skipped : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
    private-skipped = {! !}

module SharedConstructors where
  module Inside (ℂ : Set) (El : ℂ → Set) where
    data Tree : Set where
      zero : Tree
      suc : Tree → Tree
      Lim : (c : ℂ) → (El c → Tree) → Tree
    data _≤_ : Tree → Tree → Set where
      least : ∀ {t} → zero ≤ t
      step : ∀ {s t} → s ≤ t → suc s ≤ suc t
      below : ∀ {t c f} k → t ≤ f k → t ≤ Lim c f
      above : ∀ {t c f} → (∀ k → f k ≤ t) → Lim c f ≤ t
  open Inside ⊤ (λ _ → Nat)
  open import Agda.Builtin.Nat using (zero; suc)
  shared-proved : zero ≤ suc zero
  shared-proved = least

module AppliedTwice where
  module Both (A B : Set) where
    El : ⊤ → Set
    El _ = B
    open import SMB ⊤ El public
  module Half = Both ⊤
  open Half Never hiding (El)
  open Half ⊤ using (El)
  twice-skipped : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
  twice-skipped = {! !}

module Positions (El : ⊤ → Set) where
  module Inside where
    module Both (F G : ⊤ → Set) where
      open import SMB ⊤ F public
  module Passing (F : ⊤ → Set) where
    open Inside public
  record Holder : Set where
    module Both (F G : ⊤ → Set) where
      open import SMB ⊤ G public
  ⟦_⟧ : (⊤ → Set) → Set
  ⟦ _ ⟧ = ⊤
  module _ where
    open Inside.Both El (λ _ → Never)
    position-proved : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
    position-proved c k a = ≤-limUpperBound k
  module _ where
    open Passing.Both (λ _ → Never) El
    passed-on-skipped : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
    passed-on-skipped = {! !}
  module _ where
    open Holder.Both _ El (λ _ → Never)
    in-record-skipped : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
    in-record-skipped = {! !}
  module _ where
    open import SMB ⟦ El ⟧ (λ _ → Never)
    brackets-skipped : ∀ c (k : El c) a → a ≤ Lim c λ _ → a
    brackets-skipped = {! !}

module TwoArguments (ℂ : Set) (El : (n : Nat) (c : ℂ) → Set) where
  open import SMB ⊤ (λ _ → ⊤)
  arguments-skipped : ∀ c → (El 0 c → Never) → El 1 c → Z < Z
  arguments-skipped = {! !}

module Isomorphic where
  record Iso (A B : Set) : Set where
    field
      fun : A → B
      inv : B → A
      there : ∀ b → fun (inv b) ≡ b
      back : ∀ a → inv (fun a) ≡ a
  module _ (ℂ : Set) (El : ℂ → Set) (Cℕ : ℂ) (CℕIso : Iso (El Cℕ) Nat) where
    module These where
      open import SMB ℂ El
      open Forms
      bound-proved : ∀ (f : Nat → SMBTree) → Σ[ t ∈ SMBTree ] (∀ n → f n ≤ t)
      bound-proved = {! !}
    module Others where
      open import SMB ⊤ (λ _ → Never)
      open Forms
      other-bound-unknown : ∀ (f : Nat → SMBTree) → Σ[ t ∈ SMBTree ] (∀ n → f n ≤ t)
      other-bound-unknown = {! !}

module Lawless where
  record Iso (A B : Set) : Set where
    field
      fun : A → B
      inv : B → A
      there : ⊤
      back : Never
  module _ (ℂ : Set) (El : ℂ → Set) (Cℕ : ℂ) (CℕIso : Iso (El Cℕ) Nat) where
    open import SMB ℂ El
    lawless-unknown : Z < Z
    lawless-unknown with () ← Iso.back CℕIso

module TwoUniverses where
  open import SMB Set (λ A → A)
  import SMB Set₁ (λ A → A) as Large
  open Forms using (_⊎_)
  universes-skipped : (∀ a b → a ≤ b ⊎ b < a) → ∀ a b → a Large.≤ b ⊎ b Large.< a
  universes-skipped = {! !}

module TwoDomains (C : Nat → Set) (E : ∀ {n} → C n → Set) where
  open import SMB (C 0) E
  import SMB (C 1) E as One
  domains-skipped : (∀ c → Z < Lim c λ _ → ↑ Z) → ∀ c → One.Z One.< One.Lim c λ _ → One.↑ One.Z
  domains-skipped = {! !}

module RenamedToId where
  open import Agda.Builtin.Maybe renaming (Maybe to id)
  open import SMB Set id
  renamed-skipped : ∀ (A : Set) → Z < Lim A λ _ → ↑ Z
  renamed-skipped _ = ≤-limUpperBound nothing

record Iso (A B : Set) : Set where
  field
    fun : A → B
    inv : B → A
    rightInv : ∀ b → fun (inv b) ≡ b
    leftInv : ∀ a → inv (fun a) ≡ a

module NaturalsOnOffer (ℂ : Set) (El : ℂ → Set) where
  open import SMB ℂ El
  open Forms
  record HasNaturals : Set where
    field
      Cℕ : ℂ
      CℕIso : Iso (El Cℕ) Nat
  open HasNaturals
  offered-unknown : Σ[ t ∈ SMBTree ] (∀ n → fromℕ n ≤ t)
  offered-unknown = {! !}

module NaturalsOfAnother (ℂ : Set) where
  module One where
    data El : ℂ → Set where
  module Other where
    postulate El : ℂ → Set
  module Both where
    module First = One
    module Second = Other
  open Both
  module _ (Cℕ : ℂ) (CℕIso : Iso (Second.El Cℕ) Nat) where
    open import SMB ℂ First.El
    another-skipped : Z < Lim Cℕ λ _ → ↑ Z
    another-skipped = {! !}

module OneFamilyOfTwoTypes where
  import SMB ⊤ (λ _ → ⊤) as Some
  open import SMB Never (λ _ → ⊤)
  family-skipped : (∀ c → Lim c (λ _ → ↑ Z) ≤ Z) → ∀ c → Some.Lim c (λ _ → Some.↑ Some.Z) Some.≤ Some.Z
  family-skipped = {! !}

module LateIsomorphism (ℂ : Set) (El : ℂ → Set) where
  open import SMB ℂ El
  postulate Cℕ : ℂ
  late-refuted : Z < Lim Cℕ λ _ → ↑ Z
  late-refuted = {! !}
  postulate CℕIso : Iso (El Cℕ) Nat
