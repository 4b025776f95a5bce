-- Not the paper's module of this name.
module Brouwer where

data Tree : Set where
  Z : Tree
  ↑ : Tree → Tree

data _≤_ : Tree → Tree → Set where
  same : ∀ {t} → t ≤ t
