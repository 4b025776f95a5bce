; `t + n` as an offset that is not known, so that the directed laws apply to it. Loaded after smb-naturals.smt2.

(declare-fun count (Index) Int) ; a natural as an integer
(declare-fun numbered (Int) Index) ; and back
(declare-fun absorbs (Size Size) Bool) ; the first is above every t + n, where t is the second

(assert (= (count zero) 0))
(assert (forall ((n Index)) (! (>= (count n) 0) :pattern ((count n)))))
(assert (forall ((w Stage) (n Index)) (! (=> (in w Nat n) (= (count (next n)) (+ (count n) 1)))
  :pattern ((reached w) (count (next n))))))
(assert (forall ((w Stage) (m Index) (n Index))
  (! (=> (and (in w Nat m) (in w Nat n))
         (and (= (count (sum m n)) (+ (count m) (count n))) (= (numbered (count (sum m n))) (sum m n))))
  :pattern ((reached w) (sum m n)))))
(assert (forall ((w Stage) (n Index)) (! (=> (in w Nat n) (= (numbered (count n)) n)) :pattern ((reached w) (count n)))))
(assert (! (forall ((t Size) (n Index)) (! (= (plus t n) (shift t (count n))) :pattern ((plus t n)))) :named |↑+/2|))

(assert (! (forall ((w Stage) (limit Size) (a Size) (k Int) (t Size))
  (! (=> (and (absorbs limit a) (above w a k t)) (above w limit (ite (> k 0) 0 k) t))
  :pattern ((absorbs limit a) (above w a k t)))) :named |≤-limUpperBound/0|))

; Any natural is zero or a successor, whether or not `if0` asks.
(assert (forall ((w Stage) (n Index))
  (! (=> (in w Nat n) (or (= n zero) (and (in w Nat (previous n)) (= n (next (previous n))))))
  :pattern ((in w Nat n)) :weight 20)))
