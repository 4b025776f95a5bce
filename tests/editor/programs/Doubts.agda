-- Functions that rest on something unproved, or are beyond an argument from sizes. The row must have the words after ;
{-# OPTIONS --guardedness --prop #-}
module Doubts where

open import Agda.Builtin.Coinduction
open import Agda.Builtin.Reflection renaming (bindTC to _⟫=_) hiding (axiom; set)
open import Agda.Builtin.TrustMe
open import Prelude
open import Trusted

postulate oracle : Nat → Nat

-- expect: terminates consults ; oracle
consults : Nat → Nat
consults zero    = 0
consults (suc n) = oracle (consults (pred n))

-- expect: terminates imported ; collatz
imported : Nat → Nat
imported zero    = 0
imported (suc n) = sealedCollatz (imported (shrink n))

-- expect: unknown search ; line 26, column 41
{-# TERMINATING #-}
search : Nat → Nat
search n = if oracle n == 0 then n else search (suc n)

-- expect: terminates searches ; search
searches : Nat → Nat
searches zero    = 0
searches (suc n) = search (searches (pred n))

-- expect: skipped declared ; forever, which is marked NON_TERMINATING
declared : Nat → Nat
declared zero    = 0
declared (suc n) = forever (declared (pred n))

-- expect: skipped length ; coinductive
{-# TERMINATING #-}
length : Colist → Nat
length done        = 0
length (more rest) = suc (length (Later.force rest))

data Conat : Set where
  zero : Conat
  suc  : ∞ Conat → Conat

-- expect: skipped count ; coinductive
count : Conat → Nat
count zero    = 0
count (suc n) = suc (count (♭ n))

record Stream : Set where
  coinductive
  constructor _◂_
  field
    head : Nat
    tail : Stream

-- expect: skipped ones ; coinductive
ones : Stream
ones = 1 ◂ ones

-- expect: skipped diverges ; strictly positive
diverges : Nat → Nat
diverges zero    = 0
diverges (suc n) = suc (diverge (diverges (pred n)))

{-# NO_UNIVERSE_CHECK #-}
data Everything : Set where
  set : (A : Set) → (A → Everything) → Everything

-- expect: skipped rank ; universe
{-# TERMINATING #-}
rank : ((A : Set) → A) → Everything → Nat
rank pick (set A members) = rank pick (members (pick A))

data Proof : Prop where
  axiom : Proof
  step  : Proof → Proof

data Depth : Proof → Set where
  start  : Depth axiom
  deeper : (p : Proof) → Depth p → Depth (step p)

-- expect: skipped sinks ; Prop
{-# TERMINATING #-}
sinks : (p : Proof) → Depth p → Nat
sinks _ start        = 0
sinks _ (deeper p d) = sinks p (deeper p d)

-- expect: skipped unfinished ; hole
unfinished : Nat → Nat
unfinished zero = 0
unfinished (suc n) with unfinished (pred n)
... | zero  = {! unfinished (suc n) !}
... | suc m = m

-- expect: skipped idle ; uses it
busy : Nat → Nat
busy n = n
  where
  idle : Nat → Nat
  idle m = idle m

-- The pragma covers a function that is not written as clauses.
{-# TERMINATING #-}
unquoteDecl made = declareDef (arg (arg-info visible (modality relevant quantity-ω)) made) (def (quote Nat) [])
  ⟫= λ _ → defineFun made (clause [] [] (def made []) ∷ [])

-- expect: unknown usesMade ; made
usesMade : Nat → Nat
usesMade zero    = suc made
usesMade (suc n) = usesMade (pred n)

-- expect: terminates trusting ; TrustMe
trusting : (n : Nat) → n ≡ 0
trusting zero    = primTrustMe
trusting (suc n) = case trusting (pred n) of λ _ → primTrustMe

data Negative : Set where
  negative : (Negative → Nat) → Negative

-- expect: skipped feeds ; not strictly positive
feeds : Nat → Negative → Nat
feeds zero    (negative f) = f (negative f)
feeds (suc n) x            = feeds (pred n) x

-- expect: terminates climbs ; pragma: climb
climbs : Nat → Nat
climbs zero    = suc (Nameless.climb 0)
climbs (suc n) = climbs (pred n)

Rule : Prop → Prop
Rule P = P → P

data Derivation : Prop where
  rule : Rule Derivation

data Wrapped : Set where
  wrap : Derivation → Wrapped

data Ruled : Wrapped → Set where
  ruled : (d : Derivation) → Ruled (wrap (rule d))

-- expect: skipped unwinds ; Prop
{-# TERMINATING #-}
unwinds : (w : Wrapped) → Ruled w → Nat
unwinds _ (ruled d) = suc (unwinds (wrap d) (ruled d))
