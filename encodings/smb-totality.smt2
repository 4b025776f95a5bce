; Classical ordinals: added to smb-laws.smt2 for the verdict `classical`, and never for `proved`.

(assert (! (forall ((a Size) (b Size)) (! (or (le (suc a) b) (le b a))
  :pattern ((le b a)) :pattern ((le (suc a) b)) :weight 2)) :named |totality|))

; An instance of it that the triggers above would reach late.
(assert (! (forall ((a Size) (b Size)) (! (or (le (max a b) a) (le (max a b) b))
  :pattern ((max a b)))) :named |totality/2|))
