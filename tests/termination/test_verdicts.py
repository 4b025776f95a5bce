import pytest

from tests.termination.programs import PRELUDE, UNSIZED, checked, verdicts

F1, F2 = "f : Ty → Ty; ", "f : Ty → Ty → Ty; "
BY_SIZE = "; measure f s = size s"
LEFT = "g : Ty → Ty; g (pair A B) = A; g s = s; "
MAP = "postulate map : (Ty → Ty) → Ty → Ty; "
ORD = "data Ord : Set where;   oz : Ord;   os : Ord → Ord;   ol : (ℕ → Ord) → Ord; "
EMPTY = (
    "data Inf : Set where;   more : Inf → Inf; make : ℕ → Inf; make (suc n) = make n; "
    "never : Inf → ℕ; never (more x) = never x; ensures never x < 0; "
)
HALF = "f : ℕ → ℕ; f (suc n) = f n; f 1 = 0; "
PRED = "pred : ℕ → ℕ; pred 0 = 0; pred (suc n) = n; "
BOOL = "data Bool : Set where;   true false : Bool; "
IF = BOOL + "if : Bool → ℕ → ℕ → ℕ; if true a b = a; if false a b = b; null : ℕ → Bool; null 0 = true; null n = false; "
ROSE = (
    "data Rose : Set where;   rose : Roses → Rose; "
    "data Roses : Set where;   nil : Roses;   cons : Rose → Roses → Roses; "
    "each : (Rose → Rose) → Roses → Roses; each h nil = nil; each h (cons r rs) = cons (h r) (each h rs); "
)
LIST = "data List : Set where;   nil : List;   cons : Ty → List → List; "
BOX = "data Box : Set where;   box : Size → Box; "
FN = "data Fn : Set where;   fn : (ℕ → ℕ) → Fn; "
CHAIN = (
    "data Chain : Set where;   end : Chain;   link : (El c → Chain) → Chain; "
    "up : ℕ → Chain; up 0 = end; up (suc n) = link (λ _ → up n); f : ℕ → Chain; f n = up n; "
)
PAIR = "data Two : Set where;   two : ℕ → ℕ → Two; "

# None has a measure or an ensures, and each needs something of the search.
UNAIDED = {
    "bound on a helper": LEFT + F1 + "f (pair A B) = f (g (g B)); f s = s",
    "bound on itself": F1 + "f (pair A B) = f (f A); f s = s",
    "strict bound": "half : ℕ → ℕ; half (suc (suc n)) = suc (half n); half n = 0; f : ℕ → ℕ; f 0 = 0; f n = f (half n)",
    "earlier clause": PRED + "f : ℕ → ℕ; f 0 = 1; f k = f (pred k)",
    "combinator": ROSE + "f : Rose → Rose; f (rose rs) = rose (each f rs)",
    "composition": "after : (Ty → Ty) → (Ty → Ty) → Ty → Ty; after g h s = g (h s); "
    + (LEFT + F1 + "f (pair A B) = after f g A; f s = s"),
    "guard": PRED + IF + "f : ℕ → ℕ; f n = if (null n) 0 (f (pred n))",
    "builtin guard": PRED + "f : ℕ → Ty → Size; f n s = if0 n Z (↑ (f (pred n) s))",
    "swap": LIST + "f : List → List → List; f nil ys = ys; f (cons x xs) ys = cons x (f ys xs)",
    "swap of naturals": "f : ℕ → ℕ → ℕ; f 0 n = n; f (suc m) n = f n m",
    "head of a list": LIST + "f : List → Ty; f (cons (pair A B) xs) = f (cons A xs); f xs = base",
    "field of a pair": PAIR + "f : Two → ℕ; f (two a 0) = a; f (two a (suc b)) = f (two 12 b)",
    "contents": LIST + "join : List → List → List; join nil ys = ys; join (cons x xs) ys = cons x (join xs ys); "
    "halves : List → List; halves nil = nil; halves (cons (pair A B) xs) = cons A (cons B (halves xs)); "
    "halves (cons s xs) = halves xs; f : List → Ty; f nil = base; f xs = f (halves (join xs xs))",
    "function of data": BOOL + "data Quiz : Set where;   end : Quiz;   ask : (Bool → Quiz) → Quiz; "
    "f : Quiz → Bool; f end = true; f (ask k) = g k; g : (Bool → Quiz) → Bool; g k = f (k (f (k true)))",
    "flag": BOOL + "f : Bool → ℕ → ℕ; f true n = f false n; f false 0 = 0; f false (suc n) = f true n",
    "handed back and forth": F1 + "f (pair A B) = g (pair A B); f s = s; "
    "g : Ty → Ty; g (pair A B) = pair (g A) (g B); g s = f s",
    "heavy constructor": "data F : Set where;   top : F;   neg : F → F;   both either : F → F → F; f : F → F; "
    "f top = top; f (neg a) = f a; f (both a b) = both (f a) (f b); f (either a b) = f (neg (both (neg a) (neg b)))",
}

