; Codes and their indices.
;
; An SMT sort is never empty, and an index set may be. So all indices share one sort, and `(El c i)` says
; that `i` belongs to the code `c`. This also lets a code depend on an index.

(declare-sort Size 0)
(declare-sort Code 0)
(declare-sort Index 0)
(declare-fun El (Code Index) Bool)

; Always true. It gives triggers something to match when a function of codes has to be applied.
(declare-fun in-use (Code) Bool)

(declare-const Nat Code)
(declare-const zero Index)
(declare-fun next (Index) Index)
(declare-fun previous (Index) Index)
(declare-fun sum (Index Index) Index) ; m + n, by recursion on n
