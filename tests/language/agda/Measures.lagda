\documentclass{article}
\begin{document}
Prose is not code, even where it looks so:
inProse : ∀ a → ↑ a ≤ a
% \begin{code}
inComment : ∀ a → ↑ a ≤ a

\begin{code}[hide]
{-# OPTIONS --exact-split #-}
module Measures where

open import Interface
open import Agda.Builtin.String

private variable
  a b a′ b′ : SMBTree
  c d : ℂ
  f g : El c → SMBTree

data Ty : Set where
  base : Ty
  pair : Ty → Ty → Ty

size : Ty → SMBTree
size base = Z
size (pair s t) = ↑ (max (size s) (size t))

opener : String
opener = "{- not a comment"
\end{code}

\begin{code}
node : SMBTree → SMBTree → SMBTree
node l r = ↑ (max l r)

{- commented : ∀ a → ↑ a ≤ a
   {- nested -}
-}
opaque
  both--shrink : a < a′ → b < b′  -- a comment inside a type
    → max a b < max a′ b′
  both--shrink = trustMe

  oneSided : a < a′ → max a b < max a′ b
  oneSided = trustMe

private
  child : a < node a b
  child = trustMe

field-smaller : ∀ s t → size s < size (pair s t)
field-smaller s t = trustMe
\end{code}

Parameters are hypotheses.

\begin{code}
module Below (lt : a < b) where
  weaker : a ≤ b
  weaker = trustMe

  same-a-and-b : a < b
  same-a-and-b = lt

  converse : b ≤ a
  converse = trustMe

member : ∀ k → f k < ↑ (Lim c f)
member k = trustMe

two-codes : Lim c f ≤ max (Lim c f) (Lim d g)
two-codes = trustMe

step : ∀ {s t} → s < t → s ≤ t
step {s} {t} lt = needsClause
  where
    needsClause : s ≤ t
    needsClause = trustMe

    general : s ≤ max s t
    general = trustMe
\end{code}
\end{document}
