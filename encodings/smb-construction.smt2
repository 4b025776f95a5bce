; SMB-trees, built from Brouwer trees (section 4.2). Loaded after the brouwer files.
;
; An SMB-tree is its raw tree. A variable of that type comes with the fact `isIdem`, and that the operations
; preserve it is proved, not assumed. `Z`, `↑` and `≤` are those of the raw trees.

(define-fun isIdem ((t Size)) Bool (le (indMax t t) t))
(define-fun smb.max ((a Size) (b Size)) Size (indMax a b))

; The raw trees branch over `Maybe (El c)`. So `El` is now the wrapped index set, and `smb.El` the one that
; SMB-trees see, which may be empty. Maybe ℕ is ℕ again when nothing is 0 and `just n` is n + 1.
(declare-fun smb.El (Code Index) Bool)
(declare-fun smb.inhabited (Code) Bool)
(define-fun nothing () Index zero)
(define-fun just ((k Index)) Index (next k))
(assert (! (forall ((c Code)) (! (El c nothing) :pattern ((inhabited c)) :pattern ((in-use c)))) :named |Maybe/1|))
(assert (! (forall ((c Code) (k Index)) (! (=> (smb.El c k) (El c (just k)))
  :pattern ((smb.El c k)))) :named |Maybe/2|))
(assert (! (forall ((n Index)) (! (= (smb.El Nat n) (El Nat n)) :pattern ((smb.El Nat n)))) :named |Maybe/3|))
(assert (forall ((c Code) (k Index)) (! (=> (smb.El c k) (smb.inhabited c)) :pattern ((smb.El c k)))))
(declare-fun smb.some (Code) Index)
(assert (forall ((c Code)) (! (=> (smb.inhabited c) (smb.El c (smb.some c))) :pattern ((smb.inhabited c)))))

(declare-fun or-zero (Family) Family) ; maybe′ f Z
(assert (! (forall ((f Family)) (! (= (at (or-zero f) nothing) Z) :pattern ((or-zero f)))) :named |Maybe/4|))
(assert (! (forall ((f Family) (k Index)) (! (= (at (or-zero f) (just k)) (at f k))
  :pattern ((at (or-zero f) (just k))))) :named |Maybe/5|))

(define-fun smb.Lim ((c Code) (f Family)) Size (indMaxInf (Lim c (or-zero f))))

; Accessibility among SMB-trees, which is another predicate than that among all trees.
(declare-fun smb.Acc (Size) Bool)
(assert (! (forall ((x Size) (y Size)) (! (=> (and (smb.Acc x) (isIdem y) (le (suc y) x)) (smb.Acc y))
  :pattern ((smb.Acc x) (smb.Acc y)))) :named |Acc/3|))
