import Algebra.TextArray

/-! # Array multiplication (Definition 2.6) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- (A ⊗ B)(i, k) = ⊕ⱼ A(i, j) ⊙ B(j, k) -/
def matmul (a b : TextArray R) : Result (TextArray R) := do
  require (a.columns = b.rows) .keyMismatch
  return tabulate a.rows b.columns fun i k => ∑ j ∈ a.columns, a i j * b j k

end Algebra
