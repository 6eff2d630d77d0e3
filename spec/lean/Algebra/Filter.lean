import Algebra.TextArray

/-! # Filter (Definition 2.16) -/

namespace Algebra
open KeySet
variable {R : Type} [Operations R]

/-- kept = {(i, j) ∈ K₁ × K₂ : p(A(i, j))} -/
def kept (a : TextArray R) (p : R → Bool) : KeySet :=
  (a.rows ×ₖ a.columns).filter fun cell => p (a cell.first cell.second)

/-- σ_p(A)(i, j) = A(i, j) if (i, j) is kept, else 0, over the rows and columns that occur there. -/
def filter (a : TextArray R) (p : R → Bool) : TextArray R :=
  let kept := kept a p
  tabulate (kept.image Key.first) (kept.image Key.second) fun i j =>
    if i.pair j ∈ kept then a i j else 0

end Algebra
