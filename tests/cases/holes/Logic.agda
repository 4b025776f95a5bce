-- expect: proved 16, refuted 6, classical 1, unknown 10, skipped 4
-- A goal is refuted only if nothing that was left unread could make it true.
module Logic where
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.Nat using (Nat; zero; suc)
open import Agda.Builtin.Sigma
open import Agda.Builtin.Unit
open import SMB Set (λ A → A)
open import Types

data ⊥ : Set where
data _⊎_ (A B : Set₁) : Set₁ where
  inj₁ : A → A ⊎ B
  inj₂ : B → A ⊎ B

total : ∀ a b → (a ≤ b) ⊎ (b ≤ a)
total a b = {! !}  -- classical

either : ∀ {a b c} → (a ≤ b) ⊎ (a ≤ c) → a ≤ max b c
either h = {! !}

second : ∀ {a b} → a < b → (b ≤ a) ⊎ (a ≤ b)
second h = {! !}

notZ : ∀ {a} → a < Z → ⊥
notZ = {! !}

irrefl : ∀ {a} → a < a → ⊥
irrefl = {! !}

absurd : ∀ a b → ⊥ → a ≤ b
absurd a b e = {! !}

empty : ∀ {I : Set} f → (I → ⊥) → Lim I f ≤ Z
empty f e = {! !}

none : ∀ f → Lim ⊥ f ≤ Z
none f = {! !}

bools : ∀ f → Lim Bool f ≤ max (f true) (f false)
bools f = {! !}  -- unknown

boolsNo : ∀ f → Lim Bool f ≤ f true
boolsNo f = {! !}  -- refuted

unit : ∀ f → Lim ⊤ f ≤ f tt
unit f = {! !}  -- unknown

unit2 : ∀ a → a ≤ Lim ⊤ λ _ → a
unit2 a = {! !}

natsNo : ∀ f → Lim Nat f ≤ Lim Nat λ n → f (suc n)
natsNo f = {! !}  -- refuted

maybeEmpty : ∀ {I : Set} a → a ≤ Lim I λ _ → a
maybeEmpty a = {! !}  -- refuted

equal : ∀ A B → A ≡ B → size A ≤ size B
equal A B eq = {! !}  -- unknown

unrelated : ∀ A B (m n : Nat) → m ≡ n → size A ≤ size B
unrelated A B m n eq = {! !}  -- refuted

data _<:_ : Ty → Ty → Set where
  same : ∀ {A} → A <: A

sub : ∀ A B → A <: B → size A ≤ size B
sub A B d = {! !}  -- unknown

tower : Nat → SMBTree
tower zero = Z
tower (suc n) = ↑ (tower n)

tall : ↑ Z ≤ Lim Nat tower
tall = {! !}  -- unknown

exists : ∀ {I : Set} (f : I → SMBTree) (i : I) → Σ I λ k → f k ≤ Lim I f
exists f i = {! !}

program : ∀ A → Σ Ty λ r → size r ≤ size A
program A = {! !}  -- skipped

open′ : ∀ A → size {! !} ≤ size A  -- skipped
open′ A = {! !}  -- unknown

aSize : SMBTree
aSize = {! !}  -- skipped

natural : ∀ (n : Nat) → n ≡ n
natural n = {! !}  -- skipped

sucLim : ∀ F → size (all F) ≤ Lim Nat λ n → ↑ (size (F n))
sucLim F = {! !}  -- refuted

postulate
  p q : SMBTree
  p<q : p < q

post : p ≤ q
post = {! !}

post2 : q ≤ p
post2 = {! !}  -- refuted

shrink : Ty → Ty
shrink (A ⇒ _) = A
shrink A = A

shrink≤ : ∀ A → size (shrink A) ≤ size A
shrink≤ top = {! !}
shrink≤ (A ⇒ B) = {! !}
shrink≤ (all F) = {! !}

hinted : ∀ A B → size (shrink A) < size (A ⇒ B)
hinted A B = {! shrink≤ !}

hinted2 : ∀ A → size (shrink (shrink A)) ≤ size A
hinted2 A = {! shrink≤ A ; shrink≤ (shrink A) !}

irr : ∀ a b → .(a < b) → a ≤ b
irr a b h = {! !}  -- unknown

chained : ∀ {I J : Set} f → (I → J) → (J → ⊥) → Lim I f ≤ Z
chained f into none = {! !}

conditional : ∀ a b (m n : Nat) → (b < a → m ≡ n) → (m ≡ n → ⊥) → a ≤ b
conditional a b m n if not = {! !}  -- unknown

data Some (I : Set) : Set where
  some : I → Some I

wrapped : ∀ {I : Set} a → Some I → a ≤ Lim I λ _ → a
wrapped a i = {! !}  -- unknown

plus : ∀ a n → a ≤ a Forms.+ n
plus a n = {! !}  -- unknown
