-- Recursion where a type is computed, or where the descent shows only after something is unfolded.
module Generic where

open import Prelude

private variable A B : Set

record Container : Set₁ where
  constructor _◃_
  field
    Shape    : Set
    Position : Shape → Set

Extension : Container → Set → Set
Extension (S ◃ P) X = Σ S λ s → P s → X

data Free (C : Container) (A : Set) : Set where
  pure   : A → Free C A
  impure : Extension C (Free C A) → Free C A

-- expect: terminates bind
bind : {C : Container} → Free C A → (A → Free C B) → Free C B
bind (pure a)         f = f a
bind (impure (s , k)) f = impure (s , λ p → bind (k p) f)

mapExtension : {C : Container} → (A → B) → Extension C A → Extension C B
mapExtension f e = fst e , λ p → f (snd e p)

-- expect: terminates handle
handle : {C : Container} → (Extension C A → A) → Free C A → A
handle     step (pure a)   = a
handle {C = C} step (impure e) = step (mapExtension {C = C} (handle step) e)

Algebra : Container → Set → Set
Algebra C X = Extension C X → X

data Well (C : Container) : Set where
  sup : Algebra C (Well C)

-- expect: terminates Everywhere
Everywhere : {C : Container} → (Container.Shape C → Set) → Well C → Set
Everywhere {C} P (sup (s , k)) = P s × ((p : Container.Position C s) → Everywhere P (k p))

data Functor : Set where
  self unit : Functor
  _⊕_ _⊗_   : Functor → Functor → Functor

⟦_⟧ : Functor → Set → Set
⟦ self ⟧  X = X
⟦ unit ⟧  X = Nat
⟦ F ⊕ G ⟧ X = Either (⟦ F ⟧ X) (⟦ G ⟧ X)
⟦ F ⊗ G ⟧ X = ⟦ F ⟧ X × ⟦ G ⟧ X

data Fix (F : Functor) : Set where
  ⟨_⟩ : ⟦ F ⟧ (Fix F) → Fix F

layer : (F : Functor) → (A → B) → ⟦ F ⟧ A → ⟦ F ⟧ B
layer self    f x         = f x
layer unit    f n         = n
layer (F ⊕ G) f (left x)  = left (layer F f x)
layer (F ⊕ G) f (right x) = right (layer G f x)
layer (F ⊗ G) f (x , y)   = layer F f x , layer G f y

-- expect: terminates fold
fold : (F : Functor) → (⟦ F ⟧ A → A) → Fix F → A
fold F step ⟨ x ⟩ = step (layer F (fold F step) x)

-- expect: terminates length
length : Fix (unit ⊕ (unit ⊗ self)) → Nat
length ⟨ left _ ⟩         = 0
length ⟨ right (_ , xs) ⟩ = suc (length xs)

data Split : Nat → Set where
  none : Split 0
  _by_ : (m n : Nat) → Split (suc m + n)

-- expect: terminates forced
forced : (split : (n : Nat) → Split n) (n : Nat) → Split n → Nat
forced split .0            none     = 0
forced split .(suc m + n) (m by n) = forced split (m + n) (split (m + n))

keep : (A → Bool) → List A → List A
keep p = foldr (λ x rest → if p x then x ∷ rest else rest) []

-- expect: terminates sort
sort : List Nat → List Nat
sort []       = []
sort (x ∷ xs) = sort (keep (_< x) xs) ++ (x ∷ sort (keep (x <_) xs))

-- expect: terminates discarded
discarded : Nat → Nat
discarded n = fst (together n (discarded n))
  where
  together : A → B → A × B
  together a b = a , b

data Rose : Set where
  node : List Rose → Rose

-- expect: terminates onto
onto : Rose → Nat → Nat
onto (node ts) = foldr (λ t rest n → onto t (rest n)) suc ts

record Counted (A : Set) : Set where
  field count : A → Nat
open Counted ⦃ ... ⦄

