; Classical ordinals: added for the verdict `classical`, and never for `proved`.

(assert (! (forall ((a Size) (b Size)) (! (or (le (suc a) b) (le b a))
  :pattern ((le b a)) :pattern ((le (suc a) b)) :weight 2)) :named |totality|))

; The instance that says which argument of a maximum is the larger.
(assert (! (forall ((a Size) (b Size)) (! (or (le a b) (le b a)) :pattern ((indMax a b)))) :named |totality/2|))