TERMINATING = {
    "structural": F1 + "f (pair A B) = pair (f B) (f A); f s = s",
    "under a λ": F1 + "f (sigma A B) = sigma A (λ x → f (B x)); f s = s",
    "ASCII": "f : Ty -> Ty; f (sigma A B) = sigma A (\\x -> f (B x)); f s = s; ensures size (f s) <= size s",
    "wildcards": F2 + "f (pair _ B) _ = f B B; f _ t = t; measure f s _ = size s",
    "commas": F2 + "f(pair(A, B), t) = f(A, t); f(s, t) = t",
    "own ensures": F1 + "f (pair A B) = f (f A); f s = s; ensures size (f s) ≤ size s",
    "another's ensures": LEFT + "ensures size (g s) ≤ size s; " + F1 + "f (pair A B) = f (g (g B)); f s = s",
    "two ensures": F2 + "f s t = wrong; ensures size (f s t) ≤ size s; ensures size t ≥ size (f s t)",
    "conditional ensures": "g : Ty → Ty; g (pair A B) = A; g s = wrong; ensures 1 ≤ size s → size (g s) < size s; "
    + (F1 + "f (pair A B) = f (g (pair A B)); f s = s"),
    "call in a measure": LEFT + "ensures size (g s) ≤ size s; " + F1 + "f (pair A B) = f A; f s = s; "
    "measure f s = max (size s) (size (g s))",
    "catch-all": F1 + "f wrong = wrong; f s = f wrong" + BY_SIZE,
    "shorter tuple": F1 + "f (pair A B) = g A; f s = s; g : Ty → Ty; g s = f s; measure g s = size s , 1" + BY_SIZE,
    "one measure of two": F1 + "f (pair A B) = g A; f s = s; g : Ty → Ty; g s = f s" + BY_SIZE,
    "one ranked measure": F1 + "f (pair A B) = g A; f s = s; g : Ty → Ty; g s = f s; measure f s = size s , 0",
    "λ for a parameter": F2 + "f (pair A B) = λ t → f A t; f s = λ t → t",
    "partial application": MAP + F2 + "f (pair A B) t = map (f A) t; f s t = t",
    "constructor passed on": MAP + F1 + "f (pair A B) = map (pair (f A)) B; f s = s",
    "applied λ": F1 + "f (pair A B) = (λ u → pair u (f u)) B; f s = s",
    "shadowed function": "f : (Ty → Ty) → Ty → Ty; f f s = f s",
    "Ackermann": "f : ℕ → ℕ → ℕ; f zero n = suc n; f (suc m) 0 = f m 1; f (suc m) (suc n) = f m (f (suc m) n)",
    "fuel": "f : Nat → Ty → Ty; f 0 s = s; f (n + 1) s = f n (pair s s); measure f n s = n",
    "McCarthy": "f : ℕ → ℕ; f 0 = 0; f (suc n) = f (f n); ensures f n ≤ n",
    "a size for a parameter": "f : SMBTree → Ty → Ty; f u (pair A B) = f (↑ u) A; f u s = s",
    "countable limits": ORD + "f : Ord → Ord → Ord; f a oz = a; f a (os b) = os (f a b); "
    "f a (ol h) = ol (λ n → f a (h n))",
    "two types": "data Rose : Set where;   rose : Ty → Forest → Rose; data Forest : Set where;   nil : Forest; "
    "  cons : Rose → Forest → Forest; r : Rose → Size; r (rose A ts) = ↑ (size A ∨ w ts); w : Forest → Size; "
    "w nil = Z; w (cons t ts) = ↑ (r t ∨ w ts); f : Rose → Ty; f (rose A ts) = g ts; g : Forest → Ty; "
    "g nil = base; g (cons t ts) = pair (f t) (g ts)",
    "builtin names": "data Nat : Set where;   zero : Nat;   suc : Nat → Nat; data Tree : Set where;   Z : Tree; "
    "  Lim : (Nat → Tree) → Tree; n : Nat → Size; n zero = Z; n (suc k) = suc (n k); "
    "f : Nat → Tree; f zero = Z; f (suc (suc k)) = f (suc k); f (suc zero) = Lim (λ _ → Z)",
    "shared constructor name": "data L : Set where;   base : L;   more : L → L; f : L → Ty; f base = base; "
    "f (more l) = f l",
    "second size function": "spine : Ty → Size; spine (pair A B) = ↑ (spine A); spine _ = Z; "
    + (F1 + "f (pair (pair A B) C) = f (pair A (pair B C)); f s = s"),
    "nested size patterns": "w : Ty → Size; w (pair base B) = w B + 2; w (pair A B) = ↑ (w B); w _ = Z; "
    + (F1 + "f (pair A B) = f B; f s = s; measure f s = w s"),
    "least size": "w : Ty → Size; w (pair A B) = ↑ (w A); w _ = 1; "
    + (F1 + "f (pair A B) = f base; f s = s; measure f s = w s"),
    "size with two parameters": "both : Ty → Ty → Size; both s t = size s ∨ size t; "
    + (F2 + "f (pair A B) (pair C D) = f D A; f s t = s; measure f s t = both s t"),
    "plain definition": "twice : Size → Size; twice t = up (up t); up : Size → Size; up t = ↑ t; "
    + (F1 + "f (pair A B) = f A; f s = s; measure f s = twice (size s)"),
    "limit with no code": "w : Ty → Size; w (sigma A B) = ↑ (⋁ (λ x → w (B x))); w _ = Z; "
    + (F1 + "f (sigma A B) = sigma A (λ x → f (B x)); f s = s; measure f s = w s"),
    "postulated bound": "postulate;   shrink : Ty → Ty;   shrinks : ∀ A → size (shrink A) ≤ size A; "
    + (F1 + "f (pair A B) = f (shrink A); f s = s"),
    "postulated index": "postulate default : (A : Ty) → El (code A); "
    + (F1 + "f (pair A B) = sigma A (λ _ → B); f s = pair s s; ensures size (f s) ≤ ↑ (size s); ")
    + "g : Ty → Ty; g s = s; ensures size (g s) ≤ Lim (code s) (λ _ → size s)",
    "shared postulates": "postulate;   a b : Size;   ab : a < b; data T : Set where;   lo hi : T; "
    "w : T → Size; w lo = a; w hi = b; f : T → T; f hi = f lo; f lo = lo; measure f t = w t",
    "computed codes": "data U : Set where;   nat : U;   fam : (A : U) → (El (el A) → U) → U; el : U → ℂ; "
    "el nat = Cℕ; el (fam A B) = el A; f : U → U; f (fam nat B) = f (B 3); f s = s",
    "opaque type": "postulate Name : Set; f : Name → Ty → Name; f x (pair A B) = f (f x A) B; f x _ = x",
    "claim that needs an earlier clause": "postulate;   pred : ℕ → ℕ;   less : 0 < n → pred n < n; "
    "f : ℕ → ℕ; f 0 = 1; f k = f (pred k)",
    "definition that statements share": "same : ℕ → ℕ; same n = n; idle : Size → Size; idle t = t; "
    "f : ℕ → ℕ; f 0 = 0; f (suc n) = f (same n)",
    "given measure, inferred bound": LEFT + F1 + "f (pair A B) = f (g A); f s = s" + BY_SIZE,
    "given measure, and a guard": PRED + IF + "f : ℕ → ℕ; f n = if (null n) 0 (f (pred n)); measure f n = n",
    "size change": "f : ℕ → ℕ → ℕ → ℕ; f 0 y z = y; f (suc x) y z = g (f y x z) (f z y x) (f x z y); "
    "g : ℕ → ℕ → ℕ → ℕ; g x y z = x",
    "missing clause": F1 + "f (pair A B) = f A",
}

