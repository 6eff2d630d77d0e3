import Lemmas.Returns

/-! # The operators that need only unfolding, and reindexing -/

namespace Algebra
open KeySet
variable {R : Type} [Semiring R] {a b : TextArray R} {P : TextArray R → Prop}

attribute [simp] array add zeros hadamard ones matmul identity kronecker transpose extract apply
  flatten sum merge mergedCell ShareNoCell ofDocuments

@[simp] theorem indicator_mul (c : Prop) [Decidable c] (x : R) :
    indicator c * x = if c then x else 0 := by unfold indicator; split <;> simp

@[simp] theorem mul_indicator (c : Prop) [Decidable c] (x : R) :
    x * indicator c = if c then x else 0 := by unfold indicator; split <;> simp

@[simp] theorem returns_reindex (rows columns : KeySet) :
    Returns (reindex a rows columns) P ↔ P (tabulate rows columns fun i j => a i j) := by
  simp +contextual [reindex, -total_mul]
  refine iff_of_eq (congrArg P (tabulate_congr rfl rfl fun i j _ _ => ?_))
  rw [total_single j, total_single i] <;> grind

/-- A row's sum may run over more columns. -/
theorem total_row (a : TextArray R) (i : Key) (t : KeySet) (h : ∀ j ∈ a.columns, j ∈ t) :
    ∑ j ∈ t, a i j = if i ∈ a.rows then ∑ j ∈ a.columns, a i j else 0 := by
  split
  · exact total_subset h (by grind)
  · exact total_eq_zero (by grind)

theorem total_column (a : TextArray R) (j : Key) (s : KeySet) (h : ∀ i ∈ a.rows, i ∈ s) :
    ∑ i ∈ s, a i j = if j ∈ a.columns then ∑ i ∈ a.rows, a i j else 0 := by
  split
  · exact total_subset h (by grind)
  · exact total_eq_zero (by grind)

end Algebra
