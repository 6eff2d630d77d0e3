import Algebra.Hadamard
import Algebra.Kronecker
import Algebra.Rename
import Algebra.Roles

/-! # Expand (Definition 2.19) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- Expand_OP(V, M) = ρ(V ⊛ 𝟙[D, {UNIT}]) OP M, where ρ renames (k, d) to d and (t, UNIT) to t. -/
def expand (operator : TextArray R → TextArray R → Result (TextArray R))
    (vector : TextArray R) (matrix : DocumentTermMatrix R) : Result (TextArray R) := do
  let _ ← onlyRow vector
  require (vector.columns = matrix.columns) .keyMismatch
  let repeated := kronecker vector (ones R matrix.rows {Key.unit})
  operator (← rename repeated (rows := Key.second) (columns := Key.first)) matrix

end Algebra