LOOPING = {
    "at once": F1 + "f s = f s",
    "constant": "f : Ty; f = pair f f",
    "rebuilt": F1 + "f (pair A B) = f (pair B A); f s = s",
    "ring": F1 + "f s = g s; g : Ty → Ty; g (pair A B) = h (pair A B); g s = s; h : Ty → Ty; h s = f s",
    "taking turns": F2 + "f (pair A B) t = f A (pair t t); f s (pair C D) = f (pair s s) C; f s t = s",
    "passed on": MAP + F1 + "f (pair A B) = map f A; f s = s",
    "passed to a function": "g : (Ty → Ty) → Ty → Ty; g h s = h (pair s s); " + F1 + "f (pair A B) = g f A; f s = s",
    "discarded argument": F1 + "f s = (λ _ → base) (f s)",
    "shadowed pattern": MAP + F1 + "f (pair A B) = map (λ A → f A) B; f s = s",
    "under a λ": F1 + "f (sigma A B) = sigma A (λ x → f (sigma A B)); f s = s",
    "constant family": F1 + "f (sigma A B) = f (sigma A (λ x → B x)); f s = s",
    "opaque result": "postulate g : Ty → Ty; " + F1 + "f (pair A B) = f (g A); f s = s",
    "false ensures": "g : Ty → Ty; g s = pair s s; ensures size (g s) ≤ size s; "
    + F1
    + "f (pair A B) = f (g A); f s = s",
    "ensures of a loop": "g : Ty → Ty; g s = g s; ensures size (g s) < size s; " + F1 + "f s = f (g s)",
    "circular ensures": F1 + "f s = g (g s); g : Ty → Ty; g s = f (f s); ensures size (f s) < size s; "
    "ensures size (g s) < size s",
    "partial ensures": "g : Ty → Ty; g (pair A B) = A; ensures size (g s) < size s; " + F1 + "f s = f (g s)",
    "caller of a loop": "g : Ty → Ty; g s = g s; " + F1 + "f (pair A B) = pair (f A) (g B); f s = s",
    "longer tuple": F1 + "f s = g s; g : Ty → Ty; g s = f s; measure g s = size s , 1" + BY_SIZE,
    "measure of itself": F1 + "f s = f s; measure f s = size (f s)",
    "size of itself": "w : Ty → Size; w s = size (f s); " + F1 + "f s = f s; measure f s = w s",
    "size that loops": "w : Ty → Size; w s = ↑ (w s); " + F1 + "f s = f s; measure f s = w s",
    "size in the body": "w : Ty → Size; w s = size (f s); postulate g : Size → Ty; " + F1 + "f s = g (w s)",
    "sizes in a ring": "v : Ty → Size; v s = ↑ (w s); w : Ty → Size; w s = v s; f : Ty → ℕ → Size; f s n = v s",
    "negative type": "data D : Set where;   lam : (D → D) → D; app : D → D → D; app (lam h) d = h d; "
    "f : D; f = app (lam (λ d → app d d)) (lam (λ d → app d d))",
    "index for nothing": "data W : Set where;   wrap : (c : ℂ) → W → W;   leaf : W; w : W → Size; w leaf = Z; "
    "w (wrap c t) = Lim c (λ _ → ↑ (w t)); postulate c : ℂ; use : El c → W → El c; use k t = f t; "
    "f : W → El c; f t = use (f t) t",
    "growing natural": "f : ℕ → ℕ; f n = f (suc n)",
    "clause that does not parse": F1 + "f (pair A B) = f A; f base f base; f s = s",
    "clause in brackets": F1 + "f (pair A B) = f A; (f base) = f base; f s = s",
    "partial function in a measure": EMPTY + "f : ℕ → ℕ; f n = f n; measure f n = never (make n)",
    "partial function in an argument": EMPTY + "f : ℕ → ℕ; f n = f (never (make n))",
    "partial function in a size": EMPTY + "w : Ty → Size; w s = fromℕ (never (make 0)); " + F1 + "f s = f s",
    "partial function's own result": EMPTY + "f : ℕ → Inf; f (suc n) = f (suc (never (f n)))",
    "partial function in the group": EMPTY + "g : ℕ → Inf; g (suc n) = f n; f : ℕ → Inf; f 0 = g 0; "
    "f (suc n) = f (suc (never (g n)))",
    "clause in a private block": HALF + "private;   f zero = f zero",
    "clause under a statement": HALF + "claim : a ≤ a;   f zero = f zero",
    "clause among postulates": HALF + "postulate;   a : Size;   f zero = f zero",
    "clause under another's": HALF + "g : Ty → Ty; g s = s;   f zero = f zero",
    "clause after a with": HALF + "f zero with base; ... | base = f zero",
    "constructor that was not read": "data T : Set where;   one : T; private;   two : T; "
    "f : T → T; f one = one; f t = f t",
    "zero in a claim about data": "postulate;   g : ℕ → Ty → Ty;   small : size (g zero s) ≤ size s; "
    + (F1 + "f (pair A B) = f (g 1 A); f s = s"),
    "zero in a shared claim": "postulate;   pred : ℕ → ℕ;   least : fromℕ (pred zero) ≤ Z; "
    "f : ℕ → ℕ; f zero = zero; f (suc n) = f (pred (suc n))",
    "zero as a pattern for a size": "f : Size → Ty → Ty; f zero s = s; f u s = f u s",
    "argument that a function discards": "g : Ty → Ty → Ty; g s t = s; " + F1 + "f s = g s (f s)",
    "handed back and forth": F1 + "f (pair A B) = g (pair A B); f s = s; g : Ty → Ty; g (pair base B) = g B; g s = f s",
    "argument that a pattern forces": "g : ℕ → ℕ → ℕ → ℕ; g 0 0 z = z; g a b z = 0; f : ℕ → ℕ; f n = g (f n) 1 (f n)",
    "limit that a measure stores": BOX + "w : Box → Size; w (box s) = s; "
    "at : (Box → Box) → Box → Box; at g t = g t; ensures w (at g t) < ⋁ (λ x → ↑ (w (g x))); "
    "same : Box → Box; same t = t; f : Box → Box; f t = f t; "
    "measure f t = w (at same (box (⋁ (λ x → ↑ (w (same x))))))",
    "height that a measure stores": BOX + "data D : Set where;   d : (Box → Box) → D; "
    "at : (Box → Box) → Box → Box; at g t = g t; ensures height-in-Box (at g t) ≤ height-SMBTree-in-D (d g); "
    "same : Box → Box; same t = t; f : Box → Box; f t = f t; "
    "measure f t = height-in-Box (at same (box (height-SMBTree-in-D (d same))))",
    "call in the code of a limit": BOX + "over : (ℕ → ℂ) → Box; over h = box (Lim (h 0) (λ _ → 1)); "
    "codeOf : Box → ℂ; codeOf (box s) = Cℕ; f : ℕ → Box; f n = over (λ k → codeOf (f n))",
    "partial result that is handed to a λ": EMPTY + "at : (Inf → Inf) → Inf → Inf; at h x = h x; "
    "f : ℕ → Inf; f (suc n) = at (λ z → f (suc (never z))) (f 0)",
    "limit over all sizes": "f : Ty → Size → Ty; f t s = f t (⋁ (λ x → up t x)); up : Ty → Size → Size; up t s = ↑ s",
    "guard the wrong way round": PRED + IF + "f : ℕ → ℕ; f n = if (null n) (f (pred n)) 0",
    "guard on another value": PRED + IF + "f : ℕ → ℕ → ℕ; f m n = if (null m) 0 (f m (pred n))",
    "bound of a call that is not made": PRED + IF + "f : ℕ → ℕ; f n = f (if (null n) n (f (pred n)))",
    "combinator on the whole": ROSE + "f : Rose → Rose; f r = rose (each f (cons r nil))",
    "swap with no fall": LIST + "f : List → List → List; f nil ys = ys; f (cons x xs) ys = f ys (cons x xs)",
    "fields that trade": PAIR + "f : Two → ℕ; f (two 0 0) = 0; f (two 0 (suc b)) = f (two 1 b); "
    "f (two (suc a) b) = f (two a (suc b))",
    "non-linear pattern": F2 + "f (pair s B) s = f s s; f s t = s",
}

