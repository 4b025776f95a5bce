-- Parsers, evaluators and rewriters, which are where most TERMINATING pragmas stand.
module Languages where

open import Prelude

private variable A B : Set

data Token : Set where
  digit : Nat → Token
  plus times open′ close : Token

data Sum : Set where
  number  : Nat → Sum
  add mul : Sum → Sum → Sum

Parsed : Set → Set
Parsed A = Maybe (A × List Token)

-- expect: terminates expression product atom
expression product atom : List Token → Parsed Sum
expression ts with product ts
... | just (a , plus ∷ rest) with expression rest
...   | just (b , left′) = just (add a b , left′)
...   | nothing          = nothing
expression ts | other = other
product ts with atom ts
... | just (a , times ∷ rest) with product rest
...   | just (b , left′) = just (mul a b , left′)
...   | nothing          = nothing
product ts | other = other
atom (digit n ∷ ts) = just (number n , ts)
atom (open′ ∷ ts) with expression ts
... | just (a , close ∷ rest) = just (a , rest)
... | _                       = nothing
atom _ = nothing

-- expect: terminates atoms
atoms : List Token → List Sum
atoms ts with atom ts
... | just (a , rest) = a ∷ atoms rest
... | nothing         = []

data Nested : Set where
  word  : Nat → Nested
  group : List Nested → Nested

-- expect: terminates one several
one     : List Token → Parsed Nested
several : List Token → Parsed (List Nested)
one (digit n ∷ ts) = just (word n , ts)
one (open′ ∷ ts)   = several ts >>= λ (xs , rest) → just (group xs , rest)
one _              = nothing
several (close ∷ ts) = just ([] , ts)
several ts           = do
  (x , rest)  ← one ts
  (xs , rest) ← several rest
  just (x ∷ xs , rest)

record Outcome : Set where
  constructor outcome
  field
    value     : Nat
    remaining : List Token

digits : List Token → Outcome
digits (digit n ∷ ts) = let o = digits ts in outcome (n + Outcome.value o) (Outcome.remaining o)
digits ts             = outcome 0 ts

-- expect: terminates numbers
numbers : List Token → List Nat
numbers []             = []
numbers (digit n ∷ ts) = Outcome.value o ∷ numbers (Outcome.remaining o) where o = digits (digit n ∷ ts)
numbers (_ ∷ ts)       = numbers ts

data Logic : Set where
  variable′ : Nat → Logic
  truth falsity : Logic
  ¬_ : Logic → Logic
  _&_ _∣_ _⊃_ _⇔_ : Logic → Logic → Logic

-- expect: terminates holds
holds : (Nat → Bool) → Logic → Bool
holds ρ (variable′ n) = ρ n
holds ρ truth         = true
holds ρ falsity       = holds ρ (¬ truth)
holds ρ (¬ a)         = not (holds ρ a)
holds ρ (a & b)       = holds ρ a ∧ holds ρ b
holds ρ (a ∣ b)       = holds ρ (¬ ((¬ a) & (¬ b)))
holds ρ (a ⊃ b)       = holds ρ ((¬ a) ∣ b)
holds ρ (a ⇔ b)       = holds ρ ((a ⊃ b) & (b ⊃ a))

-- expect: terminates negationNormal
negationNormal : Logic → Logic
negationNormal (¬ (¬ a))   = negationNormal a
negationNormal (¬ (a & b)) = negationNormal (¬ a) ∣ negationNormal (¬ b)
negationNormal (¬ (a ∣ b)) = negationNormal (¬ a) & negationNormal (¬ b)
negationNormal (¬ (a ⊃ b)) = negationNormal a & negationNormal (¬ b)
negationNormal (a ⊃ b)     = negationNormal (¬ a) ∣ negationNormal b
negationNormal (a & b)     = negationNormal a & negationNormal b
negationNormal (a ∣ b)     = negationNormal a ∣ negationNormal b
negationNormal a           = a

conjoin : Logic → Logic → Logic
conjoin truth b = b
conjoin a truth = a
conjoin a b     = a & b

