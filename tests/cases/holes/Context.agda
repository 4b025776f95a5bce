-- expect: proved 31
-- Facts come from everywhere in scope, and get a name if they have none.
open import SMB Set (λ A → A)

module Context (top≤ : SMBTree) (big : ↑ Z ≤ top≤) where

open import Agda.Builtin.Bool
open import Agda.Builtin.Nat using (Nat; zero; suc)
open import Agda.Builtin.Sigma
open import Types

parameter : Z < max Z top≤
parameter = {! !}

hidden : ∀ {a b} {lt : a < b} → a ≤ b
hidden = {! !}

byInstance : ∀ a b {{_ : a < b}} → a ≤ b
byInstance a b = {! !}

unnamed : ∀ a b → a < b → a ≤ b
unnamed _ _ _ = {! !}

premises : ∀ a b → a < b → ∀ {c} → {le : b ≤ c} → ∀ d → a < max d c
premises a b = {! !}

pair : ∀ {a b c} → Σ (a ≤ b) (λ _ → b < c) → a < c
pair p = {! !}

record Bounded (b : SMBTree) : Set₁ where
  field
    tree : Ty
    fits : size tree < b
open Bounded

fromRecord : ∀ {A B} (p : Bounded (size (A ⇒ B))) → size (tree p) ≤ max (size A) (size B)
fromRecord p = {! !}

family : ∀ {b} (g : Nat → Bounded b) → size (all λ n → tree (g n)) ≤ ↑ b
family g = {! !}

sibling : (sub : ∀ A → Bounded (size A)) → ∀ A B → size (tree (sub (A ⇒ B))) < ↑ (size (A ⇒ B))
sibling sub A B = {! !}

module _ (shrink : ∀ A → Bounded (size A)) where
  smaller : ∀ A → Bounded (size A)
  smaller A = shrink A

  twice : ∀ A → size (tree (smaller (tree (smaller A)))) < size A
  twice A = {! !}

postulate
  prune : ∀ A → Bounded (size A)

underLimit : ∀ F → Lim Nat (λ n → size (tree (prune (F n)))) < size (all F)
underLimit F = {! !}

constant : ∀ a → a ≤ Lim Bool λ _ → a
constant a = {! !}

naturals : ∀ a → a ≤ Lim Nat λ _ → a
naturals a = {! !}

hiddenIndex : ∀ {I : Set} {i : I} a → a ≤ Lim I λ _ → a
hiddenIndex a = {! !}

conditional : ∀ {I : Set} (f g : I → SMBTree) {a b} → (∀ {i} → a < b → f i ≤ g i) → ↑ a < b → Lim I f ≤ Lim I g
conditional f g h lt = {! !}

byWhere : ∀ A B → size (tree (prune A)) < size (A ⇒ B)
byWhere A B = {! !}
  where
  open Bounded (prune A) using () renaming (fits to known)

withBound : ∀ A → Σ Ty λ r → size r ≤ size A
withBound A with prune A
... | record { tree = r ; fits = lt } = r , {! !}

data Wrapped (b : SMBTree) : Set₁ where
  wrap : ∀ {a} {lt : a < b} → Wrapped b

nested : ∀ {b} → Wrapped b → Bool → Z < b
nested wrap true = {! !}
nested wrap false with zero
... | _ = {! !}

_⊓_ : ∀ {a b} {le : a ≤ b} → Bool → Bool → a < ↑ b
x ⊓ y = {! !}

record _≈_ (a b : SMBTree) : Set₁ where
  field
    to : a ≤ b
    from : b ≤ a

commute : ∀ a b → max a b ≈ max b a
commute a b = {! !}

halves : ∀ a b → Σ (a ≤ max a b) λ _ → b ≤ max a b
halves = {! !}

local : ∀ {a b} {lt : a < b} → a ≤ b
local = go
  where
  go : _ ≤ _
  go = {! !}

module _ {a b} {{_ : a < b}} where
  ofModule : a ≤ b
  ofModule = {! !}

lambda : ∀ a b → Σ (a < b → a ≤ b) λ _ → Bool
lambda a b = (λ _ → {! !}) , true

blocks : ∀ {a b} {lt : a < b} → Bool → a ≤ b
blocks x = let y = x
               z = y
           in {! !}

inherits : ∀ {a b} {lt : a < b} {le : b ≤ a} → Bool → a ≤ a
inherits x with x
... | true = {! !}
... | false = ≤-refl

inherited : ∀ {a b c} {lt : a < b} {le : b ≤ c} → Bool → Σ (a ≤ b) λ _ → b ≤ c
inherited x with x
... | true = {! !} , {! !}
... | false = {! !}

members : (sub : ∀ A → Bounded (size A)) → ∀ F G → Lim Nat (λ n → size (tree (sub (F n ⇒ G n)))) ≤ max (size (all F)) (size (all G))
members sub F G = {! !}
