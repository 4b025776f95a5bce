; The laws of smb-laws.smt2, arranged so that Z3 works back from the goal and keeps to the terms that occur.
;
; `(le a k b)` says that a + k ≤ b, which for a negative k means a ≤ b + |k|. By ≤-sucMono and invertSuc only
; the difference of the two offsets matters, so any chain of successors costs one step. It holds at every
; stage. The two relations after it hold at some only, and are kept apart so that no fact is derived twice.
;
; `(above w a k b)` says that a + k ≤ b fails at stage w. A trigger cannot ask for an atom to be false, but it
; can ask for `above`. Each law is written as its contrapositive, from a comparison that fails to a simpler one.

(declare-const Z Size)
(declare-fun shift (Size Int) Size)
(declare-fun max (Size Size) Size)
(declare-fun le (Size Int Size) Bool)
(declare-fun le-at (Stage Size Size) Bool) ; a ≤ b at this stage
(declare-fun le-given (Code Index Size Size) Bool) ; a ≤ b at every stage that has this index
(declare-fun above (Stage Size Int Size) Bool)

; These guide triggers and assume nothing: they are true of everything.
(declare-fun bounds-parts (Size) Bool) ; this term stands where it can be an upper bound
(declare-fun needs-bound (Size) Bool) ; this one stands where it has to be bounded, part by part
(declare-fun is-limit (Size) Bool) ; and is a limit
(declare-fun assumed-below (Size) Bool) ; the left side of a hypothesis
(declare-fun assumed-bound (Size) Bool) ; the right side of a hypothesis
(declare-fun may-loop (Size) Bool) ; a term that the hypotheses may bound in terms of itself

(define-fun suc ((a Size)) Size (shift a 1))
(define-fun always-at-most ((a Size) (b Size)) Bool (and (le a 0 b) (bounds-parts a) (needs-bound b)))
(define-fun at-most ((w Stage) (a Size) (b Size)) Bool (and (le-at w a b) (bounds-parts a) (needs-bound b)))
(define-fun not-at-most ((w Stage) (a Size) (b Size)) Bool (and (above w a 0 b) (bounds-parts b) (needs-bound a)))

(assert (forall ((a Size) (b Size)) (! (and (bounds-parts a) (bounds-parts b)) :pattern ((bounds-parts (max a b))))))
(assert (forall ((a Size) (k Int)) (! (bounds-parts a) :pattern ((bounds-parts (shift a k))))))
(assert (forall ((a Size) (b Size)) (! (and (needs-bound a) (needs-bound b)) :pattern ((needs-bound (max a b))))))
(assert (forall ((a Size) (k Int)) (! (needs-bound a) :pattern ((needs-bound (shift a k))))))
; `El` is then an index of some stage.
(assert (forall ((w Stage) (c Code) (i Index)) (! (=> (in w c i) (El c i)) :pattern ((in w c i)))))

(assert (! (forall ((w Stage) (a Size) (k Int)) (! (=> (above w a k a) (> k 0)) :pattern ((above w a k a))))
  :named |≤-refl|))
(assert (! (forall ((w Stage) (a Size) (j Int) (b Size) (k Int) (t Size))
  (! (=> (and (le a j b) (above w a k t)) (above w b (- k j) t))
  :pattern ((le a j b) (above w a k t)))) :named |≤-trans|))
(assert (! (forall ((w Stage) (a Size) (b Size) (k Int) (t Size))
  (! (=> (and (le-at w a b) (above w a k t)) (above w b k t))
  :pattern ((le-at w a b) (above w a k t)))) :named |≤-trans/2|))
(assert (! (forall ((w Stage) (c Code) (i Index) (a Size) (b Size) (k Int) (t Size))
  (! (=> (and (le-given c i a b) (in w c i) (above w a k t)) (above w b k t))
  :pattern ((le-given c i a b) (above w a k t) (in w c i)))) :named |≤-trans/3|))

(assert (! (forall ((w Stage) (k Int) (t Size)) (! (=> (above w Z k t) (> k 0)) :pattern ((above w Z k t))))
  :named |≤-Z|))
(assert (! (forall ((w Stage) (k Int) (t Size) (a Size)) (! (=> (above w Z k t) (above w a k t))
  :pattern ((above w Z k t) (bounds-parts a)) :weight 5)) :named |≤-Z/2|))
