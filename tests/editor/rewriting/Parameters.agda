-- The file's own module has parameters, and so has every type in it.
open import Agda.Builtin.List
open import Agda.Builtin.Nat

module Parameters {Label : Set} (weight : Label → Nat) where

data Tree : Set where
  node : Label → List Tree → Tree

total : {A : Set} → (A → Nat) → List A → Nat
total f []       = 0
total f (x ∷ xs) = f x + total f xs

-- rewritten: weigh
weigh : Tree → Nat
weigh (node label ts) = weight label + total weigh ts
