import Algebra.TextArray

/-! # The Kronecker product (Definition 2.8) -/

namespace Algebra
open KeySet
variable {R : Type} [Operations R]

/-- (A ⊛ B)((i, k), (j, l)) = A(i, j) ⊙ B(k, l) -/
def kronecker (a b : TextArray R) : TextArray R :=
  tabulate (a.rows ×ₖ b.rows) (a.columns ×ₖ b.columns) fun row column =>
    a row.first column.first * b row.second column.second

end Algebra