(assert (! (forall ((w Stage)) (! (above w Z 1 Z) :pattern ((reached w)))) :named |¬<Z|))
(assert (! (forall ((w Stage) (a Size)) (! (above w a 1 Z) :pattern ((reached w) (may-loop a)))) :named |¬<Z/2|))

(assert (! (forall ((w Stage) (a Size) (j Int) (k Int) (t Size))
  (! (=> (and (>= j 0) (above w (shift a j) k t)) (above w a (+ j k) t))
  :pattern ((above w (shift a j) k t) (needs-bound (shift a j))))) :named |≤-sucMono|))
(assert (! (forall ((a Size) (j Int)) (! (=> (>= j 0) (le a j (shift a j)))
  :pattern ((bounds-parts (shift a j))))) :named |≤-sucMono/2|))

(assert (! (forall ((a Size) (b Size)) (! (le a 0 (max a b)) :pattern ((bounds-parts (max a b)))))
  :named |max-≤L|))
(assert (! (forall ((a Size) (b Size)) (! (le b 0 (max a b)) :pattern ((bounds-parts (max a b)))))
  :named |max-≤R|))
(assert (! (forall ((w Stage) (a Size) (b Size) (k Int) (t Size))
  (! (=> (and (<= k 0) (above w (max a b) k t)) (or (above w a k t) (above w b k t)))
  :pattern ((above w (max a b) k t) (needs-bound (max a b))))) :named |max-LUB|))
(assert (! (forall ((w Stage) (a Size) (b Size) (k Int) (t Size))
  (! (=> (and (> k 0) (above w (max a b) k t)) (or (above w a k t) (above w b k t)))
  :pattern ((above w (max a b) k t) (needs-bound (max a b))))) :named |↑dist|))

; A limit may not be attained, so `limiting` needs k ≤ 0. For k > 0 these steps look for a u with
; u + k ≤ t, which then takes the place of t.
(assert (! (forall ((w Stage) (a Size) (k Int) (t Size) (u Size) (j Int))
  (! (=> (and (> k 0) (above w a k t) (le u j t)) (above w a (- k j) u))
  :pattern ((is-limit a) (above w a k t) (le u j t)))) :named |≤-trans/4|))
(assert (! (forall ((w Stage) (a Size) (k Int) (t Size) (u Size))
  (! (=> (and (> k 0) (above w a k t) (le-at w u t)) (above w a k u))
  :pattern ((is-limit a) (above w a k t) (le-at w u t)))) :named |≤-trans/5|))
(assert (! (forall ((w Stage) (c Code) (i Index) (a Size) (k Int) (t Size) (u Size))
  (! (=> (and (> k 0) (above w a k t) (le-given c i u t) (in w c i)) (above w a k u))
  :pattern ((is-limit a) (above w a k t) (le-given c i u t) (in w c i)))) :named |≤-trans/6|))
(assert (! (forall ((w Stage) (a Size) (k Int) (t Size) (u Size))
  (! (=> (and (> k 0) (above w a k t)) (or (above w a k u) (above w u 0 t)))
  :pattern ((is-limit a) (above w a k t) (assumed-below u)) :weight 12)) :named |≤-trans/7|))
(assert (! (forall ((w Stage) (a Size) (k Int) (t Size) (u Size))
  (! (=> (and (> k 0) (above w a k t)) (or (not-at-most w a u) (above w u k t)))
  :pattern ((is-limit a) (above w a k t) (assumed-bound u)) :weight 12)) :named |≤-trans/8|))

; a + k ≤ max (a + k - 1) t gives a + k ≤ t. It is tried when a comes round again with a smaller offset.
; Both sides are raised until no offset is negative.
(assert (! (forall ((w Stage) (a Size) (k Int) (j Int) (t Size))
  (! (=> (and (< j k) (above w a j t) (above w a k t))
         (let ((wider (ite (> k 0) (max (shift a (- k 1)) t) (max a (shift t (- 1 k))))))
           (and (above w a (ite (> k 0) k 1) wider) (bounds-parts wider))))
  :pattern ((above w a k t) (above w a j t) (may-loop a)) :weight 2)) :named |absorption|))

(define-fun cocone ((c Code) (i Index) (member Size) (limit Size)) Bool
  (and (le-given c i member limit) (bounds-parts member)))
(define-fun limiting ((w Stage) (limit Size) (k Int) (t Size) (v Stage) (appears Bool) (member Size)) Bool
  (and (is-limit limit) (=> (and (<= k 0) (above w limit k t)) (and appears (above v member k t) (needs-bound member)))))
