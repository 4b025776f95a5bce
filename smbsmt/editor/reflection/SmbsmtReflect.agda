-- Prints definitions, and all that they mention, as words in prefix order. core.py reads them.
module SmbsmtReflect where

open import Agda.Builtin.Bool
open import Agda.Builtin.Char
open import Agda.Builtin.Float
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Reflection renaming (bindTC to _>>=_)
open import Agda.Builtin.Sigma
open import Agda.Builtin.String renaming (primStringAppend to infixr 5 _++_)
open import Agda.Builtin.Unit
open import Agda.Builtin.Word
open import Agda.Primitive using (Set)

infixr 5 _&_
data Out : Set where
  w   : String → Out
  ref : Name → Out
  _&_ : Out → Out → Out

number : Nat → Out
number n = w (primShowNat n)

binder : String → Out
binder s = w ("'" ++ s)

codes : List Char → String
codes []       = ""
codes (c ∷ cs) = "," ++ primShowNat (primCharToNat c) ++ codes cs

hiding′ : Visibility → String
hiding′ visible   = "visible"
hiding′ hidden    = "hidden"
hiding′ instance′ = "instance"

info : ArgInfo → Out
info (arg-info v (modality relevant _)) = w (hiding′ v)
info (arg-info v _)                     = w ("." ++ hiding′ v)

literal : Literal → Out
literal (nat n)    = w "nat" & number n
literal (word64 n) = w "word" & number (primWord64ToNat n)
literal (float x)  = w "float" & w (primShowFloat x)
literal (char c)   = w "char" & binder (codes (c ∷ []))
literal (string s) = w "string" & binder (codes (primStringToList s))
literal (name x)   = w "name" & ref x
literal (meta x)   = w "meta" & number (primMetaToNat x)

term      : Term → Out
arguments : List (Arg Term) → Out
patterns  : List (Arg Pattern) → Out
telescope : Telescope → Out
clauses   : List Clause → Out

term (var x as)                  = w "var" & number x & arguments as
term (con c as)                  = w "con" & ref c & arguments as
term (def f as)                  = w "def" & ref f & arguments as
term (lam v (abs x t))           = w "lam" & binder x & w (hiding′ v) & w "unknown" & term t
term (pat-lam cs as)             = w "cases" & clauses cs & arguments as
term (pi (arg i a) (abs x b))    = w "pi" & binder x & info i & term a & term b
term (agda-sort (set t))         = w "sort Set" & term t
term (agda-sort (lit n))         = w "sort Set lit nat" & number n
term (agda-sort (prop t))        = w "sort Prop" & term t
term (agda-sort (propLit n))     = w "sort Prop lit nat" & number n
term (agda-sort (inf n))         = w "sort Setω lit nat" & number n
term (agda-sort _)               = w "sort ? unknown" -- and a meta, which Agda puts here against the type
term (lit l)                     = w "lit" & literal l
term (meta x _)                  = w "hole" & number (primMetaToNat x)
term unknown                     = w "unknown"

arguments []             = w ";"
arguments (arg i t ∷ as) = info i & term t & arguments as

patterns []                      = w ";"
patterns (arg i (con c qs) ∷ ps) = info i & w "con" & ref c & patterns qs & patterns ps
patterns (arg i (dot t) ∷ ps)    = info i & w "dot" & term t & patterns ps
patterns (arg i (var x) ∷ ps)    = info i & w "var" & number x & w ";" & patterns ps
patterns (arg i (lit l) ∷ ps)    = info i & w "lit" & literal l & patterns ps
patterns (arg i (proj f) ∷ ps)   = info i & w "proj" & ref f & w ";" & patterns ps
patterns (arg i (absurd x) ∷ ps) = info i & w "absurd" & number x & w ";" & patterns ps

telescope []                    = w ";"
telescope ((x , arg i a) ∷ tel) = binder x & info i & term a & telescope tel

clauses []                          = w ";"
clauses (clause tel ps t ∷ cs)      = w "clause" & telescope tel & patterns ps & term t & clauses cs
clauses (absurd-clause tel ps ∷ cs) = w "absurd" & telescope tel & patterns ps & clauses cs

