import Lemmas.Operators.Basic

/-! # Left shift -/

namespace Algebra
open KeySet
variable {R : Type} [Semiring R] {a b : TextArray R} {P : TextArray R → Prop}

theorem repeat_shiftOnce {m : Nat} (h : a.columns = positions m) (n : Nat) :
    n.repeat shiftOnce a = tabulate a.rows a.columns fun k i => a k (i.ahead n) := by
  induction n with
  | zero => simp +contextual [Nat.repeat, h, Key.ahead, Key.integer_position]
  | succ n ih => simp +contextual [Nat.repeat, ih, shiftOnce, h, Nat.add_comm 1]; grind

@[simp] theorem returns_leftShift (n : Nat) : Returns (leftShift a n) P ↔
    a.columns.IsPositions ∧ P (tabulate a.rows a.columns fun k i => a k (i.ahead n)) := by
  simp only [leftShift, returns_bind, returns_require, returns_pure]
  refine and_congr_right fun h => iff_of_eq (congrArg P ?_)
  obtain ⟨m, h⟩ := h.exists
  rw [repeat_shiftOnce h]
  simp +contextual [h]
  grind

end Algebra
