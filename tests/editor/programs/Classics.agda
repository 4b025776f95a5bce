-- First-order recursion, of the kinds that papers on termination and benchmarks use.
module Classics where

open import Prelude

private variable A : Set

-- expect: terminates flatten
flatten : List (List A) → List A
flatten []               = []
flatten ([] ∷ ls)        = flatten ls
flatten ((x ∷ xs) ∷ ls)  = x ∷ flatten (xs ∷ ls)

-- expect: terminates lateStart
lateStart : List A → List A → List A
lateStart xs       []       = xs
lateStart []       (y ∷ ys) = lateStart (y ∷ ys) ys
lateStart (_ ∷ xs) (y ∷ ys) = lateStart (y ∷ ys) xs

-- expect: terminates phases unload
phases : List A → List A → List A
unload : List A → List A → List A
phases xs []       = unload xs []
phases xs (y ∷ ys) = phases (y ∷ xs) ys
unload []       ys = ys
unload (x ∷ xs) ys = unload xs (x ∷ ys)

-- expect: terminates rotate
rotate : Nat → Nat → Nat → Nat
rotate zero    _ c = c
rotate (suc a) b c = rotate b c a

-- expect: terminates halve logarithm
halve : Nat → Nat
halve (suc (suc n)) = suc (halve n)
halve _             = 0

logarithm : Nat → Nat
logarithm (suc (suc n)) = suc (logarithm (suc (halve n)))
logarithm _             = 0

-- expect: terminates digits
digits : Nat → List Bool
digits zero = []
digits n    = (n == halve n + halve n) ∷ digits (halve n)

-- expect: terminates quotient
quotient : Nat → Nat → Nat
quotient zero    _ = 0
quotient (suc n) d = suc (quotient (n - d) d)

-- expect: terminates fibonacci
fibonacci : Nat → Nat
fibonacci 0 = 0
fibonacci 1 = 1
fibonacci n = fibonacci (n - 1) + fibonacci (n - 2)

-- expect: terminates countdown
countdown : Nat → Nat
countdown n with n
... | zero  = 0
... | suc m = countdown m

-- expect: terminates guarded
guarded : Nat → Nat
guarded n = case n of λ where
  zero    → 1
  (suc _) → n * guarded (pred n)

-- expect: terminates quicksort
quicksort : List Nat → List Nat
quicksort []       = []
quicksort (p ∷ xs) = quicksort (filter (_< p) xs) ++ p ∷ quicksort (filter (not ∘ (_< p)) xs)

-- expect: terminates partitionSort
partitionSort : List Nat → List Nat
partitionSort []       = []
partitionSort (p ∷ xs) with partition (_< p) xs
... | low , high = partitionSort low ++ p ∷ partitionSort high

-- expect: terminates letSort
letSort : List Nat → List Nat
letSort []       = []
letSort (p ∷ xs) = let (low , high) = partition (_< p) xs in letSort low ++ p ∷ letSort high

-- expect: terminates nub
nub : List Nat → List Nat
nub []       = []
nub (x ∷ xs) = x ∷ nub (filter (λ y → not (x == y)) xs)

-- expect: terminates runs
runs : List Nat → List Nat
runs []       = []
runs (x ∷ xs) = x ∷ runs (dropWhile (x ==_) xs)

-- expect: terminates everyNth
everyNth : Nat → List A → List A
everyNth _ []       = []
everyNth n (x ∷ xs) = x ∷ everyNth n (drop n xs)

-- expect: terminates doubled
doubled : List Nat → List Nat
doubled []       = []
doubled (x ∷ xs) = x ∷ doubled (map (2 *_) xs)

-- expect: terminates bubble
bubble : List Nat → List Nat
bubble (x ∷ y ∷ xs) = if x < y then x ∷ bubble (y ∷ xs) else y ∷ bubble (x ∷ xs)
bubble xs           = xs

deal : List A → List A × List A
deal []       = [] , []
deal (x ∷ xs) = let (ys , zs) = deal xs in x ∷ zs , ys

