import Lemmas.Tactics
import Statements.Generated.Sums

/-! # Sum and Flatten -/

namespace Algebra
open KeySet

theorem row_sums_are_a_product_with_ones : Statement.row_sums_are_a_product_with_ones := by cellwise

theorem column_sums_are_a_product_with_ones : Statement.column_sums_are_a_product_with_ones := by
  cellwise

theorem row_sums_add_up_to_the_total : Statement.row_sums_add_up_to_the_total := by cellwise

theorem column_sums_add_up_to_the_total : Statement.column_sums_add_up_to_the_total := by
  cellwise [total_comm J I]

theorem row_sums_are_additive : Statement.row_sums_are_additive := by cellwise

theorem column_sums_are_additive : Statement.column_sums_are_additive := by cellwise

theorem row_sums_go_into_the_right_factor : Statement.row_sums_go_into_the_right_factor := by
  cellwise [total_comm K J]

theorem column_sums_go_into_the_left_factor : Statement.column_sums_go_into_the_left_factor := by
  cellwise [total_comm J I]

theorem the_total_goes_into_both_factors : Statement.the_total_goes_into_both_factors := by
  cellwise [total_comm J I, total_comm K I, total_comm K J]

theorem the_total_of_a_kronecker_product_factors :
    Statement.the_total_of_a_kronecker_product_factors := by
  cellwise [total_comm K I, total_comm K J, total_comm L I, total_comm L J]

theorem a_row_sums_to_zero_only_if_it_is_zero :
    Statement.a_row_sums_to_zero_only_if_it_is_zero := by
  cellwise [-Bool.not_eq_eq_eq_not] using
    refine fun i _ => total_relation (fun (x : R) (b : Bool) => (!decide (x = 0)) = b)
      (by simp; rfl) ?_ fun _ _ => rfl
    rintro x _ y _ rfl rfl
    have := zeroSumFree x y
    show _ = (_ || _)
    grind

theorem flatten_keeps_the_total : Statement.flatten_keeps_the_total := by cellwise

theorem unflatten_undoes_flatten : Statement.unflatten_undoes_flatten := by cellwise

end Algebra
