-- Indexed types, a `with` that refines its clause, and local values.
module Dependent where

open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat

-- rewritten: viaWhere
viaWhere : Nat → Nat
viaWhere zero = zero
viaWhere (suc n) = viaWhere once
  where
  once : Nat
  once = viaWhere n

data Vec (A : Set) : Nat → Set where
  []  : Vec A 0
  _∷_ : ∀ {n} → A → Vec A n → Vec A (suc n)

vmap : ∀ {A B : Set} {n} → (A → B) → Vec A n → Vec B n
vmap f [] = []
vmap f (x ∷ xs) = f x ∷ vmap f xs

data Tm : Nat → Set where
  var : ∀ {n} → Tm (suc n)
  lam : ∀ {n} → Tm (suc n) → Tm n
  con : ∀ {n} k → Vec (Tm n) k → Tm n

-- rewritten: copy
copy : ∀ {n} → Tm n → Tm n
copy (lam t) = lam (copy t)
copy (con k ts) = con k (vmap copy ts)
copy t = t

data Dec (P : Set) : Set where
  yes : P → Dec P
  no : Dec P
eq? : (m n : Nat) → Dec (m ≡ n)
eq? zero zero = yes refl
eq? _ _ = no

-- rewritten: same
same : List Nat → List Nat → Nat
same (x ∷ xs) (y ∷ ys) with eq? x y
same (x ∷ xs) (.x ∷ ys) | yes refl = same xs (x ∷ ys)
same (x ∷ xs) (y ∷ ys)  | no with x < y
... | true = same (x ∷ xs) ys
... | false = same xs (y ∷ ys)
same _ _ = 0

-- rewritten: insertAll
insertAll : List Nat → Nat
insertAll [] = 0
insertAll (x ∷ []) = x
insertAll (x ∷ y ∷ ys) with x < y
... | true  = rest + 1 where rest = insertAll (y ∷ ys)
... | false = insertAll (x ∷ ys)
