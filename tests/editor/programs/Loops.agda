-- Every function that is named here loops, on the arguments in its comment. Most are one slip away from terminating.
module Loops where

open import Agda.Builtin.Int
open import Agda.Builtin.Strict
open import Prelude

private variable A : Set

-- expect: loops keepsPivot ; on (0 ∷ [])
keepsPivot : List Nat → List Nat
keepsPivot []       = []
keepsPivot (p ∷ xs) = keepsPivot (filter (λ x → not (x < p)) (p ∷ xs))

-- expect: loops dropsNothing ; on 0 (0 ∷ [])
dropsNothing : Nat → List A → Nat
dropsNothing _ [] = 0
dropsNothing n xs = dropsNothing n (drop n xs)

-- expect: loops byZero ; on 1 0
byZero : Nat → Nat → Nat
byZero zero _ = 0
byZero n    d = suc (byZero (n - d) d)

-- expect: loops noBase ; on 0
noBase : Nat → Nat
noBase 1 = 1
noBase n = noBase (pred n)

-- expect: loops bigLiteral ; on 100
bigLiteral : Nat → Nat
bigLiteral zero    = 0
bigLiteral (suc n) = if n == 99 then bigLiteral 100 else bigLiteral n

-- expect: loops resets ; on 1
resets : Nat → Nat
resets zero    = resets 1000
resets (suc n) = resets n

-- expect: loops seesaw ; on 1 0
seesaw : Nat → Nat → Nat
seesaw (suc a) b    = seesaw a (suc b)
seesaw zero (suc b) = seesaw (suc zero) b
seesaw zero zero    = 0

-- expect: loops swaps ; on 1 1
swaps : Nat → Nat → Nat
swaps zero    _ = 0
swaps (suc a) b = swaps b (suc a)

-- expect: loops nested ; on 2
nested : Nat → Nat
nested zero    = 2
nested (suc n) = nested (nested n)

-- expect: loops selfBound ; on 1
selfBound : Nat → Nat
selfBound zero    = 0
selfBound (suc n) = selfBound (suc (selfBound n))

-- expect: loops otherScrutinee ; on 0 1
otherScrutinee : Nat → Nat → Nat
otherScrutinee a b with b
... | zero  = 0
... | suc _ = otherScrutinee (pred a) b

-- expect: loops shadowed ; on 1
shadowed : Nat → Nat
shadowed zero    = 0
shadowed (suc n) = (λ n → shadowed n) (suc n)

-- expect: loops inWith ; on 0
inWith : Nat → Nat
inWith n with inWith n
... | zero  = 0
... | suc _ = 1

-- expect: loops inRewrite ; on 0
inRewrite : (n : Nat) → n + 0 ≡ n
inRewrite n rewrite inRewrite n = refl

unhide : {n : Nat} → Nat
unhide {n} = n

-- expect: loops inImplicit ; on 1
inImplicit : Nat → Nat
inImplicit zero    = 0
inImplicit (suc n) = inImplicit n + unhide {inImplicit (suc n)}

data Is : Nat → Set where
  is : ∀ {n} → Is n

which : ∀ {n} → Is n → Nat
which {n} _ = n

-- expect: loops inferred ; on 1, through an argument that is written only in a type
inferred : Nat → Nat
inferred zero    = 0
inferred (suc n) = inferred n + which witness
  where
  witness : Is (inferred (suc n))
  witness = is

record Default (A : Set) : Set where
  field default : A
open Default ⦃ … ⦄

-- expect: loops inInstance ; on 1
inInstance : Nat → Nat
inInstance zero    = 0
inInstance (suc n) = inInstance n + default
  where instance
  again : Default Nat
  again .default = inInstance (suc n)

-- expect: loops InDomain ; on 1
InDomain : Nat → Set
InDomain zero    = Nat
InDomain (suc n) = InDomain (suc n) → InDomain n

-- expect: loops constant
constant : Nat
constant = suc constant

-- expect: loops pair
pair : Nat × Nat
pair .fst = snd pair
pair .snd = fst pair

-- expect: loops spin innocent ; on 1
innocent : Nat → Nat
innocent zero    = 0
innocent (suc n) = innocent n + spin n
  where
  spin : Nat → Nat
  spin m = spin (suc m)

-- expect: loops caller ; on 2
caller : Nat → Nat
caller zero    = 0
caller (suc n) = caller n + innocent n

data Rose : Set where
  node : List Rose → Rose

-- expect: loops regrows ; on node (node [] ∷ [])
regrows : Rose → Nat
regrows (node ts) = sum (map (λ t → regrows (node (t ∷ []))) ts)

-- expect: loops ownChild ; on node []
ownChild : Rose → Nat
ownChild t@(node ts) = sum (map ownChild (t ∷ ts))

-- expect: loops wraps ; on node (node [] ∷ [])
wraps : Rose → Nat
wraps (node ts) = sum (map wraps (map (λ t → node (t ∷ [])) ts))

twice : (A → A) → A → A
twice f = f ∘ f

-- expect: loops onResult ; on 2
onResult : Nat → Nat
onResult zero    = 2
onResult (suc n) = twice onResult n

-- expect: loops accumulated ; on node (node [] ∷ [])
accumulated : Rose → Rose
accumulated (node ts) = foldr (λ _ r → accumulated r) (node ts) ts

