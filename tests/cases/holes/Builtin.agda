-- expect: proved 1, unknown 1
-- It binds its own naturals, and postulates a library whose lemmas have explicit arguments.
module Builtin where
data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ
{-# BUILTIN NATURAL ℕ #-}
postulate
  SMBTree : Set
  Z : SMBTree
  ↑ : SMBTree → SMBTree
  max : SMBTree → SMBTree → SMBTree
  _≤_ : SMBTree → SMBTree → Set
  max-≤L : ∀ a b → a ≤ max a b
  ≤-trans : ∀ a b c → b ≤ c → a ≤ b → a ≤ c
two : ℕ
two = 2
f : ∀ a b c → a ≤ max (max a b) c
f a b c = ?
g : ∀ a b → b ≤ max a b
g a b = ?  -- unknown
