-- expect: proved 7, refuted 2
-- The sizes are in a module with parameters, and its codes compute.
module Codes where
open import Agda.Builtin.Nat using (Nat)
import Agda.Builtin.Bool as B
data Code : Set where nat bool : Code
El : Code → Set
El nat = Nat
El bool = B.Bool
open import Par Code El

member : ∀ f (n : Nat) → sz (f n) < sz (node nat f)
member f n = {! !}
constant : ∀ t → sz t < sz (node bool λ _ → t)
constant t = {! !}
mayBeEmpty : ∀ t c → sz t < sz (node c λ _ → t)
mayBeEmpty t c = {! !}  -- refuted
byDefault : ∀ t c → (∀ c → El c) → sz t < sz (node c λ _ → t)
byDefault t c default = {! !}
field′ : ∀ a b (p : Sub (two a b)) → sz (Sub.it p) ≤ max (sz a) (sz b)
field′ a b p = {! !}
tooSmall : ∀ a b (p : Sub (two a b)) → sz (Sub.it p) ≤ sz a
tooSmall a b p = {! !}  -- refuted
pointwise : ∀ f g → (∀ n → sz (f n) < sz (g n)) → sz (node nat f) ≤ sz (node nat g)
pointwise f g h = {! !}
nested : ∀ c f (k : El c) → sz (f k) < sz (two leaf (node c f))
nested c f k = {! !}
literal : ∀ f → sz (f 2) < sz (node nat f)
literal f = {! !}
