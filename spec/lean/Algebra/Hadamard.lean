import Algebra.TextArray

/-! # The Hadamard product (Definition 2.5) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- (A ⊙ B)(i, j) = A(i, j) ⊙ B(i, j) -/
def hadamard (a b : TextArray R) : Result (TextArray R) := do
  require (a.rows = b.rows ∧ a.columns = b.columns) .keyMismatch
  return tabulate a.rows a.columns fun i j => a i j * b i j

/-- 𝟙(i, j) = 1 -/
def ones (R : Type) [Operations R] (rows columns : KeySet) : TextArray R :=
  tabulate rows columns fun _ _ => 1

end Algebra
