module Bounds where

open import Agda.Builtin.Nat using (Nat)
open import SMB Set (λ A → A)

postulate
  bound   : Nat → SMBTree
  ceiling : SMBTree
  bounded : ∀ k → bound k ≤ ceiling