instance
  countedList : ⦃ Counted A ⦄ → Counted (List A)
  countedList .count []       = 0
  countedList .count (x ∷ xs) = count x + count xs

  -- expect: terminates countedRose
  {-# TERMINATING #-}
  countedRose : Counted Rose
  countedRose .count (node ts) = suc (count ts)

-- expect: terminates countedPlainly
{-# TERMINATING #-}
countedPlainly : Counted Rose
countedPlainly = record { count = go }
  where
  go : Rose → Nat
  go (node ts) = suc (count ⦃ countedList ⦃ countedPlainly ⦄ ⦄ ts)

-- expect: terminates fields
fields : Nat → Nat × Nat
fields zero    .fst = 0
fields (suc n) .fst = snd (fields (n - 1))
fields n       .snd = suc (fst (fields n))

-- expect: loops loopFields
loopFields : Nat → Nat × Nat
loopFields n .fst = snd (loopFields n)
loopFields n .snd = suc (fst (loopFields n))

-- expect: loops loopCounted
loopCounted : Counted Rose
loopCounted .count (node ts) = count ⦃ countedList ⦃ loopCounted ⦄ ⦄ (node ts ∷ [])

-- expect: terminates tupled
tupled : List Nat × Nat → List Nat
tupled (xs , n) = if n == 0 then xs else tupled (n ∷ xs , n - 1)

-- expect: loops loopUnfold
loopUnfold : (F : Functor) → (A → ⟦ F ⟧ A) → A → Fix F
loopUnfold F step a = ⟨ layer F (loopUnfold F step) (step a) ⟩

-- expect: loops loopRewrapped
loopRewrapped : Fix self → Nat
loopRewrapped ⟨ x ⟩ = layer self loopRewrapped ⟨ x ⟩

-- expect: loops loopBind
loopBind : {C : Container} → Free C A → (A → Free C A) → Free C A
loopBind (pure a)         f = loopBind (f a) f
loopBind (impure (s , k)) f = impure (s , λ p → loopBind (k p) f)

-- expect: loops loopForced
loopForced : (n : Nat) → Split n → Nat
loopForced .0           none     = 0
loopForced .(suc m + n) (m by n) = loopForced (suc m + n) (m by n)

-- expect: loops loopKept
loopKept : Nat → Nat
loopKept n = suc (snd (together n (loopKept n)))
  where
  together : A → B → A × B
  together a b = a , b

data Box : Set where
  wrap : (⊥ → Box) → Box

-- expect: loops loopAbsurd
loopAbsurd : Box → Nat
loopAbsurd (wrap _) = loopAbsurd (wrap λ ())

-- expect: loops loopAbsurdLater
loopAbsurdLater : (b : Bool) → (Fin (if b then 1 else 0) → Nat) → Nat
loopAbsurdLater true  k = 0
loopAbsurdLater false k = loopAbsurdLater false (pick false)
  where
  pick : (b : Bool) → Fin (if b then 1 else 0) → Nat
  pick = λ { true → λ _ → 0 ; false () }

impossible : ⊥ → A
impossible ()

-- expect: loops loopImpossible
loopImpossible : Nat → ⊥
loopImpossible n = impossible (loopImpossible n)

-- expect: loops loopEither
loopEither : Nat → Either Nat ⊥
loopEither n = settled (loopEither n)
  where
  settled : Either Nat ⊥ → Either Nat ⊥
  settled (right ())
  settled _ = left 0

entry : {n : Nat} → (Fin 0 → ⊥) → Vec A n → Fin n → A
entry no []       i       = impossible (no i)
entry no (x ∷ xs) zero    = x
entry no (x ∷ xs) (suc i) = entry no xs i

data Wide : Set where
  wide : {n : Nat} → Vec Wide n → Fin n → Wide

-- expect: terminates chosen
chosen : Wide → Nat
chosen (wide ws i) = suc (chosen (entry (λ ()) ws i))

-- expect: terminates absurdly
absurdly : Nat → Box → Nat
absurdly zero    _ = 0
absurdly (suc n) _ = absurdly n (wrap λ ())

-- expect: loops loopForcedFirst
loopForcedFirst : Nat → Nat
loopForcedFirst n = both (loopForcedFirst n) 1
  where
  both : Nat → Nat → Nat
  both zero zero = 1
  both _    _    = 0

-- expect: loops loopBuiltin
loopBuiltin : Nat → Nat
loopBuiltin n = if loopBuiltin n < 0 then 1 else pred (0 * loopBuiltin n)

-- Univalence gives such an equality, and then this would prove anything.
-- expect: unknown Univalent.cast
module Univalent (same : (⊥ → Box) ≡ Box) where
  cast : Box → ⊥
  along : {X : Set} → X ≡ Box → X → ⊥
  cast (wrap f) = along same f
  along refl x = cast x
