; Bounds a limit strictly, through the join of what is strictly below the bound. Loaded after smb-directed.smt2.
;
; `(under w k t)` is the join of Z and every x + j such that x is `fixed`, j is at most 100, and x + j + k ≤ t at
; stage w. The fixed sizes are those of the statement that mention no bound variable. So the join is finite, and
; ↑dist applies to it. It could not be taken over the members of a limit, which need not be attained.

(declare-fun fixed (Size) Bool)
(declare-fun under (Stage Int Size) Size)

(assert (! (forall ((w Stage) (a Size) (k Int) (t Size))
  (! (=> (and (> k 0) (above w a k t)) (or (above w Z k t) (above w a 0 (under w k t))))
  :pattern ((is-limit a) (above w a k t)))) :named |↑dist/2|))
(assert (! (forall ((w Stage) (v Stage) (x Size) (j Int) (k Int) (t Size))
  (! (=> (and (fixed x) (<= j 100) (above v x j (under w k t))) (above w x (+ (ite (> j 0) j 0) k) t))
  :pattern ((fixed x) (above v x j (under w k t))))) :named |max-≤L/2|))
