-- What Doubts.agda imports.
{-# OPTIONS --guardedness #-}
module Trusted where

open import Prelude

{-# TERMINATING #-}
collatz : Nat → Nat
collatz 1 = 0
collatz n with mod-helper 0 1 n 1
... | 0 = suc (collatz (div-helper 0 1 n 1))
... | _ = suc (collatz (3 * n + 1))

abstract
  sealedCollatz : Nat → Nat
  sealedCollatz n = collatz n

  shrink : Nat → Nat
  shrink = pred

{-# NON_TERMINATING #-}
forever : Nat → Nat
forever n = forever n

record Later (A : Set) : Set where
  coinductive
  field force : A

data Colist : Set where
  done : Colist
  more : Later Colist → Colist

{-# NO_POSITIVITY_CHECK #-}
data Lambda : Set where
  lambda : (Lambda → Lambda) → Lambda

apply : Lambda → Lambda → Lambda
apply (lambda f) = f

after : Lambda → Nat → Nat
after (lambda _) n = n

diverge : Nat → Nat
diverge = after (apply (lambda λ x → apply x x) (lambda λ x → apply x x))

{-# TERMINATING #-}
_ : Nat
_ = 0
  module Nameless where
  climb : Nat → Nat
  climb n = suc (climb n)