-- expect: terminates simplify
simplify : Logic → Logic
simplify (a & b) = conjoin (simplify (simplify a)) (simplify b)
simplify (¬ a) with simplify a
... | ¬ b = simplify b
... | b   = ¬ b
simplify a = a

data Term : Set where
  var : Nat → Term
  fun : Nat → List Term → Term

-- expect: terminates substitute
substitute : (Nat → Term) → Term → Term
substitute σ (var n)    = σ n
substitute σ (fun f ts) = fun f (map (substitute σ) ts)

-- expect: terminates shift
shift : Term → Term
shift (var n)    = var (suc n)
shift (fun f ts) = fun f (map shift ts)

-- expect: terminates deepen
deepen : Term → Nat
deepen (var n)    = n
deepen (fun f ts) = sum (map (λ t → deepen (shift t)) ts)

-- expect: terminates deepenAll
deepenAll : Term → Nat
deepenAll (var n)    = n
deepenAll (fun f ts) = sum (map deepenAll (map shift ts))

reverse : List A → List A
reverse = foldl (flip _∷_) []

-- expect: terminates mirror
mirror : Term → Term
mirror (var n)    = var n
mirror (fun f ts) = fun f (map mirror (reverse ts))

-- expect: terminates equal
equal : Term → Term → Bool
equal (var m)    (var n)    = m == n
equal (fun f ss) (fun g ts) = (f == g) ∧ all id (zipWith equal ts ss)
equal _          _          = false

any : (A → Bool) → List A → Bool
any p = foldr _∨_ false ∘ map p

-- expect: terminates above
above : Term → Term → Bool
above (var _)    _          = false
above (fun f ss) (var n)    = any (λ s → above s (var n)) ss
above (fun f ss) (fun g ts) = any (λ s → above s (fun g ts)) ss ∨ ((g < f) ∧ all (above (fun f ss)) ts)

-- expect: terminates mingled
mingled : Term → Term → Nat
mingled (fun _ ss) (fun _ ts) = sum (map (λ t → mingled t t) (ss ++ ts))
mingled _          _          = 0

zip : List A → List B → List (A × B)
zip = zipWith _,_

-- expect: terminates matches
matches : Term → Term → Bool
matches (fun f ss) (fun g ts) = all (λ (s , t) → matches s t) (zip ss ts)
matches _          _          = true

-- expect: terminates matchesPair
matchesPair : Term × Term → Bool
matchesPair (fun f ss , fun g ts) = all matchesPair (zip ss ts)
matchesPair _                     = true

children : Term → List Term
children (var _)    = []
children (fun _ ts) = ts

-- expect: terminates everywhere
everywhere : Term → List Term
everywhere t = t ∷ concatMap everywhere (children t)

-- expect: terminates levels
levels : List Term → List (List Term)
levels [] = []
levels ts = ts ∷ levels (concatMap children ts)

record Monad (M : Set → Set) : Set₁ where
  field
    return : A → M A
    bind   : M A → (A → M B) → M B

  each : (A → M B) → List A → M (List B)
  each f []       = return []
  each f (x ∷ xs) = bind (f x) λ y → bind (each f xs) λ ys → return (y ∷ ys)

-- expect: terminates visit
visit : {M : Set → Set} → Monad M → (Nat → M Nat) → Term → M Term
visit m f (var n)    = bind (f n) (return ∘ var)   where open Monad m
visit m f (fun g ts) = bind (each (visit m f) ts) (return ∘ fun g)   where open Monad m

record State (A : Set) : Set where
  constructor state
  field run : Nat → A × Nat

counting : Monad State
counting = record { return = λ a → state (a ,_) ; bind = λ m f → state λ s → let (a , t) = State.run m s in State.run (f a) t }

-- expect: terminates label
label : Term → State Term
label (var _)    = state λ s → var s , suc s
label (fun g ts) = bind (each label ts) (return ∘ fun g)   where open Monad counting

maybeMonad : Monad Maybe
maybeMonad = record { return = just ; bind = _>>=_ }

