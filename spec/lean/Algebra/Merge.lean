import Algebra.TextArray

/-! # Merge (Definition 2.18) -/

namespace Algebra
variable {R : Type} [Operations R]

/-- The two arrays do not share both a row and a column. -/
abbrev ShareNoCell (a b : TextArray R) : Prop :=
  a.rows.Disjoint b.rows ∨ a.columns.Disjoint b.columns

/-- Aₖ(i, j) if Aₖ has the row i and the column j, and 0 if no operand has both. -/
def mergedCell (i j : Key) : List (TextArray R) → R
  | a :: others => if i ∈ a.rows ∧ j ∈ a.columns then a i j else mergedCell i j others
  | [] => 0

/-- Merge(A₁, …, Aₙ), over the union of the rows by the union of the columns. -/
def merge (arrays : List (TextArray R)) : Result (TextArray R) := do
  require (arrays.length > 0) .invalidArgument
  require (arrays.Pairwise ShareNoCell) .overlap
  let rows := arrays.foldr (·.rows ∪ ·) ∅
  let columns := arrays.foldr (·.columns ∪ ·) ∅
  return tabulate rows columns fun i j => mergedCell i j arrays

end Algebra
