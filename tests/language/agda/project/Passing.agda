-- Passes the library on, with other parameters and another <.
module Passing (n : Set) (U : Set) (T : U → Set) where

open import SMB U T public hiding (_<_)

_<_ : SMBTree → SMBTree → Set
a < b = a ≤ b

node : SMBTree → SMBTree → SMBTree
node l r = ↑ (max l r)

⋁ : ∀ {c} → (T c → SMBTree) → SMBTree
⋁ f = Lim _ f
