; The laws of smb-laws.smt2, arranged so that Z3 works back from the goal and keeps to the terms that occur.
;
; `(le a k b)` says a + k ≤ b, which for a negative k means a ≤ b + |k|. By ≤-sucMono and invertSuc only the
; difference between the two offsets matters, so a chain of successors costs one step, whatever its length.
;
; `(above a k b)` is the negation of `(le a k b)`. A trigger cannot ask for an atom to be false, but it can
; ask for `above`. Each law is written as its contrapositive, from a comparison that fails to a simpler one.

(declare-const Z Size)
(declare-fun shift (Size Int) Size)
(declare-fun max (Size Size) Size)
(declare-fun le (Size Int Size) Bool)
(declare-fun above (Size Int Size) Bool)

; These guide triggers and assume nothing: they are true of everything.
(declare-fun bounds-parts (Size) Bool) ; this term stands where it can be an upper bound
(declare-fun is-limit (Size) Bool)
(declare-fun assumed-below (Size) Bool) ; the left side of a hypothesis
(declare-fun assumed-bound (Size) Bool) ; the right side of a hypothesis
(declare-fun may-loop (Size) Bool) ; a term that the hypotheses may bound in terms of itself

(define-fun suc ((a Size)) Size (shift a 1))
(define-fun at-most ((a Size) (b Size)) Bool (and (le a 0 b) (bounds-parts a)))
(define-fun not-at-most ((a Size) (b Size)) Bool (and (above a 0 b) (bounds-parts b)))

(assert (forall ((a Size) (b Size)) (! (and (bounds-parts a) (bounds-parts b)) :pattern ((bounds-parts (max a b))))))
(assert (forall ((a Size) (k Int)) (! (bounds-parts a) :pattern ((bounds-parts (shift a k))))))

(assert (! (forall ((a Size) (k Int)) (! (=> (above a k a) (> k 0)) :pattern ((above a k a)))) :named |≤-refl|))
(assert (! (forall ((a Size) (j Int) (b Size) (k Int) (t Size))
  (! (=> (and (le a j b) (above a k t)) (above b (- k j) t))
  :pattern ((le a j b) (above a k t)))) :named |≤-trans|))

(assert (! (forall ((k Int) (t Size)) (! (=> (above Z k t) (> k 0)) :pattern ((above Z k t)))) :named |≤-Z|))
(assert (! (forall ((k Int) (t Size) (a Size)) (! (=> (above Z k t) (above a k t))
  :pattern ((above Z k t) (bounds-parts a)) :weight 5)) :named |≤-Z/2|))

(assert (! (forall ((a Size) (j Int) (k Int) (t Size)) (! (=> (and (>= j 0) (above (shift a j) k t)) (above a (+ j k) t))
  :pattern ((above (shift a j) k t)))) :named |≤-sucMono|))
(assert (! (forall ((a Size) (j Int)) (! (=> (>= j 0) (le a j (shift a j)))
  :pattern ((bounds-parts (shift a j))))) :named |≤-sucMono/2|))

(assert (! (forall ((a Size) (b Size)) (! (le a 0 (max a b)) :pattern ((bounds-parts (max a b))))) :named |max-≤L|))
(assert (! (forall ((a Size) (b Size)) (! (le b 0 (max a b)) :pattern ((bounds-parts (max a b))))) :named |max-≤R|))
(assert (! (forall ((a Size) (b Size) (k Int) (t Size))
  (! (=> (and (<= k 0) (above (max a b) k t)) (or (above a k t) (above b k t)))
  :pattern ((above (max a b) k t)))) :named |max-LUB|))
(assert (! (forall ((a Size) (b Size) (k Int) (t Size))
  (! (=> (and (> k 0) (above (max a b) k t)) (or (above a k t) (above b k t)))
  :pattern ((above (max a b) k t)))) :named |↑dist|))

; A limit may not be attained, so `limiting` needs k ≤ 0. For k > 0 these three steps look for a u with
; u + k ≤ t, which then takes the place of t.
(assert (! (forall ((a Size) (k Int) (t Size) (u Size) (j Int))
  (! (=> (and (> k 0) (above a k t) (le u j t)) (above a (- k j) u))
  :pattern ((is-limit a) (above a k t) (le u j t)))) :named |≤-trans/2|))
(assert (! (forall ((a Size) (k Int) (t Size) (u Size))
  (! (=> (and (> k 0) (above a k t)) (or (above a k u) (above u 0 t)))
  :pattern ((is-limit a) (above a k t) (assumed-below u)) :weight 12)) :named |≤-trans/4|))
(assert (! (forall ((a Size) (k Int) (t Size) (u Size))
  (! (=> (and (> k 0) (above a k t)) (or (not-at-most a u) (above u k t)))
  :pattern ((is-limit a) (above a k t) (assumed-bound u)) :weight 12)) :named |≤-trans/3|))

; a + k ≤ max (a + k - 1) t gives a + k ≤ t. Both sides are raised until no offset is negative.
(assert (! (forall ((a Size) (k Int) (j Int) (t Size))
  (! (=> (and (< j k) (above a j t) (above a k t))
         (let ((wider (ite (> k 0) (max (shift a (- k 1)) t) (max a (shift t (- 1 k))))))
           (and (above a (ite (> k 0) k 1) wider) (bounds-parts wider))))
  :pattern ((above a k t) (above a j t) (may-loop a)) :weight 2)) :named |absorption|))
(assert (! (above Z 1 Z) :named |¬<Z/2|))
(assert (! (forall ((a Size)) (! (above a 1 Z) :pattern ((may-loop a)))) :named |¬<Z|))

(define-fun cocone ((member Size) (limit Size)) Bool (at-most member limit))
(define-fun limiting ((limit Size) (k Int) (t Size) (exists-index Bool) (member Size)) Bool
  (and (is-limit limit) (=> (and (<= k 0) (above limit k t)) (and exists-index (above member k t)))))
