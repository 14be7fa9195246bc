; y grows twice as fast as x, so it never falls behind.
(set-logic HORN)
(declare-fun reach (Int Int) Bool)
(assert (reach 0 0))
(assert (forall ((x Int) (y Int))
  (=> (and (reach x y) (< x 1000)) (reach (+ x 1) (+ y 2)))))
(assert (forall ((x Int) (y Int))
  (=> (and (reach x y) (< y x)) false)))
(check-sat)