REFUTED = {
    "level": F1 + "f (pair A B) = f (pair B A); f s = s" + BY_SIZE,
    "wrong order": F2 + "f (pair A B) t = f A (pair t t); f s t = t; measure f s t = size t , size s",
    "under a λ": F1 + "f (sigma A B) = sigma A (λ x → f (pair (B x) A)); f s = s" + BY_SIZE,
    "opaque": "postulate g : Ty → Ty; " + F1 + "f (pair A B) = f (g A); f s = s" + BY_SIZE,
    "inner call": F2 + "f (pair A B) (pair C D) = f A (f (pair A B) C); f s t = pair s t; "
    "measure f s t = max (size s) (size t)",
    "ensures": F1 + "f s = pair s s; ensures size (f s) ≤ size s",
    "strict ensures": F1 + "f (pair A B) = A; f s = s; ensures size (f s) < size s",
    "argument that helpers need": PRED + "add : ℕ → ℕ → ℕ; add 0 n = n; add (suc m) n = suc (add m n); "
    "next : ℕ → ℕ; next n = add 1 (pred n); f : ℕ → ℕ; f n = next (f n); measure f n = n",
    "argument that the recursion matches": "f : ℕ → ℕ → ℕ; f 0 y = y; f (suc n) y = f n (f (suc n) y); "
    "measure f n y = n",
    "argument of a function that is given": FN + "f : Fn → ℕ → ℕ; f (fn k) n = k (f (fn k) n); measure f g n = n",
    "argument that only the first clause matches": "g : ℕ → ℕ; g 0 = 0; g n = 1; f : ℕ → ℕ; f n = g (f n); "
    "measure f n = n",
    "parameter named as a function": LEFT + F1 + "f s = pair s s; ensures size (f g) ≤ size g",
    "tall trees only": F1 + "f s = s; ensures size (f s) ≤ 30",
    "empty code": F1 + "f s = s; ensures size (f s) ≤ Lim (code s) (λ _ → size s)",
    "natural": "f : ℕ → ℕ → ℕ; f (suc m) n = f m (n + 2); f 0 n = n; measure f m n = max m n",
    "limit not above": ORD + "w : Ord → Size; w oz = Z; w (os a) = ↑ (w a); w (ol h) = ℕLim (λ n → w (h n)); "
    "f : Ord → Ord; f (ol h) = f (h 0); f a = a; measure f a = w a",
}

