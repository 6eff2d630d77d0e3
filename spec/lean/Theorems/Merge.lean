import Lemmas.Ranks
import Lemmas.Tactics
import Statements.Generated.Merge

/-! # Merge, and splitting a corpus into batches -/

namespace Algebra
open KeySet

theorem merge_is_commutative : Statement.merge_is_commutative := by
  cellwise [-merge, returns_merge, add_comm]

theorem merge_adds_its_padded_operands : Statement.merge_adds_its_padded_operands := by
  cellwise [-merge, returns_merge]

theorem merges_of_batches_fuse : Statement.merges_of_batches_fuse := by
  cellwise [-merge, returns_merge]

theorem row_sums_go_through_batches : Statement.row_sums_go_through_batches := by
  cellwise [-merge, returns_merge] using
    intro i _
    rw [total_row a i (X ∪ Y) (by grind), total_row b i (X ∪ Y) (by grind)]
    simp [given]

theorem column_sums_of_batches_add_up : Statement.column_sums_of_batches_add_up := by
  cellwise [-merge, returns_merge] using
    intro j _
    rw [total_column a j (D ∪ E) (by grind), total_column b j (D ∪ E) (by grind)]
    simp [given]

theorem left_shift_goes_through_batches : Statement.left_shift_goes_through_batches := by
  assume_hypotheses
  obtain ⟨p, rfl⟩ := IsPositions.exists (s := P) (by simp [given])
  obtain ⟨q, rfl⟩ := IsPositions.exists (s := Q) (by simp [given])
  compare_cells [-merge, returns_merge]

theorem union_goes_through_batches : Statement.union_goes_through_batches := by
  assume_hypotheses
  obtain ⟨p, rfl⟩ := IsPositions.exists (s := P) (by simp [given])
  obtain ⟨q, rfl⟩ := IsPositions.exists (s := Q) (by simp [given])
  compare_cells [-merge, returns_merge]

theorem apply_goes_through_merge : Statement.apply_goes_through_merge := by cellwise

theorem row_extract_goes_through_batches : Statement.row_extract_goes_through_batches := by
  cellwise [-merge, returns_merge]

theorem any_apply_goes_through_aligned_batches :
    Statement.any_apply_goes_through_aligned_batches := by cellwise

