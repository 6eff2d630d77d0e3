import Algebra.TextArray

/-! # Apply (Definition 2.15) -/

namespace Algebra
variable {R R' : Type} [Operations R] [Operations R']

/-- Apply_f(A)(i, j) = f(A(i, j)), zeros too. The result may be over another semiring. -/
def apply (a : TextArray R) (f : R → R') : TextArray R' :=
  tabulate a.rows a.columns fun i j => f (a i j)

end Algebra
