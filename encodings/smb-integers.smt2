; Sizes as natural numbers. This reading is exact for limit-free Horn sequents and for nothing else: such a
; sequent follows from the laws, absorption included, exactly when it holds of the naturals.
; The saturation engine is the proof of that: it ends in a derivation or in a model over ℕ.

(define-sort Size () Int)
(define-fun start () Int 0)
(define-fun Z () Size 0)
(define-fun shift ((a Size) (k Int)) Size (+ a k))
(define-fun max ((a Size) (b Size)) Size (ite (<= a b) b a))
(define-fun always-at-most ((a Size) (b Size)) Bool (<= a b))
(define-fun not-at-most ((w Int) (a Size) (b Size)) Bool (> a b))
