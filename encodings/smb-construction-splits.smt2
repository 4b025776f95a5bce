; A wrapped index is `nothing` or `just` an index.

(assert (! (forall ((c Code) (f Family) (m Index))
  (! (=> (El c m) (or (= m nothing) (and (smb.El c (previous m)) (= m (just (previous m))))))
  :pattern ((El c m) (at (or-zero f) m)))) :named |Maybe/6|))
