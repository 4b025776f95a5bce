{-# OPTIONS --large-indices #-}
-- A large index lets a value hold a function that can be applied to that value's own type.
module Indices where

open import Prelude

data Holds : ((P : Set) → P → P) → Set where
  holds : (f : (P : Set) → P → P) → Holds f

-- expect: loops loopSelf
loopSelf : ∀ {f} → Holds f → ⊥
loopSelf (holds f) = loopSelf (f (Holds f) (holds f))