names : List Name → Out
names []       = w ";"
names (x ∷ xs) = ref x & names xs

fields : List (Arg Name) → Out
fields []             = w ";"
fields (arg _ x ∷ xs) = ref x & fields xs

-- Applying a module makes copies of its constructors, which reduce to the originals.
original : Name → TC Name
original c = catchTC (runSpeculative (normalise (con c []) >>= λ t → returnTC (head t , false))) (returnTC c)
  where
  head : Term → Name
  head (lam _ (abs _ t)) = head t
  head (con c _)         = c
  head _                 = c

definition : Name → Definition → TC Out
definition _ (function cs)      = returnTC (w "function" & clauses cs)
definition _ (data-type n cs)   = returnTC (w "data" & number n & names cs)
definition _ (record-type c fs) = returnTC (w "record" & ref c & fields fs)
definition c (data-cons d)      = original c >>= λ c → returnTC (w "constructor" & ref d & ref c)
definition _ axiom              = returnTC (w "postulate")
definition _ prim-fun           = returnTC (w "primitive")

operator : Fixity → Out
operator (fixity a p) = w (side a) & w (level p)
  where
  side : Associativity → String
  side left-assoc  = "infixl"
  side right-assoc = "infixr"
  side non-assoc   = "infix"
  level : Precedence → String
  level (related x) = primShowFloat x
  level unrelated   = "20"

key : Name → Nat
key x = primWord64ToNat (fst (primQNameToWord64s x))

-- The file A/B.agda and a module B in A.agda may each have an `A.B.f`, even with one key. Their files tell them apart.
file : Name → Nat
file x = primWord64ToNat (snd (primQNameToWord64s x))

text : Out → String
text (w s)   = s
text (ref x) = primShowNat (file x) ++ ":" ++ primShowNat (key x) ++ ":" ++ primShowQName x
text (a & b) = text a ++ " " ++ text b

say : Out → TC ⊤
say out = debugPrint "smbsmt" 0 (strErr (text (w "smbsmt" & out)) ∷ [])

-- A search tree on the bits of keys. It is passed to continuations, as Agda would evaluate a result again at each step.
data Seen : Set where
  none : Seen
  node : Name → Seen → Seen → Seen

if : Bool → TC ⊤ → TC ⊤ → TC ⊤
if true  a _ = a
if false _ b = b

insert : Name → Nat → Seen → (Seen → TC ⊤) → TC ⊤ → TC ⊤
insert x _ none new _           = new (node x none none)
insert x k (node y l r) new old =
  if (primQNameEquality x y) old
    (if (mod-helper 0 1 k 1 == 0) (insert x (div-helper 0 1 k 1) l (λ l → new (node y l r)) old)
                                  (insert x (div-helper 0 1 k 1) r (λ r → new (node y l r)) old))

note : Out → List Name → Seen → (List Name → Seen → TC ⊤) → TC ⊤
note (w _)   xs seen k = k xs seen
note (ref x) xs seen k = insert x (key x) seen (k (x ∷ xs)) (k xs seen)
note (a & b) xs seen k = note a xs seen λ xs seen → note b xs seen k

-- Breadth first, so that what the limit leaves out is far away.
walk : Nat → List Name → List Name → Seen → TC ⊤
walk (suc limit) [] (x ∷ next) seen = walk limit (x ∷ next) [] seen
walk (suc limit) (x ∷ now) next seen =
  catchTC (getType x >>= λ a → (getDefinition x >>= definition x) >>= λ d → returnTC (term a & d))
          (returnTC (w "unknown unread")) >>= λ out →
  say (w "define" & ref x & operator (primQNameFixity x) & out) >>= λ _ →
  note out next seen (walk limit now)
walk _ _ _ _ = say (w "end")

-- For lists of names in a file that may not know lists.
infixr 5 _and_
_and_ : Name → List Name → List Name
_and_ = _∷_

nil : List Name
nil = []

macro
  dump : Name → Term → TC ⊤
  dump root hole =
    say (w "root" & ref root) >>= λ _ →
    note (ref root & ref (quote Nat)) [] none (walk 5000 []) >>= λ _ →
    unify hole (con (quote tt) [])
