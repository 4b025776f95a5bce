module Other where

open import Own using (Sz)

postulate
  next : Sz → Sz

join : Sz → Sz → Sz
join a b with a
... | _ = a