-- expect: terminates mergeSort
mergeSort : (List A → List A → List A) → List A → List A
mergeSort merge (x ∷ y ∷ xs) with deal xs
... | ys , zs = merge (mergeSort merge (x ∷ ys)) (mergeSort merge (y ∷ zs))
mergeSort _ xs = xs

pairUp : (A → A → A) → List A → List A
pairUp f (x ∷ y ∷ xs) = f x y ∷ pairUp f xs
pairUp _ xs           = xs

-- expect: terminates tournament
tournament : (A → A → A) → A → List A → A
tournament _ e []           = e
tournament _ _ (x ∷ [])     = x
tournament f e (x ∷ y ∷ xs) = tournament f e (f x y ∷ pairUp f xs)

remove : Nat → List Nat → List Nat
remove _ []       = []
remove n (x ∷ xs) = if n == x then xs else x ∷ remove n xs

-- expect: terminates cancel
cancel : List Nat → List Nat
cancel []       = []
cancel (x ∷ xs) = cancel (remove x xs)

uncons : List A → Maybe (A × List A)
uncons []       = nothing
uncons (x ∷ xs) = just (x , xs)

-- expect: terminates viewed
viewed : List Nat → Nat
viewed xs with uncons xs
... | nothing       = 0
... | just (x , ys) = x + viewed ys

-- expect: terminates pairAckermann
pairAckermann : Nat × Nat → Nat
pairAckermann (zero  , n)     = suc n
pairAckermann (suc m , zero)  = pairAckermann (m , 1)
pairAckermann (suc m , suc n) = pairAckermann (m , pairAckermann (suc m , n))

-- expect: terminates flag
flag : Bool → Nat → Nat
flag true  n       = flag false n
flag false zero    = 0
flag false (suc n) = flag true n

-- expect: terminates sided
sided : Either Nat (List A) → Nat
sided (left zero)      = 0
sided (left (suc n))   = sided {A = ⊤} (left n)
sided (right [])       = 0
sided (right (_ ∷ xs)) = sided (right xs)

data Formula : Set where
  atom     : Nat → Formula
  neg      : Formula → Formula
  and or ⇒ : Formula → Formula → Formula

-- expect: terminates pushNegations
pushNegations : Formula → Formula
pushNegations (neg (neg a))   = pushNegations a
pushNegations (neg (and a b)) = or (pushNegations (neg a)) (pushNegations (neg b))
pushNegations (neg (or a b))  = and (pushNegations (neg a)) (pushNegations (neg b))
pushNegations (and a b)       = and (pushNegations a) (pushNegations b)
pushNegations (or a b)        = or (pushNegations a) (pushNegations b)
pushNegations a               = a

-- expect: terminates distribute
distribute : Formula → Formula → Formula
distribute (and a b) c = and (distribute a c) (distribute b c)
distribute a (and b c) = and (distribute b a) (distribute c a)
distribute a b         = or a b

data Term : Set where
  var : Nat → Term
  lam : Term → Term
  app : Term → Term → Term

rename : (Nat → Nat) → Term → Term
rename r (var n)   = var (r n)
rename r (lam t)   = lam (rename (λ { zero → 0 ; (suc n) → suc (r n) }) t)
rename r (app s t) = app (rename r s) (rename r t)

-- expect: terminates freshen
freshen : Term → Term
freshen (var n)   = var n
freshen (lam t)   = lam (freshen (rename suc t))
freshen (app s t) = app (freshen s) (freshen t)

data Type : Set where
  base  : Type
  arrow : Type → Type → Type

-- expect: terminates _<:_
_<:_ : Type → Type → Bool
base      <: base      = true
arrow a b <: arrow c d = (c <: a) ∧ (b <: d)
_         <: _         = false

-- expect: terminates male female
male female : Nat → Nat
male zero      = 0
male (suc n)   = n - female (male n)
female zero    = 0
female (suc n) = n - male (female n)
