import Lemmas.Operators.Basic

/-! # Merge

Operands that share no cell may as well be added. Proofs about sums use this form in place of the
definition.
-/

namespace Algebra
open KeySet
variable {R : Type} [Semiring R] {a b : TextArray R} {P : TextArray R → Prop}

def merged (a b : TextArray R) : TextArray R :=
  tabulate (a.rows ∪ b.rows) (a.columns ∪ b.columns) fun i j => a i j + b i j

@[simp] theorem rows_merged : (merged a b).rows = a.rows ∪ b.rows := (rfl)

@[simp] theorem columns_merged : (merged a b).columns = a.columns ∪ b.columns := (rfl)

@[simp] theorem cell_merged (i j : Key) : merged a b i j = a i j + b i j := by
  rw [merged, cell_tabulate]; grind

theorem returns_merge (arrays : List (TextArray R)) : Returns (merge (a :: arrays)) P ↔
    (a :: arrays).Pairwise ShareNoCell ∧ P ((a :: arrays).foldr merged (zeros R ∅ ∅)) := by
  simp only [merge, returns_bind, returns_require, returns_pure]
  rw [and_iff_right (by simp)]
  generalize a :: arrays = arrays
  refine and_congr_right fun apart => iff_of_eq (congrArg P (TextArray.eq_iff.mpr ?_))
  refine ⟨?_, ?_, fun i hi j hj => ?_⟩
  · clear apart; induction arrays <;> simp_all
  · clear apart; induction arrays <;> simp_all
  · rw [cell_tabulate, if_pos ⟨hi, hj⟩]
    clear hi hj
    induction apart with
    | nil => simp
    | @cons a others apart rest ih =>
      rw [List.foldr_cons, cell_merged, ← ih, mergedCell]
      have : i ∈ a.rows ∧ j ∈ a.columns → mergedCell i j others = 0 := fun _ => by
        clear ih rest
        induction others <;> grind [mergedCell]
      grind

end Algebra
