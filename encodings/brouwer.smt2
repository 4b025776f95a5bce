; Plain Brouwer trees and their order (sections 2 and 2.1). Loaded after indices.smt2.
;
; Families are values, so a lemma can speak of every limit. Each λ of a statement becomes a function into
; `Family`, with one equation for `at`. There is no comprehension axiom.
;
; All of the brouwer files hold in one model: `Size` is the inductive type of trees that branch over all of
; `Index`, `Family` is the functions from `Index` to it, and the order ignores indices outside a limit's code.
;
; Every axiom here is a Horn clause. Those that are not are in brouwer-limiting.smt2 and brouwer-splits.smt2,
; and a constructive proof uses at most one of those two files in each query.

(declare-sort Family 0)
(declare-fun at (Family Index) Size)

(declare-const Z Size)
(declare-fun suc (Size) Size)
(declare-fun Lim (Code Family) Size)
(declare-fun le (Size Size) Bool)

; Always true. It puts a hint where triggers can find it.
(declare-fun hinted (Size) Bool)

(declare-fun inhabited (Code) Bool)
(declare-fun some (Code) Index)
(assert (forall ((c Code) (k Index)) (! (=> (El c k) (inhabited c)) :pattern ((El c k)))))
(assert (forall ((c Code)) (! (=> (inhabited c) (El c (some c))) :pattern ((inhabited c)))))

; Three of the four rules. Reflexivity and transitivity are lemmas, proved by induction.
(assert (! (forall ((t Size)) (! (le Z t) :pattern ((le Z t)))) :named |Brouwer.≤-Z|))
(assert (! (forall ((a Size) (b Size)) (! (=> (le a b) (le (suc a) (suc b)))
  :pattern ((le (suc a) (suc b))) :pattern ((le a b) (suc a) (suc b)))) :named |Brouwer.≤-sucMono|))
(assert (! (forall ((t Size) (c Code) (f Family) (k Index))
  (! (=> (and (El c k) (le t (at f k))) (le t (Lim c f)))
  :pattern ((le t (Lim c f)) (El c k)))) :named |≤-cocone|))

; Inversions: with a successor on the left, the right side decides which rule was used.
(declare-fun cocone-index (Size Code Family) Index)
(assert (! (forall ((a Size)) (! (not (le (suc a) Z)) :pattern ((le (suc a) Z)))) :named |≤-inversion|))
(assert (! (forall ((a Size) (b Size)) (! (=> (le (suc a) (suc b)) (le a b))
  :pattern ((le (suc a) (suc b))))) :named |≤-inversion/2|))
(assert (! (forall ((a Size) (c Code) (f Family))
  (! (let ((k (cocone-index (suc a) c f))) (=> (le (suc a) (Lim c f)) (and (El c k) (le (suc a) (at f k)))))
  :pattern ((le (suc a) (Lim c f))) :weight 2)) :named |≤-inversion/3|))

; With a limit on the left and none on the right, the rule was limiting.
(assert (! (forall ((c Code) (f Family) (k Index)) (! (=> (and (El c k) (le (Lim c f) Z)) (le (at f k) Z))
  :pattern ((le (Lim c f) Z) (El c k)))) :named |≤-inversion/4|))
(assert (! (forall ((c Code) (f Family) (k Index) (b Size))
  (! (=> (and (El c k) (le (Lim c f) (suc b))) (le (at f k) (suc b)))
  :pattern ((le (Lim c f) (suc b)) (El c k)))) :named |≤-inversion/5|))

; Accessibility (section 2.2): the field of its one constructor.
(declare-fun Acc (Size) Bool)
(assert (! (forall ((x Size) (y Size)) (! (=> (and (Acc x) (le (suc y) x)) (Acc y))
  :pattern ((Acc x) (Acc y)))) :named |Acc/1|))

; The naturals, with `t + n` and `if0`.
(declare-fun plus (Size Index) Size)
(declare-fun if0 (Index Size Size) Size)
(assert (forall ((f Family)) (! (El Nat zero) :pattern ((Lim Nat f)))))
(assert (forall ((n Index)) (! (El Nat zero) :pattern ((El Nat n)))))
(assert (forall ((c Code)) (! (=> (= c Nat) (El Nat zero)) :pattern ((inhabited c)))))
(assert (forall ((n Index))
  (! (and (=> (El Nat n) (El Nat (next n))) (= (previous (next n)) n) (distinct (next n) zero))
  :pattern ((next n)))))
; This offers n + 1 as an index for each n. Its weight keeps that from running away.
(assert (forall ((n Index)) (! (=> (El Nat n) (El Nat (next n))) :pattern ((El Nat n)) :weight 3)))

(assert (forall ((m Index) (n Index)) (! (=> (and (El Nat m) (El Nat n)) (El Nat (sum m n))) :pattern ((sum m n)))))
(assert (forall ((m Index)) (! (= (sum m zero) m) :pattern ((sum m zero)))))
(assert (forall ((m Index) (n Index)) (! (=> (El Nat n) (= (sum m (next n)) (next (sum m n))))
  :pattern ((sum m (next n))))))

(assert (! (forall ((t Size)) (! (= (plus t zero) t) :pattern ((plus t zero)))) :named |_+_|))
(assert (! (forall ((t Size) (n Index)) (! (=> (El Nat n) (= (plus t (next n)) (suc (plus t n))))
  :pattern ((plus t (next n))))) :named |_+_/2|))
(assert (! (forall ((a Size) (b Size)) (! (= (if0 zero a b) a) :pattern ((if0 zero a b)))) :named |if0/1|))
(assert (! (forall ((n Index) (a Size) (b Size)) (! (= (if0 (next n) a b) b)
  :pattern ((if0 (next n) a b)))) :named |if0/2|))
