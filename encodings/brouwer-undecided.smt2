; The rest of the limiting rule, and the constructor of `Acc`. Both are true, but they let Z3 split on
; whether a set is empty, so a proof that has them in scope does not count as constructive.

(assert (! (forall ((c Code) (f Family) (t Size)) (! (or (inhabited c) (le (Lim c f) t))
  :pattern ((le (Lim c f) t)))) :named |≤-limiting/2|))

(assert (! (forall ((x Size)) (! (=> (forall ((y Size)) (=> (le (suc y) x) (Acc y))) (Acc x))
  :pattern ((Acc x)) :weight 3)) :named |Acc/2|))
