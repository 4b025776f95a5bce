-- Stands in for the library, so that Agda can check the other files here with nothing installed.
module Interface where

postulate
  ℂ : Set
  El : ℂ → Set
  SMBTree : Set
  Z : SMBTree
  ↑ : SMBTree → SMBTree
  max : SMBTree → SMBTree → SMBTree
  Lim : (c : ℂ) → (El c → SMBTree) → SMBTree
  _≤_ : SMBTree → SMBTree → Set
  trustMe : {A : Set} → A

infix 4 _≤_ _<_

_<_ : SMBTree → SMBTree → Set
a < b = ↑ a ≤ b

self : ∀ {a} → a < ↑ a
self = trustMe
