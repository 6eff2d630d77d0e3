import Lemmas.Operators.Rename

/-! # Union -/

namespace Algebra
open KeySet
variable {R : Type} [Semiring R] {a b : TextArray R} {P : TextArray R → Prop}

/-- (d, (s, t)) ↦ (d, s) -/
@[simp, grind] def leftTerm (row : Key) : Key := row.first.pair row.second.first

/-- (d, (s, t)) ↦ (d, t) -/
@[simp, grind] def rightTerm (row : Key) : Key := row.first.pair row.second.second

/-- The rows (d, (s, t)) for the rows (d, s) of one set and (d, t) of another. -/
def unionRows (s t : KeySet) : KeySet :=
  ((s ×ₖ t).image joinTerms).filter fun row => leftTerm row ∈ s ∧ rightTerm row ∈ t

@[simp, grind =] theorem mem_unionRows {s t : KeySet} {row : Key} : row ∈ unionRows s t ↔
    row.IsPair ∧ row.second.IsPair ∧ leftTerm row ∈ s ∧ rightTerm row ∈ t := by
  simp only [unionRows, mem_filter, mem_image]
  refine ⟨by grind [joinTerms], fun h => ⟨⟨(leftTerm row).pair (rightTerm row), ?_⟩, by grind⟩⟩
  simp_all [joinTerms]

@[simp] theorem returns_union : Returns (union a b) P ↔
    a.columns = b.columns ∧ (∀ row ∈ a.rows ∪ b.rows, row.IsPair) ∧
      P (tabulate (unionRows a.rows b.rows) a.columns fun row i =>
        a (leftTerm row) i * b (rightTerm row) i) := by
  simp only [union, extract, returns_bind, returns_require, returns_reindex]
  refine and_congr_right fun same => and_congr_right fun pairs => ?_
  have pairs : (∀ row ∈ a.rows, row.IsPair) ∧ ∀ row ∈ b.rows, row.IsPair := by grind
  rw [and_iff_right (by simp +contextual [same]),
    returns_rename_of (rows := unionRows a.rows b.rows) (columns := a.columns)
      (f' := fun row => (leftTerm row).pair (rightTerm row)) (g' := fun i => i.pair i)
      (by constructor <;> simp +contextual [joinTerms] <;> grind) (by constructor <;> simp)]
  exact iff_of_eq (congrArg P (by simp +contextual [same]))

end Algebra
