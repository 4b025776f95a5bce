; Classical ordinals: added to smb-laws.smt2 for the verdict `classical`, and never for `proved`.

; a < b or b ≤ a. That not both hold follows from the laws; saying so makes Z3 look at the one that fails.
(assert (! (forall ((a Size) (b Size)) (! (xor (le start (suc a) b) (le start b a))
  :pattern ((le start b a)) :pattern ((le start (suc a) b)) :weight 2)) :named |totality|))

; An instance of it that the triggers above would reach late.
(assert (! (forall ((a Size) (b Size)) (! (or (le start (max a b) a) (le start (max a b) b))
  :pattern ((max a b)))) :named |totality/2|))
