-- The library of the vocabulary. Its ≺ is not what the vocabulary says.
module Own where

import SMB Set (λ A → A) as S

abstract
  Sz : Set₁
  Sz = S.SMBTree
  next : Sz → Sz
  next = S.↑
  _≼_ : Sz → Sz → Set₁
  _≼_ = S._≤_

_≺_ : Sz → Sz → Set₁
a ≺ b = next (next a) ≼ b
