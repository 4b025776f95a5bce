-- expect: proved 2, refuted 1
-- The maximum is defined by clauses, so it unfolds, and Agda cannot infer the arguments of its lemmas.
module Transparent where
data Size : Set where
  zero : Size
  suc : Size → Size
data _⊑_ : Size → Size → Set where
  z⊑ : ∀ {a} → zero ⊑ a
  s⊑s : ∀ {a b} → a ⊑ b → suc a ⊑ suc b
infix 4 _⊑_
_⊔_ : Size → Size → Size
zero ⊔ b = b
suc a ⊔ zero = suc a
suc a ⊔ suc b = suc (a ⊔ b)
postulate
  ⊑-refl : ∀ {a} → a ⊑ a
  _then_ : ∀ {a b c} → a ⊑ b → b ⊑ c → a ⊑ c
  up : ∀ {a} → a ⊑ suc a
  l : ∀ {a b} → a ⊑ a ⊔ b
  r : ∀ {a b} → b ⊑ a ⊔ b
  lub : ∀ {a b c} → a ⊑ c → b ⊑ c → a ⊔ b ⊑ c
t1 : ∀ {a b} → a ⊔ b ⊑ b ⊔ a
t1 = ?
t2 : ∀ a b c → a ⊑ b → a ⊔ c ⊑ suc c ⊔ suc b
t2 a b c h = ?
t3 : ∀ a b → a ⊔ b ⊑ a
t3 a b = ?  -- refuted
