; The naturals as an index set, `t + n` and `if0`. Loaded only for a statement that mentions ℕ.
; `at-most`, `suc` and `max` come from the file of laws.

(declare-fun plus (Size Index) Size)
(declare-fun if0 (Index Size Size) Size)

(assert (El Nat zero))
; The second trigger offers n + 1 as a witness for each n. Its weight keeps that from running away.
(assert (forall ((n Index)) (! (=> (El Nat n) (and (El Nat (next n)) (= (previous (next n)) n) (distinct (next n) zero)))
  :pattern ((next n)))))
(assert (forall ((n Index)) (! (=> (El Nat n) (El Nat (next n)))
  :pattern ((El Nat n)) :weight 30)))

; Whether a natural is zero can be decided, so this split is constructive.
(assert (forall ((n Index) (a Size) (b Size))
  (! (=> (El Nat n) (or (= n zero) (and (El Nat (previous n)) (= n (next (previous n))))))
  :pattern ((if0 n a b)))))

; The defining equations.
(assert (forall ((a Size) (b Size)) (! (= (if0 zero a b) a) :pattern ((if0 zero a b)))))
(assert (forall ((n Index) (a Size) (b Size)) (! (=> (El Nat n) (= (if0 (next n) a b) b)) :pattern ((if0 (next n) a b)))))
(assert (forall ((t Size)) (! (= (plus t zero) t) :pattern ((plus t zero)))))
(assert (forall ((t Size) (n Index)) (! (=> (El Nat n) (= (plus t (next n)) (suc (plus t n))))
  :pattern ((plus t (next n))))))

; Facts about `t + n` that need induction on n, which Z3 does not do.
(assert (! (forall ((t Size) (n Index)) (! (=> (El Nat n) (at-most t (plus t n)))
  :pattern ((plus t n)))) :named |≤+|))
(assert (! (forall ((t Size) (n Index))
  (! (=> (El Nat n) (and (at-most (plus (suc t) n) (suc (plus t n))) (at-most (suc (plus t n)) (plus (suc t) n))))
  :pattern ((plus (suc t) n)))) :named |↑+|))
(assert (! (forall ((a Size) (b Size) (n Index))
  (! (=> (El Nat n) (or (not-at-most a b) (at-most (plus a n) (plus b n))))
  :pattern ((plus a n) (plus b n)) :weight 10)) :named |+-mono|))
(assert (! (forall ((a Size) (b Size) (n Index))
  (! (=> (El Nat n) (at-most (plus (max a b) n) (max (plus a n) (plus b n))))
  :pattern ((plus (max a b) n)))) :named |+-dist|))
