-- expect: proved 2
-- The library is not imported here, and the module that passes it on leaves its lemmas out.
module Indirect where
open import Prelude
left : ∀ {a b c} → a ≤ b → a ≤ max b c
left h = {! !}
both : ∀ {a b c} → a < b → max a c ≤ max c b
both h = {! !}
