import Algebra.BuiltIn
import Algebra.Transpose

/-! # Sort (Definition 2.17) -/

namespace Algebra
variable {R : Type} [Operations R] [LE R] [DecidableLE R] [DecidableEq R]

inductive Axis
  | rows
  | columns

/-- The order compares every two values of one row. -/
def Rankable (a : TextArray R) : Prop :=
  ∀ i ∈ a.rows, ∀ x ∈ a.columns, ∀ y ∈ a.columns, a i x ≤ a i y ∨ a i y ≤ a i x

instance (a : TextArray R) : Decidable (Rankable a) := by unfold Rankable; infer_instance

/-- |{x ∈ K₂ : A(i, x) < A(i, j), or A(i, x) = A(i, j) and x ≼ j}| -/
def rank (a : TextArray R) (i j : Key) : Nat :=
  (a.columns.filter fun x => (a i x ≤ a i j ∧ a i x ≠ a i j) ∨ (a i x = a i j ∧ x ≤ j)).size

/-- Sort₂ replaces each cell by its rank within its row. -/
def sortEachRow (a : TextArray R) : Result (TextArray Nat) := do
  require (Rankable a) .notComparable
  return tabulate a.rows a.columns (rank a)

/-- Sort₂ goes over the columns, and Sort₁(A) = Sort₂(Aᵀ)ᵀ over the rows. -/
def sort (a : TextArray R) : (over : Axis) → Result (TextArray Nat)
  | .columns => sortEachRow a
  | .rows => return transpose (← sortEachRow (transpose a))

end Algebra
