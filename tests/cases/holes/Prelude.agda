module Prelude where
open import SMB Set (λ A → A) public using (SMBTree; _<_; _≤_; max; Lim; ↑; Z) renaming (max-≤L to inl)
