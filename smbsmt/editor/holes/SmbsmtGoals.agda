-- Prints what stands at a hole, in the words of SmbsmtReflect. survey.py asks, and reads the answers.
-- Each macro takes the names that it is to describe as well, and leaves its own hole unsolved.
module SmbsmtGoals where

open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection renaming (bindTC to infixl 1 _>>=_)
open import Agda.Builtin.String
open import Agda.Builtin.Unit
open import Agda.Primitive using (Set)
open import SmbsmtReflect using (Out; w; ref; _&_; Seen; none; number; term; telescope; definition; operator; text; say; if; note)

nil : List String
nil = []

infixr 5 _and_
_and_ : String → List String → List String
_and_ = _∷_

among : String → List String → Bool
among _ [] = false
among x (y ∷ ys) with primStringEquality x y
... | true  = true
... | false = among x ys

length : Telescope → Nat
length []       = 0
length (_ ∷ xs) = suc (length xs)

outline : Name → Definition → TC Out
outline _ (function _) = returnTC (w "function ;")
outline x d            = definition x d

describe : Nat → List String → List Name → Seen → TC ⊤
describe (suc limit) wanted (x ∷ xs) seen = if (among (text (ref x)) wanted)
  (getType x >>= λ a → catchTC (normalise a) (returnTC a) >>= λ a → getDefinition x >>= outline x >>= λ d →
   formatErrorParts (nameErr x ∷ []) >>= λ spelling →
   say (w "spell" & ref x & w spelling) >>= λ _ →
   say (w "define" & ref x & operator (primQNameFixity x) & term a & d) >>= λ _ →
   note (term a & d) xs seen (describe limit wanted))
  (describe limit wanted xs seen)
describe _ _ _ _ = returnTC tt

report : List String → Out → TC ⊤
report []     out = say out
report wanted out = say out >>= λ _ → note out [] none (describe 100000 wanted)

typed : List String → Term → Type → TC ⊤
typed wanted x a = getContext >>= λ context → report wanted (w "typed" & number (length context) & term x & term a)

oldestFirst : Telescope → Telescope → Telescope
oldestFirst []       ys = ys
oldestFirst (x ∷ xs) ys = oldestFirst xs (x ∷ ys)

normally : {A : Set} → TC A → TC A
normally = withNormalisation true

macro
  -- It is given to the hole, to learn its type, and fails so as to leave the hole open.
  goal : List String → Term → TC ⊤
  goal wanted hole = normally getContext >>= λ context → normally (inferType hole) >>= λ a →
    report wanted (w "goal" & telescope (oldestFirst context []) & term a) >>= λ _ → typeError []

  -- Of any expression. Agda supplies its leading hidden arguments.
  value : ∀ {i} {A : Set i} → List String → A → Term → TC ⊤
  value {A = A} wanted x _ = normally (quoteTC x) >>= λ x → normally (quoteTC A) >>= typed wanted x

  -- Of a name, which keeps them.
  named : List String → Term → Term → TC ⊤
  named wanted x _ = catchTC (normalise x) (returnTC x) >>= λ y → normally (inferType x) >>= typed wanted y

  -- The same with the value as it stands, since that of a proof can be huge.
  declared : List String → Term → Term → TC ⊤
  declared wanted x _ = normally (inferType x) >>= typed wanted x

  -- A variable that has no name in scope, counted from the oldest.
  nameless : Nat → Term → TC ⊤
  nameless level hole = getContext >>= λ context → unify hole (var (length context - suc level) [])
