-- Prints what stands at a hole, in the words of SmbsmtReflect. survey.py asks, and reads the answers.
-- Each macro leaves its own hole unsolved.
module SmbsmtGoals where

open import Agda.Builtin.Bool
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection renaming (bindTC to infixl 1 _>>=_)
open import Agda.Builtin.Sigma
open import Agda.Builtin.String
open import Agda.Builtin.Unit
open import Agda.Primitive using (Set; Setω)
open import SmbsmtReflect using (Out; w; ref; _&_; Seen; none; number; term; telescope; definition; operator; text; say; if; note)

-- `close anything ? same` solves the hole, which can still be asked about.
Anything : Setω
Anything = ∀ {i} {A : Set i} → A

data Same {i} {A : Set i} (x : A) : A → Set i where
  same : Same x x

close : (anything : Anything) → ∀ {i} {A : Set i} (x : A) → Same x anything → A
close _ x _ = x

-- The names to describe, and the functions to leave folded.
data Wishes : Set where
  nil    : Wishes
  wanted : String → Wishes → Wishes
  folded : Term → Wishes → Wishes

among : String → Wishes → Bool
among _ nil           = false
among x (folded _ ys) = among x ys
among x (wanted y ys) with primStringEquality x y
... | true  = true
... | false = among x ys

heads : Wishes → List Name
heads nil                   = []
heads (folded (def f _) ys) = f ∷ heads ys
heads (folded _ ys)         = heads ys
heads (wanted _ ys)         = heads ys

normally : {A : Set} → Wishes → TC A → TC A
normally wishes task = withNormalisation true (withReduceDefs (false , heads wishes) task)

normal : Wishes → Term → TC Term
normal wishes x = catchTC (normally wishes (normalise x)) (returnTC x)

length : Telescope → Nat
length []       = 0
length (_ ∷ xs) = suc (length xs)

outline : Name → Definition → TC Out
outline _ (function _) = returnTC (w "function ;")
outline x d            = definition x d

describe : Nat → Wishes → List Name → Seen → TC ⊤
describe (suc limit) wishes (x ∷ xs) seen = if (among (text (ref x)) wishes)
  (getType x >>= λ a → normal wishes a >>= λ a → getDefinition x >>= outline x >>= λ d →
   formatErrorParts (nameErr x ∷ []) >>= λ spelling →
   say (w "spell" & ref x & w spelling) >>= λ _ →
   say (w "define" & ref x & operator (primQNameFixity x) & term a & d) >>= λ _ →
   note (term a & d) xs seen (describe limit wishes))
  (describe limit wishes xs seen)
describe _ _ _ _ = returnTC tt

report : Wishes → Out → TC ⊤
report nil    out = say out
report wishes out = say out >>= λ _ → note out [] none (describe 100000 wishes)

typed : Wishes → Term → Type → TC ⊤
typed wishes x a = getContext >>= λ context → report wishes (w "typed" & number (length context) & term x & term a)

oldestFirst : Telescope → Telescope → Telescope
oldestFirst []       ys = ys
oldestFirst (x ∷ xs) ys = oldestFirst xs (x ∷ ys)

macro
  -- It is given to the hole, to learn its type, and fails so as to leave the hole open.
  goal : Wishes → Term → TC ⊤
  goal wishes hole = normally wishes getContext >>= λ context → normally wishes (inferType hole) >>= λ a →
    report wishes (w "goal" & telescope (oldestFirst context []) & term a) >>= λ _ → typeError []

  -- Of any expression. Agda supplies its leading hidden arguments.
  value : ∀ {i} {A : Set i} → Wishes → A → Term → TC ⊤
  value {A = A} wishes x _ = normally wishes (quoteTC x) >>= λ x → normally wishes (quoteTC A) >>= typed wishes x

  -- Of a name, which keeps them.
  named : Wishes → Term → Term → TC ⊤
  named wishes x _ = normal wishes x >>= λ y → normally wishes (inferType x) >>= typed wishes y

  -- The same with the value as it stands, since that of a proof can be huge.
  declared : Wishes → Term → Term → TC ⊤
  declared wishes x _ = normally wishes (inferType x) >>= typed wishes x

  -- A variable that has no name in scope, counted from the oldest.
  nameless : Nat → Term → TC ⊤
  nameless level hole = getContext >>= λ context → unify hole (var (length context - suc level) [])
