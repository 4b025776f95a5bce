module Vocabulary where

open import Own
import Other

library-proved : ∀ a → a ≼ next a
library-proved = {! !}
namesake-skipped : ∀ a → a ≼ Other.next a
namesake-skipped = {! !}
definition-refuted : ∀ a → a ≺ next a
definition-refuted = {! !}
twice-skipped : ∀ a b → a ≼ Other.join a b
twice-skipped = {! !}

import Third

module Inner where
  bigger : Sz → Sz
  bigger a = next (next a)

inner-proved : ∀ a → a ≺ Inner.bigger a
inner-proved = {! !}
