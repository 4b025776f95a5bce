module Numerals where

open import Agda.Builtin.FromNat public
open import Agda.Builtin.Unit public
open import SMB ⊤ (λ _ → ⊤) public

instance
  allZero : Number SMBTree
  allZero = record { Constraint = λ _ → ⊤ ; fromNat = λ _ → Z }
