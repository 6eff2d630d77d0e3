import Lemmas.Tactics
import Statements.Generated.Expand

/-! # Expand -/

namespace Algebra
open KeySet

theorem expand_scales_columns : Statement.expand_scales_columns := by cellwise

theorem expand_adds_the_vector_to_each_row : Statement.expand_adds_the_vector_to_each_row := by
  cellwise

theorem expand_multiplies_by_a_diagonal : Statement.expand_multiplies_by_a_diagonal := by
  assume_hypotheses
  have diagonal (j k : Key) : valueAmong (J.each fun t => [⟨t, t, v .unit t⟩]) j k =
      if j = k then v .unit k else 0 := by
    apply Eq.symm; apply eq_valueAmong <;> simp <;> grind
  have keys (part : Cell R → Key) (h : ∀ t x, part ⟨t, t, x⟩ = t) :
      ofList ((J.each fun t => [⟨t, t, v .unit t⟩]).map part) = J := by
    ext k
    simp only [mem_ofList, List.mem_map, mem_each, List.mem_singleton]
    exact ⟨by grind, fun hk => ⟨_, ⟨k, hk, rfl⟩, h ..⟩⟩
  compare_cells [keys, diagonal] using
    intro i _ j hj
    rw [total_single j] <;> simp +contextual [hj, commutative (v .unit j)]

theorem column_extract_goes_through_expand : Statement.column_extract_goes_through_expand := by
  cellwise

theorem row_extract_goes_through_expand : Statement.row_extract_goes_through_expand := by cellwise

theorem column_sums_go_through_scaling : Statement.column_sums_go_through_scaling := by cellwise

theorem extract_goes_through_expand : Statement.extract_goes_through_expand := by
  assume_hypotheses
  obtain ⟨row, only⟩ := List.length_eq_one_iff.mp given.1
  obtain rfl : X = {row} := by ext; rw [← mem_toList, only]; rfl
  compare_cells [-returns_expand_unit, returns_expand row]

end Algebra