# Each measure does decrease, though its obligation is false of some sizes.
NOT_REFUTED = {
    "no ensures": LEFT + F1 + "f (pair A B) = f (g A); f s = s" + BY_SIZE,
    "own result": F1 + "f (pair A B) = f (f A); f s = s" + BY_SIZE,
    "argument of a λ that is dropped": F1 + "f s = (λ _ → base) (f s)" + BY_SIZE,
    "argument that is never needed": "g : ℕ → Ty → Ty; g 0 s = base; g (suc n) s = g n s; "
    + F1
    + "f s = g 3 (f s)"
    + BY_SIZE,
    "λ that is given one argument": "at : (ℕ → ℕ) → ℕ → ℕ; at g n = g n; f : ℕ → ℕ; f 0 = 0; f (suc n) = at f n; "
    "measure f n = n",
    "guard behind a wrapper": PRED + "go : ℕ → ℕ → ℕ; go 0 x = 0; go 1 x = x; go (suc n) x = go n x; "
    "unless : ℕ → ℕ → ℕ; unless n x = go n x; f : ℕ → ℕ; f n = unless n (f (pred n)); measure f n = n",
    "builtin guard in a helper": PRED + "unless : ℕ → Size → Size; unless n x = if0 n Z x; "
    "f : ℕ → Size; f n = unless n (f (pred n)); measure f n = n",
    "field that is never needed": PAIR + "first : Two → ℕ; first (two a b) = a; "
    "f : ℕ → ℕ; f n = first (two 0 (f n)); measure f n = n",
    "λ inside data": FN + "run : Fn → ℕ → ℕ; run (fn h) 0 = h 0; "
    "run (fn h) (suc n) = run (fn h) n; f : ℕ → ℕ; f 0 = 0; f (suc n) = run (fn (λ k → f k)) n; measure f n = n",
    "argument that the recursion drops": "f : ℕ → ℕ → ℕ; f 0 y = 0; f (suc n) y = f n (f (suc n) y); measure f n y = n",
    "λ inside data for the recursion": FN + "f : ℕ → Fn → ℕ; f 0 (fn k) = k 0; f 1 g = f 0 (fn (λ k → f k g)); "
    "f n g = 0; measure f n g = n",
    "result of which only the head is needed": "top : Ty → Ty; top (pair A B) = base; top s = s; "
    "f : ℕ → Ty → Ty; f 0 s = pair s s; f (suc n) s = top (f 0 (f (suc n) s)); measure f n s = n",
    "guard in an argument that is dropped": IF + "g : ℕ → ℕ → ℕ; g 0 s = 0; g (suc n) s = g n s; "
    "f : ℕ → ℕ; f n = g 3 (if (null n) 0 (f n)); measure f n = n",
    "guard in a λ inside data": IF + FN + "run : Fn → ℕ → ℕ; run (fn h) 0 = h 0; run g (suc n) = run g n; "
    "f : ℕ → ℕ; f n = run (fn (λ k → if (null k) 0 (f k))) n; measure f n = n",
    "guard that is too deep to copy": PRED + "f : ℕ → ℕ → Size; measure f n m = n; "
    "f n m = if0 m Z (if0 m Z (if0 m Z (if0 m Z (if0 n Z (f (pred n) m)))))",
    "λ beside a guard": IF + "ch : Bool → (ℕ → ℕ) → ℕ → ℕ; ch true k x = k x; ch false k x = 0; "
    "f : ℕ → ℕ; f n = ch (null n) (λ _ → 0) (f n); measure f n = n",
    "helper with an empty limit": "postulate c : ℂ; g : ℕ → Size → Size; g n s = Lim c (λ _ → s); "
    "f : ℕ → Ty → Size; f 0 s = Z; f (suc n) s = g n (f n s); measure f n s = Lim c (λ _ → ↑ (fromℕ n))",
    "defined constant in an ensures": "c : Ty; c = wrong; " + F1 + "f s = s; ensures size (f c) ≤ size wrong",
    "builtin constant in an ensures": "f : Ty → Size → Size; f t s = s; ensures 5 ≤ f t ω",
    "postulate in an ensures": "postulate;   a : Size;   big : 5 ≤ a; f : Ty → Size → Size; f t s = s; "
    "ensures 5 ≤ f t a",
    "index that no clause uses": "postulate;   c : ℂ;   x : El c; " + CHAIN + "ensures n ≤ height (f n)",
    "index of every code": "postulate;   c : ℂ;   x : (d : ℂ) → El d; " + CHAIN + "ensures n ≤ height (f n)",
    "claim that inhabits every code": "postulate;   c : ℂ;   w : ℂ → Chain → Size; "
    "  some : ∀ d t → 1 ≤ w d t × w d t ≤ Lim d (λ _ → 1); " + CHAIN + "ensures n ≤ height (f n)",
    "code that is empty because another is": "postulate;   c d : ℂ;   none : (x : El d) → 1 ≤ 0; "
    "  across : Chain → El c → El d; " + CHAIN + "ensures height (f n) ≤ 1",
    "argument that is matched only after another": "g : ℕ → ℕ → ℕ; g 1 0 = 0; g m n = 1; f : ℕ → ℕ; f n = g 0 (f n); "
    "measure f n = n",
    "clause never reached": F1 + "f s = s; f base = f base" + BY_SIZE,
    "related sizes": "w : Ty → Size; w (pair A B) = ↑ (w A); w _ = Z; " + F1 + "f s = s; ensures w (f s) ≤ size s",
    "claim with no trigger": "postulate;   g : Ty → Ty;   h : Ty → Ty;   gh : size (g A) ≤ size (h A); "
    "  hs : size (h A) ≤ size A; " + F1 + "f (pair A B) = f (g A); f s = s" + BY_SIZE,
}


