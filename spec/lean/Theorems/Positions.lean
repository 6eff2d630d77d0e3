import Lemmas.Tactics
import Statements.Generated.Positions

/-! # Left shift and Union -/

namespace Algebra
open KeySet

theorem left_shift_reads_ahead : Statement.left_shift_reads_ahead := by
  cellwise [Handwritten.left_shift_reads_ahead]

theorem left_shifts_add_up : Statement.left_shifts_add_up := by
  assume_hypotheses
  obtain ⟨size, rfl⟩ := given.1.exists
  compare_cells

theorem left_shift_goes_through_add : Statement.left_shift_goes_through_add := by cellwise

theorem left_shift_goes_through_hadamard : Statement.left_shift_goes_through_hadamard := by cellwise

theorem left_shift_goes_through_union : Statement.left_shift_goes_through_union := by cellwise

theorem row_extract_goes_through_left_shift : Statement.row_extract_goes_through_left_shift := by
  cellwise

theorem union_multiplies_at_each_position : Statement.union_multiplies_at_each_position := by
  assume_hypotheses
  have rows : ofList (X.each fun x => Y.each fun y =>
      if x.first = y.first then [x.first.pair (x.second.pair y.second)] else [])
        = unionRows X Y := by
    ext row
    simp only [mem_ofList, mem_each, mem_unionRows]
    exact ⟨by grind, fun h => ⟨_, h.2.2.1, _, h.2.2.2, by simp [h.1, h.2.1]⟩⟩
  compare_cells [Handwritten.union_multiplies_at_each_position, rows]

theorem union_is_associative_over_any_columns :
    Statement.union_is_associative_over_any_columns := by
  assume_hypotheses
  have regroup : Correspond (unionRows (unionRows X Y) Z) (unionRows X (unionRows Y Z))
      (fun k => k.first.pair
        (k.second.first.first.pair (k.second.first.second.pair k.second.second)))
      (fun k => k.first.pair
        ((k.second.first.pair k.second.second.first).pair k.second.second.second)) := by
    correspond
  compare_cells [-returns_rename, regroup.rename (.refl J)]

theorem union_is_associative : Statement.union_is_associative := by
  intro R _ D X Y Z P a b c given
  have ⟨hx, hy, hz, _, over⟩ := of_decide_eq_true given
  exact union_is_associative_over_any_columns R D X Y Z P a b c (decide_eq_true ⟨hx, hy, hz, over⟩)

theorem union_distributes_from_the_left : Statement.union_distributes_from_the_left := by cellwise

theorem union_distributes_from_the_right : Statement.union_distributes_from_the_right := by cellwise

theorem selecting_documents_goes_through_union :
    Statement.selecting_documents_goes_through_union := by cellwise

theorem selecting_terms_goes_through_union : Statement.selecting_terms_goes_through_union := by
  assume_hypotheses
  have rows : ofList (left_rows.each fun x => right_rows.each fun y =>
      [x.first.pair (x.second.pair y.second)]) = unionRows left_rows right_rows := by
    ext row
    simp only [mem_ofList, mem_each, mem_unionRows, List.mem_singleton]
    exact ⟨by grind, fun h => ⟨_, h.2.2.1, _, h.2.2.2, by simp [h.1, h.2.1]⟩⟩
  compare_cells [rows]

end Algebra
