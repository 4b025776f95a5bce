-- Each way in which a call can stand in a clause.
module Bodies where

open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Nat

case_of_ : {A B : Set} → A → (A → B) → B
case x of f = f x

data _×_ (A B : Set) : Set where
  _,_ : A → B → A × B

map : {A B : Set} → (A → B) → List A → List B
map h []       = []
map h (a ∷ as) = h a ∷ map h as

filter : {A : Set} → (A → Bool) → List A → List A
filter p [] = []
filter p (x ∷ xs) with p x
... | true  = x ∷ filter p xs
... | false = filter p xs

pred : Nat → Nat
pred zero    = zero
pred (suc n) = n

-- rewritten: viaCase
-- computes: viaCase 5 ≡ 1
viaCase : Nat → Nat
viaCase zero    = 0
viaCase (suc n) = case pred n of λ where
  zero    → 1
  (suc m) → viaCase m

-- rewritten: nested
nested : Nat → Nat
nested zero = 0
nested (suc n) with nested n
... | zero  = n
... | suc m = nested m

-- rewritten: inline
inline : List Nat → List Nat
inline []       = []
inline (x ∷ xs) with ys ← filter (x <_) xs = x ∷ inline ys

-- rewritten: localHelper
-- computes: localHelper 9 ≡ 3
localHelper : Nat → Nat
localHelper zero    = 0
localHelper (suc n) = suc (localHelper (half n)) -- it counts digits
  where
  half : Nat → Nat
  half (suc (suc k)) = suc (half k)
  half _             = 0

-- rewritten: flips
flips : Nat → List Bool → List Bool
flips zero    bs = bs
flips (suc n) bs = flips (pred n) (map (λ { true → false ; false → true }) bs)

-- rewritten: letBound
letBound : Nat → Nat
letBound zero    = 0
letBound (suc n) = let once = letBound n
                       again = letBound once
                   in suc again

data Schema : Set where
  scalar : Schema
  table  : List (Nat × Schema) → Schema

-- rewritten: tidy
tidy : Schema → Schema
tidy scalar       = scalar
tidy (table cols) = table (map (λ { (k , v) → k , tidy v }) cols)

-- rewritten: viaLocal
-- computes: viaLocal (table ((0 , scalar) ∷ (1 , scalar) ∷ [])) ≡ 1
viaLocal : Schema → Nat
viaLocal scalar             = 1
viaLocal (table [])         = 0
viaLocal (table (_ ∷ cols)) = go (map (λ c → c) cols)
  where
  go : List (Nat × Schema) → Nat
  go []               = 0
  go ((_ , s) ∷ rest) = viaLocal s + go rest

infix 0 if_then_else_
if_then_else_ : {A : Set} → Bool → A → A → A
if true  then t else _ = t
if false then _ else e = e

-- rewritten: fibonacci
-- computes: fibonacci 10 ≡ 55
fibonacci : Nat → Nat
fibonacci n = if n < 2 then n else fibonacci (n - 1) + fibonacci (n - 2)

-- rewritten: tested
tested : Nat → Nat
tested n with n == 0
... | true  = 1
... | false = n * tested (pred n)

data Rose : Set where
  node : Bool → List Rose → Rose

data Maybe (A : Set) : Set where
  nothing : Maybe A
  just    : A → Maybe A

traverse : {A B : Set} → (A → Maybe B) → List A → Maybe (List B)
traverse f [] = just []
traverse f (x ∷ xs) with f x | traverse f xs
... | just y | just ys = just (y ∷ ys)
... | _      | _       = nothing

rebuilt : Maybe (List Rose) → Maybe Rose
rebuilt nothing   = nothing
rebuilt (just ts) = just (node true ts)

-- rewritten: checked
checked : Rose → Maybe Rose
checked (node false _) = nothing
checked (node true ts) = rebuilt (traverse checked ts)
