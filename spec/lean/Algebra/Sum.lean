import Algebra.TextArray

/-! # Sum (Definition 2.23) -/

namespace Algebra
variable {R : Type} [Operations R]

inductive Axes
  | rows
  | columns
  | both

/-- Sum₁ goes over the rows, Sum₂ over the columns and Sum₀ over both. {UNIT} takes their place. -/
def sum (a : TextArray R) : (over : Axes) → TextArray R
  | .rows => tabulate {Key.unit} a.columns fun _ j => ∑ i ∈ a.rows, a i j
  | .columns => tabulate a.rows {Key.unit} fun i _ => ∑ j ∈ a.columns, a i j
  | .both => tabulate {Key.unit} {Key.unit} fun _ _ => ∑ i ∈ a.rows, ∑ j ∈ a.columns, a i j

end Algebra
