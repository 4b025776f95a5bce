-- expect: proved 1, refuted 5, unknown 6
-- A lemma that was not used may make a goal true, if it speaks of a function in the goal.
module Unused where

open import Agda.Builtin.Sigma
open import SMB Set (λ A → A)
open import Bounds
open import Types

prune : Ty → Ty
prune (A ⇒ B) = prune A ⇒ B
prune A       = A

ownStatement : ∀ A → size (prune A) < size A
ownStatement A = {! !}  -- refuted

prune-≤ : ∀ A → size (prune A) ≤ size A
prune-≤ top     = ≤-refl
prune-≤ (A ⇒ B) = {! !}  -- unknown
prune-≤ (all F) = ≤-refl

byLemma : ∀ A → size (prune A) < ↑ (size A)
byLemma A = {! !}  -- unknown

named : ∀ A → size (prune A) < ↑ (size A)
named A = {! prune-≤ A !}  -- proved

imported : ∀ k → bound k < ↑ ceiling
imported k = {! !}  -- unknown

plain : ∀ A B → size A ≤ size B
plain A B = {! !}  -- refuted

offered : ∀ k → ceiling < bound k
offered k = {! bounded ; imported !}  -- refuted

depth : Ty → SMBTree
depth (A ⇒ B) = ↑ (depth A)
depth _       = Z

depth-≤ : ∀ A → depth A ≤ size A
depth-≤ (A ⇒ B) = {! !}  -- unknown
depth-≤ top     = ≤-refl
depth-≤ (all F) = ≤-Z

flat : Ty → SMBTree
flat (A ⇒ B) = flat A
flat _       = Z

flat-≤ : ∀ A → flat A ≤ Z
flat-≤ (A ⇒ B) = {! !}  -- unknown
flat-≤ top     = ≤-refl
flat-≤ (all F) = ≤-refl

worker : ∀ s t → Acc (max (size s) (size t)) → Σ Ty λ r → size r ≤ size s
worker (A ⇒ B) t (acc rec) =
  let (r , r≤) = worker A t (rec _ {! !})  -- refuted
  in top , ≤-Z
worker s _ _ = s , ≤-refl

twice : ∀ A → Σ (flat A ≤ Z) λ _ → Z ≤ flat A
twice (A ⇒ B) = {! !} , ≤-Z  -- unknown
twice top     = ≤-refl , ≤-Z
twice (all F) = ≤-refl , ≤-Z

postulate
  low high : SMBTree
  ordered  : low ≤ high

again : low ≤ high
again = ordered

despitePostulates : ∀ A B → size A ≤ size B
despitePostulates A B = {! !}  -- refuted
