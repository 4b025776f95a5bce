-- expect: proved 9
-- Holes in all kinds of declaration, in a file with no header and with an error of its own.
open import SMB Set (λ A → A)
open import Agda.Builtin.Sigma
open import Agda.Builtin.List
open import Types
private variable
  x y : SMBTree
  A B : Ty
g : x < y → size A ≤ x → size A < max y (size B)
g h k = {! !}
module M (t : SMBTree) where
  private
    h : t ≤ max t t
    h = ?
  record R : Set₁ where
    field
      u : SMBTree
      u< : u < t
    u≤ : u ≤ t
    u≤ = ?
  r : R → R
  R.u (r p) = R.u p
  R.u< (r p) = ?
  s : R → R
  s p = record { u = max u u ; u< = ? } where open R p
  k : List R → Σ SMBTree (_≤ t)
  k = λ where
    [] → Z , ?
    (p ∷ _) → R.u p , ?
bad : Ty → Ty
bad A = bad A
late : ∀ A → size (bad A) ≤ ↑ (size (bad A))
late A = ?
abstract
  ab : x ≤ ↑ x
  ab = ?
