-- No part of the standard library, whatever its name.
module Data.Sizes (ℂ : Set) (El : ℂ → Set) where

open import SMB ℂ El

ω : SMBTree
ω = Z

postulate default : ∀ c → El c
