import Lemmas.Operators.Rename

/-! # Expand and Unflatten -/

namespace Algebra
open KeySet
variable {R : Type} [Semiring R] {a b : TextArray R} {P : TextArray R → Prop}

def Elementwise.onValues : Elementwise → R → R → R
  | .add => (· + ·)
  | .hadamard => (· * ·)

@[simp] theorem returns_call (operator : Elementwise) : Returns (operator.call a b) P ↔
    (a.rows = b.rows ∧ a.columns = b.columns) ∧
      P (tabulate a.rows a.columns fun i j => operator.onValues (a i j) (b i j)) := by
  cases operator <;> simp [Elementwise.call, Elementwise.onValues]

theorem returns_onlyRow {row : Key} {P : Key → Prop} (h : a.rows = {row}) :
    Returns (onlyRow a) P ↔ P row := by
  simp [onlyRow, h, singleton]

theorem returns_expand (row : Key) {vector matrix : TextArray R} (h : vector.rows = {row})
    (operator : TextArray R → TextArray R → Result (TextArray R)) :
    Returns (expand operator vector matrix) P ↔ vector.columns = matrix.columns ∧
      Returns (operator (tabulate matrix.rows vector.columns fun _ j => vector row j) matrix) P := by
  simp only [expand, returns_bind, returns_onlyRow h, returns_require]
  rw [returns_rename_of (rows := matrix.rows) (columns := vector.columns) (f' := row.pair)
    (g' := (·.pair .unit)) (by constructor <;> simp [h] <;> grind)
    (by constructor <;> simp <;> grind)]
  simp +contextual [h]

@[simp] theorem returns_expand_unit {vector matrix : TextArray R} (h : vector.rows = {Key.unit})
    (operator : TextArray R → TextArray R → Result (TextArray R)) :
    Returns (expand operator vector matrix) P ↔ vector.columns = matrix.columns ∧
      Returns (operator (tabulate matrix.rows vector.columns fun _ j => vector .unit j) matrix) P :=
  returns_expand _ h operator

@[simp] theorem returns_unflatten (h : a.rows = {Key.unit}) (rows columns : KeySet) :
    Returns (unflatten a rows columns) P ↔
      (∀ k ∈ a.columns, k.IsPair) ∧ P (tabulate rows columns fun i j => a .unit (i.pair j)) := by
  simp only [unflatten, returns_bind, returns_onlyRow h, returns_require, returns_reindex]
  refine and_congr_right fun _ => iff_of_eq (congrArg P (tabulate_congr rfl rfl fun i j _ _ => ?_))
  by_cases held : i.pair j ∈ a.columns
  · rw [cell_tabulate, if_pos ⟨mem_image.mpr ⟨_, held, rfl⟩, mem_image.mpr ⟨_, held, rfl⟩⟩,
      if_pos held]
  · simp [held, a.zero_outside]

end Algebra
