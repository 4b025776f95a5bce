{-# OPTIONS --safe --without-K #-}
module Prelude where

open import Agda.Builtin.Bool public
open import Agda.Builtin.Equality public
open import Agda.Builtin.List public
open import Agda.Builtin.Maybe public
open import Agda.Builtin.Nat public
open import Agda.Builtin.Sigma public
open import Agda.Builtin.Unit public

private variable
  A B C : Set
  n : Nat

infix  0 if_then_else_ case_of_
infixr 0 _$_
infixr 2 _×_
infixr 5 _++_ _∷_ _∧_ _∨_
infixr 9 _∘_

data ⊥ : Set where

data Either (A B : Set) : Set where
  left  : A → Either A B
  right : B → Either A B

data Vec (A : Set) : Nat → Set where
  []  : Vec A 0
  _∷_ : A → Vec A n → Vec A (suc n)

data Fin : Nat → Set where
  zero : Fin (suc n)
  suc  : Fin n → Fin (suc n)

_×_ : Set → Set → Set
A × B = Σ A λ _ → B

if_then_else_ : Bool → A → A → A
if true  then a else _ = a
if false then _ else b = b

not : Bool → Bool
not b = if b then false else true

_∧_ _∨_ : Bool → Bool → Bool
a ∧ b = if a then b else false
a ∨ b = if a then true else b

id : A → A
id a = a

_∘_ : (B → C) → (A → B) → A → C
(g ∘ f) a = g (f a)

_$_ : (A → B) → A → B
f $ a = f a

flip : (A → B → C) → B → A → C
flip f b a = f a b

case_of_ : A → (A → B) → B
case a of f = f a

pred : Nat → Nat
pred zero    = zero
pred (suc n) = n

_++_ : List A → List A → List A
[]       ++ ys = ys
(x ∷ xs) ++ ys = x ∷ (xs ++ ys)

map : (A → B) → List A → List B
map f []       = []
map f (x ∷ xs) = f x ∷ map f xs

foldr : (A → B → B) → B → List A → B
foldr f e []       = e
foldr f e (x ∷ xs) = f x (foldr f e xs)

foldl : (B → A → B) → B → List A → B
foldl f e []       = e
foldl f e (x ∷ xs) = foldl f (f e x) xs

sum : List Nat → Nat
sum = foldr _+_ 0

all : (A → Bool) → List A → Bool
all p = foldr _∧_ true ∘ map p

concatMap : (A → List B) → List A → List B
concatMap f = foldr _++_ [] ∘ map f

zipWith : (A → B → C) → List A → List B → List C
zipWith f (x ∷ xs) (y ∷ ys) = f x y ∷ zipWith f xs ys
zipWith _ _        _        = []

filter : (A → Bool) → List A → List A
filter p []       = []
filter p (x ∷ xs) with p x
... | true  = x ∷ filter p xs
... | false = filter p xs

drop : Nat → List A → List A
drop (suc n) (_ ∷ xs) = drop n xs
drop _       xs       = xs

dropWhile : (A → Bool) → List A → List A
dropWhile p []       = []
dropWhile p (x ∷ xs) = if p x then dropWhile p xs else x ∷ xs

partition : (A → Bool) → List A → List A × List A
partition p []       = [] , []
partition p (x ∷ xs) with p x | partition p xs
... | true  | ys , zs = x ∷ ys , zs
... | false | ys , zs = ys , x ∷ zs

mapVec : (A → B) → Vec A n → Vec B n
mapVec f []       = []
mapVec f (x ∷ xs) = f x ∷ mapVec f xs

_>>=_ : Maybe A → (A → Maybe B) → Maybe B
nothing >>= _ = nothing
just a  >>= k = k a

mapMaybe : (A → B) → Maybe A → Maybe B
mapMaybe f m = m >>= (just ∘ f)

traverse : (A → Maybe B) → List A → Maybe (List B)
traverse f []       = just []
traverse f (x ∷ xs) = do
  y  ← f x
  ys ← traverse f xs
  just (y ∷ ys)
