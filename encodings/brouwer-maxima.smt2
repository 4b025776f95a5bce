; The defining equations of the maxima (sections 3.1, 3.2 and 4.1). Each λ in them has a name, and an
; equation for its value at an index.

(declare-fun limMax (Size Size) Size)
(declare-fun pair (Size Size) Family) ; λ n → if0 n a b
(assert (! (forall ((a Size) (b Size)) (! (= (limMax a b) (Lim Nat (pair a b)))
  :pattern ((limMax a b)))) :named |limMax/1|))
(assert (! (forall ((a Size) (b Size) (n Index)) (! (= (at (pair a b) n) (if0 n a b))
  :pattern ((at (pair a b) n)))) :named |limMax/2|))

; The five cases. A limit on the left is taken apart first, even against Z, as the paper's view does.
(declare-fun indMax (Size Size) Size)
(declare-fun each-left (Family Size) Family) ; λ k → indMax (f k) t
(declare-fun each-right (Size Family) Family) ; λ k → indMax t (f k)
(assert (! (forall ((t Size)) (! (= (indMax Z t) t) :pattern ((indMax Z t)))) :named |indMax/1|))
(assert (! (forall ((a Size)) (! (= (indMax (suc a) Z) (suc a)) :pattern ((indMax (suc a) Z)))) :named |indMax/2|))
(assert (! (forall ((c Code) (f Family) (t Size)) (! (= (indMax (Lim c f) t) (Lim c (each-left f t)))
  :pattern ((indMax (Lim c f) t)))) :named |indMax/3|))
(assert (! (forall ((a Size) (c Code) (f Family)) (! (= (indMax (suc a) (Lim c f)) (Lim c (each-right (suc a) f)))
  :pattern ((indMax (suc a) (Lim c f))))) :named |indMax/4|))
(assert (! (forall ((a Size) (b Size)) (! (= (indMax (suc a) (suc b)) (suc (indMax a b)))
  :pattern ((indMax (suc a) (suc b))))) :named |indMax/5|))
(assert (! (forall ((f Family) (t Size) (k Index)) (! (= (at (each-left f t) k) (indMax (at f k) t))
  :pattern ((at (each-left f t) k)))) :named |indMax/6|))
(assert (! (forall ((t Size) (f Family) (k Index)) (! (= (at (each-right t f) k) (indMax t (at f k)))
  :pattern ((at (each-right t f) k)))) :named |indMax/7|))

(declare-fun nindMax (Size Index) Size)
(assert (! (forall ((t Size)) (! (= (nindMax t zero) Z) :pattern ((nindMax t zero)))) :named |nindMax/1|))
(assert (! (forall ((t Size) (n Index)) (! (=> (El Nat n) (= (nindMax t (next n)) (indMax (nindMax t n) t)))
  :pattern ((nindMax t (next n))))) :named |nindMax/2|))

(declare-fun indMaxInf (Size) Size)
(declare-fun iterates (Size) Family) ; λ n → nindMax t n
(assert (! (forall ((t Size)) (! (= (indMaxInf t) (Lim Nat (iterates t))) :pattern ((indMaxInf t)))) :named |indMax∞|))
(assert (! (forall ((t Size) (n Index)) (! (= (at (iterates t) n) (nindMax t n))
  :pattern ((at (iterates t) n)))) :named |indMax∞/2|))
