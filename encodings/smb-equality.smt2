; Two indices may become equal at a later stage, and Z3's `=` would make them equal from the start.
; Each function of indices gets an axiom of its own, that it respects this relation.

(declare-fun same (Stage Index Index) Bool)

(assert (forall ((w Stage) (i Index)) (! (same w i i) :pattern ((same w i i)))))
(assert (forall ((w Stage) (i Index) (j Index)) (! (=> (same w i j) (same w j i)) :pattern ((same w i j)))))
(assert (forall ((w Stage) (i Index) (j Index) (k Index)) (! (=> (and (same w i j) (same w j k)) (same w i k))
  :pattern ((same w i j) (same w j k)))))