uncons : List A → Maybe (A × List A)
uncons []       = nothing
uncons (x ∷ xs) = just (x , xs)

-- expect: terminates pairs
pairs : List A → Maybe (List (A × A))
pairs xs = bind (uncons xs) λ (a , ys) → bind (uncons ys) λ (b , zs) → bind (pairs zs) λ ps → return ((a , b) ∷ ps)
  where open Monad maybeMonad

data Protocol : Set where
  stop   : Protocol
  choose : (Bool → Protocol) → Protocol

swapped : Protocol → Protocol
swapped stop       = stop
swapped (choose k) = choose λ { true → swapped (k false) ; false → swapped (k true) }

-- expect: terminates depth
depth : Protocol → Nat
depth stop       = 0
depth (choose k) = suc (depth (swapped (k true)))

null : List A → Bool
null [] = true
null _  = false

tail : List A → List A
tail []       = []
tail (_ ∷ xs) = xs

-- expect: terminates lisp
lisp : List A → List A → List A
lisp xs ys = if null xs then ys else lisp (tail xs) (xs ++ ys)

take : Nat → List A → List A
take (suc n) (x ∷ xs) = x ∷ take n xs
take _       _        = []

-- expect: terminates chunks
chunks : Nat → List A → List (List A)
chunks n [] = []
chunks n xs = take (suc n) xs ∷ chunks n (drop (suc n) xs)

insert : Nat → List Nat → List Nat
insert n []       = n ∷ []
insert n (m ∷ ms) = if n < m then n ∷ m ∷ ms else m ∷ insert n ms

-- expect: terminates huffman
huffman : List Nat → Nat
huffman (a ∷ b ∷ rest) = huffman (insert (a + b) rest)
huffman _              = 0

sort : List Nat → List Nat
sort = foldr insert []

-- expect: terminates selection
selection : List Nat → List Nat
selection xs with sort xs
... | []     = []
... | y ∷ ys = y ∷ selection ys

-- expect: terminates rotated
rotated : List A → List A
rotated (a ∷ b ∷ rest) = a ∷ rotated (rest ++ (b ∷ []))
rotated xs             = xs

-- expect: terminates subtractive
subtractive : Nat → Nat → Nat
subtractive zero    n       = n
subtractive m       zero    = m
subtractive (suc m) (suc n) = if m < n then subtractive (suc m) (n - m) else subtractive (m - n) (suc n)

-- expect: loops loopAtoms
loopAtoms : List Token → List Nat
loopAtoms ts with digits ts
... | outcome n rest = n ∷ loopAtoms rest

-- expect: loops loopLeft
loopLeft : List Token → Parsed Sum
loopLeft ts with loopLeft ts
... | just (a , plus ∷ rest) = atom rest
... | _                      = atom ts

-- expect: loops loopMorgan
loopMorgan : Logic → Logic
loopMorgan (a & b) = loopMorgan (¬ ((¬ a) ∣ (¬ b)))
loopMorgan (a ∣ b) = loopMorgan (¬ ((¬ a) & (¬ b)))
loopMorgan (¬ a)   = loopMorgan a
loopMorgan a       = a

-- expect: loops loopExpand
loopExpand : (Nat → Term) → Term → Term
loopExpand σ (var n)    = var n
loopExpand σ (fun f ts) = fun f (map (loopExpand σ ∘ substitute σ) ts)

-- expect: loops loopSelf
loopSelf : Term → List Term
loopSelf t = concatMap loopSelf (t ∷ children t)

-- expect: loops loopChunks
loopChunks : Nat → List A → List (List A)
loopChunks n [] = []
loopChunks n xs = take n xs ∷ loopChunks n (drop n xs)

-- expect: loops loopLisp
loopLisp : List A → List A
loopLisp xs = if null xs then loopLisp (tail xs) else []

-- expect: loops loopHuffman
loopHuffman : List Nat → Nat
loopHuffman (a ∷ rest) = loopHuffman (insert a rest)
loopHuffman _          = 0
