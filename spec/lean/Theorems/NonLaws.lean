import Lemmas.Counterexamples
import Statements.Generated.NonLaws

/-! # Tempting and false

Each theorem gives arguments on which the claim fails, and the kernel evaluates it on them.
-/

namespace Algebra

theorem extracting_the_contracted_keys_changes_nothing :
    Statement.extracting_the_contracted_keys_changes_nothing :=
  ⟨{1}, {2}, grid {1} {2} [[1]], {3}, grid {2} {3} [[1]], ∅, by decide +kernel⟩

theorem row_extract_leaves_column_sums_alone : Statement.row_extract_leaves_column_sums_alone :=
  ⟨{1}, {2}, grid {1} {2} [[1]], ∅, by decide +kernel⟩

theorem column_extract_goes_through_left_shift : Statement.column_extract_goes_through_left_shift :=
  ⟨{1}, {1, 2}, grid {1} {1, 2} [[1, 1]], {1}, by decide +kernel⟩

theorem column_extract_goes_through_sort : Statement.column_extract_goes_through_sort :=
  ⟨{1}, {1, 2}, grid {1} {1, 2} [[1, 1]], {2}, by decide +kernel⟩

theorem top_k_needs_only_the_non_zero_cells : Statement.top_k_needs_only_the_non_zero_cells :=
  ⟨{1, 2}, grid {Key.unit} {1, 2} [[0, -1]], by decide +kernel⟩

theorem sort_goes_through_rename : Statement.sort_goes_through_rename :=
  ⟨{1}, {1, 2}, grid {1} {1, 2} [[1, 1]], lookUp [(1, 2), (2, 1)], by decide +kernel⟩

theorem sort_goes_through_any_batches : Statement.sort_goes_through_any_batches :=
  ⟨{1}, {3}, grid {1} {3} [[1]], {2}, {4}, grid {2} {4} [[1]], by decide +kernel⟩

theorem pruning_is_idempotent : Statement.pruning_is_idempotent :=
  ⟨{1}, {1, 2}, grid {1} {1, 2} [[1, 1]], 2, by decide +kernel⟩

theorem merge_allows_every_bracketing : Statement.merge_allows_every_bracketing :=
  ⟨{1}, {3}, grid {1} {3} [[1]], {2}, {4}, grid {2} {4} [[1]], grid {1} {4} [[1]],
    by decide +kernel⟩

theorem union_goes_through_a_split_of_the_terms :
    Statement.union_goes_through_a_split_of_the_terms :=
  ⟨{1}, {2}, {Key.pair 1 2}, {3}, {Key.pair 1 3}, {1},
    grid {Key.pair 1 2} {1} [[1]], grid {Key.pair 1 3} {1} [[1]], by decide +kernel⟩

theorem selecting_documents_goes_through_idf : Statement.selecting_documents_goes_through_idf :=
  ⟨{1, 2}, {3}, grid {1, 2} {3} [[1], [0]], {1}, by decide +kernel⟩

theorem idf_goes_through_batches : Statement.idf_goes_through_batches :=
  ⟨{1}, {3}, grid {1} {3} [[1]], {2}, grid {2} {3} [[0]], by decide +kernel⟩

theorem selecting_documents_keeps_the_terms : Statement.selecting_documents_keeps_the_terms :=
  ⟨{1, 2}, fun d => if d = 1 then ["a"] else ["b"], {1}, by decide +kernel⟩

theorem max_times_over_all_reals_is_a_semiring : Statement.max_times_over_all_reals_is_a_semiring :=
  ⟨{1}, {2}, grid {1} {2} [[⟨-1⟩]], grid {1} {2} [[⟨1⟩]], grid {1} {2} [[⟨2⟩]], by decide +kernel⟩

theorem floats_are_a_semiring : Statement.floats_are_a_semiring :=
  ⟨{1}, {2}, grid {1} {2} [[.round 0.1]], grid {1} {2} [[.round 0.2]],
    grid {1} {2} [[.round 0.3]], by decide +kernel⟩

end Algebra
