import Lemmas.Tactics
import Statements.Generated.Extract

/-! # Extraction and reindexing -/

namespace Algebra
open KeySet

theorem extract_reads_the_same_cells : Statement.extract_reads_the_same_cells := by cellwise

theorem extracting_everything_changes_nothing :
    Statement.extracting_everything_changes_nothing := by cellwise

theorem extracts_fuse : Statement.extracts_fuse := by cellwise

theorem extract_goes_through_add : Statement.extract_goes_through_add := by cellwise

theorem extract_goes_through_hadamard : Statement.extract_goes_through_hadamard := by cellwise

theorem extract_goes_through_apply : Statement.extract_goes_through_apply := by cellwise

theorem extract_goes_through_transpose : Statement.extract_goes_through_transpose := by cellwise

theorem row_extract_goes_into_the_left_factor :
    Statement.row_extract_goes_into_the_left_factor := by cellwise

theorem column_extract_goes_into_the_right_factor :
    Statement.column_extract_goes_into_the_right_factor := by cellwise

theorem row_extract_goes_through_kronecker : Statement.row_extract_goes_through_kronecker := by
  assume_hypotheses
  have rows : ofList (left_rows.each fun i => right_rows.each fun k => [i.pair k]) =
      left_rows ×ₖ right_rows := by simp [product, each, List.map_eq_flatMap]
  compare_cells [rows]

theorem row_extract_goes_through_row_sums : Statement.row_extract_goes_through_row_sums := by
  cellwise

theorem column_extract_goes_through_column_sums :
    Statement.column_extract_goes_through_column_sums := by cellwise

theorem reindex_to_subsets_is_extract : Statement.reindex_to_subsets_is_extract := by cellwise

theorem extract_undoes_padding : Statement.extract_undoes_padding := by cellwise

theorem reindex_reads_a_cell_or_zero : Statement.reindex_reads_a_cell_or_zero := by cellwise

theorem extract_and_reindex_fuse : Statement.extract_and_reindex_fuse := by cellwise

theorem a_selection_needs_only_its_columns : Statement.a_selection_needs_only_its_columns := by
  cellwise [KeySet.ext_iff]

end Algebra
