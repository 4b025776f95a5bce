-- Each place where a function can stand, among names that a rewrite would like to use.
module Places where

open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Nat

height max Z acc fst rec : Nat
height = 0
max = 1
Z = 2
acc = 3
fst = 4
rec = 5

_∘_ : ∀ {a b c} {A : Set a} {B : Set b} {C : Set c} → (B → C) → (A → B) → A → C
g ∘ h = λ a → g (h a)

module Sorting {A : Set} (before : A → A → Bool) where
  above : A → List A → List A
  above p [] = []
  above p (x ∷ xs) with before p x
  ... | true  = x ∷ above p xs
  ... | false = above p xs

  -- rewritten: Sorting.records
  private
    {-# TERMINATING #-}
    records : List A → List A
    records []       = []
    records (x ∷ xs) = x ∷ records (above x xs)

-- rewritten: even odd
-- computes: even 10 ≡ true
mutual
  even : Nat → Bool
  even zero    = true
  even (suc n) = odd (n - 0)

  odd : Nat → Bool
  odd n = not (even (n - 0))
    where
    not : Bool → Bool
    not true  = false
    not false = true

Operation : Set → Set
Operation A = A → A → A

-- rewritten: _⊓_
-- computes: 3 ⊓ 5 ⊓ 4 ≡ 3
infixl 6 _⊓_
_⊓_ : Operation Nat
suc m ⊓ suc n = suc (n - 0 ⊓ (m - 0))
_     ⊓ _     = 0

data Free {ℓ} (C : Set ℓ) (R : C → Set ℓ) (A : Set ℓ) : Set ℓ where
  pure : A → Free C R A
  step : (c : C) → (R c → Free C R A) → Free C R A

-- rewritten: _>>=_
_>>=_ : ∀ {ℓ} {C A B : Set ℓ} {R} → Free C R A → (A → Free C R B) → Free C R B
pure a   >>= f = f a
step c k >>= f = step c ((_>>= f) ∘ k)

-- rewritten: shrink
shrink : Nat → Nat
shrink zero    = zero
shrink (suc n) = shrink (shrink n)

-- rewritten: afterShrink
-- computes: afterShrink 4 ≡ 1
afterShrink : Nat → Nat
afterShrink zero    = zero
afterShrink (suc n) = suc (afterShrink (shrink n))

-- rewritten: sealed
abstract
  sealed : Nat → Nat
  sealed zero    = zero
  sealed (suc n) = sealed (n - 0)
