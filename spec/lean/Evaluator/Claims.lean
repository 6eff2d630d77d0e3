-- Written by spec/generate.py from reference/taa_reference/laws. Edit those, not this.
import Evaluator.Evaluate
import Statements.Generated.Cells
import Statements.Generated.Products
import Statements.Generated.Transpose
import Statements.Generated.Extract
import Statements.Generated.Maps
import Statements.Generated.Sums
import Statements.Generated.Expand
import Statements.Generated.Positions
import Statements.Generated.Text
import Statements.Generated.Merge
import Statements.Generated.Ranks
import Statements.Generated.Padding
import Statements.Generated.NonLaws

namespace Algebra

/-- Each claim by its id, over operands in R and functions into R'. -/
@[noinline, nospecialize]
def claims (R R' : Type) [Carrier R] [Carrier R'] : List (String × Evaluator) := [
  ("add-is-associative", evaluate (Claim.add_is_associative R)),
  ("add-is-commutative", evaluate (Claim.add_is_commutative R)),
  ("adding-zeros-changes-nothing", evaluate (Claim.adding_zeros_changes_nothing R)),
  ("hadamard-is-associative", evaluate (Claim.hadamard_is_associative R)),
  ("hadamard-is-commutative", evaluate (Claim.hadamard_is_commutative R)),
  ("ones-are-a-left-identity-of-hadamard", evaluate (Claim.ones_are_a_left_identity_of_hadamard R)),
  ("ones-are-a-right-identity-of-hadamard", evaluate (Claim.ones_are_a_right_identity_of_hadamard
      R)),
  ("zeros-annihilate-hadamard-from-the-left", evaluate
      (Claim.zeros_annihilate_hadamard_from_the_left R)),
  ("zeros-annihilate-hadamard-from-the-right", evaluate
      (Claim.zeros_annihilate_hadamard_from_the_right R)),
  ("hadamard-distributes-from-the-left", evaluate (Claim.hadamard_distributes_from_the_left R)),
  ("hadamard-distributes-from-the-right", evaluate (Claim.hadamard_distributes_from_the_right R)),
  ("matmul-is-associative", evaluate (Claim.matmul_is_associative R)),
  ("matmul-distributes-from-the-left", evaluate (Claim.matmul_distributes_from_the_left R)),
  ("matmul-distributes-from-the-right", evaluate (Claim.matmul_distributes_from_the_right R)),
  ("matmul-has-a-left-identity", evaluate (Claim.matmul_has_a_left_identity R)),
  ("matmul-has-a-right-identity", evaluate (Claim.matmul_has_a_right_identity R)),
  ("zeros-annihilate-matmul-from-the-left", evaluate (Claim.zeros_annihilate_matmul_from_the_left
      R)),
  ("zeros-annihilate-matmul-from-the-right", evaluate (Claim.zeros_annihilate_matmul_from_the_right
      R)),
  ("identities-compose", evaluate (Claim.identities_compose R)),
  ("matmul-is-monotone", evaluate (Claim.matmul_is_monotone R)),
  ("kronecker-is-associative", evaluate (Claim.kronecker_is_associative R)),
  ("kronecker-distributes-from-the-left", evaluate (Claim.kronecker_distributes_from_the_left R)),
  ("kronecker-distributes-from-the-right", evaluate (Claim.kronecker_distributes_from_the_right R)),
  ("kronecker-and-matmul-interchange", evaluate (Claim.kronecker_and_matmul_interchange R)),
  ("transpose-is-an-involution", evaluate (Claim.transpose_is_an_involution R)),
  ("transpose-goes-through-add", evaluate (Claim.transpose_goes_through_add R)),
  ("transpose-goes-through-hadamard", evaluate (Claim.transpose_goes_through_hadamard R)),
  ("transpose-goes-through-kronecker", evaluate (Claim.transpose_goes_through_kronecker R)),
  ("transpose-reverses-a-product", evaluate (Claim.transpose_reverses_a_product R)),
  ("transpose-goes-through-apply", evaluate (Claim.transpose_goes_through_apply R R')),
  ("transpose-goes-through-merge", evaluate (Claim.transpose_goes_through_merge R)),
  ("transpose-swaps-the-sums", evaluate (Claim.transpose_swaps_the_sums R)),
  ("transpose-swaps-the-sorts", evaluate (Claim.transpose_swaps_the_sorts R)),
  ("extract-reads-the-same-cells", evaluate (Claim.extract_reads_the_same_cells R)),
  ("extracting-everything-changes-nothing", evaluate (Claim.extracting_everything_changes_nothing
      R)),
  ("extracts-fuse", evaluate (Claim.extracts_fuse R)),
  ("extract-goes-through-add", evaluate (Claim.extract_goes_through_add R)),
  ("extract-goes-through-hadamard", evaluate (Claim.extract_goes_through_hadamard R)),
  ("extract-goes-through-apply", evaluate (Claim.extract_goes_through_apply R R')),
  ("extract-goes-through-transpose", evaluate (Claim.extract_goes_through_transpose R)),
  ("row-extract-goes-into-the-left-factor", evaluate (Claim.row_extract_goes_into_the_left_factor
      R)),
  ("column-extract-goes-into-the-right-factor", evaluate
      (Claim.column_extract_goes_into_the_right_factor R)),
  ("row-extract-goes-through-kronecker", evaluate (Claim.row_extract_goes_through_kronecker R)),
  ("row-extract-goes-through-row-sums", evaluate (Claim.row_extract_goes_through_row_sums R)),
  ("column-extract-goes-through-column-sums", evaluate
      (Claim.column_extract_goes_through_column_sums R)),
  ("reindex-to-subsets-is-extract", evaluate (Claim.reindex_to_subsets_is_extract R)),
  ("extract-undoes-padding", evaluate (Claim.extract_undoes_padding R)),
  ("reindex-reads-a-cell-or-zero", evaluate (Claim.reindex_reads_a_cell_or_zero R)),
  ("extract-and-reindex-fuse", evaluate (Claim.extract_and_reindex_fuse R)),
  ("a-selection-needs-only-its-columns", evaluate (Claim.a_selection_needs_only_its_columns R)),
  ("rename-moves-cells", evaluate (Claim.rename_moves_cells R)),
  ("renames-fuse", evaluate (Claim.renames_fuse R)),
  ("rename-is-undone-by-the-inverse", evaluate (Claim.rename_is_undone_by_the_inverse R)),
  ("renaming-the-contracted-keys-changes-nothing", evaluate
      (Claim.renaming_the_contracted_keys_changes_nothing R)),
  ("apply-goes-through-rename", evaluate (Claim.apply_goes_through_rename R R')),
  ("applies-fuse", evaluate (Claim.applies_fuse R R' R')),
  ("apply-goes-through-reindex", evaluate (Claim.apply_goes_through_reindex R R')),
  ("apply-goes-through-left-shift", evaluate (Claim.apply_goes_through_left_shift R R')),
  ("apply-goes-through-add", evaluate (Claim.apply_goes_through_add R R')),
  ("apply-goes-through-hadamard", evaluate (Claim.apply_goes_through_hadamard R R')),
  ("apply-goes-through-matmul", evaluate (Claim.apply_goes_through_matmul R R')),
  ("apply-goes-through-sum", evaluate (Claim.apply_goes_through_sum R R')),
  ("row-sums-are-a-product-with-ones", evaluate (Claim.row_sums_are_a_product_with_ones R)),
  ("column-sums-are-a-product-with-ones", evaluate (Claim.column_sums_are_a_product_with_ones R)),
  ("row-sums-add-up-to-the-total", evaluate (Claim.row_sums_add_up_to_the_total R)),
  ("column-sums-add-up-to-the-total", evaluate (Claim.column_sums_add_up_to_the_total R)),
  ("row-sums-are-additive", evaluate (Claim.row_sums_are_additive R)),
  ("column-sums-are-additive", evaluate (Claim.column_sums_are_additive R)),
  ("row-sums-go-into-the-right-factor", evaluate (Claim.row_sums_go_into_the_right_factor R)),
  ("column-sums-go-into-the-left-factor", evaluate (Claim.column_sums_go_into_the_left_factor R)),
  ("the-total-goes-into-both-factors", evaluate (Claim.the_total_goes_into_both_factors R)),
  ("the-total-of-a-kronecker-product-factors", evaluate
      (Claim.the_total_of_a_kronecker_product_factors R)),
  ("a-row-sums-to-zero-only-if-it-is-zero", evaluate (Claim.a_row_sums_to_zero_only_if_it_is_zero
      R)),
  ("flatten-keeps-the-total", evaluate (Claim.flatten_keeps_the_total R)),
  ("unflatten-undoes-flatten", evaluate (Claim.unflatten_undoes_flatten R)),
  ("expand-scales-columns", evaluate (Claim.expand_scales_columns R)),
  ("expand-adds-the-vector-to-each-row", evaluate (Claim.expand_adds_the_vector_to_each_row R)),
  ("expand-multiplies-by-a-diagonal", evaluate (Claim.expand_multiplies_by_a_diagonal R)),
  ("column-extract-goes-through-expand", evaluate (Claim.column_extract_goes_through_expand R)),
  ("row-extract-goes-through-expand", evaluate (Claim.row_extract_goes_through_expand R)),
  ("column-sums-go-through-scaling", evaluate (Claim.column_sums_go_through_scaling R)),
  ("extract-goes-through-expand", evaluate (Claim.extract_goes_through_expand R)),
  ("left-shift-reads-ahead", evaluate (Claim.left_shift_reads_ahead R)),
  ("left-shifts-add-up", evaluate (Claim.left_shifts_add_up R)),
  ("left-shift-goes-through-add", evaluate (Claim.left_shift_goes_through_add R)),
  ("left-shift-goes-through-hadamard", evaluate (Claim.left_shift_goes_through_hadamard R)),
  ("left-shift-goes-through-union", evaluate (Claim.left_shift_goes_through_union R)),
  ("row-extract-goes-through-left-shift", evaluate (Claim.row_extract_goes_through_left_shift R)),
  ("union-multiplies-at-each-position", evaluate (Claim.union_multiplies_at_each_position R)),
  ("union-is-associative", evaluate (Claim.union_is_associative R)),
  ("union-distributes-from-the-left", evaluate (Claim.union_distributes_from_the_left R)),
  ("union-distributes-from-the-right", evaluate (Claim.union_distributes_from_the_right R)),
  ("selecting-documents-goes-through-union", evaluate (Claim.selecting_documents_goes_through_union
      R)),
  ("selecting-terms-goes-through-union", evaluate (Claim.selecting_terms_goes_through_union R)),
  ("union-is-associative-over-any-columns", evaluate (Claim.union_is_associative_over_any_columns
      R)),
  ("both-figures-count-the-same-bigrams", evaluate (Claim.both_figures_count_the_same_bigrams R)),
  ("a-union-chain-counts-sliding-windows", evaluate (Claim.a_union_chain_counts_sliding_windows R)),
  ("listed-ngrams-need-only-their-words", evaluate (Claim.listed_ngrams_need_only_their_words R)),
  ("selecting-documents-goes-through-tokenize", evaluate
      (Claim.selecting_documents_goes_through_tokenize R)),
  ("selecting-documents-goes-through-counting", evaluate
      (Claim.selecting_documents_goes_through_counting R)),
  ("a-tree-of-unions-marks-its-windows", evaluate (Claim.a_tree_of_unions_marks_its_windows R)),
  ("selecting-documents-goes-through-a-tree-of-unions", evaluate
      (Claim.selecting_documents_goes_through_a_tree_of_unions R)),
  ("selecting-documents-goes-through-unflatten", evaluate
      (Claim.selecting_documents_goes_through_unflatten R)),
  ("merge-is-commutative", evaluate (Claim.merge_is_commutative R)),
  ("merge-adds-its-padded-operands", evaluate (Claim.merge_adds_its_padded_operands R)),
  ("merges-of-batches-fuse", evaluate (Claim.merges_of_batches_fuse R)),
  ("row-sums-go-through-batches", evaluate (Claim.row_sums_go_through_batches R)),
  ("column-sums-of-batches-add-up", evaluate (Claim.column_sums_of_batches_add_up R)),
  ("left-shift-goes-through-batches", evaluate (Claim.left_shift_goes_through_batches R)),
  ("union-goes-through-batches", evaluate (Claim.union_goes_through_batches R)),
  ("apply-goes-through-merge", evaluate (Claim.apply_goes_through_merge R R')),
  ("row-extract-goes-through-batches", evaluate (Claim.row_extract_goes_through_batches R)),
  ("any-apply-goes-through-aligned-batches", evaluate (Claim.any_apply_goes_through_aligned_batches
      R R')),
  ("sort-goes-through-aligned-batches", evaluate (Claim.sort_goes_through_aligned_batches R)),
  ("column-extract-goes-through-aligned-batches", evaluate
      (Claim.column_extract_goes_through_aligned_batches R)),
  ("matmul-goes-through-aligned-batches", evaluate (Claim.matmul_goes_through_aligned_batches R)),
  ("sort-goes-through-aligned-batches-of-any-size", evaluate
      (Claim.sort_goes_through_aligned_batches_of_any_size R)),
  ("column-reindex-goes-through-batches", evaluate (Claim.column_reindex_goes_through_batches R)),
  ("filter-goes-through-batches", evaluate (Claim.filter_goes_through_batches R)),
  ("any-filter-goes-through-aligned-batches", evaluate
      (Claim.any_filter_goes_through_aligned_batches R)),
  ("unflatten-goes-through-a-split-of-the-terms", evaluate
      (Claim.unflatten_goes_through_a_split_of_the_terms R)),
  ("merge-is-commutative-side-by-side", evaluate (Claim.merge_is_commutative_side_by_side R)),
  ("apply-goes-through-merge-side-by-side", evaluate (Claim.apply_goes_through_merge_side_by_side R
      R')),
  ("transpose-goes-through-merge-side-by-side", evaluate
      (Claim.transpose_goes_through_merge_side_by_side R)),
  ("union-goes-through-batches-of-any-terms", evaluate
      (Claim.union_goes_through_batches_of_any_terms R)),
  ("a-merge-of-any-number-of-batches-nests", evaluate (Claim.a_merge_of_any_number_of_batches_nests
      R)),
  ("ranks-are-a-permutation", evaluate (Claim.ranks_are_a_permutation R)),
  ("sort-is-idempotent", evaluate (Claim.sort_is_idempotent R)),
  ("filtering-ranks-is-top-k", evaluate (Claim.filtering_ranks_is_top_k R)),
  ("row-extract-goes-through-sort", evaluate (Claim.row_extract_goes_through_sort R)),
  ("sort-goes-through-an-ordered-rename", evaluate (Claim.sort_goes_through_an_ordered_rename R)),
  ("filter-keeps-the-cells-that-pass", evaluate (Claim.filter_keeps_the_cells_that_pass R)),
  ("row-extract-goes-through-the-rows-of-a-filter", evaluate
      (Claim.row_extract_goes_through_the_rows_of_a_filter R)),
  ("filters-fuse", evaluate (Claim.filters_fuse R)),
  ("transpose-goes-through-filter", evaluate (Claim.transpose_goes_through_filter R)),
  ("filter-goes-through-rename", evaluate (Claim.filter_goes_through_rename R)),
  ("ranks-are-places-in-the-sorted-row", evaluate (Claim.ranks_are_places_in_the_sorted_row R)),
  ("ranks-are-places-in-the-sorted-column", evaluate (Claim.ranks_are_places_in_the_sorted_column
      R)),
  ("fused-filters-keep-the-same-pairs", evaluate (Claim.fused_filters_keep_the_same_pairs R)),
  ("transpose-swaps-the-kept-pairs", evaluate (Claim.transpose_swaps_the_kept_pairs R)),
  ("rename-moves-the-kept-pairs", evaluate (Claim.rename_moves_the_kept_pairs R)),
  ("padding-goes-through-row-sums", evaluate (Claim.padding_goes_through_row_sums R)),
  ("padding-goes-through-column-sums", evaluate (Claim.padding_goes_through_column_sums R)),
  ("padding-rows-goes-through-left-shift", evaluate (Claim.padding_rows_goes_through_left_shift R)),
  ("padding-rows-goes-through-union", evaluate (Claim.padding_rows_goes_through_union R)),
  ("a-filter-ignores-padding", evaluate (Claim.a_filter_ignores_padding R)),
  ("a-padded-filter-is-an-apply", evaluate (Claim.a_padded_filter_is_an_apply R)),
  ("extracting-the-contracted-keys-changes-nothing", evaluate
      (Claim.extracting_the_contracted_keys_changes_nothing)),
  ("row-extract-leaves-column-sums-alone", evaluate (Claim.row_extract_leaves_column_sums_alone)),
  ("column-extract-goes-through-left-shift", evaluate
      (Claim.column_extract_goes_through_left_shift)),
  ("column-extract-goes-through-sort", evaluate (Claim.column_extract_goes_through_sort)),
  ("top-k-needs-only-the-non-zero-cells", evaluate (Claim.top_k_needs_only_the_non_zero_cells)),
  ("sort-goes-through-rename", evaluate (Claim.sort_goes_through_rename)),
  ("sort-goes-through-any-batches", evaluate (Claim.sort_goes_through_any_batches)),
  ("pruning-is-idempotent", evaluate (Claim.pruning_is_idempotent)),
  ("merge-allows-every-bracketing", evaluate (Claim.merge_allows_every_bracketing)),
  ("union-goes-through-a-split-of-the-terms", evaluate
      (Claim.union_goes_through_a_split_of_the_terms)),
  ("selecting-documents-goes-through-idf", evaluate (Claim.selecting_documents_goes_through_idf)),
  ("idf-goes-through-batches", evaluate (Claim.idf_goes_through_batches)),
  ("selecting-documents-keeps-the-terms", evaluate (Claim.selecting_documents_keeps_the_terms)),
  ("max-times-over-all-reals-is-a-semiring", evaluate
      (Claim.max_times_over_all_reals_is_a_semiring)),
  ("floats-are-a-semiring", evaluate (Claim.floats_are_a_semiring))]

end Algebra