@pytest.mark.parametrize("name", TERMINATING)
def test_terminating(name):
    report = checked(TERMINATING[name])
    assert report, report
    assert all(row.certified for row in report)
    assert report["f"].verdict == "proved"


@pytest.mark.parametrize("name", UNAIDED)
def test_what_is_found_with_no_hints_can_be_pasted_back(name):
    report = checked(UNAIDED[name], UNSIZED)
    assert all(row.certified for row in report), report
    assert report["f"].inferred
    lines = [line.strip().removesuffix("(found)") for line in str(report).split("\n") if line.endswith("(found)")]
    helpers = [line for row in report for line in row.helpers]
    pasted = dict.fromkeys(line for line in lines if line.strip() not in helpers)
    again = checked("; ".join([UNAIDED[name], *pasted]), UNSIZED)
    assert again, again
    assert not again["f"].inferred
    assert not again["f"].bounds


@pytest.mark.parametrize("name", LOOPING)
@pytest.mark.parametrize("prelude", [PRELUDE, UNSIZED], ids=["sized", "unsized"])
def test_looping(name, prelude):
    report = checked(LOOPING[name], prelude)
    rows = [row for row in report if row.name == "f"]
    assert not any(rows)
    assert rows or report.errors


@pytest.mark.parametrize("name", REFUTED)
def test_refuted(name):
    row = checked(REFUTED[name])["f"]
    assert row.verdict == "refuted", row
    assert row.failed_obligation.result.counterexample is not None
    assert "not termination" in str(row)


