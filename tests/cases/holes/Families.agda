-- expect: proved 8
-- A lemma that is named in a hole is a fact, at whichever arguments the goal needs.
module Families where

open import Agda.Builtin.List
open import Agda.Builtin.Nat using (Nat)
open import SMB Set (λ A → A)

height : ∀ {A : Set} → List A → SMBTree
height []       = Z
height (_ ∷ xs) = ↑ (height xs)

odds : {A : Set} → List A → List A
odds []           = []
odds (a ∷ [])     = a ∷ []
odds (a ∷ _ ∷ as) = a ∷ odds as

odds≤ : ∀ {A : Set} (xs : List A) → height (odds xs) ≤ height xs
odds≤ []           = {! !}
odds≤ (a ∷ [])     = {! !}
odds≤ (a ∷ _ ∷ as) = {! odds≤ as !}

twice : ∀ (xs : List Nat) → height (odds (odds xs)) ≤ height xs
twice xs = {! odds≤ !}

members : ∀ (f : Nat → List Nat) → Lim Nat (λ n → height (odds (f n))) ≤ Lim Nat λ n → height (f n)
members f = {! odds≤ !}

unfolded : (keep : ∀ {A : Set} → List A → List A) → (∀ {A} (xs : List A) → height (keep xs) ≤ height xs) →
           ∀ (x : Nat) xs → height (keep (x ∷ xs)) ≤ ↑ (height xs)
unfolded keep keep≤ x xs = {! !}

module _ (Small : List Nat → Set) (t : SMBTree) (bound : ∀ xs → Small xs → height xs ≤ t) where
  guarded : ∀ xs → Small xs → height xs < ↑ t
  guarded xs small = {! !}

local : ∀ (xs : List Nat) → height (odds xs) < ↑ (height xs)
local xs = let le : ∀ {ys : List Nat} → height (odds ys) ≤ height ys
               le {ys} = odds≤ ys
           in {! !}
