-- Recursions that Agda accepts by size change, and close relatives that it does not.
module Changes where

open import Prelude

private variable A : Set

-- expect: terminates permuted
permuted : Nat → Nat → Nat → Nat
permuted zero    y z = y
permuted (suc x) y z = permuted y x z + permuted z y x + permuted x z y

-- expect: terminates spun
spun : Nat → Nat → Nat → Nat → Nat → Nat
spun zero    b c d e = b
spun (suc a) b c d e = spun b c d e a

-- expect: terminates smaller
smaller : Nat → Nat → Nat
smaller (suc x) (suc y) = smaller y (suc x) + smaller x (suc y)
smaller _       _       = 0

-- expect: terminates copied
copied : Nat → Nat → Nat
copied (suc x) (suc y) = copied x x + copied y y + copied y x
copied _       _       = 0

-- expect: terminates crossed
crossed : Nat × Nat → Nat × Nat → Nat
crossed (suc a , b) q       = crossed q (a , b)
crossed (zero , suc b) q    = crossed q (zero , b)
crossed (zero , zero) _     = 0

-- expect: terminates first second third
first second third : Nat → Nat → Nat
first zero    _       = 0
first (suc x) zero    = 0
first (suc x) (suc y) = third (second x (suc y)) (first (suc (suc (suc x))) y) * 0
second zero    _       = 0
second (suc x) zero    = 0
second (suc x) (suc y) = second x (suc y) + second (suc x) y
third zero    zero    = 0
third zero    (suc y) = third zero y
third (suc x) y       = third x y

data Accessible (n : Nat) : Set where
  accessible : ((m : Nat) → (m < n) ≡ true → Accessible m) → Accessible n

-- expect: terminates descend
descend : (n : Nat) → Accessible n → Nat
descend n (accessible below) with pred n < n in eq
... | true  = descend (pred n) (below (pred n) eq)
... | false = 0

data W (S : Set) (P : S → Set) : Set where
  sup : (s : S) → (P s → W S P) → W S P

-- expect: terminates alike
alike : {S : Set} {P : S → Set} → W S P → W S P → Set
alike {P = P} (sup s f) (sup t g) = ((p : P s) → Σ (P t) λ q → alike (g q) (f p))

data Code : Set where
  number : Code
  list   : Code → Code

Value : Code → Set
Value number   = Nat
Value (list c) = List (Value c)

-- expect: terminates total
total : (c : Code) → Value c → Nat
total number   zero     = 0
total number   (suc n)  = suc (total number n)
total (list c) []       = 0
total (list c) (x ∷ xs) = total c x + total (list c) xs

data Type : Set where
  ι   : Type
  _⇒_ : Type → Type → Type

data Member (a : Type) : List Type → Set where
  here  : ∀ {Γ} → Member a (a ∷ Γ)
  there : ∀ {Γ b} → Member a Γ → Member a (b ∷ Γ)

data Normal (Γ : List Type) : Type → Set
data Spine (Γ : List Type) : Type → Type → Set

data Normal Γ where
  lam  : ∀ {a b} → Normal (a ∷ Γ) b → Normal Γ (a ⇒ b)
  head : ∀ {a} → Member a Γ → Spine Γ a ι → Normal Γ ι

data Spine Γ where
  []  : ∀ {a} → Spine Γ a a
  _∷_ : ∀ {a b c} → Normal Γ a → Spine Γ b c → Spine Γ (a ⇒ b) c

-- expect: terminates Hereditary.substitute Hereditary.substituteAll Hereditary.applied
module Hereditary
  (weaken : ∀ {Γ a b} → Normal Γ a → Normal (b ∷ Γ) a)
  (swap : ∀ {Γ a b c} → Member c (a ∷ b ∷ Γ) → Member c (b ∷ a ∷ Γ))
  (Drop : List Type → Type → List Type → Set)
  (top : ∀ {Γ a} → Drop (a ∷ Γ) a Γ)
  (under : ∀ {Γ Δ a b} → Drop Γ a Δ → Drop (b ∷ Γ) a (b ∷ Δ))
  (compare : ∀ {Γ Δ a b} → Drop Γ a Δ → Member b Γ → Either (a ≡ b) (Member b Δ))
  where
  substitute : ∀ {Γ Δ a b} → Normal Γ b → Drop Γ a Δ → Normal Δ a → Normal Δ b
  substituteAll : ∀ {Γ Δ a b c} → Spine Γ b c → Drop Γ a Δ → Normal Δ a → Spine Δ b c
  applied : ∀ {Γ a b} → Normal Γ a → Spine Γ a b → Normal Γ b

  substitute (lam t) x u = lam (substitute t (under x) (weaken u))
  substitute (head y ts) x u with compare x y
  ... | left refl = applied u (substituteAll ts x u)
  ... | right z   = head z (substituteAll ts x u)
  substituteAll [] x u       = []
  substituteAll (t ∷ ts) x u = substitute t x u ∷ substituteAll ts x u
  applied t []             = t
  applied (lam t) (u ∷ us) = applied (substitute t top u) us

-- expect: terminates indexed
indexed : {n : Nat} → Vec A n → Vec A n → Nat
indexed []       []       = 0
indexed (x ∷ xs) (y ∷ ys) = indexed (mapVec id ys) (mapVec id xs)

data Tree : Set where
  leaf : Tree
  node : Tree → Tree → Tree

-- expect: terminates leftmost
leftmost : Tree → Tree
leftmost (node (node a b) c) = leftmost (node a (node b c))
leftmost t                   = t

-- expect: terminates gnaw
gnaw : Tree → Nat
gnaw leaf                       = 0
gnaw (node leaf r)              = gnaw r
gnaw (node (node a b) leaf)     = gnaw (node b leaf)
gnaw (node l (node (node a b) c)) = gnaw (node l (node a c))
gnaw (node l (node leaf c))     = gnaw (node l c)

-- expect: terminates outer
outer : Nat → Nat
outer zero    = 0
outer (suc n) = inner n
  where
  inner : Nat → Nat
  inner zero    = outer n
  inner (suc k) = inner k + outer n

-- expect: terminates rebuilt
rebuilt : Nat → Nat
rebuilt (suc (suc (suc n))) = helper n
  where
  helper : Nat → Nat
  helper zero    = rebuilt (suc (suc n))
  helper (suc k) = helper k
rebuilt _ = 0

-- expect: loops loopPermuted
loopPermuted : Nat → Nat → Nat → Nat
loopPermuted zero    y z = y
loopPermuted (suc x) y z = loopPermuted y y x + loopPermuted z (suc x) x

-- expect: loops loopSmaller
loopSmaller : Nat → Nat → Nat
loopSmaller (suc x) (suc y) = loopSmaller x (suc x) + loopSmaller (suc y) y
loopSmaller _       _       = 0

-- expect: loops loopRotations
loopRotations : Tree → Tree
loopRotations (node (node a b) c)    = loopRotations (node a (node b c))
loopRotations (node leaf (node b c)) = loopRotations (node (node leaf b) c)
loopRotations t                      = t

-- expect: loops loopValues
loopValues : (c : Code) → Value c → Nat
loopValues number   n        = loopValues (list number) (n ∷ [])
loopValues (list c) []       = 0
loopValues (list c) (x ∷ xs) = loopValues c x
