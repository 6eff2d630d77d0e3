import Lemmas.Tactics
import Statements.Generated.Padding

/-! # Padding with rows and columns of zeros -/

namespace Algebra
open KeySet

theorem padding_goes_through_row_sums : Statement.padding_goes_through_row_sums := by
  cellwise using
    intro i _
    rw [total_row a i _ (by grind)]
    simp [given]

theorem padding_goes_through_column_sums : Statement.padding_goes_through_column_sums := by
  cellwise using
    intro j _
    rw [total_column a j _ (by grind)]
    simp [given]

theorem padding_rows_goes_through_left_shift : Statement.padding_rows_goes_through_left_shift := by
  cellwise

theorem padding_rows_goes_through_union : Statement.padding_rows_goes_through_union := by cellwise

theorem a_filter_ignores_padding : Statement.a_filter_ignores_padding := by
  cellwise [KeySet.ext_iff]

theorem a_padded_filter_is_an_apply : Statement.a_padded_filter_is_an_apply := by
  cellwise [Handwritten.a_padded_filter_is_an_apply]

end Algebra