@pytest.mark.parametrize("name", NOT_REFUTED)
def test_a_counterexample_needs_real_arguments(name):
    assert verdicts(NOT_REFUTED[name])["f"] in ("proved", "unknown")


def test_nothing_rests_on_a_function_with_a_missing_clause():
    report = checked(LOOPING["partial function in a measure"])
    assert report["make"].notes == ["no clause matches make 0"]
    assert report["f"].reason == "it rests on make, which has no clause for make 0"


def test_a_function_that_was_not_read_whole_refutes_nothing():
    text = "g : Ty → Ty; (g) s = wrong; g s = pair s s; " + F1 + "f (pair A B) = f (g A); f s = s" + BY_SIZE
    assert [row.verdict for row in checked(text)] == ["unknown", "unknown"]


def test_a_call_is_blamed_only_where_its_branch_is_taken():
    row = checked(PRED + IF + "f : ℕ → ℕ; f n = if (null n) 0 (f n); measure f n = n")["f"]
    assert row.failed_obligation.witness.values == {"n": "1"}
    row = checked(PRED + "f : ℕ → Size; f n = if0 n Z (f n); measure f n = n")["f"]
    assert row.failed_obligation.case == "f (suc n)"
    unless = "unless : Bool → ℕ → ℕ; unless b n = if b 0 n; "
    assert checked(PRED + IF + unless + "f : ℕ → ℕ; f n = unless (null n) (f (pred n)); measure f n = n")


def test_a_counterexample_is_shrunk():
    text = F2 + "f (sigma A B) (sigma C D) = f (pair (pair A C) base) (pair base (pair A A)); f s t = s"
    witness = checked(text + "; measure f s t = size s ∨ size t")["f"].failed_obligation.witness
    assert set(witness.values.values()) <= {"base", "wrong", "λ _ → base", "λ _ → wrong"}


def test_a_failure_says_what_was_needed_and_tried():
    row = checked("postulate g : Ty → Ty; " + F1 + "f (pair A B) = f (g A); f s = s")["f"]
    assert row.reason == "no measure was found that falls at line 3, column 16"
    assert row.to_dict()["blocked"][0]["needs"] == ["size (g A) < size (pair A B)"]
    assert row.notes[0] == "no bound that helps is known for the result of g"
    assert row.notes[1].startswith("tried: ")


def test_a_failure_blames_only_the_call_at_fault():
    row = checked(F2 + "f (pair A B) t = pair (f A (pair t t)) (f (pair B A) t); f s t = s")["f"]
    assert row.reason == "no measure was found that falls at line 2, column 41"
    assert [call.call for call in row.blocked["size s"]] == ["f (pair B A) t"]


def test_a_proof_names_the_postulates_that_it_rests_on():
    row = checked(TERMINATING["partial application"])["f"]
    assert sorted(row.to_dict()["assumes"]) == ["code", "map"]


def test_a_verdict_covers_the_group():
    text = F1 + "f (pair A B) = g A; f s = s; g : Ty → Ty; g s = f s; measure g s = size s" + BY_SIZE
    report = checked(text + "; h : Ty → Ty; h s = f s; k : Ty → Ty; k s = s")
    assert [row.verdict for row in report] == ["unknown", "refuted", "unknown", "proved"]
    assert report["f"].reason == report["h"].reason == "it rests on g, which is refuted"
    assert all(report["f"].results)
    assert not report["f"].certified


@pytest.mark.parametrize(
    ("helper", "verdict", "reason"),
    [
        ("g t = Z", "classical", None),
        ("g t = g t", "unknown", "it rests on g, which is refuted"),
        ("g base = Z", "unknown", "it rests on g, which has no clause for g wrong"),
        ("g t = f t Z Z; measure f t s u = 1", "unknown", "it rests on g, which is refuted"),
    ],
)
def test_a_classical_verdict_covers_what_it_rests_on(helper, verdict, reason):
    text = f"g : Ty → Size; {helper}; measure g t = 0; f : Ty → Size → Size → Size; f t s u = max s (g t); "
    row = checked(text + "ensures (s ≤ u → 1 ≤ 0) → u < f t s u")["f"]
    assert (row.verdict, row.reason) == (verdict, reason)


