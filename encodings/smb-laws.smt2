; The laws of SMB-trees, exactly as they are stated, at every stage w (see smb-stages.smt2).
; Cocone (≤-limUpperBound) and limiting (≤-limLeast) are schemes: each limit of a statement becomes a function
; of its free indices, and gets its own two axioms from `cocone` and `limiting` below.
;
; Totality and the inversion of limits are absent on purpose: neither holds constructively.

(declare-const Z Size)
(declare-fun suc (Size) Size)
(declare-fun max (Size Size) Size)
(declare-fun le (Stage Size Size) Bool)

(define-fun always-at-most ((a Size) (b Size)) Bool
  (and (le start a b) (forall ((w Stage)) (! (le w a b) :pattern ((reached w))))))
(define-fun at-most ((w Stage) (a Size) (b Size)) Bool (le w a b))
(define-fun not-at-most ((w Stage) (a Size) (b Size)) Bool (not (le w a b)))

; No axiom carries a comparison to a later stage. It could be about a size that does not exist yet.

(assert (! (forall ((w Stage) (a Size)) (! (le w a a) :pattern ((le w a a)))) :named |≤-refl|))

; Either two steps in a row, or a step out of either end of a comparison that is in question.
(assert (! (forall ((w Stage) (a Size) (b Size) (c Size)) (! (=> (and (le w a b) (le w b c)) (le w a c))
  :pattern ((le w a b) (le w b c)) :pattern ((le w a b) (le w a c)) :pattern ((le w b c) (le w a c))))
  :named |≤-trans|))

(assert (! (forall ((w Stage) (t Size)) (! (le w Z t) :pattern ((le w Z t)) :pattern ((reached w) (suc t))))
  :named |≤-Z|))
(assert (! (forall ((w Stage) (t Size)) (! (le w t (suc t)) :pattern ((reached w) (suc t)))) :named |≤↑|))
(assert (! (forall ((w Stage) (t Size)) (! (not (le w (suc t) Z)) :pattern ((reached w) (suc t)))) :named |¬<Z|))

; The second axiom makes a new term, so it is held back by a weight.
(assert (! (forall ((w Stage) (a Size) (b Size)) (! (=> (le w a b) (le w (suc a) (suc b)))
  :pattern ((le w (suc a) (suc b))) :pattern ((le w a b) (suc a) (suc b)))) :named |≤-sucMono|))
(assert (! (forall ((w Stage) (a Size) (b Size)) (! (=> (le w a b) (le w (suc a) (suc b)))
  :pattern ((le w a b) (suc a)) :weight 6)) :named |≤-sucMono/2|))
(assert (! (forall ((w Stage) (a Size) (b Size)) (! (=> (le w (suc a) (suc b)) (le w a b))
  :pattern ((le w (suc a) (suc b))))) :named |invertSuc|))

(assert (! (forall ((w Stage) (a Size) (b Size)) (! (le w a (max a b)) :pattern ((reached w) (max a b))))
  :named |max-≤L|))
(assert (! (forall ((w Stage) (a Size) (b Size)) (! (le w b (max a b)) :pattern ((reached w) (max a b))))
  :named |max-≤R|))
(assert (! (forall ((w Stage) (a Size) (b Size) (t Size)) (! (=> (and (le w a t) (le w b t)) (le w (max a b) t))
  :pattern ((le w (max a b) t)))) :named |max-LUB|))
(assert (! (forall ((w Stage) (a Size) (b Size))
  (! (and (le w (suc (max a b)) (max (suc a) (suc b))) (le w (max (suc a) (suc b)) (suc (max a b))))
  :pattern ((reached w) (suc (max a b))) :pattern ((reached w) (max (suc a) (suc b))))) :named |↑dist|))

; Not in the paper. With b = Z it gives irreflexivity, which is what the second axiom is for.
(assert (! (forall ((w Stage) (a Size) (b Size)) (! (=> (le w (suc a) (max a b)) (le w (suc a) b))
  :pattern ((reached w) (suc a) (max a b)))) :named |absorption|))
(assert (! (forall ((w Stage) (a Size)) (! (=> (le w (suc a) (max a Z)) (le w (suc a) Z))
  :pattern ((le w (suc a) a)))) :named |absorption/2|))

; `member` is a value of the family under `limit`.
(define-fun cocone ((w Stage) (c Code) (i Index) (member Size) (limit Size)) Bool (=> (in w c i) (le w member limit)))
; If the limit is not below t, then at some stage v an index `appears` whose `member` is not below t.
(define-fun limiting ((w Stage) (limit Size) (t Size) (v Stage) (appears Bool) (member Size)) Bool
  (=> (=> appears (le v member t)) (le w limit t)))
