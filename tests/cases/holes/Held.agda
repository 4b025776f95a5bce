-- expect: unknown 1
-- A constructor holds the comparison that the goal needs. With this option Agda does not normalise its type.
{-# OPTIONS --erasure #-}
module Held (X : Set) where

open import SMB Set (λ A → A)

data Part (b : SMBTree) : Set₁ where
  part : (a : SMBTree) → a < b → Part b

extent : ∀ {b} → Part b → SMBTree
extent (part a _) = a

held : ∀ {b} (s : Part b) → extent s < b
held s = {! !}