@pytest.mark.parametrize(
    "postulate", ["any : (c : ℂ) → El c", "any : (base : ℂ) → El base", "some : ∀ c s → s ≤ Lim c (λ _ → s)"]
)
def test_what_holds_of_every_code_says_nothing_of_a_type(postulate):
    text = f"postulate {postulate}; data None : Set where; f : (None → Ty) → Ty → Ty; f k t = t; "
    assert verdicts(text + "ensures size (f k t) ≤ ⋁ (λ x → max (size (k x)) (size t))") == {"f": "unknown"}
    assert verdicts(text + "ensures size (f k t) ≤ max (⋁ (λ x → size (k x))) (size t)") == {"f": "proved"}


def test_a_variable_of_a_claim_does_not_reach_back_into_a_premise():
    text = "postulate;   g : Ty → Ty;   k : Ty;   small : size k ≤ Z → (k : Ty) → size (g k) ≤ Z; "
    report = checked(text + F1 + "f s = g base; ensures size (f s) ≤ Z")
    assert report["f"].verdict == "unknown"
    assert [error.message for error in report.errors] == ["k is used before it is bound here: expected a new name"]


def test_an_unproved_ensures_is_not_among_the_premises():
    for name in ("false ensures", "ensures of a loop", "circular ensures"):
        for result in checked(LOOPING[name] + BY_SIZE)["f"].results:
            assert not result.statement.hypotheses


def test_an_index_from_the_group_inhabits_nothing_outside_its_λ():
    text = """
        postulate
          c d : ℂ
          index : W → El d
          look : El d → Ty
        data W : Set where
          under : (El c → Ty) → Ty → W
        w : W → Size
        w (under B t) = Lim c (λ x → size (B x)) ∨ Lim d (λ _ → size t)
        g : Ty → El d
        g s = index (f s)
        f : Ty → W
        f s = under (λ x → look (g s)) s
        measure f s = 1
        measure g s = 0
        ensures size s ≤ w (f s)
    """
    decreases, ensures = checked(text)["f"].results
    assert decreases
    assert not ensures


@pytest.mark.parametrize(
    ("declared", "index"),
    [
        ("h : (n : ℕ) → Ty → (ℕ → El (c n)) → El (c n)", "h 0 s k"),
        ("h : (n : ℕ) → (Ty → El (c n)) → El (c n)", "h 0 (λ _ → k 0)"),
    ],
)
def test_an_index_of_one_code_in_a_family_inhabits_no_other(declared, index):
    text = f"postulate;   c : ℕ → ℂ;   {declared}; f : Ty → (ℕ → El (c 0)) → (El (c 0) → Ty) → Ty; "
    text += f"f s k B = B ({index}); ensures size (f s k B) ≤ Lim (c CODE) (λ _ → size (f s k B))"
    assert verdicts(text.replace("CODE", "0")) == {"f": "proved"}
    assert verdicts(text.replace("CODE", "1")) == {"f": "unknown"}


def test_a_parameter_that_hides_a_constant_is_pointed_out():
    row = checked(NOT_REFUTED["builtin constant in an ensures"])["f"]
    assert row.notes == ["in the ensures, ω is read as any argument: rename it"]


FOUND = {
    F2 + "f s (pair C D) = f (pair s s) D; f s t = s": "size t",
    F2 + "f (pair A B) (pair C D) = f C A; f s t = s": "max (size s) (size t)",
    F2 + "f s (pair C D) = f (pair s s) C; f (pair A B) t = f A t; f s t = s": "size t , size s",
    "f : Ty → Ty → Ty → Ty; f s (pair A B) (pair C D) = f (pair s s) C A; f (pair A B) t u = f A u t; "
    "f s t u = s": "max (size t) (size u) , size s",
    F1 + "f s = g s; g : Ty → Ty; g s = h s; h : Ty → Ty; h (pair A B) = f A; h s = s": "size s , 2",
    F2 + "f s t = g t s; g : Ty → Ty → Ty; g (pair A B) t = f (pair t t) A; g s t = s": "size t , 1",
}


@pytest.mark.parametrize("text", FOUND)
def test_the_measure_found_is_plain_and_can_be_pasted_back(text):
    report = checked(text)
    assert report["f"].measure == FOUND[text]
    assert report["f"].inferred
    measures = [f"; measure {row.name} {' '.join(row.parameters)} = {row.measure}" for row in report]
    again = checked(text + "".join(measures))
    assert again
    assert not again["f"].inferred


def test_with_no_size_function_the_height_is_used():
    row = checked(TERMINATING["under a λ"], UNSIZED)["f"]
    assert row
    assert row.measure == "height s"
    assert "height is built in" in str(row)


def test_a_failed_search_names_the_calls_that_block_each_candidate():
    row = checked(LOOPING["taking turns"])["f"]
    lines = {candidate: [call.location.line for call in calls] for candidate, calls in row.blocked.items()}
    assert row.verdict == "unknown"
    assert lines == {"size s": [3], "size t": [2], "max (size s) (size t)": [2, 3]}
    assert row.to_dict()["blocked"][0]["calls"] == [{"line": 3, "column": 18, "call": "f (pair s s) C", "grows": True}]
