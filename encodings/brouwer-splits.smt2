; The axioms that conclude in a disjunction. Each is constructive, but together with the limiting rule Z3
; could go from "for all k, A k or B" to "A k for all k, or B". By induction that proves totality.

; Inversion with a limit on both sides: the rule was limiting or cocone.
(assert (! (forall ((c Code) (f Family) (d Code) (g Family) (k Index))
  (! (let ((j (cocone-index (Lim c f) d g)))
       (=> (and (El c k) (le (Lim c f) (Lim d g)))
           (or (le (at f k) (Lim d g)) (and (El d j) (le (Lim c f) (at g j))))))
  :pattern ((le (Lim c f) (Lim d g)) (El c k)) :weight 2)) :named |≤-inversion/6|))

; A natural is zero or a successor.
(assert (forall ((n Index) (a Size) (b Size))
  (! (=> (El Nat n) (or (= n zero) (and (El Nat (previous n)) (= n (next (previous n))))))
  :pattern ((if0 n a b)))))
