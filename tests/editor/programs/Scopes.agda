-- Every place where a function can stand.
open import Prelude

module Scopes (Label : Set) (keep : Label → Bool) where

data Tree : Set where
  node : Label → List Tree → Tree

-- expect: terminates hidden
private
  hidden : Tree → Nat
  hidden (node _ ts) = sum (map hidden ts)

-- expect: terminates sealed
abstract
  sealed : List Label → Nat
  sealed []       = 0
  sealed (_ ∷ xs) = sealed (filter keep xs)

-- expect: terminates Outer.Inner.deep Outer.same
module Outer (bonus : Nat) where
  private module Inner {A : Set} (p : A → Bool) where
    private
      deep : List A → Nat
      deep []       = bonus
      deep (_ ∷ xs) = deep (filter p xs)

  same : Nat → Nat
  same zero    = 0
  same (suc n) = same (pred n)

-- expect: loops Other.same
module Other where
  same : Nat → Nat
  same n = same (pred n)

-- expect: terminates anonymous
module _ (step : Nat) where
  anonymous : Nat → Nat
  anonymous zero    = 0
  anonymous (suc n) = anonymous (n - step)

-- expect: terminates Counter.drain
record Counter : Set where
  field step : Nat

  drain : Nat → Nat
  drain zero    = 0
  drain (suc n) = drain (n - step)

-- expect: terminates wrapper go
wrapper : Tree → List Label
wrapper = go []
  where
  go : List Label → Tree → List Label
  go seen (node label ts) = foldl go (label ∷ seen) ts

-- expect: terminates Named.walk
named : Tree → Nat
named t = walk t
  module Named where
  walk : Tree → Nat
  walk (node _ ts) = sum (map walk ts)

-- expect: terminates even odd
interleaved mutual
  even odd : Nat → Bool
  even zero    = true
  odd zero     = false
  even (suc n) = odd (n - 0)
  odd (suc n)  = even (n - 0)

-- expect: terminates ⟦_⟧at_
⟦_⟧at_ : Tree → Nat → Nat
⟦ node _ ts ⟧at n = sum (map (⟦_⟧at suc n) ts)

pattern one = suc zero

-- expect: terminates synonyms
synonyms : Nat → Nat
synonyms zero    = 0
synonyms one     = synonyms zero
synonyms (suc n) = synonyms (pred n)

-- expect: terminates inspected
inspected : List Label → Nat
inspected [] = 0
inspected (x ∷ xs) with keep x in eq | filter keep xs
inspected (x ∷ xs) | true  | ys = inspected ys
inspected (x ∷ xs) | false | ys with zs ← filter keep ys = inspected zs

-- Agda puts the variables of a `with` before those parameters of the module that only its branches use.
-- expect: loops reordered
-- expect: terminates filtered
reordered filtered : Nat → List Label → Nat
reordered zero _ = 0
reordered (suc n) xs with n == 3
... | true  = reordered n xs
... | false = reordered (suc n) (filter keep xs)

filtered zero _ = 0
filtered (suc n) xs with n == 3
... | true  = filtered (pred n) xs
... | false = filtered n (filter keep xs)

module Stacks (A : Set) where
  data Stack : Set where
    empty : Stack
    push  : A → Stack → Stack

  pop : Stack → Stack
  pop empty      = empty
  pop (push _ s) = s

open Stacks Label renaming (push to infixr 5 _▹_)

-- expect: terminates unwind
unwind : Stack → Nat
unwind empty   = 0
unwind (l ▹ s) = unwind (pop (l ▹ s))

-- Agda cannot check this, as it does not unfold what it rejects.
_ : synonyms 3 ≡ 0
_ = refl

-- expect: terminates afterwards
afterwards : Nat → Nat
afterwards zero    = 0
afterwards (suc n) = afterwards (afterwards n)
