module Overloaded where

open import Numerals

numeral-skipped : ∀ a → 1 ≤ a
numeral-skipped a = ≤-Z
plain-proved : ∀ a → Z ≤ a
plain-proved a = ≤-Z
