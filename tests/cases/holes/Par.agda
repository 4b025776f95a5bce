import SMB
module Par (ℂ : Set) (El : ℂ → Set) where
open SMB ℂ El public
data Tm : Set where
  leaf : Tm
  node : (c : ℂ) → (El c → Tm) → Tm
  two : Tm → Tm → Tm
sz : Tm → SMBTree
sz leaf = Z
sz (node c f) = ↑ (Lim c λ k → sz (f k))
sz (two a b) = ↑ (max (sz a) (sz b))
record Sub (t : Tm) : Set where
  field
    it : Tm
    ok : sz it < sz t
