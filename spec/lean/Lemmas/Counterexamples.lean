import Lemmas.Returns

/-! # What a counterexample needs, so that the kernel can check it by evaluation -/

namespace Algebra
open KeySet
variable {R : Type} [Operations R] [DecidableEq R]

instance : DecidableEq (TextArray R) := fun _ _ => decidable_of_iff _ TextArray.eq_iff.symm

deriving instance DecidableEq for Except

instance (claim : Claim R) : Decidable claim.Fails :=
  decidable_of_iff (claim.given ∧ claim.right.isOk ∧ claim.left ≠ claim.right) (by
    unfold Claim.Fails; cases claim.right <;> simp [Except.isOk, Except.toBool, -TextArray.eq_iff])

instance (n : Nat) : OfNat Key n := ⟨.integer n⟩

/-- An array written row by row, with its keys in canonical order. -/
def grid (rows columns : KeySet) (values : List (List R)) : TextArray R :=
  tabulate rows columns fun i j =>
    (values.getD (rows.toList.idxOf i) []).getD (columns.toList.idxOf j) 0

end Algebra
