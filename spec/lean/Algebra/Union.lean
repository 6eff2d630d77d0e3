import Algebra.Extract
import Algebra.Kronecker
import Algebra.Rename

/-! # Union (Definition 2.22) -/

namespace Algebra
open KeySet
variable {R : Type} [Operations R]

/-- ((d, s), (d, t)) ↦ (d, (s, t)) -/
def joinTerms (row : Key) : Key := row.first.first.pair (row.first.second.pair row.second.second)

/-- Union(A, B) = ρ(Π(A ⊛ B)). Π keeps the pairs of rows of one document, and the columns (i, i). -/
def union (a b : TextArray R) : Result (TextArray R) := do
  require (a.columns = b.columns) .keyMismatch
  require (∀ row ∈ a.rows ∪ b.rows, row.IsPair) .wrongShape
  let rows := (a.rows ×ₖ b.rows).filter fun row => row.first.first = row.second.first
  let diagonal := a.columns.image fun i => i.pair i
  rename (← extract (kronecker a b) rows diagonal) (rows := joinTerms) (columns := Key.first)

end Algebra
