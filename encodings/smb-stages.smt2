; Z3 reasons classically. Given the limiting law as a plain axiom, it can split on whether a code is empty, and
; so prove ↑ (Lim c (λ _ → a)) ≤ max 1 (Lim c (λ _ → ↑ a)), which implies excluded middle.
;
; So every atom holds at a *stage*, as in a Kripke model. The index that limiting asks for exists at a later
; stage, where the goals of earlier stages are out of reach: it cannot leak into the proof of another goal.
; A query for the verdict `classical` stays at one stage.

(declare-sort Stage 0)
(declare-const start Stage)
(declare-fun later (Stage Stage) Bool)
(declare-fun in (Stage Code Index) Bool) ; El, at a stage

; Always true. It gives the triggers of the laws a stage to match.
(declare-fun reached (Stage) Bool)
(assert (reached start))

(assert (forall ((w Stage) (v Stage) (c Code) (i Index)) (! (=> (and (later w v) (in w c i)) (in v c i))
  :pattern ((later w v) (in w c i)))))
