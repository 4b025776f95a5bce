; The limiting rule, for a code that is known to be inhabited. Without that condition Z3 could reason
; "either the code is empty and the limit is Z, or it has an index", which is excluded middle.
; A limit over any other code is taken apart before the query is made.

(assert (! (forall ((c Code) (f Family) (t Size))
  (! (=> (and (inhabited c) (forall ((k Index)) (=> (El c k) (le (at f k) t)))) (le (Lim c f) t))
  :pattern ((le (Lim c f) t)))) :named |≤-limiting|))
