-- expect: proved 1, refuted 5, unknown 11
-- A hypothesis that is not read may be absurd, and then any goal holds. Only one that plainly can hold is passed over.
module Absurd where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat using (Nat; zero; suc)
open import SMB Set (λ A → A)

data ⊥ : Set where
data Endless : Set where
  more : Endless → Endless
data Fin : Nat → Set where
  zero : ∀ {n} → Fin (suc n)
  suc  : ∀ {n} → Fin n → Fin (suc n)
data Either (A B : Set) : Set where
  inl : A → Either A B
  inr : B → Either A B
record Iso (A B : Set) : Set where
  field
    to    : A → B
    from  : B → A
    there : ∀ x → from (to x) ≡ x
    back  : ∀ y → to (from y) ≡ y

So : Bool → Set
So true  = Bool
So false = ⊥

module _ (a b : SMBTree) (m n : Nat) (x : Bool) where
  absurd1 : suc n ≡ 0 → a < b
  absurd1 = {! !}  -- unknown
  absurd2 : n ≡ suc n → a < b
  absurd2 = {! !}  -- unknown
  absurd3 : n ≡ 0 → n ≡ 1 → a < b
  absurd3 = {! !}  -- unknown
  absurd4 : x ≡ true → (x ≡ true → ⊥) → a < b
  absurd4 = {! !}  -- unknown
  absurd5 : (n ≡ n → ⊥) → a < b
  absurd5 = {! !}  -- unknown
  absurd6 : Fin n → n ≡ 0 → a < b
  absurd6 = {! !}  -- unknown
  absurd7 : So x → a < b
  absurd7 = {! !}  -- unknown
  absurd8 : Either ⊥ ⊥ → a < b
  absurd8 = {! !}  -- unknown
  absurd9 : .⊥ → a < b
  absurd9 = {! !}  -- unknown
  absurd10 : ((P : Set) → P) → a < b
  absurd10 = {! !}  -- unknown
  absurd11 : Endless → a < b
  absurd11 = {! !}  -- unknown
  harmless1 : m ≡ suc n → List ⊥ → a < b
  harmless1 = {! !}  -- refuted
  harmless2 : (m ≡ n → ⊥) → a < b
  harmless2 = {! !}  -- refuted
  harmless3 : Fin n → Either ⊥ Bool → a < b
  harmless3 = {! !}  -- refuted
  harmless4 : (A : Set) → Iso A Nat → a < b
  harmless4 = {! !}  -- refuted
  whateverTheIndices : ∀ f → Lim (Fin n) f < Lim (Fin n) f
  whateverTheIndices f = {! !}  -- refuted

module Unopened where
  postulate
    low high : SMBTree
    ordered  : low < high

qualified : Unopened.low < Unopened.high
qualified = {! !}  -- proved
