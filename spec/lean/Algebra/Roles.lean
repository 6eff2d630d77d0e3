import Algebra.TextArray

/-! # Document-term matrices and term vectors (Definitions 2.10 and 2.12)

These are roles that an array plays, and not operators.
-/

namespace Algebra
variable {R : Type} [Operations R]

/-- M : D × T → R. Any array can play this role, with documents for rows and terms for columns. -/
abbrev DocumentTermMatrix (R : Type) [Operations R] := TextArray R

/-- V : {d} × T → R. This gives the one row d of a term vector, and refuses any other array. -/
def onlyRow (vector : TextArray R) : Result Key :=
  match vector.rows.toList with
  | [row] => pure row
  | _ => throw .wrongShape

end Algebra
