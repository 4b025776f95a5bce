-- A file's own copies of the paper's definitions and of the connectives.
module Copies where

data ⊥ : Set where

data ℕ : Set where
  zero : ℕ
  suc : ℕ → ℕ

¬_ : Set → Set
¬ A = A → ⊥

data _⊎_ (A B : Set) : Set where
  inl : A → A ⊎ B
  inr : B → A ⊎ B

record Σ (A : Set) (B : A → Set) : Set where
  field first : A
        second : B first

record _×_ (A B : Set) : Set where
  field left : A
        right : B

data _≡_ {A : Set} (x : A) : A → Set where
  refl : x ≡ x

module Plain (ℂ : Set) (El : ℂ → Set) (default : (c : ℂ) → El c) where
  data Tree : Set where
    Z : Tree
    ↑ : Tree → Tree
    Lim : (c : ℂ) → (El c → Tree) → Tree

  data _≤_ : Tree → Tree → Set where
    least : ∀ {t} → Z ≤ t
    step : ∀ {s t} → s ≤ t → ↑ s ≤ ↑ t
    below : ∀ {t c f} k → t ≤ f k → t ≤ Lim c f
    above : ∀ {t c f} → (∀ k → f k ≤ t) → Lim c f ≤ t

  _<_ : Tree → Tree → Set
  s < t = ↑ s ≤ t

  data Acc (t : Tree) : Set where
    acc : (∀ s → s < t → Acc s) → Acc t

  data View : Tree → Tree → Set where
    zl : ∀ {t} → View Z t
    zr : ∀ {t} → View t Z
    ll : ∀ {t c f} → View (Lim c f) t
    lr : ∀ {t c f} → View t (Lim c f)
    ss : ∀ {s t} → View (↑ s) (↑ t)

  indMaxView : ∀ s t → View s t
  indMaxView Z _ = zl
  indMaxView (Lim _ _) _ = ll
  indMaxView (↑ _) Z = zr
  indMaxView (↑ _) (Lim _ _) = lr
  indMaxView (↑ _) (↑ _) = ss

  indMax : Tree → Tree → Tree
  indMax' : ∀ {s t} → View s t → Tree
  indMax s t = indMax' (indMaxView s t)
  indMax' {.Z} {t} zl = t
  indMax' {s} {.Z} zr = s
  indMax' {Lim c f} {t} ll = Lim c λ k → indMax (f k) t
  indMax' {s} {Lim c f} lr = Lim c λ k → indMax s (f k)
  indMax' {↑ s} {↑ t} ss = ↑ (indMax s t)

  negation : ¬ (Z < Z)
  sum : ∀ a → (a < a) ⊎ (a ≤ a)
  pair : ∀ a b → (a ≤ a) × (a ≤ b) → a ≤ b
  witness : ∀ a → Σ Tree λ b → a < b
  same : ∀ (f : ℕ → Tree) m n → m ≡ n → f m ≤ f n
  accessible : Acc Z → Z ≤ Z
  larger : ∀ a b → b ≤ indMax a b
  negation = {! !}
  sum = {! !}
  pair = {! !}
  witness = {! !}
  same = {! !}
  accessible = {! !}
  larger = {! !}
