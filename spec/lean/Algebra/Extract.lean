import Algebra.Identity
import Algebra.Matmul
import Algebra.Transpose

/-! # Extraction (Definition 2.13) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- 𝔼[S, K₁] ⊗ A ⊗ 𝔼[T, K₂]ᵀ, for any key sets. A side that is not given stays whole. -/
def reindex (a : TextArray R) (rows := a.rows) (columns := a.columns) : Result (TextArray R) := do
  let left ← identity R rows a.rows
  let right ← identity R columns a.columns
  matmul (← matmul left a) (transpose right)

/-- Π[S, T](A) is the same, for S ⊆ K₁ and T ⊆ K₂. -/
def extract (a : TextArray R) (rows := a.rows) (columns := a.columns) : Result (TextArray R) := do
  require (rows ⊆ a.rows ∧ columns ⊆ a.columns) .unknownKey
  reindex a rows columns

end Algebra
