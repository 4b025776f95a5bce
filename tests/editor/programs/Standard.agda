-- Programs over the standard library.
module Standard where

open import Data.Bool.Base using (Bool; true; false; if_then_else_)
open import Data.List.Base using (List; []; _∷_; _++_; concatMap; drop; filter; foldr; map; mapMaybe; partition; sum)
open import Data.Maybe.Base using (Maybe; just; nothing)
open import Data.Nat.Base using (ℕ; zero; suc; _+_; _∸_; _⊔_; ⌊_/2⌋)
open import Data.Product using (_×_; _,_; map₂; proj₂)
open import Data.Vec.Base as Vec using (Vec; []; _∷_)
open import Function.Base using (_∘_; _$_; case_of_)
open import Level using (Level)
open import Relation.Nullary using (Dec; does; no; yes)
open import Relation.Nullary.Negation.Core using (¬?)

private variable
  a : Level
  A B : Set a

data Rose (A : Set a) : Set a where
  node : A → List (Rose A) → Rose A

-- expect: terminates relabel
relabel : (A → B) → Rose A → Rose B
relabel f (node x ts) = node (f x) (map (relabel f) ts)

-- expect: terminates depth
depth : Rose A → ℕ
depth (node _ ts) = suc $ foldr _⊔_ 0 $ map depth ts

-- expect: terminates labels
labels : Rose A → List A
labels (node x ts) = x ∷ concatMap labels ts

-- expect: terminates prune
prune : (A → Bool) → Rose A → Maybe (Rose A)
prune keep (node x ts) = if keep x then just (node x (mapMaybe (prune keep) ts)) else nothing

data Term : Set where
  var    : ℕ → Term
  op     : (arity : ℕ) → Vec Term arity → Term
  fields : List (ℕ × Term) → Term

-- expect: terminates substitute
substitute : (ℕ → Term) → Term → Term
substitute σ (var n)     = σ n
substitute σ (op n ts)   = op n (Vec.map (substitute σ) ts)
substitute σ (fields fs) = fields (map (map₂ (substitute σ)) fs)

-- expect: terminates leaves
leaves : Term → ℕ
leaves (var _)     = 1
leaves (op _ ts)   = sum (Vec.toList (Vec.map leaves ts))
leaves (fields fs) = sum (map (leaves ∘ proj₂) fs)

-- expect: terminates bits
bits : ℕ → ℕ
bits zero      = 0
bits n@(suc _) = suc (bits ⌊ n /2⌋)

-- expect: terminates quotient
quotient : ℕ → ℕ → ℕ
quotient zero    _ = 0
quotient (suc n) d = suc (quotient (n ∸ d) d)

-- expect: terminates Ordered.sort Ordered.split Ordered.merge
-- expect: loops Ordered.stuck
module Ordered {A : Set} {_≤_ : A → A → Set} (_≤?_ : ∀ x y → Dec (x ≤ y)) where
  sort : List A → List A
  sort []       = []
  sort (p ∷ xs) = sort (filter (_≤? p) xs) ++ p ∷ sort (filter (¬? ∘ (_≤? p)) xs)

  split : List A → List A
  split []       = []
  split (p ∷ xs) = case partition (_≤? p) xs of λ (low , high) → split low ++ p ∷ split high

  merge : List A → List A → List A
  merge []       ys       = ys
  merge xs       []       = xs
  merge (x ∷ xs) (y ∷ ys) with x ≤? y
  ... | yes _ = x ∷ merge xs (y ∷ ys)
  ... | no _  = y ∷ merge (x ∷ xs) ys

  stuck : List A → List A
  stuck []       = []
  stuck (p ∷ xs) = stuck (filter (_≤? p) (p ∷ xs))
