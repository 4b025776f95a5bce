module Third where

open import Own using (Sz)

join : Sz → Sz → Sz
join a b with b
... | _ = b
