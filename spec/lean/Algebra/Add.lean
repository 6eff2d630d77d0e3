import Algebra.TextArray

/-! # Addition (Definition 2.4) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- (A ⊕ B)(i, j) = A(i, j) ⊕ B(i, j) -/
def add (a b : TextArray R) : Result (TextArray R) := do
  require (a.rows = b.rows ∧ a.columns = b.columns) .keyMismatch
  return tabulate a.rows a.columns fun i j => a i j + b i j

/-- 𝟘(i, j) = 0 -/
def zeros (R : Type) [Operations R] (rows columns : KeySet) : TextArray R :=
  tabulate rows columns fun _ _ => 0

end Algebra
