-- Recursion through other types, and through functions that are passed around.
module Containers where

open import Prelude

private variable
  A B : Set
  n : Nat

data Rose (A : Set) : Set where
  node : A → List (Rose A) → Rose A

-- expect: terminates count
count : Rose A → Nat
count (node _ ts) = suc (sum (map count ts))

-- expect: terminates labels
labels : Rose A → List A
labels (node a ts) = a ∷ concatMap labels ts

-- expect: terminates onto
onto : List A → Rose A → List A
onto as (node a ts) = foldl onto (a ∷ as) ts

-- expect: terminates total
total : Rose Nat → Nat
total (node a ts) = foldr (λ t n → total t + n) a ts

-- expect: terminates relabel
relabel : (A → B) → Rose A → Rose B
relabel f (node a ts) = node (f a) $ map (relabel f) ts

-- expect: terminates every
every : (A → Bool) → Rose A → Bool
every p (node a ts) = p a ∧ all (every p) ts

-- expect: terminates overlay
overlay : Rose Nat → Rose Nat → Rose Nat
overlay (node a ss) (node b ts) = node (a + b) (zipWith overlay ss ts)

-- expect: terminates weed
weed : (Rose A → Bool) → Rose A → Rose A
weed keep (node a ts) = node a (map (weed keep) (filter keep ts))

-- expect: terminates checked
checked : (A → Maybe B) → Rose A → Maybe (Rose B)
checked f (node a ts) = do
  b  ← f a
  us ← traverse (checked f) ts
  just (node b us)

nth : Nat → List A → Maybe A
nth _       []       = nothing
nth zero    (x ∷ _)  = just x
nth (suc n) (_ ∷ xs) = nth n xs

-- expect: terminates descend
descend : Rose Nat → Nat
descend (node n ts) with nth n ts
... | nothing = n
... | just t  = descend t

-- expect: terminates viaLocal
viaLocal : Rose A → Nat
viaLocal (node _ ts) = sum (map step ts)
  where
  step : Rose A → Nat
  step t = suc (viaLocal t)

data Chain : Set where
  link : Maybe Chain → Chain

-- expect: terminates copy
copy : Chain → Chain
copy (link next) = link (mapMaybe copy next)

data Signed (arity : Nat → Nat) : Set where
  op : (symbol : Nat) → Vec (Signed arity) (arity symbol) → Signed arity

-- expect: terminates rebuild
rebuild : ∀ {arity} → Signed arity → Signed arity
rebuild (op symbol arguments) = op symbol (mapVec rebuild arguments)

data Json : Set where
  null   : Json
  array  : List Json → Json
  object : List (Nat × Json) → Json
  table  : List (List Json) → Json

-- expect: terminates weight
weight : Json → Nat
weight null         = 1
weight (array js)   = sum (map weight js)
weight (object kvs) = sum (map (weight ∘ snd) kvs)
weight (table rows) = sum (map (sum ∘ map weight) rows)

-- expect: terminates scrub
scrub : Json → Json
scrub (object kvs) = object (map (λ { (k , v) → k , scrub v }) kvs)
scrub j            = j

record Folder : Set where
  inductive
  field
    name    : Nat
    folders : List Folder

-- expect: terminates names
names : Folder → List Nat
names record { name = name ; folders = folders } = name ∷ concatMap names folders

record State : Set where
  constructor state
  field
    todo : List Nat
    done : Nat

-- expect: terminates work
work : State → Nat
work (state [] done)       = done
work (state (n ∷ ns) done) = work (state ns (n + done))

-- expect: terminates update
update : State → Nat
update s with State.todo s
... | []     = State.done s
... | n ∷ ns = update (record s { todo = ns })

data W (S : Set) (P : S → Set) : Set where
  sup : (s : S) → (P s → W S P) → W S P

-- expect: terminates fold
fold : ∀ {S P} → (Σ S (λ s → P s → A) → A) → W S P → A
fold step (sup s k) = step (s , fold step ∘ k)

data Wide : Set where
  fan : (n : Nat) → (Fin n → Wide) → Wide

tabulate : (Fin n → A) → List A
tabulate {zero}  f = []
tabulate {suc n} f = f zero ∷ tabulate (f ∘ suc)

-- expect: terminates leaves
leaves : Wide → Nat
leaves (fan _ children) = suc (sum (tabulate (leaves ∘ children)))

data Nest (A : Set) : Set where
  end  : Nest A
  more : A → Nest (A × A) → Nest A

mapNest : (A → B) → Nest A → Nest B
mapNest f end         = end
mapNest f (more a as) = more (f a) (mapNest (λ (x , y) → f x , f y) as)

-- expect: terminates sumNest
sumNest : Nest Nat → Nat
sumNest end         = 0
sumNest (more a as) = a + sumNest (mapNest (λ (x , y) → x + y) as)

data Statement : Set
data Expression : Set

data Statement where
  return : Expression → Statement
  block  : List Statement → Statement

data Expression where
  literal : Nat → Expression
  closure : List Statement → List Expression → Expression

-- expect: terminates statementCost expressionCost
statementCost  : Statement → Nat
expressionCost : Expression → Nat
statementCost (return e)       = expressionCost e
statementCost (block ss)       = sum (map statementCost ss)
expressionCost (literal _)     = 1
expressionCost (closure ss es) = sum (map statementCost ss) + sum (map expressionCost es)

record Sized (A : Set) : Set where
  field size : A → Nat
open Sized ⦃ … ⦄

instance
  sizedList : ⦃ Sized A ⦄ → Sized (List A)
  sizedList .size = sum ∘ map size

-- expect: terminates roseSize
roseSize : Rose A → Nat
roseSize (node _ ts) = suc (size ⦃ sizedList ⦃ record { size = roseSize } ⦄ ⦄ ts)

-- expect: terminates continued
continued : Rose A → (Nat → B) → B
continued (node _ [])       k = k 0
continued (node a (t ∷ ts)) k = continued t λ m → continued (node a ts) λ n → k (m + n)

-- expect: terminates lazily
lazily : List Nat → Nat
lazily xs = id {A = List Nat → Nat} (λ { [] → 0 ; (y ∷ ys) → y + lazily ys }) xs

-- expect: terminates transposed
transposed : (n : Nat) → Vec Nat n → Nat
transposed n = λ where
  []       → 0
  (x ∷ xs) → x + transposed _ (mapVec suc xs)

data Brouwer : Set where
  zero  : Brouwer
  suc   : Brouwer → Brouwer
  limit : (Nat → Brouwer) → Brouwer

-- expect: terminates _⊓_
_⊓_ : Brouwer → Brouwer → Brouwer
suc a   ⊓ suc b   = suc (b ⊓ a)
limit f ⊓ b       = limit (flip _⊓_ b ∘ f)
a       ⊓ limit g = limit λ n → g n ⊓ a
_       ⊓ _       = zero