-- expect: loops escapes ; on (λ f → f 1) 1
escapes : ((Nat → Nat) → Nat) → Nat → Nat
escapes _   zero    = 0
escapes use (suc _) = use (escapes use)

-- expect: loops stored ; on 1
stored : Nat → Nat
stored zero    = 0
stored (suc n) = sum (map (λ f → f (suc n)) (stored ∷ []))

-- expect: loops Stepping.iterate ; with id, on 1
module Stepping (step : Nat → Nat) where
  iterate : Nat → Nat
  iterate zero    = 0
  iterate (suc n) = iterate (step (suc n))

-- expect: loops pairSwap ; on (1 , 1)
pairSwap : Nat × Nat → Nat
pairSwap (zero  , _) = 0
pairSwap (suc a , b) = pairSwap (suc b , a)

-- expect: loops headGrows ; on (1 ∷ [])
headGrows : List Nat → Nat
headGrows []           = 0
headGrows (zero ∷ ns)  = headGrows (1 ∷ ns)
headGrows (suc n ∷ ns) = headGrows (n ∷ ns)

data Stream : Set where
  stop  : Stream
  limit : (Nat → Stream) → Stream

-- expect: loops shifts ; on limit λ _ → stop
shifts : Stream → Nat
shifts stop      = 0
shifts (limit f) = shifts (limit (f ∘ suc))

-- expect: loops values ; on λ _ → 1
values : (Nat → Nat) → Nat
values f with f 0
... | zero  = 0
... | suc _ = values (f ∘ suc)

data Ghost : .Nat → Set where
  ghost : (n : Nat) → Ghost 0 → Ghost (suc n)
  none  : Ghost 0

-- expect: loops haunted ; on 1 (ghost 0 none): Agda ignores the index, so it only seems to fall
haunted : .(n : Nat) → Ghost n → Nat
haunted _ none        = 0
haunted _ (ghost m g) = haunted m (ghost m g)

module Boxes (A : Set) where
  data Box : Set where
    empty : Box
    full  : A → Box

  unbox : Box → A → A
  unbox (full a) _ = a
  unbox _        a = a

open Boxes Nat

-- expect: loops copied ; on 1: the constructor is a copy, and matches the original all the same
copied : Nat → Nat
copied zero    = 0
copied (suc n) = copied (unbox (full (suc n)) n)

-- expect: loops ping pong ; on 1
mutual
  {-# TERMINATING #-}
  ping : Nat → Nat
  ping zero    = 0
  ping (suc n) = pong (suc n)

  pong : Nat → Nat
  pong n = ping n

-- expect: loops sheltered shelter ; on 1: the pragma covers the whole block
{-# TERMINATING #-}
shelter   : Nat → Nat
sheltered : Nat → Nat
shelter zero    = 0
shelter (suc n) = shelter n + sheltered n
sheltered n = sheltered n

-- expect: loops underPragma ; on 1
{-# TERMINATING #-}
underPragma : Nat → Nat
underPragma zero    = 0
underPragma (suc n) = underPragma n + go n
  where
  go : Nat → Nat
  go m = go m

Either′ : Bool → Set → Set
Either′ true  _ = Nat
Either′ false A = A

keep : Nat → Nat → Nat
keep (suc _) n = suc n
keep _       n = n

Step : Bool → Set
Step true  = Nat → Nat
Step false = Bool → Nat

-- expect: loops uneven ; on 1 true 1: the last argument is a Bool only in the first clause
uneven : Nat → (b : Bool) → Step b
uneven _       false _ = 0
uneven zero    true    = λ _ → 0
uneven (suc n) true    = λ x → uneven (keep x n) true x

record Handler (A : Set) : Set where
  constructor handler
  field handle : (b : Bool) → Either′ b A → Nat
open Handler

-- expect: loops handles ; handle (handles 1) true 1
handles : Nat → Handler Bool
handles zero    = handler λ _ _ → 0
handles (suc n) = handler λ { false x → 0 ; true y → handle (handles (keep y n)) true y }

-- expect: loops neverEmpty ; handle (neverEmpty 0) true 0
neverEmpty : Nat → Handler ⊥
neverEmpty _ = handler λ { false x → 0 ; true y → handle (neverEmpty (pred y)) true y }

-- expect: loops timesZero ; on 0: builtin arithmetic evaluates both sides
timesZero : Nat → Nat
timesZero n = 0 * primForce n (λ _ → timesZero n)

bit : Nat → Nat
bit zero    = 0
bit (suc _) = 1

-- expect: loops underSuc ; on 0: `suc` evaluates its argument
underSuc : Nat → Nat
underSuc n = bit (id (suc (underSuc n)))

sign : Int → Nat
sign (pos _)    = 0
sign (negsuc _) = 1

-- expect: loops underPos ; on 0, once it is compiled
underPos : Nat → Nat
underPos n = sign (pos (underPos n))

record Squashed : Set where
  field .inside : Nat

squash : Nat → Squashed
squash n .Squashed.inside = n

data Positive : Squashed → Set where
  positive : (n : Nat) → Positive (squash (suc n))

-- expect: loops squashed ; on (squash 1) (positive 0)
squashed : (s : Squashed) → Positive s → Nat
squashed _ (positive n) = suc (squashed (squash n) (positive n))

-- expect: loops chicken egg ; fst chicken
chicken egg : Nat × Nat
chicken = suc (snd egg) , 0
egg     = 0 , fst chicken
