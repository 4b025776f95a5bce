; The naturals as an index set, `t + n` and `if0`. Loaded only for a statement that mentions ℕ.
; `at-most`, `suc` and `max` come from the file of laws.

(declare-fun plus (Size Index) Size)
(declare-fun if0 (Index Size Size) Size)

(assert (in start Nat zero))
; The second trigger offers n + 1 as a witness for each n. Its weight keeps that from running away.
(assert (forall ((w Stage) (n Index)) (! (=> (in w Nat n) (and (in w Nat (next n)) (= (previous (next n)) n) (distinct (next n) zero)))
  :pattern ((reached w) (next n)))))
(assert (forall ((w Stage) (n Index)) (! (=> (in w Nat n) (in w Nat (next n)))
  :pattern ((in w Nat n)) :weight 30)))

; Whether a natural is zero can be decided, so this split is constructive.
(assert (forall ((w Stage) (n Index) (a Size) (b Size))
  (! (=> (in w Nat n) (or (= n zero) (and (in w Nat (previous n)) (= n (next (previous n))))))
  :pattern ((reached w) (if0 n a b)))))

; The defining equations.
(assert (forall ((a Size) (b Size)) (! (= (if0 zero a b) a) :pattern ((if0 zero a b)))))
(assert (forall ((w Stage) (n Index) (a Size) (b Size)) (! (=> (in w Nat n) (= (if0 (next n) a b) b)) :pattern ((reached w) (if0 (next n) a b)))))
(assert (forall ((t Size)) (! (= (plus t zero) t) :pattern ((plus t zero)))))
(assert (forall ((w Stage) (t Size) (n Index)) (! (=> (in w Nat n) (= (plus t (next n)) (suc (plus t n))))
  :pattern ((reached w) (plus t (next n))))))
(assert (forall ((m Index)) (! (= (sum m zero) m) :pattern ((sum m zero)))))
(assert (forall ((w Stage) (m Index) (n Index)) (! (=> (in w Nat n) (= (sum m (next n)) (next (sum m n))))
  :pattern ((reached w) (sum m (next n))))))
(assert (forall ((w Stage) (m Index) (n Index)) (! (=> (and (in w Nat m) (in w Nat n)) (in w Nat (sum m n)))
  :pattern ((reached w) (sum m n)))))

; Facts about `t + n` that need induction on n, which Z3 does not do.
(assert (! (forall ((w Stage) (t Size) (n Index)) (! (=> (in w Nat n) (at-most w t (plus t n)))
  :pattern ((reached w) (plus t n)))) :named |≤+|))
(assert (! (forall ((w Stage) (t Size) (n Index))
  (! (=> (in w Nat n) (and (at-most w (plus (suc t) n) (suc (plus t n))) (at-most w (suc (plus t n)) (plus (suc t) n))))
  :pattern ((reached w) (plus (suc t) n)))) :named |↑+|))
(assert (! (forall ((w Stage) (a Size) (b Size) (n Index))
  (! (=> (in w Nat n) (or (not-at-most w a b) (at-most w (plus a n) (plus b n))))
  :pattern ((reached w) (plus a n) (plus b n)) :weight 10)) :named |+-mono|))
(assert (! (forall ((w Stage) (a Size) (b Size) (n Index))
  (! (=> (in w Nat n) (at-most w (plus (max a b) n) (max (plus a n) (plus b n))))
  :pattern ((reached w) (plus (max a b) n)))) :named |+-dist|))