theorem sort_goes_through_aligned_batches_of_any_size :
    Statement.sort_goes_through_aligned_batches_of_any_size := by
  assume_hypotheses
  obtain ⟨⟨rfl, rfl⟩, apart, ⟨rfl, given⟩, upper, lower⟩ := given
  have apart' (i) (hi : i ∈ b.rows) : i ∉ a.rows := fun h => apart i h hi
  have rankable : Rankable (merged a (merged b (tabulate ∅ ∅ fun _ _ => 0))) := by
    intro i hi x hx y hy
    simp [given] at hi hx hy
    obtain hi | hi := hi
    · simpa [b.zero_outside, apart i hi] using upper i hi x hx y hy
    · simpa [a.zero_outside, apart' i hi] using lower i hi x (given ▸ hx) y (given ▸ hy)
  compare_cells [-merge, returns_merge, rankable, upper, lower] using
    rintro i (hi | hi) j hj
    · simp [rank, given, hi, hj, b.zero_outside, apart i hi]
    · simp [rank, given, hi, hj, a.zero_outside, apart' i hi]

theorem sort_goes_through_aligned_batches : Statement.sort_goes_through_aligned_batches := by
  intro R _ _ _ X Y J a b given
  simp only [Claim.sort_goes_through_aligned_batches, decide_eq_true_eq] at given
  obtain ⟨rfl, rfl, overA, overB, rankable⟩ := given
  exact sort_goes_through_aligned_batches_of_any_size R _ J a _ b
    (decide_eq_true ⟨overA, by simp [KeySet.Disjoint], overB, rankable⟩)

theorem column_extract_goes_through_aligned_batches :
    Statement.column_extract_goes_through_aligned_batches := by cellwise [-merge, returns_merge]

theorem matmul_goes_through_aligned_batches : Statement.matmul_goes_through_aligned_batches := by
  cellwise

theorem column_reindex_goes_through_batches : Statement.column_reindex_goes_through_batches := by
  cellwise [-merge, returns_merge]

/-- Filter goes through a Merge of batches, unless it can keep a 0 that only the Merge adds. -/
theorem filter_merge {R : Type} [Semiring R] {a b : TextArray R} {p : R → Bool}
    (apart : a.rows.Disjoint b.rows) (harmless : p 0 = false ∨ a.columns = b.columns) :
    Returns (merge [a, b] >>= fun m => pure (filter m p)) fun left =>
      Returns (merge [filter a p, filter b p]) (left = ·) := by
  have passes (i j) :
      ((i ∈ a.rows ∨ i ∈ b.rows) ∧ (j ∈ a.columns ∨ j ∈ b.columns) ∧ p (a i j + b i j))
      ↔ (i ∈ a.rows ∧ j ∈ a.columns ∧ p (a i j)) ∨ (i ∈ b.rows ∧ j ∈ b.columns ∧ p (b i j)) := by
    by_cases i ∈ a.rows <;> grind
  simp only [returns_bind, returns_merge, returns_pure, List.pairwise_pair]
  refine ⟨.inl apart, .inl (by simp +contextual [KeySet.Disjoint, apart _]), ?_⟩
  refine TextArray.eq_iff.mpr ⟨?_, ?_, fun i _ j _ => ?_⟩
  · ext i
    simpa [← exists_and_left, ← exists_or] using exists_congr (passes i)
  · ext j
    simpa [← exists_and_left, ← exists_or, and_left_comm] using exists_congr (passes · j)
  · have : a i j = 0 ∨ b i j = 0 := by have := apart i; grind
    obtain zero | zero := this <;> simp [zero]

theorem filter_goes_through_batches : Statement.filter_goes_through_batches := by
  assume_hypotheses
  exact filter_merge (by grind) (.inl (by grind))

theorem any_filter_goes_through_aligned_batches :
    Statement.any_filter_goes_through_aligned_batches := by
  assume_hypotheses
  exact filter_merge (by grind) (.inr (by grind))

theorem unflatten_goes_through_a_split_of_the_terms :
    Statement.unflatten_goes_through_a_split_of_the_terms := by
  cellwise [-merge, returns_merge] using
    intro k _ l _
    congr 1
    all_goals
      refine .symm (ite_eq_left_iff.mpr fun absent => .symm ?_)
      refine TextArray.zero_outside _ _ _ fun ⟨_, held⟩ => absent ?_
      simp only [given] at held
      exact ⟨⟨_, held, rfl⟩, _, held, rfl⟩

theorem merge_is_commutative_side_by_side : Statement.merge_is_commutative_side_by_side := by
  cellwise [-merge, returns_merge, add_comm]

theorem apply_goes_through_merge_side_by_side :
    Statement.apply_goes_through_merge_side_by_side := by cellwise

theorem transpose_goes_through_merge_side_by_side :
    Statement.transpose_goes_through_merge_side_by_side := by cellwise

theorem union_goes_through_batches_of_any_terms :
    Statement.union_goes_through_batches_of_any_terms := by
  assume_hypotheses
  obtain ⟨p, rfl⟩ := IsPositions.exists (s := P) (by simp [given])
  obtain ⟨q, rfl⟩ := IsPositions.exists (s := Q) (by simp [given])
  compare_cells [-merge, returns_merge]

theorem a_merge_of_any_number_of_batches_nests :
    Statement.a_merge_of_any_number_of_batches_nests := by
  intro R _ arrays
  refine Claim.holds fun given => ?_
  obtain ⟨several, apart⟩ := of_decide_eq_true given
  obtain _ | ⟨a, _ | ⟨b, others⟩⟩ := arrays <;> try (simp at several; done)
  have noCell : (a :: b :: others).Pairwise ShareNoCell := apart.imp .inl
  have first (rest : List (TextArray R)) (h : ∀ x ∈ rest, a.rows.Disjoint x.rows) :
      a.rows.Disjoint (rest.foldr merged (zeros R ∅ ∅)).rows := by
    intro k hk
    induction rest with
    | nil => simp
    | cons x rest ih => simpa using ⟨h x (by simp) k hk, ih fun y hy => h y (by simp [hy])⟩
  simp only [Claim.a_merge_of_any_number_of_batches_nests, returns_bind, returns_merge,
    Handwritten.a_merge_of_any_number_of_batches_nests, List.take, List.drop, List.cons_append,
    List.nil_append, List.pairwise_pair]
  exact ⟨noCell, noCell.of_cons, .inl (first _ (List.pairwise_cons.mp apart).1), by simp⟩

end Algebra
