; The parameter of the paper's module on indMax: every code is inhabited.
; Loaded only for a statement that mentions indMax, nindMax or indMax∞.

(assert (! (forall ((c Code)) (! (inhabited c) :pattern ((inhabited c)) :pattern ((in-use c)))) :named |default|))
