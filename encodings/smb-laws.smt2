; The laws of SMB-trees, exactly as they are stated. Cocone (≤-limUpperBound) and limiting (≤-limLeast) are
; schemes: each limit of a statement becomes a function of its free indices, and gets its own two axioms
; from `cocone` and `limiting` below.
;
; Totality and the inversion of limits are absent on purpose: neither holds constructively.

(declare-const Z Size)
(declare-fun suc (Size) Size)
(declare-fun max (Size Size) Size)
(declare-fun le (Size Size) Bool)

(define-fun at-most ((a Size) (b Size)) Bool (le a b))
(define-fun not-at-most ((a Size) (b Size)) Bool (not (le a b)))

(assert (! (forall ((a Size)) (! (le a a) :pattern ((le a a)))) :named |≤-refl|))

; Either two steps in a row, or a step out of either end of a comparison that is in question.
(assert (! (forall ((a Size) (b Size) (c Size)) (! (=> (and (le a b) (le b c)) (le a c))
  :pattern ((le a b) (le b c)) :pattern ((le a b) (le a c)) :pattern ((le b c) (le a c)))) :named |≤-trans|))

(assert (! (forall ((t Size)) (! (le Z t) :pattern ((le Z t)) :pattern ((suc t)))) :named |≤-Z|))
(assert (! (forall ((t Size)) (! (le t (suc t)) :pattern ((suc t)))) :named |≤↑|))
(assert (! (forall ((t Size)) (! (not (le (suc t) Z)) :pattern ((suc t)))) :named |¬<Z|))

; The second trigger makes a new term, so it is held back by a weight.
(assert (! (forall ((a Size) (b Size)) (! (=> (le a b) (le (suc a) (suc b)))
  :pattern ((le (suc a) (suc b))) :pattern ((le a b) (suc a) (suc b)))) :named |≤-sucMono|))
(assert (! (forall ((a Size) (b Size)) (! (=> (le a b) (le (suc a) (suc b)))
  :pattern ((le a b) (suc a)) :weight 6)) :named |≤-sucMono/2|))
(assert (! (forall ((a Size) (b Size)) (! (=> (le (suc a) (suc b)) (le a b))
  :pattern ((le (suc a) (suc b))))) :named |invertSuc|))

(assert (! (forall ((a Size) (b Size)) (! (le a (max a b)) :pattern ((max a b)))) :named |max-≤L|))
(assert (! (forall ((a Size) (b Size)) (! (le b (max a b)) :pattern ((max a b)))) :named |max-≤R|))
(assert (! (forall ((a Size) (b Size) (t Size)) (! (=> (and (le a t) (le b t)) (le (max a b) t))
  :pattern ((le (max a b) t)))) :named |max-LUB|))
(assert (! (forall ((a Size) (b Size))
  (! (and (le (suc (max a b)) (max (suc a) (suc b))) (le (max (suc a) (suc b)) (suc (max a b))))
  :pattern ((suc (max a b))) :pattern ((max (suc a) (suc b))))) :named |↑dist|))

; Not in the paper. With b = Z it gives irreflexivity, which is what the second axiom is.
(assert (! (forall ((a Size) (b Size)) (! (=> (le (suc a) (max a b)) (le (suc a) b))
  :pattern ((suc a) (max a b)))) :named |absorption|))
(assert (! (forall ((a Size)) (! (=> (le (suc a) (max a Z)) (le (suc a) Z))
  :pattern ((le (suc a) a)))) :named |absorption/2|))

; `member` is a value of the family under `limit`.
(define-fun cocone ((member Size) (limit Size)) Bool (le member limit))
; `member` is the family at an index that exceeds t if any does, and `exists` says that there is such an index.
(define-fun limiting ((limit Size) (t Size) (exists-index Bool) (member Size)) Bool
  (=> (=> exists-index (le member t)) (le limit t)))
