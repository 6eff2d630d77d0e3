import Algebra.Extract
import Algebra.Roles

/-! # Flatten and its inverse (Definition 2.20) -/

namespace Algebra
open KeySet
variable {R : Type} [Operations R]

/-- Flatten(A)(UNIT, (i, j)) = A(i, j) -/
def flatten (a : TextArray R) : TextArray R :=
  tabulate {Key.unit} (a.rows ×ₖ a.columns) fun _ pair => a pair.first pair.second

/-- From one row whose columns are pairs (i, j) to those i by those j, and then reindexed. -/
def unflatten (a : TextArray R) (rows := a.columns.image Key.first)
    (columns := a.columns.image Key.second) : Result (TextArray R) := do
  let row ← onlyRow a
  require (∀ column ∈ a.columns, column.IsPair) .wrongShape
  let box := tabulate (a.columns.image Key.first) (a.columns.image Key.second) fun i j =>
    if i.pair j ∈ a.columns then a row (i.pair j) else 0
  reindex box rows columns

end Algebra
