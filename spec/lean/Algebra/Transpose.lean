import Algebra.TextArray

/-! # Transpose (Definition 2.9) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- Aᵀ(j, i) = A(i, j) -/
def transpose (a : TextArray R) : TextArray R :=
  tabulate a.columns a.rows fun j i => a i j

end Algebra
